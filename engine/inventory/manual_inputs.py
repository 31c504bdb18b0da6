"""Models and policies that the planner sets by hand."""

from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from engine.assessment.fit import Fit
from engine.data.sample import Sample
from engine.data.working_days import WorkingDays
from engine.errors import FractileError
from engine.families import catalog
from engine.families.base import Distribution
from engine.families.continuous.gamma import Gamma
from engine.families.continuous.lognormal import Lognormal
from engine.families.discrete.table import ProbabilityTable
from engine.inventory.inputs import Goal, InventoryInputs, PolicySettings, Source
from engine.inventory.models.predictive import with_moments
from engine.inventory.models.selection import DATA_ITSELF, Modelled
from engine.inventory.plan import Plan
from engine.inventory.table_inputs import DemandTable, Layout, OrderTable
from engine.inventory.units import Period

CONSTANT = "constant"


class Dial(NamedTuple):
    """A number of a model that a slider can turn."""

    name: str
    label: str
    value: float
    low: float
    high: float
    whole: bool = False


def kind_of(model: Distribution) -> str:
    return CONSTANT if isinstance(model, ProbabilityTable) and model.points.size == 1 else model.name


def fitted_kinds() -> list[tuple[str, str]]:
    """The models that a table's data can be given, with their labels."""
    return [("", "Recommended"), (DATA_ITSELF, "The data itself"), *_families()]


def typed_kinds() -> list[tuple[str, str]]:
    return [(CONSTANT, "Constant"), (ProbabilityTable.name, "Values with their chances"), *_families()]


def _families() -> list[tuple[str, str]]:
    return sorted(
        ((name, family.label) for name, family in catalog.families().items()), key=lambda pair: pair[1]
    )


def typed_source(current: Modelled) -> Source:
    """Something to start typing from, like the model in use."""
    model = current.distribution
    return Source(
        model if model.spec or kind_of(model) == CONSTANT else similar("gamma", model), period=current.period
    )


def with_table(inputs: InventoryInputs, source: DemandTable | OrderTable) -> InventoryInputs:
    """The inputs with another table, and without what was adjusted or chosen for the old one."""
    if isinstance(source, OrderTable):
        before = inputs.order_table
        is_same = before and (before.workbook, before.sheet) == (source.workbook, source.sheet)
        keeps = is_same or not source.has_lead_times
        return replace(
            inputs,
            order_table=source,
            lead_time=inputs.lead_time if keeps else Source(family=inputs.lead_time.family),
        )
    old = inputs.demand_table
    same_items = old and (old.workbook, old.sheet, old.item) == (source.workbook, source.sheet, source.item)
    return replace(
        inputs,
        demand_table=source,
        demand=Source(family=inputs.demand.family),
        combined=inputs.combined and bool(same_items) and source.layout is not Layout.TRANSACTIONS,
    )


def dials_of(model: Distribution) -> list[Dial]:
    if kind_of(model) == CONSTANT:
        return [Dial(CONSTANT, "Always", model.mean(), *slider_span(model.mean()))]
    if _goes_by_moments(model):
        moments = (("mean", "Mean", model.mean()), ("sd", "Standard deviation", model.sd()))
        return [
            Dial(name, label, value, value / 100, slider_span(value)[1]) for name, label, value in moments
        ]
    return [
        Dial(parameter.name, parameter.label, value, *model.slider_range(parameter), parameter.whole)
        for parameter, value in zip(model.spec, model.values, strict=True)
        if value != parameter.default
    ]


def turned(model: Distribution, name: str, value: float) -> Distribution:
    if name == CONSTANT:
        return ProbabilityTable.constant(value)
    if not _goes_by_moments(model):
        return model.with_parameters(**{name: value})
    if not 1e-30 < value < 1e30:
        raise FractileError("The mean and the standard deviation must be ordinary numbers above zero.")
    mean, sd = (value, model.sd()) if name == "mean" else (model.mean(), value)
    return with_moments(model, mean, sd**2)


def _goes_by_moments(model: Distribution) -> bool:
    """A planner knows his mean and standard deviation, but not a shape or a mu."""
    return type(model) in (Gamma, Lognormal) and model.parameters["shift"] == 0


def slider_span(value: float) -> tuple[float, float]:
    reach = float(f"{3 * abs(value):.1g}") or 10.0
    return (0.0, reach) if value >= 0 else (-reach, reach)


def similar(kind: str, model: Distribution) -> Distribution:
    """A model of another kind with about the same level and spread, to start from."""
    middle = float(f"{abs(model.mean()):.3g}") if np.isfinite(model.mean()) else 0.0
    middle = middle or 10.0
    if kind == CONSTANT:
        return ProbabilityTable.constant(middle)
    if kind == ProbabilityTable.name:
        return ProbabilityTable([middle, 2 * middle], [0.9, 0.1])
    values = model.ppf((np.arange(40) + 0.5) / 40)
    if values[0] <= 0 or values[0] == values[-1]:
        values = middle * np.linspace(0.6, 1.4, 40)
    family = catalog.family(kind)
    sample = Sample.from_values(
        np.r_[np.round(values), np.round(values[-1]) + 1] if family.discrete else values
    )
    held = {parameter.name: parameter.default for parameter in family.spec if parameter.default is not None}
    start = family.guesses(sample.with_resolution(), held)[0]
    try:
        return start.with_parameters(
            **{name: float(f"{value:.3g}") for name, value in start.parameters.items()}
        )
    except FractileError:
        return start


def borrowed_source(model: Distribution, name: str, period: Period, fit: Fit | None, fitted: bool) -> Source:
    """A copy of a model from the Fit page, which stays as it is when that page moves on to other data."""
    subject = ": ".join(filter(None, (fit.sample.origin.group, fit.sample.origin.column))) if fit else ""
    return Source(model, f"{name} for {subject}" if subject else name, period, fit if fitted else None)


def adjusted(source: Source, model: Distribution, period: Period) -> Source:
    """The source with a model moved by hand, which no longer speaks for any data."""
    return replace(source, distribution=model, name="", period=period, fit=None)


def starting_policy(policy: PolicySettings, goal: Goal, plan: Plan | None) -> PolicySettings:
    """The policy with another goal. A present level starts from the answer on show."""
    if goal is Goal.PRESENT and policy.present is None and plan:
        policy = replace(policy, present=float(f"{plan.reorder_point:.4g}"))
    if not 0 < policy.target < 1:
        policy = replace(policy, target=PolicySettings().target)
    if goal.by_cost:
        policy = replace(policy, order_quantity=None)
    if goal.by_cost or Goal.NEWSVENDOR in (goal, policy.goal):
        policy = replace(policy, kind="")
    return replace(policy, goal=goal)


def with_working_days(inputs: InventoryInputs, calendar: WorkingDays | None) -> InventoryInputs:
    """The inputs on this calendar, or on calendar days. A typed model's day follows."""
    old, new = (Period.DAY, Period.WORKING_DAY) if calendar else (Period.WORKING_DAY, Period.DAY)

    def counted(value: Any) -> Any:
        return replace(value, period=new) if isinstance(value, Source) and value.period is old else value

    return replace(
        inputs,
        demand=counted(inputs.demand),
        lead_time=counted(inputs.lead_time),
        overrides=tuple(replace(one, value=counted(one.value)) for one in inputs.overrides),
        working_days=calendar,
    )


def with_today(inputs: InventoryInputs, day: date | None) -> InventoryInputs:
    """The levels are for this day, and open orders have waited until then. None goes by the tables."""
    orders = inputs.order_table and replace(inputs.order_table, as_of=day)
    return replace(inputs, forecast=replace(inputs.forecast, plan_from=day), order_table=orders)
