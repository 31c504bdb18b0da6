"""The answer to the analyst's question and how sure it is, boiled down to what the window shows."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

import numpy as np
from scipy.special import ndtri

from engine.assessment.confidence.limits import Interval, Limits
from engine.assessment.confidence.normal_theory import has_exact_limits
from engine.assessment.confidence.query import Answer, Query, answer_to
from engine.assessment.fit import GIVEN, Fit
from engine.assessment.resampling.bootstrap import FEWEST_DRAWS
from engine.charts.curves import BAND_SHARES
from engine.data.sample import Sample
from engine.errors import FractileError
from engine.families.base import Distribution
from engine.families.derived.combined import follows_data
from engine.notices import Notice, note, warning
from engine.numerics.arrays import Floats
from engine.progress import Progress
from engine.project.model import Model
from engine.project.scores import SHARES

DRAWS = 199  # for a 90% interval. A higher level takes more, to have as many beyond its limits
_MOST_TIMES_DRAWS = 10
# The shares of DRAWS after which the window shows what it has so far.
_STAGES = (0.2, 0.5, 1.0)
_REJECTED = 0.01
_REMEMBERED = 12  # questions, for each fit


@dataclass(frozen=True, eq=False)
class Uncertainty:
    answer: Answer
    mean: Interval
    quantiles: dict[float, Interval]  # at SHARES
    band: tuple[Floats, Floats]  # at BAND_SHARES
    basis: str
    p_values: dict[str, float]
    parameters: dict[str, Interval]
    notices: tuple[Notice, ...]
    draws: int  # of the bootstrap so far
    final: bool


_known: WeakKeyDictionary[Fit, dict[tuple[int, Query], Uncertainty]] = WeakKeyDictionary()


def has_intervals(fit: Fit | None) -> bool:
    """A model that was set by hand has none."""
    return fit is not None and (fit.method != GIVEN or follows_data(fit.distribution))


def plain_answer(model: Model, query: Query) -> Answer:
    """Without its interval, and so at once."""
    return answer_to(query, model.distribution, None, capability_widening(model.fit))


def quick_answer(model: Distribution, fit: Fit | None, query: Query) -> Answer:
    """With its interval where that needs no bootstrap."""
    return answer_to(query, model, fit.direct_limits(query.level) if fit else None, capability_widening(fit))


def sure_answer(fit: Fit, query: Query, seed: int, progress: Progress) -> Answer:
    """With its interval, by the least work that gives one."""
    if has_intervals(fit) and not fit.direct_limits(query.level):
        with suppress(FractileError):  # too few values for a bootstrap
            return measure_uncertainty(fit, query, seed, progress).answer
    return quick_answer(fit.distribution, fit, query)


def known_uncertainty(fit: Fit | None, query: Query, seed: int) -> Uncertainty | None:
    return _known.get(fit, {}).get((seed, query)) if fit else None


def measure_uncertainty(fit: Fit, query: Query, seed: int, progress: Progress) -> Uncertainty:
    known = known_uncertainty(fit, query, seed)
    return known if known and known.final else _measure(fit, query, seed, _stages(fit, query)[-1], progress)


def firm_up(fit: Fit, query: Query, seed: int, progress: Progress) -> Uncertainty:
    """The next stage on the way to `measure_uncertainty`. Call it until the answer is final."""
    stages = _stages(fit, query)
    if known := known_uncertainty(fit, query, seed):
        draws = next((stage for stage in stages if stage > known.draws), stages[-1])
    else:
        # The samples that were refitted for an earlier question serve this one too.
        earlier = [found.draws for (own, _), found in list(_known.get(fit, {}).items()) if own == seed]
        draws = max((stage for stage in stages if stage in earlier), default=stages[0])
    return _measure(fit, query, seed, draws, progress)


def _stages(fit: Fit, query: Query) -> list[int]:
    """Numbers of draws. Limits that need none come first, and the draws then give only the p-values."""
    if follows_data(fit.distribution):
        return [0]
    stages = [max(int(share * DRAWS), FEWEST_DRAWS) for share in _STAGES]
    if fit.direct_limits(query.level):
        return [0, *stages]
    times = min(math.ceil(0.1 / (1 - query.level) - 1e-9), _MOST_TIMES_DRAWS)
    return [*stages, (DRAWS + 1) * times - 1]


def _measure(fit: Fit, query: Query, seed: int, draws: int, progress: Progress) -> Uncertainty:
    bootstrap, level = fit.bootstrap(draws, seed, progress) if draws else None, query.level
    p_values, notices = (bootstrap.p_values, bootstrap.notices) if bootstrap else ({}, ())
    limits = fit.limits(level, seed, draws)
    band = limits.quantiles(BAND_SHARES)
    # Few draws cannot give a p-value under 1 / (draws + 1).
    rejected = draws and p_values.get("ad", 1) <= max(_REJECTED, 1 / (draws + 1))
    if rejected and fit.sample.single.all():
        limits = _covering_data(limits, fit.sample, level)
        text = "The misfit is more than chance, so the intervals are widened to cover the data's percentiles."
        notices = (*notices, note("widened-intervals", text))
    elif rejected:
        text = (
            "The misfit is more than chance, and the intervals assume that there is none. Prefer Combined's."
        )
        notices = (*notices, warning("misfit-intervals", text))
    low, high = limits.quantiles(np.array(SHARES))
    found = Uncertainty(
        answer_to(query, fit.distribution, limits, capability_widening(fit)),
        limits.mean(),
        dict(zip(SHARES, zip(low.tolist(), high.tolist(), strict=True), strict=True)),
        band,
        limits.basis,
        p_values,
        fit.parameter_intervals(level, seed, draws) if draws else {},
        notices,
        draws,
        draws == _stages(fit, query)[-1],
    )
    _known[fit] = dict(list(_known.get(fit, {}).items())[-_REMEMBERED:]) | {(seed, query): found}
    return found


def _covering_data(limits: Limits, sample: Sample, level: float) -> Limits:
    """Widened to the order statistics between which each percentile lies, whatever the distribution."""

    def quantiles(p: Floats) -> tuple[Floats, Floats]:
        slack = ndtri((1 + level) / 2) * np.sqrt(p * (1 - p) / sample.size)
        (low, high), (least, most) = limits.quantiles(p), sample.quantile([p - slack, p + slack])
        return np.fmin(low, least), np.fmax(high, most)

    return replace(limits, quantiles=quantiles)


def capability_widening(fit: Fit | None) -> float:
    """A normal's Ppk and ppm go by the sample's own standard deviation s, as quality manuals have it."""
    if fit and fit.family == "normal" and has_exact_limits(fit.sample, fit.request, fit.estimate):
        return fit.sample.sd / fit.distribution.sd()
    return 1.0
