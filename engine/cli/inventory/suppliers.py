"""Suppliers side by side, as JSON and as text."""

from collections import Counter
from dataclasses import fields
from typing import Any

from engine.cli.inventory.printing import say, shown
from engine.cli.output import print_table
from engine.inventory.portfolio.reports.order_list import by_supplier
from engine.inventory.portfolio.reports.supplier_columns import supplier_table, suppliers_sentence
from engine.inventory.portfolio.suppliers import SupplierRow
from engine.inventory.study import InventoryStudy
from engine.reading import code_key


def record(found: InventoryStudy) -> dict[str, Any]:
    figures = (
        {key: value for key, value in vars(row).items() if key != "delivered"} for row in found.suppliers
    )
    rows = {code_key(row["supplier"]): row | {"against": row["against"] or None} for row in figures}
    if (portfolio := found.portfolio) and portfolio.knows_stock:
        # A supplier that only the item table names has no deliveries to judge, but may have an order.
        blank = dict.fromkeys(field.name for field in fields(SupplierRow) if field.name != "delivered")
        for name, count in Counter(filter(None, portfolio.suppliers)).items():
            own = {"supplier": name, "items": count, "deliveries": 0, "open": 0, "remarks": ()}
            rows.setdefault(code_key(name), blank | own)["order_value"] = 0.0
        for order in by_supplier(portfolio):
            if order.supplier:
                rows[code_key(order.supplier)]["order_value"] += order.value
    return {"suppliers": [{"order_value": None} | row for row in rows.values()]}


def show(found: InventoryStudy) -> None:
    if not (found.items and (rows := found.suppliers)):
        return
    headings, cells = supplier_table(rows)
    print()
    say(f"{suppliers_sentence(rows)}\n")
    body = ([shown(value, head.share) for value, head in zip(row, headings, strict=True)] for row in cells)
    print_table(body, [heading.label for heading in headings])
    print()
