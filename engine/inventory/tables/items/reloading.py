"""The item table's edits in next week's export, where nearly every row has changed somewhere."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace

from engine import words
from engine.errors import FractileError
from engine.inventory.portfolio_inputs import ItemTable, RepeatedRows
from engine.inventory.tables.items.rows import read_items
from engine.notices import Notice, warning
from engine.reading import Edit, Table, Workbook, carry_over, code_key, open_table


def carry_items(source: ItemTable, old: Workbook, new: Workbook) -> ItemTable:
    """The item table's choices in a reloaded file. An edit follows its item, unless its cell has changed."""
    if not (source.item and source.marks):
        return carry_over(source, old, new)
    moved = carry_over(replace(source, edits=(), excluded=(), restored=()), old, new)
    typed, before = (open_table(replace(source, workbook=old, edits=edits)) for edits in (source.edits, ()))
    after = open_table(moved, new)
    if source.item not in after.names.values() or source.item not in before.names.values():
        return carry_over(source, old, new)
    now, end = _rows_by_item(after, source), int(after.rows.max(initial=after.header_row))
    rows = {row: now[key] for key, row in _rows_by_item(before, source).items() if key in now}
    for key, row in _rows_by_item(typed, source).items():
        if (
            row not in before.rows and key not in now
        ):  # an item that was typed in, and is still not in the file
            rows[row] = end = end + 1
    rows[before.header_row] = after.header_row
    column_of = {name: column for column, name in after.names.items()}
    columns = {column: column_of[name] for column, name in before.names.items() if name in column_of}
    added = [
        column for column, name in typed.names.items() if column not in before.names and name not in column_of
    ]
    columns |= {column: max(after.names) + count for count, column in enumerate(added, start=1)}
    edits = tuple(
        Edit(rows[edit.row], columns[edit.column], edit.text)
        for edit in source.edits
        if edit.row in rows
        and edit.column in columns
        and _text(before, edit.row, edit.column) == _text(after, rows[edit.row], columns[edit.column])
    )
    excluded, restored = (
        tuple(sorted(rows[row] for row in marked if row in rows))
        for marked in (source.excluded, source.restored)
    )
    return replace(moved, edits=edits, excluded=excluded, restored=restored)


def on_typed_stock(source: ItemTable | None, workbook: Workbook | None) -> list[Notice]:
    """A cost or a target that was typed stays true, but a week's demand and deliveries outdate a stock."""
    if source is None or not source.edits:
        return []
    table = open_table(source, workbook)
    stock = {
        at for at, name in table.names.items() if name in (source.on_hand, source.on_order, source.backorders)
    }
    rows = sorted({e.row for e in source.edits if e.column in stock and e.row > table.header_row and e.text})
    if rows and source.repeated_rows is RepeatedRows.LATEST:
        with suppress(FractileError):  # reading the table will say what is wrong with it
            read = read_items(source, workbook)
            rows = sorted(set(rows) & set(read.rows[list(read.first_of.values())].tolist()))
    if not rows:
        return []
    item = next((at for at, name in table.names.items() if name == source.item), None)
    names = [f"row {row}" if item is None else _text(table, row, item) for row in rows]
    text = (
        f"What you typed as on hand, on order or owed for {words.some_of(names)} is kept. Check that it is "
        "still right."
    )
    return [warning("typed-stock", text)]


def _rows_by_item(table: Table, source: ItemTable) -> dict[tuple[object, int], int]:
    """Each item's rows. Of two, the second stays the second."""
    labels = [table.labels(at) for at, name in table.names.items() if name in (source.item, source.location)]
    seen: Counter[object] = Counter()
    rows: dict[tuple[object, int], int] = {}
    for position, row in enumerate(table.rows.tolist()):
        key = frozenset(code_key(column.names[column.codes[position]]) for column in labels)
        rows[key, seen[key]] = row
        seen[key] += 1
    return rows


def _text(table: Table, row: int, column: int) -> str:
    return table.sheet.column(column).text(row)
