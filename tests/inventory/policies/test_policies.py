"""Which policy is taken, what it orders and what it costs."""

import numpy as np
import pytest
from scipy import stats

import engine
from engine.errors import FractileError
from engine.inventory.evaluation.simulation import OrderingRule, placed_orders
from engine.inventory.inputs import PolicySettings
from engine.inventory.policies.catalog import POLICIES
from engine.inventory.portfolio.order_rule import OrderRules
from engine.inventory.tables.history import Withdrawals

ITEM = {"demand": "poisson(6)", "lead_time": 10}
COSTS = {"order_cost": 50, "holding_cost": 2}


def codes(plan):
    return {notice.code for notice in plan.notices}


@pytest.mark.parametrize(
    ("given", "name"),
    [
        ({}, "continuous-review"),
        ({"review": 7}, "order-up-to"),
        ({"review": 7, **COSTS}, "order-up-to"),
        ({"review": 7, "order_quantity": 200}, "periodic-reorder-point"),
        ({"review": 7, "pack_size": 12}, "periodic-reorder-point"),
        ({"review": 7, "shortage_cost": 9, **COSTS}, "periodic-reorder-point"),
        ({"review": 7, "policy": "periodic-reorder-point", **COSTS}, "periodic-reorder-point"),
        ({"review": 7, "overage_cost": 1, "underage_cost": 3}, "newsvendor"),
    ],
)
def test_the_policy_follows_from_the_choices(given, name):
    assert engine.plan_inventory(**ITEM, **given).ordering.name == name


@pytest.mark.parametrize("policy", [policy for policy in POLICIES if policy.repeats], ids=lambda p: p.name)
@pytest.mark.parametrize("lost", [False, True])
@pytest.mark.parametrize("demand", ["poisson(6)", "gamma(2, 3)", "normal(900, 200)", 4])
def test_every_policy_gives_the_least_level_that_reaches_the_target(policy, lost, demand):
    given = {"demand": demand, "lead_time": "lognormal(2, 0.3)", "policy": policy.name, "lost_sales": lost}
    given |= {
        "review": 7 if policy.periodic else None,
        "order_quantity": 50 if policy.takes_quantity else None,
    }
    for aim, figure in (("service", "cycle_service"), ("fill_rate", "fill_rate")):
        plan = engine.plan_inventory(**given, **{aim: 0.97})
        assert getattr(plan, figure) >= 0.97 - 1e-6
        assert getattr(plan.ordering.assess(plan.reorder_point - 1, plan.order_quantity), figure) < 0.97
        assert plan.lead_time_demand.cdf(plan.reorder_point) == pytest.approx(plan.cycle_service)
        assert all((plan.headline, plan.comparison, plan.steps, plan.assumptions))


@pytest.mark.parametrize("quantity", [1, 5, 14, 60])
def test_a_weekly_check_against_summing_over_every_position(quantity):
    plan = engine.plan_inventory(demand="poisson(2)", lead_time=5, review=7, order_quantity=quantity)
    level, used = plan.reorder_point, np.arange(80)
    positions = level + np.arange(1, quantity + 1)[:, None]
    ordering = stats.poisson.pmf(used, 14) * (positions - used <= level)
    in_time = (ordering * stats.poisson.cdf(positions - used, 10)).sum() / ordering.sum()
    short = np.maximum(used - positions, 0) @ (stats.poisson.pmf(used, 24) - stats.poisson.pmf(used, 10))
    assert plan.cycle_service == pytest.approx(in_time, abs=5e-4)
    assert plan.fill_rate == pytest.approx(1 - short.mean() / 14, abs=1e-6)


@pytest.mark.parametrize("pattern", ["steady", "level", "seasonal"])
def test_ordering_single_units_at_each_review_is_topping_up(pattern):
    weeks = np.arange(156)
    demand = np.random.default_rng(1).poisson(60 + 45 * np.sin(2 * np.pi * weeks / 52))
    given = {
        "demand": demand,
        "period": "week",
        "lead_time": "gamma(25, 1)",
        "review": 14,
        "demand_pattern": pattern,
    }
    topped_up, in_ones = engine.plan_inventory(**given), engine.plan_inventory(**given, order_quantity=1)
    assert in_ones.reorder_point + 1 == pytest.approx(topped_up.reorder_point, abs=2)
    assert in_ones.fill_rate == pytest.approx(topped_up.fill_rate, abs=0.003)
    assert any("stays as it is" in line for line in in_ones.assumptions) == (pattern == "steady")


def test_a_low_fill_rate_with_lost_sales_has_an_answer():
    plan = engine.plan_inventory(demand=100, lead_time=30, order_quantity=20, lost_sales=True, fill_rate=0.3)
    assert plan.fill_rate == pytest.approx(0.3, abs=0.01)
    # By Little's law, what is sold in a lead time is what is on order.
    assert plan.reorder_point == pytest.approx(0.3 * 3000, rel=0.05)


def test_the_cheapest_weekly_check_beats_its_neighbours():
    plan = engine.plan_inventory(**ITEM, **COSTS, review=7, shortage_cost=9)
    level, quantity = plan.reorder_point, plan.order_quantity
    others = [plan.ordering.cost(level + up, quantity + more) for up in (-3, 0, 3) for more in (-20, 0, 20)]
    assert plan.annual_cost == pytest.approx(min(others))


def test_the_cheapest_with_lost_sales_meets_hadley_and_whitins_conditions():
    plan = engine.plan_inventory(
        "normal(80, 8)", annual_demand=1000, shortage_cost=3, lost_sales=True, **COSTS
    )
    quantity, short = plan.order_quantity, plan.decision.expected_shortage
    assert 1 - plan.cycle_service == pytest.approx(2 * quantity / (3000 + 2 * quantity))
    assert quantity == pytest.approx(np.sqrt(1000 * (50 + 3 * short)))
    assert plan.fill_rate == pytest.approx(quantity / (quantity + short))


def test_the_economic_quantity_in_packs_and_what_is_ordered():
    given = {"lead_time_demand": "normal(100, 20)", "annual_demand": 5200, **COSTS}
    assert engine.plan_inventory(**given).order_quantity == pytest.approx(509.9, abs=0.05)
    assert engine.plan_inventory(**given, pack_size=24).order_quantity == 528
    assert engine.plan_inventory(**given, pack_size=24, minimum_order=601).order_quantity == 624
    positions = np.array([141, 140, -400])
    for choices, amounts in (
        (PolicySettings(pack_size=24), [0, 528, 552]),
        (PolicySettings(pack_size=24, review_days=7), [0, 528, 1056]),
        (PolicySettings(review_days=7), [0, 0, 540]),
    ):
        rules = OrderRules.of([choices] * 3, np.full(3, 528.0), np.zeros(3, bool))
        assert rules.amounts(positions, np.full(3, 140)).tolist() == amounts


def test_a_weekly_check_orders_only_at_its_reviews():
    taken = Withdrawals(np.array([1.0, 8, 9, 16]), np.array([4.0, 9, 9, 1]))
    rule = OrderingRule(*np.array([[0.0], [5], [10], [10]]), review_days=7)
    start, (days, sizes) = placed_orders(taken, rule, np.ones(1), 28)
    assert (start, days.tolist(), sizes.tolist()) == (15, [14], [20])


def test_a_choice_that_is_not_used_is_named():
    assert "quantity-unused" in codes(engine.plan_inventory("normal(80, 8)", review=7, order_quantity=50))
    assert "review-unused" in codes(engine.plan_inventory(**ITEM, review=7, policy="continuous-review"))
    assert "overtaking" in codes(engine.plan_inventory(demand=6, lead_time="gamma(2, 10)", review=7))
    assert not codes(engine.plan_inventory(**ITEM, review=7, order_quantity=200))


@pytest.mark.parametrize(
    ("given", "advice"),
    [
        ({"policy": "kanban"}, "Choose from"),
        ({"policy": "order-up-to"}, "time between reviews"),
        ({"policy": "periodic-reorder-point", "review": 7}, "Give the order quantity"),
        ({"policy": "newsvendor"}, "needs the costs"),
        ({"pack_size": -4}, "pack size must"),
        ({"lost_sales": True, "reorder_point": -1}, "never falls below zero"),
        ({"lost_sales": True, "shore": "second", "shortage_cost": 9, **COSTS}, "demand that waits"),
    ],
)
def test_impossible_choices_say_what_to_change(given, advice):
    with pytest.raises(FractileError, match=advice):
        engine.plan_inventory(**ITEM, **given)
