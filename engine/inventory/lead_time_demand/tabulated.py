"""Distributions that a plan has worked out point by point, and then reads many times.

They give the values of their base classes. They skip the checks that a typed table needs, and read a level by
one interpolation.
"""

from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from engine.families.base import Distribution, Values
from engine.families.derived.empirical import Empirical
from engine.families.discrete.table import ProbabilityTable
from engine.numerics.arrays import Floats


class StepCdf(ProbabilityTable):
    """A discrete distribution on rising points."""

    @classmethod
    def through(cls, points: Floats, cumulative: Floats) -> Self:
        """`cumulative` is P(X ≤ x) at each point. It never falls, and its last value is taken as 1."""
        self = cls.__new__(cls)
        below = np.concatenate(((0.0,), cumulative[:-1], (1.0,)))
        shares = below[1:] - below[:-1]
        if np.count_nonzero(shares) < shares.size:
            kept = shares > 0
            points, shares, below = points[kept], shares[kept], np.concatenate(((0.0,), below[1:][kept]))
        self.values, self.points, self.probabilities = (), points, shares
        self._below, self._above = below, 1 - below
        return self

    @cached_property
    def whole(self) -> bool:
        return not np.count_nonzero(self.points - np.rint(self.points))

    @cached_property
    def _shortages(self) -> Floats:
        shortages = np.zeros(self.points.size)
        ((self.points[1:] - self.points[:-1]) * self._above[1:-1])[::-1].cumsum(out=shortages[-2::-1])
        return shortages

    def cdf(self, x: ArrayLike) -> Values:
        return self._read(self._below, x)

    def sf(self, x: ArrayLike) -> Values:
        return self._read(self._above, x)

    def ppf(self, p: ArrayLike) -> Values:
        return self._ppf(np.asarray(p)) if _inside(p) else super().ppf(p)

    def isf(self, p: ArrayLike) -> Values:
        return self._isf(np.asarray(p)) if _inside(p) else super().isf(p)

    def expected_shortage(self, x: ArrayLike) -> Values:
        if isinstance(x, float) and self.points.item(0) <= x < self.points.item(-1):
            following = self.points.searchsorted(x, "right")
            return self._shortages[following] + (self.points[following] - x) * self._above[following]
        return np.interp(np.asarray(x), self.points, self._shortages) + _short_of(self.points[0], x)

    def _read(self, shares: Floats, x: ArrayLike) -> Values:
        found = shares[self.points.searchsorted(np.asarray(x), "right")]
        return found if isinstance(x, float) and x == x else np.where(np.isnan(x), np.nan, found)[()]


class LinearCdf(Empirical):
    """A continuous distribution whose CDF runs in straight lines between its points."""

    @classmethod
    def through(cls, points: Floats, cumulative: Floats) -> Self:
        """Neither array ever falls, and `cumulative` runs from 0 to 1."""
        self = cls.__new__(cls)
        self.values, self.points, self.cumulative = (), points, cumulative
        self._widths, self._shares = points[1:] - points[:-1], cumulative[1:] - cumulative[:-1]
        return self

    def mean(self) -> float:
        return float(self._shares @ (self.points[:-1] + self._widths / 2))

    def cdf(self, x: ArrayLike) -> Values:
        return np.interp(np.asarray(x), self.points, self.cumulative)

    def sf(self, x: ArrayLike) -> Values:
        return 1 - self.cdf(x)

    def ppf(self, p: ArrayLike) -> Values:
        return self._ppf(np.asarray(p)) if _inside(p) else super().ppf(p)

    def expected_shortage(self, x: ArrayLike) -> Values:
        above, at_points = self._shortages
        within = np.minimum(np.maximum(x, self.points[0]), self.points[-1])
        following = np.minimum(self.points.searchsorted(within, "right"), self.points.size - 1)
        strip = (self.points[following] - within) * (self.sf(within) + above[following]) / 2
        return at_points[following] + strip + _short_of(self.points[0], x)


def is_whole(distribution: Distribution) -> bool:
    """Whether it takes only whole numbers."""
    if isinstance(distribution, StepCdf):
        return distribution.whole
    if isinstance(distribution, ProbabilityTable):
        return bool((distribution.points == np.rint(distribution.points)).all())
    return distribution.discrete


def _inside(p: ArrayLike) -> bool:
    """Whether every probability lies strictly between 0 and 1."""
    if isinstance(p, float):
        return 0 < p < 1
    shares = np.asarray(p)
    return np.count_nonzero((shares > 0) & (shares < 1)) == shares.size


def _short_of(least: float, x: ArrayLike) -> Values | float:
    """max(least - x, 0)."""
    return max(least - x, 0.0) if isinstance(x, float) else np.maximum(least - np.asarray(x), 0.0)
