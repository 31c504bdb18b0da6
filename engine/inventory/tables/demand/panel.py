"""Every item's demand on the table's calendar, and the histories that are cut from it."""

import math
from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from engine import words
from engine.inventory.tables.history import DemandHistory, Withdrawals
from engine.inventory.tables.ledger.stockouts import MOSTLY
from engine.inventory.tables.time.calendar import Calendar
from engine.notices import Notice, note, warning
from engine.numerics.arrays import Floats, Ints, Mask
from engine.progress import checkpoint

# A run of empty periods this unlikely at either end of a history is taken to be no accident.
_UNLIKELY = 1e-3
_RECENT = 4  # periods
_SHORT_OF_THE_LEAST = 0.6  # a last period's total, against the least of the year or so before


@dataclass(eq=False)
class DemandGrid:
    """A row for each item and a column for each period. It is filled in step by step."""

    names: list[str]
    calendar: Calendar
    amounts: Floats
    observed: Mask
    withdrawals: list[Withdrawals] | None = None
    notices: list[Notice] = field(default_factory=list)
    remarks: dict[int, list[Notice]] = field(default_factory=lambda: defaultdict(list))  # by row
    counted: dict[str, float] = field(
        default_factory=dict
    )  # each item's total, before anything is allowed for

    @classmethod
    def summed(cls, names: list[str], calendar: Calendar, items: Ints, days: Floats, sizes: Floats) -> Self:
        counted = dict(zip(names, np.bincount(items, sizes, len(names)).round(9).tolist(), strict=True))
        periods = calendar.periods_of(days)
        inside, late = periods >= 0, days >= calendar.edges[-1]
        newest = np.bincount(items[late], sizes[late], len(names)).astype(float)
        items, days, sizes, periods = items[inside], days[inside], sizes[inside], periods[inside]
        checkpoint()
        shape = len(names), calendar.count
        amounts = (
            np.bincount(items * shape[1] + periods, sizes, shape[0] * shape[1]).reshape(shape).astype(float)
        )
        withdrawals = (
            None if calendar.totals else _withdrawals(shape[0], items, days - calendar.edges[0], sizes)
        )
        return cls(
            names,
            calendar,
            amounts,
            np.ones(shape, bool),
            withdrawals,
            [*calendar.notices, *_on_newest_days(names, calendar, amounts, newest)],
            counted=counted,
        )

    def hide(self, items: Ints, days: Floats) -> None:
        periods = self.calendar.periods_of(days)
        self.observed[items[periods >= 0], periods[periods >= 0]] = False

    def allow_for_stockouts(self, in_stock: Floats, to_order: Mask) -> None:
        """A period that was mostly in stock is scaled up to its whole length, and another is not observed."""
        period, lost = self.calendar.period, (1 - in_stock).sum(axis=1)
        affected = (lost > 0) & ~to_order
        share, amounts = in_stock[affected], self.amounts[affected]
        scaled = amounts / np.where(share < MOSTLY, 1, share)
        is_whole = (amounts % 1 == 0).all(axis=1, keepdims=True)
        self.amounts[affected] = np.where(is_whole, np.round(scaled), scaled)
        self.observed[affected] &= share >= MOSTLY
        for row in np.flatnonzero(affected).tolist() if len(self.names) > 1 else ():
            text = (
                f"The item was out of stock for {period.counted(round(lost[row], 1))}, left out of its "
                "history."
            )
            self.remarks[row].append(note("out-of-stock", text))
        if affected.any():
            who = words.counted(int(affected.sum()), "item") if len(self.names) > 1 else "The item"
            text = (
                f"{who} ran out of stock, for {period.counted(round(lost[affected].sum(), 1))} in all. "
                "Such days say "
                "nothing about demand, and are left out. If customers waited and were served later, count "
                "them (--count-stockouts)."
            )
            self.notices.append(warning("out-of-stock", text))
        for row in np.flatnonzero(to_order & (lost > 0)).tolist():
            text = "The item is seldom in stock. It is taken to be bought to order, so all days count."
            self.remarks[row].append(warning("mostly-out-of-stock", text))

    def allow_for_part_period(self, is_whole: bool | None) -> None:
        """Totals that end in a period not yet over, or in periods that are still to come."""
        totals, period = np.where(self.observed, self.amounts, 0).sum(axis=0), self.calendar.period
        last = int(np.flatnonzero(totals).max(initial=0))
        usual = totals[max(last - 60, 0) : last]
        several = (
            is_whole is None and self.amounts.any(axis=1).sum() >= 3 and usual.size >= 5 and usual.min() > 10
        )
        remedy = "If that is wrong, say that the last period is whole (--last-period whole)."
        if several and last + 1 < totals.size:
            text = (
                f"No item has demand in the last {period.counted(totals.size - last - 1)}: taken as still "
                "to come."
            )
            self.notices.append(warning("periods-to-come", f"{text} {remedy}"))
            self.amounts, self.observed = self.amounts[:, : last + 1], self.observed[:, : last + 1]
        elif is_whole is False:
            self.observed[:, -1] = False
            self.notices.append(note("part-periods", f"The last {period} is not over, and is left out."))
            return
        if several and usual.size >= 11 and totals[last] < _SHORT_OF_THE_LEAST * usual.min():
            self.observed[:, last] = False
            text = (
                f"The last {period} has far less demand than any before it: taken as not yet over, and "
                "left out."
            )
            self.notices.append(warning("part-periods", f"{text} {remedy}"))

    def histories(self) -> dict[str, DemandHistory]:
        calendar, found = self.calendar, {}
        amounts = np.where(self.observed, self.amounts, 0.0)
        overdrawn, complete = (amounts < 0).sum(axis=1).tolist(), (~self.observed).sum(axis=1) == 0
        amounts = np.maximum(amounts, 0.0)
        for row, name in enumerate(self.names):
            checkpoint()
            said = self.remarks.get(row, [])
            if overdrawn[row]:
                text = f"Returns exceed demand in {calendar.period.counted(overdrawn[row])}, taken as zero."
                said = [*said, note("returns", text)]
            taken = self.withdrawals[row] if self.withdrawals else None
            history = DemandHistory(
                amounts[row],
                calendar.period,
                calendar.start,
                taken,
                tuple(said),
                None,
                calendar.order_known,
                rows_end=calendar.rows_end,
            )
            if not complete[row]:
                history = replace(history, observed=self.observed[row]).part(int(self.observed[row].argmax()))
            found[name] = _since_launch(history)
        return found


def _on_newest_days(names: list[str], calendar: Calendar, amounts: Floats, newest: Floats) -> list[Notice]:
    """A warning where the part period at the end already has more than whole ones have had of late."""
    recent = amounts[:, -_RECENT:]
    excess = newest - np.maximum(recent.max(axis=1, initial=0), 2 * recent.mean(axis=1))
    rows = [row for row in np.argsort(-excess, kind="stable").tolist() if excess[row] > 0]
    if not (rows and calendar.rows_end):
        return []
    days, period = words.counted(calendar.rows_end - calendar.edges[-1], "day"), calendar.period
    whose = f" for {words.some_of([names[row] for row in rows])}" if len(names) > 1 else ""
    text = (
        f"The forecasts leave out the last {days}, as the {period} is not over, though demand was unusually "
        f"high then{whose}. To count them, sum it per day, under Tables (--period day)."
    )
    return [warning("newest-days", text)]


def _withdrawals(count: int, items: Ints, days: Floats, sizes: Floats) -> list[Withdrawals]:
    checkpoint()
    span = int(days.max(initial=0)) + 1
    keys, day_codes = np.unique(items * span + days.astype(np.int64), return_inverse=True)
    checkpoint()
    daily = np.bincount(day_codes, sizes).astype(float)
    owners, since = np.divmod(keys[daily > 0], span)
    cuts = owners.searchsorted(np.arange(1, count))
    return list(map(Withdrawals, np.split(since.astype(float), cuts), np.split(daily[daily > 0], cuts)))


def _since_launch(history: DemandHistory) -> DemandHistory:
    """A new item's empty periods are no evidence of low demand. An old one's may mean that it has stopped."""
    known, period = history.known, history.period
    sales, count = np.flatnonzero(known), known.size
    if not sales.size:
        return history
    before, after = int(sales[0]), count - 1 - int(sales[-1])
    said = []
    if _chance_of_empty_end(count, sales.size, before) < _UNLIKELY:
        text = f"The item seems new, so the {period.counted(before)} before its first demand are left out."
        history, count = history.part(int(np.flatnonzero(history.amounts)[0])), count - before
        said.append(note("new-item", text))
    if _chance_of_empty_end(count, sales.size, after) < _UNLIKELY:
        text = (
            f"There was no demand in the last {period.counted(after)}. Check that the item is still in use."
        )
        said.append(warning("demand-stopped", text))
    if history.observed is not None and history.observed.all():
        history = replace(history, observed=None)
    return replace(history, notices=(*history.notices, *said)) if said else history


def _chance_of_empty_end(periods: int, sales: int, empty: int) -> float:
    """Were the periods with demand scattered at random. One or two empty periods are never telling."""
    return math.comb(periods - empty, sales) / math.comb(periods, sales) if empty > 2 else 1.0
