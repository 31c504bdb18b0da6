"""Keeping the page's results in step with the project's inventory choices."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any

from PySide6.QtCore import QObject, Signal

from engine.errors import FractileError
from engine.inventory.cache import Cache
from engine.inventory.evaluation.backtest import Backtest, backtest
from engine.inventory.evaluation.sensitivity import Sensitivity, sensitivity_of
from engine.inventory.inputs import InventoryInputs
from engine.inventory.item_model import ItemModel, model_item, with_given_models
from engine.inventory.plan import Plan
from engine.inventory.portfolio.master.item_master import ItemMaster
from engine.inventory.portfolio.master.planned_demand import read_master
from engine.inventory.portfolio.planning import has_portfolio, plan_portfolio
from engine.inventory.portfolio.portfolio import Portfolio
from engine.inventory.portfolio.shown_item import ShownItem, depends_on_others
from engine.inventory.tables.guessing.items import guess_tables, with_found_items
from engine.inventory.tables.history import Records
from engine.notices import Notice
from engine.project.remembering import recalled_inputs, with_answers
from gui import preferences
from gui.session import Session

_STOPPED = "Stopped before it was finished."


class Stage:
    """One slow result: its value, or why there is none, and what it was asked for."""

    def __init__(self, planner: "Planner", channel: str, label: str = "") -> None:
        self._planner, self._channel, self._label = planner, channel, label
        self._key: object = None
        self.value: Any = None
        self.problem = ""
        planner.stages.append(self)

    @property
    def stopped(self) -> bool:
        return self.problem == _STOPPED

    def want(self, key: object, work: Callable[[Any], object], start: bool = True) -> None:
        """Start the work, unless it is under way or done for this key. Any for another key is dropped."""
        if key == self._key:
            return
        self.clear()
        if start:
            self._key = key
            self._planner.session.tasks.run(
                self._channel, self._label, work, self._done, self._failed, lambda: self._failed(_STOPPED)
            )

    def clear(self) -> None:
        self._key, self.value, self.problem = None, None, ""
        self._planner.session.tasks.drop(self._channel)

    def _done(self, value: object) -> None:
        self.value = value
        self._planner.update()

    def _failed(self, reason: str) -> None:
        self.problem = reason
        self._planner.update()


class Planner(QObject):
    """Reading and fitting run on threads. The plan itself is quick, and follows a slider at once."""

    changed = Signal()
    previewed = Signal()  # only `plan` and `problem` have changed
    item_wanted = Signal(str)
    item_table_chosen = Signal()
    view_wanted = Signal(str)

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.session = session
        self.shown: ShownItem | None = None
        self.plan: Plan | None = None
        self.problem = ""
        # Only what is in view is worked out.
        self.wants_item, self.wants_portfolio = True, False
        self.portfolio: Portfolio | None = None  # the last one, until the next is ready
        self.portfolio_is_current = False
        self.portfolio_problem = ""
        self.stages: list[Stage] = []
        self.reading = Stage(self, "inventory read", "Reading the tables")
        self.fitting = Stage(self, "inventory fit", "Fitting demand and lead time")
        self.sensitivity_stage = Stage(self, "inventory sensitivity")
        self.backtest_stage = Stage(self, "inventory replay")
        self.listing = Stage(self, "inventory items", "Planning items")
        self._last_master: ItemMaster | None = None  # which says what items there are while the next is read
        self._planned: object = None
        self._dragged: InventoryInputs | None = None

    @property
    def inputs(self) -> InventoryInputs:
        return self.session.project.inventory

    @property
    def cache(self) -> Cache:
        return self.session.cache

    @property
    def has_many_items(self) -> bool:
        return self._last_master is not None and len(self._last_master.records.demand) > 1

    @property
    def master(self) -> ItemMaster | None:
        return self.reading.value

    @property
    def records(self) -> Records | None:
        return self.master.records if self.master else None

    @property
    def notices(self) -> tuple[Notice, ...]:
        """The notices on reading the tables, and on the shown item's row of the item table."""
        return (*(self.shown.notices if self.shown else ()), *(self.records.notices if self.records else ()))

    @property
    def item_model(self) -> ItemModel | None:
        fitted = self.fitting.value
        return with_given_models(fitted, self.shown.settings.model) if fitted and self.shown else None

    @property
    def sensitivity(self) -> Sensitivity | None:
        return self.sensitivity_stage.value

    @property
    def backtest(self) -> Backtest | None:
        return self.backtest_stage.value

    @property
    def busy(self) -> bool:
        """Whether a plan is on its way."""
        return self.inputs.is_set and self.plan is None and not self.problem

    @property
    def stopped(self) -> bool:
        return any(stage.stopped for stage in self.stages)

    def item_on_show(self) -> ShownItem | None:
        master = self._last_master
        return (
            ShownItem.of(self.inputs, master, self.session.project.shown_item, self.portfolio)
            if master
            else None
        )

    def start_afresh(self) -> None:
        """Forget what was shown of the last project."""
        self.portfolio = self._last_master = None

    def change(self, label: str, inputs: InventoryInputs) -> None:
        self._dragged = None
        old = self.inputs
        if inputs == old:
            self.update()
            return
        if not set(inputs.workbooks) <= set(old.workbooks):
            workbook = self.session.project.workbook
            inputs = with_answers(
                with_found_items(inputs, workbook), workbook, preferences.remembered_answers()
            )
        self.session.change(label, inventory=inputs)

    def change_portfolio(self, label: str, **fields: Any) -> None:
        self.change(label, replace(self.inputs, portfolio=replace(self.inputs.portfolio, **fields)))

    def change_knowledge(self, label: str, **fields: Any) -> None:
        self.session.change(
            label, inventory=replace(self.inputs, knowledge=replace(self.inputs.knowledge, **fields))
        )

    def choose_one_off(self, item: str, day: date | int, left_out: bool) -> None:
        label = f"{'Leave out' if left_out else 'Count'} an order of {item or 'the item'}"
        self.change_knowledge(
            label, one_offs=self.inputs.knowledge.with_one_off(item, day, left_out).one_offs
        )

    def find_tables(self) -> bool:
        """Start from what the open file seems to hold. A guess is no step to undo, and nothing to save.

        Gives whether any were found.
        """
        project = self.session.project
        if project.workbook and project.inventory == InventoryInputs():
            found = recalled_inputs(
                guess_tables(project.workbook), project.workbook, preferences.remembered_answers()
            )
            if found != project.inventory:
                self.session.history.amend(replace(project, inventory=found))
                self.session.changed.emit()
                return True
        return False

    def preview(self, inputs: InventoryInputs) -> None:
        """Show what a slider's present place would give, without making it a step to undo."""
        if self.fitting.value is not None:
            self._dragged = inputs
            self.sensitivity_stage.clear()
            self.backtest_stage.clear()
            self._advance_item(inputs, fit=False)
            self.previewed.emit()

    def resume(self) -> None:
        for stage in self.stages:
            if stage.stopped:
                stage.clear()
        self.update()

    def update(self) -> None:
        if self._dragged is None:
            inputs, workbook = self.inputs, self.session.project.workbook
            cache = self.cache
            self.reading.want(
                (inputs.tables, workbook), lambda job: read_master(inputs, workbook, job, cache)
            )
            self._last_master = self.master or self._last_master
            self._advance_portfolio(inputs)
            self._advance_item(inputs)
            self._follow_plan()
            self.changed.emit()

    def _advance_item(self, inputs: InventoryInputs, fit: bool = True) -> None:
        try:
            master, name, cache = self.master, self.session.project.shown_item, self.cache
            shown = ShownItem.of(inputs, master, name, self.portfolio) if master and inputs.is_set else None
            if shown and not shown.listed and self._item_needs_list(inputs) and not self.portfolio_problem:
                shown = None
            self.shown = shown
            if shown is None:
                self.fitting.clear()
            elif fit:
                basis = shown.model_basis(cache)
                self.fitting.want(basis, lambda _: model_item(*basis), start=self.wants_item)
            self._make_plan(shown, self.fitting.value)
        except FractileError as error:
            self.plan, self.problem, self._planned = None, str(error), None

    def _item_needs_list(self, inputs: InventoryInputs) -> bool:
        return bool(self.wants_item and self.master and depends_on_others(inputs, self.master))

    def _make_plan(self, shown: ShownItem | None, model: ItemModel | None) -> None:
        if shown is None or model is None:
            self.plan, self.problem, self._planned = None, self.reading.problem or self.fitting.problem, None
        elif (shown, model) != self._planned:
            self.plan = shown.plan(model)
            self.problem, self._planned = "", (shown, model)

    def _follow_plan(self) -> None:
        plan, shown = self.plan, self.shown
        if plan is None or shown is None:
            self.sensitivity_stage.clear()
            self.backtest_stage.clear()
        else:
            self.sensitivity_stage.want(plan, lambda job: sensitivity_of(plan, job), start=self.wants_item)
            self.backtest_stage.want(plan, lambda job: backtest(shown.settings, plan), start=self.wants_item)

    def _advance_portfolio(self, inputs: InventoryInputs) -> None:
        master, last = self.master, self.portfolio
        is_wanted = self.wants_portfolio or self._item_needs_list(inputs)
        if master and inputs.is_set and has_portfolio(master):
            cache = self.cache
            self.listing.want(
                (master, inputs), lambda job: plan_portfolio(inputs, master, job, cache), is_wanted
            )
        else:
            self.listing.clear()
        self.portfolio_problem = self.reading.problem or self.listing.problem
        found = self.listing.value
        if found is None and last and last.master is master and is_wanted:
            with suppress(FractileError):  # planning gives the reason
                found = last.retargeted(inputs)
        elif found and last and found.level is last.level and found.inputs == last.inputs:
            found = last  # which was edited at once, and need not be drawn again
        self.portfolio_is_current = found is not None
        self.portfolio = None if self.portfolio_problem or not inputs.is_set else found or last
