"""Suppliers side by side."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtWidgets import QWidget

from engine import words
from engine.inventory.portfolio.reports.supplier_columns import supplier_table, suppliers_sentence
from engine.inventory.portfolio.suppliers import SupplierRow
from gui.pages.inventory.item.tabs import figure_cell
from gui.plots.plot import Plot
from gui.widgets.layout import column
from gui.widgets.table import Column, RowsView
from gui.widgets.text import Label

_MOST_CURVES = 6
_PADDING = 24


class DeliveryPlot(Plot):
    def __init__(self) -> None:
        super().__init__("The share of each supplier's orders that arrive within so many days")
        self.curves = [self.curve(colour) for colour in range(_MOST_CURVES)]
        self.readout = lambda x, y: f"{words.number(y, 2)}% within {words.number(x, 3)}"

    def show_suppliers(self, rows: Sequence[SupplierRow]) -> None:
        reach = 1.6 * max((row.p95 or 0.0 for row in rows), default=0.0) or 1.0
        for index, curve in enumerate(self.curves):
            curve.setVisible(index < len(rows))
        for curve, row in zip(self.curves, rows, strict=False):
            days, shares = row.delivered
            curve.setData(
                np.r_[0.0, days.repeat(2), max(reach, days[-1])], 100 * np.r_[0.0, shares].repeat(2)
            )
        self.set_legend([(curve, row.supplier) for curve, row in zip(self.curves, rows, strict=False)])
        self.set_labels(f"{rows[0].unit.capitalize()}s from the order", "Delivered, %")
        self.set_view((0, reach), (0, 104))


class SupplierTable(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._rows: Sequence[SupplierRow] = ()
        self.sentence, self.table = Label(look="answer", wrap=True), RowsView("Suppliers side by side")
        self.plot = DeliveryPlot()
        self.table.horizontalHeader().setStretchLastSection(False)
        self.table.chosen.connect(self._draw)
        keeping_room = self.table.sizePolicy()
        keeping_room.setRetainSizeWhenHidden(True)
        self.table.setSizePolicy(keeping_room)
        self.setLayout(column(self.sentence, (self.table, 1), (self.plot, 1)))

    def show_suppliers(self, rows: Sequence[SupplierRow]) -> None:
        self._rows = rows
        headings, cells = supplier_table(rows)
        self.sentence.setText(suppliers_sentence(rows))
        self.table.setVisible(bool(rows))
        self.table.set_rows(
            [
                [figure_cell(value, head.share) for value, head in zip(row, headings, strict=True)]
                for row in cells
            ],
            [Column(heading.label, heading.tip) for heading in headings],
        )
        for index in range(len(headings)):
            self.table.setColumnWidth(index, self.table.columnWidth(index) + _PADDING)
        self._draw(self.table.current_row())

    def _draw(self, chosen: int | None) -> None:
        """The suppliers with the most deliveries, of which the last gives way to the one that is chosen."""
        drawn = list(self._rows[:_MOST_CURVES])
        if chosen is not None and chosen >= _MOST_CURVES:
            drawn[-1] = self._rows[chosen]
        drawn = [row for row in drawn if row.deliveries]
        self.plot.setVisible(bool(drawn))
        if drawn:
            self.plot.show_suppliers(drawn)
