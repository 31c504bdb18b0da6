"""Saying what each type of movement is, and what each of some mixed units holds."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from engine import words
from engine.inventory.table_inputs import DemandTable, InventoryTable, Movement, UnitSize
from engine.inventory.tables.ledger.signs import MovementType
from gui.widgets.choice import Choice
from gui.widgets.layout import column, form
from gui.widgets.number_box import NumberBox
from gui.widgets.text import Label, tooltip

_MEANINGS = (
    (Movement.ISSUE, "Demand"),
    (Movement.RETURN, "Return"),
    (Movement.RECEIPT, "Receipt"),
    (Movement.TRANSFER, "Transfer"),
    (Movement.COUNT, "Stock count"),
    (Movement.OTHER, "Other"),
)
_MOST_SHOWN = 60
_LABEL_LETTERS = 33


class _NamedFields(QWidget):
    """A field for each of some names. To keep the focus, they are made anew only when the names change."""

    chosen = Signal(object)  # the table's description, with the change

    def __init__(self, title: str) -> None:
        super().__init__()
        self._source: Any = DemandTable()
        self._names: list[tuple[str, str]] = []
        self._form = form()
        self._form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        self.setLayout(column(Label(title, "heading"), self._form, spacing=4))

    def _are_new(self, names: list[tuple[str, str]]) -> bool:
        self.setVisible(bool(names))
        if names == self._names:
            return False
        self._names = names
        while self._form.rowCount():
            taken = self._form.takeRow(0)
            for item in (taken.labelItem, taken.fieldItem):
                if widget := item.widget():
                    widget.hide()
                    widget.deleteLater()
        return True

    def _add(self, name: str, count: str, field: QWidget) -> None:
        metrics = self.fontMetrics()
        room = metrics.horizontalAdvance("0" * _LABEL_LETTERS) - metrics.horizontalAdvance(count)
        label = Label(metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, room) + count)
        label.setToolTip(tooltip(name))
        self._form.addRow(label, field)
        label.show()
        field.show()


class MovementTypes(_NamedFields):
    def __init__(self) -> None:
        super().__init__("What counts")
        self.choices: dict[str, Choice] = {}

    def show_types(self, source: DemandTable, types: tuple[MovementType, ...]) -> None:
        self._source, types = source, types[:_MOST_SHOWN]
        if self._are_new([(kind.name, f" ({words.number(kind.rows)})") for kind in types]):
            self.choices = {kind.name: Choice(_MEANINGS, f"Movement type {kind.name}", 7) for kind in types}
            for (name, count), choice in zip(self._names, self.choices.values(), strict=True):
                choice.chosen.connect(partial(self._choose, name))
                self._add(name, count, choice)
        own = {choice.name: choice.movement for choice in source.types}
        for kind in types:
            self.choices[kind.name].set_value(own.get(kind.name, kind.movement))

    def _choose(self, name: str, movement: Movement) -> None:
        self.chosen.emit(self._source.counting(name, movement))


class UnitSizes(_NamedFields):
    def __init__(self) -> None:
        super().__init__("Each unit counts as")
        self.boxes: dict[str, NumberBox] = {}

    def show_units(self, source: InventoryTable, factors: dict[str, float]) -> None:
        self._source, units = source, list(factors)[:_MOST_SHOWN]
        if self._are_new([(unit, "") for unit in units]):
            self.boxes = {unit: NumberBox(f"Size of the unit {unit}") for unit in units}
            for unit, box in self.boxes.items():
                box.entered.connect(partial(self._choose, unit))
                self._add(unit, "", box)
        for unit, box in self.boxes.items():
            box.set_value(factors[unit])

    def _choose(self, unit: str, size: float | None) -> None:
        others = (choice for choice in self._source.unit_sizes if choice.unit != unit)
        own = [UnitSize(unit, size)] if size and size > 0 else []
        self.chosen.emit(replace(self._source, unit_sizes=(*others, *own)))
