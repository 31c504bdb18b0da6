"""Purchase orders that were made here count once, from week to week."""

from dataclasses import replace
from datetime import timedelta

import pytest

from engine.inventory.inputs import InventoryInputs
from engine.inventory.portfolio_inputs import PortfolioInputs, SentLine
from engine.inventory.tables.guessing import first_demand, first_orders
from engine.inventory.tables.guessing.items import items_in_file
from engine.project.project import Project
from engine.project.storage import save_project
from engine.reading import open_workbook
from tests.inventory.portfolio.conftest import WEEKS, daily_sales


@pytest.fixture
def sent_project(write_csv, tmp_path):
    """sent_project(orders, *lines) saves a list that was made for WEEKS[20], and adds a week of sales."""

    def save(orders, *lines):
        sales, items = (
            daily_sales(write_csv, 140),
            write_csv("items.csv", [["Item", "On hand"], ["A", 100], ["B", 100]]),
        )
        inputs = InventoryInputs(
            demand_table=first_demand(open_workbook(sales)),
            order_table=first_orders(open_workbook(write_csv("orders.csv", orders))),
        )
        choices = PortfolioInputs(items_in_file(inputs, None, open_workbook(items)), sent_lines=lines)
        save_project(Project(inventory=replace(inputs, portfolio=choices)), tmp_path / "a.fractile")
        daily_sales(write_csv, 147)
        return tmp_path / "a.fractile"

    return save


DELIVERIES = [
    ["Item", "Quantity", "Ordered", "Received"],
    *([item, 9, day, day + timedelta(20)] for day in WEEKS[:15] for item in "AB"),
]


@pytest.mark.parametrize(
    ("gained", "on_order"),
    [
        ([], 40),
        ([["A", 45, WEEKS[20] - timedelta(1), ""]], 45),
        ([["A", 40, WEEKS[20], WEEKS[20] + timedelta(4)]], 0),
        ([["A", 9, WEEKS[18], WEEKS[20]], ["B", 5, WEEKS[20] + timedelta(2), ""]], 40),
    ],
    ids=["not kept up", "keyed in", "delivered", "other orders"],
)
def test_a_sent_order_counts_once_whatever_the_order_table_gains(
    plan, write_csv, sent_project, gained, on_order
):
    project = sent_project(DELIVERIES, SentLine("A", 40, "1", WEEKS[20], WEEKS[23]))
    assert plan(project)["items"]["A"]["on_order"] == 0
    write_csv("orders.csv", [*DELIVERIES, *gained])
    assert plan(project, "--reload")["items"]["A"]["on_order"] == on_order


@pytest.mark.parametrize(
    ("came", "said"),
    [(0, ["does not show"]), (20, ["does not show"]), (50, []), (110, ["seem to have come"])],
)
def test_the_stock_shows_what_came_late_or_early(plan, write_csv, sent_project, came, said):
    due = SentLine("A", 50, "1", WEEKS[18], WEEKS[20] + timedelta(2), is_on_the_list=False)
    project = sent_project(DELIVERIES, due, SentLine("A", 60, "2", WEEKS[20], WEEKS[23]))
    write_csv("items.csv", [["Item", "On hand"], ["A", 100 - 29 + came], ["B", 71]])
    found = str(plan(project, "--reload"))
    assert [phrase for phrase in ("does not show", "seem to have come") if phrase in found] == said


def test_stock_that_was_not_exported_again_is_noticed(plan, sent_project):
    assert "stock is as it was" in str(plan(sent_project(DELIVERIES), "--reload"))
