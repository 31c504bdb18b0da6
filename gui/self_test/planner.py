"""A planner's jobs: a stock ledger, a seasonal plan, an order list, an event and a purchase order."""

import csv
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import openpyxl

from engine.data.public_holidays import public_holidays
from engine.export.from_project import report_of
from engine.export.inventory.purchase_orders import write_purchase_orders
from engine.export.report import Part
from engine.export.workbook import write_workbook
from engine.families.discrete.table import ProbabilityTable
from engine.inventory.events import Event, Knowledge
from engine.inventory.inputs import Source
from engine.inventory.portfolio.portfolio import Portfolio
from engine.project.history import History
from gui.examples import EXAMPLES
from gui.exporting.commands import write_file
from gui.exporting.order_pdf import draw_order
from gui.pages.inventory import InventoryPage
from gui.self_test.trial import Trial, require

_MONDAY = date(2023, 1, 2)
_LEAD_DAYS = 14


class PlannerTrial(Trial):
    steps = (
        "read_a_ledger",
        "plan_for_a_season",
        "export_an_order_list",
        "add_an_event",
        "write_purchase_orders",
    )

    def read_a_ledger(self) -> None:
        """Three units leave each day, between receipts that are no demand."""
        rows: list[Sequence[object]] = [("Posting date", "Material", "Movement", "Quantity")]
        for day in range(210):
            for item in ("Bolt", "Nut"):
                rows.append((_MONDAY + timedelta(day), item, "Goods issue", -3))
                rows += [(_MONDAY + timedelta(day), item, "Goods receipt", 90)] if day % 30 == 0 else []
        plans = self._planned("ledger.csv", rows).plans
        covered = [plan.expected_demand or 0 for plan in plans]
        require(np.allclose(covered, [3 * _LEAD_DAYS] * 2, rtol=0.1), f"only issues to count, not {covered}")

    def plan_for_a_season(self) -> None:
        """The history ends just before the month in which demand triples."""
        weeks = np.arange(3 * 52 + 47)
        sold = np.random.default_rng(1).poisson(np.where(weeks % 52 >= 47, 60, 20), (12, weeks.size))
        rows: list[Sequence[object]] = [("Item", *(_MONDAY + timedelta(weeks=int(week)) for week in weeks))]
        rows += [(f"Toy {number}", *row) for number, row in enumerate(sold)]
        plan = self._planned("weeks.csv", rows).plans[0]
        require(plan.demand_pattern == "seasonal", f"a seasonal pattern, not {plan.demand_pattern}")
        require((plan.expected_demand or 0) > 80, "the plan to expect the peak")

    def export_an_order_list(self) -> None:
        self.session.history = History(self.session.project)
        self.window.menus.open_example(next(example for example in EXAMPLES if example.review_days))
        self.settle()
        project, path = self.session.project, self.folder / "orders.xlsx"
        write_file(
            self.session,
            path,
            lambda job: write_workbook(path, report_of(project, (), [Part.INVENTORY], job)),
        )
        self.settle()
        require(self._portfolio("Order list").knows_stock, "the stock on hand to be read")
        cells = openpyxl.load_workbook(path)["Order list"].values
        require(any(str(cell).startswith("=") for row in cells for cell in row), "a live order list")

    def add_an_event(self) -> None:
        before = self._portfolio("Order list").order_now.sum()
        inputs, today = self.session.project.inventory, self._portfolio("Order list").today
        knowledge = Knowledge((Event("", today, None, "New customer", "+50%"),))
        self.session.change("Event", inventory=replace(inputs, knowledge=knowledge))
        require(self._portfolio("Order list").order_now.sum() > before, "an event to raise the orders")
        require(date(2026, 10, 3) in public_holidays("DE", [2026]), "a country's holidays to be known")

    def write_purchase_orders(self) -> None:
        portfolio, folder = self._portfolio("Order list"), self.folder / "orders"
        write_file(self.session, folder, lambda _: write_purchase_orders(folder, portfolio, (), draw_order))
        self.settle()
        drawn = [path.read_bytes() for path in folder.glob("*.pdf")]
        require(len(drawn) == len(set(portfolio.suppliers)), "a PDF for each supplier")
        require(all(b"/Font" in content for content in drawn), "each PDF to have text")

    def _planned(self, name: str, rows: Iterable[Sequence[object]]) -> Portfolio:
        with (self.folder / name).open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
        self.session.history = History(self.session.project)  # so that opening asks nothing
        self.window.open(self.folder / name)
        self.settle()
        require(self.window.workspace.title == "Inventory", f"{name} to open on the Inventory page")
        inputs = replace(
            self.session.project.inventory, lead_time=Source(ProbabilityTable.constant(_LEAD_DAYS))
        )
        self.session.change("Lead time", inventory=inputs)
        return self._portfolio("All items")

    def _portfolio(self, view: str) -> Portfolio:
        page = self.window.workspace.page("Inventory")
        assert isinstance(page, InventoryPage)
        self.settle()
        page.show_view(view)
        self.settle()
        require(page.planner.portfolio, f"a plan for every item. {page.planner.portfolio_problem}")
        assert page.planner.portfolio
        return page.planner.portfolio
