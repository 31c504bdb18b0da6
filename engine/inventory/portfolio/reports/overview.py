"""What was found in a planner's files, in the few figures that show whether they were read rightly."""

from typing import NamedTuple

import numpy as np

from engine import words
from engine.inventory.inputs import InventoryInputs
from engine.inventory.portfolio.master.item_master import ItemMaster
from engine.inventory.portfolio_inputs import ItemField

_LARGEST = 5


class Finding(NamedTuple):
    subject: str
    is_present: bool
    text: str


def headline(master: ItemMaster) -> str:
    """'94 items, with demand from 2016-10-30 to 2017-04-09.'"""
    histories = list(master.records.demand.values())
    first = min(filter(None, (history.first_date for history in histories)), default=None)
    longest = max(histories, key=lambda history: history.amounts.size)
    span = (
        f"from {first} to {master.last_date}"
        if first
        else f"for {longest.period.counted(longest.amounts.size)}"
    )
    sites = {site for name, (item, site) in master.records.item_locations.items() if name != item}
    items = {master.records.item_and_location(name)[0] for name in master.records.demand}
    where = f" at {words.counted(len(sites), 'site')}" if sites else ""
    return f"{words.counted(len(items), 'item')}{where}, with demand {span}."


def largest(master: ItemMaster) -> list[tuple[str, float]]:
    """The items with most demand, and then all of them together, with the units counted."""
    counted = master.records.counted
    top = [
        (name or "The one item", counted[name])
        for name in sorted(counted, key=lambda n: -counted[n])[:_LARGEST]
    ]
    return [*top, ("All items", sum(counted.values()))] if len(counted) > 1 else top


def findings(master: ItemMaster, inputs: InventoryInputs) -> list[Finding]:
    """Which of stock, costs, orders and lead times are there, and what follows where one is not."""
    book, count = master.records.orders, len(master.records.demand)

    def listed(field: ItemField) -> str:
        known = int(np.isfinite(master.figures[field][:count]).sum())
        column = (
            master.read.table.name(master.read.columns[field]) if master.read and master.has(field) else ""
        )
        return f'"{column}", for {words.number(known)} of {words.number(count)}' if known and column else ""

    still_open = sum(map(len, book.outstanding.values())) if book else 0
    deliveries = book.everything.received.size if book and inputs.tables.orders_give_lead_times else 0
    on_order = listed(ItemField.ON_ORDER) or (
        words.counted(still_open, "line") + " still to come, whole or in part" if book else ""
    )
    on_order = on_order or (
        f"{words.counted(len(master.sent), 'line')} of your purchase orders" if master.sent else ""
    )
    delivered = words.counted(deliveries, "delivery", "deliveries") if deliveries else ""
    given = "as you have given it" if inputs.lead_time.distribution else ""
    return [
        Finding(subject, bool(text), text or lack)
        for subject, text, lack in (
            ("Stock", listed(ItemField.ON_HAND), "missing: levels are worked out, but no order list"),
            ("Costs", listed(ItemField.UNIT_COST), "missing: there are no values or classes"),
            ("Orders", on_order, "missing: nothing counts as on its way"),
            ("Lead times", given or delivered or listed(ItemField.LEAD_TIME), "missing"),
        )
    ]
