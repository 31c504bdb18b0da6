"""The histories of many items side by side, and the sums over time that forecasting is made of."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from engine.inventory.tables.history import DemandHistory
from engine.inventory.tables.time.edges import period_edges
from engine.inventory.units import Period
from engine.numerics.arrays import Floats

MOST_PERIODS = 4000


@dataclass(frozen=True, eq=False)
class Panel:
    """A row for each item and a column for each period, oldest first. All the rows end together."""

    amounts: Floats  # each times its weight
    # A period's precision beside an ordinary one's: 0 before the item began and while it was out of stock.
    weights: Floats
    period: Period
    end: float | None = None  # the day after the last period, as `date.toordinal` counts

    @classmethod
    def of(cls, histories: Sequence[DemandHistory]) -> Self:
        length = min(max(history.amounts.size for history in histories), MOST_PERIODS)
        amounts, observed = np.zeros((2, len(histories), length))
        for row, history in enumerate(histories):
            size = min(history.amounts.size, length)
            amounts[row, length - size :] = np.maximum(history.amounts[-size:], 0.0)
            observed[row, length - size :] = 1.0 if history.observed is None else history.observed[-size:]
        return cls(amounts * observed, observed, histories[0].period, histories[0].end)

    def restated(self, factors: Floats, precisions: Floats) -> Self:
        """The panel as it would have been without something that multiplied demand by `factors`."""
        weights = self.weights * precisions * (factors > 0)
        return replace(self, amounts=ratio(self.amounts * precisions, factors), weights=weights)

    def edges(self, ahead: int) -> Floats:
        """The day on which each period begins, those ahead too, and then the day after the last."""
        assert self.end is not None
        return period_edges(self.end, self.period, np.arange(-self.length, ahead + 1))

    @cached_property
    def observed(self) -> Floats:
        return (self.weights > 0).astype(float)

    @property
    def week(self) -> int:
        """The periods in a week, or 1 where they are longer."""
        return max(round(7 / self.period.days), 1)

    @property
    def items(self) -> int:
        return self.amounts.shape[0]

    @property
    def length(self) -> int:
        return self.amounts.shape[1]

    @property
    def year(self) -> int:
        """The periods in a year, as whole weeks where they are days. At least 12."""
        return 52 * round(7 / self.period.days) if self.period.days <= 7 else 12

    @property
    def slow_smoothing_weight(self) -> float:
        """The smoothing weight of a mean which remembers two years."""
        return 1 / (2 * self.year)

    @cached_property
    def recency(self) -> Floats:
        """The weight of each period in such a mean."""
        return (1 - self.slow_smoothing_weight) ** np.arange(self.length, dtype=float)[::-1]

    @cached_property
    def seen(self) -> Floats:
        """How many periods of each item have been observed, up to and with each period."""
        return np.cumsum(self.observed, axis=1)

    def origin_weights(self, horizon: int, delay: int = 0) -> Floats:
        """How much the forecast made after each period counts, when it is judged by what came.

        Recent ones count more, and those from the first sixth of an item's history not at all.
        """
        share = np.minimum(totals_ahead(self.weights, horizon, delay) / horizon, 1.0)
        origins = share.shape[1]
        settled = self.seen[:, :origins] > np.maximum(self.seen[:, -1:] // 6, 3)
        return share * settled * self.recency[self.length - origins :]


def totals_ahead(values: Floats, horizon: int, delay: int = 0) -> Floats:
    """After each period, the total of the `horizon` that begin `delay` later, as far as the values go."""
    running = np.cumsum(values, axis=-1)[..., delay:]
    return running[..., horizon:] - running[..., :-horizon]


def in_blocks(values: Floats, size: int) -> Floats:
    """The totals of so many periods at a time, the last block ending with the last period."""
    count = values.shape[-1] // size
    return (
        values[..., values.shape[-1] - count * size :].reshape(*values.shape[:-1], count, size).sum(axis=-1)
    )


def coverage(edges: Floats, starts: ArrayLike, stops: ArrayLike) -> Floats:
    """The share of each period that lies within each stretch of days, a row for each stretch."""
    first, last = np.asarray(starts, float)[..., None], np.asarray(stops, float)[..., None]
    return np.maximum(np.minimum(edges[1:], last) - np.maximum(edges[:-1], first), 0.0) / np.diff(edges)


def discounted_sums(values: Floats, smoothing_weights: Floats) -> Floats:
    """S_t = x_t + (1 - α) S_(t-1) along the last axis, with a new first axis for the weights α."""
    kept = (1 - smoothing_weights).reshape(-1, *[1] * (values.ndim - 1))
    sums = np.empty((values.shape[-1], smoothing_weights.size, *values.shape[:-1]))
    sums[:] = np.moveaxis(values, -1, 0)[:, None]
    for period in range(1, len(sums)):
        sums[period] += kept * sums[period - 1]
    return np.moveaxis(sums, 0, -1)


def effective_count(weights: Floats, horizon: int) -> Floats:
    """Kish's (Σw)² / Σw² for each row, over the `horizon` neighbouring errors that overlap."""
    return ratio(weights.sum(axis=1) ** 2, (weights**2).sum(axis=1)) / horizon


def ratio(above: ArrayLike, below: ArrayLike, otherwise: float = 0.0) -> Floats:
    """A quotient, or `otherwise` where there is nothing to divide by."""
    usable = np.greater(below, 1e-200)
    if usable.all():
        return np.asarray(np.divide(above, below))
    return np.divide(above, below, out=np.full(np.broadcast(above, below).shape, otherwise), where=usable)
