"""Reorder points on real panels, beside statsforecast: `python -m benchmarks.demand_panels [METHOD]...`.

`panel_scores` scores them, and docs/reference/forecasts.md says where the panels come from.
"""

import sys
import time
import warnings
from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from benchmarks import panel_scores
from engine.families.discrete.table import ProbabilityTable
from engine.inventory.cache import Cache
from engine.inventory.forecast_inputs import DemandPattern, ForecastChoices
from engine.inventory.inputs import InventoryInputs, PolicySettings, Source
from engine.inventory.models.item_data import forecaster_of
from engine.inventory.portfolio.item_plans import plan_items
from engine.inventory.settings import ItemSettings
from engine.inventory.tables.history import DemandHistory, Records
from engine.inventory.units import Period
from engine.numerics.arrays import Floats

SERVICES = np.array([0.9, 0.95, 0.99])
CYCLE = {"day": 7, "week": 52, "month": 12}


def reorder_points(histories: Floats, period: Period, lead: int, pattern: DemandPattern) -> Floats:
    """By item and service. An item with no plan holds nothing."""
    start = date(2020, 1, 1).toordinal()
    records = Records({str(place): DemandHistory(row, period, start) for place, row in enumerate(histories)})
    inputs = InventoryInputs(
        lead_time=Source(ProbabilityTable.constant(lead), period=period),
        policy=PolicySettings(undershoot=False),
        forecast=ForecastChoices(pattern),
    )
    general = ItemSettings.general(inputs)
    plans = plan_items(records, forecaster_of(general.model, records, Cache()), (general,) * len(histories))
    demands = plans.table.demands
    return np.nan_to_num([demands.level_for_cycle_service(service) for service in SERVICES]).T


def fractile(pattern: DemandPattern, panel: Any, cut: int) -> Floats:
    return reorder_points(panel.demand[:, :cut], Period(panel.period), panel.lead, pattern)


def auto_ets(panel: Any, history: Floats) -> tuple[float, float]:
    """A total's variance is σ² Σ (1 + c_1 + … + c_j)², where each step's is σ² (1 + c_1² + … + c_j²)."""
    from statsforecast.models import AutoETS

    found = AutoETS(season_length=CYCLE[panel.period]).forecast(history, panel.lead, level=[90])
    variances = ((found["hi-90"] - found["lo-90"]) / (2 * special.ndtri(0.95))) ** 2
    effects = np.sqrt(np.maximum(np.diff(variances, prepend=0.0), 0.0))
    return found["mean"].sum(), np.sum(np.cumsum(effects) ** 2)


def croston(panel: Any, history: Floats) -> tuple[float, float]:
    """It has no model of its errors, so they are taken as independent, and as large as in the history."""
    from statsforecast.models import CrostonSBA

    found = CrostonSBA().forecast(history, panel.lead, fitted=True)
    return found["mean"].sum(), panel.lead * np.nanmean((history - found["fitted"]) ** 2)


def with_normal_errors(moments: Callable[[Any, Floats], tuple[float, float]], panel: Any, cut: int) -> Floats:
    with warnings.catch_warnings(action="ignore"):
        found = np.array([moments(panel, row) if row.any() else (0, 0) for row in panel.demand[:, :cut]])
    return np.maximum(np.ceil(found[:, :1] + special.ndtri(SERVICES) * np.sqrt(found[:, 1:])), 0.0)


METHODS = {
    "auto": partial(fractile, DemandPattern.AUTO),
    "steady": partial(fractile, DemandPattern.STEADY),
    "AutoETS": partial(with_normal_errors, auto_ets),
    "CrostonSBA": partial(with_normal_errors, croston),
}


def main() -> None:
    if not panel_scores.PANELS.is_dir():
        sys.exit(f"This benchmark needs the panels in {panel_scores.PANELS}.")
    for name in sys.argv[1:] or METHODS:
        print(name)
        began = time.process_time()
        panel_scores.report(METHODS[name])
        print(f"{time.process_time() - began:.0f} s of CPU\n")


if __name__ == "__main__":
    main()
