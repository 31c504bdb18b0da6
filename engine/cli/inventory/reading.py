"""What was counted in the tables, what was left out, and what is still to be asked."""

from typing import Any

from engine.cli import questions
from engine.cli.inventory.printing import plain_values, records_of, say
from engine.inventory.study import InventoryStudy


def record(found: InventoryStudy) -> dict[str, Any]:
    added = {"reading": found.records.sentence or None} | questions.record(found.shown.master.questions)
    if (row := found.shown.row) is not None and found.records.counted:
        added["demand_counted"] = found.records.counted.get(found.shown.master.names[row])
    return added


def item_records(found: InventoryStudy) -> list[dict[str, Any]]:
    if not (plans := found.items):
        return []
    counted = map(found.records.counted.get, plans.item)
    return records_of({"demand_counted": counted, "lead_time_days": plain_values(plans.mean_lead_days)})


def show(found: InventoryStudy) -> None:
    if found.records.sentence:
        say(found.records.sentence)
        questions.show(found.shown.master.questions)
        say("")
