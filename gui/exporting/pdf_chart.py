"""A report's chart, drawn as lines that stay sharp in print."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPen, QPolygonF

from engine import words
from engine.export.cells import Cell, shown
from engine.export.chart import LIMIT_COLOUR, Chart, Mark, Series
from engine.export.pictures import round_ticks
from engine.numerics.arrays import Floats
from gui.exporting.pdf_pen import ACCENT, CENTRE, MUTED, RIGHT, RULE, Pen

_LINE = 11
_SMALL = 7
Ends = tuple[float, float]


def draw_chart(pen: Pen, box: QRectF, chart: Chart) -> None:
    pen.font(9, ACCENT, bold=True)
    pen.label(QRectF(box.left(), box.top(), box.width(), _LINE), chart.title, CENTRE)
    legend_lines = math.ceil(len(chart.series) / 2)
    area = box.adjusted(40, 2 * _LINE, -6, -(2.6 + legend_lines) * _LINE)
    chart = _in_logs(chart) if chart.log else chart
    x_ends, y_ends = _ends(chart)
    _axes(pen, area, chart, x_ends, y_ends)
    pen.painter.save()
    pen.painter.setClipRect(area.adjusted(0, -1, 0, 1))
    for series in chart.series:
        y = _placed(np.asarray(series.y), y_ends, area.bottom(), area.top())
        if series.mark is Mark.BARS and chart.edges is not None:
            edges = _placed(chart.edges, x_ends, area.left(), area.right())
            for left, right, top in zip(edges[:-1], edges[1:], y, strict=True):
                pen.fill(QRectF(QPointF(left + 0.3, top), QPointF(right - 0.3, area.bottom())), series.colour)
        else:
            x = _placed(np.asarray(series.x), x_ends, area.left(), area.right())
            points = QPolygonF([QPointF(*point) for point in zip(x, y, strict=True)])
            if series.mark is Mark.POINTS:
                pen.painter.setPen(QPen(QColor(series.colour), 3.5, c=Qt.PenCapStyle.RoundCap))
                pen.painter.drawPoints(points)
            else:
                pen.painter.setPen(QPen(QColor(series.colour), 1.3))
                pen.painter.drawPolyline(points)
    for x in _placed(np.array(chart.limits), x_ends, area.left(), area.right()):
        pen.line(QLineF(x, area.top(), x, area.bottom()), LIMIT_COLOUR, 1.3)
    pen.painter.restore()
    _legend(
        pen, QRectF(area.left(), box.bottom() - legend_lines * _LINE, area.width() / 2, _LINE), chart.series
    )


def _in_logs(chart: Chart) -> Chart:
    """With exponents for its numbers. What has no logarithm lies far below."""

    def logs(values: Any) -> Any:
        return np.log10(np.fmax(values, 1e-300))

    series = tuple(replace(one, x=logs(one.x), y=logs(one.y)) for one in chart.series)
    return replace(
        chart, series=series, x_range=tuple(logs(chart.x_range)), y_range=tuple(logs(chart.y_range))
    )


def _ends(chart: Chart) -> tuple[Ends, Ends]:
    across = np.asarray(chart.series[0].x) if chart.edges is None else chart.edges
    width = across[-1] - across[0]
    near = [limit for limit in chart.limits if across[0] - 2 * width < limit < across[-1] + 2 * width]
    across = np.sort(np.r_[across, np.subtract(near, width / 30), np.add(near, width / 30)])
    top = max(float(np.nanmax(np.asarray(series.y))) for series in chart.series)
    return chart.x_range or (float(across[0]), float(across[-1])), chart.y_range or (0, 1.05 * top or 1)


def _placed(values: Floats, ends: Ends, start: float, stop: float) -> Floats:
    shares = np.clip(np.nan_to_num((values - ends[0]) / (ends[1] - ends[0])), -2, 3)
    return start + shares * (stop - start)


def _ticks(ends: Ends, log: bool) -> Floats:
    return np.arange(round(ends[0]), round(ends[1]) + 1.0) if log else round_ticks(*ends)


def _axes(pen: Pen, area: QRectF, chart: Chart, x_ends: Ends, y_ends: Ends) -> None:
    pen.font(_SMALL, MUTED)
    ticks = _ticks(y_ends, chart.log)
    for tick, y in zip(ticks, _placed(ticks, y_ends, area.bottom(), area.top()), strict=True):
        pen.line(QLineF(area.left(), y, area.right(), y), RULE, 0.4)
        text = words.tick(10**tick, 3) if chart.log else shown(Cell(float(tick), format=chart.y_format))
        pen.label(QRectF(area.left() - 34, y - _LINE / 2, 31, _LINE), text, RIGHT)
    ticks = _ticks(x_ends, chart.log)
    texts = [words.tick(10**tick if chart.log else tick, 12) for tick in ticks]
    every = math.ceil((max(map(pen.width, texts)) + 6) * len(texts) / area.width())
    for text, x in list(zip(texts, _placed(ticks, x_ends, area.left(), area.right()), strict=True))[::every]:
        pen.line(QLineF(x, area.bottom(), x, area.bottom() + 2.5), MUTED, 0.4)
        pen.label(QRectF(x - 45, area.bottom() + 2, 90, _LINE), text, CENTRE)
    pen.line(QLineF(area.bottomLeft(), area.bottomRight()), MUTED, 0.5)
    pen.label(QRectF(area.left(), area.bottom() + 1.2 * _LINE, area.width(), _LINE), chart.x_label, CENTRE)
    pen.painter.save()
    pen.painter.translate(area.left() - 42, area.bottom())
    pen.painter.rotate(-90)
    pen.label(QRectF(0, 0, area.height(), _LINE), chart.y_label, CENTRE)
    pen.painter.restore()


def _legend(pen: Pen, first: QRectF, all_series: tuple[Series, ...]) -> None:
    pen.font(_SMALL, MUTED)
    for index, series in enumerate(all_series):
        box = first.translated(index % 2 * first.width(), index // 2 * _LINE)
        thickness = 5 if series.mark is Mark.BARS else 1.3
        pen.fill(QRectF(box.left(), box.center().y() - thickness / 2, 12, thickness), series.colour)
        pen.label(box.adjusted(15, 0, -2, 0), series.name)
