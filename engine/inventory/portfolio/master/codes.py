"""Items' codes as their files spell them. On the screen, their spaces are tidied."""

from collections.abc import Iterable, Sequence

import numpy as np

from engine.inventory.portfolio.master.item_master import ItemMaster
from engine.inventory.portfolio_inputs import ItemField
from engine.inventory.table_inputs import DemandTable
from engine.inventory.tables.columns import labels_in
from engine.reading import Table
from engine.reading.guessing.description import describe


def exact_codes(master: ItemMaster, rows: Sequence[int]) -> tuple[list[str], list[str]]:
    """The items and the locations of these rows. The item table's spelling comes first."""
    in_demand: dict[str, str] = {}
    if reading := master.records.demand_reading:
        table, source = reading.table, reading.source
        labels = [table.find(name) for name in (source.item, source.location) if name]
        headings = [table.sheet.column(at).text(table.header_row) for at in table.names]
        in_demand = _by_tidied(headings) | _spellings(table, labels)
    in_items: dict[str, str] = {}
    if master.read and ItemField.ITEM in master.read.columns:
        in_items = _spellings(master.read.table, [master.read.columns[ItemField.ITEM]])
    listed = master.texts(ItemField.ITEM)
    item_locations = [master.records.item_and_location(master.names[row]) for row in rows]
    items = [
        in_items.get(listed[row], listed[row]) or in_demand.get(item, item)
        for row, (item, _) in zip(rows, item_locations, strict=True)
    ]
    return items, [in_demand.get(location, location) for _, location in item_locations]


def descriptions_of(master: ItemMaster) -> list[str]:
    """Each item's in the item table, or else the last that the demand table gives it.

    A column that changes from row to row of one item may hold customers' names, which no supplier must see.
    """
    reading, said = master.records.demand_reading, {}
    source = reading.source if reading else None
    if reading and isinstance(source, DemandTable) and source.details:
        item, text = map(describe(reading.table).named, (source.item, source.details.description))
        if item and text and text.is_steady_within(item):
            items, texts = (labels_in(reading.table, column.name) for column in (item, text))
            rows = np.flatnonzero(reading.table.kept & texts.where(bool))
            last = dict(zip(items.codes[rows].tolist(), texts.codes[rows].tolist(), strict=True))
            said = {items.names[code]: texts.names[own] for code, own in last.items()}
    pairs = zip(master.names, master.texts(ItemField.DESCRIPTION), strict=True)
    return [own or said.get(master.records.item_and_location(name)[0], "") for name, own in pairs]


def _spellings(table: Table, columns: Iterable[int]) -> dict[str, str]:
    return _by_tidied([text for at in columns for text in table.sheet.column(at).texts])


def _by_tidied(texts: Sequence[str]) -> dict[str, str]:
    """Each text under its tidied form. Of two spellings of one name, the first stands."""
    return {" ".join(text.split()): text for text in reversed(texts)}
