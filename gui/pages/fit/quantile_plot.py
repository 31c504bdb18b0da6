"""Data against model, point by point: Q-Q, P-P, the quantile curve, or probability paper."""

from collections.abc import Sequence
from enum import StrEnum
from typing import Any

import numpy as np
from PySide6.QtCore import Signal

from engine import words
from engine.charts.axis import Axis
from engine.charts.curves import BAND_SHARES, PROBABILITIES, Curve
from engine.charts.probability_paper import Paper, plotting_positions
from engine.families.base import Distribution
from engine.numerics.arrays import Floats
from gui.pages.fit.scene import ModelPlot, Scene


class View(StrEnum):
    QQ = "Q-Q plot"
    PP = "P-P plot"
    CURVE = "Quantile curve"


class QuantilePlot(ModelPlot):
    """In Q-Q and P-P, a model that fits puts the points on the diagonal."""

    value_clicked = Signal(float)
    excluded_clicked = Signal(int)  # a sheet row

    def __init__(self) -> None:
        super().__init__("Quantile plot")
        self.wanted: View | Paper = View.QQ
        self._values = Axis(0, 1)  # unlike the other plots, this one shows every value
        self._excluded: Sequence[tuple[int, float]] = ()
        self.diagonal = self.curve("data", width=1, still=True)
        self.interval = self.band()
        self.dots = self.points(0, size=6)
        self.crosses = self.points("error", size=9)
        self.crosses.setSymbol("x")
        self.dots.sigClicked.connect(self._click_dot)
        self.crosses.sigClicked.connect(self._click_cross)
        self.readout = self._read
        self._dot_values: Floats = np.empty(0)
        self.plotItem.vb.sigResized.connect(self._set_ticks)

    @property
    def shown(self) -> View | Paper:
        return self.wanted if self.stage.picture else View.CURVE

    def show_scene(self, scene: Scene, distribution: Distribution | None) -> None:
        self.stage = scene
        self._dot_values = scene.picture.values if scene.picture else np.empty(0)
        if isinstance(self.shown, Paper):
            self._show_paper(self.shown)
            return
        self._set_ticks()
        axis = scene.picture.axis if scene.picture else scene.axis  # without any limits that it took in
        seen = np.r_[axis.low, axis.high, [value for _, value in self._excluded]]
        seen = np.r_[seen, scene.picture.values] if scene.picture else seen
        seen = seen[seen > 0] if scene.axis.log else seen
        self._values = Axis(seen.min(), seen.max(), scene.axis.log, scene.axis.margin)
        shares, values, log = (-0.03, 1.03), self._values.span, scene.axis.log
        x, y, x_label, y_label = {
            View.QQ: (values, values, f"What {scene.formula} expects", "Data"),
            View.PP: (shares, shares, "Model's share below", "Data's share"),
            View.CURVE: (shares, values, "Share at or below", scene.label),
        }[self.shown]
        self.set_log_axes(x=log and x is values, y=log and y is values)
        self.set_labels(x_label, y_label)
        self.set_view(x, y)
        self.diagonal.setData(np.array(x), np.array(y))
        self.diagonal.setVisible(self.shown is not View.CURVE)
        self.model_curve.setVisible(self.shown is View.CURVE)

    def _show_paper(self, paper: Paper) -> None:
        assert self.stage.sample
        values, shares = plotting_positions(self.stage.sample)
        kept = values > 0 if paper.log else np.full(values.size, True)
        self._dot_values, heights = values[kept], paper.height(shares[kept])
        ends = np.r_[self._dot_values, self.stage.axis.high, [value for _, value in self._excluded]]
        ends = ends[ends > 0] if paper.log else ends
        low, high = (ends.min(), ends.max()) if np.unique(ends).size > 1 else (1.0, 10.0)
        self._values = Axis(low, high, paper.log, 0.08)
        low, high = (heights.min(), heights.max()) if heights.size else (-2.0, 2.0)
        room = max((high - low) / 6, 0.4)
        self.set_log_axes(x=paper.log)
        self.set_labels(self.stage.label, paper.label)
        self.set_view(self._values.span, (low - room, high + 1.5 * room))
        self._set_ticks()
        self.diagonal.hide()
        self.model_curve.show()
        self.dots.setData(self._values.place(self._dot_values), heights)

    def _set_ticks(self) -> None:
        """Paper is ruled in percentages, as many as there is room for."""
        ticks, paper = None, self.shown
        if isinstance(paper, Paper):
            most = max(round(self.plotItem.vb.height() / (1.3 * self.fontMetrics().height())), 2)
            ticks = [[(height, words.percent(p)) for height, p in paper.ticks(self.viewRange()[1], most)]]
        self.getAxis("left").setTicks(ticks)
        self.getAxis("left").setGrid(40 if ticks else False)

    def set_excluded(self, excluded: Sequence[tuple[int, float]]) -> None:
        """Rows that the user left out, with their values. They show at the next `show_scene`."""
        self._excluded = excluded

    def curve_of(self, distribution: Distribution) -> Curve:
        picture, on_axis = self.stage.picture, self._values.place
        if isinstance(self.shown, Paper):
            return Curve(
                self.within_reach(on_axis(distribution.ppf(BAND_SHARES)), 0), self.shown.height(BAND_SHARES)
            )
        if picture is None or self.shown is View.CURVE:
            return Curve(PROBABILITIES, self.within_reach(on_axis(distribution.ppf(PROBABILITIES)), 1))
        if self.shown is View.PP:
            return Curve(picture.model_positions(distribution), picture.positions)
        return Curve(
            self.within_reach(on_axis(distribution.ppf(picture.positions)), 0), on_axis(picture.values)
        )

    def show_model(self, distribution: Distribution | None) -> None:
        self.distribution = distribution
        picture, nothing = self.stage.picture, Curve(np.empty(0), np.empty(0))
        curve = self.curve_of(distribution) if distribution else nothing
        if isinstance(self.shown, Paper):
            self.model_curve.setData(*curve)
            self._show_excluded(Curve(*self.dots.getData()))
            return
        if self.shown is View.CURVE:
            self.model_curve.setData(*curve)
            curve = Curve(picture.positions, self._values.place(picture.values)) if picture else nothing
        self.dots.move_to(curve.x, self.within_reach(curve.y, 1))
        self._show_excluded(curve)

    def show_beside(self, distribution: Distribution | None) -> None:
        """Q-Q and P-P are about one model, and have no place for another's curve."""
        super().show_beside(None if self.shown in (View.QQ, View.PP) else distribution)

    def show_band(self, band: tuple[Floats, Floats] | None) -> None:
        """The lower and upper limit of the quantile at each of BAND_SHARES."""
        self.interval.setVisible(band is not None and self.distribution is not None)
        if band and self.distribution:
            limits, across = np.r_[band[0], band[1][::-1]], np.r_[BAND_SHARES, BAND_SHARES[::-1]]
            up = self.distribution.cdf(limits) if self.shown is View.PP else self._values.place(limits)
            if self.shown is View.QQ:
                across = self._values.place(self.distribution.ppf(across))
            elif isinstance(self.shown, Paper):
                across, up = up, self.shown.height(across)
            self.interval.setData(self.within_reach(across, 0), self.within_reach(up, 1))

    def _show_excluded(self, dots: Curve) -> None:
        picture = self.stage.picture
        shown = bool(self._excluded and picture and dots.x.size)
        self.crosses.setVisible(shown)
        if shown and picture:
            # Each stands beside its nearest neighbour among the data.
            values = np.array([value for _, value in self._excluded])
            across, up = (np.interp(values, self._dot_values, np.nan_to_num(positions)) for positions in dots)
            if isinstance(self.shown, Paper):
                across = np.nan_to_num(self._values.place(values), nan=-np.inf)
            elif self.shown is not View.PP:
                up = self._values.place(values)
            self.crosses.setData(np.clip(across, *self.viewRange()[0]), self.within_reach(up, 1))

    def _click_dot(self, item: Any, points: Any) -> None:
        if self.stage.picture:
            self.value_clicked.emit(float(self._dot_values[points[0].index()]))

    def _click_cross(self, item: Any, points: Any) -> None:
        self.excluded_clicked.emit(self._excluded[points[0].index()][0])

    def _read(self, x: float, y: float) -> str:
        if isinstance(self.shown, Paper):
            return (
                f"{words.percent(self.answering.cdf(x))} are {words.number(x)} or less"
                if self.answering
                else ""
            )
        if self.shown is View.CURVE and self.distribution and 0 < x < 1:
            return f"{words.percent(x)} are {words.number(self.distribution.ppf(x))} or less"
        return f"model {words.number(x)}, data {words.number(y)}" if self.shown is not View.CURVE else ""
