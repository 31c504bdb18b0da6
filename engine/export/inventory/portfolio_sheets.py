"""The sheets of a whole table of items: the order list with live formulas, the totals, and every item."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from xlsxwriter.utility import xl_col_to_name

from engine.export.book import Book
from engine.export.cells import IN_FULL, PERCENT, WHOLE, Cell, Look
from engine.export.chart import MODEL_COLOURS, Chart, Mark, Series
from engine.export.inventory.erp import erp_columns
from engine.export.inventory.suppliers import write_suppliers
from engine.export.plain_table import add_plain_sheet
from engine.export.report import Section
from engine.export.sheet import LongColumn
from engine.inventory.portfolio.portfolio import Portfolio
from engine.inventory.portfolio.reports import summary
from engine.inventory.portfolio.reports.changes import changes_of
from engine.inventory.portfolio.reports.columns import (
    ItemColumn,
    Shape,
    change_columns,
    columns_of,
    excess_columns,
    excess_rows,
    filled,
    totals_table,
)
from engine.inventory.portfolio.reports.line_reasons import line_reason, on_orders
from engine.inventory.portfolio.reports.order_list import NO_SUPPLIER, by_supplier, by_urgency, is_line
from engine.inventory.portfolio.reports.projection import projection_of
from engine.inventory.portfolio.reports.totals import curve_items, exchange_curve, shared_curve, totals_of
from engine.notices import Notice, note
from engine.numerics.arrays import Ints

_CENTS = "#,##0.00"
_FORMATS = {
    Shape.AMOUNT: "#,##0.0",
    Shape.COST: _CENTS,
    Shape.MONEY: WHOLE,
    Shape.SHARE: PERCENT,
    Shape.CHANCE: "0%",
    Shape.DAYS: WHOLE,
}
_ITEM_COLUMNS = (
    "item supplier! level safety_stock order_quantity cycle_service fill_rate normal_level normal_service "
    "description class target unit_cost safety_stock_value position order_now level_in_use service_in_use "
    "money_needed yearly_demand pattern demand_model lead_days lead_time_model overrides notices"
)
_BRIEF_ITEMS = "item supplier level safety_stock order_quantity cycle_service fill_rate"
_BRIEF_ORDERS = "supplier item order_now order_value position level chance"
_LIVE = (
    "Type over a shaded cell, and the amount to order follows. Items that need nothing today come last. "
    "Days of cover and the chance of running out stay as exported, and so does an amount that is not "
    "simply its level's."
)


def portfolio_section(
    portfolio: Portfolio, notices: tuple[Notice, ...], write: Callable[[Book], None]
) -> Section:
    """For the summary and the PDF: today's orders where the stock is known, or else the levels."""
    totals, columns = totals_of(portfolio), columns_of(portfolio)
    headline, keys, rows = (
        summary.plan_sentence(portfolio, totals),
        _BRIEF_ITEMS,
        list(range(portfolio.level.size)),
    )
    if portfolio.knows_stock:
        headline = f"{summary.order_sentence(portfolio)} {summary.basis_sentence(portfolio)}"
        keys = _BRIEF_ORDERS
        rows = [row for order in by_supplier(portfolio) for row in order.rows.tolist()]
    figures = tuple((column.title, column.text(-1)) for column in totals_table(portfolio)[1:])
    said = (summary.comparison_sentence(portfolio, totals), portfolio.outlook[0])
    brief = list(filled(columns, keys).values())
    return Section(
        headline,
        figures,
        (
            *summary.on_review(portfolio),
            *on_orders(portfolio),
            *(note("portfolio", text) for text in said if text),
            *notices,
            *portfolio.grouped_notices,
        ),
        write,
        tuple(column.title for column in brief),
        tuple(_cells(brief, row) for row in rows),
    )


def write_portfolio(book: Book, portfolio: Portfolio) -> None:
    columns = columns_of(portfolio)
    if portfolio.master.read is not None:
        _write_order_list(book, portfolio, columns)
    if changes := changes_of(portfolio):
        changed = change_columns(portfolio, changes)
        sentence = summary.changes_sentence(portfolio, changes)
        _write_rows(
            book, "Changes", "What changed", sentence, filled(changed, " ".join(changed)), changes.rows
        )
    sentence = summary.plan_sentence(portfolio, totals_of(portfolio))
    every = np.arange(portfolio.level.size)
    _write_rows(book, "Items", "Plan for every item", sentence, filled(columns, _ITEM_COLUMNS), every)
    if curve_items(portfolio).any():
        _write_service(book, portfolio)
    if portfolio.knows_stock:
        _write_ahead(book, portfolio)
    write_suppliers(book, portfolio.supplier_rows)
    add_plain_sheet(book, "For the ERP", erp_columns(portfolio))


def _write_order_list(book: Book, portfolio: Portfolio, columns: dict[str, ItemColumn]) -> None:
    rules, orders = portfolio.rules, by_supplier(portfolio)
    listed = np.concatenate([np.zeros(0, np.int64), *(order.rows for order in orders)])
    rest = by_urgency(portfolio, np.setdiff1d(np.flatnonzero(portfolio.planned), listed))
    shown = filled(columns, "supplier item description class order_now! unit_cost! order_value! on_hand!")
    shown["on_order"] = ItemColumn("On order", portfolio.stock.on_order)
    shown["backorders"] = ItemColumn("Backorders", portfolio.stock.backorders)
    shown |= filled(columns, "position! level!")
    shown["least"] = ItemColumn("Least order", rules.least)
    shown["step"] = ItemColumn("In multiples of", rules.step)
    shown |= filled(columns, "days_of_cover chance open_orders overrides")
    lines = set(np.flatnonzero(is_line(portfolio)).tolist())
    reasons = [line_reason(portfolio, row) if row in lines else "" for row in range(portfolio.level.size)]
    shown["reason"] = ItemColumn("Why, as exported", reasons, Shape.TEXT)
    letters = {key: xl_col_to_name(index) for index, key in enumerate(shown)}
    sheet = book.sheet("Order list", _widths(list(shown.values())), landscape=True)
    sheet.title("Order list", summary.basis_sentence(portfolio))
    sheet.paragraph(f"As exported: {summary.order_sentence(portfolio)}", Look.ANSWER)
    sheet.paragraph(" ".join([_LIVE, *summary.on_review(portfolio), *on_orders(portfolio)]), Look.MUTED)
    total_row, first = sheet.row, sheet.row + 3
    sheet.row += 1
    rows = np.concatenate([listed, rest]).tolist()
    table, by_rule = [], rules.amounts(portfolio.stock.position, portfolio.level)
    for number, row in enumerate(rows, start=first):
        at = {key: f"{letter}{number}" for key, letter in letters.items()}
        formulas = _formulas(at, bool(rules.tops_up[row])) if portfolio.planned[row] else {}
        if portfolio.order_now[row] != by_rule[row] and portfolio.order_now[row] >= 0:
            formulas = _formulas(at, False) | {"order_now": ""}
        table.append([_live_cell(key, column, row, formulas.get(key, "")) for key, column in shown.items()])
    spans = dict(zip(shown, sheet.table([c.title for c in shown.values()], table, frozen=True), strict=True))
    end, sheet.row = sheet.row, total_row
    values = sheet.range_of(spans["order_value"])
    total = Cell(float(np.nansum(portfolio.order_value)), f"SUM({values})", _CENTS, Look.STRONG)
    sheet.pair("Value to order", total, "order_now_value")
    sheet.row = end
    if "supplier" in spans and rows:
        _write_by_supplier(
            book, portfolio, sheet.range_of(spans["supplier"]), sheet.range_of(spans["order_now"]), values
        )


def _formulas(at: dict[str, str], tops_up: bool) -> dict[str, str]:
    """`order_size`, for one row. -INT(-x) rounds up in every spreadsheet program."""
    gap, step, least, slack = f"({at['level']}-{at['position']})", at["step"], at["least"], "0.000000001"
    lifting = f"-INT({slack}-{gap}/{step})" if tops_up else f"INT({gap}/{step}+{slack})+1"
    amount = f"IF(N({step})>0,{step}*MAX({lifting},-INT({slack}-{least}/{step})),MAX({gap},{least}))"
    order, cost = at["order_now"], at["unit_cost"]
    enough = f"{gap}<={slack}" if tops_up else f"{gap}<-{slack}"
    return {
        "position": f'IF(ISNUMBER({at["on_hand"]}),{at["on_hand"]}+{at["on_order"]}-{at["backorders"]},"")',
        "order_now": f'IF(ISNUMBER({at["position"]}),IF({enough},0,{amount}),"")',
        "order_value": f'IF(COUNT({order},{cost})=2,{order}*{cost},"")',
    }


def _live_cell(key: str, column: ItemColumn, row: int, formula: str) -> Cell:
    value = column.values[row]
    if isinstance(value, str):
        return Cell(value)
    typed = key in ("on_hand", "on_order", "backorders", "unit_cost")
    look = Look.INPUT if typed else Look.STRONG if key == "order_now" else None
    style = (
        IN_FULL
        if column.shape is Shape.AMOUNT
        else _CENTS
        if key == "order_value"
        else _FORMATS[column.shape]
    )
    return Cell(float(value) if math.isfinite(value) else "", formula, style, look)


def _write_by_supplier(book: Book, portfolio: Portfolio, names: str, amounts: str, values: str) -> None:
    orders = {order.supplier: order for order in by_supplier(portfolio)}
    sheet = book.sheet("Orders by supplier", (34, 16, 16))
    sheet.title("Today's orders by supplier", "These follow the order list.")
    rows = []
    for number, name in enumerate(dict.fromkeys([*orders, *portfolio.suppliers]), start=sheet.row + 2):
        theirs = f"EXACT({names},A{number})" if name else f'({names}="")'
        lines, value = orders[name][2:] if name in orders else (0, 0.0)
        rows.append(
            [
                Cell(name or NO_SUPPLIER),
                Cell(lines, f"SUMPRODUCT({theirs}*ISNUMBER({amounts})*({amounts}>0))", WHOLE),
                Cell(value, f"SUMPRODUCT(1*{theirs},{values})", _CENTS),
            ]
        )
    sheet.table(["Supplier", "Items to order", "Value"], rows, frozen=True)


def _write_ahead(book: Book, portfolio: Portfolio) -> None:
    if (spend := projection_of(portfolio).spend).values.any():
        sheet = book.sheet("Spend ahead", (30, *[11] * len(spend.months)), landscape=True)
        sheet.title("Spend by supplier and month", summary.spend_sentence(portfolio))
        months = (
            LongColumn(month, own, WHOLE) for month, own in zip(spend.months, spend.values.T, strict=True)
        )
        sheet.long_table([LongColumn("Supplier", [name or NO_SUPPLIER for name in spend.suppliers]), *months])
    if (rows := excess_rows(portfolio)).size:
        columns, sentence = excess_columns(portfolio), summary.excess_sentence(portfolio)
        _write_rows(book, "Excess stock", "Excess stock", sentence, filled(columns, " ".join(columns)), rows)


def _write_rows(
    book: Book, name: str, title: str, sentence: str, columns: dict[str, ItemColumn], rows: Ints
) -> None:
    sheet = book.sheet(name, _widths(list(columns.values())), landscape=True)
    sheet.title(title, sentence)
    sheet.long_table([_long_column(column, rows) for column in columns.values()])


def _long_column(column: ItemColumn, rows: Ints) -> LongColumn:
    if not isinstance(column.values, np.ndarray):
        return LongColumn(column.title, [column.values[row] for row in rows.tolist()])
    values = column.values[rows]
    whole = column.shape is Shape.AMOUNT and not (np.nan_to_num(values) % 1).any()
    return LongColumn(column.title, values, WHOLE if whole else _FORMATS[column.shape])


def _write_service(book: Book, portfolio: Portfolio) -> None:
    columns = totals_table(portfolio)
    sheet = book.sheet("Stock and service", [max(12, 110 / len(columns))] * len(columns), landscape=True)
    sheet.title("Stock and service")
    sheet.paragraph(summary.comparison_sentence(portfolio, totals_of(portfolio)), Look.ANSWER)
    sheet.row += 1
    sheet.table([c.title for c in columns], [_cells(columns, row) for row in range(len(columns[0].values))])
    sheet.row += 1
    totals, (service, value) = (
        totals_of(portfolio, curve_items(portfolio)),
        np.array(exchange_curve(portfolio)).T,
    )
    series = [Series("The same target for each item", service, value)]
    if shared := shared_curve(portfolio):
        fills, values = np.array(shared).T
        series.append(Series("One fill rate over all items", fills, values, Mark.LINE, MODEL_COLOURS[2]))
    for name, point, colour in (("This plan", totals.ours, 0), ("The levels in use", totals.in_use, 1)):
        if math.isfinite(point.service):
            series.append(
                Series(name, np.array(point[:1]), np.array(point[1:]), Mark.POINTS, MODEL_COLOURS[colour])
            )
    reach = (
        math.floor(10 * min(float(one.x[0]) for one in series if isinstance(one.x, np.ndarray))) / 10,
        1.0,
    )
    chart = Chart(
        "Stock value against service", "Service", "Stock value", tuple(series), reach, None, "0%", WHOLE
    )
    sheet.chart(chart, rows=18)


def _cells(columns: Sequence[ItemColumn], row: int) -> list[Cell]:
    cells = []
    for column in columns:
        value = column.values[row]
        if isinstance(value, str) or not math.isfinite(value):
            cells.append(Cell(value if isinstance(value, str) else None))
        else:
            whole = column.shape is Shape.AMOUNT and value % 1 == 0
            cells.append(Cell(float(value), format=WHOLE if whole else _FORMATS[column.shape]))
    return cells


def _widths(columns: Sequence[ItemColumn]) -> list[float]:
    return [
        min(max(len(c.title), *map(len, c.values), 4) + 3, 110)
        if not isinstance(c.values, np.ndarray)
        else 12
        for c in columns
    ]
