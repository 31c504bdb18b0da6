"""Order lines, sorted by item and by supplier."""

from collections import defaultdict
from dataclasses import replace
from datetime import date

import numpy as np

from engine import words
from engine.errors import FractileError
from engine.inventory.table_inputs import OrderTable
from engine.inventory.tables import groups
from engine.inventory.tables.columns import merged
from engine.inventory.tables.history import OpenOrder, OrderBook, OrderHistory
from engine.inventory.tables.orders.lines import OrderLines
from engine.numerics.arrays import Floats, Ints
from engine.progress import checkpoint
from engine.reading import Labels, code_key


def order_book(source: OrderTable, lines: OrderLines) -> OrderBook:
    items, suppliers = (_by_code(lines.outline.items(name, False)) for name in (source.item, source.supplier))
    rows = np.flatnonzero(lines.account.live)
    if lines.placed is not None:
        rows = rows[np.argsort(lines.placed[rows], kind="stable")]
    outstanding = _outstanding(source, lines, rows, items, suppliers)
    checkpoint()
    latest = _last_labels(items, suppliers, rows)
    # An order placed on the last day says nothing yet about lead times.
    rows = rows[~(lines.open[rows] & ((lines.waited[rows] == 0) | (not source.count_open)))]
    placed = None if lines.placed is None else lines.placed[rows]
    everything = OrderHistory(
        lines.waited[rows],
        lines.open[rows],
        lines.unit,
        placed,
        promised=None if lines.promised is None else lines.promised[rows] - placed,
        quantities=None if lines.outstanding is None else np.where(lines.open, lines.outstanding, 0.0)[rows],
        suppliers=np.array(list(map(code_key, suppliers.names)), object)[suppliers.codes[rows]],
    )
    checkpoint()
    by_supplier = _split(everything, suppliers, rows)
    names = {code_key(name): name for name in suppliers.names if code_key(name) in by_supplier}
    counts = ((names[key], history.received.size) for key, history in by_supplier.items())
    deliveries = {name: count for name, count in sorted(counts, key=lambda pair: -pair[1]) if count}
    book = OrderBook(everything, deliveries=deliveries, outstanding=outstanding, as_of=lines.as_of)
    if not source.only_supplier:
        by_item = _split(everything, items, rows)
        return replace(
            book, by_item=by_item, by_supplier=by_supplier, supplier_of=latest, supplier_names=names
        )
    if names.get(code_key(source.only_supplier)) not in deliveries:
        raise FractileError(f"The order table has no delivery from '{source.only_supplier}'. Choose another.")
    return replace(
        book, everything=by_supplier[code_key(source.only_supplier)], only_supplier=source.only_supplier
    )


def counted_orders(source: OrderTable, lines: OrderLines) -> str:
    """How the sentence about the table begins."""
    live = lines.account.live
    counted = words.counted(int((live & ~lines.open).sum()), "delivery", "deliveries")
    if (still_open := int((live & lines.open).sum())) and lines.as_of:
        orders = words.counted(still_open, "order")
        apart = "" if source.count_open else " and counted only as stock on order"
        day = date.fromordinal(int(lines.as_of))
        return f"{counted} counted as lead times, with {orders} still open on {day}{apart}"
    return f"{counted} counted as lead times"


def _by_code(labels: Labels) -> Labels:
    return merged(labels, [code_key(name) for name in labels.names])


def _split(everything: OrderHistory, labels: Labels, rows: Ints) -> dict[str, OrderHistory]:
    order = np.argsort(labels.codes[rows], kind="stable")
    checkpoint()
    codes, together = labels.codes[rows][order], everything.where(order)
    if not codes.size:
        return {}
    starts = np.flatnonzero(groups.run_starts(codes)).tolist()
    spans = sorted(zip(starts, [*starts[1:], codes.size], strict=True), key=lambda span: order[span[0]])
    named = ((labels.names[codes[start]], slice(start, stop)) for start, stop in spans)
    checkpoint()
    return {code_key(name): together.where(span) for name, span in named if name}


def _last_labels(items: Labels, suppliers: Labels, rows: Ints) -> dict[str, str]:
    rows = rows[suppliers.where(bool)[rows] & items.where(bool)[rows]]
    last = dict(zip(items.codes[rows].tolist(), suppliers.codes[rows].tolist(), strict=True))
    return {code_key(items.names[item]): suppliers.names[supplier] for item, supplier in last.items()}


def _outstanding(
    source: OrderTable, lines: OrderLines, rows: Ints, items: Labels, suppliers: Labels
) -> dict[str, tuple[OpenOrder, ...]]:
    if lines.placed is None or lines.as_of is None:
        return {}
    locations = lines.outline.labels(source.location)
    table, document = lines.account.table, source.details and source.details.document
    numbers = table.sheet.column(table.find(document)) if document else None
    awaited = lines.open if lines.outstanding is None else lines.open | (lines.outstanding > 0)
    found = defaultdict(list)
    for row in rows[awaited[rows]].tolist():
        item, supplier, location = (
            labels.names[labels.codes[row]] for labels in (items, suppliers, locations)
        )
        placed, number = (
            float(lines.placed[row]),
            numbers and numbers.text(table.rows[lines.outline.heads[row]]),
        )
        due = _at(lines.outstanding, row), _at(lines.promised, row)
        found[code_key(item)].append(
            OpenOrder(placed, max(lines.as_of - placed, 0), *due, supplier, location, number or "")
        )
    return {item: tuple(orders) for item, orders in found.items()}


def _at(values: Floats | None, row: int) -> float | None:
    return None if values is None or np.isnan(values[row]) else float(values[row])
