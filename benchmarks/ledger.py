"""How long inventory tables take to read: `python -m benchmarks.ledger [ROWS]`.

A stock ledger is read into histories, beside the same file as a plain CSV, of which one column is
read for a fit. Then 10,000 items with 104 weeks and 150,000 orders are read. Times are of the processor.
"""

import gc
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from benchmarks.cancel import longest_wait
from engine.inventory.inputs import InventoryInputs
from engine.inventory.tables.guessing import first_demand, first_orders
from engine.inventory.tables.records import read_records
from engine.progress import checkpoint
from engine.reading import extract, open_workbook, suggest

RANDOM = np.random.default_rng(1)
START = np.datetime64("2024-01-01")


def write(path: Path, columns: dict[str, np.ndarray]) -> Path:
    rows = zip(*(values.astype(str).tolist() for values in columns.values()), strict=True)
    path.write_text("\n".join(map(",".join, [list(columns), *rows])), encoding="utf-8")
    return path


def ledger_columns(count: int) -> dict[str, np.ndarray]:
    items = RANDOM.integers(0, 5000, count)
    kinds = RANDOM.choice(4, count, p=(0.86, 0.1, 0.02, 0.02))
    changes = (1 + RANDOM.poisson(8, count)) * np.array([-1, 9, 1, -3])[kinds]
    order = np.argsort(items, kind="stable")
    balances = np.empty(count, np.int64)
    balances[order] = 5000 + np.cumsum(changes[order]) % 100_000
    return {
        "Posting Date": START + np.sort(RANDOM.integers(0, 728, count)),
        "Material": 400_000 + items,
        "Movement Type": np.array([261, 101, 262, 311])[kinds],
        "Quantity": changes,
        "Unit": np.full(count, "PC"),
        "Amount": np.round(changes * (1 + items % 97 / 4), 2),
        "Balance": balances,
    }


def timed(name: str, work: Callable[[], object]) -> float:
    """Also gives the longest stretch in which Cancel would have had to wait."""
    began = time.process_time()
    wait, where = longest_wait(work)
    seconds = time.process_time() - began
    print(f"{name:44}{seconds:6.2f} s, and at most {wait:.2f} s to cancel, in {where}", flush=True)
    return seconds


def read_plain(path: Path) -> None:
    workbook = open_workbook(path)
    extract(workbook, suggest(workbook))


def read_tables(demand: Path, orders: Path | None = None) -> None:
    sold, bought = (
        first_demand(open_workbook(demand)),
        first_orders(open_workbook(orders)) if orders else None,
    )
    records = read_records(InventoryInputs(demand_table=sold, order_table=bought), None)
    for name in records.items:
        checkpoint()  # as planning does for each item
        records.item(name)


def main(count: int = 1_000_000) -> None:
    gc.disable()  # as on the window's worker threads
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        path = write(folder / "ledger.csv", ledger_columns(count))
        plain = timed(f"One column of {count:,} rows, for a fit", lambda: read_plain(path))
        ledger = timed("The same file as a ledger", lambda: read_tables(path))
        print(f"The ledger takes {ledger / plain:.2f} times as long.")
        weeks = {str(START + 7 * week): RANDOM.poisson(9, 10_000) for week in range(104)}
        demand = write(folder / "demand.csv", {"Item": 400_000 + np.arange(10_000), **weeks})
        items, placed = RANDOM.integers(0, 10_000, 150_000), START + RANDOM.integers(0, 700, 150_000)
        lines = {"Item": 400_000 + items, "Supplier": np.char.add("S", (items % 200).astype(str))}
        lines |= {"Ordered": placed, "Received": placed + RANDOM.poisson(12, items.size)}
        orders = write(folder / "orders.csv", lines)
        timed("10,000 items, 104 weeks and 150,000 orders", lambda: read_tables(demand, orders))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
