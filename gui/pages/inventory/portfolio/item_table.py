"""The item table: where it comes from, its cells, and which column holds what."""

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QWidget

from engine.errors import FractileError
from engine.inventory.portfolio.master.item_edits import typed_table
from engine.inventory.portfolio.reports import summary
from engine.inventory.portfolio_inputs import ItemField, ItemTable, QuotedUnit, RepeatedRows
from engine.inventory.tables.guessing import items as guessing
from engine.inventory.tables.items.rows import REPEATED_ROWS
from engine.reading import Table, Workbook, open_table, open_workbook
from gui.pages.inventory.planner import Planner
from gui.panes.table import CellsView, ReadingChoices
from gui.tasks import Job
from gui.widgets import file_dialogs
from gui.widgets.choice import Choice
from gui.widgets.layout import column, form, panel, row, scrolling
from gui.widgets.notices import NoticeList
from gui.widgets.text import Label

NONE, FILE, TYPED = "none", "file", "typed"
_ABOUT = (
    "An item table has a row for each item, with any of its supplier, quoted lead time, unit and order cost, "
    "minimum order, pack size, service target, stock on hand and on order, and the reorder point in use. "
    "Choose one on the left, or type one."
)


class ItemTablePane(QWidget):
    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner = planner
        self.origin = Choice(name="Where the item table comes from")
        self.origin.chosen.connect(self._choose)
        self.summary, self.problem = Label(look="muted", wrap=True), Label(look="error", wrap=True)
        self.problem.hide()
        self.setLayout(column(Label("Items", "heading"), self.origin, self.problem, self.summary, spacing=4))

    def refresh(self) -> None:
        project, source = self._planner.session.project, self._planner.inputs.portfolio.item_table
        options: list[tuple[Any, str]] = [(NONE, "No item table")]
        for workbook in dict.fromkeys(filter(None, (project.workbook, *project.inventory.workbooks))):
            sheets = [sheet.name for sheet in workbook.sheets if sheet.columns]
            own = None if workbook is project.workbook else workbook
            suffix = f" in {workbook.name}" if own else ""
            options += [((own, name), name + suffix if len(sheets) > 1 else workbook.name) for name in sheets]
        self.origin.set_options([*options, (FILE, "Another file…"), (TYPED, "A table that I type")])
        self.origin.set_value((source.workbook, source.sheet) if source else NONE)
        self.summary.say("" if source else "For costs, stock on hand and today's order list.")

    def _choose(self, origin: Any) -> None:
        planner, source = self._planner, self._planner.inputs.portfolio.item_table
        inputs, book = planner.inputs, planner.session.project.workbook
        self.problem.say("")
        if origin == NONE:
            self._use(None)
        elif origin == TYPED and planner.master and planner.master.records.demand:
            self._use(typed_table(planner.master))
        elif origin == FILE:
            self.ask_for_file()
        elif isinstance(origin, tuple) and not (source and origin == (source.workbook, source.sheet)):
            self._use(guessing.guess_items(ItemTable(origin[1], workbook=origin[0]), inputs, book))
        self.refresh()

    def ask_for_file(self) -> None:
        session = self._planner.session
        if path := file_dialogs.file_to_open(self, "Open a file with the item table"):
            work = partial(self._read_file, path, session.project.workbook)
            refused = self.problem.say if self.isVisible() else None
            session.tasks.run("inventory item table", f"Opening {path.name}", work, self._use, refused)

    def _read_file(self, path: Path, book: Workbook | None, job: Job) -> ItemTable:
        return guessing.items_in_file(self._planner.inputs, book, open_workbook(path, job))

    def _use(self, table: ItemTable | None) -> None:
        planner, old = self._planner, self._planner.inputs.portfolio.item_table
        if old and old.edits:
            planner.session.cautioned.emit(
                "What you typed about the items went with their old table. Undo brings it back."
            )
        inputs = guessing.with_item_table(planner.inputs, table, planner.session.project.workbook)
        planner.change("Change the item table", inputs)
        if table:
            planner.item_table_chosen.emit()


class ItemRowsView(QWidget):
    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner = planner
        self._shown: object = None
        self.sentence, self.notices = Label(wrap=True), NoticeList(most=1)
        self.cells, self.reading = CellsView(), ReadingChoices()
        self.columns = {field: Choice(name=f"Item table: {field.label}") for field in ItemField}
        self.unit = Choice(
            [(None, "Not said: days"), *((unit, unit.value) for unit in QuotedUnit)], "Lead time's unit"
        )
        fields = [(field.label, choice) for field, choice in self.columns.items()]
        fields.insert(list(ItemField).index(ItemField.LEAD_TIME) + 1, ("    counted in", self.unit))
        self.repeated = Choice(REPEATED_ROWS.items(), "An item's several rows")
        self.repeated.chosen.connect(self._choose_repeated)
        fields.append(("Several rows", self.repeated))
        choices = scrolling(column(form(*fields), self.reading, None, margin=4))
        choices.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 36))
        self._body = panel(row((self.cells, 1), choices))
        self.setLayout(column(self.sentence, self.notices, (self._body, 1000), None, margin=6))
        for field, choice in self.columns.items():
            choice.chosen.connect(partial(self._choose_column, field))
        self.unit.chosen.connect(self._choose_unit)
        for editor in (self.cells, self.reading):
            editor.edited.connect(self._edit)

    def refresh(self) -> None:
        planner, source = self._planner, self._planner.inputs.portfolio.item_table
        master, table = planner.master, self._table(source)
        self._body.setVisible(table is not None)
        if master or planner.reading.problem or not source:
            said = summary.item_table_sentence(master) if master and master.read else planner.reading.problem
            self.sentence.setText(said if source else _ABOUT)
            self.notices.set_notices(master.notices if master else ())
        if source is None or table is None or (table, master) == self._shown:
            return
        self._shown, read = (table, master), master.read if master else None
        bad = (
            {(int(read.rows[c.entry]), read.columns[c.field]): c.notice for c in read.bad_cells}
            if read
            else {}
        )
        used = [at for at, name in table.names.items() if name in source.columns.values()]
        self.cells.show_table(
            table, used, table.left_out, why_column=False, fault=lambda *cell: bad.get(cell, "")
        )
        self.reading.refresh(source, table)
        for field, choice in self.columns.items():
            choice.set_options([("", "None"), *((name, name) for name in table.names.values())])
            choice.set_value(getattr(source, field))
        self.unit.set_value(source.lead_time_unit)
        self.repeated.set_value(source.repeated_rows)
        self.unit.setEnabled(bool(source.lead_time))

    def _choose_repeated(self, how: RepeatedRows) -> None:
        if source := self._planner.inputs.portfolio.item_table:
            self._edit("Change how an item's rows are read", source.with_choices(repeated_rows=how))

    def _table(self, source: ItemTable | None) -> Table | None:
        try:
            return open_table(source, self._planner.session.project.workbook) if source else None
        except FractileError:
            return None  # the sentence gives the reason

    def _choose_column(self, field: ItemField, name: str) -> None:
        if source := self._planner.inputs.portfolio.item_table:
            self._edit(f"Choose the {field.label.lower()} column", guessing.with_column(source, field, name))

    def _choose_unit(self, unit: QuotedUnit | None) -> None:
        if source := self._planner.inputs.portfolio.item_table:
            self._edit("Change the lead time's unit", source.with_choices(lead_time_unit=unit))

    def _edit(self, label: str, source: ItemTable) -> None:
        planner, old = self._planner, self._planner.inputs.portfolio.item_table
        placing = ("header_row", "area", "encoding")
        if (
            old
            and any(getattr(source, field) != getattr(old, field) for field in placing)
            and self._table(source)
        ):
            source = guessing.guess_items(source, planner.inputs, planner.session.project.workbook)
        planner.change_portfolio(label, item_table=source)
