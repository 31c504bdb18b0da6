"""A table's cells, in which the user can type, leave rows out, and mark the header or a range."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHeaderView, QTableView

from engine.numerics.arrays import Mask
from engine.reading import Table, TableSource
from engine.words import counted
from gui.panes.table.cell_model import WHY, CellModel, Marks
from gui.widgets.clipboard import copy_table
from gui.widgets.layout import button

_COLUMN_WIDTH = 96


class CellsView(QTableView):
    """`exclude` and `restore` are buttons for the owner to place. The table's own menu does the same."""

    edited = Signal(str, object)  # a label for Undo, and the table's source with the change

    def __init__(self) -> None:
        super().__init__()
        self.cells = cells = CellModel()
        # The newest choices. An owner sets this sooner than `show_table` where reading takes a while.
        self.source = TableSource()
        self.setModel(cells)
        self.setAccessibleName("Data table")
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setMinimumHeight(150)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setDefaultSectionSize(_COLUMN_WIDTH)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setTextElideMode(Qt.TextElideMode.ElideRight)
        header.setStretchLastSection(True)
        # A header that shares the selection asks after every selected cell each time that it is drawn.
        header.setSelectionModel(QItemSelectionModel(cells, self))
        header.setSectionsClickable(False)
        self.setCornerButtonEnabled(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.exclude = button("Leave out", self._exclude, "Leave the selected rows out.")
        self.restore = button(
            "Restore", self._restore, "Use the selected rows again, or with none selected, all."
        )
        self.offer("Copy", "Ctrl+C").triggered.connect(lambda: copy_table(self, selected_only=True))
        self.offer("Leave out these rows", "Del").triggered.connect(self._exclude)
        self.offer("Restore these rows").triggered.connect(self._restore)
        self.offer("Use this row as the header").triggered.connect(self._use_as_header)
        self.offer("Read only these cells").triggered.connect(self._use_as_area)
        self.selectionModel().selectionChanged.connect(self._enable_buttons)
        cells.typed.connect(self._edit)
        self._enable_buttons()

    def show_table(
        self,
        table: Table | None,
        used: Sequence[int] = (),
        reasons: NDArray[np.object_] | None = None,
        why_column: bool = True,
        shown: Mask | None = None,
        fault: Callable[[int, int], str] | None = None,
    ) -> None:
        """The arguments are those of `Marks`. With `why_column`, the reasons are the table's unless given."""
        if table and why_column and reasons is None:
            reasons = table.left_out
        before = self.cells.table
        if table and table is not before:
            self.source = table.source
        scrolled = [(bar, bar.value()) for bar in (self.verticalScrollBar(), self.horizontalScrollBar())]
        self.cells.show(table, Marks(used, reasons, why_column, shown, fault))
        if table and why_column and self.columnWidth(0) == _COLUMN_WIDTH:
            self.setColumnWidth(0, 2 * _COLUMN_WIDTH)
        if table and before and table.sheet.name == before.sheet.name and table.names == before.names:
            self.updateGeometries()
            for bar, value in scrolled:
                bar.setValue(value)
        self._enable_buttons()

    def offer(self, text: str, shortcut: str = "") -> QAction:
        """A new line in the table's menu."""
        action = QAction(text, self)
        action.setShortcut(shortcut)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addAction(action)
        return action

    def selected_rows(self) -> list[int]:
        selection = self.selectionModel().selection()
        spans = (selection.at(index) for index in range(selection.count()))
        return [row for span in spans for row in self.cells.rows[span.top() : span.bottom() + 1].tolist()]

    def show_column(self, column: int) -> None:
        if column in self.cells.columns:
            self.updateGeometries()
            left = self.horizontalHeader().sectionPosition(self.cells.columns.index(column))
            bar = self.horizontalScrollBar()
            if not bar.value() <= left <= bar.value() + self.viewport().width() - 90:
                bar.setValue(left)

    def _enable_buttons(self) -> None:
        picked = self.selectionModel().hasSelection()
        self.exclude.setEnabled(picked)
        self.restore.setEnabled(picked or bool(self.source.excluded))

    def _edit(self, row: int, column: int, text: str) -> None:
        self._change("Edit cell", self.source.with_edit(row, column, text))

    def _exclude(self) -> None:
        if rows := self.selected_rows():
            self._change(f"Leave out {counted(len(rows), 'row')}", self.source.excluding(rows))

    def _restore(self) -> None:
        if table := self.cells.table:
            rows = self.selected_rows() or self.source.excluded
            self._change("Restore rows", self.source.restoring(rows, table.totals.tolist()))

    def _use_as_header(self) -> None:
        if rows := self.selected_rows():
            self._change("Set header row", replace(self.source, header_row=rows[0]))

    def _use_as_area(self) -> None:
        """The first selected block becomes the range."""
        selection, cells = self.selectionModel().selection(), self.cells
        if selection.isEmpty() or (table := cells.table) is None:
            return
        block = selection.at(0)
        if columns := [c for c in cells.columns[block.left() : block.right() + 1] if c != WHY]:
            corners = (block.top(), columns[0]), (block.bottom(), columns[-1])
            area = ":".join(table.cell_name(int(cells.rows[row]), column) for row, column in corners)
            self._change("Set range", replace(self.source, area=area, header_row=None))

    def _change(self, label: str, source: TableSource) -> None:
        self.source = source  # a second edit may come before the table has been read again
        self.edited.emit(label, source)
