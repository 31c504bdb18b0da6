"""Generated histories, and plans made from them."""

from dataclasses import replace
from datetime import date

import numpy as np

from engine.families.discrete.table import ProbabilityTable
from engine.inventory.cache import Cache
from engine.inventory.evaluation.backtest import backtest
from engine.inventory.forecast_inputs import DemandPattern, ForecastChoices
from engine.inventory.inputs import InventoryInputs, PolicySettings, Source
from engine.inventory.item_model import model_item, model_lone_item
from engine.inventory.models.item_data import forecaster_of
from engine.inventory.plan import make_plan
from engine.inventory.portfolio.item_plans import plan_items
from engine.inventory.settings import ItemSettings
from engine.inventory.tables.history import DemandHistory, ItemHistory, OrderHistory, Records
from engine.inventory.units import Period
from engine.progress import silent

START = date(2021, 1, 4)


def choices(days=21, pattern="auto", plan_from=None, **policy):
    """`days` is a constant lead time, a model of it, or None for the orders'."""
    lead_time = ProbabilityTable.constant(days) if isinstance(days, int | float) else days
    forecast = ForecastChoices(DemandPattern(pattern), plan_from)
    return InventoryInputs(lead_time=Source(lead_time), policy=PolicySettings(**policy), forecast=forecast)


def weekly(amounts, weeks_late=0, **fields):
    return DemandHistory(
        np.asarray(amounts, float), Period.WEEK, START.toordinal() + 7 * weeks_late, **fields
    )


def table_of(rows):
    """Weekly histories that end together."""
    longest = max(map(len, rows))
    return Records({f"P{number}": weekly(row, longest - len(row)) for number, row in enumerate(rows)})


def christmas(weeks):
    """An index that is 3 for four weeks in December, and otherwise 1."""
    day_of_year = (3 + 7 * np.arange(weeks) + 3.5) % 365.25
    return np.where((day_of_year > 326) & (day_of_year <= 354), 3.0, 1.0)


def orders_of(lead_times, placed=None, still_open=None):
    lead_times = np.asarray(lead_times, float)
    return OrderHistory(lead_times, lead_times < 0 if still_open is None else still_open, placed=placed)


def two_humps(rng, count):
    return np.where(rng.random(count) < 0.15, rng.normal(35, 4, count), rng.normal(10, 1.5, count))


def modelled(inputs, records, item="", quoted_days=None):
    general = ItemSettings.general(inputs).model
    name = item or next(iter(records.demand))
    own = replace(general, quoted_days=quoted_days)
    return model_item(own, records, name, forecaster_of(general, records, Cache()))


def planned(inputs, records=None, item="", **history):
    if records:
        return make_plan(modelled(inputs, records, item), inputs.policy)
    return make_plan(
        model_lone_item(ItemSettings.general(inputs).model, ItemHistory(**history)), inputs.policy
    )


def rows_planned(inputs, records, progress=silent):
    """Every item under the general settings."""
    general = ItemSettings.general(inputs)
    forecaster = forecaster_of(general.model, records, Cache())
    return plan_items(records, forecaster, (general,) * len(records.demand), progress).table


def backtested(inputs, plan):
    return backtest(ItemSettings.general(inputs), plan)


def codes(plan):
    return {notice.code for notice in plan.notices}
