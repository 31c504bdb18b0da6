"""The purchase orders that Fractile wrote, which count as on order where no table tells of them."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from engine import words
from engine.inventory.portfolio.master.item_master import ItemMaster
from engine.inventory.portfolio_inputs import SentLine
from engine.inventory.tables.history import OpenOrder
from engine.notices import Notice, warning
from engine.reading import code_key

_KEYED_EARLIER = 3  # days


def with_sent_lines(master: ItemMaster, lines: tuple[SentLine, ...], chosen_day: date | None) -> ItemMaster:
    today, sent, come, lost = day_of(master, chosen_day), [], [], []
    for line in unlisted(master, lines):
        if not line.is_awaited(today):
            come.append(line)
        elif (row := _row_of(master, line.item)) is None:
            lost.append(line)
        else:
            sent.append((row, _open_order(line, today)))
    notices = (*_on_come([line for line in come if line.has_come is None]), *_on_lost(lost))
    return replace(master, sent=tuple(sent), come=tuple(come), sent_notices=notices)


def day_of(master: ItemMaster, chosen_day: date | None) -> date | None:
    return max(filter(None, (master.records.today, chosen_day)), default=None)


def off_the_list(lines: Sequence[SentLine]) -> tuple[SentLine, ...]:
    """The lines once the list that they were made from is past, so that they count."""
    return tuple(replace(line, is_on_the_list=False) for line in lines)


def with_arrival(line: SentLine, has_come: bool, today: date | None) -> SentLine:
    """To say that a line is on its way before it is due leaves it to go by its day."""
    by_day = replace(line, has_come=None)
    return by_day if not has_come and by_day.is_awaited(today) else replace(line, has_come=has_come)


def unlisted(master: ItemMaster, lines: Sequence[SentLine]) -> list[SentLine]:
    """Those that the tables do not have. An order table has an item's lines up to its newest order of it."""
    if master.lists_on_order:
        return []
    return [line for line in lines if not (line.day and line.day.toordinal() <= _newest_order(master, line))]


def still_unknown(
    lines: Sequence[SentLine], old: ItemMaster, new: ItemMaster, old_day: date | None
) -> tuple[SentLine, ...]:
    """The lines to keep at a reload. One may have been keyed in a few days before the list's own date."""

    def was_keyed_in(line: SentLine) -> bool:
        earliest = line.day.toordinal() - _KEYED_EARLIER if line.day else 0
        return _newest_order(new, line) > max(_newest_order(old, line), earliest - 1)

    return tuple(unlisted(new, [one for one in lines if one.is_awaited(old_day) and not was_keyed_in(one)]))


def _newest_order(master: ItemMaster, line: SentLine) -> float:
    """The day of the order table's newest order of the line's item, open or delivered, or else 0."""
    book, code = master.records.orders, code_key(master.records.item_and_location(line.item)[0])
    if book is None:
        return 0.0
    is_alone = len(master.names) == 1 and code not in book.by_item and code not in book.outstanding
    own = book.everything if is_alone else book.by_item.get(code)
    still_open = book.outstanding.get("" if is_alone else code, ())
    days = [order.placed for order in still_open]
    return float(np.r_[days, own.placed if own and own.placed is not None else []].max(initial=0))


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
