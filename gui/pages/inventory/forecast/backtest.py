"""How the plans would have done on the user's own history: for the item on show, and for all."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from engine import words
from engine.inventory.evaluation.backtest import Backtest
from engine.inventory.evaluation.table_backtest import TableBacktest
from engine.inventory.portfolio.item_backtests import backtest_items
from engine.inventory.presentation import backtest_tables as tables
from gui.pages.inventory.forecast.choices import ForecastChoicesRow
from gui.pages.inventory.forecast.plots import StockPlot
from gui.pages.inventory.planner import Planner, Stage
from gui.pages.inventory.scope import Scope
from gui.widgets.layout import column, panel, row
from gui.widgets.table import Cell, Column, RowsView
from gui.widgets.text import Label

_WORKING = "Working it out…"


class _Figures(RowsView):
    def __init__(self) -> None:
        sides = map(Column, ("This plan", "Formula", "Smoothing"), tables.SIDE_TIPS)
        super().__init__("What the back-test achieved", [Column(""), *sides], sortable=False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def show_backtest(self, test: Backtest | TableBacktest) -> None:
        self.set_rows(
            [
                [
                    Cell(line.label, tip=line.tip),
                    *(_cell(value, line.share, not at) for at, value in enumerate(line.values)),
                ]
                for line in tables.backtest_lines(test)
            ]
        )
        self.fit_height()
        self.setFixedWidth(self.natural_width)


class BacktestTab(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.sentence = Label(wrap=True)
        self.sentence.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.table, self.plot = _Figures(), StockPlot()
        self.setLayout(column(row((self.sentence, 1), self.table), (self.plot, 1), margin=6))

    def present(self, planner: Planner, live: bool = False) -> None:
        test = planner.backtest
        self.sentence.setText(test.description if test else planner.backtest_stage.problem or _WORKING)
        for part in (self.table, self.plot):
            part.setVisible(test is not None)
        if test:
            self.table.show_backtest(test)
            self.plot.show_backtest(test)


class BacktestView(QWidget):
    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner, self._names = planner, list[str]()
        self._testing = Stage(planner, "inventory back-test", "Back-testing items")
        self._shown: TableBacktest | None = None
        self.answer, self.sentence = Label(look="answer", wrap=True), Label(wrap=True)
        self.choices, self.table = ForecastChoicesRow(Scope(planner, of_item=False)), _Figures()
        self.items = RowsView("The back-test of each item", [*map(Column, tables.ITEM_HEADINGS)])
        self.items.horizontalHeader().setStretchLastSection(False)
        self.items.opened.connect(lambda index: planner.item_wanted.emit(self._names[index]))
        hint = Label(
            "One item's few deliveries are mostly luck. Double-click an item for its plan.", "muted", True
        )
        self._results = panel(row(column(self.table, self.sentence, hint, None), (self.items, 1), spacing=12))
        keeping_room = self._results.sizePolicy()
        keeping_room.setRetainSizeWhenHidden(True)
        self._results.setSizePolicy(keeping_room)
        self.setLayout(column(self.answer, self.choices, (self._results, 1), margin=8))

    def refresh(self) -> None:
        planner, stage = self._planner, self._testing
        inputs, master, cache = planner.inputs, planner.master, planner.cache
        if master and inputs.is_set:
            stage.want((master, inputs), lambda job: backtest_items(inputs, master, job, cache))
        else:
            stage.clear()
        test: TableBacktest | None = stage.value
        waiting = _WORKING if inputs.is_set else "A back-test needs demand and lead times."
        self.answer.setText(
            tables.verdict(test) if test else stage.problem or planner.reading.problem or waiting
        )
        self.choices.refresh()
        self._results.setVisible(test is not None)
        if test and test is not self._shown:
            self._shown, self._names = test, [*test.by_item]
            self.sentence.setText(test.description)
            self.table.show_backtest(test)
            self.items.set_rows(
                [
                    [_cell(value, at in tables.ITEM_SHARES) for at, value in enumerate(line)]
                    for line in tables.item_lines(test)
                ]
            )


def _cell(value: float | str | None, share: bool, bold: bool = False) -> Cell:
    if not isinstance(value, float):
        return Cell(value)
    return Cell(value, words.percent(value) if share else words.number(value, 3), bold=bold)
