"""The answer in a sentence, the plots, the ranking, and the selected model's parameters."""

from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFont, QFontMetrics
from PySide6.QtWidgets import QPushButton, QSplitter

from engine.assessment.confidence.query import Answer, answer_to
from engine.families.base import Distribution
from engine.notices import Notice, note, warning
from engine.project.comparison import exact_figures, live_figures
from engine.project.model import Model
from engine.project.scores import known_score, score
from engine.project.sentences import headline, on_question
from engine.project.uncertainty import Uncertainty, firm_up, has_intervals, known_uncertainty, plain_answer
from engine.reading.questions import still_open
from gui import preferences, theme
from gui.exporting import CopyAsMenu
from gui.pages.fit.comparison import ComparisonTable, DetailsTable
from gui.pages.fit.options import RankingOptions
from gui.pages.fit.parameters import ParameterPane
from gui.pages.fit.plots import FitPlots
from gui.pages.fit.query_bar import QueryBar, shown_query
from gui.pages.fit.results import ResultsTable
from gui.pages.page import Page
from gui.session import Session
from gui.widgets.layout import Fold, button, column, panel, row, scrolling
from gui.widgets.notices import NoticeList
from gui.widgets.text import Label, tooltip

# Arriving rows are drawn this often, and the bootstrap waits this long for the user to settle on a row.
_PAUSE_MILLISECONDS = 200
_LIKELY = "“Likely” is a 90% interval: nine samples in ten give one that holds the true figure."
_HEIGHTS = [300, 245]  # of the plots and of the ranking
_SIDE_WIDTHS = 280, 390
_SIDE_MARGINS = 30  # with room for a scroll bar
_PROVISIONAL = "This answer is provisional until the questions beside the data are settled."
_EMPTY = "Open a spreadsheet, paste a column of numbers, or choose “I have no data”."


class FitPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.model: Model | None = None  # the one that gives the answer
        self.formula: Model | None = None  # the one with the sliders: the same, or else the starred one
        self.question = QueryBar(session)
        self._sampling: tuple[object, ...] = ()  # what the last bootstrap was started for
        self._sampling_problem = ""
        self._was_working = False
        self._asked = shown_query(session)
        self._chosen_failure: Notice | None = None
        self.headline = Label(look="answer", wrap=True)
        # Room for the answer's two lines, so that the page is not laid out again when it arrives.
        self.headline.setMinimumHeight(
            2 * QFontMetrics(QFont(self.font().family(), theme.ANSWER_POINTS)).lineSpacing() + 2
        )
        self.resume = button("Fit again", session.resume)
        self.headline.setToolTip(tooltip(_LIKELY))
        self.each_group = button("Fit each group", partial(session.page_wanted.emit, "Columns and groups"))
        self.notices = NoticeList(most=2)
        self.plots = FitPlots(session)
        self.options = RankingOptions(session)
        self.results = ResultsTable(session)
        self.parameters = ParameterPane(session)
        self.comparison = ComparisonTable()
        self.details = DetailsTable()
        self.caption = Label(look="heading", wrap=True)
        self.details_caption = Label(look="muted", wrap=True)
        self.tests = Fold("Tests and intervals", column(self.details_caption, self.details, spacing=2))
        self.copy_as = QPushButton("Copy as")
        self.copy_as.setToolTip(
            tooltip("Copy this model as a formula for Excel, Python, R or a simulation tool.")
        )
        self.copy_as.setMenu(CopyAsMenu(session, self))
        self._arrange()
        self._early = self._timer(partial(self.refresh, unasked=True))
        self._settled = self._timer(self._start_bootstrap)
        session.arrived.connect(self._expect_rows)
        self.parameters.previewed.connect(self._preview)
        self.tests.heading.toggled.connect(lambda _: self.refresh())
        self.results.chosen.connect(self._explain_failure)

    def refresh(self, unasked: bool = False) -> None:
        """Results that arrive `unasked` are drawn a part at a time, as the user may be typing or dragging."""
        session = self.session
        self._chosen_failure = None
        steps = [self._show_frame, self._show_plots, self._show_rows]
        unasked = unasked or session.working or (self._was_working and not session.stopped)
        self._was_working = session.working
        if not self.parameters.sliders.dragging:
            self.model = model = session.shown_model
            borrows = model and not (model.distribution.spec or model.own)
            self.formula = (session.project.formula if borrows else None) or model
        self._show_side()  # at once, or its sliders would still act on a model that has gone
        # The answer to a new question comes before every other model's.
        asked, self._asked = self._asked, shown_query(session)
        at_once = 0 if unasked else len(steps) - (asked != self._asked and bool(self.results.models))
        session.tasks.in_turns("draw fit", steps[at_once:])
        for step in steps[:at_once]:
            step()
        self._work_ahead()

    def _show_arrived(self, _: object) -> None:
        self.refresh(unasked=True)

    @property
    def _models(self) -> list[Model]:
        return [*self.session.project.models, *self.session.early_models]

    def _show_frame(self) -> None:
        session = self.session
        self.options.refresh()
        self.question.refresh()
        self.options.set_offered(session.extraction is not None or session.working)
        self.resume.setVisible(session.stopped)
        selection = session.project.selection
        self.each_group.setVisible(bool(selection and selection.split is not None and not selection.group))
        self._side.setVisible(self.model is not None or session.working)
        drawn = self.model is not None or session.sample is not None or session.working
        for part in (self.question, self.plots, self.plots.switches, self.results):
            part.setVisible(drawn)
        self._show_words()

    def _show_plots(self) -> None:
        if not self.parameters.sliders.dragging:
            self.plots.show_model(self.model, self.formula)
            self.plots.show_band(self._uncertainty.band if self._uncertainty else None)

    def _show_side(self) -> None:
        if not self.parameters.sliders.dragging:
            self.parameters.show_model(self.formula, None if self.model is self.formula else self.model)
            self._show_figures()
        self.copy_as.setEnabled(self.model is not None and self.model is self.session.project.selected)
        self._below.setVisible(self.model is not None)

    def _show_rows(self) -> None:
        models = self._models
        self.results.show_models(models, self.model if self.model in models else None)

    def _arrange(self) -> None:
        middle = QSplitter(Qt.Orientation.Vertical)
        middle.addWidget(self.plots)
        middle.addWidget(panel(column(self.options, (self.results, 100), None, spacing=0)))
        self.options.beside_heading.addWidget(self.plots.switches, 1)
        middle.setSizes(_HEIGHTS)
        # Only the figures scroll, so that the sliders stay in sight.
        above = row((self.caption, 1), self.copy_as)
        self._below = scrolling(column(above, self.comparison, self.tests, None, spacing=4))
        self._side = panel(column(self.parameters, (self._below, 1000), None, margin=4))
        self._side.setMinimumWidth(_SIDE_WIDTHS[0])
        whole = QSplitter()
        top = row((self.headline, 1), self.resume, self.each_group)
        whole.addWidget(panel(column(self.question, top, self.notices, (middle, 1), margin=4, spacing=3)))
        whole.addWidget(self._side)
        whole.setStretchFactor(0, 1)
        whole.setSizes([690, 300])
        for name, splitter in (("fit columns", whole), ("fit plots and ranking", middle)):
            splitter.setChildrenCollapsible(False)
            preferences.remember_splitter(splitter, name)
        self.setLayout(column(whole))

    def _timer(self, action: object) -> QTimer:
        timer = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        timer.timeout.connect(action)
        return timer

    def _expect_rows(self) -> None:
        if self.isVisible() and not self._early.isActive():
            self._early.start()

    @property
    def _uncertainty(self) -> Uncertainty | None:
        return self._uncertainty_of(self.model)

    def _uncertainty_of(self, model: Model | None) -> Uncertainty | None:
        return known_uncertainty(
            model.fit if model else None, shown_query(self.session), self.session.project.seed
        )

    def _answer(self, model: Model) -> Answer:
        return (
            self._uncertainty.answer if self._uncertainty else plain_answer(model, shown_query(self.session))
        )

    def _show_figures(self) -> None:
        model, formula, query = self.model, self.formula, shown_query(self.session)
        if model and formula:
            figures = exact_figures(model) or live_figures(model.distribution, model)
            self.caption.setText(f"Figures of {model.name}")
            self.comparison.show_figures(
                model, figures, query, self._answer(model), self._uncertainty, live=False
            )
            self.details_caption.say("" if formula is model else f"These are of {formula.name}.")
            self.details.show_details(formula, self._uncertainty_of(formula))
            widest = max(
                self.comparison.natural_width,
                self.details.natural_width if self.tests.heading.isChecked() else 0,
            )
            # It only grows, so that the plots do not jump from one model to the next.
            self._side.setMinimumWidth(
                max(min(widest + _SIDE_MARGINS, _SIDE_WIDTHS[1]), self._side.minimumWidth())
            )

    def _preview(self, distribution: Distribution) -> None:
        formula, query = self.formula, shown_query(self.session)
        assert formula
        if formula is self.model:
            self.plots.show_band(None)
        self.plots.preview(distribution)
        self.caption.setText(f"Figures of {formula.name}")
        figures, answer = live_figures(distribution, formula), answer_to(query, distribution)
        self.comparison.show_figures(formula, figures, query, answer, None, live=True)

    def _show_words(self) -> None:
        session, model, uncertainty = self.session, self.model, self._uncertainty
        scores, ranking, query = (
            known_score(model) if model else None,
            session.project.ranking,
            shown_query(session),
        )
        if session.problem:
            self.headline.setText(session.problem)
        elif session.stopped:
            self.headline.setText("Fitting was stopped before the end, so there is no recommendation.")
        elif session.working:
            self.headline.setText("Fitting…")
        elif model is None:
            self.headline.setText(
                "No family could be fitted. Click a row to see why." if session.project.ranking else _EMPTY
            )
        elif scores:
            self.headline.setText(headline(model, ranking, query, self._answer(model)))
        if model and not scores:
            return  # the old words stand for the moment that the new take, so that the plots do not jump
        about: tuple[Notice, ...] = ranking.notices if ranking and not (model and model.standalone) else ()
        if model and scores and not session.working:
            about = on_question(model, ranking, query, (*scores.notices, *about))
        is_provisional = (
            model and model.fit and session.extraction and still_open(session.extraction.questions)
        )
        self.notices.set_notices(
            [
                *([self._chosen_failure] if self._chosen_failure else []),
                *([warning("provisional", _PROVISIONAL)] if is_provisional else []),
                *about,
                *(uncertainty.notices if uncertainty else ()),
                *([note("no-intervals", self._sampling_problem)] if self._sampling_problem else []),
            ]
        )

    def _explain_failure(self, index: int) -> None:
        if index >= len(self.results.models):
            self._chosen_failure = warning(
                "failure", self.results.failures[index - len(self.results.models)].reason
            )
            self._show_words()

    def _work_ahead(self) -> None:
        tasks = self.session.tasks
        if unscored := [model for model in self._models if known_score(model) is None]:
            tasks.run("score", "", lambda job: [score(model) for model in unscored], self._show_arrived)
        session = self.session
        wanted = (
            self.model,
            self.formula,
            shown_query(session),
            session.project.seed,
            session.working,
            self.tests.heading.isChecked(),
        )
        if wanted != self._sampling:
            # A new question is taken up at once, but a row may only be passed on the way to another.
            at_once = self._sampling[:1] == wanted[:1] or self.model is session.project.leading
            self._sampling, self._sampling_problem = wanted, ""
            # In a turn of its own, so that the page is painted before a worker competes with it.
            tasks.in_turns("bootstrap", [self._start_bootstrap] if at_once else [])
            if not at_once:
                self._settled.start()

    def _start_bootstrap(self) -> None:
        """For the answer, and then for the formula beside it if its tests are in view."""
        session = self.session
        for model in (self.model, self.formula if self.tests.heading.isChecked() else None):
            known = self._uncertainty_of(model)
            if (
                model
                and model.fit
                and has_intervals(model.fit)
                and not (session.working or (known and known.final))
            ):
                work = partial(firm_up, model.fit, shown_query(session), session.project.seed)
                session.tasks.run(
                    "bootstrap", "Working out intervals", work, self._firmer, self._no_intervals
                )
                return

    def _firmer(self, found: Uncertainty) -> None:
        self._show_arrived(found)
        self._start_bootstrap()

    def _no_intervals(self, reason: str) -> None:
        self._sampling_problem = f"There are no intervals for this fit. {reason}"
        self._show_words()
