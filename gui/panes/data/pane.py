"""The data pane as a whole."""

from collections.abc import Iterable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QToolButton, QWidget

from engine.notices import Level, Notice
from engine.reading import Extraction, Selection, Table, Workbook, in_area, open_table
from engine.reading.questions import Question, accepting, questions_of
from engine.words import number
from gui.panes.data.choices import Choices
from gui.panes.data.more import MoreChoices
from gui.panes.table import CellsView
from gui.session import Session
from gui.widgets.layout import button, column, row, scrolling
from gui.widgets.notices import NoticeList
from gui.widgets.question_list import QuestionList
from gui.widgets.text import Label

_MOST_LISTED = 10_000
# A warning's code, and the topic of the question that says as much.
_ASKED_AS = {"status": "status", "status-unused": "status", "cap": "cap", "floor": "floor"}
_ASKED_AS |= {"missing-code": "missing", "midnight": "past_midnight"}


class DataPane(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._shown: tuple[Workbook | None, Selection | None, Extraction | None, str] | None = None
        self._followed: tuple[Workbook | None, list[int]] = (None, [])
        self.choices, self.more = Choices(session), MoreChoices(session)
        self.more.align_with(self.choices.form)
        self.view = CellsView()
        self.cells = self.view.cells
        self.problem, self.tally = Label(look="error", wrap=True), Label(wrap=True)
        self.notices = NoticeList(most=2)
        self.questions = QuestionList()
        self.questions.answered.connect(self._answer)
        self.questions.accepted.connect(self._accept)
        self.why = QToolButton()
        self.why.setText("Why?")
        self.why.setAccessibleName("Why cells were skipped")
        self.why.clicked.connect(self._explain)
        self.reload = button(
            "Reload", session.reload_wanted.emit, "Read the file again, keeping your choices."
        )
        content = column(
            self.choices,
            self.problem,
            self.questions,
            self.more,
            self.notices,
            (self.view, 1),
            row((self.tally, 1), self.why),
            row(self.view.exclude, self.view.restore, self.reload, spacing=4),
            margin=8,
        )
        self.setLayout(column(scrolling(content)))
        scroll_bar = self.view.verticalScrollBar().sizeHint().width()
        self.setMinimumWidth(content.minimumSize().width() + scroll_bar)
        self.view.edited.connect(self._commit)
        self.more.edited.connect(self._commit)
        session.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        session = self._session
        workbook, selection, extraction = (
            session.project.workbook,
            session.project.selection,
            session.extraction,
        )
        state = (workbook, selection, extraction, "" if extraction else session.problem)
        if state == self._shown:
            return
        same_book = self._shown is not None and self._shown[0] is workbook
        self._shown = state
        self.problem.say(state[3])
        self.notices.set_notices(_beside(session.reading_notices, extraction.questions if extraction else ()))
        self.tally.setText(_tally(extraction) if extraction else "")
        self.why.setVisible(bool(extraction and extraction.sample.origin.skipped))
        self.reload.setEnabled(bool(workbook and workbook.path))
        session.tasks.drop("table")
        if extraction or not same_book:
            self._show(extraction.table if extraction else None)
        else:
            self._show_choices()
        if workbook and selection and state[3]:
            # The cells are needed most when they could not be read.
            session.tasks.run(
                "table", "", lambda job: open_table(selection, workbook), self._show, lambda _: None
            )

    def _show(self, table: Table | None) -> None:
        read, used = self._session.extraction, []
        if read is None:
            self.view.show_table(table, why_column=False)
        else:
            used = [index for part in read.parts for index, _ in part.found.columns]
            shown = read.wanted if read.selection.filters or read.selection.group else None
            self.view.show_table(table, used, why_column=False, shown=shown, fault=read.why_skipped)
        self._show_choices()
        followed = (self._session.project.workbook, used)
        if used and followed != self._followed:
            QTimer.singleShot(0, self, lambda: self.view.show_column(used[0]))  # once the pane has its size
        self._followed = followed

    def _show_choices(self) -> None:
        self.view.source = selection = self._session.project.selection or Selection()
        self.choices.refresh(selection, self.cells.table)
        self.more.follow(selection, self.cells.table)
        if extraction := self._session.extraction:
            self.questions.set_questions(extraction.questions)
        elif self._session.problem:
            self.questions.set_questions(questions_of(self._session.problem))

    def _commit(self, label: str, selection: Selection) -> None:
        project = self._session.project
        if project.workbook and project.selection:
            if selection.area != project.selection.area:
                selection = in_area(project.workbook, project.selection, selection.area)
            self._session.change(label, selection=selection)

    def _answer(self, question: Question, answer: int) -> None:
        if selection := self._session.project.selection:
            self._use_answers(question.answered(selection, answer))

    def _accept(self) -> None:
        if selection := self._session.project.selection:
            self._use_answers(accepting(selection, self.questions.questions))

    def _use_answers(self, selection: Selection) -> None:
        self._session.change("Answer a question", selection=selection)

    def _explain(self) -> None:
        if self._session.extraction is None:
            return
        skipped = self._session.extraction.sample.origin.skipped
        lines = [
            f"{item.cell}\t{item.reason}" + (f' ("{item.text}")' if item.text else "")
            for item in skipped[:_MOST_LISTED]
        ]
        if len(skipped) > _MOST_LISTED:
            lines.append(f"…and {number(len(skipped) - _MOST_LISTED)} more, which are marked in the table.")
        dialog, text = QDialog(self), QPlainTextEdit()
        text.setPlainText("\n".join(lines))
        text.setReadOnly(True)
        text.setAccessibleName("Skipped cells")
        close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        close.rejected.connect(dialog.reject)
        dialog.finished.connect(dialog.deleteLater)
        dialog.setWindowTitle("Skipped cells")
        dialog.setLayout(column(text, close, margin=10))
        dialog.resize(520, 380)
        dialog.show()


def _beside(notices: Iterable[Notice], questions: Iterable[Question]) -> list[Notice]:
    """The notices, but for those that a question beside them repeats."""
    topics = {question.topic for question in questions}
    repeated = {"provisional", *(code for code, topic in _ASKED_AS.items() if topic in topics)}
    return [n for n in notices if n.code not in repeated or n.level is Level.NOTE]


def _tally(extraction: Extraction) -> str:
    sample = extraction.sample
    kind = "open" if extraction.as_of else "known by a limit"
    still_open = f" ({number(sample.censored)} {kind})" if sample.censored else ""
    return f"{number(sample.size)} used{still_open}, {number(len(sample.origin.skipped))} skipped"
