"""A row of views of one plan, from today's order list back to the tables that were read."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea, QSplitter, QTabWidget, QWidget

from engine.inventory.answers import is_unseen
from engine.inventory.portfolio.planning import has_portfolio
from engine.inventory.portfolio_inputs import ItemField
from engine.reading.questions import questions_of, still_open
from gui.pages.inventory.forecast.backtest import BacktestView
from gui.pages.inventory.forecast.events import EventsView
from gui.pages.inventory.forecast.lists import MonthsView, OneOffsView, WatchListView
from gui.pages.inventory.goal_pane import GoalPane
from gui.pages.inventory.item.own_settings import OwnSettings
from gui.pages.inventory.item.view import ItemView, next_step
from gui.pages.inventory.item_chooser import ItemChooser
from gui.pages.inventory.overview import OverviewView
from gui.pages.inventory.planner import Planner
from gui.pages.inventory.portfolio.all_items import AllItemsView
from gui.pages.inventory.portfolio.changes import ChangesView
from gui.pages.inventory.portfolio.item_table import ItemRowsView, ItemTablePane
from gui.pages.inventory.portfolio.order_list import OrderListView
from gui.pages.inventory.portfolio.service import ServiceView
from gui.pages.inventory.portfolio.stock_ahead import ExcessView, StockAheadView
from gui.pages.inventory.portfolio.supplier_terms import SupplierTermsView
from gui.pages.inventory.portfolio.suppliers import SuppliersView
from gui.pages.inventory.scope import Scope
from gui.pages.inventory.sources.panes import DemandPane, LeadTimePane
from gui.pages.inventory.sources.rows import DemandRows, OrderRows
from gui.pages.inventory.view_bar import View, ViewBar
from gui.pages.page import Page
from gui.session import Session
from gui.widgets.layout import column, panel, scrolling
from gui.widgets.text import Label

Widget = TypeVar("Widget", bound=QWidget)
_BESIDE_SOURCES = (View.ITEM, View.TABLES)
_WITHOUT_PORTFOLIO = (View.OVERVIEW, View.BACKTEST, View.ONE_OFFS, View.MONTHS)
# The page's attribute for each view that takes its whole width.
_WIDE_VIEWS = {view: view.name.lower() for view in View if view not in _BESIDE_SOURCES}


def _on_first_use(view: Callable[[Planner], Widget]) -> cached_property[Widget]:
    return cached_property(lambda page: view(page.planner))


class InventoryPage(Page):
    order_list, changes = _on_first_use(OrderListView), _on_first_use(ChangesView)
    all_items, service = _on_first_use(AllItemsView), _on_first_use(ServiceView)
    suppliers, backtest = _on_first_use(SuppliersView), _on_first_use(BacktestView)
    watch_list, events = _on_first_use(WatchListView), _on_first_use(EventsView)
    one_offs, months = _on_first_use(OneOffsView), _on_first_use(MonthsView)
    stock_ahead, excess = _on_first_use(StockAheadView), _on_first_use(ExcessView)
    terms = _on_first_use(SupplierTermsView)

    @cached_property
    def overview(self) -> OverviewView:
        view = OverviewView(self.planner)
        view.accepted.connect(self._leave_overview)
        view.stock_wanted.connect(self.item_table.ask_for_file)
        return view

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.planner = planner = Planner(session, self)
        self.bar = ViewBar(planner)
        self._source_scope = Scope(planner, of_item=True)
        self.demand, self.lead_time, self.item_table = (
            DemandPane(self._source_scope),
            LeadTimePane(self._source_scope),
            ItemTablePane(planner),
        )
        self.chooser, self.item_view, self.aim = (
            ItemChooser(planner),
            ItemView(planner),
            GoalPane(Scope(planner, of_item=True)),
        )
        self.item, self.borrow, self.resume = self.chooser.item, self.lead_time.borrow, self.bar.resume
        self.own, self.next_step = OwnSettings(planner), Label(look="answer", wrap=True)
        self.demand_rows, self.order_rows = DemandRows(planner), OrderRows(planner)
        self.item_rows, self.tables = ItemRowsView(planner), QTabWidget()
        self._lay_out()
        self._history: object = None  # of the project whose first view has been chosen
        self._baseline: object = None
        self._unopened = True  # whether the page is still to go to the view that suits the tables
        self._asked_for_source = False  # whether the user has had to choose a source
        self._just_guessed = False  # whether the tables are those of a file that has just been opened
        self.bar.chosen.connect(self.show_view)
        self.tables.currentChanged.connect(planner.update)
        planner.changed.connect(self._show_all)
        planner.previewed.connect(self._show_preview)
        planner.item_wanted.connect(self._open_item)
        planner.view_wanted.connect(self.show_view)
        planner.item_table_chosen.connect(self._open_item_table)

    def _lay_out(self) -> None:
        self.tables.setAccessibleName("The tables that were read")
        for rows, title in (
            (self.demand_rows, "Demand"),
            (self.order_rows, "Orders"),
            (self.item_rows, "Items"),
        ):
            self.tables.addTab(rows, title)
        self._sources = self._side(
            column(self.demand, self.lead_time, self.item_table, None, margin=8, spacing=14)
        )
        self._aim = self._side(column(self.own, (self.aim, 1), margin=8))
        item = panel(column(self.chooser, (self.item_view, 1)))
        # Not a stack, which would be as wide as its widest view whichever is on show.
        self._middles: dict[View, QWidget] = {
            View.ITEM: item,
            View.TABLES: panel(column(self.next_step, (self.tables, 1))),
        }
        for middle in self._middles.values():
            middle.hide()
        self._middle = column(*self._middles.values(), margin=8)
        splitter = QSplitter(Qt.Orientation.Horizontal)
        splitter.setChildrenCollapsible(False)
        for part in (self._sources, panel(self._middle), self._aim):
            splitter.addWidget(part)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([1, 10_000, 1])
        self.setLayout(column(self.bar, (splitter, 1), spacing=0))

    def _side(self, layout: Any) -> QScrollArea:
        area = scrolling(layout)
        area.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 39))
        return area

    def refresh(self) -> None:
        if self._history is not self.session.history:
            self._begin()
        self._just_guessed |= self.planner.find_tables()
        baseline = self.planner.inputs.portfolio.baseline
        reloaded, self._baseline = baseline is not None and baseline is not self._baseline, baseline
        if reloaded:
            self.show_view(View.CHANGES)
        else:
            self.planner.update()

    def show_view(self, view: View | str) -> None:
        self._unopened = False
        self._turn_to(View(view))
        self.planner.update()

    def _begin(self) -> None:
        """Another project has been opened."""
        self._history, self._baseline = self.session.history, self.planner.inputs.portfolio.baseline
        self._unopened, self._asked_for_source, self._just_guessed = True, False, False
        self.planner.start_afresh()
        if View.ALL_ITEMS in self._middles:
            self.all_items.clear_filters()
        self._turn_to(View.ITEM)

    def _turn_to(self, view: View) -> None:
        self.bar.set_view(view)
        self._source_scope.of_item = view is View.ITEM
        self.planner.wants_item = view in _BESIDE_SOURCES
        self.planner.wants_portfolio = view not in (*_BESIDE_SOURCES, *_WITHOUT_PORTFOLIO)

    def _show_all(self) -> None:
        planner, master = self.planner, self.planner.master
        is_read = master or planner.reading.problem
        if is_read:
            self.bar.offer(self._on_offer())
        inputs = planner.inputs
        self._asked_for_source |= not inputs.is_set
        asked = still_open(master.questions if master else questions_of(planner.reading.problem))
        if (
            self._unopened
            and self._just_guessed
            and inputs.demand_table
            and (asked or (master and is_unseen(inputs)))
        ):
            self.show_view(View.OVERVIEW)
        elif self._unopened and master and inputs.is_set:
            # Someone who is typing a lead time keeps its sliders in view.
            typing = self._asked_for_source and inputs.lead_time.distribution is not None
            first = View.ORDER_LIST if master.has(ItemField.ON_HAND) else View.ALL_ITEMS
            self.show_view(View.ITEM if len(master.names) < 2 else View.TABLES if typing else first)
        elif is_read and not self.bar.offers(self.bar.view):
            self._turn_to(next(v for v in (View.ALL_ITEMS, View.ITEM, View.TABLES) if self.bar.offers(v)))
            planner.update()
        else:
            self._show_view(self.bar.view)

    def _on_offer(self) -> list[View]:
        inputs, master = self.planner.inputs, self.planner.master
        many = bool(master and inputs.is_set and has_portfolio(master))
        stocked = bool(many and master and master.has(ItemField.ON_HAND))
        offered = {
            View.OVERVIEW: inputs.demand_table is not None,
            View.ORDER_LIST: many,
            View.CHANGES: many and inputs.portfolio.baseline is not None,
            View.ALL_ITEMS: many,
            View.SERVICE: many,
            View.BACKTEST: many,
            View.WATCH_LIST: many,
            View.MONTHS: many,
            View.STOCK_AHEAD: stocked,
            View.EXCESS: stocked,
            View.TERMS: bool(many and master and any(master.suppliers)),
            View.EVENTS: bool(inputs.is_set and inputs.demand_table),
            View.ONE_OFFS: bool(inputs.is_set and inputs.demand_table),
            View.SUPPLIERS: bool(master and master.records.orders and master.records.orders.deliveries),
            # What many items lack is chosen for all of them, under Tables.
            View.ITEM: inputs.is_set or not (master and self.planner.has_many_items),
            View.TABLES: bool(inputs.demand_table or inputs.order_table),
        }
        return [view for view, is_offered in offered.items() if is_offered]

    def _show_view(self, view: View) -> None:
        inputs = self.planner.inputs
        self.bar.refresh()
        for other in self._middles.keys() - {view}:
            self._middles[other].hide()
        self._sources.setVisible(view in _BESIDE_SOURCES)
        self._aim.setVisible(view is View.ITEM)
        if view not in self._middles:
            self._middles[view] = getattr(self, _WIDE_VIEWS[view])
            self._middle.addWidget(self._middles[view])
        sources = [self.demand, self.lead_time, self.item_table]
        shown: list[Any] = sources if view in _BESIDE_SOURCES else [self._middles[view]]
        if view is View.ITEM:
            shown += [self.chooser, self.item_view, self.own, self.aim]
        elif view is View.TABLES:
            self.next_step.say("" if inputs.is_set else next_step(inputs))
            self.tables.blockSignals(True)
            for at, source in enumerate((inputs.demand_table, inputs.order_table, inputs.demand_table)):
                self.tables.setTabVisible(at, source is not None)
            self.tables.blockSignals(False)
            shown.append(self.tables.currentWidget())
        self._middles[view].show()
        scope = self._source_scope
        self.lead_time.setVisible(scope.settings.model.coverage.lead_time)
        self.item_table.setVisible(inputs.demand_table is not None and not scope.is_one_of_many)
        for part in shown:
            part.refresh()

    def _leave_overview(self) -> None:
        self._unopened, self._asked_for_source, self._just_guessed = True, False, False
        self.planner.update()

    def _show_preview(self) -> None:
        self.item_view.preview()
        self.aim.preview()

    def _open_item(self, name: str) -> None:
        self._turn_to(View.ITEM)
        self.chooser.choose(name)

    def _open_item_table(self) -> None:
        self.tables.setCurrentWidget(self.item_rows)
        if self.bar.view is not View.OVERVIEW:
            self.show_view(View.TABLES)
