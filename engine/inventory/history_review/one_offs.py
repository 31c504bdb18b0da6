"""Orders far outside an item's habit, which say nothing of its coming demand.

An item's largest orders are judged against its others, after allowing for how busy the whole table was then.
Above any threshold, the spacings i (x_i - x_(i+1)) of an exponential tail are independent and alike (Rényi
1953), and the largest k are outliers if the spacing below them is too long for that (Kimber 1982). The test
is made on square roots, which allows for a tail as heavy as a Weibull's of shape 1/2.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np

from engine.data.public_holidays import feast_days
from engine.inventory.events import OneOff
from engine.inventory.tables.history import DemandHistory, Withdrawals
from engine.inventory.tables.time.edges import period_edges
from engine.inventory.units import DAYS_IN_YEAR
from engine.numerics.arrays import Floats, Ints, Mask
from engine.progress import checkpoint

Day = date | int
_SIGNIFICANCE = 0.005
_TAIL = 20  # the spacings that tell what is usual
_LEAST_OTHERS = 12  # with fewer orders, an item has no habit to be outside of
# A one-off is at least so many times the next largest order, and the median one. A smaller does little harm.
_OVER_NEXT, _OVER_MEDIAN = 2.0, 5.0
# The shortest barcode, EAN-8, has eight digits, and no real order is ten thousand times an item's median.
_LEAST_BARCODE, _BARCODE_OVER_MEDIAN = 1e7, 1e4
_CROWD = 10  # items with a sale in a period, from which the table's rise then can be told
_SAME_SEASON_DAYS = 10.0
_WORTH_A_LOOK = 1.5  # times the next largest order


class _Orders(NamedTuple):
    """The days with a withdrawal, where those are known, and otherwise the periods with demand."""

    sizes: Floats
    periods: Ints
    days: Floats  # from the history's start


def without_one_offs(
    histories: Mapping[str, DemandHistory], choices: Mapping[str, Mapping[Day, bool]], detect: bool
) -> dict[str, DemandHistory]:
    """`choices` say of some items' days whether to leave them out. Barcodes go even without `detect`."""
    rises, found = _table_rises(histories.values()) if detect else np.ones(0), {}
    for name, history in histories.items():
        checkpoint()
        chosen, amounts = choices.get(name, {}), history.amounts
        sizes = np.sort(history.withdrawals.sizes if history.withdrawals else amounts[amounts > 0])
        middle = sizes.size // 2
        is_plain = not sizes.size or sizes[-1] < _OVER_MEDIAN * (sizes[middle] + sizes[~middle]) / 2
        found[name] = history if is_plain and not chosen else _reviewed(history, chosen, rises, detect)
    return found


def day_of(history: DemandHistory, days: float) -> Day:
    """What names the order so many days into the history."""
    if history.start is None:
        return int(days // history.period.days)
    return date.fromordinal(math.floor(history.start + days + 1e-6))


def largest_order_in(history: DemandHistory, first: int, stop: int) -> Day | None:
    """The day of the largest order in these periods."""
    orders = _orders_of(history)
    sizes = orders.sizes * ((orders.periods >= first) & (orders.periods < stop))
    return day_of(history, float(orders.days[np.argmax(sizes)])) if sizes.any() else None


def _reviewed(
    history: DemandHistory, chosen: Mapping[Day, bool], rises: Floats, detect: bool
) -> DemandHistory:
    orders = _orders_of(history)
    if not orders.sizes.size:
        return history
    usual = np.quantile(orders.sizes, 0.5, method="lower")
    suspect = orders.sizes >= max(_LEAST_BARCODE, _BARCODE_OVER_MEDIAN * usual)
    if detect:
        table = rises[rises.size - history.amounts.size + orders.periods]
        suspect[_outliers(history, orders, orders.sizes / table, ~suspect & ~_in_events(history, orders))] = (
            True
        )
    named = {
        at: day_of(history, float(orders.days[at]))
        for at in (range(suspect.size) if chosen else np.flatnonzero(suspect))
    }
    listed = {at: chosen.get(day, True) for at, day in named.items() if suspect[at] or chosen.get(day)}
    if not listed:
        return history
    one_offs = tuple(
        OneOff(named[at], int(orders.periods[at]), float(orders.sizes[at]), out) for at, out in listed.items()
    )
    return replace(
        _less(history, orders, np.array([at for at, out in listed.items() if out], np.int64)),
        one_offs=one_offs,
    )


def _orders_of(history: DemandHistory) -> _Orders:
    edges = np.arange(history.amounts.size + 1)
    starts = edges * history.period.days
    if history.start is not None:
        starts = period_edges(history.start, history.period, edges) - history.start
    if (taken := history.withdrawals) is None or history.period.days < 7:
        sold = np.flatnonzero(history.amounts > 0)
        return _Orders(history.amounts[sold], sold, starts[sold].astype(float))
    periods = np.clip(np.searchsorted(starts, taken.days, "right") - 1, 0, history.amounts.size - 1)
    return _Orders(taken.sizes, periods, taken.days)


def _less(history: DemandHistory, orders: _Orders, out: Ints) -> DemandHistory:
    """A day's order is taken from its period. A period's total goes whole, as its rest is not known."""
    amounts, taken = history.amounts.copy(), history.withdrawals
    if taken is not None and orders.days is taken.days:
        np.subtract.at(amounts, orders.periods[out], orders.sizes[out])
        return replace(
            history,
            amounts=np.maximum(amounts, 0.0),
            withdrawals=Withdrawals(*(np.delete(one, out) for one in (taken.days, taken.sizes))),
        )
    return (
        history.without_periods(np.isin(np.arange(amounts.size), orders.periods[out]))
        if out.size
        else history
    )


def _outliers(history: DemandHistory, orders: _Orders, sizes: Floats, judged: Mask) -> Ints:
    """The outlying orders: at most one a year, since anything that comes more often is a habit."""
    ranked = np.flatnonzero(judged)[np.argsort(-sizes[judged], kind="stable")]
    most = min(max(round(history.days / DAYS_IN_YEAR), 1), ranked.size - _LEAST_OTHERS)
    roots = np.sqrt(sizes[ranked])
    for count in range(most, 0, -1):
        least, below = roots[count - 1], roots[count : count + _TAIL + 1]
        if least**2 < max(_OVER_NEXT * below[0] ** 2, _OVER_MEDIAN * roots[roots.size // 2] ** 2):
            continue
        spacings = np.arange(count + 1, count + below.size) @ -np.diff(below)
        # Whole numbers tie, which says nothing of the tail. Each could have been a unit larger.
        spacings = max(spacings, (below.size - 1) * history.whole / (4 * below[0]), 1e-9 * least)
        if (1 + count * (least - below[0]) / spacings) ** (1 - below.size) < _SIGNIFICANCE / count**2:
            return ranked[:count][~_recurring(history, orders, ranked[:count])]
    return ranked[:0]


def _recurring(history: DemandHistory, orders: _Orders, large: Ints) -> Mask:
    """Which large orders are part of a busy spell, or of a season or a feast seen in another year too."""
    days = orders.days[large] + (history.start or 0.0)
    apart = np.abs(days[:, None] - days)
    near = max(_SAME_SEASON_DAYS, history.period.days / 2)
    years = np.round(apart / 365.25)
    alike = (years > 0) & (np.abs(apart - 365.25 * years) <= near)
    if orders.days is not getattr(history.withdrawals, "days", None):
        alike |= np.abs(orders.periods[large, None] - orders.periods[large]) == 1
    if history.start is not None and large.size > 1:
        calendars = [feast_days(date.fromordinal(int(day)).year) for day in days]
        for feast in calendars[0]:
            before = np.array(
                [
                    min((one.toordinal() - day for one in own[feast]), key=abs, default=np.nan)
                    for day, own in zip(days, calendars, strict=True)
                ]
            )
            alike |= (years > 0) & (np.abs(before[:, None] - before) <= near) & (np.abs(before) <= 21 + near)
    return np.asarray(alike.any(axis=1))


def _in_events(history: DemandHistory, orders: _Orders) -> Mask:
    """The planner has explained these."""
    days = orders.days + (history.start or 0.0)
    length = 1.0 if orders.days is getattr(history.withdrawals, "days", None) else history.period.days
    spans = np.array(
        [(one.start, one.stop if math.isfinite(one.stop) else one.start + 1) for one in history.events]
    )
    starts, stops = spans.reshape(-1, 2).T
    return np.asarray(((days[:, None] < stops) & (days[:, None] + length > starts)).any(axis=1))


def _table_rises(histories: Iterable[DemandHistory]) -> Floats:
    """How many times its usual sale the median item sold in each period, up to the last. Never below 1."""
    every = [history.amounts for history in histories]
    sold = np.full((len(every), max(map(len, every), default=0)), np.nan)
    for row, amounts in zip(sold, every, strict=True):
        row[row.size - amounts.size :] = amounts
    is_sale = sold > 0
    usual = np.sum(sold, axis=1, where=is_sale) / np.maximum(is_sale.sum(axis=1), 1)
    sold = np.sort(np.where(is_sale, sold, np.nan) / np.where(usual > 0, usual, 1.0)[:, None], axis=0)
    counts = is_sale.sum(axis=0)
    medians = (
        np.take_along_axis(sold, counts[None] // 2, 0)[0] if len(sold) >= _CROWD else np.ones(counts.size)
    )
    return np.where(counts >= _CROWD, np.fmax(medians, 1.0), 1.0)


def largest_kept(history: DemandHistory) -> tuple[OneOff, float] | None:
    """The largest order still counted, if it stands out, and how many times the next largest it is."""
    orders = _orders_of(history)
    if orders.sizes.size < 3:
        return None
    second, first = np.argsort(orders.sizes, kind="stable")[-2:]
    size = float(orders.sizes[first])
    if size < _WORTH_A_LOOK * max(orders.sizes[second], 2 * np.median(orders.sizes)):
        return None
    one = OneOff(day_of(history, float(orders.days[first])), int(orders.periods[first]), size, left_out=False)
    return one, size / float(orders.sizes[second])
