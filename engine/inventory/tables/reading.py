"""How a table was read, for showing to its user."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from engine.inventory.table_inputs import InventoryTable
from engine.inventory.tables.ledger.signs import MovementType
from engine.notices import Notice
from engine.reading import Question, Table, Values


@dataclass(frozen=True, eq=False)
class Reading:
    source: InventoryTable  # with whatever was guessed on reading
    table: Table
    reasons: NDArray[np.object_]  # for each row, why it is not counted; otherwise empty
    sentence: str
    columns: list[int]  # that hold the demand or the lead times
    cells: list[Values]  # some of those that were read, which show the decimal mark and order of dates
    notices: tuple[Notice, ...]
    types: tuple[MovementType, ...] = ()
    units: dict[str, float] = field(default_factory=dict)  # what each of some mixed units counts as
    questions: tuple[Question, ...] = ()
