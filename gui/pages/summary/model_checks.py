"""Checks of the selected model that few need, each worked out only while its fold is open."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from engine import words
from engine.assessment.goodness.resample_test import resample_test
from engine.assessment.shape.residual_life import residual
from engine.data.sample import Sample
from engine.families.base import Distribution
from engine.families.order_statistics import average_variance, expected_order_statistics, order_covariances
from gui.session import Session
from gui.widgets.figures_table import FiguresTable
from gui.widgets.layout import Fold, column, form
from gui.widgets.number_box import NumberBox
from gui.widgets.table import Cell, Column, Row
from gui.widgets.text import Label

# A sentence, and rows for the table.
Finding = tuple[str, list[Row]]

_USUAL_COUNT = 10
_MOST_AVERAGED = 50  # the work grows as the square of this
_AVERAGES = {
    "Mean of the top 5% (U)": (0.95, 1),
    "Of the middle half (M)": (0.25, 0.75),
    "Of the bottom 5% (L)": (0, 0.05),
}
_RANK_COLUMNS = [
    Column("Value"),
    Column("Expected", "Its average over many samples."),
    Column("Spread", "Its standard deviation from sample to sample."),
]


class _Check(Fold):
    """`work` is given the number in the box, and runs on another thread."""

    def __init__(self, session: Session, title: str, asks: str, columns: list[Column]) -> None:
        self.box = NumberBox(asks)
        self.sentence = Label(wrap=True)
        self.table = FiguresTable(title, columns, sortable=False)
        content = column(self.sentence, self.table)
        if asks:
            content.insertLayout(0, form((asks, self.box)))
        super().__init__(title, content)
        self._tasks, self._title = session.tasks, title
        self._work: Callable[[float], Finding] | None = None
        self.heading.toggled.connect(self._run)
        self.box.entered.connect(self._run)

    def offer(self, work: Callable[[float], Finding] | None, number: float = 0.0) -> None:
        self._work = work
        self.setVisible(work is not None)
        self.box.set_value(number)
        self._run()

    def _run(self) -> None:
        self._tasks.drop(self._title)
        work, number = self._work, self.box.value() or 0.0
        if work and self.heading.isChecked():
            self._show(("Working…", []))
            self._tasks.run(
                self._title, "", lambda job: work(number), self._show, lambda why: self._show((why, []))
            )

    def _show(self, finding: Finding) -> None:
        sentence, rows = finding
        self.sentence.say(sentence)
        self.table.set_rows(rows)
        self.table.fit_height()
        self.table.setVisible(bool(rows))


class ModelChecks(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.heading = Label(look="heading", wrap=True)
        self.residual = _Check(
            session, "Hazard and residual moments", "Having reached", [Column("Figure"), Column("Value")]
        )
        self.resample = _Check(session, "Su's resample test", "", [])
        self.ranks = _Check(session, "Order statistics", "Number of values", _RANK_COLUMNS)
        self.setLayout(column(self.heading, self.resample, self.ranks, self.residual, spacing=2))

    def show_model(self, sample: Sample | None, model: Distribution | None, name: str) -> None:
        self.heading.say(f"More about {name}" if model else "")
        seed = self._session.project.seed
        self.resample.offer((lambda _: _resampled(model, sample, seed)) if model and sample else None)
        self.ranks.offer(partial(_ranks, model) if model and not model.discrete else None, _USUAL_COUNT)
        self.residual.offer(
            partial(_residual, model) if model else None, _rounded_median(model) if model else 0
        )


def _rounded_median(model: Distribution) -> float:
    return float(f"{model.ppf(0.5):.4g}")


def _resampled(model: Distribution, sample: Sample, seed: int) -> Finding:
    passed, runs = resample_test(model, sample, seed)
    return (
        f"In {words.number(passed)} of {words.number(runs)} trials, draws from the model could not be told "
        "from a random 90% of the data. A good fit passes about 900; with few values, so may a poor one."
    ), []


def _ranks(model: Distribution, count: float) -> Finding:
    n = round(count)
    names = {n - 1: "Second largest", (n + 1) // 2: "Middle", 1: "Smallest", n: "Largest"}
    ranks = sorted(rank for rank in names if 1 <= rank <= n)
    means, covariances = expected_order_statistics(model, n, ranks), order_covariances(model, n, ranks)
    rows: list[Row] = [
        (f"{names[rank]} (no. {words.number(rank)})", means[index], covariances[index, index] ** 0.5)
        for index, rank in enumerate(ranks)
    ]
    if n <= _MOST_AVERAGED:
        rows += [
            (name, None, average_variance(model, n, *shares) ** 0.5) for name, shares in _AVERAGES.items()
        ]
    return f"Of {words.counted(n, 'value')} drawn from the model:", rows


def _residual(model: Distribution, x: float) -> Finding:
    found = residual(model, x)
    if not found.share:
        return f"This model gives no values as large as {words.number(x)}.", []
    return f"{words.percent(found.share)} of values are {words.number(x)} or more. Of those:", [
        (Cell("Hazard", tip="The rate of ending just here, for each unit further."), found.hazard),
        (Cell("Mean", tip="Where they end, on average."), found.mean),
        (Cell("Still to go", tip="The mean, less the value already reached."), found.remaining),
        (Cell("Standard deviation", tip="How much their ends vary."), found.sd),
    ]
