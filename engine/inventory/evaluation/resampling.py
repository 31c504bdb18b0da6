"""An item's model as other histories, just as likely, would have given it."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from engine.data.sample import Sample
from engine.errors import FractileError
from engine.families.base import Distribution
from engine.fitting.estimation import estimate
from engine.inventory.cache import cached_on_owner
from engine.inventory.item_model import ItemModel
from engine.inventory.lead_time_demand.withdrawals import withdrawal_sizes
from engine.inventory.models.autocorrelation import variance_ratio
from engine.inventory.models.forecasting.forecast import Forecast
from engine.inventory.models.forecasting.levels import level_weights
from engine.inventory.models.history_fits import fit_histories
from engine.inventory.models.predictive import data_with_room, widened
from engine.inventory.models.selection import Modelled, model_demand
from engine.inventory.tables.history import DemandHistory, Withdrawals
from engine.numerics.arrays import Floats, Ints
from engine.progress import checkpoint

DRAWS = 120
NO_DEMAND = "no demand"  # a resample in which nothing was sold, and so no stock is needed


def resampled_models(model: ItemModel, periods_covered: float) -> Iterator[ItemModel | str | None]:
    """The models of bootstrap resamples, with None for one that fails. None at all if nothing was fitted."""
    lead_times = _refits(model.lead_time, 2) if model.lead_time else ()
    if model.timing and model.history.demand:
        others = _from_history(model, model.history.demand, periods_covered)
    elif demands := _refits(model.demand, 1):
        others = tuple(
            replace(model, demand=replace(model.demand, distribution=one)) if one else None for one in demands
        )
    else:
        others = (model,) * len(lead_times)
    for draw, other in enumerate(others):
        if isinstance(other, ItemModel) and model.lead_time and lead_times and (refit := lead_times[draw]):
            yield replace(other, lead_time=replace(model.lead_time, distribution=refit))
        else:
            # A copy, so that the kept models do not each hold on to a lead-time demand.
            yield replace(other) if isinstance(other, ItemModel) else other


@cached_on_owner
def _from_history(
    model: ItemModel, history: DemandHistory, covered: float
) -> tuple[ItemModel | str | None, ...]:
    """Whole periods are drawn, each with its withdrawals, as one large withdrawal raises both."""
    periods = (
        np.arange(history.amounts.size) if history.observed is None else np.flatnonzero(history.observed)
    )
    periods = (
        periods[periods >= history.amounts.size - model.forecast.fitted.size] if model.forecast else periods
    )
    # Where busy periods come in runs, so must those that are drawn.
    runs = variance_ratio(history.known, covered) > 1
    block = max(min(round(2 * covered), periods.size // 6), 1) if runs else 1
    firsts = np.random.default_rng(1).integers(periods.size, size=(DRAWS, -(-periods.size // block), 1))
    draws = periods[(firsts + np.arange(block)).reshape(DRAWS, -1)[:, : periods.size] % periods.size]
    histories = [_periods_of(history, drawn) for drawn in draws]
    fits = fit_histories(() if model.forecast else histories)
    found: list[ItemModel | str | None] = []
    for drawn, other in zip(draws, histories, strict=True):
        checkpoint()
        found.append(None if other.amounts.any() else NO_DEMAND)
        sizes = model.withdrawals and withdrawal_sizes(other, lumpy=True)
        if found[-1] is None and model.forecast:
            found[-1] = replace(
                model,
                forecast=_with_errors(model.forecast, history, periods, drawn, covered or 1.0),
                withdrawals=sizes,
            )
        elif found[-1] is None:
            with suppress(FractileError):
                found[-1] = replace(
                    model,
                    demand=model_demand(other, covered, model.demand.chosen, fits.get(other)),
                    withdrawals=sizes,
                )
    return tuple(found)


def _periods_of(history: DemandHistory, drawn: Ints) -> DemandHistory:
    taken = history.withdrawals
    if taken and taken.sizes.size:
        periods = np.clip(taken.days // history.period.days, 0, history.amounts.size - 1).astype(np.int64)
        times = np.bincount(drawn, minlength=history.amounts.size)[periods]
        taken = Withdrawals(taken.days.repeat(times), taken.sizes.repeat(times))
    return DemandHistory(history.amounts[drawn], history.period, withdrawals=taken)


def _with_errors(
    forecast: Forecast, history: DemandHistory, periods: Ints, drawn: Ints, covered: float
) -> Forecast:
    """The level and the variance that these periods' errors would have given in place of the real ones."""
    fitted = np.r_[np.zeros(history.amounts.size - forecast.fitted.size), forecast.fitted]
    usual, level = history.known.mean() / 2, forecast.level / forecast.survival
    errors: Floats = (history.amounts - fitted) / np.sqrt(fitted + usual)
    errors -= errors[periods].mean()
    shift = (
        level_weights(forecast.smoothing_weight, forecast.year, periods.size)
        @ errors[drawn]
        * np.sqrt(level + usual)
    )
    recency = level_weights(1 / (2 * forecast.year), forecast.year, periods.size)
    widening = recency @ errors[drawn] ** 2 / (np.mean(errors[periods] ** 2) or 1.0)
    # The indices of the time covered are a mean of other periods' errors, for which the oldest stand.
    count = min(math.ceil(covered), periods.size)
    shift += errors[drawn[:count]].mean() * np.sqrt(forecast.index_noise * (level + usual))
    moved = max(1 + float(shift) / level, 0.05)
    return replace(forecast, level=forecast.level * moved, variances=forecast.variances * widening)


@cached_on_owner
def _refits(model: Modelled, seed: int) -> tuple[Distribution | None, ...]:
    """Fits to resamples of the model's own data, which hold even where its family is not the true one."""
    fit = model.fit
    if fit is None or (not fit.estimate.free and fit.family != "empirical"):
        return ()
    found: list[Distribution | None] = [None] * DRAWS
    generator = np.random.default_rng(seed)
    for draw in range(DRAWS):
        checkpoint()
        with suppress(FractileError):
            sample = _resampled(fit.sample, generator)
            if model.roomy:
                found[draw] = data_with_room(sample)
            else:
                found[draw] = widened(
                    estimate(sample, fit.request, fit.distribution).distribution, model.widening
                )
    return tuple(found)


def _resampled(sample: Sample, generator: np.random.Generator) -> Sample:
    counts = generator.multinomial(round(sample.size), sample.counts / sample.size).astype(float)
    seen = counts > 0
    return Sample(sample.recorded_lower[seen], sample.recorded_upper[seen], counts[seen], sample.resolution)
