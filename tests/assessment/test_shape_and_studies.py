import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import engine
from engine import FractileError, Sample
from engine.assessment.method_study.presets import presets
from engine.assessment.method_study.study import (
    SAMPLE_ITSELF,
    Contender,
    MethodStudy,
    contenders_for,
    run_study,
)
from engine.assessment.shape.residual_life import residual
from engine.assessment.shape.skewness_kurtosis_map import Extent, reach
from engine.assessment.shape.summary import model_shape, resampled_shapes, sample_shape, shape_notices
from engine.errors import Cancelled
from engine.fitting.problem import Request

NORMAL = engine.distribution("normal", mean=10, sd=2)


@pytest.mark.parametrize(
    ("values", "reading"),
    [
        (stats.norm.ppf, "not markedly skewed (skew index Q3 = 1), with moderate tails"),
        (stats.uniform.ppf, "light tails (tail index Q4 = 1.9)"),
        (stats.expon.ppf, "skewed to the right"),
        (lambda p: -stats.expon.ppf(p), "skewed to the left"),
        (stats.cauchy.ppf, "very heavy tails"),
    ],
)
def test_the_shape_in_words(values, reading):
    assert reading in sample_shape(Sample.from_values(values((np.arange(5000) + 0.5) / 5000))).reading


def test_censored_and_constant_data_have_no_shape_and_say_why():
    for sample in (Sample.from_intervals([1, 2, 3], [1, 2, np.inf]), Sample.from_values([7, 7, 7])):
        assert sample_shape(sample) is None
        assert shape_notices(sample)


def test_a_model_without_a_mean_has_no_q3():
    assert "unknown" in model_shape(engine.distribution("student-t", location=0, scale=1, df=0.8)).reading


def test_resamples_scatter_as_theory_says():
    skewness, _ = resampled_shapes(Sample.from_values(NORMAL.rvs(2000)))
    assert skewness.std() == approx(math.sqrt(6 / 2000), rel=0.25)


def test_points_and_curves_of_the_map():
    assert (reach("normal").extent, *reach("normal").kurtosis) == (Extent.POINT, 3)
    gamma = reach("gamma")
    assert gamma.extent is Extent.CURVE
    assert gamma.kurtosis == approx(3 + 1.5 * gamma.skewness**2)


@pytest.mark.parametrize(
    ("family", "skewness", "inside", "outside"),
    [
        ("gld-rs", 0, (1.8, 3, 30), (1.5,)),
        ("gld-fmkl", 1, (3.5, 9), (2.3,)),
        ("shore", 0, (1.2, 7.4), (7.8,)),
        ("shore-normal", 0, (3, 4.7), (4.9,)),
        ("schmeiser-lal", 0, (1.2, 5.7), (9,)),
        ("beta", 1, (2.2, 4.3), (4.6,)),
    ],
)
def test_areas_of_the_map_have_the_published_limits(family, skewness, inside, outside):
    assert all("within" in reach(family).verdict(skewness, kurtosis) for kurtosis in inside)
    assert all("beyond" in reach(family).verdict(skewness, kurtosis) for kurtosis in outside)


def test_residuals_against_closed_forms():
    assert residual(engine.distribution("exponential", scale=3), 4) == approx(
        (math.exp(-4 / 3), 1 / 3, 7, 3, 3)
    )
    for x in (-20, 11, 22):
        cut, found = stats.truncnorm((x - 10) / 2, np.inf, 10, 2), residual(NORMAL, x)
        assert (found.mean, found.sd) == approx((cut.mean(), cut.std()))
    geometric = engine.distribution("geometric", mean=4)
    assert residual(geometric, 3) == approx((0.8**3, 0.2, 7, 4, 20**0.5))
    five = engine.distribution("schmeiser-lal", mode=3, scale=4, p_mode=0.3, left_shape=0.4, right_shape=0.7)
    assert residual(five, 4)[2::2] == approx((4.459777, (19.977691 - 4.459777**2) ** 0.5), rel=1e-4)
    assert residual(five, 9).share == 0


@pytest.mark.parametrize("shape", [0.8, 1.5, 2])
def test_a_residual_spread_that_does_not_exist_is_infinite(shape):
    assert residual(engine.distribution("loglogistic", shape=shape, scale=1), 2).sd == math.inf


def test_a_study_finds_the_known_bias_and_spread():
    result = run_study(
        MethodStudy(NORMAL, (Contender("ML", Request("normal")), SAMPLE_ITSELF), 10, 1500, 0.5)
    )
    mean, sd = result.scores[0].parameters.values()
    assert (mean.bias, mean.sd) == approx((0, 2 / 10**0.5), abs=0.04)
    assert sd.bias == approx(2 * (0.9227 - 1), abs=0.03)
    assert result.scores[1].quantile.sd == approx(2 * 0.1383**0.5, rel=0.06)  # the median of ten
    assert result.sentence.startswith("ML")


def test_a_study_counts_failures_and_repeats_with_its_seed():
    study = MethodStudy(NORMAL, (Contender("t", Request("student-t", "moments")), SAMPLE_ITSELF), 30, 12)
    light = [stats.kurtosis(NORMAL.rvs(30, np.random.default_rng([1, i]))) < 0 for i in range(12)]
    first, second = run_study(study), run_study(study)
    assert first.scores[0].failed == np.mean(light) > 0
    assert "failed on" in first.notices[0]
    assert first.scores[0].outcome.models == second.scores[0].outcome.models


def test_a_study_reports_progress_and_can_be_cancelled():
    def stop_at_three(done, total, label):
        assert total == 100
        if done == 3:
            raise Cancelled

    with pytest.raises(Cancelled):
        run_study(MethodStudy(NORMAL, contenders_for(NORMAL)[:1]), stop_at_three)


@pytest.mark.parametrize("wrong", [{"size": 2}, {"repeats": 0}, {"probability": 1}, {"contenders": ()}])
def test_a_senseless_study_is_refused(wrong):
    with pytest.raises(FractileError):
        run_study(MethodStudy(**{"truth": NORMAL, "contenders": (SAMPLE_ITSELF,), **wrong}))


@pytest.mark.parametrize("name", ["mykytka-ramberg", "su", "su-textbook", "shore"])
def test_every_preset_runs(name):
    preset = presets()[name]
    result = run_study(MethodStudy(preset.truths[0][1], preset.contenders, 100, 3, preset.probability))
    assert min(score.failed for score in result.scores) == 0


def test_the_f_distribution_of_sus_study():
    model, rival = dict(presets()["su-textbook"].truths)["F(6, 25)"], stats.f(6, 25)
    assert (model.ppf(0.9), model.pdf(1.5), model.cdf(1.5)) == approx(
        (rival.ppf(0.9), rival.pdf(1.5), rival.cdf(1.5))
    )
