"""What to order today."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from PySide6.QtWidgets import QHeaderView

from engine import words
from engine.inventory.portfolio.portfolio import Portfolio
from engine.inventory.portfolio.reports import summary
from engine.inventory.portfolio.reports.columns import Shape, columns_of, filled, shown
from engine.inventory.portfolio.reports.line_reasons import line_reason, on_orders
from engine.inventory.portfolio.reports.order_list import NO_SUPPLIER, SupplierOrder, by_supplier, order_list
from engine.notices import Level, Notice, note
from gui.exporting.commands import export_orders
from gui.pages.inventory.planner import Planner
from gui.pages.inventory.portfolio.open_orders import OpenOrdersDialog
from gui.pages.inventory.portfolio.view import ListView
from gui.pages.inventory.today import TodayChoice
from gui.widgets.choice import Choice
from gui.widgets.layout import button, row
from gui.widgets.table import Cell, Column, RowsView
from gui.widgets.text import Label, tooltip

_COLUMNS = (
    "ticked item description order_now order_value on_hand on_order chance "
    "cover_after chance_after open_orders overrides"
)
REVIEWS = {
    None: "all the time",
    1.0: "every day",
    7.0: "every week",
    14.0: "every two weeks",
    28.0: "every four weeks",
}


class OrderListView(ListView):
    def __init__(self, planner: Planner) -> None:
        super().__init__(
            planner, "What to order today, the most urgent first", "amount, or what is on hand or on order,"
        )
        self._orders: list[SupplierOrder] = []
        self.suppliers = RowsView("Today's orders by supplier", sortable=False)
        self.suppliers.verticalHeader().setDefaultSectionSize(
            self.table.verticalHeader().defaultSectionSize()
        )
        self.suppliers.chosen.connect(self._filter)
        self.review = Choice(name="How often you look at stock and order", letters=13)
        self.review.setToolTip(tooltip("The less often you look, the higher the levels must be."))
        self.review.chosen.connect(self._choose_review)
        self.today = TodayChoice(planner)
        self.table.ticked.connect(self._tick)
        tip = "A workbook and a PDF for each supplier, and one file of all the lines for the ERP."
        self.send = button(
            "Purchase orders…", lambda: export_orders(planner.session, self), tip, primary=True
        )
        self.open_orders = button(
            "Open orders…", lambda: self.on_their_way.present(), "What is on its way, and what has come."
        )
        self.arrange(
            row(self.suppliers, (self.listing, 1), spacing=8),
            Label("Today is"),
            self.today,
            Label("I order"),
            self.review,
            self.open_orders,
            self.send,
        )

    def refresh(self) -> None:
        super().refresh()
        days = self._planner.inputs.policy.review_days
        self.review.set_options(
            (REVIEWS | {days: REVIEWS.get(days) or f"every {words.counted(days or 0, 'day')}"}).items()
        )
        self.review.set_value(days)
        self.today.refresh()
        self.send.setEnabled(any(order.lines for order in self._orders) and self.portfolio is not None)

    def notices_on(self, portfolio: Portfolio) -> tuple[Notice, ...]:
        first = (*portfolio.outlook[1], *summary.on_review(portfolio), *on_orders(portfolio))
        return (*first, *super().notices_on(portfolio))

    def remarks_on(self, portfolio: Portfolio, at: int) -> tuple[Notice, ...]:
        grave = (one for one in portfolio.item_notices[at] if one.level is not Level.NOTE)
        whose = f"From {portfolio.suppliers[at]}. " if portfolio.suppliers[at] else ""
        return (note("line-reason", whose + line_reason(portfolio, at)), *grave)

    def show_portfolio(self, portfolio: Portfolio) -> str:
        chosen = self._chosen()
        self._orders = [*by_supplier(portfolio)]
        every = SupplierOrder(
            "All suppliers",
            order_list(portfolio),
            sum(order.lines for order in self._orders),
            sum(order.value for order in self._orders),
        )
        self._orders.insert(0, every)
        costed = bool(np.isfinite(portfolio.unit_cost).any())
        rows = [
            [
                Cell(order.supplier or NO_SUPPLIER, bold=order is every),
                Cell(order.lines, bold=order is every),
                Cell(order.value, shown(order.value, Shape.MONEY) if costed else "", bold=order is every),
            ]
            for order in self._orders
        ]
        self.suppliers.set_rows(rows, [Column("Supplier"), Column("Items"), Column("Value")])
        least, most = (self.fontMetrics().horizontalAdvance("0" * letters) for letters in (31, 42))
        self.suppliers.setFixedWidth(min(max(self.suppliers.natural_width + 8, least), most))
        header = self.suppliers.horizontalHeader()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        names = [order.supplier for order in self._orders]
        self.suppliers.select(names.index(chosen.supplier) if chosen and chosen.supplier in names else 0)
        self.suppliers.setVisible(any(names[1:]))
        columns = filled(columns_of(portfolio), _COLUMNS)
        self.table.show_portfolio(portfolio, columns, (self._chosen() or every).rows)
        self.basis.say(summary.basis_sentence(portfolio))
        return summary.order_sentence(portfolio)

    def _chosen(self) -> SupplierOrder | None:
        at = self.suppliers.current_row()
        return None if at is None else self._orders[at]

    @cached_property
    def on_their_way(self) -> OpenOrdersDialog:
        return OpenOrdersDialog(self._planner, self)

    def _tick(self, at: int) -> None:
        if self.portfolio:
            self.set_line(at, 0.0 if self.portfolio.order_now[at] > 0 else None)

    def _filter(self, at: int) -> None:
        self.table.show_rows(self._orders[at].rows)

    def _choose_review(self, days: float | None) -> None:
        inputs = self._planner.inputs
        self._planner.change(
            "Change how often you order", replace(inputs, policy=replace(inputs.policy, review_days=days))
        )
