"""What a column is once read: numbers, dates or labels, each with one entry for every row."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from engine.notices import Notice
from engine.numerics.arrays import Floats, Ints, Mask
from engine.numerics.ranks import distinct_codes
from engine.progress import checkpoint
from engine.reading.workbook import Column, Kind, cell_text, fold

Parsed = TypeVar("Parsed")
BLANK_LABEL = "(blank)"
_BLOCK = 2000  # texts, between chances to cancel
_NUMERIC_CODE = re.compile(r"""(?:'|=")?0*(\d+?)(?:\.0)?"?""")
UNREADABLE = {
    Kind.ERROR: "an error in the spreadsheet",
    Kind.UNCALCULATED: "a formula with no stored value: recalculate and save the file in Excel",
}


class Limits(NamedTuple):
    """Cells such as "<0.5", which say only on which side of a limit the value lies."""

    sides: NDArray[np.int8]  # -1 for below, 1 for above, and 0 for any other cell
    at: Floats  # NaN where the cell does not give the limit, as in "<LOD"


@dataclass(frozen=True, eq=False)
class Values:
    """One number for each row of a table, with NaN where there is none. Dates are days since 1970.

    Each convention is the one that was used, or None where no cell depends on it.
    """

    values: Floats
    blank: Mask
    reasons: NDArray[np.object_]  # why a filled cell has no value; otherwise empty
    unit: str = ""
    decimal: str | None = None
    day_first: bool | None = None
    notices: tuple[Notice, ...] = ()
    minutes_first: bool | None = None
    dash_is_zero: bool | None = None
    limits: Limits | None = None
    are_times: bool = False  # of day, or lengths of time

    @property
    def placeholder(self) -> Mask:
        """Cells such as 1900-01-01 or 00.00.0000, which databases write where they have no date."""
        return self.reasons == PLACEHOLDER


PLACEHOLDER = "a placeholder, not a real date"


@dataclass(frozen=True, eq=False)
class Labels:
    """Each row's place in `names`. Labels that differ only in case or spaces are one."""

    names: tuple[str, ...]
    codes: Ints

    def where(self, test: Callable[[str], object]) -> Mask:
        return np.array([bool(test(name)) for name in self.names], bool)[self.codes]


class Cells:
    """Some rows of a column. Each distinct text is parsed once, however often it occurs."""

    def __init__(self, column: Column, rows: Ints, name: str) -> None:
        checkpoint()
        self._column, self.name = column, name
        self.kinds, self.stored = column.at(rows)
        self.is_text = self.kinds == Kind.TEXT
        used, self.codes = distinct_codes(self.stored[self.is_text].astype(np.int64))
        checkpoint()
        self.texts = [column.texts[place] for place in used.tolist()]
        checkpoint()

    def labels(self) -> Labels:
        names: dict[str, tuple[int, str]] = {}
        codes = np.zeros(self.kinds.size, np.int64)
        for kind in map(Kind, np.flatnonzero(np.bincount(self.kinds)).tolist()):
            checkpoint()
            chosen = self.kinds == kind
            stored = self.stored[chosen] * bool(kind)
            distinct, places = (
                distinct_codes(stored.astype(np.int64))
                if kind >= Kind.TEXT
                else np.unique(stored, return_inverse=True)
            )
            found = []
            for start in range(0, distinct.size, _BLOCK):
                checkpoint()
                texts = self._label_texts(kind, distinct[start : start + _BLOCK].tolist())
                keys = texts if kind is Kind.NUMBER else map(fold, texts)
                found += [
                    names.setdefault(key, (len(names), text))[0]
                    for key, text in zip(keys, texts, strict=True)
                ]
            codes[chosen] = np.array(found)[places]
        return Labels(tuple(text for _, text in names.values()), codes)

    def _label_texts(self, kind: Kind, stored: list[float]) -> list[str]:
        if kind >= Kind.TEXT:
            return [" ".join(self._column.texts[int(value)].split()) for value in stored]
        if kind is Kind.NUMBER:
            return [f"{value:.15g}" for value in stored]
        return [cell_text(kind, value) if kind else BLANK_LABEL for value in stored]

    def parsed(self, parse: Callable[[str], Parsed]) -> list[Parsed]:
        """One result for each of `texts`."""
        found: list[Parsed] = []
        for start in range(0, len(self.texts), _BLOCK):
            checkpoint()
            found += map(parse, self.texts[start : start + _BLOCK])
        return found

    def reasons(self, more: dict[Kind, str]) -> NDArray[np.object_]:
        """Each row's reason for having no value, so far as its kind of cell tells."""
        return np.array([(UNREADABLE | more).get(kind, "") for kind in Kind], object)[self.kinds]

    def spread(self, read: list[tuple[float, str]], values: Floats, reasons: NDArray[np.object_]) -> None:
        """Put each text's value and reason into the rows that hold that text."""
        values[self.is_text] = np.array([value for value, _ in read], float)[self.codes]
        reasons[self.is_text] = np.array([reason for _, reason in read], object)[self.codes]


def code_key(text: str) -> str:
    """The key on which codes join: 000040011, '40011, ="40011" and 40011.0 are one item."""
    key = fold(text)
    number = _NUMERIC_CODE.fullmatch(key)
    return number[1] if number else key
