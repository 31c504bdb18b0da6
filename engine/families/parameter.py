"""What a family declares about each of its parameters."""

import math
from dataclasses import dataclass
from enum import StrEnum

from engine import words
from engine.errors import FractileError


class Role(StrEnum):
    """How a parameter follows the data's unit. Sliders and searches take their scale from this."""

    LOCATION = "location"  # a place on the data's axis
    SCALE = "scale"  # a length on the data's axis
    RATE = "rate"  # one over such a length
    LOG_SCALE = "log-scale"  # the logarithm of such a length
    SHAPE = "shape"  # a pure number


@dataclass(frozen=True)
class Domain:
    low: float = -math.inf
    high: float = math.inf
    includes_low: bool = False
    includes_high: bool = False

    def __contains__(self, value: float) -> bool:
        above = value >= self.low if self.includes_low else value > self.low
        return above and (value <= self.high if self.includes_high else value < self.high)

    def __str__(self) -> str:
        limits = []
        if math.isfinite(self.low):
            limits.append(f"{'at least' if self.includes_low else 'above'} {words.number(self.low)}")
        if math.isfinite(self.high):
            limits.append(f"{'at most' if self.includes_high else 'below'} {words.number(self.high)}")
        return words.listed(limits) or "a finite number"


REAL = Domain()
POSITIVE = Domain(low=0)
SHARE = Domain(0, 1)
PROBABILITY = Domain(0, 1, includes_low=True, includes_high=True)


@dataclass(frozen=True)
class Parameter:
    name: str
    label: str
    symbol: str
    role: Role
    domain: Domain = REAL
    # A parameter with a default stays there in a fit, unless the user sets or frees it.
    default: float | None = None
    whole: bool = False

    def allows(self, value: float) -> bool:
        return value in self.domain and (not self.whole or value.is_integer())

    def refusal(self, family_label: str, value: float) -> FractileError:
        wanted = f"{'a whole number, ' if self.whole else ''}{self.domain}"
        return FractileError(f"{family_label}: {self.name} must be {wanted}, not {words.number(value)}.")

    def slider_range(self, value: float, width: float) -> tuple[float, float]:
        """A sensible span around `value`, for a distribution whose bulk is `width` wide."""
        if self.role is Role.LOCATION:
            low, high = value - width / 2, value + width / 2
        elif self.role is Role.LOG_SCALE:
            low, high = value - 1, value + 1
        elif math.isfinite(self.domain.low) and math.isfinite(self.domain.high):
            low, high = self.domain.low, self.domain.high
        elif value != 0 and (self.role is not Role.SHAPE or self.domain.low >= 0):
            low, high = sorted((value / 4, value * 2.5))
        else:
            reach = max(abs(value), 0.5)
            low, high = value - reach, value + reach
        margin = (high - low) / 1000
        if low not in self.domain:
            low = min(self.domain.low + margin, value)
        if high not in self.domain:
            high = max(self.domain.high - margin, value)
        return low, high


SHIFT = Parameter("shift", "Starts at", "x₀", Role.LOCATION, default=0.0)
LOWER = Parameter("lower", "Minimum", "a", Role.LOCATION)
UPPER = Parameter("upper", "Maximum", "b", Role.LOCATION)
LOCATION = Parameter("location", "Location", "μ", Role.LOCATION)
SCALE = Parameter("scale", "Scale", "σ", Role.SCALE, POSITIVE)

# These names mark the ends of the support. Fits keep them outside the data and within known bounds.
LOWER_ENDS = (SHIFT.name, LOWER.name)
UPPER_ENDS = (UPPER.name,)
