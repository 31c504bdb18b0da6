"""Days without stock, which say nothing about demand."""

import numpy as np

from engine.inventory.tables import groups
from engine.inventory.tables.ledger.entries import Entries
from engine.inventory.tables.time.calendar import Calendar
from engine.numerics.arrays import Floats, Ints, Mask
from engine.progress import checkpoint

MOSTLY = 0.5


def stockouts(
    entries: Entries, closing: Floats, series: Ints, issues: Mask, calendar: Calendar
) -> tuple[Floats, Mask]:
    """For each series, the share of each period that it was in stock, and whether it is bought to order.

    Such an item has no stock most of the time, or is emptied by most of its issues.
    """
    count, order = int(series.max()) + 1, entries.in_time_by(series)
    order = order[(series[order] >= 0) & np.isfinite(closing[order])]
    if not (closing[order] == 0).any():
        return np.ones((count, calendar.count)), np.zeros(count, bool)
    checkpoint()
    demanded = issues & (entries.sizes > 0)
    if calendar.totals:
        edges, open_days = np.arange(calendar.count + 1), np.ones(calendar.count, bool)
        days = calendar.edges.searchsorted(entries.days, "right") - 1
    else:
        edges, days = calendar.edges - calendar.edges[0], (entries.days - calendar.edges[0]).astype(np.int64)
        open_days = np.isin(np.arange(edges[-1]) % 7, days[demanded] % 7)
    series, closing, demanded = series[order], closing[order], demanded[order]
    shares = _share_in_stock(series, days[order], closing, demanded, edges, open_days, count)
    emptying, issued = (np.bincount(series, rows, count) for rows in (demanded & (closing == 0), demanded))
    return shares, (shares.mean(axis=1) < MOSTLY) | (emptying > MOSTLY * issued)


def _share_in_stock(
    series: Ints, days: Ints, closing: Floats, demanded: Mask, edges: Ints, open_days: Mask, count: int
) -> Floats:
    """For each of `count` series and each period, the share of its open days that had stock or demand.

    The entries are by series and time. Days count from the first of `edges`, which bound the periods.
    A day is out of stock if it ends with none and had no demand. A negative balance is no stock-out, since
    such a system goes on issuing.
    """
    checkpoint()
    shares = np.ones((count, edges.size - 1))
    last_of_day = np.append(groups.run_starts(series * (np.ptp(days) + 1) + days)[1:], True)
    had_demand = np.add.reduceat(demanded, np.flatnonzero(np.append(True, last_of_day[:-1]))) > 0
    series, days, closing = series[last_of_day], days[last_of_day], closing[last_of_day]
    until = np.where(np.append(np.diff(series) == 0, False), np.roll(days, -1), edges[-1])
    empty = closing == 0
    affected, rows = np.unique(series[empty], return_inverse=True)
    changes = np.zeros((affected.size, edges[-1] + 1), np.int8)
    np.add.at(changes, (rows, np.clip((days + had_demand)[empty], 0, edges[-1])), 1)
    np.add.at(changes, (rows, np.clip(until[empty], 0, edges[-1])), -1)
    out = (np.cumsum(changes, axis=1, dtype=np.int8)[:, :-1] > 0) & open_days
    if affected.size:
        open_in_period = np.add.reduceat(open_days, edges[:-1], dtype=np.int64)
        shares[affected] -= np.add.reduceat(out, edges[:-1], axis=1, dtype=np.int64) / open_in_period.clip(1)
    return shares
