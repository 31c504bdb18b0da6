"""Given values with given probabilities."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from engine import words
from engine.errors import FractileError
from engine.families.base import Distribution, Moments
from engine.families.bases.mixture_moments import mixed_moments
from engine.numerics.arrays import Floats, Ints, frozen

# 0.7 + 0.2 falls just short of 0.9 in floating point, and must count as reaching it.
_SLACK = 1e-12


class ProbabilityTable(Distribution):
    """`points` rise, and each has one of `probabilities`. The points need not be whole numbers."""

    name = "table"
    label = "Table"
    summary = "A few possible values, each with its probability."
    spec = ()
    discrete = True
    ranked_by_default = False

    def __init__(self, points: ArrayLike, probabilities: ArrayLike) -> None:
        super().__init__()
        given, shares = _checked(points, probabilities)
        given, shares = given[shares > 0], shares[shares > 0]
        if not (given[1:] > given[:-1]).all():
            given, places = np.unique(given, return_inverse=True)
            shares = np.bincount(places, shares).astype(float)
        self.points: Floats = frozen(given)
        self.probabilities: Floats = frozen(shares)
        self._below = np.concatenate([[0.0], np.minimum(shares[:-1].cumsum(), 1.0), [1.0]])
        self._above = np.concatenate([[1.0], np.minimum(shares[:0:-1].cumsum()[::-1], 1.0), [0.0]])

    @classmethod
    def constant(cls, value: float) -> Self:
        return cls([value], [1.0])

    def to_record(self) -> dict[str, Any]:
        return {
            "family": self.name,
            "points": self.points.tolist(),
            "probabilities": self.probabilities.tolist(),
        }

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> Self:
        return cls(record["points"], record["probabilities"])

    def __repr__(self) -> str:
        pairs = zip(self.points.tolist(), self.probabilities.tolist(), strict=True)
        return f"table({', '.join(f'{point!r}: {share!r}' for point, share in pairs)})"

    def mean(self) -> float:
        # Without the higher moments, which a long table is seldom asked for.
        return float(self.probabilities @ self.points)

    def _passed(self, z: Floats) -> Ints:
        """How many of the points lie at or below each z."""
        return self.points.searchsorted(z, side="right")

    def _support(self) -> tuple[float, float]:
        return float(self.points[0]), float(self.points[-1])

    def _logpdf(self, z: Floats) -> Floats:
        nearest = self._passed(z) - 1
        return np.log(self.probabilities[nearest] * (self.points[nearest] == z))

    def _cdf(self, z: Floats) -> Floats:
        return self._below[self._passed(z)]

    def _sf(self, z: Floats) -> Floats:
        return self._above[self._passed(z)]

    def _ppf(self, p: Floats) -> Floats:
        return self.points[self._below[1:].searchsorted(p * (1 - _SLACK))]

    def _isf(self, q: Floats) -> Floats:
        return self.points[(-self._above[1:]).searchsorted(-q * (1 + _SLACK))]

    def _moments(self) -> Moments:
        return mixed_moments(self.probabilities, np.c_[self.points, np.zeros((self.points.size, 3))])

    def _shortage(self, z: Floats) -> Floats:
        following = np.minimum(self._passed(z), self.points.size - 1)
        return self._shortages[following] + (self.points[following] - z) * self._above[following]

    @cached_property
    def _shortages(self) -> Floats:
        """At each point."""
        strips = (self.points[1:] - self.points[:-1]) * self._above[1:-1]
        return np.append(strips[::-1].cumsum()[::-1], 0.0)


def _checked(points: ArrayLike, probabilities: ArrayLike) -> tuple[Floats, Floats]:
    try:
        given, shares = (np.array(numbers, dtype=float).ravel() for numbers in (points, probabilities))
    except (TypeError, ValueError):
        raise FractileError("A table's values and probabilities must be numbers.") from None
    if not given.size or given.size != shares.size:
        raise FractileError("A table needs at least one value, and one probability for each value.")
    if not (np.isfinite(given).all() and np.isfinite(shares).all() and (shares >= 0).all()):
        raise FractileError("A table's values must be finite, and its probabilities between 0 and 1.")
    total = float(shares.sum())
    # Thirds typed as 0.333 are close enough.
    if abs(total - 1) > 0.0011:
        raise FractileError(
            f"A table's probabilities must add up to 1, and these make {words.number(total)}."
        )
    return given, shares if abs(total - 1) < _SLACK else shares / total


Table = ProbabilityTable  # its name up to 1.2
