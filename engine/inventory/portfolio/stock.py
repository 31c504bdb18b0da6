"""What each item has and is waiting for, and how long that is likely to last. No target changes this."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine import words
from engine.inventory.lead_time_demand.stacked import LeadTimeDemands
from engine.inventory.portfolio.master.item_master import STOCK_FIELDS, ItemMaster
from engine.inventory.portfolio.rows import Objects, objects, rows_of
from engine.inventory.portfolio_inputs import ItemField
from engine.inventory.tables.history import OpenOrder
from engine.notices import Notice, warning
from engine.numerics.arrays import Floats, Mask

# An order with no promised date and no quoted time is overdue once this share of deliveries would have come.
_OVERDUE_SHARE = 0.95
_DELIVERIES = 6  # that are told apart for an item; any more come with the last


@dataclass(frozen=True, eq=False)
class Stock:
    """Each array has an entry for each item of the master, with NaN where it is not known."""

    on_hand: Floats
    on_order: Floats
    backorders: Floats
    days_of_cover: Floats
    chance_of_running_out: Floats  # before an order that is placed today could come
    days_to_arrival: Floats  # of the oldest open order: the median
    days_overdue: Floats  # of the open order that is latest; NaN where none is late
    open_orders: Objects  # in words
    remarks: Objects  # a notice, or None
    delivery_days: Floats  # for each item, a row of the days until what is on order is likely to come
    delivery_sizes: Floats  # likewise, with 0 for none

    @cached_property
    def position(self) -> Floats:
        return self.on_hand + self.on_order - self.backorders

    @property
    def overdue(self) -> Mask:
        return np.isfinite(self.days_overdue)


class Holding(NamedTuple):
    """One item's stock. What is on hand is NaN where the position is not known."""

    on_hand: float
    on_order: float
    backorders: float
    awaited: tuple[OpenOrder, ...]
    remark: Notice | None

    @property
    def position(self) -> float:
        return self.on_hand + self.on_order - self.backorders


def holding_of(master: ItemMaster, row: int, order_quantity: float) -> Holding:
    """The item table has the last word on what is on order. Where it is silent, the open orders stand."""
    on_hand, on_order, backorders = (master.figures[field].item(row) for field in STOCK_FIELDS)
    awaited = master.open_orders.by_row.get(row, ()) if on_order != 0 else ()
    remark = None if math.isnan(on_hand) else master.open_orders.remarks.get(row)
    if math.isnan(on_order):
        on_order = sum(
            one.share * order_quantity if one.quantity is None else one.quantity for one in awaited
        )
        if any(order.quantity is None for order in awaited) and master.has(ItemField.ON_HAND):
            remark = _on_unknown_quantity(len(awaited), on_order)
    on_hand = math.nan if master.stock_unread[row] else on_hand
    return Holding(on_hand, on_order, 0.0 if math.isnan(backorders) else backorders, awaited, remark)


def stock_of(
    master: ItemMaster,
    rows: Sequence[int],
    demands: LeadTimeDemands,
    order_quantities: Floats,
    review_days: Floats,
) -> Stock:
    """The stock of these rows of the master. The last three arguments have an entry for each of them."""
    holdings = [
        holding_of(master, row, size) for row, size in zip(rows, order_quantities.tolist(), strict=True)
    ]
    on_hand, on_order, backorders = np.array([holding[:3] for holding in holdings], float).T
    waited = np.array([max((order.waited for order in one.awaited), default=0.0) for one in holdings])
    free, arrival, quoted = (
        on_hand - backorders,
        demands.days_to_arrival(waited),
        master.figures[ItemField.LEAD_TIME][rows],
    )
    usual = np.where(np.isnan(quoted), demands.days_to_arrival(0 * waited, _OVERDUE_SHARE), quoted)
    today = master.records.orders.as_of if master.records.orders else None
    late, described = np.full(waited.size, np.nan), [""] * waited.size
    for row, holding in enumerate(holdings):
        if holding.awaited:
            lateness = [_days_late(order, usual[row]) for order in holding.awaited]
            latest = int(np.argmax(lateness))
            late[row] = lateness[latest] if lateness[latest] >= 1 else np.nan
            described[row] = _described(
                holding.awaited, holding.awaited[latest], late[row], arrival[row], today
            )
    cover, chance = np.full((2, waited.size), np.nan)
    if known := np.flatnonzero(~np.isnan(free)).tolist():
        stocked = demands if len(known) == free.size else rows_of(demands, known)
        cover[known] = stocked.days_of_cover(np.maximum(free[known], 0.0))
        # A small order that comes soon does not see the stock through until today's could come.
        chance[known] = np.fmax(
            stocked.chance_of_running_out(free[known], waited[known]),
            stocked.chance_of_running_out((free + on_order)[known], 0 * waited[known]),
        )
    return Stock(
        on_hand,
        on_order,
        backorders,
        cover,
        chance,
        np.where([bool(holding.awaited) for holding in holdings], arrival, np.nan),
        late,
        objects(described),
        objects([holding.remark for holding in holdings]),
        *_deliveries(holdings, demands, review_days),
    )


def _deliveries(
    holdings: Sequence[Holding], demands: LeadTimeDemands, review_days: Floats
) -> tuple[Floats, Floats]:
    """An amount on order that has no dates is spread over the reviews in a lead time."""
    lead_days = demands.days_to_arrival(0 * review_days)
    counts = np.clip(
        np.ceil(np.nan_to_num(lead_days) / np.where(review_days > 0, review_days, np.inf) - 1.01),
        1,
        _DELIVERIES,
    )
    turns = np.arange(1, _DELIVERIES + 1)
    days, shares = lead_days[:, None] * turns / (counts[:, None] + 1), (turns <= counts[:, None]) * 1.0
    waited = np.full(days.shape, np.nan)
    for row, holding in enumerate(holdings):
        if holding.awaited:
            shares[row] = 0.0
            for turn, order in enumerate(sorted(holding.awaited, key=lambda order: -order.waited)):
                waited[row, min(turn, _DELIVERIES - 1)] = order.waited
                shares[row, min(turn, _DELIVERIES - 1)] += order.quantity or order.share
    for turn in np.flatnonzero(np.isfinite(waited).any(axis=0)).tolist():
        dated = demands.days_to_arrival(np.nan_to_num(waited[:, turn]))
        days[:, turn] = np.where(np.isfinite(waited[:, turn]), dated, days[:, turn])
    sizes = (
        shares / shares.sum(axis=1, keepdims=True) * np.array([[holding.on_order] for holding in holdings])
    )
    sequence = np.argsort(np.where(shares > 0, days, np.inf), axis=1, kind="stable")
    return np.take_along_axis(days, sequence, 1), np.take_along_axis(sizes, sequence, 1)


def _days_late(order: OpenOrder, usual_days: float) -> float:
    allowed = usual_days if order.promised is None else order.promised - order.placed
    return float(np.floor(order.waited - allowed))


def _described(
    orders: tuple[OpenOrder, ...], latest: OpenOrder, late: float, days: float, today: float | None
) -> str:
    when = ""
    if np.isfinite(days):
        wait = max(round(days), 1)
        day = date.fromordinal(round(today) + wait) if today else None
        when = f"likely {day.day} {day:%b}" if day else f"likely in {words.counted(wait, 'day')}"
    overdue = f"{words.counted(late, 'day')} late" if np.isfinite(late) else ""
    which = latest.document if overdue or len(orders) == 1 else ""
    which = ", ".join(filter(None, (which, (f"{len(orders)} open" if len(orders) > 1 else ""))))
    said = ", ".join(filter(None, (overdue, when))) or "open"
    return said[0].upper() + said[1:] + (f" ({which})" if which else "")


def _on_unknown_quantity(count: int, taken: float) -> Notice:
    text = (
        f"Nothing says how much is in this item's {words.counted(count, 'open order')}, so "
        f"{words.number(taken)} is taken from its order quantity. Give the item table an On order column."
    )
    return warning("open-quantity", text)
