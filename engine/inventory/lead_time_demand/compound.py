"""Demand summed over a random length of time, by Fourier transform and so without simulation noise."""

import math

import numpy as np

from engine.data.rounding import detect_resolution
from engine.families.base import Distribution
from engine.families.bases.counts import Counts
from engine.families.continuous.gamma import Gamma
from engine.families.continuous.normal import Normal
from engine.families.derived.zero_inflated import ZeroInflated
from engine.families.discrete.negative_binomial import NegativeBinomial
from engine.families.discrete.poisson import Poisson
from engine.families.discrete.table import ProbabilityTable
from engine.inventory.cache import cached_on_owner
from engine.inventory.lead_time_demand.counts import count_masses, is_divisible, log_transform
from engine.inventory.lead_time_demand.lattice import (
    NEGLIGIBLE,
    Lattice,
    on_lattice,
    parts_of_period,
    transform_size,
)
from engine.inventory.lead_time_demand.protection_interval import ProtectionInterval
from engine.inventory.lead_time_demand.tabulated import LinearCdf, StepCdf, is_whole
from engine.inventory.lead_time_demand.transforms import (
    Spectrum,
    damped_roots,
    power_sums,
    shares_of,
    spectra_of,
)
from engine.numerics.arrays import Floats
from engine.progress import checkpoint

_POINTS = 4096
_MOST_POINTS = 32768
# A long tail gets further lattices, each this many times as wide, until less than _TAIL lies beyond.
_WIDENING = 8
_MOST_LATTICES = 6
_TAIL = 1e-7
_FEW_STEPS = 256  # an extra draw with fewer is added by direct convolution
_LOWER, _UPPER = np.array([NEGLIGIBLE, 1e-4, 0.02]), np.array([0.02, 1e-3, 1e-4, NEGLIGIBLE])
_EXTRA_ENDS = np.array([1e-2, NEGLIGIBLE])


def demand_over(
    demand: Distribution, duration: ProtectionInterval, extra: Distribution | None = None
) -> Distribution:
    """The total of independent periods' demand over `duration`, plus one draw of `extra`."""
    if extra is None and (exact := _closed_form(demand, duration)) is not None:
        return exact
    if not isinstance(demand, Counts | ZeroInflated):
        return _Sum(demand, duration, extra).distribution()
    if extra is None:
        return _total_count(duration, demand)
    # The total without the undershoot is mostly needed as well, so one sum serves for both.
    if isinstance(extra, StepCdf) and extra.whole and demand.discrete and extra.points[-1] < _FEW_STEPS:
        total = _total_count(duration, demand)
        if isinstance(total, StepCdf) and total.points[-1] < _POINTS:
            masses = np.convolve(_masses_of(total), _masses_of(extra))
            return StepCdf.through(np.arange(float(masses.size)), np.minimum(masses.cumsum(), 1.0))
    return _Sum(demand, duration, extra).distribution()


@cached_on_owner
def _total_count(duration: ProtectionInterval, demand: Distribution) -> Distribution:
    return _Sum(demand, duration, None).distribution()


def _masses_of(counts: StepCdf) -> Floats:
    """The probabilities of 0, 1, 2 and so on."""
    return np.asarray(np.bincount(counts.points.astype(np.int64), counts.probabilities), float)


def _closed_form(demand: Distribution, duration: ProtectionInterval) -> Distribution | None:
    if demand.var() == 0:
        return duration.times(demand.mean())
    if duration.variance > 0:
        return None
    periods = duration.mean
    if periods == 0:
        return ProbabilityTable.constant(0.0)
    if periods == 1:
        return demand
    if type(demand) is Normal:
        return Normal(periods * demand.mean(), math.sqrt(periods) * demand.sd())
    if type(demand) is Gamma:
        shape, scale, shift = demand.values
        return Gamma(periods * shape, scale, periods * shift)
    if type(demand) in (Poisson, NegativeBinomial):
        return type(demand)(*(periods * value for value in demand.values))
    return None


class _Sum:
    """The compound distribution of demand over a random duration, with the scales that size its lattice."""

    def __init__(
        self, demand: Distribution, duration: ProtectionInterval, extra: Distribution | None
    ) -> None:
        self.demand, self.duration, self.extra = demand, duration, extra
        self._rate, self._variance, self._masses = demand.mean(), demand.var(), count_masses(demand)
        least, rare_low, low, high, self._top, rare_high, self._greatest = self._quantiles()
        # The standard deviation of a period's demand, or a stand-in where a long tail dwarfs the bulk.
        self._spread = min(math.sqrt(self._variance), rare_high - rare_low or math.inf)
        self._bulk_spread = min(self._spread, (high - low) / 2 or math.inf)
        start = demand.support()[0]
        self._least_demand = start if start >= 0 else max(least, self._rate - 100 * self._spread)
        # Where the bulk of the extra draw ends, and where all of it does.
        self._extra_ends = extra.isf(_EXTRA_ENDS).tolist() if extra else [0.0, 0.0]
        # Durations must lie closely enough for the scatter of demand to blur the steps between them.
        scatter = self._bulk_spread * math.sqrt(duration.mean) / self._rate
        overall = math.hypot(scatter, duration.spread)
        self._nodes = duration.nodes(min(overall / 16, max(scatter, overall / 100)))
        self._fractional = bool(self._nodes.fractions[-1])
        self._unit = self._common_step()

    def distribution(self) -> Distribution:
        low = self._lowest()
        width = max(self._bulk_end() - low, low / 10)
        points: list[Floats] = []
        cumulative: list[Floats] = []
        stepped = False
        for _ in range(_MOST_LATTICES):
            step, size = self._spacing(width)
            x, shares = self._between(math.floor(low / step), step, size)
            below = shares.cumsum()
            if not points:
                stepped = step == self._unit
                if not stepped:
                    points, cumulative = self._start(x, below)
            x = x if stepped else x + step / 2
            new = x.searchsorted(points[-1][-1], "right") if points else 0
            points.append(x[new:])
            cumulative.append(below[new:])
            if below[-1] > 1 - _TAIL:
                break
            width = _WIDENING * step * size
        if len(points) == 1:
            return self._finished(points[0], cumulative[0], stepped)
        return self._finished(
            np.concatenate(points), np.maximum.accumulate(np.concatenate(cumulative)), stepped
        )

    def _quantiles(self) -> list[float]:
        """The quantiles of a period's demand with `_LOWER` below them, and then with `_UPPER` above."""
        if self._masses is None:
            return [*self.demand.ppf(_LOWER).tolist(), *self.demand.isf(_UPPER).tolist()]
        upper = self._masses.size - 1 - self._masses[::-1].cumsum().searchsorted(_UPPER, "right")
        return [*map(float, self._masses.cumsum().searchsorted(_LOWER).tolist() + upper.tolist())]

    def _common_step(self) -> float:
        """The step of which every total is a multiple, or 0."""
        parts = [self.demand, *([self.extra] if self.extra else [])]
        if not all(part.discrete for part in parts):
            return 0.0
        whole = all(map(is_whole, parts))
        lumps = self.extra is None and (self.demand.support()[0] == 0 or not self._fractional)
        if isinstance(self.demand, ProbabilityTable) and lumps:
            if whole:
                return float(math.gcd(*map(int, self.demand.points)))
            return detect_resolution(np.union1d(self.demand.points, 0.0))
        return float(whole)

    def _lowest(self) -> float:
        """A total so low that nothing falls below it, by Bernstein's inequality."""
        periods, mean, least = self._nodes.periods, self._rate, self._least_demand
        shortest = float(periods[0])
        if least >= 0 and shortest * mean - self._spread * math.sqrt(70 * shortest) <= 24 * (mean - least):
            return 0.0
        bound = periods * mean - self._spread * np.sqrt(70 * periods) - 24 * (mean - least)
        certain = (np.floor(periods) if least >= 0 else np.ceil(periods)) * min(least, 0.0)
        if least < 0 and self._fractional:
            certain -= mean
        return float(np.maximum(bound, certain).min())

    def _bulk_end(self) -> float:
        periods = self.duration.bulk_end
        end = periods * self._rate + 7 * self._bulk_spread * math.sqrt(periods)
        return max(end, self._top) + float(self._extra_ends[0])

    def _spacing(self, width: float) -> tuple[float, int]:
        """The step and the number of points. Dividing a period costs the square of the points it spans."""
        reach = min(self._greatest, width) if self._fractional else 0.0
        many_fractions = self._nodes.fractions.size > 8
        finest = reach / (_POINTS / 2 if many_fractions else _POINTS)
        divides = self._unit >= finest or is_divisible(self.demand, self._unit)
        if self._unit and width < self._unit * _MOST_POINTS and divides:
            return self._unit, transform_size(max(int(width / self._unit) + 3, 256))
        # Sharing values between points adds scatter, which must stay small beside the total's own.
        blur = 0.0 if self.duration.discrete else self.duration.spread / math.sqrt(self.duration.mean)
        own = math.hypot(self._bulk_spread, self._rate * blur)
        step = max(min(width / _POINTS, own / 25), width / _MOST_POINTS, finest)
        step = math.ceil(step / self._unit) * self._unit if self._unit else step
        return step, transform_size(int(width / step) + 3)

    def _between(self, first: int, step: float, size: int) -> tuple[Floats, Floats]:
        """The totals at `size` points from `first` steps on, and their probabilities."""
        reach = (max(first, 0) + size - min(first, 0)) * step
        if is_divisible(self.demand, step):
            total = self._of_any_duration(reach, step, size)
        else:
            total = self._of_periods_and_parts(reach, step, size)
        if self.extra:
            total *= spectra_of([on_lattice(self.extra, step, 0.0, min(self._extra_ends[1], reach))], size)[0]
        return np.arange(first, first + size, dtype=float) * step, shares_of(total, first, size)

    def _near(self, reach: float, rate: float) -> int:
        """How many of the durations count. The rest are so long that their demand is sure to pass `reach`."""
        if self._nodes.periods[-1] * rate < 2 * reach:
            return self._nodes.periods.size
        root = (5 * self._spread + math.sqrt(25 * self._spread**2 + 2 * reach * rate)) / rate
        return max(int(self._nodes.periods.searchsorted(root**2)), 1)

    def _of_periods_and_parts(self, reach: float, step: float, size: int) -> Spectrum:
        """The transform of the total, with each duration as some whole periods and a part of one."""
        top = min(self._greatest, reach)
        if self._masses is not None and step == 1:
            period = Lattice(0, self._masses[: math.ceil(top) + 1])
        else:
            period = on_lattice(self.demand, step, self._least_demand, top)
        near = self._near(reach, float(period.shares @ period.steps) * step)
        periods, weights, fractions, columns, _ = self._nodes
        moments, whole = (self._rate / step, self._variance / step**2), int(fractions[0] == 0)
        parts = parts_of_period(period, *moments, fractions[whole:]) if self._fractional else []
        checkpoint()
        spectra = spectra_of([period, *parts], size)
        sums = power_sums(
            spectra[0], periods[:near].astype(np.int64), columns[:near], weights[:near], fractions.size
        )
        sums[whole:] *= spectra[1:]
        return sums.sum(axis=0)

    def _of_any_duration(self, reach: float, step: float, size: int) -> Spectrum:
        """The transform over t periods of infinitely divisible demand: one period's, to the power t."""
        periods, weights, fractions, columns, parts = self._nodes
        near, logs = self._near(reach, self._rate), log_transform(self.demand, damped_roots(size), step)
        periods, weights = periods[:near], weights[:near]
        if parts:
            powers = np.rint(periods * parts).astype(np.int64)
            return power_sums(np.exp(logs * (1 / parts)), powers, np.zeros(near, np.intp), weights, 1)[0]
        sums = power_sums(np.exp(logs), periods.astype(np.int64), columns[:near], weights, fractions.size)
        return (sums * np.exp(fractions[:, None] * logs)).sum(axis=0)

    def _start(self, x: Floats, below: Floats) -> tuple[list[Floats], list[Floats]]:
        """The first points of a smooth CDF, with its jump at zero where demand or time can be nil."""
        if x[0] != 0:
            return [x[:1] - (x[1] - x[0]) / 2], [np.zeros(1)]
        return [np.zeros(2)], [np.array([0.0, max(1.5 * below[0] - 0.5 * below[1], 0.0)])]

    def _finished(self, x: Floats, cumulative: Floats, stepped: bool) -> Distribution:
        """What lies beyond the last point is placed so that the mean, and so every shortage, is right."""
        start, stop = cumulative.searchsorted((1e-12, 1 - 1e-9)).tolist()
        kept = slice(max(start - 1, 0), stop + 1)
        x, cumulative = x[kept], np.concatenate((cumulative[kept], (1.0,)))
        cumulative[-2] = min(cumulative[-2], 1.0)
        if not stepped:
            cumulative[0] = 0.0
        beyond, left = float(2 * x[-1] - x[-2] if x.size > 1 else x[-1] + self._unit), 1 - cumulative[-2]
        if left > 1e-8:
            shares = cumulative[1:-1] - cumulative[:-2]
            accounted = cumulative[0] * x[0] + shares @ (x[1:] if stepped else (x[1:] + x[:-1]) / 2)
            mean = self._rate * self.duration.mean + (self.extra.mean() if self.extra else 0.0)
            beyond = max(float((mean - accounted) / left), beyond)
        if stepped:
            return StepCdf.through(
                np.concatenate((x, (self._unit * round(beyond / self._unit),))), cumulative
            )
        return LinearCdf.through(np.concatenate((x, (2 * beyond - x[-1],))), cumulative)
