"""The cells of a table of items: what each says, and how it is drawn."""

from functools import lru_cache
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPoint, QRect, QSize, Qt, Signal
from PySide6.QtGui import QFont, QPainter
from PySide6.QtWidgets import (
    QStyle,
    QStyledItemDelegate,
    QStyleOptionButton,
    QStyleOptionViewItem,
    QTableView,
)

from engine import words
from engine.inventory.portfolio.portfolio import Portfolio
from engine.inventory.portfolio.reports.columns import ItemColumn, Shape
from engine.inventory.portfolio.reports.line_reasons import line_reason
from gui import theme
from gui.widgets.clipboard import VALUE_ROLE
from gui.widgets.table import Index, Role
from gui.widgets.text import tooltip

PADDING = 6
_NO_PARENT = QModelIndex()
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable
_SELECTED, _FOCUSED = QStyle.StateFlag.State_Selected, QStyle.StateFlag.State_HasFocus
_ON, _OFF = QStyle.StateFlag.State_On, QStyle.StateFlag.State_Off
_LIKELY, _POSSIBLE = 0.5, 0.2  # chances of running out that are shaded


class ItemsModel(QAbstractTableModel):
    """`order` holds the portfolio's rows that are on show. The methods that take a row take one of those."""

    typed = Signal(int, object, str)

    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.portfolio: Portfolio | None = None
        self.keys: list[str] = []
        self.columns: list[ItemColumn] = []
        self.order: list[int] = []
        self._answers: dict[int, Any] = {
            Role.DisplayRole: self.text,
            Role.EditRole: self._in_full,
            Role.ToolTipRole: self._tip,
            VALUE_ROLE: self._value,
        }

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == Role.DisplayRole:
            return self.heading(section)
        if role == Role.ToolTipRole:
            return tooltip(
                f"{column.tip} {'Double-click a cell to change it.' if column.is_editable else ''}".strip()
            )
        return _alignment(column) if role == Role.TextAlignmentRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        answer = self._answers.get(role)
        return answer(self.order[index.row()], index.column()) if answer else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        at = index.column()
        return _EDITABLE if at >= 0 and self.columns[at].is_editable else _FIXED

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        row, column = self.order[index.row()], index.column()
        if value != self._in_full(row, column):
            self.typed.emit(row, self.columns[column].field, value)
        return True

    def heading(self, column: int) -> str:
        title = self.columns[column].title
        return title if self.columns[column].shape is Shape.TEXT else _on_two_lines(title)

    def text(self, row: int, column: int) -> str:
        key, text = self.keys[column], self.columns[column].text(row)
        if key == "ticked":
            return "yes" if self.columns[column].values[row] else "no"
        if key == "item" and self.portfolio and self.portfolio.doubtful[row]:
            return f"⚠ {text}"
        return "–" if key in ("order_now", "order_value") and self.columns[column].values[row] == 0 else text

    def colours(self, row: int, column: int) -> tuple[str, str]:
        """The theme's roles for the text, and for any shading."""
        key, portfolio = self.keys[column], self.portfolio
        assert portfolio
        if key == "item":
            doubt = "warning" if portfolio.doubtful[row] else "accent"
            return doubt if portfolio.planned[row] else "error", ""
        if key == "order_now" and row in portfolio.edits:
            return "accent", ""
        if (
            key in ("chance", "chance_after")
            and (chance := float(self.columns[column].values[row])) >= _POSSIBLE
        ):
            return "text", "error_fill" if chance >= _LIKELY else "warning_fill"
        if key == "service_in_use" and portfolio.under_target[row]:
            return "text", "warning_fill"
        return "error" if key == "open_orders" and portfolio.stock.overdue[row] else "text", ""

    def _in_full(self, row: int, column: int) -> str:
        value = self._value(row, column)
        scale = 100 if self.columns[column].shape is Shape.SHARE else 1
        return value if isinstance(value, str) else words.number(scale * value, 10)

    def _value(self, row: int, column: int) -> float | str:
        value = self.columns[column].values[row]
        return value if isinstance(value, str) else "" if np.isnan(value) else float(value)

    def _tip(self, row: int, column: int) -> str:
        if self.keys[column] == "item" and self.portfolio:
            said = self.portfolio.item_notices[row]
            return tooltip("\n".join([f"Open {self.portfolio.master.names[row]}", *said]))
        if self.columns[column].is_order and self.portfolio:
            return tooltip(line_reason(self.portfolio, row))
        return tooltip(self.text(row, column)) if self.columns[column].shape is Shape.TEXT else ""


class CellPainter(QStyledItemDelegate):
    """Qt's own asks the model seven questions about each cell, which is slow on a page full of them."""

    def __init__(self, model: ItemsModel, view: QTableView) -> None:
        super().__init__(view)
        self._model, self._view = model, view
        self._bold = QFont()
        self._bold.setBold(True)

    def font_of(self, column: int) -> QFont:
        return self._bold if self._model.keys[column] == "order_now" else self._view.font()

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        model, area, state = self._model, option.rect, option.state
        row, column = model.order[index.row()], index.column()
        ink, shade = model.colours(row, column)
        if shade or _SELECTED in state:
            painter.fillRect(area, theme.colour(shade or "selection"))
        if _FOCUSED in state:
            painter.setPen(theme.colour("accent"))
            painter.drawRect(area.adjusted(0, 0, -1, -1))
        if model.keys[column] == "ticked":
            box = QStyleOptionButton()
            side = self._view.style().pixelMetric(QStyle.PixelMetric.PM_IndicatorWidth)
            box.rect = QRect(area.center() - QPoint(side // 2, side // 2), QSize(side, side))
            box.palette = option.palette
            box.state = QStyle.StateFlag.State_Enabled | (_ON if model.columns[column].values[row] else _OFF)
            self._view.style().drawPrimitive(QStyle.PrimitiveElement.PE_IndicatorCheckBox, box, painter)
            return
        text, inside = model.text(row, column), area.adjusted(PADDING, 0, -PADDING, 0)
        painter.setFont(self.font_of(column))
        painter.setPen(theme.colour(ink))
        # Long codes differ at their ends.
        gap = Qt.TextElideMode.ElideMiddle if model.keys[column] == "item" else Qt.TextElideMode.ElideRight
        short = painter.fontMetrics().elidedText(text, gap, inside.width())
        painter.drawText(inside, _alignment(model.columns[column]), short)


def _alignment(column: ItemColumn) -> Qt.AlignmentFlag:
    return _LEFT if column.shape is Shape.TEXT else _RIGHT


@lru_cache(maxsize=256)
def _on_two_lines(title: str) -> str:
    spaces = [at for at, letter in enumerate(title[:-2]) if letter == " "]
    at = min(spaces, key=lambda at: max(at, len(title) - at - 1), default=None)
    return title if at is None else f"{title[:at]}\n{title[at + 1 :]}"
