"""Reading each row as a value, a span of time, or a class with its count."""

import re
from dataclasses import replace

import numpy as np

from engine.errors import FractileError
from engine.notices import note, warning
from engine.reading.number_text import is_missing
from engine.reading.samples import censoring, doubts
from engine.reading.samples.observations import Observations
from engine.reading.samples.selection import Mode, Selection, TimeUnit
from engine.reading.samples.spans import spans
from engine.reading.table import Table

_OPEN_END = re.compile(r"\+|∞|inf(inity)?|(or|and) (more|over|above|up)|more|over", re.I)


@np.errstate(over="ignore", invalid="ignore")
def observe(table: Table, selection: Selection) -> Observations:
    if selection.mode == Mode.VALUES:
        found = _values(table, selection)
    elif selection.start is None or selection.end is None or selection.start == selection.end:
        raise FractileError("Choose two different columns for From and To.")
    else:
        between = spans if selection.mode == Mode.DATES else _classes
        found = between(table, selection, selection.start, selection.end)
        _in_time_unit(found, selection.time_unit)
    censoring.apply_status(table, selection, found)
    found.notices += doubts.late_entries(table, found)
    if selection.counts is not None:
        read = table.numbers(selection.counts)
        found.counts = read.values
        found.columns.append((selection.counts, read))
        found.faults.append((read.blank, selection.counts, "no count"))
        found.faults.append((read.values < 0, selection.counts, "a negative count"))
        if (read.values % 1 > 0).any():
            text = (
                "Some counts are not whole numbers. They are taken as numbers of observations, not as shares."
            )
            found.notices.append(warning("fractional-counts", text))
    if selection.mode != Mode.GROUPED:
        censoring.apply_row_limits(table, selection, found)
        doubts.apply_codes_and_caps(table, selection, found)
    return found


def _values(table: Table, selection: Selection) -> Observations:
    index = selection.column
    if index is None:
        raise FractileError("No column of numbers was found. Choose a sheet and column, or two date columns.")
    read = table.numbers(index)
    found = Observations(table.name(index), read.values, read.values, [(index, read)], read.unit)
    found.are_times = read.are_times
    found.faults.append((read.blank, index, "blank"))
    doubts.apply_midnight(table, selection, found)
    _in_time_unit(found, selection.time_unit)
    censoring.apply_written_limits(table, found)
    return found


def _in_time_unit(found: Observations, unit: TimeUnit) -> None:
    if found.are_times and unit is not TimeUnit.DAYS:
        # Whole seconds must come out whole, or their rounding would go unnoticed.
        found.lower, found.upper = (
            np.round(days * 86400, 3) * unit.per_day / 86400 for days in (found.lower, found.upper)
        )
        found.unit = unit.value
    elif any(read.are_times for _, read in found.columns) and found.are_times:
        text = "Times are given in days, so 36:00 is 1.5. For hours or minutes, change Unit (--time-unit)."
        found.notices.append(note("time-unit", text))


def _classes(table: Table, selection: Selection, start: int, end: int) -> Observations:
    low, high = table.numbers(start), table.numbers(end)
    open_above = high.blank | table.labels(end).where(
        lambda text: _OPEN_END.fullmatch(text) or is_missing(text)
    )
    high = replace(high, reasons=np.where(open_above, "", high.reasons))
    open_below = low.blank | table.labels(start).where(is_missing)
    low = replace(low, blank=open_below, reasons=np.where(open_below, "", low.reasons))
    lower, upper = np.where(low.blank, -np.inf, low.values), np.where(open_above, np.inf, high.values)
    name = f"{table.name(start)} to {table.name(end)}"
    found = Observations(name, lower, upper, [(start, low), (end, high)], low.unit or high.unit)
    found.faults += [(low.blank & open_above, start, "blank"), (lower > upper, end, "ends below its start")]
    # Classes such as 1-5, 6-10 hold whole numbers, so each reaches half way to the next.
    # They come again for each group, and a row with neither end is none of them.
    is_class = (lower <= upper) & ~(low.blank & open_above)
    starts, ends = np.unique(np.c_[lower, upper][is_class], axis=0).T
    gaps = starts[1:] - ends[:-1]
    if gaps.size and (gaps == 1).all() and (ends > starts).any():
        found.lower, found.upper = np.where(lower == 0, 0, lower - 0.5), upper + 0.5
        text = "The classes hold whole numbers, so one such as 6 to 10 is read as 5.5 to 10.5."
        found.notices.append(note("class-edges", text))
    return found
