"""Tests for trend, runs and outliers, for a column that is fitted and for a history that is planned from."""

import math

import numpy as np

from engine.data.sample import Sample
from engine.numerics.arrays import Floats
from engine.numerics.ranks import midranks
from engine.progress import checkpoint

# Standard errors. A table of a thousand items is tested several thousand times, so chance must rarely pass.
_CLEAR = 3.0
# In a long series the slightest effect is clear, so it must also be large enough to matter.
_LEAST_SHIFT, _LEAST_CORRELATION = 0.25, 0.3
_MOST_OUTLIERS = 5


def clear_correlation(x: Floats, y: Floats) -> float:
    """Spearman's rank correlation r of n pairs, or 0 unless |r| > 0.3 and its z score |r| √(n - 1) > 3."""
    if x.size <= _CLEAR**2 + 1:
        return 0.0
    one, other = (midranks(values) - (x.size + 1) / 2 for values in (x, y))
    checkpoint()
    correlation = float(one @ other / (math.sqrt((one @ one) * (other @ other)) or 1.0))
    return correlation if abs(correlation) > max(_CLEAR / math.sqrt(x.size - 1), _LEAST_CORRELATION) else 0.0


def trend(values: Floats) -> tuple[float, float] | None:
    """The means of the first and last thirds, where values go with their order and those differ enough."""
    third = max(values.size // 3, 1)
    before, after = float(values[:third].mean()), float(values[-third:].mean())
    large = abs(after - before) >= _LEAST_SHIFT * values.std()
    return (before, after) if large and clear_correlation(np.arange(float(values.size)), values) else None


def autocorrelation(values: Floats) -> float:
    """The rank correlation of each value with the one before, or 0 unless it is clear."""
    return clear_correlation(values[:-1], values[1:])


def outliers(sample: Sample, high: bool = True, gap: float = 3.0) -> Floats:
    """A few values that are over 5 robust sd from the median, and `gap` times as far from it as any other."""
    lower, middle, upper = sample.quantile([0.25, 0.5, 0.75])
    inward = slice(None, None, -1 if high else 1)
    values, counts = (each[inward][: _MOST_OUTLIERS + 1] for each in (sample.points, sample.counts))
    distances = np.abs(values - middle)
    rest = np.maximum(distances[1:], sample.resolution or 0.0)
    apart = (distances[:-1] > np.maximum(gap * rest, 5 * ((upper - lower) / 1.349 or sample.sd))) & (rest > 0)
    apart &= np.cumsum(counts)[:-1] <= min(max(sample.size // 20, 1), _MOST_OUTLIERS)
    return values[: np.flatnonzero(apart & sample.single[inward][: rest.size]).max(initial=-1) + 1]
