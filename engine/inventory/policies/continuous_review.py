"""The (s, nQ) policy: order whole order quantities the moment that stock reaches the reorder point."""

from functools import cached_property

from engine import words
from engine.families.base import Distribution
from engine.inventory.inputs import PolicySettings
from engine.inventory.policies.base import OrderingPolicy
from engine.inventory.policies.decision import Decision
from engine.inventory.units import STOCK, units


class ContinuousReview(OrderingPolicy):
    name = "continuous-review"
    label = "Reorder at once"
    summary = "(s, Q): order the moment that the stock falls to the reorder point."

    @classmethod
    def suits(cls, choices: PolicySettings) -> bool:
        return True

    @cached_property
    def steps(self) -> Distribution | None:
        return None if self.choices.large_orders else self.model.lumps(self.coverage(self.choices))

    def instruction(self, decision: Decision) -> str:
        falls = f"{STOCK} falls to {units(decision.level)}"
        if not (self.choices.goal.by_cost and decision.order_quantity and decision.cost is not None):
            return f"Reorder when {falls}"
        cost = words.number(decision.cost, 5)
        return f"Order {units(decision.order_quantity)} whenever {falls}: that costs {cost} a year"

    def assumptions(self) -> list[str]:
        said = "An order goes out the moment that stock reaches the reorder point, not after it falls below."
        return [] if self.model.allows_for_undershoot(self.coverage(self.choices)) else [said]
