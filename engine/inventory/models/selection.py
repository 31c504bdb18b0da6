"""Choosing the models of demand and lead time that a plan should rest on.

The best fit is not the best forecast: it takes its estimates for the truth, and so promises too much. The
recommended model is therefore a good fit, widened for what the history leaves uncertain.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from engine import words
from engine.assessment.fit import Fit, fit_request
from engine.assessment.goodness.verdict import Grade
from engine.errors import FractileError
from engine.families.base import Distribution
from engine.families.derived.empirical import empirical
from engine.families.discrete.table import ProbabilityTable
from engine.fitting.problem import Request
from engine.inventory.cache import cached_on_owner
from engine.inventory.inputs import Source
from engine.inventory.models.autocorrelation import variance_ratio
from engine.inventory.models.history_fits import LARGEST, HistoryFit, fit_histories
from engine.inventory.models.predictive import data_with_room, widened
from engine.inventory.tables.history import FEW_ORDERS, DemandHistory, OrderHistory
from engine.inventory.units import Period
from engine.notices import Level, Notice, note, warning
from engine.numerics.arrays import Floats

DATA_ITSELF = "empirical"
_DATA_NAME = "The data itself"
# From here on, data that no simple family fits are enough to stand for themselves.
_ENOUGH_TO_STAND_ALONE = 40


@dataclass(frozen=True, eq=False)
class Modelled:
    """A model of demand per period, or of lead time, and what it rests on."""

    distribution: Distribution
    name: str
    period: Period
    fit: Fit | None = None
    widening: float = 1.0  # what the fit's variance was multiplied by
    roomy: bool = False  # the data itself, with room for a longer lead time than any so far
    observed: tuple[float, float] | None = None  # the data's own mean and variance
    notices: tuple[Notice, ...] = ()
    chosen: str = ""  # the family, where the user chose one
    source: Source | None = None  # where the user gave the model


def name_of(distribution: Distribution) -> str:
    if distribution.name == DATA_ITSELF:
        return _DATA_NAME
    return "Constant" if distribution.var() == 0 else distribution.label


def as_given(source: Source, distribution: Distribution) -> Modelled:
    name = source.name or name_of(distribution)
    return Modelled(distribution, name, source.period, source.fit, notices=_doubts(source.fit), source=source)


def _doubts(fit: Fit | None) -> tuple[Notice, ...]:
    """About a fit that the user chose."""
    if fit is None:
        return ()
    found = [notice for notice in fit.own_notices if notice.level is not Level.NOTE]
    if fit.judgement.grade is Grade.POOR:
        text = f"{fit.distribution.label} fits poorly, so the promised service is in doubt."
        found.append(warning("poor-fit", f"{text} {fit.judgement.reason}"))
    return tuple(found)


def model_lead_time(orders: OrderHistory, family: str = "", fitted: HistoryFit | None = None) -> Modelled:
    """`fitted` is the history's, where it has been fitted along with others."""
    if not orders.received.size:
        raise FractileError("No order has been delivered yet, so there is no lead time. Type one instead.")
    if fitted is None:
        _check_size(orders.lead_times, "lead time")
    return _lead_time_model(fitted or fit_histories([orders])[orders], orders.unit, family)


@cached_on_owner  # items often share a supplier's orders
def _lead_time_model(fitted: HistoryFit, unit: Period, family: str) -> Modelled:
    count, sample = fitted.size, fitted.sample
    if not (family or fitted.constant) and count >= FEW_ORDERS and (fitted.misfit or not fitted.best):
        fit = fit_request(sample, Request(DATA_ITSELF))
        name = "The data, with a tail added"
        return Modelled(data_with_room(sample), name, unit, fit, roomy=True, observed=fitted.observed)
    reason = f"because {words.counted(count, 'delivery', 'deliveries')} leave its spread uncertain"
    return _model(fitted, unit, family, _estimation_factor(count), "lead-time", reason)


def model_demand(
    history: DemandHistory, periods_covered: float, family: str = "", fitted: HistoryFit | None = None
) -> Modelled:
    """The steady model: every period is a draw from one distribution. `fitted` is as for a lead time."""
    amounts, period = history.known, history.period
    if not np.count_nonzero(amounts):
        raise FractileError("There was no demand at all, so no stock is needed on this evidence.")
    if amounts.size < 3:
        raise FractileError(
            f"The demand history has only {period.counted(amounts.size)}, and a model needs at least 3. "
            "Sum it by a shorter period, or type a model."
        )
    if fitted is None:
        _check_size(amounts, "demand")
        fitted = fit_histories([history])[history]
    persistence = variance_ratio(amounts, periods_covered)
    # An error in the estimated mean repeats itself in every period that is covered.
    factor = persistence * _estimation_factor(fitted.positive, periods_covered / amounts.size)
    reason = (
        f"because busy {period}s come in runs"
        if persistence > 1.05
        else f"because {period.counted(amounts.size)} leave its level and spread uncertain"
    )
    return _model(fitted, period, family, factor, "demand", reason, keep_moments=True)


def moments_of(values: Floats) -> tuple[float, float]:
    """The mean and the variance, as the normal formula takes them."""
    return float(values.mean()), float(values.var(ddof=1)) if values.size > 1 else 0.0


def _check_size(values: Floats, what: str) -> None:
    if values.max() > LARGEST:
        raise FractileError(f"A {what} of {words.number(values.max())} is too large to be meant. Correct it.")


def _estimation_factor(count: int, level_share: float | None = None) -> float:
    """How much wider, in variance, a 95% prediction from `count` values is than one from known parameters."""
    count = max(count, 4)
    student = float(special.stdtrit(count - 1, 0.95) / special.ndtri(0.95))
    return student**2 * count / (count - 1) * (1 + (1 / count if level_share is None else level_share))


def _model(
    fitted: HistoryFit,
    period: Period,
    family: str,
    factor: float,
    what: str,
    reason: str,
    keep_moments: bool = False,
) -> Modelled:
    """The best fit with `factor` times its variance. `what` and `reason` are for the notice."""
    sample, best, observed = fitted.sample, fitted.best, fitted.observed
    if fitted.constant:
        return Modelled(ProbabilityTable.constant(sample.points[0]), "Constant", period, observed=observed)
    if family:
        chosen = fit_request(sample, Request(family))
        name, doubts = name_of(chosen.distribution), _doubts(chosen)
        return Modelled(
            chosen.distribution, name, period, chosen, observed=observed, notices=doubts, chosen=family
        )
    if best is None or (fitted.misfit and sample.size >= _ENOUGH_TO_STAND_ALONE and factor < 1.25):
        fit = fit_request(sample, Request(DATA_ITSELF)) if sample.size >= 3 else None
        return Modelled(empirical(sample), _DATA_NAME, period, fit, observed=observed)
    if keep_moments:
        # A sum of many periods remembers little of their shape but its mean and variance.
        factor *= fitted.variance / best.distribution.var()
    model, notices = widened(best.distribution, factor), []
    if (wider := model.sd() / best.distribution.sd() - 1) >= 0.03:
        text = f"The {what} model is {words.percent(wider, 2)} wider than the best fit, {reason}."
        notices.append(note("widened", text))
    return Modelled(model, model.label, period, best, factor, observed=observed, notices=tuple(notices))
