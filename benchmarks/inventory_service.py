"""Promised against achieved service on held-out real data: `python -m benchmarks.inventory_service`.

Demand is one unit a day in the lead-time part, so a reorder point is a number of days, and it is kept when a
held-out order arrives within them. Lead time is constant in the demand part.
"""

import csv
import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import datetime
from itertools import pairwise
from pathlib import Path

import numpy as np

from engine.cli.output import print_table
from engine.families.discrete.table import ProbabilityTable
from engine.inventory.inputs import InventoryInputs, PolicySettings, Source
from engine.inventory.item_model import model_lone_item
from engine.inventory.plan import make_plan
from engine.inventory.settings import ItemSettings
from engine.inventory.tables.history import DemandHistory, ItemHistory, OrderHistory
from engine.inventory.units import Period
from engine.numerics.arrays import Floats

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
TARGETS = (0.8, 0.9, 0.95, 0.99)
LEAST_ORDERS = 50
DEMAND_FILES = {
    "demand_carpart_intermittent": Period.MONTH,
    "demand_hospital_monthly": Period.MONTH,
    "demand_jewelry_weekly": Period.WEEK,
}
# What is fitted, and what it is then tried on.
Trial = tuple[InventoryInputs, ItemHistory, Floats]


def orders_by_vendor(file: str, vendor: str, ordered: str, received: str) -> list[OrderHistory]:
    """Each vendor's orders by date. Lines of one vendor with the same two dates are one shipment."""
    shipments = defaultdict(set)
    with (DATA / "tables" / file).open(encoding="utf-8-sig", newline="") as source:
        for row in csv.DictReader(source):
            start, end = _day(row[ordered]), _day(row[received])
            if start and end and end >= start:
                shipments[row[vendor]].add((start, end - start))
    histories = []
    for pairs in shipments.values():
        # Orders of one day must not stand in the order of their lead times.
        days, waits = np.array(sorted(pairs, key=lambda pair: (pair[0], pair[1] * 7919 % 101)), dtype=float).T
        histories.append(OrderHistory(waits, np.zeros(days.size, bool), placed=days))
    return [history for history in histories if history.lead_times.size >= LEAST_ORDERS]


def _day(text: str) -> int | None:
    for spelling in ("%m/%d/%y", "%d-%b-%y", "%d-%m-%Y"):
        try:
            return datetime.strptime(text, spelling).toordinal()
        except ValueError:
            continue
    return None


def _lead_time_trial(known: OrderHistory, held_out: Floats) -> Trial:
    return InventoryInputs(Source(ProbabilityTable.constant(1.0))), ItemHistory(orders=known), held_out


def random_splits(vendors: list[OrderHistory], size: int, repeats: int = 8) -> Iterator[Trial]:
    generator = np.random.default_rng(1)
    for orders in vendors * repeats:
        chosen = generator.permutation(orders.lead_times.size) < min(size, orders.lead_times.size // 2)
        yield _lead_time_trial(orders.where(chosen), orders.lead_times[~chosen])


def later_orders(vendors: list[OrderHistory]) -> Iterator[Trial]:
    """At five dates: the orders as they stood then, open ones included, against the next tenth."""
    for orders in vendors:
        assert orders.placed is not None
        days = np.quantile(orders.placed, np.linspace(0.5, 1, 6))
        for today, until in pairwise(days):
            following = orders.lead_times[(orders.placed >= today) & (orders.placed < until)]
            if following.size:
                yield _lead_time_trial(orders.known_on(today), following)


def later_demand() -> Iterator[Trial]:
    """From the middle of each history on: the periods so far, against the total of the next 1, 2 or 4."""
    for name, period in DEMAND_FILES.items():
        amounts = np.loadtxt(DATA / "columns" / f"{name}.csv", skiprows=1)
        for periods in (1, 2, 4):
            lead_time = Source(ProbabilityTable.constant(periods), period=period)
            inputs = InventoryInputs(lead_time=lead_time, policy=PolicySettings(undershoot=False))
            for now in range(amounts.size // 3, amounts.size - periods + 1):
                history = ItemHistory(demand=DemandHistory(amounts[:now], period))
                yield inputs, history, amounts[now : now + periods].sum(keepdims=True)


def achieved(trials: Iterator[Trial]) -> list[str]:
    """For each target, ours and the formula's, with every trial counting alike."""
    kept = []
    for inputs, history, held_out in trials:
        item_model = model_lone_item(ItemSettings.general(inputs).model, history)
        plans = [
            make_plan(item_model, PolicySettings(target=t, undershoot=inputs.policy.undershoot))
            for t in TARGETS
        ]
        levels = [
            (p.reorder_point, p.exposure.in_stock(p.normal_formula.level) if p.normal_formula else math.nan)
            for p in plans
        ]
        kept.append((held_out <= np.array(levels)[..., None]).mean(axis=-1))
    return [f"{100 * ours:.1f} / {100 * formula:.1f}" for ours, formula in np.mean(kept, axis=0)]


def main() -> None:
    scms = orders_by_vendor(
        "SCMS_Delivery_History_Dataset.csv", "Vendor", "PO Sent to Vendor Date", "Delivered to Client Date"
    )
    drinks = orders_by_vendor("InvoicePurchases12312016.csv", "VendorNumber", "PODate", "InvoiceDate")[:30]
    trials: dict[str, Callable[[], Iterator[Trial]]] = {
        f"SCMS, {len(scms)} vendors: 10 orders at random": lambda: random_splits(scms, 10),
        "SCMS: 25 orders at random": lambda: random_splits(scms, 25),
        "SCMS: half at random": lambda: random_splits(scms, 10_000),
        "SCMS: earlier orders, tried on later": lambda: later_orders(scms),
        f"Drinks, {len(drinks)} vendors: half at random": lambda: random_splits(drinks, 10_000, repeats=2),
        "Drinks: earlier orders, tried on later": lambda: later_orders(drinks),
        "Demand, 3 series: earlier, tried on later": later_demand,
    }
    header = ["Achieved %, ours / normal formula", *(f"promised {target:.0%}" for target in TARGETS)]
    print_table([[name, *achieved(trial())] for name, trial in trials.items()], header)


if __name__ == "__main__":
    main()
