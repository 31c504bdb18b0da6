"""One item's history with the forecast ahead, and its stock level for each month."""

from datetime import timedelta

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from engine import words
from engine.inventory.events import Event
from engine.inventory.item_model import ItemModel
from engine.inventory.presentation.outlook import (
    MONTHS_METHOD,
    Month,
    Outlook,
    months_ahead,
    order_near,
    outlook_of,
)
from gui.pages.inventory.forecast.choices import ForecastChoicesRow
from gui.pages.inventory.forecast.event_dialog import EventDialog
from gui.pages.inventory.forecast.plots import ForecastPlot
from gui.pages.inventory.planner import Planner, Stage
from gui.pages.inventory.scope import Scope
from gui.widgets.layout import column, panel, row
from gui.widgets.table import Cell, Column, RowsView
from gui.widgets.text import Label

_NO_HISTORY = (
    "A forecast needs a table of demand by period. A model that is given is the same in every period."
)
_HINT = "Drag across some dates to add an event. Click a large order to leave it out, or to count it again."


class ForecastTab(QWidget):
    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planning = Stage(planner, "inventory months")
        self._planner = planner
        self._shown: ItemModel | None = None
        self._outlook: Outlook | None = None
        self.choices, self.plot = ForecastChoicesRow(Scope(planner, of_item=True)), ForecastPlot()
        self.dialog = EventDialog(planner, self)
        self.plot.dragged.connect(self._add_event)
        self.plot.clicked.connect(self._toggle_one_off)
        self.months = RowsView("The stock level for each month", sortable=False)
        self.months.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.absent = Label(_NO_HISTORY, wrap=True)
        self.absent.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._parts = panel(
            column(self.choices, (row((self.plot, 1), self.months), 1), Label(_HINT, "muted", True))
        )
        self.setLayout(column(self.absent, (self._parts, 1), margin=6))

    def present(self, planner: Planner, live: bool = False) -> None:
        plan = planner.plan
        if plan is None:
            return
        if plan.situation is not self._shown:
            self._shown = plan.situation
            self._outlook = outlook = outlook_of(plan.situation)
            self.absent.setVisible(outlook is None)
            self._parts.setVisible(outlook is not None)
            if outlook:
                self.plot.show_outlook(outlook)
        self.choices.refresh()
        stage = self._planning
        if not live:
            stage.want(plan, lambda _: months_ahead(plan))
        # The last figures stay, greyed, while the next are on their way.
        self.months.setEnabled(not live and stage.value is not None)
        if stage.value is not None or stage.problem:
            self._show_months(stage.value or [], plan.level_name)

    def _add_event(self, first: float, last: float) -> None:
        if self._shown and self._outlook and (end := self._outlook.history_ends):
            since, until = (end + timedelta(round(day)) for day in (first, max(last - 1, first)))
            change = "ignore" if last <= 0 else "+20%"
            self.dialog.ask(
                Event(self._shown.history.name, since, until, "" if last <= 0 else "Promotion", change)
            )

    def _toggle_one_off(self, day: float) -> None:
        if self._shown and self._outlook and (choice := order_near(self._shown, self._outlook, day)):
            self._planner.choose_one_off(self._shown.history.name, *choice)

    def _show_months(self, months: list[Month], level_name: str) -> None:
        self.months.setVisible(bool(months))
        rows = [
            [
                Cell(
                    month.label.split(",")[0],
                    tip=f"{month.label}: a demand of about {words.number(month.demand, 3)}.",
                ),
                Cell(month.level, tip=f"With a safety stock of {words.number(month.safety_stock, 3)}."),
            ]
            for month in months
        ]
        self.months.set_rows(rows, [Column("Month"), Column(level_name, MONTHS_METHOD)])
        self.months.setFixedWidth(self.months.natural_width + 8)
