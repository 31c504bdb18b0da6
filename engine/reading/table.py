"""The table in a sheet: its names and rows, and its columns as numbers, dates or labels."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from engine.data.sample import LEFT_OUT, Skipped
from engine.errors import FractileError
from engine.numerics.arrays import Floats, Ints, Mask
from engine.reading.columns import BLANK_LABEL, Cells, Labels, Values, code_key
from engine.reading.date_columns import DateOrderError, are_bare_dates, read_dates
from engine.reading.layout import Content, cell_content, column_content
from engine.reading.number_columns import NumberHabits, dashes_are_zeros, read_numbers
from engine.reading.number_text import is_dash
from engine.reading.repeats import repeated_runs, row_prints
from engine.reading.source import Filter, Match, TableSource
from engine.reading.workbook import Column, Sheet, column_letters, fold, make_column
from engine.words import listed

Known = TypeVar("Known")
FILTERED_OUT = "does not pass your filters"
REPEATED = "repeats an earlier row"
_MOST_REMEMBERED = 32
_MOST_REMEMBERED_CELLS = 2_000_000  # so that a wide table of few rows keeps all its columns
_TRIAL_ROWS = 3000


class Pieces(NamedTuple):
    """Where the rows of a stacked table came from."""

    names: tuple[str, ...]
    owners: Ints  # each row's place in `names`
    rows: Ints  # and its number there
    column: int  # that names each row's piece


@dataclass(frozen=True, eq=False)
class Table:
    """Everything that is returned for a column has one entry for each of `rows`, and is not to be changed."""

    sheet: Sheet  # with the user's edits, and cut to their range
    header_row: int  # 0 for none
    first_data_row: int
    rows: Ints  # the sheet rows under the header that are not empty
    totals: Ints  # those of `rows` that are not data: totals, and `page_headings`
    page_headings: Ints
    likely_decimal: str  # for columns that do not show their own
    turned_row: int = 0  # a range along this one row stands on end, as column 0
    source: TableSource = field(default_factory=TableSource)
    pieces: Pieces | None = None
    overlapping: Ints = field(default_factory=lambda: np.zeros(0, np.int64))  # rows that an earlier piece has

    def read_as(self, source: TableSource) -> "Table":
        """The same cells under other conventions and filters. What has been parsed is shared."""
        table = replace(self, source=source)
        vars(table)["_memory"] = self._memory
        return table

    @cached_property
    def names(self) -> dict[int, str]:
        """Each column's name, by its index in the sheet."""
        names = {column.index: next(iter(self.headings(column)), "") for column in self.sheet.columns}
        every = list(names.values())
        for index, name in names.items():
            letters = column_letters(index)
            if not name:
                names[index] = f"Row {self.turned_row}" if self.turned_row else f"Column {letters}"
            elif every.count(name) > 1:
                names[index] = f"{name} ({letters})"
        return names

    @cached_property
    def contents(self) -> dict[int, Content]:
        """A guess at what each column holds."""
        columns = self.sheet.columns
        return self.remembered("contents", lambda: {c.index: column_content(c, self.rows) for c in columns})

    def holding(self, content: Content) -> list[int]:
        return [index for index, held in self.contents.items() if held == content]

    def name(self, index: int) -> str:
        return self.names.get(index) or f"Column {column_letters(index)}"

    def find(self, wanted: str) -> int:
        """The column with this header or letter."""
        key = fold(wanted)
        found = (
            [index for index, name in self.names.items() if name == wanted]
            or [index for index, name in self.names.items() if fold(name) == key]
            or [column.index for column in self.sheet.columns if key in map(fold, self.headings(column))]
            or [index for index in self.names if column_letters(index) == key.upper()]
        )
        if len(found) > 1:
            letters = listed(map(column_letters, found))
            raise FractileError(f'Columns {letters} are each headed "{wanted}". Choose one by its letter.')
        if not found:
            names = listed(f'"{name}"' for name in list(self.names.values())[:40])
            raise FractileError(f'There is no column "{wanted}". The columns are {names}.')
        return found[0]

    @property
    def date_columns(self) -> list[int]:
        """The columns of dates, and after them those of bare numbers that seem to be dates."""

        def seems_dated(index: int) -> bool:
            return are_bare_dates(self.head.numbers(index).values, self.name(index))

        bare = self.remembered("bare dates", lambda: list(filter(seems_dated, self.holding(Content.NUMBERS))))
        dated = self.holding(Content.DATES) + bare
        return [index for index in dated if not self.names_pieces(index)] or dated

    def names_pieces(self, index: int) -> bool:
        return self.pieces is not None and index == self.pieces.column

    @property
    def row_days(self) -> Floats | None:
        """Each row's day by the first column of dates, to tell which time a piece covers."""
        column = next(iter(self.date_columns), None)
        return None if column is None else np.floor(self.dates(column, likely=True).values)

    @property
    def repeats(self) -> Ints:
        """The rows that repeat others: where pieces overlap, and in a dated run that stands twice."""

        def find() -> Ints:
            prints = row_prints(self.sheet.columns, self.rows)
            dated = self.date_columns and not self.names_pieces(self.date_columns[0])
            return np.union1d(self.overlapping, self.rows[repeated_runs(prints)] if dated else self.rows[:0])

        return self.remembered("repeats", find)

    @property
    def head(self) -> "Table":
        """The first rows that hold data, which are enough for a guess."""
        return self.remembered(
            "head",
            lambda: replace(
                self, rows=np.setdiff1d(self.rows[:300], self.totals[:300]), source=TableSource()
            ),
        )

    def numbers(self, index: int) -> Values:
        source = self.source
        habits = NumberHabits(source.decimal, source.minutes_first, source.dash_is_zero, self.likely_decimal)
        return self.remembered((index, habits), lambda: self._read_numbers(index, habits))

    def dates(self, index: int, day_first: bool | None = None, likely: bool | None = None) -> Values:
        """`day_first` overrules the source. `likely` serves where nothing else settles the order."""
        order = self.source.day_first if day_first is None else day_first
        return self.remembered(
            ("dates", index, order, likely), lambda: read_dates(self._spanning(index), order, likely)
        )

    def date_pair(self, start: int, end: int) -> tuple[Values, Values]:
        """Two date columns. One that does not show its order of day and month follows the other."""
        try:
            first = self.dates(start)
        except DateOrderError:
            last = self.dates(end)
            return self.dates(start, likely=last.day_first), last
        return first, self.dates(end, likely=first.day_first)

    def labels(self, index: int) -> Labels:
        return self.remembered(("labels", index), lambda: self._spanning(index).labels())

    @cached_property
    def passed(self) -> Mask:
        """Rows must pass every filter, except that several "is" filters on one column are alternatives."""
        passed = np.ones(self.rows.size, bool)
        alternatives: dict[int, Mask] = {}
        for rule in self.source.filters:
            rows = self._matching(rule)
            if rule.match == Match.IS:
                alternatives[rule.column] = rows | alternatives.get(rule.column, rows)
            else:
                passed &= rows
        return np.logical_and.reduce([passed, *alternatives.values()])

    @cached_property
    def left_out(self) -> NDArray[np.object_]:
        """Why each row is not to be used, or else empty."""
        reasons = np.full(self.rows.size, "", object)
        for rows, reason in (
            (self.totals, "a total or summary row"),
            (self.page_headings, "a heading"),
        ):
            reasons[np.isin(self.rows, np.setdiff1d(rows, self.source.restored))] = f"{reason}, left out"
        if self.source.repeats_once:
            reasons[np.isin(self.rows, np.setdiff1d(self.repeats, self.source.restored))] = REPEATED
        reasons[np.isin(self.rows, self.source.excluded)] = LEFT_OUT
        reasons[~self.passed] = FILTERED_OUT
        return reasons

    @cached_property
    def kept(self) -> Mask:
        return self.left_out == ""

    def place(self, row: int, index: int) -> tuple[int, int]:
        """Where a cell of the table is in the source sheet."""
        return (self.turned_row, row - 1) if self.turned_row else (row, index)

    def cell_name(self, row: int, index: int) -> str:
        if self.pieces and 0 <= (place := row - self.first_data_row) < self.pieces.rows.size:
            piece = self.pieces.names[self.pieces.owners[place]]
            return f"{column_letters(index)}{self.pieces.rows[place]} of {piece}"
        row, index = self.place(row, index)
        return f"{column_letters(index)}{row}"

    def skipped(self, position: int, index: int, reason: str) -> Skipped:
        """The account of a cell that gives no value. `position` is among `rows`."""
        return self.all_skipped(np.array([position]), index, [reason])[0]

    def all_skipped(self, positions: Ints, index: int, reasons: Iterable[str]) -> list[Skipped]:
        """The same for several cells of one column."""
        rows, letters = self.rows[positions], column_letters(index)
        is_plain = not (self.pieces or self.turned_row)
        names = (f"{letters}{row}" if is_plain else self.cell_name(row, index) for row in rows.tolist())
        return list(map(Skipped, names, self.sheet.column(index).texts_at(rows), reasons))

    def _read_numbers(self, index: int, habits: NumberHabits) -> Values:
        cells = Cells(self.sheet.column(index), self.rows, self.name(index))
        if "-" in cells.texts or any(map(is_dash, cells.texts[:_TRIAL_ROWS])):
            (likely,) = self.remembered("dashes", lambda: (self._dashes_are_zeros(),))
            habits = replace(habits, likely_dash_is_zero=likely)
        return read_numbers(cells, habits)

    def _dashes_are_zeros(self) -> bool | None:
        """One answer for all columns, since a sheet with a column for each month has one habit."""
        rows = np.setdiff1d(self.rows[:_TRIAL_ROWS], self.totals[:_TRIAL_ROWS])
        numeric = (Cells(self.sheet.column(index), rows, "") for index in self.holding(Content.NUMBERS))
        return dashes_are_zeros([cells for cells in numeric if any(map(is_dash, cells.texts))])

    @cached_property
    def _memory(self) -> dict[object, Any]:
        return {}

    def remembered(self, key: object, work: Callable[[], Known]) -> Known:
        """What is kept under a word is small. Of whole columns, only the latest are kept."""
        known = self._memory.get(key)
        if known is not None:
            return known
        self._memory[key] = known = work()
        most = max(_MOST_REMEMBERED, _MOST_REMEMBERED_CELLS // (self.rows.size + 1000))
        for oldest in [key for key in list(self._memory) if not isinstance(key, str)][:-most]:
            self._memory.pop(oldest, None)
        return known

    def _matching(self, rule: Filter) -> Mask:
        if rule.match in (Match.AT_LEAST, Match.AT_MOST):
            return self._within_limit(rule)
        key, labels = fold(rule.text or BLANK_LABEL), self.labels(rule.column)
        if rule.match == Match.CONTAINS:
            return labels.where(lambda name: name != BLANK_LABEL and key in fold(name))
        return labels.where(lambda name: (code_key(name) == code_key(key)) == (rule.match == Match.IS))

    def _within_limit(self, rule: Filter) -> Mask:
        typed = Cells(make_column(0, [1], [rule.text]), np.array([1]), "the filter")
        if self.contents.get(rule.column) == Content.DATES or (
            rule.column in self.date_columns and not rule.text.isdecimal()
        ):
            read = self.dates(rule.column)
            values, limit = (
                np.floor(read.values),
                read_dates(typed, self.source.day_first, read.day_first).values[0],
            )
        else:
            read = self.numbers(rule.column)
            values, limit = (
                read.values,
                read_numbers(typed, NumberHabits(likely_decimal=read.decimal or ".")).values[0],
            )
        if np.isnan(limit):
            raise FractileError(
                f'The filter on "{self.name(rule.column)}" cannot compare with "{rule.text}". '
                "Give a number, or for a date column a date such as 2026-01-31."
            )
        return values >= limit if rule.match == Match.AT_LEAST else values <= limit

    def _spanning(self, index: int) -> Cells:
        """The column's cells, with a merged one in each of its rows."""
        column = self.sheet.column(index)
        return Cells(column, column.anchors(self.rows), self.name(index))

    def headings(self, column: Column) -> list[str]:
        """The texts that head a column, best first: headers may take up several rows."""
        if not self.header_row:
            return []
        rows = range(self.header_row + 1, min(self.first_data_row, self.header_row + 3))
        # A row with a single cell heads a section, not a column.
        below = [row for row in rows if sum(bool(other.text(row)) for other in self.sheet.columns[:60]) > 1]
        near = [row for row in (*below, self.header_row - 1) if cell_content(column, row) == Content.LABELS]
        return [text for row in (self.header_row, *near) if (text := " ".join(column.text(row).split()))]
