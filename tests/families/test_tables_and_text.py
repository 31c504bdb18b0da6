import json
import pickle
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import engine
from engine import FractileError, Sample
from engine.families import catalog
from engine.families.derived.empirical import empirical
from engine.families.discrete.table import ProbabilityTable
from engine.families.text import model_text, parse_model

LEVELS = np.array([-5.0, 0.3, 2.0, 7.7, 100.0])


def test_a_table_by_hand():
    table = parse_model("table(20: 10%, 5: 0.7, 8: 0.2)")
    assert table.ppf([0.7, 0.9, 0.91]).tolist() == table.isf([0.3, 0.1, 0.09]).tolist() == [5, 8, 20]
    assert table.cdf([4, 5, 19, 20]) == pytest.approx([0, 0.7, 0.9, 1])
    assert table.pdf([5, 6]) == pytest.approx([0.7, 0])
    assert (table.mean(), table.var()) == pytest.approx((7.1, 19.89))


def test_a_number_is_a_constant():
    constant = parse_model(" 7.5 ")
    assert (constant.mean(), constant.var(), constant.ppf(0.99), model_text(constant)) == (7.5, 0, 7.5, "7.5")


@given(st.lists(st.integers(0, 12), min_size=2, max_size=30))
def test_whole_numbers_stay_as_they_were_seen(values):
    model, data = empirical(Sample.from_values(values)), np.array(values)
    assert isinstance(model, ProbabilityTable)
    assert (model.mean(), model.var()) == pytest.approx((data.mean(), data.var()))
    assert model.cdf(LEVELS) == pytest.approx((data <= LEVELS[:, None]).mean(axis=1))
    assert model.expected_shortage(LEVELS) == pytest.approx(
        np.maximum(data - LEVELS[:, None], 0).mean(axis=1)
    )


@given(st.lists(st.integers(0, 12), min_size=1, max_size=30))
def test_other_values_follow_excels_percentiles(steps):
    values = np.r_[0.25, np.array(steps) * 0.7]
    model, shares = empirical(Sample.from_values(values)), (np.arange(20000) + 0.5) / 20000
    draws = np.quantile(values, shares)
    assert np.allclose(model.ppf(shares), draws)
    assert (model.mean(), model.var()) == pytest.approx((draws.mean(), draws.var()), rel=1e-4)
    assert model.cdf(values) == pytest.approx((draws <= values[:, None] + 1e-12).mean(axis=1), abs=1e-4)
    shortages = np.maximum(draws - LEVELS[:, None], 0).mean(axis=1)
    assert model.expected_shortage(LEVELS) == pytest.approx(shortages, abs=1e-4)


def test_classes_are_filled_evenly():
    model = empirical(Sample.from_intervals([0, 5, 20], [5, 10, 30], [10, 30, 10]))
    assert model.cdf([2.5, 10, 15, 25]) == pytest.approx([0.1, 0.8, 0.8, 0.9])


def test_open_orders_are_not_counted_as_finished_early():
    fit = engine.fit(Sample.from_intervals([2, 3, 4, 6, 9], [2, np.inf, 4, 6, np.inf]), "empirical")
    # Kaplan and Meier: 4/5 outlast day 2, and of those 2/3 outlast day 4, and of those 1/2 outlast day 6.
    assert fit.distribution.sf([2, 4, 6, 9]) == pytest.approx([4 / 5, 8 / 15, 4 / 15, 0])
    assert "empirical-censored" in [notice.code for notice in fit.notices]


@pytest.mark.parametrize("values", [[1, 2, 2, 5], [1.5, 2.25, 2.25, 5]])
def test_the_data_themselves_can_be_saved(values):
    model = engine.fit(values, "empirical").distribution
    for copy in (
        catalog.from_record(json.loads(json.dumps(model.to_record()))),
        pickle.loads(pickle.dumps(model)),
    ):
        assert (copy.name, copy.discrete, copy.ppf(0.8)) == ("empirical", model.discrete, model.ppf(0.8))


def test_a_derived_family_unpickles_in_a_fresh_process():
    model = parse_model("zero-inflated-burr(0.25, 2, 3, 4)")
    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer).cdf(0))"
    done = subprocess.run(
        [sys.executable, "-c", script], input=pickle.dumps(model), capture_output=True, check=True
    )
    assert float(done.stdout) == 0.25


def test_text_is_forgiving_about_spelling():
    expected = engine.distribution("negative-binomial", size=2, mean=80)
    assert parse_model(" Negative binomial ( 2, MEAN = 8e1, ) ") == expected
    assert (
        model_text(engine.distribution("gamma", shape=1 / 3, scale=20), 3) == "gamma(shape=0.333, scale=20)"
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "not a model"),
        ("normal", "not a model"),
        ("norml(1, 2)", "no family called 'norml'"),
        ("normal(mean=1)", "needs a value for sd"),
        ("normal(mean=1, sd=-2)", "sd must be above 0"),
        ("normal(mean=1, sigma=2)", "no parameter 'sigma'"),
        ("normal(mean=1, mean=2)", "given twice"),
        ("normal(mean=1,5, sd=2)", "point for decimals"),
        ("normal(mean=1+1, sd=2)", "not a number"),
        ("normal(mean=1e999, sd=2)", "not a number"),
        ("binomial(2.5, 0.5)", "whole number"),
        ("uniform(3, 3)", "must be below upper"),
        ("pert(1, 9, 5)", "must lie between"),
        ("metalog(0, 1, 3, 0)", "higher percentile"),
        ("table(5: 0.9, 20: 0.2)", "add up to 1"),
        ("table(5, 20)", "colon"),
        ("table()", "at least one"),
        ("empirical()", "Fit it to data"),
        ("zero-inflated-normal(0.1, 0, 1)", "does not start at zero"),
    ],
)
def test_bad_text_is_refused_with_its_cause(text, cause):
    with pytest.raises(FractileError, match=cause):
        parse_model(text)


@pytest.mark.parametrize(
    ("values", "wanted", "unwanted"),
    [
        ([-1.5, 2, 3, 9], {"normal", "johnson-su"}, {"gamma", "poisson", "normal-mixture"}),
        ([1.5, 2, 3, 9], {"gamma"}, {"poisson", "zero-inflated-gamma"}),
        ([0, 0, 0, 1, 2, 9], {"poisson", "zero-inflated-poisson", "zero-inflated-gamma"}, {"binomial"}),
        (range(100, 112), {"binomial", "normal-mixture", "lognormal-mixture"}, {"zero-inflated-poisson"}),
    ],
)
def test_which_families_suit_a_sample(values, wanted, unwanted):
    names = set(catalog.suited_to(Sample.from_values(list(values))))
    assert wanted <= names and not unwanted & names
