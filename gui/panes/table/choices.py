"""How any table is read: decimal mark, date order, header row, range and filters."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QLineEdit, QListWidget, QSpinBox, QWidget

from engine.reading import Filter, Match, Table, TableSource, Values
from engine.reading.formats.encodings import CODE_PAGES
from engine.words import counted
from gui.widgets.choice import Choice
from gui.widgets.layout import Fold, button, column, form, row
from gui.widgets.text import tooltip

_LABEL_GAP = 6
# By the field that each has in a table's source, and in a column that has been read.
_CONVENTIONS: dict[str, tuple[str, tuple[tuple[object, str], ...]]] = {
    "decimal": ("Decimals", ((".", "Point: 1,234.5"), (",", "Comma: 1.234,5"))),
    "day_first": ("Dates", ((True, "Day first: 31/01"), (False, "Month first: 01/31"))),
    "minutes_first": ("Times", ((False, "Hours:minutes"), (True, "Minutes:seconds"))),
    "dash_is_zero": ("Dashes", ((True, "A dash is 0"), (False, "A dash is missing"))),
}
_ASSEMBLY: dict[str, tuple[str, tuple[tuple[object, str], ...]]] = {
    "stacked": ("Pieces", ((False, "This sheet alone"), (True, "All with its headings"))),
    "repeats_once": ("Repeated runs", ((False, "Count twice"), (True, "Count once"))),
    "encoding": (
        "Letters",
        tuple((page, f"{script} ({name})") for page, (name, script) in CODE_PAGES.items()),
    ),
}


class ReadingChoices(QWidget):
    """A convention such as the decimal mark shows where it makes a difference. The rest waits in a fold."""

    edited = Signal(str, object)  # a label for Undo, and the source with the change

    def __init__(self) -> None:
        super().__init__()
        self._source = TableSource()
        self._ask_order = False
        self.conventions = {field: Choice(options) for field, (_, options) in _CONVENTIONS.items()}
        self.header_row, self.area = QSpinBox(), QLineEdit()
        self.header_row.setRange(0, 9_999_999)
        self.header_row.setSpecialValueText("None")
        self.header_row.setKeyboardTracking(False)
        self.area.setPlaceholderText("Whole sheet")
        self.area.setToolTip(tooltip("Such as B2:D40, or 5:5 for values that run along row 5."))
        self.assembly = {field: Choice(options) for field, (_, options) in _ASSEMBLY.items()}
        self.filter_column = Choice(name="Column to filter")
        self.filter_match = Choice(((match, match.value) for match in Match), "Kind of filter", 6)
        self.filter_text, self.filters = QLineEdit(), QListWidget()
        self.filter_text.setAccessibleName("Text to filter by")
        self.filters.setAccessibleName("Filters")
        self.filters.setMaximumHeight(3 * self.fontMetrics().height() + 8)
        self.add, self.remove = button("Add filter", self._add), button("Remove filter", self._remove)
        self._conventions = form(
            *((_CONVENTIONS[field][0], choice) for field, choice in self.conventions.items())
        )
        self.form = form(
            ("Header row", self.header_row), ("Range", self.area), ("Keep if", self.filter_column)
        )
        for field, choice in self.assembly.items():
            self.add_field(_ASSEMBLY[field][0], choice)
            choice.chosen.connect(partial(self._choose_assembly, field))
        filtering = row(self.filter_match, (self.filter_text, 1)), row(self.add, self.remove), self.filters
        self.fold = Fold("More choices", column(self.form, *filtering, spacing=4))
        self.setLayout(column(self._conventions, self.fold, spacing=4))
        for field, choice in self.conventions.items():
            choice.setPlaceholderText("As found")
            choice.chosen.connect(partial(self._choose_convention, field))
        self.header_row.valueChanged.connect(lambda line: self._change("Set header row", header_row=line))
        self.area.editingFinished.connect(lambda: self.use_area(self.area.text()))
        self.filter_text.returnPressed.connect(self._add)
        self.fold.heading.toggled.connect(self._show_conventions)
        self.refresh(self._source, None)

    def align_with(self, other: QFormLayout) -> None:
        """Give the conventions' labels and those of a form just above them one width."""
        forms = (self._conventions, other)
        items = (
            each.itemAt(n, QFormLayout.ItemRole.LabelRole) for each in forms for n in range(each.rowCount())
        )
        labels = [label for item in items if item and (label := item.widget())]
        width = max(label.sizeHint().width() for label in labels)
        for label in labels:
            label.setMinimumWidth(width)
        self._conventions.setHorizontalSpacing(_LABEL_GAP)
        other.setHorizontalSpacing(_LABEL_GAP)

    def add_field(self, label: str, field: QWidget) -> None:
        """One more choice in the fold, above the filters."""
        field.setAccessibleName(field.accessibleName() or label)
        self.form.insertRow(self.form.rowCount() - 1, label, field)

    def refresh(
        self,
        source: TableSource,
        table: Table | None,
        read: Sequence[Values] | None = (),
        ask_order: bool = False,
    ) -> None:
        """`read` are the columns in use, or None while they are being read. `ask_order` shows that choice."""
        self._source, names = source, table.names if table else {}
        if read is not None:
            self._ask_order = ask_order
            for field, choice in self.conventions.items():
                used = (getattr(each, field) for each in (*read, source))
                choice.set_value(next((value for value in used if value is not None), None))
            self.conventions["day_first"].setPlaceholderText("Choose…" if ask_order else "As found")
            self._show_conventions()
        self.header_row.blockSignals(True)
        self.header_row.setValue(source.header_row or (table.header_row if table else 0))
        self.header_row.blockSignals(False)
        if not self.area.isModified():
            self.area.setText(source.area)
        pages = table.sheet.code_pages if table else ()
        for field, choice in self.assembly.items():
            choice.set_value(
                getattr(source, field) if field != "encoding" else source.encoding or next(iter(pages), "")
            )
        self.form.setRowVisible(self.assembly["encoding"], bool(pages))
        self.form.setRowVisible(self.assembly["stacked"], bool(table and table.sheet.name))
        self.filter_column.set_options(names.items())
        rules = source.filters
        self.filters.clear()
        self.filters.addItems([f"{names.get(r.column, '?')} {r.match} {r.text or 'blank'}" for r in rules])
        self.filters.setVisible(bool(rules))
        self.remove.setEnabled(bool(rules))
        active = [source.area, counted(len(rules), "filter") if rules else ""]
        self.fold.heading.setText(", ".join(filter(None, ["More choices", *active])))

    def use_area(self, area: str) -> None:
        self.area.setModified(False)
        if area.strip() != self._source.area:
            self._change("Set range", area=area.strip(), header_row=None)

    def _show_conventions(self) -> None:
        opened = self.fold.heading.isChecked()
        for field, choice in self.conventions.items():
            asked = (opened and field in ("decimal", "day_first")) or (
                self._ask_order and field == "day_first"
            )
            self._conventions.setRowVisible(choice, asked or choice.value() is not None)

    def _choose_convention(self, field: str, value: object) -> None:
        self._change(f"Change {_CONVENTIONS[field][0].lower()}", **{field: value})

    def _choose_assembly(self, field: str, value: object) -> None:
        # Rows are numbered afresh when pieces are put together, so marks on them cannot stay.
        marks = dict.fromkeys(("edits", "excluded", "restored"), ()) if field == "stacked" else {}
        if value != getattr(self._source, field):
            self.edited.emit(
                f"Change {_ASSEMBLY[field][0].lower()}",
                self._source.changed(**marks).with_choices(**{field: value}),
            )

    def _change(self, label: str, **fields: Any) -> None:
        self.edited.emit(label, replace(self._source, **fields))

    def _add(self) -> None:
        if (index := self.filter_column.value()) is not None:
            rule = Filter(index, self.filter_match.value(), self.filter_text.text().strip())
            self.filter_text.clear()
            self._change("Add filter", filters=(*self._source.filters, rule))

    def _remove(self) -> None:
        rules = list(self._source.filters)
        del rules[self.filters.currentRow()]  # with none picked, the last
        self._change("Remove filter", filters=tuple(rules))
