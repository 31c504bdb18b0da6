"""When each row of a table was: by its date, by the name of its period, or by its position."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np
from numpy.typing import NDArray

from engine.errors import FractileError
from engine.inventory.table_inputs import DemandTable
from engine.inventory.tables import groups
from engine.inventory.tables.columns import days_of, labels_in, needed_column
from engine.inventory.tables.time.calendar import Calendar, calendar_of, numbered_calendar
from engine.inventory.tables.time.period_names import Times, period_in, times_of, unwrapped
from engine.inventory.units import Period
from engine.notices import Notice, note
from engine.numerics.arrays import Floats, Ints, Mask
from engine.reading import Table

ORDER_ASSUMED = (
    "Nothing shows the order in time, so the first figure is taken as the oldest. "
    "If it is the newest, say so (--newest-first)."
)


@dataclass(frozen=True, eq=False)
class RowTimes:
    source: DemandTable
    times: Times  # NaN for a row that has none
    column: int | None = None  # None where rows go by their position
    faults: NDArray[np.object_] | str = "no date"
    notices: tuple[Notice, ...] = ()

    @property
    def timed(self) -> Mask:
        return np.isfinite(self.times.values)

    def in_sequence(self, values: Floats, items: Ints) -> Floats:
        """Some rows' times, carried on past each new year. Rows that have only a position end together."""
        if self.column is None:
            order = np.argsort(items, kind="stable")[:: 1 if self.source.newest_first else -1]
            values = np.empty(items.size)
            values[order] = -groups.running_sums(items[order], np.ones(items.size))
        elif self.times.cycle and not self.times.dated:
            values = _across_years(values, items, self.times.cycle)
        return values

    def calendar(self, values: Floats) -> Calendar:
        source = self.source
        if self.times.dated:
            return calendar_of(
                values, source.period, not source.is_dated and source.period is self.times.period
            )
        known = self.column is not None or source.newest_first is not None
        calendar = numbered_calendar(values, source.period, known)
        return calendar if known else replace(calendar, notices=(note("order-assumed", ORDER_ASSUMED),))


def row_times(source: DemandTable, table: Table, filled: Mask) -> RowTimes:
    """`filled` marks the rows that have an amount."""
    if source.is_dated:
        column = needed_column(table, source.dates, "the dates")
        dates = table.dates(column)
        if np.isnan(dates.values[table.kept]).all():
            raise FractileError(f'There are no dates in "{source.dates}". Choose another column.')
        faults = np.where(dates.reasons == "", "no date", dates.reasons)
        return RowTimes(source, Times(days_of(dates), None, True), column, faults, dates.notices)
    if not source.counter:
        inside = groups.between_first_and_last(filled & table.kept)
        return RowTimes(source, Times(np.where(inside, 0.0, np.nan), None, False))
    times = counted_times(table, source.counter, source.year, filled & table.kept)
    if times is None:
        raise FractileError(
            f'"{source.counter}" does not number or name periods. Choose another column, or none.'
        )
    if source.joins_new_year:
        times = times._replace(values=times.values - 7 * last_weeks(times).searchsorted(times.values))
    return RowTimes(source, times, table.find(source.counter), "no period is named")


def last_weeks(times: Times) -> Floats:
    """The first day of each week 53 among these."""
    are_weeks = times.dated and times.period is Period.WEEK
    days = np.unique(times.values[np.isfinite(times.values) & are_weeks])
    return np.array([day for day in days if date.fromordinal(int(day)).isocalendar()[1:] == (53, 1)], float)


def counted_times(table: Table, counter: str, year: str, chosen: Mask) -> Times | None:
    """Each row's time by the name of its period. A year stands until the next is given."""
    labels = labels_in(table, counter)
    years = np.zeros(chosen.size)
    if year:
        written = table.numbers(table.find(year)).values
        years = np.nan_to_num(written[groups.latest(np.isfinite(written)).clip(0)])
    pairs = groups.numbered(labels.codes, years)
    for tried in (labels.where(bool), labels.where(_could_name_a_period)):
        distinct, firsts = np.unique(pairs[chosen & tried], return_index=True)
        rows = np.flatnonzero(chosen & tried)[firsts]
        names = [labels.names[code] for code in labels.codes[rows]]
        beside = np.where(years[rows] < 100, years[rows] + 2000, years[rows]) if year else None
        if times := times_of(names, beside, period_in(counter)):
            values = np.full(pairs.max() + 1, np.nan)
            values[distinct] = times.values
            return times._replace(values=values[pairs])
    return None


def _could_name_a_period(label: str) -> bool:
    return any(map(str.isdecimal, label)) or period_in(label) is not None


def _across_years(numbers: Floats, items: Ints, cycle: int) -> Floats:
    starts = np.flatnonzero(groups.run_starts(items))
    if starts.size > np.unique(items).size:
        return unwrapped(numbers, cycle)
    runs = [unwrapped(run, cycle) for run in np.split(numbers, starts[1:])]
    if all(run.min() > 0 and run.max() <= cycle for run in runs):
        return numbers
    # An item with a shorter history has the table's later years.
    end = max(runs, key=np.ptp).max()
    return np.concatenate([run + cycle * np.floor((end - run.max()) / cycle + 0.25) for run in runs])
