"""Exponential smoothing of deseasonalised demand, with its weight chosen by past lead-time forecasts.

Each candidate is a set of seasons and a smoothing weight α. Its level is Σ(1 - α)^k y_(t-k) over
Σ(1 - α)^k s_(t-k), for demand y and seasonal index s, which is Brown's (1963) discounted least squares. It is
blended 3 to 1 with the mean that remembers two years. They are combined by Bayesian model averaging.
"""

from typing import NamedTuple

import numpy as np

from engine.inventory.forecast_inputs import DemandPattern
from engine.inventory.models.forecasting.empirical_bayes import mixture_chances
from engine.inventory.models.forecasting.panel import (
    Panel,
    discounted_sums,
    effective_count,
    ratio,
    totals_ahead,
)
from engine.inventory.models.forecasting.seasons import Seasons
from engine.numerics.arrays import Floats, Ints, Mask

_SMOOTHING_WEIGHTS = np.array([0.01, 0.02, 0.04, 0.08, 0.15, 0.3, 0.5, 0.8])
_SLOW_SHARE = 0.25
# The weights that are also tried with a trend, by their index, and the share of it that each keeps.
_TRENDED, _TREND_KEPT = [2, 4, 6], np.array([1.0, 0.5, 0.5])
_FAINT = 0.1  # seasons whose variance is less than this share of the errors' are not worth the name
# Those of all the candidates on one set of seasons. The first is the plain mean.
_CANDIDATES = np.r_[0.0, _SMOOTHING_WEIGHTS, _SMOOTHING_WEIGHTS[_TRENDED]]
_STEADY_PRIOR = 0.9  # before any evidence, since it has least to get wrong


class Levels(NamedTuple):
    levels: Floats  # for each item, as it stood after each period
    seasons: Ints  # which set of seasons each item takes
    marked: Mask  # where those are strong enough for it to be called seasonal
    steady: Mask  # where the plain mean without seasons is likelier than all the rest together
    smoothing_weights: Floats  # each item's mean one


def smoothed_levels(panel: Panel, seasons: list[Seasons], horizon: int, pattern: DemandPattern) -> Levels:
    """Each item's candidates, averaged by their chances. The log-likelihood of n errors is -(n/2) log MSE."""
    exposures = [panel.weights * option.indices[:, : panel.length] for option in seasons]
    candidates = [_candidates(panel, exposure, horizon) for exposure in exposures]
    errors, counts = _mean_square_errors(panel, candidates, exposures, horizon)
    evidence = -counts / 2 * np.log(errors)
    prior = np.full(evidence.shape[:2], (1 - _STEADY_PRIOR) / (evidence[..., 0].size - 1))
    if pattern is DemandPattern.AUTO:
        prior[0, 0] = _STEADY_PRIOR
    # Seasons that came to next to nothing only repeat the candidates before them.
    noise = errors.min(axis=(0, 1)) / np.maximum(candidates[0][0, :, -1], 1e-100) ** 2
    for later in range(1, len(seasons)):
        change = (seasons[later].indices - seasons[later - 1].indices)[:, panel.length :]
        evidence[later][:, _effect(change, horizon) <= _FAINT**2 * noise] = -np.inf
    if pattern is DemandPattern.SEASONAL:
        evidence[0][:, np.isfinite(evidence[1:]).any(axis=(0, 1))] = -np.inf
    if pattern is DemandPattern.STEADY:
        evidence[:, 1:] = -np.inf
    chances = mixture_chances(evidence, prior / prior.sum(), prior_items=2)
    chosen, rows = chances.sum(axis=1).argmax(axis=0), np.arange(panel.items)
    shares = chances[chosen, :, rows]
    shares /= shares.sum(axis=1, keepdims=True)
    levels = np.empty_like(panel.amounts)
    for index, options in enumerate(candidates):
        own = chosen == index
        levels[own] = np.einsum("ic,cit->it", shares[own], options[:, own])
    steady = (chances[0, 0] > 0.5) & (pattern is DemandPattern.AUTO)
    effects = np.array([_effect(option.indices[:, panel.length :], horizon) for option in seasons])
    marked = effects[chosen, rows] > _FAINT * noise * (pattern is DemandPattern.AUTO)
    return Levels(levels, chosen, marked, steady, shares @ _CANDIDATES)


def level_weights(smoothing_weight: float, year: int, periods: int) -> Floats:
    """The share of each period in a level with this smoothing weight, oldest first."""
    quick, slow = ((1 - rate) ** np.arange(periods)[::-1] for rate in (smoothing_weight, 1 / (2 * year)))
    return (1 - _SLOW_SHARE) * quick / quick.sum() + _SLOW_SHARE * slow / slow.sum()


def _candidates(panel: Panel, exposure: Floats, horizon: int) -> Floats:
    """The levels by candidate, item and period."""
    # The trend is the slope from the mean of two years to that of half a year.
    smoothing_weights = np.r_[
        0.0, _SMOOTHING_WEIGHTS, panel.slow_smoothing_weight, 4 * panel.slow_smoothing_weight
    ]
    weights = discounted_sums(exposure, smoothing_weights)
    means = ratio(discounted_sums(panel.amounts, smoothing_weights), weights)
    timed, periods = [*(1 + index for index in _TRENDED), -2, -1], np.arange(panel.length)
    ages = periods - ratio(discounted_sums(exposure * periods, smoothing_weights[timed]), weights[timed])
    slope = (means[-1] - means[-2]) / np.maximum(ages[-2] - ages[-1], panel.year / 8)
    recent = means[timed[:-2]]
    trended = recent + _TREND_KEPT[:, None, None] * slope * (ages[:-2] + (horizon + 1) / 2)
    blended = (1 - _SLOW_SHARE) * means[1:-2] + _SLOW_SHARE * means[-2]
    return np.concatenate([means[:1], blended, np.maximum(trended, recent / 2)])


def _effect(change: Floats, horizon: int) -> Floats:
    """The variance that a change of the indices brings to a lead time, or to as many single periods."""
    totals = totals_ahead(change, min(horizon, change.shape[1] // 4))
    return np.maximum(horizon * change.var(axis=1), totals.var(axis=1))


def _mean_square_errors(
    panel: Panel, candidates: list[Floats], exposures: list[Floats], horizon: int
) -> tuple[Floats, Floats]:
    """The MSE of past lead-time forecasts, by seasons, candidate and item, and each item's count."""
    weights, actual = panel.origin_weights(horizon), totals_ahead(panel.amounts, horizon)
    # Errors grow with the season, and a peak must not settle the matter alone.
    evened = ratio(
        weights * horizon, totals_ahead(exposures[-1], horizon) * weights.sum(axis=1, keepdims=True)
    )
    losses = np.empty((len(candidates), _CANDIDATES.size, panel.items))
    for index, (levels, exposure) in enumerate(zip(candidates, exposures, strict=True)):
        errors = actual - levels[..., :-horizon] * totals_ahead(exposure, horizon)
        losses[index] = np.einsum("cit,cit,it->ci", errors, errors, evened)
    exact = 1e-12 * (evened * actual**2).sum(axis=1) + 1e-200
    return losses + exact, effective_count(weights, horizon)
