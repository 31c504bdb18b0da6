"""What is on its way: the purchase orders that were made here, and any list of open orders from a file."""

from dataclasses import replace

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHeaderView, QWidget

from engine import words
from engine.inventory.portfolio.master.sent_lines import day_of, unlisted, with_arrival
from engine.inventory.portfolio_inputs import SentLine
from engine.inventory.table_inputs import OrderTable
from engine.inventory.tables.guessing import open_orders_in, with_matching_items
from engine.reading import open_together
from gui.pages.inventory.planner import Planner
from gui.widgets import file_dialogs
from gui.widgets.choice import Choice
from gui.widgets.layout import button, column, row
from gui.widgets.table import Cell, Column, RowsView
from gui.widgets.text import Label

_COLUMNS = [
    Column("On its way", "Untick what has come, or will not come. Tick what is late."),
    *map(Column, ("Supplier", "Order", "Ordered", "Wanted by", "Quantity")),
]


class OpenOrdersDialog(QDialog):
    def __init__(self, planner: Planner, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Open orders")
        self._planner, self._lines = planner, list[SentLine]()
        self.about, self.listed = Label(wrap=True), Label(wrap=True)
        self.problem = Label(look="error", wrap=True)
        self.problem.hide()
        self.table = RowsView("The lines of your purchase orders", _COLUMNS)
        self.table.horizontalHeader().setStretchLastSection(False)
        self.table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.table.toggled.connect(lambda at, is_awaited: self._mark([self._lines[at]], not is_awaited))
        self.order = Choice(name="The order to mark", letters=28)
        self.all_came = button("Has come", lambda: self._mark_order(True))
        self.all_late = button("Is on its way", lambda: self._mark_order(False))
        self.read = button(
            "Read a list…",
            self._ask_for_files,
            "One file or several, with items, quantities and order dates.",
        )
        self.drop = button("Stop reading it", lambda: self._use(None))
        close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        close.rejected.connect(self.reject)
        self.setLayout(
            column(
                Label("Your purchase orders", "heading"),
                self.about,
                (self.table, 1),
                row(self.order, self.all_came, self.all_late, None),
                Label("From a file", "heading"),
                row((self.listed, 1), self.read, self.drop),
                self.problem,
                close,
                margin=10,
            )
        )
        for each in (self.all_came, self.all_late, self.read, self.drop):
            each.setAutoDefault(False)  # Enter must only close the window
        self.resize(900, 520)
        planner.changed.connect(self._refresh)

    def present(self) -> None:
        self.problem.say("")
        self.open()
        self._refresh()

    def _refresh(self) -> None:
        inputs, master = self._planner.inputs, self._planner.master
        if not (master and self.isVisible()):
            return
        today = day_of(master, inputs.forecast.plan_from)
        self._lines = unlisted(master, inputs.tables.sent_lines)
        suppliers = dict(zip(master.names, master.suppliers, strict=True))
        self.table.set_rows(
            [
                [
                    Cell(one.item, checked=one.is_awaited(today)),
                    suppliers.get(one.item, ""),
                    one.number,
                    str(one.day or ""),
                    str(one.wanted_by or ""),
                    one.quantity,
                ]
                for one in self._lines
            ]
        )
        orders_made = {one.number: suppliers.get(one.item, "") for one in self._lines}
        chosen = self.order.value()
        self.order.set_options(
            [("", "All orders"), *((number, f"{number} {whose}") for number, whose in orders_made.items())]
        )
        self.order.set_value(chosen if chosen in orders_made else "")
        for part in (self.order, self.all_came, self.all_late):
            part.setEnabled(bool(self._lines))
        self.about.setText(
            "The item table's On order column says what is on its way."
            if master.lists_on_order
            else (
                "Ticked lines count as on order. Each is taken to have come when its day has passed, "
                "unless you tick it again. Then untick it when it comes."
            )
            if self._lines
            else "The orders that you make here count as on order from the next reload, until they are due."
        )
        if made := sum(one.is_on_the_list for one in inputs.portfolio.sent_lines):
            waiting = (
                f"Today's orders, of {words.counted(made, 'line')}, will be listed after the next reload."
            )
            self.about.setText(f"{self.about.text()} {waiting}")
        orders, book = inputs.order_table, master.records.orders
        gives_lead_times = bool(orders and orders.has_lead_times and inputs.tables.orders_give_lead_times)
        count = words.counted(sum(map(len, book.outstanding.values())) if book else 0, "open order")
        name = orders and (orders.workbook.name if orders.workbook else orders.sheet)
        self.listed.setText(
            "If your own system lists its open orders, read that list, and export it again before each "
            "reload."
            if orders is None
            else f"{count} in {name or 'the order table'}."
            + (
                " It gives the lead times too, so change it under Tables."
                if gives_lead_times
                else " Another list would take its place."
            )
        )
        self.read.setVisible(not gives_lead_times)
        self.drop.setVisible(orders is not None and not gives_lead_times)

    def _mark_order(self, has_come: bool) -> None:
        self._mark([one for one in self._lines if self.order.value() in ("", one.number)], has_come)

    def _mark(self, lines: list[SentLine], has_come: bool) -> None:
        inputs, master = self._planner.inputs, self._planner.master
        today = day_of(master, inputs.forecast.plan_from) if master else None
        chosen = {one: with_arrival(one, has_come, today) for one in lines}
        marked = (chosen.get(one, one) for one in inputs.portfolio.sent_lines)
        self._planner.session.heeded.emit()
        self._planner.change_portfolio("Say what has come", sent_lines=tuple(marked))

    def _ask_for_files(self) -> None:
        if paths := file_dialogs.files_to_open(self, "Open one or more lists of open orders"):
            self._planner.session.tasks.run(
                "inventory open orders",
                "Opening the orders",
                lambda job: open_orders_in(open_together(paths, job)),
                self._use,
                self.problem.say,
            )

    def _use(self, orders: OrderTable | None) -> None:
        inputs, demand = self._planner.inputs, self._planner.inputs.demand_table
        if demand and orders:
            demand, orders = with_matching_items(demand, orders, self._planner.session.project.workbook)
        self.problem.say("")
        self._planner.change(
            "Change the open orders", replace(inputs, demand_table=demand, order_table=orders)
        )
