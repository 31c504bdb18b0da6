"""The one description of "this table in that file". Columns count from 0, and rows from 1 as in the sheet."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, fields, replace
from enum import StrEnum
from functools import reduce
from typing import Any, ClassVar, Self, TypeVar

from engine.reading.workbook import Workbook


class Match(StrEnum):
    IS = "is"
    IS_NOT = "is not"
    CONTAINS = "contains"
    AT_LEAST = "is at least"
    AT_MOST = "is at most"


@dataclass(frozen=True)
class Filter:
    column: int
    match: Match = Match.IS
    text: str = ""


@dataclass(frozen=True)
class Edit:
    row: int
    column: int
    text: str


@dataclass(frozen=True)
class Answer:
    """Something that the user has settled, so that it is not asked again."""

    topic: str
    text: str = ""  # the question and its answer, in words; empty for a choice that he made unasked


@dataclass(frozen=True)
class TableSource:
    """Where a table is, and how its cells are read. A subclass adds what its columns mean."""

    # A subclass's fields that hold a column's index, which a reload must follow.
    COLUMN_FIELDS: ClassVar[tuple[str, ...]] = ()
    SUBJECT: ClassVar[str] = "data"

    sheet: str = ""
    _: KW_ONLY
    workbook: Workbook | None = None  # None is the one that is open
    header_row: int | None = None  # None finds it, and 0 says that there is none
    area: str = ""  # such as B2:D40; empty is the whole sheet
    stacked: bool = False  # every sheet with the same headings is a piece of this table
    joined: str = ""  # the sheet that holds the headers of this table's lines
    join_key: str = ""  # the heading of the column that the two share
    encoding: str = ""  # of a text file, in place of the code page that was guessed
    repeats_once: bool = False  # a run of rows that the table holds twice counts once
    # For each convention, None decides from the cells.
    decimal: str | None = None  # "." or ","
    day_first: bool | None = None
    minutes_first: bool | None = None  # whether 3:45 is minutes and seconds
    dash_is_zero: bool | None = None
    filters: tuple[Filter, ...] = ()
    edits: tuple[Edit, ...] = ()
    excluded: tuple[int, ...] = ()
    restored: tuple[int, ...] = ()  # rows to use although they look like totals
    asks: bool = False  # whether doubts are put to the user, as they are for any table that was guessed
    answers: tuple[Answer, ...] = ()

    @classmethod
    def of(cls, source: "TableSource", **more: Any) -> Self:
        """The same table, read in the same way, for another purpose."""
        return cls(**{field.name: getattr(source, field.name) for field in fields(TableSource)} | more)

    @property
    def workbooks(self) -> tuple[Workbook, ...]:
        """What this table is read from, unless that is open. Its `paths` name every piece and header."""
        return (self.workbook,) if self.workbook else ()

    @property
    def marks(self) -> int:
        """How many cells and rows the user has changed by hand."""
        return len(self.edits) + len(self.excluded) + len(self.restored)

    def changed(self, **changes: Any) -> Self:
        return replace(self, **changes)

    def noting(self, topic: str, text: str = "") -> Self:
        """With this topic settled by the user."""
        others = (answer for answer in self.answers if answer.topic != topic)
        return replace(self, answers=(*others, Answer(topic, text)))

    def with_choices(self, **choices: Any) -> Self:
        """With the user's own choices, which settle any doubt about them."""
        return reduce(TableSource.noting, choices, self.changed(**choices))

    choosing = with_choices  # its name up to 1.2

    def has_settled(self, topic: str) -> bool:
        """A topic such as "far_dates:2031-05-05" is settled by itself, with all its kind, or with "all"."""
        return any(answer.topic in (topic, topic.partition(":")[0], "all") for answer in self.answers)

    def excluding(self, rows: Iterable[int]) -> Self:
        chosen = set(map(int, rows))
        excluded, restored = {*self.excluded, *chosen}, set(self.restored) - chosen
        return replace(self, excluded=tuple(sorted(excluded)), restored=tuple(sorted(restored)))

    def restoring(self, rows: Iterable[int], totals: Iterable[int] = ()) -> Self:
        """Use these rows again, even those of them that are among `totals`."""
        chosen = set(map(int, rows))
        excluded, restored = set(self.excluded) - chosen, {*self.restored, *chosen.intersection(totals)}
        return replace(self, excluded=tuple(sorted(excluded)), restored=tuple(sorted(restored)))

    def with_edit(self, row: int, column: int, text: str) -> Self:
        others = (edit for edit in self.edits if (edit.row, edit.column) != (row, column))
        return replace(self, edits=(*others, Edit(row, column, text)))


Source = TypeVar("Source", bound=TableSource)
