"""The sheets of the year ahead and of the back-tests."""

import numpy as np

from engine import words
from engine.export.book import Book
from engine.export.cells import Cell, Look
from engine.export.chart import DATA_COLOUR, MODEL_COLOURS, Chart, Series
from engine.export.inventory.cells import figure_cell
from engine.export.sheet import Sheet
from engine.inventory.evaluation.backtest import Backtest
from engine.inventory.evaluation.table_backtest import TableBacktest
from engine.inventory.plan import Plan
from engine.inventory.presentation import backtest_tables as tables
from engine.inventory.presentation.outlook import BAND, MONTHS_METHOD, Outlook, months_ahead, outlook_of
from engine.inventory.study import InventoryStudy

_BAND_COLOUR = "#9CC7E0"


def write_forecast(book: Book, found: InventoryStudy) -> None:
    """The forecast of the item on show, and the back-test of all items where that has been run."""
    if found.plan and (outlook := outlook_of(found.plan.situation)):
        _write_outlook(book, found.plan, outlook)
    if test := found.table_backtest:
        sheet = book.sheet("Back-test", widths=(30, *[13] * 8), landscape=True)
        sheet.title("Back-test of all items")
        sheet.paragraph(tables.verdict(test), Look.ANSWER)
        _write_figures(sheet, test)
        sheet.heading("Each item")
        rows = [
            [figure_cell(value, at in tables.ITEM_SHARES) for at, value in enumerate(line)]
            for line in tables.item_lines(test)
        ]
        sheet.table(tables.ITEM_HEADINGS, rows)


def write_backtest(sheet: Sheet, test: Backtest) -> None:
    sheet.heading("Back-test on the history")
    _write_figures(sheet, test)


def _write_figures(sheet: Sheet, test: Backtest | TableBacktest) -> None:
    sheet.paragraph(test.description, Look.MUTED)
    rows = [
        [Cell(line.label), *(figure_cell(value, line.share) for value in line.values)]
        for line in tables.backtest_lines(test)
    ]
    sheet.table(["", *tables.SIDES.values()], rows)


def _write_outlook(book: Book, plan: Plan, outlook: Outlook) -> None:
    sheet, model = book.sheet("Forecast", widths=(30, 26, 26, 26)), plan.situation
    sheet.title("The year ahead", model.history.name)
    sheet.paragraph(model.outlook(plan.ordering.coverage(plan.policy)), Look.ANSWER)
    sheet.row += 1
    sheet.chart(_chart(outlook))
    if months := months_ahead(plan):
        sheet.heading(f"{plan.level_name} for each month")
        sheet.paragraph(MONTHS_METHOD, Look.MUTED)
        rows = [[Cell(label), *map(figure_cell, figures)] for label, *figures in months]
        sheet.table(["Month", "Expected demand", plan.level_name, "Safety stock"], rows)
    sheet.heading(f"Demand by {outlook.period}")
    limits = [f"{words.percent(share)} point" for share in ((1 - BAND) / 2, (1 + BAND) / 2)]
    columns = zip(outlook.coming_days, outlook.expected, outlook.low, outlook.high, strict=True)
    rows = [
        [Cell(outlook.name_of(day)), *(figure_cell(float(value)) for value in values)]
        for day, *values in columns
    ]
    sheet.table([outlook.period.capitalize(), "Expected demand", *limits], rows)


def _chart(outlook: Outlook) -> Chart:
    known = np.isfinite(outlook.past)
    past, coming = outlook.past_days[known] / outlook.period.days, outlook.coming_days / outlook.period.days
    series = (
        Series("Demand", past, outlook.past[known], colour=DATA_COLOUR),
        Series("Forecast", coming, outlook.expected, colour=MODEL_COLOURS[0]),
        Series(
            f"{BAND:.0%} band",
            np.r_[coming, coming[::-1]],
            np.r_[outlook.low, outlook.high[::-1]],
            colour=_BAND_COLOUR,
        ),
    )
    across = f"{outlook.period.capitalize()}s from the history's end"
    return Chart(
        "History and forecast", across, f"Demand {outlook.period.each}", series, (past[0], coming[-1])
    )
