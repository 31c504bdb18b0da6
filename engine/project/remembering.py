"""Answers kept under a table's headings, so that next week's export asks nothing.

The window keeps them in the user's settings. The command line never reads them, so that a script gives the
same result on any machine.
"""

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from engine import words
from engine.errors import FractileError
from engine.families.discrete.table import ProbabilityTable
from engine.inventory import inputs as planning
from engine.inventory.answers import SEEN
from engine.inventory.inputs import InventoryInputs
from engine.inventory.portfolio_inputs import ItemTable
from engine.inventory.table_inputs import DemandTable, OrderTable
from engine.inventory.tables.guessing.choices import follow
from engine.project.codec import Decoder, Encoder, UnknownField
from engine.project.project import Project
from engine.reading import Selection, TableSource, Workbook, open_table
from engine.reading.source import Source

Memory = Mapping[str, str]  # each layout's answers, as JSON

# The fields that an answer on a topic settles, where that is not the topic's own.
_FIELDS = {
    "types": ("types",),
    "column": ("mode", "column", "start", "end", "pooled"),
    "status": ("status", "find_status", "at_least", "at_most"),
    "stacked": ("stacked", "repeats_once"),
}
# What is true of some values or rows is not true of the next file with the same headings.
_OF_ONE_FILE = ("cap", "floor", "missing", "group", "split", "as_of", "joined", "join_key", "last")


@dataclass(frozen=True)
class Remembered:
    file: str  # in which the answers were given
    source: Selection | DemandTable | OrderTable | ItemTable
    lead_days: float | None = None
    review_days: float | None = None

    @property
    def lines(self) -> list[str]:
        """The answers in words."""
        said = [
            answer.text or f"You chose the {answer.topic.replace('_', ' ')}."
            for answer in self.source.answers
            if answer.topic != SEEN
        ]
        for what, days in (("A delivery takes", self.lead_days), ("You order every", self.review_days)):
            said += [f"{what} {words.counted(days, 'day')}."] if days else []
        return said or ["You accepted it as it was read."]


def to_remember(project: Project) -> dict[str, str]:
    """The project's answers, by the layout that they are about. A layout with none has an empty text."""
    return {key: _written(entry) if entry.source.answers else "" for key, entry in _entries(project)}


def recalled_entry(text: str) -> Remembered | None:
    """None for one that another version wrote, or that is damaged."""
    with suppress(ValueError, TypeError, KeyError, AttributeError, StopIteration, UnknownField):
        return Decoder([], []).decode(json.loads(text), Remembered)
    return None


def recalled(source: Source, workbook: Workbook | None, memory: Memory) -> Source:
    """A table that has just been guessed, with what its user said of the last one like it."""
    entry = _entry_for(source, workbook, memory)
    if entry is None or source.answers:
        return source
    topics = {answer.topic.partition(":")[0] for answer in entry.source.answers}
    old: Any = entry.source
    fields = [field for topic in topics for field in _FIELDS.get(topic, (topic,))]
    changes = {
        f: getattr(owner, f)
        for f in fields
        for owner in (old, getattr(old, "details", None))
        if hasattr(owner, f)
    }
    found: Any = replace(source.changed(**changes), answers=entry.source.answers)
    try:
        table = open_table(found, workbook)
        for name in found.columns.values() if isinstance(found, ItemTable) else ():
            table.find(name)
        return follow(found, table, "stacked") if found.SUBJECT in ("demand", "orders") else found
    except FractileError:
        return source  # it lacks a column that an answer names


def recalled_inputs(inputs: InventoryInputs, workbook: Workbook | None, memory: Memory) -> InventoryInputs:
    """Inputs that have just been guessed, with the answers about their tables and about their timing."""
    if entry := inputs.demand_table and _entry_for(inputs.demand_table, workbook, memory):
        inputs = replace(inputs, policy=replace(inputs.policy, review_days=entry.review_days))
        if entry.lead_days and not inputs.has_lead_time:
            inputs = replace(inputs, lead_time=planning.Source(ProbabilityTable.constant(entry.lead_days)))
    return with_answers(inputs, workbook, memory)


def with_answers(inputs: InventoryInputs, workbook: Workbook | None, memory: Memory) -> InventoryInputs:
    demand, orders, items = inputs.demand_table, inputs.order_table, inputs.portfolio.item_table
    return replace(
        inputs,
        demand_table=demand and recalled(demand, workbook, memory),
        order_table=orders and recalled(orders, workbook, memory),
        portfolio=replace(inputs.portfolio, item_table=items and recalled(items, workbook, memory)),
    )


def constant_lead_days(inputs: InventoryInputs) -> float | None:
    model = inputs.lead_time.distribution
    return model.mean() * inputs.lead_time.period.days if model is not None and not model.var() else None


def _entries(project: Project) -> Iterator[tuple[str, Remembered]]:
    inputs = project.inventory
    for source in (project.selection, inputs.demand_table, inputs.order_table, inputs.portfolio.item_table):
        book = source and (source.workbook or project.workbook)
        if source and book and source.asks and (key := _layout(source, book)):
            answers = (a for a in source.answers if a.topic not in _OF_ONE_FILE)
            # On the Fit page a column is tried and dropped freely, so only what was asked is kept.
            kept = tuple(answer for answer in answers if answer.text or not isinstance(source, Selection))
            bare = replace(
                source, workbook=None, edits=(), excluded=(), restored=(), filters=(), answers=kept
            )
            timing = (
                (constant_lead_days(inputs), inputs.policy.review_days)
                if source is inputs.demand_table
                else ()
            )
            yield key, Remembered(book.name, bare, *timing)


def _entry_for(source: TableSource, workbook: Workbook | None, memory: Memory) -> Remembered | None:
    book = source.workbook or workbook
    entry = recalled_entry(memory.get(_layout(source, book), "")) if memory and book else None
    return entry if entry and type(entry.source) is type(source) else None


def _layout(source: TableSource, workbook: Workbook) -> str:
    """The headings as the file has them.

    A planner's columns of periods roll on, so their digits do not count.
    """
    try:
        table = open_table(
            TableSource(source.sheet, header_row=source.header_row, area=source.area), workbook
        )
    except FractileError:
        return ""
    names = list(table.names.values())
    if not isinstance(source, Selection):
        names = list(dict.fromkeys(re.sub(r"\d+", "#", name) for name in names))
    return f"{source.SUBJECT}: {' | '.join(names)}" if table.header_row else ""


def _written(entry: Remembered) -> str:
    return json.dumps(Encoder().encode(entry))
