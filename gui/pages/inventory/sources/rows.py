"""A table as it was read: its rows, what was counted, and every guess beside them."""

from contextlib import suppress
from typing import Any, ClassVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QSplitter, QWidget

from engine.errors import FractileError
from engine.inventory import manual_inputs
from engine.inventory.tables import guessing
from engine.inventory.tables.history import ItemHistory
from engine.inventory.tables.reading import Reading
from engine.reading import Table, open_table
from engine.reading.locating import possible_joins
from gui.pages.inventory.planner import Planner
from gui.pages.inventory.sources import columns
from gui.pages.inventory.sources.history_plots import DemandPlot, LeadTimePlot
from gui.pages.inventory.sources.movements import MovementTypes, UnitSizes
from gui.panes.table import CellsView, ReadingChoices
from gui.plots.plot import Plot
from gui.widgets.choice import Choice
from gui.widgets.layout import column, form, panel, row, scrolling
from gui.widgets.notices import NoticeList
from gui.widgets.text import Label, tooltip

_SIDE_LETTERS = 38


class _TableRows(QWidget):
    subject: ClassVar[str]
    table_field: ClassVar[str]
    reading_field: ClassVar[str]

    def __init__(self, planner: Planner, plot: Plot, forms: list[columns.ColumnsForm], *first: Any) -> None:
        super().__init__()
        self._planner, self.forms = planner, forms
        self.sentence, self.problem = Label(wrap=True), Label(look="error", wrap=True)
        self.notices, self.cells, self.reading_choices = NoticeList(most=1), CellsView(), ReadingChoices()
        self.join = Choice(name=f"The sheet with the headers of the {self.subject}")
        self.join.setToolTip(
            tooltip("Where each row is a line of a document whose date is in another sheet.")
        )
        self.join.chosen.connect(self._choose_join)
        self._joining = panel(form(("Joined to", self.join)))
        self.only_left_out = QCheckBox("Only rows not counted")
        self.caption = Label(look="muted")
        self.caption.setMinimumWidth(60)
        self.cells.setMinimumHeight(90)
        self.item = Choice(name=f"Item to plot from the {self.subject}", letters=14)
        self.item.chosen.connect(planner.session.show_item)
        self._chart = panel(column(row(self.item, (self.caption, 1)), (plot, 1), spacing=2))
        middle = QSplitter(Qt.Orientation.Vertical)
        middle.setChildrenCollapsible(False)
        buttons = row(self.only_left_out, None, self.cells.exclude, self.cells.restore)
        middle.addWidget(panel(column((self.cells, 1), buttons, spacing=4)))
        middle.addWidget(self._chart)
        middle.setSizes([580, 420])
        side = scrolling(
            column(
                *first,
                Label("Columns", "heading"),
                *forms,
                self._joining,
                self.reading_choices,
                None,
                margin=4,
                spacing=4,
            )
        )
        side.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * _SIDE_LETTERS))
        self._body = panel(row((middle, 1), side))
        said = column(self.sentence, self.problem, self.notices, spacing=2)
        self.setLayout(column(said, (self._body, 1), margin=6))
        keeping_room = self._body.sizePolicy()
        keeping_room.setRetainSizeWhenHidden(True)
        self._body.setSizePolicy(keeping_room)
        for chooser in (*first, *forms):
            chooser.chosen.connect(
                lambda source: self._change(f"Change how the {self.subject} is read", source)
            )
        self.cells.edited.connect(self._change)
        self.reading_choices.edited.connect(self._change)
        self.only_left_out.clicked.connect(lambda _: self.refresh())

    def refresh(self) -> None:
        planner, source = self._planner, getattr(self._planner.inputs, self.table_field)
        reading: Reading | None = getattr(planner.records, self.reading_field, None)
        problem = planner.reading.problem if source else ""
        self._body.setVisible(source is not None)
        if source is None:
            self.sentence.say(f"No {self.subject} is in use. Choose a sheet or file on the left.")
        elif reading is None and not problem:
            self.cells.source = source
            return  # it is being read, and what is on show stays until then
        else:
            self.sentence.say(reading.sentence if reading else "")
            self._show_table(source, reading)
        self.problem.say(problem)
        self.notices.set_notices(reading.notices if reading and source else ())

    def _show_table(self, source: Any, reading: Reading | None) -> None:
        table: Table | None = None
        reasons = None
        # Where it cannot be opened the problem is on show, and the header row or range can be put right.
        with suppress(FractileError):
            table = reading.table if reading else open_table(source, self._planner.session.project.workbook)
            reasons = reading.reasons if reading else table.left_out
        left_out = None if reasons is None else reasons != ""
        any_left_out = bool(left_out is not None and left_out.any())
        self.only_left_out.setEnabled(any_left_out)
        self.only_left_out.setChecked(any_left_out and self.only_left_out.isChecked())
        shown = left_out if self.only_left_out.isChecked() else None
        self.cells.show_table(table, reading.columns if reading else (), reasons, any_left_out, shown)
        self.cells.source = source = reading.source if reading else source
        ask_order = "month first" in self._planner.reading.problem
        self.reading_choices.refresh(source, table, reading.cells if reading else (), ask_order)
        if table:
            for each in self.forms:
                each.show_table(source, table)
        self._show_guesses(source, reading)
        book = source.workbook or self._planner.session.project.workbook
        joins = possible_joins(source, book) if table and book and len(book.sheets) > 1 else []
        joins = list(dict.fromkeys([*joins, *([(source.joined, source.join_key)] if source.joined else [])]))
        self.join.set_options(
            [(("", ""), "Nothing"), *((pair, f"{pair[0]}, by {pair[1]}") for pair in joins)]
        )
        self.join.set_value((source.joined, source.join_key if source.joined else ""))
        self._joining.setVisible(bool(joins))
        records = self._planner.records
        try:
            shown = self._planner.item_on_show()
            item = (
                records.item(shown.name, shown.settings.borrow)
                if records and reading and shown
                else ItemHistory()
            )
        except FractileError:
            item = ItemHistory()  # the item on show is not in this table
        names = records.items if records else []
        self.item.set_options((name, name) for name in names)
        self.item.set_value(item.name)
        self.item.setVisible(len(names) > 1)
        self.caption.setText(self._plot(item))
        self._chart.setVisible(bool(self.caption.text()))

    def _show_guesses(self, source: Any, reading: Reading | None) -> None:
        """Show the guesses that are not columns."""

    def _plot(self, item: ItemHistory) -> str:
        """Draw the item's history, and say what it is. Empty where there is none."""
        raise NotImplementedError

    def _choose_join(self, join: tuple[str, str]) -> None:
        source = getattr(self._planner.inputs, self.table_field)
        self._change("Join another table", source.changed(join_key=join[1]).with_choices(joined=join[0]))

    def _change(self, label: str, source: Any) -> None:
        old = getattr(self._planner.inputs, self.table_field)
        if any(
            getattr(old, field) != getattr(source, field)
            for field in ("stacked", "joined", "join_key", "encoding")
        ):
            with suppress(FractileError):  # reading it will say what is wrong
                source = guessing.with_new_cells(source, self._planner.session.project.workbook)
        self._planner.change(label, manual_inputs.with_table(self._planner.inputs, source))


class DemandRows(_TableRows):
    subject, table_field, reading_field = "demand table", "demand_table", "demand_reading"

    def __init__(self, planner: Planner) -> None:
        self.plot, self.types, self.units = DemandPlot(), MovementTypes(), UnitSizes()
        self.columns, self.ledger = columns.DemandColumns(without=("day_first",)), columns.LedgerForm()
        self._last_types: Any = ()
        super().__init__(planner, self.plot, [self.columns, self.ledger], self.types, self.units)

    def _show_guesses(self, source: Any, reading: Reading | None) -> None:
        # Where a choice has left no demand, the types stay, so that it can be taken back.
        self._last_types = reading.types if reading else self._last_types if source.types else ()
        self.types.show_types(source, self._last_types if len(self._last_types) > 1 or source.types else ())
        self.units.show_units(source, reading.units if reading else {})

    def _plot(self, item: ItemHistory) -> str:
        history = item.demand
        if history is None:
            return ""
        self.plot.show_history(history)
        span = f", {history.first_date} to {history.last_date}" if history.first_date else ""
        gaps = ". Shaded periods are left out" if history.observed is not None else ""
        return f"Demand{span}{gaps}"


class OrderRows(_TableRows):
    subject, table_field, reading_field = "order table", "order_table", "order_reading"

    def __init__(self, planner: Planner) -> None:
        self.plot = LeadTimePlot()
        self.columns, self.lines = columns.OrderColumns(without=("day_first",)), columns.OrderLinesForm()
        self.units = UnitSizes()
        super().__init__(planner, self.plot, [self.columns, self.lines], self.units)

    def _show_guesses(self, source: Any, reading: Reading | None) -> None:
        self.units.show_units(source, reading.units if reading else {})

    def _plot(self, item: ItemHistory) -> str:
        if item.orders is None:
            return ""
        self.plot.show_history(item.orders)
        return "The lead times in use" + (
            ". Open orders have a colour of their own" if item.orders.open.any() else ""
        )
