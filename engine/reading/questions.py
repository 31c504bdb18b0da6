"""What a table leaves open, as data: the window, the command line and the exports show the same questions."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from engine.errors import FractileError
from engine.notices import Notice, warning
from engine.reading.source import Source, TableSource
from engine.words import counted


class Choice(NamedTuple):
    label: str  # with its effect, where that can be shown
    changes: Mapping[str, Any]  # to the fields of the table's source


@dataclass(frozen=True)
class Question:
    topic: str  # as a rule, the field that it settles
    text: str
    choices: tuple[Choice, ...]
    taken: int | None  # the index of the choice in force
    subject: str  # which table it is about, as `TableSource.SUBJECT` names it
    is_open: bool

    def answered(self, source: Source, index: int) -> Source:
        """The source with that choice made, and noted as the user's."""
        choice = self.choices[index]
        if choice.changes.get("stacked", source.stacked) != source.stacked:  # its rows are numbered afresh
            source = source.changed(edits=(), excluded=(), restored=())
        return source.changed(**choice.changes).noting(self.topic, f"{self.text} {choice.label}")


class Reason(str):
    """A refusal's words, with its questions."""

    questions: tuple[Question, ...] = ()


class Unsettled(FractileError):
    """A refusal that an answer would lift."""

    def __init__(self, reason: str, questions: Iterable[Question] = ()) -> None:
        super().__init__(reason)
        self.questions = tuple(questions)

    @property
    def reason(self) -> str:
        reason = Reason(self)
        reason.questions = self.questions
        return reason


def questions_of(reason: str) -> tuple[Question, ...]:
    return reason.questions if isinstance(reason, Reason) else ()


def ask(source: TableSource, topic: str, text: str, *choices: Choice, taken: int | None = None) -> Question:
    """Unless `taken` says otherwise, the choice in force is the first that would change nothing."""
    if taken is None:
        taken = next(
            (n for n, choice in enumerate(choices) if source.changed(**choice.changes) == source), None
        )
    return Question(
        topic, text, choices, taken, source.SUBJECT, source.asks and not source.has_settled(topic)
    )


def yes_or_no(source: TableSource, field: str, text: str, yes: str, no: str, topic: str = "") -> Question:
    return ask(source, topic or field, text, Choice(yes, {field: True}), Choice(no, {field: False}))


def still_open(questions: Iterable[Question]) -> tuple[Question, ...]:
    return tuple(question for question in questions if question.is_open)


def accepting(source: Source, questions: Iterable[Question]) -> Source:
    """The source with each of its open questions answered by the choice in force."""
    for question in still_open(questions):
        if question.subject == source.SUBJECT and question.taken is not None:
            source = question.answered(source, question.taken)
    return source


def provisional(questions: Iterable[Question]) -> list[Notice]:
    """The mark that an answer bears, on the screen and in exports, while questions are open."""
    asked = still_open(questions)
    taken = (
        f"{q.text} Taken: {'nothing yet' if q.taken is None else q.choices[q.taken].label}." for q in asked
    )
    text = f"Provisional, with {counted(len(asked), 'question')} open. {' '.join(taken)}"
    return [warning("provisional", text)] if asked else []
