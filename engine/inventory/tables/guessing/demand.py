"""A demand table's layout, and the roles of its columns."""

from dataclasses import fields, replace
from itertools import permutations

import numpy as np

from engine.inventory.table_inputs import DemandTable, Layout, LedgerColumns, Movement
from engine.inventory.tables import groups
from engine.inventory.tables.guessing import evidence
from engine.inventory.tables.guessing.times import counter_and_year, counts_time, with_period
from engine.inventory.tables.guessing.trade import is_of_sales
from engine.inventory.tables.ledger.movement_types import MOST_TYPES
from engine.inventory.tables.outline import section_column
from engine.inventory.tables.time.columns import PeriodColumns, period_columns
from engine.inventory.tables.time.period_names import period_in
from engine.inventory.tables.vocabulary.movements import movement_between
from engine.inventory.units import Period
from engine.reading import Content, Table
from engine.reading.guessing.description import Described, Description, combinations_in, describe, name_of
from engine.reading.guessing.search import Guess
from engine.reading.pieces import follow_in_time
from engine.reading.vocabulary import says

AMOUNTS = "quantity demand sales outflow"
_LEAST_PERIOD_COLUMNS = 6
_LABELS = ("item", "location", "supplier")
_ROLES = ("dates", "counter", "year", "quantity", *_LABELS, *(field.name for field in fields(LedgerColumns)))


def guess_demand(table: Table, layout: Layout | None = None, **given: str) -> DemandTable:
    """`given` are the columns that the user has named, by their fields: the others are guessed to suit."""
    source = DemandTable.of(table.source, sheet=table.sheet.name, asks=True, details=LedgerColumns())
    source = replace(source, skip_far_dates=True, skip_unpriced=True, skip_charges=True)
    source = source if source.has_settled("repeats_once") else replace(source, repeats_once=True)
    periods = wide_columns(table) if layout in (None, Layout.COLUMN_PER_PERIOD) else None
    if periods or layout is Layout.COLUMN_PER_PERIOD:
        source = _across(source, describe(table), periods, given)
    else:
        source = _down(source, describe(table), layout, given)
    return source.with_choices(**given, **({"layout": layout} if layout else {}))


def wide_columns(table: Table) -> PeriodColumns | None:
    """The columns of periods, if there are enough of them to make that the table's layout."""
    found = period_columns(table, list(table.names))
    numeric = sum(table.contents[column] == Content.NUMBERS for column in found.columns)
    labelled = bool(found.columns) and (found.columns[0] > min(table.names) or table.rows.size == 1)
    return found if numeric >= _LEAST_PERIOD_COLUMNS and labelled else None


def guess_rows(table: Description, given: dict[str, str]) -> Guess:
    """The roles in a table whose time runs down its rows."""
    roles = {role: table.named(name) for role, name in given.items() if role in _ROLES}
    return Guess("demand", table, evidence, roles if table.those("is_date") else {"dates": None} | roles)


def ledger_columns(table: Description, guess: Guess) -> LedgerColumns:
    names = {role: name for role, name in guess.names.items() if hasattr(LedgerColumns, role)}
    free = [
        column
        for column in table.columns
        if column.name not in guess.names.values() or column is guess["movement"]
    ]
    source, destination = _ends(
        [column for column in free if column.is_text and column.distinct <= MOST_TYPES]
    )
    if destination and not ((movement := guess["movement"]) and movement.says("movement")):
        names |= {"movement": destination.name, "moved_from": name_of(source)}
    if not names["movement"]:
        names |= {"movement": names["direction"], "direction": ""}
    prices = (c for c in free if c.is_number and c.says("price/total/vague_amount"))
    texts = (c for c in free if c.is_text and c.says("description/customer/supplier/aside/site/attribute"))
    documents = (c for c in free[:10] if (status := guess["status"]) and _heads_its_lines(c, status))
    price, description, document = (name_of(next(found, None)) for found in (prices, texts, documents))
    return LedgerColumns(**names, price=price, description=description, document=document)


def _across(
    source: DemandTable, table: Description, periods: PeriodColumns | None, given: dict[str, str]
) -> DemandTable:
    names = table.table.names
    columns = periods.columns if periods else table.table.holding(Content.NUMBERS) or list(names)
    # Left open, so that a reloaded file's new periods count, unless other figures could pass for periods.
    is_open = bool(periods and periods.times) or all(
        says(names[c], "total") for c in names if c > columns[-1]
    )
    after = [
        c
        for c in names
        if c >= columns[0] and (c in columns or not table.every[c].says("item supplier site"))
    ]
    roles = {role: table.named(given[role]) for role in _LABELS if role in given}
    found = Guess("wide", table, evidence, roles, after).names
    if not (found["item"] or "item" in given or "location" in given):
        found |= {"item": found["location"], "location": ""}
    headings = (periods.names[0] if periods else names[columns[0]], table.table.sheet.name)
    period = (periods and periods.times and periods.times.period) or next(
        filter(None, map(period_in, headings)), None
    )
    source = replace(
        source, layout=Layout.COLUMN_PER_PERIOD, period=period or Period.WEEK, period_assumed=not period
    )
    return source.changed(quantity=names[columns[0]], last="" if is_open else names[columns[-1]], **found)


def _down(
    source: DemandTable, table: Description, layout: Layout | None, given: dict[str, str]
) -> DemandTable:
    """The layouts in which time runs down the rows."""
    if layout in (None, Layout.ROW_PER_PERIOD) and _is_beside_orders(table):
        given = dict.fromkeys(("dates", "counter", *_LABELS), "") | given
    elif layout is Layout.ROW_PER_PERIOD or not table.those("is_date"):
        counter, year = counter_and_year(table, guess_rows(table, given | {"dates": ""})["item"])
        given = {"dates": "", "counter": name_of(counter), "year": name_of(year)} | given
    guess = guess_rows(table, given)
    if table.table.pieces and not (guess["item"] or "item" in given or follow_in_time(table.table)):
        guess = guess_rows(table, given | {"item": table.table.name(table.table.pieces.column)})
    dates, item = guess["dates"], guess["item"]
    above = (
        section_column(table.table, dates.index)
        if dates and (item is None or item.gaps > 0.5 or item is dates or not guess.is_named("item"))
        else None
    )
    sections = above is not None and (
        item is None or item.index == above or not (guess.is_named("item") or "item" in given)
    )
    if above is not None and sections and given.get("item") != "":
        guess, source = (
            guess_rows(table, given | {"item": "", "dates": name_of(dates)}),
            replace(source, sections=True),
        )
    found = {role: name for role, name in (given | guess.names).items() if hasattr(source, role)}
    source = replace(source, **found, details=ledger_columns(table, guess))  # type: ignore[arg-type]
    source = (
        replace(source, item=table.every[above].name) if above is not None and source.sections else source
    )
    items = item_columns(table, source, guess) if layout in (None, Layout.COLUMN_PER_ITEM) else []
    if layout is Layout.COLUMN_PER_ITEM or len(items) > 1:
        items = (
            items
            or [c for c in table.those("is_number") if c.name not in (source.counter, source.year)]
            or table.columns
        )
        last = items[-1].name if items[-1].index < max(table.every) else ""
        source = replace(
            source, layout=Layout.COLUMN_PER_ITEM, quantity=items[0].name, last=last, details=LedgerColumns()
        )
        return with_period(source.changed(**dict.fromkeys(_LABELS, "")), table)
    counts_rows = not source.quantity and not evidence.has_one_row_each(None, guess["item"], dates)
    layout = layout or (Layout.TRANSACTIONS if source.dates else Layout.ROW_PER_PERIOD)
    return with_period(replace(source, layout=layout, counts_rows=counts_rows), table)


def _is_beside_orders(table: Description) -> bool:
    """Beside order and delivery dates, a column of demand is a list of its own."""
    dated, amounts = table.those("is_date"), [c for c in table.those("is_number") if not c.is_money]
    if len(dated) < 2 or is_of_sales(table):
        return False
    if any(c.says("item") for c in table.columns) and not any(c.says("received delivery") for c in dated):
        return False
    has_a_row_a_day = np.unique(dated[0].days).size > 0.7 * dated[0].filled.sum()
    return any(c.says("demand") for c in amounts) or (
        has_a_row_a_day and not any(c.says(AMOUNTS) for c in amounts)
    )


def item_columns(table: Description, source: DemandTable, guess: Guess) -> list[Described]:
    """The columns of amounts that are each an item, where rows are periods and no column names the item."""
    times = [
        column
        for column in table.every.values()
        if column.name in (source.dates, source.counter, source.year)
    ]
    calendar = [column for column in table.every.values() if column in times or counts_time(column.name)]
    if not calendar or ((item := guess["item"]) and (item.is_text or guess.is_named("item"))):
        return []
    columns: list[Described] = []
    for column in (
        c
        for c in table.every.values()
        if c.is_number
        and c not in calendar
        and not c.says("=identifier")
        and not (c.numbers_rows and c.index < calendar[0].index)
    ):
        is_sum = len(columns) > 1 and np.allclose(
            np.nan_to_num(column.numbers), sum(np.nan_to_num(c.numbers) for c in columns), 0.01
        )
        columns += [] if is_sum or column.says("total price cost value") else [column]
    named = [column for column in columns if column.says(AMOUNTS)]
    is_ledger = any(c.says("=inflow =bare_inflow =balance =outflow =returned") for c in columns)
    is_related = any(guess[role] in columns for role in ("balance", "value"))
    filled = times[0].filled.sum() if times else table.size
    is_yearly = (
        bool(times)
        and not source.year
        and times[0].distinct in (12, 52, 53)
        and groups.run_starts(times[0].codes).all()
    )
    repeats = (
        bool(times)
        and not is_yearly
        and (combinations_in(*times) < 0.97 * filled or filled < 0.8 * table.size)
    )
    return [] if is_ledger or is_related or repeats or (named and named != columns) else columns


def _ends(columns: list[Described]) -> tuple[Described | None, Described | None]:
    """The places that goods went from and to: the way round in which most rows are issues."""
    found: dict[tuple[Described | None, Described | None], float] = {(None, None): 0.2}
    for source, destination in permutations(columns[:20], 2):
        starts, ends = source.labels, destination.labels
        is_named = source.says("source") and destination.says("destination")
        is_shared = any(name and name in ends.names for name in starts.names)
        if not source.says("destination") and (
            is_named or (is_shared and destination.share(lambda x: says(x, "customer")))
        ):
            pairs, counts = np.unique(np.c_[starts.codes, ends.codes], axis=0, return_counts=True)
            issued = [
                movement_between(starts.names[a], ends.names[b]) is Movement.ISSUE for a, b in pairs.tolist()
            ]
            found[source, destination] = counts[issued].sum() / counts.sum()
    return max(found, key=found.__getitem__)


def _heads_its_lines(column: Described, status: Described) -> bool:
    """Whether a document's lines share it, where only the first has a status and the rest of the header."""
    further = ~groups.run_starts(column.codes)
    is_own = further.any() and column.distinct > 0.95 * (~further).sum() and not status.filled[further].any()
    return bool(
        is_own
        and any(c.filled[~further].all() and not c.filled[further].any() for c in column.within.columns)
    )
