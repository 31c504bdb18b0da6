"""Distributions on evenly spaced points, where sums become products of Fourier transforms."""

import math
from dataclasses import dataclass

import numpy as np
from numpy import fft
from scipy import special

from engine.families.base import Distribution
from engine.families.continuous.gamma import Gamma
from engine.families.continuous.lognormal import Lognormal
from engine.families.derived.empirical import Empirical
from engine.numerics.arrays import Floats

NEGLIGIBLE = 1e-10
_STRIP = 48


@dataclass(frozen=True)
class Lattice:
    """`shares[i]` is the probability of `first + i` steps. What they leave over lies beyond the last.

    Several distributions on the same points are the rows of `shares`.
    """

    first: int
    shares: Floats

    @property
    def steps(self) -> Floats:
        return np.arange(self.first, self.first + self.shares.shape[-1], dtype=float)


def transform_size(least: int) -> int:
    """A size that transforms quickly. There are three to a doubling, so that items share their tables."""
    quarter = 1 << max((least - 1).bit_length() - 3, 0)
    return next(quarter * times for times in (5, 6, 8) if quarter * times >= least)


def on_lattice(distribution: Distribution, step: float, low: float, high: float) -> Lattice:
    """Each value is shared between the two points beside it, which keeps the mean exactly.

    Whatever lies below `low` is moved up to it, and whatever lies above `high` is left out.
    """
    first = math.floor(low / step + 1e-9)
    points: Floats = step * np.arange(first, max(math.ceil(high / step), first) + 2, dtype=float)
    return Lattice(first, shares_from(average_tail(distribution, points)))


def shares_from(above: Floats) -> Floats:
    """The probability of each point, from the chance of being above each."""
    above = np.minimum.accumulate(np.concatenate(((1.0,), np.maximum(above, 0.0))))
    return above[:-1] - above[1:]


def average_tail(distribution: Distribution, points: Floats, even: int | None = None) -> Floats:
    """The mean of P(X > x) between each two points, of which all, or the first `even`, lie close together.

    Expected shortage gives it exactly. Where that can cost a quadrature a point, it serves only in the cells
    that are wide or hold much probability, and Simpson's rule in the rest.
    """
    if distribution.discrete or isinstance(distribution, Lognormal | Gamma | Empirical):
        shortages = distribution.expected_shortage(points)
        return (shortages[:-1] - shortages[1:]) / (points[1:] - points[:-1])
    if even is not None:
        wide = -np.diff(distribution.expected_shortage(points[even - 1 :])) / np.diff(points[even - 1 :])
        return np.concatenate([average_tail(distribution, points[:even]), wide])
    widths = points[1:] - points[:-1]
    chances = distribution.sf(np.concatenate([points, points[:-1] + widths / 2]))
    edges, middles = chances[: points.size], chances[points.size :]
    above = (edges[:-1] + 4 * middles + edges[1:]) / 6
    steep = np.flatnonzero(edges[:-1] - edges[1:] > 0.02)
    if steep.size:
        starts, ends = distribution.expected_shortage(np.array([points[steep], points[steep + 1]]))
        above[steep] = (starts - ends) / widths[steep]
    return above


def binned(values: Floats, shares: Floats) -> Lattice:
    """Values, in steps, shared between the whole numbers beside them."""
    below = np.floor(values + 1e-9)
    rest = np.maximum(values - below, 0.0)
    first = int(below.min())
    indices = (below - first).astype(np.int64)
    size = int(indices.max()) + 2
    lower, upper = (
        np.bincount(indices, shares * (1 - rest), size),
        np.bincount(indices + 1, shares * rest, size),
    )
    return Lattice(first, (lower + upper).astype(float))


def parts_of_period(demand: Lattice, mean: float, variance: float, fractions: Floats) -> list[Lattice]:
    """Demand in each part of a period, with that part of a whole period's mean and variance (both in steps).

    A model of whole periods does not say how demand falls within one. These rules are exact for the families
    where there is one right answer: normal, gamma, Poisson and negative binomial.
    """
    if demand.first >= 0 and variance > mean * (1 + 1e-6):
        return _split_in_clumps(demand, mean, min(variance, 1e6 * mean**2 + 2 * mean), fractions)
    return [_part_without_clumps(demand, mean, variance, fraction) for fraction in fractions.tolist()]


def _part_without_clumps(demand: Lattice, mean: float, variance: float, fraction: float) -> Lattice:
    shrunk = fraction * mean + math.sqrt(fraction) * (demand.steps - mean)
    if demand.first < 0:
        return binned(shrunk, demand.shares)
    if variance < mean * (1 - 1e-6) and demand.shares[shrunk < 0].sum() < 1e-4:
        return binned(np.maximum(shrunk, 0.0), demand.shares)
    counts, means = np.arange(demand.first + demand.shares.size), mean * _shares_of(np.array([fraction]))
    log_masses = special.xlogy(counts, means) - means - special.gammaln(counts + 1)
    return _split(demand, np.array([fraction]), log_masses)


def _split_in_clumps(demand: Lattice, mean: float, variance: float, fractions: Floats) -> list[Lattice]:
    """Each total divided as a negative binomial process would divide it, which is beta-binomially."""
    size = mean**2 / (variance - mean)
    log_masses = log_negative_binomial(
        size * _shares_of(fractions), mean / size, demand.first + demand.shares.size
    )
    return [_split(demand, fractions, log_masses)]


def log_negative_binomial(sizes: Floats, odds: float, count: int) -> Floats:
    """Log probabilities of 0 to `count` - 1, a row for each of a column of sizes. `odds` is mean / size."""
    counts, logs = np.arange(1.0, count), np.empty((sizes.size, count))
    logs[:, :1] = -sizes * math.log1p(odds)
    logs[:, 1:] = np.log((sizes + (counts - 1)) * (odds / (1 + odds) / counts))
    return logs.cumsum(axis=1)


def _shares_of(fractions: Floats) -> Floats:
    """A column of the fractions, what each leaves of the period, and the whole."""
    return np.concatenate([fractions, 1 - fractions, [1.0]])[:, None]


def _split(demand: Lattice, fractions: Floats, log_masses: Floats) -> Lattice:
    """P(j of a total d) is inside[j] outside[d - j] / whole[d]. The rows are those of `_shares_of`."""
    totals, whole = np.concatenate([np.zeros(demand.first), demand.shares]), log_masses[-1]
    # Subnormal numbers make arithmetic a hundred times slower.
    masses = np.exp(np.maximum(log_masses[:-1], -600))
    masses[log_masses[:-1] < -600] = 0.0
    inside, outside = masses[: fractions.size], masses[fractions.size :]
    # A total far beyond what the process could give is one lump: it falls inside or it does not.
    lump = whole < -500
    weights = np.where(lump, 0.0, totals * np.exp(-np.maximum(whole, -500)))
    with np.errstate(under="ignore"):
        shares = inside * _correlations(weights, outside)
    lumps = totals[lump]
    if lumps.size:
        shares[:, lump] += fractions[:, None] * lumps
    shares[:, 0] += (1 - fractions) * (lumps.sum() + max(1 - totals.sum(), 0.0))
    return Lattice(0, shares)


def _correlations(weights: Floats, rows: Floats) -> Floats:
    """Σ_d weights[d] row[d - j] for each j. A transform is quick, but loses small terms beside huge ones."""
    count = weights.size
    if count < 1000 or weights.max() > 1e3:
        # The sums are a product with a Hankel matrix, of which every strip is the first, moved up.
        padded, sums = np.concatenate((weights, np.zeros(_STRIP))), np.empty((len(rows), count + _STRIP))
        strip = np.ndarray((count, _STRIP), float, padded, strides=padded.strides * 2).copy()
        for first in range(0, count, _STRIP):
            sums[:, first : first + _STRIP] = rows[:, : count - first] @ strip[first:]
        return sums[:, :count]
    size = transform_size(2 * count)
    return np.maximum(fft.irfft(fft.rfft(weights, size) * fft.rfft(rows, size).conj(), size)[:, :count], 0.0)
