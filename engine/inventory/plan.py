"""A policy worked out for one item, beside what the usual formula would have said."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.errors import FractileError
from engine.families.base import Distribution
from engine.families.continuous.normal import Normal
from engine.families.discrete.table import ProbabilityTable
from engine.inventory.explanation import sentences, warnings
from engine.inventory.explanation.steps import Step, steps_to
from engine.inventory.inputs import Goal, PolicySettings
from engine.inventory.item_model import ItemModel
from engine.inventory.lead_time_demand.distribution import LeadTimeDemand
from engine.inventory.lead_time_demand.level_path import LevelPath
from engine.inventory.lead_time_demand.stacked import LEAD_TIME_SHARES
from engine.inventory.policies.base import OrderingPolicy
from engine.inventory.policies.catalog import ordering_policy
from engine.inventory.policies.decision import Decision
from engine.inventory.policies.lot_size import USUAL_ORDER_DAYS, usual_lot
from engine.inventory.policies.order_up_to import OrderUpTo
from engine.inventory.units import DAYS_IN_YEAR
from engine.notices import Notice


@dataclass(frozen=True, eq=False)
class Plan:
    """A stock level and an order quantity, what they achieve, and how they were found."""

    situation: ItemModel
    policy: PolicySettings  # with the figures filled in that follow from the demand
    exposure: LeadTimeDemand
    decision: Decision
    assumed_quantity: bool = False

    @cached_property
    def ordering(self) -> OrderingPolicy:
        """The ordering policy, which tells what any other level would achieve."""
        return ordering_policy(self.policy, self.situation)

    @property
    def reorder_point(self) -> float:
        """The order-up-to level or the amount to order, for the policies that have those instead."""
        return self.decision.level

    @property
    def order_quantity(self) -> float | None:
        return self.decision.order_quantity

    @property
    def safety_stock(self) -> float:
        return self.decision.safety_stock

    @property
    def cycle_service(self) -> float:
        return self.decision.cycle_service

    @property
    def fill_rate(self) -> float | None:
        return self.decision.fill_rate

    @property
    def annual_cost(self) -> float | None:
        return self.decision.cost if self.ordering.repeats else None

    @property
    def lead_time_demand(self) -> Distribution:
        return self.exposure.distribution

    @cached_property
    def normal_formula(self) -> Decision | None:
        """The level that a normal curve gives for the same aim, with what it would really achieve.

        Where stock comes in whole numbers, that is what it achieves once rounded up, as a planner would.
        """
        policy = self.policy
        if policy.goal is Goal.PRESENT:
            policy = replace(policy, goal=Goal.CYCLE_SERVICE)
        elif policy.goal.by_cost:
            policy = replace(policy, goal=Goal.CHEAPEST)
        if policy.goal.by_service and policy.order_quantity != self.order_quantity:
            policy = replace(policy, order_quantity=self.order_quantity)
        with suppress(FractileError):
            believed, quantity = type(self.ordering)(
                policy, self.situation, self._normal_demand(), True
            ).solve()
            level = max(believed, 0.0) if self.ordering.loses_sales else believed
            real = self.ordering.assess(self.exposure.in_stock(level), quantity)
            return replace(real, level=believed, safety_stock=believed - self.exposure.mean)
        return None

    @cached_property
    def level_path(self) -> LevelPath:
        model, lead_time = self.situation, self.situation.lead_time
        lead_days = np.zeros(LEAD_TIME_SHARES.size)
        if lead_time:
            lead_days = np.maximum(lead_time.distribution.ppf(LEAD_TIME_SHARES), 0.0) * lead_time.period.days
        review_days = self.ordering.coverage(self.policy).review_days
        fixed = self.policy.goal is Goal.PRESENT
        return LevelPath(
            model.forecast,
            lead_days,
            review_days,
            self.reorder_point,
            self.safety_stock,
            self.exposure.whole,
            fixed,
        )

    @property
    def level_name(self) -> str:
        return self.ordering.level_name

    @property
    def headline(self) -> str:
        return sentences.headline(self.ordering, self.decision)

    @property
    def comparison(self) -> str:
        """One sentence on the normal formula."""
        return sentences.comparison(self.policy, self.decision, self.normal_formula, self.exposure.whole)

    @property
    def outlook(self) -> str:
        """The demand to expect, and the time that the plan is for. Empty where demand has no history."""
        return self.situation.outlook(self.ordering.coverage(self.policy))

    @property
    def steps(self) -> tuple[Step, ...]:
        return steps_to(self.ordering, self.decision, USUAL_ORDER_DAYS if self.assumed_quantity else None)

    @property
    def assumptions(self) -> tuple[str, ...]:
        return sentences.assumptions(self.ordering)

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        return warnings.notices_on(self.ordering, self.decision, self.assumed_quantity)

    def _normal_demand(self) -> LeadTimeDemand:
        coverage = self.ordering.coverage(self.policy)
        mean, sd = self.situation.textbook_moments(coverage)
        normal = LeadTimeDemand(_normal(mean, sd), mean)
        if self.exposure.in_lead_time is None:
            return normal
        earlier = self.situation.textbook_moments(replace(coverage, review_days=0.0))
        return replace(normal, in_lead_time=_normal(*earlier), per_review=self.exposure.per_review)


def make_plan(item_model: ItemModel, policy: PolicySettings) -> Plan:
    policy.check()
    if item_model.combined and policy.review_days and policy.order_quantity and not policy.kind:
        # One model of all the demand to cover cannot tell how far stock falls between two reviews.
        policy = replace(policy, kind=OrderUpTo.name if policy.goal is not Goal.NEWSVENDOR else "")
    ordering, daily = ordering_policy(policy, item_model), item_model.daily_demand
    costs, quantity = policy.costs, policy.order_quantity
    if costs.annual_demand is None and daily:
        costs = replace(costs, annual_demand=daily * DAYS_IN_YEAR)
    sized = ordering.periodic and (policy.minimum_order or policy.pack_size)
    settled = quantity or costs.yearly or policy.goal.by_cost or sized
    assumed = bool(daily and item_model.history.demand and ordering.takes_quantity and not settled)
    if assumed:
        quantity = usual_lot(item_model)
        quantity = float(math.ceil(quantity)) if ordering.demand.whole else quantity
    policy = replace(policy, costs=costs, order_quantity=quantity)
    ordering = type(ordering)(policy, item_model, ordering.demand)
    decision = ordering.decide()
    plan = Plan(item_model, policy, ordering.at_delivery(decision.order_quantity), decision, assumed)
    vars(plan)["ordering"] = ordering  # spares working it out again
    return plan


def _normal(mean: float, sd: float) -> Distribution:
    return Normal(mean, sd) if sd != 0 else ProbabilityTable.constant(mean)
