"""Rows that lean on a row above them: the lines of a document, and the rows under a section's heading."""

import re
from dataclasses import dataclass

import numpy as np

from engine.inventory.table_inputs import Movement
from engine.inventory.tables import groups
from engine.inventory.tables.columns import identities_in, labels_in, merged
from engine.inventory.tables.vocabulary.movements import movement_named
from engine.numerics.arrays import Floats, Ints, Mask
from engine.reading import Content, Labels, Table, code_key
from engine.reading.vocabulary import says
from engine.reading.workbook import Kind

_HEADING_WORD = re.compile(r"^[^\d:]{2,24}: *(?=\S)| \(\d+\)$")  # "Item: A-100", and a group's count of rows


@dataclass(frozen=True, eq=False)
class Outline:
    """Which rows hold data, and the first line of the document that each belongs to."""

    table: Table
    data: Mask
    heads: Ints

    @classmethod
    def bare(cls, table: Table) -> "Outline":
        """Every row stands for itself."""
        return cls(table, table.kept, np.arange(table.rows.size))

    @property
    def continuing(self) -> Mask:
        return self.heads != np.arange(self.heads.size)

    def filled_down(self, values: Floats) -> Floats:
        """A column that only first lines fill belongs to all their lines."""
        return values if np.isfinite(values[self.continuing]).any() else values[self.heads]

    def labels(self, column: str) -> Labels:
        labels = labels_in(self.table, column)
        if not column or labels.where(bool)[self.continuing].any():
            return labels
        return Labels(labels.names, labels.codes[self.heads])

    def items(self, column: str, sections: bool) -> Labels:
        """Named in each row, or in the first of its rows, or in a row above them."""
        labels = self.labels(column)
        named = labels.where(bool)
        if sections:
            named = section_rows(self.table, self.table.find(column), self.data)
            names = [_HEADING_WORD.sub("", name) for name in labels.names]
            labels = merged(labels, names, names)
        elif not self._named_once(labels, named & self.data):
            return labels
        above = groups.latest(named)
        return Labels((*labels.names, ""), np.where(above < 0, len(labels.names), labels.codes[above]))

    def _named_once(self, labels: Labels, named: Mask) -> bool:
        """Whether a label is given once for several rows, as in a pivot table."""
        count = int(named.sum())
        is_sparse = 0 < count <= self.data.sum() / 2 and named[self.data][0]
        return bool(is_sparse and np.unique(labels.codes[named]).size == count)


def outline_of(table: Table, timed: Mask, has_amount: Mask, item: str = "", document: str = "") -> Outline:
    """`timed` rows have a date of their own, and `has_amount` marks those that would be data if they had."""
    rows = np.arange(timed.size)
    above = groups.latest(timed)
    lines = table.kept & ~timed & has_amount & (above >= 0)
    if item and lines.any() and labels_in(table, item).where(bool)[timed].any():
        named = labels_in(table, item).where(bool)
        lines &= named if named[timed].mean() > 0.5 else True
    if document and lines.any():
        # Undated rows that have document numbers of their own continue nothing.
        documents = identities_in(table, document)
        own = (documents >= 0) & (documents != documents[above])
        lines &= own[lines].mean() < 0.1
    if lines.any() and _are_further_lines(table, timed, lines):
        return Outline(table, timed | lines, np.where(lines, above, rows))
    if document:
        documents = identities_in(table, document)
        starts = groups.run_starts(documents) | (documents < 0) | ~timed
        return Outline(table, timed, groups.latest(starts))
    return Outline(table, timed, rows)


def section_rows(table: Table, column: int, data: Mask) -> Mask:
    """Rows without data whose label in this column could name an item."""
    others = np.flatnonzero(~data & _filled(table, column))
    labels, heading = table.labels(column), code_key(table.sheet.column(column).text(table.header_row))
    naming = [
        code
        for code in np.unique(labels.codes[others]).tolist()
        if code_key(name := labels.names[code]) != heading and not _is_a_sum(name)
    ]
    # A label that the next one follows at once, with no rows of its own, is harmless: the last one counts.
    return ~data & np.isin(labels.codes, naming) & table.passed


def _is_a_sum(label: str) -> bool:
    words = label.split()
    brought_forward = len(words) < 4 and says(label, "balance") and movement_named(label) is Movement.COUNT
    return bool(brought_forward or says(words[0], "total") or says(label, "=balance"))


def _are_further_lines(table: Table, timed: Mask, lines: Mask) -> bool:
    """Other columns are blank in the same rows, or so many lack a date that it can be no slip."""
    if lines.sum() < 2:
        return False
    if lines.sum() > timed.sum() / 4:
        return True
    columns = (_filled(table, column) for column in table.holding(Content.LABELS)[:30])
    return any(filled[timed].mean() > 0.95 and not filled[lines].any() for filled in columns)


def _filled(table: Table, column: int) -> Mask:
    return table.sheet.column(column).at(table.rows)[0] != Kind.BLANK


def section_column(table: Table, dates: int) -> int | None:
    """The column in which rows without a date name the items of the rows under them."""
    data = np.isfinite(table.dates(dates, likely=True).values)
    if not 0 < (~data).sum() < data.sum() or not (~data)[: np.argmax(data)].any():
        return None
    sections = {}
    for column in list(table.names)[:4]:
        naming = section_rows(table, column, data)
        is_amount = (
            table.contents[column] == Content.NUMBERS
            and column != dates
            and _filled(table, column).mean() > 0.5
        )
        if not is_amount and naming[: np.argmax(data)].any():
            above_data = naming & np.append(data[1:] | np.append(data[2:], False), False)
            sections[column] = np.unique(table.labels(column).codes[above_data]).size
    return max(filter(sections.get, sections), key=sections.__getitem__, default=None)
