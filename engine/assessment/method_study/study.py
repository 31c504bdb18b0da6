"""Comparing methods: draw many samples from a known model, and refit each in several ways."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from engine import words
from engine.assessment.method_study.results import ContenderResult, StudyResult, summarise
from engine.data.sample import Sample
from engine.errors import FractileError
from engine.families import catalog
from engine.families.base import Distribution
from engine.families.derived.truncated import truncation_of
from engine.fitting.estimation import estimate, methods_for
from engine.fitting.problem import Request
from engine.parallel.study import run_all
from engine.progress import Progress, checkpoint, silent

SIZES = (5, 100_000)
REPEATS = (2, 10_000)


@dataclass(frozen=True)
class Contender:
    label: str
    request: Request | None = None  # None reads the quantile straight off the sample


SAMPLE_ITSELF = Contender("The sample's own percentile")


@dataclass(frozen=True)
class MethodStudy:
    truth: Distribution
    contenders: tuple[Contender, ...]
    size: int = 50
    repeats: int = 100
    probability: float = 0.95
    seed: int = 1


class _Trial(NamedTuple):
    model: Distribution | None
    quantile: float
    failure: str = ""


def contenders_for(model: Distribution) -> tuple[Contender, ...]:
    """Every method that suits the model's family, its default first. A shift stays where the model has it."""
    family = type(model)
    if not family.spec:
        return ()
    held = tuple((p.name, model.parameters[p.name]) for p in family.spec if p.default is not None)
    request = Request(family.name, fixed=held, truncation=truncation_of(model))
    methods = sorted(methods_for(family), key=lambda method: method.name != family.default_method)
    return (*(Contender(m.label, replace(request, method=m.name)) for m in methods), SAMPLE_ITSELF)


def run_study(study: MethodStudy, progress: Progress = silent) -> StudyResult:
    """All contenders see the same samples. A seed gives the same result on any number of cores."""
    _check(study)
    repeats = run_all(partial(_repeat, study), range(study.repeats), progress, "Comparing methods")
    if refusals := [repeat for repeat in repeats if isinstance(repeat, str)]:
        raise FractileError(refusals[0])
    outcomes = []
    for place, contender in enumerate(study.contenders):
        own = [repeat[place] for repeat in repeats if not isinstance(repeat, str)]
        reason = next((trial.failure for trial in own if trial.failure), "")
        models = tuple(trial.model for trial in own if trial.model is not None)
        quantiles = np.array([trial.quantile for trial in own])
        outcomes.append(ContenderResult(contender.label, models, quantiles, reason))
    return summarise(study.truth, study.probability, outcomes)


def _check(study: MethodStudy) -> None:
    for what, value, (low, high) in (
        ("sample size", study.size, SIZES),
        ("number of repeats", study.repeats, REPEATS),
    ):
        if not low <= value <= high:
            raise FractileError(f"The {what} must be from {words.number(low)} to {words.number(high)}.")
    if not 0 < study.probability < 1:
        raise FractileError("The percentile must be above 0 and below 100.")
    if not study.contenders:
        raise FractileError("Choose at least one method to compare.")


def _repeat(study: MethodStudy, index: int) -> list[_Trial]:
    values = study.truth.rvs(study.size, np.random.default_rng([study.seed, index]))
    sample = Sample.from_values(values).with_resolution(None if study.truth.discrete else 0)
    return [_trial(contender.request, sample, study.probability) for contender in study.contenders]


def _trial(request: Request | None, sample: Sample, probability: float) -> _Trial:
    checkpoint()
    if request is None:
        return _Trial(None, float(sample.quantile(probability)))
    try:
        found = estimate(sample, request)
    except FractileError as error:
        return _Trial(None, math.nan, str(error))
    if found.method != (request.method or catalog.family(request.family).default_method):
        return _Trial(None, math.nan, "The method had no answer of its own, and handed over to another.")
    if not found.converged:
        return _Trial(None, math.nan, "The search did not settle.")
    return _Trial(found.distribution, float(found.distribution.ppf(probability)))


Study = MethodStudy  # its name up to 1.2
