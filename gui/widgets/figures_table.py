"""A table with a name in its first column and numbers in the rest."""

from collections.abc import Sequence

from PySide6.QtWidgets import QHeaderView

from gui.widgets.table import Column, Row, RowsView


class FiguresTable(RowsView):
    """Spare width goes to the names, so that the last number stays beside the others."""

    def set_rows(
        self, rows: Sequence[Row], columns: Sequence[Column] | None = None, resize: bool = True
    ) -> None:
        super().set_rows(rows, columns, resize)
        header = self.horizontalHeader()
        header.setStretchLastSection(False)
        header.setMinimumSectionSize(self.fontMetrics().horizontalAdvance("0" * 9))
        if header.count():
            header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
