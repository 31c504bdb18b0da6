"""`engine.plan_inventory`, with the plain arguments that scripts use."""

from collections.abc import Mapping
from dataclasses import replace
from numbers import Real
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from engine import words
from engine.assessment.fit import Fit
from engine.data.sample import Sample
from engine.errors import FractileError
from engine.families.base import Distribution
from engine.families.discrete.table import ProbabilityTable
from engine.families.text import parse_model
from engine.inventory.forecast_inputs import ForecastChoices, pattern_named
from engine.inventory.history_review.one_offs import without_one_offs
from engine.inventory.history_review.review import with_one_offs_named
from engine.inventory.inputs import Costs, Goal, InventoryInputs, PolicySettings, Source
from engine.inventory.item_model import model_lone_item
from engine.inventory.plan import Plan, make_plan
from engine.inventory.settings import ItemSettings
from engine.inventory.tables.history import DemandHistory, ItemHistory, OrderHistory
from engine.inventory.units import Period
from engine.numerics.arrays import Floats

Given = Distribution | Fit | str | ArrayLike
SHORE_BASES = {"logistic": Goal.SHORE_LOGISTIC, "second": Goal.SHORE_SECOND}


def plan_inventory(
    lead_time_demand: Given | None = None,
    *,
    demand: Given | None = None,
    lead_time: Given | None = None,
    period: str = "day",
    lead_time_unit: str = "day",
    service: float | None = None,
    fill_rate: float | None = None,
    reorder_point: float | None = None,
    order_quantity: float | None = None,
    review: float | None = None,
    undershoot: bool | None = None,
    annual_demand: float | None = None,
    order_cost: float | None = None,
    holding_cost: float | None = None,
    shortage_cost: float | None = None,
    shore: str | None = None,
    overage_cost: float | None = None,
    underage_cost: float | None = None,
    season: float = 1.0,
    policy: str | None = None,
    minimum_order: float | None = None,
    pack_size: float | None = None,
    lost_sales: bool = False,
    overtaking: bool = False,
    demand_pattern: str = "auto",
) -> Plan:
    """A reorder point, with what it achieves and what the normal formula would.

    Demand and lead time are each a distribution, a fit, a model's text, a constant, or a history in time
    order. `review` is in the lead time's unit. With a shortage cost and no target, the plan is the cheapest.
    `policy` names the ordering policy, where the other arguments are not to settle it.
    """
    unit = period_named(lead_time_unit)
    choices = chosen_policy(locals(), unit)
    combined = lead_time_demand is not None
    if combined and (demand is not None or lead_time is not None):
        raise FractileError(
            "Give either the lead-time demand, or the demand and the lead time, but not both."
        )
    demand_source, amounts = _source(lead_time_demand if combined else demand, period_named(period), "demand")
    lead_source, lead_times = _source(lead_time, unit, "lead time")
    demanded = None if amounts is None else DemandHistory(amounts, demand_source.period)
    orders = None if lead_times is None else OrderHistory(lead_times, np.zeros(lead_times.size, bool), unit)
    inputs = InventoryInputs(
        demand_source,
        lead_time=lead_source,
        combined=combined,
        policy=choices,
        forecast=ForecastChoices(pattern_named(demand_pattern)),
    )
    if demanded:
        demanded = with_one_offs_named(without_one_offs({"": demanded}, {}, not inputs.is_steady)[""])
    history = ItemHistory(demand=demanded, orders=orders)
    return make_plan(model_lone_item(ItemSettings.general(inputs).model, history), choices)


def chosen_policy(given: Mapping[str, Any], unit: Period) -> PolicySettings:
    """The policy that the arguments of `plan_inventory`, or the flags of the same names, call for."""
    service, fill_rate, shore, present = itemgetter("service", "fill_rate", "shore", "reorder_point")(given)
    kinds = ("order", "holding", "shortage", "overage", "underage")
    costs = Costs(annual_demand=given["annual_demand"], **{kind: given[f"{kind}_cost"] for kind in kinds})
    if shore is not None and shore not in SHORE_BASES:
        raise FractileError(f"Shore's base must be {words.listed(SHORE_BASES, 'or')}, not '{shore}'.")
    asked = {
        "a cycle service": service is not None and present is None and Goal.CYCLE_SERVICE,
        "a fill rate": fill_rate is not None and Goal.FILL_RATE,
        "a present reorder point": present is not None and Goal.PRESENT,
        "Shore's solution": shore is not None and SHORE_BASES[shore],
        "a single order's costs": (costs.overage, costs.underage) != (None, None) and Goal.NEWSVENDOR,
    }
    goals = {name: goal for name, goal in asked.items() if goal}
    if len(goals) > 1:
        raise FractileError(f"Give only one of {words.listed(goals)}: each settles the answer by itself.")
    goal = next(iter(goals.values()), Goal.CYCLE_SERVICE if costs.shortage is None else Goal.CHEAPEST)
    target = next((share for share in (service, fill_rate) if share is not None), PolicySettings.target)
    days = None if given["review"] is None else given["review"] * unit.days
    alike = (
        "order_quantity",
        "season",
        "undershoot",
        "minimum_order",
        "pack_size",
        "lost_sales",
        "overtaking",
    )
    policy = PolicySettings(
        goal, target, present=present, review_days=days, costs=costs, kind=given["policy"] or ""
    )
    return replace(policy, **{name: given[name] for name in alike})


def period_named(name: str) -> Period:
    try:
        return Period(str(name).strip().lower().replace("-", " ").removesuffix("s"))
    except ValueError:
        raise FractileError(f"'{name}' is not a unit of time. Use {words.listed(Period, 'or')}.") from None


def _source(given: Given | None, period: Period, what: str) -> tuple[Source, Floats | None]:
    """A model, or else a history."""
    if isinstance(given, Fit):
        return Source(given.distribution, period=period, fit=given), None
    if isinstance(given, str):
        given = parse_model(given)
    elif isinstance(given, Real):
        given = ProbabilityTable.constant(float(given))
    if given is None or isinstance(given, Distribution):
        return Source(given, period=period), None
    values = Sample.from_values(given).sequence
    if values is None or values.min() < 0:
        raise FractileError(
            f"A history of {what} cannot have negative values. Remove them, or make them zero."
        )
    return Source(period=period), values
