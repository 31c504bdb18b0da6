"""The whole periods that a table covers. Days are counted as `date.toordinal` does."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np

from engine import words
from engine.errors import FractileError
from engine.inventory.tables.columns import DAY_ZERO
from engine.inventory.units import Period
from engine.notices import Notice, note, warning
from engine.numerics.arrays import Floats, Ints

_MOST_PERIODS = 20_000
_LEAST_DATES = 4


@dataclass(frozen=True, eq=False)
class Calendar:
    period: Period
    edges: Ints  # each period's first day, and the day after the last; without dates, the periods' numbers
    dated: bool = True
    totals: bool = True  # a row stands for a whole period, not for what was taken on one day
    order_known: bool = True
    notices: tuple[Notice, ...] = ()
    rows_end: int | None = None  # the day after the last row, where that is in a part period

    @property
    def count(self) -> int:
        return self.edges.size - 1

    @property
    def start(self) -> float | None:
        return float(self.edges[0]) if self.dated else None

    def periods_of(self, days: Floats) -> Ints:
        """The period of each day, or -1 where it is in none."""
        periods = self.edges.searchsorted(days, "right") - 1
        return np.where(periods < self.count, periods, -1)


def numbered_calendar(numbers: Floats, period: Period, order_known: bool = True) -> Calendar:
    if np.ptp(numbers) > max(_MOST_PERIODS, numbers.size):
        raise FractileError(
            f"The {period}s are numbered up to {words.number(numbers.max())}. Is one mistyped?"
        )
    return Calendar(period, np.arange(int(numbers.min()), int(numbers.max()) + 2), False, True, order_known)


def spacing_of(days: Floats) -> Period | None:
    """The period, where the dates all fall on one day of the month, at its end, or on one day of the week."""
    distinct = np.unique(days).astype(np.int64)
    if distinct.size < _LEAST_DATES:
        return None
    if any(np.ptp(_days_into_month(distinct + shift)) == 0 for shift in (0, 1)):
        return Period.MONTH if (np.diff(_numbered(distinct, Period.MONTH, 0)) % 3).any() else Period.QUARTER
    return Period.WEEK if not (np.diff(distinct) % 7).any() else None


def calendar_of(days: Floats, period: Period, totals: bool = False) -> Calendar:
    """A part period at either end is left out, unless the rows are `totals` of whole periods."""
    spacing = period if totals else spacing_of(days)
    if period not in (Period.DAY, Period.WEEK, Period.MONTH, Period.QUARTER):
        raise FractileError("Dated demand is summed by day, week, month or quarter. Choose one of those.")
    if spacing and period.days < spacing.days:
        raise FractileError(f"The demand is dated only once {spacing.each}. Count it per {spacing}.")
    distinct = np.unique(days).astype(np.int64)
    # Weekly totals start their own weeks, and other dates start theirs on Monday, as day 1 was.
    origin = int(distinct[0]) % 7 if spacing is Period.WEEK else 1
    numbers = _numbered(distinct, period, origin)
    first, stop = int(numbers[0]), int(numbers[-1]) + 1
    if stop - first > _MOST_PERIODS:
        span = " to ".join(date.fromordinal(day).isoformat() for day in distinct[[0, -1]])
        raise FractileError(
            f"The demand runs from {span}. Look for a mistyped date, or sum by a longer period."
        )
    notices, early = list(_on_gaps(distinct, numbers, period)), 0
    if spacing is not period and stop - first > _LEAST_DATES:
        # A weekend at the table's edge is no sign that the period was cut short.
        usual_gap = np.quantile(np.diff(distinct), 0.9)
        late = int(distinct[0] - _first_day(first, period, origin) >= usual_gap)
        early = int(_first_day(stop, period, origin) - 1 - distinct[-1] >= usual_gap)
        first, stop = first + late, stop - early
        if ends := ["first"] * late + ["last"] * early:
            text = (
                f"The demand table covers only part of its {words.listed(ends)} {period}, which is left out."
            )
            notices.append(note("part-periods", text))
    edges = np.array([_first_day(number, period, origin) for number in range(first, stop + 1)])
    rows_end = int(distinct[-1]) + 1 if early else None
    return Calendar(period, edges, totals=bool(spacing), notices=tuple(notices), rows_end=rows_end)


def _on_gaps(distinct: Ints, numbers: Ints, period: Period) -> Iterator[Notice]:
    steps = np.diff(numbers)
    if steps.size < _LEAST_DATES:
        return
    if (every := int(np.gcd.reduce(steps))) > 1:
        text = f"Demand is dated only every {period.counted(every)}, and the {period}s between count as zero."
        yield warning("regular-gaps", text)
    elif steps.max() > max(8, 0.4 * steps.sum()):
        since, until = (date.fromordinal(day).isoformat() for day in distinct[steps.argmax() :][:2])
        text = f"There is no demand at all from {since} to {until}, which counts as zero. Is a date mistyped?"
        yield warning("long-gap", text)


def _numbered(days: Ints, period: Period, origin: int) -> Ints:
    if period.months:
        return (days - DAY_ZERO).astype("M8[D]").astype("M8[M]").astype(np.int64) // period.months
    return (days - origin) // round(period.days)


def _first_day(number: int, period: Period, origin: int) -> int:
    if period.months:
        years, month = divmod(number * period.months, 12)
        return date(1970 + years, 1 + month, 1).toordinal()
    return origin + number * round(period.days)


def _days_into_month(days: Ints) -> Ints:
    dates = (days - DAY_ZERO).astype("M8[D]")
    return (dates - dates.astype("M8[M]")).astype(np.int64)
