"""The roles of an order table's columns."""

from dataclasses import replace

import numpy as np

from engine.inventory.table_inputs import OrderLineColumns, OrderTable
from engine.inventory.tables.guessing import evidence
from engine.inventory.tables.orders.lines import PLANNED_DATE
from engine.inventory.tables.time.period_names import period_in
from engine.inventory.units import Period
from engine.reading import Table
from engine.reading.guessing.description import Described, Description, describe
from engine.reading.guessing.search import Guess
from engine.reading.guessing.spans import guess_span
from engine.reading.vocabulary import says

ENDS = ("ordered", "received")


def guess_orders(table: Table, **given: str) -> OrderTable:
    """`given` are the columns that the user has named, by their fields: the others are guessed to suit."""
    source = OrderTable.of(table.source, sheet=table.sheet.name, asks=True, details=OrderLineColumns())
    source = replace(source, skip_forgotten=True, in_pieces=True)
    span, lines = guess_order_roles(describe(table), given)
    if "received" not in given and _is_mostly_to_come(span["received"], span["ordered"]):
        span, lines = guess_order_roles(describe(table), given | {"received": ""})
    found = {
        role: name if lines["duration"] is None else "" for role, name in span.names.items()
    } | lines.names
    source = source.changed(**found).with_choices(**given)
    return with_duration(source, lines.names["duration"])


def guess_open_orders(table: Table) -> OrderTable:
    """For a table that is said to list open orders. A planned date that has passed is then no delivery."""
    guessed = guess_orders(table)
    return (
        guess_orders(table, received="")
        if says(guessed.received, f"{PLANNED_DATE} delivery/received")
        else guessed
    )


def _is_mostly_to_come(end: Described | None, start: Described | None) -> bool:
    """Whether most of its dates are planned for after the newest order, as in a list of open orders."""
    if not (end and start and end.says(PLANNED_DATE)):
        return False
    return bool(2 * np.sum(end.days > np.nanmax(start.days)) > np.isfinite(end.days).sum())


def guess_order_roles(table: Description, given: dict[str, str]) -> tuple[Guess, Guess]:
    """The two dates, as the Fit page would take them, and then the other columns."""
    roles = {role: table.named(name) for role, name in given.items()}
    lacking = dict.fromkeys(ENDS[len(table.those("is_date")) :])
    span = guess_span(table, lacking | {role: roles[role] for role in ENDS if role in roles})
    ends = dict.fromkeys(ENDS) if roles.get("duration") else {role: span[role] for role in ENDS}
    return span, Guess("orders", table, evidence, roles | ends)


def with_duration(source: OrderTable, column: str) -> OrderTable:
    return replace(source, duration=column, unit=period_in(column) or Period.DAY)
