"""From format 2 to format 3. Where a new field's default would change an old answer, it is set here.

Format 2 names no classes, so each kind of record is told by a field that no other kind has.
"""

from collections.abc import Callable
from typing import Any

from engine.project.migrations.records import Fields, with_each_record


def _project(fields: Fields) -> Fields:
    """The item on show, and what was typed for it alone, stood among the general settings."""
    inputs = dict(fields["inventory"]["fields"])
    item = inputs.pop("item", "")
    return fields | {"inventory": {"fields": _with_overrides(inputs, item)}, "shown_item": item}


def _with_overrides(inputs: Fields, item: str) -> Fields:
    table = (inputs.get("demand_table") or {}).get("fields", {})
    has_items = table.get("item") or table.get("sections") or table.get("layout") in ("columns", "items")
    policy, own = dict(inputs["policy"]["fields"]), {}
    costs = dict(policy["costs"]["fields"])
    if has_items:
        if policy["goal"] == "present":
            own["goal"], policy["goal"] = "present", "cycle-service"
        own["present"], policy["present"] = policy["present"], None
        own["annual_demand"], costs["annual_demand"] = costs["annual_demand"], None
        inputs["policy"] = {"fields": policy | {"costs": {"fields": costs}}}
        for source, beside in (("demand", "demand_table"), ("lead_time", "order_table")):
            if inputs[beside] and inputs[source]["fields"]["distribution"]:
                own[source] = inputs[source]
                inputs[source] = {"fields": {"family": inputs[source]["fields"]["family"]}}
    given = (
        {"item": item, "setting": name, "value": value} for name, value in own.items() if value is not None
    )
    return inputs | {"overrides": [{"fields": override} for override in given]}


def _question(fields: Fields) -> Fields:
    """The question was always P95, even of a life test."""
    return fields | {"own_query": {"fields": {"asked": "value-under", "share": 0.95}}}


def _sample_plan(fields: Fields) -> Fields:
    """Models that were exported together moved as one."""
    return fields | {"together": True}


def _table(fields: Fields) -> Fields:
    """Its columns stand as they were saved, and nothing is asked about them."""
    return {name: value for name, value in fields.items() if name != "doubts"}


_STEPS: dict[str, Callable[[Fields], Fields]] = {
    "inventory": _project,
    "doubts": _table,
    "markers": _question,
    "correlations": _sample_plan,
}


def _migrated(record: Fields) -> Fields:
    fields: Fields = record["fields"]
    for step in [step for telling, step in _STEPS.items() if telling in fields]:
        fields = step(fields)
    return fields


def to_format_3(stored: Any) -> Any:
    return with_each_record(stored, {"fields"}, _migrated)
