"""The planner's last word on the order, suppliers' terms, and what lies ahead, in the real window."""

from datetime import timedelta

import pytest
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMessageBox

from gui.pages.inventory.view_bar import View
from gui.widgets import file_dialogs
from tests.gui.driving import type_into
from tests.gui.inventory.conftest import HEADINGS, ITEMS
from tests.gui.inventory.test_desk import click, type_over
from tests.inventory.portfolio.conftest import WEEKS


def test_a_line_is_changed_unticked_undone_and_sent(desk, show, window, settle, tmp_path, monkeypatch):
    view = show(View.ORDER_LIST).order_list
    before, keys = view.portfolio.order_now.tolist(), ("order_value", "cover_after", "chance_after")
    shown = [view.table.cell(0, key).data() for key in keys]
    click(view.table, 0, "on_order")
    assert "is under the reorder point" in view.details.text()
    type_over(view.table, 0, "order_now", "5")
    assert view.portfolio.order_value[0] == 10 and "You changed this line to 5" in view.details.text()
    assert all(view.table.cell(0, key).data() != old for key, old in zip(keys, shown, strict=True))
    click(view.table, 2, "ticked")
    assert view.portfolio.order_now.tolist() == [5, 0, 0] and 2 in view.table.rows
    monkeypatch.setattr(file_dialogs, "folder_to_open", lambda *_: tmp_path / "orders")
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda _: True)
    view.send.click()
    settle(window)
    lines, *others = sorted((tmp_path / "orders").iterdir(), key=lambda path: path.suffix)
    assert lines.read_text().splitlines()[1].split(",")[1:4] == ["Acme", "Part 10", "5"] and len(others) == 2
    for _ in range(3):
        window.session.undo()
    assert show(View.ORDER_LIST).order_list.portfolio.order_now.tolist() == before


def test_a_changed_line_does_not_outlive_the_stock_that_it_was_for(desk, show, window, settle, write_items):
    type_over(show(View.ORDER_LIST).order_list.table, 0, "order_now", "500")
    write_items([[*ITEMS[0][:5], 510, 50], *ITEMS[1:]])
    window.session.reload_wanted.emit()
    settle(window)
    assert show(View.ORDER_LIST).order_list.portfolio.order_now[0] == 0


def test_a_typed_minimum_value_fills_the_order_here_and_under_one_item(desk, show):
    terms = show(View.TERMS).terms
    terms.table.select(1)
    type_into(terms.boxes["minimum_value"], "9000")
    listed = show(View.ORDER_LIST).order_list
    assert 9000 <= listed.portfolio.order_value.sum() < 9020 and any(
        "filled up" in one for one in listed.notices.notices
    )
    planner = show(View.ITEM, "Part 2").planner
    assert planner.shown.order_now(planner.plan) == listed.portfolio.order_now[2]


def test_one_fill_rate_over_all_items_is_drawn_and_reaches_one_item(desk, show):
    show(View.SERVICE).service.shares.click()
    service = show(View.SERVICE).service
    assert "fill rate of 95" in service.answer.text() or "Ours give 95" in service.answer.text()
    assert service.plot.shared.getData()[0].size > 10
    assert show(View.ITEM, "Part 9").planner.plan.reorder_point == service.portfolio.level[1]


def test_the_stock_ahead_and_the_excess(desk, show):
    ahead = show(View.STOCK_AHEAD).stock_ahead
    days, stock = ahead.plot.line.getData()
    assert stock[0] == pytest.approx(10) and stock[13] < 0 < stock[14] and days[-1] == 182
    assert ahead.table.text(0, 0) == "All suppliers"
    spend = ahead.table.rows[0][2].value
    type_over(show(View.ORDER_LIST).order_list.table, 0, "order_now", "9000")
    assert show(View.STOCK_AHEAD).stock_ahead.table.rows[0][2].value > spend + 15_000
    assert show(View.EXCESS).excess.table.rows == [1]


@pytest.fixture
def send(window, settle, tmp_path, monkeypatch):
    monkeypatch.setattr(file_dialogs, "folder_to_open", lambda *_: tmp_path / "orders")
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda _: True)

    def click(view):
        view.send.click()
        settle(window)
        return view.portfolio.order_now.copy()

    return click


def test_a_list_of_open_orders_is_read_and_not_ordered_again(
    desk, show, window, settle, tmp_path, send, next_file
):
    view = show(View.ORDER_LIST).order_list
    assert "nothing-on-order" in [notice.code for notice in view.notices.notices]
    ordered = send(view)
    next_file(next((tmp_path / "orders").glob("*.csv")))
    view.open_orders.click()
    view.on_their_way.read.click()
    settle(window)
    assert (
        ordered.any()
        and (view.portfolio.stock.on_order == ordered).all()
        and not view.portfolio.order_now.any()
    )
    assert "nothing-on-order" not in [notice.code for notice in view.notices.notices]


def test_purchase_orders_count_from_week_to_week_until_they_are_due(
    desk, show, window, settle, write_csv, send, answers
):
    def next_week(week):
        days = [WEEKS[0] + timedelta(weeks=n) for n in range(52 + week)]
        write_csv(
            "items.csv",
            [[*HEADINGS, *days], *([*item, *(27 + n * n % 7 for n in range(len(days)))] for item in ITEMS)],
        )
        window.session.reload_wanted.emit()
        settle(window)
        return show(View.ORDER_LIST).order_list

    view = show(View.ORDER_LIST).order_list
    first = send(view)[0]
    answers.queue.append(QMessageBox.StandardButton.No)
    assert first > 0 and send(view)[0] == first  # the list stays, and can be made again
    type_over(view.table, 2, "on_order", "5")
    settle(window)
    assert (
        next_week(1).portfolio.stock.on_order[::2].tolist() == [first, 5] and view.portfolio.order_now[0] == 0
    )
    type_over(view.table, 0, "order_now", "7")
    send(view)
    assert next_week(2).portfolio.stock.on_order[0] == first + 7
    assert next_week(3).portfolio.stock.on_order[0] == 7
    assert "taken-as-come" in [notice.code for notice in view.notices.notices]
    view.open_orders.click()
    assert view.on_their_way.table.text(0, 0) == "Part 10"
    view.on_their_way.table.toggled.emit(0, True)
    settle(window)
    assert view.portfolio.stock.on_order[0] == first + 7 and view.portfolio.stock.days_overdue[0] == 7
    view.on_their_way.all_came.click()
    settle(window)
    assert view.portfolio.stock.on_order[0] == 0


def test_a_second_order_from_one_list_leaves_the_first(desk, show, window, settle, send, answers, tmp_path):
    view = show(View.ORDER_LIST).order_list
    click(view.table, 2, "ticked")
    first = send(view)
    assert "are made" in view.answer.text()
    type_over(view.table, 0, "order_now", "1")
    assert "has changed since" in view.answer.text()
    answers.queue.append(QMessageBox.StandardButton.Yes)
    assert not send(view).any() and view.portfolio.stock.on_order.tolist() == first.tolist()
    click(view.table, 2, "ticked")
    send(view)
    assert [line.number[-2:] for line in window.session.project.inventory.portfolio.sent_lines] == [
        "-1",
        "-2",
    ]
    assert len(list((tmp_path / "orders").glob("*.pdf"))) == 2
    cautions = []
    window.session.cautioned.connect(cautions.append)
    type_over(view.table, 0, "on_hand", "200")
    settle(window)
    assert "count twice" in cautions[0]
