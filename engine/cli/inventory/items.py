"""A row for each item, as JSON."""

from typing import Any

from engine.cli.inventory.plan import decision_fields
from engine.cli.inventory.printing import plain_values, records_of
from engine.inventory.policies.catalog import policy_class
from engine.inventory.portfolio.plan_table import Decisions
from engine.inventory.study import InventoryStudy


def item_records(found: InventoryStudy) -> list[dict[str, Any]]:
    if not (plans := found.items):
        return []
    fields = decision_fields(single=not policy_class(found.inputs.policy).repeats)

    def columns(decisions: Decisions) -> dict[str, list[Any]]:
        unknown = [None] * len(plans)
        return {
            key: plain_values(getattr(decisions, field)) if field else unknown
            for key, field in fields.items()
        }

    return records_of(
        {
            "item": plans.item,
            "supplier": plain_values(plans.supplier),
            **columns(plans.decision),
            "normal_formula": records_of(columns(plans.normal_formula)),
            "demand_model": plain_values(plans.demand_model),
            "lead_time_model": plain_values(plans.lead_time_model),
            "notices": plans.notices,
        }
    )
