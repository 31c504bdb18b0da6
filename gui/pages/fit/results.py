"""The table of models, best first."""

import math
from collections.abc import Sequence

from PySide6.QtGui import QAction, QKeySequence, Qt
from PySide6.QtWidgets import QInputDialog

from engine import words
from engine.assessment.confidence.query import bare_answer
from engine.assessment.selection.ranking import Failure
from engine.assessment.selection.recommendation import Criterion
from engine.families import catalog
from engine.project import edits
from engine.project.model import Model
from engine.project.scores import SHARES, Scores, gaps_to_best, known_score
from engine.project.sentences import question_title
from engine.project.uncertainty import capability_widening
from gui.pages.fit import terms
from gui.pages.fit.query_bar import shown_query
from gui.session import Session
from gui.widgets.table import Cell, Column, Row, RowsView

_NAME = Column(
    "Model", "Click a row to see it. Tick rows to draw them together. ★ is the best simple formula."
)
_FURTHER = (Criterion.KS, Criterion.AIC, Criterion.BIC)


class ResultsTable(RowsView):
    def __init__(self, session: Session) -> None:
        super().__init__("Fit results")
        self._session = session
        self.models: Sequence[Model] = ()
        self.failures: Sequence[Failure] = ()
        self._shown: object = None
        self.setMinimumHeight(90)
        self.rename = QAction("Rename…", self)
        self.remove = QAction("Remove", self)
        self.remove.setShortcut(QKeySequence.StandardKey.Delete)
        self.remove.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addActions([self.rename, self.remove])
        self.rename.triggered.connect(self._rename)
        self.remove.triggered.connect(self._remove)
        self.chosen.connect(self._choose)
        self.toggled.connect(
            lambda row, on: session.commit("Overlay", edits.overlay(session.project, self.models[row], on))
        )

    def show_models(self, models: Sequence[Model], selected: Model | None) -> None:
        project = self._session.project
        scored = [(model, known_score(model) is not None) for model in models]
        state = (
            scored,
            selected,
            project.ranking,
            project.overlaid,
            project.workbook,
            shown_query(self._session),
        )
        # A click on a family that failed moves the highlight and nothing else.
        if state == self._shown and self.current_row() == (models.index(selected) if selected else None):
            return
        self._shown = state
        self.models, self.failures = models, project.ranking.failures if project.ranking else ()
        columns = (
            [_NAME, self._answer_column(), *self._figure_columns()]
            if project.workbook is None
            else self._columns()
        )
        gaps = gaps_to_best(models, project.ranking, self._gap_criterion)
        rows = [self._row(model, gaps.get(model, math.nan)) for model in models]
        rows += map(_failed_row, self.failures)
        moved = selected is not None and self.current_row() != models.index(selected)
        self.set_rows([[*cells, *[None] * (len(columns) - len(cells))] for cells in rows], columns)
        self.select(models.index(selected) if selected else None, scroll=moved)
        for action in (self.rename, self.remove):
            action.setEnabled(bool(selected and selected.own))

    @property
    def _gap_criterion(self) -> Criterion:
        chosen = self._session.project.settings.criterion
        return Criterion.AICC if chosen.is_distance else chosen

    def _columns(self) -> list[Column]:
        name = terms.CRITERIA[self._gap_criterion].title
        return [
            _NAME,
            Column("Fit", "How closely the model follows the data. Point at a cell for the reason."),
            Column(
                f"Δ{name}",
                f"{name} behind the best trustworthy fit: up to 2 is a tie, and over 10 is far worse.",
            ),
            terms.CRITERIA[Criterion.AD],
            self._answer_column(),
            *self._figure_columns(),
            *(terms.CRITERIA[criterion] for criterion in _FURTHER),
            terms.LOGLIK,
            Column("Method", "How the parameters were chosen."),
        ]

    def _answer_column(self) -> Column:
        return Column(question_title(shown_query(self._session)), "Each model's answer to your question.")

    @property
    def _shares(self) -> list[float]:
        return [share for share in SHARES[1:] if share != shown_query(self._session).probability]

    def _figure_columns(self) -> list[Column]:
        return [*map(terms.percentile, self._shares), terms.MEAN, terms.SD]

    def _row(self, model: Model, gap: float) -> Row:
        project, scores = self._session.project, known_score(model)
        recommended = model is project.recommended
        title = f"★ {model.name}" if recommended else model.name
        tip = f"{'Recommended. ' if recommended else ''}{model.distribution.summary}"
        name = Cell(model.name, title, tip, bold=recommended, checked=model.key in project.overlaid)
        if scores is None:
            return [name]
        query = shown_query(self._session)
        figures = [
            terms.answer(
                bare_answer(query, model.distribution, capability_widening(model.fit)), query, scores.width
            ),
            *(terms.located(scores.quantiles[share], scores.width) for share in self._shares),
            terms.moment(scores.mean, scores.width),
            terms.moment(scores.sd),
        ]
        if project.workbook is None:
            return [name, *figures]
        judged = self._judged(model, scores, gap)
        return [name, *judged[:3], *figures, *judged[3:]]

    def _judged(self, model: Model, scores: Scores, gap: float) -> list[Cell | None]:
        if not (scores.verdict and scores.criteria):
            return [None] * 3
        return [
            terms.grade(scores.verdict),
            Cell(gap, words.number(round(gap, 1))) if math.isfinite(gap) else terms.statistic(None),
            terms.statistic(scores.criteria[Criterion.AD], 3),
            *(terms.statistic(scores.criteria[each], 3 if each.is_distance else 6) for each in _FURTHER),
            terms.statistic(scores.loglik, 6),
            Cell(model.method_label),
        ]

    def _choose(self, row: int) -> None:
        if row < len(self.models):
            self._session.select(self.models[row].key)

    def _remove(self) -> None:
        project = self._session.project
        if project.selected and project.selected.own:
            self._session.commit("Remove model", edits.remove(project, project.selected))

    def _rename(self) -> None:
        if model := self._session.project.selected:
            name, accepted = QInputDialog.getText(self, "Rename", "Name of this model", text=model.name)
            current = self._session.project.model(model.key)
            if accepted and name.strip() and current:
                self._session.commit(
                    "Rename model", edits.rename(self._session.project, current, name.strip())
                )


def _failed_row(failure: Failure) -> Row:
    label = catalog.family(failure.family).label
    return [
        Cell(label, tip=failure.reason, colour="muted"),
        Cell("not fitted", tip=failure.reason, colour="muted"),
    ]
