"""Each item of the demand table with its row of the item table, and its class."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine import words
from engine.inventory.cache import Cache, cached_on_owner
from engine.inventory.events import Event
from engine.inventory.history_review.first_year import season_questions
from engine.inventory.portfolio.master.classes import abc_classes
from engine.inventory.portfolio.master.matching import (
    new_suppliers,
    respelt_suppliers,
    rows_by_name,
    with_suppliers,
)
from engine.inventory.portfolio.master.open_orders import OpenOrders, open_orders_of
from engine.inventory.portfolio_inputs import ItemField, SentLine, SupplierTerms
from engine.inventory.tables.history import DemandHistory, OpenOrder, Records
from engine.inventory.tables.items.rows import BadCell, ItemRows
from engine.inventory.units import DAYS_IN_YEAR
from engine.notices import Notice, note, warning
from engine.numerics.arrays import Floats, Ints, Mask
from engine.reading import Question, code_key
from engine.reading.questions import Choice, ask, provisional

STOCK_FIELDS = (ItemField.ON_HAND, ItemField.ON_ORDER, ItemField.BACKORDERS)
BY_LOCATION = (*STOCK_FIELDS, ItemField.REORDER_POINT)
TYPED_ITEMS = "Typed items"  # the name of an item table that is in no file
_NOT_BY_LOCATION = "stock-not-by-location"
_FEWEST_SALES = 6


class TypicalQuote(NamedTuple):
    days: float
    notice: Notice


@dataclass(frozen=True, eq=False)
class ItemMaster:
    """The items that have demand, in their table's order, and then those that only the item table lists."""

    records: Records  # with the item table's suppliers
    read: ItemRows | None
    names: tuple[str, ...]
    entries: Ints  # each item's among `read.rows`, or -1
    figures: dict[ItemField, Floats]  # of every field that is a number, with NaN for none
    stock_unread: Mask  # a cell of the item's stock is bad, so its position is not known
    pooled: set[int]  # items whose stock is that of several rows, or whose row is that of several items
    remarks: dict[int, list[Notice]]  # on some of the items
    notices: tuple[Notice, ...]  # on the whole table
    not_ordered: Mask  # services and disabled items
    events: tuple[Event, ...] = ()  # the typed ones, and then those of the file
    filed_terms: tuple[SupplierTerms, ...] = ()  # from the supplier table's file
    sent: tuple[tuple[int, OpenOrder], ...] = ()  # Fractile's own orders that are on their way, by row
    come: tuple[SentLine, ...] = ()  # and those that have come since the last reload
    sent_notices: tuple[Notice, ...] = ()

    @cached_property
    def questions(self) -> tuple[Question, ...]:
        """About all three tables."""
        return (
            *self.records.questions,
            *(self.read.questions if self.read else ()),
            *season_questions(self.records),
            *self._site_questions(),
        )

    def _site_questions(self) -> list[Question]:
        """Demand by site cannot be set against one stock for each item."""
        reading = self.records.demand_reading
        lacks = any(one.code == _NOT_BY_LOCATION for said in self.remarks.values() for one in said)
        if not (lacks and reading) or any(one.topic == "location" for one in reading.questions):
            return []
        source = reading.source
        text = (
            f'The demand is split by "{source.location}", but the stock is not. Is there one stock for all?'
        )
        apart = Choice("No, plan each apart, with no order list", {"location": source.location})
        return [ask(source, "location", text, Choice("Yes, add up their demand", {"location": ""}), apart)]

    @cached_property
    def row_of(self) -> dict[str, int]:
        return {name: row for row, name in enumerate(self.names)}

    @cached_property
    def _row_by_code(self) -> dict[str, int]:
        return {code_key(name): row for row, name in enumerate(self.names)}

    def find(self, name: str) -> int | None:
        """The row of the item that has demand under this name, however spelt. No name is the first."""
        row = self.row_of.get(name, self._row_by_code.get(code_key(name))) if name else 0
        return row if row is not None and row < len(self.records.demand) else None

    @cached_property
    def typical_quotes(self) -> dict[int, TypicalQuote]:
        """For each item with no quote and no delivery: the median quote of its supplier, or of the table."""
        quoted = self.figures[ItemField.LEAD_TIME]
        known, found = np.isfinite(quoted), {}
        suppliers = np.array(self.texts(ItemField.SUPPLIER))
        for row in np.flatnonzero(~known[: len(self.records.demand)]).tolist() if known.any() else ():
            if self.records.item(self.names[row]).orders is None:
                theirs = known & (suppliers == suppliers[row])
                whose = str(suppliers[row]) if theirs.any() else ""
                days = float(np.median(quoted[theirs if whose else known]))
                text = (
                    f"This item has no lead time, so it takes {words.number(days, 3)} days, the median of "
                    f"those quoted {f'by {whose}' if whose else 'for the other items'}. Give it its own."
                )
                found[row] = TypicalQuote(days, warning("typical-lead-time", text))
        return found

    @cached_property
    def suppliers(self) -> list[str]:
        """Each item's in the item table, or else in the tables of demand and orders."""
        records, listed = self.records, self.texts(ItemField.SUPPLIER)
        pairs = zip(self.names, listed, strict=True)
        return [own or (records.supplier(name) if name in records.demand else "") for name, own in pairs]

    @cached_property
    def yearly_demand(self) -> Floats:
        """A year's demand at the last year's rate or, for a rare seller, that since its sixth last sale."""
        histories = (self.records.demand.get(name) for name in self.names)
        return np.array([_yearly_demand(history) if history else np.nan for history in histories])

    @cached_property
    def open_orders(self) -> OpenOrders:
        on_hand, on_order, owed = (self.figures[field] for field in STOCK_FIELDS)
        free = on_hand - np.nan_to_num(owed)
        found = open_orders_of(self.records, self.names, free, on_order, self.yearly_demand)
        for row, order in self.sent:
            found.by_row[row] = (*found.by_row.get(row, ()), order)
        return found

    @cached_property
    def yearly_value(self) -> Floats:
        return self.yearly_demand * self.figures[ItemField.UNIT_COST]

    @cached_property
    def classes(self) -> NDArray[np.str_]:
        costed = self.has(ItemField.UNIT_COST)
        return abc_classes(self.yearly_value if costed else self.figures[ItemField.UNIT_COST])

    @cached_property
    def last_date(self) -> date | None:
        """The last date of the demand history."""
        return max(
            filter(None, (history.last_date for history in self.records.demand.values())), default=None
        )

    @cached_property
    def currency(self) -> str:
        """The sign that the costs or their heading carry, if any."""
        if not self.read or ItemField.UNIT_COST not in self.read.columns:
            return ""
        table, column = self.read.table, self.read.columns[ItemField.UNIT_COST]
        found = re.search("[$€£¥₹]", table.name(column) + table.numbers(column).unit)
        return found[0] if found else ""

    @property
    def knows_on_order(self) -> bool:
        """Whether a table tells of goods on their way, if only that there are none."""
        book = self.records.orders
        return self.lists_on_order or bool(book and book.as_of)

    @property
    def lists_on_order(self) -> bool:
        """Whether the item table's file has a column of what is on order. A typed one is not kept up."""
        if not (self.read and self.has(ItemField.ON_ORDER)):
            return False
        table, column = self.read.table, self.read.columns[ItemField.ON_ORDER]
        is_added = any((edit.row, edit.column) == (table.header_row, column) for edit in table.source.edits)
        return not is_added and not (table.source.workbook and table.source.workbook.name == TYPED_ITEMS)

    @property
    def stock_notices(self) -> tuple[Notice, ...]:
        """Notices on the open orders, where those are needed for a stock position."""
        needed = np.isfinite(self.figures[ItemField.ON_HAND]) & np.isnan(self.figures[ItemField.ON_ORDER])
        return self.open_orders.notices if needed.any() else ()

    @cached_on_owner
    def texts(self, field: ItemField) -> list[str]:
        found = self.read.texts.get(field) if self.read else None
        return [found[entry] if found and entry >= 0 else "" for entry in self.entries.tolist()]

    def has(self, field: ItemField) -> bool:
        return bool(self.read and field in self.read.columns)


def master_of(records: Records, read: ItemRows | None, cache: Cache) -> ItemMaster:
    """`planned_demand.read_master` reads the tables, and adds what the planner knows."""
    return cache.result(_master, records, read, cache=cache)


def _master(records: Records, read: ItemRows | None, cache: Cache) -> ItemMaster:
    matches = rows_by_name(records, read) if read else {name: [] for name in records.demand}
    inherited = {old: matches.pop(old, []) for old in records.replaced}
    unlisted = {name for name, group in matches.items() if not group}
    for old, new in records.replaced.items():  # one that is not listed yet goes by the old item's row
        matches[new] = matches[new] or inherited.pop(old)
    names, groups = tuple(matches), list(matches.values())
    entries = np.array([group[0] if group else -1 for group in groups], np.int64)
    given = read.figures if read else {}
    figures = {
        field: np.append(given.get(field, np.full(entries.max(initial=0) + 1, np.nan)), np.nan)[entries]
        for field in ItemField
        if not field.is_text
    }
    master = ItemMaster(
        records,
        read,
        names,
        entries,
        figures,
        np.zeros(len(names), bool),
        set(),
        {},
        (),
        np.zeros(len(names), bool),
    )
    if read is None:
        return replace(master, notices=tuple(provisional(master.questions)))
    remarks: dict[int, list[Notice]] = defaultdict(list)
    _sort_out_locations(master, read, groups, remarks)
    _take_over_stock(master, read, inherited, remarks)
    bad_cells = _bad_cells_by_entry(read)
    for row, group in enumerate(groups):
        for cell in (cell for entry in group for cell in bad_cells.get(entry, ())):
            remarks[row].append(cell.notice)
            master.stock_unread[row] |= cell.field in (*STOCK_FIELDS, ItemField.COMMITTED)
        if names[row] not in unlisted and all(entry in read.not_ordered for entry in group):
            master.not_ordered[row] = True
            remarks[row].append(
                note("not-ordered", f"This item is not ordered, as {read.not_ordered[group[0]]}.")
            )
        if not group:
            text = "The item table does not list this item, so it takes the general settings."
            remarks[row].append(warning("not-in-item-table", text))
    unmatched, records = _on_unmatched(master), _with_listed_suppliers(master, remarks, cache)
    master = replace(master, records=records, remarks=dict(remarks))
    return replace(
        master, notices=(*provisional(master.questions), *read.notices, *_on_bad_cells(read), *unmatched)
    )


def _with_listed_suppliers(master: ItemMaster, remarks: dict[int, list[Notice]], cache: Cache) -> Records:
    """An item that has gone to a new supplier goes by its quote, and not by the old one's deliveries."""
    records, quoted = master.records, master.figures[ItemField.LEAD_TIME]
    pairs = zip(records.demand, master.texts(ItemField.SUPPLIER), strict=False)
    listed, afresh = {name: supplier for name, supplier in pairs if supplier}, []
    for name, spelling in respelt_suppliers(records, listed).items():
        text = f'"{listed[name]}" is taken to be the order table\'s "{spelling}".'
        remarks[master.row_of[name]].append(note("supplier-respelt", text))
        listed[name] = spelling
    for name in new_suppliers(records, listed):
        row, text = master.row_of[name], f"The order table has no order from {listed[name]}, so "
        if quoted[row] > 0:
            afresh.append(name)
            remarks[row].append(note("new-supplier", f"{text}the quoted lead time stands."))
        else:
            text += "the item keeps its last supplier's lead times. Give it a quoted lead time."
            remarks[row].append(warning("new-supplier", text))
    changed = tuple(pair for pair in listed.items() if pair[1] != records.supplier_of.get(pair[0]))
    # The same object while the suppliers stay, so that editing a cost does not fit every item again.
    return cache.result(with_suppliers, records, changed, tuple(afresh)) if changed or afresh else records


def _sort_out_locations(
    master: ItemMaster, read: ItemRows, groups: list[list[int]], remarks: dict[int, list[Notice]]
) -> None:
    """Sum the stock, or mark it as unknown, where only one of the two tables tells locations apart."""
    users = np.bincount(master.entries + 1)[master.entries + 1]
    present = [field for field in BY_LOCATION if field in read.figures]
    master.pooled.update(
        row for row, group in enumerate(groups) if len(group) > 1 or (group and users[row] > 1)
    )
    for row in master.pooled if present else ():
        if len(group := groups[row]) > 1:
            for field in present:
                parts = read.figures[field][group]
                master.figures[field][row] = np.nan if np.isnan(parts).all() else np.nansum(parts)
            text = f"Demand is not split by location, so the stock at its {len(group)} locations is added up."
            remarks[row].append(note("locations-summed", text))
        else:
            for field in present:
                master.figures[field][row] = np.nan
            text = (
                f"This item has demand at {users[row]} locations but one row in the item table, so its stock "
                "here is not known. Give the item table a column of locations, or the demand none."
            )
            remarks[row].append(warning(_NOT_BY_LOCATION, text))


def _take_over_stock(
    master: ItemMaster, read: ItemRows, inherited: dict[str, list[int]], remarks: dict[int, list[Notice]]
) -> None:
    """What a replaced item has, awaits and owes counts as its successor's."""
    for old, group in inherited.items():
        row = master.row_of[master.records.replaced[old]]
        for field in (field for field in STOCK_FIELDS if field in read.figures):
            if np.isfinite(theirs := read.figures[field][group]).any():
                master.figures[field][row] = np.nansum([master.figures[field][row], *theirs])
        if group:
            master.pooled.add(row)
            remarks[row].append(note("stock-taken-over", f"Its stock includes that of {old}."))


def _bad_cells_by_entry(read: ItemRows) -> dict[int, list[BadCell]]:
    """A row that repeats an item is told of with the item's first."""
    found = defaultdict(list)
    for cell in read.bad_cells:
        found[read.first_of[read.keys[cell.entry]] if cell.field is ItemField.ITEM else cell.entry].append(
            cell
        )
    return found


def _yearly_demand(history: DemandHistory) -> float:
    year = round(DAYS_IN_YEAR / history.period.days)
    amounts = history.known
    (sales,) = amounts.nonzero()
    since = sales[-_FEWEST_SALES] if sales.size >= _FEWEST_SALES else 0
    recent = amounts[min(max(amounts.size - year, 0), since) :]
    return max(float(recent.sum()) / recent.size, 0.0) * year if recent.size else np.nan


def _on_bad_cells(read: ItemRows) -> list[Notice]:
    by_field = defaultdict(list)
    for cell in read.bad_cells:
        by_field[cell.field].append(cell)
    notices = []
    for field, (first, *others) in by_field.items():
        cells = [read.table.cell_name(int(read.rows[cell.entry]), read.columns[field]) for cell in others]
        more = f" The same column has {words.counted(len(others), 'more such cell')}: {words.some_of(cells)}."
        notices.append(warning(first.notice.code, f"Item table: {first.notice}{more if others else ''}"))
    return notices


def _on_unmatched(master: ItemMaster) -> list[Notice]:
    records, book = master.records, master.records.orders
    unlisted = [name for name, entry in zip(master.names, master.entries, strict=True) if entry < 0]
    known = {code_key(records.item_and_location(name)[0]) for name in master.names}
    known |= {item for item, _ in master.read.first_of} if master.read else set()
    only_ordered = [code for code in (book.by_item if book else ()) if code not in known]
    return [
        grade(code, f"{words.counted(len(names), 'item is', 'items are')} {where}: {words.some_of(names)}.")
        for grade, code, where, names in (
            (warning, "not-in-item-table", "in the demand table but not the item table", unlisted),
            (
                warning,
                "no-demand",
                "in the item table but not the demand table",
                master.names[len(records.demand) :],
            ),
            (note, "only-ordered", "in the order table only", only_ordered),
        )
        if any(names)
    ]
