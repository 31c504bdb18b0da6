"""The day that the plan is made for."""

from datetime import date

from PySide6.QtWidgets import QWidget

from engine.inventory.manual_inputs import with_today
from gui.pages.inventory.planner import Planner
from gui.widgets.choice import Choice
from gui.widgets.date_box import DateBox
from gui.widgets.layout import row
from gui.widgets.text import tooltip


class TodayChoice(QWidget):
    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner = planner
        self.start = Choice([(False, "when the tables end"), (True, "a date")], "Today", letters=14)
        self.start.chosen.connect(lambda dated: self._choose(self._first_guess() if dated else None))
        self.day = DateBox("Today's date")
        self.day.chosen.connect(self._choose)
        self.setToolTip(
            tooltip(
                "The stock has to last from this day, in its season, and open orders have waited until then."
            )
        )
        self.setLayout(row(self.start, self.day))

    def refresh(self) -> None:
        inputs = self._planner.inputs
        day = inputs.forecast.plan_from or (inputs.order_table.as_of if inputs.order_table else None)
        self.start.set_value(day is not None)
        self.day.setVisible(day is not None)
        if day:
            self.day.set_value(day)

    def _first_guess(self) -> date:
        """The calendar's day, unless the history goes on beyond it."""
        records = self._planner.records
        return max(date.today(), (records and records.today) or date.min)

    def _choose(self, day: date | None) -> None:
        self._planner.change("Choose today's date", with_today(self._planner.inputs, day))
