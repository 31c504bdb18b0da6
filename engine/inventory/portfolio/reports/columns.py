"""The columns of the tables of items, the same in the window, the workbook and on the command line."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from operator import attrgetter

import numpy as np

from engine import words
from engine.inventory.inputs import Goal
from engine.inventory.policies.catalog import policy_class
from engine.inventory.portfolio.master.overrides import described
from engine.inventory.portfolio.portfolio import Portfolio
from engine.inventory.portfolio.reports.changes import Changes
from engine.inventory.portfolio.reports.projection import projection_of
from engine.inventory.portfolio.reports.totals import class_totals, totals_of
from engine.inventory.portfolio_inputs import ItemField
from engine.inventory.settings import SettingValues
from engine.numerics.arrays import Floats, Ints


class Shape(Enum):
    TEXT = auto()
    AMOUNT = auto()
    COST = auto()  # of one unit
    MONEY = auto()
    SHARE = auto()
    CHANCE = auto()
    DAYS = auto()


@dataclass(frozen=True, eq=False)
class ItemColumn:
    title: str
    values: Floats | Sequence[str]  # for each item of the portfolio
    shape: Shape = Shape.AMOUNT
    tip: str = ""
    field: ItemField | None = None  # of the item table, where typing over a value changes that
    signed: bool = False
    is_order: bool = False  # typing over a value changes that line of today's order

    @property
    def is_editable(self) -> bool:
        return bool(self.field or self.is_order)

    @property
    def is_empty(self) -> bool:
        return (
            bool(np.isnan(self.values).all()) if isinstance(self.values, np.ndarray) else not any(self.values)
        )

    def text(self, row: int) -> str:
        value = self.values[row]
        return (
            value
            if isinstance(value, str)
            else ("+" if self.signed and value > 0 else "") + shown(float(value), self.shape)
        )


def shown(value: float, shape: Shape) -> str:
    if math.isnan(value):
        return ""
    if shape is Shape.CHANCE:
        return "<1%" if value < 0.005 else ">99%" if 0.995 <= value < 1 else f"{value:.0%}"
    if shape is Shape.SHARE:
        return ">" + words.percent(0.999) if value > 0.9995 else f"{words.fixed(100 * value, 1)}%"
    if shape is Shape.DAYS:
        return ">999" if value > 999 else words.number(round(value))
    if shape is Shape.COST:
        return words.fixed(value, 2) if value >= 0.1 else words.number(value, 3)
    return words.number(round(value) if shape is Shape.MONEY else round(value, 3), 3 if value % 1 else 4)


def columns_of(portfolio: Portfolio) -> dict[str, ItemColumn]:
    """Every column there is, by its key."""
    master, stock, cost = portfolio.master, portfolio.stock, portfolio.unit_cost
    level_name = (
        policy_class(portfolio.policy).level_name if portfolio.rules.tops_up.all() else "Reorder point"
    )
    service = "fill rate" if portfolio.policy.goal is Goal.FILL_RATE else "cycle service"
    money = f", {master.currency}" if master.currency else ""
    position = "Stock on hand and on order, less backorders."
    return {
        "item": ItemColumn("Item", master.names, Shape.TEXT),
        "description": ItemColumn("Description", master.texts(ItemField.DESCRIPTION), Shape.TEXT),
        "supplier": ItemColumn("Supplier", portfolio.suppliers, Shape.TEXT, field=ItemField.SUPPLIER),
        "class": ItemColumn(
            "Class",
            master.classes.tolist(),
            Shape.TEXT,
            "By a year's demand times unit cost: A is the first 80% of the value, and B the next 15%.",
        ),
        "target": ItemColumn(
            "Target",
            portfolio.targets,
            Shape.SHARE,
            f"The {service} aimed at: the item's own, its class's, or the general one.",
            ItemField.SERVICE,
        ),
        "level": ItemColumn(level_name, portfolio.level, tip=f"For the position: {position.lower()}"),
        "safety_stock": ItemColumn(
            "Safety stock", portfolio.safety_stock, tip="What is left, on average, when a delivery arrives."
        ),
        "order_quantity": ItemColumn(
            "Order quantity",
            np.where(portfolio.rules.tops_up, np.nan, portfolio.order_quantity),
            tip="As given, or from the costs, or else four weeks' demand; at least the minimum, in whole "
            "packs. An item with none is topped up to its level.",
            field=ItemField.ORDER_QUANTITY,
        ),
        "service": ItemColumn(
            "Service", portfolio.service, Shape.SHARE, f"The {service} that our level gives."
        ),
        "on_hand": ItemColumn("On hand", stock.on_hand, field=ItemField.ON_HAND),
        "on_order": ItemColumn(
            "On order",
            np.where(np.isnan(stock.on_hand) & (stock.on_order == 0), np.nan, stock.on_order),
            tip="As the item table has it, or else the order table's open orders.",
            field=ItemField.ON_ORDER,
        ),
        "position": ItemColumn("Position", stock.position, tip=position),
        "ticked": ItemColumn(
            "", (portfolio.order_now > 0).astype(float), tip="Untick a line to leave it off today's order."
        ),
        "order_now": ItemColumn(
            "Order now",
            portfolio.order_now,
            tip="Nothing while the position is above the reorder point. Otherwise enough to lift it above, "
            "and at least the order quantity, in whole packs. Choose a line to see why it is that amount.",
            is_order=True,
        ),
        "cover_after": ItemColumn(
            "Days with this order",
            portfolio.demands.days_of_cover(np.maximum(stock.position + portfolio.order_now, 0.0)),
            Shape.DAYS,
            "How long the stock on hand and on order lasts, with today's order, at the demand that is "
            "forecast.",
        ),
        "chance_after": ItemColumn(
            "Chance in the next cycle",
            portfolio.chance_after_order,
            Shape.CHANCE,
            "Of running out before the next order after today's could come.",
        ),
        "order_value": ItemColumn(f"Value{money}", portfolio.order_value, Shape.MONEY, "Of today's order."),
        "days_of_cover": ItemColumn(
            "Days of cover",
            stock.days_of_cover,
            Shape.DAYS,
            "How long the stock on hand, less backorders, lasts at the demand that is forecast.",
        ),
        "chance": ItemColumn(
            "Chance of running out",
            stock.chance_of_running_out,
            Shape.CHANCE,
            "Before an order that is placed today could come, allowing for what is on its way.",
        ),
        "open_orders": ItemColumn(
            "Open orders",
            stock.open_orders.tolist(),
            Shape.TEXT,
            "When the oldest is likely to come, given how long it has waited. An order is overdue after its "
            "promised date, or else its quoted lead time, or else the time that 95% of deliveries take.",
        ),
        "level_in_use": ItemColumn(
            "Level in use",
            portfolio.level_in_use,
            tip="The item table's reorder point.",
            field=ItemField.REORDER_POINT,
        ),
        "service_in_use": ItemColumn(
            "Its service",
            portfolio.service_in_use,
            Shape.SHARE,
            f"The {service} that the level in use really gives.",
        ),
        "money_needed": ItemColumn(
            f"Money to change{money}",
            portfolio.money_needed,
            Shape.MONEY,
            "What moving from the level in use to ours needs (+) or frees (−).",
            signed=True,
        ),
        "unit_cost": ItemColumn(f"Unit cost{money}", cost, Shape.COST, field=ItemField.UNIT_COST),
        "yearly_demand": ItemColumn("Yearly demand", master.yearly_demand),
        "safety_stock_value": ItemColumn(
            f"Safety stock{money or ' value'}", portfolio.safety_stock * cost, Shape.MONEY
        ),
        "lead_days": ItemColumn("Lead days", portfolio.lead_days, Shape.DAYS, "The mean lead time."),
        "overrides": ItemColumn(
            "Its own settings",
            [
                _described(portfolio.overrides[row]) if row in portfolio.overrides else ""
                for row in range(len(master.names))
            ],
            Shape.TEXT,
            "What you have set for this item alone. Open the item to clear it.",
        ),
        **_model_columns(portfolio),
    }


def _described(overrides: SettingValues) -> str:
    text = "; ".join(described(setting, value) for setting, value in overrides.items())
    return text[:1].upper() + text[1:]


def _model_columns(portfolio: Portfolio) -> dict[str, ItemColumn]:
    plans = portfolio.plans
    return {
        "cycle_service": ItemColumn("Cycle service", portfolio.cycle_service, Shape.SHARE),
        "fill_rate": ItemColumn("Fill rate", portfolio.fill_rate, Shape.SHARE),
        "normal_level": ItemColumn("Normal formula", plans.normal_formula.level),
        "normal_service": ItemColumn("Its cycle service", plans.normal_formula.cycle_service, Shape.SHARE),
        "pattern": ItemColumn("Demand pattern", plans.demand_pattern.tolist(), Shape.TEXT),
        "demand_model": ItemColumn("Demand model", plans.demand_model.tolist(), Shape.TEXT),
        "lead_time_model": ItemColumn("Lead-time model", plans.lead_time_model.tolist(), Shape.TEXT),
        "notices": ItemColumn("Warnings and notes", portfolio.notice_texts, Shape.TEXT),
    }


def excess_columns(portfolio: Portfolio) -> dict[str, ItemColumn]:
    now, projection, cost = columns_of(portfolio), projection_of(portfolio), portfolio.unit_cost
    money = f", {portfolio.master.currency}" if portfolio.master.currency else ""
    return {
        **{
            key: now[key]
            for key in ("item", "description", "supplier", "on_hand", "on_order", "days_of_cover")
        },
        "excess": ItemColumn(
            "Excess",
            projection.excess,
            tip="The position above the most that the plan calls for in the next three months.",
        ),
        "excess_value": ItemColumn(f"Excess value{money}", projection.excess * cost, Shape.MONEY),
        "dead_value": ItemColumn(
            f"Of which dead{money}",
            projection.dead * cost,
            Shape.MONEY,
            "On hand, and not used by two years of the forecast demand.",
        ),
        "put_off": ItemColumn(
            "Could be put off",
            projection.can_be_put_off,
            tip="The part of the excess that is still on order.",
        ),
    }


def excess_rows(portfolio: Portfolio) -> Ints:
    """The most money first."""
    excess = projection_of(portfolio).excess
    rows = np.flatnonzero(excess > 0)
    return rows[np.lexsort((-excess[rows], -np.nan_to_num((excess * portfolio.unit_cost)[rows])))]


def change_columns(portfolio: Portfolio, changes: Changes) -> dict[str, ItemColumn]:
    now, currency = columns_of(portfolio), portfolio.master.currency
    return {
        **{key: now[key] for key in ("item", "description", "supplier", "class")},
        "old_level": ItemColumn("Level before", changes.old_level),
        "level": ItemColumn("Level now", portfolio.level),
        "level_change": ItemColumn("Change", changes.level_change, signed=True),
        "money": ItemColumn(
            "Its value" + (f", {currency}" if currency else ""),
            changes.money,
            Shape.MONEY,
            "The change of level times the unit cost.",
            signed=True,
        ),
        "reason": ItemColumn(
            "What moved",
            changes.reasons,
            Shape.TEXT,
            "The class, the target, and the coming demand or the mean lead time by 2% or more.",
        ),
    }


def totals_table(portfolio: Portfolio) -> list[ItemColumn]:
    """A row for each class, where there are several, and last one for all items."""
    by_class = class_totals(portfolio)
    named = {name or "No cost": totals for name, totals in by_class.items() if len(by_class) > 1}
    rows = named | {"All": totals_of(portfolio)}

    def column(title: str, figure: str, shape: Shape = Shape.MONEY, tip: str = "") -> ItemColumn:
        return ItemColumn(title, np.array(list(map(attrgetter(figure), rows.values())), float), shape, tip)

    weighed = "Items weigh by their orders a year or, for a fill rate, by the value of their demand."
    average = "On an average day: the safety stock and half an order."
    columns = [
        ItemColumn("Class", list(rows), Shape.TEXT),
        column("Items", "items", Shape.AMOUNT),
        column("Yearly value", "yearly_value", tip="A year's demand times unit cost."),
        column("Safety stock", "safety_stock_value", tip="Its value."),
        column("Our service", "ours.service", Shape.SHARE, weighed),
        column("Our stock", "ours.stock_value", tip=average),
        column(
            "Service in use", "in_use.service", Shape.SHARE, f"What the levels in use really give. {weighed}"
        ),
        column("Stock in use", "in_use.stock_value", tip=f"What the levels in use hold. {average}"),
        column("Freed", "money_freed", tip="By the items whose level in use is above ours."),
        column("Needed", "money_needed", tip="By the items whose level in use is below ours."),
    ]
    return [column for column in columns if not column.is_empty]


def filled(columns: dict[str, ItemColumn], keys: str) -> dict[str, ItemColumn]:
    """The columns of these keys that some item has a value in. One that ends in ! stays, to be typed into."""
    wanted = ((key.rstrip("!"), key == "item" or key.endswith("!")) for key in keys.split())
    return {key: columns[key] for key, always in wanted if always or not columns[key].is_empty}
