"""What is on its way to each item at each site, whatever its lead times are taken from."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine import words
from engine.inventory.tables.history import OpenOrder, Records
from engine.notices import Notice, note, warning
from engine.numerics.arrays import Floats
from engine.reading import code_key


class OpenOrders(NamedTuple):
    by_row: dict[int, tuple[OpenOrder, ...]]  # oldest first, for the rows that have any
    remarks: dict[int, Notice]
    notices: tuple[Notice, ...]


class _Sites(NamedTuple):
    """The figures of every row, by which an item's sites share the orders that name none of them."""

    free: Floats  # on hand less owed
    listed_on_order: Floats  # NaN where the item table is silent
    rates: Floats  # of demand


def open_orders_of(
    records: Records, names: Sequence[str], free: Floats, listed_on_order: Floats, rates: Floats
) -> OpenOrders:
    outstanding = records.orders.outstanding if records.orders else {}
    if not outstanding:
        return OpenOrders({}, {}, ())
    if len(names) == 1 and ("" in outstanding or not names[0]):
        return OpenOrders({0: outstanding.get("") or _of_only_item(outstanding)}, {}, ())
    outstanding = _with_successors(outstanding, records)
    rows_of: dict[str, dict[str, int]] = defaultdict(dict)
    for row, name in enumerate(names):
        item, site = records.item_and_location(name)
        rows_of[code_key(item)][code_key(site) if name != item else ""] = row
    known_sites = {site for sites in rows_of.values() for site in sites if site}
    found, shared = OpenOrders({}, {}, ()), []
    for code, orders in outstanding.items():
        sites = rows_of.get(code, {})
        if "" in sites:
            found.by_row[sites[""]] = orders
        elif sites:
            for site, row in sites.items():
                found.by_row[row] = tuple(order for order in orders if code_key(order.location) == site)
            if unplaced := [order for order in orders if code_key(order.location) not in known_sites]:
                _share(unplaced, [*sites.values()], _Sites(free, listed_on_order, rates), found)
                shared.append(records.item_and_location(names[next(iter(sites.values()))])[0])
    return found._replace(notices=(*_on_shared(shared), *_on_unnamed(outstanding.get("", ()))))


def fair_shares(total: float, positions: Floats, rates: Floats) -> Floats:
    """The shares of `total` after which all sites that get any would run out at the same time.

    Site i gets max(r_i T - p_i, 0) for its rate r and position p, where T makes the shares add up. This is
    the fair-share rule of distribution requirements planning. A whole total is shared in whole units.
    """
    rates = np.maximum(rates, 1e-9 * rates.max()) if rates.max() > 0 else np.ones(rates.size)
    order = np.argsort(positions / rates, kind="stable")
    lasts = ((total + np.cumsum(positions[order])) / np.cumsum(rates[order])).min()
    shares = np.maximum(rates * lasts - positions, 0.0)
    return np.diff(np.round(np.cumsum(shares)), prepend=0.0) if total % 1 == 0 else shares


def _with_successors(
    outstanding: dict[str, tuple[OpenOrder, ...]], records: Records
) -> dict[str, tuple[OpenOrder, ...]]:
    """What is on its way for a replaced item will serve its successor."""
    outstanding = dict(outstanding)
    for pair in records.replaced.items():
        old, new = (code_key(records.item_and_location(name)[0]) for name in pair)
        if orders := outstanding.pop(old, ()):
            outstanding[new] = tuple(sorted((*outstanding.get(new, ()), *orders), key=lambda one: one.placed))
    return outstanding


def _of_only_item(outstanding: dict[str, tuple[OpenOrder, ...]]) -> tuple[OpenOrder, ...]:
    """Demand that names no item is that of the order table's item, if it has only one."""
    return next(iter(outstanding.values())) if len(outstanding) == 1 else ()


def _share(orders: list[OpenOrder], rows: list[int], sites: _Sites, found: OpenOrders) -> None:
    """A site for which the item table says what is on order has had its part, and takes no more."""
    listed = sites.listed_on_order[rows]
    own = np.array([sum(order.quantity or 0.0 for order in found.by_row[row]) for row in rows])
    spoken_for, silent = float(np.nansum(np.maximum(listed - own, 0.0))), np.isnan(listed)
    for row in np.array(rows)[~silent].tolist():
        found.by_row[row] += tuple(orders)  # for their dates alone
    takers = np.array(rows)[silent].tolist()
    if not takers:
        return
    rates, given = np.nan_to_num(sites.rates[takers]), np.zeros(len(takers))
    positions = np.nan_to_num(sites.free[takers]) + own[silent]
    for order in orders:
        if order.quantity is None:
            weights = rates / rates.sum() if rates.any() else np.full(rates.size, 1 / rates.size)
            parts = [replace(order, share=weight) for weight in weights.tolist()]
        else:
            left, spoken_for = max(order.quantity - spoken_for, 0.0), max(spoken_for - order.quantity, 0.0)
            shares = fair_shares(left, positions + given, rates)
            given += shares
            parts = [replace(order, quantity=share) for share in shares.tolist()]
        for row, part in zip(takers, parts, strict=True):
            found.by_row[row] += (part,) if part.quantity != 0 and part.share else ()
    total = sum(order.quantity or 0.0 for order in orders)
    for row, amount in zip(takers, given.tolist(), strict=True):
        found.by_row[row] = tuple(sorted(found.by_row[row], key=lambda order: order.placed))
        taken = f"{words.number(amount)} of the {words.number(total)}" if total else "its demand's share"
        text = f"This item's open orders do not say which site they are for. By need, this one takes {taken}."
        found.remarks[row] = note("orders-shared", text)


def _on_shared(items: list[str]) -> list[Notice]:
    text = (
        f"Open orders for {words.counted(len(items), 'item')} name none of the sites, so they are shared "
        f"among the sites by need: {words.some_of(items)}. To place them, give the order table a column of "
        "locations."
    )
    return [warning("orders-shared", text)] if items else []


def _on_unnamed(orders: tuple[OpenOrder, ...]) -> list[Notice]:
    text = (
        f"{words.counted(len(orders), 'open order names', 'open orders name')} no item, and so cannot count "
        "as stock on order. Choose the order table's column of items, or give the item table an On order "
        "column."
    )
    return [warning("orders-name-no-item", text)] if orders else []
