"""What each column is like, in a sample of the table's rows. It is worked out once, for every page."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from engine.numerics.arrays import Floats, Ints, Mask
from engine.progress import checkpoint
from engine.reading.columns import BLANK_LABEL, Labels, Values
from engine.reading.layout import Content
from engine.reading.number_text import is_missing, is_money
from engine.reading.source import TableSource
from engine.reading.table import Table
from engine.reading.vocabulary import concepts_in, says

STRETCHES, _STRETCH = 4, 1000  # of neighbouring rows, so that a running balance can be followed
_MOST_COLUMNS = 250
FEW = 5  # values, among which no pattern means anything
_OF_LABELS = ("yes", "no", "running", "failed")  # concepts that say nothing in a heading
NEARLY_ALL = 0.9
_CODE_DIGITS = 7  # whole numbers of one such length are documents or bar codes, not amounts


def describe(table: Table) -> "Description":
    """Totals and filtered rows are not in the sample."""
    reading = TableSource.of(table.source, workbook=None, answers=(), asks=False)
    return table.remembered(("description", reading), lambda: Description(table))


class Description:
    def __init__(self, table: Table) -> None:
        places = np.flatnonzero(table.kept)
        self.stretches: Ints = np.zeros(max(places.size, 1), np.int64)
        if places.size > STRETCHES * _STRETCH:
            starts = np.linspace(0, places.size - _STRETCH, STRETCHES).astype(np.int64)
            places = places[(starts[:, None] + np.arange(_STRETCH)).ravel()]
            self.stretches = np.arange(STRETCHES).repeat(_STRETCH)
        rows = table.rows[places] if places.size else np.array([table.rows.max(initial=table.header_row) + 1])
        self.table, self.sample, self.size = table, replace(table, rows=rows), rows.size
        self.every = {index: Described(self, index) for index in table.names}
        self.findings: dict[tuple[object, ...], float] = {}  # of the evidence that has been weighed

    @cached_property
    def columns(self) -> list["Described"]:
        """Those that may have a role. The names of a table's pieces have one only if they are dates."""
        dated = self.table.date_columns
        usable = (c for c in self.every.values() if c.index in dated or not self.table.names_pieces(c.index))
        return [column for place, column in enumerate(usable) if place < _MOST_COLUMNS or column.is_date]

    def those(self, quality: str) -> list["Described"]:
        return [column for column in self.columns if getattr(column, quality)]

    def named(self, name: str) -> "Described | None":
        return self.every[self.table.find(name)] if name else None


class Described:
    """One column. Its arrays have an entry for each row of the sample, and a blank cell's label is empty."""

    def __init__(self, within: Description, index: int) -> None:
        self.within, self.index, self.name = within, index, within.table.name(index)
        self._said: dict[str, bool] = {}

    def says(self, wording: str) -> bool:
        """Whether its heading does."""
        if wording not in self._said:
            self._said[wording] = says(self.heading, wording)
        return self._said[wording]

    @cached_property
    def heading(self) -> str:
        """With what stands above it, where the header has several rows: "Lead time" over "weeks"."""
        table = self.within.table
        column, above = table.sheet.column(self.index), table.header_row - 1
        is_layered = sum(bool(other.text(above)) for other in table.sheet.columns[: 3 * FEW]) > FEW / 2
        own = self.name if table.headings(column) else ""
        return (
            f"{column.text(above)} {own}"
            if is_layered and column.text(above) in table.headings(column)[1:]
            else own
        )

    @cached_property
    def is_unheard_of(self) -> bool:
        """Whether the vocabulary has no word of its heading."""
        return not any(concept.lstrip("=") not in _OF_LABELS for concept in concepts_in(self.heading))

    @cached_property
    def is_date(self) -> bool:
        return self.index in self.within.table.date_columns

    @cached_property
    def is_number(self) -> bool:
        return self.within.table.contents[self.index] == Content.NUMBERS and not self.is_date

    @property
    def is_text(self) -> bool:
        return not (self.is_number or self.is_date)

    @cached_property
    def is_label(self) -> bool:
        """Whether its cells could name things. A code may look like a decimal, as 500.310 does."""
        is_measure = self.is_number and (
            self.is_clock or (self.has_cents and not self.says("identifier =item"))
        )
        return not (self.is_date or is_measure) and self.distinct > 0

    @cached_property
    def read(self) -> Values:
        checkpoint()
        return self.within.sample.numbers(self.index)

    @property
    def numbers(self) -> Floats:
        return self.read.values

    @cached_property
    def known(self) -> Floats:
        return self.numbers[np.isfinite(self.numbers)]

    @cached_property
    def sizes(self) -> Floats:
        """Without their signs, and NaN for zeros, which say nothing of whether a figure stays the same."""
        return np.where(self.numbers == 0, np.nan, np.abs(self.numbers))

    @cached_property
    def days(self) -> Floats:
        return np.floor(self.within.sample.dates(self.index, likely=True).values + 1e-8)

    @cached_property
    def labels(self) -> Labels:
        checkpoint()
        found = self.within.sample.labels(self.index)
        return Labels(tuple("" if name == BLANK_LABEL else name for name in found.names), found.codes)

    @property
    def codes(self) -> Ints:
        return self.labels.codes

    @cached_property
    def filled(self) -> Mask:
        return self.labels.where(lambda name: name and not is_missing(name))

    @cached_property
    def distinct(self) -> int:
        checkpoint()
        return np.unique(self.codes[self.filled]).size

    def share(self, test: Callable[[str], object]) -> float:
        """Of its filled cells, those that pass the test."""
        return (self.labels.where(test) & self.filled).sum() / max(self.filled.sum(), 1)

    @property
    def gaps(self) -> float:
        return 1 - self.filled.mean()

    @property
    def is_constant(self) -> bool:
        return self.distinct < 2 < self.filled.sum()

    @cached_property
    def is_whole(self) -> bool:
        return not (self.known % 1).any()

    @cached_property
    def has_cents(self) -> bool:
        return bool(np.mean(self.numbers % 1 > 0) > 0.2)

    @property
    def is_money(self) -> bool:
        return self.says("price cost value") or (self.is_number and is_money(self.read.unit))

    @cached_property
    def is_flag(self) -> bool:
        return 0 < self.distinct <= 2 and self.share(lambda label: says(label, "yes no")) == 1

    @cached_property
    def is_clock(self) -> bool:
        """Whether it holds what could be times of day."""
        return self.is_number and self.read.are_times and not ((self.known < 0) | (self.known > 1)).any()

    @cached_property
    def numbers_rows(self) -> bool:
        """1, 2, 3, and so on."""
        return self.known.size >= FEW and bool((np.diff(self.known) == 1).mean() > NEARLY_ALL)

    @cached_property
    def is_serial(self) -> bool:
        """Whether it rises or falls all down the table, as the numbers of receipts do."""
        steps = np.diff(self.known[self.known != 0])
        steps = steps[steps != 0]
        return steps.size >= FEW and max((steps > 0).mean(), (steps < 0).mean()) > NEARLY_ALL

    @cached_property
    def is_code(self) -> bool:
        """Whether its numbers have zeros in front, or are long and all of one length."""
        if not (self.is_number and self.is_whole and self.known.size >= FEW):
            return False
        is_long = self.known.min() >= 10 ** (_CODE_DIGITS - 1) and self.known.std() < 0.05 * self.known.mean()
        return is_long or self.share(re.compile(r"0\d+").fullmatch) > 0.5

    def is_steady_within(self, other: "Described", share: float = NEARLY_ALL) -> bool:
        """Whether rows with one label there have one label here."""
        return is_steady(
            other.codes, np.where(self.filled & other.filled, self.codes + 0.0, np.nan), share, 0
        )


def is_steady(groups: Ints, values: Floats, share: float = NEARLY_ALL, tolerance: float = 2e-3) -> bool:
    """Whether that share of the values repeat the one before them in their group, as a price does."""
    known = np.flatnonzero(np.isfinite(values))
    order = known[np.argsort(groups[known], kind="stable")]
    later = np.flatnonzero(np.diff(groups[order]) == 0) + 1
    same = np.isclose(values[order[later]], values[order[later - 1]], tolerance)
    return later.size >= FEW and bool(same.mean() >= share)


def combinations_in(*columns: Described | None) -> int:
    """How many different rows these columns have between them."""
    codes = np.zeros(1, np.int64)
    for column in filter(None, columns):
        codes = np.unique(codes * len(column.labels.names) + column.codes, return_inverse=True)[1]
    return int(codes.max()) + 1


def name_of(column: Described | None) -> str:
    return column.name if column else ""
