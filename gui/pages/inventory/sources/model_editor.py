"""Sliders for a model's parameters, or a line of text for a table of chances."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from engine.errors import FractileError
from engine.families.base import Distribution
from engine.families.discrete.table import ProbabilityTable
from engine.families.text import model_text, parse_model
from engine.inventory.manual_inputs import Dial, dials_of, kind_of, turned
from gui.widgets.layout import column
from gui.widgets.slider import ValueSlider
from gui.widgets.text import Label, tooltip


class ModelEditor(QWidget):
    moved = Signal(object)
    settled = Signal(object)

    def __init__(self, subject: str) -> None:
        super().__init__()
        self._subject = subject
        self._model: Distribution | None = None
        self._own: Distribution | None = None  # the last one that came from these sliders
        self._dials: list[Dial] = []
        self.sliders: list[ValueSlider] = []
        self.problem = Label(look="error", wrap=True)
        self._lines = column(spacing=2)
        self.text = QLineEdit()
        self.text.setAccessibleName(f"{subject}: values and their chances")
        self.text.setToolTip(tooltip("Each value, a colon and its chance, as in 5: 90%, 20: 10%."))
        self.text.editingFinished.connect(self._read_text)
        self.setLayout(column(self._lines, self.text, self.problem, spacing=2))

    @property
    def has_controls(self) -> bool:
        return bool(self._dials) or self._is_table

    @property
    def _is_table(self) -> bool:
        return self._model is not None and kind_of(self._model) == ProbabilityTable.name

    def set_model(self, model: Distribution | None) -> None:
        if model == self._model:
            return
        self._model, self._dials = model, dials_of(model) if model else []
        self.problem.say("")
        self.text.setVisible(self._is_table)
        if model and self._is_table:
            self.text.setText(model_text(model, 12).removeprefix("table(").removesuffix(")"))
        while len(self.sliders) < len(self._dials):
            self._add_slider()
        for index, slider in enumerate(self.sliders):
            slider.setVisible(index < len(self._dials))
        for slider, dial in zip(self.sliders, self._dials, strict=False):
            slider.set_name(dial.label)
            for part in (slider.box, slider.track):
                part.setAccessibleName(f"{self._subject}: {dial.label}")
            low, high = slider.range()
            if model != self._own or not low < dial.value < high:
                slider.set_step(1 if dial.whole else None)
                slider.set_range(dial.low, dial.high)
            slider.set_value(dial.value)

    def _read_text(self) -> None:
        if not self.text.isModified():
            return
        try:
            model = parse_model(f"table({self.text.text()})")
        except FractileError as error:
            self.problem.say(str(error))
            return
        self.text.setModified(False)
        self.problem.say("")
        self.settled.emit(model)

    def _add_slider(self) -> None:
        index, slider = len(self.sliders), ValueSlider("")
        slider.moved.connect(partial(self._turn, index, False))
        slider.settled.connect(partial(self._turn, index, True))
        self.sliders.append(slider)
        self._lines.addWidget(slider)

    def _turn(self, index: int, final: bool, value: float) -> None:
        if self._model is None:
            return
        try:
            self._own = turned(self._model, self._dials[index].name, value)
        except FractileError as error:
            self.problem.say(str(error))
            if final:
                self.sliders[index].set_value(self._dials[index].value)
                self.settled.emit(self._model)
            return
        self.problem.say("")
        (self.settled if final else self.moved).emit(self._own)
