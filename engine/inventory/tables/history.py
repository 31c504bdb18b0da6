"""What happened: demand by period and the lead times of orders, for one item or for many."""

from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from engine import words
from engine.data.sample import Sample
from engine.errors import FractileError
from engine.inventory.events import ItemEvent, OneOff
from engine.inventory.tables.reading import Reading
from engine.inventory.units import Period
from engine.notices import Notice, note, warning
from engine.numerics.arrays import Floats, Ints, Mask
from engine.reading import Question, code_key

# With fewer orders than this, an item's own lead times say little about their tail.
FEW_ORDERS = 10
_ORDER_ARRAYS = ("lead_times", "open", "placed", "promised", "quantities", "suppliers")


@dataclass(frozen=True, eq=False)
class Withdrawals:
    """Each day that had demand, counted from the start of the history, and how much was taken."""

    days: Floats
    sizes: Floats


@dataclass(frozen=True, eq=False)
class DemandHistory:
    """Every period up to the table's end, oldest first. Days are counted as `date.toordinal` does."""

    amounts: Floats  # 0 where a period was not observed
    period: Period
    start: float | None = None  # the first day
    withdrawals: Withdrawals | None = None
    notices: tuple[Notice, ...] = ()
    observed: Mask | None = None  # False where out of stock, unreadable or not yet over; None is all True
    order_known: bool = True  # False where the table does not show which end is the oldest
    events: tuple[ItemEvent, ...] = ()  # past and to come
    one_offs: tuple[OneOff, ...] = ()  # which the amounts are without
    borrowed: int = 0  # so many first periods stand in for a new item's, and are not its own sales
    rows_end: int | None = None  # the day after the table's last row, where a part period is left out

    @property
    def known(self) -> Floats:
        """The amounts that say something about demand. Fit and average these."""
        return self.amounts if self.observed is None else self.amounts[self.observed]

    @cached_property
    def whole(self) -> bool:
        return not np.count_nonzero(self.amounts - np.rint(self.amounts))

    @property
    def days(self) -> float:
        return self.amounts.size * self.period.days

    @cached_property
    def end(self) -> float | None:
        """The day after the last period."""
        return None if self.start is None else self.start + self._days_until(self.amounts.size)

    @property
    def today(self) -> date | None:
        """The first day that the table says nothing of."""
        day = self.rows_end or self.end
        return None if day is None else date.fromordinal(min(round(day), date.max.toordinal()))

    @property
    def first_date(self) -> date | None:
        return None if self.start is None else date.fromordinal(round(self.start))

    @property
    def last_date(self) -> date | None:
        return None if self.end is None else date.fromordinal(round(self.end) - 1)

    def part(self, first: int, stop: int | None = None) -> Self:
        """Some of the periods."""
        amounts, skipped = self.amounts[first:stop], self._days_until(first)
        taken = self.withdrawals
        if taken:
            kept = (taken.days >= skipped) & (taken.days < self._days_until(first + amounts.size))
            taken = Withdrawals(taken.days[kept] - skipped, taken.sizes[kept])
        start = None if self.start is None else self.start + skipped
        observed = None if self.observed is None else self.observed[first:stop]
        borrowed = min(max(self.borrowed - first, 0), amounts.size)
        return replace(
            self,
            amounts=amounts,
            start=start,
            withdrawals=taken,
            observed=observed,
            borrowed=borrowed,
            rows_end=self.rows_end if stop is None else None,
        )

    def without_periods(self, left_out: Mask) -> Self:
        """The history with these periods marked as not observed."""
        observed, taken = ~left_out if self.observed is None else self.observed & ~left_out, self.withdrawals
        if taken:
            ends = [self._days_until(periods) for periods in range(1, self.amounts.size)]
            kept = ~left_out[np.searchsorted(ends, taken.days + 1e-6)]
            taken = Withdrawals(taken.days[kept], taken.sizes[kept])
        return replace(self, amounts=self.amounts * observed, observed=observed, withdrawals=taken)

    def _days_until(self, periods: int) -> int:
        first = self.first_date if self.period.months else None
        if first is None or first.day > 28:
            return round(periods * self.period.days)
        years, month = divmod(first.month - 1 + periods * self.period.months, 12)
        return (date(first.year + years, month + 1, first.day) - first).days


@dataclass(frozen=True, eq=False)
class OrderHistory:
    """Orders in the sequence in which they were placed. An open one has waited this long so far."""

    lead_times: Floats
    open: Mask
    unit: Period = Period.DAY
    placed: Floats | None = None  # as `date.toordinal` counts
    notices: tuple[Notice, ...] = ()
    promised: Floats | None = None  # the lead time that was promised or planned; NaN where none was
    quantities: Floats | None = None  # still to come; NaN where the table does not say
    suppliers: NDArray[np.object_] | None = None  # each order's, as a `code_key`

    @cached_property
    def received(self) -> Floats:
        return self.lead_times[~self.open]

    @cached_property
    def sample(self) -> Sample:
        if not self.open.any():
            return Sample.from_values(self.lead_times).with_resolution()
        sample = Sample.from_intervals(self.lead_times, np.where(self.open, np.inf, self.lead_times))
        return replace(sample, resolution=None).with_resolution()

    def where(self, chosen: Mask | Ints | slice) -> Self:
        arrays = {name: getattr(self, name) for name in _ORDER_ARRAYS}
        taken: dict[str, Any] = {
            name: values[chosen] for name, values in arrays.items() if values is not None
        }
        return type(self)(unit=self.unit, notices=self.notices, **taken)

    def known_on(self, day: float) -> Self:
        """The orders as they stood on that day, with those still on their way open."""
        if self.placed is None:
            return self
        waited = (day - self.placed) / self.unit.days
        late = self.lead_times > waited
        seen = replace(self, lead_times=np.minimum(self.lead_times, waited), open=self.open | late)
        return seen.where(waited > 0)


@dataclass(frozen=True)
class OpenOrder:
    """Goods that are still to come: a whole order line, or the rest of one. Days are ordinals."""

    placed: float
    waited: float  # in days
    quantity: float | None = None
    promised: float | None = None
    supplier: str = ""
    location: str = ""
    document: str = ""
    share: float = 1.0  # of an order of unknown quantity that several sites share


@dataclass(frozen=True, eq=False)
class ItemHistory:
    name: str = ""
    supplier: str = ""
    demand: DemandHistory | None = None
    orders: OrderHistory | None = None
    remarks: tuple[Notice, ...] = ()
    problem: str = ""  # why there can be no plan for it


@dataclass(frozen=True, eq=False)
class OrderBook:
    """All orders, and those of each item and supplier by `code_key`, where the table has such columns."""

    everything: OrderHistory
    by_item: dict[str, OrderHistory] = field(default_factory=dict)
    by_supplier: dict[str, OrderHistory] = field(default_factory=dict)
    supplier_of: dict[str, str] = field(default_factory=dict)
    deliveries: dict[str, int] = field(default_factory=dict)  # by the supplier's name, most first
    only_supplier: str = ""  # where the user has chosen one, whose orders are then `everything`
    supplier_names: dict[str, str] = field(default_factory=dict)
    outstanding: dict[str, tuple[OpenOrder, ...]] = field(default_factory=dict)  # by item
    as_of: float | None = None  # the day until which open orders have waited


@dataclass(frozen=True, eq=False)
class Records:
    """The histories of demand and orders. Demand is by item, whose name is empty where it is the only one."""

    demand: dict[str, DemandHistory] = field(default_factory=dict)
    supplier_of: dict[str, str] = field(default_factory=dict)
    orders: OrderBook | None = None
    notices: tuple[Notice, ...] = ()
    item_locations: dict[str, tuple[str, str]] = field(default_factory=dict)  # each name's item and location
    demand_reading: Reading | None = None
    order_reading: Reading | None = None
    replaced: dict[str, str] = field(default_factory=dict)  # the successor of each item that has one
    counted: dict[str, float] = field(default_factory=dict)  # what each item's rows add up to, net of returns

    @property
    def questions(self) -> tuple[Question, ...]:
        readings = (self.demand_reading, self.order_reading)
        return tuple(question for reading in readings if reading for question in reading.questions)

    @property
    def sentence(self) -> str:
        """What was counted, and what was left out."""
        return " ".join(reading.sentence for reading in (self.demand_reading, self.order_reading) if reading)

    @cached_property
    def items(self) -> list[str]:
        return [name for name in self.demand if name]

    @property
    def today(self) -> date | None:
        """The first day that the demand table says nothing of."""
        return next((history.today for history in self.demand.values()), None)

    def item_and_location(self, name: str) -> tuple[str, str]:
        """The item and its location. An item with demand at two locations has two names."""
        return self.item_locations.get(name, (name, ""))

    def names_of(self, item: str) -> list[str]:
        """The item at each of its sites, or at the one that its name says."""
        return self._names_by_code.get(code_key(item), [])

    @cached_property
    def _names_by_code(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for name in self.demand:
            for code in {code_key(name), code_key(self.item_and_location(name)[0])}:
                found.setdefault(code, []).append(name)
        return found

    def item(self, name: str = "", borrow: bool = True) -> ItemHistory:
        """The item with the orders that tell of its lead time. No name is the first item."""
        name = self._spelling(name) if name and self.items else next(iter(self.demand), "")
        item = ItemHistory(name, self.supplier(name), self.demand.get(name))
        return (
            _with_orders(item, code_key(self.item_and_location(name)[0]), self.orders, borrow)
            if self.orders
            else item
        )

    def supplier(self, name: str) -> str:
        """The supplier whose lead times the item takes."""
        supplier, book = self.supplier_of.get(name, ""), self.orders
        if book is None or code_key(supplier) in book.by_supplier:
            return supplier
        return book.only_supplier or book.supplier_of.get(code_key(self.item_and_location(name)[0]), supplier)

    def _spelling(self, name: str) -> str:
        found = (
            name
            if name in self.demand
            else next((n for n in self.demand if code_key(n) == code_key(name)), None)
        )
        if found is None:
            raise FractileError(f"The demand table has no item '{name}'. Its first is '{self.items[0]}'.")
        return found


def _with_all_orders(item: ItemHistory, book: OrderBook) -> ItemHistory:
    text = (
        f"Nothing says who supplies this item, so the lead times of {len(book.by_supplier)} suppliers are "
        "pooled. Give the demand table a supplier column or, if all items have one supplier, choose it."
    )
    if book.only_supplier:
        remark = note("one-supplier", f"Every item takes the lead times of {book.only_supplier}.")
        return replace(item, orders=book.everything, remarks=(remark,))
    remarks = (warning("all-orders", text),) if len(book.by_supplier) > 1 else ()
    return replace(item, orders=book.everything, remarks=remarks)


def _with_orders(item: ItemHistory, code: str, book: OrderBook, borrow: bool) -> ItemHistory:
    if not book.everything.received.size:
        return replace(item, problem="The order table has no delivered order. Type a lead time.")
    if not item.name or not (book.by_item or book.by_supplier):
        return _with_all_orders(item, book)
    own, suppliers = book.by_item.get(code), book.by_supplier.get(code_key(item.supplier))
    if not book.by_item and suppliers:
        return replace(item, orders=suppliers)
    if not book.by_item and not item.supplier:
        return _with_all_orders(item, book)
    if own and (since := _since_change_of_supplier(own, item, book)):
        own, item = since
    count = own.received.size if own else 0
    if borrow and count < FEW_ORDERS and suppliers and suppliers.received.size > count:
        has = f"only {words.counted(count, 'delivery', 'deliveries')}" if count else "no deliveries"
        theirs = f"the {words.counted(suppliers.received.size, 'lead time')} of {item.supplier}"
        remark = note("borrowed", f"This item has {has}, so it borrows {theirs}.")
        return replace(item, orders=suppliers, remarks=(*item.remarks, remark))
    if count:
        return replace(item, orders=own)
    remedy = "Let it borrow its supplier's lead times" if suppliers else "Check its name in both tables"
    return replace(
        item, problem=f"The order table has no delivery of this item. {remedy}, or type a lead time."
    )


def _since_change_of_supplier(
    own: OrderHistory, item: ItemHistory, book: OrderBook
) -> tuple[OrderHistory, ItemHistory] | None:
    """The item's orders from its present supplier, if all its earlier ones went to others.

    One last order elsewhere may be a stopgap, and orders that go now here and now there are all of a kind.
    """
    supplier = code_key(item.supplier)
    suppliers = book.by_supplier.get(supplier)
    if own.suppliers is None or own.placed is None or suppliers is None or not suppliers.received.size:
        return None
    theirs = own.suppliers == supplier
    if (count := np.count_nonzero(theirs)) == theirs.size:
        return None
    former = own.suppliers[~theirs & (own.suppliers != "")]
    if not former.size or count == 1 or np.sum(~theirs[theirs.size - count :]) > count / 10:
        return None
    text = (
        f"The item now comes from {item.supplier}, not from {book.supplier_names[former[-1]]}, so the lead "
        f"times of its {words.counted(former.size, 'earlier order')} are left out."
    )
    return own.where(theirs), replace(item, remarks=(note("supplier-changed", text),))
