"""What each item needs today on its own account, before its supplier's minimum and the planner's edits."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Self

import numpy as np

from engine.inventory.inputs import PolicySettings
from engine.inventory.policies.lost_sales import losses_left_out
from engine.inventory.portfolio.master.item_master import ItemMaster
from engine.inventory.portfolio.master.supplier_terms import closed_days
from engine.inventory.portfolio.order_rule import OrderRules
from engine.inventory.portfolio.plan_table import PlanTable
from engine.inventory.portfolio.rows import rows_of
from engine.inventory.portfolio.stock import Stock, stock_of
from engine.inventory.portfolio_inputs import ItemField, SupplierTerms
from engine.numerics.arrays import Floats, Mask


@dataclass(frozen=True, eq=False)
class StockedItems:
    """Some rows of the master, with their plans and their stock."""

    plans: PlanTable
    stock: Stock
    rules: OrderRules
    maximum: Floats  # NaN where there is none
    not_ordered: Mask

    @classmethod
    def of(
        cls, master: ItemMaster, rows: Sequence[int], plans: PlanTable, policies: Sequence[PolicySettings]
    ) -> Self:
        quantity, maximum = plans.decision.order_quantity, master.figures[ItemField.MAXIMUM][rows]
        rules = OrderRules.of(policies, quantity, plans.demands.whole)
        stock = stock_of(master, rows, plans.demands, quantity, rules.review_days)
        return cls(plans, stock, rules, np.where(maximum > 0, maximum, np.nan), master.not_ordered[rows])

    @property
    def room(self) -> Floats:
        return np.where(np.isnan(self.maximum), np.inf, np.maximum(self.maximum - self.stock.position, 0.0))


@dataclass(frozen=True, eq=False)
class Needs:
    """An entry for each item. Amounts are NaN where its stock or its level is not known."""

    amount: Floats
    uncapped: Floats  # as it would be with no maximum stock
    level: Floats  # today's: the planned one, with a closure's cover, less the losses
    closed_days: Floats
    losses: Floats
    for_empty_shelf: Mask  # ordered although the position is above the level


def needs_of(
    items: StockedItems,
    levels: Floats,
    terms: Sequence[SupplierTerms],
    suppliers: Sequence[str],
    today: date | None,
) -> Needs:
    plans, rules, position = items.plans, items.rules, items.stock.position
    delays = closed_days(terms, suppliers, today, rules.review_days, plans.mean_lead_days)
    losses = _losses(items)
    level = levels + _closure_cover(items, levels, delays) - losses
    amount = rules.amounts(position, level)
    # A level of 0 to top up to may be that of an item which is not worth stocking.
    expected = np.where(rules.tops_up, plans.expected_demand, plans.annual_demand)
    is_empty = (amount == 0) & (position <= 0) & (expected >= 1)
    amount = np.where(is_empty, rules.amounts(position, position + np.where(rules.tops_up, 1.0, 0.0)), amount)
    is_owed = np.isnan(levels) & (position < 0)
    amount = np.where(items.not_ordered, 0.0, np.where(is_owed, rules.least_amounts(-position), amount))
    return Needs(rules.within(amount, items.room), amount, level, delays, losses, is_empty)


def _losses(items: StockedItems) -> Floats:
    losses = np.zeros(len(items.plans))
    known = np.isfinite(items.stock.position + items.plans.mean_lead_days)
    if rows := np.flatnonzero(items.rules.projects_losses & known).tolist():
        stock, demands = rows_of(items.stock, rows), rows_of(items.plans.demands, rows)
        free, lead_days = stock.on_hand - stock.backorders, items.plans.mean_lead_days[rows]
        lost = losses_left_out(
            free,
            stock.delivery_days,
            stock.delivery_sizes,
            lead_days,
            items.rules.review_days[rows],
            demands.moments_in,
        )
        losses[rows] = np.where(demands.whole, np.round(lost), lost)
    return losses


def _closure_cover(items: StockedItems, levels: Floats, delays: Floats) -> Floats:
    """The demand of so many more days, and the safety stock grown with the standard deviation."""
    if not delays.any():
        return delays
    plans, days = items.plans, np.nan_to_num(items.plans.mean_lead_days) + items.rules.review_days
    (mean, variance), (longer_mean, longer_variance) = map(plans.demands.moments_in, (days, days + delays))
    safety = np.maximum(plans.decision.safety_stock + levels - plans.decision.level, 0.0)
    more = (
        longer_mean
        - mean
        + safety * (np.sqrt(longer_variance / np.maximum(variance, 1e-3 * longer_variance)) - 1)
    )
    return np.where(delays > 0, np.where(plans.demands.whole, np.round(more), more), 0.0)
