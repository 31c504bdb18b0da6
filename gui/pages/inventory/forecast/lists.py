"""Lists about the forecasts of all items: those that need a look, the one-offs, and the months ahead."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtWidgets import QWidget

from engine import words
from engine.inventory.policies.catalog import policy_class
from engine.inventory.portfolio.item_months import ItemMonths, item_months
from engine.inventory.portfolio.portfolio import Portfolio
from engine.inventory.portfolio.reports import summary
from engine.inventory.portfolio.reports.one_off_list import LargeOrder, large_orders, one_offs_sentence
from engine.inventory.portfolio.reports.watch_list import Concern, watch_list, watch_sentence
from engine.inventory.presentation.outlook import MONTHS_METHOD
from gui.pages.inventory.planner import Planner, Stage
from gui.widgets.choice import Choice
from gui.widgets.layout import Item, column, row
from gui.widgets.table import Cell, Column, Row, RowsView
from gui.widgets.text import Label


class WorkedList(QWidget):
    """A sentence and a table that are worked out on a thread. A double click opens a row's item."""

    def __init__(
        self,
        planner: Planner,
        name: str,
        hint: str,
        *beside: Item,
        label: str = "",
        below: QWidget | None = None,
    ) -> None:
        super().__init__()
        self._planner, self._stage = planner, Stage(planner, f"inventory {name}", label)
        self._shown: Any = None
        self.answer, self.table = Label(look="answer", wrap=True), RowsView(name)
        self.table.opened.connect(self._open)
        self._item_column = 0
        self.setLayout(
            column(
                row((self.answer, 1), *beside),
                (self.table, 1),
                Label(hint, "muted", True),
                *([(below, 3)] if below else ()),
            )
        )

    def present(self, found: Any) -> str:
        """Fill the table, and return the sentence."""
        raise NotImplementedError

    def follow(self, key: object, work: Callable[[Any], object]) -> None:
        """Show the work's result. With no key its inputs are not ready, and the last result stays, greyed."""
        stage, planner = self._stage, self._planner
        if key is None:
            stage.clear()
        else:
            stage.want(key, work)
        problem = stage.problem or planner.portfolio_problem
        if stage.value is not None and stage.value is not self._shown:
            self._shown = stage.value
            self.answer.setText(self.present(stage.value))
        elif stage.value is None and (problem or self._shown is None):
            self._shown = None
            self.answer.setText(problem or "Working it out…")
            self.table.set_rows([])
        self.answer.setEnabled(stage.value is not None or bool(problem))

    def _open(self, at: int) -> None:
        self._planner.item_wanted.emit(self.table.text(at, self._item_column))


class WatchListView(WorkedList):
    def __init__(self, planner: Planner) -> None:
        hint = (
            "Steps, one-offs, dying items and biased forecasts of the last three months. Double-click an "
            "item for its plan."
        )
        super().__init__(planner, "Items that need a look", hint)

    def refresh(self) -> None:
        portfolio = self._planner.portfolio if self._planner.portfolio_is_current else None
        self.follow(portfolio, lambda _: portfolio and (portfolio, watch_list(portfolio)))

    def present(self, found: tuple[Portfolio, list[Concern]]) -> str:
        portfolio, concerns = found
        stake = "A quarter's gap from what was expected, the one-off order, or a dying item's stock."
        rows: list[Row] = [
            [
                portfolio.master.names[one.row],
                one.kind,
                Cell(round(one.units)),
                Cell(one.value, summary.money(portfolio, one.value)) if np.isfinite(one.value) else None,
                one.sentence,
            ]
            for one in concerns
        ]
        self.table.set_rows(
            rows,
            [
                Column("Item"),
                Column("What"),
                Column("Units at stake", stake),
                Column("Their value"),
                Column("Why"),
            ],
        )
        return watch_sentence(concerns)


class OneOffsView(WorkedList):
    def __init__(self, planner: Planner) -> None:
        hint = (
            "Untick an order to count it again, or tick one to leave it out. For any other, click it on "
            "the item's forecast."
        )
        super().__init__(planner, "One-offs and other large orders", hint)
        self._item_column = 1
        self.table.toggled.connect(self._choose)

    def refresh(self) -> None:
        records = self._planner.records
        self.follow(records, lambda _: records and large_orders(records))

    def present(self, found: list[LargeOrder]) -> str:
        rows: list[Row] = [
            [Cell("", checked=one.order.left_out), one.item, one.order.quantity, one.usual, one.when]
            for one in found
        ]
        self.table.set_rows(rows, [*map(Column, ("Left out", "Item", "Quantity", "Its usual", "When"))])
        return one_offs_sentence(found)

    def _choose(self, at: int, left_out: bool) -> None:
        self._planner.choose_one_off(self._shown[at].item, self._shown[at].order.day, left_out)


class MonthsView(WorkedList):
    def __init__(self, planner: Planner) -> None:
        self.figure = Choice([("levels", "Stock levels"), ("demand", "Forecast demand")], "What to show", 14)
        super().__init__(
            planner, "Each item in each month", MONTHS_METHOD, self.figure, label="Planning each month"
        )
        self.table.horizontalHeader().setStretchLastSection(False)
        self.figure.chosen.connect(self._show_figure)

    def _show_figure(self) -> None:
        if self._shown:
            self.answer.setText(self.present(self._shown))

    def refresh(self) -> None:
        inputs, master, cache = self._planner.inputs, self._planner.master, self._planner.cache
        self.follow(
            master and (master, inputs), lambda job: master and item_months(inputs, master, job, cache)
        )

    def present(self, found: ItemMonths) -> str:
        figures = getattr(found, self.figure.value())
        rounded = np.where(np.abs(figures) >= 10, figures.round(), figures.round(1)).tolist()
        rows: list[Row] = [
            [name, *(None if np.isnan(x) else x for x in own)]
            for name, own in zip(found.items, rounded, strict=True)
        ]
        self.table.set_rows(rows, [Column("Item"), *map(Column, found.months)])
        level = policy_class(self._planner.inputs.policy).level_name.lower()
        what = (
            "forecast demand"
            if self.figure.value() == "demand"
            else "stock level"
            if self._planner.inputs.policy.review_days
            else level
        )
        return f"The {what} of {words.counted(len(found.items), 'item')}, for each of the next twelve months."
