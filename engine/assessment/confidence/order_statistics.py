"""An interval for a quantile that assumes no family, and needs no resampling."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import betaincinv, ndtr, ndtri

from engine import words
from engine.data.censoring import seen_shares
from engine.data.quantile_limits import ceiling, effective_size
from engine.data.sample import Sample
from engine.families.base import Distribution
from engine.notices import Notice, note, warning
from engine.numerics.arrays import Floats

# A limit lies between these many times as far out as it would for a normal sample.
_NARROWEST, _WIDEST = 0.87, 2.7
# However few the values, a standard error is at most this many normal scores.
_MOST_SCORES = 1.4
# Towards the middle, a smooth model is a little surer than the order statistics.
_INWARD = 0.92
# For each normal score by which a quantile lies inside a censored tail, the standard error that it gains.
_HIDDEN_ERROR = 0.45
# With this many values expected beyond a percentile, at least one is seen 95 times in 100.
_ENOUGH_BEYOND = 3


def order_statistic_interval(
    model: Distribution, sample: Sample, p: Floats, level: float
) -> tuple[Floats, Floats]:
    """The model's quantiles, at the limits of the true share below a sample's p quantile.

    For n values from any continuous distribution, that share is Beta((n + 1) p, (n + 1) (1 - p)). Past the
    sample this says next to nothing, so a limit's normal score lies 0.87 to 2.7 times k √((1 + z²/2) / n)
    from z, the score of p, where k is that of the level. The model must follow the data, as Combined does.
    """
    size, score, reach = effective_size(sample, p), ndtri(p), ndtri((1 + level) / 2)
    below, above, miss = (size + 1) * p, (size + 1) * (1 - p), (1 - level) / 2
    moves = np.array(
        [score - ndtri(betaincinv(below, above, miss)), -ndtri(betaincinv(above, below, miss)) - score]
    )
    moves *= np.where([p > 0.5, p < 0.5], _INWARD, 1.0)
    normal = reach * np.sqrt((1 + score**2 / 2) / size)
    moved = np.clip(moves, _NARROWEST * normal, np.minimum(_WIDEST * normal, _MOST_SCORES * reach))
    first, last = ndtri(seen_shares(sample))
    hidden = np.maximum(np.maximum(first - score, score - last), 0)
    down, up = np.hypot(moved, _HIDDEN_ERROR * reach * hidden)
    return model.ppf(ndtr(score - down)), model.isf(ndtr(-score - up))


def values_needed(sample: Sample, p: float) -> int | None:
    """About how many values it takes to tell this percentile, or None where the sample has enough."""
    needed = math.ceil(_ENOUGH_BEYOND / min(p, 1 - p) - 1e-9)
    on_ceiling = p > 0.5 and math.isfinite(ceiling(sample))
    return None if on_ceiling or effective_size(sample, np.array([p]))[0] >= needed - 1e-6 else needed


def beyond_sample(sample: Sample, shares: tuple[float, ...] = (0.95, 0.99)) -> Iterator[Notice]:
    """Which of these percentiles the data cannot tell, and what it would take."""
    first, last = seen_shares(sample)
    if hidden := [p for p in shares if not first <= p <= last]:
        names, lie, they = _named(hidden), *(("lie", "they rest") if hidden[1:] else ("lies", "it rests"))
        yield warning(
            "beyond-sample",
            f"{names} {lie} among the open-ended values, so {they} on the model's shape. "
            "Only knowing more of those can settle that.",
        )
    elif needed := {p: count for p in shares if (count := values_needed(sample, p))}:
        takes = words.listed(f"{words.number(count)} for {_named([p])}" for p, count in needed.items())
        still_open = f", of which {words.number(sample.censored)} are open-ended," if sample.censored else ""
        yield note(
            "beyond-sample",
            f"{_named(list(needed))} {'are' if len(needed) > 1 else 'is'} beyond what "
            f"{words.counted(sample.size, 'value')}{still_open} can tell: that takes about {takes}"
            f"{', all exact' if sample.censored else ''}.",
        )


def _named(shares: list[float]) -> str:
    return words.listed(f"P{words.number(100 * p, 6)}" for p in shares)
