"""The CDF over the data's steps."""

import numpy as np

from engine import words
from engine.charts.curves import BAND_SHARES, Curve, cumulative_curve
from engine.families.base import Distribution
from engine.numerics.arrays import Floats
from gui.pages.fit.markers import Markers
from gui.pages.fit.scene import ModelPlot, Scene


class CumulativePlot(ModelPlot):
    def __init__(self) -> None:
        super().__init__("Cumulative probability")
        self.steps = self.curve("data", width=1.5, still=True)
        self.interval = self.band()
        self.markers = Markers(self, (0.9, 0.3))
        self.readout = self._read

    def show_scene(self, scene: Scene, distribution: Distribution | None) -> None:
        self.stage = scene
        values, shares = scene.picture.staircase() if scene.picture else (np.empty(0), np.empty(0))
        if scene.sample and values.size and shares[-1] < 1:  # level for as long as any unit was followed
            values, shares = (
                np.r_[values, max(scene.sample.points[-1], values[-1])],
                np.r_[shares, shares[-1]],
            )
        self.steps.setData(scene.axis.place(values), shares)
        self.set_log_axes(x=scene.axis.log)
        self.set_labels(scene.label, "Cumulative")
        # Where few units have failed, the whole scale would flatten them against its foot.
        top = min(2 * shares.max(), 1.0) if shares.size else 1.0
        self.set_view(scene.axis.span, (-0.03 * top, 1.03 * top))

    def curve_of(self, distribution: Distribution) -> Curve:
        return cumulative_curve(distribution, self.stage.axis)

    def show_band(self, band: tuple[Floats, Floats] | None) -> None:
        """The lower and upper limit of the quantile at each of BAND_SHARES."""
        self.interval.setVisible(band is not None)
        if band:
            across = self.stage.axis.place(np.r_[band[0], band[1][::-1]])
            self.interval.setData(self.within_reach(across, 0), np.r_[BAND_SHARES, BAND_SHARES[::-1]])

    def _read(self, x: float, y: float) -> str:
        if self.answering is None:
            return words.number(x)
        return f"{words.percent(self.answering.sf(x))} are above {words.number(x)}"
