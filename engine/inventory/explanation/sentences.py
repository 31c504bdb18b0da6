"""A plan in plain sentences."""

from engine import words
from engine.inventory.inputs import Goal, PolicySettings
from engine.inventory.policies.base import OrderingPolicy
from engine.inventory.policies.decision import Decision
from engine.inventory.units import units

CYCLE_SERVICE = "Cycle service is the share of deliveries that arrive before the stock runs out."
FILL_RATE = (
    "Fill rate is the share of units demanded that are supplied at once from stock. It is usually the higher "
    "figure, because most of each order cycle is safe, and it rises with the order quantity."
)


def headline(ordering: OrderingPolicy, decision: Decision) -> str:
    goal, in_time = ordering.choices.goal, words.percent(decision.cycle_service)
    result = f"{in_time} of deliveries arrive before you run out"
    if not ordering.repeats:
        result = f"is enough {in_time} of the time"
    if goal is Goal.FILL_RATE and decision.fill_rate is not None:
        result = f"{words.percent(decision.fill_rate)} of demand is met straight from stock"
    if goal is Goal.PRESENT:
        return f"With your {ordering.level_name.lower()} of {units(decision.level)}, {result}."
    return f"{ordering.instruction(decision)}, and {result}."


def comparison(policy: PolicySettings, ours: Decision, formula: Decision | None, whole: bool) -> str:
    if formula is None:
        return "The usual normal formula has no answer here: the variance is infinite, or no cost is lowest."
    says = f"The usual normal formula says {words.number(formula.level, 5 if formula.level >= 100 else 4)}"
    if policy.goal is Goal.PRESENT:
        says += f" for {words.percent(policy.target)}"
    elif abs(formula.level - ours.level) <= 1e-6 * abs(ours.level):
        return "The usual normal formula gives the same answer here."
    says += ", which rounded up" if whole and formula.level % 1 else ", which"
    if policy.goal is Goal.FILL_RATE and formula.fill_rate is not None:
        return f"{says} would really meet {words.percent(formula.fill_rate)} of demand."
    gives = f"{says} would really give {words.percent(formula.cycle_service)}"
    if not policy.goal.by_service and formula.cost is not None:
        return f"{gives} and cost {words.number(formula.cost, 5)}."
    return f"{gives}."


def assumptions(ordering: OrderingPolicy) -> tuple[str, ...]:
    model, choices, own = ordering.model, ordering.choices, ordering.assumptions()
    if not ordering.repeats:
        return tuple(own if model.combined or choices.season == 1 else [*own, model.demand_assumption])
    said = ["Stock means what is on hand and on order, less backorders. Demand that cannot be met waits."]
    if choices.lost_sales:
        said = ["Stock means what is on hand and on order. Demand that cannot be met is lost."]
    if not model.combined:
        passing = "can" if choices.overtaking else "do not"
        said += [
            model.demand_assumption,
            f"Lead times do not depend on demand, and orders {passing} overtake one another.",
        ]
    if choices.costs.shortage is not None:
        wait = "" if choices.lost_sales else ", however long the wait"
        own.append(f"The shortage cost is paid once for each unit short{wait}.")
    return (*said, *own)
