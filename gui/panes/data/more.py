"""The choices that most files do not need: those of any table, and a sample's own."""

from functools import partial

from PySide6.QtWidgets import QCheckBox

from engine.reading import Mode, Selection, Table
from engine.words import some_of
from gui.panes.data.choices import bound, change
from gui.panes.table import ReadingChoices
from gui.session import Session
from gui.widgets.choice import Choice
from gui.widgets.holidays import HolidaysButton
from gui.widgets.number_box import NumberBox
from gui.widgets.text import tooltip

_MOST_LABELS = 200


class MoreChoices(ReadingChoices):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.counts = bound(session, "counts", "Choose counts")
        self.counts.setToolTip(tooltip("A column that says how often each row was seen."))
        self.working_days = QCheckBox("Monday to Friday")
        self.add_field("Counts", self.counts)
        self.add_field("Days", self.working_days)
        self.holidays = HolidaysButton()
        self.add_field("Less", self.holidays)
        self.holidays.chosen.connect(session.set_holidays)
        self.status, self.at_least, self.at_most = Choice(), Choice(), Choice()
        self.suspended = bound(session, "suspended", "Choose suspensions")
        self.caps, self.floors = (
            bound(session, "caps", "Choose caps"),
            bound(session, "floors", "Choose floors"),
        )
        self.pooled = Choice()
        self.pooled.setPlaceholderText("None")
        self.pooled.chosen.connect(self._pool)
        self.cap, self.floor, self.missing = (NumberBox(placeholder="None", digits=15) for _ in range(3))
        for label, field, tip in (
            (
                "Status",
                self.status,
                "A column that marks some values as bounds, such as units still running.",
            ),
            ("Not ended", self.at_least, "With this status, the true value is at least the one given."),
            ("Too small", self.at_most, "With this status, the true value is at most the one given."),
            (
                "Suspensions",
                self.suspended,
                "A column of the units that had not failed, beside the failures.",
            ),
            (
                "Pool with",
                self.pooled,
                "Further columns of the same measurement. Choose one again to drop it.",
            ),
            ("Row's cap", self.caps, "A column of limits. A value at its own row's is at least that."),
            ("Row's floor", self.floors, "A column of limits. A value at its own row's is at most that."),
            ("Cap", self.cap, "A value here or above is known only to be at least this."),
            ("Floor", self.floor, "A value here or below is known only to be at most this."),
            ("Missing", self.missing, "A number that stands for no value, such as 9999."),
        ):
            field.setToolTip(tooltip(tip))
            self.add_field(label, field)
        self.status.chosen.connect(self._choose_status)
        self.at_least.chosen.connect(partial(self._choose_label, "at_least"))
        self.at_most.chosen.connect(partial(self._choose_label, "at_most"))
        self.cap.entered.connect(lambda value: change(session, "Set cap", cap=value))
        self.floor.entered.connect(lambda value: change(session, "Set floor", floor=value))
        self.missing.entered.connect(
            lambda value: change(session, "Set missing code", missing=() if value is None else (value,))
        )
        self.working_days.clicked.connect(lambda on: change(session, "Change days", working_days=on))

    def follow(self, selection: Selection, table: Table | None) -> None:
        extraction, dated = self._session.extraction, selection.mode == Mode.DATES
        read = [values for _, values in extraction.found.columns] if extraction else []
        # The order of day and month may be what stopped the reading.
        ask_order = not extraction and (dated or bool(selection.filters))
        self.refresh(selection, table, None if self._session.tasks.busy("extract") else read, ask_order)
        names = table.names if table else {}
        for role in ("counts", "suspended", "caps", "floors"):
            getattr(self, role).set_options([(None, "None"), *names.items()])
            getattr(self, role).set_value(getattr(selection, role))
        others = {index: name for index, name in names.items() if index != selection.column}
        self.pooled.set_options(
            (i, f"✓ {name}" if i in selection.pooled else name) for i, name in others.items()
        )
        self.pooled.setPlaceholderText(some_of([names.get(i, "?") for i in selection.pooled], 1) or "None")
        self.pooled.set_value(None)
        for choice in (self.suspended, self.caps, self.floors, self.pooled):
            self.form.setRowVisible(choice, selection.mode is Mode.VALUES)
        self.working_days.setChecked(selection.working_days)
        self.form.setRowVisible(self.counts, selection.mode != Mode.GROUPED)
        self.form.setRowVisible(self.working_days, dated)
        self.holidays.set_holidays(selection.holidays)
        self.form.setRowVisible(self.holidays, dated and selection.working_days)
        self.cap.set_value(selection.cap)
        self.floor.set_value(selection.floor)
        self.missing.set_value(next(iter(selection.missing), None))
        for field in (self.cap, self.floor, self.missing):
            self.form.setRowVisible(field, selection.mode != Mode.GROUPED)
        if not self._session.tasks.busy("extract"):
            self._show_status(selection, table)

    def _show_status(self, selection: Selection, table: Table | None) -> None:
        extraction = self._session.extraction
        status = extraction.found.status if extraction else None
        self.status.set_options([(None, "None"), *(table.names.items() if table else ())])
        self.status.set_value(status.column if status else selection.status)
        for choice in (self.at_least, self.at_most):
            self.form.setRowVisible(choice, status is not None)
        if extraction and status:
            names = extraction.table.labels(status.column).names[:_MOST_LABELS]
            for choice, marks in ((self.at_least, status.at_least), (self.at_most, status.at_most)):
                options = dict.fromkeys([(), marks, *((name,) for name in names)])
                choice.set_options((labels, ", ".join(labels) or "None") for labels in options)
                choice.set_value(marks)

    def _pool(self, index: int) -> None:
        if selection := self._session.project.selection:
            change(self._session, "Pool columns", pooled=tuple(sorted({*selection.pooled} ^ {index})))

    def _choose_status(self, index: int | None) -> None:
        change(self._session, "Choose status", status=index, find_status=False, at_least=(), at_most=())

    def _choose_label(self, field: str, labels: tuple[str, ...]) -> None:
        others = {
            name: tuple(label for label in getattr(self, name).value() if label not in labels)
            for name in ("at_least", "at_most")
        }
        change(self._session, "Choose status", status=self.status.value(), **others | {field: labels})
