"""From format 1 to format 2. Where a new field's default would change an old answer, it is set here.

Format 1 named the class of each record. Those names are fixed words of that format, whatever the classes
are called now.
"""

from collections.abc import Callable
from typing import Any

from engine.project.migrations.records import Fields, with_each_record


def _selection(fields: Fields) -> Fields:
    """Every value was taken as written, so the saved fits are of those values."""
    return fields | dict.fromkeys(("find_status", "past_midnight", "dash_is_zero", "minutes_first"), False)


def _ranking(fields: Fields) -> Fields:
    """The recommended fit gave the answer, and the samples and exports followed it."""
    return fields | {"combined_leads": False}


def _demand_table(fields: Fields) -> Fields:
    """A return lessened the period in which it came back."""
    return fields | {"returns_by_period": True}


def _policy(fields: Fields) -> Fields:
    """Periodic review took no notice of an order quantity, nor did the undershoot."""
    ignored = {"order_quantity": None} if fields.get("review_days") else {}
    return fields | ignored | {"large_orders": True}


def _inventory(fields: Fields) -> Fields:
    """Demand was always taken to be steady."""
    return fields | {"forecast": {"fields": {"pattern": "steady"}}}


_STEPS: dict[str, Callable[[Fields], Fields]] = {
    "Selection": _selection,
    "Ranking": _ranking,
    "DemandTable": _demand_table,
    "Policy": _policy,
    "InventoryInputs": _inventory,
}


def _migrated(record: Fields) -> Fields:
    return _STEPS.get(record["type"], dict)(record["fields"])


def to_format_2(stored: Any) -> Any:
    return with_each_record(stored, {"type", "fields"}, _migrated)
