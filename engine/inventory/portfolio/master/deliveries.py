"""What the change of the stock between two readings says about the goods that were on order."""

from collections import defaultdict

import numpy as np

from engine import words
from engine.inventory.portfolio.master.item_master import ItemMaster
from engine.inventory.portfolio_inputs import ItemField
from engine.notices import Notice, warning


def on_deliveries(old: ItemMaster, new: ItemMaster) -> list[Notice]:
    """Warnings where an item's stock has gained what is not yet due, or lacks what was."""
    if not _is_recounted(old, new):
        return _on_same_stock(old, new)
    awaited, come = defaultdict(list), defaultdict(list)
    for row, order in new.sent:
        awaited[new.names[row]].append(order.quantity or 0.0)
    for line in new.come:
        come[line.item].append(line.quantity)
    surplus = {name: _gain(old, new, name) - sum(come[name]) for name in [*awaited, *come]}
    early = [name for name, sizes in awaited.items() if surplus[name] >= min(sizes) / 2]
    late = [name for name, sizes in come.items() if sizes and -surplus[name] > min(sizes) / 2]
    text = (
        f"The stock of {words.some_of(late)} does not show the goods that were due. If they are late, tick "
        'them under "Open orders…", or they are ordered again.'
    )
    return [*([warning("seems-late", text)] if late else []), *on_risen_stock(early)]


def _is_recounted(old: ItemMaster, new: ItemMaster) -> bool:
    """Whether any stock has changed. Figures that were typed, or not exported again, show nothing."""
    before, now = (
        dict(zip(one.names, one.figures[ItemField.ON_HAND].tolist(), strict=True)) for one in (old, new)
    )
    return any(abs(stock - before.get(name, stock)) > 0 for name, stock in now.items())


def _on_same_stock(old: ItemMaster, new: ItemMaster) -> list[Notice]:
    """Typed figures have a warning of their own."""
    has_sold = sum(new.records.counted.values()) != sum(old.records.counted.values())
    is_filed = new.read and new.has(ItemField.ON_HAND) and not new.read.table.source.edits
    text = "There is new demand, but every item's stock is as it was. Export the stock again too, and reload."
    return (
        [warning("same-stock", text)]
        if is_filed and has_sold and old.records.today != new.records.today
        else []
    )


def _gain(old: ItemMaster, new: ItemMaster, name: str) -> float:
    """What must have come in between two readings. NaN where the stock is not known."""
    before, now = old.records.demand.get(name), new.records.demand.get(name)
    if before is None or now is None:
        return np.nan
    first, second = (master.figures[ItemField.ON_HAND][master.row_of[name]] for master in (old, new))
    sold = new.records.counted.get(name, 0.0) - old.records.counted.get(name, 0.0)
    if before.start != now.start and before.today and now.today:  # the oldest rows have dropped out
        sold = now.known.mean() * (now.today - before.today).days / now.period.days
    return float(second - first + max(sold, 0.0))


def on_risen_stock(items: list[str]) -> list[Notice]:
    text = (
        f"Goods seem to have come for {words.some_of(items)}, whose orders still count as on their way. "
        'If they have, untick them under "Open orders…", or they count twice.'
    )
    return [warning("came-early", text)] if items else []
