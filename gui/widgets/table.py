"""A read-only table of results that sorts, explains its columns and copies into Excel."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QFont, QFontMetrics
from PySide6.QtWidgets import QAbstractItemView, QTableView

from engine import words
from gui import theme
from gui.widgets.clipboard import VALUE_ROLE, offer_copying
from gui.widgets.text import tooltip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_NO_PARENT = QModelIndex()
_WIDEST_COLUMN = 260
_TICK = 22
_ROWS_MEASURED = 60


@dataclass(frozen=True)
class Column:
    title: str
    tip: str = ""


@dataclass(frozen=True)
class Cell:
    """A cell that needs more than a bare number or text."""

    value: float | str | None
    text: str | None = None  # shown in place of the value
    tip: str = ""
    colour: str | int | None = None  # a role of the theme
    bold: bool = False
    checked: bool | None = None

    def shown(self) -> str:
        if self.text is not None:
            return self.text
        return words.number(self.value) if isinstance(self.value, int | float) else str(self.value or "")


Row = Sequence[Cell | float | str | None]


class _Model(QAbstractTableModel):
    toggled = Signal(int, bool)

    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.columns: Sequence[Column] = ()
        self.rows: Sequence[Row] = ()
        self.order: list[int] = []

    def cell(self, row: int, column: int) -> Cell:
        content = self.rows[row][column]
        return content if isinstance(content, Cell) else Cell(content)

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        if role == Role.DisplayRole:
            return self.columns[section].title
        return tooltip(self.columns[section].tip) if role == Role.ToolTipRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        answer = _ANSWERS.get(role)
        return answer(self.cell(self.order[index.row()], index.column())) if answer else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        checkable = index.isValid() and self.cell(self.order[index.row()], index.column()).checked is not None
        return super().flags(index) | (
            Qt.ItemFlag.ItemIsUserCheckable if checkable else Qt.ItemFlag.NoItemFlags
        )

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self.toggled.emit(self.order[index.row()], Qt.CheckState(value) == Qt.CheckState.Checked)
        return True


def _bold() -> QFont:
    font = QFont()
    font.setBold(True)
    return font


def _is_number(cell: Cell) -> bool:
    return isinstance(cell.value, int | float)


_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_CHECKS = {True: Qt.CheckState.Checked, False: Qt.CheckState.Unchecked, None: None}
_ANSWERS: dict[int, Any] = {
    Role.DisplayRole: Cell.shown,
    Role.ToolTipRole: lambda cell: tooltip(cell.tip or (cell.shown() if len(cell.shown()) > 24 else "")),
    Role.TextAlignmentRole: lambda cell: _RIGHT if _is_number(cell) else None,
    Role.ForegroundRole: lambda cell: None if cell.colour is None else theme.colour(cell.colour),
    Role.FontRole: lambda cell: _bold() if cell.bold else None,
    Role.CheckStateRole: lambda cell: _CHECKS[cell.checked],
    VALUE_ROLE: lambda cell: float(cell.value) if _is_number(cell) else None,
}


def show_as_list(view: QTableView, name: str) -> None:
    """Striped rows that are chosen whole, one at a time."""
    view.setAccessibleName(name)
    view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
    view.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
    view.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
    view.setAlternatingRowColors(True)
    view.setShowGrid(False)
    view.setWordWrap(False)
    view.setTabKeyNavigation(False)
    view.verticalHeader().hide()


class RowsView(QTableView):
    """Rows are always named by their index in `set_rows`, however the user has sorted them."""

    chosen = Signal(int)  # the user moved to this row
    opened = Signal(int)  # by double click or Enter
    toggled = Signal(int, bool)

    def __init__(self, name: str, columns: Sequence[Column] = (), sortable: bool = True) -> None:
        super().__init__()
        self._model = _Model(self)
        self._model.columns = columns
        self._quiet = False
        self.setModel(self._model)
        show_as_list(self, name)
        self.verticalHeader().setMinimumSectionSize(0)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.setHighlightSections(False)
        header.setMaximumSectionSize(4000)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        header.setSectionsClickable(sortable)
        header.sortIndicatorChanged.connect(self._sort)
        offer_copying(self)
        self._model.toggled.connect(self.toggled)
        self.selectionModel().currentRowChanged.connect(self._announce)
        self.activated.connect(self._open)

    @property
    def rows(self) -> Sequence[Row]:
        return self._model.rows

    def text(self, row: int, column: int) -> str:
        return self._model.cell(row, column).shown()

    def set_rows(
        self, rows: Sequence[Row], columns: Sequence[Column] | None = None, resize: bool = True
    ) -> None:
        """Show other rows, keeping the sorting and scrolling. `resize=False` is for live updates."""
        model = self._model
        reshaped = len(rows) != len(model.rows) or (columns is not None and columns != model.columns)
        current, scrolled = self.current_row(), self.verticalScrollBar().value()
        if reshaped:
            model.beginResetModel()
        model.rows, model.columns = rows, model.columns if columns is None else columns
        model.order = self._sorted_order()
        if reshaped:
            model.endResetModel()
        self.select(current, scroll=False)
        self.verticalScrollBar().setValue(scrolled)
        self.viewport().update()
        if resize:
            for column in range(len(model.columns)):
                self.setColumnWidth(column, min(self._width_for(column), _WIDEST_COLUMN))

    def set_column(self, column: int, cells: Row) -> None:
        """Change one column and redraw only that, which is quick enough to follow a slider."""
        pairs = zip(self.rows, cells, strict=True)
        self._model.rows = [[*row[:column], cell, *row[column + 1 :]] for row, cell in pairs]
        area = self.columnViewportPosition(column) + 1, 0, self.columnWidth(column) - 2, self.height()
        self.viewport().update(*area)

    @property
    def natural_width(self) -> int:
        return sum(map(self._width_for, range(len(self._model.columns))))

    def current_row(self) -> int | None:
        index = self.currentIndex()
        return self._model.order[index.row()] if index.isValid() else None

    def select(self, row: int | None, scroll: bool = True) -> None:
        """Highlight a row without signalling."""
        self._quiet = True
        self.setAutoScroll(scroll)
        if row is None or row >= len(self.rows):
            self.selectionModel().clear()
        else:
            column = max(self.currentIndex().column(), 0)
            self.setCurrentIndex(self._model.index(self._model.order.index(row), column))
        self.setAutoScroll(True)
        self._quiet = False

    def fit_height(self) -> None:
        """Be just tall enough for every row."""
        rows = self.verticalHeader().defaultSectionSize() * len(self.rows)
        self.setFixedHeight(rows + self.horizontalHeader().sizeHint().height() + 2 * self.frameWidth())

    def _width_for(self, column: int) -> int:
        """Qt's own measure asks the model a dozen questions about each cell, which is too slow."""
        stride = len(self.rows) // _ROWS_MEASURED + 1
        cells = [self._model.cell(row, column) for row in range(0, len(self.rows), stride)]
        plain, bold = self.fontMetrics(), QFontMetrics(_bold())
        widths = (
            (bold if cell.bold else plain).horizontalAdvance(cell.shown())
            + (cell.checked is not None) * _TICK
            for cell in cells
        )
        return max(max(widths, default=0) + 12, self.horizontalHeader().sectionSizeHint(column))

    def _sorted_order(self) -> list[int]:
        header, order = self.horizontalHeader(), list(range(len(self.rows)))
        column = header.sortIndicatorSection()
        if not 0 <= column < len(self._model.columns):
            return order
        values = [self._model.cell(row, column).value for row in order]
        numbers = {row: v for row, v in enumerate(values) if isinstance(v, int | float) and not math.isnan(v)}
        texts = {row: v.casefold() for row, v in enumerate(values) if isinstance(v, str) and v}
        falling = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        return [
            *sorted(numbers, key=numbers.__getitem__, reverse=falling),
            *sorted(texts, key=texts.__getitem__, reverse=falling),
            *(row for row in order if row not in numbers and row not in texts),
        ]

    def _sort(self, column: int) -> None:
        self.horizontalHeader().setSortIndicatorShown(column >= 0)
        self.set_rows(self.rows, resize=False)

    def _announce(self, index: QModelIndex) -> None:
        if index.isValid() and not self._quiet:
            self.chosen.emit(self._model.order[index.row()])

    def _open(self, index: QModelIndex) -> None:
        self.opened.emit(self._model.order[index.row()])
