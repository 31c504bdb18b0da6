"""Two draggable lines, at percentiles or at the question's own values."""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from gui.pages.fit.scene import ModelPlot


class Mark(NamedTuple):
    value: float
    text: str
    colour: str


class Markers(QObject):
    dragged = Signal(int, float)  # which marker, and the value that it stands at
    dropped = Signal()

    def __init__(self, plot: ModelPlot, heights: tuple[float, float]) -> None:
        super().__init__(plot)
        self._plot = plot
        self.lines = [plot.rule("muted", height) for height in heights]
        self._colours = ["muted"] * len(heights)
        for which, line in enumerate(self.lines):
            line.allow_dragging(partial(self._drag, which), self.dropped.emit)
            line.setToolTip("Drag this line")
            line.hide()

    def show(self, marks: Sequence[Mark | None]) -> None:
        """A value off the plot keeps its marker at the edge."""
        axis = self._plot.stage.axis
        low, high = axis.span
        inset = (high - low) / 200
        for which, (line, mark) in enumerate(zip(self.lines, marks, strict=True)):
            line.setVisible(mark is not None)
            if mark is None:
                continue
            if mark.colour != self._colours[which]:
                self._colours[which] = mark.colour
                self._plot.colour_rule(line, mark.colour)
            position = float(axis.place(mark.value)) if mark.value > 0 or not axis.log else -math.inf
            beyond = " →" if position > high else " ←" if position < low else ""
            line.place(
                line.value if line.held else min(max(position, low + inset), high - inset), mark.text + beyond
            )

    def _drag(self, which: int, position: float) -> None:
        self.dragged.emit(which, float(self._plot.stage.axis.value(position)))
