"""Typing one event."""

from dataclasses import replace
from datetime import date, timedelta

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QDialogButtonBox, QWidget

from engine.errors import FractileError
from engine.inventory.events import Change, Effect, Event, change_text, parse_change
from engine.inventory.portfolio.master.planned_demand import event_targets
from gui.pages.inventory.planner import Planner
from gui.widgets.choice import Choice
from gui.widgets.date_box import DateBox
from gui.widgets.layout import column, form, panel, row
from gui.widgets.number_box import NumberBox
from gui.widgets.text import Label

ALL_ITEMS = "All items"
# What is chosen, and the label of its figure.
_EFFECTS = {
    Effect.FACTOR: ("Demand changes by a percentage", "Change, %"),
    Effect.LEARNT: ("As in past events of this name", ""),
    Effect.ADDED: ("So many more units are sold in all", "Units"),
    Effect.RATE: ("Demand is so much a period (also for a new item)", "Units a {}"),
    Effect.IGNORED: ("This past time says nothing of the future", ""),
    Effect.REPLACES: ("The item replaces another", ""),
    Effect.LIKE: ("The item is new, and sells like another", "Share of its sales, %"),
}
_OF_TWO_ITEMS = (Effect.REPLACES, Effect.LIKE)


class EventDialog(QDialog):
    """Accepting it adds the event to the project, or puts it in the place of the one that is edited."""

    def __init__(self, planner: Planner, parent: QWidget) -> None:
        super().__init__(parent)
        self._planner, self._event = planner, Event()
        self._index: int | None = None
        self.setWindowTitle("Event")
        self.items, self.name, self.other = (_typed_choice() for _ in range(3))
        self.first, self.last, self.lasts = DateBox("From"), DateBox("To"), QCheckBox("It lasts")
        self.effect = Choice(((effect, label) for effect, (label, _) in _EFFECTS.items()), "What happens", 44)
        self.amount, self.problem = NumberBox("How much"), Label(look="error", wrap=True)
        self._until = panel(row((self.last, 1), self.lasts))
        self._form = form(
            ("For", self.items),
            ("What happens", self.effect),
            ("The other item", self.other),
            ("How much", self.amount),
            ("From", self.first),
            ("To", self._until),
            ("Name", self.name),
        )
        self.buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        hint = Label(
            "An event is for one item, for a supplier's items, for a class or for all.", "muted", True
        )
        self.setLayout(column(hint, self._form, self.problem, self.buttons, margin=10, spacing=8))
        self.effect.chosen.connect(self._show_fields)
        self.lasts.toggled.connect(self.last.setDisabled)
        self.first.chosen.connect(lambda day: self.last.set_value(max(day, self.last.value())))
        self.buttons.accepted.connect(self._accept)
        self.buttons.rejected.connect(self.reject)

    def ask(self, event: Event | None = None, index: int | None = None) -> None:
        """`index` is that of an event to edit, among those that were typed."""
        master, today = self._planner.master, self._today()
        self._index, self._event = index, event or Event("", today, today + timedelta(6), "Promotion", "+20%")
        event, change = self._event, parse_change(self._event.change)
        items, groups = event_targets(master) if master else ([], [])
        names = dict.fromkeys(one.name for one in self._planner.inputs.knowledge.events if one.name)
        for box, options, text in (
            (self.items, [ALL_ITEMS, *groups, *items], event.items or ALL_ITEMS),
            (self.other, items, change.other),
            (self.name, [*names], event.name),
        ):
            box.clear()
            box.addItems(options)
            box.setCurrentText(text)
        self.effect.set_value(change.effect)
        percent = {Effect.FACTOR: 100 * (change.amount - 1), Effect.LIKE: 100 * change.amount}
        self.amount.set_value(round(percent.get(change.effect, change.amount), 6))
        self.first.set_value(event.first or today)
        self.last.set_value(event.last or event.first or today)
        self.lasts.setChecked(event.last is None)
        self.problem.say("")
        self._show_fields()
        self.open()

    def _today(self) -> date:
        records = self._planner.records
        return self._planner.inputs.forecast.plan_from or (records and records.today) or date.today()

    def _show_fields(self, chosen: Effect | None = None) -> None:
        effect, records = self.effect.value(), self._planner.records
        period = next((one.period for one in records.demand.values()), "period") if records else "period"
        label = _EFFECTS[effect][1].format(period)
        self._form.labelForField(self.amount).setProperty("text", label)
        self._form.setRowVisible(self.amount, bool(label))
        self._form.setRowVisible(self.other, effect in _OF_TWO_ITEMS)
        self._form.setRowVisible(self._until, effect not in _OF_TWO_ITEMS)
        self._form.setRowVisible(self.name, effect not in _OF_TWO_ITEMS)
        if chosen:
            self.amount.set_value(100.0 if effect is Effect.LIKE else None)
            self.lasts.setChecked(effect is Effect.RATE)

    def _accept(self) -> None:
        try:
            event = self._typed()
            event.check()
        except FractileError as error:
            self.problem.say(str(error))
            return
        events = list(self._planner.inputs.knowledge.events)
        at = len(events) if self._index is None else self._index
        events[at : at + 1] = [event]
        self.accept()
        self._planner.change_knowledge(
            f"{'Add' if self._index is None else 'Change'} an event", events=tuple(events)
        )

    def _typed(self) -> Event:
        self.amount.editingFinished.emit()
        effect, amount = self.effect.value(), self.amount.value()
        if amount is None and _EFFECTS[effect][1]:
            raise FractileError("Say how much.")
        if effect in _OF_TWO_ITEMS and not self.other.currentText().strip():
            raise FractileError("Choose the other item.")
        amount = {Effect.FACTOR: 1 + (amount or 0) / 100, Effect.LIKE: (amount or 0) / 100}.get(
            effect, amount or 0
        )
        items = self.items.currentText().strip()
        return replace(
            self._event,
            items="" if items == ALL_ITEMS else items,
            first=self.first.value(),
            last=None if self.lasts.isChecked() or effect in _OF_TWO_ITEMS else self.last.value(),
            name="" if effect in _OF_TWO_ITEMS else self.name.currentText().strip(),
            change=change_text(Change(effect, amount, self.other.currentText().strip())),
            known_from=self._event.known_from or self._today(),
        )


def _typed_choice() -> QComboBox:
    """A list that can be searched by typing, and that also takes what it lacks."""
    box = QComboBox()
    box.setEditable(True)
    box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    if completer := box.completer():
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.setCompletionMode(completer.CompletionMode.PopupCompletion)
    return box
