"""What became of each row of a table, and the sentence that sums it up."""

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine import words
from engine.data.sample import Skipped
from engine.notices import Notice, warning
from engine.numerics.arrays import Mask
from engine.progress import checkpoint
from engine.reading import Table


class Fate(NamedTuple):
    """Why rows are not counted: as the reason beside one of them, and as a noun in the sentence."""

    reason: str
    one: str = ""  # empty for rows that are not worth counting, such as headings
    many: str | None = None


NO_DATA = Fate("a heading, or no data")
CANCELLED = Fate("cancelled, or only a draft", "cancelled row")
_SET_ASIDE = Fate("", "total or excluded row")
_UNREADABLE = Fate("", "unreadable row")


class RowAccount:
    """A row keeps the first reason that it is given. Arrays have an entry for each row of the table."""

    def __init__(self, table: Table, subject: str) -> None:
        self.table = table
        self.reasons: NDArray[np.object_] = table.left_out.copy()
        self.live: Mask = table.kept.copy()
        self._subject = subject
        self._tally = Counter({_SET_ASIDE: int((~self.live).sum())})
        self._first_skipped: list[tuple[int, int]] = []

    def leave_out(self, rows: Mask, fate: Fate) -> None:
        checkpoint()
        rows = rows & self.live
        self.reasons[rows] = fate.reason
        self.live &= ~rows
        self._tally[fate] += int(rows.sum())

    def skip(self, rows: Mask, column: int, reasons: NDArray[np.object_] | str) -> None:
        """Leave out rows for a fault in one of their cells, which a warning will name."""
        rows = rows & self.live
        if rows.any():
            self.leave_out(rows, _UNREADABLE)
            self.reasons[rows] = reasons if isinstance(reasons, str) else reasons[rows]
            self._first_skipped.append((int(rows.argmax()), column))

    @property
    def notices(self) -> list[Notice]:
        if not self._first_skipped:
            return []
        position, column = min(self._first_skipped)
        first = self.table.skipped(position, column, self.reasons[position])
        return [on_skipped(f"row of the {self._subject}", self._tally[_UNREADABLE], first)]

    def sentence(self, counted: str) -> str:
        """'412 issues counted as demand; 38 receipts and 6 transfers left out.'"""
        nouns: Counter[tuple[str, str | None]] = Counter()
        for fate, count in self._tally.items():
            nouns[fate.one, fate.many] += count * bool(fate.one)
        parts = [words.counted(count, *noun) for noun, count in nouns.most_common() if count]
        return f"{counted}; {words.listed(parts)} left out." if parts else f"{counted}."


def on_skipped(what: str, count: int, first: Skipped) -> Notice:
    """`what` is such as "row of the order table"."""
    noun, _, rest = what.partition(" ")
    content = f', "{first.text[:30]}"' if first.text else ""
    which = "The first is" if count > 1 else "It is"
    text = f"Left out {words.counted(count, noun)} {rest}. {which} {first.cell}{content}: {first.reason}."
    return warning("skipped", text)
