"""For weights that no export needs: a small table that is read rightly with the weight, and otherwise not.

The wrong column stands first, so that it wins a tie. `python -m benchmarks.weights` checks all the weights.
"""

from dataclasses import replace
from functools import reduce
from operator import getitem
from unittest.mock import patch

import pytest

from engine.inventory.tables.guessing.demand import guess_rows
from engine.inventory.tables.guessing.items import guess_item_roles
from engine.inventory.tables.guessing.orders import guess_order_roles
from engine.inventory.tables.guessing.trade import leaning_to_sales
from engine.reading import TableSource, open_table
from engine.reading.guessing.description import Description, describe
from engine.reading.guessing.search import WEIGHTS
from engine.reading.guessing.spans import guess_span
from engine.reading.samples.suggestion import guess_sample
from tests.inventory.histories import day
from tests.inventory.tables.pasting import pasted

ROWS = range(60)


def each(cell):
    return [cell(n) for n in ROWS]


def cycle(*cells):
    return each(lambda n: cells[n % len(cells)])


def blanked(cells, is_blank):
    return each(lambda n: "" if is_blank(n) else cells[n])


DAYS, AMOUNTS, OTHERS = (
    each(lambda n: day(n // 2)),
    each(lambda n: 2 + n * n % 13),
    each(lambda n: 3 + n**3 % 11),
)
NAMES, SHADES = cycle("Tea", "Jam", "Bun"), cycle("Ash", "Elm", "Oak", "Yew", "Fir", "Elm", "Ash")
PLACED, CAME = each(lambda n: day(3 * n)), each(lambda n: day(3 * n + 8 + n * n % 11))
LATER = each(lambda n: day(3 * n + 9 + n**3 % 13))
SALES, ORDERS = {"Date": DAYS, "Item": NAMES}, {"Ordered": PLACED, "Received": CAME}
IN_PARTS = {"Ordered": each(lambda n: day(n // 2 * 3)), "Received": CAME, "PO": each(lambda n: f"P{n // 2}")}
WHOLE, PART = each(lambda n: 20 + n // 2 % 7 * 2), each(lambda n: 10 + n // 2 % 7)
IN_THREES = each(lambda n: day(n // 6))

# Each weight, with its table and the column that its role should have.
CASES = {
    "span.ordered.weights.is_constant": ({"zq": cycle(day(0)), "Made": PLACED, "Received": CAME}, "Made"),
    "span.received.weights.is_no_later": (
        {"Ordered": CAME, "zq": PLACED, "zx": each(lambda n: day(3 * n + 30 + n**3 % 13))},
        "zx",
    ),
    "span.received.weights.awaits_latest": (
        {"Ordered": PLACED, "zq": LATER, "zx": blanked(CAME, lambda n: n > 55)},
        "zx",
    ),
    "span.received.weights.is_mostly_empty": (
        {"Ordered": PLACED, "zq": blanked(LATER, lambda n: n < 50), "zx": CAME},
        "zx",
    ),
    "sample.values.weights.is_code": ({"zq": each(lambda n: 40001000 + n * n % 97), "zx": AMOUNTS}, "zx"),
    "sample.values.weights.is_constant": ({"zq": cycle(25), "zx": AMOUNTS}, "zx"),
    "sample.values.weights.is_scant": ({"zq": blanked(OTHERS, lambda n: n > 2), "zx": AMOUNTS}, "zx"),
    "demand.dates.weights.gaps": ({"zq": blanked(LATER, lambda n: n % 2), "zx": DAYS, "Qty": AMOUNTS}, "zx"),
    "demand.dates.weights.is_constant": ({"zq": cycle(day(90)), "zx": DAYS, "Qty": AMOUNTS}, "zx"),
    "demand.item.weights.gaps": (
        {"Date": DAYS, "Article": blanked(SHADES, lambda n: n % 2), "Product": NAMES, "Qty": AMOUNTS},
        "Product",
    ),
    "demand.item.weights.numbers_lines": (
        {"Date": DAYS, "Item": cycle(10, 10, 20, 10, 10, 20, 30), "Product name": NAMES, "Qty": AMOUNTS},
        "Product name",
    ),
    "demand.item.weights.hardly_repeats": (
        {"Date": DAYS, "No.": each(lambda n: f"S{n}"), "Qty": AMOUNTS},
        "",
    ),
    "demand.item.weights.names_movements": (
        {"Date": DAYS, "zq": cycle("Sale", "Sale", "Invoice"), "zx": SHADES, "Qty": AMOUNTS},
        "zx",
    ),
    "demand.item.weights.has_own_price": (
        {"Date": DAYS, "zq": SHADES, "zx": NAMES, "Price": cycle(2.5, 3.2, 1.1), "Qty": AMOUNTS},
        "zx",
    ),
    "demand.location.weights.parts_the_rows": (
        {"Date": IN_THREES, "Item": NAMES, "zx": cycle("K1", "K2"), "Qty": AMOUNTS},
        "zx",
    ),
    "demand.quantity.weights.gaps": (SALES | {"zq": blanked(OTHERS, lambda n: n % 4), "zx": AMOUNTS}, "zx"),
    "demand.quantity.weights.has_currency": (SALES | {"zq": [f"${n}" for n in OTHERS], "zx": AMOUNTS}, "zx"),
    "demand.quantity.weights.is_code": (
        SALES | {"zq": each(lambda n: 40001000 + n * n % 97 * 20011), "zx": AMOUNTS},
        "zx",
    ),
    "demand.quantity.weights.rises_with_time": (SALES | {"zq": each(lambda n: 1 + n // 2)}, ""),
    "demand.quantity.weights.goes_with_document": (
        SALES | {"Customer": each(lambda n: f"C{n % 17}"), "zq": each(lambda n: 20 + n % 17 * 7 % 19)},
        "",
    ),
    "demand.quantity.weights.is_fixed_for_item": (SALES | {"zq": cycle(12, 30, 7)}, ""),
    "demand.quantity.weights.is_in_smaller_units": (
        SALES | {"Qty": AMOUNTS, "Quantity": each(lambda n: AMOUNTS[n] * (1, 1, 12, 1)[n % 4])},
        "Quantity",
    ),
    "demand.quantity.without.has_one_row_each": ({"Date": PLACED, "zx": [n + 0.5 for n in AMOUNTS]}, "zx"),
    "demand.status.weights.cancels_some": (SALES | {"Qty": AMOUNTS, "zx": cycle(*[""] * 9, "Void")}, "zx"),
    "demand.movement.weights.is_constant": (SALES | {"Qty": AMOUNTS, "Movement": cycle("K7")}, ""),
    "demand.movement.without.always": (
        SALES | {"Qty": AMOUNTS, "Customer": SHADES, "Type of day": cycle("Wet", "Dry")},
        "",
    ),
    "demand.unit.weights.goes_with_quantity": (
        SALES | {"Unit": cycle("kg"), "Qty": AMOUNTS, "UoM": cycle("pcs")},
        "UoM",
    ),
    "orders.duration.weights.is_only_measure": ({"Supplier": NAMES, "zx": AMOUNTS}, "zx"),
    "orders.status.weights.cancels_some": (ORDERS | {"zx": cycle(*[""] * 9, "Void")}, "zx"),
    "orders.document.weights.has_several_lines": (
        {"Order line key": each(lambda n: n), "Order ref": each(lambda n: f"L{n}")} | IN_PARTS,
        "PO",
    ),
    "orders.quantity.weights.is_made_up_by_parts": (IN_PARTS | {"zq": PART, "zx": WHOLE}, "zx"),
    "orders.delivered.weights.makes_up_quantity": (IN_PARTS | {"Qty": WHOLE, "zx": PART}, "zx"),
    "orders.delivered.weights.is_trifling": (
        ORDERS | {"Qty": [50 * n for n in AMOUNTS], "Receipts": cycle(1, 2)},
        "",
    ),
    "orders.promised.weights.is_no_later": (
        ORDERS | {"Planned on": each(lambda n: day(3 * n - 2 - n % 3))},
        "",
    ),
    "orders.order_unit.weights.holds_units": (ORDERS | {"Qty": AMOUNTS, "zx": cycle("box", "pcs")}, "zx"),
    "sample.caps.weights.always": ({"Claim": [min(n, 12) for n in AMOUNTS], "zx": cycle(12, 12, 50)}, "zx"),
    "sample.floors.weights.always": ({"Result": [max(n, 3) for n in AMOUNTS], "zx": cycle(3, 3, 2)}, "zx"),
    "items.unit_cost.weights.gaps": (
        {"Item": NAMES, "Last cost": cycle(""), "Old cost": AMOUNTS},
        "Old cost",
    ),
    "demand.location.weights.has_countless_labels": (
        SALES | {"Shop": each(lambda n: f"T{n * 2 // 3}"), "Store": SHADES, "Qty": AMOUNTS},
        "Store",
    ),
    "demand.location.weights.crosses_items": (SALES | {"zx": SHADES, "Qty": AMOUNTS}, "zx"),
}
GUESSES = {
    "span": lambda table: guess_span(describe(table)),
    "sample": guess_sample,
    "items": guess_item_roles,
    "demand": lambda table: guess_rows(describe(table), {}),
    "orders": lambda table: guess_order_roles(describe(table), {})[1],
}


def table_of(columns):
    return open_table(TableSource(workbook=pasted([list(columns), *zip(*columns.values(), strict=True)])))


def without(weight):
    *path, name = weight.split(".")
    return patch.dict(reduce(getitem, path, WEIGHTS.table), {name: 0})


@pytest.mark.parametrize("weight", CASES)
def test_a_weight_decides_a_column_or_a_question(weight):
    (kind, role, *_), (columns, wanted) = weight.split("."), CASES[weight]
    table = table_of(columns)
    guess = GUESSES[kind](table)
    chosen, offered = guess.names[role], [column and column.name for column in guess.rivals(role)]
    with without(weight):
        other = GUESSES[kind](table)
        assert other.names[role] != chosen or (wanted in offered and not other.rivals(role))
    assert chosen == wanted or (not chosen and wanted in offered)


def test_a_doubted_heading_yields_to_a_plain_one():
    table = table_of({"Due date": LATER, "Date": DAYS, "Qty": AMOUNTS})
    assert guess_rows(describe(table), {}).names["dates"] == "Date"


def test_a_credit_note_from_a_supplier_is_no_supplier():
    table = table_of(SALES | {"Vendor Credit ID": SHADES, "Qty": AMOUNTS})
    assert not guess_rows(describe(table), {}).names["supplier"]


def test_a_warehouse_is_planned_for_rather_than_a_shelf_in_it():
    table = table_of({"Item": NAMES, "Location": SHADES, "Warehouse": cycle("N", "S"), "On hand": AMOUNTS})
    assert guess_item_roles(table).names["location"] == "Warehouse"


@pytest.mark.parametrize("columns", [{"Supplier": NAMES, "Made": PLACED, "Done": CAME}, ORDERS])
def test_a_supplier_or_a_date_of_receipt_speaks_for_purchases(columns):
    assert leaning_to_sales(describe(table_of(columns))) < 0


def test_so_does_the_name_of_a_sheet():
    table = table_of({"Made": PLACED, "Done": CAME})
    named = replace(table, sheet=replace(table.sheet, name="Purchases"))
    assert leaning_to_sales(Description(named)) < leaning_to_sales(describe(table)) == 0
