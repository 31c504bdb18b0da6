"""A column's cells as dates. The order of day and month is decided once for the column."""

from dataclasses import replace

import numpy as np

from engine.notices import Notice, note, warning
from engine.numerics.arrays import Floats, Mask
from engine.reading.columns import PLACEHOLDER, Cells, Values
from engine.reading.date_text import Readings, is_empty_date, read_date
from engine.reading.questions import Unsettled, yes_or_no
from engine.reading.source import TableSource
from engine.reading.vocabulary import says
from engine.reading.workbook import Kind

_EXCEL_1970 = 25569
_EARLIEST, _LATEST = -25_560, 84_000  # early in 1900, and the end of 2199
_JULIAN = range(100_001, 160_000)
_FAR = 15 * 365


class DateOrderError(Unsettled):
    """Nothing shows whether the day or the month comes first, so the user must say."""

    def asking(self, source: TableSource) -> "DateOrderError":
        """The same refusal, with its question about this table."""
        text = "Which comes first in the dates, the day or the month?"
        answers = "The day: 03/04 is 3 April", "The month: 03/04 is 4 March"
        return DateOrderError(
            str(self), [replace(yes_or_no(source, "day_first", text, *answers), is_open=True)]
        )


def read_dates(cells: Cells, day_first: bool | None = None, likely_day_first: bool | None = None) -> Values:
    """Raises DateOrderError where the order of day and month matters and nothing settles it."""
    readings = cells.parsed(read_date)
    pairs = zip(cells.texts, readings, strict=True)
    doubtful = next((text for text, item in pairs if item and item.day_first != item.month_first), "")
    notices: list[Notice] = []
    if doubtful and day_first is None:
        day_first, notices = _order(cells.name, doubtful, readings, likely_day_first)
    values = np.where(cells.kinds == Kind.DATE, cells.stored, np.nan)
    reasons = cells.reasons({Kind.NUMBER: "not a date", Kind.DURATION: "a time, not a date"})
    numeric = np.isin(cells.kinds, (Kind.NUMBER, Kind.DURATION))
    values[numeric] = bare_dates(cells.stored[numeric])
    values[(cells.kinds == Kind.NUMBER) & (cells.stored == 0)] = -np.inf
    reasons[~np.isnan(values)] = ""
    read = [_date(text, item, day_first) for text, item in zip(cells.texts, readings, strict=True)]
    cells.spread(read, values, reasons)
    filler = _placeholders(values)
    values[filler], reasons[filler] = np.nan, PLACEHOLDER
    order_used = day_first if doubtful else None
    return Values(values, cells.kinds == Kind.BLANK, reasons, day_first=order_used, notices=tuple(notices))


def bare_dates(numbers: Floats) -> Floats:
    """Dates that lost their format: Excel's count of days, 20250131, or 125031. NaN for any other number.

    The last is JD Edwards's CYYDDD: years since 1900, and the day of the year.
    """
    days = np.where((numbers >= 20_000) & (numbers < 70_000), numbers - _EXCEL_1970, np.nan)
    days[numbers == 2_958_465] = np.inf  # Excel's last day
    julian = (numbers >= _JULIAN.start) & (numbers < _JULIAN.stop)
    years, day = np.divmod(numbers[julian], 1000)
    new_years = (years.astype(np.int64) - 70).astype("M8[Y]").astype("M8[D]").astype(np.int64)
    days[julian] = np.where((day >= 1) & (day <= 366) & (day % 1 == 0), new_years + day - 1, np.nan)
    long = numbers >= 1e7
    distinct, codes = np.unique(numbers[long], return_inverse=True)
    found = (read_date(f"{number:.15g}") for number in distinct.tolist())
    days[long] = np.array([item.day_first if item else np.nan for item in found], float)[codes]
    return days


def are_bare_dates(numbers: Floats, heading: str) -> bool:
    """Whether a column of numbers is better taken for dates."""
    numbers = numbers[np.isfinite(numbers) & (numbers != 0)]
    days = bare_dates(numbers)
    if not says(heading, "date"):
        days[(numbers >= _JULIAN.start) & (numbers < _JULIAN.stop)] = np.nan  # as likely to be codes
    real = (days > 5000) & (days < 33_000)  # 1983 to 2060
    if not real.any() or (real | (days < _EARLIEST) | (days > _LATEST)).mean() < 0.95:
        return False
    if says(heading, "date"):
        return True
    days, steps = days[real], np.diff(days[real])
    if says(heading, "identifier/number_of year"):
        return False
    if numbers[real].min() > 1e7:
        return bool(np.unique(days).size > 3)
    # Prices and codes can lie among the day numbers too, but they do not creep along from row to row.
    in_order = max((steps >= 0).sum(), (steps <= 0).sum()) >= 0.9 * steps.size
    creeping = np.unique(days).size >= 8 and np.median(np.abs(steps)) <= 31
    return bool(in_order and creeping and days.min() > 9000 and days.max() < 25_000)


def _order(
    name: str, example: str, readings: list[Readings | None], likely: bool | None
) -> tuple[bool, list[Notice]]:
    days = sum(item.month_first is None for item in readings if item)
    months = sum(item.day_first is None for item in readings if item)
    day_first = days > months if days != months else likely
    if day_first is None:
        raise DateOrderError(
            f'In "{name}", nothing settles whether {example} has the day or month first. '
            "Choose the date order (--day-first or --month-first)."
        )
    if days and months:
        text = f'"{name}" mixes day-first and month-first dates, so some may be misread.'
        return day_first, [warning("mixed-dates", text)]
    if days == months:
        text = (
            f'"{name}" is read with the {"day" if day_first else "month"} first, like the other date column.'
        )
        return day_first, [note("date-order", text)]
    return day_first, []


def _date(text: str, readings: Readings | None, day_first: bool | None) -> tuple[float, str]:
    if readings:
        day = readings.day_first if day_first else readings.month_first
        return (np.nan, "day and month are the other way round from the rest") if day is None else (day, "")
    if is_empty_date(text):
        return -np.inf, ""
    whole, _, part = text.replace(",", ".").partition(".")
    if len(whole) in (5, 6, 7) and (whole + part).isdecimal():
        day = float(bare_dates(np.array([float(f"{whole}.{part}")]))[0])
        return day, "not a date" if np.isnan(day) else ""
    return np.nan, "not a date"


def _placeholders(days: Floats) -> Mask:
    """1753 and 9999, and a turn of the year far from all other dates, such as 1970-01-01 or 2099-12-31."""
    filler = (days < _EARLIEST) | (days > _LATEST)
    real = np.unique(np.floor(days[~filler & ~np.isnan(days)]))
    for end, neighbour in ((0, 1), (-1, -2)) if real.size > 3 else ():
        if abs(real[end] - real[neighbour]) > max(_FAR, real[-2] - real[1]):
            day = np.datetime64(int(real[end]), "D")
            filler |= (np.floor(days) == real[end]) & str(day).endswith(("-01-01", "-12-31"))
    return filler


def on_date_orders(first: Values, last: Values) -> list[Notice]:
    """A warning where two columns of one table seem to put day and month in different orders."""
    if first.day_first is None or last.day_first in (None, first.day_first):
        return []
    text = "One date column has the day first and the other the month. Check that both are read rightly."
    return [warning("date-orders-differ", text)]
