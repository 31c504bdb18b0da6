"""The columns that number a demand table's periods, and how long those periods are."""

from dataclasses import replace

import numpy as np

from engine.inventory.table_inputs import DemandTable
from engine.inventory.tables.columns import DAY_ZERO
from engine.inventory.tables.time.calendar import spacing_of
from engine.inventory.tables.time.period_names import Times, period_in, unwrapped
from engine.inventory.tables.time.rows import counted_times, last_weeks
from engine.inventory.units import Period
from engine.reading.guessing.description import FEW, Described, Description, name_of
from engine.reading.vocabulary import says

_FEWEST_WEEKS = 13


def with_period(source: DemandTable, table: Description) -> DemandTable:
    """The source with its period, from the dates' spacing or else from the headings."""
    if source.is_dated and (dates := table.named(source.dates)):
        days = dates.days[np.isfinite(dates.days)] + DAY_ZERO
        is_short = days.size and np.ptp(days) < 7 * _FEWEST_WEEKS
        return replace(source, period=spacing_of(days) or (Period.DAY if is_short else Period.WEEK))
    cells = table.table
    times = counted_times(cells, source.counter, source.year, cells.kept) if source.counter else None
    own = period_in(name_of(table.named(source.quantity)))
    if own and times and times.period and own is not times.period:
        source, times = replace(source, counter="", year=""), None
    counters = (name for name in cells.names.values() if counts_time(name) and not says(name, "year"))
    clues = (period_in(clue) for clue in (*counters, cells.sheet.name))
    period = own or (times and times.period) or next(filter(None, clues), None)
    return replace(
        source,
        period=period or Period.WEEK,
        period_assumed=not period,
        joins_new_year=bool(times and _splits_a_week(source, table, times)),
    )


def _splits_a_week(source: DemandTable, table: Description, times: Times) -> bool:
    """Whether week 53 and the next have only as much between them as one week has."""
    if not (source.quantity and (ends := last_weeks(times)).size):
        return False
    rows = np.isfinite(times.values)
    weeks, week_codes = np.unique(times.values[rows], return_inverse=True)
    totals = np.bincount(
        week_codes, np.nan_to_num(table.table.numbers(table.table.find(source.quantity)).values[rows])
    )
    pair = totals[np.isin(weeks, (ends[0], ends[0] + 7))]
    return pair.size == 2 and bool(pair.sum() < 1.4 * np.median(totals))


def counts_time(name: str) -> bool:
    others = "quantity demand sales outflow price cost value lead_time balance"
    return says(name, "week month day period quarter year =hour") and not says(name, others)


def counter_and_year(table: Description, item: Described | None) -> tuple[Described | None, Described | None]:
    """The column that numbers or names the periods, and the year beside it."""
    years = (c for c in table.those("is_number") if c.says("year") and counts_time(c.name) and c.known.size)
    year = next((column for column in years if 1950 < np.median(column.known) < 2100), None)
    columns = [
        c for c in table.every.values() if c is not year and (counts_time(c.name) or _names_periods(c))
    ]
    finest = min(columns, key=lambda column: (period_in(column.name) or Period.WEEK).days, default=None)
    cells = table.table
    times = finest and counted_times(cells, finest.name, name_of(year), cells.kept)
    if not times or np.isfinite(times.values[cells.kept]).mean() < 0.8:
        return None, None
    if times.dated:
        return finest, year
    rows = np.flatnonzero(cells.kept & np.isfinite(times.values))
    items = cells.labels(item.index).codes[rows] if item else np.zeros(rows.size, np.int64)
    own = times.values[rows[items == np.bincount(items).argmax()]]
    steps = np.diff(unwrapped(own, times.cycle))
    turns = min((steps > 0).sum(), (steps < 0).sum()) / max(np.count_nonzero(steps), 1)
    # A count that starts again, as the days of each month do, cannot place a row.
    is_shuffled, is_dense = turns > 0.35 and bool(times.cycle), np.ptp(own) < 20 * own.size
    return (finest, year) if (turns == 0 or is_shuffled) and steps.any() and is_dense else (None, None)


def _names_periods(column: Described) -> bool:
    """Whatever its heading: "2024-W07", "Mar", "Q3 2025"."""
    names = [name for name in column.labels.names[:20] if name] if not column.is_number else []
    return len(names) > FEW and all(
        period_in(n) in (Period.WEEK, Period.MONTH, Period.QUARTER) for n in names
    )
