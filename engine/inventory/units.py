"""Units of time and of stock. A year has 365 days, and a month is a twelfth of that.

A working day is a fifth of a week, so that a lead time of ten of them holds two weeks' demand.
"""

from enum import StrEnum

from engine import words

DAYS_IN_YEAR = 365.0
STOCK = "stock on hand and on order"


class Period(StrEnum):
    HOUR = "hour"
    DAY = "day"
    WORKING_DAY = "working day"
    WEEK = "week"
    MONTH = "month"
    QUARTER = "quarter"
    YEAR = "year"

    @property
    def days(self) -> float:
        return _DAYS[self]

    @property
    def months(self) -> int:
        """How many whole months it is, for a period that follows the calendar's; otherwise 0."""
        return {Period.MONTH: 1, Period.QUARTER: 3}.get(self, 0)

    @property
    def each(self) -> str:
        """'a week', 'an hour'."""
        return f"{'an' if self is Period.HOUR else 'a'} {self}"

    def counted(self, amount: float) -> str:
        """'1 week', '2.5 weeks'."""
        return words.counted(float(f"{amount:.4g}"), self.value)


_DAYS = {
    Period.HOUR: 1 / 24,
    Period.DAY: 1.0,
    Period.WORKING_DAY: 7 / 5,
    Period.WEEK: 7.0,
    Period.MONTH: DAYS_IN_YEAR / 12,
    Period.QUARTER: DAYS_IN_YEAR / 4,
    Period.YEAR: DAYS_IN_YEAR,
}


def units(amount: float) -> str:
    return f"{words.number(amount, 5 if amount >= 100 else 4)} unit{'s' if amount != 1 else ''}"


def time_span(days: float) -> str:
    """'2 weeks', '10 days'."""
    period = next((p for p in (Period.MONTH, Period.WEEK) if round(days / p.days, 9) % 1 == 0), Period.DAY)
    return period.counted(days / period.days)


def every(days: float) -> str:
    """'Every week', 'Every 10 days'."""
    return f"Every {time_span(days).removeprefix('1 ')}"
