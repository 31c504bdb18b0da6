"""Seasonal indices: ratios to a moving mean, pooled over the items, and an item's own where they earn it.

These are group seasonal indices (Ouwehand and others 2007), shrunk as by Miller and Williams (2003).
The index of a past period comes from the other years alone, so that its errors are those of a forecast.
Each part of an index is scaled by how well it forecast the years that it was not made from.
"""

import copy
from typing import NamedTuple

import numpy as np
from scipy import fft, special

from engine.inventory.models.forecasting.empirical_bayes import population_of
from engine.inventory.models.forecasting.panel import Panel, ratio, totals_ahead
from engine.inventory.units import Period
from engine.numerics.arrays import Floats, Mask

_YEAR_DAYS = 365.25
_YEARLY_FADE = 0.7  # what a year counts beside the next
_LEAST_INDEX = 0.02
_LEAST_OBSERVED = 0.7
# From so many items on, their mean is sharp enough to need no smoothing.
_CROWD = 10
_SPLITS = 2  # so that a table has at most four kinds of season


class Cycle(NamedTuple):
    """A seasonal cycle, such as the week or the year. Both figures are in periods."""

    length: float
    widths: tuple[int, ...] = (1,)  # over which neighbouring periods may be smoothed, sharpest first


def cycles_of(period: Period) -> tuple[Cycle, ...]:
    """The seasonal cycles that such periods can show, shortest first."""
    if period is Period.HOUR:
        return Cycle(24), Cycle(168)
    if period.days > 7:
        return (Cycle(12, (1, 2)),) * (period is Period.MONTH)
    week = round(7 / period.days)
    year = Cycle(_YEAR_DAYS / period.days, (week, 3 * week, 7 * week))
    return (Cycle(week), year) if week > 1 else (year,)


class Seasons(NamedTuple):
    indices: Floats  # for each item, of every past period and then of those ahead
    out_of_sample: Mask  # the past periods whose index comes from other cycles
    noise: Floats  # the share of a period's variance that each item's own chance leaves in its index


def seasons_of(panel: Panel, ahead: int, insist: bool = False, wanted: bool = True) -> list[Seasons]:
    """No seasons, and then with each further cycle that the history is long enough for.

    To `insist` takes them even where they could be chance, and from a single cycle.
    """
    none = np.ones((panel.items, panel.length + ahead))
    found = [Seasons(none, np.ones(panel.length, bool), np.zeros(panel.items))]
    for cycle in cycles_of(panel.period) if wanted else ():
        if panel.length >= round(cycle.length) * (1 if insist else 13 / 12):
            exposure = panel.weights * found[-1].indices[:, : panel.length]
            indices, out_of_sample, noise = _Estimate(panel, exposure, cycle, ahead, insist).seasons()
            found.append(Seasons(found[-1].indices * indices, out_of_sample, found[-1].noise + noise))
    return found


class _Estimate:
    """One cycle. A swing is a ratio to the moving mean, less one."""

    def __init__(self, panel: Panel, exposure: Floats, cycle: Cycle, ahead: int, insist: bool) -> None:
        self.past, self.grain, self.insist = panel.length, cycle.widths[0], insist
        self.cycles = panel.length / cycle.length
        expected = exposure * _moving_mean(panel, exposure, round(cycle.length))
        self.swings = ratio(panel.amounts, expected, 1.0) - 1
        # Precisions, for a variance that grows as the mean to the power 1.5, and is never quite nil.
        weights, periods = np.sqrt(expected), (expected > 0).sum(axis=1, keepdims=True)
        noise = ratio((weights * (self.swings**2 + 0.01)).sum(axis=1, keepdims=True), periods)
        self.weights = ratio(weights, noise)
        # No item counts in the pool for more than two usual ones.
        usual = ratio(self.weights.sum(axis=1, keepdims=True), periods)
        most = 2 * np.median(usual[usual > 0]) if usual.any() else 0.0
        self.votes = self.weights * np.minimum(ratio(most, usual), 1.0)
        self.crowd = np.count_nonzero(usual) >= _CROWD
        lags = np.arange(self.past + ahead, dtype=float)
        self.kernels = [_other_cycles(lags, cycle.length, width, panel.year) for width in cycle.widths]
        self.out_of_sample = _convolved(np.ones(self.past), self.kernels[0])[: self.past] > 0.3

    def seasons(self, splits: int = _SPLITS) -> Seasons:
        weights = self.votes.sum(axis=0)
        seen = ratio((self.votes * self.swings).sum(axis=0), weights)
        kernels = self.kernels[:1] if self.crowd else self.kernels[::-1]
        swings = max((self._pooled(kernel, seen, weights) for kernel in kernels), key=lambda one: one[1])[0][
            None
        ]
        shares = np.full(len(self.swings), 1 / len(self.swings))
        if len(self.swings) > 1:
            loadings = self._loadings(seen, weights)
            if splits and min(np.count_nonzero(loadings > 0), np.count_nonzero(loadings <= 0)) >= _CROWD:
                return self._by_kind(loadings > 0, splits - 1)
            swings = swings * loadings[:, None]
            left = self.swings - swings[:, : self.past]
            # The items that do not follow the table are another kind, with other habits of their own.
            for kind in (loadings == 0, loadings != 0):
                if kind.any():
                    own, kept = self._own(left[kind], self.weights[kind])
                    swings[kind] += own
                    shares[kind] = np.maximum(shares[kind], kept**2)
        return Seasons(np.maximum(1 + swings, _LEAST_INDEX), self.out_of_sample, shares / self.cycles)

    def _by_kind(self, follows: Mask, splits: int) -> Seasons:
        """Each kind pools by itself, so that the summer items lend no peak to the winter ones."""
        indices, noise = np.empty((follows.size, self.kernels[0].size)), np.empty(follows.size)
        for kind in (follows, ~follows):
            part = copy.copy(self)
            part.swings, part.weights, part.votes = self.swings[kind], self.weights[kind], self.votes[kind]
            indices[kind], _, noise[kind] = part.seasons(splits)
        return Seasons(indices, self.out_of_sample, noise)

    def _pooled(self, kernel: Floats, seen: Floats, weights: Floats) -> tuple[Floats, float]:
        """The table's swings, and how much of its squared error they save."""
        swings = _weighted_mean(seen, weights, kernel)
        predicted = swings[: self.past]
        squares = float(weights @ predicted**2)
        slope = float(ratio(weights @ (predicted * seen), squares, float(self.insist)))
        if self.insist and self.out_of_sample.mean() < 0.5:
            slope = max(slope, 0.5)
        residuals = seen - slope * predicted
        scores = totals_ahead(np.r_[0.0, weights * predicted * residuals], self.grain)
        # Each pair of years is counted twice, once from either side.
        belief = self._belief(slope, float(ratio(2 * scores @ scores / self.grain, squares**2)))
        kept = min(max(slope, 0.0), 1.0)
        noise = float(ratio(weights @ (residuals**2 * self.out_of_sample), weights @ self.out_of_sample))
        if self.crowd:
            # A first Christmas is no forecast, but must not be taken for a rise of the level either.
            swings[: self.past] = np.where(self.out_of_sample, predicted, seen)
        # A swing of many standard deviations is no luck, and is kept whole.
        swings *= belief * (kept + (1 - kept) * ratio(swings**2, swings**2 + 9 * noise))
        return swings, squares * belief * kept * (2 * slope - belief * kept)

    def _loadings(self, seen: Floats, weights: Floats) -> Floats:
        """How strongly each item follows the others' swings: not at all, or else about as the rest do."""
        rest = weights - self.votes
        others = ratio(weights * seen - self.votes * self.swings, rest * (rest > 1e-9 * weights))
        precisions = self.weights / np.maximum(1 + others, 1.0) ** 1.5
        slopes, variances, _ = _regressions(self.swings, others, precisions, self.grain)
        follows = np.full(slopes.size, 0.9)
        for _ in range(8):
            centre, between = population_of(slopes, variances, follows)
            odds = _log_normal(slopes, centre, variances + between) - _log_normal(slopes, 0.0, variances)
            follows = special.expit(odds + special.logit((follows.sum() + 1.8) / (slopes.size + 2)))
        drawn = centre + (slopes - centre) * between / (between + variances)
        return np.clip(drawn * (follows > 0.5), -1.0, 3.0)

    def _own(self, left: Floats, weights: Floats) -> tuple[Floats, Floats]:
        """Each item's own swings, smoothed as suits the table best, and the share that is kept of them."""
        tried = []
        for kernel in self.kernels:
            swings, judged = _weighted_mean(left, weights, kernel), weights * self.out_of_sample
            slopes, variances, precisions = _regressions(left, swings[:, : self.past], judged, 2 * self.grain)
            centre, between = population_of(slopes, variances, np.ones(slopes.size))
            centre = min(centre, 1.0) * self._belief(centre, 1 / (1 / (variances + between)).sum())
            kept = np.clip(centre + (slopes - centre) * between / (between + variances), 0.0, 1.0)
            tried.append((kept[:, None] * swings, kept, precisions @ (kept * (2 * slopes - kept))))
        return max(tried, key=lambda one: one[2])[:2]

    def _belief(self, slope: float, variance: float) -> float:
        """The James-Stein factor 1 - v/b², which is nil for a slope within a standard error of nil."""
        return 0.0 if slope <= 0 else 1.0 if self.insist else max(1 - variance / slope**2, 0.0)


def _regressions(
    seen: Floats, predicted: Floats, weights: Floats, repeats: int
) -> tuple[Floats, Floats, Floats]:
    """Each item's slope of the seen swings on the predicted, with its variance and its sum of squares.

    The last is in units of the noise. `repeats` is how often each piece of evidence is counted.
    """
    squares = (weights * predicted**2).sum(axis=1)
    slopes = ratio((weights * predicted * seen).sum(axis=1), squares)
    residuals = (weights * (seen - slopes[:, None] * predicted) ** 2).sum(axis=1)
    precisions = squares / (ratio(residuals, np.count_nonzero(weights, axis=1)) + 1e-6)
    return slopes, repeats / (precisions + 1e-6), precisions


def _log_normal(values: Floats, mean: float, variances: Floats) -> Floats:
    return -((values - mean) ** 2 / variances + np.log(variances)) / 2


def _moving_mean(panel: Panel, exposure: Floats, length: int) -> Floats:
    """Over the cycle around each period, or 0 where too little of that was observed.

    At the ends it keeps its slope, lest a trend pass for a season.
    """
    padded = np.pad([panel.amounts, exposure, panel.observed], ((0, 0), (0, 0), (1, 0)))
    totals, exposures, observed = totals_ahead(padded, length)
    sold = totals > 1e-12 * totals.max(axis=1, keepdims=True)
    means = ratio(totals * sold, exposures * (observed > _LEAST_OBSERVED * length))
    periods, last = np.arange(panel.length), means.shape[1] - 1
    windows = np.clip(periods - length // 2, 0, last)
    beyond, span = periods - windows - (length - 1) / 2, min(length, last)
    early, late = (
        (means[:, [then + span]] - means[:, [then]]) * (means[:, [then]] > 0) for then in (0, last - span)
    )
    sloped = means[:, windows] + beyond * np.where(beyond < 0, early, late) / length
    return np.maximum(sloped, means[:, windows] / 2) * (means[:, windows] > 0)


def _other_cycles(lags: Floats, length: float, width: int, year: int) -> Floats:
    """The weight of a period at each lag: a triangle round each whole number of cycles but none."""
    cycles = np.round(lags / length)
    nearness = np.maximum(1 - np.abs(lags - cycles * length) / width, 0.0)
    return nearness * (cycles > 0) * _YEARLY_FADE ** (lags / year)


def _weighted_mean(values: Floats, weights: Floats, kernel: Floats) -> Floats:
    total = _convolved(weights, kernel)
    # The transform leaves rounding noise where there should be nothing.
    return ratio(
        _convolved(weights * values, kernel),
        total * (total > 1e-9 * total.max(axis=-1, keepdims=True, initial=1e-100)),
    )


def _convolved(values: Floats, kernel: Floats) -> Floats:
    """Σ_u values[u] kernel[|t - u|], for each t that the kernel has."""
    size = fft.next_fast_len(2 * kernel.size, real=True)
    both_ways = np.r_[kernel, np.zeros(size - 2 * kernel.size + 1), kernel[:0:-1]]
    return fft.irfft(fft.rfft(values, size) * fft.rfft(both_ways), size)[..., : kernel.size]
