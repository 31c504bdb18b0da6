"""One lead time for each order line, however many deliveries it took: until more than half of it has come."""

from typing import NamedTuple

import numpy as np

from engine import words
from engine.inventory.table_inputs import OrderLineColumns, OrderTable
from engine.inventory.tables import groups
from engine.inventory.tables.columns import identities_in, numbers_in
from engine.inventory.tables.outline import Outline
from engine.notices import Notice, note
from engine.numerics.arrays import Floats, Ints, Mask
from engine.progress import checkpoint


class Parts(NamedTuple):
    """An entry for each row of the table."""

    counted: Mask  # the one row that stands for each line
    arrived: Floats  # NaN where it is still open
    outstanding: Floats | None
    notices: list[Notice]


def parts_of(
    source: OrderTable, outline: Outline, live: Mask, began: Floats, ended: Floats, closed: Mask
) -> Parts:
    columns = source.details or OrderLineColumns()
    names = (columns.quantity, columns.delivered, columns.outstanding)
    ordered, delivered, due = (numbers_in(outline.table, name) for name in names)
    rows = np.flatnonzero(live)
    is_whole = np.zeros(live.size, bool) if ordered is None or delivered is None else delivered >= ordered
    lines = _lines(source, outline, rows, began, is_whole)
    # Without a column of what came, a few rows that are alike may as well be lines of their own.
    deliveries = np.unique(groups.numbered(lines, ended[rows])).size
    checkpoint()
    if delivered is None and deliveries < 1.15 * np.unique(lines).size:
        lines = np.arange(rows.size)
    order = np.lexsort((ended[rows], lines))
    rows, lines = rows[order], lines[order]
    amounts = next((values for values in (delivered, ordered) if values is not None), np.ones(live.size))[
        rows
    ]
    if delivered is None and ordered is not None and due is not None:
        amounts = amounts - np.nan_to_num(due[rows])
    checkpoint()
    is_repeated = delivered is not None or due is not None
    wanted = _wanted(lines, amounts, None if ordered is None else ordered[rows], is_repeated)
    is_closed = np.bincount(lines, closed[rows], wanted.size) > 0
    first, left = _first_enough(lines, np.isfinite(ended[rows]), amounts, wanted, is_closed)
    last = rows[np.roll(groups.run_starts(lines), -1)]
    chosen = np.where(first < 0, last, rows[first])
    counted, arrived, outstanding = ~live, np.full(live.size, np.nan), np.zeros(live.size)
    counted[chosen], arrived[chosen] = True, np.where(first < 0, np.nan, ended[chosen])
    outstanding[chosen] = np.where(is_closed, 0.0, left if due is None else due[last])
    return Parts(counted, arrived, None if ordered is None and due is None else outstanding, _on_parts(lines))


def _first_enough(
    lines: Ints, came: Mask, amounts: Floats, wanted: Floats, is_closed: Mask
) -> tuple[Ints, Floats]:
    """For each line, the row from which on more than half had come, or -1, and how much never came.

    The rows are by line and date. A receipt may be reversed, and a line that was closed short is judged by
    what did come. Where quantities are missing, the first delivery is enough.
    """
    count, positions = wanted.size, np.arange(lines.size)
    is_measured = (wanted > 0) & (np.bincount(lines, came & np.isnan(amounts), count) == 0)
    amounts = np.where(came, np.nan_to_num(amounts), 0.0)
    total = np.bincount(lines, amounts, count)
    half = np.where(is_closed & (total > 0), np.fmin(wanted, total), wanted) / 2
    enough = came & ((groups.running_sums(lines, amounts) > half[lines]) | ~is_measured[lines])
    enough &= positions > groups.maxima(lines[came & ~enough], positions[came & ~enough], count)[lines]
    first = np.full(count, -1)
    first[lines[enough][::-1]] = positions[enough][::-1]
    return first, np.where(is_measured | (first < 0), np.maximum(wanted - total, 0), 0.0)


def _lines(source: OrderTable, outline: Outline, rows: Ints, began: Floats, is_whole: Mask) -> Ints:
    """Numbers that rows share if they are parts of one order line."""
    columns = source.details or OrderLineColumns()
    if columns.document:
        documents = identities_in(outline.table, columns.document)[outline.heads]
    elif columns.quantity and columns.delivered:
        documents = identities_in(
            outline.table, columns.quantity
        )  # with the day and item, as good as a number
    else:
        return np.arange(rows.size)
    others = (outline.labels(name).codes[rows] for name in (columns.line, source.item, source.location))
    alone = np.where(((documents >= 0) & ~is_whole)[rows], -1, rows)
    return groups.numbered(documents[rows], *others, np.floor(began[rows]), alone)


def _wanted(lines: Ints, amounts: Floats, ordered: Floats | None, is_repeated: bool) -> Floats:
    """Each line's quantity. Beside a column of what came, every row of a line repeats it."""
    count = int(lines.max(initial=-1)) + 1
    if ordered is None or not is_repeated:
        return np.bincount(lines, amounts, count).astype(float)
    largest = groups.maxima(lines, ordered, count)
    is_split = largest > -groups.maxima(lines, -ordered, count)
    wanted = np.where(is_split, np.bincount(lines, np.nan_to_num(ordered), count), largest)
    return np.where(np.isfinite(wanted), wanted, np.nan)


def _on_parts(lines: Ints) -> list[Notice]:
    split = int((np.bincount(lines) > 1).sum())
    text = (
        f"{words.counted(split, 'order line')} came in parts. Each counts once, when more than half had come."
    )
    return [note("part-deliveries", text)] if split else []
