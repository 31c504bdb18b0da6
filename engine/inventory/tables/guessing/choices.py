"""A description after one of the user's choices, with what depends on it guessed again."""

from dataclasses import replace
from typing import Any, TypeVar

from engine.inventory.table_inputs import DemandTable, Layout, LedgerColumns, OrderTable
from engine.inventory.tables.guessing.demand import guess_demand
from engine.inventory.tables.guessing.orders import ENDS, guess_orders
from engine.reading import Question, Table, Workbook, open_table

Source = TypeVar("Source", DemandTable, OrderTable)

# The roles that others follow from, and those that then stay as they are unless the user has set them.
_LEADING = ("layout", "dates", "counter", "year", "quantity", "item", "ordered", "received", "duration")
_COLUMNS = (*_LEADING[1:], "location", "supplier")
_FOLLOWING = ("details", "sections", "counts_rows", "unit", "last", *_LEADING, "location", "supplier")


def with_details(source: Source, table: Table) -> Source:
    """A description that was made without its further columns gets the likeliest."""
    if source.details is not None:
        return source
    return replace(source, details=guessed_again(source, table, _COLUMNS).details)


def with_choice(source: Source, table: Table, field: str, value: Any) -> Source:
    """`table` is the one that the source describes."""
    chosen = with_details(source, table).with_choices(**{field: value})
    if field in ("movement", "moved_from", "receipts", "quantity") and isinstance(chosen, DemandTable):
        chosen = replace(chosen, types=(), only_chosen_issues=False, only_chosen_returns=False)
    if field == "supplier" and isinstance(chosen, OrderTable):
        return replace(chosen, only_supplier="")
    return follow(chosen, table, field) if field in _LEADING else chosen


def follow(source: Source, table: Table, field: str) -> Source:
    """The source with its other roles guessed to suit a leading one. What the user has set stays."""
    if field == "layout":
        source = replace(
            source, answers=tuple(a for a in source.answers if a.topic not in (*_COLUMNS, "last"))
        )
    elif (
        field in _COLUMNS
        and isinstance(source, DemandTable)
        and source.layout in (Layout.COLUMN_PER_PERIOD, Layout.COLUMN_PER_ITEM)
    ):
        return source
    kept = ENDS if field in ENDS else () if field == "layout" or source.asks else _COLUMNS
    fresh = guessed_again(source, table, kept)
    following = [name for name in _FOLLOWING if hasattr(source, name)]
    if isinstance(source, DemandTable) and (field in ("layout", "dates") or not source.is_dated):
        following += [] if source.has_settled("period") else ["period", "period_assumed"]
    return replace(source, **{name: getattr(fresh, name) for name in following})


def settled_columns(source: DemandTable | OrderTable, kept: tuple[str, ...] = ()) -> dict[str, str]:
    """The columns that the user has chosen, and those that are to be `kept`, by their roles."""
    roles = [*_COLUMNS, "last", *vars(source.details or LedgerColumns())]
    own = (role for role in roles if hasattr(source, role) or hasattr(source.details, role))
    chosen = {answer.topic for answer in source.answers}
    return {role: source.chosen(role) for role in own if role in chosen or role in kept}


def guessed_again(source: Source, table: Table, kept: tuple[str, ...]) -> Source:
    given = settled_columns(source, kept)
    if isinstance(source, OrderTable):
        return guess_orders(table, **given)
    return guess_demand(table, source.layout if kept or source.has_settled("layout") else None, **given)


def answered(source: Source, workbook: Workbook | None, question: Question, choice: int) -> Source:
    """The source after an answer. One that changes the table's cells has all its columns guessed afresh."""
    changes, source = question.choices[choice].changes, question.answered(source, choice)
    if choice == question.taken:
        return source
    for field in changes:
        source = source if field in (question.topic, "more_types") else source.noting(field)
    if changes.keys() & {"encoding", "stacked"}:
        return with_new_cells(source, workbook, kept=tuple(changes))
    leading = next((field for field in (*_LEADING[1:], "layout") if field in changes), "")
    return follow(source, open_table(source, workbook), leading) if leading else source


def with_new_cells(source: Source, workbook: Workbook | None, kept: tuple[str, ...] = ()) -> Source:
    """The source after a change of its letters, pieces or headers.

    A choice of a column that is gone is dropped.
    """
    table = open_table(source, workbook)
    gone = {
        role for role, name in settled_columns(source).items() if name and name not in table.names.values()
    }
    answers = tuple(answer for answer in source.answers if answer.topic not in gone - set(kept))
    return follow(replace(source, answers=answers, asks=True), table, "stacked")
