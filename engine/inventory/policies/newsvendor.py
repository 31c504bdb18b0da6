"""The newsvendor's policy: one order that has to last a season."""

from dataclasses import replace

from engine import words
from engine.errors import FractileError
from engine.families.base import Values
from engine.inventory.inputs import Coverage, Goal, PolicySettings
from engine.inventory.policies.base import OrderingPolicy
from engine.inventory.policies.decision import Decision
from engine.inventory.units import units


class Newsvendor(OrderingPolicy):
    name = "newsvendor"
    label = "One order for a season"
    summary = "The newsvendor: leftovers against lost sales."
    level_name = "Amount to order"
    covers = "the season"
    repeats = takes_quantity = False
    tops_up = True

    @classmethod
    def suits(cls, choices: PolicySettings) -> bool:
        return choices.goal is Goal.NEWSVENDOR

    @classmethod
    def coverage(cls, choices: PolicySettings) -> Coverage:
        return Coverage(lead_time=False, season=choices.season)

    def critical_ratio(self) -> float:
        """u / (u + o), the best chance of having enough, where a unit short costs u and one left over o.

        Arrow, Harris and Marschak (1951).
        """
        costs = self.choices.costs
        if not costs.overage or not costs.underage:
            raise FractileError(
                "For a single order, give the cost of each unit left over and of each unit short."
            )
        return min(costs.underage / (costs.overage + costs.underage), 1 - 1e-15)

    def solve(self) -> tuple[float, None]:
        return max(self.level_for(self.critical_ratio(), None), 0.0), None

    def assess(self, level: float, quantity: float | None) -> Decision:
        plain, mean = super().assess(level, None), self.demand.mean
        fill_rate = max(1 - plain.expected_shortage / mean, 0.0) if mean > 0 else None
        return replace(plain, order_quantity=level, fill_rate=fill_rate, cost=float(self.cost(level, level)))

    def cost(self, level: Values, quantity: float) -> Values:
        """o (s - E[X] + n(s)) + u n(s), for what is left over and what is short."""
        costs, short = self.choices.costs, self.units_short(level)
        return (costs.overage or 0.0) * (level - self.demand.mean + short) + (costs.underage or 0.0) * short

    def instruction(self, decision: Decision) -> str:
        return f"Order {units(decision.level)}: that is cheapest on average"

    def level_reason(self) -> str:
        under, over = (
            words.number(cost or 0.0) for cost in (self.choices.costs.underage, self.choices.costs.overage)
        )
        ratio = words.percent(self.critical_ratio())
        return f"the least that is enough {under} / ({under} + {over}) = {ratio} of the time"

    def assumptions(self) -> list[str]:
        return ["There is one order, and what is left over is not kept for another season."]
