"""Where this release gives other figures for a saved project than the release that saved it, and why."""

from contextlib import suppress

import numpy as np

from engine import words
from engine.data.sample import Sample
from engine.errors import FractileError
from engine.inventory.cache import Cache
from engine.inventory.models.item_data import forecaster_of
from engine.inventory.portfolio.master.item_master import ItemMaster
from engine.inventory.portfolio.master.overrides import described
from engine.inventory.portfolio.master.planned_demand import read_master
from engine.inventory.portfolio.master.resolution import general_settings
from engine.inventory.portfolio_inputs import ItemField
from engine.notices import Notice, warning
from engine.progress import Progress
from engine.project.project import Project
from engine.project.storage import Saved
from engine.reading import Extraction, extract
from engine.version import VERSION

SAVED_FITS = "saved-fits-differ"


def on_revisions(saved: Saved, progress: Progress, cache: Cache) -> tuple[Notice, ...]:
    project, found = saved.project, list[Notice]()
    if saved.written_by != VERSION and project.ranking and project.workbook and project.selection:
        with suppress(FractileError):  # the page that reads the column gives the reason
            found += on_saved_fits(project, extract(project.workbook, project.selection, progress))
    return (*found, *on_revised_plan(saved, progress, cache))


def on_revised_plan(saved: Saved, progress: Progress, cache: Cache) -> tuple[Notice, ...]:
    project = saved.project
    if saved.format < 3 and project.inventory.is_set:
        with suppress(FractileError):
            master = read_master(project.inventory, project.workbook, progress, cache)
            if reasons := _changes_in_format_3(project, master, cache):
                text = f"This plan differs from the one that Fractile {saved.written_by} gave. "
                return (warning("plan-revised", text + " ".join(reasons)),)
    return ()


def reading_notices(project: Project, extraction: Extraction) -> tuple[Notice, ...]:
    """How the cells behind the project's fits were read. For older fits, today's reading would mislead."""
    return on_saved_fits(project, extraction) or extraction.notices


def on_saved_fits(project: Project, extraction: Extraction) -> tuple[Notice, ...]:
    """A warning where the fits are of other values than the column gives now."""
    if project.ranking is None or _same_values(then := project.ranking.sample, now := extraction.sample):
        return ()
    skipped_then, skipped_now = ({cell.cell: cell for cell in one.origin.skipped} for one in (then, now))
    reasons = [
        f'{words.counted(len(cells), "cell")} that {how}, such as "{cells[0].text}" in {cells[0].cell}'
        for how, cells in (
            ("it skipped and this one uses", [c for at, c in skipped_then.items() if at not in skipped_now]),
            ("it used and this one skips", [c for at, c in skipped_now.items() if at not in skipped_then]),
        )
        if cells
    ]
    why = f"The column has {words.listed(reasons)}." if reasons else "This one reads some cells differently."
    text = (
        f"The fits are of {words.counted(then.size, 'value')}, as an earlier version of Fractile read them. "
        f"{why} Fit again to use the {words.number(now.size)} that are read now (--reload)."
    )
    return (warning(SAVED_FITS, text),)


def _same_values(one: Sample, other: Sample) -> bool:
    names = ("recorded_lower", "recorded_upper", "counts")
    return all(np.array_equal(getattr(one, name), getattr(other, name)) for name in names)


def _changes_in_format_3(project: Project, master: ItemMaster, cache: Cache) -> list[str]:
    inputs, reasons = project.inventory, []
    if inputs.overrides and (len(master.names) > 1 or master.read):
        name = inputs.overrides[0].item or master.names[0]
        own = words.listed(described(one.setting, one.value) for one in inputs.overrides)
        reasons.append(f"What was set for {name} under One item now counts in the list too: {own}.")
    unlisted = np.isfinite(master.figures[ItemField.ON_HAND]) & np.isnan(master.figures[ItemField.ON_ORDER])
    awaited = [row for row, orders in master.open_orders.by_row.items() if orders and unlisted[row]]
    if awaited and inputs.order_table and not (inputs.order_table.count_open and inputs.needs_lead_time):
        reasons.append("Open orders that are left out of the lead times now count as stock on order.")
    if any(row in master.open_orders.remarks for row in awaited):
        reasons.append("Open orders that name no site now count, and are shared among the item's sites.")
    histories = master.records.demand.values()
    if count := sum(any(one.left_out for one in history.one_offs) for history in histories):
        reasons.append(f"One-off orders of {words.counted(count, 'item')} are now left out of the forecasts.")
    forecaster = forecaster_of(general_settings(inputs, master).model, master.records, cache)
    forecasts = filter(None, map(forecaster.forecast, master.records.demand))
    if count := sum(forecast.departures is not None for forecast in forecasts):
        reasons.append(
            f"The forecasts of {words.counted(count, 'item')} now follow a step, growth or a feast."
        )
    return reasons
