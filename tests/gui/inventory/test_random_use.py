"""Seeded actions on the Inventory page, after which every way to the plan must give the same one."""

import json
import random
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import openpyxl
import pytest
from PySide6.QtCore import QDate

from engine.inventory.events import Event
from engine.inventory.inputs import Goal
from engine.inventory.portfolio.reports.purchase_orders import (
    purchase_orders,
    with_list_sent,
    with_orders_sent,
)
from engine.inventory.portfolio_inputs import SupplierTerms
from engine.inventory.study import study
from gui.exporting.dialog import ExportDialog
from gui.pages.inventory.view_bar import View
from main import main
from tests.gui.driving import drag, type_into
from tests.gui.inventory.conftest import ITEMS
from tests.gui.inventory.test_desk import type_over

ROUNDS, ACTIONS = 3, 25


class Planner:
    def __init__(self, window, settle, write_items, next_file, seed):
        self.window, self.settle, self.next_file = window, lambda: settle(window), next_file
        self.write_items, self.pick = write_items, random.Random(seed)
        self.page, self.saved = window.workspace.page("Inventory"), write_items().with_name("work.fractile")
        self.habits = {
            lambda: self.page.show_view(self.pick.choice([View.ORDER_LIST, View.SERVICE, View.TABLES])): 2,
            lambda: self.page.item.choose(self.pick.choice(ITEMS)[0]): 2,
            self.edit_item: 8,
            self.edit_all: 3,
            self.edit_list: 2,
            self.edit_order: 2,
            self.send_orders: 1,
            self.reload: 1,
            self.reopen: 1,
            self.settle: 2,
            window.status.cancel.click: 1,
            window.menus.undo.trigger: 3,
            window.menus.redo.trigger: 1,
        }

    def act(self):
        self.pick.choices(list(self.habits), list(self.habits.values()))[0]()

    def show(self, view):
        self.page.show_view(view)
        self.page.planner.resume()
        self.settle()

    def edit_item(self):
        self.show(View.ITEM)
        page, row, before = self.page, self.page.planner.shown.row, self.figures_afresh()
        edits = [*self.edits_of(page.aim), lambda: page.aim.goal.choose(Goal.PRESENT)]
        edits += [button.click for button in page.own.clear_buttons.values() if button.isVisible()]
        edits += [lambda: drag(page.lead_time.editor.sliders[0].track, self.pick.randint(-20, 60))]
        edits += [lambda: page.demand.family.choose(self.pick.choice(["poisson", "empirical"]))]
        self.pick.choice(edits)()
        np.testing.assert_array_equal(np.delete(self.figures_afresh(), row, 0), np.delete(before, row, 0))

    def edit_all(self):
        self.page.show_view(View.SERVICE)
        self.pick.choice(self.edits_of(self.page.service.aim))()

    def edits_of(self, aim):
        pick = self.pick.choice
        return [
            lambda: type_into(aim.target.box, pick(["80", "95", "99"])),
            lambda: type_into(aim.quantity, pick(["40", "2000", ""])),
            lambda: type_into(aim.review, pick(["7", "14", ""])),
            lambda: type_into(aim.pack, pick(["12", ""])),
            lambda: aim.goal.choose(pick([Goal.CYCLE_SERVICE, Goal.FILL_RATE])),
        ]

    def edit_list(self):
        self.show(View.ALL_ITEMS)
        key, text = self.pick.choice([("on_hand", "3"), ("target", "90"), ("target", "")])
        if key in self.page.all_items.table.model().keys:
            type_over(self.page.all_items.table, 0, key, text)
        if self.pick.random() < 0.3:
            self.page.order_list.today.day.setDate(QDate(2026, 2, self.pick.randint(1, 28)))

    def edit_order(self):
        self.show(View.ORDER_LIST)
        table, planner, pick = self.page.order_list.table, self.page.planner, self.pick.choice
        day = date(2026, 1, 12)
        if table.rows:
            type_over(table, table.rows[0], "order_now", pick(["0", "33", ""]))
        if self.pick.random() < 0.5:
            terms = SupplierTerms(
                "Acme", pick([None, 14]), pick([None, 0, 30]), None, day, day + timedelta(20)
            )
            planner.change_portfolio("Terms", supplier_terms=(terms,))
        else:
            planner.change_knowledge("Event", events=(Event("Acme", day, None, "", pick(["+50%", "+90"])),))

    def send_orders(self):
        self.show(View.ORDER_LIST)
        planner = self.page.planner
        sent = with_orders_sent(planner.inputs.portfolio, purchase_orders(planner.portfolio))
        planner.change("Send", replace(planner.inputs, portfolio=with_list_sent(sent)))

    def reload(self):
        """Next week's export has other demand, another order, and perhaps an item less."""
        self.write_items(
            self.pick.sample(ITEMS, self.pick.choice([2, 3])), means=self.pick.sample(range(5, 60), 3)
        )
        self.window.documents.reload()
        self.settle()

    def save(self):
        self.window.documents.save_to(self.saved)
        self.settle()

    def reopen(self):
        self.save()
        self.window.open(self.saved)
        self.settle()

    def figures_afresh(self):
        project = self.window.session.project
        return figures_of(study(project.inventory, project.workbook, in_depth=False).portfolio)

    def figures_of_each_item(self):
        self.show(View.ITEM)
        planner, found = self.page.planner, []
        for name in planner.master.names:
            self.page.item.choose(name)
            self.settle()
            plan = planner.plan
            found.append([plan.reorder_point, planner.shown.order_now(plan)] if plan else [np.nan] * 2)
        return found

    def figures_exported(self):
        self.next_file(self.saved.with_suffix(".xlsx"))
        self.window.menus.export.trigger()
        self.settle()
        book = openpyxl.load_workbook(self.saved.with_suffix(".xlsx"), data_only=True)
        heading, *rows = (row for row in book["Items"].values if any(row[1:]))
        return np.array([[row[2], row[heading.index("Order now")]] for row in rows], float)


def figures_of(portfolio):
    return np.column_stack([portfolio.level, portfolio.order_now])


@pytest.mark.parametrize("seed", range(2))
def test_random_use(desk, window, settle, write_items, next_file, monkeypatch, capsys, caplog, seed):
    monkeypatch.setattr(ExportDialog, "exec", lambda dialog: True)
    user = Planner(window, settle, write_items, next_file, seed)
    for _ in range(ROUNDS):
        for _ in range(ACTIONS):
            user.act()
        user.show(View.ORDER_LIST)
        listed = figures_of(desk.order_list.portfolio)
        user.save()
        assert main(["inventory", str(user.saved), "--json"]) == 0
        printed = [
            [row["reorder_point"], row["order_now"]] for row in json.loads(capsys.readouterr().out)["items"]
        ]
        for figures in (user.figures_of_each_item(), user.figures_exported(), np.array(printed, float)):
            np.testing.assert_allclose(figures, listed, rtol=1e-12)
        assert not window.session.history.unsaved
    assert not caplog.records
