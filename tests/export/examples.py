"""Members of every family in the catalog, so that a new family is tested here without an edit."""

from functools import cache

import numpy as np

import engine
from engine.data.sample import Sample
from engine.families import catalog
from engine.families.derived.empirical import empirical
from engine.families.derived.truncated import Truncation, truncated
from engine.families.discrete.table import ProbabilityTable

FAMILIES = [*catalog.families(), "zero-inflated-gamma", "zero-inflated-lognormal"]


@cache
def members(name):
    """The family as fitted to data skewed to the right, and to other data skewed to the left."""
    family, rng = catalog.family(name), np.random.default_rng(3)
    if family.discrete:
        columns = [rng.negative_binomial(3, 0.3, 60), rng.binomial(400, 0.6, 60)]
    else:
        columns = [rng.gamma(4, 3, 60), 20 + 70 * rng.beta(5, 3, 60)]
    if "zero_share" in [parameter.name for parameter in family.spec]:
        columns = [np.r_[column, np.zeros(17)] for column in columns]
    first, second = (engine.fit(column, name, resolution=0).distribution for column in columns)
    # A count model at its Poisson limit has a size of 1e8, where LibreOffice's beta function keeps 8 digits.
    if second.parameters.get("size", 0) > 1e6:
        second = second.with_parameters(size=1e6)
    return first, second.with_parameters(shift=-2.5) if "shift" in second.parameters else second


@cache
def truncated_members(name):
    """Both members, cut at each end. A share of zeros stays inside the limits."""
    limits = (Truncation(*model.ppf([0.1, 0.93]).tolist()) for model in members(name))
    return tuple(map(truncated, members(name), limits))


@cache
def without_formulas():
    values = np.random.default_rng(5).gamma(2, 4, 80)
    return {
        "combined": engine.rank(values, ["gamma", "lognormal", "weibull"]).combined,
        "table": ProbabilityTable([0.5, 5, 20], [0.2, 0.7, 0.1]),
        "empirical": empirical(Sample.from_values(np.r_[values, 3.5, 3.5, 3.5])),
    }


def everything():
    """For parametrize: the name of each family, and of each model that has none."""
    return [*FAMILIES, *without_formulas()]


def examples(name):
    return members(name) if name in FAMILIES else (without_formulas()[name],)
