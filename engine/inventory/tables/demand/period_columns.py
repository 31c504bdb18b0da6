"""A table with a row for each item and a column for each period."""

from dataclasses import replace

import numpy as np

from engine import words
from engine.errors import FractileError
from engine.inventory.table_inputs import DemandTable, LedgerColumns, Movement
from engine.inventory.tables import groups
from engine.inventory.tables.account import NO_DATA, RowAccount, on_skipped
from engine.inventory.tables.columns import labels_in, need_numbers, needed_column
from engine.inventory.tables.demand.entry_rows import LEFT_OUT
from engine.inventory.tables.demand.panel import DemandGrid
from engine.inventory.tables.demand.result import DemandRead
from engine.inventory.tables.demand.series import series_of, skip_nameless
from engine.inventory.tables.ledger.entries import Entries
from engine.inventory.tables.ledger.movement_types import named_types
from engine.inventory.tables.ledger.signs import Signs, decide_signs
from engine.inventory.tables.outline import Outline
from engine.inventory.tables.time.calendar import Calendar, calendar_of, numbered_calendar, spacing_of
from engine.inventory.tables.time.columns import PeriodColumns, is_plain_period, period_columns
from engine.inventory.tables.time.period_names import period_in, unwrapped
from engine.inventory.tables.time.rows import ORDER_ASSUMED
from engine.inventory.units import Period
from engine.notices import Notice, note, warning
from engine.numerics.arrays import Floats, Ints
from engine.progress import Progress
from engine.reading import Content, Table, Values
from engine.reading.vocabulary import says


def read_period_columns(source: DemandTable, table: Table, progress: Progress) -> DemandRead:
    account = RowAccount(table, "demand table")
    found, reads = _filled(source, table, _columns(source, table), progress)
    values = np.column_stack([read.values for read in reads])
    unread = np.isnan(values) & ~np.column_stack([read.blank for read in reads])
    outline = Outline.bare(table)
    items, locations = outline.items(source.item, False), labels_in(table, source.location)
    account.leave_out(np.isnan(values).all(axis=1) & ~items.where(bool) & bool(source.item), NO_DATA)
    skip_nameless(account, source, items)
    values, signs = _as_demand(source, account, items.codes, np.nan_to_num(values))
    series, rows = series_of(items, locations, account.live), np.flatnonzero(account.live)
    calendar, days = _calendar(source, found)
    owners, count = series.exact[rows], len(found.columns)
    panel = DemandGrid.summed(
        series.names, calendar, owners.repeat(count), np.tile(days, rows.size), values[rows].ravel()
    )
    if calendar.period is not Period.DAY:
        panel.observed &= np.bincount(calendar.periods_of(days), minlength=calendar.count) > 0
    bad_rows, bad_columns = np.nonzero(unread[rows])
    panel.hide(owners[bad_rows], days[bad_columns])
    for owner, first, cells in zip(*np.unique(owners[bad_rows], True, False, True), strict=True):
        row, column = int(rows[bad_rows[first]]), bad_columns[first]
        cell = table.skipped(row, found.columns[column], reads[column].reasons[row])
        panel.remarks[int(owner)].append(on_skipped(f"{source.period} of demand", int(cells), cell))
    for owner in np.flatnonzero((added := np.bincount(owners)) > 1).tolist():
        panel.remarks[owner].append(note("rows-added", f"The demand is the sum of {added[owner]} rows."))
    is_unfinished = source.last_is_whole is None and says(found.names[days.argmax()], "to_date")
    panel.allow_for_part_period(False if is_unfinished else source.last_is_whole)
    panel.notices += [
        *account.notices,
        *series.notices,
        *[notice for read in reads for notice in read.notices][:2],
    ]
    panel.notices += _on_passed_over(source, table, set(found.columns))
    counted = f"{words.counted(rows.size, 'row')} of {source.period.counted(count)} counted as demand"
    suppliers = series.last_labels(labels_in(table, source.supplier), rows)
    return DemandRead(
        panel,
        account,
        counted,
        found.columns,
        series.item_locations,
        suppliers,
        signs.types if signs else (),
        {},
        signs.questions if signs else (),
    )


def columns_between(source: DemandTable, table: Table) -> list[int]:
    """The columns from the first of demand to the last, less any totals and labels among them."""
    first = needed_column(table, source.quantity, "the first column of demand")
    low, high = sorted((first, table.find(source.last) if source.last else max(table.names)))
    labels = (source.item, source.supplier, source.location, source.dates, source.counter, source.year)
    taken = {table.find(name) for name in labels if name}
    return [
        c
        for c, name in table.names.items()
        if low <= c <= high and c not in taken and not says(name, "total")
    ]


def _columns(source: DemandTable, table: Table) -> PeriodColumns:
    """The columns of periods. Where headings name those, one that does not, such as a sum, is left out."""
    columns = columns_between(source, table)
    found = period_columns(table, columns, table.find(source.quantity))
    if found.times and len(found.columns) > max(2, len(columns) / 5):
        return found
    return PeriodColumns(columns, [table.name(column) for column in columns])


def _on_passed_over(source: DemandTable, table: Table, read: set[int]) -> list[Notice]:
    """Columns that seem to be periods like the rest, but are headed in another way."""
    others = [column for column in columns_between(source, table) if column not in read]
    names = [table.name(column) for column in others if table.contents[column] == Content.NUMBERS]
    alike = [name for name in names if period_in(name) is source.period and is_plain_period(name)]
    text = (
        f'"{alike[0]}" is not read as demand, since it is not headed like the other {source.period}s.'
        if alike
        else ""
    )
    return (
        [warning("columns-passed-over", f"{text} If it is one of them, type its heading anew.")]
        if alike
        else []
    )


def _filled(
    source: DemandTable, table: Table, found: PeriodColumns, progress: Progress
) -> tuple[PeriodColumns, list[Values]]:
    """The columns less the empty ones at either end, which are not yet filled in."""
    reads: list[Values] = []
    for column in found.columns:
        progress(len(reads), len(found.columns), "Reading the demand")
        reads.append(table.numbers(column))
    filled = np.array([np.isfinite(read.values[table.kept]).any() for read in reads], bool)
    need_numbers(filled, source.quantity)
    kept = np.flatnonzero(groups.between_first_and_last(filled))
    times = found.times and found.times._replace(values=found.times.values[kept])
    columns, names = [found.columns[i] for i in kept], [found.names[i] for i in kept]
    return PeriodColumns(columns, names, times), [reads[i] for i in kept]


def _as_demand(
    source: DemandTable, account: RowAccount, items: Ints, values: Floats
) -> tuple[Floats, Signs | None]:
    """Issues may be negative, and an item may have further rows for its receipts, stock or forecast."""
    columns = source.details or LedgerColumns()
    if not columns.movement:
        return values * (-1 if np.sign(values[account.live]).sum() < 0 else 1), None
    rows = np.flatnonzero(account.live)
    totals = values[rows].sum(axis=1)
    entries = Entries(
        rows, items[rows], np.zeros(rows.size, np.int64), np.arange(rows.size, dtype=float) * 100, totals
    )
    signs = decide_signs(
        entries, named_types(columns, lambda name: labels_in(account.table, name), rows), source, False
    )
    for movement, fate in LEFT_OUT.items():
        account.leave_out(np.isin(np.arange(items.size), rows[signs.matching(movement)]), fate)
    if not signs.matching(Movement.ISSUE).any():
        raise FractileError(
            f'No row counts as demand by its "{columns.movement}". Choose which do (--demand-types).'
        )
    values[rows] *= (np.where(totals < 0, -1, 1) * np.where(signs.matching(Movement.RETURN), -1, 1))[:, None]
    return values, signs


def _calendar(source: DemandTable, found: PeriodColumns) -> tuple[Calendar, Floats]:
    """The calendar, and each column's day in it."""
    times, positions = found.times, np.arange(len(found.columns), dtype=float)
    if times and times.dated:
        if (spacing := spacing_of(times.values)) and spacing is not source.period:
            raise FractileError(f"The columns of demand are {spacing.each} apart. Count it per {spacing}.")
        if times.period is source.period:
            return calendar_of(times.values, source.period, totals=True), times.values
    elif source.newest_first is not None:
        return numbered_calendar(positions, source.period), positions[:: -1 if source.newest_first else 1]
    values = times and unwrapped(times.values, times.cycle)
    if values is None or np.unique(values).size < values.size:
        calendar = numbered_calendar(positions, source.period, order_known=False)
        return replace(calendar, notices=(warning("order-assumed", ORDER_ASSUMED),)), positions
    ranks = np.argsort(np.argsort(values)).astype(float)
    if times and times.dated and source.period.days >= 1:
        edges = np.round(values.min() + np.arange(ranks.size + 1) * source.period.days).astype(np.int64)
        return Calendar(source.period, edges), edges[ranks.astype(int)].astype(float)
    return numbered_calendar(positions, source.period), ranks
