"""The selected model's figures beside the data's."""

import math
from dataclasses import replace

from engine import words
from engine.assessment.confidence.limits import Interval
from engine.assessment.confidence.query import Answer, Figure, Query
from engine.assessment.resampling.bootstrap import TESTS
from engine.assessment.selection.recommendation import Criterion
from engine.data.censoring import seen_shares
from engine.project.comparison import Figures, data_answer, data_figures
from engine.project.model import Kind, Model
from engine.project.scores import SHARES
from engine.project.sentences import figure_style, limits_text, parts_per_million, ppk_text, question_title
from engine.project.uncertainty import Uncertainty
from gui.pages.fit import terms
from gui.widgets.table import Cell, Column, Row, RowsView

_UNKNOWN = Cell(math.nan, "–", "Not known from the data alone.")
_PPK = Column("Ppk", "The room to the nearer limit, over the reach of the model's outer 0.135% on that side.")


def _named(term: Column) -> Cell:
    return Cell(term.title, tip=term.tip)


def _unseen(cell: Cell) -> Cell:
    tip = "This lies among the open-ended values, so it rests on the model's shape."
    return cell if cell.colour else replace(cell, tip=tip, colour="warning")


def _interval(interval: Interval | None, width: float = 0.0) -> Cell | None:
    if interval is None or not any(map(math.isfinite, interval)):
        return None
    ends = [terms.placed(end, max(width, interval[1] - interval[0]), 3) for end in interval]
    return Cell(" – ".join(ends if ends[0] != ends[1] and width else words.interval(*interval)))


class ComparisonTable(RowsView):
    """Follows a slider, so it is kept small. The answer comes first."""

    def __init__(self) -> None:
        super().__init__("Model beside the data", sortable=False)
        self._live = False

    def show_figures(
        self,
        model: Model,
        figures: Figures,
        query: Query,
        answer: Answer,
        uncertainty: Uncertainty | None,
        live: bool,
    ) -> None:
        sample = model.fit.sample if model.fit else None
        width = figures.quantiles[2] - figures.quantiles[0]
        names = [terms.MEAN, terms.SD, *map(terms.percentile, SHARES)]
        ours = [terms.moment(figures.mean, width), terms.moment(figures.sd)]
        ours += (terms.located(value, width) for value in figures.quantiles)
        if sample:
            first, last = seen_shares(sample)
            hidden = [last < 1, last < 1, *(not first <= share <= last for share in SHARES)]
            ours = [_unseen(cell) if out else cell for cell, out in zip(ours, hidden, strict=True)]
        theirs = data_figures(sample) if sample else [None] * len(names)
        likely = (
            [uncertainty.mean, None, *uncertainty.quantiles.values()] if uncertainty else [None] * len(names)
        )
        rows = _answer_rows(model, query, answer, width)
        rows += [
            [
                _named(name),
                _UNKNOWN if seen is None else terms.located(seen, width),
                value,
                _interval(interval, width),
            ]
            for name, seen, value, interval in zip(names, theirs, ours, likely, strict=True)
            if name.title != question_title(query)
        ]
        basis = f" {uncertainty.basis}" if uncertainty else ""
        columns = [
            Column(""),
            Column("Data"),
            Column(model.name if model.kind is Kind.COMBINED else "Model", model.name),
            Column("Likely", f"A {words.percent(query.level)} interval.{basis}"),
        ]
        if sample:
            rows += [
                [
                    _named(term),
                    None,
                    terms.statistic(value, digits),
                    "approximate" if figures.approximate else None,
                ]
                for term, value, digits in (
                    (terms.CRITERIA[Criterion.AD], figures.ad, 3),
                    (terms.CRITERIA[Criterion.KS], figures.ks, 3),
                    (Column("Log-lik.", terms.LOGLIK.tip), figures.loglik, 5),
                )
            ]
        else:
            rows, columns = [row[::2] for row in rows], columns[::2]
        if live and self._live:
            column = 2 if sample else 1
            self.set_column(column, [row[column] for row in rows])
        else:
            self.set_rows(rows, columns, resize=not live)
            self.fit_height()
        self._live = live


def _answer_rows(model: Model, query: Query, answer: Answer, width: float) -> list[Row]:
    seen = data_answer(model.fit.sample, query) if model.fit else None
    style = figure_style(model.distribution, query, answer.figure) if answer.figure.limits else str
    rows: list[Row] = [
        [
            Cell(question_title(query), tip="The answer to your question.", bold=True),
            _UNKNOWN if seen is None else terms.answer(seen, query, width),
            terms.answer(answer.figure.value, query, width),
            limits_text(answer.figure, query, style),
        ]
    ]
    if answer.capability:
        below, above, ppk = answer.capability

        def side(name: str, share: Figure) -> Row:
            return [
                name,
                None,
                terms.answer(share.value, query, width),
                limits_text(share, query, parts_per_million),
            ]

        if len(query.marks) > 1:
            rows += [side("Below", below), side("Above", above)]
        rows.append(
            [
                _named(_PPK),
                None,
                Cell(ppk.value, ppk_text(ppk.value)),
                limits_text(ppk, query, ppk_text, True),
            ]
        )
    return rows


class DetailsTable(RowsView):
    """Tests, parameter intervals and further figures, for whoever looks."""

    def __init__(self) -> None:
        super().__init__(
            "Tests and intervals", [Column(""), Column("Value"), Column("How sure")], sortable=False
        )

    def show_details(self, model: Model, uncertainty: Uncertainty | None) -> None:
        distribution = model.distribution
        rows: list[Row] = [[label, value, None] for label, value in distribution.derived().items()]
        rows += [
            [_named(terms.SKEWNESS), terms.moment(distribution.skewness()), None],
            [_named(terms.KURTOSIS), terms.moment(distribution.kurtosis()), None],
        ]
        if uncertainty and model.fit:
            labels = {parameter.name: parameter.label for parameter in distribution.spec}
            rows += [
                [labels[name], distribution.parameters[name], _interval(interval)]
                for name, interval in uncertainty.parameters.items()
            ]
            rows += [
                [
                    Cell(test.label, tip=terms.P_VALUE),
                    terms.statistic(model.fit.statistics[name], 3),
                    f"p = {words.number(uncertainty.p_values[name], 2)}",
                ]
                for name, test in TESTS.items()
                if name in uncertainty.p_values
            ]
        self.set_rows(rows)
        self.fit_height()
