"""Which history each row belongs to: one for each item at each location."""

import re
from dataclasses import dataclass

import numpy as np

from engine import words
from engine.errors import FractileError
from engine.inventory.table_inputs import DemandTable
from engine.inventory.tables import groups
from engine.inventory.tables.account import RowAccount
from engine.notices import Notice, note
from engine.numerics.arrays import Ints, Mask
from engine.progress import checkpoint
from engine.reading import Labels
from engine.reading.number_text import is_missing


@dataclass(frozen=True, eq=False)
class Series:
    """The items at their locations, by first demand. An item at two has the location in its name."""

    item_locations: dict[str, tuple[str, str]]  # each name's item and location
    exact: Ints  # each row's series, or -1
    nearest: Ints  # the same, but a row at a location without demand goes to its item's first

    @property
    def names(self) -> list[str]:
        return list(self.item_locations)

    @property
    def notices(self) -> list[Notice]:
        split = {item for name, (item, _) in self.item_locations.items() if name != item}
        text = (
            f"Demand for {words.counted(len(split), 'item')} is at several locations, and each location is "
            "planned by itself. To plan them as one, choose no location column "
            "(--location-column '')."
        )
        return [note("locations", text)] if split else []

    def last_labels(self, labels: Labels, rows: Ints) -> dict[str, str]:
        """Each series' latest label, such as its supplier. `rows` are in time order."""
        rows = rows[labels.where(bool)[rows] & (self.nearest[rows] >= 0)]
        last = np.full(len(self.item_locations), -1)
        last[self.nearest[rows]] = labels.codes[rows]
        return {
            name: labels.names[code]
            for name, code in zip(self.item_locations, last.tolist(), strict=True)
            if code >= 0
        }


def series_of(items: Labels, locations: Labels, demand: Mask) -> Series:
    keys = items.codes * len(locations.names) + locations.codes
    distinct, firsts = np.unique(keys[demand], return_index=True)
    checkpoint()
    order = np.argsort(firsts)
    found = distinct.searchsorted(keys).clip(0, distinct.size - 1)
    exact = np.where(distinct[found] == keys, np.argsort(order)[found], -1)
    owners, sites = np.divmod(distinct[order], len(locations.names))
    first = -groups.maxima(owners, -np.arange(owners.size), len(items.names))
    nearest = np.where(exact < 0, np.where(np.isfinite(first), first, -1)[items.codes], exact).astype(
        np.int64
    )
    is_split = np.bincount(owners)[owners] > 1
    item_locations = {}
    for owner, site, split in zip(owners.tolist(), sites.tolist(), is_split.tolist(), strict=True):
        item, location = items.names[owner], locations.names[site]
        item_locations[" @ ".join(filter(None, (item, location or "no location"))) if split else item] = (
            item,
            location,
        )
    return Series(item_locations, exact, nearest)


def skip_nameless(account: RowAccount, source: DemandTable, items: Labels) -> None:
    if source.item:
        account.skip(items.where(_is_no_name), account.table.find(source.item), "no item is named")
        if not account.live.any():
            raise FractileError(f'The column "{source.item}" names no item. Choose another, or none.')


def _is_no_name(label: str) -> bool:
    return not label or is_missing(label) or bool(re.fullmatch(r"#[A-Z/0]+[!?]|#N/A", label))
