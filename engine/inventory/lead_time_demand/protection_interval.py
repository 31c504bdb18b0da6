"""The length of time that stock must cover, counted in demand periods."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from engine.families.base import Distribution
from engine.families.derived.empirical import Empirical
from engine.families.discrete.table import ProbabilityTable
from engine.inventory.cache import cached_on_owner
from engine.inventory.lead_time_demand.lattice import NEGLIGIBLE, average_tail, shares_from
from engine.inventory.lead_time_demand.tabulated import LinearCdf
from engine.numerics.arrays import Floats, Ints
from engine.numerics.quadrature import NODES, WEIGHTS

_MOST_FRACTIONS = 64
_MOST_NODES = 4096
_FEW_ATOMS = 8
_FAR = np.linspace(0, 1, 200)
_GRID = special.expit(2 * np.sinh(np.linspace(-2.5, 2.9, 161)))
_GRID_CHANCES = np.gradient(_GRID) / np.gradient(_GRID).sum()
_GRID_CUMULATIVE = np.r_[0.0, _GRID[1:-1], 1.0]
_ENDS = np.array([NEGLIGIBLE, 0.01, 0.99, 1 - 1e-8, 1 - NEGLIGIBLE])


class Nodes(NamedTuple):
    """Durations in periods, which rise, and their chances."""

    periods: Floats
    weights: Floats
    fractions: Floats  # the parts of a period that they end in, rising
    columns: Ints  # which of those each duration has
    parts: int  # every duration is a whole number of periods divided by this; 0 where no small number does

    @classmethod
    def of(cls, periods: Floats, weights: Floats) -> "Nodes":
        fractions, columns = np.unique(np.round(periods % 1, 9), return_inverse=True)
        parts = round(1 / np.diff(np.concatenate([[0.0], fractions[fractions > 0], [1.0]])).min())
        even = parts <= _MOST_FRACTIONS and np.abs(periods * parts - np.rint(periods * parts)).max() < 1e-6
        return cls(periods, weights, fractions, columns, parts if even else 0)


@dataclass(frozen=True)
class ProtectionInterval:
    """`lead_time` × `scale` + `fixed`. A lead time below zero counts as zero."""

    lead_time: Distribution
    scale: float = 1.0
    fixed: float = 0.0

    @cached_property
    def mean(self) -> float:
        time = self.lead_time
        return _tidy(
            self.scale * float(time.mean() if time.support()[0] >= 0 else time.expected_shortage(0.0))
            + self.fixed
        )

    @cached_property
    def variance(self) -> float:
        negative = float(self.lead_time.cdf(0.0)) if self.lead_time.support()[0] < 0 else 0.0
        if negative < NEGLIGIBLE or not self.lead_time.var() < math.inf:
            return self.scale**2 * self.lead_time.var()
        values = self.lead_time.isf((1 - negative) * NODES)
        square = (1 - negative) * WEIGHTS @ np.where(np.isfinite(values), values, 0.0) ** 2
        return max(self.scale**2 * float(square) - (self.mean - self.fixed) ** 2, 0.0)

    @cached_property
    def spread(self) -> float:
        """The standard deviation, or a stand-in where a long tail dwarfs the bulk."""
        stand_in = (self._ends[2] - self._ends[1]) / 3 or math.inf
        return math.sqrt(self.variance) if self.variance < stand_in**2 else stand_in

    @cached_property
    def bulk_end(self) -> float:
        near, far = self._ends[2:4]
        return min(far, 4 * near) or far

    @cached_property
    def _ends(self) -> list[float]:
        """The quantiles at `_ENDS`."""
        ends: list[float] = self._at(self.lead_time.ppf(_ENDS)).tolist()
        return ends

    @cached_property
    def lead_time_alone(self) -> "ProtectionInterval":
        """The interval without its fixed part."""
        return ProtectionInterval(self.lead_time, self.scale)

    def nodes(self, spacing: float) -> Nodes:
        """The model's own durations where they are few, or else ones about `spacing` apart."""
        if self._own_nodes is not None:
            return self._own_nodes
        low = self._ends[0]
        # A few more than were asked for cost next to nothing.
        wanted = max(math.ceil(1 / spacing), min(math.ceil(6 / spacing), 8))
        in_period = min(wanted, int(_MOST_FRACTIONS / min(self.bulk_end - low or 1.0, 1.0)))
        return self._on_lattice(in_period, math.ceil(2 * (self.bulk_end - low) / _MOST_NODES) - 1)

    @cached_property
    def _own_nodes(self) -> Nodes | None:
        if self._atoms is None:
            return None
        nodes = Nodes.of(np.round(self._at(self._atoms[0]), 9), self._atoms[1])
        return nodes if nodes.fractions.size <= _MOST_FRACTIONS else None

    @cached_on_owner
    def _on_lattice(self, in_period: int, least_step: int) -> Nodes:
        """Evenly through the bulk, and ever more widely, in whole periods, through a long tail."""
        low, high, parts = self._ends[0], self._ends[-1], 1 if least_step else in_period
        step = least_step or 1 / parts
        end = min(high, low + step * _MOST_NODES, max(2 * self.bulk_end, low + step))
        first = math.floor(low / step + 1e-9)
        ticks = np.arange(first, max(math.ceil(end / step), first) + 1) * (least_step or 1)
        even, nearest = ticks.size, int(ticks[-1]) / parts + step
        if high > nearest:
            far = np.ceil(nearest * (high / nearest) ** _FAR - 1e-12).astype(np.int64)
            far = far[np.concatenate(((True,), far[1:] > far[:-1]))]
        else:
            far = np.array([math.ceil(nearest - 1e-12)])
        ticks = np.concatenate((ticks, far * parts))
        periods = ticks / parts
        # A lead time below zero counts as zero, so the interval is sure to outlast any earlier time.
        lead_times = (periods - self.fixed) / self.scale
        shared = 1.0 if lead_times[0] >= 0 else lead_times[1] / (lead_times[1] - lead_times[0])
        lead_times[0] = max(lead_times[0], 0.0)
        above = average_tail(self.lead_time, lead_times, even if even > 1 else None)
        above[0] = 1 - shared * (1 - above[0])
        weights = shares_from(np.concatenate((above, (0.0,))))
        kept = weights > 0
        remainders = ticks[kept] % parts
        seen = np.bincount(remainders, minlength=parts) > 0
        fractions, columns = seen.nonzero()[0] / parts, (seen.cumsum() - 1)[remainders]
        return Nodes(
            periods[kept], weights[kept], fractions, columns, parts if parts <= _MOST_FRACTIONS else 0
        )

    @cached_property
    def grid(self) -> tuple[Floats, Floats]:
        """Durations and their chances, for averaging something smooth over them."""
        if self._atoms is not None:
            return self._at(self._atoms[0]), self._atoms[1]
        return self._at(self.lead_time.ppf(_GRID)), _GRID_CHANCES

    def on_clock(self, clock: Callable[[Floats], Floats]) -> "ProtectionInterval":
        """The interval on a clock that runs unevenly, such as one that counts a busy week as two."""
        periods, chances = self.grid
        if self._atoms is not None and periods.size <= _FEW_ATOMS:
            return ProtectionInterval(ProbabilityTable(clock(periods), chances / chances.sum()))
        if self._atoms is not None:
            shares = np.cumsum(chances / chances.sum())[:-1].repeat(2)
            return ProtectionInterval(
                Empirical(clock(periods).repeat(2), np.r_[0.0, np.minimum(shares, 1), 1.0])
            )
        return ProtectionInterval(LinearCdf.through(np.maximum.accumulate(clock(periods)), _GRID_CUMULATIVE))

    def times(self, rate: float) -> Distribution:
        """The demand over this time where it flows at a constant rate."""
        if self._atoms is not None:
            totals = [_tidy(total) for total in rate * self._at(self._atoms[0])]
            return ProbabilityTable(totals, self._atoms[1] / self._atoms[1].sum())
        shares = special.expit(np.sinh(np.linspace(-3.7, 3.7, 8001)))
        totals_at = rate * self._at(self.lead_time.ppf(shares))
        # The last piece is as long as keeps the mean of the far tail.
        last = totals_at[-1] + 2 * rate * self.expected_shortage(totals_at[-1:] / rate)[0] / (1 - shares[-1])
        return Empirical(np.maximum.accumulate(np.r_[totals_at[0], totals_at, last]), np.r_[0.0, shares, 1.0])

    @cached_property
    def _atoms(self) -> tuple[Floats, Floats] | None:
        if isinstance(self.lead_time, ProbabilityTable):
            return self.lead_time.points, self.lead_time.probabilities
        if not self.lead_time.discrete:
            return None
        low, high = self.lead_time.ppf(NEGLIGIBLE), self.lead_time.isf(NEGLIGIBLE)
        if high - low > _MOST_NODES:
            return None
        counts = np.arange(low, high + 1)
        return counts, self.lead_time.pdf(counts)

    def _at(self, lead_times: Floats) -> Floats:
        return self.scale * np.maximum(lead_times, 0.0) + self.fixed

    def expected_shortage(self, periods: Floats) -> Floats:
        beyond_fixed = np.maximum(periods - self.fixed, 0.0)
        sure = np.maximum(self.fixed - periods, 0.0)
        return sure + self.scale * self.lead_time.expected_shortage(beyond_fixed / self.scale)

    @property
    def discrete(self) -> bool:
        return self.lead_time.discrete


def _tidy(value: float) -> float:
    """14 days are 2 weeks, not 1.9999999999999998."""
    return float(f"{value:.13g}")
