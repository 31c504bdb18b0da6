"""The row of the page's views, with what was read and a way to read it afresh."""

import re
from collections.abc import Collection
from enum import StrEnum
from itertools import accumulate

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QTabBar, QWidget

from engine.reading.questions import questions_of, still_open
from gui import theme
from gui.pages.inventory.planner import Planner
from gui.widgets.layout import button, column, row
from gui.widgets.text import Label, tooltip


class View(StrEnum):
    OVERVIEW = "Overview"
    ORDER_LIST = "Order list"
    ALL_ITEMS = "All items"
    CHANGES = "What changed"
    ITEM = "Item"
    WATCH_LIST = "Needs a look"
    EVENTS = "Events and promotions"
    ONE_OFFS = "One-offs"
    MONTHS = "Month by month"
    BACKTEST = "Back-test"
    SERVICE = "Stock and service"
    STOCK_AHEAD = "Stock and spend ahead"
    EXCESS = "Excess stock"
    SUPPLIERS = "Suppliers"
    TERMS = "Terms and closures"
    TABLES = "Tables"


# The bar's tabs. One that has several views on offer shows them in a second row.
TABS = {
    "Order list": (View.ORDER_LIST,),
    "All items": (View.ALL_ITEMS, View.CHANGES),
    "One item": (View.ITEM,),
    "Forecast": (View.WATCH_LIST, View.EVENTS, View.ONE_OFFS, View.MONTHS, View.BACKTEST),
    "Stock and service": (View.SERVICE, View.STOCK_AHEAD, View.EXCESS),
    "Suppliers": (View.SUPPLIERS, View.TERMS),
    "Tables": (View.OVERVIEW, View.TABLES),
}
_GROUPS = list(TABS.values())
# In the second row, for the views that a tab is named after.
_SUBTITLES = {View.SERVICE: "Aim and targets", View.SUPPLIERS: "Deliveries", View.TABLES: "Rows and columns"}


def tab_of(view: View) -> int:
    return next(at for at, views in enumerate(_GROUPS) if view in views)


class _Line(Label):
    """A label with as many whole sentences as fit on one line, and all of them in its tooltip."""

    whole = ""

    def say(self, text: str) -> None:
        self.whole = text
        self.setToolTip(tooltip(text))
        starts = accumulate(re.split(r"(?<=\.)(?= )", text))
        fitting = [one for one in starts if self.fontMetrics().horizontalAdvance(one) <= self.width()]
        self.setText(fitting[-1] if fitting else "")

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.say(self.whole)


def _bar(name: str) -> QTabBar:
    bar = QTabBar()
    bar.setAccessibleName(name)
    bar.setDrawBase(False)
    bar.setExpanding(False)
    return bar


class ViewBar(QWidget):
    chosen = Signal(str)

    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner = planner
        self.view = View.ITEM
        self._offered: Collection[View] = ()
        self._beneath: list[View] = []
        self._last: dict[int, View] = {}  # the view that each tab showed last
        self.tabs, self.subtabs = _bar("Views of the plan"), _bar("Parts of this view")
        for title in TABS:
            self.tabs.addTab(title)
        self.tabs.currentChanged.connect(self._choose_tab)
        self.tabs.tabBarClicked.connect(self._click_tab)
        self.subtabs.currentChanged.connect(lambda at: self.chosen.emit(self._beneath[at]))
        self.reading = _Line(look="muted")
        self.reading.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.reading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.resume = button("Carry on", planner.resume)
        self.reload = button(
            "Reload", planner.session.reload_wanted.emit, "Read the files afresh, and see what changed (F5)."
        )
        top = row(self.tabs, (self.reading, 1), self.resume, self.reload, spacing=10)
        layout = column(top, self.subtabs, spacing=0)
        layout.setContentsMargins(8, 4, 8, 0)
        self.setLayout(layout)
        self.offer([View.ITEM])
        self._style()
        theme.current.changed.connect(self._style)

    def offers(self, view: View) -> bool:
        return view in self._offered

    def offer(self, views: Collection[View]) -> None:
        if views != self._offered:
            self._offered = views
            self.tabs.blockSignals(True)
            for at, group in enumerate(_GROUPS):
                self.tabs.setTabVisible(at, any(view in views for view in group))
            self.tabs.setTabText(tab_of(View.ITEM), "One item" if View.ALL_ITEMS in views else "Plan")
            self.tabs.blockSignals(False)
            self.set_view(self.view)

    def set_view(self, view: View) -> None:
        self.view = self._last[tab_of(view)] = view
        beneath = [other for other in _GROUPS[tab_of(view)] if other in self._offered or other is view]
        with QSignalBlocker(self.tabs), QSignalBlocker(self.subtabs):
            self.tabs.setCurrentIndex(tab_of(view))
            if beneath != self._beneath:
                self._beneath = beneath
                while self.subtabs.count():
                    self.subtabs.removeTab(0)
                for other in beneath:
                    self.subtabs.addTab(_SUBTITLES.get(other, other))
            self.subtabs.setCurrentIndex(beneath.index(view))
        self.subtabs.setVisible(len(beneath) > 1)

    def _click_tab(self, at: int) -> None:
        if at == self.tabs.currentIndex():
            self._choose_tab(at)

    def _choose_tab(self, at: int) -> None:
        asks = self.tabs.tabText(at).startswith("Questions")
        views = (View.OVERVIEW if asks else self._last.get(at), *_GROUPS[at])
        self.chosen.emit(next(view for view in views if view in self._offered))

    def refresh(self) -> None:
        planner = self._planner
        if planner.records or planner.reading.problem:
            self.reading.say(
                planner.records.sentence if planner.records and self.view is not View.OVERVIEW else ""
            )
            count = len(
                still_open(
                    planner.master.questions if planner.master else questions_of(planner.reading.problem)
                )
            )
            self.tabs.setTabText(tab_of(View.OVERVIEW), f"Questions ({count})" if count else "Tables")
        self.resume.setVisible(planner.stopped)
        self.reload.setVisible(bool(planner.session.project.source_files))
        self.setVisible(len(self._offered) > 1 or planner.stopped)

    def _style(self) -> None:
        """Flat, so that these are not taken for the window's own tabs just above."""
        colours = theme.current.colours
        self.tabs.setStyleSheet(
            f"QTabBar::tab {{ border: none; border-radius: 4px; padding: 4px 10px; color: {colours.text}; }}"
            f"QTabBar::tab:hover {{ background: {colours.selection}; }}"
            f"QTabBar::tab:selected {{ background: {colours.accent}; color: {colours.on_accent}; }}"
            "QTabBar::tab:focus { text-decoration: underline; }"
        )
        self.subtabs.setStyleSheet(
            f"QTabBar::tab {{ border: none; padding: 4px 10px; color: {colours.muted}; }}"
            f"QTabBar::tab:selected {{ color: {colours.text}; border-bottom: 2px solid {colours.accent}; }}"
            "QTabBar::tab:focus { text-decoration: underline; }"
        )
