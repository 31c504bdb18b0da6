"""What can be wrong with a model, given the data, however it was fitted."""

import math
from collections.abc import Iterator

import numpy as np

from engine import words
from engine.data.censoring import is_life_data
from engine.data.quantile_limits import ceiling, largest_known
from engine.data.sample import Sample
from engine.families.base import Distribution
from engine.families.derived.combined import follows_data
from engine.families.derived.truncated import truncation_of
from engine.families.initial_estimates import spread
from engine.fitting.problem import Bounds, Estimate, Request
from engine.fitting.smoothing.pareto_tail import FREE_SHAPE, allowed_shape, middle, tail_limit
from engine.fitting.smoothing.quantiles import effective_bounds
from engine.notices import Notice, flaw, note, warning

OUT_OF_BOUNDS = "out-of-bounds"
ENDS_AT_LARGEST = "ends-at-largest"
OFF_THE_DATA = "off-the-data"
WILD_TAIL = "wild-tail"
PAST_CEILING = "past-ceiling"
OTHER_SPREAD = "other-spread"
_NOTICEABLE = 0.001
# The largest of this many values lies under the true P95 four times in five.
_SO_FEW = 4
# A tail is wild this many times as far out as the data let one reach.
_WILD = 2.0
# To be believed to have no mean, the data's own tail must at least have no variance.
_SHAPE_FOR_NO_MEAN = 0.5


def fit_notices(sample: Sample, request: Request, estimate: Estimate, fitted: bool) -> Iterator[Notice]:
    model = estimate.distribution
    if follows_data(model):
        yield from _missing_moment(model)
        return
    if fitted and estimate.free:
        yield from _ends_at_largest(model, sample, request)
        if len(estimate.free) > sample.points.size:
            distinct = words.counted(sample.points.size, "different value")
            yield flaw("too-few", f"{distinct} cannot settle {len(estimate.free)} parameters.")
    if not fitted:
        yield from _ruled_out(model, sample)
    yield from _out_of_bounds(model, sample, request.bounds)
    yield from _beyond_data(model, sample)
    if model.spec:
        yield from _off_the_data(model, sample)
        if not is_life_data(sample):  # whose tail the data say nothing about
            yield from _wild_tail(model, sample)
        yield from _past_ceiling(model, sample)
    yield from _missing_moment(model)
    yield from _other_spread(model, sample)


def _ends_at_largest(model: Distribution, sample: Sample, request: Request) -> Iterator[Notice]:
    end, largest, near = model.support()[1], largest_known(sample), 0.01 * spread(sample)
    # A curve may also drop off a cliff there, and trail on with no probability to speak of.
    if (
        end - largest >= near
        and np.abs(model.isf(np.array([1e-3, 1e-6]) / sample.size) - largest).max() < near
    ):
        end = largest
    if end >= min(request.bounds.upper, truncation_of(model).upper) or end in dict(request.fixed).values():
        return
    if end - largest < near and (sample.open_ended[-1] or model.sf(largest) < 0.05 / sample.size):
        yield flaw(
            ENDS_AT_LARGEST,
            f"It ends at the largest value seen ({words.number(end)}), and so rules out any larger one. "
            "If there is a true limit, give it as the upper bound.",
        )


def _ruled_out(model: Distribution, sample: Sample) -> Iterator[Notice]:
    low, high = model.support()
    if count := sample.counts[(sample.upper < low) | (sample.lower > high)].sum():
        yield warning("rules-out", f"It rules out {words.number(count)} of the values that were seen.")


def _out_of_bounds(model: Distribution, sample: Sample, known: Bounds) -> Iterator[Notice]:
    bounds = effective_bounds(sample, known)
    below = float(model.cdf(np.nextafter(bounds.lower, -np.inf)))
    for share, side, limit in (
        (below, "below", bounds.lower),
        (model.sf(bounds.upper), "above", bounds.upper),
    ):
        if share > _NOTICEABLE:
            why = "the limit that you set" if limit in (known.lower, known.upper) else "where no data lie"
            text = f"It puts {words.percent(share, 2)} of values {side} {words.number(limit)}, {why}."
            yield warning(OUT_OF_BOUNDS, text)


def _beyond_data(model: Distribution, sample: Sample) -> Iterator[Notice]:
    high = float(model.ppf(0.95))
    if high > largest_known(sample):
        text = f"P95 ({words.number(high)}) is beyond the data, so it rests on the model's shape alone."
        yield warning("beyond-data", text)


def _off_the_data(model: Distribution, sample: Sample) -> Iterator[Notice]:
    """With many values an interval is narrow, and may then exclude what the data plainly say."""
    if sample.size <= _SO_FEW and sample.single.all() and (short := model.ppf(0.95)) < sample.points[-1]:
        text = f"Its P95 ({words.number(short)}) is under the largest of so few values, which is unlikely."
        yield warning(OFF_THE_DATA, text)
    slack = 2.6 * math.sqrt(0.95 * 0.05 / sample.size)
    if slack >= 0.05 or not sample.single.all():
        return
    median, least, seen, most = sample.percentile([0.5, 0.95 - slack, 0.95, 0.95 + slack])
    high, step = float(model.ppf(0.95)), sample.resolution or 0.0
    if not least - step <= high <= most + step and abs(high - seen) > 0.05 * (seen - median):
        text = (
            f"The data's own P95 is {words.number(seen)}, which is more than chance away from the model's "
            f"{words.number(high)}. For high percentiles, prefer Combined."
        )
        yield warning(OFF_THE_DATA, text)


def _wild_tail(model: Distribution, sample: Sample) -> Iterator[Notice]:
    chance = min(0.01, 0.1 / sample.size)
    far, largest = float(model.isf(chance)), largest_known(sample)

    def passes(shape: float) -> bool:
        centre = middle(sample)
        return bool(far - centre > _WILD * (tail_limit(sample, np.array([chance]), shape)[0] - centre))

    # In this order, most fits need no tail to be fitted to the data.
    if far > largest and passes(FREE_SHAPE) and passes(allowed_shape(sample)):
        yield warning(
            WILD_TAIL,
            f"Its tail runs far beyond the data: it puts 1 value in {words.number(1 / chance)} above "
            f"{words.number(far, 3)}, and the largest seen is {words.number(largest)}.",
        )
    elif min(model.tail_indices()) <= 1 and allowed_shape(sample) < _SHAPE_FOR_NO_MEAN:
        yield warning(WILD_TAIL, "Its far tail is heavier than these data give evidence for.")


def _past_ceiling(model: Distribution, sample: Sample) -> Iterator[Notice]:
    limit = ceiling(sample)
    if math.isfinite(limit) and (share := float(model.sf(sample.upper[-1]))) > 0.01:
        beyond = f"{words.percent(share, 2)} of values above {words.number(limit)}"
        text = f"It puts {beyond}, where the data end in a heap."
        yield warning(PAST_CEILING, text)


def _missing_moment(model: Distribution) -> Iterator[Notice]:
    order = min(model.tail_indices())
    if order <= 2:
        missing = "mean or standard deviation" if order <= 1 else "standard deviation"
        text = f"Its tail is so heavy that it has no {missing}. Its percentiles are still usable."
        yield note("missing-moment", text)


def _other_spread(model: Distribution, sample: Sample) -> Iterator[Notice]:
    comparable = min(model.tail_indices()) > 2 and sample.single.all()
    if comparable and sample.variance > 0 and not 1 / 3 <= model.var() / sample.variance <= 9:
        ours, theirs = words.number(model.sd(), 3), words.number(math.sqrt(sample.variance), 3)
        text = f"Its standard deviation is {ours}, and the data's {theirs}. Do not rely on its far tail."
        yield warning(OTHER_SPREAD, text)
