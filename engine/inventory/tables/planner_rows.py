"""What the small tables that a planner keeps for Fractile share: the events and the suppliers' terms."""

from collections.abc import Mapping, Sequence
from datetime import date

import numpy as np

from engine import words
from engine.data.working_days import DAY_ZERO
from engine.errors import FractileError
from engine.notices import Notice, warning
from engine.reading import Table, Values
from engine.reading.vocabulary import says


def columns_by_heading(table: Table, wordings: Mapping[str, str]) -> dict[str, int]:
    """The column of each key that has one. Earlier keys choose first, and no column serves two."""
    found: dict[str, int] = {}
    for key, wording in wordings.items():
        free = (at for at, name in table.names.items() if at not in found.values() and says(name, wording))
        if (column := next(free, None)) is not None:
            found[key] = column
    return found


def day_at(dates: Values, position: int) -> date | None:
    """The date in one cell, or None where that is empty."""
    if dates.blank[position]:
        return None
    if np.isnan(dates.values[position]):
        raise FractileError(f"A date cannot be read: {dates.reasons[position] or 'it is no date'}.")
    return date.fromordinal(int(dates.values[position]) + DAY_ZERO)


def on_faulty_rows(code: str, subject: str, faults: Sequence[str]) -> list[Notice]:
    """A warning that counts the rows which were left out, and gives the first few reasons."""
    rows = words.counted(len(faults), f"row of the {subject} is", f"rows of the {subject} are")
    return [warning(code, f"{rows} left out. {' '.join(faults[:3])}")] if faults else []
