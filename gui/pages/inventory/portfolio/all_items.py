"""Every item, to sort, filter and search."""

from collections.abc import Callable

import numpy as np
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QLineEdit

from engine import words
from engine.inventory.portfolio.portfolio import Portfolio
from engine.inventory.portfolio.reports import summary
from engine.inventory.portfolio.reports.columns import columns_of, filled
from engine.inventory.portfolio.reports.totals import totals_of
from engine.inventory.portfolio_inputs import CLASSES, ItemField
from engine.notices import Notice
from engine.numerics.arrays import Ints, Mask
from engine.words import without_accents
from gui.exporting.commands import export_for_erp
from gui.pages.inventory.planner import Planner
from gui.pages.inventory.portfolio.view import ListView
from gui.widgets.choice import Choice
from gui.widgets.layout import button, column, row
from gui.widgets.text import Label

_COLUMNS = (
    "item description supplier class target level safety_stock order_quantity service on_hand! on_order "
    "order_now "
    "level_in_use service_in_use money_needed unit_cost! lead_days overrides"
)
_KINDS: dict[str, Callable[[Portfolio], Mask]] = {
    "All items": lambda portfolio: np.ones(portfolio.level.size, bool),
    "To order today": lambda portfolio: portfolio.order_now > 0,
    "With an overdue order": lambda portfolio: portfolio.stock.overdue,
    "Level in use misses its target": lambda portfolio: portfolio.under_target,
    "Level in use is above ours": lambda portfolio: portfolio.level_in_use > portfolio.level,
    "With settings of their own": lambda portfolio: np.isin(
        np.arange(portfolio.level.size), [*portfolio.overrides]
    ),
    "With warnings": lambda portfolio: portfolio.doubtful,
    "Not planned": lambda portfolio: ~portfolio.planned,
}


class AllItemsView(ListView):
    def __init__(self, planner: Planner) -> None:
        super().__init__(planner, "The plan for every item", "stock, cost or target")
        self._searched: list[str] = []
        self.search = QLineEdit()
        self.search.setAccessibleName("Search the items")
        self.search.setPlaceholderText("Search items, descriptions and suppliers")
        self.search.setClearButtonEnabled(True)
        self.search.textChanged.connect(self._filter)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        self.kind = Choice(((name, name) for name in _KINDS), "Which items to show", 22)
        self.abc = Choice([(None, "All classes"), *((name, f"Class {name}") for name in CLASSES)], "Class", 9)
        self.supplier = Choice(name="Supplier", letters=16)
        for choice in (self.kind, self.abc, self.supplier):
            choice.chosen.connect(self._filter)
        self.count = Label(look="muted")
        self.for_erp = button(
            "Save for the ERP…",
            lambda: export_for_erp(planner.session, self),
            "A CSV file or a workbook of each item's reorder point, safety stock and order quantity.",
        )
        filters = row((self.search, 2), self.kind, self.abc, self.supplier, (self.count, 1), self.for_erp)
        self.outlook = Label(look="muted", wrap=True)
        self.arrange(column(self.outlook, filters, (self.listing, 1)))

    def notices_on(self, portfolio: Portfolio) -> tuple[Notice, ...]:
        return (*super().notices_on(portfolio), *portfolio.grouped_notices)

    def show_portfolio(self, portfolio: Portfolio) -> str:
        master, chosen = portfolio.master, self.supplier.value()
        texts = zip(master.names, master.texts(ItemField.DESCRIPTION), portfolio.suppliers, strict=True)
        self._searched = [without_accents("\n".join(parts).casefold()) for parts in texts]
        suppliers = sorted(set(portfolio.suppliers) - {""}, key=str.casefold)
        self.supplier.set_options([(None, "All suppliers"), *((name, name) for name in suppliers)])
        self.supplier.set_value(chosen if chosen in suppliers else None)
        self.supplier.setVisible(bool(suppliers))
        if not any(master.classes):
            self.abc.set_value(None)
        self.abc.setVisible(any(master.classes))
        self.table.show_portfolio(
            portfolio, filled(columns_of(portfolio), _COLUMNS), self._matching(portfolio)
        )
        self.outlook.say(portfolio.outlook[0])
        return summary.plan_sentence(portfolio, totals_of(portfolio))

    def clear_filters(self) -> None:
        for choice in (self.kind, self.abc, self.supplier):
            choice.setCurrentIndex(0)
        self.search.clear()

    def _filter(self) -> None:
        if self.portfolio:
            self.table.show_rows(self._matching(self.portfolio))

    def _matching(self, portfolio: Portfolio) -> Ints:
        kept = _KINDS[self.kind.value()](portfolio)
        if name := self.abc.value():
            kept = kept & (portfolio.master.classes == name)
        if supplier := self.supplier.value():
            kept = kept & [one == supplier for one in portfolio.suppliers]
        for word in without_accents(self.search.text().casefold()).split():
            kept = kept & [word in text for text in self._searched]
        self.count.setText("" if kept.all() else f"{words.number(kept.sum())} of {words.number(kept.size)}")
        return np.flatnonzero(kept)
