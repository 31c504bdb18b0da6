"""Lead-time demand against closed forms, direct convolution and simulation."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from engine.data.sample import Sample
from engine.families import catalog
from engine.families.discrete.table import ProbabilityTable
from engine.families.text import parse_model
from engine.inventory.api import plan_inventory
from engine.inventory.lead_time_demand.compound import demand_over
from engine.inventory.lead_time_demand.protection_interval import ProtectionInterval

SHARES = np.array([0.5, 0.8, 0.95, 0.999])

# The CDF of demand over t periods, for the families where that is known for any t.
OVER_TIME = {
    "normal(10, 8)": lambda x, t: stats.norm.cdf(x, 10 * t, 8 * np.sqrt(t)),
    "normal(1000, 20)": lambda x, t: stats.norm.cdf(x, 1000 * t, 20 * np.sqrt(t)),
    "gamma(2, 30)": lambda x, t: stats.gamma.cdf(x, 2 * t, scale=30),
    "poisson(0.05)": lambda x, t: stats.poisson.cdf(x, 0.05 * t),
    "poisson(6)": lambda x, t: stats.poisson.cdf(x, 6 * t),
    "negative-binomial(2, 40)": lambda x, t: stats.nbinom.cdf(x, 2 * t, 2 / 42),
    "negative-binomial(20, 4000)": lambda x, t: stats.nbinom.cdf(x, 20 * t, 20 / 4020),
}


@pytest.mark.parametrize("demand", OVER_TIME)
@pytest.mark.parametrize(
    ("lead_time", "scale"),
    [("lognormal(2.5, 0.5)", 1 / 7), ("gamma(4, 5)", 12 / 365), ("table(5: 0.9, 20.5: 0.1)", 1)],
)
def test_fractional_and_random_lead_times(demand, lead_time, scale):
    lead_time = parse_model(lead_time)
    total = demand_over(parse_model(demand), ProtectionInterval(lead_time, scale))
    periods = scale * lead_time.ppf((np.arange(5000) + 0.5) / 5000)
    levels = total.ppf(SHARES)
    exact = [OVER_TIME[demand](level, periods).mean() for level in levels]
    assert total.cdf(levels) == pytest.approx(exact, abs=6e-4)


def test_whole_periods_of_a_table_are_exact():
    one = np.array([0.6, 0.0, 0.1, 0.25, 0.0, 0.0, 0.0, 0.05])
    sums = [np.array([1.0])]
    for _ in range(9):
        sums.append(np.convolve(sums[-1], one))
    exact = 0.2 * sums[9]
    exact[: sums[4].size] += 0.7 * sums[4]
    exact[0] += 0.1
    total = demand_over(
        ProbabilityTable(np.arange(8), one), ProtectionInterval(parse_model("table(0: 0.1, 4: 0.7, 9: 0.2)"))
    )
    assert total.cdf(np.arange(exact.size)) == pytest.approx(np.cumsum(exact), abs=1e-8)


@pytest.mark.parametrize(
    "demand",
    [
        "lognormal(1, 2)",
        "loglogistic(1.3, 10)",
        "student-t(10, 1, 2.5)",
        "zero-inflated-gamma(0.8, 2, 5)",
        "table(0: 0.7, 0.25: 0.2, 4.5: 0.1)",
        "uniform(990, 1010)",
    ],
)
def test_heavy_tails_and_intermittent_demand_against_simulation(demand):
    demand = parse_model(demand)
    total = demand_over(demand, ProtectionInterval(parse_model("table(3: 0.5, 8: 0.5)")))
    draws = demand.rvs((40_000, 8), seed=3)
    sums = np.r_[draws[:20_000, :3].sum(axis=1), draws[20_000:].sum(axis=1)]
    levels = total.ppf([0.3, 0.8, 0.95, 0.995])
    chances = total.cdf(levels)
    seen = (sums[:, None] <= levels).mean(axis=0)
    assert (abs(seen - chances) < 4 * np.sqrt(chances * (1 - chances) / sums.size)).all()
    assert total.mean() == pytest.approx(5.5 * demand.mean(), rel=2e-3)


def test_a_lead_time_without_a_variance():
    lead_time = parse_model("loglogistic(1.6, 10)")
    total = demand_over(parse_model("poisson(3)"), ProtectionInterval(lead_time))
    periods = lead_time.ppf((np.arange(20_000) + 0.5) / 20_000)
    levels = total.ppf(SHARES)
    assert total.cdf(levels) == pytest.approx(
        [stats.poisson.cdf(x, 3 * periods).mean() for x in levels], abs=4e-4
    )
    assert total.mean() == pytest.approx(3 * lead_time.mean(), rel=1e-3)


def test_a_constant_rate_scales_the_lead_time():
    plan = plan_inventory(demand=70, period="week", lead_time="lognormal(2, 0.5)", service=0.95)
    assert plan.reorder_point == pytest.approx(168.176, abs=1e-3)
    assert plan_inventory(demand=70, period="week", lead_time=3).reorder_point == 30
    assert plan_inventory(demand="poisson(4)", lead_time=0).reorder_point == 0


def test_a_lump_falls_inside_part_of_a_period_or_it_does_not():
    total = demand_over(
        parse_model("table(0: 0.9, 10: 0.1)"), ProtectionInterval(ProbabilityTable.constant(0.5))
    )
    assert total.pdf([0, 10]) == pytest.approx([0.95, 0.05], abs=2e-3)


@pytest.mark.parametrize("name", catalog.families())
def test_every_family_can_be_demand_or_lead_time(name):
    values = [4, 5, 5, 6, 7, 7, 8, 9, 9, 10, 11, 12, 14, 18]
    model = catalog.family(name).guesses(Sample.from_values(values).with_resolution(), {})[0]
    other = parse_model("gamma(6, 2)")
    for demand, lead_time in ((model, other), (other, model)):
        duration = ProtectionInterval(lead_time, 1 / 7)
        assert demand_over(demand, duration).mean() == pytest.approx(demand.mean() * duration.mean, rel=2e-3)


@given(
    demand=st.sampled_from(["weibull({0}, {1})", "lognormal({0}, 0.8)", "zero-inflated-poisson(0.6, {1})"]),
    shape=st.floats(0.7, 5),
    size=st.floats(0.5, 500),
    periods=st.floats(0.1, 60),
)
def test_the_sum_has_the_mean_and_variance_of_independent_periods(demand, shape, size, periods):
    demand = parse_model(demand.format(shape, size))
    total = demand_over(demand, ProtectionInterval(ProbabilityTable.constant(periods)))
    assert total.mean() == pytest.approx(periods * demand.mean(), rel=3e-3)
    assert total.var() == pytest.approx(periods * demand.var(), rel=0.02)
