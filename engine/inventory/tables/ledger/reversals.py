"""Entries that cancel each other, where no movement type says so."""

from datetime import date

import numpy as np

from engine import words
from engine.inventory.tables import groups
from engine.inventory.tables.ledger.entries import Entries
from engine.notices import Notice, note, warning
from engine.numerics.arrays import Floats, Ints, Mask

_SOON, _WITHIN_A_MONTH = 7, 31  # days
_OUTSIZED = 4  # times the item's median issue


def cancelling_pairs(entries: Entries, sign: int, chosen: Mask) -> tuple[Mask, Mask, list[Notice]]:
    """Transfers, and entries with their reversals, among the chosen. `sign` is that of an issue.

    A pair is two opposite entries of one item and size. An item that is replaced one for one has such pairs
    throughout, so they count only where they are the exception.
    """
    transferred, undone = np.zeros((2, chosen.size), bool)
    outward, inward = (chosen & (entries.quantities * side > 0) for side in (sign, -sign))
    if not (outward.any() and inward.any()):
        return transferred, undone, []
    items, sizes, count = entries.items, entries.sizes, entries.item_count
    issues = entries.quantities * sign > 0
    usual = groups.medians(items[issues], sizes[issues], count)
    outsized = sizes > _OUTSIZED * usual[items]
    # By volume, so that many small returns do not hide the size of a receipt.
    came_in = np.bincount(items[inward], sizes[inward], count)
    receipt = np.bincount(items[inward], sizes[inward] ** 2, count) / np.where(came_in > 0, came_in, 1)
    too_small_for_a_receipt = (sizes < 0.4 * receipt[items]) & (receipt > _OUTSIZED * usual)[items]
    positions = np.flatnonzero(outward | inward)
    keys = groups.numbered(items[positions], sizes[positions])
    can_pair = np.bincount(keys, inward[positions])[keys] > 0
    positions, keys = positions[can_pair], keys[can_pair]
    order = np.lexsort((np.argsort(entries.sequence)[positions], keys))
    chain = _Chain(entries, positions[order], keys[order], outward)
    moved = chain.pair(0, entries.locations)
    pairs = np.hstack(
        [
            chain.pair(0),
            chain.pair(_WITHIN_A_MONTH, first=outward & outsized),
            chain.pair(_SOON, first=outward & too_small_for_a_receipt),
            chain.pair(_SOON, first=inward & outsized),
        ]
    )
    paired, issued = (np.bincount(owners, minlength=count) for owners in (items[pairs[0]], items[issues]))
    pairs = pairs[:, (3 * paired <= issued)[items[pairs[0]]]]
    transferred[moved], undone[pairs] = True, True
    is_ledger = bool(sizes[inward & ~undone & ~transferred].sum() > 0.4 * sizes[issues & ~undone].sum())
    return transferred, undone, _on_pairs(entries, pairs[:, outsized[pairs[0]]], is_ledger)


class _Chain:
    """Entries by item, size and time, from which opposite neighbours are taken out in pairs."""

    def __init__(self, entries: Entries, positions: Ints, keys: Ints, outward: Mask) -> None:
        self._days: Floats = entries.days
        self._positions, self._keys, self._outward = positions, keys, outward

    def pair(self, days: int, unlike: Ints | None = None, first: Mask | None = None) -> Ints:
        """The earlier entries in one row, and the later in another."""
        found = [np.zeros((2, 0), np.int64)]
        while True:
            before, after = self._positions[:-1], self._positions[1:]
            fits = (self._keys[:-1] == self._keys[1:]) & (self._outward[before] != self._outward[after])
            fits &= self._days[after] - self._days[before] <= days
            fits &= True if unlike is None else unlike[before] != unlike[after]
            fits &= True if first is None else first[before]
            # Of a run of fitting neighbours, every other one, so that no entry is taken twice.
            fits &= (np.arange(fits.size) - groups.latest(~fits)) % 2 == 1
            if not fits.any():
                return np.hstack(found)
            found.append(np.array([before[fits], after[fits]]))
            kept = ~(np.append(fits, False) | np.append(False, fits))
            self._positions, self._keys = self._positions[kept], self._keys[kept]


def _on_pairs(entries: Entries, pairs: Ints, is_ledger: bool) -> list[Notice]:
    """Among receipts, a large issue that is made good days later may have been real demand."""
    if not pairs.size:
        return []
    first, second = pairs[:, entries.sizes[pairs[0]].argmax()]
    when = f" on {date.fromordinal(int(entries.days[first]))}" if entries.days[first] > 6e5 else ""
    text = (
        f"{words.counted(pairs.shape[1], 'large entry', 'large entries')} with an equal and opposite one "
        f"soon after, such as {words.number(entries.sizes[first])}{when}: taken as reversed, and left out."
    )
    if is_ledger and entries.days[second] > entries.days[first]:
        return [warning("reversed", f"{text} If it was demand, leave out the opposite row.")]
    return [note("reversed", text)]
