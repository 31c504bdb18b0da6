"""Everything that one item's plan is made by, beside its history."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from engine.inventory.forecast_inputs import DemandPattern, ForecastChoices
from engine.inventory.inputs import Costs, Coverage, Goal, InventoryInputs, PolicySettings, Setting, Source

SettingValues = Mapping[Setting, Any]
_ENUMS = {Setting.GOAL: Goal, Setting.PATTERN: DemandPattern}


@dataclass(frozen=True)
class ModelSettings:
    """All that an item's model depends on. A change to any other setting needs no fitting."""

    demand: Source
    lead_time: Source
    combined: bool
    borrow: bool
    forecast: ForecastChoices
    quoted_days: float | None
    coverage: Coverage  # the time that demand is modelled for


@dataclass(frozen=True)
class ItemSettings:
    """The general settings, or one item's as `portfolio.resolution.resolve` gives them."""

    policy: PolicySettings
    demand: Source
    lead_time: Source
    combined: bool
    borrow: bool
    forecast: ForecastChoices
    quoted_days: float | None = None  # the item table's lead time

    @classmethod
    def general(cls, inputs: InventoryInputs) -> Self:
        return cls(
            inputs.policy, inputs.demand, inputs.lead_time, inputs.combined, inputs.borrow, inputs.forecast
        )

    def as_general(self, inputs: InventoryInputs) -> InventoryInputs:
        """The inputs with these as their general settings."""
        names = ("policy", "demand", "lead_time", "borrow", "forecast")
        return replace(inputs, **{name: getattr(self, name) for name in names})

    @cached_property
    def model(self) -> ModelSettings:
        policy = self.policy
        needs_lead_time = not self.combined and policy.goal is not Goal.NEWSVENDOR
        coverage = Coverage(needs_lead_time, policy.review_days or 0.0, policy.season)
        return ModelSettings(
            self.demand, self.lead_time, self.combined, self.borrow, self.forecast, self.quoted_days, coverage
        )

    def value(self, setting: Setting) -> Any:
        parts = (self, self.policy, self.policy.costs, self.forecast)
        return next(getattr(part, setting) for part in parts if hasattr(part, setting))

    def with_values(self, values: SettingValues) -> Self:
        """A lead time that is given takes the place of the quoted one."""
        if not values:
            return self

        def of(kind: type) -> dict[str, Any]:
            own = {key: value for key, value in values.items() if key in vars(kind)["__dataclass_fields__"]}
            return {key.value: _ENUMS[key](value) if key in _ENUMS else value for key, value in own.items()}

        policy = replace(self.policy, costs=replace(self.policy.costs, **of(Costs)), **of(PolicySettings))
        if Setting.ORDER_QUANTITY in values:
            policy = replace(policy, large_orders=False)
        is_given = Setting.LEAD_TIME in values and values[Setting.LEAD_TIME].distribution is not None
        return replace(
            self,
            policy=policy,
            forecast=replace(self.forecast, **of(ForecastChoices)),
            quoted_days=None if is_given else self.quoted_days,
            **of(ItemSettings),
        )

    def changes_to(self, other: Self) -> dict[Setting, Any]:
        """The other's value of each setting in which the two differ."""
        return {key: other.value(key) for key in Setting if other.value(key) != self.value(key)}
