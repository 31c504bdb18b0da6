"""What each column of a demand table or an order table means. These are saved with the project.

Columns go by name, so that a reloaded file is read rightly or not at all. An empty name is no column.
"""

from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from typing import Any, Self

from engine.inventory.units import Period
from engine.reading import TableSource


class Layout(StrEnum):
    TRANSACTIONS = "transactions"  # a date and a quantity in each row
    ROW_PER_PERIOD = "rows"
    COLUMN_PER_PERIOD = "columns"  # a row for each item
    COLUMN_PER_ITEM = "items"  # a row for each period, or for each date


class Movement(StrEnum):
    ISSUE = "issue"  # demand
    RETURN = "return"  # undoes an issue
    RECEIPT = "receipt"  # also goods that go back to their supplier
    TRANSFER = "transfer"
    COUNT = "count"  # counts, adjustments and opening balances
    OTHER = "other"  # such as scrap


@dataclass(frozen=True)
class TypeChoice:
    name: str  # a movement type as the table spells it, perhaps followed by "(+)" or "(-)"
    movement: Movement


@dataclass(frozen=True)
class UnitSize:
    unit: str
    size: float  # in the unit that the plan is made in


@dataclass(frozen=True)
class LedgerColumns:
    """The columns that say what a row's quantity means."""

    receipts: str = ""  # goods in, where the demand's column holds only goods out
    returns: str = ""  # likewise, goods that came back
    movement: str = ""  # the type of movement; with `moved_from`, the place that goods went to
    moved_from: str = ""
    direction: str = ""  # in or out, beside the type
    balance: str = ""  # the stock after the row
    unit: str = ""
    status: str = ""  # shows which rows are cancelled
    document: str = ""  # rows that share it continue its first line
    price: str = ""
    description: str = ""


@dataclass(frozen=True)
class OrderLineColumns:
    """The columns that tell more of an order than its two dates."""

    promised: str = ""
    status: str = ""
    document: str = ""  # rows that share it, and the line and item, are deliveries of one order line
    line: str = ""
    quantity: str = ""  # as ordered
    delivered: str = ""
    outstanding: str = ""
    order_unit: str = ""  # the unit that goods are bought in
    conversion: str = ""  # how many of the stock's units that holds


@dataclass(frozen=True, kw_only=True)
class InventoryTable(TableSource):
    item: str = ""
    supplier: str = ""
    location: str = ""
    unit_sizes: tuple[UnitSize, ...] = ()

    def changed(self, **changes: Any) -> Self:
        """The fields may be those of its details too."""
        details = getattr(self, "details", None)
        inner = {name: changes.pop(name) for name in list(changes) if hasattr(details, name)}
        return replace(
            self, **changes | ({"details": replace(details, **inner)} if details and inner else {})
        )

    def chosen(self, field: str) -> Any:
        """A field of the table or of its details."""
        details = getattr(self, "details", None)
        return getattr(details if hasattr(details, field) else self, field)


@dataclass(frozen=True, kw_only=True)
class DemandTable(InventoryTable):
    SUBJECT = "demand"

    layout: Layout = Layout.ROW_PER_PERIOD
    quantity: str = ""  # with a column per period or item, the first of them
    last: str = ""  # the last of those; empty goes on to the table's end
    dates: str = ""
    counter: str = ""  # in place of dates: numbers or names of weeks or months
    year: str = ""  # beside `counter`
    sections: bool = False  # the item is named in a row above its own rows
    period: Period = Period.WEEK
    period_assumed: bool = False  # neither the table nor the user has said what the period is
    newest_first: bool | None = None  # of periods without dates; None goes by their names
    last_is_whole: bool | None = None  # of totals by period; None looks for signs of a part period
    details: LedgerColumns | None = None  # None is guessed when the table is read
    types: tuple[TypeChoice, ...] = ()  # the others are guessed
    only_chosen_issues: bool = False  # no type is demand unless `types` says so
    only_chosen_returns: bool = False
    joins_new_year: bool = False  # week 53 and the next week 1 are parts of one week, as in Excel's WEEKNUM
    year_is_season: bool = False  # the ups and downs of a history of one year come every year
    counts_rows: bool = False  # there is no quantity: each row is one unit
    skip_far_dates: bool = False  # a few rows long before or after all the others are mistyped
    skip_unpriced: bool = False  # sales at a price of 0 are corrections of the stock
    skip_charges: bool = False  # postage, fees and services are not goods
    skip_stockouts: bool = True
    returns_by_period: bool = False  # a return lessens its own period, not the issue that it undoes

    @property
    def is_dated(self) -> bool:
        """Whether rows are summed by their dates."""
        return self.layout is Layout.TRANSACTIONS or (
            self.layout is Layout.COLUMN_PER_ITEM and bool(self.dates)
        )

    def changed(self, **changes: Any) -> Self:
        """`more_types` are added to those that were chosen before. To choose no quantity counts the rows."""
        if more := changes.pop("more_types", ()):
            changes["types"] = (
                *(old for old in self.types if all(old.name != new.name for new in more)),
                *more,
            )
        if "period" in changes:
            changes["period_assumed"] = False
        if "quantity" in changes:
            changes["counts_rows"] = not changes["quantity"]
        return super().changed(**changes)

    def counting(self, name: str, movement: Movement) -> Self:
        return self.changed(more_types=(TypeChoice(name, movement),))


@dataclass(frozen=True, kw_only=True)
class OrderTable(InventoryTable):
    """Lead times are in one column of numbers, or else between two date columns."""

    SUBJECT = "orders"

    ordered: str = ""
    received: str = ""
    duration: str = ""
    unit: Period = Period.DAY  # of `duration`
    count_open: bool = True  # open orders are among the lead times; they are stock on order either way
    as_of: date | None = None  # until when they have waited; None is the table's last date
    skip_forgotten: bool = False  # an order that has waited far longer than any delivery is dead
    count_drafts: bool = False  # as stock on order
    in_pieces: bool = False  # a quantity of "Box of 100" is multiplied out
    only_supplier: str = ""  # whose lead times every item takes; empty matches each item to its own
    details: OrderLineColumns | None = None  # None is guessed when the table is read

    @property
    def has_lead_times(self) -> bool:
        """A list of open orders has none."""
        return bool(self.received or self.duration)
