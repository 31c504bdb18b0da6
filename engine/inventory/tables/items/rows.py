"""Reading the item table: one row for each item, with its costs, its stock and its supplier's terms."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine import words
from engine.errors import FractileError
from engine.inventory.portfolio_inputs import ItemField, ItemTable, QuotedUnit, RepeatedRows
from engine.inventory.tables.guessing import asking
from engine.inventory.tables.time.lead_times import days_in
from engine.notices import Notice, note, warning
from engine.numerics.arrays import Floats, Ints, Mask
from engine.reading import BLANK_LABEL, Table, Workbook, code_key, open_table
from engine.reading.questions import Choice, Question, ask
from engine.reading.table_questions import on_encoding
from engine.reading.vocabulary import says

_LONGEST_LEAD_DAYS = 3650
_NOT_SET = (999, 9999)
_USUAL_UNITS = (QuotedUnit.DAYS, QuotedUnit.WORKING_DAYS, QuotedUnit.WEEKS, QuotedUnit.MONTHS)
REPEATED_ROWS = {
    RepeatedRows.SUM: "Their stock is added up",
    RepeatedRows.LATEST: "The latest row stands",
    RepeatedRows.FIRST: "The first row stands",
}
_NO_ORDER = "No order is worked out for this item."


class _Rule(NamedTuple):
    holds: Callable[[Floats], Mask]
    must: str
    instead: str
    zero_is_empty: bool = False  # ERP systems write 0 where nothing is set


_RULES = {
    ItemField.LEAD_TIME: _Rule(
        lambda days: (days > 0) & (days <= _LONGEST_LEAD_DAYS),
        "above zero and under ten years",
        "It is not used.",
    ),
    ItemField.UNIT_COST: _Rule(lambda x: x > 0, "above zero", "The item has no class, and is in no total."),
    ItemField.PRICE_UNIT: _Rule(
        lambda x: x > 0, "above zero", "The cost is taken as that of one unit.", True
    ),
    ItemField.ORDER_COST: _Rule(lambda x: x > 0, "above zero", "The general setting stands for it."),
    ItemField.ORDER_QUANTITY: _Rule(lambda x: x > 0, "above zero", "It is not used.", True),
    ItemField.MINIMUM_ORDER: _Rule(lambda x: x > 0, "above zero", "Orders have no minimum.", True),
    ItemField.PACK_SIZE: _Rule(lambda x: x > 0, "above zero", "Orders are not rounded to packs.", True),
    ItemField.SERVICE: _Rule(
        lambda share: (share >= 0.5) & (share < 1),
        "at least 50% and below 100%",
        "The class's or the general target stands for it.",
        True,
    ),
    ItemField.ON_HAND: _Rule(np.isfinite, "", _NO_ORDER),
    ItemField.ON_ORDER: _Rule(lambda x: x >= 0, "zero or more", _NO_ORDER),
    ItemField.BACKORDERS: _Rule(lambda x: x >= 0, "zero or more", _NO_ORDER),
    ItemField.COMMITTED: _Rule(lambda x: x >= 0, "zero or more", _NO_ORDER),
    ItemField.RECEIPT_DAYS: _Rule(lambda x: x >= 0, "zero or more", "It is not used."),
    ItemField.STANDARD_COST: _Rule(lambda x: x > 0, "above zero", "It is not used.", True),
    ItemField.MAXIMUM: _Rule(lambda x: x > 0, "above zero", "It is not used.", True),
    ItemField.REORDER_POINT: _Rule(np.isfinite, "", "It is not compared with ours."),
}


class BadCell(NamedTuple):
    entry: int  # among `ItemRows.rows`
    field: ItemField
    notice: Notice


@dataclass(frozen=True, eq=False)
class ItemRows:
    """Each list and array has an entry for each of `rows`. A field with no column is in neither dict."""

    table: Table
    rows: Ints  # of the sheet
    columns: dict[ItemField, int]
    texts: dict[ItemField, list[str]]
    figures: dict[ItemField, Floats]  # NaN where empty or bad; lead times in days, targets as shares
    bad_cells: tuple[BadCell, ...]
    keys: list[tuple[str, str]]  # the `code_key`s of the item and its location
    first_of: dict[tuple[str, str], int]  # the entry of each key
    notices: tuple[Notice, ...]
    not_ordered: dict[int, str]  # the entries of services and disabled items, each with the cell that says so
    questions: tuple[Question, ...]


def read_items(source: ItemTable, workbook: Workbook | None) -> ItemRows:
    """`workbook` is the open one. A bad cell is left out and named, and spoils nothing else."""
    table = open_table(source, workbook)
    columns = {field: table.find(name) for field, name in source.columns.items()}
    every = {field: _texts(table, column) for field, column in columns.items() if field.is_text}
    if ItemField.ITEM not in every and table.kept.sum() > 1:
        raise FractileError("Choose the column of the item table that names the item.")
    named = np.array(list(map(bool, every[ItemField.ITEM])), bool) if ItemField.ITEM in every else True
    positions = np.flatnonzero(table.kept & named)
    texts = {field: [labels[entry] for entry in positions.tolist()] for field, labels in every.items()}
    figures, bad_cells, notices = {}, [], _on_unnamed(table, table.kept & ~np.array(named), columns)
    for field, column in columns.items():
        if not field.is_text:
            figures[field], bad, said = _figures(table, positions, field, column, source.lead_time_unit)
            bad_cells += bad
            notices += said
    _fold_in_aids(figures, texts)
    if ItemField.STANDARD_COST in figures:  # a price that does not hold may well be 0
        costs = figures.get(ItemField.UNIT_COST, np.zeros(positions.size))
        bad_cells = [
            cell for cell in bad_cells if cell.field is not ItemField.UNIT_COST or np.isnan(costs[cell.entry])
        ]
    rows = table.rows[positions]
    items, locations = (texts.get(field, [""] * rows.size) for field in (ItemField.ITEM, ItemField.LOCATION))
    keys = list(zip(map(code_key, items), map(code_key, locations), strict=True))
    order = list(range(rows.size))
    if source.repeated_rows is RepeatedRows.LATEST:
        days = np.zeros(rows.size) if table.row_days is None else np.nan_to_num(table.row_days[positions])
        order = np.argsort(days, kind="stable")[::-1].tolist()
    used = {keys[entry]: entry for entry in reversed(order)}
    first_of = {key: used[key] for key in keys}
    questions = (
        [*asking.on_items(source, table), *on_encoding(source, book)]
        if source.asks and (book := source.workbook or workbook)
        else []
    )
    if len(first_of) < len(keys):
        if source.repeated_rows is RepeatedRows.SUM:
            _sum_shelves(figures, np.array([first_of[key] for key in keys]))
        if source.repeated_rows is RepeatedRows.FIRST:
            bad_cells += _listed_twice(
                table, rows, columns[ItemField.ITEM], items, [first_of[key] for key in keys]
            )
        else:
            notices.append(
                note("rows-merged", f"Some items have several rows. {REPEATED_ROWS[source.repeated_rows]}.")
            )
        if source.on_hand and source.repeated_rows is not RepeatedRows.SUM:
            choices = (Choice(label, {"repeated_rows": how}) for how, label in REPEATED_ROWS.items())
            questions.append(
                ask(
                    source,
                    "repeated_rows",
                    "Some items have several rows in the item table. What is their stock?",
                    *choices,
                )
            )
    if source.lead_time and any(notice.code == "lead-time-unit" for notice in notices):
        units = (Choice(unit.capitalize(), {"lead_time_unit": unit}) for unit in _USUAL_UNITS)
        questions.append(
            ask(source, "lead_time_unit", f'What is "{source.lead_time}" counted in?', *units, taken=0)
        )
    if source.asks and not source.on_hand:
        notices.append(
            note("no-stock", "The item table has no column of stock on hand, so no orders are worked out.")
        )
    reasons = {
        entry: f'"{source.columns[field]}" is "{texts[field][entry]}"'
        for entry, field in _not_ordered(texts).items()
    }
    return ItemRows(
        table,
        rows,
        columns,
        texts,
        figures,
        tuple(bad_cells),
        keys,
        first_of,
        tuple(notices),
        reasons,
        tuple(questions),
    )


def _listed_twice(
    table: Table, rows: Ints, column: int, items: list[str], firsts: list[int]
) -> list[BadCell]:
    found = []
    for entry, first in enumerate(firsts):
        if first != entry:
            one, two = (table.cell_name(int(rows[at]), column) for at in (first, entry))
            text = f'"{items[entry]}" is listed twice, in {one} and {two}. Only the row of {one} is used.'
            found.append(BadCell(entry, ItemField.ITEM, warning("listed-twice", text)))
    return found


def _texts(table: Table, column: int) -> list[str]:
    labels = table.labels(column)
    names = ["" if name == BLANK_LABEL else name for name in labels.names]
    return [names[code] for code in labels.codes.tolist()]


def _figures(
    table: Table, positions: Ints, field: ItemField, column: int, unit: QuotedUnit | None
) -> tuple[Floats, list[BadCell], list[Notice]]:
    read, rule, rows = table.numbers(column), _RULES[field], table.rows[positions]
    values, blank, notices = read.values[positions], read.blank[positions], list(read.notices)
    unset = np.isin(values, _NOT_SET) & (field is ItemField.LEAD_TIME)
    if field is ItemField.LEAD_TIME:
        values, bare = _in_days(table, positions, column, values, unit or QuotedUnit.DAYS)
        if bare and unit is None:
            text = (
                f'Nothing says what "{table.name(column)}" is counted in, so it is read as days. If that is '
                "wrong, choose its unit (--items-lead-time-unit)."
            )
            notices.append(warning("lead-time-unit", text))
    elif field is ItemField.SERVICE:
        values, notices = np.where(values > 1, values / 100, values), []
        # Beside plain numbers, the reader leaves a typed percentage out.
        for entry in np.flatnonzero(np.isnan(values) & ~blank).tolist():
            typed = re.fullmatch(r"(\d+(?:[.,]\d+)?) ?%", table.sheet.column(column).text(int(rows[entry])))
            values[entry] = float(typed[1].replace(",", ".")) / 100 if typed else np.nan
    # A gap in a column of stock is worth naming, but not each cell of one that is still being filled in.
    needed = field is ItemField.ON_HAND and 2 * blank.sum() <= blank.size
    empty = (blank & (not needed)) | ((values == 0) & rule.zero_is_empty)
    good = rule.holds(values) & (np.abs(values) < 1e15) & ~unset
    bad = []
    for entry in np.flatnonzero(~good & ~empty).tolist():
        text = table.sheet.column(column).text(int(rows[entry]))[:30]
        if blank[entry]:
            fault = "is empty"
        elif unset[entry]:
            fault = f"is {text}, which systems write where none is known"
        elif np.isnan(values[entry]):
            fault = f'is "{text}": {read.reasons[positions[entry]] or "not a number"}'
        else:
            fault = f"is {text}, but must be {rule.must or 'an ordinary number'}"
        said = f"{field.label} in {table.cell_name(int(rows[entry]), column)} {fault}. {rule.instead}"
        bad.append(BadCell(entry, field, warning("bad-cell", said)))
    if field is ItemField.UNIT_COST and good.any():
        # Systems that refuse a price of 0 are given a token one.
        for entry in np.flatnonzero(good & (values < min(0.005, np.median(values[good]) / 1000))).tolist():
            said = (
                f"Unit cost in {table.cell_name(int(rows[entry]), column)} is {words.number(values[entry])}, "
                "which is next to zero. It is used, but check that it is a real price."
            )
            bad.append(BadCell(entry, field, warning("token-cost", said)))
    return np.where(good, values, np.nan), bad, notices


def _in_days(
    table: Table, positions: Ints, column: int, values: Floats, unit: QuotedUnit
) -> tuple[Floats, bool]:
    """A cell's own unit, as in '2W', overrules the column's. Also returns whether any cell has none."""
    labels = table.labels(column)
    own = days_in(labels.names)[labels.codes[positions]]
    return np.where(np.isnan(own), values * unit.days, own), bool((np.isnan(own) & (values > 0)).any())


def _fold_in_aids(figures: dict[ItemField, Floats], texts: dict[ItemField, list[str]]) -> None:
    """The fields that only qualify others are worked into those."""
    if ItemField.STANDARD_COST in figures and ItemField.PRICE_CONTROL in texts:
        is_standard = np.array([control.upper() == "S" for control in texts[ItemField.PRICE_CONTROL]], bool)
        moving = figures.get(ItemField.UNIT_COST, np.nan)
        figures[ItemField.UNIT_COST] = np.where(is_standard, figures[ItemField.STANDARD_COST], moving)
    if ItemField.UNIT_COST in figures and ItemField.PRICE_UNIT in figures:
        figures[ItemField.UNIT_COST] /= np.nan_to_num(figures[ItemField.PRICE_UNIT], nan=1.0)
    if ItemField.LEAD_TIME in figures and ItemField.RECEIPT_DAYS in figures:
        figures[ItemField.LEAD_TIME] += (
            np.nan_to_num(figures[ItemField.RECEIPT_DAYS]) * QuotedUnit.WORKING_DAYS.days
        )
    if ItemField.COMMITTED in figures:
        owed = (
            np.nan_to_num(figures.get(field, 0.0)) for field in (ItemField.BACKORDERS, ItemField.COMMITTED)
        )
        figures[ItemField.BACKORDERS] = np.add(*owed)


def _sum_shelves(figures: dict[ItemField, Floats], owners: Ints) -> None:
    """Each item's first row takes the stock of all its rows.

    A figure that they all repeat is the site's own.
    """
    for field in (ItemField.ON_HAND, ItemField.ON_ORDER, ItemField.BACKORDERS):
        if (values := figures.get(field)) is not None and (
            field is ItemField.ON_HAND or not np.array_equal(values, values[owners], equal_nan=True)
        ):
            is_known = np.bincount(owners, np.isfinite(values), owners.size) > 0
            figures[field] = np.where(
                is_known, np.bincount(owners, np.nan_to_num(values), owners.size), np.nan
            )


def _not_ordered(texts: dict[ItemField, list[str]]) -> dict[int, ItemField]:
    reasons: dict[int, ItemField] = {}
    for field, wording in (
        (ItemField.STOCKED, "no"),
        (ItemField.DISABLED, "yes"),
        (ItemField.KIND, "=service =disabled"),
    ):
        marks = {label for label in set(texts.get(field, ())) if says(label, wording)}
        reasons |= {entry: field for entry, label in enumerate(texts.get(field, ())) if label in marks}
    return reasons


def _on_unnamed(table: Table, unnamed: Mask, columns: dict[ItemField, int]) -> list[Notice]:
    filled = np.zeros(unnamed.size, bool)
    for field, column in columns.items():
        if not field.is_text:
            filled |= ~table.numbers(column).blank
    rows = table.rows[unnamed & filled]
    if not rows.size:
        return []
    cell = table.cell_name(int(rows[0]), columns[ItemField.ITEM])
    more = f", and {rows.size - 1} more like it" if rows.size > 1 else ""
    return [warning("no-item-name", f"The item table names no item in {cell}. That row is left out{more}.")]
