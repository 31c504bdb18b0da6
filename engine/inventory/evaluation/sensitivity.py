"""How far the answer would move with other plausible models, or with another history just as likely."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from engine import words
from engine.assessment.goodness.verdict import Grade
from engine.assessment.selection.ranking import Settings, rank_sample
from engine.errors import FractileError
from engine.families import catalog
from engine.families.base import Distribution
from engine.families.derived.empirical import empirical
from engine.families.derived.zero_inflated import PREFIX
from engine.inventory.cache import cached_on_owner
from engine.inventory.evaluation.resampling import DRAWS, resampled_models
from engine.inventory.forecast_inputs import DemandPattern
from engine.inventory.inputs import Goal
from engine.inventory.item_model import ItemModel
from engine.inventory.models.selection import Modelled, model_demand, name_of
from engine.inventory.plan import Plan
from engine.inventory.policies.catalog import ordering_policy
from engine.progress import Progress, checkpoint, silent

LEVEL = 0.9
AS_FITTED = "Other families are taken as fitted, with no widening for a short history or busy runs."
_MOST_RIVALS = 4
# Quick to fit, and between them they span light tails, heavy tails and two humps.
_FAMILIES = (
    *("normal", "lognormal", "gamma", "weibull", "loglogistic", "inverse-gaussian", "gumbel"),
    *("normal-mixture", "lognormal-mixture", "poisson", "negative-binomial", "geometric"),
)


@dataclass(frozen=True)
class Rival:
    name: str
    level: float  # what this model would call for
    service: float  # the cycle service of the plan's own level, if this model is the true one


@dataclass(frozen=True)
class Sensitivity:
    rivals: tuple[Rival, ...] = ()
    interval: tuple[float, float] | None = None
    sentence: str = ""  # empty where nothing was fitted


def sensitivity_of(plan: Plan, progress: Progress = silent) -> Sensitivity:
    if plan.policy.goal is Goal.PRESENT:
        plan = replace(plan, policy=replace(plan.policy, goal=Goal.CYCLE_SERVICE))
        subject = f"{plan.level_name.lower()} for {words.percent(plan.policy.target)}"
    else:
        subject = plan.level_name.lower()
    rivals, interval = tuple(_rivals(plan)), _interval(plan, progress)
    if interval is None:
        return Sensitivity(
            rivals, None, ("Other models that fit the data give these answers." if rivals else "")
        )
    low, high = words.interval(*interval)
    sentence = (
        f"With this much history, the {subject} could be anywhere from {low} to {high} "
        f"({words.percent(LEVEL)} interval)."
    )
    if low == high:
        sentence = f"Another history this long would almost surely give the same {subject}, {low}."
    return Sensitivity(rivals, interval, sentence)


def _rivals(plan: Plan) -> Iterator[Rival]:
    for name, other in (*_other_fits(plan.situation), *_other_patterns(plan)):
        checkpoint()
        with suppress(FractileError):
            ordering = ordering_policy(plan.policy, other)
            service = float(ordering.cycle_service(plan.reorder_point, plan.order_quantity))
            yield Rival(name, ordering.solve()[0], service)


def _other_fits(item: ItemModel) -> Iterator[tuple[str, ItemModel]]:
    for side, model in (("Lead time", item.lead_time), ("Demand", item.demand)):
        for rival in _other_models(model) if model else ():
            assert model is not None
            other, best_fit = (
                replace(model, distribution=rival),
                rival.spec and rival.name == model.distribution.name,
            )
            name = f"{side}: {name_of(rival)}{', best fit' if best_fit else ''}"
            yield (
                name,
                replace(item, demand=other) if model is item.demand else replace(item, lead_time=other),
            )


def _other_patterns(plan: Plan) -> Iterator[tuple[str, ItemModel]]:
    """The simpler ones than the plan's, which show what its forecast is worth."""
    item, history = plan.situation, plan.situation.history.demand
    if item.forecast is None or item.forecaster is None or history is None:
        return
    if item.demand_pattern is DemandPattern.SEASONAL:
        level = item.forecaster.with_pattern(DemandPattern.LEVEL).forecast(item.history.name)
        yield "Demand: no seasons", replace(item, forecast=level).starting(item.forecast.start)
    with suppress(FractileError):
        yield "Demand: steady", replace(item, forecast=None, demand=model_demand(history, _covered(plan)))


@cached_on_owner
def _other_models(model: Modelled) -> tuple[Distribution, ...]:
    """The fits that the data cannot tell from the best, and the data itself."""
    if model.fit is None:
        return ()
    sample, fits = model.fit.sample, []
    names = tuple(name for name in catalog.suited_to(sample) if name.removeprefix(PREFIX) in _FAMILIES)
    with suppress(FractileError):
        ranking = rank_sample(sample, Settings(sample.resolution, families=names))
        fits = [fit.distribution for fit in ranking.plausible if fit.judgement.grade is not Grade.POOR]
    return tuple(other for other in (*fits[:_MOST_RIVALS], empirical(sample)) if other != model.distribution)


def _interval(plan: Plan, progress: Progress) -> tuple[float, float] | None:
    levels = []
    for done, model in enumerate(resampled_models(plan.situation, _covered(plan))):
        progress(done, DRAWS, "Working out the interval")
        with suppress(FractileError):
            if model is not None:
                levels.append(
                    0.0 if isinstance(model, str) else ordering_policy(plan.policy, model).solve()[0]
                )
    progress(DRAWS, DRAWS, "Working out the interval")
    if len(levels) < 0.8 * DRAWS:
        return None
    low, high = np.quantile(levels, [(1 - LEVEL) / 2, (1 + LEVEL) / 2], method="inverted_cdf")
    return float(low), float(high)


def _covered(plan: Plan) -> float:
    return plan.situation.duration(plan.ordering.coverage(plan.policy)).mean
