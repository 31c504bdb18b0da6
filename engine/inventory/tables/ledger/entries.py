"""A ledger's rows as arrays."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np

from engine.inventory.tables import groups
from engine.numerics.arrays import Floats, Ints, Mask
from engine.numerics.ranks import stable_order
from engine.progress import checkpoint


@dataclass(frozen=True, eq=False)
class Entries:
    """A ledger's entries, in the table's order. Items and locations are numbered from 0."""

    rows: Ints  # among the table's
    items: Ints
    locations: Ints
    days: Floats
    quantities: Floats

    @cached_property
    def sizes(self) -> Floats:
        return np.abs(self.quantities)

    @cached_property
    def item_count(self) -> int:
        return int(self.items.max(initial=0)) + 1

    @cached_property
    def sequence(self) -> Ints:
        """The entries by time. Within a day they follow the table, whichever way that runs."""
        by_item = stable_order(self.items)
        steps = np.diff(self.days[by_item])[~groups.run_starts(self.items[by_item])[1:]]
        positions = np.arange(self.days.size)[:: -1 if (steps < 0).sum() > (steps > 0).sum() else 1]
        checkpoint()
        return positions[np.argsort(self.days[positions], kind="stable")]

    def in_time_by(self, keys: Ints) -> Ints:
        return self.sequence[stable_order(keys[self.sequence])]

    def where(self, chosen: Mask) -> Self:
        return type(self)(*(getattr(self, field.name)[chosen] for field in fields(self)))
