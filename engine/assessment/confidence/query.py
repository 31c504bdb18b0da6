"""The analyst's question about a distribution, and its answer."""

import math
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple, Self

import numpy as np
from scipy.special import ndtr

from engine.assessment.confidence.limits import Interval, Limits
from engine.data.censoring import is_life_data, seen_shares, suspended_share
from engine.data.sample import Sample
from engine.errors import FractileError
from engine.families.base import Distribution

# The percentiles that stand for the mean and three standard deviations either side (ISO 22514-2).
_PROCESS_SHARES = ndtr(np.array([-3.0, 0.0, 3.0]))
_B_LIVES = (0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001, 0.0001)
_RAREST = 1e-9


class Asked(StrEnum):
    VALUE_UNDER = "value-under"  # the value that a share stay under
    VALUE_OVER = "value-over"  # the value that a share exceed
    ONE_IN_HIGH = "one-in-high"  # the value that 1 in N exceeds
    ONE_IN_LOW = "one-in-low"
    SHARE_ABOVE = "share-above"
    SHARE_BELOW = "share-below"  # at or below
    OUTSIDE = "outside"  # the share outside the limits, and Ppk


@dataclass(frozen=True)
class Query:
    """It keeps the numbers of every kind of question, so that they are still there on going back to one."""

    asked: Asked = Asked.VALUE_UNDER
    share: float = 0.95
    one_in: float = 100.0
    value: float = 0.0
    lower: float | None = None
    upper: float | None = None
    confidence: float = 0.9
    one_sided: bool = False  # only the limit on the cautious side

    def __post_init__(self) -> None:
        given = (self.value, self.lower or 0.0, self.upper or 0.0)
        for wrong, fault in (
            (not _RAREST <= self.share <= 1 - _RAREST, "The share must be above 0% and below 100%."),
            (not 1 < self.one_in <= 1 / _RAREST, "For 1 in N, N must be above 1, and a billion at most."),
            (not 0.5 <= self.confidence <= 0.999, "The confidence must be from 50% to 99.9%."),
            (self.one_sided and self.confidence == 0.5, "A one-sided limit needs a confidence above 50%."),
            (not all(map(math.isfinite, given)), "A value or a limit must be an ordinary number."),
            (self.asked is Asked.OUTSIDE and not self.marks, "Give a lower limit, an upper limit or both."),
            (
                None not in (self.lower, self.upper) and given[1] >= given[2],
                "The lower limit must be below the upper.",
            ),
        ):
            if wrong:
                raise FractileError(fault)

    @property
    def level(self) -> float:
        """Of the two-sided interval whose ends are the limits asked for."""
        return round(2 * self.confidence - 1, 12) if self.one_sided else self.confidence

    @property
    def probability(self) -> float | None:
        """The share at or below the value that is asked for. None where a share is asked for."""
        return {
            Asked.VALUE_UNDER: self.share,
            Asked.VALUE_OVER: round(1 - self.share, 15),
            Asked.ONE_IN_HIGH: 1 - 1 / self.one_in,
            Asked.ONE_IN_LOW: 1 / self.one_in,
        }.get(self.asked)

    @property
    def marks(self) -> tuple[float, ...]:
        """The values that it names."""
        if self.asked is Asked.OUTSIDE:
            return tuple(limit for limit in (self.lower, self.upper) if limit is not None)
        return (self.value,) if self.probability is None else ()

    @property
    def fears_low(self) -> bool:
        """Whether the cautious limit is the lower one, as for a life or a strength."""
        return self.asked in (Asked.VALUE_OVER, Asked.ONE_IN_LOW)

    def at_probability(self, p: float) -> Self:
        """The same kind of question, about the value with the share p at or below it."""
        tail = p if self.fears_low else 1 - p
        if self.asked in (Asked.ONE_IN_HIGH, Asked.ONE_IN_LOW):
            return replace(self, one_in=max(float(f"{1 / tail:.3g}"), 1.01))
        return replace(self, share=round(1 - tail, 12))


class Figure(NamedTuple):
    value: float
    limits: Interval | None = None


class Capability(NamedTuple):
    """A side with no limit has nothing outside it."""

    below: Figure
    above: Figure
    ppk: Figure


class Answer(NamedTuple):
    figure: Figure  # a value or a share, as asked
    capability: Capability | None = None


def first_query(sample: Sample | None) -> Query:
    """P95, unless most values are open-ended. Then it is a percentile that was seen, such as the B10 life."""
    if sample is None or sample.censored < sample.size / 2:
        return Query()
    first, last = seen_shares(sample)
    if suspended_share(sample) >= 0.5:
        return Query(Asked.VALUE_OVER, 1 - next((p for p in _B_LIVES if p <= last), _B_LIVES[-1]))
    return Query(share=next((p for p in (0.95, 0.99, 0.999) if p >= first), 0.9999))


def is_life_test(sample: Sample, query: Query) -> bool:
    """Whether many units were still running, or some were and the question is about the early failures."""
    return is_life_data(sample) or (query.fears_low and suspended_share(sample) > 0)


def answer_to(
    query: Query, model: Distribution, limits: Limits | None = None, widening: float = 1.0
) -> Answer:
    """With its interval, given `limits`. `widening` stretches a normal's spread in a capability study."""
    if (p := query.probability) is not None:
        return Answer(_quantile(model, p, limits))
    if query.asked is not Asked.OUTSIDE:
        return Answer(_share(model, query.value, query.asked is Asked.SHARE_ABOVE, limits))
    model = _widened(model, widening)
    below, above = _outside(query, model, limits)
    total = Figure(min(below.value + above.value, 1.0))
    if below.limits and above.limits:
        low, high = np.minimum(np.add(below.limits, above.limits), 1.0).tolist()
        total = total._replace(limits=(low, high))
    return Answer(total, Capability(below, above, _ppk(query, model, limits)))


def bare_answer(query: Query, model: Distribution, widening: float = 1.0) -> float:
    """The value or the share alone."""
    if query.asked is not Asked.OUTSIDE:
        return answer_to(query, model).figure.value
    return min(sum(side.value for side in _outside(query, _widened(model, widening), None)), 1.0)


def usual_ppk(query: Query, sample: Sample) -> float:
    """min(U - x̄, x̄ - L) / 3s, which takes the values to be normal. NaN where some are not known exactly."""
    if not (sample.single.all() and sample.sd > 0):
        return math.nan
    rooms = (
        None if query.lower is None else sample.mean - query.lower,
        None if query.upper is None else query.upper - sample.mean,
    )
    return min(room for room in rooms if room is not None) / (3 * sample.sd)


def _widened(model: Distribution, widening: float) -> Distribution:
    return (
        model if widening == 1 or model.name != "normal" else model.with_parameters(sd=model.sd() * widening)
    )


def _outside(query: Query, model: Distribution, limits: Limits | None) -> tuple[Figure, Figure]:
    """The shares below the lower limit and above the upper. A value on a limit is within it."""
    below = above = Figure(0.0, (0.0, 0.0) if limits else None)
    if query.lower is not None:
        below = _share(model, math.nextafter(query.lower, -math.inf), False, limits)
    if query.upper is not None:
        above = _share(model, query.upper, True, limits)
    return below, above


def _quantile(model: Distribution, p: float, limits: Limits | None) -> Figure:
    value = float(model.ppf(p))
    return _around(value, np.ravel(limits.quantiles(np.array([p]))) if limits else None)


def _share(model: Distribution, value: float, above: bool, limits: Limits | None) -> Figure:
    share = float(model.sf(value) if above else model.cdf(value))
    return _around(share, ndtr(np.multiply(limits.scores(value), -1 if above else 1)) if limits else None)


def _ppk(query: Query, model: Distribution, limits: Limits | None) -> Figure:
    """min((U - X₅₀) / (X₉₉.₈₆₅ - X₅₀), (X₅₀ - L) / (X₅₀ - X₀.₁₃₅)), by ISO 22514-2's percentiles X.

    Its limits put those of the outer percentiles in their place.
    """
    low, median, high = model.ppf(_PROCESS_SHARES)
    rooms = np.array(
        [
            math.inf if query.lower is None else median - query.lower,
            math.inf if query.upper is None else query.upper - median,
        ]
    )

    def index(least: float, most: float) -> float:
        with np.errstate(all="ignore"):
            return float(np.fmin.reduce(rooms / np.maximum([median - least, most - median], 0)))

    found = index(low, high)
    if limits is None:
        return Figure(found)
    under, over = limits.quantiles(_PROCESS_SHARES[::2])
    return _around(found, np.array([index(under[0], over[1]), index(over[0], under[1])]))


def _around(value: float, ends: np.ndarray | None) -> Figure:
    return Figure(value, None if ends is None else (float(min(*ends, value)), float(max(*ends, value))))
