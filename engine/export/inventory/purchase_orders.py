"""A folder of purchase orders: a workbook and a PDF for each supplier, and one file of lines for the ERP."""

import math
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from engine import words
from engine.errors import FractileError
from engine.export.book import Book
from engine.export.cells import IN_FULL, Cell, Look
from engine.export.plain_table import PlainTable, write_plain_table
from engine.export.xlsx.saving import save
from engine.files import replacing
from engine.inventory.portfolio.portfolio import Portfolio
from engine.inventory.portfolio.reports.order_list import NO_SUPPLIER
from engine.inventory.portfolio.reports.purchase_orders import PurchaseOrder, file_prefix, purchase_orders
from engine.notices import Notice, note, warning
from engine.progress import Progress, silent

# Drawing needs the window's toolkit, so the caller brings it.
DrawPdf = Callable[[PurchaseOrder], bytes]
_CENTS = "#,##0.00"
_WIDTHS = {"Item": 22, "Description": 36, "Deliver to": 14}


def write_purchase_orders(
    folder: Path,
    portfolio: Portfolio,
    sources: Sequence[str],
    draw: DrawPdf | None,
    decimal: str = ".",
    progress: Progress = silent,
) -> tuple[Notice, ...]:
    orders, prefix = purchase_orders(portfolio), file_prefix(portfolio)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FractileError(f"The folder {folder.name} cannot be made: {error.strerror}.") from None
    written = [folder / f"{prefix} lines.csv"]
    notices = write_plain_table(written[0], "Order lines", _lines(orders), sources, decimal)
    for done, order in enumerate(orders):
        progress(done, len(orders), "Writing purchase orders")
        written.append(folder / f"{order.file_stem}.xlsx")
        with replacing(written[-1], sources) as scratch:
            save(_workbook(order), scratch, f"Purchase order {order.number}", silent)
        if draw:
            written.append(folder / f"{order.file_stem}.pdf")
            with replacing(written[-1], sources) as scratch:
                scratch.write_bytes(draw(order))
    said = (
        f"Wrote {words.counted(len(orders), 'purchase order')} and a file of lines for the ERP into the "
        f"folder {folder.name}."
    )
    if stale := sorted(path.name for path in folder.glob(f"{prefix} *") if path not in written):
        text = (
            "The folder also has orders that are not on this list, so do not send them: "
            f"{words.some_of(stale)}."
        )
        notices += (warning("stale-orders", text),)
    return (note("orders-written", said), *notices)


def order_columns(order: PurchaseOrder) -> dict[str, list[str] | list[float]]:
    """Those that have something in them."""
    lines, money = order.lines, (f", {order.currency}" if order.currency else "")
    texts = {
        "Item": [line.item for line in lines],
        "Description": [line.description for line in lines],
        "Deliver to": [line.location for line in lines],
        "Wanted by": [str(line.wanted_by or "") for line in lines],
    }
    figures = {
        "Quantity": [line.quantity for line in lines],
        f"Unit cost{money}": [line.unit_cost for line in lines],
        f"Value{money}": [line.value for line in lines],
    }
    return {
        **{title: own for title, own in texts.items() if any(own)},
        **{title: own for title, own in figures.items() if np.isfinite(own).any()},
    }


def order_facts(order: PurchaseOrder) -> list[tuple[str, str]]:
    facts = [
        ("Supplier", order.supplier or NO_SUPPLIER),
        ("Order number", order.number),
        ("Date", str(order.day or "")),
    ]
    return [fact for fact in facts if fact[1]]


def total_label(order: PurchaseOrder) -> str:
    """Empty where no line has a cost."""
    costless = sum(math.isnan(line.unit_cost) for line in order.lines)
    if costless == len(order.lines):
        return ""
    return "Total" + (f", without {words.counted(costless, 'line')} with no cost" if costless else "")


def _workbook(order: PurchaseOrder) -> Book:
    book, columns, total = Book(()), order_columns(order), total_label(order)
    sheet = book.sheet("Purchase order", [_WIDTHS.get(title, 13) for title in columns], landscape=True)
    sheet.title("Purchase order")
    sheet.pairs(order_facts(order))
    sheet.row += 1
    quantity, cost = (chr(ord("A") + len(columns) - back) for back in (3, 2))
    rows = []
    for number, (line, values) in enumerate(
        zip(order.lines, zip(*columns.values(), strict=True), strict=True), sheet.row + 2
    ):
        cells = [
            Cell(one) if isinstance(one, str) else Cell(one if math.isfinite(one) else None, format=IN_FULL)
            for one in values
        ]
        if total and math.isfinite(line.value):
            cells[-1] = Cell(line.value, f"{quantity}{number}*{cost}{number}", _CENTS)
        rows.append(cells)
    spans = sheet.table(list(columns), rows)
    if total:
        sheet.put(0, Cell(total, look=Look.STRONG))
        sheet.put(
            len(columns) - 1, Cell(order.value, f"SUM({sheet.range_of(spans[-1])})", _CENTS, Look.STRONG)
        )
    return book


def _lines(orders: Sequence[PurchaseOrder]) -> PlainTable:
    pairs = [(order, line) for order in orders for line in order.lines]
    locations = [line.location for _, line in pairs]
    return {
        "Order": [order.number for order, _ in pairs],
        "Supplier": [order.supplier for order, _ in pairs],
        "Item": [line.item for _, line in pairs],
        **({"Location": locations} if any(locations) else {}),
        "Quantity": np.array([line.quantity for _, line in pairs]),
        "Unit cost": np.array([line.unit_cost for _, line in pairs]),
        "Value": np.array([line.value for _, line in pairs]).round(6),
        "Order date": [str(order.day or "") for order, _ in pairs],
        "Wanted by": [str(line.wanted_by or "") for _, line in pairs],
    }
