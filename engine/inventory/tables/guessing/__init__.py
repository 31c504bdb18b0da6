"""The likeliest sheets and columns for a plan, found by the one guesser in `engine.reading.guessing`."""

from engine.inventory.tables.guessing.choices import answered, with_choice, with_details, with_new_cells
from engine.inventory.tables.guessing.demand import guess_demand
from engine.inventory.tables.guessing.orders import guess_orders
from engine.inventory.tables.guessing.sheets import (
    find_demand,
    find_orders,
    first_demand,
    first_orders,
    guess_inputs,
    guess_own_tables,
    is_for_inventory,
    open_orders_in,
    with_matching_items,
)

__all__ = [
    "answered",
    "find_demand",
    "find_orders",
    "first_demand",
    "first_orders",
    "guess_demand",
    "guess_inputs",
    "guess_orders",
    "guess_own_tables",
    "is_for_inventory",
    "open_orders_in",
    "with_choice",
    "with_details",
    "with_matching_items",
    "with_new_cells",
]
