"""Items whose history is partly another's: those that replace an old item, and new ones."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine import words
from engine.inventory.events import Change, Effect, Event, parse_change
from engine.inventory.models.forecasting.errors import SETTLED
from engine.inventory.models.forecasting.event_effects import EXPECTATION_PERIODS
from engine.inventory.tables.history import DemandHistory, Records, Withdrawals
from engine.inventory.tables.time.edges import period_edges
from engine.notices import Notice, note, warning
from engine.numerics.arrays import Floats
from engine.reading import code_key


def is_succession(event: Event, records: Records, groups: frozenset[str]) -> bool:
    """`groups` are the suppliers and classes. A lasting rate is a launch for an item with no earlier sale."""
    effect = parse_change(event.change).effect
    if effect is not Effect.RATE:
        return effect in (Effect.REPLACES, Effect.LIKE)
    names = records.names_of(event.items) if event.items else []
    if event.last or not event.items or (not names and code_key(event.items) in groups):
        return False
    return not any(_sold_before(records.demand[name], event) for name in names)


def with_successions(records: Records, events: Sequence[Event]) -> Records:
    """The records after each succession in date order, so that one replacement can follow another."""
    for event in sorted(events, key=lambda event: event.first.toordinal() if event.first else 0):
        change = parse_change(event.change)
        others = records.names_of(change.other) if change.other else []
        if change.other and (not others or set(others) & set(records.names_of(event.items))):
            text = f'The demand table has no other item "{change.other}", so {event.items} cannot follow it.'
            records = replace(records, notices=(*records.notices, warning("event-unmatched", text)))
        elif change.effect is Effect.RATE:
            for name in records.names_of(event.items) or [event.items]:
                records = _with_item(
                    records, name, _launched(records, records.demand.get(name), change.amount)
                )
        else:
            for other in others:
                records = _following(records, event.items, other, change, len(others) > 1)
    return records


def _following(records: Records, item: str, other: str, change: Change, by_site: bool) -> Records:
    site = records.item_and_location(other)[1] if by_site else ""
    own = [
        name
        for name in records.names_of(item)
        if not site or code_key(records.item_and_location(name)[1]) == code_key(site)
    ]
    name = own[0] if own else f"{item} @ {site}" if site else item
    history, theirs = records.demand.get(name), records.demand[other]
    if change.effect is Effect.LIKE:
        return _with_item(records, name, _resembling(history, theirs, change), (item, site), other)
    said = note(
        "replaces", f"This item replaces {other}. It has taken over its history, and uses its stock first."
    )
    joined = _joined(history, theirs)
    records = _with_item(records, name, replace(joined, notices=(*joined.notices, said)), (item, site), other)
    demand = {key: one for key, one in records.demand.items() if key != other}
    chain = {old: name if new == other else new for old, new in records.replaced.items()}
    counted = {key: total for key, total in records.counted.items() if key != other}
    counted[name] = counted.get(name, 0.0) + records.counted.get(other, 0.0)
    return replace(records, demand=demand, replaced=chain | {other: name}, counted=counted)


def _with_item(
    records: Records,
    name: str,
    history: DemandHistory,
    item_location: tuple[str, str] | None = None,
    model: str = "",
) -> Records:
    """An item that has had no order takes the supplier and the lead times of its `model`."""
    item_locations = (
        {name: item_location, **records.item_locations} if item_location else records.item_locations
    )
    supplier_of, book = records.supplier_of, records.orders
    if model and (supplier := records.item(model).supplier):
        supplier_of = {name: supplier, **supplier_of}
    code, theirs = (
        code_key(item_locations.get(name, (name,))[0]),
        code_key(records.item_and_location(model)[0]),
    )
    if (
        book
        and model
        and theirs in book.by_item
        and not (code in book.by_item and book.by_item[code].received.size)
    ):
        book = replace(book, by_item=book.by_item | {code: book.by_item[theirs]})
    demand = records.demand | {name: history}
    return replace(
        records, demand=demand, item_locations=item_locations, supplier_of=supplier_of, orders=book
    )


def _joined(new: DemandHistory | None, old: DemandHistory) -> DemandHistory:
    if new is None:
        return old
    longer, shorter = (old, new) if old.amounts.size >= new.amounts.size else (new, old)
    size, taken = longer.amounts.size, None
    if longer.withdrawals and shorter.withdrawals:
        later = (shorter.start or 0.0) - (longer.start or 0.0)
        days, day_codes = np.unique(
            np.r_[longer.withdrawals.days, shorter.withdrawals.days + later], return_inverse=True
        )
        taken = Withdrawals(
            days,
            np.bincount(day_codes, np.r_[longer.withdrawals.sizes, shorter.withdrawals.sizes]).astype(float),
        )
    # The old item is out of stock for good once the new one has taken over, which hides no demand.
    observed = _padded(_seen(new), size) + _padded(_seen(old), size) > 0
    amounts = _padded(new.amounts, size) + _padded(old.amounts, size)
    return replace(
        longer,
        amounts=amounts,
        withdrawals=taken,
        observed=None if observed.all() else observed,
        notices=new.notices,
    )


def _resembling(own: DemandHistory | None, other: DemandHistory, change: Change) -> DemandHistory:
    """The other's history stands before its own, scaled by (k f m + own sales) / (k m + the other's then).

    f is the factor given, m the other's mean, and k the periods that the planner's word counts as.
    """
    sales = _since_first_sale(own)
    size = other.amounts.size
    if own and sales.size >= size:
        return own
    weight = EXPECTATION_PERIODS * max(7 / other.period.days, 1.0) * float(other.known.mean())
    factor = (weight * change.amount + sales.sum()) / (
        weight + other.amounts[size - sales.size :].sum() or 1.0
    )
    earlier = factor * other.amounts[: size - sales.size]
    if other.whole and (own is None or own.whole):
        earlier = np.diff(np.round(np.cumsum(earlier)), prepend=0.0)
    seen = np.r_[_seen(other)[: earlier.size], _seen(own)[own.amounts.size - sales.size :] if own else []] > 0
    since = f" Its own {other.period.counted(sales.size)} of sales have set that share." if sales.size else ""
    said = note(
        "like",
        f"This new item is taken to sell {words.percent(factor, 2)} of what {change.other} does.{since}",
    )
    return replace(
        other,
        amounts=np.r_[earlier, sales],
        withdrawals=None,
        observed=seen,
        borrowed=earlier.size,
        notices=(said,),
    )


def _launched(records: Records, own: DemandHistory | None, rate: float) -> DemandHistory:
    """The expected demand stands as a few periods before the item's own, until it has settled."""
    calendar, sales = own or next(iter(records.demand.values())), _since_first_sale(own)
    week = max(round(7 / calendar.period.days), 1)
    if own and sales.size >= SETTLED * week:
        return own.part(own.amounts.size - sales.size)
    amounts, start = np.r_[np.full(EXPECTATION_PERIODS * week, rate), sales], calendar.end
    if start is not None:
        start = float(period_edges(start, calendar.period, np.array([-amounts.size]))[0])
    expected = f"{words.number(rate)} {calendar.period.each}"
    since = f", which gives way to its {calendar.period.counted(sales.size)} of sales" if sales.size else ""
    said: Notice = note(
        "expected", f"This new item is planned on the demand that you expect, {expected}{since}."
    )
    return DemandHistory(
        amounts,
        calendar.period,
        start,
        notices=(said,),
        borrowed=amounts.size - sales.size,
        rows_end=calendar.rows_end,
    )


def _sold_before(history: DemandHistory, event: Event) -> bool:
    sales = _since_first_sale(history)
    if event.first is None or history.end is None or not sales.size:
        return False
    return bool(
        period_edges(history.end, history.period, np.array([1 - sales.size]))[0] <= event.first.toordinal()
    )


def _since_first_sale(history: DemandHistory | None) -> Floats:
    return np.zeros(0) if history is None else np.trim_zeros(history.amounts, "f")


def _seen(history: DemandHistory) -> Floats:
    return np.ones(history.amounts.size) if history.observed is None else history.observed.astype(float)


def _padded(values: Floats, size: int) -> Floats:
    return np.r_[np.zeros(size - values.size), values]
