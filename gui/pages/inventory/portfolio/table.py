"""A table of items that stays quick with many thousands: it sorts arrays, and draws only what shows."""

import re
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QItemSelectionModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QFontMetrics, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QTableView

from engine.inventory.portfolio.portfolio import Portfolio
from engine.inventory.portfolio.reports.columns import ItemColumn, Shape
from engine.numerics.arrays import Floats, Ints
from gui.pages.inventory.portfolio.table_model import PADDING, CellPainter, ItemsModel
from gui.widgets.clipboard import offer_copying
from gui.widgets.table import show_as_list

_ROWS_MEASURED = 80
_WIDEST_LETTERS, _NARROWEST_LETTERS = 42, 12


class ItemsTable(QTableView):
    """Rows are always named by their index in the portfolio, however they are sorted and filtered."""

    chosen = Signal()
    opened = Signal(int)  # by a click on its name, a double click or Enter
    ticked = Signal(int)  # by a click on its box, or the space bar

    def __init__(self, name: str) -> None:
        super().__init__()
        self._model = ItemsModel(self)
        self._painter = CellPainter(self._model, self)
        self.typed = self._model.typed  # the row, the item table's field, and the text
        self._rows: Ints = np.zeros(0, np.int64)
        self._widths: list[int] = []
        self.setModel(self._model)
        self.setItemDelegate(self._painter)
        show_as_list(self, name)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setSelectionModel(QItemSelectionModel(self._model, self))  # a shared one asks after every row
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        header.sortIndicatorChanged.connect(self._sort)
        offer_copying(self)
        self.selectionModel().currentRowChanged.connect(self.chosen)
        self.clicked.connect(self._open_by_name)
        self.activated.connect(self._open_unless_editable)

    @property
    def rows(self) -> list[int]:
        """The portfolio's rows that are on show, from the top."""
        return self._model.order

    def cell(self, row: int, key: str) -> QModelIndex:
        return self._model.index(self._model.order.index(row), self._model.keys.index(key))

    def current_row(self) -> int | None:
        index = self.currentIndex()
        return self._model.order[index.row()] if index.isValid() else None

    def show_portfolio(self, portfolio: Portfolio, columns: dict[str, ItemColumn], rows: Ints) -> None:
        """`rows` are in the order that they have until the user sorts them."""
        model, header = self._model, self.horizontalHeader()
        if (
            list(columns) != model.keys
            or model.portfolio is None
            or portfolio.master.names != model.portfolio.master.names
        ):
            sorted_by = model.keys[header.sortIndicatorSection()] if header.isSortIndicatorShown() else ""
            self._widths = []  # the reset can resize the table, and these are of the old columns
            model.beginResetModel()
            model.keys, model.order, self._rows = list(columns), [], rows[:0]
            model.portfolio, model.columns = portfolio, list(columns.values())
            model.endResetModel()
            header.setSortIndicator(
                model.keys.index(sorted_by) if sorted_by in columns else -1, header.sortIndicatorOrder()
            )
        # After an edit to a line of the order, only that row can need more room.
        is_edit = self._widths and model.portfolio and model.portfolio.needs is portfolio.needs
        model.portfolio, model.columns = portfolio, list(columns.values())
        self.show_rows(rows)
        if is_edit:
            self._widths = [
                max(old, self._width_for(at, [*portfolio.edits][-1:])) for at, old in enumerate(self._widths)
            ]
        else:
            self._widths = [self._width_for(at, self._telling_rows(at)) for at in range(len(columns))]
        self._fit_columns()
        header.viewport().update()

    def show_rows(self, rows: Ints) -> None:
        model, header = self._model, self.horizontalHeader()
        self._rows = rows
        if 0 <= header.sortIndicatorSection() < len(model.columns):
            keys = _sort_keys(model.columns[header.sortIndicatorSection()])[rows]
            falling = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
            rows = rows[np.argsort(-keys if falling else keys, kind="stable")]
        if (order := rows.tolist()) != model.order:
            current, column = self.current_row(), self.currentIndex().column()
            model.beginResetModel()
            model.order = order
            model.endResetModel()
            if current in order:
                self.setAutoScroll(False)
                self.setCurrentIndex(model.index(order.index(current), column))
                self.setAutoScroll(True)
            self.chosen.emit()
        self.viewport().update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (
            event.key() == Qt.Key.Key_Space
            and "ticked" in self._model.keys
            and (row := self.current_row()) is not None
        ):
            self.ticked.emit(row)
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _sort(self, column: int) -> None:
        self.horizontalHeader().setSortIndicatorShown(column >= 0)
        self.show_rows(self._rows)
        self.scrollToTop()

    def _telling_rows(self, column: int) -> list[int]:
        """The rows with the largest values, and some from all over the table."""
        values = self._model.columns[column].values
        sizes = np.nan_to_num(np.abs(values)) if isinstance(values, np.ndarray) else list(map(len, values))
        if self._model.keys[column] == "item" and self._model.portfolio:
            sizes = np.add(sizes, 3 * self._model.portfolio.doubtful)  # room for the warning sign
        return [*np.argsort(sizes)[-3:].tolist(), *range(0, len(values), len(values) // _ROWS_MEASURED + 1)]

    def _width_for(self, column: int, rows: list[int]) -> int:
        model = self._model
        metrics = QFontMetrics(self._painter.font_of(column))
        lines = model.heading(column).split("\n")
        widest = max(map(metrics.horizontalAdvance, [*lines, *(model.text(row, column) for row in rows)]))
        return min(widest, metrics.averageCharWidth() * _WIDEST_LETTERS) + 2 * PADDING + 2

    def _fit_columns(self) -> None:
        """Spare room is shared out. Where there is too little, the longer texts give way."""
        if not self._widths:
            return
        widths, model = np.array(self._widths, float), self._model
        spare = self.viewport().width() - widths.sum()
        texts = [
            key != "item" and c.shape is Shape.TEXT for key, c in zip(model.keys, model.columns, strict=True)
        ]
        headings = [self._width_for(column, []) for column in range(widths.size)]
        least = np.maximum(self.fontMetrics().averageCharWidth() * _NARROWEST_LETTERS, headings)
        slack = np.maximum(widths - least, 0) * texts
        if spare >= 0:
            widths += spare / widths.size
        elif slack.any():
            widths -= slack * min(-spare / slack.sum(), 1.0)
        for column, width in enumerate(np.diff(np.floor(np.cumsum(widths) + 1e-6), prepend=0)):
            self.setColumnWidth(column, int(width))

    def _open_by_name(self, index: QModelIndex) -> None:
        if self._model.keys[index.column()] == "item":
            self.opened.emit(self._model.order[index.row()])
        elif self._model.keys[index.column()] == "ticked":
            self.ticked.emit(self._model.order[index.row()])

    def _open_unless_editable(self, index: QModelIndex) -> None:
        if not (
            self._model.columns[index.column()].is_editable or self._model.keys[index.column()] == "ticked"
        ):
            self.opened.emit(self._model.order[index.row()])


@lru_cache(maxsize=4)
def _sort_keys(column: ItemColumn) -> Floats:
    """Keys to sort by. Empty cells are NaN, and so come last. 'Part 9' comes before 'Part 10'."""
    if isinstance(column.values, np.ndarray):
        return column.values
    distinct = sorted(set(column.values) - {""}, key=lambda text: re.sub(r"\d+", _padded, text.casefold()))
    ranks = dict(zip(distinct, range(len(distinct)), strict=True))
    return np.array([ranks.get(text, np.nan) for text in column.values], float)


def _padded(digits: re.Match[str]) -> str:
    return digits[0].zfill(20)
