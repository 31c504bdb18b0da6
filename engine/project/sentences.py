"""The answer in plain words."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from scipy.special import pdtrc

from engine import words
from engine.assessment.confidence.order_statistics import beyond_sample
from engine.assessment.confidence.query import Answer, Asked, Figure, Query, answer_to, bare_answer, usual_ppk
from engine.assessment.fit import Fit
from engine.assessment.goodness.verdict import Grade
from engine.assessment.selection.ranking import Ranking
from engine.assessment.selection.recommendation import NOTHING_FITS
from engine.data.censoring import suspended_share
from engine.data.sample import Sample
from engine.families.base import Distribution
from engine.families.derived.truncated import truncation_of
from engine.notices import Notice, note, warning
from engine.project.model import Kind, Model
from engine.project.scores import score

Style = Callable[[float], str]
_USUAL_CONFIDENCE = 0.9
# A smaller share is given in parts per million.
_LEAST_PERCENTAGE = 1e-4
_FEW_BEYOND = 3
_UNLIKELY = 0.025
_NOTICEABLE_PPK = 0.02


def headline(model: Model, ranking: Ranking | None, query: Query, answer: Answer) -> str:
    """The answer, the model that it is from, and how well the formulas fit."""
    verdict = score(model).verdict
    said = statement(model.distribution, model.fit, query, answer)
    if ranking and model.kind is Kind.COMBINED:
        return f"Combined: {said} {best_formula(ranking)}"
    if verdict is None:
        return f"{model.name}: {said}"
    nothing_fits = ranking and any(notice.code == NOTHING_FITS for notice in ranking.notices)
    if ranking and nothing_fits and model.fit is ranking.best and model.distribution.spec:
        return f"No model fits well. By the closest, {model.name}, {said}"
    return f"{model.name} {verdict.grade.phrase}. {said}"


def statement(model: Distribution, fit: Fit | None, query: Query, answer: Answer) -> str:
    """The answer to the question, with its interval where it has one."""
    sample, truncated = fit and fit.sample, truncation_of(model) or (fit and fit.request.truncation)
    unit = f" {sample.origin.unit}".rstrip() if sample else ""
    values = "recorded values" if truncated else "values"
    style = figure_style(model, query, answer.figure)
    figure, likely = style(answer.figure.value), _likely(answer.figure, query, style, query.fears_low)
    if answer.capability:
        below, above, ppk = answer.capability
        sides = [
            f"{parts_per_million(share.value)} {side} {_as_typed(limit)}"
            for share, side, limit in ((below, "below", query.lower), (above, "above", query.upper))
            if limit is not None
        ]
        outside = f"{words.listed(sides)}{likely if len(sides) == 1 else ''}"
        total = f" In all, {figure}{likely}." if len(sides) > 1 else ""
        usual = usual_ppk(query, sample) if sample else math.nan
        differs = abs(usual - ppk.value) >= _NOTICEABLE_PPK
        beside = f" By mean and SD alone, Ppk is {ppk_text(usual)}." if differs else ""
        return (
            f"Ppk is {ppk_text(ppk.value)}{_likely(ppk, query, ppk_text, True)}, with "
            f"{outside}.{total}{beside}"
        )
    if query.probability is None:
        side = "above" if query.asked is Asked.SHARE_ABOVE else "at most"
        return f"{figure} of {values} are {side} {_as_typed(query.value)}{unit}{likely}."
    if query.asked in (Asked.ONE_IN_HIGH, Asked.ONE_IN_LOW):
        side = "at most" if query.fears_low else "above"
        return f"1 in {words.number(query.one_in, 6)} {values} is {side} {figure}{unit}{likely}."
    share = words.percent(query.share, 9)
    if query.asked is Asked.VALUE_UNDER:
        return f"{share} of {values} are at most {figure}{unit}{likely}."
    life = (
        f", the B{words.number(100 * query.probability, 6)} life"
        if sample and suspended_share(sample)
        else ""
    )
    return f"{share} of {values} exceed {figure}{unit}{life}{likely}."


def question_title(query: Query) -> str:
    """A few letters to head the answer's row or column."""
    if query.asked in (Asked.ONE_IN_HIGH, Asked.ONE_IN_LOW):
        return f"1 in {words.number(query.one_in, 6)}"
    if query.probability is not None:
        return percentile_title(query.probability)
    if query.asked is Asked.OUTSIDE:
        return "Outside"
    return f"{'>' if query.asked is Asked.SHARE_ABOVE else '≤'} {_as_typed(query.value)}"


def percentile_title(share: float) -> str:
    return "Median" if share == 0.5 else f"P{words.number(100 * share, 9)}"


def figure_style(model: Distribution, query: Query, figure: Figure) -> Style:
    """How to write the answer and its limits: a share, or a value with the digits that matter."""
    if query.probability is None:
        return parts_per_million if query.asked is Asked.OUTSIDE else share_text
    low, high = model.ppf([0.05, 0.95])
    reach = figure.limits[1] - figure.limits[0] if figure.limits else 0
    return partial(words.precise_to, spread=max(high - low, reach))


def limits_text(figure: Figure, query: Query, style: Style, fears_low: bool | None = None) -> str:
    """For a table: "12 – 15", or "≥ 12" for a one-sided limit. Empty where there are none."""
    if figure.limits is None:
        return ""
    low, high = map(style, figure.limits)
    if query.one_sided:
        return f"≥ {low}" if (query.fears_low if fears_low is None else fears_low) else f"≤ {high}"
    return f"{low.removesuffix(' ppm') if high.endswith(' ppm') else low} – {high}"


def share_text(share: float) -> str:
    """With two or three digits of the share itself, or of what it lacks of 100%."""
    if 0 < share < _LEAST_PERCENTAGE:
        return parts_per_million(share)
    if 0 < 1 - share < 1e-9:
        return f">{words.percent(1 - 1e-9, 9)}"
    nines = math.floor(-math.log10(1 - share)) if share < 1 else 0
    return words.percent(share, max(3 if share > 0.1 else 2, 2 + nines))


def parts_per_million(share: float) -> str:
    return (
        "<0.001 ppm"
        if 0 < share < 1e-9
        else f"{words.number(float(f'{1e6 * share:.{3 if share >= 1e-4 else 2}g}'), 2)} ppm"
    )


def ppk_text(index: float) -> str:
    return words.fixed(index, 2) if math.isfinite(index) else words.number(index)


def best_formula(ranking: Ranking) -> str:
    """What to say of the starred fit, after an answer from Combined."""
    best = ranking.recommended
    if best is None or not best.distribution.spec or best.judgement.grade is Grade.POOR:
        return "No simple formula fits well."
    return f"The best simple formula, {best.distribution.label}, {best.judgement.grade.phrase}."


def on_question(
    model: Model, ranking: Ranking | None, query: Query, notices: Iterable[Notice]
) -> tuple[Notice, ...]:
    """The notices, with what is to be said of this question in place of what they say of P95 and P99."""
    others = (notice for notice in notices if notice.code not in ("beyond-sample", "beyond-data"))
    return (*query_notices(model.name, model.fit, ranking, query), *others)


def query_notices(name: str, fit: Fit | None, ranking: Ranking | None, query: Query) -> Iterator[Notice]:
    """Whether the answer rests on the model's shape rather than on data."""
    if fit is None:
        return
    sample = fit.sample
    if query.probability is not None:
        yield from beyond_sample(sample, (query.probability,))
        return
    lower = query.lower if query.asked is Asked.OUTSIDE else query.value
    upper = query.upper if query.asked is Asked.OUTSIDE else query.value
    below = None if lower is None else float(sample.counts[sample.recorded_upper < lower].sum())
    above = None if upper is None else float(sample.counts[sample.recorded_lower > upper].sum())
    rests = f"rests on the shape of {name}, not on data"
    if query.asked is not Asked.OUTSIDE:
        assert below is not None and above is not None
        side = "above" if above < below else "below"
        if (
            min(below, above) < _FEW_BEYOND
            and not sample.counts[sample.points == query.value].sum() >= _FEW_BEYOND
        ):
            known = _known_to_lie(min(below, above), sample)
            yield warning(
                "rests-on-model", f"{known} {side} {_as_typed(query.value)}, so this figure {rests}."
            )
    elif (outside := (below or 0) + (above or 0)) < _FEW_BEYOND:
        text = f"{_known_to_lie(outside, sample)} outside the limits, so this figure {rests}."
        yield warning("rests-on-model", text + _by_combined(fit, ranking, query))
    else:
        share = parts_per_million(outside / sample.size)
        seen = f"{_known_to_lie(outside, sample)} outside the limits: {share}."
        expected = sample.size * bare_answer(query, fit.distribution)
        if outside == sample.size:
            yield warning("all-outside", "All the values lie outside the limits. Are those this column's?")
        elif pdtrc(outside - 1, expected) < _UNLIKELY:
            yield warning(
                "seen-outside",
                f"{seen} That is more than {name} allows for." + _by_combined(fit, ranking, query),
            )
        else:
            yield note("seen-outside", seen + _by_combined(fit, ranking, query))


def _known_to_lie(count: float, sample: Sample) -> str:
    verb = "lies" if count <= 1 else "lie"
    verb = f"{'is' if count <= 1 else 'are'} known to lie" if sample.censored else verb
    return f"{words.number(count) if count else 'None'} of the {words.number(sample.size)} values {verb}"


def _by_combined(fit: Fit, ranking: Ranking | None, query: Query) -> str:
    if not (ranking and ranking.combined and len(ranking.fits) > 1) or fit is ranking.combined_fit:
        return ""
    share = answer_to(query, ranking.combined).figure.value
    return f" Combined, which allows for other tails, gives {parts_per_million(share)}."


def _as_typed(value: float) -> str:
    return words.number(value, 12)


def _likely(figure: Figure, query: Query, style: Style, fears_low: bool) -> str:
    if figure.limits is None:
        return ""
    low, high = map(style, figure.limits)
    confidence = f"with {words.percent(query.confidence, 6)} confidence"
    if query.one_sided:
        return f" (at least {low}, {confidence})" if fears_low else f" (at most {high}, {confidence})"
    if low == high:
        return ""
    low = low.removesuffix(" ppm") if high.endswith(" ppm") else low
    return (
        f" (likely {low} to {high})"
        if query.confidence == _USUAL_CONFIDENCE
        else f" ({low} to {high}, {confidence})"
    )
