"""What speaks for a column's role in a sample: its values, their counts, their upper ends or their limits."""

import re

import numpy as np

from engine.reading.guessing.description import FEW, Described, Description
from engine.reading.vocabulary import plain, says

_SMALL_TABLE = 4  # columns
_LEAST_POOLED = 3
_ALIKE = 4.0  # the ratio of the variances between and within columns, up to which they share one mean


def is_time_of_day(column: Described) -> bool:
    """Not a length of time: it runs on down the table, is headed as a time, or follows a column of dates."""
    before = column.within.every.get(column.index - 1)
    return column.is_clock and (column.is_serial or column.says("=time") or bool(before and before.is_date))


def counts_time(column: Described) -> bool:
    """A "Week" that runs in order dates its rows. One that does not may be how long each lasted."""
    steps = np.abs(np.diff(column.known))
    return column.says("=month =week =day/duration =period") and (steps == 1).sum() >= (steps > 1).sum()


def is_scant(column: Described) -> bool:
    return column.known.size < min(FEW, column.within.size / 2)


def is_measure(column: Described) -> bool:
    return not column.is_flag


def is_count(column: Described) -> bool:
    return column.is_number and column.is_whole and column.known.min(initial=0) >= 0 and not column.is_flag


def tallies(column: Described, values: Described | None) -> bool:
    """Whether the values hardly repeat, in a table that holds little else."""
    is_small = len(column.within.columns) <= _SMALL_TABLE
    return bool(values and is_small and values.distinct >= values.known.size / 2 and not column.is_serial)


def is_beside_status(column: Described, values: Described | None) -> bool:
    """Life data are often kept with a row for each time and state."""
    others = (
        other for other in column.within.columns if other not in (column, values) and other.distinct <= 3
    )
    states = (
        other.says("status event_heading censored_heading")
        or other.share(lambda x: says(x, "running failed")) == 1
        for other in others
    )
    is_likely = len(column.within.columns) <= FEW or column.says("count frequency")
    return bool(values and values.says("lifetime") and is_likely and any(states))


def lies_above(column: Described, values: Described | None) -> bool:
    return bool(
        values and (column.numbers > values.numbers).any() and not (column.numbers < values.numbers).any()
    )


def is_other_end(column: Described, values: Described | None) -> bool:
    """As "Years upper" is of "Years lower", unless the two are limits for a measurement between them."""
    if values is None:
        return False
    own, theirs = (set(plain(one.name).split()) for one in (column, values))
    if not (says(" ".join(own - theirs), "=upper_end") and says(" ".join(theirs - own), "=lower_end")):
        return False
    others = (c for c in column.within.those("is_number") if c not in (column, values) and not c.is_flag)
    return not any(np.mean((values.numbers < c.numbers) & (c.numbers < column.numbers)) > 0.5 for c in others)


def is_reached(column: Described, values: Described | None) -> bool:
    """Whether it has a few round figures, and several values equal their own."""
    reached = (column.numbers == values.numbers) & (values.numbers != 0) if values else np.zeros(1, bool)
    return bool(reached.sum() > 1 and column.distinct <= max(column.known.size / FEW, 1))


def lies_below(column: Described, values: Described | None) -> bool:
    return bool(values and lies_above(values, column))


def is_beside_lives(column: Described, values: Described | None) -> bool:
    return bool(values and values.says("lifetime event_heading") and column.says("censored_heading censored"))


def pool_of(values: Described) -> tuple[list[Described], bool]:
    """The other columns that could be the same measurement, and whether they are headed as its repeats."""

    def stem(column: Described) -> str:
        return re.sub(r"\d+", "#", plain(column.name))

    table: Description = values.within
    usable = [
        c
        for c in table.those("is_number")
        if c.known.size > 2 and not (c.is_serial or c.is_flag or c.is_clock)
    ]
    twins = [column for column in usable if stem(column) == stem(values)]
    for columns in (twins, [column for column in usable if not column.says("identifier")]):
        if len(columns) >= _LEAST_POOLED and values in columns:
            within = np.mean([column.known.var(ddof=1) / column.known.size for column in columns])
            spreads = [column.known.std() for column in columns]
            between = np.var([column.known.mean() for column in columns], ddof=1)
            if between <= _ALIKE * within and max(spreads) <= _ALIKE * min(spreads):
                is_time = values.says("week month day year quarter period") or stem(values) in ("w #", "m #")
                return [
                    column for column in columns if column is not values
                ], columns is twins and not is_time
    return [], False
