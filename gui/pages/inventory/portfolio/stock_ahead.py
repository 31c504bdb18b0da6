"""What is ahead if demand is as forecast: one item's stock, the spend on all, and excess stock."""

from datetime import timedelta

import numpy as np

from engine import words
from engine.inventory.portfolio.portfolio import Portfolio
from engine.inventory.portfolio.reports import summary
from engine.inventory.portfolio.reports.columns import Shape, excess_columns, excess_rows, filled, shown
from engine.inventory.portfolio.reports.order_list import NO_SUPPLIER
from engine.inventory.portfolio.reports.projection import BAND, StockPath, projection_of
from engine.inventory.units import Period
from gui.pages.inventory.forecast.lists import WorkedList
from gui.pages.inventory.forecast.plots import TimePlot
from gui.pages.inventory.planner import Planner
from gui.pages.inventory.portfolio.view import ListView
from gui.widgets.choice import Choice
from gui.widgets.layout import column, panel, row
from gui.widgets.table import Cell, Column, Row
from gui.widgets.text import Label


class StockAheadPlot(TimePlot):
    def __init__(self) -> None:
        super().__init__("An item's stock over the coming months", y_label="Stock less backorders")
        self.spread, self.line, self.empty = self.band(), self.curve(), self.curve("muted", 1)
        self.open_orders, self.coming = self.points(1, 12), self.points(2, 12)
        self.open_orders.setSymbol("s")
        self.coming.setSymbol("t1")

    def show_path(self, path: StockPath, portfolio: Portfolio) -> None:
        today, last = portfolio.today, float(path.days[-1])
        self.line.setData(path.days, path.expected)
        self.spread.setData(np.r_[path.days, path.days[::-1]], np.r_[path.low, path.high[::-1]])
        self.empty.setData([0.0, last], [0.0, 0.0])
        entries = [(self.line, f"Expected, and where it is {words.percent(BAND)} of the time")]
        arrivals: dict[int, float] = {}
        for marks, (days, sizes), name in (
            (self.open_orders, path.open_orders, "An open order arrives"),
            (self.coming, path.coming_orders, "An order to come arrives"),
        ):
            marks.setData(days, path.expected[days.astype(int)])
            entries += [(marks, name)] if days.size else []
            arrivals |= dict(zip(days.astype(int).tolist(), sizes.tolist(), strict=True))
        self.set_legend(entries)
        low, high = min(float(path.low.min()), 0.0), max(float(path.high.max()), 1.0)
        self.set_view((0.0, last), (low - 0.04 * (high - low), high + 0.3 * (high - low)))
        self.set_time(today, Period.DAY, (0.0, last), "from today")

        def reading(x: float, _: float) -> str:
            day = int(np.clip(round(x), 0, last))
            comes = f", after {words.number(arrivals[day])} arrive" if day in arrivals else ""
            return (
                f"{today + timedelta(day) if today else f'Day {day}'}: "
                f"{words.number(path.expected[day], 3)}{comes}"
            )

        self.readout = reading


class StockAheadView(WorkedList):
    def __init__(self, planner: Planner) -> None:
        self.item, self.plot = Choice(name="The item whose stock is drawn", letters=24), StockAheadPlot()
        self._drawing = panel(column(row(Label("The stock of"), self.item, None), (self.plot, 1)))
        hint = "Each month has the orders that are placed in it, by the same rules as today's order list."
        super().__init__(planner, "Spend by supplier and month", hint, below=self._drawing)
        self.table.horizontalHeader().setStretchLastSection(False)
        self.table.opened.disconnect()
        self.item.chosen.connect(planner.session.show_item)
        self._drawn: object = None

    def refresh(self) -> None:
        portfolio = self._planner.portfolio if self._planner.portfolio_is_current else None
        self.follow(portfolio, lambda _: portfolio and projection_of(portfolio).spend and portfolio)
        self._draw(self._shown, self._planner.session.project.shown_item)

    def present(self, found: Portfolio) -> str:
        spend = projection_of(found).spend
        named = [*zip((name or NO_SUPPLIER for name in spend.suppliers), spend.values, strict=True)]
        named = [("All suppliers", spend.values.sum(axis=0))] + named * (len(named) > 1)
        rows: list[Row] = [
            [
                Cell(name, bold=not at),
                *(Cell(x, shown(x, Shape.MONEY) if x else "–", bold=not at) for x in (values.sum(), *values)),
            ]
            for at, (name, values) in enumerate(named)
            if values.any()
        ]
        self.table.set_rows(
            rows,
            [
                *map(
                    Column,
                    (
                        "Supplier",
                        "In all" + (f", {found.master.currency}" if found.master.currency else ""),
                        *spend.months,
                    ),
                )
            ],
        )
        self.table.setMaximumHeight(
            (min(len(rows), 6) + 2) * self.table.verticalHeader().defaultSectionSize()
        )
        return summary.spend_sentence(found)

    def _draw(self, portfolio: Portfolio | None, name: str) -> None:
        if (portfolio, name) == self._drawn:
            return
        self._drawn = portfolio, name
        rows = (
            np.flatnonzero(np.isfinite(portfolio.needs.amount + portfolio.lead_days)).tolist()
            if portfolio
            else []
        )
        self._drawing.setVisible(bool(rows))
        if portfolio and rows:
            names, wanted = portfolio.master.names, portfolio.master.find(name)
            at = wanted if wanted is not None and wanted in rows else rows[0]
            self.item.set_options((names[one], names[one]) for one in rows)
            self.item.set_value(names[at])
            self.plot.show_path(projection_of(portfolio).path(at), portfolio)


class ExcessView(ListView):
    def __init__(self, planner: Planner) -> None:
        super().__init__(planner, "Excess and dead stock, the most money first")
        self.arrange(column((self.listing, 1)))

    def show_portfolio(self, portfolio: Portfolio) -> str:
        columns = excess_columns(portfolio)
        self.table.show_portfolio(portfolio, filled(columns, " ".join(columns)), excess_rows(portfolio))
        return summary.excess_sentence(portfolio)
