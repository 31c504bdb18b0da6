"""A share π₀ of exact zeros beside any family G that starts at zero: F = π₀ + (1 - π₀) G."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from engine.data.sample import Sample
from engine.errors import FractileError
from engine.families.base import Distribution, ExcelFormulas, Moments
from engine.families.bases.counts import Counts
from engine.families.bases.mixture_moments import mixed_moments
from engine.families.bases.shifted import Shifted
from engine.families.discrete.negative_binomial import NegativeBinomial
from engine.families.discrete.poisson import Poisson
from engine.families.initial_estimates import zeros_in
from engine.families.parameter import SHIFT, Domain, Parameter, Role
from engine.numerics.arrays import Floats

PREFIX = "zero-inflated-"
ZERO_SHARE = Parameter(
    "zero_share", "Share of extra zeros", "π₀", Role.SHAPE, Domain(0, 1, includes_low=True)
)

_derived: dict[str, type[Distribution]] = {}


class ZeroInflated(Distribution):
    """Zero with probability `zero_share`, and otherwise `rest`. At zero, `pdf` is a probability."""

    rest_family: ClassVar[type[Distribution]]

    @cached_property
    def rest(self) -> Distribution:
        """The distribution of the values that are not extra zeros."""
        no_shift = [0.0] if SHIFT in self.rest_family.spec else []
        return self.rest_family(*self.values[1:], *no_shift)

    @classmethod
    def suits(cls, sample: Sample) -> bool:
        zeros = zeros_in(sample)
        enough = zeros >= (2 if sample.resolution else 1) and sample.size - zeros >= 3
        return enough and cls.rest_family.suits(sample)

    @classmethod
    def guesses(cls, sample: Sample, fixed: Mapping[str, float]) -> list[Self]:
        others = ~(sample.single & (sample.points == 0))
        rest = Sample(
            sample.recorded_lower[others],
            sample.recorded_upper[others],
            sample.counts[others],
            sample.resolution,
        )
        held = {name: value for name, value in fixed.items() if name != ZERO_SHARE.name}
        if SHIFT in cls.rest_family.spec:
            held[SHIFT.name] = 0.0
        seen = max(zeros_in(sample), 0.5) / sample.size
        found = []
        for start in cls.rest_family.guesses(rest, held):
            explained = float(start.cdf((sample.resolution or 0.0) / 2))
            values = {name: value for name, value in start.parameters.items() if name != SHIFT.name}
            found.append(cls.guess(fixed, zero_share=max(seen - explained * (1 - seen), seen / 4), **values))
        return found

    def __reduce__(self) -> tuple[Any, ...]:
        """The class is made on demand, so another process cannot find it by name."""
        return _unpickled, (self.rest_family, self.values)

    def degeneracy(self, sample: Sample) -> str | None:
        return self.rest.degeneracy(sample)

    def derived(self) -> dict[str, float]:
        return {"Probability of zero": float(self.cdf(0.0)), "Overall mean": self.mean()}

    def atoms(self) -> tuple[Floats, Floats]:
        if self.discrete or not self.values[0]:
            return super().atoms()
        return np.zeros(1), np.array(self.values[:1])

    def slider_range(self, parameter: Parameter) -> tuple[float, float]:
        if parameter == ZERO_SHARE:
            return 0.0, max(0.99, self.values[0])
        return self.rest.slider_range(parameter)

    def mean(self) -> float:
        # With `var`, this spares a table of items the higher moments.
        return (1 - self.values[0]) * self.rest.mean()

    def var(self) -> float:
        share, mean, variance = self.values[0], self.rest.mean(), self.rest.var()
        return (1 - share) * (variance + share * mean * mean) if math.isfinite(variance) else super().var()

    def _check(self) -> None:
        self.rest.support()

    def _support(self) -> tuple[float, float]:
        return 0.0, self.rest.support()[1]

    def _tail_indices(self) -> tuple[float, float]:
        return self.rest._tail_indices()

    def _logpdf(self, z: Floats) -> Floats:
        at_zero = np.log(self._cdf(np.zeros(1)))
        return np.where(z == 0, at_zero, math.log1p(-self.values[0]) + self.rest.logpdf(z))

    def _cdf(self, z: Floats) -> Floats:
        share = self.values[0]
        return share + (1 - share) * self.rest.cdf(z)

    def _sf(self, z: Floats) -> Floats:
        return (1 - self.values[0]) * self.rest.sf(z)

    def _ppf(self, p: Floats) -> Floats:
        share = self.values[0]
        # Rounding must not carry a count's own cumulative probability on to the next count.
        return self.rest.ppf(np.maximum(p * (1 - 1e-15 * self.discrete) - share, 0.0) / (1 - share))

    def _isf(self, q: Floats) -> Floats:
        return self.rest.isf(np.minimum(q * (1 + 1e-15 * self.discrete) / (1 - self.values[0]), 1.0))

    def _moments(self) -> Moments:
        share = self.values[0]
        return mixed_moments([share, 1 - share], [Moments(0.0, 0.0, 0.0, 0.0), self.rest.moments()])

    def _shortage(self, z: Floats) -> Floats:
        return (1 - self.values[0]) * self.rest.expected_shortage(z)


def allows_zeros(family: type[Distribution]) -> bool:
    """Whether `with_zeros` takes this family."""
    return issubclass(family, Shifted | Counts)


def with_zeros(family: type[Distribution]) -> type[Distribution]:
    """The family that has a share of exact zeros beside this one."""
    if not allows_zeros(family):
        raise FractileError(
            f"{family.label} does not start at zero, so it cannot have a share of zeros beside it. "
            "Choose a family such as gamma, lognormal or Poisson."
        )
    if family.name in _derived:
        return _derived[family.name]
    traits = {
        "name": PREFIX + family.name,
        "label": f"{family.label} with {'extra ' if family.discrete else ''}zeros",
        "summary": f"Often exactly zero, as in periods without demand, and otherwise {family.label}.",
        "spec": (ZERO_SHARE, *(parameter for parameter in family.spec if parameter != SHIFT)),
        "discrete": family.discrete,
        "excel": _formulas(family),
        "rest_family": family,
        "__module__": __name__,
    }
    return _derived.setdefault(family.name, type(f"ZeroInflated{family.__name__}", (ZeroInflated,), traits))


def _formulas(family: type[Distribution]) -> ExcelFormulas:
    quantile, cdf, density = (formula and formula.replace("{shift}", "0") for formula in family.excel)
    rescaled = quantile and quantile.replace("{p}", "(({p}-{zero_share})/(1-{zero_share}))")
    return ExcelFormulas(
        rescaled and "IF({p}<={zero_share},0," + rescaled + ")",
        cdf and "IF({x}<0,0,{zero_share}+(1-{zero_share})*(" + cdf + "))",
        density
        and (
            "IF({x}=0,{zero_share},0)+(1-{zero_share})*(" + density + ")"
            if family.discrete
            else "IF({x}=0,{zero_share},(1-{zero_share})*(" + density + "))"
        ),
    )


ZeroInflatedPoisson = with_zeros(Poisson)
ZeroInflatedNegativeBinomial = with_zeros(NegativeBinomial)


def _unpickled(family: type[Distribution], values: tuple[float, ...]) -> Distribution:
    return with_zeros(family)(*values)
