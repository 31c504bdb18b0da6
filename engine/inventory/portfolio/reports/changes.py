"""What a reload changed: this week's plan against the one before it."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from engine import words
from engine.errors import FractileError
from engine.inventory.cache import Cache
from engine.inventory.inputs import InventoryInputs
from engine.inventory.portfolio.master.item_master import ItemMaster
from engine.inventory.portfolio.master.overrides import with_named_overrides
from engine.inventory.portfolio.master.planned_demand import read_master
from engine.inventory.portfolio.master.sent_lines import day_of, off_the_list, still_unknown
from engine.inventory.portfolio.planning import has_portfolio, plan_portfolio
from engine.inventory.portfolio.portfolio import Portfolio
from engine.inventory.portfolio_inputs import Baseline
from engine.numerics.arrays import Floats, Ints
from engine.progress import Progress
from engine.reading import Workbook

_WORTH_SAYING = 0.02  # as a share of what a figure was


@dataclass(frozen=True, eq=False)
class Changes:
    """`rows` are the portfolio's that changed, most first. The other arrays have an entry for every item."""

    rows: Ints
    old_level: Floats
    level_change: Floats
    money: Floats  # the change of level times the unit cost
    reasons: list[str]
    new: tuple[str, ...]
    gone: tuple[str, ...]


def with_baseline(
    inputs: InventoryInputs,
    workbook: Workbook | None,
    old_inputs: InventoryInputs,
    old_workbook: Workbook | None,
    progress: Progress,
    cache: Cache,
) -> InventoryInputs:
    """Reloaded inputs, with the plan that the old ones gave. Unchanged files keep the last one."""
    old_books, books = (old_workbook, *old_inputs.workbooks), (workbook, *inputs.workbooks)
    if not old_inputs.is_set or (len(books) == len(old_books) and all(map(_same_cells, old_books, books))):
        return inputs
    # The stock has moved on, so last week's changes to the order would order the goods again.
    choices = replace(inputs.portfolio, line_edits=())
    old, new = (
        _master_if_any(*pair, progress, cache) for pair in ((old_inputs, old_workbook), (inputs, workbook))
    )
    # A second reload of one week, as after a stock was corrected, is still set against the week before.
    is_same_week = bool(old and new and old.records.today and old.records.today == new.records.today)
    if not is_same_week:
        choices = replace(choices, sent_lines=off_the_list(choices.sent_lines))
    if old and new:
        day = None if is_same_week else day_of(old, old_inputs.forecast.plan_from)
        choices = replace(choices, sent_lines=still_unknown(choices.sent_lines, old, new, day))
    if old and has_portfolio(old) and not (is_same_week and choices.baseline):
        with suppress(FractileError):  # there was no plan, so there is nothing to compare with
            choices = replace(choices, baseline=baseline_of(plan_portfolio(old_inputs, old, progress, cache)))
    inputs = replace(inputs, portfolio=choices)
    return with_named_overrides(inputs, old) if old else inputs


def _master_if_any(
    inputs: InventoryInputs, workbook: Workbook | None, progress: Progress, cache: Cache
) -> ItemMaster | None:
    try:
        return read_master(inputs, workbook, progress, cache)
    except FractileError:
        return None  # planning gives the reason


def baseline_of(portfolio: Portfolio) -> Baseline:
    return Baseline(
        portfolio.master.last_date,
        portfolio.master.names,
        tuple(portfolio.master.classes.tolist()),
        portfolio.level,
        portfolio.targets,
        _demand(portfolio),
        portfolio.lead_days,
    )


def changes_of(portfolio: Portfolio) -> Changes | None:
    """Items go by the money that their level moved, or else by the share. None before the first reload."""
    old, master = portfolio.inputs.portfolio.baseline, portfolio.master
    if old is None:
        return None
    old_rows = {name: row for row, name in enumerate(old.items)}
    was = np.array([old_rows.get(name, -1) for name in master.names])

    def then(values: Floats) -> Floats:
        return np.append(values, np.nan)[was]

    level, classes = then(old.levels), np.array([*old.classes, ""])[was]
    change = np.nan_to_num(portfolio.level) - np.nan_to_num(level)
    moved = (np.abs(change) > 1e-9) | (was < 0) | (classes != master.classes)
    rows = np.flatnonzero(moved)
    money, share = change * portfolio.unit_cost, np.abs(change) / np.fmax(np.abs(level), 1.0)
    targets, demand, lead_days = map(then, (old.targets, old.demand, old.lead_days))
    new_demand, reasons = _demand(portfolio), [""] * was.size
    for row in rows.tolist():
        said = [
            _moved("demand", demand[row], new_demand[row]),
            _moved("lead time", lead_days[row], portfolio.lead_days[row]),
        ]
        is_retargeted = abs(targets[row] - portfolio.targets[row]) > 1e-9
        pull = new_demand[row] * portfolio.lead_days[row] - demand[row] * lead_days[row]
        if change[row] and not is_retargeted and (pull * change[row] < 0 or not any(said)):
            said = ["wider range ahead" if change[row] > 0 else "narrower range ahead"]
        if is_retargeted:
            said.append(f"target {words.percent(targets[row])} to {words.percent(portfolio.targets[row])}")
        if classes[row] != master.classes[row]:
            said.append(f"class {classes[row] or 'none'} to {master.classes[row] or 'none'}")
        if np.isnan(level[row]) == portfolio.planned[row]:
            said = ["now has a plan" if portfolio.planned[row] else "no longer has a plan"]
        text = "new item" if was[row] < 0 else ", ".join(filter(None, said))
        reasons[row] = text[:1].upper() + text[1:]
    return Changes(
        rows[np.lexsort((-share[rows], -np.nan_to_num(np.abs(money[rows]))))],
        level,
        change,
        money,
        reasons,
        tuple(name for name in master.names if name not in old_rows),
        tuple(name for name in old.items if name not in master.row_of and not master.records.names_of(name)),
    )


def _demand(portfolio: Portfolio) -> Floats:
    return portfolio.plans.mean_demand


def _moved(what: str, old: float, new: float) -> str:
    if not (old > 0 and abs(new / old - 1) >= _WORTH_SAYING):
        return ""
    if new > 10 * old:
        return f"{what} up over tenfold"
    return f"{what} {'up' if new > old else 'down'} {words.percent(abs(new / old - 1), 2)}"


def _same_cells(old: Workbook | None, new: Workbook | None) -> bool:
    if old is None or new is None:
        return old is new
    before, after = (
        [
            array
            for sheet in book.sheets
            for c in sheet.columns
            for array in (c.rows, c.values, c.packed_texts)
        ]
        for book in (old, new)
    )
    return len(before) == len(after) and all(
        a.tobytes() == b.tobytes() for a, b in zip(before, after, strict=True)
    )
