"""Stock value against service: the classes' targets, and the levels in use beside ours."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtWidgets import QCheckBox, QHeaderView

from engine import words
from engine.inventory.inputs import Goal
from engine.inventory.portfolio.master.resolution import shares_fill_rate
from engine.inventory.portfolio.portfolio import Portfolio
from engine.inventory.portfolio.reports import summary
from engine.inventory.portfolio.reports.columns import totals_table
from engine.inventory.portfolio.reports.totals import (
    STOCK_METHOD,
    Standing,
    curve_items,
    exchange_curve,
    shared_curve,
    totals_of,
)
from engine.inventory.portfolio_inputs import CLASSES
from gui.pages.inventory.goal_pane import GoalPane
from gui.pages.inventory.planner import Planner
from gui.pages.inventory.portfolio.view import PortfolioView, share_of
from gui.pages.inventory.scope import Scope
from gui.plots.plot import Plot
from gui.widgets.layout import column, form, panel, scrolling
from gui.widgets.number_box import NumberBox
from gui.widgets.table import Cell, Column, RowsView
from gui.widgets.text import Label, tooltip

_NO_COSTS = "Give each item's unit cost in an item table, to see classes and what the stock is worth."


class ExchangePlot(Plot):
    def __init__(self) -> None:
        super().__init__("Stock value against service")
        self.line, self.ours, self.in_use = self.curve(0), self.points(0, 14), self.points(1, 14)
        self.in_use.setSymbol("s")
        self.shared = self.curve(2, dashed=True)

    def show_portfolio(self, portfolio: Portfolio, curve: list[Standing], shared: list[Standing]) -> None:
        totals = totals_of(portfolio, curve_items(portfolio))
        x, y = np.array(curve).T * [[100], [1]]
        self.line.setData(x, y)
        self.shared.setData(*(np.array(shared).reshape(-1, 2).T * [[100], [1]]))
        entries = [(self.line, "The same target for each item")]
        entries += ([(self.shared, "One fill rate over all items")] if shared else []) + [
            (self.ours, "This plan")
        ]
        entries += [(self.in_use, "The levels in use")] if totals.compared else []
        for mark, standing in ((self.ours, totals.ours), (self.in_use, totals.in_use)):
            mark.setData(
                *([[100 * standing.service], [standing.stock_value]] if standing.service >= 0 else [[], []])
            )
        self.set_legend(entries, left=True)
        service = "Fill rate" if portfolio.policy.goal is Goal.FILL_RATE else "Cycle service"
        self.set_labels(
            f"{service}, %",
            "Stock value" + (f", {portfolio.master.currency}" if portfolio.master.currency else ""),
        )
        lowest = 100 * np.nanmin([totals.ours.service, totals.in_use.service])
        left = max(min(lowest - 5, max(x[0], 70.0)), 0.0)
        top = np.nanmax([y[-1], totals.ours.stock_value, totals.in_use.stock_value])
        self.set_view((left, 100.3), (0.0, 1.08 * top or 1.0))
        self.readout = lambda at, _: (
            f"{words.percent(np.clip(at, x[0], x[-1]) / 100)}: "
            + summary.money(portfolio, float(np.interp(at, x, y)))
        )


class ServiceView(PortfolioView):
    def __init__(self, planner: Planner) -> None:
        super().__init__(planner)
        self._curve: tuple[object, list[Standing], list[Standing]] = (None, [], [])
        self.plot, self.table = ExchangePlot(), RowsView("Totals by class", sortable=False)
        self.table.horizontalHeader().setStretchLastSection(False)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.remark = Label(look="muted", wrap=True)
        self.aim, self.rate = GoalPane(Scope(planner, of_item=False)), NumberBox("Holding rate")
        self.targets = {name: NumberBox(f"Service target of class {name}", " ") for name in CLASSES}
        self.rate.entered.connect(self._enter_rate)
        self.rate.setToolTip(tooltip("A year's cost of holding a unit, as a percentage of what it costs."))
        for name, box in self.targets.items():
            box.entered.connect(partial(self._enter_target, name))
        boxes = form(*((f"Class {name}", box) for name, box in self.targets.items()))
        self._targets = panel(column(Label("Targets by class, %", "heading"), boxes))
        holding = form(("Holding, % of cost a year", self.rate))
        self.shares, self.least = (
            QCheckBox("One fill rate over all items"),
            NumberBox("Least fill rate of an item"),
        )
        self.shares.setToolTip(tooltip("For the least money, steady items get more and erratic ones less."))
        self.shares.clicked.connect(self._share)
        self.least.entered.connect(self._enter_least)
        self._least = panel(form(("Least for any item, %", self.least)))
        self.aim.add_under_target(panel(column(self.shares, self._least)))
        side = scrolling(column(self.aim, self._targets, holding, self.remark, None, margin=4, spacing=8))
        side.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 40))
        self.arrange(column((self.plot, 1000), None, self.table, spacing=8), side=side)

    def refresh(self) -> None:
        super().refresh()
        inputs = self._planner.inputs
        self.aim.refresh()
        self.rate.set_value(100 * inputs.portfolio.holding_rate)
        for box, target in zip(self.targets.values(), inputs.portfolio.class_targets, strict=True):
            box.set_value(None if target is None else 100 * target)
            box.setPlaceholderText(words.number(100 * inputs.policy.target))
        self.shares.setChecked(shares_fill_rate(inputs))
        self.shares.setVisible(inputs.policy.goal.by_service)
        self._least.setVisible(shares_fill_rate(inputs))
        self.least.set_value(100 * inputs.portfolio.least_fill_rate)
        self._targets.setEnabled(inputs.policy.goal.by_service)

    def show_portfolio(self, portfolio: Portfolio) -> str:
        if self._curve[0] != (basis := (portfolio.demands, portfolio.inputs.portfolio.least_fill_rate)):
            self._curve = basis, exchange_curve(portfolio), shared_curve(portfolio)
        totals, drawn = totals_of(portfolio), int(curve_items(portfolio).sum())
        self.plot.setVisible(bool(drawn))
        if drawn:
            self.plot.show_portfolio(portfolio, *self._curve[1:])
        some = (
            f" The plot is of {words.counted(drawn, 'item')}, since the rest lack a cost or a level in use."
        )
        about = STOCK_METHOD
        self.remark.setText(about + some * (drawn < totals.items) if drawn else _NO_COSTS)
        columns = totals_table(portfolio)
        last = len(columns[0].values) - 1
        self.table.set_rows(
            [[Cell(c.values[at], c.text(at), bold=at == last) for c in columns] for at in range(last + 1)],
            [Column(c.title, c.tip) for c in columns],
            resize=False,
        )
        self.table.fit_height()
        return summary.comparison_sentence(portfolio, totals)

    def _enter_target(self, name: str, percent: float | None) -> None:
        targets = list(self._planner.inputs.portfolio.class_targets)
        targets[CLASSES.index(name)] = None if percent is None else share_of(percent)
        self._planner.change_portfolio(f"Change class {name}'s target", class_targets=tuple(targets))

    def _share(self, is_shared: bool) -> None:
        inputs = self._planner.inputs
        policy, choices = (
            replace(inputs.policy, goal=Goal.FILL_RATE),
            replace(inputs.portfolio, shares_fill_rate=is_shared),
        )
        self._planner.change("Change the aim", replace(inputs, policy=policy, portfolio=choices))

    def _enter_least(self, percent: float) -> None:
        self._planner.change_portfolio("Change the least fill rate", least_fill_rate=share_of(percent))

    def _enter_rate(self, percent: float) -> None:
        self._planner.change_portfolio("Change the holding rate", holding_rate=round(percent / 100, 12))
