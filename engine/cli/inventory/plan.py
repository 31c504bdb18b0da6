"""One item's plan, as JSON and as text."""

from dataclasses import asdict
from typing import Any

from engine import words
from engine.cli.inventory.printing import print_figures, print_notices, say
from engine.cli.output import print_table
from engine.inventory.evaluation.sensitivity import AS_FITTED
from engine.inventory.policies.catalog import policy_class
from engine.inventory.policies.decision import Decision
from engine.inventory.presentation import figures
from engine.inventory.study import InventoryStudy


def record(found: InventoryStudy) -> dict[str, Any]:
    """With many items, the figures at the top are those of the one on show."""
    plan, single = found.plan, not policy_class(found.shown.settings.policy).repeats
    keys = decisions(plan.decision if plan else None, plan.normal_formula if plan else None, single)
    keys["notices"] = [*(plan.notices if plan else ()), *found.notices]
    keys["policy"] = policy_class(plan.policy if plan else found.shown.settings.policy).name
    if found.items and not plan:
        keys["notices"] += found.items[found.shown.row or 0].notices
    if plan:
        keys |= {"item": plan.situation.history.name or None, "steps": dict(plan.steps)}
    if found.sensitivity:
        keys |= {
            "interval": found.sensitivity.interval,
            "other_models": list(map(asdict, found.sensitivity.rivals)),
        }
    return keys


def decisions(ours: Decision | None, formula: Decision | None, single: bool) -> dict[str, Any]:
    def of(decision: Decision | None) -> dict[str, Any]:
        return {key: getattr(decision, field, None) for key, field in decision_fields(single).items()}

    return of(ours) | {"normal_formula": of(formula)}


def decision_fields(single: bool) -> dict[str, str]:
    """The field of `Decision` that each key gives, if any. A `single` order has no yearly cost."""
    same = ("order_quantity", "safety_stock", "cycle_service", "fill_rate", "expected_shortage")
    costs = {"annual_cost": "", "expected_cost": "cost"} if single else {"annual_cost": "cost"}
    return {"reorder_point": "level", **{name: name for name in same}, **costs}


def show(found: InventoryStudy) -> None:
    plan = found.plan
    if plan is None or len(found.items) > 1:
        return
    item = plan.situation.history.name
    say((f"{item}: " if item else "") + f"{plan.headline} {plan.comparison}\n")
    print_figures(figures.plan_figures(plan))
    for step in plan.steps:
        say(f"{step.label}: {step.text}", hanging=True)
    print()
    if found.sensitivity and found.sensitivity.sentence:
        say(found.sensitivity.sentence + "\n")
        rivals = [
            (rival.name, rival.level, words.percent(rival.service)) for rival in found.sensitivity.rivals
        ]
        print_table(rivals, ("With another model", plan.level_name, "Our cycle service"))
        say(f"{AS_FITTED}\n" if rivals else "")
    say(" ".join(plan.assumptions) + "\n")
    print_notices(plan.notices)
