"""A table's rows against single plans under every policy, and open orders against a simulation."""

from dataclasses import replace

import numpy as np
import pytest

import engine
from engine.inventory.inputs import InventoryInputs, PolicySettings, Source
from engine.inventory.plan import make_plan
from engine.inventory.portfolio.rows import rows_of
from engine.inventory.tables.history import DemandHistory, Records
from engine.inventory.units import Period
from tests.inventory.planning import modelled, rows_planned

LEAD_TIME = Source(engine.distribution("lognormal", mu=2.8, sigma=0.4))


@pytest.fixture(scope="module")
def records():
    rng = np.random.default_rng(1)
    series = {"fast": rng.poisson(40, 104), "lumpy": rng.poisson(25, 104) * (rng.random(104) < 0.2)}
    return Records(
        {name: DemandHistory(amounts.astype(float), Period.WEEK) for name, amounts in series.items()}
    )


@pytest.mark.parametrize(
    "policy",
    [
        PolicySettings(order_quantity=10),
        PolicySettings(review_days=7),
        PolicySettings(review_days=7, order_quantity=30),
        PolicySettings(review_days=7, pack_size=12, lost_sales=True),
    ],
)
def test_a_row_is_the_single_plan_at_any_target(records, policy):
    inputs = InventoryInputs(lead_time=LEAD_TIME, policy=policy)
    rows = rows_planned(inputs, records)
    higher = rows.demands.level_for_cycle_service(0.98)
    for row, level in zip(rows, higher, strict=True):
        model = modelled(inputs, records, row.item)
        assert make_plan(model, policy).decision == row.decision
        assert make_plan(model, replace(policy, target=0.98)).reorder_point == level


@pytest.mark.parametrize("waited", [0, 12, 25])
def test_an_open_order_comes_by_the_lead_time_given_that_it_is_over_the_wait(records, waited):
    inputs = InventoryInputs(lead_time=LEAD_TIME)
    table = rows_of(rows_planned(inputs, records).demands, [0])
    rng = np.random.default_rng(2)
    lead_times = rng.lognormal(2.8, 0.4, 400_000)
    left = lead_times[lead_times > waited] - waited
    demand = rng.poisson(modelled(inputs, records).daily_demand * left)
    assert table.days_to_arrival([waited])[0] == pytest.approx(np.median(left), abs=0.2)
    assert table.chance_of_running_out([70], [waited])[0] == pytest.approx(np.mean(demand > 70), abs=0.015)
