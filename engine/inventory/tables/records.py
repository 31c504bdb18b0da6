"""From a table of demand and a table of orders to each item's history."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from engine import words
from engine.errors import FractileError
from engine.inventory.cache import Cache
from engine.inventory.inputs import InventoryInputs
from engine.inventory.table_inputs import DemandTable, InventoryTable, Layout, OrderTable
from engine.inventory.tables.demand.entry_rows import read_entries
from engine.inventory.tables.demand.item_columns import read_item_columns
from engine.inventory.tables.demand.period_columns import read_period_columns
from engine.inventory.tables.guessing import asking, with_details
from engine.inventory.tables.history import FEW_ORDERS, OrderBook, Records
from engine.inventory.tables.orders.book import counted_orders, order_book
from engine.inventory.tables.orders.lines import PLANNED_DATE, order_lines
from engine.inventory.tables.reading import Reading
from engine.inventory.tables.working_days import on_working_days
from engine.inventory.units import Period
from engine.notices import Notice, warning
from engine.progress import Progress, checkpoint, silent
from engine.reading import DateOrderError, Table, Workbook, code_key, open_table
from engine.reading.guessing.description import NEARLY_ALL, describe
from engine.reading.guessing.spans import is_as_planned
from engine.reading.pieces import follow_in_time
from engine.reading.questions import Choice, Question, Unsettled, ask
from engine.reading.table_questions import on_assembly, on_encoding, on_pieces, on_repeats

_READERS = {
    Layout.TRANSACTIONS: read_entries,
    Layout.ROW_PER_PERIOD: read_entries,
    Layout.COLUMN_PER_PERIOD: read_period_columns,
    Layout.COLUMN_PER_ITEM: read_item_columns,
}
_LEADING_CODE = re.compile(r"\[(.+?)\] |(\S*\d\d\S*) ")
_MONTHS_APART = 60  # days
_PERIODS = (Period.DAY, Period.WEEK, Period.MONTH, Period.QUARTER)
_NOTHING = Records()


def read_records(
    inputs: InventoryInputs,
    workbook: Workbook | None,
    progress: Progress = silent,
    cache: Cache | None = None,
) -> Records:
    """`workbook` is the open one, where the tables are unless they name their own.

    Each step is kept apart in the cache, so that changing one table does not read the other again.
    """
    progress(0, 0, "Reading the tables")
    cache, tables, records = cache or Cache(), inputs.tables, _NOTHING
    if tables.demand:
        records = cache.result(_demand, tables.demand, workbook, progress=progress)
    if tables.orders:
        try:
            orders = cache.result(_orders, tables.orders, workbook, progress=progress)
        except FractileError as error:
            if tables.orders_give_lead_times:
                raise
            records = cache.result(_without_orders, records, str(error))
        else:
            if tables.orders_give_lead_times and not (tables.items and tables.items.lead_time):
                _check_deliveries(orders)
            records = cache.result(_joined, records, orders, tables.orders_give_lead_times)
    return cache.result(on_working_days, records, tables.working_days)


def _check_deliveries(orders: Records) -> None:
    if not (orders.orders and orders.orders.everything.received.size):
        source = orders.order_reading and orders.order_reading.source
        lacks = (
            "no delivered order"
            if getattr(source, "received", True)
            else "no delivery dates and no lead times"
        )
        raise Unsettled(
            f"The order table has {lacks}. Check its columns, or type a lead time.", orders.questions
        )


def _without_orders(demand: Records, reason: str) -> Records:
    text = f"The order table cannot be read, so none of its orders counts as stock on order. {reason}"
    return replace(demand, notices=(*demand.notices, warning("orders-unread", text)))


def _demand(source: DemandTable, workbook: Workbook | None, progress: Progress) -> Records:
    table = open_table(source, workbook)
    source = with_details(source, table)
    questions = (*_on_table(source, table, workbook), *asking.on_demand(source, table))
    with _asking(source, questions):
        if not (source.quantity or source.counts_rows) and source.asks:
            is_money = any(column.is_money for column in describe(table).those("is_number"))
            raise FractileError(
                f"The demand table has no quantities{', only money' if is_money else ''}. Choose "
                "their column."
            )
        read = _READERS[source.layout](source, table, progress)
    notices = [*on_assembly(table), *read.panel.notices]
    if source.period_assumed:
        text = f"Demand is taken to be per {source.period}, as the table does not say. Choose its period."
        notices.insert(0, warning("period-assumed", text))
        periods = (Choice(p.each.capitalize(), {"period": p}) for p in _PERIODS)
        questions += (
            ask(
                source,
                "period",
                "How long is each period of demand?",
                *periods,
                taken=_PERIODS.index(source.period) if source.period in _PERIODS else None,
            ),
        )
    cells = [
        *([] if source.counts_rows else [table.numbers(read.columns[-1])]),
        *([table.dates(table.find(source.dates))] if source.is_dated else []),
    ]
    said, sentence = tuple(dict.fromkeys(notices)), read.account.sentence(read.counted)
    reading = Reading(
        source,
        table,
        read.account.reasons,
        sentence,
        read.columns,
        cells,
        said,
        read.types,
        read.units,
        (*questions, *read.questions),
    )
    return Records(
        read.panel.histories(),
        read.suppliers,
        None,
        said,
        read.item_locations,
        reading,
        counted=read.panel.counted,
    )


def _orders(source: OrderTable, workbook: Workbook | None, progress: Progress) -> Records:
    progress(0, 0, "Reading the orders")
    table = open_table(source, workbook)
    source = with_details(source, table)
    questions = (*_on_table(source, table, workbook), *asking.on_orders(source, table))
    with _asking(source, questions):
        lines = order_lines(source, table)
    columns = [
        table.find(name)
        for name in ((source.duration,) if source.duration else (source.ordered, source.received))
        if name
    ]
    cells = [table.numbers(*columns)] if source.duration else list(table.date_pair(columns[0], columns[-1]))
    account = lines.account
    said = (*on_assembly(table), *_on_planned_dates(source, table), *account.notices, *lines.notices)
    sentence = account.sentence(counted_orders(source, lines))
    reading = Reading(
        source,
        table,
        account.reasons,
        sentence,
        columns,
        cells,
        said,
        (),
        lines.units,
        (*questions, *lines.questions),
    )
    return Records(orders=order_book(source, lines), notices=said, order_reading=reading)


@contextmanager
def _asking(source: InventoryTable, questions: tuple[Question, ...]) -> Iterator[None]:
    """A refusal takes along the questions whose answers may lift it."""
    try:
        yield
    except DateOrderError as error:
        raise error.asking(source) from None
    except FractileError as error:
        own = error.questions if isinstance(error, Unsettled) else ()
        raise Unsettled(str(error), (*own, *questions)) from None


def _on_table(source: InventoryTable, table: Table, workbook: Workbook | None) -> Iterator[Question]:
    """Pieces that follow each other in time are plainly one table.

    Others may be sites, items or something else.
    """
    book = source.workbook or workbook
    if not (source.asks and book):
        return
    yield from on_encoding(source, book)
    if isinstance(source, DemandTable):
        if table.pieces is None:
            yield from on_pieces(source, book)
        elif not follow_in_time(table):
            title = table.name(table.pieces.column)
            roles = (
                {"location": "a site with its own stock"}
                if source.item not in ("", title)
                else {"item": "an item"}
            )
            each = [
                Choice(f"Yes, and each is {what}", {"stacked": True, role: title})
                for role, what in roles.items()
            ]
            yield from on_pieces(
                source, book, *each, taken=2 if title in (source.item, source.location) else None
            )
        yield from on_repeats(source, table)


def _on_planned_dates(source: OrderTable, table: Table) -> list[Notice]:
    described = describe(table)
    start, end = (None, None) if source.duration else map(described.named, (source.ordered, source.received))
    if not (start and end and source.asks) or source.has_settled("received"):
        return []
    promised = described.named(source.chosen("promised"))
    is_a_copy = promised and np.array_equal(promised.days, end.days, equal_nan=True)
    waits = (end.days - start.days)[np.isfinite(end.days - start.days)]
    if waits.size > FEW_ORDERS and np.mean(waits < 1) > NEARLY_ALL:
        text = (
            f'From "{start.name}" to "{end.name}" nearly always takes less than a day. If deliveries take '
            "longer, choose other columns or type a lead time (--lead-time DAYS)."
        )
        return [warning("no-lead-time", text)]
    if end.says(PLANNED_DATE) or is_a_copy:
        text = f'"{end.name}" seems to be a planned date, so the lead times leave out all delays.'
    elif described.size > 10 and is_as_planned(end, start, share=0.95):
        text = f'"{end.name}" is nearly always as long after the order, so it may be only a planned date.'
    else:
        return []
    return [warning("planned-dates", f"{text} If the goods came on another, choose that (--to COLUMN).")]


def _on_ends_apart(demand: Records, book: OrderBook) -> list[Notice]:
    """One of two exports may have been cut short, which hides the newest orders or the newest demand."""
    sold, placed = (
        max(filter(None, (history.end for history in demand.demand.values())), default=None),
        book.everything.placed,
    )
    if sold is None or book.as_of is None or placed is None or placed.size < FEW_ORDERS:
        return []
    if abs(sold - book.as_of) < max(_MONTHS_APART, 2 * np.diff(np.sort(placed)).max()):
        return []
    ends = (
        f"The orders end on {date.fromordinal(int(book.as_of))}, and the demand on "
        f"{date.fromordinal(int(sold) - 1)}."
    )
    lack = (
        "Orders that are open now may be missing, and be placed twice"
        if book.as_of < sold
        else "The newest demand may be missing"
    )
    return [warning("ends-apart", f"{ends} {lack}. Export both up to the same day.")]


def _joined(demand: Records, orders: Records, for_lead_times: bool) -> Records:
    reading, notices = orders.order_reading, [*demand.notices, *orders.notices]
    assert orders.orders
    checkpoint()
    notices += (apart := _on_ends_apart(demand, orders.orders))
    book = _under_longer_names(orders.orders, [item for item, _ in demand.item_locations.values()])
    if (
        demand.today
        and reading
        and isinstance(reading.source, OrderTable)
        and not (apart or reading.source.as_of)
    ):
        book = _waiting_until(book, demand.today.toordinal())
    codes = (code_key(demand.item_and_location(name)[0]) for name in demand.items)
    if demand.items and not demand.supplier_of and book.by_item and book.by_item.keys().isdisjoint(codes):
        text = (
            "The two tables name no item alike, so no open order counts as stock on order, and an item with "
            "no other lead time takes those of all the orders."
        )
        notices.append(warning("no-item-matches", text))
        book = replace(book, by_item={})
    if reading and not for_lead_times:
        count = words.counted(sum(map(len, orders.orders.outstanding.values())), "open order")
        reading = replace(reading, sentence=f"{count} counted as stock on order.")
    notices = [one for one in notices if for_lead_times or one.code not in ("planned-dates", "no-lead-time")]
    return replace(demand, orders=book, notices=tuple(notices), order_reading=reading)


def _waiting_until(book: OrderBook, today: int) -> OrderBook:
    """Orders that are open when their table ends have waited on for as long as the demand goes on."""
    if book.as_of is None or today <= book.as_of:
        return book
    outstanding = {
        item: tuple(replace(order, waited=today - order.placed) for order in orders)
        for item, orders in book.outstanding.items()
    }
    return replace(book, outstanding=outstanding, as_of=float(today))


def _under_longer_names(book: OrderBook, items: list[str]) -> OrderBook:
    """The orders of "A-100" are those of "[A-100] Bolt" and of "A-100 Bolt"."""
    starts = ((code_key(item), _LEADING_CODE.match(item)) for item in items)
    codes = {
        name: code_key(start[1] or start[2]) for name, start in starts if start and name not in book.by_item
    }
    shared = Counter(codes.values())

    def widened(by_code: dict[str, Any]) -> dict[str, Any]:
        return by_code | {
            name: by_code[code] for name, code in codes.items() if code in by_code and shared[code] == 1
        }

    return replace(
        book,
        by_item=widened(book.by_item),
        supplier_of=widened(book.supplier_of),
        outstanding=widened(book.outstanding),
    )
