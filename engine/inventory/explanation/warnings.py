"""Where the data, or the answer itself, call for a word of warning."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine import words
from engine.inventory.forecast_inputs import DemandPattern
from engine.inventory.inputs import Goal, PolicySettings
from engine.inventory.item_model import ItemModel
from engine.inventory.policies.base import OrderingPolicy
from engine.inventory.policies.catalog import ordering_policy
from engine.inventory.policies.decision import Decision
from engine.inventory.policies.simulated_relief import overtaken_share
from engine.notices import Notice, note, warning


def notices_on(
    ordering: OrderingPolicy, decision: Decision, assumed_quantity: bool, with_timing: bool = True
) -> tuple[Notice, ...]:
    """`with_timing` adds those on the plan's date, which a table says once for all its items."""
    item_model = ordering.model
    found, lead_time = [*item_model.history.remarks, *item_model.demand.notices], item_model.lead_time
    if with_timing and item_model.timing:
        found += item_model.timing.notices(item_model.demand_pattern is DemandPattern.SEASONAL)
    found += lead_time.notices if lead_time else ()
    found += item_model.history_notices
    found += [*_on_models(item_model), *_on_undershoot(ordering, decision)]
    if ordering.repeats:
        found += [*_on_choices(ordering, decision, assumed_quantity), *_on_answer(ordering, decision)]
    return tuple(dict.fromkeys(found))


def _on_models(item_model: ItemModel) -> Iterator[Notice]:
    for what, model in (("demand", item_model.demand), ("lead time", item_model.lead_time)):
        if model is None:
            continue
        negative = (
            float(model.distribution.cdf(np.nextafter(0, -1))) if model.distribution.support()[0] < 0 else 0.0
        )
        if negative > 0.01:
            treatment = "That counts as returns" if what == "demand" else "That counts as zero"
            yield warning(
                "negative-values",
                f"The model gives a negative {what} {words.percent(negative, 2)} of the time. {treatment}; "
                "a family that starts at zero, such as gamma, is likely to suit better.",
            )
        if not math.isfinite(model.distribution.var()):
            yield warning(
                "heavy-tail",
                f"The {what} model has so heavy a tail that it has no variance. High service levels "
                "then depend on values far beyond any that were seen.",
            )


def _on_undershoot(ordering: OrderingPolicy, decision: Decision) -> Iterator[Notice]:
    item_model, policy, coverage = ordering.model, ordering.choices, ordering.coverage(ordering.choices)
    if item_model.allows_for_undershoot(coverage):
        yield note(
            "undershoot-allowed",
            "Demand takes several units at once, so stock is usually below the reorder point before the "
            "order goes out. That undershoot is allowed for.",
        )
    elif ordering.takes_quantity and not (ordering.periodic or item_model.combined) and item_model.lumpy:
        lumpy = ordering_policy(replace(policy, undershoot=True, lost_sales=False), item_model)
        service = float(lumpy.cycle_service(decision.level, decision.order_quantity))
        goal = policy.target if policy.goal is Goal.CYCLE_SERVICE else min(decision.cycle_service, 1 - 1e-6)
        yield warning(
            "undershoot",
            "Demand is lumpy, so stock can undershoot the reorder point before the order goes out. "
            f"Cycle service would then be {words.percent(service)}, and {words.percent(goal)} would take a "
            f"reorder point of {words.number(lumpy.level_for(goal, decision.order_quantity))}. "
            "Allow for undershoot to plan for that.",
        )


def _on_choices(ordering: OrderingPolicy, decision: Decision, assumed_quantity: bool) -> Iterator[Notice]:
    policy = ordering.choices
    if policy.order_quantity and not ordering.takes_quantity:
        yield warning(
            "quantity-unused",
            "The order quantity is not used: each order is whatever brings the stock up to the level. To use "
            "it, choose a reorder point, with demand and lead time given separately.",
        )
    if policy.review_days and not ordering.periodic:
        yield warning(
            "review-unused", "The time between reviews is not used: this policy watches all the time."
        )
    if policy.lost_sales and ordering.model.combined and decision.level >= (decision.order_quantity or 0.0):
        yield note(
            "lost-sales-rough",
            "With lost sales and several orders under way, the service is somewhat better than is shown. "
            "Give demand and lead time separately to allow for that.",
        )
    if not (policy.overtaking or assumed_quantity) and (share := _overtaking(ordering, decision)) > 0.05:
        yield note(
            "overtaking",
            f"Lead times vary so much that about {words.percent(share, 1)} of orders could overtake the one "
            "before. If they do, the service can be some points higher or lower: allow for overtaking.",
        )


def _on_answer(ordering: OrderingPolicy, decision: Decision) -> Iterator[Notice]:
    policy = ordering.choices
    if decision.level < 0:
        yield warning(
            "negative-level",
            "The level is below zero: nothing is ordered until customers are already waiting. Order less at "
            "a time, or aim at a cycle service.",
        )
    if decision.safety_stock < -1e-9 * abs(ordering.demand.mean):
        yield note("negative-safety-stock", f"The safety stock is negative: {_reason(policy, decision)}")
    if policy.goal is Goal.CYCLE_SERVICE and decision.cycle_service - policy.target > (1 - policy.target) / 3:
        yield note(
            "above-target",
            f"Demand comes in steps, so the least stock that reaches {words.percent(policy.target)} "
            f"gives {words.percent(decision.cycle_service)}.",
        )
    yield from _on_level_beyond_history(ordering, decision)
    if policy.goal.by_cost and decision.cycle_service < 0.7 and not ordering.tops_up:
        yield warning(
            "rough-cost",
            "The cost formula assumes that shortages are rare, and here they are not. Take it as rough.",
        )


def _on_level_beyond_history(ordering: OrderingPolicy, decision: Decision) -> Iterator[Notice]:
    model, history = ordering.model, ordering.model.history.demand
    if history is None or history.borrowed or ordering.choices.goal is Goal.PRESENT or model.combined:
        return
    if decision.level <= (sold := float(history.amounts.sum())):
        return
    times = words.counted(int(np.count_nonzero(history.amounts)), history.period)
    why = (
        f"The time to cover is long beside a history of {history.period.counted(history.amounts.size)}."
        if 2 * ordering.demand.mean > decision.level
        else (
            f"It has sold in only {times}, so its aim has to allow for a larger order than any that was "
            "seen. A lower aim, or one fill rate over all items, needs less."
        )
    )
    text = (
        f"The level of {words.number(decision.level)} is more than the {words.number(sold)} ever sold. {why}"
    )
    yield warning("level-beyond-history", text)


def _overtaking(ordering: OrderingPolicy, decision: Decision) -> float:
    model = ordering.model
    if not (model.lead_time and model.daily_demand and decision.order_quantity):
        return 0.0
    apart = max(decision.order_quantity / model.daily_demand, ordering.coverage(ordering.choices).review_days)
    return overtaken_share(model.lead_time, apart)


def _reason(policy: PolicySettings, decision: Decision) -> str:
    if policy.goal is Goal.FILL_RATE and decision.cycle_service < policy.target:
        return (
            "each order is so large that the fill rate is met although the stock often runs out just "
            "before a delivery. If those shortages matter, set a cycle service instead."
        )
    if decision.cycle_service > 0.6:
        return "demand is usually below its mean, which a few large values pull up."
    return "on average, customers are already waiting when a delivery arrives."
