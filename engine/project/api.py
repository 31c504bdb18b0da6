"""`engine.open_project`: a saved project, with whatever it lacks worked out."""

from pathlib import Path

from engine.errors import FractileError
from engine.files import holds_project
from engine.inventory.cache import Cache
from engine.notices import Notice
from engine.progress import Progress, silent
from engine.project.analysis import analyse, without_stale_results
from engine.project.project import Project
from engine.project.reloading import on_changed_files, reload_files
from engine.project.revisions import on_revised_plan, on_revisions
from engine.project.storage import read_project
from engine.reading import Extraction, extract


def open_project(path: str | Path, *, reload: bool = False) -> Project:
    """The project as it was saved, or with `reload`, with its files read afresh and fitted again.

    Its stable attributes are `ranking`, `models`, `selected` and `source_files`. The file is not changed.
    """
    project, _ = saved_project(Path(path), reload, silent, Cache())
    try:
        return with_ranking(project, silent)
    except FractileError:
        if project.inventory.is_set:
            return project  # a planner's workbook need have no column to fit
        raise


def saved_project(
    path: Path, reload: bool, progress: Progress, cache: Cache, for_plan: bool = True
) -> tuple[Project, tuple[Notice, ...]]:
    """Unless it is `for_plan`, a reload does not work out the old plan to compare with."""
    if path.is_file() and not holds_project(path):
        raise FractileError(f"{path.name} is not a Fractile project. The window saves those, as .fractile.")
    saved = read_project(path, progress)
    project = saved.project
    if not reload:
        return project, (*on_changed_files(project), *on_revisions(saved, progress, cache))
    revised = on_revised_plan(saved, progress, cache) if for_plan else ()
    reloaded = reload_files(project, progress, cache, compares=for_plan)
    return without_stale_results(project, reloaded.into(project)), (*reloaded.notices, *revised)


def with_ranking(project: Project, progress: Progress, extraction: Extraction | None = None) -> Project:
    """A project lacks its ranking after a reload, or where it was saved in the middle of a fit."""
    if project.ranking or not (project.workbook and project.selection):
        return project
    sample = (extraction or extract(project.workbook, project.selection, progress)).sample
    return analyse(project, sample, progress, lambda result: None).into(project)
