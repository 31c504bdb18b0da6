"""What the three plots have in common."""

from dataclasses import dataclass

import pyqtgraph as pg

from engine.charts.axis import Axis
from engine.charts.curves import Curve
from engine.charts.data_picture import DataPicture
from engine.data.sample import Sample
from engine.families.base import Distribution
from gui.plots.plot import Plot

BESIDE = 1  # the colour of Combined, beside a formula


@dataclass(frozen=True)
class Scene:
    """The backdrop, which stands still while a slider moves."""

    axis: Axis
    picture: DataPicture | None
    label: str
    sample: Sample | None = None
    formula: str = "the model"  # the name of the one with the sliders


class ModelPlot(Plot):
    """The data, the curve of the model with the sliders, Combined's beside it, and any overlaid models'."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.stage = Scene(Axis(0, 1), None, "")
        self.distribution: Distribution | None = None
        self.model_curve = self.curve(0)
        self.model_curve.setZValue(5)
        self.beside_curve = self.curve(BESIDE, width=1.5, still=True)
        self.beside_curve.setZValue(4)
        self.answering: Distribution | None = None  # the model that the markers and the band are about
        self.overlays: list[pg.PlotCurveItem] = []

    def show_scene(self, scene: Scene, distribution: Distribution | None) -> None:
        """Set the axes and draw the data."""
        raise NotImplementedError

    def curve_of(self, distribution: Distribution) -> Curve:
        raise NotImplementedError

    def show_model(self, distribution: Distribution | None) -> None:
        self.distribution = distribution
        self.model_curve.setData(*(self.curve_of(distribution) if distribution else ([], [])))

    def show_beside(self, distribution: Distribution | None) -> None:
        self.beside_curve.setData(*(self.curve_of(distribution) if distribution else ([], [])))

    def show_overlays(self, distributions: list[Distribution]) -> None:
        while len(self.overlays) < len(distributions):
            self.overlays.append(
                self.curve(overlay_colour(len(self.overlays)), width=1.5, dashed=len(self.overlays) % 2 == 1)
            )
        while len(self.overlays) > len(distributions):
            self.remove(self.overlays.pop())
        for item, distribution in zip(self.overlays, distributions, strict=True):
            item.setData(*self.curve_of(distribution))


def overlay_colour(index: int) -> int:
    """The first colour of the series is kept for the formula, and the second for Combined."""
    return 2 + index % 5
