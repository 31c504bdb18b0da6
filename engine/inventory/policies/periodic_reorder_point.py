"""The (R, s, nQ) policy: at each review, order whole order quantities if stock is at or below s."""

from dataclasses import replace
from functools import cached_property

from engine import words
from engine.errors import FractileError
from engine.families.base import Distribution, Values
from engine.inventory.inputs import Coverage, PolicySettings
from engine.inventory.item_model import ItemModel
from engine.inventory.lead_time_demand.distribution import LeadTimeDemand
from engine.inventory.policies.base import OrderingPolicy
from engine.inventory.policies.decision import Decision
from engine.inventory.policies.order_up_to import review_coverage
from engine.inventory.policies.undershoot import with_review_undershoot
from engine.inventory.units import STOCK, every, units


class PeriodicReorderPoint(OrderingPolicy):
    name = "periodic-reorder-point"
    label = "Reorder at reviews"
    summary = "(R, s, nQ): every so many days, order if the stock is at or below the reorder point."
    covers = "the lead time, and the fall below the reorder point between reviews"
    periodic = True

    @classmethod
    def suits(cls, choices: PolicySettings) -> bool:
        sized = choices.order_quantity or choices.minimum_order or choices.pack_size or choices.goal.by_cost
        return bool(choices.review_days and sized and not choices.tops_up_at_lowest_cost)

    @classmethod
    def coverage(cls, choices: PolicySettings) -> Coverage:
        return review_coverage(choices)

    @classmethod
    def demand_to_cover(cls, choices: PolicySettings, model: ItemModel) -> LeadTimeDemand:
        over_both = model.lead_time_demand(cls.coverage(choices))
        if over_both.in_lead_time is None or not over_both.per_review:
            raise FractileError(
                "A reorder point under periodic review needs demand and lead time as separate models. Give "
                "those, or set a service target with no order quantity for an order-up-to level."
            )
        return with_review_undershoot(over_both, over_both.in_lead_time, over_both.per_review)

    @classmethod
    def order_step(cls, quantity: float | None, choices: PolicySettings) -> float:
        return quantity or 0.0

    @cached_property
    def steps(self) -> Distribution:
        """The demand between reviews, with the mean that the review interval adds to the lead time's."""
        model, coverage = self.model, self.coverage(self.choices)
        alone = Coverage(lead_time=False, season=coverage.review_days / model.demand.period.days)
        if model.forecast and (first := model.moments_over(model.duration(alone))[0]):
            added = model.lead_time_demand(coverage).per_review or first
            alone = replace(alone, season=alone.season * added / first)
        return model.lead_time_demand(alone).distribution

    def order_quantity(self) -> float | None:
        """The usual order quantity or, with nothing to go by, the least that can be ordered."""
        least = self.choices.minimum_order or self.choices.pack_size
        return super().order_quantity() or (least and self.choices.in_packs(least))

    def solve(self) -> tuple[float, float | None]:
        if not (self.choices.goal.by_cost or self.order_quantity()):
            raise FractileError(
                "A reorder point under periodic review depends on how much is ordered at a time. Give the "
                "order quantity, or the costs of ordering and holding."
            )
        return super().solve()

    def cost(self, level: Values, quantity: float) -> Values:
        """The yearly cost of continuous review, with two changes. Stock is lower by half the demand W between
        reviews, and only E[min(W, Q)] / E[W] of the order quantities need an order of their own.
        """
        costs = self.choices.costs
        beyond, mean = self.steps.expected_shortage([quantity, 0.0])
        saved = (costs.order or 0.0) * (costs.annual_demand or 0.0) / quantity * beyond / mean
        return super().cost(level, quantity) - saved - (costs.holding or 0.0) * mean / 2

    def instruction(self, decision: Decision) -> str:
        size, level = units(decision.order_quantity or 0.0), words.number(decision.level, 5)
        return f"{every(self.choices.review_days or 0.0)}, order {size} if {STOCK} is {level} or less"

    def assumptions(self) -> list[str]:
        return [
            "Where one order quantity does not lift the stock above the reorder point, several are ordered."
        ]
