"""Every family, by name. A new family is one file in a folder here and one line below."""

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from typing import Any

from engine import words
from engine.data.sample import Sample
from engine.errors import FractileError
from engine.families.base import Distribution
from engine.families.derived import zero_inflated
from engine.families.derived.truncated import LIMIT_NAMES, Truncation, truncated

_FAMILIES = (
    "continuous.normal.Normal",
    "continuous.lognormal.Lognormal",
    "continuous.gamma.Gamma",
    "continuous.weibull.Weibull",
    "continuous.exponential.Exponential",
    "continuous.loglogistic.Loglogistic",
    "continuous.inverse_gaussian.InverseGaussian",
    "continuous.burr.Burr",
    "continuous.generalized_pareto.GeneralizedPareto",
    "continuous.logistic.Logistic",
    "continuous.laplace.Laplace",
    "continuous.student_t.StudentT",
    "continuous.gumbel.Gumbel",
    "continuous.gev.Gev",
    "continuous.uniform.Uniform",
    "continuous.beta.Beta",
    "continuous.beta.Pert",
    "continuous.triangular.Triangular",
    "continuous.two_sided_power.TwoSidedPower",
    "quantile_defined.gld_fmkl.GldFmkl",
    "quantile_defined.gld_rs.GldRs",
    "continuous.johnson.JohnsonSu",
    "continuous.johnson.JohnsonSb",
    "quantile_defined.metalog.Metalog",
    "quantile_defined.schmeiser_lal.SchmeiserLal",
    "quantile_defined.shore.Shore",
    "quantile_defined.shore.ShoreNormal",
    "derived.mixtures.NormalMixture",
    "derived.mixtures.LognormalMixture",
    "discrete.poisson.Poisson",
    "discrete.negative_binomial.NegativeBinomial",
    "discrete.binomial.Binomial",
    "discrete.geometric.Geometric",
    "derived.zero_inflated.ZeroInflatedPoisson",
    "derived.zero_inflated.ZeroInflatedNegativeBinomial",
)

# Distributions without parameters, which are made from other things than a fit's search.
_OTHER_KINDS = {
    "empirical": "derived.empirical.Empirical",
    "smoothed": "derived.smoothed.Smoothed",
    "table": "discrete.table.ProbabilityTable",
    "combined": "derived.combined.Combined",
    "total": "derived.total.Total",
}

_FROM_DATA = ("empirical", "smoothed")
_USUAL_BESIDE_ZEROS = ("lognormal", "gamma", "weibull")


def _load(place: str) -> type[Distribution]:
    module, name = place.rsplit(".", 1)
    return getattr(import_module(f"engine.families.{module}"), name)


@cache
def families() -> dict[str, type[Distribution]]:
    """The families that have parameters, in the order in which they are offered."""
    return {found.name: found for found in map(_load, _FAMILIES)}


def family(name: str) -> type[Distribution]:
    """A listed family, "empirical", "smoothed", or "zero-inflated-" before a family that starts at zero."""
    if name in families():
        return families()[name]
    if name in _FROM_DATA:
        return _load(_OTHER_KINDS[name])
    if isinstance(name, str) and name.startswith(zero_inflated.PREFIX):
        return zero_inflated.with_zeros(family(name.removeprefix(zero_inflated.PREFIX)))
    raise FractileError(
        f"There is no family called '{name}'. Choose from {words.listed([*families(), *_FROM_DATA], 'or')}."
    )


def suited_to(sample: Sample) -> list[str]:
    """The names of the families that a ranking of these data should try."""
    sample = sample.with_resolution()
    names = [name for name, found in families().items() if found.suits(sample)]
    beside_zeros = (zero_inflated.PREFIX + name for name in _USUAL_BESIDE_ZEROS)
    return names + [name for name in beside_zeros if family(name).suits(sample)]


def offered() -> list[type[Distribution]]:
    """Everything that can be fitted on request, as a menu lists it."""
    beside_zeros = (family(zero_inflated.PREFIX + name) for name in _USUAL_BESIDE_ZEROS)
    return [*map(family, _FROM_DATA), *families().values(), *beside_zeros]


def distribution(name: str, /, **parameters: float) -> Distribution:
    """A family's distribution with the given parameters, and any `truncated_below` or `truncated_above`."""
    limits = Truncation.of([parameters.pop(limit, None) for limit in LIMIT_NAMES])
    return truncated(family(name).from_parameters(parameters), limits)


def from_record(record: Mapping[str, Any]) -> Distribution:
    """Any distribution again from its `to_record`."""
    name = record["family"]
    whole = (_load(_OTHER_KINDS[name]) if name in _OTHER_KINDS else family(name)).from_record(record)
    return truncated(whole, Truncation.of([record.get(limit) for limit in LIMIT_NAMES]))
