"""Following the stock through a run of withdrawals, under a policy."""

import heapq
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.errors import FractileError
from engine.inventory.policies.order_size import order_size
from engine.inventory.tables.history import DemandHistory, Withdrawals
from engine.numerics.arrays import Floats

_MOST_WITHDRAWALS, _MOST_REVIEWS = 20_000, 100_000


@dataclass(frozen=True, eq=False)
class StockRun:
    days: Floats
    stock: Floats  # from each of `days` until the next; below zero it is backorders
    deliveries: int
    in_time: int  # the deliveries that found no backorders
    fill_rate: float
    average_stock: float  # on hand


def withdrawals_of(history: DemandHistory, in_lumps: bool) -> Withdrawals:
    """The history as withdrawals. A period's total is taken at once at its end, or else evenly through it."""
    if history.withdrawals is not None:
        return Withdrawals(history.withdrawals.days + 1, history.withdrawals.sizes)
    amounts = history.amounts
    if in_lumps:
        pieces = (amounts > 0).astype(np.int64)
    elif history.whole and amounts.sum() <= _MOST_WITHDRAWALS:
        pieces = amounts.astype(np.int64)
    else:
        pieces = (amounts > 0) * max(_MOST_WITHDRAWALS // amounts.size, 1)
    period = np.repeat(np.arange(amounts.size), pieces)
    within = np.arange(1, period.size + 1) - (np.cumsum(pieces) - pieces)[period]
    return Withdrawals(
        (period + within / pieces[period]) * history.period.days, (amounts[period] / pieces[period])
    )


class OrderingRule(NamedTuple):
    """The order list's rule through a back-test. The arrays hold from each of `days` on."""

    days: Floats
    levels: Floats
    least: Floats  # of an order
    steps: Floats  # that an order is a multiple of
    tops_up: bool = False
    review_days: float = 0.0
    loses_sales: bool = False
    # What will be lost before an order arrives, from the day, the stock, and the deliveries' days and sizes.
    losses: Callable[[float, float, Floats, Floats], float] | None = None


def placed_orders(
    taken: Withdrawals, rule: OrderingRule, lead_times: Floats, horizon: float
) -> tuple[float, tuple[Floats, Floats]]:
    """The stock to start with, and the days and sizes of the orders. They take the lead times in turn."""
    if rule.review_days and horizon / rule.review_days > _MOST_REVIEWS:
        raise FractileError("The reviews are too many to back-test. Lengthen the time between them.")
    looks = (
        np.arange(0.0, horizon, rule.review_days) if rule.review_days else np.union1d(taken.days, rule.days)
    )
    in_force = np.searchsorted(rule.days, looks + 1e-9, "right") - 1
    start = float(rule.levels[0] + rule.least[0] * (not rule.tops_up))
    # The position is `supplied` less the demand so far. What was lost counts as supplied.
    supplied = delivered = max(start, 0.0) if rule.loses_sales else start
    days, sizes, coming = list[float](), list[float](), list[tuple[float, float, float]]()
    wanted, running = _total_by(taken.days, taken.sizes, looks), np.r_[0.0, np.cumsum(taken.sizes)]
    for day, used, level, at in zip(
        *(own.tolist() for own in (looks, wanted, rule.levels[in_force], in_force)), strict=True
    ):
        while rule.loses_sales:
            is_due = bool(coming) and coming[0][0] <= day
            lost = max((coming[0][2] if is_due else used) - delivered, 0.0)
            supplied, delivered = supplied + lost, delivered + lost
            if not is_due:
                break
            delivered += heapq.heappop(coming)[1]
        gap = level - supplied + used
        if rule.losses and gap > 0:
            due, amounts, _ = np.array(sorted(coming)).reshape(-1, 3).T
            gap -= rule.losses(day, delivered - used, due - day, amounts)
        if gap < -1e-9 and not rule.tops_up and supplied <= used:
            gap = 0.0  # an empty shelf is always ordered for
        if gap < -1e-9 and not rule.tops_up:  # in topping up, every review counts as a delivery
            continue
        size = float(order_size(gap, rule.least[at], rule.steps[at], rule.tops_up))
        if rule.loses_sales and size:
            arrival = day + float(lead_times[len(days) % lead_times.size])
            heapq.heappush(
                coming, (arrival, size, float(running[taken.days.searchsorted(arrival + 1e-9, "right")]))
            )
        days.append(day)
        sizes.append(size)
        supplied += size
    return max(start, 0.0) if rule.loses_sales else start, (np.array(days), np.array(sizes))


def run_stock(
    taken: Withdrawals,
    start: float,
    orders: tuple[Floats, Floats],
    lead_times: Floats,
    horizon: float,
    loses_sales: bool = False,
) -> StockRun:
    """The orders take the lead times in turn. On any one day, demand comes before a delivery."""
    placed, sizes = orders
    due = placed + np.resize(lead_times, placed.size)
    sequence = np.argsort(due, kind="stable")
    arrivals, arriving = due[sequence], sizes[sequence]

    def stock_before_deliveries(days: Floats) -> Floats:
        delivered = _total_by(arrivals, arriving, days - 2e-9)
        return start + delivered - _total_by(taken.days, taken.sizes, days)

    # Of the last orders only the quick ones arrive in time to be seen, and counting those would flatter.
    judged = (due <= horizon) & (placed <= horizon - np.quantile(lead_times, 0.95))
    in_time = stock_before_deliveries(due[judged]) >= -1e-9 * abs(start)
    short = np.clip(-stock_before_deliveries(taken.days), 0.0, taken.sizes)
    days = np.unique(np.r_[0.0, taken.days, arrivals[arrivals < horizon], horizon])
    stock = start + _total_by(arrivals, arriving, days) - _total_by(taken.days, taken.sizes, days)
    if loses_sales:
        # All that has been lost is the deepest that the stock would have gone with backorders.
        deepest = np.maximum.accumulate(np.maximum(-stock_before_deliveries(taken.days), 0.0))
        short = np.diff(deepest, prepend=0.0)
        stock = stock + _total_by(taken.days, short, days)
        in_cycle = np.diff(_total_by(taken.days, short, arrivals), prepend=0.0)
        in_time = (in_cycle <= 1e-9 * abs(start))[judged[sequence]]
    return StockRun(
        days=days,
        stock=stock,
        deliveries=int(judged.sum()),
        in_time=int(in_time.sum()),
        fill_rate=float(1 - short.sum() / taken.sizes.sum()),
        average_stock=float(np.maximum(stock[:-1], 0.0) @ np.diff(days) / days[-1]),
    )


def _total_by(days: Floats, sizes: Floats, until: Floats) -> Floats:
    return np.r_[0.0, np.cumsum(sizes)][np.searchsorted(days, until + 1e-9, side="right")]
