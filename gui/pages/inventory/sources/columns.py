"""Saying which column of a table holds what."""

from functools import partial
from typing import Any, ClassVar, NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from engine.inventory.table_inputs import DemandTable, Layout, OrderTable
from engine.inventory.tables import guessing
from engine.inventory.units import Period
from engine.reading import Table
from gui.widgets.choice import Choice
from gui.widgets.layout import form
from gui.widgets.text import tooltip


class Field(NamedTuple):
    label: str
    tip: str = ""
    empty: str = "None"  # what having no column means
    options: tuple[tuple[Any, str], ...] = ()  # of a choice that is not of a column


_NEEDED = "Choose…"
_DATE_ORDER = Field(
    "Dates", options=((None, "As the dates show"), (True, "Day first"), (False, "Month first"))
)
_LEFT_OUT = ((True, "Leave out"), (False, "Count"))
_LAYOUTS = (
    (Layout.TRANSACTIONS, "Dated transactions"),
    (Layout.ROW_PER_PERIOD, "A row for each period"),
    (Layout.COLUMN_PER_PERIOD, "A column for each period"),
    (Layout.COLUMN_PER_ITEM, "A column for each item"),
)


class ColumnsForm(QWidget):
    """A drop-down list for some fields of a table's description. `chosen` gives the new description."""

    chosen = Signal(object)
    subject: ClassVar[str]
    fields: ClassVar[dict[str, Field]]

    def __init__(self, without: tuple[str, ...] = ()) -> None:
        super().__init__()
        self._source: Any = None
        self._table: Table | None = None
        self.choices = {
            name: Choice(field.options, f"{self.subject}: {field.label}")
            for name, field in self.fields.items()
            if name not in without
        }
        self._form = form(*((self.fields[name].label, choice) for name, choice in self.choices.items()))
        self.setLayout(self._form)
        for name, choice in self.choices.items():
            choice.setToolTip(tooltip(self.fields[name].tip))
            choice.chosen.connect(partial(self._choose, name))

    def show_table(self, source: Any, table: Table) -> None:
        self._source, self._table = source, table
        shown = self._shown(source)
        for name, choice in self.choices.items():
            field = self.fields[name]
            if name in shown:
                if not field.options:
                    choice.set_options(
                        [("", field.empty), *((title, title) for title in table.names.values())]
                    )
                choice.set_value(source.chosen(name))
                if name == "item" and getattr(source, "sections", False):
                    choice.setItemText(choice.currentIndex(), "The rows that head sections")
            self._form.setRowVisible(choice, name in shown)

    def _shown(self, source: Any) -> list[str]:
        """The fields that matter."""
        raise NotImplementedError

    def _choose(self, name: str, value: Any) -> None:
        if self._table is not None and value != self._source.chosen(name):
            self.chosen.emit(guessing.with_choice(self._source, self._table, name, value))


class DemandColumns(ColumnsForm):
    subject = "Demand table"
    fields: ClassVar[dict[str, Field]] = {
        "layout": Field("Layout", options=_LAYOUTS),
        "dates": Field("Date"),
        "counter": Field("Period", "The number or name of each row's week or month.", "By the rows' order"),
        "year": Field("Year"),
        "joins_new_year": Field(
            "Week 53", options=((False, "Is a whole week"), (True, "Is one with week 1"))
        ),
        "quantity": Field("Demand", empty="Each row is one unit"),
        "last": Field("Up to", empty="The last column"),
        "item": Field("Item", empty="All one item"),
        "location": Field("Location", "An item at two locations has two plans."),
        "supplier": Field("Supplier"),
        "newest_first": Field(
            "Order", options=((None, "As the table shows"), (False, "Oldest first"), (True, "Newest first"))
        ),
        "last_is_whole": Field(
            "Last period",
            options=((None, "As its total shows"), (True, "Is whole"), (False, "Is not yet over")),
        ),
        "day_first": _DATE_ORDER,
    }

    def _shown(self, source: DemandTable) -> list[str]:
        labels = ["item", "location", "supplier"]
        undated = ["counter", "year" if source.counter else "newest_first", "last_is_whole"]
        undated += ["joins_new_year"] if source.counter and source.period is Period.WEEK else []
        own = {
            Layout.TRANSACTIONS: ["dates", "day_first", *labels],
            Layout.ROW_PER_PERIOD: [*undated, *labels],
            Layout.COLUMN_PER_PERIOD: ["last", "newest_first", "last_is_whole", *labels],
            Layout.COLUMN_PER_ITEM: [
                "dates",
                "last",
                *(["day_first", "last_is_whole"] if source.dates else undated),
            ],
        }
        return ["layout", "quantity", *own[source.layout]]


class LedgerForm(ColumnsForm):
    subject = "Demand table"
    fields: ClassVar[dict[str, Field]] = {
        "movement": Field("Type", "The type of movement, or the place that the goods went to."),
        "moved_from": Field("From", "The place that the goods came from."),
        "direction": Field("In or out", "A column that gives the direction, beside the type."),
        "receipts": Field("Goods in", "Where goods in and goods out have a column each."),
        "returns": Field("Returns", "Where goods that came back have a column of their own."),
        "unit": Field("Unit", "The unit of measure."),
        "status": Field("Status", "Shows which rows are cancelled."),
        "balance": Field("Balance", "The stock after each row. It shows directions, and days out of stock."),
        "price": Field("Price", "A sale at a price of 0 may be a correction of the stock."),
        "description": Field("Description", "Shows which items are postage, fees or services."),
        "skip_unpriced": Field("Price of 0", options=_LEFT_OUT),
        "skip_charges": Field("Charges", "Postage, fees and services.", options=_LEFT_OUT),
        "skip_far_dates": Field(
            "Stray dates", "A few rows dated far from all the others.", options=_LEFT_OUT
        ),
        "skip_stockouts": Field("No stock", options=((True, "Days are left out"), (False, "Days count"))),
        "returns_by_period": Field(
            "A return", options=((False, "Undoes its issue"), (True, "Lessens its period"))
        ),
    }

    def _shown(self, source: DemandTable) -> list[str]:
        if source.details is None or source.layout is Layout.COLUMN_PER_ITEM:
            return []
        if source.layout is Layout.COLUMN_PER_PERIOD:
            return ["movement"]
        has: dict[str, object] = {"moved_from": source.details.movement, "direction": source.details.movement}
        has |= {"skip_stockouts": source.details.balance, "returns_by_period": source.dates}
        has |= dict.fromkeys(("price", "description", "skip_charges"), source.asks)
        has |= {
            "skip_unpriced": source.asks and source.details.price,
            "skip_far_dates": source.asks and source.dates,
        }
        return [name for name in self.fields if has.get(name, True)]


class OrderColumns(ColumnsForm):
    subject = "Order table"
    fields: ClassVar[dict[str, Field]] = {
        "duration": Field("Lead time", empty="From two dates"),
        "ordered": Field("Ordered", empty=_NEEDED),
        "received": Field(
            "Received", "When the goods really came, not when they were planned to.", "None: all are open"
        ),
        "item": Field("Item"),
        "location": Field("Location"),
        "supplier": Field("Supplier"),
        "count_open": Field(
            "Open orders",
            "Either way they count as stock on order. Leave out the rows of any that were cancelled.",
            options=((True, "Count in the lead times"), (False, "Are only stock on order")),
        ),
        "day_first": _DATE_ORDER,
    }

    def _shown(self, source: OrderTable) -> list[str]:
        return ["duration", "item", "supplier"] if source.duration else list(self.fields)


class OrderLinesForm(ColumnsForm):
    subject = "Order table"
    fields: ClassVar[dict[str, Field]] = {
        "promised": Field("Promised", "The promised or planned delivery date."),
        "status": Field("Status", "Shows which orders are cancelled or closed."),
        "document": Field(
            "Order no.", "Rows that share it, and the line and item, are parts of one delivery."
        ),
        "line": Field("Line"),
        "quantity": Field("Qty ordered"),
        "delivered": Field("Qty received"),
        "outstanding": Field("Qty still due"),
        "order_unit": Field("Unit", "The unit that goods are bought in."),
        "conversion": Field("Unit holds", "How many units of stock each bought unit holds."),
        "in_pieces": Field("Box of 100", options=((True, "Is 100 units"), (False, "Is one unit"))),
        "count_drafts": Field("Drafts", options=((False, "Leave out"), (True, "Count as on order"))),
        "skip_forgotten": Field(
            "Forgotten", "Orders open for far longer than a delivery takes.", options=_LEFT_OUT
        ),
    }

    def _shown(self, source: OrderTable) -> list[str]:
        return [] if source.details is None else ["status"] if source.duration else list(self.fields)
