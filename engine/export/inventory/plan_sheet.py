"""The inventory plan's sheets: one item's plan with live cells, after those of all items."""

import math
from collections.abc import Iterable
from functools import partial
from pathlib import Path

import numpy as np
from scipy import special

from engine import words
from engine.export.book import Book
from engine.export.cells import CHANCE, IN_FULL, WHOLE, Cell, Look, literal, number_format
from engine.export.chart import MODEL_COLOURS, Chart, Series
from engine.export.inventory.cells import figure_cell
from engine.export.inventory.forecast import write_backtest, write_forecast
from engine.export.inventory.items_ahead import write_items_ahead
from engine.export.inventory.portfolio_sheets import portfolio_section, write_portfolio
from engine.export.inventory.suppliers import write_suppliers
from engine.export.live import LiveModel, live_model
from engine.export.report import Report, Section
from engine.export.sheet import Sheet
from engine.export.workbook import write_workbook
from engine.families.parameter import Domain
from engine.inventory.cache import Cache
from engine.inventory.evaluation.sensitivity import AS_FITTED, Sensitivity
from engine.inventory.inputs import Goal
from engine.inventory.plan import Plan
from engine.inventory.presentation import figures
from engine.inventory.presentation.curves import fill_rate_table, service_curves
from engine.inventory.study import InventoryStudy, study
from engine.progress import Progress
from engine.project.project import Project


def project_section(project: Project, progress: Progress, cache: Cache | None = None) -> Section:
    found = study(project.inventory, project.workbook, progress, cache, item=project.shown_item)
    return inventory_section(found)


def write_study(path: str | Path, found: InventoryStudy, sources: Iterable[str], progress: Progress) -> None:
    write_workbook(path, Report(inventory=inventory_section(found), sources=tuple(sources)), progress)


def inventory_section(found: InventoryStudy) -> Section:
    plan, write = found.plan, partial(_write, found)
    if found.portfolio and (plan is None or len(found.items) > 1):
        return portfolio_section(found.portfolio, found.notices, write)
    assert plan  # a study with neither is a refusal
    item = plan.situation.history.name
    shown = tuple(
        (figure.label, words.percent(figure.ours or 0.0) if figure.share else figure.ours or 0.0)
        for figure in figures.plan_figures(plan)
    )
    headline = f"{item}: {plan.headline}" if item else plan.headline
    return Section(f"{headline} {plan.comparison}", shown, (*plan.notices, *found.notices), write)


def _write(found: InventoryStudy, book: Book) -> None:
    if found.portfolio:
        write_portfolio(book, found.portfolio)
    else:
        write_suppliers(book, found.suppliers)
    if found.plan:
        _write_plan(book, found, found.plan)
    write_forecast(book, found)
    write_items_ahead(book, found)


def _write_plan(book: Book, found: InventoryStudy, plan: Plan) -> None:
    sheet = book.sheet("Inventory", widths=(34, 18, 18, 44))
    sheet.title("Inventory plan", plan.situation.history.name)
    sheet.paragraph(plan.headline, Look.ANSWER)
    own = found.shown.sentences(plan)
    for sentence in filter(None, (*own, plan.outlook, plan.comparison)):
        sheet.paragraph(sentence)
    sheet.notices((*plan.notices, *found.notices))
    sheet.row += 1
    _side_by_side(sheet, figures.plan_figures(plan))
    sheet.row += 1
    sheet.chart(_service_chart(plan))
    sheet.heading("The model of the demand to cover")
    live = live_model(book, sheet, plan.lead_time_demand, "demand to cover")
    mean = sheet.pair("Mean, as exported", plan.exposure.mean, "mean_demand_to_cover")
    _try_service(sheet, plan, live, mean)
    if plan.policy.goal is Goal.FILL_RATE:
        _try_fill_rate(book, sheet, plan)
    sheet.heading("The steps to the answer")
    sheet.pairs([*figures.sources_of(found.inputs), *figures.costs_of(plan.policy), *plan.steps])
    if found.sensitivity and found.sensitivity.sentence:
        _write_doubts(sheet, plan, found.sensitivity)
    if found.backtest:
        write_backtest(sheet, found.backtest)
    sheet.heading("What the plan assumes")
    for assumption in plan.assumptions:
        sheet.paragraph(assumption)


def _side_by_side(sheet: Sheet, rows: list[figures.Figure]) -> None:
    cells = [
        [Cell(row.label), figure_cell(row.ours, row.share), figure_cell(row.formula, row.share)]
        for row in rows
    ]
    sheet.table(["", *figures.SIDES], cells)


def _try_service(sheet: Sheet, plan: Plan, live: LiveModel, mean: str) -> None:
    sheet.heading("Try another cycle service")
    achieved = plan.cycle_service - 1e-8 * plan.exposure.whole  # a step's own height must not round past it
    target = (
        plan.policy.target if plan.policy.goal is Goal.CYCLE_SERVICE else min(max(achieved, 1e-6), 1 - 1e-9)
    )
    service = sheet.input("Service level", target, "service_level", CHANCE, Domain(0, 1), "Change this cell.")
    quantile = live.quantile(service, target)
    cell = _level_cell(plan, float(quantile.value or 0.0), quantile.formula)
    name, level = sheet.pair(plan.level_name, cell, "reorder_point"), float(cell.value or 0.0)
    safety = level - plan.exposure.mean
    sheet.pair("Safety stock", Cell(safety, f"{name}-{mean}", number_format(level, 5)), "safety_stock")
    sheet.pair("Cycle service achieved", live.cdf(name, level), "cycle_service")
    centre, sd = plan.situation.textbook_moments(plan.ordering.coverage(plan.policy))
    if math.isfinite(sd):
        usual = centre + float(special.ndtri(target)) * sd
        cell = Cell(usual, f"{literal(centre)}+NORM.S.INV({service})*{literal(sd)}")
        name = sheet.pair("The normal formula says", cell, "normal_reorder_point")
        stocked = f"-INT(0.000000001-{name})" if plan.exposure.whole else name
        gives = live.cdf(f"({stocked})", plan.exposure.in_stock(usual))
        sheet.pair(
            f"which{' rounded up' if plan.exposure.whole else ''} would really give",
            gives,
            "normal_cycle_service",
        )


def _try_fill_rate(book: Book, sheet: Sheet, plan: Plan) -> None:
    levels, rates = fill_rate_table(plan)
    table = book.appendix("Fill rates", (24, 24))
    table.title("Fill rate by stock level", "For the plan's order quantity and model, as exported.")
    rows = [[Cell(number, format=IN_FULL) for number in pair] for pair in zip(levels, rates, strict=True)]
    xs, ps = map(table.range_of, table.table([plan.level_name, "Fill rate"], rows, frozen=True))
    sheet.heading("Try another fill rate")
    reach = Domain(float(rates[0]), float(rates[-1]), includes_low=True)
    target = sheet.input("Fill rate", plan.policy.target, "fill_rate", CHANCE, reach, "Change this cell.")
    row = f"MATCH({target},{ps},1)"
    share = f"({target}-INDEX({ps},{row}))/(INDEX({ps},{row}+1)-INDEX({ps},{row}))"
    formula = f"INDEX({xs},{row})+{share}*(INDEX({xs},{row}+1)-INDEX({xs},{row}))"
    cell = _level_cell(plan, float(np.interp(plan.policy.target, rates, levels)), formula)
    sheet.pair(plan.level_name, cell, "fill_rate_reorder_point")


def _level_cell(plan: Plan, level: float, formula: str) -> Cell:
    if plan.exposure.whole:
        return Cell(plan.exposure.in_stock(level), f"-INT(0.000000001-({formula}))", WHOLE, Look.STRONG)
    return Cell(level, formula, number_format(level, 5), Look.STRONG)


def _write_doubts(sheet: Sheet, plan: Plan, sensitivity: Sensitivity) -> None:
    sheet.heading("How sure the answer is")
    sheet.paragraph(sensitivity.sentence)
    if sensitivity.rivals:
        rows = [
            [Cell(rival.name), figure_cell(rival.level), figure_cell(rival.service, True)]
            for rival in sensitivity.rivals
        ]
        sheet.table(["With another model", plan.level_name, "Our cycle service"], rows)
        sheet.paragraph(AS_FITTED, Look.MUTED)


def _service_chart(plan: Plan) -> Chart:
    levels, cycle, fill = service_curves(plan)
    series = [Series("Cycle service", cycle, levels)]
    if fill is not None:
        series.append(Series("Fill rate", fill, levels, colour=MODEL_COLOURS[2]))
    reach = (math.floor(10 * float(cycle[0])) / 10, 1.0)
    return Chart("Stock against service", "Service", plan.level_name, tuple(series), reach, x_format="0%")
