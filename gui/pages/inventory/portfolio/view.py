"""What the views of a whole table share: a sentence that answers, its warnings, and a table of items."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QWidget

from engine.errors import FractileError
from engine.inventory.inputs import Setting
from engine.inventory.portfolio.master.deliveries import on_risen_stock
from engine.inventory.portfolio.master.item_edits import with_value
from engine.inventory.portfolio.master.item_master import ItemMaster
from engine.inventory.portfolio.portfolio import Portfolio
from engine.inventory.portfolio.reports.order_list import with_line, without_line
from engine.inventory.portfolio.shown_item import ShownItem
from engine.inventory.portfolio_inputs import ItemField
from engine.notices import Level, Notice
from gui.pages.inventory.planner import Planner
from gui.pages.inventory.portfolio.table import ItemsTable
from gui.widgets.layout import Item, column, panel, row, scrolling
from gui.widgets.notices import NoticeList
from gui.widgets.number_box import parse_number
from gui.widgets.text import Label, set_look, tooltip

# The other columns that can be typed in hold facts, whose home is the item table.
_SETTINGS = {ItemField.SERVICE: Setting.TARGET, ItemField.ORDER_QUANTITY: Setting.ORDER_QUANTITY}


class PortfolioView(QWidget):
    """A subclass lays itself out with `arrange`, and draws a portfolio in `show_portfolio`."""

    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner = planner
        self.portfolio: Portfolio | None = None
        self.answer, self.notices = Label(look="answer", wrap=True), NoticeList(most=2)
        self.basis = Label(wrap=True)
        self.basis.hide()
        self._body = QWidget()

    def arrange(self, body: QLayout, *beside_basis: Item, side: QWidget | None = None) -> None:
        """`side` holds choices, which stay in view where they have left no plan to show."""
        self._body.setLayout(body)
        keeping_room = self._body.sizePolicy()
        keeping_room.setRetainSizeWhenHidden(True)
        self._body.setSizePolicy(keeping_room)
        below = row((self._body, 1), *filter(None, [side]), spacing=12)
        self.setLayout(column(self.answer, row((self.basis, 1), *beside_basis), self.notices, (below, 1)))

    def show_portfolio(self, portfolio: Portfolio) -> str:
        """Returns the answer."""
        raise NotImplementedError

    def notices_on(self, portfolio: Portfolio) -> tuple[Notice, ...]:
        return (*portfolio.master.records.notices, *portfolio.notices)

    def refresh(self) -> None:
        """While the next portfolio is on its way the last one stays, under a greyed answer."""
        planner, portfolio = self._planner, self._planner.portfolio
        if portfolio and portfolio is not self.portfolio:
            self.answer.setText(self.show_portfolio(portfolio))
        elif portfolio is None:
            self.answer.setText(planner.portfolio_problem or "Working it out…")
        self.portfolio = portfolio
        set_look(self.answer, "error" if planner.portfolio_problem else "answer")
        self.answer.setEnabled(portfolio is None or planner.portfolio_is_current)
        grave = [n for n in self.notices_on(portfolio) if n.level is not Level.NOTE] if portfolio else []
        self.notices.set_notices(grave)
        self._body.setVisible(portfolio is not None)


class ListView(PortfolioView):
    """A view with a table of items, and under it the chosen row's warnings."""

    def __init__(self, planner: Planner, name: str, editable: str = "") -> None:
        super().__init__(planner)
        self._hint = "Click an item's name for its plan." + (
            f" Double-click its {editable} to change that." if editable else ""
        )
        self.table = ItemsTable(name)
        self.details = Label(self._hint, "muted", wrap=True)
        # Of one height, so that the table does not jump from row to row. More than two lines scroll.
        below = scrolling(column(self.details, None, spacing=0))
        below.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 6)
        self.listing = panel(column((self.table, 1), below, spacing=4))
        self.table.chosen.connect(self._describe)
        self.table.opened.connect(self._open)
        # The editor must have closed before the table is drawn again.
        self.table.typed.connect(self._edit, Qt.ConnectionType.QueuedConnection)

    def refresh(self) -> None:
        before = self.portfolio
        super().refresh()
        if self.portfolio is not before:
            self._describe()

    def remarks_on(self, portfolio: Portfolio, at: int) -> tuple[Notice, ...]:
        return portfolio.item_notices[at]

    def _describe(self) -> None:
        at, portfolio = self.table.current_row(), self._planner.portfolio
        known = portfolio is not None and portfolio is self.portfolio
        said = self.remarks_on(portfolio, at) if portfolio and known and at is not None else ()
        self._say(
            " ".join(said) or self._hint,
            "warning" if any(one.level is not Level.NOTE for one in said) else "muted",
        )

    def _say(self, text: str, look: str) -> None:
        self.details.setText(text)
        self.details.setToolTip(tooltip(text))
        set_look(self.details, look)

    def _open(self, at: int) -> None:
        if (
            self.portfolio
            and (name := self.portfolio.master.names[at]) in self.portfolio.master.records.demand
        ):
            self._planner.item_wanted.emit(name)

    def _edit(self, at: int, field: ItemField | None, text: str) -> None:
        """Apply a typed cell.

        With no field it is the amount to order, which goes back to the plan's if empty.
        """
        if field is None:
            if (amount := parse_number(text)) is None and text.strip():
                self._say(f'"{text}" is not a number, so nothing was changed.', "error")
            else:
                self.set_line(at, amount, is_cleared=amount is None)
            return
        inputs, field = self._planner.inputs, ItemField(field)
        value = text.strip() if field.is_text or not text.strip() else parse_number(text)
        if value is None or self.portfolio is None:
            self._say(f'"{text}" is not a number, so nothing was changed.', "error")
            return
        workbook, master = self._planner.session.project.workbook, self.portfolio.master
        if field in _SETTINGS:
            self._override(master, at, _SETTINGS[field], value)
            return
        try:
            table = with_value(inputs.portfolio.item_table, workbook, master, at, field, value)
        except FractileError as error:
            self._say(str(error), "error")
            return
        self._planner.change_portfolio(f"Change an item's {field.label.lower()}", item_table=table)
        if field is ItemField.ON_HAND and isinstance(value, float):
            rise, awaited = (
                value - master.figures[field][at],
                (order for row, order in master.sent if row == at),
            )
            if any(rise >= (order.quantity or 0.0) / 2 for order in awaited):
                self._planner.session.cautioned.emit(on_risen_stock([master.names[at]])[0])

    def set_line(self, at: int, amount: float | None, is_cleared: bool = False) -> None:
        if portfolio := self.portfolio:
            try:
                edits = without_line(portfolio, at) if is_cleared else with_line(portfolio, at, amount)
            except FractileError as error:
                self._say(str(error), "error")
                return
            self._planner.change_portfolio(
                f"Change the order of {portfolio.master.names[at]}", line_edits=edits
            )

    def _override(self, master: ItemMaster, at: int, setting: Setting, value: float | str) -> None:
        """An emptied cell clears the override."""
        if master.find(master.names[at]) != at:
            self._say("This item has no demand, and so no plan to change.", "error")
            return
        item = ShownItem.of(self._planner.inputs, master, master.names[at])
        if isinstance(value, str):
            inputs = item.without(setting)
        else:
            inputs = item.with_values({setting: share_of(value) if setting is Setting.TARGET else value})
        self._planner.change(f"Change the policy of {item.name}", inputs)


def share_of(typed: float) -> float:
    """95 and 0.95 are the same."""
    return round(typed / 100 if typed >= 1 else typed, 12)
