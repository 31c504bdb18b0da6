"""Matching the item table's rows to the demand's items, and its suppliers to the order table's."""

from collections import Counter, defaultdict
from dataclasses import replace

from engine.inventory.portfolio_inputs import ItemField
from engine.inventory.tables.history import Records
from engine.inventory.tables.items.rows import ItemRows
from engine.reading import code_key
from engine.reading.vocabulary import plain, says


def rows_by_name(records: Records, read: ItemRows) -> dict[str, list[int]]:
    """The entries in `read` of each item with demand, and then of those that have none.

    Demand that is not split by location takes all its item's rows.
    """
    if ItemField.ITEM not in read.columns or (not records.items and len(read.first_of) == 1):
        return {name: list(read.first_of.values()) for name in records.demand}
    by_item: dict[str, dict[str, int]] = defaultdict(dict)
    for (item, location), entry in read.first_of.items():
        by_item[item][location] = entry
    keys = {
        name: tuple(map(code_key, records.item_and_location(name)))
        for name in (*records.demand, *records.replaced)
    }
    # One table may name plants and the other bins, which then tell nothing about each other.
    alike = not {location for _, location in keys.values()}.isdisjoint(key[1] for key in read.first_of)
    names_of = Counter(item for item, _ in keys.values())
    matches = {}
    for name, (item, location) in keys.items():
        rows = by_item.get(item, {})
        if location and (alike or names_of[item] > 1):
            matches[name] = [rows[key] for key in (location, "") if key in rows][:1]
        else:
            matches[name] = list(rows.values())
    taken = {entry for group in matches.values() for entry in group}
    items, locations = read.texts[ItemField.ITEM], read.texts.get(ItemField.LOCATION)
    for (item, _), entry in read.first_of.items():
        if entry not in taken:
            several = len(by_item[item]) > 1 or item in names_of
            matches[items[entry] + (f" @ {locations[entry]}" if several and locations else "")] = [entry]
    return matches


def respelt_suppliers(records: Records, suppliers: dict[str, str]) -> dict[str, str]:
    """The items whose listed supplier the order table spells otherwise, but for "Ltd" and punctuation."""

    def stem(name: str) -> str:
        return "".join(
            word for word in plain(name.replace(".", "")).split() if not says(word, "company_form")
        )

    known = records.orders.supplier_names if records.orders else {}
    stems = Counter(map(stem, known.values()))
    by_stem = {stem(name): name for name in known.values() if stem(name) and stems[stem(name)] == 1}
    found = {name: by_stem.get(stem(name)) for name in set(suppliers.values()) if code_key(name) not in known}
    return {item: spelling for item, name in suppliers.items() if (spelling := found.get(name))}


def new_suppliers(records: Records, suppliers: dict[str, str]) -> list[str]:
    """The items whose listed supplier has had no order, although others have had orders for the item.

    None, unless the two tables mostly agree on names: one may give codes where the other gives names.
    """
    book = records.orders
    if book is None:
        return []
    ordered = [name for name in suppliers if code_key(records.item_and_location(name)[0]) in book.supplier_of]
    new = [name for name in ordered if code_key(suppliers[name]) not in book.by_supplier]
    return new if 2 * len(new) <= len(ordered) else []


def with_suppliers(
    records: Records, suppliers: tuple[tuple[str, str], ...], afresh: tuple[str, ...]
) -> Records:
    """The records with these items' suppliers, and without the past lead times of the items `afresh`."""
    book, codes = records.orders, {code_key(records.item_and_location(name)[0]) for name in afresh}
    if book and codes:
        by_item = {code: orders for code, orders in book.by_item.items() if code not in codes}
        supplier_of = {code: name for code, name in book.supplier_of.items() if code not in codes}
        book = replace(book, by_item=by_item, supplier_of=supplier_of)
    return replace(records, supplier_of=records.supplier_of | dict(suppliers), orders=book)
