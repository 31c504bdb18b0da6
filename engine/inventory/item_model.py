"""One item's demand and lead time, modelled and ready for any policy."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from engine.errors import FractileError
from engine.families.base import Distribution
from engine.families.discrete.table import ProbabilityTable
from engine.inventory.cache import cached_on_owner
from engine.inventory.forecast_inputs import DemandPattern
from engine.inventory.inputs import Coverage, PolicySettings
from engine.inventory.lead_time_demand.distribution import (
    LeadTimeDemand,
    check_model,
    compound_lead_time_demand,
    given_lead_time_demand,
    is_lumpy,
)
from engine.inventory.lead_time_demand.moving import forecast_lead_time_demand, forecast_moments
from engine.inventory.lead_time_demand.protection_interval import ProtectionInterval
from engine.inventory.lead_time_demand.withdrawals import coming_sizes, withdrawal_sizes
from engine.inventory.models.forecasting import sentences
from engine.inventory.models.forecasting.forecast import Forecast, demand_with
from engine.inventory.models.forecasting.forecaster import Forecaster
from engine.inventory.models.forecasting.timing import Timing, timing_of
from engine.inventory.models.history_checks import history_notices
from engine.inventory.models.history_fits import NO_FITS, Fits
from engine.inventory.models.item_data import ItemData, item_data, lone_forecaster, pattern_of
from engine.inventory.models.quoted_lead_time import with_quote
from engine.inventory.models.screening import EVERY_CHECK, Check
from engine.inventory.models.selection import (
    Modelled,
    as_given,
    model_demand,
    model_lead_time,
    moments_of,
)
from engine.inventory.settings import ModelSettings
from engine.inventory.tables.history import DemandHistory, ItemHistory, Records
from engine.notices import Notice
from engine.numerics.arrays import Floats

_MOST_PERIODS = 1e6


@dataclass(frozen=True, eq=False)
class ItemModel:
    demand: Modelled  # of one period; under a forecast, of an average one in the time covered
    lead_time: Modelled | None = None
    combined: bool = False  # `demand` is already the whole lead-time demand
    history: ItemHistory = field(default_factory=ItemHistory)
    withdrawals: Distribution | None = None  # their sizes, where the history shows demand coming in lumps
    forecast: Forecast | None = None  # None where demand is steady
    timing: Timing | None = None  # None where demand is not from a history
    quoted_days: float | None = None
    forecaster: Forecaster | None = None  # of the item's table, where the item is to be looked into
    checks: Check = EVERY_CHECK  # those of the history that may find something

    @cached_property
    def history_notices(self) -> tuple[Notice, ...]:
        """Notices where the history does not bear out what the models assume."""
        return history_notices(self.history, self.forecast is None, self.lead_time is not None, self.checks)

    @property
    def demand_pattern(self) -> DemandPattern:
        return self.forecast.pattern if self.forecast else DemandPattern.STEADY

    @property
    def demand_assumption(self) -> str:
        return sentences.assumption(self.forecast, self.demand.period)

    @cached_property
    def daily_demand(self) -> float | None:
        """The mean demand of a day in the coming year."""
        if self.forecast:
            return self.forecast.level * self.forecast.yearly_index / self.demand.period.days
        return None if self.combined else self.demand.distribution.mean() / self.demand.period.days

    def outlook(self, coverage: Coverage) -> str:
        """The demand to expect, and the time that the plan is for. Empty where demand has no history."""
        if self.timing is None or self.history.demand is None:
            return ""
        expected = sentences.outlook(self.forecast, self.history.demand, self.duration(coverage).mean)
        return f"{expected} {self.timing.sentence}"

    def moments_in(self, periods: Floats, later: Floats | float = 0.0) -> tuple[Floats, Floats]:
        """The mean and the variance of demand in so many periods, which begin `later` than the plan."""
        if self.forecast:
            return self.forecast.mean(periods, later), self.forecast.variance(periods, later)
        periods = periods + 0 * later
        return periods * self.demand.distribution.mean(), periods * self.demand.distribution.var()

    def moments_over(self, duration: ProtectionInterval) -> tuple[float, float]:
        """Demand's mean E[T] μ and variance E[T] σ² + μ² Var(T) in a random time T, from a period's."""
        if self.forecast:
            return forecast_moments(self.forecast, duration)
        mean, variance = self.demand.distribution.mean(), self.demand.distribution.var()
        return duration.mean * mean, duration.mean * variance + mean**2 * duration.variance

    def starting(self, periods_later: float) -> Self:
        """The model for a plan that begins so long after the history's end."""
        return replace(self, forecast=self.forecast and replace(self.forecast, start=periods_later))

    @property
    def lumpy(self) -> bool:
        """Whether demand comes in lumps. The history decides, as a widened model can look lumpier."""
        if self.history.demand and self.demand.observed:
            return self.withdrawals is not None
        return self.withdrawals is not None or is_lumpy(self.demand.distribution)

    def allows_for_undershoot(self, coverage: Coverage) -> bool:
        if self.combined:
            return False
        return self.withdrawals is not None if coverage.undershoot is None else coverage.undershoot

    def duration(self, coverage: Coverage) -> ProtectionInterval:
        if not coverage.lead_time or self.lead_time is None:
            return ProtectionInterval(ProbabilityTable.constant(coverage.season))
        return _duration(self.lead_time, self.demand.period.days, coverage.review_days)

    def lumps(self, coverage: Coverage) -> Distribution | None:
        """The sizes of single withdrawals, where their undershoot is allowed for."""
        if not self.allows_for_undershoot(coverage):
            return None
        if self.forecast and self.withdrawals and self.history.demand:
            return coming_sizes(
                self.withdrawals, self.history.demand, self.forecast, self.duration(coverage).mean
            )
        return self.withdrawals or self.demand.distribution

    @cached_on_owner
    def lead_time_demand(self, coverage: Coverage) -> LeadTimeDemand:
        demand = self.demand.distribution
        if self.forecast:
            return forecast_lead_time_demand(self.forecast, self.duration(coverage), self.lumps(coverage))
        if self.combined:
            found = given_lead_time_demand(demand)
        else:
            check_model(demand, "demand")
            found = compound_lead_time_demand(demand, self.duration(coverage), self.lumps(coverage))
        counted = not found.whole and self.history.demand and self.history.demand.whole
        return replace(found, whole=True) if counted else found

    def textbook_moments(self, coverage: Coverage) -> tuple[float, float]:
        """The mean and standard deviation for the normal formula: the data's own, where there are data."""
        demand = self.demand.distribution
        mean, variance = self.demand.observed or (demand.mean(), demand.var())
        if self.combined:
            return mean, math.sqrt(variance)
        duration = self.duration(coverage)
        periods, scatter = duration.mean, duration.variance
        if coverage.lead_time and self.lead_time and self.lead_time.observed:
            periods = duration.scale * self.lead_time.observed[0] + duration.fixed
            scatter = duration.scale**2 * self.lead_time.observed[1]
        return periods * mean, math.sqrt(periods * variance + mean**2 * scatter)


def model_item(settings: ModelSettings, records: Records, name: str, forecaster: Forecaster) -> ItemModel:
    """Fit whatever is not given, for one item of a table. `forecaster` is the table's."""
    model = model_of(settings, item_data(settings, records, name, forecaster))
    return replace(model, forecaster=forecaster.with_pattern(pattern_of(settings)))


def model_lone_item(settings: ModelSettings, history: ItemHistory) -> ItemModel:
    """Fit whatever is not given, for an item that has no table to learn from."""
    forecaster = lone_forecaster(settings, history)
    data = ItemData(history, forecaster.forecast(history.name), settings.quoted_days)
    return replace(model_of(settings, data), forecaster=forecaster)


def model_of(
    settings: ModelSettings,
    data: ItemData,
    fits: Fits = NO_FITS,
    lead_time: Modelled | None = None,
    checks: Check = EVERY_CHECK,
) -> ItemModel:
    """The last three arguments change no result. They are what has been worked out along with other items."""
    _check_times(settings)
    history, forecast = data.history, data.forecast
    lead_time = (lead_time or lead_time_of(settings, data, fits)) if settings.coverage.lead_time else None
    timing = None
    if settings.demand.distribution is not None:
        demand = as_given(settings.demand, settings.demand.distribution)
    elif history.demand is None:
        raise FractileError("Say where demand comes from: a table or a model.")
    else:
        periods = 1.0 if settings.combined else settings.coverage.season
        if lead_time:
            periods = _duration(lead_time, history.demand.period.days, settings.coverage.review_days).mean
        timing = timing_of(history.demand, settings.forecast.plan_from)
        if forecast:
            forecast = replace(forecast, start=timing.periods_later)
            demand = _average_period(settings, forecast, history.demand, periods or 1.0)
        else:
            demand = model_demand(history.demand, periods, settings.demand.family, fits.get(history.demand))
    sizes = withdrawal_sizes(history.demand)
    return ItemModel(
        demand, lead_time, settings.combined, history, sizes, forecast, timing, data.quoted_days, None, checks
    )


def with_given_models(item_model: ItemModel, settings: ModelSettings) -> ItemModel:
    """The item model with the models that the settings give, which takes no fitting."""
    # A model that is already the given one stays, with all that has been worked out from it.
    if (given := settings.demand.distribution) is not None and item_model.demand.source != settings.demand:
        item_model = replace(item_model, demand=as_given(settings.demand, given), forecast=None)
    given, present = settings.lead_time.distribution, item_model.lead_time
    is_used = settings.coverage.lead_time and settings.quoted_days is None
    if given is not None and is_used and not (present and present.source == settings.lead_time):
        item_model = replace(item_model, lead_time=as_given(settings.lead_time, given), quoted_days=None)
    return item_model


@cached_on_owner
def _check_times(settings: ModelSettings) -> None:
    PolicySettings(review_days=settings.coverage.review_days or None, season=settings.coverage.season).check()


def lead_time_of(settings: ModelSettings, data: ItemData, fits: Fits = NO_FITS) -> Modelled:
    history = data.history
    fitted = fits.get(history.orders) if history.orders else None
    if data.quoted_days is not None:
        return with_quote(data.quoted_days, history.orders, settings.lead_time.family, fitted)
    if settings.lead_time.distribution is not None:
        return as_given(settings.lead_time, settings.lead_time.distribution)
    if history.orders is None:
        raise FractileError(history.problem or "Say where the lead time comes from: a table or a model.")
    return model_lead_time(history.orders, settings.lead_time.family, fitted)


@cached_on_owner  # a duration keeps what it has worked out, and items often share one
def _duration(lead_time: Modelled, days_in_period: float, review_days: float) -> ProtectionInterval:
    check_model(lead_time.distribution, "lead time", may_be_nil=True)
    scale = lead_time.period.days / days_in_period
    duration = ProtectionInterval(lead_time.distribution, scale, review_days / days_in_period)
    if duration.mean > _MOST_PERIODS:
        raise FractileError("The lead time is over a million demand periods long. Check the units of both.")
    return duration


def _average_period(
    settings: ModelSettings, forecast: Forecast, history: DemandHistory, periods: float
) -> Modelled:
    mean, variance = float(forecast.mean(periods)) / periods, float(forecast.variance(periods)) / periods
    return Modelled(
        demand_with(mean, variance, forecast.whole),
        sentences.LABELS[forecast.pattern],
        history.period,
        observed=moments_of(history.known),
        notices=tuple(sentences.notices_on(forecast, settings.forecast.pattern, settings.demand.family)),
    )
