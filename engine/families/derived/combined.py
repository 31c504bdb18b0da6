"""An average of several distributions' quantiles, kept as a table."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from engine.errors import FractileError
from engine.families.base import Distribution, Moments
from engine.families.discrete.table import ProbabilityTable
from engine.numerics.arrays import Floats, Ints, frozen
from engine.numerics.standard_normal import normal_logpdf, normal_loss

_REACH = 8.0
# Normal scores at which the quantiles are kept. Past them lies less than 1e-15.
SCORES = np.linspace(-_REACH, _REACH, 1281)


class CombinedTable(ProbabilityTable):
    """Combined, for counts and coarsely rounded values."""

    name = "combined"
    label = "Combined"
    summary = "The plausible fits averaged and blended with the data: the safest guide to high percentiles."


class Combined(Distribution):
    """The quantile runs in straight lines through `quantiles`, at evenly spaced normal scores."""

    name = CombinedTable.name
    label = CombinedTable.label
    summary = CombinedTable.summary
    on_grid: type[ProbabilityTable] = CombinedTable
    spec = ()
    ranked_by_default = False

    def __init__(self, quantiles: ArrayLike, tails: tuple[float, float] = (math.inf, math.inf)) -> None:
        super().__init__()
        self.quantiles: Floats = frozen(np.array(quantiles, dtype=float))
        self._tails = tails
        self._scores = np.linspace(-_REACH, _REACH, self.quantiles.size)
        self._slopes = np.diff(self.quantiles) / np.diff(self._scores)
        if not (np.isfinite(self.quantiles).all() and (self._slopes >= 0).all() and self._slopes.any()):
            raise FractileError("A combined model needs rising quantiles.")

    def to_record(self) -> dict[str, Any]:
        tails = [tail if math.isfinite(tail) else None for tail in self._tails]
        return {"family": self.name, "quantiles": self.quantiles.tolist(), "tails": tails}

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> Distribution:
        if "probabilities" in record:
            return cls.on_grid.from_record(record)
        lower, upper = (math.inf if tail is None else tail for tail in record["tails"])
        return cls(record["quantiles"], (lower, upper))

    def atoms(self) -> tuple[Floats, Floats]:
        level = self._slopes == 0
        points, places = np.unique(self.quantiles[1:][level], return_inverse=True)
        shares = np.bincount(places, np.diff(ndtr(self._scores))[level]).astype(float)
        return points[shares > 1e-9], shares[shares > 1e-9]

    def _located(self, x: Floats) -> tuple[Ints, Floats]:
        """The last piece that starts at or before each value, and the value's normal score."""
        piece = np.minimum(self.quantiles.searchsorted(x, side="right"), self._slopes.size) - 1
        along = (x - self.quantiles[piece]) / self._slopes[piece]
        return piece, np.fmin(self._scores[piece] + along, self._scores[piece + 1])

    def _support(self) -> tuple[float, float]:
        return float(self.quantiles[0]), float(self.quantiles[-1])

    def _tail_indices(self) -> tuple[float, float]:
        return self._tails

    def _logpdf(self, z: Floats) -> Floats:
        piece, score = self._located(z)
        return np.where(self._slopes[piece] > 0, normal_logpdf(score) - np.log(self._slopes[piece]), -np.inf)

    def _cdf(self, z: Floats) -> Floats:
        return np.where(z < self.quantiles[-1], ndtr(self._located(z)[1]), 1.0)

    def _sf(self, z: Floats) -> Floats:
        return np.where(z < self.quantiles[-1], ndtr(-self._located(z)[1]), 0.0)

    def _ppf(self, p: Floats) -> Floats:
        return np.interp(ndtri(p), self._scores, self.quantiles)

    def _isf(self, q: Floats) -> Floats:
        return np.interp(-ndtri(q), self._scores, self.quantiles)

    def _moments(self) -> Moments:
        nodes, weights = np.polynomial.legendre.leggauss(4)
        scores = self._scores[:-1, None] + np.diff(self._scores)[:, None] * (nodes + 1) / 2
        shares = (np.exp(normal_logpdf(scores)) * weights).ravel()
        shares /= shares.sum()
        values = np.interp(scores.ravel(), self._scores, self.quantiles)
        mean = shares @ values
        variance = shares @ (values - mean) ** 2
        standard = (values - mean) / np.sqrt(variance)
        return Moments(*map(float, (mean, variance, shares @ standard**3, shares @ standard**4)))

    def _shortage(self, z: Floats) -> Floats:
        piece, score = self._located(z)
        losses = normal_loss(self._scores)
        beyond = np.r_[np.cumsum((self._slopes * -np.diff(losses))[::-1])[::-1], 0.0]
        return beyond[piece + 1] + self._slopes[piece] * (normal_loss(score) - losses[piece + 1])


def follows_data(model: Distribution) -> bool:
    """Whether it is Combined or the smoothed data, which are held within chance of the data's quantiles."""
    return isinstance(model, Combined | CombinedTable)
