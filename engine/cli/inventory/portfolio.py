"""The item table, classes and the order list on the command line."""

import argparse
import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from engine import words
from engine.cli import data_options
from engine.cli.inventory.printing import plain_values, print_notices, records_of, say
from engine.cli.inventory.tables import with_open_orders
from engine.cli.output import print_table, show_progress
from engine.errors import FractileError
from engine.files import holds_project
from engine.inventory.api import period_named
from engine.inventory.inputs import InventoryInputs
from engine.inventory.portfolio.portfolio import Portfolio
from engine.inventory.portfolio.reports import summary
from engine.inventory.portfolio.reports.changes import changes_of
from engine.inventory.portfolio.reports.columns import (
    ItemColumn,
    Shape,
    change_columns,
    columns_of,
    filled,
    totals_table,
)
from engine.inventory.portfolio.reports.order_list import by_supplier
from engine.inventory.portfolio.reports.totals import Totals, class_totals, totals_of
from engine.inventory.portfolio_inputs import CLASSES, ItemField, ItemTable, QuotedUnit, RepeatedRows
from engine.inventory.study import InventoryStudy
from engine.inventory.tables.guessing import items as guessing
from engine.notices import Notice
from engine.reading import Workbook, open_table, open_workbook

_MOST_CHANGES = 20
_ITEM_COLUMNS = (
    "item supplier class level safety_stock order_quantity service normal_level level_in_use "
    "service_in_use overrides"
)
_ORDER_COLUMNS = "supplier item order_now order_value position level days_of_cover chance open_orders"
_RECORD_KEYS = {
    "description": "description",
    "class": "class",
    "target": "target",
    "unit_cost": "unit_cost",
    "on_order": "on_order",
    "position": "position",
    "overrides": "overrides",
    "order_now": "order_now",
    "order_now_value": "order_value",
    "days_of_cover": "days_of_cover",
    "chance_of_running_out": "chance",
    "reorder_point_in_use": "level_in_use",
    "service_in_use": "service_in_use",
    "money_needed": "money_needed",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("item table", "A row for each item. One in FILE is found by itself.")
    add = group.add_argument
    add(
        "--items", metavar="FILE", help="costs, stock, quoted lead times and so on; 'none' uses no item table"
    )
    add("--items-sheet", metavar="NAME")
    add(
        "--items-column",
        action="append",
        default=[],
        metavar="FIELD=COLUMN",
        help=f"overrule a guess; with no COLUMN, use none. FIELD is {', '.join(map(_flag_name, ItemField))}",
    )
    add("--items-lead-time-unit", type=period_named, metavar="PERIOD", help="of its quoted lead times")
    add(
        "--items-repeated-rows",
        choices=list(map(str, RepeatedRows)),
        help="which of an item's rows give its stock",
    )
    data_options.add_place_options(group, "items-")
    add("--holding-rate", type=_share, metavar="RATE", help="a year's holding cost over the unit cost; 0.25")
    add("--service-by-class", metavar="A=P,B=P,C=P", help="a class that is left out takes the general target")
    levels = "write item, reorder point, safety stock and order quantity; .xlsx keeps every code exact"
    add("--export-erp", metavar="OUT.csv", help=levels)


def with_options(
    inputs: InventoryInputs, arguments: argparse.Namespace, workbook: Workbook | None
) -> InventoryInputs:
    if arguments.file and holds_project(Path(arguments.file)):
        return inputs  # which has its own item table, or none
    choices = inputs.portfolio
    if arguments.holding_rate is not None:
        choices = replace(choices, holding_rate=arguments.holding_rate)
    if arguments.service_by_class is not None:
        choices = replace(choices, class_targets=_class_targets(arguments.service_by_class))
    table = _item_table(inputs, arguments)
    inputs = guessing.with_item_table(replace(inputs, portfolio=choices), table, workbook)
    if table and table.on_hand and not table.on_order and not inputs.order_table:
        return with_open_orders(inputs, arguments)
    return inputs


def record(found: InventoryStudy) -> dict[str, Any]:
    added: dict[str, Any] = {}
    if found.plan and found.shown.master.read is not None:
        added["class"] = found.shown.abc_class or None
        added["position"] = _plain(found.shown.holding(found.plan).position)
        added["order_now"] = _plain(found.shown.order_now(found.plan))
    if table := found.inputs.portfolio.item_table:
        added["item_table"] = {
            "sheet": table.sheet,
            "columns": {f.value: name for f, name in table.columns.items()},
        }
    if portfolio := found.portfolio:
        added["made_for"] = portfolio.today and portfolio.today.isoformat()
        added["review_days"] = portfolio.policy.review_days
        counted = {"demand_counted": sum(found.records.counted.values())}
        added["totals"] = _totals_record(totals_of(portfolio)) | counted
        added["classes"] = {
            name: _totals_record(one) for name, one in class_totals(portfolio).items() if name
        }
        if changes := changes_of(portfolio):
            columns = change_columns(portfolio, changes)
            keys = {
                "item": "item",
                "before": "old_level",
                "now": "level",
                "value": "money",
                "reason": "reason",
            }
            added["changes"] = [_row_record(columns, keys, row) for row in changes.rows]
            added["gone"] = changes.gone
    return added


def item_records(found: InventoryStudy) -> list[dict[str, Any]]:
    if (portfolio := found.portfolio) is None:
        return []
    columns, stock = columns_of(portfolio), portfolio.stock
    values = {key: columns[column].values for key, column in _RECORD_KEYS.items()} | {
        "supplier": portfolio.suppliers,
        "days_overdue": stock.days_overdue,
        "days_to_arrival": stock.days_to_arrival,
    }
    return records_of(
        {key: plain_values(own) for key, own in values.items()} | {"notices": portfolio.item_notices}
    )


def export(
    found: InventoryStudy, arguments: argparse.Namespace, sources: Sequence[str]
) -> tuple[Notice, ...]:
    if not arguments.export_erp:
        return ()
    from engine.export.inventory.erp import write_for_erp

    if found.portfolio is None:
        raise FractileError("--export-erp is for a table of items, without --item.")
    decimal = "," if arguments.decimal == "comma" else "."
    return write_for_erp(Path(arguments.export_erp), found.portfolio, sources, decimal)


def show(found: InventoryStudy) -> None:
    if found.portfolio and len(found.items) > 1:
        _show_items(found.portfolio)
    elif found.plan:
        for sentence in found.shown.sentences(found.plan):
            say(sentence)
    if sentence := summary.item_table_sentence(found.shown.master):
        say(sentence)


def _show_items(portfolio: Portfolio) -> None:
    columns, totals = columns_of(portfolio), totals_of(portfolio)
    _print(list(filled(columns, _ITEM_COLUMNS).values()), range(portfolio.level.size))
    say(f"{summary.plan_sentence(portfolio, totals)} --item NAME shows one in full.\n")
    for notice in portfolio.grouped_notices:
        say(notice, hanging=True)
    if portfolio.master.read is None:
        return
    print()
    say(f"{summary.comparison_sentence(portfolio, totals)}\n")
    by_class = totals_table(portfolio)
    _print(by_class, range(len(by_class[0].values)))
    if changes := changes_of(portfolio):
        most = f" The {_MOST_CHANGES} largest changes:" if changes.rows.size > _MOST_CHANGES else ""
        say(f"{summary.changes_sentence(portfolio, changes)}{most}\n")
        changed = filled(change_columns(portfolio, changes), "item old_level level level_change money reason")
        _print(list(changed.values()), changes.rows[:_MOST_CHANGES].tolist())
    say(f"{summary.order_sentence(portfolio)} {summary.basis_sentence(portfolio)}\n")
    rows = [row for order in by_supplier(portfolio) for row in order.rows.tolist()]
    _print(list(filled(columns, _ORDER_COLUMNS).values()), rows)
    print_notices(summary.on_review(portfolio))


def _item_table(inputs: InventoryInputs, arguments: argparse.Namespace) -> ItemTable | None:
    if arguments.items == "none":
        return None
    demand = inputs.demand_table
    table: ItemTable | None
    named = arguments.items or arguments.items_sheet or arguments.items_column
    if demand is None:
        if named:
            raise FractileError("An item table goes with a table of demand. Give that as FILE.")
        return None
    own = open_workbook(arguments.items, show_progress) if arguments.items else demand.workbook
    if arguments.items_sheet:
        table = ItemTable(arguments.items_sheet, workbook=own)
    elif arguments.items and own:
        table = guessing.items_in_file(inputs, None, own)
    else:
        table = guessing.with_found_items(inputs, None).portfolio.item_table
    if table is None and not named:
        return None
    source = data_options.with_options(
        table or ItemTable(demand.sheet, workbook=own), arguments, None, "items-"
    )
    source = guessing.guess_items(source, inputs, None)
    for choice in arguments.items_column:
        field, name = _column_choice(choice)
        cells = open_table(source)
        source = guessing.with_column(source, field, cells.name(cells.find(name)) if name else "")
    unit = arguments.items_lead_time_unit or (source.lead_time_unit is None and arguments.lead_time_unit)
    if arguments.items_repeated_rows:
        source = source.with_choices(repeated_rows=RepeatedRows(arguments.items_repeated_rows))
    return source.with_choices(lead_time_unit=QuotedUnit(f"{unit}s")) if unit else source


def _column_choice(text: str) -> tuple[ItemField, str]:
    fields = {_flag_name(field): field for field in ItemField}
    name, equals, column = text.partition("=")
    if not equals or (field := fields.get(name.strip().lower().replace("_", "-"))) is None:
        raise FractileError(
            f"Write --items-column as FIELD=COLUMN, where FIELD is {words.listed(fields, 'or')}."
        )
    return field, column.strip()


def _flag_name(field: ItemField) -> str:
    return field.value.replace("_", "-")


def _share(text: str) -> float:
    """25, 25% and 0.25 are the same."""
    value = float(text.strip().removesuffix("%"))
    return round(value / 100 if value > 1 or "%" in text else value, 12)


def _class_targets(text: str) -> tuple[float | None, ...]:
    try:
        pairs = (part.split("=") for part in text.split(","))
        given = {CLASSES.index(name.strip().upper()): _share(target) for name, target in pairs}
    except ValueError:
        raise FractileError(f'Write --service-by-class like A=0.98,B=0.95,C=0.9, and not "{text}".') from None
    return tuple(map(given.get, range(len(CLASSES))))


def _totals_record(totals: Totals) -> dict[str, Any]:
    figures = {
        "items": totals.items,
        "safety_stock_value": totals.safety_stock_value,
        "order_now_value": totals.order_now_value,
        "service": totals.ours.service,
        "stock_value": totals.ours.stock_value,
        "service_in_use": totals.in_use.service,
        "stock_value_in_use": totals.in_use.stock_value,
        "money_freed": totals.money_freed,
        "money_needed": totals.money_needed,
    }
    return {key: _plain(value) for key, value in figures.items()}


def _row_record(columns: dict[str, ItemColumn], keys: dict[str, str], row: int) -> dict[str, Any]:
    return {key: _plain(columns[column].values[row]) for key, column in keys.items()}


def _plain(value: float | str) -> float | str | None:
    if isinstance(value, str):
        return value or None
    return (value.item() if isinstance(value, np.generic) else value) if math.isfinite(value) else None


def _print(columns: list[ItemColumn], rows: range | list[int]) -> None:
    if rows:
        texts = [[column.title, *map(column.text, rows)] for column in columns]
        widths = [
            max(map(len, own)) * (c.shape is not Shape.TEXT) for c, own in zip(columns, texts, strict=True)
        ]
        print_table(
            zip(*([text.rjust(w) for text in own] for w, own in zip(widths, texts, strict=True)), strict=True)
        )
        print()
