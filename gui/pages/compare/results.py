"""A finished study: the overlaid densities, and the bias and spread of each method."""

import math
from dataclasses import dataclass

from PySide6.QtWidgets import QGridLayout, QTabWidget, QWidget

from engine import words
from engine.assessment.method_study.results import Score, StudyResult
from engine.assessment.method_study.study import MethodStudy, run_study
from engine.charts.axis import Axis, model_axis
from engine.charts.curves import Curve, density_curve, peak_height
from engine.charts.overlay import MOST_OVERLAID, overlaid_densities
from engine.progress import Progress
from gui.plots.plot import Plot
from gui.widgets.figures_table import FiguresTable
from gui.widgets.layout import column
from gui.widgets.notices import NoticeList
from gui.widgets.table import Cell, Column, Row
from gui.widgets.text import Label

_HEADROOM = 1.7
_BIAS = Column("Bias", "The average estimate less the true value.")
_SPREAD = Column("Spread", "The standard deviation of the estimates from sample to sample.")
_ERROR = Column("Typical error", "The root of the mean squared error, which counts both bias and spread.")
_SCORE_COLUMNS = (
    Column("Method"),
    Column("Failed", "The share of samples for which the method had no answer."),
    _BIAS,
    _SPREAD,
    _ERROR,
    Column("Nearest", "The share of samples in which no other method came nearer to the true percentile."),
    Column("Whole-curve error", "The average distance from the true percentiles, from P0.5 to P99.5."),
)
_PARAMETER_COLUMNS = (Column("Parameter"), Column("Method"), Column("True value"), _BIAS, _SPREAD, _ERROR)


@dataclass(frozen=True)
class Drawn:
    """A study's result with its curves, which are too many to work out on the window's thread."""

    study: MethodStudy
    result: StudyResult
    axis: Axis
    truth: Curve
    overlays: tuple[tuple[str, Curve], ...]


def run_and_draw(study: MethodStudy, progress: Progress) -> Drawn:
    result, axis = run_study(study, progress), model_axis(study.truth)
    truth = density_curve(study.truth, axis)
    outcomes = (score.outcome for score in result.scores if score.outcome.models)
    ceiling = 2 * _HEADROOM * peak_height(truth)
    overlays = tuple(
        (outcome.label, overlaid_densities(outcome.models, axis, ceiling)) for outcome in outcomes
    )
    return Drawn(study, result, axis, truth, overlays)


class _Overlay(Plot):
    def __init__(self, colour: int) -> None:
        super().__init__("Fitted densities over the true one")
        self._fits = self.curve(colour, width=1, alpha=110, still=True)
        self._truth = self.curve("text", width=2, dashed=True)

    def show_fits(self, label: str, fits: Curve, drawn: Drawn) -> None:
        self.setAccessibleName(f"Densities fitted by {label}")
        self.set_labels(label, "")
        self.set_view(drawn.axis.span, (0, _HEADROOM * peak_height(drawn.truth)))
        self._fits.setData(*fits)
        self._truth.setData(drawn.truth.x, self.within_reach(drawn.truth.y, 1))


class StudyResults(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.plots: list[_Overlay] = []
        self.answer = Label(look="answer", wrap=True)
        self.caption = Label(look="muted", wrap=True)
        self.scores = FiguresTable("How each method did", _SCORE_COLUMNS)
        self.parameters = FiguresTable("Bias and spread of the parameters", _PARAMETER_COLUMNS)
        self.notices = NoticeList(most=1)
        self._grid = QGridLayout()
        self._tabs = QTabWidget()
        self._tabs.setAccessibleName("Results of the study")
        self._tabs.addTab(self.scores, "Percentile")
        self._tabs.addTab(self.parameters, "Parameters")
        self.setLayout(column(self.answer, self.caption, (self._grid, 3), (self._tabs, 2), self.notices))

    def show_study(self, drawn: Drawn) -> None:
        study, result = drawn.study, drawn.result
        self.answer.setText(result.sentence)
        self.caption.setText(
            f"{words.counted(study.repeats, 'sample')} of {words.counted(study.size, 'value')} from "
            f"{study.truth.label} (dashed). Each thin curve is the fit to one of the first "
            f"{min(study.repeats, MOST_OVERLAID)}: the tighter the bundle, the steadier the method."
        )
        self._show_overlays(drawn)
        self._tabs.setTabText(0, f"P{words.number(100 * study.probability, 6)}")
        self.scores.set_rows([_score_row(score) for score in result.scores])
        rows: list[Row] = [
            (label, score.outcome.label, errors.truth, *map(_figure, errors[1:]))
            for label in dict.fromkeys(label for score in result.scores for label in score.parameters)
            for score in result.scores
            if (errors := score.parameters.get(label))
        ]
        self.parameters.set_rows(rows)
        self._tabs.setTabVisible(1, bool(rows))
        self.notices.set_notices(result.notices)

    def _show_overlays(self, drawn: Drawn) -> None:
        count = len(drawn.overlays)
        self.plots += [_Overlay(index) for index in range(len(self.plots), count)]
        across = count if count <= 3 else min((count + 1) // 2, 4)
        for plot in self.plots:
            self._grid.removeWidget(plot)
            plot.hide()
        for index, (plot, (label, fits)) in enumerate(zip(self.plots, drawn.overlays, strict=False)):
            self._grid.addWidget(plot, *divmod(index, across))
            plot.show_fits(label, fits, drawn)
            plot.show()


def _figure(value: float) -> Cell:
    return Cell(value, words.number(value, 3) if not math.isnan(value) else "–")


def _score_row(score: Score) -> Row:
    failed = Cell(
        score.failed,
        words.percent(score.failed),
        score.outcome.first_failure,
        "warning" if score.failed else None,
    )
    nearest = Cell(score.nearest, words.percent(score.nearest, 2))
    return score.outcome.label, failed, *map(_figure, score.quantile[1:]), nearest, _figure(score.curve_error)
