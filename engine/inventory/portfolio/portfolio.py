"""The plan for a whole table: each item's level, what it has, and what to order today."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any, Self

import numpy as np

from engine import words
from engine.inventory.inputs import Goal, InventoryInputs, PolicySettings, Setting
from engine.inventory.lead_time_demand.stacked import LeadTimeDemands
from engine.inventory.models.forecasting.forecast import Forecast
from engine.inventory.models.forecasting.forecaster import Forecaster
from engine.inventory.models.forecasting.timing import timing_of
from engine.inventory.models.item_data import pattern_of
from engine.inventory.portfolio.grouped_notices import gravest_first, grouped
from engine.inventory.portfolio.master.item_master import ItemMaster
from engine.inventory.portfolio.master.overrides import on_unused_overrides
from engine.inventory.portfolio.master.resolution import (
    general_settings,
    overrides_by_row,
    remarks_on,
    shares_fill_rate,
    with_targets,
)
from engine.inventory.portfolio.master.supplier_terms import by_item, on_terms, terms_of
from engine.inventory.portfolio.minimum_values import Shortfall, meeting_minimums
from engine.inventory.portfolio.needs import Needs, StockedItems, needs_of
from engine.inventory.portfolio.order_rule import OrderRules
from engine.inventory.portfolio.outlook import table_outlook
from engine.inventory.portfolio.plan_table import PlanTable
from engine.inventory.portfolio.rows import rows_of
from engine.inventory.portfolio.stock import Stock
from engine.inventory.portfolio.suppliers import SuppliedItem, SupplierRow, compare_suppliers
from engine.inventory.portfolio_inputs import ItemField, SupplierTerms
from engine.inventory.settings import ItemSettings
from engine.notices import Level, Notice, warning
from engine.numerics.arrays import Floats, Mask

_Reading = Callable[[Floats], Floats]
_FOLLOW_EDITS = ("edits", "order_now", "order_value", "chance_after_order")


@dataclass(frozen=True, eq=False)
class Portfolio:
    """Each array has an entry for each item of the master, with NaN where there is no such figure."""

    inputs: InventoryInputs
    master: ItemMaster
    forecaster: Forecaster
    settings: tuple[ItemSettings, ...]  # of the items that have demand, which come first
    items: StockedItems
    level: Floats
    order_quantity: Floats
    safety_stock: Floats
    cycle_service: Floats
    fill_rate: Floats

    @property
    def plans(self) -> PlanTable:
        return self.items.plans

    @property
    def stock(self) -> Stock:
        return self.items.stock

    @property
    def rules(self) -> OrderRules:
        return self.items.rules

    @property
    def demands(self) -> LeadTimeDemands:
        return self.plans.demands

    @cached_property
    def item_notices(self) -> list[tuple[Notice, ...]]:
        """Each item's, the gravest first."""
        master, found = self.master, list(self.plans.notices)
        remarked = (row for row, remark in enumerate(self.stock.remarks) if remark)
        for row in {*master.remarks, *master.typical_quotes, *remarked}:
            listed = remarks_on(master, row, self.settings[row] if row < len(self.settings) else None)
            found[row] = gravest_first([*found[row], *listed, *filter(None, [self.stock.remarks[row]])])
        return found

    @cached_property
    def notice_texts(self) -> list[str]:
        """Each item's notices as one text, for a table."""
        texts = map(" ".join, self.item_notices)
        return [words.without_flags(text) if "(--" in text else text for text in texts]

    @cached_property
    def grouped_notices(self) -> tuple[Notice, ...]:
        """The items' warnings and flaws, with each kind said once. Their notes stay with the items."""
        # The item table's own notices have already counted its bad cells.
        counted = {cell.notice for cell in self.master.read.bad_cells} if self.master.read else set()
        grave = [
            [one for one in said if one.level is not Level.NOTE and one not in counted]
            for said in self.item_notices
        ]
        return grouped(self.master.names, grave)

    @cached_property
    def policy(self) -> PolicySettings:
        """The general one."""
        return general_settings(self.inputs, self.master).policy

    @cached_property
    def overrides(self) -> dict[int, dict[Setting, Any]]:
        return overrides_by_row(self.inputs, self.master)

    @property
    def unit_cost(self) -> Floats:
        return self.master.figures[ItemField.UNIT_COST]

    @property
    def level_in_use(self) -> Floats:
        return self.master.figures[ItemField.REORDER_POINT]

    @property
    def knows_stock(self) -> bool:
        return bool(np.isfinite(self.stock.on_hand).any())

    @cached_property
    def planned(self) -> Mask:
        return np.isfinite(self.level)

    @property
    def suppliers(self) -> list[str]:
        return self.master.suppliers

    @cached_property
    def doubtful(self) -> Mask:
        return np.array([bool(said) and said[0].level is not Level.NOTE for said in self.item_notices], bool)

    @cached_property
    def targets(self) -> Floats:
        return np.where(self.planned, self._targets_of(self.settings), np.nan)

    @cached_property
    def by_fill_rate(self) -> Mask:
        """The items whose service is judged by their fill rate."""
        goals = (policy.goal for policy in _policies(self.settings, self.policy, self.level.size))
        return np.array([goal is Goal.FILL_RATE for goal in goals], bool)

    @property
    def terms(self) -> tuple[SupplierTerms, ...]:
        return terms_of(self.inputs.portfolio, self.master)

    @cached_property
    def needs(self) -> Needs:
        return needs_of(self.items, self.level, self.terms, self.suppliers, self.today)

    @cached_property
    def proposal(self) -> tuple[Floats, dict[str, Shortfall]]:
        """Today's orders before the planner's edits, and the suppliers whose minimum value they missed."""
        minimums = by_item(self.terms, self.suppliers, "minimum_value")
        return meeting_minimums(self.items, self.needs, self.unit_cost, self.suppliers, minimums)

    @cached_property
    def edits(self) -> dict[int, float]:
        rows = self.master.row_of
        return {rows[one.item]: one.quantity for one in self.inputs.portfolio.line_edits if one.item in rows}

    @cached_property
    def order_now(self) -> Floats:
        amounts = self.proposal[0].copy()
        amounts[list(self.edits)] = list(self.edits.values())
        return amounts

    @cached_property
    def chance_after_order(self) -> Floats:
        """The chance of running out before the next order after today's could come."""
        chances = self._chance_after_proposal.copy()
        if rows := list(self.edits):
            chances[rows] = self._chance_after(rows, self.order_now)
        return chances

    @cached_property
    def _chance_after_proposal(self) -> Floats:
        return self._chance_after(list(range(self.level.size)), self.proposal[0])

    def _chance_after(self, rows: list[int], amounts: Floats) -> Floats:
        demands, position = rows_of(self.demands, rows), (self.stock.position + amounts)[rows]
        delays, chances = self.needs.closed_days[rows], 1 - demands.cycle_service(position)
        if others := np.flatnonzero(
            (~self.rules.tops_up[rows] | (delays > 0)) & np.isfinite(chances)
        ).tolist():
            later = (self.rules.review_days[rows] + delays)[others]
            chances[others] = rows_of(demands, others).chance_of_running_out(
                position[others], 0 * later, later
            )
        return chances

    @cached_property
    def order_value(self) -> Floats:
        return self.order_now * self.unit_cost

    @cached_property
    def service(self) -> Floats:
        """The kind that each item's target is set in."""
        return np.where(self.by_fill_rate, self.fill_rate, self.cycle_service)

    @property
    def general_service(self) -> Floats:
        """The kind that the general target is set in, which totals are of."""
        return self.fill_rate if self.policy.goal is Goal.FILL_RATE else self.cycle_service

    @cached_property
    def service_in_use(self) -> Floats:
        return self.service_at(self.level_in_use, self.by_fill_rate)

    @cached_property
    def under_target(self) -> Mask:
        """The items whose level in use misses the target by more than a point."""
        return self.service_in_use < self.targets - 0.01

    @cached_property
    def money_needed(self) -> Floats:
        """To move from the level in use to ours. What is freed is negative."""
        return (self.level - self.level_in_use) * self.unit_cost

    @cached_property
    def supplier_rows(self) -> tuple[SupplierRow, ...]:
        plans, quoted = self.plans, self.master.figures[ItemField.LEAD_TIME]
        figures = np.column_stack([quoted, self.unit_cost, self.safety_stock, plans.lead_time_share])
        rows = np.column_stack([plans.item, plans.supplier, figures])[self.planned].tolist()
        items = (SuppliedItem(*row) for row in rows)
        return compare_suppliers(self.master.records, items)

    @cached_property
    def outlook(self) -> tuple[str, tuple[Notice, ...]]:
        """The items' patterns of demand and the time planned for, with any notices on that time."""
        return table_outlook(self.inputs, self.master.records, self.plans)

    @property
    def today(self) -> date | None:
        """The first day that the levels are for. None where the history has no dates."""
        first = next(iter(self.master.records.demand.values()), None)
        return timing_of(first, self.inputs.forecast.plan_from).begins if first else None

    @property
    def notices(self) -> tuple[Notice, ...]:
        """The notices on the whole table."""
        unused = any(self.inputs.portfolio.class_targets) and not any(self.master.classes)
        text = "No item has a unit cost, so there are no classes, and every item takes the general target."
        return (
            *self.outlook[1],
            *self.master.notices,
            *self.master.stock_notices,
            *on_terms(self.terms, self.master, self.today),
            *on_unused_overrides(self.inputs, self.master),
            *([warning("no-classes", text)] if unused else ()),
        )

    @property
    def annual_demand(self) -> Floats:
        """Each item's forecast for the coming year."""
        return self.plans.annual_demand

    @property
    def lead_days(self) -> Floats:
        return self.plans.mean_lead_days

    def forecast_of(self, row: int) -> Forecast | None:
        """The item's forecast from the day that the plan is for. None where its demand is steady."""
        name, model = self.master.names[row], self.settings[row].model
        forecast = self.forecaster.with_pattern(pattern_of(model)).forecast(name)
        later = timing_of(self.master.records.demand[name], model.forecast.plan_from).periods_later
        return forecast and replace(forecast, start=later)

    def levels_for(self, targets: Floats, by_fill_rate: Mask | None = None) -> Floats:
        """The targets are of the general kind, unless `by_fill_rate` says for each item."""
        demands = self.demands
        return self._by_kind(
            targets, by_fill_rate, demands.level_for_fill_rate, demands.level_for_cycle_service
        )

    def service_at(self, levels: Floats, by_fill_rate: Mask | None = None) -> Floats:
        demands, safe = self.demands, np.nan_to_num(levels)
        service = self._by_kind(safe, by_fill_rate, demands.fill_rate, demands.cycle_service)
        return np.where(np.isfinite(levels) & self.planned, service, np.nan)

    def stock_value_at(self, levels: Floats) -> Floats:
        """The value on hand on an average day: safety stock and half an order, with backorders added back."""
        net = self.safety_stock + (levels - self.level) + np.nan_to_num(self.order_quantity) / 2
        return np.maximum(net + self.demands.at_levels(levels, self._backorders), 0.0) * self.unit_cost

    @cached_property
    def _backorders(self) -> Floats:
        return self.demands.backorders_by_level(self.order_quantity, self.rules.tops_up)

    def edited(self, inputs: InventoryInputs) -> Self:
        """The portfolio with other edits to its lines. All else that has been worked out is kept."""
        found = replace(self, inputs=inputs)
        kept = (name for name in vars(type(self)) if name not in _FOLLOW_EDITS)
        vars(found).update({name: vars(self)[name] for name in kept if name in vars(self)})
        return found

    def retargeted(self, inputs: InventoryInputs) -> Self | None:
        """The portfolio for other targets or edits, without planning again.

        None if more than those differ.
        """
        if inputs == self.inputs:
            return self
        if less_edits(inputs) == less_edits(self.inputs):
            return self.edited(inputs)
        if _less_targets(inputs) != _less_targets(self.inputs) or shares_fill_rate(inputs):
            return None
        settings = with_targets(self.settings, inputs, self.master)
        targets = self._targets_of(settings)
        if ((targets <= 0) | (targets >= 1)).any():
            return None
        moved = np.isfinite(self.targets) & (targets != self.targets)
        level = np.where(
            moved, self.levels_for(np.nan_to_num(targets, nan=0.5), self.by_fill_rate), self.level
        )
        return replace(
            self,
            inputs=inputs,
            settings=settings,
            level=level,
            safety_stock=self.safety_stock + level - self.level,
            cycle_service=np.where(moved, self.demands.cycle_service(level), self.cycle_service),
            fill_rate=np.where(moved, self.demands.fill_rate(level), self.fill_rate),
        )

    def _targets_of(self, settings: tuple[ItemSettings, ...]) -> Floats:
        policies = _policies(settings, self.policy, self.level.size)
        return np.array([policy.target if policy.goal.by_service else np.nan for policy in policies])

    def _by_kind(
        self, values: Floats, by_fill_rate: Mask | None, of_fill: _Reading, of_cycle: _Reading
    ) -> Floats:
        fills = np.asarray(self.policy.goal is Goal.FILL_RATE if by_fill_rate is None else by_fill_rate)
        if fills.all() or not fills.any():
            return (of_fill if fills.all() else of_cycle)(values)
        return np.where(fills, of_fill(values), of_cycle(values))


def _policies(
    settings: tuple[ItemSettings, ...], general: PolicySettings, count: int
) -> list[PolicySettings]:
    return [one.policy for one in settings] + [general] * (count - len(settings))


def less_edits(inputs: InventoryInputs) -> InventoryInputs:
    """Without what is only about today's list: its edited lines, and the orders that were made from it."""
    return replace(
        inputs, portfolio=replace(inputs.portfolio, line_edits=(), sent_lines=inputs.tables.sent_lines)
    )


def _less_targets(inputs: InventoryInputs) -> InventoryInputs:
    return replace(
        inputs,
        policy=replace(inputs.policy, target=0.5),
        portfolio=replace(inputs.portfolio, class_targets=()),
        overrides=tuple(one for one in inputs.overrides if one.setting is not Setting.TARGET),
    )
