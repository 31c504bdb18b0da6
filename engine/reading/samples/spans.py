"""The time from one column to another: between two dates, or between two times of day."""

from dataclasses import replace
from datetime import timedelta

import numpy as np

from engine.data.working_days import WorkingDays
from engine.errors import FractileError
from engine.notices import note, warning
from engine.numerics.arrays import Floats
from engine.reading.date_columns import on_date_orders
from engine.reading.layout import Content
from engine.reading.samples.observations import Observations
from engine.reading.samples.selection import Selection
from engine.reading.table import Table
from engine.reading.workbook import EPOCH
from engine.words import counted


def holds_clock_times(table: Table, index: int) -> bool:
    if table.contents.get(index) != Content.NUMBERS:
        return False
    read = table.head.numbers(index)
    return read.are_times and not ((read.values < 0) | (read.values > 1)).any()


def spans(table: Table, selection: Selection, start: int, end: int) -> Observations:
    name = f"{table.name(start)} to {table.name(end)}"
    if holds_clock_times(table, start) and holds_clock_times(table, end):
        return _clock_spans(name, table, selection, start, end)
    first, last = table.date_pair(start, end)
    # A placeholder for the end is the database's way to say that it has not come.
    still_open = (last.blank | last.placeholder) & ~np.isnan(first.values)
    last = replace(last, reasons=np.where(still_open, "", last.reasons))
    found = Observations(name, first.values, last.values, [(start, first), (end, last)], "days")
    began, ended = _with_clock_columns(table, found, start, end)
    # A time of day at one end only would shorten or lengthen every span.
    found.are_times = bool((began % 1 > 0).any() and (ended % 1 > 0).any() and not selection.working_days)
    if not found.are_times:
        began, ended = np.floor(began + 1e-8), np.floor(ended + 1e-8)
    if selection.count_open and still_open.any():
        latest = float(np.nanmax(np.r_[began, ended]))
        found.as_of = selection.as_of or EPOCH.date() + timedelta(int(latest))
        # Among times of day, the latest day's start would be before some that are open.
        until = latest if found.are_times and not selection.as_of else (found.as_of - EPOCH.date()).days
        ended = np.where(still_open, until, ended)
    backwards, days = ended < began, np.round(ended - began, 8)
    if selection.working_days:
        known = ~np.isnan(days)
        days[known] = WorkingDays(selection.holidays).between(began[known], ended[known])
        found.unit = "working days"
    found.lower, found.upper = days, np.where(still_open, np.inf, days)
    found.faults += [
        (first.blank, start, "no start date"),
        (still_open & (not selection.count_open), end, "no end date"),
        (still_open & backwards, start, 'starts after the "as of" date'),
        (backwards, end, "negative: it ends before it starts"),
    ]
    found.notices += on_date_orders(first, last)
    return found


def _with_clock_columns(table: Table, found: Observations, start: int, end: int) -> tuple[Floats, Floats]:
    """Where each column of plain dates has a column of times after it, the two are one moment."""
    began, ended = found.lower, found.upper
    if (np.r_[began, ended] % 1 > 0).any() or not all(holds_clock_times(table, i + 1) for i in (start, end)):
        return began, ended
    early, late = (np.nan_to_num(table.numbers(index + 1).values) for index in (start, end))
    text = f'The times in "{table.name(start + 1)}" and "{table.name(end + 1)}" are added to the dates.'
    found.notices.append(note("clock-columns", text))
    return began + early, ended + late


def _clock_spans(name: str, table: Table, selection: Selection, start: int, end: int) -> Observations:
    if selection.working_days:
        raise FractileError("Working days need two columns of dates, and these hold times of day.")
    first, last = (replace(table.numbers(index), notices=()) for index in (start, end))
    days = last.values - first.values
    overnight = days < 0
    days = np.round((days + overnight) * 86400, 3) / 86400
    found = Observations(name, days, days, [(start, first), (end, last)], "days", are_times=True)
    found.faults += [(first.blank, start, "no start time"), (last.blank, end, "no end time")]
    if count := int((overnight & table.kept).sum()):
        text = f"{counted(count, 'row ends', 'rows end')} at an earlier time than the start: past midnight."
        doubtful = np.median(days[overnight]) > 0.75
        if doubtful:
            text += " That makes over 18 hours. Check that From and To are the right way round."
        found.notices.append((warning if doubtful else note)("overnight", text))
    return found
