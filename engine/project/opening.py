"""From a file or pasted text to a project."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from engine.errors import FractileError
from engine.files import holds_project
from engine.fitting.estimation import check_fittable
from engine.inventory.cache import Cache
from engine.inventory.tables.guessing import is_for_inventory
from engine.inventory.tables.guessing.items import guess_tables
from engine.notices import Notice
from engine.progress import Progress
from engine.project.comparison import prepare
from engine.project.project import Project
from engine.project.reloading import on_changed_files
from engine.project.remembering import Memory, recalled
from engine.project.revisions import on_revisions
from engine.project.storage import read_project
from engine.reading import Extraction, Workbook, extract, open_together, suggest


@dataclass(frozen=True)
class Opened:
    project: Project
    project_file: Path | None = None
    extraction: Extraction | None = None
    problem: str = ""  # why the likeliest column cannot be fitted; another may yet do
    for_planner: bool = False  # the file is plainly a ledger, or a table of demand
    outdated: str = ""  # which of a saved project's files have changed since
    revised: tuple[Notice, ...] = ()  # where this release's figures differ from those that it was saved with
    cache: Cache | None = None  # with whatever was worked out on opening


def open_file(
    path: Path, progress: Progress, more: Sequence[Path] = (), memory: Memory | None = None
) -> Opened:
    """`more` files are opened together with it. `memory` holds the user's answers about earlier files."""
    if more and any(map(holds_project, (path, *more))):
        raise FractileError("A project holds its own files. Open it by itself.")
    if holds_project(path):
        saved, cache = read_project(path, progress), Cache()
        project = saved.project
        if project.ranking:
            prepare(project.ranking.sample)
        outdated, revised = " ".join(on_changed_files(project)), on_revisions(saved, progress, cache)
        return Opened(project, project_file=path, outdated=outdated, revised=revised, cache=cache)
    return from_workbook(open_together([path, *more], progress), progress, memory)


def from_workbook(workbook: Workbook, progress: Progress, memory: Memory | None = None) -> Opened:
    selection = suggest(workbook)
    with suppress(FractileError):  # an answer may name a label that this file lacks
        if (known := recalled(selection, workbook, memory or {})) != selection:
            selection = extract(workbook, known, progress).selection
    project, for_planner = Project(workbook, selection), is_for_inventory(workbook)
    if for_planner:
        guess_tables(workbook)  # now, and not later on the window's thread
    try:
        extraction = extract(workbook, selection, progress)
        check_fittable(extraction.sample)
    except FractileError as error:
        return Opened(project, problem="" if for_planner else str(error), for_planner=for_planner)
    return Opened(project, extraction=extraction, for_planner=for_planner)
