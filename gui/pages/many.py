"""Every group, or every column, fitted in one run."""

import math
from functools import partial

from PySide6.QtCore import QTimer

from engine import words
from engine.assessment.confidence.query import Asked, Query, usual_ppk
from engine.assessment.selection.ranking import Settings
from engine.export.findings import parameter_text
from engine.export.report import NamedModel, Part, Report
from engine.export.workbook import write_workbook
from engine.notices import Level, warning
from engine.project.many import ColumnResult, Reply, batch_samples, batch_selection, opening, outcomes, reply
from engine.project.scores import score
from engine.project.sentences import figure_style, limits_text, ppk_text, question_title
from engine.reading import Selection, Workbook
from gui.exporting.commands import write_file
from gui.exporting.pdf import write_pdf
from gui.pages.fit import terms
from gui.pages.fit.query_bar import QueryBar, shown_query
from gui.pages.page import Page
from gui.plots.groups import GroupPlots
from gui.session import Session
from gui.tasks import Job
from gui.widgets import file_dialogs
from gui.widgets.layout import button, column, row
from gui.widgets.notices import NoticeList
from gui.widgets.table import Cell, Column, Row, RowsView
from gui.widgets.text import Label

_REDRAW_MILLISECONDS = 300
_CAPABILITY = (
    Column("Ppk", "By the model's percentiles."),
    Column("Usual Ppk", "By the mean and the standard deviation, as for a normal curve."),
)


def _columns(query: Query) -> list[Column]:
    return [
        Column("Name", "Double-click a row to open it on the Fit page."),
        Column("Values", "How many values were fitted."),
        Column(question_title(query), "The answer to your question, as on the Fit page."),
        Column("Likely", f"Its interval, with {words.percent(query.confidence)} confidence."),
        *(_CAPABILITY if query.asked is Asked.OUTSIDE else []),
        Column("By", "The model that gives this row's figures."),
        Column("Best formula", "The starred fit."),
        Column("Fit", "How closely that formula follows the data."),
        terms.percentile(0.5),
        terms.MEAN,
        *([] if query.asked is Asked.OUTSIDE else [Column("Parameters", "Those of the best formula.")]),
        Column("Warnings", "Click a row to read them."),
    ]


class ManyPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.outcomes: list[ColumnResult] = []
        self.replies: dict[ColumnResult, Reply | None] = {}
        self._asked: object = None  # what the replies were last started for
        self.question = QueryBar(session)
        self.plots = GroupPlots()
        self._inputs: tuple[Workbook, Selection, Settings] | None = None
        self._problem = ""
        self.headline = Label(look="answer", wrap=True)
        self.hint = Label(look="muted", wrap=True)
        self.table = RowsView("Results for each column or group")
        self.notices = NoticeList()
        self.again = button("Fit again", self._start)
        self.open = button("Open this row", lambda: self._open(self.table.current_row()))
        self.export = button(
            "Export all…", self.export_all, "A workbook with every row's model, or a PDF report."
        )
        top = row((self.headline, 1), self.again, self.open, self.export)
        self.setLayout(
            column(self.question, top, self.hint, (self.plots, 1), (self.table, 1), self.notices, margin=6)
        )
        self._redraw = QTimer(self, singleShot=True, interval=_REDRAW_MILLISECONDS)
        self._redraw.timeout.connect(self._show)
        self.table.chosen.connect(self._show_chosen)
        self.table.opened.connect(self._open)

    def refresh(self) -> None:
        project = self.session.project
        inputs = None
        if project.workbook and project.selection:
            inputs = project.workbook, batch_selection(project.selection), project.settings
        if inputs != self._inputs:
            self._inputs = inputs
            self._start()
        self._show()

    def _ask(self) -> None:
        """Put the question to every row that has arrived. Those that have answered it are not asked again."""
        query, seed = shown_query(self.session), self.session.project.seed
        if (query, seed) != self._asked:
            self._asked, self.replies = (query, seed), {}
            self.session.tasks.drop("many replies")
        waiting = [one for one in self.outcomes if one not in self.replies]
        if waiting and not self.session.tasks.busy("many replies"):

            def work(job: Job) -> dict[ColumnResult, Reply | None]:
                return {one: reply(one, query, seed, job) for one in waiting}

            self.session.tasks.run("many replies", "", work, self._replied)

    def _replied(self, replies: dict[ColumnResult, Reply | None]) -> None:
        self.replies |= replies
        self._show()

    def _start(self) -> None:
        self.outcomes, self._problem, self._asked = [], "", None
        self.session.tasks.drop("many")
        if self._inputs:
            stopped = partial(self._finish, "Fitting was stopped before the end.")
            work = partial(self._work, *self._inputs)
            self.session.tasks.run("many", "Fitting", work, self._arrive, self._finish, stopped)
        self._show()

    def _work(
        self, workbook: Workbook, selection: Selection, settings: Settings, job: Job
    ) -> list[ColumnResult]:
        samples, found = batch_samples(workbook, selection, job), {}
        for outcome in outcomes(samples, settings, job):
            found[outcome.name] = outcome
            job.post(self._add, outcome)
        return [found[name] for name in samples]

    def _add(self, outcome: ColumnResult) -> None:
        self.outcomes.append(outcome)
        if not self._redraw.isActive():
            self._redraw.start()

    def _arrive(self, ordered: list[ColumnResult]) -> None:
        self.outcomes = ordered
        self._finish("")

    def _finish(self, problem: str) -> None:
        self._problem = problem
        self._show()

    def _show(self) -> None:
        self._ask()
        self.question.refresh()
        self.question.setVisible(self._inputs is not None)
        query = shown_query(self.session)
        split = self._inputs is not None and self._inputs[1].split is not None
        busy, fitted = self.session.tasks.busy("many"), sum(bool(one.ranking) for one in self.outcomes)
        total = words.counted(len(self.outcomes), "group" if split else "column")
        if self._inputs is None:
            self.headline.setText("Open a spreadsheet to fit all its columns, or every group in one.")
        else:
            self.headline.setText(self._problem or ("Fitting…" if busy else f"Fitted {fitted} of {total}."))
        left_out = (n for one in self.outcomes[:1] for n in one.notices if n.code == "identifiers")
        self.hint.setText(
            "".join(f"{notice} " for notice in left_out)
            + "Double-click a row to open it. "
            + ("" if split else "For a row for each supplier or item, choose “Split by” on the left.")
        )
        self.hint.setVisible(self._inputs is not None)
        columns = _columns(query)
        rows = (_row(outcome, self.replies.get(outcome), query) for outcome in self.outcomes)
        self.table.set_rows(
            [[*cells[:-1], *[None] * (len(columns) - len(cells)), cells[-1]] for cells in rows], columns
        )
        self.again.setVisible(bool(self._problem))
        self.export.setEnabled(bool(fitted) and not busy and len(self.replies) == len(self.outcomes))
        self._show_chosen()

    def _show_chosen(self) -> None:
        index = self.table.current_row()
        self.open.setEnabled(index is not None)
        chosen = None if index is None else self.outcomes[index]
        self.notices.set_notices((self.replies.get(chosen) or chosen).notices if chosen else ())
        self.plots.show_replies(
            self._answered, self.replies.get(chosen) if chosen else None, shown_query(self.session)
        )

    @property
    def _answered(self) -> list[Reply]:
        return [found for found in map(self.replies.get, self.outcomes) if found]

    def _open(self, index: int | None) -> None:
        if index is not None and self._inputs:
            name = self.outcomes[index].name
            self.session.change(f"Open {name}", selection=opening(*self._inputs[:2], name))
            self.session.select("")
            self.session.page_wanted.emit("Fit")

    def export_all(self, as_pdf: bool = False) -> None:
        project, read = self.session.project, self.session.extraction
        models = (found.model for found in self._answered)
        unfitted = [
            warning("not-fitted", f"{one.name} could not be fitted. {' '.join(one.notices[:1])}")
            for one in self.outcomes
            if not one.ranking
        ]
        report = Report(
            tuple(NamedModel(model.name, model.distribution, model.fit, model.remarks) for model in models),
            parts=(Part.SUMMARY, Part.MODELS, Part.DATA, Part.ABOUT),
            settings=project.settings,
            sources=project.sources,
            reading=(*(read.notices if read and read.selection.split is not None else ()), *unfitted),
            own_query=shown_query(self.session),
            known_answers=tuple(found.answer for found in self._answered),
        )
        kinds = {".pdf": "PDF"} if as_pdf else {".xlsx": "Excel workbook", ".pdf": "PDF"}
        if path := file_dialogs.file_to_save(self, "Export all rows", "Models", kinds):
            write = write_pdf if path.suffix.lower() == ".pdf" else write_workbook
            write_file(self.session, path, lambda job: write(path, report, job))


def _row(outcome: ColumnResult, found: Reply | None, query: Query) -> Row:
    """It may be short of cells before its last."""
    warnings = " ".join(notice for notice in (found or outcome).notices if notice.level is not Level.NOTE)
    formula = outcome.ranking and outcome.ranking.recommended
    if not (found and formula):
        return [outcome.name, outcome.size, Cell("…" if formula else "not fitted", colour="muted"), warnings]
    scores, (figure, capability) = score(found.model), found.answer
    indices = (capability.ppk.value, usual_ppk(query, formula.sample)) if capability else ()
    return [
        outcome.name,
        outcome.size,
        terms.answer(figure.value, query, scores.width),
        limits_text(figure, query, figure_style(found.model.distribution, query, figure)),
        *(Cell(index, ppk_text(index)) if not math.isnan(index) else None for index in indices),
        found.model.distribution.label,
        formula.distribution.label,
        terms.grade(formula.judgement),
        terms.located(scores.quantiles[0.5], scores.width),
        terms.moment(scores.mean, scores.width),
        *([] if capability else [parameter_text(formula.distribution)]),
        warnings,
    ]
