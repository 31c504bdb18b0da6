"""The options of `fractile inventory` that say where its two tables are, and what their columns mean."""

import argparse
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from typing import Any

from engine.cli.data_options import add_convention_options, add_place_options, iso_date, with_options
from engine.cli.output import show_progress
from engine.cli.questions import with_accepted, yes_or_no
from engine.errors import FractileError
from engine.inventory.inputs import InventoryInputs
from engine.inventory.table_inputs import DemandTable, Layout, Movement, OrderTable, TypeChoice, UnitSize
from engine.inventory.tables import guessing
from engine.inventory.tables.guessing.asking import on_sheets
from engine.reading import Table, TableSource, Workbook, open_table, open_together
from engine.reading.questions import Unsettled

# Each further column's field in the table's description, with its flag and what it holds.
_LEDGER_COLUMNS = {
    "counter": ("--period-column", "numbers or names of weeks or months, in place of dates"),
    "year": ("--year-column", "the years beside those"),
    "movement": ("--movement-column", "the types of movement, or the places that goods went to"),
    "moved_from": ("--moved-from-column", "the places that goods came from"),
    "direction": ("--direction-column", "in or out"),
    "receipts": ("--receipts-column", "goods in, where goods out have a column of their own"),
    "returns": ("--returns-column", "likewise, goods that came back"),
    "balance": ("--balance-column", "the stock after each row"),
    "unit": ("--unit-column", "the units of measure"),
    "status": ("--status-column", "shows which rows are cancelled"),
    "price": ("--price-column", "the unit prices, of which 0 shows a row to be no sale"),
    "description": ("--description-column", "shows which items are postage or services"),
}
_ORDER_COLUMNS = {
    "promised": ("--promised-column", "the promised or planned delivery dates"),
    "status": ("--order-status-column", "shows which orders are cancelled or closed"),
    "document": ("--order-number-column", "shared by the deliveries of one order"),
    "quantity": ("--ordered-column", "the quantities ordered"),
    "delivered": ("--delivered-column", "the quantities delivered"),
    "outstanding": ("--outstanding-column", "the quantities still due"),
    "line": ("--order-line-column", "the numbers of an order's lines"),
    "order_unit": ("--order-unit-column", "the units that goods are bought in"),
    "conversion": ("--conversion-column", "how many units of stock each of those holds"),
}
# Each yes-or-no field's flag, and what yes means.
_DEMAND_SWITCHES = {
    "skip_far_dates": ("--skip-far-dates", "leave out a few rows dated far from all the others"),
    "skip_unpriced": ("--skip-unpriced", "leave out sales at a price of 0"),
    "joins_new_year": ("--joins-new-year", "week 53 and the next week 1 are one week"),
    "year_is_season": ("--year-is-season", "the peak in a history of one year comes every year"),
    "skip_charges": ("--skip-charges", "leave out postage, fees and services"),
}
_ORDER_SWITCHES = {
    "skip_forgotten": ("--skip-forgotten", "leave out orders open far longer than a delivery takes"),
    "count_drafts": ("--count-drafts", "count drafts as on order"),
    "in_pieces": ("--in-pieces", "multiply out a unit such as 'Box of 100'"),
}
_LABELS = ("item", "supplier", "location")
_OF_DEMAND = (
    *(
        "demand_file",
        "demand_sheet",
        "layout",
        "demand_column",
        "last_column",
        "date_column",
        "demand_family",
    ),
    *("demand_types", "return_types", "unit_size", "count_stockouts", "last_period", "newest_first"),
    *("movement_type", "demand_item_column", "demand_location_column", *_DEMAND_SWITCHES),
    *("demand_where", "demand_range", "demand_header_row", *(f"demand_{field}" for field in _LEDGER_COLUMNS)),
)
_OF_ORDERS = (
    *("orders", "sheet", "column", "start", "end", "as_of", "skip_open", "only_supplier", "lead_time_family"),
    *("order_unit_size", *_ORDER_SWITCHES),
    *("where", "range", "header_row", *(f"order_{field}_name" for field in _ORDER_COLUMNS)),
)
_OF_OPEN_ORDERS = tuple(
    name for name in _OF_ORDERS if name not in ("column", "lead_time_family", "only_supplier")
)
_OF_EITHER = ("item", "no_borrowing", *(f"{field}_column" for field in _LABELS))


def add_table_options(parser: argparse.ArgumentParser) -> None:
    guessed = "What is not given is guessed. A column of '' is none."
    group = parser.add_argument_group("the demand table", guessed)
    add = group.add_argument
    add("--demand-file", metavar="FILE", help="if it is not in FILE")
    add("--demand-sheet", metavar="NAME")
    add_place_options(group, "demand-")
    layouts = "dated transactions, periods in rows or in columns, or items in columns"
    add("--layout", choices=list(map(str, Layout)), help=layouts)
    add(
        "--demand-column",
        metavar="COLUMN",
        help="the quantities, or the first period's column; '' counts the rows",
    )
    add("--last-column", metavar="COLUMN", help="the last period's column")
    add("--date-column", metavar="COLUMN", help="the dates of transactions")
    for field, (flag, holds) in _LEDGER_COLUMNS.items():
        add(flag, dest=f"demand_{field}", metavar="COLUMN", help=holds)
    types = "the only movement types that are demand; without a column of types, 'negative' or 'positive'"
    add("--demand-types", type=_names, metavar="TYPE,TYPE", help=types)
    add("--return-types", type=_names, metavar="TYPE,TYPE", help="the movement types that undo demand")
    add(
        "--unit-size",
        type=_unit_size,
        action="append",
        metavar="UNIT=12",
        help="where an item's units are mixed",
    )
    add(
        "--movement-type",
        type=_type_choice,
        action="append",
        metavar="TYPE=MEANING",
        help=f"one type's meaning: {', '.join(Movement)}",
    )
    for field in ("item", "location"):
        add(f"--demand-{field}-column", metavar="COLUMN", help=f"as --{field}-column, for this table alone")
    for field, (flag, means) in _DEMAND_SWITCHES.items():
        add(flag, dest=field, type=yes_or_no, metavar="yes|no", help=means)
    add("--count-stockouts", action="store_true", help="count days out of stock as days without demand")
    add("--newest-first", action="store_const", const=True, help="periods without dates run backwards")
    add("--oldest-first", dest="newest_first", action="store_const", const=False)
    add("--last-period", choices=("whole", "part"), help="whether the last period's total is complete")
    group = parser.add_argument_group("the order table", guessed)
    add = group.add_argument
    add("--orders", metavar="FILE", help="if it is not in FILE")
    add("--sheet", metavar="NAME")
    add_place_options(group)
    add("--from", dest="start", metavar="COLUMN", help="the order dates")
    add("--to", dest="end", metavar="COLUMN", help="the delivery dates")
    add("--column", metavar="COLUMN", help="the lead times, in place of two dates")
    for field, (flag, holds) in _ORDER_COLUMNS.items():
        add(flag, dest=f"order_{field}_name", metavar="COLUMN", help=holds)
    add("--as-of", type=iso_date, metavar="2026-01-31", help="until when undelivered orders have waited")
    add(
        "--skip-open", action="store_true", help="leave open orders out of the lead times; they stay on order"
    )
    for field, (flag, means) in _ORDER_SWITCHES.items():
        add(flag, dest=field, type=yes_or_no, metavar="yes|no", help=means)
    add("--order-unit-size", type=_unit_size, action="append", metavar="UNIT=12", help="in units of stock")
    add("--only-supplier", default="", metavar="NAME", help="give every item this supplier's lead times")
    group = parser.add_argument_group("both tables")
    add = group.add_argument
    add("--item", metavar="NAME", help="plan this item only")
    add(
        "--item-column",
        metavar="COLUMN[,COLUMN]",
        help="two where the tables differ, demand first; '' for none",
    )
    add("--supplier-column", metavar="COLUMN[,COLUMN]", help="likewise")
    add("--location-column", metavar="COLUMN[,COLUMN]", help="likewise")
    add("--no-borrowing", action="store_true", help="never use a supplier's lead times for an item's own")
    add_convention_options(group)


def chosen_tables(
    arguments: argparse.Namespace, demand: bool, orders: bool
) -> tuple[DemandTable | None, OrderTable | None]:
    """The tables that are wanted, each with its own workbook. A FILE need not have orders."""
    demand = demand and bool(arguments.demand_file or arguments.file)
    # Beside a lead time that is given, a table of orders still tells what is on order.
    orders = orders or (demand and any(getattr(arguments, name) for name in _OF_OPEN_ORDERS))
    orders = orders and bool(arguments.orders or arguments.file)
    for read, names, what in (
        (demand, _OF_DEMAND, "a demand table"),
        (orders, _OF_ORDERS, "an order table"),
        (demand or orders, ("file", *_OF_EITHER), "a table"),
    ):
        if not read and any(getattr(arguments, name) for name in names):
            raise FractileError(
                f"Some options are about {what}, but none is read. Give a file or a model, not both."
            )
    files = cache(lambda *paths: open_together(paths, show_progress))

    def opened(own: str | None) -> Workbook:
        return files(own) if own else files(arguments.file, *arguments.more_files)

    sold = _demand_table(arguments, opened(arguments.demand_file)) if demand else None
    bought = _order_table(arguments, opened(arguments.orders), sold) if orders else None
    labels = _labels(arguments, sold, bought)
    demand_table = _demand(arguments, sold, labels[0]) if sold else None
    order_table = _orders(arguments, bought, labels[1]) if bought else None
    if demand_table and order_table and arguments.item_column is None:
        return guessing.with_matching_items(demand_table, order_table, None)
    return demand_table, order_table


def with_open_orders(inputs: InventoryInputs, arguments: argparse.Namespace) -> InventoryInputs:
    """The inputs with any other sheet of the demand's file that holds orders, for what is on order."""
    demand = inputs.demand_table
    if not (demand and demand.workbook):
        return inputs
    workbook = (
        open_together([arguments.file, *arguments.more_files], show_progress)
        if arguments.file and arguments.demand_file
        else demand.workbook
    )
    found = guessing.find_orders(workbook, _read_as(arguments, workbook, ""))
    if found is None or found.duration or (workbook is demand.workbook and found.sheet == demand.sheet):
        return inputs
    table = open_table(with_options(_placed(found, found.sheet, workbook), arguments))
    orders = _orders(arguments, table, _labels(arguments, open_table(demand), table)[1])
    # The demand table's item column is settled by now, and only the order table's may follow it.
    matched = guessing.with_matching_items(demand, orders, None)
    return replace(inputs, order_table=matched[1] if matched[0] == demand else orders)


def _demand_table(arguments: argparse.Namespace, workbook: Workbook) -> Table:
    sheet, likeliest = arguments.demand_sheet, None
    if sheet is None:
        like = _read_as(arguments, workbook, "demand-")
        likeliest = guessing.find_demand(workbook, like) or guessing.find_demand(
            workbook, like, plainly=False
        )
        sheet = _sheet_with(like, arguments.demand_column or arguments.date_column, likeliest)
    if sheet is None and not (arguments.demand_file or arguments.layout):
        raise Unsettled(
            f"No table of demand was found in {workbook.name}. Give --demand-column or --demand.",
            on_sheets(workbook),
        )
    return open_table(with_options(_placed(likeliest, sheet, workbook), arguments, None, "demand-"))


def _order_table(arguments: argparse.Namespace, workbook: Workbook, sold: Table | None) -> Table | None:
    if (arguments.start or arguments.end) and arguments.column:
        raise FractileError("Give either --column, or --from and --to, but not both.")
    like = _read_as(arguments, workbook, "")
    likeliest = None if arguments.sheet else guessing.find_orders(workbook, like)
    sheet = arguments.sheet or _sheet_with(
        like, arguments.column or arguments.start or arguments.end, likeliest
    )
    if sheet is None and not arguments.orders:
        if sold and not any(getattr(arguments, name) for name in _OF_ORDERS):
            return None
        raise FractileError(
            f"No table of orders was found in {workbook.name}. Give --from and --to, or --lead-time."
        )
    return open_table(with_options(_placed(likeliest, sheet, workbook), arguments))


def _placed(likeliest: TableSource | None, sheet: str | None, workbook: Workbook) -> TableSource:
    """That sheet's table, with the pieces and headers that were found for it."""
    if likeliest is None or likeliest.sheet != sheet:
        return TableSource(sheet or "", workbook=workbook)
    return TableSource.of(likeliest, workbook=workbook, answers=())


def _demand(arguments: argparse.Namespace, table: Table, labels: dict[str, str]) -> DemandTable:
    layout = (
        Layout(arguments.layout)
        if arguments.layout
        else Layout.TRANSACTIONS
        if arguments.date_column
        else None
    )
    named = {
        "quantity": arguments.demand_column,
        "last": arguments.last_column,
        "dates": arguments.date_column,
    }
    named |= {"item": arguments.demand_item_column, "location": arguments.demand_location_column}
    given = labels | {
        field: name
        for field, name in named.items()
        if name or (name == "" and field not in ("last", "dates"))
    }
    source = guessing.guess_demand(table, layout, **given)
    if (
        source.layout is Layout.COLUMN_PER_ITEM
        and arguments.demand_column
        and not (layout or arguments.last_column)
    ):
        source = replace(source, last=arguments.demand_column)  # the one item that was named
    for field in _LEDGER_COLUMNS:
        if (name := getattr(arguments, f"demand_{field}")) is not None:
            source = guessing.with_choice(source, table, field, name)
    if arguments.period:
        source = source.with_choices(period=arguments.period)
    chosen = ((arguments.demand_types, Movement.ISSUE), (arguments.return_types, Movement.RETURN))
    source = replace(
        source.with_choices(**_switches(arguments, _DEMAND_SWITCHES)),
        types=tuple(TypeChoice(name, movement) for names, movement in chosen for name in names or ()),
        only_chosen_issues=arguments.demand_types is not None,
        only_chosen_returns=arguments.return_types is not None,
        unit_sizes=tuple(arguments.unit_size or ()),
        skip_stockouts=not arguments.count_stockouts,
        newest_first=arguments.newest_first,
        last_is_whole=arguments.last_period and arguments.last_period == "whole",
    )
    return with_accepted(source.changed(more_types=tuple(arguments.movement_type or ())), arguments)


def _switches(arguments: argparse.Namespace, fields: Iterable[str]) -> dict[str, bool]:
    return {field: value for field in fields if (value := getattr(arguments, field)) is not None}


def _orders(arguments: argparse.Namespace, table: Table, labels: dict[str, str]) -> OrderTable:
    if arguments.start or arguments.end:
        ends = {"ordered": arguments.start, "received": arguments.end, "duration": ""}
        labels = labels | {field: name for field, name in ends.items() if name is not None}
    elif arguments.column is not None:
        labels = labels | {"duration": arguments.column}
    source = guessing.guess_orders(table, **labels)
    named = {field: getattr(arguments, f"order_{field}_name") for field in _ORDER_COLUMNS}
    source = source.with_choices(
        **{field: name for field, name in named.items() if name is not None},
        **_switches(arguments, _ORDER_SWITCHES),
    )
    return with_accepted(source, arguments).changed(
        unit_sizes=tuple(arguments.order_unit_size or ()),
        unit=arguments.lead_time_unit or source.unit,
        count_open=not arguments.skip_open,
        as_of=arguments.as_of,
        only_supplier=arguments.only_supplier,
    )


def _read_as(arguments: argparse.Namespace, workbook: Workbook, prefix: str) -> TableSource:
    """How to read every sheet while looking for the table. Filters wait, since they name its columns."""
    unfiltered = argparse.Namespace(**vars(arguments) | {f"{prefix.replace('-', '_')}where": []})
    return replace(with_options(TableSource(workbook=workbook), unfiltered, None, prefix), joined="")


def _sheet_with(like: TableSource, column: str | None, likeliest: TableSource | None) -> str | None:
    """The likeliest sheet that has the column, if one is named."""
    guessed = [likeliest.sheet] if likeliest else []
    if not column or not like.workbook:
        return next(iter(guessed), None)
    sheets = [*guessed, *(sheet.name for sheet in like.workbook.sheets)]
    return next((name for name in sheets if _has(open_table(replace(like, sheet=name)), column)), sheets[0])


def _has(table: Table, column: str) -> bool:
    try:
        table.find(column)
    except FractileError:
        return False
    return True


def _labels(arguments: argparse.Namespace, *tables: Table | None) -> tuple[dict[str, Any], dict[str, Any]]:
    """One name serves whichever tables have it, and two are the demand table's and the order table's."""
    labels: tuple[dict[str, str], dict[str, str]] = {}, {}
    for field in _LABELS:
        if (given := getattr(arguments, f"{field}_column")) is not None:
            names = [name.strip() for name in given.split(",", 1)]
            if len(names) == 1:
                found = [bool(table and given and _has(table, given)) for table in tables]
                names = [given if has or not any(found) else "" for has in found]
            labels[0][field], labels[1][field] = names
    return labels


def _names(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, text.split(","))))


def _type_choice(text: str) -> TypeChoice:
    name, _, meaning = text.rpartition("=")
    if not name or meaning not in tuple(Movement):
        raise argparse.ArgumentTypeError(f'"{text}" is not a type with its meaning, such as Invoice=issue')
    return TypeChoice(name.strip(), Movement(meaning))


def _unit_size(text: str) -> UnitSize:
    unit, _, size = text.rpartition("=")
    try:
        if unit and 0 < float(size) < float("inf"):
            return UnitSize(unit.strip(), float(size))
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f'"{text}" is not a unit with its size, such as Box=12')
