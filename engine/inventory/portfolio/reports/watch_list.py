"""The items that need a look this week: steps, one-offs, dying items, and forecasts that have been biased."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine import words
from engine.inventory.history_review.review import when
from engine.inventory.models.forecasting.forecast import Forecast
from engine.inventory.models.forecasting.sentences import step_sentence
from engine.inventory.portfolio.portfolio import Portfolio
from engine.inventory.tables.history import DemandHistory

_RECENT_DAYS, _LEAST_RECENT_PERIODS = 91, 4
_MOST_ITEMS = 50
# The recent errors' sum is biased beyond so many of its standard deviations (Brown's tracking signal), and so
# large a share of the forecast.
_SIGNAL, _LEAST_BIAS = 3.0, 0.2


class Concern(NamedTuple):
    row: int  # of the portfolio
    kind: str
    sentence: str
    units: float  # at stake: a quarter's gap from what was expected, the order, or the stock left
    value: float  # NaN where the item has no cost


def watch_list(portfolio: Portfolio) -> list[Concern]:
    """The most money first. An item has one line, for its greatest concern."""
    found = []
    for row, history in enumerate(portfolio.master.records.demand.values()):
        concerns = _concerns(history, portfolio.forecast_of(row), float(portfolio.stock.position[row]))
        if portfolio.planned[row] and (greatest := max(concerns, key=lambda one: one[2], default=None)):
            found.append(Concern(row, *greatest, greatest[2] * float(portfolio.unit_cost[row])))
    found.sort(key=lambda one: (-np.nan_to_num(one.value, nan=-1.0), -one.units))
    return found[:_MOST_ITEMS]


def watch_sentence(concerns: list[Concern]) -> str:
    if not concerns:
        return "No item needs a look: none has had a step, a one-off, a silence or a biased forecast lately."
    more = " or more" if len(concerns) == _MOST_ITEMS else ""
    return f"{words.counted(len(concerns), 'item')}{more} to look at, the most money first."


def _concerns(
    history: DemandHistory, forecast: Forecast | None, stock: float
) -> Iterator[tuple[str, str, float]]:
    recent, size = max(round(_RECENT_DAYS / history.period.days), _LEAST_RECENT_PERIODS), history.amounts.size
    for one in history.one_offs:
        if one.left_out and one.period >= size - recent:
            text = f"{words.number(one.quantity)} {when(one.day, history)} is left out of the forecast."
            yield "One-off", text, one.quantity
    step = (
        forecast.departures.steps[0]
        if forecast and forecast.departures and forecast.departures.steps
        else None
    )
    if forecast and forecast.survival < 1:
        text = f"It has had no demand for {history.period.counted(forecast.silent_periods)}."
        yield "Dying", text, max(stock, 0.0) if np.isfinite(stock) else float(history.known.mean()) * recent
    elif forecast and step and step.periods_ago <= 2 * recent:
        yield (
            "Step",
            step_sentence(step, history.period),
            abs(1 - 1 / step.factor) * float(forecast.mean(recent)),
        )
    elif size - history.borrowed >= 3 * recent:
        yield from _bias(history, forecast, recent)


def _bias(history: DemandHistory, forecast: Forecast | None, recent: int) -> Iterator[tuple[str, str, float]]:
    count = forecast.fitted.size if forecast else history.amounts.size
    seen = np.ones(count, bool) if history.observed is None else history.observed[-count:]
    expected = (forecast.fitted if forecast else history.known.sum() / history.known.size) * seen
    errors = history.amounts[-count:] - expected
    gap, forecast_total = float(errors[-recent:].sum()), float(expected[-recent:].sum())
    is_large = forecast_total and abs(gap) > _LEAST_BIAS * forecast_total
    if is_large and abs(gap) > _SIGNAL * np.sqrt(errors @ errors / np.count_nonzero(seen) * recent):
        text = (
            f"In the last {history.period.counted(recent)}, demand was "
            f"{words.percent(abs(gap) / forecast_total, 2)} {'above' if gap > 0 else 'below'} its forecast."
        )
        yield "Biased", text, abs(gap)
