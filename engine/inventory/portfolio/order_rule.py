"""How much to order today, from an item's stock position and its level."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.inventory.inputs import PolicySettings
from engine.inventory.policies.catalog import policy_class
from engine.inventory.policies.order_size import order_size
from engine.inventory.units import DAYS_IN_YEAR
from engine.numerics.arrays import Floats, Mask


@dataclass(frozen=True, eq=False)
class OrderRules:
    """One for each item."""

    least: Floats  # of an order
    step: Floats  # that an order is a multiple of; 0 allows any amount
    tops_up: Mask  # whether the level is one to order up to, and not a reorder point
    minimum: Floats  # the supplier's, where `least` may be the order quantity
    pack: Floats  # likewise
    review_days: Floats  # 0 where the stock is watched all the time
    projects_losses: Mask  # whether the order leaves out what will be lost before it comes
    order_cost: Floats  # in unit-days of holding. 0 where the quantity is assumed, and NaN where it is fixed

    @classmethod
    def of(cls, policies: Sequence[PolicySettings], quantities: Floats, whole: Mask) -> Self:
        kinds = [policy_class(policy) for policy in policies]
        tops_up = np.array([kind.tops_up for kind in kinds], bool)
        sizes = np.nan_to_num(quantities)
        triples = zip(kinds, sizes.tolist(), policies, strict=True)
        step = np.array([kind.order_step(size, policy) for kind, size, policy in triples], float)
        minimum = np.array([policy.minimum_order or 0.0 for policy in policies])
        pack = np.array([policy.pack_size or 0.0 for policy in policies])
        return cls(
            np.where(tops_up, minimum, sizes),
            np.where(step > 0, step, whole),
            tops_up,
            minimum,
            np.where(pack > 0, pack, whole),
            np.array(
                [
                    kind.periodic * (policy.review_days or 0.0)
                    for kind, policy in zip(kinds, policies, strict=True)
                ]
            ),
            np.array([policy.lost_sales and policy.tops_up_at_lowest_cost for policy in policies], bool),
            np.array([_order_cost(policy) for policy in policies]),
        )

    def amounts(self, position: Floats, level: Floats) -> Floats:
        return _rounded_up(np.asarray(order_size(level - position, self.least, self.step, self.tops_up)))

    def least_amounts(self, gap: Floats) -> Floats:
        """What fills the gap, in packs and no less than the minimum, whatever the order quantity."""
        return _rounded_up(np.asarray(order_size(gap, self.minimum, self.pack, True)))

    def within(self, amounts: Floats, room: Floats) -> Floats:
        """Cut to the whole packs that there is room for, or to nothing if those are under the minimum."""
        size = np.where(self.pack > 0, self.pack, 1.0)
        fitting = np.where(self.pack > 0, size * np.floor(room / size + 1e-9), room)
        return np.where(
            amounts > room + 1e-9, np.where(fitting >= np.maximum(self.minimum, 1e-9), fitting, 0.0), amounts
        )


def _rounded_up(amounts: Floats) -> Floats:
    """To three digits or whole units, as an order is written. A typed amount has few decimals, and stays."""
    is_long = np.abs(np.round(amounts, 4) - amounts) > 1e-9 * amounts
    if not is_long.any():
        return amounts
    scale = 10 ** np.maximum(2 - np.floor(np.log10(np.where(is_long, amounts, 1.0))), 0)
    return np.where(is_long, np.ceil(amounts * scale) / scale, amounts)


def _order_cost(policy: PolicySettings) -> float:
    costs = policy.costs
    if costs.order and costs.holding and not policy.order_quantity:
        return costs.order / costs.holding * DAYS_IN_YEAR
    return (
        np.nan
        if policy.order_quantity or (policy.review_days and (policy.minimum_order or policy.pack_size))
        else 0.0
    )
