"""The (R, S) policy: at each review, order whatever brings the stock up to S."""

from dataclasses import replace

import numpy as np
from scipy import special

from engine import words
from engine.errors import FractileError
from engine.families.base import Values
from engine.inventory.inputs import Coverage, Goal, PolicySettings
from engine.inventory.policies.base import OrderingPolicy, as_share
from engine.inventory.policies.decision import Decision
from engine.inventory.policies.lost_sales import intervals_held
from engine.inventory.policies.service_level import level_for_cycle_service
from engine.inventory.units import DAYS_IN_YEAR, STOCK, every, units


class OrderUpTo(OrderingPolicy):
    name = "order-up-to"
    label = "Top up at reviews"
    summary = "(R, S): every so many days, order whatever brings the stock up to a level."
    level_name = "Order-up-to level"
    covers = "the lead time and review interval"
    takes_quantity = False
    periodic = tops_up = True

    @classmethod
    def suits(cls, choices: PolicySettings) -> bool:
        return bool(choices.review_days)

    @classmethod
    def coverage(cls, choices: PolicySettings) -> Coverage:
        return review_coverage(choices)

    def solve(self) -> tuple[float, float | None]:
        if self.choices.tops_up_at_lowest_cost:
            return self._cheapest_level(), self.order_quantity()
        if self.choices.goal.by_cost:
            raise FractileError(
                "Where an order has a cost, the cheapest policy has a reorder point and an order quantity. "
                "To top up, set the cost of an order to 0, or set a service target instead."
            )
        if self.choices.goal is Goal.FILL_RATE and not self.order_quantity():
            raise FractileError(
                "A fill rate under periodic review needs demand and lead time as separate models."
            )
        return super().solve()

    def assess(self, level: float, quantity: float | None) -> Decision:
        decision = super().assess(level, quantity)
        if not (self.choices.tops_up_at_lowest_cost and quantity and self.choices.costs.annual_demand):
            return decision
        return replace(decision, cost=float(self.cost(level, quantity)))

    def _cheapest_level(self) -> float:
        """The cheapest S. With backorders, it has the least π (units short) + h R E[max(S - X, 0)].

        With lost sales, P(X > S) = m h R / (π + m h R), where a unit too many is held for m intervals. Orders
        are rounded up to packs, so the level is lower by half of one.
        """
        choices, costs, model = self.choices, self.choices.costs, self.model
        needed = {
            "the yearly cost of holding a unit": costs.holding,
            "the cost of each unit short": costs.shortage,
        }
        if missing := [name for name, value in needed.items() if value is None]:
            raise FractileError(f"To find the cheapest level, give {words.listed(missing)}.")
        days, shortage, demand = choices.review_days or 0.0, costs.shortage or 0.0, self.demand
        holding = (costs.holding or 0.0) * days / DAYS_IN_YEAR
        if choices.lost_sales:
            holding *= intervals_held(model, self.coverage(choices))
            level = level_for_cycle_service(demand, shortage / (shortage + holding)) if shortage else 0.0
        else:
            risks = special.expit(
                np.linspace(special.logit(holding / (shortage + 2 * holding)) - 0.1, 6, 600)
            )
            levels = np.maximum(np.r_[0.0, demand.distribution.isf(risks)], 0.0)
            levels = np.unique(np.r_[np.floor(levels), np.ceil(levels)] if demand.whole else levels)
            left = levels + demand.distribution.expected_shortage(levels)
            level = float(levels[np.argmin(shortage * self.units_short(levels) + holding * left)])
        return max(demand.in_stock(level - max((choices.pack_size or 0.0) - demand.whole, 0.0) / 2), 0.0)

    def order_quantity(self) -> float | None:
        return self.demand.per_review

    def units_short(self, level: Values) -> Values:
        """n(S) over lead time and review interval, less n(S) over the lead time, which was short already."""
        earlier = self.demand.in_lead_time
        return super().units_short(level) - (earlier.expected_shortage(level) if earlier else 0.0)

    def backorder_fill_rate(self, level: Values, quantity: float) -> Values:
        """1 less the units short in a cycle over the mean demand between two reviews."""
        return as_share(1 - self.units_short(level) / quantity)

    def instruction(self, decision: Decision) -> str:
        return f"{every(self.choices.review_days or 0.0)}, top up {STOCK} to {units(decision.level)}"

    def quantity_reason(self) -> str:
        return "on average: whatever was used since the last review"

    def assumptions(self) -> list[str]:
        said = "The model given is the demand over one review interval and one lead time together."
        said = (
            said if self.model.combined else "Every review counts as a delivery, even with nothing to order."
        )
        lost = "The order list does not make up what is likely to be lost before an order arrives."
        return [said, *([lost] if self.choices.lost_sales and self.choices.tops_up_at_lowest_cost else [])]


def review_coverage(choices: PolicySettings) -> Coverage:
    if not choices.review_days:
        raise FractileError("This policy checks the stock every so many days. Give the time between reviews.")
    return Coverage(review_days=choices.review_days)
