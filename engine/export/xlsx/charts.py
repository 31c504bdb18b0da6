"""Excel's own charts."""

from dataclasses import replace
from typing import Any

import numpy as np

from engine.export.book import Book
from engine.export.cells import IN_FULL, Cell, Look, writable
from engine.export.chart import Chart, Mark, Series, Span
from engine.export.sheet import PlacedChart, cells_of
from engine.numerics.arrays import Floats

CHART_DATA = "Chart data"
_GREY = "#59636E"
_MOST_LABELS = 8


def with_cells(book: Book, chart: Chart) -> Chart:
    """The chart with its fixed numbers moved to a sheet, since Excel draws only from cells."""

    def span(numbers: Floats | Span, title: str) -> Span:
        if isinstance(numbers, Span):
            return numbers
        sheet = book.appendix(CHART_DATA, ())
        column = len(sheet.widths)
        sheet.widths, sheet.header_row = [*sheet.widths, 18], 0
        sheet.hidden = True
        sheet.put(column, Cell(title, look=Look.HEADER, right=True))
        for row, number in enumerate(numbers, start=1):
            if np.isfinite(number):
                sheet.cells[row, column] = Cell(float(number), format=IN_FULL)
        return Span(sheet.name, column, 1, len(numbers))

    series = (
        replace(one, x=span(one.x, chart.x_label), y=span(one.y, f"{one.name}: {chart.y_label}"))
        for one in chart.series
    )
    return replace(chart, series=tuple(series))


def insert_chart(workbook: Any, worksheet: Any, placed: PlacedChart) -> None:
    chart, first = placed.chart, placed.chart.series[0]
    scale = {"log_base": 10} if chart.log else {}
    x_axis = _axis(chart.x_label, chart.x_format, chart.x_range) | scale
    if first.mark is Mark.BARS:
        native = lines = workbook.add_chart({"type": "column"})
        native.add_series(_series(first) | {"gap": 6, "fill": {"color": first.colour}})
        others = chart.series[1:]
        if others:
            lines = workbook.add_chart({"type": "line"})
            native.combine(lines)
        assert isinstance(first.x, Span)
        every = (first.x.last - first.x.first) // _MOST_LABELS + 1
        x_axis |= {
            "interval_unit": every,
            "interval_tick": every,
            "text_axis": True,
            "min": None,
            "max": None,
        }
    else:
        native = lines = workbook.add_chart({"type": "scatter", "subtype": "straight"})
        others = chart.series
    for series in others:
        lines.add_series(_series(series) | _marks(series))
    native.set_title({"name": _text(chart.title), "name_font": {"size": 11, "color": "#17476B"}})
    native.set_x_axis(x_axis)
    grid = {"major_gridlines": {"visible": True, "line": {"color": "#E6E9ED"}}, "line": {"none": True}}
    native.set_y_axis(_axis(chart.y_label, chart.y_format, chart.y_range) | grid | scale)
    native.set_legend(
        {"position": "bottom", "font": {"size": 9}} if len(chart.series) > 1 else {"none": True}
    )
    native.set_chartarea({"border": {"color": "#DDE2E8"}})
    native.set_size({"width": placed.width, "height": placed.height})
    options = {"x_offset": placed.left, "description": _text(chart.title), "object_position": 2}
    worksheet.insert_chart(placed.row, placed.column, native, options)


def _series(series: Series) -> dict[str, Any]:
    assert isinstance(series.x, Span) and isinstance(series.y, Span)
    x, y = (f"={cells_of(span)}" for span in (series.x, series.y))
    return {"name": _text(series.name), "categories": x, "values": y}


def _marks(series: Series) -> dict[str, Any]:
    colour = {"color": series.colour}
    if series.mark is Mark.POINTS:
        dots = {"type": "circle", "size": 5, "fill": colour, "border": colour}
        return {"line": {"none": True}, "marker": dots}
    return {"line": colour | {"width": 1.75}, "marker": {"type": "none"}}


def _axis(label: str, format: str, ends: tuple[float, float] | None) -> dict[str, Any]:
    return {
        "name": _text(label),
        "name_font": {"size": 9, "bold": False, "color": _GREY},
        "num_font": {"size": 9, "color": _GREY},
        "num_format": format,
        "line": {"color": "#AEB6C0"},
        "label_position": "low",
        "crossing": "min",
        "min": ends and ends[0],
        "max": ends and ends[1],
    }


def _text(text: str) -> str:
    """XlsxWriter takes a label such as "Now!A1" for a formula, so "!" gives way to its look-alike."""
    text = writable(text).replace("!", "\u01c3")
    return text if len(text) <= 80 else text[:79] + "…"
