"""Reading a project's files afresh, and keeping the user's choices."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from engine import words
from engine.errors import FractileError
from engine.inventory.cache import Cache
from engine.inventory.inputs import InventoryInputs
from engine.inventory.portfolio.master.deliveries import on_deliveries
from engine.inventory.portfolio.master.planned_demand import read_master
from engine.inventory.portfolio.reports.changes import with_baseline
from engine.inventory.tables import reloading as tables
from engine.notices import Notice, warning
from engine.progress import Progress
from engine.project.project import Project
from engine.reading import Selection, Workbook, carry_over, has_changed, reopen


class Reloaded(NamedTuple):
    workbook: Workbook | None
    selection: Selection | None
    inventory: InventoryInputs
    notices: tuple[Notice, ...]

    def into(self, project: Project) -> Project:
        return replace(project, workbook=self.workbook, selection=self.selection, inventory=self.inventory)


def on_changed_files(project: Project) -> tuple[Notice, ...]:
    """A project holds its own copy of the data, which last week's answer would pass for today's."""
    if not (names := list(dict.fromkeys(book.name for book in project.workbooks if has_changed(book)))):
        return ()
    text = (
        f"{words.listed(names)} {'has' if len(names) == 1 else 'have'} changed since this project read "
        f"{'it' if len(names) == 1 else 'them'}. These are the old figures until you reload (--reload)."
    )
    return (warning("files-changed", text),)


def reload_files(project: Project, progress: Progress, cache: Cache, compares: bool = True) -> Reloaded:
    """Every file or none: one that cannot be read is a refusal, so old and new data are never mixed."""
    if not project.source_files:
        raise FractileError("There is nothing to reload: this project's data did not come from a file.")
    old, selection = project.workbook, project.selection
    new = reopen(old, progress) if old and old.path else old
    notices: list[Notice] = []
    if old and new and selection and new is not old:
        before, selection = selection, carry_over(selection, old, new)
        notices += tables.on_dropped_marks("marks-dropped", before, selection, new)
    inventory, more = tables.reloaded(project.inventory, old, new, progress)
    if compares and project.inventory.is_set:
        inventory = with_baseline(inventory, new, project.inventory, old, progress, cache)
        with suppress(FractileError):  # planning gives the reason
            pairs = (project.inventory, old), (inventory, new)
            notices += on_deliveries(*(read_master(*pair, progress, cache) for pair in pairs))
    before_choices = project.inventory.portfolio
    were_ordered = any(line.is_on_the_list for line in before_choices.sent_lines)
    if not were_ordered and (count := len(before_choices.line_edits) - len(inventory.portfolio.line_edits)):
        text = (
            f"The order list is new, so your changes to {words.counted(count, 'line')} of the last one are "
            "dropped."
        )
        notices.append(warning("line-edits-dropped", text))
    return Reloaded(new, selection, inventory, (*notices, *more))
