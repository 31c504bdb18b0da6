"""Reading a table of events: Item, From, To, Event and Change."""

import re
from typing import NamedTuple

import numpy as np

from engine import words
from engine.errors import FractileError
from engine.inventory.events import Event, EventTable
from engine.inventory.tables.planner_rows import columns_by_heading, day_at, on_faulty_rows
from engine.notices import Notice
from engine.reading import Table, Workbook, open_table

_WORDINGS = {
    "first": "event_start",
    "last": "event_end",
    "change": "event_change",
    "items": "item supplier item_class",
    "name": "event_name description",
}


class EventRows(NamedTuple):
    events: tuple[Event, ...] = ()
    notices: tuple[Notice, ...] = ()


def read_events(source: EventTable, workbook: Workbook | None) -> EventRows:
    """A row that cannot be understood is left out and named."""
    table = open_table(source, workbook)
    columns = _columns(table)
    start, end = columns["first"], columns.get("last")
    first, last = (table.dates(start), None) if end is None else table.date_pair(start, end)
    texts = {key: table.sheet.column(columns[key]) for key in ("items", "name", "change") if key in columns}
    events, faults = [], []
    for position in np.flatnonzero(table.kept).tolist():
        row = int(table.rows[position])
        own = {key: " ".join(column.text(row).split()) for key, column in texts.items()}
        if re.fullmatch(r"-?0\.\d+", own.get("change", "")):  # as a spreadsheet keeps a typed percentage
            own["change"] = f"{100 * float(own['change']):+.2f}%"
        try:
            days = day_at(first, position), last and day_at(last, position)
            event = Event(
                own.get("items", ""), days[0], days[1] or None, own.get("name", ""), own.get("change", "")
            )
            if event != Event():
                event.check()
                events.append(event)
        except FractileError as error:
            faults.append(f"Row {row}: {error}")
    return EventRows(tuple(events), (*first.notices, *on_faulty_rows("bad-event", "events", faults)))


def _columns(table: Table) -> dict[str, int]:
    found = columns_by_heading(table, _WORDINGS)
    if "first" not in found or not {"name", "change"} & found.keys() or len(found) < min(len(table.names), 4):
        have = words.listed(f'"{name}"' for name in table.names.values())
        raise FractileError(
            f"A table of events has the headings Item, From, To, Event and Change, but this one has {have}. "
            "From is needed, and so is Event or Change."
        )
    return found
