"""Why each line of today's order is that amount, and what was done about each supplier's minimum."""

from collections.abc import Iterator

import numpy as np

from engine import words
from engine.inventory.portfolio.master.supplier_terms import by_item
from engine.inventory.portfolio.portfolio import Portfolio
from engine.inventory.portfolio.reports.summary import money
from engine.inventory.portfolio_inputs import ItemField
from engine.inventory.units import DAYS_IN_YEAR
from engine.notices import Notice, warning

_number = words.number
_MOST_YEARS = 2


def line_reason(portfolio: Portfolio, row: int) -> str:
    proposed = float(portfolio.proposal[0][row])
    if row not in portfolio.edits:
        return " ".join(_proposal_reasons(portfolio, row))
    amount = portfolio.edits[row]
    said = f"You changed this line to {_number(amount, 6)}" if amount else "You unticked this line"
    instead = f"; the plan has {_number(proposed, 6)}." if proposed >= 0 else "."
    return " ".join([said + instead, *broken_rules(portfolio, row)])


def broken_rules(portfolio: Portfolio, row: int) -> Iterator[str]:
    amount, pack, minimum = (
        float(own[row]) for own in (portfolio.order_now, portfolio.rules.pack, portfolio.rules.minimum)
    )
    if amount > 0 and pack and abs(amount / pack - round(amount / pack)) > 1e-9:
        yield f"That is not whole packs of {_number(pack)}." if pack != 1 else "That is not a whole number."
    if 0 < amount < minimum - 1e-9:
        yield f"That is under the minimum order of {_number(minimum)}."
    if amount > portfolio.items.room[row] + 1e-9:
        yield f"That takes the stock over its maximum of {_number(portfolio.items.maximum[row])}."


def _proposal_reasons(portfolio: Portfolio, row: int) -> Iterator[str]:
    needs, rules, position = portfolio.needs, portfolio.rules, float(portfolio.stock.position[row])
    needed, uncapped, proposed = needs.amount[row], needs.uncapped[row], portfolio.proposal[0][row]
    if np.isnan(needed) or portfolio.master.not_ordered[row]:
        return
    if not portfolio.planned[row]:
        yield f"It has no plan, but {_number(-position)} more are owed than are on hand or on order."
    elif needs.for_empty_shelf[row]:
        yield "Nothing is on hand or on order, and there is demand to come."
    else:
        name = "level" if rules.tops_up[row] else "reorder point"
        side = ("under" if position < needs.level[row] else "at") if uncapped else "enough for"
        yield f"The position of {_number(position)} is {side} the {name} of {_number(needs.level[row])}."
    if needs.closed_days[row]:
        yield (
            f"That covers {words.counted(round(needs.closed_days[row]), 'more day')}, as the supplier closes."
        )
    if needs.losses[row] > 0:
        yield f"That leaves out {_number(needs.losses[row], 3)} likely to be lost before the order comes."
    if uncapped and (size := _size_reason(portfolio, row)):
        yield size
    if needed < uncapped:
        room, most = portfolio.items.room[row], portfolio.items.maximum[row]
        yield (
            f"It would be {_number(uncapped, 6)}, but the maximum stock of {_number(most)} leaves room for "
            f"{_number(room)}."
        )
    if proposed > needed:
        yield f"{_number(proposed - needed, 6)} are added, to reach the supplier's minimum order value."
    elif proposed < needed:
        yield (
            f"Its {_number(needed, 6)} are held back, as the order is under the supplier's minimum and can "
            "wait."
        )


def _size_reason(portfolio: Portfolio, row: int) -> str:
    rules, amount = portfolio.rules, portfolio.needs.uncapped[row]
    packs = f"in packs of {_number(rules.pack[row])}" if rules.pack[row] not in (0, 1) else ""
    if amount <= rules.minimum[row] + max(rules.pack[row] - 1, 0):
        return (
            f"The minimum order is {_number(rules.minimum[row])}{', ' if packs else ''}{packs}."
            if rules.minimum[row]
            else (f"It comes {packs}." if packs else "")
        )
    if rules.tops_up[row] or not portfolio.planned[row]:
        return f"It comes {packs}." if packs else ""
    quantity, cost = _number(rules.least[row], 6), rules.order_cost[row]
    given = (
        portfolio.settings[row].policy.order_quantity
        or portfolio.master.figures[ItemField.ORDER_QUANTITY][row] > 0
    )
    why = (
        "as given"
        if given
        else "the cheapest for its forecast"
        if cost > 0
        else "four weeks' demand"
        if cost == 0
        else "the least there is"
    )
    more = " It takes more than that to pass the reorder point." if amount > rules.least[row] else ""
    return f"Its order quantity is {quantity}, {why}{', ' if packs else ''}{packs}.{more}"


def on_orders(portfolio: Portfolio) -> tuple[Notice, ...]:
    """Warnings where an order is not simply what its items need."""
    found = [warning("minimum-value", text) for text in supplier_remarks(portfolio).values()]
    found += portfolio.master.sent_notices
    is_kept = portfolio.master.knows_on_order or portfolio.inputs.portfolio.sent_lines
    if not is_kept and (portfolio.order_now > 0).any():
        text = (
            "Nothing says what is on order already, so goods that are on their way would be ordered again. "
            "Open a list of your open orders (--orders FILE), or give the item table an On order column."
        )
        found.append(warning("nothing-on-order", text))
    names = portfolio.master.names
    if capped := [names[row] for row in np.flatnonzero(portfolio.needs.amount < portfolio.needs.uncapped)]:
        text = (
            f"{words.counted(len(capped), 'order is', 'orders are')} cut to the maximum stock, which lowers "
            "the service: "
        )
        found.append(warning("maximum-stock", f"{text}{words.some_of(capped)}."))
    years = portfolio.order_now / np.fmax(portfolio.annual_demand, 1e-300)
    is_vast = (years > _MOST_YEARS) & (portfolio.lead_days > DAYS_IN_YEAR)
    if vast := [names[row] for row in np.flatnonzero(is_vast)]:
        text = (
            f"{words.counted(len(vast), 'line is', 'lines are')} for years of demand, because the lead time "
            f"comes out as over a year: {words.some_of(vast)}. Look for old orders that were never closed, "
            "or type a lead time."
        )
        found.insert(0, warning("years-of-demand", text))
    if broken := [names[row] for row in portfolio.edits if any(broken_rules(portfolio, row))]:
        text = (
            f"{words.counted(len(broken), 'line that you changed breaks', 'lines that you changed break')} "
            "a pack, a minimum or a maximum: "
        )
        found.append(warning("line-breaks-rule", f"{text}{words.some_of(broken)}."))
    return tuple(found)


def supplier_remarks(portfolio: Portfolio) -> dict[str, str]:
    found, edited = {}, {portfolio.suppliers[row] for row in portfolio.edits}
    for name, (minimum, needed, filled, days, urgent) in portfolio.proposal[1].items():
        said = (
            f"The order of {money(portfolio, needed)} from {name} was under its minimum of "
            f"{money(portfolio, minimum)}"
        )
        more = (
            f"{money(portfolio, filled - needed)}, which is {words.counted(max(round(days), 1), 'day')} of "
            "its items' demand"
        )
        waiting = f"{words.counted(urgent, 'item')} at risk of running out"
        if not urgent:
            other = f"To fill it up would take {more}." if filled >= minimum else "It cannot be filled up."
            found[name] = f"{said}. It is held back, as nothing on it is urgent. {other}"
        elif filled >= minimum:
            found[name] = f"{said}. It is filled up with {more}. To hold it back would put {waiting}."
        else:
            found[name] = f"{said}, and cannot be filled up. To hold it back would put {waiting}."
    for name, minimum in zip(edited, by_item(portfolio.terms, [*edited], "minimum_value"), strict=True):
        if minimum > 0:
            found.pop(name, None)
            value = float(np.nansum(portfolio.order_value[np.equal(portfolio.suppliers, name)]))
            if 0 < value < minimum:
                found[name] = (
                    f"With your changes, the order of {money(portfolio, value)} from {name} is under its "
                    f"minimum of {money(portfolio, minimum)}."
                )
    return dict(sorted(found.items()))
