"""What a running balance tells of the entries beside it."""

from typing import NamedTuple

import numpy as np

from engine.inventory.tables import groups
from engine.inventory.tables.ledger.entries import Entries
from engine.numerics.arrays import Floats
from engine.progress import checkpoint

RUNS_ALONG = 0.6  # the share of entries by which a true balance moves, at the least


class BalanceSteps(NamedTuple):
    directions: Floats  # 1 where an entry raised the balance, -1 where it lowered it, and otherwise 0
    share: float  # of the entries that can be checked, those by which the balance moved
    is_opening: bool  # it stands before its entry, not after


def balance_steps(entries: Entries, balance: Floats) -> BalanceSteps:
    """A balance is kept for each item at each location, or for each item."""
    keys = [entries.items]
    if entries.locations.any():
        keys.append(entries.items * (entries.locations.max() + 1) + entries.locations)
    found = []
    for key in keys:
        order = entries.in_time_by(key)
        follows = ~groups.run_starts(key[order])[1:]
        steps = np.diff(balance[order])[follows]
        for is_opening, causes in ((False, order[1:][follows]), (True, order[:-1][follows])):
            checkpoint()
            sizes = entries.sizes[causes]
            checked = (sizes > 0) & np.isfinite(steps)
            moved = checked & np.isclose(np.abs(steps), sizes, 1e-6, 1e-6)
            directions = np.zeros(balance.size)
            directions[causes[moved]] = np.sign(steps[moved])
            found.append(BalanceSteps(directions, moved.sum() / max(checked.sum(), 5), is_opening))
    return max(found, key=lambda steps: steps.share)
