"""Reading a table of suppliers: their intervals, order costs, minimum order values and closures."""

from typing import NamedTuple

import numpy as np

from engine import words
from engine.errors import FractileError
from engine.inventory.portfolio_inputs import SupplierTable, SupplierTerms
from engine.inventory.tables.planner_rows import columns_by_heading, day_at, on_faulty_rows
from engine.inventory.units import Period
from engine.notices import Notice, warning
from engine.reading import Table, Values, Workbook, open_table
from engine.reading.vocabulary import says

HEADINGS = (
    "Supplier",
    "Days between orders",
    "Order cost",
    "Minimum order value",
    "Closed from",
    "Closed to",
)
_FIGURES = ("review_days", "order_cost", "minimum_value")
_WORDINGS = {
    "closed_from": "closed_from",
    "closed_to": "closed_to",
    "minimum_value": "minimum_value",
    "review_days": "order_interval",
    "order_cost": "cost_of_ordering",
    "supplier": "supplier",
}


class SupplierRows(NamedTuple):
    terms: tuple[SupplierTerms, ...] = ()
    notices: tuple[Notice, ...] = ()


def read_supplier_terms(source: SupplierTable, workbook: Workbook | None) -> SupplierRows:
    """A row that cannot be understood is left out and named, and so is a column."""
    table = open_table(source, workbook)
    columns = _columns(table)
    names = table.sheet.column(columns["supplier"])
    figures = {key: table.numbers(columns[key]) for key in _FIGURES if key in columns}
    ends = table.date_pair(columns["closed_from"], columns["closed_to"]) if "closed_to" in columns else ()
    heading = table.name(columns["review_days"]) if "review_days" in columns else ""
    days_in_unit = 7 if says(heading, "week") else Period.MONTH.days if says(heading, "month") else 1
    terms, faults = [], []
    for position in np.flatnonzero(table.kept).tolist():
        row = int(table.rows[position])
        try:
            days, cost, least = (
                _figure(figures[key], position) if key in figures else None for key in _FIGURES
            )
            first, last = (day_at(end, position) for end in ends) if ends else (None, None)
            own = SupplierTerms(
                " ".join(names.text(row).split()), days and days * days_in_unit, cost, least, first, last
            )
            if own != SupplierTerms(""):
                own.check()
                terms.append(own)
        except FractileError as error:
            faults.append(f"Row {row}: {error}")
    notices = [*(ends[0].notices if ends else ()), *on_faulty_rows("bad-supplier-row", "suppliers", faults)]
    if unused := [f'"{name}"' for at, name in table.names.items() if at not in columns.values()]:
        text = (
            f"Not used in the supplier table: {words.some_of(unused)}. It can have {words.listed(HEADINGS)}."
        )
        notices.append(warning("supplier-columns-unused", text))
    return SupplierRows(tuple(terms), tuple(notices))


def _figure(column: Values, position: int) -> float | None:
    if column.blank[position]:
        return None
    if np.isnan(column.values[position]):
        raise FractileError(f"A figure cannot be read: {column.reasons[position] or 'it is no number'}.")
    return float(column.values[position])


def _columns(table: Table) -> dict[str, int]:
    found = columns_by_heading(table, _WORDINGS)
    if "supplier" not in found or len(found) < 2 or ("closed_from" in found) != ("closed_to" in found):
        have = words.listed(f'"{name}"' for name in table.names.values())
        raise FractileError(
            f"A table of suppliers has the headings {words.listed(HEADINGS)}, but this one has {have}. "
            "Supplier is needed, and a closure needs both its columns."
        )
    return found
