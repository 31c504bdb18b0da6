"""A table's cells for Qt. Only those on screen are looked up, so a million rows cost no more than ten."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QFont

from engine import words
from engine.numerics.arrays import Ints, Mask
from engine.reading import Content, Table
from engine.reading.workbook import Kind, cell_text
from gui import theme
from gui.widgets.text import tooltip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
WHY = -1  # stands among the sheet's columns for the one that gives each row's reason
_ROOT = QModelIndex()


@dataclass(frozen=True, eq=False)
class Marks:
    """What was made of a table. The arrays have one entry for each of its rows."""

    used: Sequence[int] = ()  # the columns that were read
    reasons: NDArray[np.object_] | None = None  # a row with one is greyed
    why_column: bool = False
    shown: Mask | None = None  # None shows every row
    # What is wrong with the cell in a sheet row and column, if anything. Such a cell is struck out.
    fault: Callable[[int, int], str] | None = None


class CellModel(QAbstractTableModel):
    """The table's rows, and an empty one under them to type into."""

    typed = Signal(int, int, str)  # the row and column in the sheet, and the new text

    def __init__(self) -> None:
        super().__init__()
        self.table: Table | None = None
        self.marks = Marks()
        self.rows: Ints = np.zeros(0, np.int64)
        self.columns: list[int] = []

    def show(self, table: Table | None, marks: Marks) -> None:
        rows, columns = self.rows[:0], []
        if table:
            rows = table.rows if marks.shown is None else table.rows[marks.shown]
            rows = np.append(rows, table.rows.max(initial=table.header_row) + 1)
            columns = [WHY] * marks.why_column + list(table.names)
        # A reset would lose the user's place, so it is kept for changes of shape.
        reshaped = rows.size != self.rows.size or columns != self.columns
        if reshaped:
            self.beginResetModel()
        self.table, self.marks, self.rows, self.columns = table, marks, rows, columns
        if reshaped:
            self.endResetModel()
        elif columns:
            self.dataChanged.emit(self.index(0, 0), self.index(rows.size - 1, len(columns) - 1))
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(columns) - 1)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self.rows.size

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        editable = index.isValid() and self.columns[index.column()] != WHY
        return super().flags(index) | (Qt.ItemFlag.ItemIsEditable if editable else Qt.ItemFlag.NoItemFlags)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return str(self.rows[section]) if role == Role.DisplayRole and section < self.rows.size else None
        if self.table is None or section >= len(self.columns):
            return None
        column = self.columns[section]
        name = "Why not counted" if column == WHY else self.table.name(column)
        if role == Role.FontRole and column in self.marks.used:
            font = QFont()
            font.setBold(True)
            return font
        return name if role == Role.DisplayRole else tooltip(name) if role == Role.ToolTipRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if self.table is None or not index.isValid():
            return None
        row, column = int(self.rows[index.row()]), self.columns[index.column()]
        if role in (Role.DisplayRole, Role.EditRole):
            if column == WHY:
                return self._reason(self.table, row)
            cells = self.table.sheet.column(column)
            if self.table.contents.get(column) != Content.NUMBERS:
                row = int(cells.anchors(np.array([row]))[0])
            kind, value = cells.cell(row)
            text = cell_text(kind, value)
            return text.replace(".", words.number_style().decimal) if kind == Kind.NUMBER else text
        if role == Role.TextAlignmentRole:
            numeric = self.table.contents.get(column) == Content.NUMBERS
            side = Qt.AlignmentFlag.AlignRight if numeric else Qt.AlignmentFlag.AlignLeft
            return side | Qt.AlignmentFlag.AlignVCenter
        if role == Role.ForegroundRole:
            # Where rows are greyed, grey must mean nothing else.
            unused = self.marks.reasons is None and self.marks.used and column not in self.marks.used
            return theme.colour("muted") if unused or self._reason(self.table, row) else None
        return self._mark(self.table, row, column, role)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if self.table is None or role != Role.EditRole or value == self.data(index):
            return False
        row, column = int(self.rows[index.row()]), self.columns[index.column()]
        if words.number_style().decimal == "," and self.table.numbers(column).decimal != ",":
            # The user's own decimal comma is no thousands mark, whatever the file's habit.
            value = re.sub(r"^(-?\d+),(\d+)$", r"\1.\2", value)
        self.typed.emit(*self.table.place(row, column), value)
        return True

    def _reason(self, table: Table, row: int) -> str:
        position, reasons = table.rows.searchsorted(row), self.marks.reasons
        return reasons[position] if reasons is not None and position < table.rows.size else ""

    def _mark(self, table: Table, row: int, column: int, role: int) -> Any:
        fault = self.marks.fault(row, column) if self.marks.fault else ""
        reason = self._reason(table, row)
        if role == Role.FontRole and (fault or reason):
            font = QFont()
            font.setStrikeOut(bool(fault))
            font.setItalic(not fault)
            return font
        if role == Role.BackgroundRole and fault:
            return theme.colour("warning_fill")
        if role not in (Role.ToolTipRole, Role.AccessibleDescriptionRole) or not (fault or reason):
            return None
        text = f"{table.cell_name(row, column)} is skipped: {fault}" if fault else f"Row {row}: {reason}"
        return tooltip(text) if role == Role.ToolTipRole else text
