"""Finding the item table: in a sheet of its own, beside the demand, or in another file."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from engine.errors import FractileError
from engine.inventory.inputs import InventoryInputs
from engine.inventory.portfolio_inputs import ItemField, ItemTable, RepeatedRows
from engine.inventory.table_inputs import Layout
from engine.inventory.tables.guessing import evidence
from engine.inventory.tables.guessing.demand import wide_columns
from engine.inventory.tables.guessing.sheets import column_holding, guess_inputs, in_pieces, item_codes
from engine.inventory.tables.time.lead_times import unit_in
from engine.reading import Table, TableSource, Workbook, code_key, open_table
from engine.reading.guessing.description import Described, combinations_in, describe
from engine.reading.guessing.search import Guess, Roles
from engine.reading.locating import alike_sheets
from engine.reading.vocabulary import says

# An order line or a stock movement has a cost, a quantity and a supplier too, but none of these.
_TELLING = "order_cost minimum_order pack_size service_level on_hand available reorder_point least_stock"
_LEAST_DISTINCT = 0.7  # of a table's rows, for it to have one for each item


def guess_tables(book: Workbook) -> InventoryInputs:
    """All three tables of the open workbook, so far as they plainly look the part."""
    if guess_tables not in book.memory:
        book.memory[guess_tables] = with_found_items(guess_inputs(book), book)
    return book.memory[guess_tables]


def with_item_table(
    inputs: InventoryInputs, table: ItemTable | None, book: Workbook | None
) -> InventoryInputs:
    """The inputs with this item table. A quoted lead time is no delivery, so it is no order table too."""
    orders = inputs.order_table
    if table and orders and _is_in(table, orders, book):
        orders = None
    return replace(inputs, order_table=orders, portfolio=replace(inputs.portfolio, item_table=table))


def with_found_items(inputs: InventoryInputs, book: Workbook | None) -> InventoryInputs:
    """The inputs with any item table that the demand's and the orders' files hold. `book` is the open one."""
    if inputs.portfolio.item_table or not inputs.demand_table:
        return inputs
    sources = [source for source in (inputs.demand_table, inputs.order_table) if source]
    found = (find_items(inputs, book, own) for own in dict.fromkeys(source.workbook for source in sources))
    return with_item_table(inputs, next(filter(None, found), None), book)


def find_items(inputs: InventoryInputs, book: Workbook | None, own: Workbook | None) -> ItemTable | None:
    """The sheet that plainly looks the part, in `own` or else in the open workbook."""
    demand, searched = inputs.demand_table, own or book
    sources = [
        ItemTable(s.name, workbook=own)
        for s in (searched.sheets if searched else ())
        if s.columns and not s.hidden
    ]
    if demand and demand.layout is not Layout.COLUMN_PER_PERIOD:
        sources = [source for source in sources if not _is_in(source, demand, book)]
    guesses = (guess_items(source, inputs, book) for source in sources)
    likely = [guess for guess in guesses if _looks_the_part(guess, inputs, book)]
    best = max(likely, key=lambda guess: (bool(guess.on_hand), len(guess.columns)), default=None)
    if best and searched and not best.location and (whole := in_pieces(best, searched)).stacked:
        # Several exports of one stock list are as likely as a list for each group of items: the last row
        # stands.
        return replace(best, stacked=whole.stacked, repeated_rows=RepeatedRows.LATEST)
    return best


def items_in_file(inputs: InventoryInputs, book: Workbook | None, own: Workbook) -> ItemTable:
    """The item table of a file that is said to hold one. Where no sheet looks the part, the first."""
    return find_items(inputs, book, own) or guess_items(
        ItemTable(own.sheet("").name, workbook=own), inputs, book
    )


def guess_item_roles(table: Table, given: Roles | None = None) -> Guess:
    """Dates and columns of periods have no role here, nor has what was worked out from those periods."""
    described, periods = describe(table), wide_columns(table)
    barred = [column.index for column in described.those("is_date")] + (periods.columns if periods else [])
    if periods:
        barred += [
            c.index for c in described.those("is_number") if c.index > periods.columns[0] and c.says("=bound")
        ]
    return Guess("items", described, evidence, given, barred)


def guess_items(source: ItemTable, inputs: InventoryInputs, book: Workbook | None) -> ItemTable:
    """The source with its columns chosen: the item's by the demand's codes, the rest by their headings."""
    table, demand, codes = open_table(source, book), inputs.demand_table, _demand_codes(inputs, book)
    described, guess = describe(table), guess_item_roles(table)
    if demand and demand.item and _is_in(source, demand, book):
        guess = guess_item_roles(table, {"item": described.named(demand.item)})
    elif not _shares(guess["item"], codes) and (name := column_holding(table, codes)):
        guess = guess_item_roles(table, {"item": described.named(name)})
    names: dict[str, Any] = guess.names
    if says(names["on_hand"], "available/on_hand"):  # which is already less what is committed
        names |= {"committed": "", "backorders": names["backorders"] if names["committed"] else ""}
    source = replace(source, **names, asks=True, repeated_rows=_repeated_rows(guess))
    lead_time = guess["lead_time"]
    headings = table.headings(table.sheet.column(lead_time.index)) if lead_time else []
    return replace(source, lead_time_unit=next(filter(None, map(unit_in, headings)), None))


def with_column(source: ItemTable, field: ItemField, name: str) -> ItemTable:
    """A column serves one field, so any other that had it gives it up."""
    changes: dict[str, Any] = {other.value: "" for other, had in source.columns.items() if had == name}
    if field is ItemField.LEAD_TIME:
        changes["lead_time_unit"] = unit_in(name)
    return replace(source, **changes).with_choices(**{field.value: name})


def parting_column(item: Described | None, location: Described | None) -> Described | None:
    """The column of shelves, lots or dates that tells an item's rows at one location apart."""
    if item is None or (keys := combinations_in(item, location)) == item.within.size:
        return None
    kinds = (
        c for c in item.within.columns if c is not location and (c.says("site location lot") or c.is_date)
    )
    return next(
        (c for c in sorted(kinds, key=lambda c: c.is_date) if combinations_in(item, location, c) > keys), None
    )


def _repeated_rows(guess: Guess) -> RepeatedRows:
    parting = parting_column(guess["item"], guess["location"])
    if parting is None:
        return RepeatedRows.FIRST
    return (
        RepeatedRows.LATEST
        if parting.is_date and not parting.says("side_date received")
        else RepeatedRows.SUM
    )


def _looks_the_part(guess: ItemTable, inputs: InventoryInputs, book: Workbook | None) -> bool:
    described, codes = describe(open_table(guess, book)), _demand_codes(inputs, book)
    demand, orders = inputs.demand_table, inputs.order_table
    telling = [name for name in guess.columns.values() if says(name, _TELLING)]
    if demand and _is_in(guess, demand, book):
        fits = any(not field.is_text for field in guess.columns)
    elif orders and _is_in(guess, orders, book):
        fits = bool(telling or (guess.lead_time and orders.duration == guess.lead_time))
    else:
        fits = bool(guess.columns.keys() - {ItemField.ITEM, ItemField.LOCATION})
    item, location = described.named(guess.item), described.named(guess.location)
    if not fits or item is None:
        return fits and described.size == 1 and len(codes) < 2 and len(telling) > 1
    is_stock = guess.repeated_rows is not RepeatedRows.FIRST and says(guess.on_hand, "on_hand available")
    has_one_row_each = combinations_in(item, location) >= _LEAST_DISTINCT * described.size
    return bool(telling or _shares(item, codes)) and (has_one_row_each or is_stock)


def _shares(column: Described | None, codes: set[str]) -> bool:
    return column is not None and not codes.isdisjoint(
        map(code_key, column.within.table.labels(column.index).names)
    )


def _demand_codes(inputs: InventoryInputs, book: Workbook | None) -> set[str]:
    if demand := inputs.demand_table:
        with suppress(FractileError):  # reading the demand will say what is wrong with it
            return item_codes(demand, open_table(demand, book))
    return set()


def _is_in(one: TableSource, other: TableSource, book: Workbook | None) -> bool:
    """Whether the first's sheet is the other's, or one of its pieces, or holds its headers."""
    first, second = one.workbook or book, other.workbook or book
    if first is None or first is not second:
        return False
    sheets = alike_sheets(other, first) if other.stacked else [first.sheet(other.sheet)]
    return first.sheet(one.sheet) in sheets or first.sheet(one.sheet).name == (other.joined or None)
