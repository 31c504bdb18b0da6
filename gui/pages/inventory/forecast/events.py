"""What the planner knows: promotions, new customers, and items that follow others."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from engine import words
from engine.inventory.events import Event, EventTable
from engine.inventory.portfolio.reports import summary
from engine.inventory.tables.events import read_events
from engine.notices import Level
from engine.progress import Progress
from engine.reading import open_workbook
from gui.pages.inventory.forecast.event_dialog import ALL_ITEMS, EventDialog
from gui.pages.inventory.planner import Planner
from gui.widgets import file_dialogs
from gui.widgets.layout import button, column, row
from gui.widgets.notices import NoticeList
from gui.widgets.table import Cell, Column, RowsView
from gui.widgets.text import Label

_HINT = (
    "Say what you know: a promotion, a new customer, a closure, or an item that replaces another. "
    "You can also drag across an item's forecast, under One item."
)
_COLUMNS = ("For", "From", "To", "Name", "Change", "Kept in")


class EventsView(QWidget):
    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner, self._shown = planner, tuple[Event, ...]()
        self.answer, self.orders, self.notices = (
            Label(look="answer", wrap=True),
            Label(wrap=True),
            NoticeList(),
        )
        self.table, self.dialog = RowsView("Events", [*map(Column, _COLUMNS)]), EventDialog(planner, self)
        self.add = button("Add an event…", self.dialog.ask, primary=True)
        self.edit, self.remove = button("Change…", self._edit), button("Remove", self._remove)
        self.read = button(
            "Read from a file…", self._ask_for_file, "With the headings Item, From, To, Event and Change."
        )
        self.forget = button(
            "Stop using the file",
            lambda: planner.change_knowledge("Drop the file of events", event_table=None),
        )
        self.table.chosen.connect(self._offer_buttons)
        self.table.opened.connect(self._edit)
        buttons = row(self.add, self.edit, self.remove, None, self.forget, self.read)
        self.setLayout(
            column(
                self.answer, self.orders, self.notices, buttons, (self.table, 1), Label(_HINT, "muted", True)
            )
        )

    def refresh(self) -> None:
        planner, knowledge = self._planner, self._planner.inputs.knowledge
        if planner.master and (events := planner.master.events) != self._shown:
            self._shown, book = events, knowledge.event_table and knowledge.event_table.workbook
            origins = [
                "the project" if at < len(knowledge.events) or not book else book.name
                for at in range(len(events))
            ]
            self.table.set_rows([_row(event, origin) for event, origin in zip(events, origins, strict=True)])
        count = len(self._shown)
        self.answer.setText(
            planner.reading.problem
            or (
                f"The forecasts allow for {words.counted(count, 'event')}."
                if count
                else "There are no events yet."
            )
        )
        portfolio = planner.portfolio if planner.portfolio_is_current else None
        if portfolio:
            self.orders.say(summary.order_sentence(portfolio) if portfolio.knows_stock else "")
        self.orders.setEnabled(portfolio is not None)
        said = (
            *(planner.records.notices if planner.records else ()),
            *(portfolio.grouped_notices if portfolio else ()),
        )
        self.notices.set_notices(one for one in said if "event" in one.code and one.level is not Level.NOTE)
        self.forget.setVisible(knowledge.event_table is not None)
        self._offer_buttons()

    @property
    def _chosen(self) -> int | None:
        """The chosen event, if it was typed. One from a file is changed there."""
        at = self.table.current_row()
        return at if at is not None and at < len(self._planner.inputs.knowledge.events) else None

    def _offer_buttons(self) -> None:
        for each in (self.edit, self.remove):
            each.setEnabled(self._chosen is not None)

    def _edit(self) -> None:
        if (at := self._chosen) is not None:
            self.dialog.ask(self._planner.inputs.knowledge.events[at], at)

    def _remove(self) -> None:
        if (at := self._chosen) is not None:
            events = self._planner.inputs.knowledge.events
            self._planner.change_knowledge("Remove an event", events=events[:at] + events[at + 1 :])

    def _ask_for_file(self) -> None:
        if path := file_dialogs.file_to_open(self, "Open a table of events"):
            self._planner.session.tasks.run(
                "inventory events",
                f"Opening {path.name}",
                lambda job: _table_in(path, job),
                lambda table: self._planner.change_knowledge("Read the events", event_table=table),
            )


def _table_in(path: Path, progress: Progress) -> EventTable:
    table = EventTable(workbook=open_workbook(path, progress))
    read_events(table, None)  # so that another kind of table is refused at once
    return table


def _row(event: Event, origin: str) -> list[Cell]:
    first, last = (str(day or "") for day in (event.first, event.last))
    texts = (
        event.items or ALL_ITEMS,
        first,
        last or "it lasts",
        event.name,
        event.change or "as before",
        origin,
    )
    return [Cell(text) for text in texts]
