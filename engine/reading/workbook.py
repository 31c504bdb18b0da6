"""Cells as they stand in a file, before any meaning is read into them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from enum import IntEnum
from functools import cache, cached_property
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.errors import FractileError
from engine.numerics.arrays import Floats, Ints
from engine.progress import checkpoint
from engine.reading import limits
from engine.words import listed

EPOCH = datetime(1970, 1, 1)
_BLOCK = 50_000  # cells, between chances to cancel


class Kind(IntEnum):
    BLANK = 0
    NUMBER = 1
    DATE = 2  # days since EPOCH
    DURATION = 3  # days
    TEXT = 4
    ERROR = 5
    UNCALCULATED = 6  # a formula that was saved without its result


_BLANK, _NUMBER, _TEXT = map(int, (Kind.BLANK, Kind.NUMBER, Kind.TEXT))  # an enum is slow in a long loop
_KINDS = tuple(Kind)

# A plain number, plain text, or another kind with its number or text.
Cell = float | str | tuple[Kind, float | str]


@dataclass(frozen=True, eq=False)
class Column:
    """Only the filled cells, so that one far-away cell costs nothing."""

    index: int  # from 0
    rows: Ints  # from 1, rising
    kinds: NDArray[np.uint8]
    values: Floats  # for the kinds that hold text, a place in `texts`
    packed_texts: NDArray[np.uint8]  # each distinct text once, in UTF-8, with a zero byte between
    merged: Ints | None = None  # the first and last row of each merged cell, in two columns

    @cached_property
    def texts(self) -> list[str]:
        return self.packed_texts.tobytes().decode().split("\0")

    def at(self, rows: Ints) -> tuple[NDArray[np.uint8], Floats]:
        """The kinds and values in these rows."""
        if not self.rows.size:
            return np.zeros(rows.size, np.uint8), np.zeros(rows.size)
        has_no_gaps = self.rows[-1] - self.rows[0] == self.rows.size - 1
        places = (rows - self.rows[0] if has_no_gaps else self.rows.searchsorted(rows)).clip(
            0, self.rows.size - 1
        )
        return self.kinds[places] * (self.rows[places] == rows), self.values[places]

    @property
    def is_uncalculated(self) -> bool:
        return bool((self.kinds == Kind.UNCALCULATED).sum() > self.kinds.size / 2)

    def anchors(self, rows: Ints) -> Ints:
        """The rows, with each empty one under a merged cell replaced by that cell's. A label belongs to all
        the rows that it spans, whereas an amount must be counted once."""
        if self.merged is None:
            return rows
        first, last = self.merged[np.maximum(np.searchsorted(self.merged[:, 0], rows, "right") - 1, 0)].T
        return np.where((first < rows) & (rows <= last) & (self.at(rows)[0] == Kind.BLANK), first, rows)

    def cell(self, row: int) -> tuple[Kind, float | str]:
        place = self.rows.searchsorted(row)
        if place == self.rows.size or self.rows.item(place) != row:
            return Kind.BLANK, ""
        kind, value = _KINDS[self.kinds.item(place)], self.values.item(place)
        return kind, self.texts[int(value)] if kind >= _TEXT else value

    def text(self, row: int) -> str:
        return cell_text(*self.cell(row))

    def texts_at(self, rows: Ints) -> list[str]:
        """The text of each of these rows."""
        kinds, values = self.at(rows)

        @cache
        def text(kind: int, value: float) -> str:
            return self.texts[int(value)] if kind >= _TEXT else cell_text(_KINDS[kind], value if kind else "")

        return list(map(text, kinds.tolist(), values.tolist()))

    def with_text(self, row: int, text: str) -> "Column":
        """A copy in which one cell has been typed over."""
        text, others = text.replace("\0", "").strip(), self.rows != row
        rows, kinds, values = self.rows[others], self.kinds[others], self.values[others]
        if not text:
            return replace(self, rows=rows, kinds=kinds, values=values)
        place = rows.searchsorted(row)
        return Column(
            self.index,
            np.insert(rows, place, row),
            np.insert(kinds, place, Kind.TEXT),
            np.insert(values, place, len(self.texts)),
            np.append(self.packed_texts, packed("\0" + text)),
            self.merged,
        )


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str
    columns: tuple[Column, ...] = ()
    hidden: bool = False
    separator: str = ""  # of a text file: a clue to its decimal mark
    code_pages: tuple[str, ...] = ()  # of a text file that does not say: the one used, and then its rivals

    @cached_property
    def _by_index(self) -> dict[int, Column]:
        return {column.index: column for column in self.columns}

    def column(self, index: int) -> Column:
        return self._by_index.get(index) or make_column(index, [], [])


@dataclass(frozen=True)
class File:
    path: str
    checksum: int


@dataclass(frozen=True, eq=False)
class Workbook:
    """The sheets of one file, or of several files that were opened together."""

    name: str
    path: str = ""  # empty for pasted data
    sheets: tuple[Sheet, ...] = ()
    guessed_encoding: str = ""  # of a text file that does not say which it has
    repaired: bool = False  # the file is faulty, and was read in spite of that
    checksum: int | None = None  # the CRC-32 of the file as it was read
    origins: tuple[str, ...] = ()  # of several files: the files and folders that the user named
    files: tuple[File, ...] = ()  # and every file that was found there

    @property
    def paths(self) -> tuple[str, ...]:
        """Every file that it was read from."""
        return tuple(file.path for file in self.files) or ((self.path,) if self.path else ())

    @cached_property
    def memory(self) -> dict[object, Any]:
        """What has been put together from its sheets, which lives as long as it does."""
        return {}

    def sheet(self, name: str) -> Sheet:
        """The sheet of that name. With no name, the first that has cells."""
        found = [sheet for sheet in self.sheets if sheet.name == name] or [
            sheet for sheet in self.sheets if (fold(sheet.name) == fold(name) if name else sheet.columns)
        ]
        if not found:
            names = listed(f'"{sheet.name}"' for sheet in self.sheets if sheet.name)
            choices = f"It has {names}." if names else "A text file has no sheets."
            raise FractileError(f'{self.name} has no sheet named "{name}". {choices}')
        return found[0]


class ColumnBuilder:
    """Gathers a column's cells in runs. Of two for one row, the later stands."""

    def __init__(self, index: int) -> None:
        self._index = index
        self._runs = [(np.zeros(0, np.int64), np.zeros(0, np.uint8), np.zeros(0))]
        self._texts: dict[str, int] = {}

    def add(self, rows: Ints, cells: Sequence[Cell]) -> None:
        for start in range(0, len(cells), _BLOCK):
            block = slice(start, start + _BLOCK)
            self._runs.append((rows[block], *_coded(cells[block], self._texts)))

    def add_numbers(self, rows: Ints, kind: Kind, values: Floats) -> None:
        """Numbers, dates or durations."""
        self._runs.append((rows, np.full(rows.size, kind, np.uint8), values))

    def column(self) -> Column:
        checkpoint()
        rows, kinds, values = map(np.concatenate, zip(*self._runs, strict=True))
        order = np.argsort(rows, kind="stable")
        is_latest = np.diff(rows[order], append=-1) != 0
        order = order[is_latest & (kinds[order] != Kind.BLANK)]
        return Column(self._index, rows[order], kinds[order], values[order], packed("\0".join(self._texts)))


class SheetBuilder:
    """Gathers cells, one at a time or in runs."""

    def __init__(self) -> None:
        self._columns: dict[int, ColumnBuilder] = {}
        self._single: dict[int, tuple[list[int], list[Cell]]] = defaultdict(lambda: ([], []))
        self._merged: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self._count = 0

    def add(self, row: int, column: int, cell: Cell) -> None:
        rows, cells = self._single[column]
        rows.append(row)
        cells.append(cell)
        self._count += 1
        if not self._count & 8191:
            checkpoint()
            limits.check_cells(self._count)

    def for_run(self, column: int, count: int) -> ColumnBuilder:
        """The builder to which so many cells are about to be added."""
        self._count += count
        limits.check_cells(self._count)
        builder = self._columns.get(column) or self._columns.setdefault(column, ColumnBuilder(column))
        rows, cells = self._single.pop(column, ([], []))
        builder.add(np.array(rows, np.int64), cells)
        return builder

    def merge(self, top: int, bottom: int, column: int) -> None:
        if bottom > top:
            self._merged[column].append((top, bottom))

    def sheet(self, name: str, hidden: bool) -> Sheet:
        made = map(self.column, sorted({*self._columns, *self._single}))
        return Sheet(name, tuple(column for column in made if column.rows.size), hidden)

    def column(self, index: int) -> Column:
        column, merged = self.for_run(index, 0).column(), self._merged[index]
        return replace(column, merged=np.array(sorted(merged))) if merged else column


def make_column(index: int, rows: list[int] | Ints, cells: Sequence[Cell]) -> Column:
    builder = ColumnBuilder(index)
    builder.add(np.array(rows, np.int64), cells)
    return builder.column()


def _coded(cells: Sequence[Cell], texts: dict[str, int]) -> tuple[NDArray[np.uint8], Floats]:
    """The cells' kinds and values. Each new text is numbered in `texts`."""
    checkpoint()
    if isinstance(cells[-1], float) and set(map(type, cells)) == {float}:
        return np.full(len(cells), Kind.NUMBER, np.uint8), np.array(cells, float)
    codes: dict[Cell, int] = defaultdict(count().__next__)
    chosen = np.fromiter(map(codes.__getitem__, cells), np.int64, len(cells))
    kinds, values = [], []
    for cell in codes:
        kind, value = cell if isinstance(cell, tuple) else (_TEXT if isinstance(cell, str) else _NUMBER, cell)
        if isinstance(value, str):
            text = value.replace("\0", "").strip()
            kind = (kind if kind > _TEXT else _TEXT) if text else _BLANK
            value = texts.setdefault(text, len(texts))
        kinds.append(kind)
        values.append(value)
    return np.array(kinds, np.uint8)[chosen], np.array(values, float)[chosen]


def packed(text: str) -> NDArray[np.uint8]:
    return np.frombuffer(text.encode(errors="replace"), np.uint8)


def cell_text(kind: Kind, value: float | str) -> str:
    if isinstance(value, str):
        return value
    if kind == Kind.DATE and -700_000 < value < 2_900_000:
        return str(EPOCH + timedelta(seconds=round(value * 86400))).removesuffix(" 00:00:00")
    if kind == Kind.DURATION and abs(value) < 1e9:
        minutes, seconds = divmod(round(abs(value) * 86400), 60)
        return f"{'-' if value < 0 else ''}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return f"{value:.15g}"


def fold(text: str) -> str:
    """What is left of a label when case and spaces are ignored."""
    return "".join(text.casefold().split())


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters.upper()[::-1])) - 1
