"""A file of each format version opens whole. Never save these files afresh: they stand for users' own."""

from dataclasses import astuple
from datetime import date
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import engine
from engine.export.from_project import available_parts, report_of
from engine.export.workbook import write_workbook
from engine.inventory.inputs import Costs, Goal
from engine.inventory.study import study
from engine.progress import silent
from engine.project.storage import FORMAT_VERSION, load_project
from engine.reading import extract
from engine.sampling.plan import Scheme
from tests.project.saved_fields import saved_fields

FORMATS = Path(__file__).with_name("formats")
every_version = pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))


@every_version
def test_it_holds_its_data_choices_models_and_plans(version):
    project = load_project(FORMATS / f"{version}.fractile")
    sample = extract(project.workbook, project.selection).sample
    assert (sample.size, sample.censored, project.selection.as_of) == (13, 1, date(2025, 7, 10))
    assert [cell.cell for cell in project.ranking.sample.origin.skipped] == ["B14", "C16"]
    assert (project.settings.criterion, project.settings.bounds.upper, project.seed) == ("bic", 365, 9)
    assert [model.name for model in project.own_models] == [
        "Gamma (edited)",
        "Weibull",
        "Empirical",
        "Expert",
    ]
    assert project.locked(project.own_models[0]) == ("shift", "shape")
    assert (project.overlaid, project.markers) == (("gamma",), (0.1, 0.99))
    assert project.selected.distribution == engine.distribution("tsp", lower=2, mode=5, upper=12, power=3)
    assert project.recommended.distribution.values == approx((2.2363048, 0.6089397, 0))
    assert project.ranking.combined.ppf(0.95) == approx(25.408892)
    assert [failure.family for failure in project.ranking.failures] == ["shore"]
    policy, samples = project.inventory.policy, project.samples
    assert (policy.goal, policy.target, policy.costs) == (Goal.FILL_RATE, 0.98, Costs(20, 1, 30))
    assert (samples.scheme, samples.variables[1].upper, samples.pairs()) == (Scheme.SOBOL, 9, {(0, 1): 0.4})


@every_version
def test_all_of_it_exports(version, tmp_path):
    project = load_project(FORMATS / f"{version}.fractile")
    report = report_of(project, project.models, available_parts(project), silent)
    write_workbook(tmp_path / "all.xlsx", report)
    assert report.inventory.figures
    summary, plan = (
        str(list(sheet.values))
        for sheet in map(openpyxl.load_workbook(tmp_path / "all.xlsx").__getitem__, ("Summary", "Inventory"))
    )
    assert "1 left out by hand (2025-03-31 in B14)" in summary and "Cost of an order" in plan


def test_the_saved_fields_are_those_of_the_present_format():
    """If this fails, raise FORMAT_VERSION and add the new version's files. Do not edit the old list."""
    listed = (FORMATS / f"{FORMAT_VERSION}.fields.txt").read_text(encoding="utf-8")
    assert saved_fields() == listed.splitlines()


def test_the_first_format_keeps_its_steady_demand():
    assert load_project(FORMATS / "1.fractile").inventory.forecast.pattern == "steady"


def test_a_planners_project_holds_its_ledger_item_table_and_last_week():
    project = load_project(FORMATS / "2-planner.fractile")
    inputs, portfolio = project.inventory, project.inventory.portfolio
    assert (inputs.forecast.pattern, inputs.forecast.plan_from) == ("level", date(2026, 6, 1))
    assert (inputs.working_days.holidays, inputs.policy.review_days) == ((date(2026, 5, 1),), 7)
    assert (portfolio.class_targets, portfolio.holding_rate) == ((0.98, 0.95, 0.9), 0.2)
    assert (portfolio.baseline.items, portfolio.baseline.levels.tolist()) == (("Bolt", "Nut"), [138, 148])
    found = study(inputs, project.workbook)
    assert found.records.sentence == "210 issues counted as demand; 12 receipts left out."
    assert found.portfolio.unit_cost.tolist() == [9, 0.5]  # the first was typed over an 8
    assert found.portfolio.order_now.tolist() == [384, 0]
    assert project.model("lognormal").distribution.truncation.lower == 500
    assert project.ranking.combined.ppf(0.95) == approx(5912.43467)


@pytest.mark.parametrize("version", [1, 2])
def test_an_older_project_keeps_its_question_and_its_samples(version):
    project = load_project(FORMATS / f"{version}.fractile")
    assert project.own_query.probability == 0.95 and project.samples.together


@pytest.mark.parametrize("name", ["1", "2", "2-planner"])
def test_an_older_project_asks_nothing_new(name):
    project = load_project(FORMATS / f"{name}.fractile")
    asked = [*extract(project.workbook, project.selection).questions]
    asked += study(project.inventory, project.workbook).shown.master.questions
    assert not any(question.is_open for question in asked)


def test_a_project_holds_all_that_the_planner_and_the_analyst_have_said():
    project = load_project(FORMATS / "3-planner.fractile")
    inputs, choices = project.inventory, project.inventory.portfolio
    assert (project.shown_item, project.holidays[-1]) == ("Nut", date(2026, 12, 25))
    assert (project.own_query.marks, project.own_query.confidence) == ((600, 9000), 0.95)
    assert [astuple(one) for one in inputs.overrides] == [("Nut", "pack_size", 25)]
    assert inputs.demand_table.year_is_season and inputs.demand_table.has_settled("year_is_season")
    (event,), (one_off,), (terms,) = (
        inputs.knowledge.events,
        inputs.knowledge.one_offs,
        choices.supplier_terms,
    )
    assert astuple(event) == ("Nut", date(2026, 6, 1), date(2026, 6, 14), "Fair", "+40%", date(2026, 5, 20))
    assert astuple(one_off) == ("Bolt", date(2026, 3, 2), False)
    assert astuple(terms) == ("Acme", 14, 30, 500, date(2026, 8, 3), date(2026, 8, 21))
    assert (choices.shares_fill_rate, choices.least_fill_rate) == (True, 0.6)
    assert study(inputs, project.workbook).portfolio.order_now[0] == 240


def test_a_project_holds_the_purchase_orders_that_were_made():
    project = load_project(FORMATS / "4-planner.fractile")
    earlier, latest = project.inventory.portfolio.sent_lines
    assert astuple(earlier) == ("Bolt", 100, "20260504-1", date(2026, 5, 4), date(2026, 5, 18), False, False)
    assert (
        latest.is_on_the_list
        and study(project.inventory, project.workbook).portfolio.stock.on_order[0] == 100
    )
