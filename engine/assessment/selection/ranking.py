"""Fitting many families to one sample."""

import logging
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from engine.assessment.confidence.order_statistics import beyond_sample
from engine.assessment.confidence.query import Asked, Query, bare_answer
from engine.assessment.fit import Fit, fit_request, judge
from engine.assessment.goodness.data_checks import data_notices
from engine.assessment.goodness.fit_checks import ENDS_AT_LARGEST
from engine.assessment.goodness.verdict import Grade
from engine.assessment.selection.model_averaging import combine
from engine.assessment.selection.recommendation import (
    TEXTBOOK,
    Criterion,
    in_order,
    objection,
    order_notices,
    plausible,
    recommend,
    verdict_notices,
)
from engine.data.censoring import is_life_data
from engine.data.sample import Sample
from engine.errors import FractileError
from engine.families import catalog
from engine.families.base import Distribution
from engine.families.derived.smoothed import Smoothed
from engine.families.derived.truncated import Truncation
from engine.families.initial_estimates import is_whole
from engine.families.parameter import UPPER
from engine.fitting.estimation import check_fittable
from engine.fitting.problem import Bounds, Request
from engine.fitting.refusals import check_bounds, check_truncation
from engine.fitting.smoothing.quantiles import effective_bounds, on_recorded_grid
from engine.notices import Notice
from engine.parallel.study import run_each
from engine.progress import Progress, silent


@dataclass(frozen=True)
class Settings:
    """The user's choices for a whole ranking."""

    resolution: float | None = None
    bounds: Bounds = field(default_factory=Bounds)
    criterion: Criterion = Criterion.AICC
    families: tuple[str, ...] | None = None  # None is those that suit the data
    truncation: Truncation = field(default_factory=Truncation)

    def applied_to(self, request: Request) -> Request:
        return replace(request, bounds=self.bounds, truncation=self.truncation)


@dataclass(frozen=True)
class Failure:
    family: str
    reason: str


@dataclass(frozen=True, eq=False, repr=False)
class Ranking:
    sample: Sample
    criterion: Criterion
    fits: tuple[Fit, ...]  # the recommended one, and then the best first
    failures: tuple[Failure, ...]
    recommended: Fit | None  # None where no fit can be relied on
    combined: Distribution | None = None
    notices: tuple[Notice, ...] = ()  # about the data and the ranking as a whole
    combined_leads: bool = True  # a ranking from project format 1 keeps the answer that it gave

    def __repr__(self) -> str:
        return f"<Ranking of {len(self.fits)} fits; recommended: {self.recommended!r}>"

    @cached_property
    def plausible(self) -> tuple[Fit, ...]:
        """The fits that the data cannot tell from the best, best first."""
        return tuple(plausible(self.fits))

    @property
    def best(self) -> Fit | None:
        """The recommended fit or, for want of one, the first."""
        return self.recommended or next(iter(self.fits), None)

    @cached_property
    def combined_fit(self) -> Fit | None:
        """Combined beside the data."""
        if self.combined is None:
            return None
        asked = self.fits[0].request
        request = Request(self.combined.name, bounds=asked.bounds, truncation=asked.truncation)
        return replace(judge(self.combined, self.sample), request=request)

    @property
    def leading(self) -> tuple[Fit, ...]:
        """What to show and export: Combined, which gives the answer, and then the best formula.

        Whoever asked for a single family gets that alone.
        """
        combined = self.combined_fit if self.combined_leads and len(self.fits) > 1 else None
        return tuple(fit for fit in (combined, self.best) if fit)

    def answering(self, query: Query) -> Fit:
        """The model that gives the answer: the first of `leading`, except for the share outside limits.

        Parts per million lie far past the data, where Combined keeps a cautious tail whatever they show. So a
        capability study takes the starred formula if that fits well, as ISO 22514-2 does. One that ends
        just past the data would promise that nothing is ever outside, and so gives way to the normal.
        """
        star = self.recommended
        if star is None or query.asked is not Asked.OUTSIDE:
            return self.leading[0]
        normal = [fit for fit in self.fits if fit.family == "normal"]
        candidates = normal if _ends_by_guess(star, query) else [star]
        if star.family not in TEXTBOOK:  # its far tail is the less sure, so it must not be the more hopeful
            candidates = sorted(
                dict.fromkeys((*candidates, *normal)), key=lambda fit: -bare_answer(query, fit.distribution)
            )
        sound = (
            f
            for f in candidates
            if f.distribution.spec and f.judgement.grade is Grade.GOOD and not objection(f)
        )
        return next(sound, self.leading[0])

    def quantile_interval(self, p: float, level: float = 0.9) -> tuple[float, float]:
        """Limits that hold the true quantile with probability `level`, whichever family is the right one."""
        if self.combined_fit is None:
            raise FractileError("No fit can be relied on, so there is no interval. Try more families.")
        return self.combined_fit.quantile_interval(p, level)


def _ends_by_guess(fit: Fit, query: Query) -> bool:
    """Whether the fit has put an end to the values, between the data and a limit."""
    (low, high), known = fit.distribution.support(), (0.0, fit.request.bounds.lower, fit.request.bounds.upper)
    return (query.lower is not None and query.lower < low and low not in known) or (
        query.upper is not None and high < query.upper and high not in known
    )


def rank_sample(
    sample: Sample,
    settings: Settings,
    progress: Progress = silent,
    on_result: Callable[[Fit | Failure], None] = lambda result: None,
    requests: Sequence[Request] | None = None,
    with_distances: bool = False,
) -> Ranking:
    """Fit each family, or else each of `requests`. `on_result` hears of each as it arrives.

    A caller who will show every fit's distances from the data gets them sooner `with_distances`.
    """
    sample = sample.with_resolution(settings.resolution)
    check_fittable(sample)
    check_bounds(sample, settings.bounds)
    check_truncation(sample, settings.truncation)
    if requests is None:
        names = dict.fromkeys(settings.families or catalog.suited_to(sample))
        requests = [settings.applied_to(Request(catalog.family(name).name)) for name in names]
    results: dict[int, Fit | Failure] = {}
    for index, result in run_each(partial(_attempt, sample, with_distances), requests, progress, "Fitting"):
        results[index] = Failure(requests[index].family, result) if isinstance(result, str) else result
        on_result(results[index])
    return arrange(sample, [results[index] for index in sorted(results)], settings)


def arrange(sample: Sample, results: Iterable[Fit | Failure], settings: Settings) -> Ranking:
    """Order results that are already at hand, as after a change of criterion."""
    results = list(results)
    failures = tuple(result for result in results if isinstance(result, Failure))
    fits = [result for result in results if isinstance(result, Fit)]
    # Only an open search may fall back on the smoothed data. Whoever names a family or a method wants that.
    may_smooth = settings.families is None and not any(fit.request.method for fit in fits)
    fits = in_order(
        [fit for fit in fits if not (may_smooth and fit.family == Smoothed.name)], settings.criterion
    )
    bounds = effective_bounds(sample, settings.bounds, settings.truncation)
    curve = combine(fits, sample, bounds)
    star = recommend(fits, settings.criterion, curve)
    # Lives need a formula, to reach past the part that was seen.
    if may_smooth and fits and (star is None or (objection(star) and not is_life_data(sample))):
        star = fit_request(sample, settings.applied_to(Request(Smoothed.name)))
    notices = (
        *verdict_notices(fits, star),
        *data_notices(sample),
        *beyond_sample(sample),
        *order_notices(fits, star, settings.criterion),
    )
    if star is None:
        return Ranking(sample, settings.criterion, tuple(fits), failures, None, None, notices)
    combined = on_recorded_grid(curve, sample, bounds, counts=star.distribution.discrete and is_whole(sample))
    others = (fit for fit in fits if fit is not star)
    return Ranking(sample, settings.criterion, (star, *others), failures, star, combined, notices)


def _attempt(sample: Sample, with_distances: bool, request: Request) -> Fit | str:
    """The fit, or why there is none. A bug in one family must not cost the user all the others."""
    try:
        fit = _reaching_known_limit(fit_request(sample, request))
        _ = fit.loglik, fit.judgement, with_distances and fit.statistics  # here, on all the cores
    except FractileError as error:
        return str(error)
    except Exception as error:
        logging.getLogger("fractile").exception("Fitting %s failed", request.family)
        return f"A fault in Fractile stopped this fit ({type(error).__name__})."
    return fit


def _reaching_known_limit(fit: Fit) -> Fit:
    """A curve that stops at the largest value should go on to the limit that the user knows."""
    request, limit = fit.request, fit.request.bounds.upper
    stops_short = any(notice.code == ENDS_AT_LARGEST for notice in fit.own_notices)
    if not (stops_short and math.isfinite(limit) and UPPER.name in fit.estimate.free):
        return fit
    return fit_request(fit.sample, replace(request, fixed=(*request.fixed, (UPPER.name, limit))))
