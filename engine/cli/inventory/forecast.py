"""The demand pattern, the date to plan from, and the back-test of all items."""

import argparse
import math
from dataclasses import replace
from datetime import date
from typing import Any

from engine.cli.inventory.printing import plain_values, records_of, say, shown
from engine.cli.output import print_table, show_progress
from engine.errors import FractileError
from engine.inventory.evaluation.backtest import Backtest, backtest
from engine.inventory.evaluation.table_backtest import TableBacktest
from engine.inventory.events import EventTable
from engine.inventory.forecast_inputs import DemandPattern
from engine.inventory.inputs import InventoryInputs
from engine.inventory.portfolio.item_backtests import backtest_items
from engine.inventory.portfolio.item_months import item_months
from engine.inventory.portfolio.outlook import table_outlook
from engine.inventory.portfolio.reports.watch_list import watch_list, watch_sentence
from engine.inventory.presentation import backtest_tables as tables
from engine.inventory.presentation.outlook import MONTHS_METHOD, months_ahead
from engine.inventory.study import InventoryStudy
from engine.inventory.tables.history import DemandHistory
from engine.reading import Workbook, open_workbook


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("forecast").add_argument
    add(
        "--demand-pattern",
        choices=[pattern.value for pattern in DemandPattern],
        help="auto, unless given: whichever forecast the history's own lead times best",
    )
    add("--events", metavar="FILE", help="promotions and the like: Item, From, To, Event and Change")
    add("--by-month", action="store_true", help="plan each of the next twelve months, for every item")
    add("--plan-from", metavar="DATE", help="such as 2026-11-02; the history's end unless given")
    add(
        "--back-test", action="store_true", help="try every item's plan on its own history; this takes longer"
    )


def with_options(
    inputs: InventoryInputs, arguments: argparse.Namespace, _: Workbook | None
) -> InventoryInputs:
    choices = inputs.forecast
    if arguments.demand_pattern:
        choices = replace(choices, pattern=DemandPattern(arguments.demand_pattern))
    if arguments.plan_from is not None:
        choices = replace(choices, plan_from=_day(arguments.plan_from))
    moving = choices.pattern in (DemandPattern.LEVEL, DemandPattern.SEASONAL)
    if (moving or choices.plan_from) and inputs.demand.distribution is not None:
        raise FractileError(
            "--demand-pattern and --plan-from need a history of demand. A model that is typed is the same in "
            "every period."
        )
    if arguments.events:
        if inputs.demand_table is None:
            raise FractileError("--events needs a table of demand, which the events are to change.")
        table = EventTable(workbook=open_workbook(arguments.events, show_progress))
        inputs = replace(inputs, knowledge=replace(inputs.knowledge, event_table=table))
    return replace(inputs, forecast=choices)


def examine(found: InventoryStudy, arguments: argparse.Namespace) -> None:
    """The result is kept, and so goes into the workbook, the JSON and the text."""
    if arguments.by_month and found.items:
        item_months(found.inputs, found.shown.master, show_progress, found.cache)
    if arguments.back_test and found.items:
        backtest_items(found.inputs, found.shown.master, show_progress, found.cache)
    elif arguments.back_test and found.plan and not found.backtest:
        backtest(found.shown.settings, found.plan)  # for the reason why there is none


def record(found: InventoryStudy) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    if (plan := found.plan) and (timing := plan.situation.timing):
        duration = plan.situation.duration(plan.ordering.coverage(plan.policy))
        keys["demand_pattern"] = plan.situation.demand_pattern.value
        keys["expected_demand"] = plan.situation.moments_over(duration)[0]
        keys["plan_from"] = timing.begins and timing.begins.isoformat()
    if found.plan and not found.items and (months := months_ahead(found.plan)):
        keys["months"] = [
            {"month": m.label, "expected_demand": m.demand, "reorder_point": m.level} for m in months
        ]
    if found.plan and (history := found.plan.situation.history.demand):
        keys["one_offs"] = _one_offs(history)
    if found.portfolio:
        keys["watch_list"] = [
            {"item": found.shown.master.names[one.row], "kind": one.kind.lower(), "text": one.sentence}
            for one in watch_list(found.portfolio)
        ]
    if found.backtest:
        keys["replay"] = _sides(found.backtest)
    if test := found.table_backtest:
        keys["back_test"] = _sides(test)
    return keys


def item_records(found: InventoryStudy) -> list[dict[str, Any]]:
    if not (plans := found.items):
        return []
    rows = records_of(
        {key: plain_values(getattr(plans, key)) for key in ("demand_pattern", "expected_demand")}
    )
    for row, history in zip(rows, found.records.demand.values(), strict=False):
        row["one_offs"] = _one_offs(history)
    if months := found.item_months:
        for row, demand, levels in zip(rows, months.demand.tolist(), months.levels.tolist(), strict=False):
            figures = zip(months.months, demand, levels, strict=True)
            row["months"] = [
                {"month": m, "expected_demand": d, "reorder_point": s}
                for m, d, s in figures
                if not math.isnan(s)
            ]
    if test := found.table_backtest:
        tests = map(test.by_item.get, plans.item)
        return [row | {"back_test": one and _sides(one)} for row, one in zip(rows, tests, strict=True)]
    return rows


def show(found: InventoryStudy) -> None:
    if found.items:
        say(table_outlook(found.inputs, found.records, found.items)[0] + "\n")
        if found.portfolio and (concerns := watch_list(found.portfolio)):
            say(f"{watch_sentence(concerns)}\n")
            names = found.shown.master.names
            print_table(
                [(names[one.row], one.kind, one.sentence) for one in concerns], ("Item", "What", "Why")
            )
            print()
        if by_month := found.item_months:
            levels = zip(by_month.items, by_month.levels.tolist(), strict=True)
            print_table([(name, *own) for name, own in levels], ("Item", *by_month.months))
            say(f"{MONTHS_METHOD}\n")
    elif (
        found.plan
        and found.plan.situation.demand_pattern is DemandPattern.SEASONAL
        and (months := months_ahead(found.plan))
    ):
        print_table(months, ("Month", "Expected demand", found.plan.level_name, "Safety stock"))
        say(f"{MONTHS_METHOD}\n")
    if test := (found.table_backtest if found.items else found.backtest):
        say(f"Back-test. {test.description}\n")
        lines = tables.backtest_lines(test)
        rows = [(line.label, *(shown(value, line.share) for value in line.values)) for line in lines]
        print_table(rows, ("", *tables.SIDES.values()))
        print()


def _one_offs(history: DemandHistory) -> list[dict[str, Any]]:
    """Where the history has no dates, the date is null, and `period` counts from 1."""
    return [
        {
            "date": one.day.isoformat() if isinstance(one.day, date) else None,
            "period": one.period + 1,
            "quantity": one.quantity,
        }
        for one in history.one_offs
        if one.left_out
    ]


def _sides(test: Backtest | TableBacktest) -> dict[str, dict[str, float | None]]:
    lines = tables.backtest_lines(test)
    return {side: {line.key: line.values[at] for line in lines} for at, side in enumerate(tables.SIDES)}


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text.strip())
    except ValueError:
        raise FractileError(f"--plan-from needs a date written as 2026-11-02, not '{text}'.") from None
