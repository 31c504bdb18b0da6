"""Suppliers' terms, one fill rate for all items, purchase orders, and the stock ahead."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from engine.cli.inventory.printing import plain_values, print_notices, records_of, say
from engine.cli.output import show_progress
from engine.errors import FractileError
from engine.inventory.inputs import Goal, InventoryInputs
from engine.inventory.portfolio.reports import summary
from engine.inventory.portfolio.reports.line_reasons import line_reason, on_orders
from engine.inventory.portfolio.reports.order_list import is_line
from engine.inventory.portfolio.reports.projection import projection_of
from engine.inventory.portfolio_inputs import SupplierTable
from engine.inventory.study import InventoryStudy
from engine.inventory.tables.supplier_terms import HEADINGS
from engine.notices import Notice
from engine.reading import Workbook, open_workbook


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("ordering").add_argument
    add("--total-fill-rate", type=float, metavar="P", help="of all items together, for the least money")
    add("--least-fill-rate", type=float, metavar="P", help="of any one item, with that; 0.5 unless given")
    add("--suppliers", metavar="FILE", help=f"a table of {', '.join(HEADINGS)}")
    add(
        "--export-orders",
        metavar="FOLDER",
        help="write each supplier's purchase order, and lines for the ERP",
    )


def with_options(
    inputs: InventoryInputs, arguments: argparse.Namespace, _: Workbook | None
) -> InventoryInputs:
    choices, total, least = inputs.portfolio, arguments.total_fill_rate, arguments.least_fill_rate
    if (total is not None or arguments.suppliers) and inputs.demand_table is None:
        raise FractileError("--total-fill-rate and --suppliers need a table of demand.")
    if total is not None:
        aims = ("service", "fill_rate", "reorder_point", "shore", "overage_cost", "underage_cost")
        if any(getattr(arguments, aim) is not None for aim in aims):
            raise FractileError(
                "--total-fill-rate settles the answer by itself, so give no other aim with it."
            )
        floor = min(choices.least_fill_rate, total) if least is None else least
        choices = replace(choices, shares_fill_rate=True, least_fill_rate=floor)
        inputs = replace(inputs, policy=replace(inputs.policy, goal=Goal.FILL_RATE, target=total))
    elif least is not None:
        raise FractileError("--least-fill-rate goes with --total-fill-rate.")
    if arguments.suppliers:
        choices = replace(
            choices, supplier_table=SupplierTable(workbook=open_workbook(arguments.suppliers, show_progress))
        )
    return replace(inputs, portfolio=choices)


def record(found: InventoryStudy) -> dict[str, Any]:
    if not ((portfolio := found.portfolio) and portfolio.knows_stock):
        return {}
    spend = projection_of(portfolio).spend
    return {
        "order_notices": on_orders(portfolio),
        "spend": [
            {"supplier": name or None, "month": month, "value": value}
            for name, values in zip(spend.suppliers, spend.values.tolist(), strict=True)
            for month, value in zip(spend.months, values, strict=True)
            if value
        ],
    }


def item_records(found: InventoryStudy) -> list[dict[str, Any]]:
    if (portfolio := found.portfolio) is None:
        return []
    projection, cost = projection_of(portfolio), portfolio.unit_cost
    figures = {
        "excess_value": projection.excess * cost,
        "dead_value": projection.dead * cost,
        "on_order_to_put_off": projection.can_be_put_off,
        "chance_with_order": portfolio.chance_after_order,
    }
    reasons: list[str | None] = [None] * cost.size
    for row in np.flatnonzero(is_line(portfolio)).tolist():
        reasons[row] = line_reason(portfolio, row)
    return records_of({key: plain_values(own) for key, own in figures.items()} | {"order_reason": reasons})


def show(found: InventoryStudy) -> None:
    if (portfolio := found.portfolio) and portfolio.knows_stock and len(found.items) > 1:
        print_notices(on_orders(portfolio))
        say(f"{summary.excess_sentence(portfolio)} {summary.spend_sentence(portfolio)}\n")


def export(
    found: InventoryStudy, arguments: argparse.Namespace, sources: Sequence[str]
) -> tuple[Notice, ...]:
    if not arguments.export_orders:
        return ()
    from engine.export.inventory.purchase_orders import write_purchase_orders

    if found.portfolio is None:
        raise FractileError("--export-orders is for a table of items with their stock, without --item.")
    folder, decimal = Path(arguments.export_orders), "," if arguments.decimal == "comma" else "."
    return write_purchase_orders(
        folder, found.portfolio, sources, arguments.draw_order, decimal, show_progress
    )
