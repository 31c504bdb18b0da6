"""A plan's figures as small tables."""

from typing import NamedTuple

from engine import words
from engine.inventory.explanation.sentences import CYCLE_SERVICE, FILL_RATE
from engine.inventory.inputs import InventoryInputs, PolicySettings
from engine.inventory.plan import Plan
from engine.inventory.policies.catalog import policy_class
from engine.inventory.table_inputs import DemandTable, Layout, OrderTable

SIDES = ("This plan", "Normal formula")


class Figure(NamedTuple):
    key: str
    label: str
    ours: float | None
    formula: float | None
    tip: str
    share: bool = False  # shown as a percentage


class Heading(NamedTuple):
    label: str
    tip: str
    share: bool = False


_STOCK = "Stock on hand and on order, less backorders."
_HEADINGS = {
    "safety_stock": Heading("Safety stock", "What is left, on average, when a delivery arrives."),
    "order_quantity": Heading("Order quantity", "As given, or from the costs, or else four weeks' demand."),
    "cycle_service": Heading("Cycle service", CYCLE_SERVICE, True),
    "fill_rate": Heading("Fill rate", FILL_RATE, True),
}


def plan_figures(plan: Plan) -> list[Figure]:
    """The plan's figures, beside what the normal formula's level would really achieve."""
    cost = Heading("Yearly cost" if plan.ordering.repeats else "Expected cost", "From the costs given.")
    rows = {"level": Heading(plan.level_name, _STOCK), **_HEADINGS, "cost": cost}
    if not plan.ordering.repeats:
        del rows["order_quantity"]
        rows["cycle_service"] = Heading("Chance of enough", CYCLE_SERVICE, True)
    return [
        Figure(name, head.label, ours, getattr(plan.normal_formula, name, None), head.tip, head.share)
        for name, head in rows.items()
        if (ours := getattr(plan.decision, name)) is not None
    ]


def sources_of(inputs: InventoryInputs) -> list[tuple[str, str]]:
    """How the tables were read, so that a wrong guess can be seen."""
    found = []
    if demand := inputs.demand_table:
        when = demand.dates or demand.counter
        columns = {
            Layout.TRANSACTIONS: f'"{demand.quantity}", summed by {demand.period} of "{when}"',
            Layout.ROW_PER_PERIOD: f'"{demand.quantity}", a row for each {demand.period}',
            Layout.COLUMN_PER_PERIOD: f'a column for each {demand.period} from "{demand.quantity}"',
            Layout.COLUMN_PER_ITEM: f'a column for each item from "{demand.quantity}", by {demand.period}',
        }[demand.layout]
        found.append(("Demand table", _described(demand, columns)))
    if orders := inputs.order_table:
        dates = f'days from "{orders.ordered}" to "{orders.received}"'
        whose = f", from {orders.only_supplier} alone" if orders.only_supplier else ""
        read = (f'"{orders.duration}"' if orders.duration else dates) + whose
        if not inputs.needs_lead_time or inputs.lead_time.distribution is not None:
            read = f'only the open orders, which have no "{orders.received}"'
        found.append(("Order table", _described(orders, read)))
    return found


def costs_of(policy: PolicySettings) -> list[tuple[str, str]]:
    costs = policy.costs
    given = {
        "Cost of an order": costs.order,
        "Cost of holding a unit for a year": costs.holding,
        "Cost of each unit short": costs.shortage,
    }
    if not policy_class(policy).repeats:
        given = {"Cost of a unit left over": costs.overage, "Cost of a unit short": costs.underage}
    return [(label, words.number(cost, 10)) for label, cost in given.items() if cost is not None]


def _described(source: DemandTable | OrderTable, columns: str) -> str:
    where = ", ".join(filter(None, (source.workbook.name if source.workbook else "", source.sheet)))
    labels = [
        f'{what} in "{name}"'
        for what, name in (("items", source.item), ("suppliers", source.supplier))
        if name
    ]
    return "; ".join(filter(None, (where, columns, *labels))) + "."
