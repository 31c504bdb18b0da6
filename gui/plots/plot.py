"""The plot that all others build on: themed, still, readable on hover, and easy to copy or save."""

import html
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction, QColor, QFontMetricsF, QGuiApplication, QMouseEvent
from PySide6.QtWidgets import QFrame, QGraphicsItem

from engine import words
from engine.numerics.arrays import Floats
from gui import theme
from gui.plots.pictures import copy_picture, save_picture
from gui.plots.rule import Rule

Colour = str | int  # a role of the theme, or an index in its series


class _Axis(pg.AxisItem):
    def logTickValues(self, low: float, high: float, size: float, usual: Any) -> Any:
        if abs(high - low) >= 1:
            return super().logTickValues(low, high, size, usual)
        step = self.tickSpacing(10**low, 10**high, size)[0][0]
        step /= 2 if 10**high - 10**low < 2.5 * step else 1
        return [(None, np.log10(step * np.arange(math.ceil(10**low / step), 10**high / step)).tolist())]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        """A label that would run into the one before it is left out."""
        texts = self._texts(values, spacing)
        if self.orientation == "bottom":
            metrics, taken = QFontMetricsF(self.font()), -math.inf
            pixels = self.geometry().width() / (abs(self.range[1] - self.range[0]) or 1)
            for index, value in enumerate(values):
                half = metrics.horizontalAdvance(texts[index]) / 2
                if value * pixels - half < taken + 4:
                    texts[index] = ""
                elif half:
                    taken = value * pixels + half
        return texts

    def _texts(self, values: Sequence[float], spacing: float) -> list[str]:
        if self.logMode:
            # A narrow stretch holds too few round powers to read it by.
            every = abs(self.range[1] - self.range[0]) < 1
            return [words.tick(10**value, 6) if every or _is_round_power(value) else "" for value in values]
        largest = max((abs(value) for value in values), default=0)
        digits = max(math.ceil(math.log10(largest / spacing)), 0) + 2 if largest and spacing else 2
        return [words.tick(value if abs(value) > spacing * 1e-6 else 0, digits) for value in values]


def _is_round_power(exponent: float) -> bool:
    return round(10 ** (exponent % 1)) in (1, 3, 10)


class Points(pg.ScatterPlotItem):
    def move_to(self, x: Floats, y: Floats) -> None:
        """Move the points, without working out each one's look again as setData does."""
        if len(x) != len(self.data):
            self.setData(x, y)
            return
        self.prepareGeometryChange()
        self.data["x"], self.data["y"], self.bounds = x, y, [None, None]
        self.invalidate()


class Plot(pg.PlotWidget):
    """Make items once with `curve`, `bars`, `points`, `band` and `rule`, then update them in place.

    The axes move only through `set_view`. On a log axis, items and the view take log10 of their values.
    """

    def __init__(self, name: str, x_label: str = "", y_label: str = "") -> None:
        super().__init__(axisItems={side: _Axis(side) for side in ("left", "bottom")}, enableMenu=False)
        self._painters: dict[Any, Callable[[], None]] = {}
        self._legend: pg.LegendItem | None = None
        self._named: list[tuple[Any, str]] = []
        # The text shown for the pointer's position. Replace it to read out something more telling.
        self.readout: Callable[[float, float], str] = lambda x, y: f"{words.number(x)};  {words.number(y)}"
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setMinimumSize(160, 110)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.disableAutoRange()
        self.plotItem.layout.setContentsMargins(2, 6, 12, 4)
        for side in ("left", "bottom"):
            self.getAxis(side).enableAutoSIPrefix(False)
            self.getAxis(side).setStyle(maxTickLevel=1, tickLength=4)
            for still in (self.getAxis(side), self.getAxis(side).label):
                still.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
        self.getAxis("bottom").setStyle(
            tickTextHeight=self.fontMetrics().height() - 6, autoExpandTextSpace=False
        )
        self.set_labels(x_label, y_label)
        self.sigDeviceRangeChanged.connect(self._fit_labels)
        self._hover_text = pg.TextItem(anchor=(1, 0))
        self._hover_text.setParentItem(self.plotItem.vb)
        self._hover_text.setZValue(100)
        self._hover_text.hide()
        for text, act in (("Copy picture", copy_picture), ("Save picture…", save_picture)):
            action = QAction(text, self)
            action.triggered.connect(lambda _=False, act=act: act(self))
            self.addAction(action)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        theme.current.changed.connect(self._repaint)
        self._repaint()

    def set_labels(self, x_label: str, y_label: str) -> None:
        self._labels = x_label, y_label
        self._fit_labels()

    def set_view(self, x: tuple[float, float], y: tuple[float, float]) -> None:
        if all(math.isfinite(end) for end in (*x, *y)):
            self.setRange(xRange=x, yRange=y, padding=0)

    def set_log_axes(self, x: bool = False, y: bool = False) -> None:
        self.getAxis("bottom").setLogMode(x)
        self.getAxis("left").setLogMode(y)

    def set_legend(self, entries: Sequence[tuple[Any, str]], left: bool = False) -> None:
        """Name some items, in the top right or top left corner."""
        if list(entries) == self._named:
            return
        self._named = list(entries)
        if self._legend is None:
            self._legend = pg.LegendItem(offset=(8, 2) if left else (-4, 18), verticalSpacing=-6)
            self._legend.setParentItem(self.plotItem.vb)
            self._legend.setZValue(50)
            self._legend.layout.setContentsMargins(4, 0, 4, 0)
            self._legend.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        self._legend.clear()
        self._legend.setBrush(_faded("base", 215))
        self._legend.setLabelTextColor(theme.colour("text"))
        for item, label in entries:
            self._legend.addItem(item, html.escape(label if len(label) <= 40 else label[:39] + "…"))

    def curve(
        self,
        colour: Colour = 0,
        width: float = 2,
        dashed: bool = False,
        alpha: int = 255,
        still: bool = False,
    ) -> pg.PlotCurveItem:
        """A `still` curve is kept as pixels, so that it costs nothing while others move."""
        item = pg.PlotCurveItem(antialias=True, connect="finite")
        if still:
            item.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
        return self._add(item, lambda: item.setPen(_pen(colour, width, dashed, alpha)))

    def bars(self, colour: Colour = "data", alpha: int = 110) -> pg.BarGraphItem:
        """Update with setOpts(x0=, x1=, height=)."""
        item = pg.BarGraphItem(x0=[], x1=[], height=[])
        item.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
        item.setZValue(-10)
        return self._add(item, lambda: item.setOpts(brush=_faded(colour, alpha), pen=_pen("base", 1)))

    def points(self, colour: Colour = "data", size: int = 6) -> Points:
        item = Points(size=size, pen=None, antialias=True)
        return self._add(item, lambda: item.setBrush(_faded(colour, 200)))

    def band(self, colour: Colour = 0, alpha: int = 45) -> pg.PlotCurveItem:
        """A filled shape. Update with setData(x, y) along its outline, out and back."""
        item = pg.PlotCurveItem(pen=None, fillLevel="enclosed", antialias=True)
        item.setZValue(-5)
        return self._add(item, lambda: item.setBrush(_faded(colour, alpha)))

    def rule(self, colour: Colour, height: float) -> Rule:
        """A dashed upright line with a label. Update with place(x, text)."""
        item = Rule(self.plotItem.vb, height)
        self.colour_rule(item, colour)
        return item

    def colour_rule(self, item: Rule, colour: Colour) -> None:
        self._painters[item] = lambda: item.set_colours(_pen(colour, 1, dashed=True), _faded("base", 190))
        self._painters[item]()

    def colour_band(self, item: pg.PlotCurveItem, colour: Colour, alpha: int = 45) -> None:
        self._painters[item] = lambda: item.setBrush(_faded(colour, alpha))
        self._painters[item]()

    def within_reach(self, positions: Floats, axis: int) -> Floats:
        """Positions along x (0) or y (1), drawn in from where Qt would be slow or wrong to paint them."""
        low, high = self.viewRange()[axis]
        return np.clip(np.nan_to_num(positions, nan=-np.inf), low - 5 * (high - low), high + 5 * (high - low))

    def remove(self, item: Any) -> None:
        del self._painters[item]
        self.plotItem.vb.removeItem(item)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        box = self.plotItem.vb
        position = self.mapToScene(event.position().toPoint())
        inside = box.sceneBoundingRect().contains(position)
        if inside:
            point = box.mapSceneToView(position)
            x, y = (
                10**value if self.getAxis(side).logMode else value
                for side, value in (("bottom", point.x()), ("left", point.y()))
            )
            self._hover_text.setText(self.readout(x, y))
            # On the half of the plot that the pointer is not in, so that it hides nothing of interest.
            low = position.y() < box.sceneBoundingRect().center().y()
            self._hover_text.setAnchor((1, int(low)))
            self._hover_text.setPos(box.width(), box.height() * low)
        self._hover_text.setVisible(inside)

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self._hover_text.hide()

    def _fit_labels(self) -> None:
        for side, label, room in zip(
            ("bottom", "left"), self._labels, (self.width(), self.height()), strict=True
        ):
            short = self.fontMetrics().elidedText(label, Qt.TextElideMode.ElideRight, max(room - 80, 90))
            if html.escape(short) != self.getAxis(side).labelText:
                self.setLabel(side, html.escape(short))
                self.getAxis(side).resizeEvent()  # centres the new text

    def _add(self, item: Any, paint: Callable[[], None]) -> Any:
        self._painters[item] = paint
        paint()
        self.plotItem.vb.addItem(item, ignoreBounds=True)
        return item

    def _repaint(self) -> None:
        self.setBackground(theme.colour("base"))
        for side in ("left", "bottom"):
            self.getAxis(side).setPen(theme.colour("data"))
            self.getAxis(side).setTextPen(theme.colour("muted"))
        self._hover_text.setColor(theme.colour("text"))
        self._hover_text.fill = pg.mkBrush(_faded("base", 230))
        if self._legend:
            self._legend.setBrush(_faded("base", 215))
        for _, label in self._legend.items if self._legend else ():
            label.setText(label.text, color=theme.colour("text"))
        for paint in self._painters.values():
            paint()


def _faded(colour: Colour, alpha: int) -> QColor:
    faded = theme.colour(colour)
    faded.setAlpha(alpha)
    return faded


def _pen(colour: Colour, width: float, dashed: bool = False, alpha: int = 255) -> Any:
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    # These pens count device pixels, and would be hairlines on a dense screen.
    ratio = QGuiApplication.primaryScreen().devicePixelRatio()
    return pg.mkPen(_faded(colour, alpha), width=width * ratio, style=style)
