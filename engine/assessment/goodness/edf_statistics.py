"""Kolmogorov-Smirnov, Cramér-von Mises and the other distances of a model from the empirical distribution.

The data's cumulative share is traced against the model's. It is level between steps, and rises in a straight
line across each. Exact values thus give the textbook statistics, and rounding and classes add no false gap.
"""

from functools import cached_property

import numpy as np

from engine.assessment.goodness.anderson_darling import anderson_darling
from engine.data.empirical_cdf import Steps, empirical_steps
from engine.data.sample import Sample
from engine.families.base import Distribution
from engine.progress import checkpoint

# From this size, no statistic's distribution under a true model changes any more.
LARGE = 5000


class Trace:
    """`model` and `data` hold the two cumulative shares at `edges`: the start, each step's two, the end."""

    def __init__(self, distribution: Distribution, sample: Sample, steps: Steps | None = None) -> None:
        self._distribution, self._sample = distribution, sample
        self.steps = steps = empirical_steps(sample) if steps is None else steps
        lower = steps.lower
        if distribution.discrete or distribution.atoms()[0].size:
            # A value with a probability of its own belongs to the step that starts on it.
            lower = np.where((lower == steps.upper) | (lower == 0), np.nextafter(lower, -np.inf), lower)
        reached = steps.cumulative[-1] if steps.x.size else 0.0
        # Open ends say nothing of the curve past the last value known to have been reached.
        last = np.inf if reached == 1 else max(sample.lower.max(), steps.upper.max(initial=-np.inf))
        checkpoint()
        self.edges = np.maximum.accumulate(np.r_[-np.inf, np.c_[lower, steps.upper].ravel(), last])
        self.data = np.r_[0.0, np.c_[steps.before, steps.cumulative].ravel(), reached]
        fresh = np.r_[True, self.edges[1:] != self.edges[:-1]]
        checkpoint()
        self.model = np.maximum.accumulate(distribution.cdf(self.edges[fresh]))[np.cumsum(fresh) - 1]

    @cached_property
    def ks(self) -> float:
        """D = max |Fₙ - F|, for the data's CDF Fₙ and the model's F."""
        return float(np.abs(self.data - self.model).max())

    @property
    def widest_at(self) -> float:
        """The value at which the two curves are farthest apart."""
        place = int(np.argmax(np.abs(self.data - self.model)[1:])) // 2
        return float(self.steps.x[place] if place < self.steps.x.size else self._sample.points[-1])

    @property
    def cvm(self) -> float:
        """W² = n ∫ (Fₙ - F)² dF."""
        gaps = self.data - self.model
        squares = (gaps[:-1] ** 2 + gaps[:-1] * gaps[1:] + gaps[1:] ** 2) / 3
        return float(self._sample.size * (squares @ np.diff(self.model)))

    @property
    def ad(self) -> float:
        low, high = self._distribution.support()
        if self.steps.x.size and (self.steps.upper[0] < low or self.steps.lower[-1] > high):
            return np.inf
        checkpoint()
        return anderson_darling(self._distribution, self.edges, self.data, self.model, self._sample.size)

    @property
    def chi_square(self) -> float:
        """Pearson's statistic over the data's own classes, or else about 2 n^0.4 of similar count."""
        size, data, model = self._sample.size, self.data[2:-1:2], self.model[2:-1:2]
        wanted = max(round(2 * min(size, LARGE) ** 0.4), 3)
        cuts = np.arange(data.size)
        if data.size > wanted and self._sample.single.any():
            cuts = np.unique(data.searchsorted(data[-1] * (np.arange(1, wanted) / wanted - 1e-9)))
        cuts = cuts[data[cuts] < 1]
        seen, expected = (np.diff(np.r_[0.0, shares[cuts], 1.0]) for shares in (data, model))
        with np.errstate(all="ignore"):
            return float(size * ((seen - expected) ** 2 / expected).sum())

    def data_share_at(self, share: float) -> float | None:
        """The data's share below the model's quantile, unless open ends hide it."""
        return float(np.interp(share, self.model, self.data)) if share <= self.model[-1] else None
