"""What every inventory policy can do. The defaults are those of a reorder point with an order quantity.

Symbols: s is the stock level, Q the order quantity, X the demand to cover, and n(s) = E[max(X - s, 0)] its
expected shortage. D is the yearly demand, K the cost of an order, h that of holding a unit for a year, and π
that of a unit short.
"""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from engine import words
from engine.errors import FractileError
from engine.families.base import Distribution, Values
from engine.inventory.inputs import Coverage, Goal, PolicySettings
from engine.inventory.item_model import ItemModel
from engine.inventory.lead_time_demand.distribution import LeadTimeDemand
from engine.inventory.policies import cost_optimal, undershoot
from engine.inventory.policies.decision import Decision
from engine.inventory.policies.lot_size import Lot, cheapest_lot
from engine.inventory.policies.service_level import level_for_cycle_service, level_for_fill_rate
from engine.inventory.policies.simulated_relief import Operation, Relief, simulated_relief
from engine.inventory.units import DAYS_IN_YEAR


def as_share(value: Values) -> Values:
    """Held between 0 and 1. `np.clip` takes ten times as long over one number."""
    return np.minimum(np.maximum(value, 0.0), 1.0)


@dataclass(frozen=True, eq=False)
class OrderingPolicy:
    """The subclass is the policy, and an instance is that policy for one item."""

    name: ClassVar[str]  # for --policy, and in a saved project
    label: ClassVar[str]
    summary: ClassVar[str]
    level_name: ClassVar[str] = "Reorder point"
    covers: ClassVar[str] = "the lead time"
    repeats: ClassVar[bool] = True  # whether it orders again and again
    takes_quantity: ClassVar[bool] = True  # whether an order quantity is part of it
    periodic: ClassVar[bool] = False  # whether the stock is looked at only every so many days
    tops_up: ClassVar[bool] = False  # whether an order brings the stock up to the level

    choices: PolicySettings
    model: ItemModel
    demand: LeadTimeDemand  # X, for backorders and a large order quantity
    textbook: bool = False  # take `demand` as it stands, as the normal formula does
    _known: dict[object, Any] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def suits(cls, choices: PolicySettings) -> bool:
        """Whether these choices call for this policy, where they name none."""
        return False

    @classmethod
    def coverage(cls, choices: PolicySettings) -> Coverage:
        """The time that the stock has to last."""
        return Coverage(undershoot=choices.undershoot)

    @classmethod
    def demand_to_cover(cls, choices: PolicySettings, model: ItemModel) -> LeadTimeDemand:
        return model.lead_time_demand(cls.coverage(choices))

    @classmethod
    def order_step(cls, quantity: float | None, choices: PolicySettings) -> float:
        """What every order is a multiple of, or 0 for any amount."""
        return choices.pack_size or float(bool(not cls.tops_up and quantity and quantity % 1 == 0))

    @cached_property
    def steps(self) -> Distribution | None:
        """The amounts by which stock falls between two looks at it, where it can undershoot the level."""
        return None

    def instruction(self, decision: Decision) -> str:
        """What the planner is to do, as the start of a sentence."""
        raise NotImplementedError

    def assumptions(self) -> list[str]:
        return []

    def decide(self) -> Decision:
        """The level and the order quantity that meet the planner's aim, with what they achieve."""
        return self.assess(*self.solve())

    def solve(self) -> tuple[float, float | None]:
        """The level and the order quantity that meet the planner's aim."""
        choices = self.choices
        if choices.goal.by_cost:
            if choices.goal is Goal.CHEAPEST and (lot := self.lot):
                # A unit short is then set against the holding of this lot, and not of an average one.
                costs = replace(choices.costs, annual_demand=float(lot.quantity / lot.days) * DAYS_IN_YEAR)
                choices = replace(choices, costs=costs, order_quantity=self.order_quantity())
            level, best = cost_optimal.solve(self.demand, choices)
            if choices.in_packs(best) != best:
                packed = replace(choices, goal=Goal.CHEAPEST, order_quantity=choices.in_packs(best))
                level, best = cost_optimal.solve(self.demand, packed)
            return level, best
        quantity = self.order_quantity()
        if choices.goal is Goal.PRESENT:
            if choices.present is None:
                raise FractileError("Give the reorder point that you use now, to see what it achieves.")
            return choices.present, quantity
        if choices.goal is Goal.CYCLE_SERVICE:
            return self.level_for(choices.target, quantity), quantity
        if not quantity:
            raise FractileError(
                "A fill rate depends on how much is ordered at a time. Give the order quantity, or the "
                "yearly demand with the costs of ordering and holding."
            )
        level = level_for_fill_rate(
            self.demand, lambda s: self.fill_rate(s, quantity), choices.target, quantity
        )
        return max(level, 0.0) if self.loses_sales else level, quantity

    def assess(self, level: float, quantity: float | None) -> Decision:
        if self.loses_sales and level < 0:
            raise FractileError(
                "With lost sales the stock never falls below zero, so this level is never reached."
            )
        demand = self.at_delivery(quantity)
        return Decision(
            level=level,
            order_quantity=quantity,
            safety_stock=level - demand.mean,
            cycle_service=float(self.cycle_service(level, quantity)),
            fill_rate=float(self.fill_rate(level, quantity)) if quantity else None,
            expected_shortage=float(demand.distribution.expected_shortage(level)),
            cost=float(self.cost(level, quantity)) if quantity and self.choices.costs.yearly else None,
        )

    @cached_property
    def lot(self) -> Lot | None:
        """The lot size, where the order quantity follows the forecast."""
        return None if self.choices.order_quantity else cheapest_lot(self.model, self.choices.costs)

    def order_quantity(self) -> float | None:
        """The given quantity, or else the cheapest lot or the economic order quantity, in packs.

        The last is Q = √(2 K D / h) (Harris 1913).
        """
        costs = self.choices.costs
        if self.choices.order_quantity is not None or not costs.yearly:
            return self.choices.order_quantity and self.choices.in_packs(self.choices.order_quantity)
        economic = math.sqrt(2 * (costs.annual_demand or 0.0) * (costs.order or 0.0) / (costs.holding or 1.0))
        economic = float(self.lot.quantity) if self.lot else economic
        rounded = self.demand.whole and not self.choices.pack_size
        return self.choices.in_packs(float(max(round(economic), 1)) if rounded else economic)

    @property
    def loses_sales(self) -> bool:
        return self.choices.lost_sales and self.repeats and not self.textbook

    def at_delivery(self, quantity: float | None) -> LeadTimeDemand:
        """The demand that the level has to cover for a delivery to be in time, with this order quantity."""
        if quantity not in self._known:
            demand = self._by_formula(quantity)
            if relief := self._relief(quantity):
                levels = undershoot.levels_across(demand.whole, demand.distribution, demand.distribution)
                risks = demand.distribution.sf(levels) * relief.of_cycles(levels)
                demand = replace(demand, distribution=undershoot.from_risks(levels, risks, demand.whole))
            self._known[quantity] = demand
        return self._known[quantity]

    def _by_formula(self, quantity: float | None) -> LeadTimeDemand:
        if self.textbook or not (quantity and self.steps and undershoot.can_exceed(self.steps, quantity)):
            return self.demand
        in_lead_time = self.model.lead_time_demand(Coverage()).distribution
        return undershoot.for_quantity(self.demand, in_lead_time, self.steps, quantity)

    def _relief(self, quantity: float | None) -> Relief | None:
        """None unless several orders can be under way, and sales are lost or orders overtake."""
        lead_time = self.model.lead_time
        if self.textbook or not (quantity and lead_time and self.model.daily_demand):
            return None
        if not (self.loses_sales or (self.choices.overtaking and lead_time.distribution.var() > 0)):
            return None
        if not self.tops_up and self.demand.distribution.sf(quantity) < 0.01:
            return None
        if ("relief", quantity) not in self._known:
            choices, review_days = self.choices, self.coverage(self.choices).review_days
            in_lumps = self.model.allows_for_undershoot(self.coverage(choices))
            operation = Operation(
                quantity, self.tops_up, review_days, in_lumps, choices.lost_sales, choices.overtaking
            )
            to_cover = self._by_formula(quantity).distribution
            self._known["relief", quantity] = simulated_relief(self.model, to_cover, operation)
        return self._known["relief", quantity]

    def level_for(self, cycle_service: float, quantity: float | None) -> float:
        return level_for_cycle_service(self.at_delivery(quantity), cycle_service)

    def cycle_service(self, level: Values, quantity: float | None) -> Values:
        """P(X ≤ s), the share of deliveries that arrive before the stock runs out."""
        return self.at_delivery(quantity).distribution.cdf(level)

    def fill_rate(self, level: Values, quantity: float) -> Values:
        """The share of demand met from stock. With lost sales and one order under way, Q / (Q + n(s))."""
        if relief := self._relief(quantity):
            return np.maximum(
                1 - (1 - self.backorder_fill_rate(level, quantity)) * relief.of_units(level), 0.0
            )
        if self.loses_sales:
            return quantity / (quantity + self.units_short(level))
        return self.backorder_fill_rate(level, quantity)

    def backorder_fill_rate(self, level: Values, quantity: float) -> Values:
        """1 - (n(s) - n(s + Q)) / Q, the share of demand met at once from stock.

        n(s + Q) was already short when the cycle began. The usual 1 - n(s)/Q counts it again, and goes wrong
        when orders are small.
        """
        shortage = self.demand.distribution.expected_shortage
        return as_share(1 - (shortage(level) - shortage(level + quantity)) / quantity)

    def units_short(self, level: Values) -> Values:
        """The units short in one order cycle, for which the shortage cost is paid."""
        return self.demand.distribution.expected_shortage(level)

    def cost(self, level: Values, quantity: float) -> Values:
        """(K + π n(s)) D / Q + h (Q/2 + s - μ) a year, where μ is the mean of X less its undershoot.

        With lost sales, what is lost in a cycle stays in stock. Hadley and Whitin (1963), chapter 4. A cost
        that is not given counts as nothing.
        """
        costs, lost = self.choices.costs, self.loses_sales
        short = quantity * (1 - self.fill_rate(level, quantity)) if lost else self.units_short(level)
        per_order = (costs.order or 0.0) + (costs.shortage or 0.0) * short
        stock = quantity / 2 + level - (self.demand.mean - self.demand.undershoot) + short * lost
        return per_order * (costs.annual_demand or 0.0) / quantity + (costs.holding or 0.0) * stock

    def level_reason(self) -> str:
        target = words.percent(self.choices.target, 6)
        balance = "where one more unit would cost as much to hold as it saves in shortages"
        return {
            Goal.CYCLE_SERVICE: f"the least that covers that demand {target} of the time",
            Goal.FILL_RATE: f"the least with which {target} of all demand is met from stock",
            Goal.CHEAPEST: balance,
            Goal.SHORE_LOGISTIC: f"{balance}, by Shore's two-moment fit on the logistic base",
            Goal.SHORE_SECOND: f"{balance}, by the cubic of Shore's second base",
        }.get(self.choices.goal, "as given")

    def quantity_reason(self) -> str:
        yearly = f"a yearly demand of {words.number(self.choices.costs.annual_demand or 0.0)}"
        if self.choices.order_quantity is not None:
            return "as given"
        if not self.choices.costs.yearly:
            return "the least that can be ordered"
        if self.lot:
            days = words.counted(round(float(self.lot.days)), "day")
            return (
                f"the forecast for the {days} after it arrives, which costs the least a day (Silver and Meal)"
            )
        if self.choices.goal.by_cost:
            return f"which balances ordering and shortages against holding, for {yearly}"
        return f"the economic order quantity for {yearly}"
