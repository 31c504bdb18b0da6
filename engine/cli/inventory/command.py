"""`fractile inventory`: a reorder point from models, or from tables of demand and orders.

The command is put together from `_PARTS`, each a module with whichever of these functions it needs:

    add_arguments(parser)
    with_options(inputs, arguments, workbook) -> inputs    `workbook` is a saved project's open one
    examine(study, arguments)                              further work that the rest reports
    record(study) -> dict                                  keys for the top of the JSON
    item_records(study) -> list[dict]                      keys for each of its items
    show(study)                                            printed text
    export(study, arguments, sources) -> notices           files other than the workbook
"""

import argparse
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from engine.cli.inventory import forecast, items, options, ordering, plan, portfolio, reading, suppliers
from engine.cli.inventory.printing import print_notices, say
from engine.cli.output import print_json, show_progress
from engine.cli.projects import add_project_options, named_project
from engine.errors import FractileError
from engine.inventory.cache import Cache
from engine.inventory.portfolio.master.planned_demand import read_master
from engine.inventory.presentation import figures
from engine.inventory.study import InventoryStudy, study
from engine.project.project import Project

_PARTS = (options, reading, plan, items, forecast, suppliers, portfolio, ordering)
_FILE_OPTIONS = ("file", "demand_file", "orders", "items", "events", "suppliers")
_WITH_PROJECT = (
    "--item",
    "--export-erp",
    "--plan-from",
    "--demand-pattern",
    "--back-test",
    "--events",
    "--by-month",
    "--suppliers",
    "--export-orders",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", metavar="FILE", help="a workbook or folder with demand, orders or both"
    )
    parser.add_argument(
        "more_files", nargs="*", metavar="FILE", help="pieces of a table, headers, orders or items"
    )
    parser.add_argument("--export", metavar="OUT.xlsx", help="write the plan as a workbook")
    for add in _each("add_arguments"):
        add(parser)
    add_project_options(parser)


def run(arguments: argparse.Namespace) -> None:
    cache = Cache()
    if saved := named_project(arguments, _WITH_PROJECT, cache):
        if arguments.more_files:
            raise FractileError("A project holds its own files, so no other can go with it.")
        project, opening = saved
        problem = "This project has no inventory plan yet. Make one in the window."
    else:
        project, opening = Project(inventory=options.chosen_inputs(arguments)), options.notices_on(arguments)
        problem = "Give --lead-time-demand, or --demand and --lead-time, or a FILE of demand and orders."
        if project.inventory.demand_table:
            problem = "No table of orders was found. Give --lead-time, --orders, or --from and --to."
    inputs, workbook = project.inventory, project.workbook
    for with_options in _each("with_options"):
        inputs = with_options(inputs, arguments, workbook)
    if not inputs.is_set:
        raise FractileError(problem)
    if arguments.item:
        read_master(inputs, workbook, show_progress, cache).records.item(arguments.item)  # or it is refused
    found = study(
        inputs,
        workbook,
        show_progress,
        cache,
        item=project.shown_item if arguments.item is None else arguments.item,
        all_items=not arguments.item,
        in_depth=bool(arguments.export),
    )
    found = replace(found, notices=(*opening, *found.notices))
    for examine in _each("examine"):
        examine(found, arguments)
    named = (getattr(arguments, name) for name in _FILE_OPTIONS)
    sources = (*replace(project, inventory=inputs).sources, *filter(None, named), *arguments.more_files)
    if arguments.export:
        from engine.export.inventory.plan_sheet import write_study

        write_study(arguments.export, found, sources, show_progress)
    for export in _each("export"):
        found = replace(found, notices=(*found.notices, *export(found, arguments, sources)))
    if arguments.json:
        print_json(_record(found))
        return
    for show in _each("show"):
        show(found)
    print_notices(found.notices)
    for source in figures.sources_of(inputs):
        say(": ".join(source))


def _each(name: str) -> list[Callable[..., Any]]:
    return [getattr(part, name) for part in _PARTS if hasattr(part, name)]


def _record(found: InventoryStudy) -> dict[str, Any]:
    """Where two parts give one key, the later stands."""
    whole = {key: value for record in _each("record") for key, value in record(found).items()}
    if found.items:
        whole["items"] = [{} for _ in range(len(found.items))]
        for item_records in _each("item_records"):
            for row, keys in zip(whole["items"], item_records(found), strict=False):
                row |= keys
    return whole
