"""The sheets on the forecasts of all items: what needs a look, the events, the one-offs, and each month."""

from contextlib import suppress

import numpy as np

from engine.errors import FractileError
from engine.export.book import Book
from engine.export.cells import WHOLE, Cell, Look
from engine.export.sheet import LongColumn
from engine.inventory.portfolio.item_months import ItemMonths, item_months
from engine.inventory.portfolio.portfolio import Portfolio
from engine.inventory.portfolio.reports.one_off_list import large_orders
from engine.inventory.portfolio.reports.watch_list import watch_list, watch_sentence
from engine.inventory.presentation.outlook import MONTHS_METHOD
from engine.inventory.study import InventoryStudy
from engine.progress import silent

# Planning each month takes up to twelve times a plan, so a larger table has it only when asked.
_MOST_UNASKED = 500


def write_items_ahead(book: Book, found: InventoryStudy) -> None:
    if found.portfolio and len(found.items) > 1:
        _write_watch_list(book, found.portfolio)
        months = found.item_months
        if months is None and len(found.items) <= _MOST_UNASKED:
            with suppress(FractileError):  # a single order has no months
                months = item_months(found.inputs, found.shown.master, silent, found.cache)
        if months:
            _write_months(book, months)
    _write_knowledge(book, found)


def _write_watch_list(book: Book, portfolio: Portfolio) -> None:
    if concerns := watch_list(portfolio):
        sheet = book.sheet("Needs a look", (24, 12, 14, 14, 80), landscape=True)
        sheet.title("Needs a look", watch_sentence(concerns))
        rows = [
            [
                Cell(portfolio.master.names[one.row]),
                Cell(one.kind),
                *(Cell(x if np.isfinite(x) else None, format=WHOLE) for x in (one.units, one.value)),
                Cell(one.sentence),
            ]
            for one in concerns
        ]
        sheet.table(["Item", "What", "Units at stake", "Their value", "Why"], rows, frozen=True)


def _write_months(book: Book, months: ItemMonths) -> None:
    for name, about, figures in (
        ("Forecast by month", "The demand that is expected.", months.demand),
        ("Levels by month", MONTHS_METHOD, months.levels),
    ):
        sheet = book.sheet(name, (24, *[11] * len(months.months)), landscape=True)
        sheet.title(name, about)
        style = "#,##0.0" if np.nan_to_num(figures % 1).any() else WHOLE
        columns = (LongColumn(month, own, style) for month, own in zip(months.months, figures.T, strict=True))
        sheet.long_table([LongColumn("Item", months.items), *columns])


def _write_knowledge(book: Book, found: InventoryStudy) -> None:
    events = found.shown.master.events
    left_out = [one for one in large_orders(found.records) if one.order.left_out]
    if not (events or left_out):
        return
    sheet = book.sheet("Events and one-offs", (26, 26, 14, 26, 26))
    sheet.title("Events and one-offs")
    if left_out:
        sheet.paragraph("These orders are left out of the forecasts.", Look.MUTED)
        sheet.table(
            ["Item", "When", "Quantity"], [[one.item, one.when, one.order.quantity] for one in left_out]
        )
    if events:
        sheet.heading("Events")
        rows = [
            [one.items or "All items", str(one.first or ""), str(one.last or ""), one.name, one.change]
            for one in events
        ]
        sheet.table(["Item", "From", "To", "Event", "Change"], rows)
