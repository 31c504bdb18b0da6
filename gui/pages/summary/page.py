"""The data's shape in words, in figures and on a map, beside the selected model's."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine import words
from engine.assessment.shape.summary import Shape, model_shape, resampled_shapes, sample_shape, shape_notices
from engine.data.sample import Sample
from engine.families.base import Distribution
from engine.families.derived.combined import follows_data
from engine.numerics.arrays import Floats
from gui.pages.page import Page
from gui.pages.summary.model_checks import ModelChecks
from gui.pages.summary.shape_map import ShapeMap
from gui.session import Session
from gui.widgets.figures_table import FiguresTable
from gui.widgets.layout import column, panel, row, scrolling
from gui.widgets.notices import NoticeList
from gui.widgets.table import Cell, Column, Row
from gui.widgets.text import Label

_FIGURES = {
    "mean": ("Mean", "The average."),
    "sd": ("Standard deviation", "The typical distance from the mean. The data's is that of Excel's STDEV."),
    "median": ("Median", "Half of the values are below this."),
    "iqr": ("Interquartile range", "The width of the middle half of the values, as by Excel's QUARTILE.EXC."),
    "skewness": (
        "Skewness",
        "0 is symmetric; above 0, the right tail is the longer. One outlier can sway it.",
    ),
    "kurtosis": ("Kurtosis", "The weight of the tails: 3 for a normal curve. One outlier can sway it."),
    "q3": (
        "Q3 (skew)",
        "How far the top 5% lie from the middle, over how far the bottom 5% do. 1 is symmetric.",
    ),
    "q4": (
        "Q4 (tails)",
        "The distance between the outer 5% tails over that between the two halves. Normal: 2.6.",
    ),
    "l_skewness": ("L-skewness", "A steadier measure of skew, from −1 to 1."),
    "l_kurtosis": ("L-kurtosis", "A steadier measure of tail weight: 0.123 for a normal curve."),
}
_EMPTY = "Open a file, paste some numbers or choose “I have no data”, and this page describes their shape."


class _Shapes(NamedTuple):
    data: Shape | None
    cloud: Floats
    model: Shape | None


def _measure(sample: Sample | None, model: Distribution | None) -> _Shapes:
    data = sample_shape(sample) if sample else None
    data = replace(data, sd=sample.sd) if data and sample else None  # as on the Fit page, dividing by n - 1
    cloud = resampled_shapes(sample) if sample and data else np.empty((2, 0))
    return _Shapes(data, cloud, model_shape(model) if model else None)


def _figure(shape: Shape, field: str) -> Cell | float:
    """A mean of 74.0036 needs more digits than its standard deviation of 0.0114."""
    value = getattr(shape, field)
    return (
        Cell(value, words.precise_to(value, shape.iqr / 10))
        if field in ("mean", "median") and np.isfinite(value) and shape.iqr > 0
        else value
    )


class SummaryPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._shown: tuple[Sample | None, Distribution | None] | None = None
        self.answer = Label(look="answer", wrap=True)
        self.notices = NoticeList()
        self.table = FiguresTable("Summary figures", sortable=False)
        self.map = ShapeMap(session.tasks)
        self.checks = ModelChecks(session)
        figures = scrolling(column(self.table, self.checks, None))
        self._body = panel(row((figures, 2), (self.map, 3), spacing=12))
        self.setLayout(column(self.answer, self.notices, (self._body, 1000), None, margin=8))

    def refresh(self) -> None:
        sample, selected = self.session.sample, self.session.project.selected
        model = selected.distribution if selected else None
        if (sample, model) == self._shown:
            return
        self._shown = sample, model
        self._body.setVisible(bool(sample or model))
        self.notices.set_notices(shape_notices(sample) if sample else ())
        name = selected.name if selected else ""
        self.checks.show_model(None if selected and selected.standalone else sample, model, name)
        self.session.tasks.run(
            "summary", "", lambda job: _measure(sample, model), lambda shapes: self._show(shapes, model, name)
        )

    def _show(self, shapes: _Shapes, model: Distribution | None, name: str) -> None:
        if shapes.data:
            self.answer.say(shapes.data.reading)
        elif shapes.model:
            self.answer.say(f"According to {name}: {shapes.model.reading}")
        else:
            self.answer.say("" if self.session.sample else _EMPTY)
        titled = ((Column("Data"), shapes.data), (Column("Model", name), shapes.model))
        present = [(title, shape) for title, shape in titled if shape]
        rows: list[Row] = [
            (Cell(label, tip=tip), *(_figure(shape, field) for _, shape in present))
            for field, (label, tip) in _FIGURES.items()
        ]
        if shapes.data and (sample := self.session.sample):
            # Such a model is kept as a table, whose ends are no limits of the values.
            low, high = model.support() if model and not follows_data(model) else (None, None)
            extent = (
                ("Count", sample.size, None),
                ("Smallest", sample.points[0], low),
                ("Largest", sample.points[-1], high),
            )
            rows = [*(figures[: len(present) + 1] for figures in extent), *rows]
        self.table.set_rows(rows, [Column("Figure"), *(title for title, _ in present)])
        self.table.fit_height()
        if present:
            self.map.show_shapes(shapes.data, shapes.cloud, model, shapes.model)
