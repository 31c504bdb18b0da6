"""Today's order list as a purchase order for each supplier."""

import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from engine.errors import FractileError
from engine.inventory.portfolio.master.codes import descriptions_of, exact_codes
from engine.inventory.portfolio.master.sent_lines import off_the_list
from engine.inventory.portfolio.portfolio import Portfolio
from engine.inventory.portfolio.reports.order_list import NO_SUPPLIER, by_supplier
from engine.inventory.portfolio.reports.summary import NO_STOCK
from engine.inventory.portfolio_inputs import ItemField, PortfolioInputs, SentLine

_MOST_LETTERS = 60


class OrderLine(NamedTuple):
    item: str
    location: str
    description: str
    quantity: float
    unit_cost: float  # NaN where it is not known
    wanted_by: date | None
    name: str = ""  # the item's in the plan, with its site

    @property
    def value(self) -> float:
        return self.quantity * self.unit_cost


class PurchaseOrder(NamedTuple):
    supplier: str
    number: str
    day: date | None
    currency: str
    lines: tuple[OrderLine, ...]
    file_stem: str

    @property
    def value(self) -> float:
        return float(np.nansum([line.value for line in self.lines]))


def purchase_orders(portfolio: Portfolio) -> list[PurchaseOrder]:
    """Suppliers and items go by their names. A line is wanted after its usual lead time."""
    if not portfolio.knows_stock:
        raise FractileError(NO_STOCK)
    master, today = portfolio.master, portfolio.today
    orders = sorted(
        (one for one in by_supplier(portfolio) if one.lines), key=lambda one: one.supplier.casefold()
    )
    items, locations = exact_codes(master, range(len(master.names)))
    descriptions, quoted = descriptions_of(master), master.figures[ItemField.LEAD_TIME]
    days = np.where(quoted > 0, quoted, portfolio.lead_days)

    def line(row: int) -> OrderLine:
        wanted = today + timedelta(round(days[row])) if today and days[row] >= 0 else None
        amount, cost = float(portfolio.order_now[row]), float(portfolio.unit_cost[row])
        return OrderLine(
            items[row], locations[row], descriptions[row], amount, cost, wanted, master.names[row]
        )

    found, earlier = [], _made_today(portfolio)
    for count, (order, name) in enumerate(
        zip(orders, _file_names(one.supplier for one in orders), strict=True), earlier + 1
    ):
        rows = sorted(order.rows[portfolio.order_now[order.rows] > 0].tolist(), key=master.names.__getitem__)
        number = f"{today:%Y%m%d}-{count}" if today else str(count)
        found.append(
            PurchaseOrder(
                order.supplier,
                number,
                today,
                master.currency,
                tuple(map(line, rows)),
                f"{file_prefix(portfolio)} {name}",
            )
        )
    return found


def with_orders_sent(choices: PortfolioInputs, orders: Iterable[PurchaseOrder]) -> PortfolioInputs:
    """These take the place of any that were made from the same list before."""
    earlier = (line for line in choices.sent_lines if not line.is_on_the_list)
    lines = (
        SentLine(line.name, line.quantity, order.number, order.day, line.wanted_by)
        for order in orders
        for line in order.lines
    )
    return replace(choices, sent_lines=(*earlier, *lines))


def with_list_sent(choices: PortfolioInputs) -> PortfolioInputs:
    """The orders that were made from today's list count as on order at once, so that more can follow."""
    items = {line.item for line in choices.sent_lines if line.is_on_the_list}
    return replace(
        choices,
        sent_lines=off_the_list(choices.sent_lines),
        line_edits=tuple(edit for edit in choices.line_edits if not (edit.item in items and edit.quantity)),
    )


def file_prefix(portfolio: Portfolio) -> str:
    """A day's further orders have files of their own."""
    prefix, earlier = f"Order {portfolio.today or ''}".strip(), _made_today(portfolio)
    return f"{prefix} from no. {earlier + 1}" if earlier else prefix


def _made_today(portfolio: Portfolio) -> int:
    """The highest number among the orders of this day that have been sent."""
    lines = (line for line in portfolio.inputs.tables.sent_lines if line.day == portfolio.today)
    return max((int(line.number.rpartition("-")[2]) for line in lines), default=0)


def _file_names(suppliers: Iterable[str]) -> list[str]:
    """A file name for each supplier that is safe on Windows, and differs in more than its capitals."""
    names, taken = [], {"lines"}
    for supplier in suppliers:
        safe = " ".join(re.sub(r"[^\w&()+,. -]", " ", supplier or NO_SUPPLIER).replace("..", " ").split())
        name = stem = safe[:_MOST_LETTERS].strip(". ") or "Supplier"
        count = 1
        while name.casefold() in taken:
            count += 1
            name = f"{stem} ({count})"
        taken.add(name.casefold())
        names.append(name)
    return names
