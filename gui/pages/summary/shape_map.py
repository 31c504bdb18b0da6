"""The skewness-kurtosis map: where the data lie among the shapes that each family can take."""

import math
from typing import Any

import numpy as np
from PySide6.QtWidgets import QWidget

from engine.assessment.shape.skewness_kurtosis_map import (
    Extent,
    Reach,
    impossible_below,
    mapped_families,
    reach,
)
from engine.assessment.shape.summary import Shape
from engine.families.base import Distribution
from engine.numerics.arrays import Floats
from gui.plots.plot import Plot
from gui.tasks import Tasks
from gui.widgets.choice import Choice
from gui.widgets.layout import column, row
from gui.widgets.text import Label

_CURVES = ("gamma", "lognormal", "weibull")
_POINTS = {"normal": "o", "uniform": "s", "exponential": "t1", "logistic": "d"}
_FIRST_AREA = "gld-fmkl"


class ShapeMap(QWidget):
    def __init__(self, tasks: Tasks) -> None:
        super().__init__()
        self._tasks = tasks
        self._data: Shape | None = None
        self._family_was_chosen = False
        self.family = Choice(
            ((family.name, family.label) for family in mapped_families()), "Family shown", letters=20
        )
        self.family.chosen.connect(self._choose)
        self.verdict = Label(look="muted", wrap=True)
        plot = self.plot = Plot("Skewness-kurtosis map", "Skewness", "Kurtosis")
        plot.set_log_axes(y=True)
        self._impossible, self._area = plot.band("data", 70), plot.band(0, 55)
        self._line, self._spot = plot.curve(0, width=5, alpha=120), plot.points(0, 16)
        self._curves = [plot.curve(2 + index, width=1.5) for index in range(len(_CURVES))]
        self._points = [plot.points("text", 8) for _ in _POINTS]
        self._cloud, self._model_dot, self._data_dot = (
            plot.points("data", 3),
            plot.points(0, 11),
            plot.points(1, 13),
        )
        self._data_dot.setSymbol("star")
        self._data_dot.setSize(20)
        self._model_label = ""
        heading = row(Label("Shapes within reach of", "heading"), self.family, None)
        self.setLayout(column(heading, (plot, 1), self.verdict))

    def show_shapes(
        self, data: Shape | None, cloud: Floats, model: Distribution | None, shape: Shape | None
    ) -> None:
        self._data = data
        pairs = [(s.skewness, s.kurtosis) if s else (math.nan, math.nan) for s in (data, shape)]
        self._frame(next((pair for pair in pairs if math.isfinite(sum(pair))), (0.0, 3.0)))
        _put(self._data_dot, *np.array([pairs[0]]).T)
        _put(self._model_dot, *np.array([pairs[1]]).T)
        _put(self._cloud, *cloud)
        (left, right), (_, top) = self.plot.viewRange()
        in_view = left < pairs[1][0] < right and pairs[1][1] < 10**top
        self._model_label = "The model" if in_view else "The model (off the map)"
        if not self._family_was_chosen:
            mapped = model is not None and type(model) in mapped_families()
            self.family.set_value(model.name if model and mapped else _FIRST_AREA)
        self._fetch()

    def _frame(self, centre: tuple[float, float]) -> None:
        skewness, kurtosis = centre
        low, high = min(-2.5, 1.4 * skewness), max(2.5, 1.4 * skewness)
        # The left of the map is kept free for the legend.
        self.plot.set_view((low - 0.3 * (high - low), high), (0, math.log10(max(20, 2.5 * kurtosis))))
        x = np.linspace(2 * low - high, high, 300)
        self._impossible.setData(np.r_[x, x[-1], x[0]], np.r_[np.log10(impossible_below(x)), -1, -1])

    def _choose(self) -> None:
        self._family_was_chosen = True
        self._fetch()

    def _fetch(self) -> None:
        families = [self.family.value(), *_CURVES, *_POINTS]
        self._tasks.run("shape map", "", lambda job: [reach(family) for family in families], self._draw)

    def _draw(self, reaches: list[Reach]) -> None:
        chosen, *landmarks = reaches
        items = [*self._curves, *self._points]
        for item, landmark in zip(items, landmarks, strict=True):
            self._trace(item, landmark)
        for item, symbol in zip(self._points, _POINTS.values(), strict=True):
            item.setSymbol(symbol)
        for extent, item in (
            (Extent.AREA, self._area),
            (Extent.CURVE, self._line),
            (Extent.POINT, self._spot),
        ):
            item.setVisible(chosen.extent is extent)
            if chosen.extent is extent:
                self._trace(item, chosen)
        dots = [
            (self._data_dot, "The data"),
            (self._cloud, "Resamples"),
            (self._model_dot, self._model_label),
        ]
        named = [(item, landmark.label) for item, landmark in zip(items, landmarks, strict=True)]
        self.plot.set_legend([*(dot for dot in dots if dot[0].data.size), *named], left=True)
        verdict = chosen.verdict(self._data.skewness, self._data.kurtosis) + " " if self._data else ""
        self.verdict.setText(f"{verdict}Blue is what the family can reach; no distribution lies in the grey.")

    def _trace(self, item: Any, found: Reach) -> None:
        item.setData(
            self.plot.within_reach(found.skewness, 0), self.plot.within_reach(np.log10(found.kurtosis), 1)
        )


def _put(item: Any, skewness: Floats, kurtosis: Floats) -> None:
    exists = np.isfinite(skewness) & np.isfinite(kurtosis)
    item.setData(skewness[exists], np.log10(kurtosis[exists]))
