"""Putting fits in order, and choosing the one to use."""

import math
from collections.abc import Iterator, Sequence
from enum import StrEnum

import numpy as np
from scipy.special import ndtri

from engine.assessment.fit import Fit
from engine.assessment.goodness.fit_checks import (
    OFF_THE_DATA,
    OTHER_SPREAD,
    OUT_OF_BOUNDS,
    PAST_CEILING,
    WILD_TAIL,
)
from engine.assessment.goodness.verdict import Grade
from engine.assessment.selection.life_data import life_formula
from engine.data.censoring import is_life_data
from engine.data.empirical_cdf import empirical_steps
from engine.families.base import Distribution
from engine.families.initial_estimates import spread, zeros_in
from engine.notices import Notice, note, warning

NOTHING_FITS = "nothing-fits"
# How far behind the best, in AIC or its like, a fit can be and still count as a tie, or as plausible.
_TIE, _PLAUSIBLE = 2.0, 6.0
# About the 5% point of Anderson-Darling, for a true family with two fitted parameters.
_UNREMARKABLE_AD = 0.75
# Distances from the data are a tie within this factor.
_TIE_FACTOR = 1.1
# The families of a first course in statistics, and the points of AIC that any other must win by besides.
TEXTBOOK = (
    "normal",
    "lognormal",
    "weibull",
    "gamma",
    "exponential",
    "poisson",
    "negative-binomial",
    "binomial",
)
_UNFAMILIAR = 1.0
_SMALL_SPREAD = 0.1  # as a share of the mean
_FAR_BEHIND = 25.0
_FINE = 100  # rounding steps to a spread
_HIGH_SHARES = np.array([0.9, 0.95, 0.99])
# The warnings that cost a fit the star, and how each is told.
_OBJECTIONS = {
    OUT_OF_BOUNDS: "gives values that cannot occur",
    WILD_TAIL: "its tail runs further than the data support",
    PAST_CEILING: "it passes an evident ceiling",
    OFF_THE_DATA: "the data contradict its P95",
    OTHER_SPREAD: "its spread is far from the data's",
}


class Criterion(StrEnum):
    AICC = "aicc"
    AIC = "aic"
    BIC = "bic"
    AD = "ad"
    KS = "ks"

    @property
    def is_distance(self) -> bool:
        return self in (Criterion.AD, Criterion.KS)


def criterion_value(fit: Fit, criterion: Criterion) -> float:
    """Lower is better, among fits on one scale."""
    if fit.basis is None and not criterion.is_distance:
        return fit.ks
    # AICc has no value for two parameters and three observations.
    value = fit.aic if criterion is Criterion.AICC and fit.sample.size <= 3 else getattr(fit, criterion)
    return math.inf if math.isnan(value) else value


def in_order(fits: Sequence[Fit], criterion: Criterion) -> list[Fit]:
    """Best first, and the unreliable last. Fits on another scale follow as a group of their own."""
    ordered = sorted(fits, key=lambda fit: (not is_sound(fit), criterion_value(fit, criterion)))
    groups: dict[float | None, list[Fit]] = {}
    for fit in ordered:
        groups.setdefault(_scale(fit, criterion), []).append(fit)

    def standing(group: list[Fit]) -> tuple[bool, bool, bool, int, float]:
        best = recommend(group, criterion) or group[0]
        doubtful = not (is_sound(best) and _in_bounds(best))
        # An exact zero that comes twice is no accident of a density.
        lumped = (best.basis or 0.0) * (-1 if zeros_in(best.sample) >= 2 else 1)
        # Lives in whole hours are times, and no counts.
        unusual = is_life_data(best.sample) and not life_formula(group)
        return best.basis is None, doubtful, unusual, best.judgement.grade.place, lumped

    grouped = [fit for group in sorted(groups.values(), key=standing) for fit in group]
    return sorted(grouped, key=lambda fit: not is_sound(fit))


def usable(ordered: Sequence[Fit], criterion: Criterion) -> list[Fit]:
    """The sound fits on the leading scale, less any that pass a bound while others do not."""
    fits = [f for f in ordered if is_sound(f) and _scale(f, criterion) == _scale(ordered[0], criterion)]
    return [fit for fit in fits if _in_bounds(fit)] or fits


def plausible(fits: Sequence[Fit]) -> list[Fit]:
    candidates = usable(in_order(fits, Criterion.AICC), Criterion.AICC)
    scores = [criterion_value(fit, Criterion.AICC) for fit in candidates]
    return [fit for fit, score in zip(candidates, scores, strict=True) if score <= scores[0] + _PLAUSIBLE]


def recommend(
    ordered: Sequence[Fit], criterion: Criterion, combined: Distribution | None = None
) -> Fit | None:
    """The best simple formula: one with nothing against it, if there is any, and a tail like Combined's."""
    fits = usable(ordered, criterion)
    if fits and is_life_data(fits[0].sample) and not criterion.is_distance and (usual := life_formula(fits)):
        # Another formula takes its place only by fitting where it does not, and not just by a lucky gap.
        if usual.judgement.grade is not Grade.POOR:
            return usual
        fits = [fit for fit in fits if fit.judgement.grade is Grade.GOOD and fit.aic < usual.aic] or [usual]
    fits = [fit for fit in fits if fit.judgement.grade is not Grade.POOR] or fits
    fits = [fit for fit in fits if not objection(fit)] or fits
    if not fits:
        return None
    relative = criterion.is_distance or fits[0].basis is None
    scores = {}
    for fit in fits:
        value = criterion_value(fit, criterion)
        if relative:  # onto a scale on which a tie is as wide as in AIC
            value = _TIE * math.log(max(value, 1e-300), _TIE_FACTOR)
        scores[fit] = value + (_tail_gap(fit, combined) ** 2 if combined else 0)
    fits.sort(key=scores.__getitem__)
    ties = (fit for fit in fits if scores[fit] <= scores[fits[0]] + _margin(fit, fits[0], relative))
    simplest = min(ties, key=_complexity)
    return simplest if relative else _best_known(fits, simplest, criterion, scores)


def _best_known(fits: Sequence[Fit], best: Fit, criterion: Criterion, scores: dict[Fit, float]) -> Fit:
    """A textbook family that the data cannot tell from the best fit, or else that fit."""
    sample = best.sample

    def rivals(fit: Fit, behind: float) -> bool:
        spared = max(len(best.estimate.free) - len(fit.estimate.free), 0)
        # With two parameters more, a family wins widely by luck, often by ending on the smallest value.
        each = 2 * _TIE if spared > 1 and fit.ad <= _UNREMARKABLE_AD else _TIE
        margin = _TIE + each * spared + (0 if best.family in TEXTBOOK else _UNFAMILIAR)
        as_handy = _complexity(fit) <= _complexity(best)
        return as_handy and fit.judgement.grade.place <= best.judgement.grade.place and behind <= margin

    # So far from zero, the families that start there all take the normal's shape.
    if sample.points[0] < 0 or spread(sample) < _SMALL_SPREAD * sample.mean:
        for fit in fits:
            behind = criterion_value(fit, criterion) - criterion_value(best, criterion)
            if fit.family == "normal" and rivals(fit, behind - _UNFAMILIAR):  # beside it, all others are
                return fit
    if best.family in TEXTBOOK:
        return best
    known = (fit for fit in fits if fit.family in TEXTBOOK and rivals(fit, scores[fit] - scores[best]))
    return next(known, best)


def objection(fit: Fit) -> str:
    """What speaks against using a sound fit, if anything does."""
    if fit.judgement.grade is Grade.POOR:
        return "strays too far from the data"
    return next((_OBJECTIONS[notice.code] for notice in fit.own_notices if notice.code in _OBJECTIONS), "")


def is_sound(fit: Fit) -> bool:
    return fit.judgement.grade is not Grade.UNRELIABLE


def _in_bounds(fit: Fit) -> bool:
    return all(notice.code != OUT_OF_BOUNDS for notice in fit.own_notices)


def _scale(fit: Fit, criterion: Criterion) -> float | None:
    return 0.0 if criterion.is_distance and fit.distribution.spec else fit.basis


def _margin(fit: Fit, best: Fit, relative: bool) -> float:
    """Among so many families a flexible one often wins by luck, so each extra parameter widens a tie."""
    spared = len(best.estimate.free) - len(fit.estimate.free)
    widened = spared > 1 and not relative and fit.ad <= _UNREMARKABLE_AD
    return min(_TIE * spared, _PLAUSIBLE) if widened else _TIE


def _tail_gap(fit: Fit, combined: Distribution) -> float:
    """The widest log ratio of its high percentiles to Combined's, from the median, in units of chance.

    The unit is √((1 + z²/2) / n), the standard error of a normal sample's percentile at the score z.
    """
    sample, median = fit.sample, combined.ppf(0.5)
    unit = spread(sample) / 4 + max(sample.resolution or 0.0, fit.distribution.discrete)
    ours, theirs = (
        np.arcsinh((model.ppf(_HIGH_SHARES) - median) / unit) for model in (fit.distribution, combined)
    )
    seen = max(sample.size - sample.censored, 1)
    gaps = np.abs(ours - theirs) / np.sqrt((1 + ndtri(_HIGH_SHARES) ** 2 / 2) / seen)
    # Inside a censored tail, Combined knows no better than the fit.
    return float(gaps.max(initial=0, where=empirical_steps(sample).cumulative[-1] >= _HIGH_SHARES))


def _complexity(fit: Fit) -> tuple[bool, int]:
    """Where the data are 0, 1, 2 and so on, a model that gives fractions is the more awkward.

    For lives of thousands of hours, a model of counts is.
    """
    coarse = spread(fit.sample) <= 3 * (fit.sample.resolution or 0) and fit.sample.points[0] == 0
    are_lives = bool(fit.sample.censored) and spread(fit.sample) > _FINE * (fit.sample.resolution or 0)
    return are_lives if fit.distribution.discrete else bool(coarse), len(fit.estimate.free)


def verdict_notices(ordered: Sequence[Fit], chosen: Fit | None) -> Iterator[Notice]:
    if chosen and chosen not in ordered:
        closest = next(
            (f" The closest formula is {fit.distribution.label}." for fit in ordered if is_sound(fit)), ""
        )
        yield note(NOTHING_FITS, f"No formula fits well, so the star goes to the smoothed data.{closest}")
    elif chosen and chosen.judgement.grade is Grade.POOR and is_life_data(chosen.sample):
        yield warning(
            NOTHING_FITS,
            "No formula follows these lives throughout, as when units fail in several ways. Combined follows "
            "the part that was seen.",
        )
    elif chosen is None or chosen.judgement.grade is Grade.POOR:
        yield warning(
            NOTHING_FITS,
            "None of these models fits well. Split the data by a column, look for wrong values, or use the "
            "Smoothed data model.",
        )


def order_notices(ordered: Sequence[Fit], chosen: Fit | None, criterion: Criterion) -> Iterator[Notice]:
    """Why the star is not on the first of these, which are in the criterion's order."""
    if chosen and chosen in ordered[1:] and chosen.judgement.grade is not Grade.POOR:
        first, name = ordered[0], chosen.distribution.label
        if is_life_data(chosen.sample) and life_formula([chosen]):
            why = f"{name} is the usual model of lives, and the safer to carry past the data"
        elif _complexity(chosen) < _complexity(first):
            why = f"{name} is nearly as close, and is simpler"
        elif chosen.family in TEXTBOOK and (first.family not in TEXTBOOK or chosen.family == "normal"):
            why = f"{name} is nearly as close, and is better known"
        else:
            why = f"{name} is nearly as close, and agrees better with Combined's high percentiles"
        why = objection(first) or why
        yield note("passed-over", f"{first.distribution.label} scores best, but {why}.")
        if (
            is_life_data(chosen.sample)
            and first.basis == chosen.basis
            and chosen.aic - first.aic > _FAR_BEHIND
        ):
            yield warning(
                "far-behind",
                f"{name} misses the shape of these lives by more than chance, as when units fail in several "
                "ways or come from several lots. Split the data, and compare its figures with the data's "
                "own.",
            )
    if len({_scale(fit, criterion) for fit in ordered} - {None}) > 1:
        yield note(
            "other-scale",
            "With exact values, a probability cannot be ranked against a density, so models of counts or "
            "of exact zeros are ranked apart. Give the rounding step to rank them all together.",
        )
