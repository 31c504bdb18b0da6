"""From a planner's choices to everything that can be said of them."""

from contextlib import suppress
from dataclasses import dataclass, replace

from engine.errors import FractileError
from engine.inventory.cache import Cache
from engine.inventory.evaluation.backtest import Backtest, backtest
from engine.inventory.evaluation.sensitivity import Sensitivity, sensitivity_of
from engine.inventory.evaluation.table_backtest import TableBacktest
from engine.inventory.inputs import InventoryInputs
from engine.inventory.plan import Plan
from engine.inventory.portfolio.item_backtests import known_backtest
from engine.inventory.portfolio.item_months import ItemMonths, known_months
from engine.inventory.portfolio.master.planned_demand import read_master
from engine.inventory.portfolio.master.resolution import one_item_values
from engine.inventory.portfolio.plan_table import PlanTable
from engine.inventory.portfolio.planning import has_portfolio, plan_portfolio
from engine.inventory.portfolio.portfolio import Portfolio
from engine.inventory.portfolio.shown_item import ShownItem, depends_on_others
from engine.inventory.portfolio.suppliers import SupplierRow, compare_suppliers
from engine.inventory.tables.history import Records
from engine.notices import Notice
from engine.progress import Progress, silent
from engine.reading import Workbook


@dataclass(frozen=True, eq=False)
class InventoryStudy:
    inputs: InventoryInputs
    shown: ShownItem
    cache: Cache
    plan: Plan | None = None  # of the item on show; None where that one failed and the others were planned
    sensitivity: Sensitivity | None = None
    backtest: Backtest | None = None
    portfolio: Portfolio | None = None
    notices: tuple[Notice, ...] = ()  # on reading the tables

    @property
    def records(self) -> Records:
        return self.shown.master.records

    @property
    def items(self) -> PlanTable | tuple[()]:
        return self.portfolio.plans if self.portfolio else ()

    @property
    def table_backtest(self) -> TableBacktest | None:
        """The back-test of all items, where it has been run."""
        return known_backtest(self.inputs, self.shown.master, self.cache) if self.items else None

    @property
    def item_months(self) -> ItemMonths | None:
        """The coming months of all items, where they have been worked out."""
        return known_months(self.inputs, self.shown.master, self.cache) if self.items else None

    @property
    def suppliers(self) -> tuple[SupplierRow, ...]:
        return self.portfolio.supplier_rows if self.portfolio else compare_suppliers(self.records)


def study(
    inputs: InventoryInputs,
    workbook: Workbook | None = None,
    progress: Progress = silent,
    cache: Cache | None = None,
    *,
    item: str = "",
    all_items: bool = True,
    in_depth: bool = True,
) -> InventoryStudy:
    """`workbook` is the open one, where the tables are unless they name their own. `item` is the one on show.

    Where several items are planned, the one on show gets its interval and back-test only `in_depth`.
    """
    cache = cache or Cache()
    master = read_master(inputs, workbook, progress, cache)
    is_listed = (all_items and has_portfolio(master)) or depends_on_others(inputs, master)
    listed = plan_portfolio(inputs, master, progress, cache) if is_listed else None
    shown, portfolio = ShownItem.of(inputs, master, item, listed), listed if all_items else None
    if shown.is_one_of_many and (asked := one_item_values(inputs)):
        # A present level on the command line is a question about the item on show, and not about the list.
        shown = replace(shown, settings=shown.settings.with_values(asked))
    notices = (*master.records.notices, *(portfolio or shown).notices)
    found = InventoryStudy(inputs, shown, cache, portfolio=portfolio, notices=notices)
    try:
        plan = shown.plan(shown.model(cache))
    except FractileError:
        if portfolio is None or not portfolio.planned.any():
            raise
        return found
    if len(found.items) > 1 and not in_depth:
        return replace(found, plan=plan)
    with suppress(FractileError):
        found = replace(found, backtest=backtest(shown.settings, plan))
    return replace(found, plan=plan, sensitivity=sensitivity_of(plan, progress))


Study = InventoryStudy  # its name up to 1.2
