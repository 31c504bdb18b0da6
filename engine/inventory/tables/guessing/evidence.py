"""What the cells say for or against a column's role in a table of demand, of orders or of items.

resources/vocabulary/weights.toml says what each counts. A parameter after the first names an earlier role.
"""

from collections.abc import Iterator

import numpy as np

from engine.inventory.table_inputs import Movement
from engine.inventory.tables import groups
from engine.inventory.tables.columns import cancelled
from engine.inventory.tables.ledger.balance import RUNS_ALONG, balance_steps
from engine.inventory.tables.ledger.entries import Entries
from engine.inventory.tables.ledger.movement_types import MOST_TYPES, as_types
from engine.inventory.tables.ledger.signs import BULKY
from engine.inventory.tables.vocabulary import movements
from engine.inventory.tables.vocabulary.units import is_unit
from engine.numerics.arrays import Floats, Ints
from engine.reading.guessing import spans
from engine.reading.guessing.description import (
    FEW,
    NEARLY_ALL,
    STRETCHES,
    Described,
    combinations_in,
    is_steady,
)
from engine.reading.number_text import is_money
from engine.reading.vocabulary import says

Column = Described | None
is_as_planned, is_no_later = spans.is_as_planned, spans.is_no_later

_MOSTLY = 0.6
_MOST_STATUSES = 15
_MOST_COMPARED = 14  # columns of numbers, in looking for a product
_SHORTEST_CODE = 1000


def _codes(role: Column, like: Described) -> Ints:
    return role.codes if role else np.zeros(like.within.size, np.int64)


def _others(column: Described) -> Iterator[Described]:
    return (other for other in column.within.those("is_number")[:_MOST_COMPARED] if other is not column)


def differ(one: Described, other: Described) -> bool:
    """Whether two columns of numbers would give different answers."""
    first, second = np.nan_to_num(one.sizes), np.nan_to_num(other.sizes)
    return bool(np.abs(first - second).sum() > 0.03 * first.sum())


# Items and locations


def numbers_lines(column: Described) -> bool:
    """Some systems call a document's line its "item": 1, 2, 3 or 10, 20, 30, with the first the commonest."""
    distinct, counts = np.unique(column.known if column.is_number else [], return_counts=True)
    falls_off = distinct.size and counts[0] == counts.max() > 2 * counts[-1]
    return bool(falls_off and distinct[0] in (1, 10) and distinct[-1] < _SHORTEST_CODE)


def has_countless_labels(column: Described) -> bool:
    """As the numbers of tills' receipts have, and no list of sites."""
    return column.distinct > max(column.within.size / 4, 4 * FEW)


def hardly_repeats(column: Described, dates: Column) -> bool:
    is_a_name = column.is_text and column.says("item/identifier/line")
    return bool(dates) and not is_a_name and column.distinct > 0.95 * column.within.size > 4 * FEW


def names_movements(column: Described) -> bool:
    def is_one(label: str) -> bool:
        return len(label.split()) < 3 and movements.movement_named(label) is not None

    return column.distinct < MOST_TYPES and column.share(is_one) > NEARLY_ALL


def recurs(column: Described, dates: Column, counter: Column) -> bool:
    """Whether its labels come again at other times, and share those times with other labels."""
    times = dates or counter
    if times is None or not 2 <= column.distinct <= _MOSTLY * column.within.size:
        return False
    if times.distinct > 0.97 * times.filled.sum() and column.is_number:
        return False
    is_aside = (
        column.share(lambda label: is_unit(label) or says(label, "=cancelled")) > _MOSTLY or column.is_flag
    )
    return not (is_aside or column.is_steady_within(times, 0.98) or times.is_steady_within(column, 0.98))


def is_small_number(column: Described) -> bool:
    return column.is_number and column.known.min(initial=np.inf) < _SHORTEST_CODE and not column.says("item")


def has_own_price(column: Described) -> bool:
    prices = (
        other for other in _others(column) if (other.is_money or other.has_cents) and other.distinct > 1
    )
    return any(is_steady(column.codes, price.numbers) for price in prices)


def lists_items(column: Described) -> float:
    return min(2 * column.distinct / column.within.size, 1) * (
        column.is_text or not column.says("identifier")
    )


def crosses_items(column: Described, item: Column, dates: Column, counter: Column) -> bool:
    """Whether it is a repeated code beside each item, under a heading that says nothing."""
    if not (
        item and column.is_unheard_of and column.distinct <= MOST_TYPES and recurs(column, dates, counter)
    ):
        return False
    return not (is_small_number(column) or column.is_steady_within(item) or names_movements(column))


def parts_the_rows(column: Described, item: Column, dates: Column, counter: Column) -> bool:
    """Whether each item has one row for each time and label, and several for each time."""
    times, size = dates or counter, column.within.size
    is_crossed = crosses_items(column, item, dates, counter)
    return is_crossed and combinations_in(item, times, column) == size >= 1.5 * combinations_in(item, times)


def is_a_shelf(column: Described) -> bool:
    return column.says("location")


# Quantities


def is_filled(column: Described) -> bool:
    return bool(np.isfinite(column.sizes).any()) and not column.is_clock


def has_currency(column: Described) -> bool:
    return is_money(column.read.unit)


def rises_with_time(column: Described, dates: Column) -> bool:
    """As the numbers of receipts do, in whatever order the rows stand."""
    rows = np.isfinite(column.sizes) & np.isfinite(dates.days if dates else 0)
    days = np.unique(dates.days[rows], return_inverse=True)[1] if dates else np.arange(rows.sum())
    steps = np.diff(np.bincount(days, column.sizes[rows]) / np.bincount(days))
    return column.is_serial or (steps.size >= 2 * FEW and (steps > 0).mean() > NEARLY_ALL)


def goes_with_document(column: Described) -> bool:
    """Whether each receipt or customer has a number of its own here."""
    owners = (other for other in column.within.those("is_label") if other.says("document customer"))
    return any(
        other is not column
        and column.distinct > other.distinct / 2 > FEW
        and column.is_steady_within(other, 0.98)
        for other in owners
    )


def is_fixed_for_item(column: Described, item: Column) -> bool:
    """As a price is. A till's quantities, nearly all 1, are not."""
    return is_steady(_codes(item, column), column.sizes) and np.nanmedian(column.sizes) != 1


def is_in_smaller_units(column: Described) -> bool:
    """Whether it gives in pieces what another column gives now in pieces and now in packs."""
    ratios = (
        np.unique(ratio[np.isfinite(ratio)]) for ratio in (column.sizes / c.sizes for c in _others(column))
    )
    return column.says("quantity") and any(
        1 < r.size < 12 and r[0] == 1 and not (r % 1).any() for r in ratios
    )


def has_one_row_each(_: None, item: Column, dates: Column) -> bool:
    """Where that is so, to count the rows would say nothing."""
    if not (item and dates):
        return not dates or np.unique(dates.days).size >= NEARLY_ALL * dates.within.size
    grid = np.unique(dates.days).size * item.distinct
    return combinations_in(item, dates) == item.within.size >= NEARLY_ALL * grid


def is_beside_issues(column: Described, quantity: Column) -> bool:
    """Whether it is filled where the quantity is not."""
    if quantity is None:
        return False
    came, went = np.isfinite(column.sizes), np.isfinite(quantity.sizes)
    return bool((came & ~went).any() and (np.mean(came & went) < 0.02 or quantity.says("outflow")))


def evens_out(column: Described, quantity: Described) -> bool:
    """Whether as much comes in as goes out, in fewer rows of its own."""
    came, went = np.isfinite(column.sizes), np.isfinite(quantity.sizes)
    is_apart = np.mean(came & went) < 0.02 and came.sum() <= went.sum()
    return bool(is_apart and 0.3 < np.nansum(column.sizes) / np.nansum(quantity.sizes) < 3)


def _flows(quantity: Described, receipts: Column) -> Floats:
    return np.nan_to_num(receipts.sizes) - np.nan_to_num(quantity.sizes) if receipts else quantity.numbers


def runs_along(
    column: Described, quantity: Column, receipts: Column, dates: Column, item: Column, location: Column
) -> bool:
    """Whether it moves by each row's quantity. An item in another stretch of the sample counts as another."""
    if quantity is None or column.distinct < FEW:
        return False
    rows = np.flatnonzero(np.isfinite(flows := _flows(quantity, receipts)))
    days = np.nan_to_num(dates.days) if dates else np.zeros(flows.size)
    items = _codes(item, column) * STRETCHES + column.within.stretches
    entries = Entries(rows, items[rows], _codes(location, column)[rows], days[rows], flows[rows])
    return rows.size > 0 and balance_steps(entries, column.numbers[rows]).share >= RUNS_ALONG


def could_be_stock(
    column: Described, quantity: Column, receipts: Column, dates: Column, item: Column, location: Column
) -> bool:
    """It runs along or else, where every day has a row, its heading is enough."""
    if quantity is None or is_steady(_codes(item, column), column.numbers):
        return False
    has_every_day = dates is None or combinations_in(item, location, dates) == column.within.size
    is_told = column.says("balance") and has_every_day and bool((_flows(quantity, receipts) == 0).any())
    return is_told or runs_along(column, quantity, receipts, dates, item, location)


def is_product(column: Described, quantity: Column, item: Column) -> bool:
    """Whether it is the quantity times a price, which has a column or is the same for each item."""
    if quantity is None or quantity.distinct < 2 or not differ(column, quantity):
        return False
    ratio = column.sizes / quantity.sizes
    for price in (other for other in _others(column) if other is not quantity and differ(column, other)):
        known = np.isfinite(ratio * price.sizes)
        if known.sum() >= FEW and np.isclose(ratio, price.sizes, 5e-3, 0.011)[known].mean() > 0.8:
            return True
    is_larger = np.nansum(column.sizes) > np.nansum(quantity.sizes)
    is_plainer = is_larger if quantity.is_whole == column.is_whole else quantity.is_whole
    return bool(is_plainer) and is_steady(_codes(item, column), ratio)


# What a row means


def could_cancel(column: Described) -> bool:
    is_few = column.says("cancelled") or (not column.is_date and column.distinct <= _MOST_STATUSES)
    return is_few and cancelled(column.name, column.labels).mean() < _MOSTLY


def cancels_some(column: Described) -> bool:
    meanings = movements.movements_named(column.labels.names[:MOST_TYPES])
    is_brief = column.says("cancelled") or any(
        says(x, "cancelled") and len(x.split()) < 3 for x in column.labels.names
    )
    return (
        is_brief
        and Movement.RECEIPT not in meanings
        and 0 < cancelled(column.name, column.labels).mean() < 0.3
    )


def _varies_within(codes: Ints, item: Column) -> bool:
    """A description or a group does not, whatever words it holds."""
    if not (item and item.codes.any() and codes.any()):
        return True
    return (
        item.distinct < item.within.size
        and np.unique(groups.numbered(item.codes, codes)).size > item.distinct
    )


def is_direction(column: Described, item: Column) -> bool:
    names = column.labels.names
    if len(names) != 2 or not all(names) or not _varies_within(column.codes, item):
        return False
    meanings = movements.movements_named(names)
    is_a_pair = meanings[0] != meanings[1] and {*meanings} <= {Movement.ISSUE, Movement.RECEIPT, None}
    return is_a_pair and all(
        movements.is_direction(n) for n, meaning in zip(names, meanings, strict=True) if meaning
    )


def could_be_types(column: Described, item: Column) -> bool:
    if not column.is_label or (column.is_number and column.distinct > MOST_TYPES):
        return False
    types = as_types(column.labels)
    # An item that was renamed has two descriptions, but each description has one item.
    names_items = item is not None and item.distinct > 1 and item.is_steady_within(column, 1)
    return len(types.names) <= MOST_TYPES and not names_items and _varies_within(types.codes, item)


def tells_movements(column: Described, direction: Column) -> float:
    """The share of its rows whose label names a movement. Names of things hold such words too."""
    types = as_types(column.labels)
    meanings = movements.movements_named(types.names)
    known, kinds = np.array([m is not None for m in meanings])[types.codes].mean(), set(meanings) - {None}
    if direction or column.says("movement type"):
        return (1 + 3 * known) / 4 if kinds else 0
    counts = np.bincount(types.codes)
    commonest = [meanings[code] for code in np.flatnonzero(counts == counts.max())]
    return known * (known > _MOSTLY and len(kinds) > 1 and Movement.ISSUE in commonest)


def sorts_flows(column: Described, quantity: Column, receipts: Column, item: Column) -> bool:
    """Whether its labels part the signs, or part a few large rows that make up for all the others."""
    is_coded = len(set(map(len, column.labels.names))) == 1 and len(column.labels.names[0]) > 1
    if quantity is None or (column.is_number and not (is_coded or column.says("movement type"))):
        return False
    flows = np.nan_to_num(_flows(quantity, receipts))
    rows = flows != 0
    codes, flows, items = as_types(column.labels).codes[rows], flows[rows], _codes(item, column)[rows]
    if not 1 < np.unique(codes).size <= min(MOST_TYPES / 2, codes.size / 8):
        return False
    if (minority := min((flows < 0).sum(), (flows > 0).sum())) > 2:
        return bool(
            np.minimum(np.bincount(codes, flows < 0), np.bincount(codes, flows > 0)).sum() < 0.4 * minority
        )
    sizes = np.abs(flows)
    is_bulky = sizes >= BULKY * groups.medians(items, sizes, items.max() + 1)[items]
    bulky = (np.bincount(codes, is_bulky) > 0.8 * np.bincount(codes))[codes]
    return bool(bulky.any() and bulky.mean() < 0.3 and 0.5 < sizes[bulky].sum() / sizes[~bulky].sum() < 2.5)


def holds_units(column: Described) -> bool:
    return column.distinct <= MOST_TYPES and column.share(is_unit) > (0 if column.says("unit") else 0.8)


def is_unit_of_quantity(column: Described, quantity: Column) -> bool:
    """Not that of another, smaller quantity, of which ours is a multiple."""
    if quantity is None or column.is_date or (column.is_number and not column.read.unit):
        return False
    if not (column.says("=unit") or holds_units(column)):
        return False
    ratios = (quantity.sizes / other.sizes for other in _others(quantity))
    return not any(
        np.fmin.reduce(r) == 1 < np.fmax.reduce(r) and is_steady(column.codes, r, 0.7) for r in ratios
    )


def goes_with_quantity(column: Described, quantity: Described) -> float:
    return (
        (column.says("base_unit") == quantity.says("base_unit")) + (column.index == quantity.index + 1)
    ) / 2


# Orders


def is_for_lack_of_dates(column: Described, received: Column) -> bool:
    return received is None


def is_only_measure(column: Described) -> bool:
    return column.is_unheard_of and not any(
        other.is_unheard_of and not other.is_serial for other in _others(column)
    )


def marks_undelivered(column: Described, received: Column) -> bool:
    """Whether it has a few labels, under one of which no order has a delivery date."""
    is_few = column.is_text and 1 < column.distinct <= column.within.size / FEW
    return bool(
        received and is_few and (~np.isin(column.codes, column.codes[np.isfinite(received.days)])).sum() > 1
    )


def numbers_orders(column: Described, ordered: Column) -> bool:
    """Each order has one date, and there are about as many orders as dates, or more."""
    if ordered is None or not (rows := column.filled & np.isfinite(ordered.days)).any():
        return False
    count, dated = (
        np.unique(column.codes[rows]).size,
        groups.numbered(column.codes[rows], ordered.days[rows]).max() + 1,
    )
    return count >= 0.8 * np.unique(ordered.days[np.isfinite(ordered.days)]).size and dated <= 1.1 * count


def has_several_lines(column: Described) -> bool:
    return bool(column.distinct < column.filled.sum())


def is_amount(column: Described) -> bool:
    others = (
        "lead_time day measure invoiced returned identifier/quantity vague_amount/quantity "
        "paper/quantity type/quantity"
    )
    return column.is_number and not (column.is_money or column.says(others))


def is_above_one(column: Described) -> bool:
    return bool((column.known > 1).any())


def makes_up_quantity(column: Described, quantity: Column, document: Column) -> bool:
    """Whether most orders' deliveries make up the quantity that each of their rows repeats."""
    if not (quantity and document):
        return False
    whole = groups.maxima(document.codes, quantity.numbers, document.codes.max() + 1)
    is_complete = np.bincount(document.codes, np.nan_to_num(column.numbers)) == whole
    return bool(is_complete.mean() > _MOSTLY and (column.numbers < quantity.numbers).any())


def is_made_up_by_parts(column: Described, document: Column) -> bool:
    return any(makes_up_quantity(other, column, document) for other in _others(column))


def is_trifling(column: Described, quantity: Column) -> bool:
    return bool(quantity and column.known.sum() < quantity.known.sum() / 10)


# Items


def holds_figures(column: Described) -> bool:
    return column.is_number or not column.distinct


def is_beside_price_control(column: Described, price_control: Column) -> bool:
    return price_control is not None


def is_beside_backorders(column: Described, backorders: Column) -> bool:
    return backorders is not None and backorders.says("backorders")


def marks_unordered(column: Described) -> bool:
    return (
        column.distinct <= MOST_TYPES
        and 0 < column.share(lambda label: says(label, "=service =disabled")) < 1
    )
