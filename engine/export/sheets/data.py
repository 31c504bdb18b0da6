"""The values that were used, and the cells that were not."""

from collections.abc import Sequence

import numpy as np

from engine.data.sample import Sample, Skipped
from engine.export import findings
from engine.export.book import Book
from engine.export.report import DataSet
from engine.export.sheet import LongColumn
from engine.numerics.arrays import Floats

NAME = "Data"
SKIPPED = "Skipped"


def write_data(book: Book, sets: Sequence[DataSet]) -> None:
    """Several sets of data go one below the other, each row with its set's name."""
    samples = [one.sample for one in sets if one.sample]
    label = findings.quantity(samples[0]) if len({s.origin.column for s in samples}) == 1 else "Value"
    parts = _parts(samples, label)
    columns = [LongColumn(title, np.concatenate(arrays)) for title, arrays in parts]
    if any(sample.censored for sample in samples) and len(parts) == 3:
        remarks = np.array(["", "No upper limit", "No lower limit"])
        kinds = [np.isinf(sample.recorded_upper) + 2 * np.isinf(sample.recorded_lower) for sample in samples]
        columns.append(LongColumn("Remark", remarks[np.concatenate(kinds)].tolist()))
    if len(sets) > 1:
        sizes = [array.size for array in parts[0][1]]
        columns.append(LongColumn("Set", np.repeat([one.name for one in sets], sizes).tolist()))
    book.sheet(NAME, [22] * len(columns)).long_table(columns)


def write_skipped(book: Book, skipped: Sequence[Skipped]) -> None:
    book.sheet(SKIPPED, (12, 36, 60)).long_table(
        [
            LongColumn("Cell", [one.cell for one in skipped]),
            LongColumn("What it held", [one.text for one in skipped]),
            LongColumn("Why it was skipped", [one.reason for one in skipped]),
        ]
    )


def _parts(samples: list[Sample], label: str) -> list[tuple[str, list[Floats]]]:
    """Each column's title, with its numbers for each sample: row by row where the order is known."""
    sequences = [s.sequence for s in samples if s.sequence is not None and s.sequence.size == s.size]
    if len(sequences) == len(samples):
        rows = [sample.rows.astype(float) for sample in samples if sample.rows is not None]
        return [(label, sequences)] + ([("Row in the source", rows)] if len(rows) == len(samples) else [])
    counts = ("Count", [sample.counts for sample in samples])
    if all(sample.single.all() for sample in samples):
        return [(label, [sample.points for sample in samples]), counts]
    lower = (f"{label}: from", [sample.recorded_lower for sample in samples])
    return [lower, (f"{label}: to", [sample.recorded_upper for sample in samples]), counts]
