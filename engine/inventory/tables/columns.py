"""A described column's cells, as the readers of both tables want them."""

import numpy as np

from engine.errors import FractileError
from engine.inventory.tables import groups
from engine.numerics.arrays import Floats, Ints, Mask
from engine.reading import BLANK_LABEL, Labels, Table, Values
from engine.reading.vocabulary import says
from engine.reading.workbook import EPOCH, Kind

# Added to a date of the readers, it gives the day as `date.toordinal` counts.
DAY_ZERO = EPOCH.toordinal()


def needed_column(table: Table, name: str, what: str) -> int:
    if not name:
        raise FractileError(f"Choose the column that holds {what}.")
    return table.find(name)


def need_numbers(found: Mask, column: str) -> None:
    if not found.any():
        raise FractileError(f'There are no numbers in "{column}". Choose another column for the demand.')


def days_of(dates: Values) -> Floats:
    """The dates as `date.toordinal` counts them, without the time of day."""
    return np.floor(dates.values + 1e-8) + DAY_ZERO


def numbers_in(table: Table, name: str) -> Floats | None:
    return table.numbers(table.find(name)).values if name else None


def labels_in(table: Table, name: str) -> Labels:
    """A blank cell's label is empty, and so is every row's where there is no column."""
    if not name:
        return Labels(("",), np.zeros(table.rows.size, np.int64))
    labels = table.labels(table.find(name))
    return Labels(tuple("" if label == BLANK_LABEL else label for label in labels.names), labels.codes)


def identities_in(table: Table, name: str) -> Ints:
    """Equal for equal cells, and -1 for blank ones. Where most differ, it is far quicker than labels."""
    kinds, values = table.sheet.column(table.find(name)).at(table.rows)
    return np.where(kinds == Kind.BLANK, -1, groups.numbered(kinds, values))


def merged(labels: Labels, keys: list[str], names: list[str] | None = None) -> Labels:
    """Labels with equal keys become one, spelt as the first of them is."""
    first: dict[str, tuple[int, str]] = {}
    pairs = zip(keys, names or labels.names, strict=True)
    codes = [first.setdefault(key, (len(first), name))[0] for key, name in pairs]
    return Labels(tuple(name for _, name in first.values()), np.array(codes, np.int64)[labels.codes])


def cancelled(heading: str, statuses: Labels) -> Mask:
    """The rows with a status such as "Void", or any mark under a heading such as "Cancelled at"."""
    if says(heading, "cancelled"):
        return statuses.where(lambda label: bool(label) and not says(label, "no"))
    return statuses.where(lambda label: says(label, "cancelled/partly draft/partly"))
