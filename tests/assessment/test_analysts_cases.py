"""An analyst's own questions, on files whose right answers are known."""

import json

import numpy as np
import openpyxl
import pytest
from pytest import approx
from scipy import stats

import engine
from engine import parallel
from engine.assessment.confidence.query import Asked, Query
from engine.assessment.goodness.fit_checks import ENDS_AT_LARGEST, fit_notices
from engine.assessment.selection.recommendation import objection
from engine.cli.main import run_command
from engine.fitting.problem import Estimate, Request
from engine.project.comparison import data_answer, prepare
from engine.project.sentences import statement
from engine.project.uncertainty import quick_answer
from engine.sampling.plan import SamplePlan, Variable
from engine.sampling.total import total_of
from tests.shared_data import shared_path

TASKS = [
    engine.distribution("pert", lower=lower, mode=mode, upper=upper)
    for lower, mode, upper in ((4, 6, 14), (10, 15, 30), (5, 8, 20))
]


@pytest.fixture
def fit(capsys, monkeypatch):
    monkeypatch.setattr(parallel, "start_workers", lambda **_: None)

    def run(path, *flags):
        run_command("fit", [str(path), *map(str, flags), "--json"])
        return json.loads(capsys.readouterr().out)

    return run


def starred(record):
    return record["fits"][0]


@pytest.mark.parametrize(("confidence", "limits"), [(0.8, (1966, 4597)), (0.95, (1420, 5662))])
def test_the_fans_b10_life(fit, confidence, limits):
    flags = ("--family", "weibull", "--percentile", 0.1, "--confidence", confidence)
    found = fit(shared_path("real/fans.csv"), *flags)["percentiles"]["0.1"]
    assert (found["value"], found["low"], found["high"]) == approx((3137, *limits), rel=5e-4)


@pytest.mark.parametrize(("size", "factor"), [(10, 2.911), (20, 2.396)])
def test_a_normal_tolerance_limit(fit, tmp_path, size, factor):
    values, path = np.random.default_rng(size).normal(500, 20, size).round(1), tmp_path / "strength.csv"
    np.savetxt(path, values, "%.1f", header="Strength", comments="")
    flags = ("--family", "normal", "--percentile", 0.05, "--confidence", 0.95, "--one-sided")
    found = fit(path, *flags)["percentiles"]["0.05"]
    assert (values.mean() - found["low"]) / values.std(ddof=1) == approx(factor, abs=5e-4)
    assert found["high"] is None


def test_a_capability_study(fit, tmp_path):
    flags = ("--spec-lower", 73.95, "--spec-upper", 74.05, "--export", tmp_path / "study.xlsx")
    record = fit(shared_path("traps/tight_diameter.csv"), *flags)
    found = record["capability"]
    assert record["recommended"] == record["answered_by"] == "normal"
    assert found["ppk"] == approx(1.825, abs=5e-4) and 0 < found["below_ppm"] + found["above_ppm"] < 1
    assert "not on data" in record["answer_notices"][0]
    summary = str(list(openpyxl.load_workbook(tmp_path / "study.xlsx")["Summary"].values))
    assert "Normal: Ppk is 1.82" in summary and "not on data" in summary


def test_a_stopped_life_test(fit):
    record, truth = fit(shared_path("traps/life_test_stopped.csv")), stats.weibull_min(3, scale=1000)
    (answer,) = record["answers"]
    assert "B10" in answer["sentence"] and answer["low"] < truth.ppf(0.1) < answer["high"] < 606
    assert record["combined"]["quantiles"]["0.95"] == approx(1442, rel=0.15)


def test_field_failures_with_their_counts(fit):
    record = fit(shared_path("real/field_failures.csv"), "--share-below", 17532)
    assert starred(record)["parameters"] == approx({"shape": 2.871, "scale": 42033, "shift": 0}, rel=2e-4)
    assert record["answers"][0]["value"] == approx(0.089, abs=5e-4)
    assert record["combined"]["quantiles"]["0.95"] < 200_000


def test_early_failures_with_their_counts(fit):
    record = fit(shared_path("traps/early_failures.csv"), "--share-below", 100)
    assert record["recommended"] == "weibull" and starred(record)["parameters"]["shape"] == approx(
        0.2, abs=0.01
    )
    assert next(each for each in record["fits"] if each["family"] == "exponential")["verdict"] == "poor"
    assert record["answers"][0]["low"] < 0.0069 < record["answers"][0]["high"]


@pytest.mark.parametrize("values", [(412, 655, 1130), (1, 2, 100), (1, 99, 100), (-3.5, 0.2, 0.4)])
def test_three_values_put_p95_above_the_largest(values):
    ranking = engine.rank(values)
    assert min(fit.distribution.ppf(0.95) for fit in ranking.leading) > max(values)


def test_the_total_of_three_tasks():
    total = total_of(SamplePlan(variables=tuple(Variable("", task) for task in TASKS)))
    assert (total.mean(), total.ppf(0.95)) == approx((33.17, 41.44), abs=0.015)


def test_tasks_that_are_exported_together_are_independent(tmp_path):
    engine.write_excel(tmp_path / "tasks.xlsx", TASKS, samples=4000, sheets=["samples"])
    _, *rows = openpyxl.load_workbook(tmp_path / "tasks.xlsx")["Samples"].values
    assert np.quantile(np.sum(rows, axis=1), 0.95) == approx(41.44, abs=0.5)


def test_the_best_known_of_equals_is_starred():
    families = ["normal", "lognormal", "inverse-gaussian", "logistic", "loglogistic", "gumbel", "gld-fmkl"]
    narrow = [engine.rank(np.random.default_rng(seed).normal(74, 0.01, 100), families) for seed in range(10)]
    assert sum(ranking.recommended.family == "normal" for ranking in narrow) >= 8
    skewed = engine.rank(np.random.default_rng(1).lognormal(2, 0.5, 100), families).recommended
    assert skewed.family == "lognormal" and not objection(skewed)


def test_a_percentage_for_a_share_is_refused(tmp_path, capsys):
    (tmp_path / "a.csv").write_text("Days\n1\n2\n4\n")
    assert run_command("fit", [str(tmp_path / "a.csv"), "--percentile", "95"]) == 2
    assert "such as 0.95" in capsys.readouterr().err


def test_a_normals_ppm_and_ppk_rest_on_one_standard_deviation(fit, write_csv):
    sizes = stats.norm(74, 0.01).ppf((np.arange(25) + 0.5) / 25)
    rings = write_csv("rings.csv", [["Diameter"], *([size] for size in sizes)])
    found = fit(rings, "--family", "normal", "--spec-upper", 74.03)["capability"]
    assert found["above_ppm"] == approx(1e6 * stats.norm.sf(3 * found["ppk"]), rel=1e-6)
    assert found["ppk"] == approx(0.01 / sizes.std(ddof=1), rel=1e-6)


def test_a_curve_that_ends_where_units_were_still_running_cannot_be_relied_on():
    lives = np.r_[np.linspace(100, 900, 18), np.full(30, 980.0)]
    sample = engine.Sample.from_intervals(lives, np.where(lives < 980, lives, np.inf))
    ending = Estimate(engine.distribution("uniform", lower=0, upper=980.5), "mle", ("lower", "upper"))
    assert ENDS_AT_LARGEST in [
        notice.code for notice in fit_notices(sample, Request("uniform"), ending, True)
    ]


def test_a_formula_that_ends_at_the_data_does_not_answer_a_capability_study():
    values = 0.05 + 0.02 * stats.triang(0).ppf((np.arange(40) + 0.5) / 40)
    ranking, query = engine.rank(values), Query(Asked.OUTSIDE, lower=0.04, upper=0.08)
    assert ranking.recommended.distribution.support()[0] > 0.04
    answering = ranking.answering(query)
    answer = quick_answer(answering.distribution, answering, query)
    assert answering is not ranking.recommended and answer.figure.limits[1] > 0
    usual = (values.mean() - 0.04) / (3 * values.std(ddof=1))
    assert f"{usual:.2f}" in statement(answering.distribution, answering, query, answer)


@pytest.mark.parametrize("seed", range(40))
def test_any_mixture_of_intervals_and_exact_values_can_be_shown(seed):
    generator = np.random.default_rng(seed)
    lower, upper = np.sort(generator.choice([-np.inf, 1, 2, 2, 5, 5, 9, 9, np.inf], (2, 12)), axis=0)
    known = np.isfinite(lower) | np.isfinite(upper)
    sample = engine.Sample.from_intervals(lower[known], upper[known], generator.integers(1, 50, known.sum()))
    prepare(sample)
    assert 0 <= data_answer(sample, Query(Asked.SHARE_BELOW, value=5)) <= 1
