"""Lead-time demand from a forecast.

Time is rescaled by the seasonal index (operational time), so a week whose index is 2 counts as two weeks.
Demand is then stationary, and is compounded over a random lead time as steady demand is.
A period's variance is the one that gives the total the variance of the forecast's past errors.
"""

from engine.families.base import Distribution
from engine.inventory.cache import cached_on_owner
from engine.inventory.lead_time_demand.compound import demand_over
from engine.inventory.lead_time_demand.distribution import LeadTimeDemand, undershoot_of
from engine.inventory.lead_time_demand.protection_interval import ProtectionInterval
from engine.inventory.models.forecasting.forecast import Forecast, demand_with


def forecast_lead_time_demand(
    forecast: Forecast, duration: ProtectionInterval, lumps: Distribution | None = None
) -> LeadTimeDemand:
    """Demand over `duration`, whose fixed part is the review interval. `lumps` are single withdrawals."""
    undershoot = undershoot_of(lumps, forecast.survival) if lumps else None
    period, span = _on_even_clock(forecast, duration)
    total, mean = demand_over(period, span, undershoot), forecast.level * span.mean
    below = undershoot.mean() if undershoot else 0.0
    if not duration.fixed:
        return LeadTimeDemand(total, mean + below, forecast.whole, below)
    period, span = _on_even_clock(forecast, duration.lead_time_alone)
    per_review = mean - forecast.level * span.mean
    return LeadTimeDemand(total, mean + below, forecast.whole, below, demand_over(period, span), per_review)


def forecast_moments(forecast: Forecast, duration: ProtectionInterval) -> tuple[float, float]:
    period, span = _on_even_clock(forecast, duration)
    return forecast.level * span.mean, span.mean * period.var() + forecast.level**2 * span.variance


@cached_on_owner
def _on_even_clock(
    forecast: Forecast, duration: ProtectionInterval
) -> tuple[Distribution, ProtectionInterval]:
    """The demand of one period whose index is 1, and the duration in such periods."""
    periods, chances = duration.grid
    span = duration.on_clock(forecast.exposure) if forecast.indices.size > 1 else duration
    exposure = float(chances @ forecast.exposure(periods))
    variance = float(chances @ forecast.variance(periods)) / exposure if exposure else forecast.level
    return demand_with(forecast.level, variance, forecast.whole), span
