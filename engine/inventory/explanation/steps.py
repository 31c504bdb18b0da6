"""The steps from the models to the answer, for whoever wants to check it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from engine import words
from engine.inventory.explanation import sentences
from engine.inventory.inputs import Coverage
from engine.inventory.item_model import ItemModel
from engine.inventory.lead_time_demand.distribution import LeadTimeDemand
from engine.inventory.models.selection import Modelled
from engine.inventory.policies.base import OrderingPolicy
from engine.inventory.policies.decision import Decision
from engine.inventory.units import Period, time_span


class Step(NamedTuple):
    label: str
    text: str


def steps_to(ordering: OrderingPolicy, decision: Decision, assumed_days: float | None) -> tuple[Step, ...]:
    demand = ordering.at_delivery(decision.order_quantity)
    level, mean, safety = _alike(decision.level, demand.mean, decision.safety_stock)
    coverage = ordering.coverage(ordering.choices)
    steps = [*_models(ordering.model, coverage), _demand_to_cover(ordering.model, coverage, demand)]
    if decision.order_quantity is not None and ordering.repeats:
        reason = ordering.quantity_reason()
        if assumed_days:
            reason = f"taken as the demand of {assumed_days:g} days, as no quantity or costs are given"
        if ordering.takes_quantity and (minimum := ordering.choices.minimum_order):
            reason += f", and at least the minimum of {words.number(minimum)}"
        if ordering.takes_quantity and (pack := ordering.choices.pack_size):
            reason += f", in whole packs of {words.number(pack)}"
        steps.append(Step("Order quantity", f"{words.number(decision.order_quantity, 5)}, {reason}."))
    steps.append(Step(ordering.level_name, f"{level}, {ordering.level_reason()}."))
    steps.append(Step("Safety stock", f"{level} less the mean {mean} is safety stock {safety}."))
    return (*steps, *_results(ordering, decision))


def _alike(*amounts: float) -> list[str]:
    """Amounts to the same decimal place, so that they can be seen to add up."""
    decimals = 4 - math.floor(math.log10(max(map(abs, amounts)) or 1.0))
    return [words.number(round(amount, max(decimals, 0)), 12) for amount in amounts]


def _spread(mean: float, sd: float) -> str:
    return f"mean {words.number(mean)}, standard deviation {words.number(sd)}"


def described(model: Modelled) -> str:
    distribution = model.distribution
    if distribution.var() == 0:
        return f"always {words.number(distribution.mean())}"
    basis = f" ({words.counted(model.fit.sample.size, 'value')})" if model.fit else ""
    return f"{model.name}{basis}: {_spread(distribution.mean(), distribution.sd())}"


def _models(item_model: ItemModel, coverage: Coverage) -> Iterator[Step]:
    if item_model.combined:
        return
    period = item_model.demand.period
    if outlook := item_model.outlook(coverage):
        yield Step("Demand pattern", outlook)
    yield Step(f"Demand {period.each}", f"{described(item_model.demand)}.")
    if item_model.lead_time is None or not coverage.lead_time:
        yield Step("Time covered", f"The season of {period.counted(coverage.season)}.")
        return
    yield Step(f"Lead time in {item_model.lead_time.period}s", f"{described(item_model.lead_time)}.")
    duration = item_model.duration(coverage)
    covered = period.counted(duration.mean)
    if period is not Period.DAY:
        covered += f" ({Period.DAY.counted(duration.mean * period.days)})"
    parts = f" and the {time_span(coverage.review_days)} between reviews" if duration.fixed else ""
    yield Step(
        "Time covered", f"The lead time{parts}: {covered}{' on average' if duration.variance > 0 else ''}."
    )


def _demand_to_cover(item_model: ItemModel, coverage: Coverage, demand: LeadTimeDemand) -> Step:
    if item_model.combined:
        return Step("Demand to cover", f"{described(item_model.demand)}.")
    variance = item_model.moments_over(item_model.duration(coverage))[1]
    mean = demand.mean - demand.undershoot
    if demand.undershoot and coverage.review_days:
        text = f"Demand in the lead time alone has a mean of {words.number(mean)}."
    else:
        text = f"Demand summed over that time: {_spread(mean, math.sqrt(variance))}."
    if demand.undershoot:
        text += (
            f" The stock is also {words.number(demand.undershoot, 3)} below the reorder point on average "
            "by the time the order goes out, and that is added."
        )
    return Step("Demand to cover", text)


def _results(ordering: OrderingPolicy, decision: Decision) -> Iterator[Step]:
    cost = words.number(decision.cost or 0.0, 5)
    if not ordering.repeats:
        yield Step("Expected cost", f"{cost}, for units left over and units short.")
        return
    yield Step("Cycle service", f"{words.percent(decision.cycle_service)}. {sentences.CYCLE_SERVICE}")
    if decision.fill_rate is not None:
        yield Step("Fill rate", f"{words.percent(decision.fill_rate)}. {sentences.FILL_RATE}")
    if decision.cost is not None:
        parts = " and holding" if ordering.choices.costs.shortage is None else ", holding and shortages"
        yield Step("Yearly cost", f"{cost}, for ordering{parts}.")
