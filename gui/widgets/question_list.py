"""The questions that a table raises, each with its choices one click away."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QButtonGroup, QFrame, QRadioButton, QWidget

from engine.reading.questions import Question, still_open
from gui.widgets.choice import Choice
from gui.widgets.layout import button, column, panel, row
from gui.widgets.text import Label, set_look, tooltip


class _Caption(Label):
    """A radio button's text, which unlike its own can wrap."""

    def __init__(self, text: str, radio: QRadioButton) -> None:
        super().__init__(text, wrap=True)
        self._radio = radio
        self.setTextInteractionFlags(Qt.TextInteractionFlag.NoTextInteraction)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._radio.click()


class QuestionBox(QFrame):
    """An open question shows all its choices. A settled one keeps them in a drop-down list."""

    chosen = Signal(object)

    def __init__(self, question: Question) -> None:
        super().__init__()
        self.question, self.radios, self.list = question, list[QRadioButton](), Choice(name=question.text)
        lines = column(Label(question.text, "" if question.is_open else "muted", wrap=True), spacing=2)
        self.setLayout(lines)
        if not question.is_open:
            self.list.set_options((answer, choice.label) for answer, choice in enumerate(question.choices))
            self.list.setPlaceholderText("None of these")
            self.list.set_value(question.taken)
            self.list.setToolTip(tooltip(self.list.currentText()))
            self.list.chosen.connect(self.chosen)
            lines.addWidget(self.list)
            return
        set_look(self, "caution")
        lines.setContentsMargins(6, 4, 6, 4)
        group = QButtonGroup(self)
        for answer, choice in enumerate(question.choices):
            self.radios.append(radio := QRadioButton())
            radio.setAccessibleName(choice.label)
            radio.setChecked(answer == question.taken)
            group.addButton(radio, answer)
            lines.addLayout(row(radio, (_Caption(choice.label, radio), 1), spacing=5))
        group.idClicked.connect(self.chosen.emit)


class QuestionList(QWidget):
    """An empty list takes no room."""

    answered = Signal(object, int)  # a question, and the index of its answer
    accepted = Signal()

    def __init__(self, offers_accept: bool = True) -> None:
        super().__init__()
        self.questions: tuple[Question, ...] = ()
        self.boxes: list[QuestionBox] = []
        self._lines, self._offers_accept = column(spacing=4), offers_accept
        self.accept = button("That is right", self.accepted.emit, "Keep the choices that are marked.")
        self._accepting = panel(row((Label("The fit is provisional.", "warning", wrap=True), 1), self.accept))
        self.setLayout(column(self._lines, self._accepting, spacing=4))
        self.hide()

    def set_questions(self, questions: Iterable[Question]) -> None:
        if (questions := tuple(questions)) == self.questions:
            return
        for box in self.boxes:
            box.hide()
            box.deleteLater()
        self.questions, self.boxes = questions, [QuestionBox(question) for question in questions]
        for box in self.boxes:
            box.chosen.connect(partial(self.answered.emit, box.question))
            self._lines.addWidget(box)
        self._accepting.setVisible(
            self._offers_accept and any(q.taken is not None for q in still_open(questions))
        )
        self.setVisible(bool(questions))


class RadioRow(QFrame):
    """A question with a few short answers, side by side."""

    chosen = Signal(object)

    def __init__(self, question: str, options: Mapping[Any, str]) -> None:
        super().__init__()
        self.radios = {value: QRadioButton(label) for value, label in options.items()}
        self._group, self._row = QButtonGroup(self), row(*self.radios.values(), None, spacing=10)
        self.setLayout(column(Label(question, "heading"), self._row, margin=6, spacing=4))
        for value, radio in self.radios.items():
            self._group.addButton(radio)
            radio.clicked.connect(lambda _=False, value=value: self.chosen.emit(value))

    def add(self, other: QWidget) -> None:
        """A way to give any other answer."""
        self._row.insertWidget(len(self.radios), other)

    def set_value(self, value: Any) -> None:
        self._group.setExclusive(False)
        for own, radio in self.radios.items():
            radio.setChecked(own == value)
        self._group.setExclusive(True)
