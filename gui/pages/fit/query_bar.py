"""The question that the headline answers, as controls to change it by."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QCheckBox, QWidget

from engine import words
from engine.assessment.confidence.query import Asked, Query, first_query
from engine.errors import FractileError
from gui.session import Session
from gui.widgets.choice import Choice
from gui.widgets.layout import column, row
from gui.widgets.number_box import NumberBox
from gui.widgets.text import Label, tooltip

_KINDS = {
    Asked.VALUE_UNDER: ("The value that a share stays under", "For a repair time, a delay or a cost: P95."),
    Asked.VALUE_OVER: (
        "The value that a share exceeds (B life)",
        "For a life or a strength. 90% gives the B10 life.",
    ),
    Asked.SHARE_ABOVE: (
        "The share above a value (reliability)",
        "How often a limit or a deadline is passed, or how many survive a given time.",
    ),
    Asked.SHARE_BELOW: ("The share at or below a value", "How many have failed or arrived by a given time."),
    Asked.OUTSIDE: ("Ppk, and the share outside limits", "A capability study, in parts per million."),
    Asked.ONE_IN_HIGH: (
        "The value that 1 in N exceeds",
        "With one value a year, 100 gives the 100-year flood.",
    ),
    Asked.ONE_IN_LOW: ("The value that 1 in N stays under", "A rare low, such as a drought."),
}
# The fields of a Query that only some kinds of question use.
_USED = {
    (Asked.VALUE_UNDER, Asked.VALUE_OVER): ("share",),
    (Asked.ONE_IN_HIGH, Asked.ONE_IN_LOW): ("one_in",),
    (Asked.SHARE_ABOVE, Asked.SHARE_BELOW): ("value",),
    (Asked.OUTSIDE,): ("lower", "upper"),
}
_CONFIDENCE = "At 90%, nine samples in ten give an interval that holds the true figure."
_ONE_SIDED = "Give only the limit on the cautious side, as a tolerance limit or a B-basis value does."


def shown_query(session: Session) -> Query:
    """The project's question, which can be told from the data before their fits arrive."""
    return session.project.own_query or first_query(session.sample)


class QueryBar(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._shown: object = None
        self.kind = Choice([(asked, label) for asked, (label, _) in _KINDS.items()], "Question")
        self.kind.set_tips(tip for _, tip in _KINDS.values())
        self.kind.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self.kind.setMinimumWidth(self.fontMetrics().horizontalAdvance("The share outside"))
        self.share = self._box("Share, in percent", 6)
        self.one_in = self._box("N", 8)
        self.value = self._box("Value", 9)
        self.lower_limit = self._box("Lower limit", 8, "lower")
        self.upper_limit = self._box("Upper limit", 8, "upper")
        self.confidence = self._box("Confidence, in percent", 4)
        self.confidence.setToolTip(tooltip(_CONFIDENCE))
        self.one_sided = QCheckBox("One-sided")
        self.one_sided.setToolTip(tooltip(_ONE_SIDED))
        self.problem = Label(look="error", wrap=True)
        self.problem.hide()
        self._fields: dict[tuple[Asked, ...], tuple[QWidget, ...]] = {
            (Asked.VALUE_UNDER, Asked.VALUE_OVER): (self.share, Label("%")),
            (Asked.ONE_IN_HIGH, Asked.ONE_IN_LOW): (Label("N ="), self.one_in),
            (Asked.SHARE_ABOVE, Asked.SHARE_BELOW): (self.value,),
            (Asked.OUTSIDE,): (self.lower_limit, self.upper_limit),
        }
        fields = (field for some in self._fields.values() for field in some)
        sure = (self.confidence, Label("% confidence"), self.one_sided)
        self.setLayout(column(row(self.kind, *fields, None, *sure, spacing=4), self.problem, spacing=0))
        self._show_fields()
        self.kind.chosen.connect(self._choose_kind)
        self.one_sided.clicked.connect(self._ask)

    def refresh(self) -> None:
        """What was typed and refused stays in its box, until the question changes some other way."""
        query, project = shown_query(self._session), self._session.project
        if (query, project.workbook) == self._shown:
            return
        self._shown = query, project.workbook
        self.kind.set_value(query.asked)
        for box, number in (
            (self.share, 100 * query.share),
            (self.one_in, query.one_in),
            (self.value, query.value),
            (self.lower_limit, query.lower),
            (self.upper_limit, query.upper),
            (self.confidence, 100 * query.confidence),
        ):
            box.set_value(number)
        self.one_sided.setChecked(query.one_sided)
        self.problem.say("")
        self._show_fields()

    def _box(self, name: str, letters: int, placeholder: str = "") -> NumberBox:
        box = NumberBox(name, placeholder, digits=12)
        box.setFixedWidth(box.fontMetrics().horizontalAdvance("0" * letters) + 8)
        box.entered.connect(self._ask)
        return box

    def _show_fields(self) -> None:
        for kinds, fields in self._fields.items():
            for field in fields:
                field.setVisible(self.kind.value() in kinds)

    def _choose_kind(self, asked: Asked) -> None:
        self._show_fields()
        model, query = self._session.shown_model, shown_query(self._session)
        if model and not query.value and asked in (Asked.SHARE_ABOVE, Asked.SHARE_BELOW):
            # The last answer is a likelier start than zero.
            low, near, high = model.distribution.ppf([0.05, query.probability or 0.95, 0.95]).tolist()
            self.value.set_value(float(f"{near:.{words.digits_for(near, high - low, 2)}g}"))
        if asked is Asked.VALUE_OVER and query.asked is not asked and query.share == Query.share:
            self.share.set_value(90)  # the B10 life
        if asked is Asked.OUTSIDE:
            self.lower_limit.setFocus()
        self._ask()

    def _ask(self) -> None:
        fields: dict[str, Any] = {
            "asked": self.kind.value(),
            "share": round((self.share.value() or 0) / 100, 14),
            "one_in": self.one_in.value(),
            "value": self.value.value(),
            "lower": self.lower_limit.value(),
            "upper": self.upper_limit.value(),
            "confidence": round((self.confidence.value() or 0) / 100, 14),
            "one_sided": self.one_sided.isChecked(),
        }
        old = shown_query(self._session)
        # A number that was refused must not hold up a question that has no use for it.
        for kinds, names in _USED.items():
            fields |= {} if fields["asked"] in kinds else {name: getattr(old, name) for name in names}
        try:
            query = replace(old, **fields)
        except FractileError as error:
            self.problem.say(str(error))
        else:
            self.problem.say("")
            self._session.change("Change the question", own_query=query)
