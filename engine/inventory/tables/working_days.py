"""Histories counted in working days, for a business that neither sells nor is supplied on other days."""

from dataclasses import replace
from functools import cache, partial

import numpy as np

from engine import words
from engine.data.working_days import DAY_ZERO, WorkingDays
from engine.inventory.tables.history import DemandHistory, OrderHistory, Records, Withdrawals
from engine.inventory.units import Period
from engine.notices import note
from engine.numerics.arrays import Floats

_WEEKDAYS = WorkingDays()


def on_working_days(records: Records, calendar: WorkingDays | None) -> Records:
    if calendar is None:
        return records
    book, counted = records.orders, cache(partial(_orders, calendar))
    if book:
        book = replace(
            book,
            everything=counted(book.everything),
            by_item={name: counted(orders) for name, orders in book.by_item.items()},
            by_supplier={name: counted(orders) for name, orders in book.by_supplier.items()},
        )
    holidays = f", less {words.counted(len(calendar.holidays), 'holiday')}" if calendar.holidays else ""
    said = note("working-days", f"Time is counted in working days: Monday to Friday{holidays}.")
    demand = {name: _demand(calendar, history) for name, history in records.demand.items()}
    return replace(records, demand=demand, orders=book, notices=(*records.notices, said))


def _orders(calendar: WorkingDays, orders: OrderHistory) -> OrderHistory:
    """Dates are counted again. A bare number of days is taken to be working days already."""
    placed = orders.placed
    if orders.unit is not Period.DAY:
        return orders
    if placed is None:
        return replace(orders, unit=Period.WORKING_DAY)

    def counted(days: Floats) -> Floats:
        working = calendar.between(placed - DAY_ZERO, placed - DAY_ZERO + np.nan_to_num(days))
        return np.where(np.isnan(days), np.nan, working)

    promised = None if orders.promised is None else counted(orders.promised)
    return replace(orders, lead_times=counted(orders.lead_times), promised=promised, unit=Period.WORKING_DAY)


def _demand(calendar: WorkingDays, history: DemandHistory) -> DemandHistory:
    if history.period is Period.DAY and history.start is None:
        return replace(history, period=Period.WORKING_DAY)
    if history.period is Period.DAY:
        return _by_weekday(calendar, history, (history.start or 0.0) - DAY_ZERO)
    if history.start is None or history.period not in (Period.WEEK, Period.MONTH) or not calendar.holidays:
        return history
    return _as_full_periods(calendar, history, history.start - DAY_ZERO)


def _by_weekday(calendar: WorkingDays, history: DemandHistory, first: float) -> DemandHistory:
    """Five periods to a week. A holiday is not observed, and a closed day's demand joins the next day's."""
    days = first + np.arange(history.amounts.size)
    weekdays = days[_WEEKDAYS.includes(days)]
    observed = calendar.includes(weekdays)
    if history.observed is not None:
        observed &= history.observed[(weekdays - first).astype(np.int64)]
    if not observed.any():
        return history
    open_days = np.flatnonzero(observed)
    periods = open_days[np.minimum(np.searchsorted(weekdays[observed], days), open_days.size - 1)]
    amounts = np.bincount(periods, history.amounts, weekdays.size).astype(float)
    sold = np.flatnonzero(amounts > 0)
    return replace(
        history,
        amounts=amounts,
        period=Period.WORKING_DAY,
        start=weekdays[0] + DAY_ZERO,
        withdrawals=history.withdrawals
        and Withdrawals(sold.astype(float) * Period.WORKING_DAY.days, amounts[sold]),
        observed=None if observed.all() else observed,
    )


def _as_full_periods(calendar: WorkingDays, history: DemandHistory, first: float) -> DemandHistory:
    """A week or month with holidays is scaled up to one without. One that is mostly holidays is left out."""
    edges = first + 7 * np.arange(history.amounts.size + 1)
    if history.period is Period.MONTH:
        months = np.datetime64(int(first), "D").astype("M8[M]") + np.arange(history.amounts.size + 1)
        edges = months.astype("M8[D]").astype(np.int64)
    share = calendar.between(edges[:-1], edges[1:]) / _WEEKDAYS.between(edges[:-1], edges[1:])
    observed = (share > 0.5) & (True if history.observed is None else history.observed)
    amounts = history.amounts / np.maximum(share, 0.5) * observed
    amounts = np.round(amounts) if history.whole else amounts
    return replace(history, amounts=amounts, observed=None if observed.all() else observed)
