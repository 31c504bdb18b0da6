"""Giving an item a setting of its own, taking it away, and saying which it has."""

from dataclasses import replace
from typing import Any

from engine import words
from engine.inventory.forecast_inputs import DemandPattern
from engine.inventory.inputs import Goal, InventoryInputs, Override, PolicySettings, Setting, Source
from engine.inventory.models.forecasting.sentences import LABELS
from engine.inventory.models.selection import name_of
from engine.inventory.policies.catalog import policy_class
from engine.inventory.portfolio.master.item_master import ItemMaster
from engine.inventory.portfolio.master.resolution import resolve
from engine.inventory.settings import SettingValues
from engine.notices import Notice, note

_AIMS = {
    Goal.CYCLE_SERVICE: "a cycle service as its aim",
    Goal.FILL_RATE: "a fill rate as its aim",
    Goal.PRESENT: "its present level kept",
    Goal.NEWSVENDOR: "one order for a season",
}
# For a figure, and for an emptied box.
_FIGURES = {
    Setting.ORDER_QUANTITY: ("an order quantity of {}", "an automatic order quantity"),
    Setting.PRESENT: ("a present level of {}", "no present level"),
    Setting.REVIEW_DAYS: ("a review every {} days", "its stock watched all the time"),
    Setting.SEASON: ("a season of {} periods", ""),
    Setting.MINIMUM_ORDER: ("a minimum order of {}", "no minimum order"),
    Setting.PACK_SIZE: ("packs of {}", "no packs"),
    Setting.ORDER_COST: ("an order cost of {}", "no order cost"),
    Setting.HOLDING_COST: ("a holding cost of {}", "no holding cost"),
    Setting.SHORTAGE_COST: ("a shortage cost of {}", "no shortage cost"),
    Setting.ANNUAL_DEMAND: ("a yearly demand of {}", "its yearly demand from the history"),
    Setting.OVERAGE_COST: ("a cost of {} for a unit left over", "no cost for a unit left over"),
    Setting.UNDERAGE_COST: ("a cost of {} for a unit short", "no cost for a unit short"),
}
_SWITCHES: dict[Setting, dict[object, str]] = {
    Setting.LOST_SALES: {True: "lost sales", False: "backorders"},
    Setting.OVERTAKING: {True: "orders that can overtake", False: "orders that come in turn"},
    Setting.BORROW: {True: "its supplier's lead times if it has few", False: "only its own lead times"},
    Setting.UNDERSHOOT: {
        True: "undershoot allowed for",
        False: "undershoot ignored",
        None: "undershoot judged from its history",
    },
}


def with_overrides(
    inputs: InventoryInputs, master: ItemMaster, row: int, values: SettingValues
) -> InventoryInputs:
    """The inputs with these values for one item. A value that it would inherit anyway is not kept."""
    (inherited,) = resolve(replace(inputs, overrides=()), master, [row])
    own = (
        Override(master.names[row], setting, value)
        for setting, value in values.items()
        if inherited.with_values({setting: value}) != inherited
    )
    return replace(inputs, overrides=(*without_overrides(inputs, master, row, *values).overrides, *own))


def without_overrides(
    inputs: InventoryInputs, master: ItemMaster, row: int, *settings: Setting
) -> InventoryInputs:
    kept = (one for one in inputs.overrides if one.setting not in settings or master.find(one.item) != row)
    return replace(inputs, overrides=tuple(kept))


def with_named_overrides(inputs: InventoryInputs, master: ItemMaster) -> InventoryInputs:
    """An override of "the first item" under that item's name, so that it stays with it through a reload."""
    first = next(iter(master.names), "")
    named = (one if one.item else replace(one, item=first) for one in inputs.overrides)
    return replace(inputs, overrides=tuple(named))


def on_unused_overrides(inputs: InventoryInputs, master: ItemMaster) -> tuple[Notice, ...]:
    if not (gone := list(dict.fromkeys(o.item for o in inputs.overrides if master.find(o.item) is None))):
        return ()
    text = (
        f"The tables no longer have {words.some_of(gone)}. What you set for an item is kept until it returns."
    )
    return (note("override-unused", text),)


def described(setting: Setting, value: Any) -> str:
    """An override as words that can follow "This item has"."""
    if setting in _FIGURES:
        figure, nothing = _FIGURES[setting]
        return nothing if value is None else figure.format(words.number(value, 10))
    if setting in _SWITCHES:
        return _SWITCHES[setting][value]
    if setting is Setting.TARGET:
        return f"a target of {words.percent(value, 6)}"
    if setting is Setting.GOAL:
        return _AIMS.get(Goal(value), "the lowest cost as its aim")
    if setting is Setting.KIND:
        return (
            f'the policy "{policy_class(PolicySettings(kind=value)).label}"'
            if value
            else "an automatic policy"
        )
    if setting is Setting.PATTERN:
        return f'the demand pattern "{LABELS[DemandPattern(value)]}"'
    return _described_source("demand" if setting is Setting.DEMAND else "lead time", value)


def _described_source(what: str, source: Source) -> str:
    if (model := source.distribution) is None:
        return f"its {what} fitted by the {source.family or 'recommended'} model"
    mean = words.number(model.mean(), 3)
    size = f"{mean} {source.period.each}" if what == "demand" else f"{mean} {source.period}s"
    return f"a {what} of {size} ({source.name or name_of(model).lower()})"
