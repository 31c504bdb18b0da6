"""The rows of an order table as order lines, each delivered or still open."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from engine import words
from engine.errors import FractileError
from engine.inventory.table_inputs import OrderLineColumns, OrderTable
from engine.inventory.tables.account import CANCELLED, NO_DATA, Fate, RowAccount
from engine.inventory.tables.columns import DAY_ZERO, cancelled, days_of, needed_column, numbers_in
from engine.inventory.tables.orders.part_deliveries import Parts, parts_of
from engine.inventory.tables.orders.purchase_units import in_stock_units
from engine.inventory.tables.outline import Outline, outline_of
from engine.inventory.units import DAYS_IN_YEAR, Period
from engine.notices import Notice, warning
from engine.numerics.arrays import Floats, Mask
from engine.reading import Labels, Table, Values
from engine.reading.date_columns import on_date_orders
from engine.reading.questions import Question, yes_or_no
from engine.reading.vocabulary import says

_NEVER_CAME = Fate("closed without a delivery", "order closed undelivered", "orders closed undelivered")
_FORGOTTEN = Fate("open for far longer than a delivery takes", "forgotten order")
_PART = Fate("another part of its order line counts", "part delivery", "part deliveries")
PLANNED_DATE = "planned/posted promised/posted"  # in a heading
_FAR_OFF = 5 * 365  # days from its order, at which a date that many rows share stands for none


@dataclass(frozen=True, eq=False)
class OrderLines:
    """The arrays have an entry for each row of the table. The account says which rows are order lines."""

    account: RowAccount
    outline: Outline
    waited: Floats
    open: Mask
    unit: Period
    notices: list[Notice]
    placed: Floats | None = None
    promised: Floats | None = None  # a day
    outstanding: Floats | None = None
    as_of: float | None = None
    questions: list[Question] = field(default_factory=list)
    units: dict[str, float] = field(default_factory=dict)  # what each pack on order counts as


def order_lines(source: OrderTable, table: Table) -> OrderLines:
    return _durations(source, table) if source.duration else _between_dates(source, table)


def _durations(source: OrderTable, table: Table) -> OrderLines:
    account, column = RowAccount(table, "order table"), table.find(source.duration)
    read = table.numbers(column)
    outline = Outline.bare(table)
    account.leave_out(~np.logical_or.accumulate(~read.blank[::-1])[::-1], NO_DATA)
    _leave_out_cancelled(account, outline, source.details, read.blank | (read.values == 0))
    account.skip(read.blank, column, "blank")
    account.skip(np.isnan(read.values), column, read.reasons)
    account.skip(read.values < 0, column, "a negative lead time")
    unit = Period.DAY if read.unit == "days" else source.unit
    return OrderLines(
        account, outline, read.values, np.zeros(table.rows.size, bool), unit, list(read.notices)
    )


def _between_dates(source: OrderTable, table: Table) -> OrderLines:
    account, columns = RowAccount(table, "order table"), source.details or OrderLineColumns()
    start = needed_column(table, source.ordered, "the order dates, or one that holds lead times")
    if not (source.received or columns.outstanding or columns.quantity):
        raise FractileError("The order table has no delivery dates and no lead times. Choose their column.")
    # A list of open orders has no delivery dates, and reads as if that column were empty.
    end = table.find(source.received) if source.received else max(table.names) + 1
    if start == end:
        raise FractileError("Choose two different columns for the order date and the delivery date.")
    first, last = table.date_pair(start, end)
    has_content = ~last.blank | (Outline.bare(table).labels(source.item).where(bool))
    outline = outline_of(
        table, np.isfinite(first.values), first.blank & has_content, document=columns.document
    )
    began, ended = _instants(outline.filled_down(first.values), outline.filled_down(last.values))
    undelivered = np.isnan(ended) & (last.blank | _stands_for_none(table, end, last)) | _is_far_off(
        began, ended
    )
    delivered = numbers_in(table, columns.delivered)
    if delivered is not None and 2 * np.sum(delivered[np.isfinite(ended)] > 0) > np.isfinite(ended).sum():
        undelivered |= (delivered == 0) & np.isfinite(ended)  # its date is when it is expected
    if source.asks and not says(source.received, "received"):
        # A plain "Delivery date" is when the goods are expected, for as long as the order is open.
        undelivered |= outline.labels(columns.status).where(lambda status: says(status, "open/partly/closed"))
    is_planned = source.asks and says(source.received, PLANNED_DATE) and not source.has_settled("received")
    if is_planned:  # what is planned for a day that is still to come has not come
        today = source.as_of.toordinal() if source.as_of else np.nanmax(np.append(began[table.kept], 0.0))
        undelivered |= np.floor(ended) > today
    account.leave_out(np.isnan(began) & first.blank & last.blank, NO_DATA)
    drafts = (
        account.live
        & undelivered
        & outline.labels(columns.status).where(lambda status: says(status, "draft"))
    )
    nothing_came = (undelivered | (delivered is None)) & ~(drafts & source.count_drafts)
    statuses = _leave_out_cancelled(account, outline, columns, nothing_came)
    account.skip(np.isnan(began), start, np.where(first.blank, "no start date", first.reasons))
    account.skip(np.isnan(ended) & ~undelivered, end, last.reasons)
    account.skip(~undelivered & (ended < began), end, "negative: it ends before it starts")
    ended = np.where(undelivered, np.nan, ended)
    seen = np.concatenate([began[table.kept], ended[table.kept], [0.0]])
    as_of = float(source.as_of.toordinal()) if source.as_of else float(np.floor(np.nanmax(seen)))
    is_closed = statuses.where(lambda status: says(status, "closed/open"))
    if (due := numbers_in(table, columns.outstanding)) is not None:
        is_closed = is_closed | (undelivered & (due == 0))
    parts = parts_of(source, outline, account.live, began, ended, is_closed)
    account.leave_out(~parts.counted, _PART)
    still_open = np.isnan(parts.arrived)
    account.leave_out(still_open & is_closed, _NEVER_CAME)
    account.skip(still_open & (began >= as_of + 1), start, 'starts after the "as of" date')
    waited = np.round(np.where(still_open, np.maximum(as_of - began, 0), parts.arrived - began), 8).astype(
        float
    )
    promised = outline.filled_down(days_of(last)) if is_planned else None
    if columns.promised:
        promised = outline.filled_down(
            days_of(table.dates(table.find(columns.promised), likely=first.day_first))
        )
    notices = [*first.notices, *last.notices, *on_date_orders(first, last), *parts.notices]
    lines = OrderLines(account, outline, waited, still_open, Period.DAY, notices, np.floor(began), promised)
    if count := int(drafts.sum()):
        text = f"{words.counted(count, 'order is a draft', 'orders are drafts')}. Will the goods come?"
        answers = "Yes, count them as on order", "No, they were never sent"
        lines.questions.append(yes_or_no(source, "count_drafts", text, *answers))
    lines = _with_stale_orders(
        source, replace(lines, as_of=as_of), parts, statuses, max(as_of - np.floor(np.nanmax(seen)), 0.0)
    )
    if lines.outstanding is None:
        return lines
    converted = in_stock_units(source, outline, lines.outstanding, account.live)
    lines.notices.extend(converted.notices)
    lines.questions.extend(converted.questions)
    return replace(lines, outstanding=converted.quantities, units=converted.factors)


def _instants(began: Floats, ended: Floats) -> tuple[Floats, Floats]:
    """A time of day at one end only would shorten or lengthen every span."""
    if not ((began % 1 > 0).any() and (ended % 1 > 0).any()):
        began, ended = np.floor(began + 1e-8), np.floor(ended + 1e-8)
    return began + DAY_ZERO, ended + DAY_ZERO


def _stands_for_none(table: Table, column: int, dates: Values) -> Mask:
    if not (np.isnan(dates.values) & ~dates.blank & ~dates.placeholder).any():
        return dates.placeholder
    nothing = re.compile(r"[-–—0./: ]+|null|none|false|nat|n/?a", re.IGNORECASE)
    return dates.placeholder | table.labels(column).where(lambda text: bool(nothing.fullmatch(text)))


def _is_far_off(began: Floats, ended: Floats) -> Mask:
    """Which dates are placeholders, such as 1970-01-01 and 2049-12-31."""
    far = np.abs(ended - began) > _FAR_OFF
    days, counts = np.unique(ended[far], return_counts=True)
    return far & np.isin(ended, days[counts > 1])


def _leave_out_cancelled(
    account: RowAccount, outline: Outline, columns: OrderLineColumns | None, nothing_came: Mask
) -> Labels:
    """What did come of an order stands, though the rest was cancelled."""
    heading = columns.status if columns else ""
    statuses = outline.labels(heading)
    account.leave_out(cancelled(heading, statuses) & nothing_came, CANCELLED)
    return statuses


def _with_stale_orders(
    source: OrderTable, lines: OrderLines, parts: Parts, statuses: Labels, unseen_days: float
) -> OrderLines:
    """An order that has waited far longer than any delivery took is likelier to be dead than late.

    The `unseen_days` from the table's last date until today do not count, as it may have come in them.
    """
    account, waited = lines.account, lines.waited - lines.open * unseen_days
    came = account.live & ~lines.open
    longest = waited[came].max() if came.any() else np.inf
    stale = account.live & lines.open & (waited > longest)
    for code in np.unique(statuses.codes[stale]).tolist():
        name, rows = statuses.names[code], account.live & (statuses.codes == code)
        if (
            name
            and not says(name, "open")
            and not (rows & came).any()
            and np.median(waited[rows]) > 2 * longest
        ):
            account.leave_out(rows, CANCELLED)
            text = (
                f'No order with the status "{name}" ever came, and most are long overdue, so they are '
                "taken as "
                "cancelled. If they are open, choose no status column "
                "(--order-status-column '')."
            )
            lines.notices.append(warning("status-guessed", text))
    forgotten = account.live & lines.open & (waited > (3 * longest if came.any() else DAYS_IN_YEAR))
    if (count := int(forgotten.sum())) and source.asks:
        oldest = words.counted(round(waited[forgotten].max()), "day")
        text = (
            f"{words.counted(count, 'open order has', 'open orders have')} waited far longer than a "
            f"delivery takes, up to {oldest}. Will the goods still come?"
        )
        answers = "No, leave them out", "Yes, count them as on order"
        lines.questions.append(yes_or_no(source, "skip_forgotten", text, *answers))
    if source.skip_forgotten:
        account.leave_out(forgotten, _FORGOTTEN)
    elif count and came.any() and not source.asks:
        text = (
            f"{words.counted(count, 'open order')} waited over three times as long as any delivery took. "
            "Open orders count as stock on order, so leave out the rows of any that were cancelled."
        )
        if source.count_open:
            text += " They also lengthen the lead time, unless open orders are left out of it (--skip-open)."
        lines.notices.append(warning("stale-orders", text))
    if parts.outstanding is None:
        return lines
    assert lines.placed is not None and lines.as_of is not None
    # Few systems close a line that was delivered a little short.
    is_awaited = (
        lines.open
        | statuses.where(lambda status: says(status, "open"))
        | (lines.as_of - lines.placed <= longest)
    )
    return replace(lines, outstanding=np.where(is_awaited, parts.outstanding, 0.0))
