"""The everyday choices: the sheet, what to read from it, and how to split it."""

from typing import Any

from PySide6.QtCore import QDate
from PySide6.QtWidgets import QCheckBox, QDateEdit, QWidget

from engine.reading import Mode, Selection, Table, TimeUnit, in_mode, suggest, suggest_columns, with_column
from engine.words import number
from gui.session import Session
from gui.widgets.choice import Choice
from gui.widgets.layout import form
from gui.widgets.text import tooltip

_MODES = (
    (Mode.VALUES, "A column of values"),
    (Mode.DATES, "Time between two dates"),
    (Mode.GROUPED, "Between two limits"),
)


def change(session: Session, label: str, **fields: Any) -> None:
    """Change some of the selection's fields, as one step to undo."""
    if session.project.selection:
        session.change(label, selection=_chosen(session.project.selection, fields))


def _chosen(selection: Selection, fields: dict[str, Any]) -> Selection:
    chosen = selection.with_choices(**fields)
    return chosen.noting("column") if fields.keys() & {"start", "end", "pooled"} else chosen


def bound(session: Session, field: str, label: str, options: Any = ()) -> Choice:
    """A list whose choice sets one field of the selection."""
    choice = Choice(options)
    choice.chosen.connect(lambda value: change(session, label, **{field: value}))
    return choice


class Choices(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._table: Table | None = None
        self._groups_for: Selection | None = None
        self.sheet, self.mode, self.split = Choice(), Choice(_MODES), Choice()
        self.column = Choice()
        self.unit = bound(session, "time_unit", "Change unit", ((u, u.capitalize()) for u in TimeUnit))
        self.start = bound(session, "start", "Choose column")
        self.end = bound(session, "end", "Choose column")
        self.counts = bound(session, "counts", "Choose counts")
        self.group = bound(session, "group", "Choose group")
        self.count_open, self.as_of = QCheckBox("Count as still open"), QDateEdit()
        self.count_open.setToolTip(
            tooltip(
                "Orders with no end date have taken at least this long. "
                "Leaving them out makes lead times look shorter than they are."
            )
        )
        self.as_of.setCalendarPopup(True)
        self.as_of.setKeyboardTracking(False)
        self.as_of.setDisplayFormat("yyyy-MM-dd")
        self.form = form(
            ("Sheet", self.sheet),
            ("Read", self.mode),
            ("Values", self.column),
            ("From", self.start),
            ("To", self.end),
            ("Count", self.counts),
            ("Unit", self.unit),
            ("No end", self.count_open),
            ("As of", self.as_of),
            ("Split by", self.split),
            ("Group", self.group),
        )
        self.setLayout(self.form)
        self.sheet.chosen.connect(self._choose_sheet)
        self.column.chosen.connect(self._choose_column)
        self.mode.chosen.connect(self._choose_mode)
        self.split.chosen.connect(lambda index: change(session, "Split", split=index, group=""))
        self.count_open.clicked.connect(lambda on: change(session, "Change open orders", count_open=on))
        self.as_of.dateChanged.connect(lambda day: change(session, "Change date", as_of=day.toPython()))

    def refresh(self, selection: Selection, table: Table | None) -> None:
        self._table, workbook = table, self._session.project.workbook
        sheets = [sheet for sheet in workbook.sheets if sheet.columns] if workbook else []
        self.sheet.set_options((s.name, s.name + (" (hidden)" if s.hidden else "")) for s in sheets)
        self.sheet.set_value(selection.sheet)
        self.mode.set_value(selection.mode)
        names = list(table.names.items()) if table else []
        for field in ("column", "start", "end", "counts", "split"):
            choice = getattr(self, field)
            choice.set_options([(None, "None"), *names] if field in ("split", "counts") else names)
            choice.set_value(getattr(selection, field))
            choice.setToolTip(tooltip(choice.currentText()))
        show = self.form.setRowVisible
        show(self.sheet, len(sheets) > 1)
        show(self.column, selection.mode == Mode.VALUES)
        show(self.start, selection.mode != Mode.VALUES)
        show(self.end, selection.mode != Mode.VALUES)
        show(self.counts, selection.mode == Mode.GROUPED)
        show(self.group, selection.split is not None)
        self._show_groups(selection)
        if not self._session.tasks.busy("extract"):
            self._show_times(selection)

    def _show_groups(self, selection: Selection) -> None:
        extraction = self._session.extraction
        if extraction:
            sizes = extraction.group_sizes.items()
            self.group.set_options(
                [("", "All together"), *((n, f"{n} ({number(size)})") for n, size in sizes)]
            )
        elif self._groups_for is None or self._groups_for.split != selection.split:
            self.group.set_options([("", "All together")])
        self._groups_for = selection
        self.group.set_value(selection.group)

    def _show_times(self, selection: Selection) -> None:
        """Each switch appears only where it makes a difference."""
        extraction, dated = self._session.extraction, selection.mode == Mode.DATES
        as_of = extraction.as_of if extraction else selection.as_of
        self.count_open.setChecked(selection.count_open)
        if as_of:
            self.as_of.blockSignals(True)
            self.as_of.setDate(QDate(as_of.year, as_of.month, as_of.day))
            self.as_of.blockSignals(False)
        show = self.form.setRowVisible
        self.unit.set_value(selection.time_unit)
        show(self.unit, bool(extraction and extraction.found.are_times))
        show(self.count_open, dated and (as_of is not None or not selection.count_open))
        show(self.as_of, dated and as_of is not None and selection.count_open)

    def _choose_sheet(self, name: str) -> None:
        session, project = self._session, self._session.project
        if (workbook := project.workbook) and project.selection and name != project.selection.sheet:

            def arrive(selection: Selection) -> None:
                if session.project.workbook is workbook:
                    session.change("Choose sheet", selection=selection)

            session.tasks.run("sheet", "Reading", lambda job: suggest(workbook, name), arrive)

    def _choose_column(self, index: int) -> None:
        if selection := self._session.project.selection:
            self._session.change("Choose column", selection=self._with_values(selection, index))

    def _with_values(self, selection: Selection, index: int) -> Selection:
        """What stands beside the values is guessed again for them, unless the user has had his say."""
        if index == selection.column:
            return selection.noting("column")
        if self._table is None or not selection.asks or selection.has_settled("counts"):
            return with_column(selection, index).noting("column")
        return suggest_columns(self._table, selection, index).noting("column")

    def _choose_mode(self, mode: Mode) -> None:
        selection = self._session.project.selection
        if selection and self._table and mode != selection.mode:
            self._session.change(
                "Change what is read", selection=in_mode(self._table, selection, mode).noting("column")
            )
