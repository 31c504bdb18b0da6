"""Which sheets of a workbook hold the demand and the orders, and which are pieces or headers of others."""

from dataclasses import replace

import numpy as np

from engine.errors import FractileError
from engine.inventory.inputs import InventoryInputs
from engine.inventory.table_inputs import DemandTable, Layout, OrderTable
from engine.inventory.tables.columns import labels_in
from engine.inventory.tables.guessing.demand import AMOUNTS, guess_demand, wide_columns
from engine.inventory.tables.guessing.orders import guess_open_orders, guess_orders
from engine.inventory.tables.guessing.trade import is_of_sales, leaning_to_sales
from engine.reading import Sheet, Table, TableSource, Workbook, code_key, open_table
from engine.reading.date_text import read_date
from engine.reading.guessing.description import FEW, NEARLY_ALL, Described, describe
from engine.reading.locating import alike_sheets
from engine.reading.pieces import header_key
from engine.reading.vocabulary import says

_ANY = TableSource()
_NOT_DEMAND = "not_yet =balance inflow purchase returned"  # in a sheet's name
_NO_DEMAND, _ANY_NUMBERS, _A_LIST, _A_HISTORY = range(4)


def guess_inputs(workbook: Workbook) -> InventoryInputs:
    """Only the tables that plainly look the part."""
    found, ordered = find_demand(workbook), find_orders(workbook)
    if found and ordered and ordered.sheet == found.sheet and _takes_no_time(ordered, workbook):
        ordered = None  # the date and the time of one sale
    if found and ordered:
        found, ordered = with_matching_items(found, ordered, workbook)
    return InventoryInputs(demand_table=found, order_table=ordered)


def guess_own_tables(workbook: Workbook) -> InventoryInputs:
    """The same for a file that is opened for the plan alone, which the tables must then carry."""
    found = guess_inputs(workbook)
    return InventoryInputs(
        demand_table=found.demand_table and replace(found.demand_table, workbook=workbook),
        order_table=found.order_table and replace(found.order_table, workbook=workbook),
    )


def first_demand(workbook: Workbook) -> DemandTable:
    """For such a file that is said to hold demand, where no sheet looks the part."""
    return guess_demand(open_table(TableSource(workbook=workbook)))


def first_orders(workbook: Workbook) -> OrderTable:
    return guess_orders(open_table(TableSource(workbook=workbook)))


def open_orders_in(workbook: Workbook) -> OrderTable:
    """For files that are said to list what is on order."""
    like = TableSource(workbook=workbook)
    tables, found = tables_in(workbook, like), find_orders(workbook, like)
    if not tables:
        raise FractileError(f"{workbook.name} has no rows under its headings. Choose another file.")
    listed = guess_open_orders(next((t for t in tables if found and t.sheet.name == found.sheet), tables[0]))
    if not listed.ordered:
        raise FractileError(
            f"{workbook.name} has no column of order dates. If it only says how much of each item is on "
            "order, put that into the item table, headed On order."
        )
    return listed


def find_demand(workbook: Workbook, like: TableSource = _ANY, plainly: bool = True) -> DemandTable | None:
    """Each sheet is read `like` that source. If not `plainly`, any dated rows will do."""
    key = (find_demand, like, plainly)
    if key not in workbook.memory:
        workbook.memory[key] = _likeliest_demand(workbook, like, plainly)
    return workbook.memory[key]


def _likeliest_demand(workbook: Workbook, like: TableSource, plainly: bool) -> DemandTable | None:
    found = {}
    for table in tables_in(workbook, like):
        source = guess_demand(table)
        if not plainly and table.date_columns and source.layout is Layout.ROW_PER_PERIOD:
            source = replace(guess_demand(table, Layout.TRANSACTIONS), answers=source.answers)
        name = table.sheet.name
        found[source] = (
            _as_demand(table, source),
            not says(name, _NOT_DEMAND),
            says(name, "demand sales outflow"),
        )
    best = max(found, key=found.__getitem__, default=None)
    return best if best and found[best][0] >= (_A_LIST if plainly else _ANY_NUMBERS) else None


def find_orders(workbook: Workbook, like: TableSource = _ANY) -> OrderTable | None:
    """A sheet of items with one quoted lead time each says less than the orders themselves."""
    found = {}
    for table in tables_in(workbook, like):
        described = describe(table)
        if len(table.date_columns) > 1 and not is_of_sales(described) and not wide_columns(table):
            found[table] = (True, -leaning_to_sales(described))
        elif any(column.says("lead_time") for column in described.those("is_number")):
            found[table] = (False, 0)
    return guess_orders(max(found, key=found.__getitem__)) if found else None


def tables_in(workbook: Workbook, like: TableSource = _ANY) -> list[Table]:
    """Each table once: its pieces stacked, and its lines joined to their headers."""
    tables, taken = [], set[Sheet]()
    for sheet in (sheet for sheet in workbook.sheets if sheet.columns and not sheet.hidden):
        if sheet not in taken:
            tables.append(table := open_table(in_pieces(replace(like, sheet=sheet.name), workbook), workbook))
            taken.update(alike_sheets(table.source, workbook) if table.pieces else ())
    tables = [table for table in tables if table.kept.any()]
    for lines in [] if like.has_settled("joined") else list(tables):
        keys = (
            (other, header_key(lines, other)) for other in tables if other is not lines and lines in tables
        )
        if found := next((pair for pair in keys if pair[1]), None):
            source = replace(lines.source, joined=found[0].sheet.name, join_key=found[1])
            tables = [open_table(source, workbook) if t is lines else t for t in tables if t is not found[0]]
    return tables


def in_pieces(source: TableSource, workbook: Workbook) -> TableSource:
    """Sheets with one set of headings are one table, unless their names differ in kind or they are wide."""
    sheets = [] if source.has_settled("stacked") else alike_sheets(source, workbook)
    if len(sheets) < 2 or len({says(sheet.name, _NOT_DEMAND) for sheet in sheets}) > 1:
        return source
    if wide_columns(open_table(source, workbook)):
        return source
    return replace(
        source, stacked=True, repeats_once=source.repeats_once or not source.has_settled("repeats_once")
    )


def is_for_inventory(workbook: Workbook) -> bool:
    """Whether a file plainly holds the demand for items over time, or a stock ledger."""
    found = find_demand(workbook)
    if (
        found is None
        or found.period_assumed
        or found.layout in (Layout.ROW_PER_PERIOD, Layout.COLUMN_PER_ITEM)
    ):
        return False
    is_named = says(found.item, "item description") or (found.item and says(found.quantity, AMOUNTS))
    return bool(is_named or found.sections or (found.details and found.details.receipts))


def with_matching_items(
    sold: DemandTable, ordered: OrderTable, workbook: Workbook | None
) -> tuple[DemandTable, OrderTable]:
    """The item columns that join, where one table has codes and names and the other only one of them."""
    first, second = open_table(sold, workbook), open_table(ordered, workbook)
    items, bought = item_codes(sold, first), _codes(second, ordered.item)
    if not items or items & bought:
        return sold, ordered
    if name := column_holding(second, items, (ordered.ordered, ordered.received, ordered.duration)):
        return sold, replace(ordered, item=name, details=None).noting("item")
    if sold.item and not sold.sections and (name := column_holding(first, bought, (sold.quantity,))):
        return sold.with_choices(item=name), ordered
    return sold, ordered


def item_codes(source: DemandTable, table: Table) -> set[str]:
    is_across = source.layout is Layout.COLUMN_PER_ITEM
    return set(map(code_key, table.names.values())) if is_across else _codes(table, source.item)


def column_holding(table: Table, codes: set[str], taken: tuple[str, ...] = ()) -> str:
    """The column that has most of these codes, if that is half of them or of its own.

    Small numbers match by chance.
    """
    shares = {"": 0.5 - 1e-9}
    for column in (column for column in describe(table).those("is_label") if column.name not in taken):
        own = {code_key(name) for name in column.labels.names if name}
        if not column.is_number or max(map(len, own)) > 3 or column.says("item identifier"):
            shares[column.name] = len(own & codes) / max(min(len(own), len(codes)), 1)
    return max(shares, key=shares.__getitem__)


def _takes_no_time(source: OrderTable, workbook: Workbook) -> bool:
    start, end = map(describe(open_table(source, workbook)).named, (source.ordered, source.received))
    return bool(start and end and np.mean(np.abs(end.days - start.days) >= 1) < 1 - NEARLY_ALL)


def _as_demand(table: Table, source: DemandTable) -> int:
    """Rows or columns in time are worth more than a bare list, and a list of items is no history at all."""
    if source.layout is Layout.COLUMN_PER_PERIOD:
        return _A_HISTORY
    described, details = describe(table), source.details
    item = None if source.sections else described.named(source.item)
    is_sold = (
        source.is_dated and says(source.quantity, "demand sales") and says(source.dates, "ordered sales/ago")
    )
    if item and not is_sold and 1 < item.distinct >= max(described.size * NEARLY_ALL, described.size - 1):
        return _NO_DEMAND
    amounts = (column for column in described.those("is_number") if not column.is_money)
    is_demand = any(c.says("demand sales outflow") for c in amounts) or says(
        table.sheet.name, "demand sales outflow"
    )
    if not source.is_dated and any(_has_dated_sections(column) for column in described.columns[:2]):
        return _NO_DEMAND
    if not source.is_dated:
        return _NO_DEMAND if not source.quantity else _A_LIST if is_demand else int(bool(source.counter))
    if len(table.date_columns) > 1 and not is_of_sales(described):
        return _NO_DEMAND if leaning_to_sales(described) < 0 else _ANY_NUMBERS
    is_ledger = bool(
        source.quantity and details and (details.movement or details.balance or details.receipts)
    )
    is_plain = is_demand or is_ledger or says(source.quantity, "quantity") or says(source.item, "item")
    return _A_HISTORY if is_plain and (source.quantity or source.counts_rows) else _ANY_NUMBERS


def _has_dated_sections(column: Described) -> bool:
    """As a pivot table by date and then item has. Its rows are no periods."""
    names = column.labels.names if column.is_text else ()
    return sum(bool(read_date(name)) for name in names) >= FEW and column.share(read_date) < 1 / 2


def _codes(table: Table, column: str) -> set[str]:
    return {code_key(name) for name in labels_in(table, column).names if name}
