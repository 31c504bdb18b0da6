"""The variance of demand over a whole lead time, from each item's past errors over times as long.

One period's variance times the lead time is too small wherever the level moves, as an error in the level
repeats itself in every period.
"""

from typing import NamedTuple

import numpy as np

from engine.inventory.models.forecasting.panel import Panel, effective_count, ratio, totals_ahead
from engine.inventory.units import Period
from engine.numerics.arrays import Floats, Mask

# With fewer observed periods an item is new, and its variance leans on those of the older ones.
SETTLED = 13
_TABLE_COUNTS_AS = 4  # so many of an item's own errors
_LEAST_OLDER_ITEMS = 5
# Holidays and the weather wander, and so a season comes early or late by about this much.
_SEASON_TIMING_SD_DAYS = 5.0


class Errors(NamedTuple):
    horizons: Floats  # rising, in periods
    variances: Floats  # by item and horizon, at a seasonal index of 1
    growth: Floats  # the share by which each item's grow for each period that passes before the lead time
    leaning: Mask  # the new items that lean on the table


def seasonal_scale(index: Floats) -> Floats:
    """How a variance goes with the seasonal index: as its power 1.5 in a peak, and in proportion below 1."""
    return index * np.sqrt(np.maximum(index, 1.0))


def forecast_errors(panel: Panel, levels: Floats, indices: Floats, trusted: Floats, horizon: int) -> Errors:
    """`trusted` is the weight of each item's errors in each period, and `indices` are those of the past."""
    exposure = panel.weights * indices
    usual = ratio(panel.amounts @ panel.recency, exposure @ panel.recency)
    # The variance follows the level, but a quiet spell does not make an item safe.
    sizes = levels + usual[:, None] / 2

    def measured(length: int, delay: int = 0) -> tuple[Floats, Floats]:
        """The variance now, and how many errors it rests on."""
        weights = panel.origin_weights(length, delay) * totals_ahead(trusted, length, delay) / length
        origins, exposed = weights.shape[1], totals_ahead(exposure, length, delay)
        errors = totals_ahead(panel.amounts, length, delay) - levels[:, :origins] * exposed
        seen = totals_ahead(panel.weights, length, delay)
        scale = (weights * sizes[:, :origins] * seasonal_scale(ratio(exposed, seen)) * seen).sum(
            axis=1
        ) / length
        return ratio((weights * errors**2).sum(axis=1), scale) * sizes[:, -1], effective_count(
            weights, length
        )

    def shrunk(shorter: Floats, otherwise: float, length: int, delay: int = 0) -> Floats:
        """Drawn towards a better known variance of the item's, times the table's usual ratio to that."""
        own, count = measured(length, delay)
        ratios = ratio(own, shorter)
        usual_ratio = (ratios.sum() + otherwise) / (np.count_nonzero(ratios) + 1)
        return (count * own + _TABLE_COUNTS_AS * usual_ratio * shorter) / (count + _TABLE_COUNTS_AS)

    doublings = 2 ** np.arange(max(panel.length // 4, 1).bit_length())
    horizons = np.union1d(doublings, horizon)
    single, leaning = _with_new_items(panel, measured(1)[0], levels[:, -1])
    variances = np.column_stack([single, *(shrunk(single, length, length) for length in horizons[1:])])
    growth, delay = np.zeros(panel.items), min(panel.year // 2, panel.length // 3)
    if delay:
        prompt = variances[:, np.searchsorted(horizons, horizon)]
        growth = np.maximum(ratio(shrunk(prompt, 1.0, horizon, delay), prompt) - 1, 0.0) / delay
    # The errors of a new item have not yet shown how uncertain its level is.
    periods = panel.seen[:, -1:]
    variances *= 1 + ratio(horizons * np.maximum(1 - periods / SETTLED, 0.0), periods)
    return Errors(horizons.astype(float), np.maximum.accumulate(variances, axis=1), growth, leaning)


def season_timing_doubt(
    panel: Panel, levels: Floats, indices: Floats, out_of_sample: Mask, horizon: int
) -> Floats:
    """How much of the usual doubt of a season's timing each item keeps, given how it has kept time before.

    It is the regression of past squared errors on the variance that the usual error of timing would have
    caused, with the steepest edge ahead counted as one that was mistimed. `indices` go on into the year
    ahead.
    """
    step, timing_sd = timing_sd_in_steps(panel.period)
    totals = np.pad(totals_ahead(indices, horizon), ((0, 0), (step, step)), mode="edge")
    here = totals[:, step:-step]
    timing_variances = (
        timing_sd**2 * ((totals[:, : -2 * step] - here) ** 2 + (totals[:, 2 * step :] - here) ** 2) / 2
    )
    weights = (
        panel.origin_weights(horizon)
        * (totals_ahead(out_of_sample.astype(float), horizon) == horizon)
        / horizon
    )
    origins = weights.shape[1]
    expected = totals_ahead(panel.weights * indices[:, : panel.length], horizon)
    errors = ratio(totals_ahead(panel.amounts, horizon), levels[:, :origins]) - expected
    past, steepest = timing_variances[:, :origins], timing_variances[:, origins:].max(axis=1) ** 2
    shown = (weights * past * errors**2).sum(axis=1) + steepest
    return np.minimum(ratio(shown, (weights * past**2).sum(axis=1) + steepest), 1.0)


def timing_sd_in_steps(period: Period) -> tuple[int, float]:
    """A step of whole weeks, which keeps the days of the week, and the SD of a season's timing in steps."""
    step = max(round(7 / period.days), 1)
    return step, _SEASON_TIMING_SD_DAYS / (step * period.days)


def _with_new_items(panel: Panel, variances: Floats, levels: Floats) -> tuple[Floats, Mask]:
    """One period's variances, with those of new items drawn to the older items' power law, v = a μ^b."""
    periods = panel.seen[:, -1]
    older = (periods >= SETTLED) & (variances > 0) & (levels > 0)
    enough = np.count_nonzero(older) >= _LEAST_OLDER_ITEMS
    if enough:
        x, y = np.log(levels[older]), np.log(variances[older])
        power = np.clip(ratio(np.cov(x, y)[0, 1], x.var(ddof=1), 1.5), 1.0, 2.0)
        expected = np.exp(np.mean(y - power * x)) * levels**power
    else:
        expected = levels**2 / np.maximum(periods, 1)
    errors = ratio((panel.amounts - panel.weights * levels[:, None]) ** 2, panel.weights)
    own = np.where(variances > 0, variances, ratio(errors.sum(axis=1), periods - 1))
    lean = np.maximum(1 - (periods - 1) / (SETTLED - 1), 0.0)
    return np.where(lean > 0, lean * expected + (1 - lean) * own, variances), (lean > 0) & enough
