"""Typing an item's figure, as an edit of the item table. The table gains the row or column that it lacks."""

from typing import Any

import numpy as np

from engine.errors import FractileError
from engine.inventory.portfolio.master.item_master import BY_LOCATION, TYPED_ITEMS, ItemMaster
from engine.inventory.portfolio_inputs import ItemField, ItemTable, QuotedUnit
from engine.inventory.tables.guessing.items import with_column
from engine.reading import Sheet, Workbook, open_table
from engine.reading.workbook import make_column


def with_value(
    source: ItemTable | None,
    workbook: Workbook | None,
    master: ItemMaster,
    row: int,
    field: ItemField,
    value: float | str | None,
) -> ItemTable:
    """`row` is the master's, and `value` is as the item table has it: a service target is a percentage."""
    if source is None or master.read is None:
        source, sheet_row = typed_table(master), row + 2
    elif field in BY_LOCATION and row in master.pooled:
        raise FractileError(
            "This item's locations are not the same in the demand and the item table, so type its stock in "
            "the item table itself, under Tables."
        )
    elif master.entries[row] >= 0:
        sheet_row = int(master.read.rows[master.entries[row]])
    else:
        source, sheet_row = _with_row(source, workbook, *master.records.item_and_location(master.names[row]))
    table = open_table(source, workbook)
    if name := getattr(source, field):
        column = table.find(name)
    else:
        column = max(table.names) + 1
        source = source.with_edit(table.header_row, column, field.label) if table.header_row else source
        source = with_column(source, field, open_table(source, workbook).name(column))
    if isinstance(value, float):
        per = master.figures[ItemField.PRICE_UNIT][row] if field is ItemField.UNIT_COST else np.nan
        text = np.format_float_positional(round(value * np.nan_to_num(per, nan=1.0), 10), trim="-")
        # With three decimals, the mark could be taken for one of thousands.
        value = (text + ("0" if text[-4:-3] == "." else "")).replace(
            ".", table.numbers(column).decimal or "."
        )
    return source.with_edit(sheet_row, column, value or "")


def typed_table(master: ItemMaster) -> ItemTable:
    """An item table that is in no file, with a row for each item and nothing filled in."""
    items, locations = zip(*map(master.records.item_and_location, master.records.demand), strict=True)
    given = {ItemField.ITEM: items, ItemField.LOCATION: locations}
    fields = [f for f in ItemField if not f.is_an_aid and (f not in given or any(given[f]))]
    names: dict[str, Any] = {
        f.value: f.label + (" (days)" if f is ItemField.LEAD_TIME else "") for f in fields
    }
    cells = [[names[field], *given.get(field, ())] for field in fields]
    columns = (make_column(at, np.arange(len(texts)) + 1, texts) for at, texts in enumerate(cells))
    book = Workbook(TYPED_ITEMS, sheets=(Sheet("Items", tuple(columns)),))
    return ItemTable("Items", workbook=book, header_row=1, lead_time_unit=QuotedUnit.DAYS, **names)


def _with_row(
    source: ItemTable, workbook: Workbook | None, item: str, location: str
) -> tuple[ItemTable, int]:
    table = open_table(source, workbook)
    row = int(table.rows.max(initial=table.header_row)) + 1
    for name, text in ((source.item, item), (source.location, location)):
        if name and text:
            source = source.with_edit(row, table.find(name), text)
    return source, row
