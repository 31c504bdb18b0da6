"""Lists of sales whose columns could be taken for something else."""

from datetime import timedelta

import pytest

from engine.inventory.answers import answered
from engine.inventory.portfolio.master.codes import descriptions_of
from engine.inventory.portfolio.master.planned_demand import read_master
from engine.inventory.tables.guessing import guess_inputs, guess_own_tables
from engine.inventory.tables.guessing.items import items_in_file, with_item_table
from engine.reading import open_workbook
from engine.reading.questions import still_open
from tests.inventory.portfolio.conftest import WEEKS, daily_sales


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


@pytest.mark.parametrize(("names", "printed"), [(["Tin of tea"], True), (["Ann", "Bob", "Cy"], False)])
def test_only_a_text_that_stays_with_its_item_describes_it(write_csv, names, printed):
    rows = (
        [WEEKS[0] + timedelta(n), item, names[n % len(names)] + item, 3] for n in range(140) for item in "AB"
    )
    book = open_workbook(write_csv("sales.csv", [["Date", "Item", "Name", "Quantity"], *rows]))
    assert descriptions_of(read_master(guess_own_tables(book), None))[0] == (
        f"{names[0]}A" if printed else ""
    )
