"""What is on order counts, whatever the lead times are taken from."""

from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.inventory.answers import answered
from engine.inventory.inputs import InventoryInputs
from engine.inventory.portfolio.master.open_orders import fair_shares
from engine.inventory.portfolio.master.planned_demand import read_master
from engine.inventory.portfolio_inputs import PortfolioInputs, SentLine
from engine.inventory.tables.guessing import first_demand, first_orders, guess_inputs, guess_own_tables
from engine.inventory.tables.guessing.items import items_in_file, with_item_table
from engine.project.project import Project
from engine.project.storage import save_project
from engine.reading import open_workbook
from engine.reading.questions import still_open
from tests.inventory.portfolio.conftest import WEEKS

FILES = Path(__file__).with_name("files")


@pytest.mark.parametrize("options", [(), ("--skip-open",), ("--lead-time", 14)])
def test_open_orders_stay_on_order(plan, options):
    items = plan(FILES / "one_site.xlsx", *options)["items"].values()
    assert [(row["on_order"], row["order_now"]) for row in items] == [(900, 0), (900, 0)]


def test_skipping_them_still_leaves_them_out_of_the_lead_times(demand_file, write_csv, plan):
    orders = [
        ["Ordered", "Received"],
        *([day, day + timedelta(9 + n % 3)] for n, day in enumerate(WEEKS[:20])),
    ]
    arguments = demand_file(A=50), "--orders", write_csv("orders.csv", [*orders, [WEEKS[0], ""]])
    arguments += "--skip-forgotten", "no"
    assert plan(*arguments, "--skip-open")["reorder_point"] < 0.8 * plan(*arguments)["reorder_point"]


def test_a_list_of_nothing_but_open_orders_goes_with_a_given_lead_time(demand_file, write_csv, plan):
    orders = [["Item", "Quantity", "Ordered", "Received"], ["A", 70, WEEKS[-1], ""], ["A", 5, WEEKS[-2], ""]]
    found = plan(
        *(
            demand_file(A=50, B=50),
            "--items",
            write_csv("items.csv", [["Item", "On hand"], ["A", 1], ["B", 2]]),
        ),
        *("--orders", write_csv("orders.csv", orders), "--from", "Ordered", "--to", "Received"),
        *("--ordered-column", "Quantity", "--lead-time", 14),
    )
    assert [row["position"] for row in found["items"].values()] == [76, 2]


def test_orders_that_name_no_site_are_shared_with_a_notice(plan):
    found = plan(FILES / "two_sites.xlsx")
    north, south = (found["items"][f"A-100 @ {site}"] for site in ("North", "South"))
    assert north["on_order"] + south["on_order"] == 900 and north["order_now"] == south["order_now"] == 0
    assert "shared among the sites by need" in " ".join(found["notices"])


def test_the_site_that_has_least_gets_most():
    """Both then last 10 periods, and the third already lasts 50."""
    assert fair_shares(110, np.array([10.0, 30, 500]), np.array([10.0, 5, 10])).tolist() == [90, 20, 0]


@given(
    st.integers(0, 10_000),
    st.lists(st.tuples(st.integers(-50, 500), st.floats(0, 100)), min_size=1, max_size=6),
)
def test_shares_are_whole_and_add_up(total, sites):
    shares = fair_shares(total, *np.array(sites, float).T)
    assert shares.sum() == total and (shares >= 0).all() and not (shares % 1).any()


def daily_sales(write_csv, days, size=3):
    rows = ([WEEKS[0] + timedelta(n), item, size + n % 3] for n in range(days) for item in "AB")
    return write_csv("sales.csv", [["Date", "Item", "Quantity"], *rows])


@pytest.fixture
def empty_shelves(write_csv):
    return "--items", write_csv("items.csv", [["Item", "On hand"], ["A", 0], ["B", 0]]), "--lead-time", 14


def test_a_list_says_when_nothing_tells_what_is_on_order(plan, write_csv, empty_shelves):
    sales = daily_sales(write_csv, 140)
    assert "Nothing says what is on order" in str(plan(sales, *empty_shelves)["order_notices"])
    known = write_csv("known.csv", [["Item", "On hand", "On order"], ["A", 0, ""], ["B", 0, 0]])
    assert not plan(sales, "--items", known, "--lead-time", 14)["order_notices"]


@pytest.mark.parametrize("delivered", [0, 20])
def test_what_is_planned_for_a_day_to_come_has_not_come(plan, write_csv, empty_shelves, delivered):
    rows = [["A", 50, WEEKS[0] + timedelta(5 * n), WEEKS[2] + timedelta(5 * n)] for n in range(delivered)]
    rows += [["A", 70, WEEKS[19], WEEKS[21]], ["B", 9, WEEKS[19], WEEKS[22]]]
    orders = write_csv("orders.csv", [["Item", "Quantity", "Order date", "Wanted by"], *rows])
    items = plan(daily_sales(write_csv, 140), "--orders", orders, *empty_shelves)["items"]
    assert [row["on_order"] for row in items.values()] == [70, 9]


def test_the_list_is_for_the_day_after_the_last_row_though_its_week_is_left_out(
    plan, write_csv, empty_shelves
):
    orders = write_csv(
        "orders.csv", [["Item", "Quantity", "Order date", "Due"], ["A", 7, WEEKS[16], WEEKS[18]]]
    )
    found = plan(daily_sales(write_csv, 143), "--orders", orders, *empty_shelves)
    assert f"from {WEEKS[20] + timedelta(3)}" in str(found)
    assert found["items"]["A"]["days_overdue"] == 17


def test_an_amount_that_need_not_be_whole_is_written_with_few_digits(plan, write_csv, empty_shelves):
    for row in plan(daily_sales(write_csv, 140, 0.137), *empty_shelves)["items"].values():
        assert row["order_now"] == round(row["order_now"], 1) and row["order_now"] >= row["order_quantity"]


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


def test_the_date_and_the_time_of_a_sale_are_no_lead_time(write_csv):
    days = (WEEKS[0] + timedelta(n // 3) for n in range(300))
    rows = (
        [day, f"{day} 1{n % 9}:30", "ABC"[n % 3], 1 + n % 4, 170 + n * 2 // 3] for n, day in enumerate(days)
    )
    found = guess_inputs(
        open_workbook(write_csv("till.csv", [["DATE", "TIME", "PRODUCT", "QTY", "ZQ"], *rows]))
    )
    assert found.order_table is None and (found.demand_table.item, found.demand_table.location) == (
        "PRODUCT",
        "",
    )


def test_a_requisition_with_no_order_date_is_no_line_of_the_order_above(plan, write_csv, empty_shelves):
    rows = [["PO", "Item", "Supplier", "Quantity", "Ordered", "Received"]]
    for n, day in enumerate(WEEKS[:18]):
        rows += [
            [f"R{2 * n}", "A", "Acme", 9, day, day + timedelta(9)],
            [f"R{2 * n + 1}", "B", "", 500, "", ""],
        ]
    items = plan(daily_sales(write_csv, 140), "--orders", write_csv("orders.csv", rows), *empty_shelves)[
        "items"
    ]
    assert items["B"]["on_order"] == 0


def test_years_of_demand_for_an_absurd_lead_time_are_called_out(plan, write_csv, empty_shelves):
    found = plan(daily_sales(write_csv, 140), *empty_shelves[:3], 2000)
    assert "years of demand" in found["order_notices"][0]


def test_a_small_order_that_comes_soon_does_not_hide_the_risk_after_it(plan, write_csv):
    items = write_csv("items.csv", [["Item", "On hand"], ["A", 25], ["B", 25]])
    orders = write_csv(
        "orders.csv",
        [["Item", "Quantity", "Order date", "Due"], ["A", 3, WEEKS[18] + timedelta(2), WEEKS[21]]],
    )
    found = plan(daily_sales(write_csv, 140), "--items", items, "--orders", orders, "--lead-time", 14)[
        "items"
    ]
    assert found["A"]["on_order"] == 3 and found["A"]["chance_of_running_out"] > 0.95  # 28 against about 56


@pytest.mark.parametrize("size", [5, 200])
def test_high_demand_in_the_days_that_are_left_out_is_said(plan, write_csv, empty_shelves, size):
    sales = daily_sales(write_csv, 143)
    sales.write_text(f"{sales.read_text()}{WEEKS[20]},B,{size}\n")
    assert ("unusually high then for B" in str(plan(sales, *empty_shelves))) == (size > 5)


def test_one_stock_for_several_sites_is_asked_about(write_csv, empty_shelves):
    rows = ([WEEKS[0] + timedelta(n), item, site, 3] for n in range(140) for item in "AB" for site in "NS")
    inputs = guess_own_tables(
        open_workbook(write_csv("sales.csv", [["Date", "Item", "Site", "Quantity"], *rows]))
    )
    inputs = with_item_table(inputs, items_in_file(inputs, None, open_workbook(empty_shelves[1])), None)
    (question,) = still_open(read_master(inputs, None).questions)
    master = read_master(answered(inputs, None, question, 0), None)
    assert master.names == ("A", "B") and master.records.demand["A"].amounts[0] == 42


@pytest.mark.parametrize(
    ("kinds", "units", "is_asked"),
    [
        (("Cash", "Cash", "Credit"), 420, False),
        (("Cash Sale", "Credit Sale", "Credit Sale"), 420, False),
        (("Invoice", "Invoice", "Credit"), 140, True),
    ],
)
def test_credit_beside_cash_is_a_sale_and_many_returns_are_asked_about(write_csv, kinds, units, is_asked):
    rows = ([WEEKS[0] + timedelta(n), item, kind, 1] for n in range(140) for item in "AB" for kind in kinds)
    inputs = guess_own_tables(open_workbook(write_csv("till.csv", [["Date", "Item", "Type", "Qty"], *rows])))
    master = read_master(inputs, None)
    assert (master.records.counted["A"], bool(still_open(master.questions))) == (units, is_asked)
