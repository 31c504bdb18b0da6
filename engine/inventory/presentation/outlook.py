"""The year ahead: the band of the forecast, and the stock level for each month."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from engine import words
from engine.inventory.events import OneOff
from engine.inventory.history_review.one_offs import largest_order_in
from engine.inventory.inputs import Goal
from engine.inventory.item_model import ItemModel
from engine.inventory.models.forecasting.forecast import demand_with
from engine.inventory.models.forecasting.timing import periods_between
from engine.inventory.plan import Plan, make_plan
from engine.inventory.units import DAYS_IN_YEAR, Period
from engine.numerics.arrays import Floats
from engine.progress import checkpoint

BAND = 0.9
MONTHS_METHOD = (
    "Each month shows the highest level that the month needs, so that one figure serves all of it."
)
_MOST_BARS = 260
_STARTS_IN_MONTH = 5
_CLICKS_ACROSS = 60  # the history is about this many mouse clicks wide


@dataclass(frozen=True, eq=False)
class Outlook:
    """Demand by `period`. Days count from the history's end to the beginning of each period."""

    period: Period
    history_ends: date | None
    past_days: Floats
    past: Floats  # NaN where it was not observed
    fitted: Floats  # what was expected of each
    coming_days: Floats
    expected: Floats
    low: Floats
    high: Floats
    plan_day: float
    events: tuple[tuple[float, float, str], ...] = ()  # the days on which each begins and ends, and its name
    one_offs: tuple[tuple[float, OneOff], ...] = ()  # with the day on which its period begins
    borrowed: int = 0  # so many of the first past periods are not the item's own

    def name_of(self, day: float) -> str:
        """The name of the period which begins then."""
        if self.history_ends is None or self.period.days < 1:
            return f"{self.period.capitalize()} {words.number(round(day / self.period.days) + (day >= 0))}"
        # A twelfth of a year can fall a little short of the first of the month.
        ordinal = self.history_ends.toordinal() + round(day) + 5 * (self.period is Period.MONTH)
        moment = date.fromordinal(min(max(ordinal, 1), date.max.toordinal()))
        return f"{moment:%b %Y}" if self.period is Period.MONTH else moment.isoformat()


class Month(NamedTuple):
    label: str
    demand: float  # expected in the whole month
    level: float
    safety_stock: float


def outlook_of(model: ItemModel) -> Outlook | None:
    """Until a year after the plan begins. Many days are summed by week, to be readable."""
    history, timing = model.history.demand, model.timing
    if history is None or timing is None or model.combined:
        return None
    weekly = history.period.days < 7 and history.amounts.size > _MOST_BARS
    period, group = (Period.WEEK, round(7 / history.period.days)) if weekly else (history.period, 1)
    count = min(history.amounts.size, model.forecast.fitted.size if model.forecast else _MOST_BARS * group)
    count = min(count // group, _MOST_BARS)

    def summed(values: Floats) -> Floats:
        return values[values.size - count * group :].reshape(count, group).sum(axis=1)

    seen = np.ones(history.amounts.size) if history.observed is None else history.observed.astype(float)
    past = summed(history.amounts) * group / np.where(summed(seen) > 0, summed(seen), np.nan)
    steady = np.full(history.amounts.size, model.demand.distribution.mean())
    ahead = timing.periods_later / group + min(max(DAYS_IN_YEAR / period.days, 3), count)
    starts = np.arange(0, ahead, max(ahead // _MOST_BARS, 1))
    means, variances = model.starting(0.0).moments_in(np.array(float(group)), starts * group)
    shares = [(1 - BAND) / 2, (1 + BAND) / 2]
    if model.forecast is None and (group == 1 or not variances.any()):
        limits = np.tile(group * model.demand.distribution.ppf(shares), (starts.size, 1))
    else:
        pairs = zip(means.tolist(), variances.tolist(), strict=True)
        limits = np.array([demand_with(*moments, history.whole).ppf(shares) for moments in pairs])
    return Outlook(
        period=period,
        history_ends=timing.history_ends,
        past_days=period.days * np.arange(-count, 0.0),
        past=past,
        fitted=summed(model.forecast.fitted if model.forecast else steady),
        coming_days=period.days * starts,
        expected=means,
        low=limits[:, 0],
        high=limits[:, 1],
        plan_day=timing.periods_later * history.period.days,
        events=tuple(
            (e.start - (history.end or 0.0), e.stop - (history.end or 0.0), e.name) for e in history.events
        ),
        one_offs=tuple(
            (period.days * ((one.period - history.amounts.size) // group), one) for one in history.one_offs
        ),
        borrowed=max(count - (history.amounts.size - history.borrowed) // group, 0)
        if history.borrowed
        else 0,
    )


def order_near(model: ItemModel, outlook: Outlook, day: float) -> tuple[date | int, bool] | None:
    """The one-off or the large order that a click on this day means, and whether to leave it out."""
    history, length = model.history.demand, outlook.period.days
    near = max(-outlook.past_days[0] / _CLICKS_ACROSS, length)
    for then, one in outlook.one_offs:
        if abs(then + length / 2 - day) <= near:
            return one.day, not one.left_out
    amounts = np.nan_to_num(outlook.past) * (np.abs(outlook.past_days + length / 2 - day) <= near)
    at = int(np.argmax(amounts))
    if history is None or at < outlook.borrowed or not amounts[at] > 1.5 * outlook.fitted[at]:
        return None
    group = round(length / history.period.days)
    stop = history.amounts.size - (amounts.size - at - 1) * group
    found = largest_order_in(history, stop - group, stop)
    return None if found is None else (found, True)


def months_ahead(plan: Plan) -> list[Month]:
    """Twelve, from the one in which the plan begins. None for a single order, or demand with no history."""
    model, timing = plan.situation, plan.situation.timing
    if timing is None or model.combined or not plan.ordering.repeats:
        return []
    policy = (
        replace(plan.policy, goal=Goal.CYCLE_SERVICE) if plan.policy.goal is Goal.PRESENT else plan.policy
    )
    covered = np.array(model.duration(plan.ordering.coverage(policy)).mean)
    months, planned = [], None
    for label, first, last in month_spans(timing.begins, model.demand.period):
        checkpoint()
        if planned is None or model.forecast:
            laters = np.linspace(first, last, _STARTS_IN_MONTH, endpoint=False)
            busiest = laters[np.argmax(model.moments_in(covered, laters)[0].round(9))]
            planned = make_plan(model.starting(timing.periods_later + busiest), policy)
        demand = float(model.moments_in(np.array(last - first), first)[0])
        months.append(Month(label, demand, planned.reorder_point, planned.safety_stock))
    return months


def month_spans(begins: date | None, period: Period) -> list[tuple[str, float, float]]:
    """Each month's name, and where it starts and ends in periods from the plan's beginning."""
    if begins is None or begins.year >= date.max.year:
        length = Period.MONTH.days / period.days
        return [(f"Month {month + 1}", month * length, (month + 1) * length) for month in range(12)]
    days = [begins]
    for _ in range(12):
        days.append((days[-1].replace(day=1) + timedelta(32)).replace(day=1))
    edges = [periods_between(begins, day, period) for day in days]
    labels = [f"{day:%b %Y}" if day.day == 1 else f"{day:%b %Y}, from {day.day}" for day in days]
    return list(zip(labels, edges, edges[1:], strict=False))
