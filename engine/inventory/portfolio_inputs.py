"""What a planner chooses for a whole table of items. It is saved with the project."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from engine.errors import FractileError
from engine.inventory.units import Period
from engine.numerics.arrays import Floats
from engine.reading import TableSource

CLASSES = ("A", "B", "C")
USUAL_HOLDING_RATE = 0.25


class ItemField(StrEnum):
    """What a column of the item table can hold. Each is also a field of `ItemTable`."""

    ITEM = "item"
    LOCATION = "location"
    DESCRIPTION = "description"
    SUPPLIER = "supplier"
    LEAD_TIME = "lead_time"
    RECEIPT_DAYS = "receipt_days"  # working days from delivery to the shelf, which add to the lead time
    UNIT_COST = "unit_cost"
    STANDARD_COST = "standard_cost"  # stands for the unit cost where the price control is S
    PRICE_CONTROL = "price_control"
    PRICE_UNIT = "price_unit"  # how many units the cost is for, where prices are per 100 or 1,000
    ORDER_COST = "order_cost"
    ORDER_QUANTITY = "order_quantity"
    MINIMUM_ORDER = "minimum_order"
    PACK_SIZE = "pack_size"
    SERVICE = "service"
    ON_HAND = "on_hand"
    ON_ORDER = "on_order"
    BACKORDERS = "backorders"
    COMMITTED = "committed"  # promised from the stock on hand, where that is apart from the back orders
    REORDER_POINT = "reorder_point"
    MAXIMUM = "maximum"  # the most stock that there is room for
    STOCKED = "stocked"  # a flag: without it, the item is not ordered
    DISABLED = "disabled"
    KIND = "kind"  # a type or status, which may say that the item is a service or discontinued

    @property
    def label(self) -> str:
        return self.value.replace("_", " ").capitalize()

    @property
    def is_text(self) -> bool:
        names = (ItemField.ITEM, ItemField.LOCATION, ItemField.DESCRIPTION, ItemField.SUPPLIER)
        return self in (
            *names,
            ItemField.PRICE_CONTROL,
            ItemField.STOCKED,
            ItemField.DISABLED,
            ItemField.KIND,
        )

    @property
    def is_an_aid(self) -> bool:
        """Whether it only qualifies other fields, as some ERP systems have it."""
        costs = (ItemField.PRICE_UNIT, ItemField.STANDARD_COST, ItemField.PRICE_CONTROL)
        marks = (ItemField.STOCKED, ItemField.DISABLED, ItemField.KIND)
        return self in (*costs, *marks, ItemField.RECEIPT_DAYS, ItemField.COMMITTED)


class RepeatedRows(StrEnum):
    """What to make of several rows for one item at one location."""

    FIRST = "first"
    SUM = "sum"  # they are its shelves or lots
    LATEST = "latest"  # they are its stock at several times


class QuotedUnit(StrEnum):
    HOURS = "hours"
    DAYS = "days"
    WORKING_DAYS = "working days"
    WEEKS = "weeks"
    MONTHS = "months"
    QUARTERS = "quarters"
    YEARS = "years"

    @property
    def days(self) -> float:
        """Calendar days in one."""
        return 7 / 5 if self is QuotedUnit.WORKING_DAYS else Period(self.value.removesuffix("s")).days


@dataclass(frozen=True, kw_only=True)
class ItemTable(TableSource):
    """The source of the items' own figures. Columns go by name, and empty is no column."""

    SUBJECT = "items"

    item: str = ""
    location: str = ""
    description: str = ""
    supplier: str = ""
    lead_time: str = ""
    unit_cost: str = ""
    price_unit: str = ""
    order_cost: str = ""
    order_quantity: str = ""
    minimum_order: str = ""
    pack_size: str = ""
    service: str = ""
    on_hand: str = ""
    on_order: str = ""
    backorders: str = ""
    reorder_point: str = ""
    receipt_days: str = ""
    standard_cost: str = ""
    price_control: str = ""
    committed: str = ""
    maximum: str = ""
    stocked: str = ""
    disabled: str = ""
    kind: str = ""
    repeated_rows: RepeatedRows = RepeatedRows.FIRST
    lead_time_unit: QuotedUnit | None = None  # None where nothing says, so that days are assumed

    @property
    def columns(self) -> dict[ItemField, str]:
        return {field: name for field in ItemField if (name := getattr(self, field))}


@dataclass(frozen=True, eq=False)
class Baseline:
    """The plan as it stood before the last reload. NaN is a figure that an item did not have."""

    until: date | None  # the end of the demand history then
    items: tuple[str, ...]
    classes: tuple[str, ...]
    levels: Floats
    targets: Floats
    demand: Floats  # in a period of the table, over the time covered
    lead_days: Floats


@dataclass(frozen=True)
class SupplierTerms:
    """One row of the supplier table. A supplier that closes twice has two."""

    supplier: str
    review_days: float | None = None
    order_cost: float | None = None  # for each of its items that has none
    minimum_value: float | None = None
    closed_from: date | None = None
    closed_to: date | None = None

    def check(self) -> None:
        for name, value in (("order cost", self.order_cost), ("minimum order value", self.minimum_value)):
            if value is not None and not 0 <= value < 1e30:
                raise FractileError(f"The {name} of {self.supplier} must be zero or more.")
        if self.review_days is not None and not 0 < self.review_days <= 1000:
            raise FractileError(f"The days between orders from {self.supplier} must be from 1 to 1,000.")
        if (self.closed_from is None) != (self.closed_to is None):
            raise FractileError(f"A closure of {self.supplier} needs both its first day and its last.")
        if self.closed_from and self.closed_to and self.closed_to < self.closed_from:
            raise FractileError(f"The closure of {self.supplier} ends before it begins.")


@dataclass(frozen=True, kw_only=True)
class SupplierTable(TableSource):
    """Suppliers' terms in a file, which a reload reads afresh."""


@dataclass(frozen=True)
class LineEdit:
    """The planner's word on a line of today's order. It lasts until the files change."""

    item: str
    quantity: float  # 0 is a line that he has unticked


@dataclass(frozen=True)
class SentLine:
    """A line of a purchase order that Fractile wrote. It is kept until the goods come, or a table has it."""

    item: str
    quantity: float
    number: str
    day: date | None = None
    wanted_by: date | None = None
    is_on_the_list: bool = (
        True  # the list that it was made from is still on show, and so it does not count yet
    )
    has_come: bool | None = None  # None goes by the day that it was wanted

    def is_awaited(self, today: date | None) -> bool:
        is_past = bool(today and self.wanted_by and self.wanted_by < today)
        return not (is_past if self.has_come is None else self.has_come)


@dataclass(frozen=True)
class PortfolioInputs:
    item_table: ItemTable | None = None
    holding_rate: float = USUAL_HOLDING_RATE  # a year's cost of holding a unit, as a share of its cost
    class_targets: tuple[float | None, ...] = (None,) * len(CLASSES)  # None is the general target
    baseline: Baseline | None = None
    shares_fill_rate: bool = False  # the general fill rate is that of all items together
    least_fill_rate: float = 0.5  # of any one item, then
    supplier_terms: tuple[SupplierTerms, ...] = ()  # typed, and so ahead of the file's
    supplier_table: SupplierTable | None = None
    line_edits: tuple[LineEdit, ...] = ()
    sent_lines: tuple[SentLine, ...] = ()

    @property
    def quotes_lead_times(self) -> bool:
        return bool(self.item_table and self.item_table.lead_time)
