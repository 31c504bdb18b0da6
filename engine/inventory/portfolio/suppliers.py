"""Suppliers side by side: how long they take, how well they keep their word, and what their scatter costs."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine import words
from engine.data.checks import trend
from engine.data.empirical_cdf import empirical_steps
from engine.inventory.tables.history import FEW_ORDERS, OrderBook, OrderHistory, Records
from engine.inventory.units import Period
from engine.numerics.arrays import Floats
from engine.progress import checkpoint
from engine.reading.workbook import fold


class SuppliedItem(NamedTuple):
    """What is known of one item's plan. NaN is a figure that is not known."""

    name: str
    supplier: str
    quoted_days: float = math.nan
    unit_cost: float = math.nan
    safety_stock: float = math.nan
    lead_time_share: float = math.nan  # of the variance of the demand to cover


@dataclass(frozen=True, eq=False)
class SupplierRow:
    """Times are in `unit`. None is a figure for which there is nothing to go by."""

    supplier: str
    items: int
    deliveries: int
    open: int
    median: float | None
    p95: float | None
    on_time: float | None
    against: str  # what `on_time` is measured against
    drift: float | None  # the last third's mean lead time less the first third's; 0 where no drift is clear
    variability_stock: float | None
    variability_value: float | None
    unit: Period
    remarks: tuple[str, ...]
    delivered: tuple[Floats, Floats]  # lead times, and the share of orders that take no longer


def compare_suppliers(records: Records, items: Iterable[SuppliedItem] = ()) -> tuple[SupplierRow, ...]:
    """A row for each supplier of the order table, with the most deliveries first."""
    book = records.orders
    if book is None:
        return ()
    supplied = defaultdict(list)
    for item in items:
        supplied[fold(item.supplier)].append(item)
    histories = {fold(book.only_supplier): book.everything} if book.only_supplier else book.by_supplier
    rows = [
        _row(book.supplier_names.get(key, book.only_supplier or key), orders, supplied[key], records, book)
        for key, orders in histories.items()
    ]
    return tuple(sorted(rows, key=lambda row: (-row.deliveries, row.supplier)))


def variability_stock(item: SuppliedItem) -> float:
    """The safety stock that a constant lead time of the same mean would save, taking it as ∝ the sd.

    That is SS (1 - √(1 - w)), where w = d² Var(L) / Var(X) is the lead time's share of the variance of the
    demand to cover X, for a demand rate d.
    """
    return max(item.safety_stock, 0.0) * (1 - math.sqrt(1 - min(item.lead_time_share, 1.0)))


def _row(
    name: str, orders: OrderHistory, items: Sequence[SuppliedItem], records: Records, book: OrderBook
) -> SupplierRow:
    checkpoint()
    unit = Period.WORKING_DAY if orders.unit is Period.WORKING_DAY else Period.DAY
    scale, count = orders.unit.days / unit.days, orders.received.size
    days, shares = empirical_steps(orders.sample)[:2] if count else np.empty((2, 0))
    (median, p95), hidden = _percentiles(orders, days, shares)
    on_time, against = _on_time(orders, items, records, book)
    stock = np.array([variability_stock(item) for item in items])
    value = stock * np.array([item.unit_cost for item in items])
    remarks = []
    if count < FEW_ORDERS:
        remarks.append(
            f"Only {words.counted(count, 'delivery', 'deliveries')}." if count else "No delivery yet."
        )
    if hidden and count:
        remarks.append(f"So many orders are still open that the {hidden} is at least this, and may be more.")
    if 0 < (costless := int((np.isfinite(stock) & np.isnan(value)).sum())) < np.isfinite(stock).sum():
        remarks.append(f"The value leaves out {words.counted(costless, 'item')} with no unit cost.")
    return SupplierRow(
        supplier=name,
        items=len(items),
        deliveries=count,
        open=int(orders.open.sum()),
        median=scale * median if count else None,
        p95=scale * p95 if count else None,
        on_time=on_time,
        against=against,
        drift=scale * _drift(orders) if count >= FEW_ORDERS else None,
        variability_stock=_total(stock),
        variability_value=_total(value),
        unit=unit,
        remarks=tuple(remarks),
        delivered=(scale * days, shares),
    )


def _percentiles(orders: OrderHistory, days: Floats, shares: Floats) -> tuple[list[float], str]:
    """The median and the 95% point, by Kaplan and Meier where orders are open, and which are lower bounds."""
    wanted = np.array([0.5, 0.95])
    if not orders.open.any():
        return np.quantile(orders.received, wanted).round(9).tolist(), ""
    indices = np.searchsorted(shares, wanted - 1e-9)
    hidden = ("", "95% time", "median, like the 95% time,")[int((indices == days.size).sum())]
    return np.r_[days, orders.lead_times.max()][indices].tolist(), hidden


def _on_time(
    orders: OrderHistory, items: Sequence[SuppliedItem], records: Records, book: OrderBook
) -> tuple[float | None, str]:
    """The share on time by the order's promised date, or else by the item's quoted lead time."""
    if orders.promised is not None and np.isfinite(orders.promised).any():
        return _share_kept([(orders, orders.promised)]), "promised date"
    quotes = {
        fold(records.item_and_location(item.name)[0]): item.quoted_days
        for item in items
        if item.quoted_days > 0
    }
    own = [
        (book.by_item[key], days / orders.unit.days) for key, days in quotes.items() if key in book.by_item
    ]
    if own or not quotes:
        return _share_kept(own), ("quoted time" if own else "")
    return _share_kept(
        [(orders, float(np.median([*quotes.values()])) / orders.unit.days)]
    ), "median quoted time"


def _share_kept(promises: Iterable[tuple[OrderHistory, Floats | float]]) -> float | None:
    """An open order that is overdue is late, and one that is not yet due does not count."""
    kept = late = 0
    for orders, allowed in promises:
        kept += int((~orders.open & (orders.lead_times <= allowed + 1e-9)).sum())
        late += int((orders.lead_times > allowed + 1e-9).sum())
    return kept / (kept + late) if kept + late else None


def _drift(orders: OrderHistory) -> float:
    # Of the last orders only the quick ones have come, so those that have already waited long count too.
    thirds = trend(orders.lead_times[~orders.open | (orders.lead_times > np.median(orders.received))])
    return thirds[1] - thirds[0] if thirds else 0.0


def _total(values: Floats) -> float | None:
    return float(np.nansum(values)) if np.isfinite(values).any() else None
