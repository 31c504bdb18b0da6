"""What reading a table of demand gives."""

from dataclasses import dataclass, field

from engine.inventory.tables.account import RowAccount
from engine.inventory.tables.demand.panel import DemandGrid
from engine.inventory.tables.ledger.signs import MovementType
from engine.reading import Question


@dataclass(frozen=True, eq=False)
class DemandRead:
    panel: DemandGrid
    account: RowAccount
    counted: str  # how the sentence begins
    columns: list[int]  # that hold the demand
    item_locations: dict[str, tuple[str, str]] = field(default_factory=dict)
    suppliers: dict[str, str] = field(default_factory=dict)
    types: tuple[MovementType, ...] = ()
    units: dict[str, float] = field(default_factory=dict)  # what each of some mixed units counts as
    questions: tuple[Question, ...] = ()
