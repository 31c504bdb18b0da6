"""One item's demand ahead: its mean and variance over any stretch of time."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from engine.data.public_holidays import Feast
from engine.families.base import Distribution
from engine.families.continuous.gamma import Gamma
from engine.families.discrete.poisson import Poisson
from engine.inventory.forecast_inputs import DemandPattern
from engine.inventory.models.forecasting.errors import seasonal_scale, timing_sd_in_steps
from engine.inventory.models.forecasting.level_changes import Step
from engine.inventory.models.forecasting.panel import ratio
from engine.inventory.models.predictive import with_moments
from engine.inventory.units import Period
from engine.numerics.arrays import Floats

# A season that has been seen once may be this much stronger or weaker next time.
_SEASON_DOUBT = 0.15
# Counts up to this size are never taken to vary less than Poisson's.
_SMALL_COUNT = 10.0


@dataclass(frozen=True, eq=False)
class Departures:
    """What moves an item's demand besides its level and its seasons: steps, growth, feasts and events.

    The arrays are in units of the level, and are as long as the forecast's indices.
    """

    seasons: Floats  # the indices without the rest
    firm: Floats  # the part of the indices that is known for sure, such as an order that has been announced
    variances: Floats  # that an event adds to each period's
    doubts: Floats  # standard deviations that all periods share, such as that of a trend
    steps: tuple[Step, ...] = ()
    yearly_growth: float = 1.0
    feasts: tuple[Feast, ...] = ()
    untaught: tuple[str, ...] = ()  # the names of coming events of which nothing is known


@dataclass(frozen=True, eq=False)
class Forecast:
    """Times are in periods. They run from `start`, which is so long after the history ends."""

    pattern: DemandPattern  # a moving level may have seasons too, if they are faint
    period: Period
    whole: bool
    level: float  # the demand of a period whose index is 1
    indices: Floats  # of the periods after the history, whose last year repeats. One alone where all are 1
    horizons: Floats
    variances: Floats  # of the total over each horizon, at an index of 1
    growth: float  # the share by which they grow for each period of `start`, up to a year
    year: int
    fitted: Floats  # the forecast of each past period from the one before, up to the history's end
    smoothing_weight: float
    index_noise: float  # the share of a period's variance that chance has left in its index
    timing_doubt: float  # of the usual doubt of a season's timing
    survival: float = 1.0  # the share of its level that a silent item has kept
    silent_periods: int = 0
    leans_on_table: bool = False
    start: float = 0.0
    departures: Departures | None = None

    @property
    def yearly_index(self) -> float:
        """The mean index of the plan's first year."""
        periods = min(self.year, self.indices.size)
        return float(self.exposure(periods)) / periods

    def exposure(self, periods: ArrayLike, later: ArrayLike = 0.0) -> Floats:
        """The sum of the indices over so many periods, which begin `later` than the start."""
        return self._total(self.indices, periods, later)

    def mean(self, periods: ArrayLike, later: ArrayLike = 0.0) -> Floats:
        return self.level * self.exposure(periods, later)

    def variance(self, periods: ArrayLike, later: ArrayLike = 0.0) -> Floats:
        """Past errors over so long a time, scaled to the season, with the doubt of its timing and size."""
        periods, later = np.asarray(periods, dtype=float), np.asarray(later, dtype=float)
        extra, exposure = self.departures, self.exposure(periods, later)
        seasons = extra.seasons if extra else self.indices
        seasonal = self._total(seasons, periods, later) if extra else exposure
        variance = self._per_period(periods) * periods * seasonal_scale(ratio(seasonal, periods))
        variance = variance * (1 + self.growth * np.minimum(self.start + later, self.year))
        if seasons.size > 1:
            step, timing_sd = timing_sd_in_steps(self.period)
            shift_effect = (
                sum((self._total(seasons, periods, later + way) - seasonal) ** 2 for way in (-step, step)) / 2
            )
            variance += self.timing_doubt * shift_effect * (self.level * timing_sd) ** 2
            years = max(self.fitted.size / self.year, 1.0)
            variance += (self.level * (seasonal - periods) * _SEASON_DOUBT / years) ** 2
        if extra:
            firm, scatter, doubt = (
                self._total(path, periods, later) for path in (extra.firm, extra.variances, extra.doubts)
            )
            variance = variance * seasonal_scale(ratio(np.maximum(exposure - firm, 0.0), seasonal))
            variance += self.level**2 * (scatter + doubt**2)
        mean = self.level * exposure
        return np.maximum(variance, np.minimum(mean, _SMALL_COUNT) if self.whole else 1e-6 * mean**2)

    def _per_period(self, periods: Floats) -> Floats:
        """The variance over a time, divided by its length: a power of the length between two horizons."""
        logs, rates = np.log(self.horizons), np.log(self.variances / self.horizons + 1e-300)
        power = np.clip(ratio(rates[-1] - rates[rates.size // 2], logs[-1] - logs[rates.size // 2]), 0.0, 1.0)
        wanted = np.log(np.maximum(periods, 1.0))
        return np.exp(np.interp(wanted, logs, rates) + power * np.maximum(wanted - logs[-1], 0.0))

    def _total(self, path: Floats, periods: ArrayLike, later: ArrayLike) -> Floats:
        periods, begins = np.asarray(periods, dtype=float), self.start + np.asarray(later, dtype=float)
        if path.size == 1:
            return periods + 0 * begins
        running = np.concatenate([[0.0], np.cumsum(path)])
        # Without departures the whole path repeats, and with them only its second half.
        fixed = path.size // 2 if self.departures else 0

        def until(time: Floats) -> Floats:
            turns = np.floor((time - fixed) / (path.size - fixed))
            turns = np.maximum(turns, 0.0) if fixed else turns
            within = time - turns * (path.size - fixed)
            before = np.minimum(within, 0.0) * path[0]
            return (
                before
                + turns * (running[-1] - running[fixed])
                + np.interp(within, np.arange(running.size), running)
            )

        return np.maximum(until(begins + periods) - until(begins), 0.0)


def demand_with(mean: float, variance: float, whole: bool) -> Distribution:
    """Negative binomial for whole numbers, and otherwise gamma.

    The gamma also serves counts that are too even for the other, or in lumps so large that the two agree.
    """
    counted = whole and 0.999 * mean <= variance <= 5000 * mean
    return with_moments(Poisson(1.0) if counted else Gamma(1.0, 1.0, 0.0), mean, variance)
