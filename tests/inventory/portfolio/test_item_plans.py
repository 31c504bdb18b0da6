"""The plans of many items made together, against each made alone."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from engine.inventory.cache import Cache
from engine.inventory.inputs import Costs, Goal, PolicySettings, Setting
from engine.inventory.models.history_checks import history_notices
from engine.inventory.models.screening import EVERY_CHECK, checks_needed
from engine.inventory.portfolio import item_plans, needs
from engine.inventory.portfolio.grouped_notices import grouped
from engine.inventory.portfolio.master.planned_demand import read_master
from engine.inventory.portfolio.planning import plan_portfolio
from engine.inventory.portfolio.shown_item import ShownItem
from engine.inventory.tables.guessing.items import guess_tables
from engine.inventory.tables.history import DemandHistory, ItemHistory, OrderHistory
from engine.inventory.units import Period
from engine.notices import flaw, warning
from engine.progress import silent
from engine.reading import open_workbook
from main import main

EXAMPLE = Path(__file__).parents[3] / "resources" / "examples" / "planning_week_generated.xlsx"


@pytest.fixture(scope="module")
def example():
    workbook = open_workbook(EXAMPLE)
    inputs = guess_tables(workbook)
    return inputs, read_master(inputs, workbook)


@pytest.mark.parametrize(
    "policy",
    [
        PolicySettings(),
        PolicySettings(goal=Goal.FILL_RATE, target=0.98),
        PolicySettings(review_days=7),
        PolicySettings(goal=Goal.CHEAPEST, costs=Costs(shortage=30, order=20, holding=2)),
    ],
)
def test_the_list_and_one_item_agree_exactly(example, policy, monkeypatch):
    monkeypatch.setattr(item_plans, "_MOST_BATCH", 17)
    inputs, master, cache = replace(example[0], policy=policy), example[1], Cache()
    listed = plan_portfolio(inputs, master, silent, cache)
    assert listed.planned.all()
    for row, name in enumerate(master.names):
        shown = ShownItem.of(inputs, master, name)
        plan = shown.plan(shown.model(cache))
        assert (plan.decision, plan.normal_formula) == (
            listed.plans[row].decision,
            listed.plans[row].normal_formula,
        )
        assert shown.order_now(plan) == listed.order_now[row]
        assert {one for one in plan.notices if one.code != "stale-history"} == set(listed.plans[row].notices)


def test_an_edit_works_out_one_row_and_gives_what_a_fresh_start_would(example, monkeypatch):
    inputs, master = example
    cache, rows = Cache(), []
    before = plan_portfolio(inputs, master, silent, cache)
    edited = ShownItem.of(inputs, master, master.names[5]).with_values({Setting.ORDER_QUANTITY: 5000.0})
    fresh = plan_portfolio(edited, master, silent, Cache())
    stock_of, plan_batch = needs.stock_of, item_plans._plan_batch
    monkeypatch.setattr(needs, "stock_of", lambda *given: rows.append(len(given[1])) or stock_of(*given))
    monkeypatch.setattr(item_plans, "_plan_batch", lambda items: rows.append(len(items)) or plan_batch(items))
    after = plan_portfolio(edited, master, silent, cache)
    assert rows == [1, 1]
    assert np.flatnonzero(after.order_quantity != before.order_quantity).tolist() == [5]
    for figure in ("level", "order_now", "fill_rate", "item_notices"):
        np.testing.assert_equal(getattr(after, figure), getattr(fresh, figure))
    np.testing.assert_equal(vars(after.stock), vars(fresh.stock))
    np.testing.assert_equal(vars(after.demands), vars(fresh.demands))


def test_screening_passes_on_every_history_that_a_check_would_report():
    rng, items = np.random.default_rng(1), []
    for size in rng.integers(1, 60, 400).tolist():
        mean = rng.lognormal(1, 1) * np.exp(np.cumsum(rng.normal(0, rng.choice([0, 0.15]), size)))
        amounts = rng.poisson(mean * np.where(rng.random(size) < 0.01, 60, 1)).astype(float)
        placed = np.sort(rng.integers(-7, 7 * size + 7, rng.integers(1, 50)))
        slow = 5 + rng.choice([0, 3]) * mean[np.clip(placed // 7, 0, size - 1)] / mean.mean()
        days = rng.poisson(3 * slow * np.where(rng.random(placed.size) < 0.01, 20, 1)).astype(float)
        orders = OrderHistory(days, rng.random(days.size) < 0.05, placed=700_000.0 + placed)
        items.append(ItemHistory(demand=DemandHistory(amounts, Period.WEEK, 700_000.0), orders=orders))
    items += [ItemHistory(), replace(items[0], orders=None), replace(items[1], demand=None)]
    needed = checks_needed(items)
    thorough = [history_notices(item, True, True, EVERY_CHECK) for item in items]
    assert [
        history_notices(item, True, True, own) for item, own in zip(items, needed, strict=True)
    ] == thorough
    kinds = {"outlier", "demand-trend", "demand-runs", "lead-time-trend", "demand-and-lead-time"}
    assert kinds <= {notice.code for notices in thorough for notice in notices}
    assert sum(not own for own in needed) > 150


def test_alike_notices_are_said_once_with_a_count_and_some_names():
    said = [
        [warning("few", f"Only {count} deliveries."), warning("pooled", "Pooled.")] for count in range(2, 8)
    ]
    said[1] += [flaw("no-plan", "No demand.")]
    said[2] += [flaw("no-plan", "No delivery."), warning("outlier", "One is 90.")]
    said[3] += [warning("outlier", "One is 70.")]
    assert grouped("ABCDEF", said) == (
        "B: No demand.",
        "C: No delivery.",
        "6 items (A, B, C and 3 others), such as A: Only 2 deliveries.",
        "6 items (A, B, C and 3 others), each: Pooled.",
        "C: One is 90.",
        "D: One is 70.",
    )


def test_the_printed_text_and_the_summary_say_once_what_many_items_share(
    demand_file, write_csv, capsys, tmp_path
):
    demand = demand_file(**{f"P{at}": 20 for at in range(9)})
    orders = [[f"P{at}", "2025-03-03", f"2025-03-{day}"] for at in range(9) for day in (10, 12, 17)]
    orders = write_csv("orders.csv", [["Item", "Ordered", "Received"], *orders])
    assert (
        main(["inventory", str(demand), "--orders", str(orders), "--export", str(tmp_path / "plan.xlsx")])
        == 0
    )
    cells = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"].values
    for text in (" ".join(capsys.readouterr().out.split()), str(list(cells))):
        assert text.count("only 3 deliveries") == 1
        assert "9 items (P0, P1, P2 and 6 others), each: There is little history" in text
