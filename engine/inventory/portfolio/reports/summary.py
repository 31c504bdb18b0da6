"""A portfolio in plain sentences."""

import math
from datetime import date

import numpy as np

from engine import words
from engine.inventory.inputs import Goal
from engine.inventory.portfolio.master.item_master import ItemMaster
from engine.inventory.portfolio.portfolio import Portfolio
from engine.inventory.portfolio.reports.changes import Changes
from engine.inventory.portfolio.reports.order_list import by_supplier, running_out
from engine.inventory.portfolio.reports.projection import projection_of
from engine.inventory.portfolio.reports.totals import Totals
from engine.inventory.portfolio_inputs import ItemField
from engine.notices import Notice, warning
from engine.reading.vocabulary import plain

NO_STOCK = "To see what to order today, give each item's stock on hand, in an item table or under All items."


def money(portfolio: Portfolio, amount: float) -> str:
    """An amount with the costs' currency sign, or else with cents, so that it is not taken for a count."""
    sign, size = portfolio.master.currency, abs(round(amount))
    figure = f"{sign}{words.number(size)}" if sign else words.fixed(abs(amount), 2)
    return f"-{figure}" if amount <= -0.5 else figure


def order_sentence(portfolio: Portfolio) -> str:
    if not portfolio.knows_stock:
        return NO_STOCK
    orders = [order for order in by_supplier(portfolio) if order.lines]
    said = "Nothing needs ordering today."
    if orders:
        suppliers, value = sum(bool(order.supplier) for order in orders), sum(order.value for order in orders)
        uncosted = int(((portfolio.order_now > 0) & ~(portfolio.unit_cost > 0)).sum())
        said = f"Order {words.counted(sum(order.lines for order in orders), 'item')} today"
        said += f" from {words.counted(suppliers, 'supplier')}" if suppliers else ""
        said += f", for {money(portfolio, value)}" if value else ""
        said += (f" (leaving out {words.number(uncosted)} with no cost)" if value and uncosted else "") + "."
    if portfolio.edits:
        said += f" You have changed {words.counted(len(portfolio.edits), 'line')}."
    if sent := {
        one.item: one.quantity for one in portfolio.inputs.portfolio.sent_lines if one.is_on_the_list
    }:
        listed = {
            portfolio.master.names[row]: portfolio.order_now[row]
            for row in np.flatnonzero(portfolio.order_now > 0)
        }
        said += (
            " The purchase orders are made."
            if sent == listed
            else " The list has changed since you made its purchase orders."
        )
    if overdue := int(portfolio.stock.overdue.sum()):
        said += f" {words.counted(overdue, 'item has', 'items have')} an overdue order."
    if short := int(running_out(portfolio).sum()):
        said += f" Chase {words.counted(short, 'item')} likely to run out before what is on order arrives."
    if unknown := int((portfolio.planned & ~(portfolio.order_now >= 0)).sum()):
        said += f" The stock of {words.counted(unknown, 'item')} is not known."
    if unplanned := int((~portfolio.planned).sum()):
        said += f" {words.counted(unplanned, 'item has', 'items have')} no plan."
    return said


def basis_sentence(portfolio: Portfolio) -> str:
    """The day that the list was made for, and how often it takes the planner to order."""
    days, orders, today = portfolio.policy.review_days, portfolio.master.records.orders, portfolio.today
    when = today.isoformat() if today else "the time just after the history"
    interval = f"every {words.counted(days, 'day')}" if days else "the moment that an item needs it"
    said = f"Made for {when}, and for ordering {interval}"
    if others := int((portfolio.planned & (portfolio.rules.review_days != (days or 0))).sum()):
        said += f" ({words.counted(others, 'item has its', 'items have their')} own interval)"
    if (
        orders
        and orders.outstanding
        and orders.as_of
        and (day := date.fromordinal(int(orders.as_of))) != today
    ):
        said += f". Open orders have waited until {day.isoformat()}"
    if sent := portfolio.master.sent:
        said += f". {words.counted(len(sent), 'line is', 'lines are')} on the way"
    return f"{said}."


def on_review(portfolio: Portfolio) -> tuple[Notice, ...]:
    """A level for stock that is watched all the time is too low for a planner who looks once a week."""
    if portfolio.policy.review_days or portfolio.rules.review_days.all() or not portfolio.knows_stock:
        return ()
    text = (
        "These levels hold only if you order the moment that an item reaches its reorder point. If you look "
        'once a week, choose that under "I order" (--review-days 7).'
    )
    return (warning("continuous-review", text),)


def plan_sentence(portfolio: Portfolio, totals: Totals) -> str:
    failed, doubtful = int((~portfolio.planned).sum()), int((portfolio.planned & portfolio.doubtful).sum())
    parts = [f"{words.counted(totals.items, 'item')} planned"]
    parts += [f"{words.number(doubtful)} of them with warnings"] if doubtful else []
    parts += [f"{words.number(failed)} could not be"] if failed else []
    said = "; ".join(parts) + "."
    if math.isnan(totals.safety_stock_value):
        return said
    uncosted = int((portfolio.planned & ~(portfolio.unit_cost > 0)).sum())
    besides = f", besides {words.counted(uncosted, 'item')} with no cost" if uncosted else ""
    return f"{said} Safety stock is worth {money(portfolio, totals.safety_stock_value)}{besides}."


def comparison_sentence(portfolio: Portfolio, totals: Totals) -> str:
    """The levels in use against ours or, where there are none, ours alone."""
    service = "fill rate" if portfolio.policy.goal is Goal.FILL_RATE else "cycle service"
    if not totals.items:
        return ""
    if not totals.compared:
        value = totals.ours.stock_value
        held = "" if math.isnan(value) else f", with {money(portfolio, value)} in stock on an average day"
        return f"The plan gives a {service} of {words.percent(totals.ours.service)}{held}."
    some = f" for {words.counted(totals.compared, 'item')}" if totals.compared < totals.items else ""
    said = (
        f"The levels in use{some} give a {service} of {words.percent(totals.in_use.service)}. "
        f"Ours give {words.percent(totals.proposed.service)}"
    )
    net = totals.money_needed - totals.money_freed
    if math.isnan(net):
        return f"{said}."
    return (
        f"{said}, and {'need' if net > 0 else 'free'} "
        f"{money(portfolio, abs(net))}{' more' if net > 0 else ''}."
    )


def excess_sentence(portfolio: Portfolio) -> str:
    if not portfolio.knows_stock:
        return NO_STOCK
    projection, cost = projection_of(portfolio), portfolio.unit_cost
    if not (count := int((projection.excess > 0).sum())):
        return "No item has more than the plan calls for."
    said = f"{words.counted(count, 'item has', 'items have')} more than the plan calls for"
    excess, dead, open_ = (
        float(np.nansum(own * cost))
        for own in (projection.excess, projection.dead, projection.can_be_put_off)
    )
    said += f", worth {money(portfolio, excess)}." if excess else "."
    said += f" Of that, {money(portfolio, dead)} is dead stock." if dead else ""
    return said + (f" Open orders for {money(portfolio, open_)} could be put off." if open_ else "")


def spend_sentence(portfolio: Portfolio) -> str:
    if not portfolio.knows_stock:
        return NO_STOCK
    spend = projection_of(portfolio).spend
    if not (total := float(spend.values.sum())):
        return "Give each item's unit cost in an item table, to see what will be spent."
    return (
        f"If demand is as forecast, orders from now to the end of {spend.months[-1]} come to "
        f"{money(portfolio, total)}."
    )


def changes_sentence(portfolio: Portfolio, changes: Changes) -> str:
    baseline = portfolio.inputs.portfolio.baseline
    then = baseline.until if baseline else None
    since = f"Since the plan on demand up to {then.isoformat()}" if then else "Since the last reload"
    up, down = (int((sign * changes.level_change > 1e-9).sum()) for sign in (1, -1))
    said = f"{since}, {words.counted(up, 'level')} rose and {words.number(down)} fell."
    if not (up or down):
        said = f"{since}, no level has changed."
    if changes.new:
        said += f" New: {words.some_of(changes.new)}."
    if changes.gone:
        said += f" Gone: {words.some_of(changes.gone)}."
    return said


def item_table_sentence(master: ItemMaster) -> str:
    """What was read, so that a wrong guess can be seen."""
    if (read := master.read) is None:
        return ""
    columns = [
        field.label.lower() + ("" if plain(name).startswith(plain(field.label)) else f' in "{name}"')
        for field, at in read.columns.items()
        if field is not ItemField.ITEM and (name := read.table.name(at))
    ]
    has = f"has {words.listed(columns)}" if columns else "has no column that Fractile knows by its heading"
    return f"The item table lists {words.counted(len(read.first_of), 'item')}, and {has}."
