"""What is on order counts, whatever the lead times are taken from."""

from datetime import timedelta
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.inventory.portfolio.master.open_orders import fair_shares
from tests.inventory.portfolio.conftest import WEEKS, daily_sales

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
