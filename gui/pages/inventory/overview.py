"""The first sight of a planner's files: what was found in them, and what is still to be said."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from engine import words
from engine.families.discrete.table import ProbabilityTable
from engine.inventory import answers
from engine.inventory.inputs import Source
from engine.inventory.portfolio.reports import overview
from engine.inventory.portfolio_inputs import ItemField
from engine.notices import Level
from engine.project.remembering import constant_lead_days
from engine.reading.questions import Question, questions_of, still_open
from gui.pages.inventory.planner import Planner
from gui.pages.inventory.portfolio.order_list import REVIEWS
from gui.pages.inventory.view_bar import View
from gui.widgets.layout import button, column, panel, row, scrolling
from gui.widgets.notices import NoticeList
from gui.widgets.number_box import NumberBox
from gui.widgets.question_list import QuestionList, RadioRow
from gui.widgets.text import Label, set_look

_LEAD_TIMES = {2.0: "2 days", 7.0: "a week", 14.0: "two weeks", 28.0: "four weeks"}
# Notes that say how the tables were put together, and warnings that a question on this screen repeats.
_TOLD = ("pieces", "joined", "rows-merged")
_ASKED = ("provisional", "movement-types", "period-assumed", "lead-time-unit")
_MOST_LETTERS = 170


class _Figures(QWidget):
    """A few lines of a name and its figure."""

    def __init__(self, title: str, are_numbers: bool) -> None:
        super().__init__()
        self.lines: list[tuple[Label, Label]] = []
        self._grid, self._are_numbers = QGridLayout(), are_numbers
        self._grid.setHorizontalSpacing(16)
        self._grid.setColumnStretch(0 if are_numbers else 1, 1)
        self.setLayout(column(Label(title, "heading"), self._grid, spacing=4))

    def show_lines(self, lines: list[tuple[str, str, str]]) -> None:
        """Each has its name, its figure, and the figure's look."""
        while len(self.lines) < len(lines):
            self.lines.append((Label(wrap=self._are_numbers), Label(wrap=not self._are_numbers)))
            for at, label in enumerate(self.lines[-1]):
                self._grid.addWidget(label, len(self.lines), at)
            if self._are_numbers:
                self.lines[-1][1].setAlignment(Qt.AlignmentFlag.AlignRight)
        for (name, figure), (text, value, look) in zip(
            self.lines, [*lines, *[("", "", "")] * len(self.lines)], strict=False
        ):
            name.say(text)
            figure.say(value)
            set_look(figure, look)
        self.setVisible(bool(lines))


class OverviewView(QWidget):
    accepted = Signal()
    stock_wanted = Signal()

    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner = planner
        self.headline, self.sentence = Label(look="answer", wrap=True), Label(look="muted", wrap=True)
        self.largest, self.findings = (
            _Figures("The largest, in units over all rows", True),
            _Figures("Beside the demand", False),
        )
        self.notices, self.questions = NoticeList(most=4), QuestionList(offers_accept=False)
        self.lead_time = RadioRow("How long does a delivery take?", _LEAD_TIMES)
        self.lead_days = NumberBox("The days that a delivery takes", placeholder="or … days")
        self.lead_time.add(self.lead_days)
        self.review = RadioRow("How often do you order?", REVIEWS)
        self.accept = button("That is right: show the plan", self._accept, primary=True)
        self.tables = button("Look at the tables", lambda: planner.view_wanted.emit(View.TABLES))
        self.add_stock = button(
            "Open a stock list…", self.stock_wanted.emit, "A file with each item's stock on hand."
        )
        self.hint = Label(look="muted", wrap=True)
        found = column(self.largest, self.findings, row(self.add_stock, None), self.notices, None, spacing=14)
        asked = column(self.lead_time, self.review, self.questions, None, spacing=8)
        body = scrolling(row((panel(found), 2), (panel(asked), 3), spacing=28))
        whole = panel(
            column(
                self.headline,
                self.sentence,
                (body, 1),
                row((self.hint, 1), self.tables, self.accept),
                spacing=10,
            )
        )
        whole.setMaximumWidth(self.fontMetrics().horizontalAdvance("0" * _MOST_LETTERS))
        self.setLayout(row((whole, 1000), None, margin=8))

        self.questions.answered.connect(self._answer)
        self.lead_time.chosen.connect(self._choose_lead_time)
        self.lead_days.entered.connect(self._choose_lead_time)
        self.review.chosen.connect(self._choose_review)

    def refresh(self) -> None:
        planner, inputs, master = self._planner, self._planner.inputs, self._planner.master
        days = constant_lead_days(inputs)
        lacks = not inputs.has_lead_time or (
            inputs.order_table
            and not (inputs.order_table.has_lead_times or inputs.portfolio.quotes_lead_times)
        )
        self.lead_time.setVisible(inputs.needs_lead_time and (days is not None or bool(lacks)))
        self.lead_time.set_value(days)
        self.lead_days.set_value(None if days in _LEAD_TIMES else days)
        self.review.set_value(inputs.policy.review_days)
        self.accept.setEnabled(master is not None and inputs.is_set)
        self.questions.setEnabled(bool(master or planner.reading.problem))
        if master is None and not planner.reading.problem:
            return  # it is being read, and what is on show stays until then
        self.headline.setText(overview.headline(master) if master else planner.reading.problem)
        self.sentence.say(master.records.sentence if master else "")
        self.largest.show_lines(
            [(name, words.number(total), "") for name, total in overview.largest(master)] if master else []
        )
        found = overview.findings(master, inputs) if master else []
        self.add_stock.setVisible(master is not None and not master.has(ItemField.ON_HAND))
        self.findings.show_lines(
            [(each.subject, each.text, "" if each.is_present else "muted") for each in found]
        )
        said = (*master.records.notices, *master.notices) if master else ()
        shown = (n for n in said if n.code in _TOLD or (n.level is not Level.NOTE and n.code not in _ASKED))
        self.notices.set_notices(shown)
        questions = master.questions if master else questions_of(planner.reading.problem)
        self.questions.set_questions(questions)
        if master and not inputs.is_set:
            self.hint.setText("Say how long a delivery takes, or open your purchase orders under Tables.")
        elif still_open(questions):
            self.hint.setText(
                "The plan is provisional until you accept this. Your answers are kept for files like these."
            )
        else:
            self.hint.setText("")

    def _answer(self, question: Question, choice: int) -> None:
        planner = self._planner
        inputs = answers.answered(planner.inputs, planner.session.project.workbook, question, choice)
        planner.change("Answer a question", inputs)

    def _choose_lead_time(self, days: float | None) -> None:
        if days and days > 0:
            inputs = replace(self._planner.inputs, lead_time=Source(ProbabilityTable.constant(days)))
            self._planner.change("Change the lead time", inputs)

    def _choose_review(self, days: float | None) -> None:
        inputs = self._planner.inputs
        self._planner.change(
            "Change how often you order", replace(inputs, policy=replace(inputs.policy, review_days=days))
        )

    def _accept(self) -> None:
        if master := self._planner.master:
            self._planner.change(
                "Accept what was found", answers.accepted(self._planner.inputs, master.questions)
            )
            self.accepted.emit()
