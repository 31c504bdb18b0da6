"""A column's cells as numbers. Its decimal mark, its unit and the meaning of 3:45 are decided once for it."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from engine.notices import Notice, note, warning
from engine.numerics.arrays import Floats
from engine.progress import checkpoint
from engine.reading.columns import UNREADABLE, Cells, Limits, Values
from engine.reading.number_text import (
    Typed,
    decimal_votes,
    is_dash,
    is_missing,
    is_money,
    take_apart,
    take_limit,
)
from engine.reading.patterns import HOURS_FIRST, MINUTES, MINUTES_FIRST, plain_words
from engine.reading.time_text import duration_days, reads_two_ways
from engine.reading.workbook import Kind

_MARK_NAMES = {".": "decimal point", ",": "decimal comma"}
# Provisional, estimated, break in series, revised, and a laboratory's J for an estimate.
_FOOTNOTED = re.compile(r"([-\d.,' ]*\d)(?: (?:[pebr]{1,2}|J)| ?\([a-z]\)| ?\[[a-z]\]| ?[*†‡]+)")
_DASH_NOTICES = {
    True: "A dash is read as 0, which is how accounting formats show it. If it means that the value is "
    "missing, change Dashes (--dash missing).",
    False: "A dash is read as a missing value. If it means 0, as in accounting formats, change Dashes "
    "(--dash zero).",
}


@dataclass(frozen=True)
class NumberHabits:
    """What the user has said, or None, and what the rest of the table suggests."""

    decimal: str | None = None
    minutes_first: bool | None = None
    dash_is_zero: bool | None = None
    likely_decimal: str = "."
    likely_dash_is_zero: bool | None = None  # None where written zeros show that a dash is something else


def read_numbers(cells: Cells, habits: NumberHabits) -> Values:
    values = np.where(np.isin(cells.kinds, (Kind.NUMBER, Kind.DURATION)), cells.stored, np.nan)
    reasons = cells.reasons({Kind.DATE: "a date, not a number"})
    if habits.decimal != "," and (plain := _plain_numbers(cells)) is not None:
        values[cells.is_text] = plain[cells.codes]
        found = Values(values, cells.kinds == Kind.BLANK, reasons)
    else:
        found = _TypedColumn(cells, habits).read(values, reasons)
    checkpoint()
    endless = np.isinf(values) | ((cells.kinds == Kind.NUMBER) & np.isnan(values))
    values[endless], reasons[endless] = np.nan, "not a finite number"
    return found


def _plain_numbers(cells: Cells) -> Floats | None:
    """The quick way, where every text is a number as a program writes it, and some have a clear point."""
    joined = "\n".join(cells.texts)
    if (cells.kinds == Kind.DURATION).any() or re.search(r"[^-+\d.eE\n]", joined):
        return None
    checkpoint()
    if "." in joined and not re.search(r"\.(?!\d{3}\b)|\b0\.|\d{4}\.", joined):
        return None
    try:
        return np.array(cells.parsed(float), float)
    except ValueError:
        return None


class _TypedColumn:
    def __init__(self, cells: Cells, habits: NumberHabits) -> None:
        self._cells, self._habits = cells, habits
        self._notices: list[Notice] = []
        self._sides, self._typed = np.zeros(len(cells.texts), np.int8), cells.parsed(take_apart)
        self._times: set[int] = set()  # places among the texts
        for place in [place for place, typed in enumerate(self._typed) if not typed or typed.unit]:
            checkpoint()
            if duration_days(cells.texts[place]) is not None:
                self._times.add(place)
                self._typed[place] = None
            elif limit := take_limit(cells.texts[place]):
                self._sides[place], self._typed[place] = limit
        self._drop_footnotes()
        self._are_times = bool(self._times) or bool((cells.kinds == Kind.DURATION).any())
        self._decimal = self._decimal_mark()
        self._unit, self._units = self._usual_unit()
        self._minutes_first = self._clock_order()
        self._dash_is_zero = self._dash_meaning()

    def read(self, values: Floats, reasons: np.ndarray) -> Values:
        cells, typed = self._cells, iter(self._typed)
        cells.spread(cells.parsed(lambda text: self._number(text, next(typed))), values, reasons)
        if self._minutes_first and self._stored_as_typed():
            values[cells.kinds == Kind.DURATION] /= 60
        if any(item and item.unit == "%" for item in self._typed) and "%" in self._units:
            text = f'Percentages in "{cells.name}" are read as shares: 5% is 0.05.'
            self._notices.append(note("percent", text))
        return Values(
            values,
            cells.kinds == Kind.BLANK,
            reasons,
            "days" if self._are_times else self._unit,
            self._decimal,
            notices=tuple(self._notices),
            minutes_first=self._minutes_first,
            dash_is_zero=self._dash_is_zero,
            limits=self._move_limits(values, reasons),
            are_times=self._are_times,
        )

    def _number(self, text: str, typed: Typed | None) -> tuple[float, str]:
        if self._are_times and (days := duration_days(text, bool(self._minutes_first), True)) is not None:
            return days, ""
        if typed is None:
            if is_dash(text):
                return (0.0, "") if self._dash_is_zero else (np.nan, "marked as missing")
            if re.match(r"#[A-Z]", text):
                return np.nan, UNREADABLE[Kind.ERROR]
            return np.nan, "marked as missing" if is_missing(text) else "not a number"
        if typed.unit not in self._units:
            return np.nan, f'"{typed.unit}" is not the unit of the rest of the column'
        decimal = self._decimal or "."
        value = typed.value(decimal)
        return (np.nan, f"not a number with a {_MARK_NAMES[decimal]}") if value is None else (value, "")

    def _drop_footnotes(self) -> None:
        """A few cells such as "87.2 p" or "14*" among plain numbers are numbers with a remark."""
        texts = self._cells.texts
        doubtful = (place for place, typed in enumerate(self._typed) if not typed or typed.unit)
        marked = {place: found[1] for place in doubtful if (found := _FOOTNOTED.fullmatch(texts[place]))}
        if (
            marked
            and np.isin(self._cells.codes, list(marked)).sum() < (self._cells.kinds != Kind.BLANK).sum() / 2
        ):
            for place, number in marked.items():
                self._typed[place] = take_apart(number)
            text = (
                f'In "{self._cells.name}", cells such as "{texts[min(marked)]}" are read without their mark.'
            )
            self._notices.append(note("footnotes", text))

    def _move_limits(self, values: Floats, reasons: np.ndarray) -> Limits | None:
        """A limit is no value: only a caller that asks for `limits` may use it."""
        if not self._sides.any():
            return None
        sides = np.zeros(values.size, np.int8)
        sides[self._cells.is_text] = self._sides[self._cells.codes]
        given = np.zeros(values.size, bool)
        given[self._cells.is_text] = np.array([typed is not None for typed in self._typed])[self._cells.codes]
        sides[given & ~np.isfinite(values)] = 0  # in another unit, say
        limits = Limits(sides, np.where(sides != 0, values, np.nan))
        values[sides != 0] = np.nan
        reasons[sides < 0], reasons[sides > 0] = (
            "known only to be below a limit",
            "known only to be above a limit",
        )
        return limits

    def _decimal_mark(self) -> str | None:
        numbers, name = [item for item in self._typed if item], self._cells.name
        points, commas, doubtful = decimal_votes(numbers)
        if self._habits.decimal or not (points or commas or doubtful):
            return self._habits.decimal
        mark = self._habits.likely_decimal if points == commas else "." if points > commas else ","
        if points and commas:
            text = f'"{name}" mixes decimal points and commas. It is read with a {_MARK_NAMES[mark]}.'
            self._notices.append(warning("mixed-decimals", text))
        elif not points and not commas:
            if _groups_thousands(numbers):
                mark = "," if "." in doubtful else "."
            used, other = (f"{Typed(doubtful).value(m):g}" for m in (mark, "." if mark == "," else ","))
            text = f'In "{name}", {doubtful} is read as {used}. If it means {other}, change the decimal mark.'
            self._notices.append(
                (note if mark == "." and "." in doubtful else warning)("doubtful-decimal", text)
            )
        return mark

    def _usual_unit(self) -> tuple[str, set[str]]:
        """The column's unit, and the units that its cells may carry. "3 weeks" among days is not 3."""
        cells = self._cells
        tally = Counter({"": int((cells.kinds == Kind.NUMBER).sum())})
        for item, count in zip(self._typed, np.bincount(cells.codes).tolist(), strict=True):
            if item:
                tally[item.unit] += count
        unit = max(filter(None, tally), key=tally.__getitem__, default="")
        named = re.findall(r"\w+/\w+|\w+|%", cells.name.lower()) + re.findall(r"\w+", cells.name.lower())
        unit = next((other for other in tally if other in named), unit)
        other_period = {"hours", "weeks", "months", "days"}.intersection(named) - {unit}
        harmless = unit in named or is_money(unit) or (unit == "days" and not other_period)
        scaled = unit.split()[-1:] in (["k"], ["bn"], ["mn"], ["million"], ["thousand"]) and tally[""]
        usual = tally[unit] > tally[""] and not (other_period and tally[""])
        if (harmless or usual) and not scaled:
            return unit.strip("%"), {"", unit}
        # Beside true numbers a typed 5% is plainly 0.05, but beside a typed 5 it may not be.
        return "", {"", "%"} if (cells.kinds == Kind.NUMBER).any() else {""}

    def _clock_order(self) -> bool | None:
        """Whether 3:45 is minutes and seconds. None where no cell could be read both ways."""
        if not self._are_times:
            return None
        cells, chosen = self._cells, self._habits.minutes_first
        texts = [cells.texts[place] for place in self._times]
        typed = any(map(reads_two_ways, texts))
        if not (typed or self._stored_as_typed()):
            return None
        heading = plain_words(cells.name)
        if chosen is not None or HOURS_FIRST.search(heading):
            return bool(chosen)
        if typed:
            # Stopwatches and telephone systems write the hour only once it is reached: 59:10, then 1:02:30.
            long = [text for text in texts if text.count(":") == 2]
            stopwatch = any(not t.endswith(":00") for t in long) and not any(t.startswith("0") for t in long)
            sure = bool(MINUTES_FIRST.search(heading))
            minutes_first = sure or stopwatch or bool(MINUTES.search(heading))
        else:
            hours = 24 * cells.stored[cells.kinds == Kind.DURATION].max()
            sure, minutes_first = False, bool(MINUTES_FIRST.search(heading) and hours > 1)
        if typed or minutes_first:
            order, other = ("minutes:seconds", "hours") if minutes_first else ("hours:minutes", "minutes")
            text = (
                f'Times in "{cells.name}" are read as {order}. If they are not, change Times (--times '
                f"{other})."
            )
            self._notices.append((warning if minutes_first and not sure else note)("durations", text))
        return minutes_first

    def _stored_as_typed(self) -> bool:
        """A spreadsheet takes a typed 3:45 for hours and minutes, which leaves no seconds in any cell."""
        minutes = self._cells.stored[self._cells.kinds == Kind.DURATION] * 1440
        return bool(minutes.size and np.allclose(minutes, np.round(minutes), 0, 1e-6) and minutes.min() >= 0)

    def _dash_meaning(self) -> bool | None:
        habits = self._habits
        if not any(
            is_dash(text) for text, typed in zip(self._cells.texts, self._typed, strict=True) if not typed
        ):
            return None
        if habits.dash_is_zero is not None:
            return habits.dash_is_zero
        if habits.likely_dash_is_zero is not None:
            self._notices.append(warning("dashes", _DASH_NOTICES[habits.likely_dash_is_zero]))
        return bool(habits.likely_dash_is_zero)


def _groups_thousands(numbers: list[Typed]) -> bool:
    """True of 960 beside 1.020: the marks begin just where the plain numbers end."""
    plain = [int(item.digits) for item in numbers if item.digits.isdecimal()]
    marked = [item.digits for item in numbers if not item.digits.isdecimal()]
    if not plain or max(plain) >= 1000:
        return False
    # A program that wrote 12 for 12.000 would also have written 1.02 for 1.020.
    padded = any(digits.endswith("0") for digits in marked) and max(plain) > 0
    leading = [int(re.split(r"\D", digits)[0] or 0) for digits in marked]
    return bool(
        np.median(plain) >= 100 > np.median(leading) or (padded and max(plain) >= 10 * np.median(leading))
    )


def dashes_are_zeros(columns: list[Cells]) -> bool | None:
    """A guess for a whole table, from its columns that hold dashes. None where they also hold zeros.

    An accounting format leaves no 0 written. That is likely where the other values come near 0.
    """
    read = (read_numbers(cells, NumberHabits(dash_is_zero=False)).values for cells in columns)
    sizes = np.abs(np.concatenate([np.zeros(0), *read]))
    sizes = sizes[~np.isnan(sizes)]
    if any(is_dash(text) and len(text.strip("-–— ")) for cells in columns for text in cells.texts):
        return True  # such as "$ -"
    if not sizes.size or not sizes.all():
        return None
    return bool((sizes % 1 == 0).all() and sizes.min() <= 2)
