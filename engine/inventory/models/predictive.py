"""Making a model allow for what a short history has not shown."""

import math

import numpy as np

from engine.data.sample import Sample
from engine.families.base import Distribution
from engine.families.continuous.gamma import Gamma
from engine.families.continuous.lognormal import Lognormal
from engine.families.derived.empirical import Empirical, EmpiricalTable, empirical
from engine.families.derived.zero_inflated import ZeroInflated, with_zeros
from engine.families.discrete.negative_binomial import NegativeBinomial
from engine.families.discrete.poisson import Poisson
from engine.families.discrete.table import ProbabilityTable

# Where a unit exponential tail is sampled, in four equally likely parts: the mean of each.
_TAIL_MEANS = np.array([0.137, 0.477, 1.0, 2.386])


def data_with_room(sample: Sample) -> Distribution:
    """The data itself, with room for a value beyond all of them.

    The next value is the largest with chance 1/(n + 1), whatever the distribution. How far beyond it lies is
    taken from how far apart the largest few are.
    """
    data, count = empirical(sample), sample.size
    few = min(max(3.0, count / 20), count / 2)
    threshold = float(data.isf(few / count))
    reach = float(data.expected_shortage(threshold)) * count / few
    if reach == 0 or not isinstance(data, ProbabilityTable | Empirical):
        return data
    beyond = data.points[-1] + reach * _TAIL_MEANS
    if isinstance(data, Empirical):
        shares = np.r_[0.0, 1 + (count - 1) * data.cumulative, count + np.arange(1, 5) / 4] / (count + 1)
        return Empirical(np.r_[data.points[0], data.points, beyond], shares)
    beyond = np.ceil(beyond) if (data.points % 1 == 0).all() else beyond
    shares = np.r_[count * data.probabilities, np.full(4, 1 / 4)] / (count + 1)
    return EmpiricalTable(np.r_[data.points, beyond], shares)


def widened(distribution: Distribution, factor: float) -> Distribution:
    """A recommended family's model with `factor` times the variance, or as near as its kind allows."""
    if factor == 1:
        return distribution
    variance = factor * distribution.var()
    if not isinstance(distribution, ZeroInflated):
        return with_moments(distribution, distribution.mean(), variance)
    zeros, rest = distribution.values[0], distribution.rest
    rest = with_moments(
        rest, rest.mean(), max(variance / (1 - zeros) - zeros * rest.mean() ** 2, rest.var() / 4)
    )
    values = {name: value for name, value in rest.parameters.items() if name != "shift"}
    return with_zeros(type(rest)).from_parameters({"zero_share": zeros, **values})


def with_moments(distribution: Distribution, mean: float, variance: float) -> Distribution:
    if distribution.discrete:
        return (
            NegativeBinomial(mean**2 / (variance - mean), mean) if variance > 1.001 * mean else Poisson(mean)
        )
    if isinstance(distribution, Lognormal):
        sigma_squared = math.log1p(variance / mean**2)
        return Lognormal(math.log(mean) - sigma_squared / 2, math.sqrt(sigma_squared), 0.0)
    return Gamma(mean**2 / variance, variance / mean, 0.0)
