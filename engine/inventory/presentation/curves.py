"""What the plots of a plan show."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.inventory.plan import Plan
from engine.numerics.arrays import Floats

_POINTS = 160


@dataclass(frozen=True, eq=False)
class Bars:
    """Demand to cover in classes: one more edge than heights, which are chances for each unit of demand."""

    edges: Floats
    heights: Floats
    first_short: int  # the first class that lies beyond the stock level


def view_range(plan: Plan) -> tuple[float, float]:
    low, high = plan.lead_time_demand.ppf([0.001, 0.997])
    levels = [plan.reorder_point, *([plan.normal_formula.level] if plan.normal_formula else [])]
    low, high = min(low, *levels), max(high, *levels)
    margin = (high - low or abs(high) or 1.0) / 16
    return float(max(low - margin, min(low, 0.0) - 0.5 * plan.exposure.whole)), float(high + margin)


def demand_bars(plan: Plan, low: float, high: float) -> Bars:
    """One edge lies on the stock level, so that the bars beyond it add up to the chance of running out."""
    width, level = (high - low) / _POINTS, plan.reorder_point
    if plan.exposure.whole:
        width, level = float(np.ceil(width)), np.floor(level) + 0.5
    bins = np.arange(np.floor((low - level) / width) - 1, np.ceil((high - level) / width) + 1)
    bins = bins[: 4 * _POINTS]
    edges = level + width * bins
    counted_to = edges - 0.5 * plan.exposure.whole
    heights = np.diff(plan.lead_time_demand.cdf(counted_to)) / width
    return Bars(edges, heights, int(np.clip(-bins[0], 0, heights.size)))


def service_curves(plan: Plan) -> tuple[Floats, Floats, Floats | None]:
    """Stock levels, and the cycle service and the fill rate that each gives."""
    distribution = plan.lead_time_demand
    ends = np.clip(
        [plan.cycle_service * 0.9, 1 - (1 - plan.cycle_service) / 3], [0.01, 0.999], [0.5, 1 - 1e-9]
    )
    low, high = special.logit(ends)
    levels = np.unique(distribution.ppf(special.expit(np.linspace(low, high, _POINTS))))
    levels = np.unique(np.ceil(levels)) if plan.exposure.whole else levels
    ordering, quantity = plan.ordering, plan.order_quantity
    fill = ordering.fill_rate(levels, quantity) if quantity and ordering.repeats else None
    return levels, ordering.cycle_service(levels, quantity), fill


def fill_rate_table(plan: Plan) -> tuple[Floats, Floats]:
    """Stock levels and their fill rates, both rising, close enough to be read along straight lines."""
    quantity = plan.order_quantity or 1.0
    quantiles = plan.lead_time_demand.ppf(special.expit(np.linspace(-5, 14, 300)))
    evenly = np.linspace(quantiles[0] - quantity, plan.reorder_point + quantity, 300)
    levels = np.r_[quantiles, evenly, plan.reorder_point]
    levels = np.unique(np.r_[np.ceil(levels), plan.reorder_point - 1] if plan.exposure.whole else levels)
    rates = np.maximum.accumulate(plan.ordering.fill_rate(levels, quantity))
    rising = np.r_[True, np.diff(rates) > 0]
    return levels[rising], rates[rising]


def cost_curve(plan: Plan) -> tuple[Floats, Floats] | None:
    """Stock levels and their cost, at the plan's order quantity. None until every cost is given."""
    if plan.decision.cost is None or (plan.ordering.repeats and plan.policy.costs.shortage is None):
        return None
    low, high = plan.lead_time_demand.ppf([0.3, 0.9995])
    low, high = min(low, plan.reorder_point), max(high, plan.reorder_point)
    levels = np.linspace(low - (high - low) / 10, high + (high - low) / 10, _POINTS)
    return levels, plan.ordering.cost(levels, plan.order_quantity or 0.0)
