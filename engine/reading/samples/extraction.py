"""From a workbook and the user's choices to a sample, with an account of every row left out."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from engine.data.sample import LEFT_OUT, Origin, Sample, Skipped
from engine.errors import FractileError
from engine.notices import Notice, note, warning
from engine.numerics.arrays import Ints, Mask, frozen
from engine.progress import Progress, checkpoint, silent
from engine.reading.columns import Labels
from engine.reading.date_columns import DateOrderError
from engine.reading.layout import Content
from engine.reading.locating import open_table
from engine.reading.questions import Question, provisional
from engine.reading.samples import doubts
from engine.reading.samples.asking import on_columns
from engine.reading.samples.censoring import flagged_column
from engine.reading.samples.observations import Observations
from engine.reading.samples.observing import observe
from engine.reading.samples.selection import Mode, Selection
from engine.reading.samples.suggestion import identifiers
from engine.reading.table import Table
from engine.reading.table_questions import on_assembly, on_encoding, on_pieces
from engine.reading.workbook import Workbook, fold
from engine.words import counted, number, some_of

MOST_GROUPS = 5000
_BLOCK = 20_000  # skipped cells, between chances to cancel


@dataclass(frozen=True, eq=False)
class Extraction:
    """The arrays have one entry for each of `table.rows`."""

    workbook: Workbook
    selection: Selection
    table: Table
    found: Observations
    reasons: NDArray[np.object_]  # why a row gives no value; otherwise empty
    blamed: Ints  # the column that the reason is about
    passed: Mask  # by the filters
    labels: Labels | None  # of the split column
    further: tuple["Extraction", ...] = ()  # the columns that are pooled with this one

    @property
    def parts(self) -> tuple["Extraction", ...]:
        return (self, *self.further)

    @cached_property
    def questions(self) -> tuple[Question, ...]:
        """Those that are settled too, so that an answer can be changed."""
        selection, workbook = self.selection, self.selection.workbook or self.workbook
        about_table = [*on_encoding(selection, workbook)]
        if selection.asks and not workbook.files:
            about_table += on_pieces(selection, workbook)
        return (*about_table, *on_columns(self.table, selection), *self.found.questions)

    @cached_property
    def wanted(self) -> Mask:
        """The rows that pass the filters and are in the chosen group."""
        group = fold(self.selection.group)
        if self.labels and group:
            return self.passed & self.labels.where(lambda name: fold(name) == group)
        return self.passed

    @cached_property
    def usable(self) -> Mask:
        return self.reasons == ""

    @cached_property
    def sample(self) -> Sample:
        return self._sample(self.selection.group if self.labels else "")

    @cached_property
    def group_sizes(self) -> dict[str, int]:
        """How many values each group has, largest first."""
        if self.labels is None:
            return {}
        rows = np.concatenate([np.flatnonzero(part.passed & part.usable) for part in self.parts])
        counts = None if self.found.counts is None else np.nan_to_num(self.found.counts[rows])
        sizes = np.ceil(np.bincount(self.labels.codes[rows], counts)).astype(int).tolist()
        named = sorted(zip(self.labels.names, sizes, strict=False), key=lambda pair: (-pair[1], pair[0]))
        return {name: size for name, size in named if size}

    @cached_property
    def groups(self) -> dict[str, Sample]:
        """A sample for each group that has any values, largest first."""
        return {name: self._sample(name) for name in self.group_sizes}

    @cached_property
    def excluded(self) -> tuple[tuple[int, float], ...]:
        """The sheet row and value of each row that the user left out."""
        shown = self.wanted & (self.reasons == LEFT_OUT) & np.isfinite(self.found.lower)
        return tuple(zip(self.table.rows[shown].tolist(), self.found.lower[shown].tolist(), strict=True))

    def convention(self, name: str) -> str | bool | None:
        """What was used for a field of `Values` such as "decimal", or None where no cell depends on it."""
        used = (getattr(read, name) for _, read in self.found.columns)
        return next((value for value in used if value is not None), None)

    @property
    def as_of(self) -> date | None:
        return self.found.as_of

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        notices = [
            *provisional(self.questions),
            *on_assembly(self.table),
            *(notice for part in self.parts for _, read in part.found.columns for notice in read.notices),
            *self.found.notices,
            *doubts.mixtures(self.table, self.selection, self.wanted & self.usable),
            *doubts.uncalculated_columns(self.table),
        ]
        sample = self.sample
        if self.as_of and sample.censored:
            orders = counted(sample.censored, "order")
            notices.append(note("open-orders", f"{orders} with no end date: still open as of {self.as_of}."))
        if negative := sum(item.reason.startswith("negative") for item in sample.origin.skipped):
            text = f"Skipped {counted(negative, 'row')} with the end date before the start date."
            notices.append(warning("negative-spans", text))
        if sample.sequence is not None and sample.rows is not None and not self.further:
            notices += doubts.unlabelled_summaries(sample.sequence, sample.rows)
        if self.selection.mode is Mode.VALUES:
            notices += doubts.unread_numbers(sample.origin.skipped, int((self.wanted & self.usable).sum()))
            notices += doubts.later_tables(self.table, self.found.columns[0][0], self.wanted & self.usable)
        if (encoding := self.workbook.guessed_encoding) and not self.selection.encoding:
            text = f"The text was read as {encoding}. If names look wrong, save the file as CSV UTF-8."
            notices.append(note("encoding", text))
        if self.workbook.repaired:
            text = (
                "The file's structure is faulty, and it was read in spite of that. Check that no rows "
                "are missing."
            )
            notices.append(warning("repaired", text))
        return tuple(dict.fromkeys(notices))

    def why_skipped(self, row: int, column: int) -> str:
        """The reason, if this cell is listed as skipped."""
        if other := next((part for part in self.further if part.selection.column == column), None):
            return other.why_skipped(row, column)
        place = self.table.rows.searchsorted(row)
        known = place < self.table.rows.size and self.table.rows[place] == row
        return self.reasons[place] if known and self.wanted[place] and self.blamed[place] == column else ""

    def _sample(self, group: str) -> Sample:
        key = fold(group)
        chosen = self.labels.where(lambda name: fold(name) == key) if self.labels and group else True
        parts = [(part, np.flatnonzero(part.passed & chosen & part.usable)) for part in self.parts]
        unused = ((part, np.flatnonzero(part.passed & chosen & ~part.usable)) for part in self.parts)
        skipped = tuple(cell for part, positions in unused for cell in part._skipped(positions))
        places = np.concatenate([used for _, used in parts])
        if not places.size:
            raise FractileError(self._why_empty(skipped, group))
        order = np.argsort(places, kind="stable")
        lower = np.concatenate([part.found.lower[used] for part, used in parts])[order]
        upper = np.concatenate([part.found.upper[used] for part, used in parts])[order]
        found, used = self.found, places[order]
        sample = Sample.from_intervals(lower, upper, None if found.counts is None else found.counts[used])
        name = some_of([part.found.name for part in self.parts], 2)
        origin = Origin(name, found.unit, self.table.sheet.name or None, self.workbook.name, group, skipped)
        if self.selection.mode == Mode.GROUPED:
            return replace(sample, origin=origin)
        if found.counts is None:
            single = lower == upper
            sample = replace(sample, sequence=frozen(lower[single]), rows=self.table.rows[used[single]])
        return replace(sample, origin=origin, resolution=None)

    def _skipped(self, positions: Ints) -> list[Skipped]:
        found = np.empty(positions.size, object)
        for column in np.unique(self.blamed[positions]).tolist():
            own = np.flatnonzero(self.blamed[positions] == column)
            for block in np.split(own, range(_BLOCK, own.size, _BLOCK)):
                checkpoint()
                cells = self.table.all_skipped(positions[block], column, self.reasons[positions[block]])
                found[block] = np.fromiter(cells, object, block.size)
        return list(found)

    def _why_empty(self, skipped: tuple[Skipped, ...], group: str) -> str:
        if skipped:
            first = next((item for item in skipped if item.text), skipped[0])
            example = f'{first.cell}, "{first.text[:40]}": {first.reason}'
            return f'There are no numbers to use in "{self.found.name}" ({example}). Choose another column.'
        if group or self.selection.filters:
            return "No rows are left. Choose another group, or remove a filter."
        return f'There are no numbers under "{self.found.name}". Check the header row and the range.'


def extract(workbook: Workbook, selection: Selection, progress: Progress = silent) -> Extraction:
    progress(0, 0, "Reading")
    table = open_table(selection, workbook)
    try:
        extraction = _extracted(workbook, selection, table)
    except DateOrderError as error:
        raise error.asking(selection) from None
    if selection.mode is Mode.VALUES:
        others = dict.fromkeys((*selection.pooled, selection.suspended))
        further = (_further(extraction, index) for index in others if index not in (None, selection.column))
        extraction = replace(extraction, further=tuple(further))
    # Worked out now, and not later on the window's thread.
    _ = extraction.notices, extraction.group_sizes, table.contents
    return extraction


def _further(first: Extraction, column: int | None) -> Extraction:
    """Another column of the same sample. Every value of the column of suspensions is only a least one."""
    selection = replace(first.selection, column=column, asks=False)
    extraction = _extracted(first.workbook, selection, first.table)
    if column == selection.suspended:
        extraction.found.upper = np.where(np.isnan(extraction.found.lower), np.nan, np.inf)
    return extraction


def _extracted(workbook: Workbook, selection: Selection, table: Table) -> Extraction:
    found = observe(table, selection)
    labels = None if selection.split is None else table.labels(selection.split)
    if labels and len(labels.names) > MOST_GROUPS:
        raise FractileError(f"That column has over {number(MOST_GROUPS)} different labels. Split by another.")
    reasons, blamed = _account(table, found)
    passed = table.passed & _within_column(table, found)
    if selection.suspended is not None:  # a unit is in one column or the other
        passed &= ~found.columns[0][1].blank
    return Extraction(workbook, selection, table, found, reasons, blamed, passed, labels)


def extract_columns(
    workbook: Workbook, selection: Selection, progress: Progress = silent
) -> Iterator[Extraction]:
    """Each column of numbers but the identifiers, under the same filters, group, counts and status."""
    table = open_table(selection, workbook)
    skipped = {selection.split, selection.status, selection.counts, *identifiers(table)}
    indexes = [index for index in table.holding(Content.NUMBERS) if index not in skipped]
    for done, index in enumerate(indexes):
        progress(done, len(indexes), "Reading")
        try:
            yield extract(workbook, for_column(table, selection, index))
        except FractileError:
            continue  # the filters leave this column empty


def for_column(table: Table, selection: Selection, index: int) -> Selection:
    """The selection with one column of a batch.

    Flags for values too small to measure belong to one column.
    """
    alone = replace(
        selection, mode=Mode.VALUES, column=index, pooled=(), suspended=None, caps=None, floors=None
    )
    if alone.status is not None and alone.at_most and flagged_column(table, alone.status, index) != index:
        alone = replace(alone, status=None, at_least=(), at_most=(), find_status=True)
    return alone.noting("column")


def _within_column(table: Table, found: Observations) -> Mask:
    """Blanks under a column's last cell are not worth listing."""
    filled = np.logical_or.reduce([np.isinf(found.lower), *(~read.blank for _, read in found.columns)])
    return np.logical_or.accumulate(filled[::-1])[::-1]


def _account(table: Table, found: Observations) -> tuple[NDArray[np.object_], Ints]:
    """Each row's first reason for giving no value, and the column to blame."""
    main = found.columns[0][0]
    reasons, blamed = np.full(table.rows.size, "", object), np.full(table.rows.size, main)
    for rows, index, reason in reversed(found.faults):
        reasons[rows], blamed[rows] = reason, index
    for index, read in reversed(found.columns):
        rows = read.reasons != ""
        reasons[rows], blamed[rows] = read.reasons[rows], index
    reasons[~table.kept], blamed[~table.kept] = table.left_out[~table.kept], main
    return reasons, blamed
