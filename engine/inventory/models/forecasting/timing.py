"""The day that a plan is for, and whether the history is fresh enough for it."""

from dataclasses import dataclass
from datetime import date

from engine.inventory.tables.history import DemandHistory
from engine.inventory.units import DAYS_IN_YEAR, Period
from engine.notices import Notice, note, warning

STALE = "stale-history"
NOT_PLANNED_FROM = "plan-from-unused"
_FRESH_DAYS, _FRESH_PERIODS = 31, 2


@dataclass(frozen=True)
class Timing:
    history_ends: date | None = None  # the day after its last period; None where it has no dates
    begins: date | None = None
    periods_later: float = 0.0  # than the history's end
    period: Period = Period.DAY
    chosen: bool = False  # whether the planner gave the date
    unused: Notice | None = None  # why the date that was asked for is not the one taken

    @property
    def sentence(self) -> str:
        if self.begins is None:
            return "The plan is for the time just after the history."
        ending = "when the history ends" if self.begins == self.history_ends else "after the last row"
        how = "as chosen" if self.chosen else ending
        return f"The plan is for the time from {self.begins.isoformat()}, {how}."

    def notices(self, seasonal: bool, today: date | None = None) -> tuple[Notice, ...]:
        """An old history is a warning where it makes the plan one for the wrong season."""
        found = [self.unused] if self.unused else []
        today = self.begins if self.chosen and self.begins else today or date.today()
        if self.history_ends is None:
            return tuple(found)
        age = (today - self.history_ends).days
        if age > max(_FRESH_DAYS, _FRESH_PERIODS * self.period.days):
            unit = Period.YEAR if age > 2 * DAYS_IN_YEAR else Period.MONTH if age > 90 else Period.WEEK
            ended = date.fromordinal(self.history_ends.toordinal() - 1).isoformat()
            text = (
                f"The history is stale: it ends on {ended}, {unit.counted(round(age / unit.days))} "
                f"{'before the plan' if self.chosen else 'ago'}. "
            )
            if seasonal and not self.chosen:
                remedy = "The plan is for the season that followed. Load newer demand, or plan from today."
                found.append(warning(STALE, text + remedy))
            else:
                found.append(note(STALE, text + "Demand may have moved since."))
        return tuple(found)


def timing_of(history: DemandHistory, plan_from: date | None) -> Timing:
    if history.end is None:
        text = "The demand history has no dates, so the date to plan from is not used."
        return Timing(period=history.period, unused=warning(NOT_PLANNED_FROM, text) if plan_from else None)
    ends = date.fromordinal(min(round(history.end), date.max.toordinal()))
    if plan_from is None or plan_from < ends:
        text = f"The date to plan from, {plan_from}, is not used, as the history goes on beyond it."
        begins, unused = history.today or ends, warning(NOT_PLANNED_FROM, text) if plan_from else None
        return Timing(
            ends, begins, periods_between(ends, begins, history.period), history.period, unused=unused
        )
    return Timing(
        ends, plan_from, periods_between(ends, plan_from, history.period), history.period, chosen=True
    )


def periods_between(first: date, last: date, period: Period) -> float:
    """Months are the calendar's, so that the first of a month is a whole number of them from another."""
    if period is not Period.MONTH:
        return (last - first).days / period.days
    return 12 * (last.year - first.year) + last.month - first.month + (last.day - first.day) / 31
