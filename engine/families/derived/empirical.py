"""The data themselves as a distribution."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from engine.data.empirical_cdf import empirical_steps, is_disjoint
from engine.data.sample import Sample
from engine.errors import FractileError
from engine.families.base import Distribution, Moments
from engine.families.bases.mixture_moments import mixed_moments
from engine.families.discrete.table import ProbabilityTable
from engine.families.initial_estimates import is_whole
from engine.numerics.arrays import Floats, Ints, frozen


class Empirical(Distribution):
    """The CDF runs in straight lines through (`points`, `cumulative`). A repeated point is a jump."""

    name = "empirical"
    label = "Empirical"
    summary = "The data as they are, with no formula; it never goes beyond the smallest and largest values."
    spec = ()
    ranked_by_default = False

    def __init__(self, points: ArrayLike, cumulative: ArrayLike) -> None:
        super().__init__()
        self.points: Floats = frozen(np.array(points, dtype=float))
        self.cumulative: Floats = frozen(np.array(cumulative, dtype=float))
        if not (
            self.points.shape == self.cumulative.shape == (max(self.points.size, 2),)
            and np.isfinite(self.points).all()
            and (self.cumulative[0], self.cumulative[-1]) == (0, 1)
            and (np.diff([self.points, self.cumulative]) >= 0).all()
        ):
            raise FractileError("An empirical distribution needs rising values, with shares from 0 to 1.")
        self._widths, self._shares = np.diff(self.points), np.diff(self.cumulative)

    @classmethod
    def from_parameters(cls, parameters: Mapping[str, float]) -> Self:
        raise FractileError("The empirical distribution has no parameters. Fit it to data instead.")

    def to_record(self) -> dict[str, Any]:
        return {"family": self.name, "points": self.points.tolist(), "cumulative": self.cumulative.tolist()}

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> Distribution:
        if "probabilities" in record:
            return EmpiricalTable.from_record(record)
        return cls(record["points"], record["cumulative"])

    def atoms(self) -> tuple[Floats, Floats]:
        jumps = (self._widths == 0) & (self._shares > 0)
        points, places = np.unique(self.points[1:][jumps], return_inverse=True)
        return points, np.bincount(places, self._shares[jumps]).astype(float)

    def _piece(self, z: Floats) -> Ints:
        """The straight piece that starts at or before each z."""
        return np.minimum(self.points.searchsorted(z, side="right"), self.points.size - 1) - 1

    def _support(self) -> tuple[float, float]:
        return float(self.points[0]), float(self.points[-1])

    def _logpdf(self, z: Floats) -> Floats:
        piece = np.minimum(self._piece(z), np.flatnonzero(self._widths).max(initial=0))
        return np.log(self._shares[piece] / self._widths[piece])

    def _cdf(self, z: Floats) -> Floats:
        piece = self._piece(z)
        along = np.fmin((z - self.points[piece]) / self._widths[piece], 1.0)
        return np.minimum(self.cumulative[piece] + along * self._shares[piece], 1.0)

    def _sf(self, z: Floats) -> Floats:
        return 1 - self._cdf(z)

    def _ppf(self, p: Floats) -> Floats:
        return np.interp(p, self.cumulative, self.points)

    def _isf(self, q: Floats) -> Floats:
        return self._ppf(1 - q)

    def _moments(self) -> Moments:
        ones = np.ones(self._widths.size)
        uniform_pieces = np.c_[
            self.points[:-1] + self._widths / 2, self._widths**2 / 12, 0 * ones, 1.8 * ones
        ]
        return mixed_moments(self._shares, uniform_pieces)

    @cached_property
    def _shortages(self) -> tuple[Floats, Floats]:
        """At each point, the share above it and the expected shortage."""
        above = 1 - self.cumulative
        strips = self._widths * (above[:-1] + above[1:]) / 2
        return above, np.r_[np.cumsum(strips[::-1])[::-1], 0.0]

    def _shortage(self, z: Floats) -> Floats:
        above, at_points = self._shortages
        following = self._piece(z) + 1
        return at_points[following] + (self.points[following] - z) * (self._sf(z) + above[following]) / 2


class EmpiricalTable(ProbabilityTable):
    """Whole-number data, each value with the share in which it was seen."""

    name = Empirical.name
    label = Empirical.label
    summary = Empirical.summary


def empirical(sample: Sample) -> Distribution:
    """Whole numbers stay whole, others are joined as by Excel's PERCENTILE.INC, and classes fill evenly.

    What censoring leaves unaccounted for is put at the largest value known to have been reached.
    """
    cumulative = sample.cumulative_counts / sample.cumulative_counts[-1]
    if sample.single.all():
        if is_whole(sample) or sample.points.size == 1 or sample.counts.min() < 1:
            return EmpiricalTable(sample.points, sample.counts / sample.size)
        # A value seen several times spans several ranks.
        ranks = np.c_[sample.cumulative_counts - sample.counts, sample.cumulative_counts - 1].ravel()
        distinct = np.r_[True, np.diff(ranks) > 0]
        return Empirical(
            sample.points.repeat(2)[distinct], np.maximum.accumulate(ranks[distinct]) / ranks[-1]
        )
    if not sample.censored and is_disjoint(sample):
        edges = np.c_[sample.recorded_lower, sample.recorded_upper].ravel()
        return Empirical(edges, np.r_[0.0, cumulative.repeat(2)[:-1]])
    steps = empirical_steps(sample)
    points = np.r_[steps.x, max(sample.points[-1], steps.x.max(initial=-np.inf))]
    return EmpiricalTable(points, np.diff(np.r_[0.0, steps.cumulative, 1.0]))
