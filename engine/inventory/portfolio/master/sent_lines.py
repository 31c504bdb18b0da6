"""The purchase orders that Fractile wrote, which count as on order where no table tells of them."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from engine import words
from engine.inventory.portfolio.master.item_master import ItemMaster
from engine.inventory.portfolio_inputs import ItemField, SentLine
from engine.inventory.tables.history import OpenOrder, Records
from engine.notices import Notice, warning


def with_sent_lines(master: ItemMaster, lines: tuple[SentLine, ...], chosen_day: date | None) -> ItemMaster:
    today, sent, come, lost = day_of(master, chosen_day), [], [], []
    for line in unlisted(master, lines):
        if not line.is_awaited(today):
            come += [line] if line.has_come is None else []
        elif (row := _row_of(master, line.item)) is None:
            lost.append(line)
        else:
            sent.append((row, _open_order(line, today)))
    return replace(master, sent=tuple(sent), sent_notices=(*_on_come(come), *_on_lost(lost)))


def day_of(master: ItemMaster, chosen_day: date | None) -> date | None:
    return max(filter(None, (master.records.today, chosen_day)), default=None)


def with_arrival(line: SentLine, has_come: bool, today: date | None) -> SentLine:
    """To say that a line is on its way before it is due leaves it to go by its day."""
    by_day = replace(line, has_come=None)
    return by_day if not has_come and by_day.is_awaited(today) else replace(line, has_come=has_come)


def unlisted(master: ItemMaster, lines: Sequence[SentLine]) -> list[SentLine]:
    """Those that the tables cannot know of. An order table has all that were placed up to its newest."""
    if master.lists_on_order:
        return []
    newest = _newest_order(master.records)
    return [line for line in lines if not (line.day and line.day.toordinal() <= newest)]


def still_unknown(
    lines: Sequence[SentLine], old: ItemMaster, new: ItemMaster, old_day: date | None
) -> tuple[SentLine, ...]:
    """The lines to keep at a reload. An order table that has gained newer orders is kept up, and has them."""
    if _newest_order(new.records) > _newest_order(old.records):
        return ()
    return tuple(unlisted(new, [line for line in lines if line.is_awaited(old_day)]))


def on_early_deliveries(old: ItemMaster, new: ItemMaster) -> list[Notice]:
    """A warning where an item's stock has gained half or more of a line that is not yet due."""
    early = []
    for row, order in new.sent:
        name = new.names[row]
        if (was := old.row_of.get(name)) is not None:
            rise = new.figures[ItemField.ON_HAND][row] - old.figures[ItemField.ON_HAND][was]
            sold = max(new.records.counted.get(name, 0.0) - old.records.counted.get(name, 0.0), 0.0)
            early += [name] if rise and rise + sold >= (order.quantity or 0.0) / 2 else []
    return on_risen_stock(list(dict.fromkeys(early)))


def on_risen_stock(items: list[str]) -> list[Notice]:
    text = (
        f"Goods seem to have come for {words.some_of(items)}, whose orders still count as on their way. "
        'If they came early, untick them under "Open orders…", or they count twice.'
    )
    return [warning("came-early", text)] if items else []


def _newest_order(records: Records) -> float:
    """The day of the order table's newest order, or 0."""
    book = records.orders
    placed = [order.placed for orders in (book.outstanding.values() if book else ()) for order in orders]
    every = np.r_[placed, book.everything.placed if book and book.everything.placed is not None else []]
    return float(every.max(initial=0))


def _row_of(master: ItemMaster, item: str) -> int | None:
    name = master.records.replaced.get(item, item)
    return master.row_of.get(name, master.find(name))


def _open_order(line: SentLine, today: date | None) -> OpenOrder:
    placed = float(line.day.toordinal()) if line.day else 0.0
    waited = max(today.toordinal() - placed, 0.0) if today and line.day else 0.0
    promised = float(line.wanted_by.toordinal()) if line.wanted_by else None
    return OpenOrder(placed, waited, line.quantity, promised, document=line.number)


def _on_come(lines: list[SentLine]) -> list[Notice]:
    count, items = (
        words.counted(len(lines), "line"),
        words.some_of(list(dict.fromkeys(one.item for one in lines))),
    )
    text = (
        f"Taken to have come, as the day has passed: {count} of your purchase orders, for {items}. If any is "
        'late, tick it under "Open orders…".'
    )
    return [warning("taken-as-come", text)] if lines else []


def _on_lost(lines: list[SentLine]) -> list[Notice]:
    text = (
        "You have ordered items that the tables no longer have under that name, so those orders do not "
        f"count: {words.some_of([one.item for one in lines])}."
    )
    return [warning("sent-item-gone", text)] if lines else []
