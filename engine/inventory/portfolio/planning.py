"""From the inputs and the item master to a portfolio, keeping whatever an edit has not changed."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.errors import FractileError
from engine.inventory.cache import Cache
from engine.inventory.inputs import InventoryInputs, PolicySettings
from engine.inventory.models.forecasting.forecaster import Forecaster
from engine.inventory.models.item_data import forecaster_of
from engine.inventory.policies.catalog import policy_class
from engine.inventory.portfolio.allocation import Allocation
from engine.inventory.portfolio.item_plans import ItemPlans, changed_rows, plan_items
from engine.inventory.portfolio.master.item_master import ItemMaster
from engine.inventory.portfolio.master.resolution import (
    check_portfolio,
    general_settings,
    has_own_aim,
    resolve,
    shares_fill_rate,
)
from engine.inventory.portfolio.needs import StockedItems
from engine.inventory.portfolio.plan_table import PlanTable
from engine.inventory.portfolio.portfolio import Portfolio, less_edits
from engine.inventory.portfolio.rows import joined, rows_of, with_rows
from engine.inventory.portfolio_inputs import ItemField
from engine.inventory.settings import ItemSettings
from engine.inventory.tables.history import Records
from engine.notices import flaw
from engine.progress import Progress, silent

_NO_DEMAND = flaw("no-demand", "The demand table does not have this item, so it has no plan.")


def has_portfolio(master: ItemMaster) -> bool:
    """One history with no item table is a single plan."""
    return len(master.names) > 1 or master.read is not None


def planning_basis(
    inputs: InventoryInputs, master: ItemMaster, cache: Cache, progress: Progress = silent
) -> tuple[Records, Forecaster, tuple[ItemSettings, ...]]:
    """All that the items' plans or back-tests are made from. A shared fill rate takes a first plan."""
    general = general_settings(inputs, master)
    general.policy.check()
    check_portfolio(inputs.portfolio)
    records, forecaster = master.records, forecaster_of(general.model, master.records, cache)
    settings = resolve(inputs, master, cache=cache)
    if shares_fill_rate(inputs):
        earlier = cache.latest(_first_plans)
        first = cache.result(_first_plans, records, forecaster, settings, progress=progress, earlier=earlier)
        own, costs = has_own_aim(inputs, master).tobytes(), master.figures[ItemField.UNIT_COST].tobytes()
        settings = cache.result(
            _shared, first, own, costs, inputs.policy.target, inputs.portfolio.least_fill_rate
        )
    return records, forecaster, settings


def _first_plans(
    records: Records,
    forecaster: Forecaster,
    settings: tuple[ItemSettings, ...],
    progress: Progress,
    earlier: ItemPlans | None,
) -> ItemPlans:
    """The plans that a fill rate is shared out from. The cache keeps them beside the final ones."""
    return plan_items(records, forecaster, settings, progress, earlier)


def _shared(
    first: ItemPlans, own: bytes, costs: bytes, target: float, least: float
) -> tuple[ItemSettings, ...]:
    """Each item's settings, with its share of the fill rate. The cache can compare arrays as bytes."""
    if least > target:
        raise FractileError("The least fill rate of an item cannot be above that of all items together.")
    plans, count = first.table, len(first.settings)
    free = ~np.frombuffer(own, bool)[:count] & np.isfinite(plans.decision.fill_rate)
    tops_up = np.array([policy_class(one.policy).tops_up for one in first.settings])
    shares = Allocation(plans, tops_up, least).reaching(target, np.frombuffer(costs)[:count], free)
    return tuple(
        replace(one, policy=replace(one.policy, target=share)) if is_free else one
        for one, share, is_free in zip(first.settings, shares.tolist(), free, strict=True)
    )


def plan_portfolio(
    inputs: InventoryInputs, master: ItemMaster, progress: Progress, cache: Cache
) -> Portfolio:
    basis = planning_basis(inputs, master, cache, progress)
    made = cache.result(plan_items, *basis, progress=progress, earlier=cache.latest(plan_items))
    general = general_settings(inputs, master).policy
    items = cache.result(_with_stock, master, made, general, earlier=cache.latest(_with_stock)).items
    return cache.result(_unedited, less_edits(inputs), master, made, items).edited(inputs)


def _unedited(inputs: InventoryInputs, master: ItemMaster, made: ItemPlans, items: StockedItems) -> Portfolio:
    decided = items.plans.decision
    found = Portfolio(
        inputs,
        master,
        made.forecaster,
        made.settings,
        items,
        decided.level,
        decided.order_quantity,
        decided.safety_stock,
        decided.cycle_service,
        decided.fill_rate,
    )
    _ = (
        found.chance_after_order,
        found.doubtful,
        found.targets,
        found.notice_texts,
        found.service_in_use,
    )  # once, for every edit and not in the window
    return found


class _PlansWithStock(NamedTuple):
    master: ItemMaster
    made: ItemPlans
    general: PolicySettings
    items: StockedItems  # every item of the master


def _with_stock(
    master: ItemMaster, made: ItemPlans, general: PolicySettings, earlier: _PlansWithStock | None
) -> _PlansWithStock:
    """An item whose plan is as it was `earlier` keeps its stock figures and its order rule."""
    plans, policies = made.table, [one.policy for one in made.settings]
    if without_demand := master.names[len(plans) :]:
        policies += [_in_listed_packs(general, master, row) for row in range(len(plans), len(master.names))]
        plans = joined(plans, PlanTable.unplanned(without_demand, _NO_DEMAND))

    def worked_out(rows: Sequence[int], own: PlanTable) -> StockedItems:
        return StockedItems.of(master, rows, own, [policies[row] for row in rows])

    basis = master, made.forecaster, general
    if earlier is None or (earlier.master, earlier.made.forecaster, earlier.general) != basis:
        items = worked_out(list(range(len(plans))), plans)
    elif rows := changed_rows(earlier.made.settings, made.settings):
        items = with_rows(earlier.items, [(rows, worked_out(rows, rows_of(plans, rows)))])
    else:
        items = earlier.items
    return _PlansWithStock(master, made, general, items)


def _in_listed_packs(general: PolicySettings, master: ItemMaster, row: int) -> PolicySettings:
    """The policy of an item with no demand, of which customers may still be owed some."""
    minimum, pack = (
        master.figures[field].item(row) for field in (ItemField.MINIMUM_ORDER, ItemField.PACK_SIZE)
    )
    return replace(
        general,
        minimum_order=minimum if minimum > 0 else general.minimum_order,
        pack_size=pack if pack > 0 else general.pack_size,
    )
