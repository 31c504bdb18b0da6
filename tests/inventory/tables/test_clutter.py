"""Whatever else a ledger holds beside a clean history, the plan is that of the history."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.families.discrete.table import ProbabilityTable
from engine.inventory.inputs import InventoryInputs, Source
from engine.inventory.study import study
from engine.inventory.tables.guessing import first_demand
from tests.inventory.histories import day
from tests.inventory.tables.pasting import pasted, read

CLUTTER = ("receipts", "transfers", "reversal", "subtotals", "money", "flipped", "newest first")
# The types of an issue, a receipt and a transfer. Without signs, only a type's name can tell them apart.
TYPES = {
    "none": None,
    "words": ("Sale", "Purchase", "Transfer"),
    "codes": (40, 10, 70),
    "unsigned": ("Sortie", "Entrée", "Transfert"),
}
DAYS = 140


def clean_rows(seed):
    random = np.random.default_rng(seed)
    sizes = dict(zip(("Bolt", "Nut", "Pin"), random.choice([2, 9, 40], 3), strict=True))
    return [
        (n, item, 1 + int(random.poisson(size)))
        for n in range(DAYS)
        for item, size in sizes.items()
        if random.random() < 0.55 or n in (0, DAYS - 1)
    ]


def cluttered(seed, clutter, types):
    random, issues = np.random.default_rng(seed + 1), clean_rows(seed)
    rows = [(n, item, size, 0) for n, item, size in issues]
    for item in ("Bolt", "Nut", "Pin"):
        total = sum(size for _, name, size in issues if name == item)
        if "receipts" in clutter:
            rows += [(int(n), item, -(total // 6), 1) for n in random.integers(-9, DAYS + 9, 6)]
        if "transfers" in clutter:
            for n, size in zip(random.integers(0, DAYS, 4), random.integers(1, total // 10, 4), strict=True):
                rows += [(int(n), item, int(size), 2), (int(n), item, -int(size), 2)]
    if "reversal" in clutter and types != "unsigned":
        n = int(random.integers(0, DAYS - 9))
        rows += [(n, "Nut", 5000, 0), (n + int(random.integers(0, 8)), "Nut", -5000, 0)]
    rows.sort(key=lambda row: (row[1] * ("subtotals" in clutter), row[0]), reverse="newest first" in clutter)
    sign = -1 if "flipped" in clutter else 1
    lines, running = [], 0
    for place, (n, item, size, kind) in enumerate(rows):
        size = sign * (abs(size) if types == "unsigned" else size)
        lines.append({"Date": day(n), "Item": item, "Amount": round(size * 3.7, 2), "Quantity": size})
        lines[-1]["Type"], running = TYPES[types] and TYPES[types][kind], running + size
        if "subtotals" in clutter and (place + 1 == len(rows) or rows[place + 1][1] != item):
            lines.append({"Item": f"{item} total", "Quantity": running, "Amount": round(running * 3.7, 2)})
            running = 0
    names = ["Date", "Item", *["Amount"] * ("money" in clutter), "Quantity", *["Type"] * bool(TYPES[types])]
    return [names, *([line.get(name, "") for name in names] for line in lines)]


def plain(seed):
    return [["Date", "Item", "Quantity"], *([day(n), item, size] for n, item, size in clean_rows(seed))]


def all_that_counts(records):
    return {
        name: (
            history.start,
            history.amounts.tolist(),
            history.withdrawals.days.tolist(),
            history.withdrawals.sizes.tolist(),
        )
        for name, history in records.demand.items()
    }


@settings(max_examples=30)
@given(st.integers(0, 10_000), st.sets(st.sampled_from(CLUTTER)), st.sampled_from(list(TYPES)))
def test_clutter_leaves_the_histories_as_they_were(seed, clutter, types):
    assert all_that_counts(read(cluttered(seed, clutter, types))) == all_that_counts(read(plain(seed)))


@pytest.mark.parametrize("types", TYPES)
def test_and_so_the_plan(types):
    def levels(rows):
        inputs = InventoryInputs(
            demand_table=first_demand(pasted(rows)), lead_time=Source(ProbabilityTable.constant(14))
        )
        return {row.item: row.decision.level for row in study(inputs, in_depth=False).items}

    assert levels(cluttered(5, CLUTTER, types)) == levels(plain(5))
