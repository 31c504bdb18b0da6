"""The cheapest order quantity and reorder point: Hadley and Whitin's, and Shore's from partial moments.

Both minimise the yearly cost (K + π n(s)) D / Q + h (Q/2 + s - μ), in the symbols of `base` (Hadley and
Whitin 1963, Analysis of Inventory Systems, chapter 4).
"""

import math
from dataclasses import dataclass
from typing import NoReturn, Self

import numpy as np
from scipy import special

from engine import words
from engine.errors import FractileError
from engine.families.base import Values
from engine.families.quantile_defined.shore import Shore
from engine.inventory.inputs import Costs, Goal, PolicySettings
from engine.inventory.lead_time_demand.distribution import LeadTimeDemand
from engine.inventory.policies.service_level import level_for_cycle_service
from engine.numerics.arrays import Floats

# E[Z; Z > 0] of Shore's second base variable, which is also the factor in its quantile and its shortage.
SECOND_BASE = 0.4115


@dataclass(frozen=True)
class Rates:
    """The four figures that a cost optimum needs."""

    demand: float
    order: float
    holding: float
    shortage: float
    lost: bool = False  # what is short is lost, so that n(s) more is left in stock

    @classmethod
    def of(cls, costs: Costs, lost: bool) -> Self:
        needed = {
            "the yearly demand": costs.annual_demand,
            "the cost of an order": costs.order,
            "the yearly cost of holding a unit": costs.holding,
            "the cost of each unit short": costs.shortage,
        }
        if missing := [name for name, value in needed.items() if value is None]:
            raise FractileError(f"To find the cheapest policy, give {words.listed(missing)}.")
        demand, order, holding, shortage = (value or 0.0 for value in needed.values())
        return cls(demand, order, holding, shortage, lost)

    def quantity(self, short: Values) -> Values:
        """Q = √(2 D (K + π n(s)) / h), the cheapest where each cycle runs n(s) units short."""
        return np.sqrt(2 * self.demand * (self.order + self.shortage * short) / self.holding)

    def risk(self, quantity: Values) -> Values:
        """P(X > s) = h Q / (π D), the cheapest chance of running out, or h Q / (π D + h Q) with lost sales.

        From 1 on, it pays to hold no stock.
        """
        held = self.holding * quantity
        return held / (self.shortage * self.demand + held * self.lost) if self.shortage else held * math.inf

    def cost(self, level: Values, quantity: Values, short: Values) -> Values:
        """The yearly cost, less the constant one of holding the mean lead-time demand."""
        per_order = self.order + self.shortage * short
        return per_order * self.demand / quantity + self.holding * (quantity / 2 + level + short * self.lost)


def solve(demand: LeadTimeDemand, choices: PolicySettings) -> tuple[float, float]:
    """The reorder point and the order quantity, by the method that the goal names."""
    rates, quantity = Rates.of(choices.costs, choices.lost_sales), choices.order_quantity
    if choices.goal is Goal.CHEAPEST and quantity:
        return cheapest_level(demand, rates, quantity), quantity
    if choices.goal is Goal.CHEAPEST:
        return cheapest_policy(demand, rates)
    if choices.lost_sales:
        raise FractileError(
            "Shore's solution is for demand that waits. With lost sales, choose the lowest cost."
        )
    if quantity:
        raise FractileError("Shore's solution chooses the order quantity itself. Leave that empty.")
    shore = shore_second_policy if choices.goal is Goal.SHORE_SECOND else shore_logistic_policy
    level, quantity = shore(demand, rates)
    return demand.in_stock(level), float(max(round(quantity), 1)) if demand.whole else quantity


def cheapest_level(demand: LeadTimeDemand, rates: Rates, quantity: float) -> float:
    """The reorder point for an order quantity that is already settled."""
    if rates.risk(quantity) >= 1:
        _refuse(rates, rates.holding * quantity / rates.demand)
    return level_for_cycle_service(demand, 1 - min(rates.risk(quantity), 1.0) - 1e-16)


def cheapest_policy(demand: LeadTimeDemand, rates: Rates) -> tuple[float, float]:
    """The reorder point and the order quantity."""
    shortage = demand.distribution.expected_shortage
    level = _best_of_grid(demand, rates)
    for _ in range(2000):
        quantity = float(rates.quantity(shortage(level)))
        level, before = cheapest_level(demand, rates, quantity), level
        if abs(level - before) <= 1e-11 * (abs(level) + quantity):
            break
    else:
        raise FractileError("The search for the cheapest policy did not settle. Give an order quantity.")
    if not demand.whole:
        return level, quantity
    pairs = [
        (near, float(max(rounded(rates.quantity(shortage(near))), 1)))
        for near in (level, level + 1, max(level - 1, demand.distribution.support()[0]))
        for rounded in (math.floor, math.ceil)
    ]
    return min(pairs, key=lambda pair: rates.cost(pair[0], pair[1], shortage(pair[0])))


def _best_of_grid(demand: LeadTimeDemand, rates: Rates) -> float:
    """The lowest dip of the cost. There may be several, and the textbook iteration finds only the last.

    The far left is no dip: the formula falls there without limit, taking backorders for negative stock.
    """
    least_risk = float(np.clip(rates.risk(rates.quantity(0.0)), 1e-15, 0.5))
    risks = special.expit(np.linspace(special.logit(least_risk) - 0.5, 14, 500))
    levels = np.unique(demand.distribution.isf(risks))
    levels = np.r_[levels[0] - 1e-6 * (levels[-1] - levels[0] or abs(levels[0]) or 1.0), levels]
    short = demand.distribution.expected_shortage(levels)
    costs = np.r_[rates.cost(levels, rates.quantity(short), short), math.inf]
    dips = 1 + np.flatnonzero((costs[1:-1] < costs[:-2]) & (costs[1:-1] <= costs[2:]))
    if not dips.size:
        _refuse(rates, _least_shortage_cost(rates, levels, short))
    return float(levels[dips[np.argmin(costs[dips])]])


def _least_shortage_cost(rates: Rates, levels: Floats, short: Floats) -> float:
    """The cost per unit short from which the cost has a dip somewhere."""
    risks = np.clip(-np.diff(short) / np.diff(levels), 1e-100, 1.0)
    held, scale = rates.holding * short[1:], rates.demand * risks**2
    return float(np.min((held + np.sqrt(held**2 + 2 * scale * rates.holding * rates.order)) / scale))


def _refuse(rates: Rates, least: float) -> NoReturn:
    raise FractileError(
        f"A shortage cost of {words.number(rates.shortage)} a unit is too low for a cheapest reorder point "
        "to exist: running short would always cost less than holding stock. Raise it above about "
        f"{words.number(max(least, rates.shortage) * 1.01, 3)}, or set a service target instead."
    )


def shore_logistic_policy(demand: LeadTimeDemand, rates: Rates) -> tuple[float, float]:
    stand_in = Shore.two_moment_fit(demand.distribution)
    return cheapest_policy(LeadTimeDemand(stand_in, stand_in.mean()), rates)


def shore_second_line(demand: LeadTimeDemand) -> tuple[float, float]:
    """Slope and intercept, on the second base variable, with the upper half's mean and variance."""
    fitted = Shore.two_moment_fit(demand.distribution).parameters
    logistic = Shore.partial_moments()[1]
    slope = fitted["upper_slope"] * math.sqrt((0.5 - 2 * logistic**2) / (0.5 - 2 * SECOND_BASE**2))
    return slope, fitted["upper_intercept"] + 2 * (fitted["upper_slope"] * logistic - slope * SECOND_BASE)


def shore_second_policy(demand: LeadTimeDemand, rates: Rates) -> tuple[float, float]:
    """The optimum on Shore's second base, where the shortage 0.4115 A₂ (1 - P) / P gives a cubic."""
    slope, intercept = shore_second_line(demand)
    full = rates.shortage * rates.demand / rates.holding  # the quantity at which the risk reaches 1
    economic = float(rates.quantity(0.0)) ** 2
    roots = np.roots([1, -full, 2 * full * SECOND_BASE * slope - economic, economic * full])
    usable = [float(root.real) for root in roots if root.imag == 0 and 0 < root.real <= full / 2]
    if not usable:
        raise FractileError(
            "Shore's second base covers only reorder points above the median, and these costs call for a "
            "lower one. Raise the shortage cost, or choose the lowest cost by the full model."
        )
    quantity = min(usable)
    odds = quantity / (full - quantity)
    return intercept - slope * SECOND_BASE * (odds + math.log(odds) - 1), quantity
