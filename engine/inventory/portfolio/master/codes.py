"""Items' codes as their files spell them. On the screen, their spaces are tidied."""

from collections.abc import Iterable, Sequence

from engine.inventory.portfolio.master.item_master import ItemMaster
from engine.inventory.portfolio_inputs import ItemField
from engine.reading import Table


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


def _spellings(table: Table, columns: Iterable[int]) -> dict[str, str]:
    return _by_tidied([text for at in columns for text in table.sheet.column(at).texts])


def _by_tidied(texts: Sequence[str]) -> dict[str, str]:
    """Each text under its tidied form. Of two spellings of one name, the first stands."""
    return {" ".join(text.split()): text for text in reversed(texts)}
