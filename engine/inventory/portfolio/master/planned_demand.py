"""The items' histories once the planner's knowledge is applied: successions, events and one-offs."""

from collections import defaultdict
from dataclasses import replace

from engine.inventory.cache import Cache
from engine.inventory.events import Knowledge, OneOffChoice
from engine.inventory.history_review.review import ItemEvents, before_launch, events_by_item, reviewed
from engine.inventory.history_review.successions import is_succession, with_successions
from engine.inventory.inputs import InventoryInputs
from engine.inventory.portfolio.master.item_master import ItemMaster, master_of
from engine.inventory.portfolio.master.sent_lines import with_sent_lines
from engine.inventory.portfolio_inputs import CLASSES
from engine.inventory.tables.events import EventRows, read_events
from engine.inventory.tables.history import Records
from engine.inventory.tables.items.rows import ItemRows, read_items
from engine.inventory.tables.records import read_records
from engine.inventory.tables.supplier_terms import SupplierRows, read_supplier_terms
from engine.notices import Notice
from engine.progress import Progress, checkpoint, silent
from engine.reading import Workbook, code_key


def read_master(
    inputs: InventoryInputs,
    workbook: Workbook | None,
    progress: Progress = silent,
    cache: Cache | None = None,
) -> ItemMaster:
    """All the tables, read. `workbook` is the open one, where they are unless they name their own."""
    cache, tables = cache or Cache(), inputs.tables
    records, knowledge = read_records(inputs, workbook, progress, cache), tables.knowledge
    read = cache.result(read_items, tables.items, workbook) if tables.items and records.demand else None
    filed = (
        cache.result(read_events, knowledge.event_table, workbook) if knowledge.event_table else EventRows()
    )
    master = cache.result(
        _planned_master, records, read, knowledge, filed, tables.finds_one_offs, cache=cache
    )
    checkpoint()
    if tables.suppliers:
        master = cache.result(
            _with_suppliers, master, cache.result(read_supplier_terms, tables.suppliers, workbook)
        )
    if tables.sent_lines:
        master = cache.result(with_sent_lines, master, tables.sent_lines, tables.sent_until)
    _ = (
        master.classes,
        master.suppliers,
        master.typical_quotes,
        master.open_orders,
    )  # here, since the window would wait for them
    return master


def event_targets(master: ItemMaster) -> tuple[list[str], list[str]]:
    """The items, and the classes and suppliers, that an event can be for."""
    records = master.records
    items = dict.fromkeys(
        name for one in master.names if one for name in (records.item_and_location(one)[0], one)
    )
    classes = [f"Class {name}" for name in CLASSES if name in master.classes]
    return [*items], [*classes, *sorted(set(master.suppliers) - {""}, key=str.casefold)]


def _planned_master(
    records: Records,
    read: ItemRows | None,
    knowledge: Knowledge,
    filed: EventRows,
    detect: bool,
    cache: Cache,
) -> ItemMaster:
    """Each step is kept in the cache, so that a change to an item's stock or cost forecasts nothing again."""
    every = (*knowledge.events, *filed.events) if records.demand else ()
    master = master_of(records, read, cache)
    names = frozenset(_groups(master)) if every else frozenset()
    successions = tuple(event for event in every if is_succession(event, records, names))
    if successions:
        master = master_of(cache.result(with_successions, records, successions), read, cache)
    waits = filter(None, (before_launch(event, master.records) for event in successions))
    events, recorded = (*(event for event in every if event not in successions), *waits), master.records

    def with_events(master: ItemMaster) -> ItemMaster:
        by_item, notices = events_by_item(recorded, events, _groups(master) if events else {})
        return replace(
            master,
            records=cache.result(
                _reviewed, recorded, by_item, knowledge.one_offs, detect, (*filed.notices, *notices)
            ),
            events=every,
        )

    planned = with_events(master)
    # A one-off can have put an item in another class than it has without it.
    return with_events(planned) if events and (planned.classes != master.classes).any() else planned


def _with_suppliers(master: ItemMaster, rows: SupplierRows) -> ItemMaster:
    return replace(master, filed_terms=rows.terms, notices=(*master.notices, *rows.notices))


def _reviewed(
    records: Records,
    events: ItemEvents,
    choices: tuple[OneOffChoice, ...],
    detect: bool,
    notices: tuple[Notice, ...],
) -> Records:
    found = reviewed(records, events, choices, detect)
    return replace(found, notices=(*found.notices, *notices)) if notices else found


def _groups(master: ItemMaster) -> dict[str, list[str]]:
    """The items of each supplier and each class, by `code_key`."""
    found = defaultdict(list)
    for name, supplier, abc in zip(master.records.demand, master.suppliers, master.classes, strict=False):
        for key in {supplier, abc, abc and f"Class {abc}"} - {""}:
            found[code_key(key)].append(name)
    return found
