"""A model's figures beside the data's, quickly enough to follow a slider."""

import math
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from engine.assessment.confidence.query import Asked, Query
from engine.assessment.goodness.edf_statistics import Trace
from engine.assessment.selection.recommendation import Criterion
from engine.charts.data_picture import data_picture
from engine.charts.probability_paper import plotting_positions
from engine.data.empirical_cdf import Steps, empirical_steps
from engine.data.sample import Sample
from engine.families.base import Distribution
from engine.fitting.likelihood import log_likelihood
from engine.fitting.thinning import thinned
from engine.project.model import Model
from engine.project.scores import SHARES, known_score

_LIVE_STEPS = 700


@dataclass(frozen=True)
class Figures:
    mean: float
    sd: float
    quantiles: tuple[float, ...]  # at SHARES
    ad: float | None = None
    ks: float | None = None
    loglik: float | None = None
    approximate: bool = False


def exact_figures(model: Model) -> Figures | None:
    """None until the model has been scored."""
    if (scores := known_score(model)) is None:
        return None
    criteria = scores.criteria or {}
    distances = criteria.get(Criterion.AD), criteria.get(Criterion.KS)
    return Figures(scores.mean, scores.sd, tuple(scores.quantiles.values()), *distances, scores.loglik)


def live_figures(distribution: Distribution, model: Model) -> Figures:
    """For a distribution in the model's place. A few hundred values stand in for very many."""
    own = distribution.mean(), distribution.sd(), tuple(distribution.ppf(SHARES).tolist())
    if model.fit is None:
        return Figures(*own)
    sample, few = model.fit.sample, thinned(model.fit.sample)
    trace = Trace(distribution, sample, _live_steps(sample))
    return Figures(*own, trace.ad, trace.ks, log_likelihood(distribution, few), few is not sample)


_merged: WeakKeyDictionary[Sample, Steps] = WeakKeyDictionary()


def _live_steps(sample: Sample) -> Steps:
    """Runs of steps merged into one each, like classes."""
    if sample not in _merged:
        steps = empirical_steps(sample)
        kept = steps.thinned(_LIVE_STEPS)
        # By share, since a class and an exact value can end at one x.
        following = np.minimum(
            np.r_[0, steps.cumulative.searchsorted(kept.cumulative, side="right")][:-1], steps.x.size - 1
        )
        _merged[sample] = kept._replace(lower=steps.lower[following], before=steps.before[following])
    return _merged[sample]


_summaries: WeakKeyDictionary[Sample, tuple[float | None, ...]] = WeakKeyDictionary()


def data_figures(sample: Sample) -> tuple[float | None, ...]:
    """The mean, the standard deviation and the quantiles at SHARES. None where open ends hide one."""
    if sample not in _summaries:
        moments = (math.nan, math.nan) if sample.censored else (sample.mean, sample.sd)
        by_value = sample.single.all()
        quantiles = (
            sample.percentile(SHARES) if by_value else empirical_steps(sample).quantile(np.array(SHARES))
        )
        _summaries[sample] = tuple(None if math.isnan(x) else float(x) for x in (*moments, *quantiles))
    return _summaries[sample]


def data_answer(sample: Sample, query: Query) -> float | None:
    """What the data themselves say to the question. None where open ends hide it, or it lies past them."""
    steps = empirical_steps(sample)
    if (p := query.probability) is not None:
        if min(p, 1 - p) * sample.size < 0.1:
            return None
        found = float((sample.percentile([p]) if sample.single.all() else steps.quantile(np.array([p])))[0])
        return None if math.isnan(found) else found
    least = steps.upper[0] if np.isinf(steps.lower[0]) else -math.inf
    most = sample.points[-1] if steps.cumulative[-1] < 1 else math.inf
    if not all(least <= mark <= most for mark in query.marks):
        return None
    if query.asked is not Asked.OUTSIDE:
        below = float(steps.share_up_to(np.array(query.value)))
        return below if query.asked is Asked.SHARE_BELOW else 1 - below
    lower = -math.inf if query.lower is None else np.nextafter(query.lower, -np.inf)
    above = 0.0 if query.upper is None else 1 - float(steps.share_up_to(np.array(query.upper)))
    return above + float(steps.share_up_to(np.array(lower)))


def prepare(sample: Sample) -> None:
    """Work out, ahead of the window, all that it will look up about these data."""
    for kept in (data_picture, data_figures, thinned, _live_steps, plotting_positions):
        kept(sample)
