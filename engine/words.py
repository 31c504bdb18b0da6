"""Numbers and lists as they are written in sentences."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple


class NumberStyle(NamedTuple):
    decimal: str = "."
    thousands: str = ","


_style = NumberStyle()
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number_style() -> NumberStyle:
    return _style


def set_number_style(style: NumberStyle) -> None:
    """Follow the user's locale in all later sentences. The window calls this once, at start."""
    global _style
    _style = style


def _in_style(text: str) -> str:
    if _style == (".", ","):
        return text
    return text.translate({ord("."): _style.decimal, ord(","): _style.thousands})


def number(value: float, digits: int = 4) -> str:
    """The value to `digits` significant digits, though never fewer than its whole part has."""
    if math.isnan(value):
        return "undefined"
    if math.isinf(value):
        return "infinite" if value > 0 else "minus infinite"
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e12:
        return _in_style(f"{value:.{digits}g}")
    text = f"{value:,.{max(digits - 1 - math.floor(math.log10(abs(value))), 0)}f}"
    return _in_style(text.rstrip("0").rstrip(".") if "." in text else text)


def tick(value: float, digits: int) -> str:
    """As `number`, but with no "e" notation, which a reader of a plot may not know: 0.00005, or 5×10⁻⁹."""
    text = number(value, digits)
    if not (math.isfinite(value) and "e" in text):
        return text
    mantissa, exponent = text.split("e")
    if -6 <= int(exponent) < 0:
        figures = "".join(filter(str.isdigit, mantissa))
        return _in_style(("-" if value < 0 else "") + "0." + "0" * (-int(exponent) - 1) + figures)
    return f"{mantissa}×10{str(int(exponent)).translate(_RAISED)}"


def fixed(value: float, decimals: int) -> str:
    """'1,200.50', for a column whose decimal marks should line up."""
    return _in_style(f"{value:z,.{decimals}f}")


def precise_to(value: float, spread: float, digits: int = 3) -> str:
    """The value with enough digits to place it among others that are `spread` apart."""
    return number(value, digits_for(value, spread, digits))


def digits_for(value: float, spread: float, digits: int) -> int:
    """`digits`, and one more for each power of ten by which the value dwarfs the spread."""
    finer = math.log10(abs(value)) - math.log10(spread) if 0 < spread < abs(value) < math.inf else 0
    return min(digits + math.floor(finer), 15)


def interval(low: float, high: float) -> tuple[str, str]:
    """Both ends, to three digits or as many more as tell them apart."""
    digits = next((d for d in range(3, 15) if number(low, d) != number(high, d)), 3)
    return number(low, digits), number(high, digits)


def percent(share: float, digits: int = 3) -> str:
    """A share as a percentage that is never rounded up to 100%."""
    while share < 1 and digits < 15 and float(f"{100 * share:.{digits}g}") >= 100:
        digits += 1
    return f"{number(100 * share, digits)}%"


def counted(count: float, noun: str, plural: str | None = None) -> str:
    """'1 value', '1,200 values'."""
    return f"{number(count)} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Iterable[str], conjunction: str = "and") -> str:
    """'a', 'a and b', 'a, b and c'."""
    *others, last = list(items) or [""]
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def some_of(names: Sequence[str], most: int = 4) -> str:
    """'a, b, c, d and 17 others'."""
    return listed(names if len(names) <= most + 1 else [*names[:most], f"{number(len(names) - most)} others"])


def without_flags(text: str) -> str:
    """A message may end with the flag that settles it, as in "(--dash zero)". Only commands show that."""
    return re.sub(r" \(--[a-z][^)]*\)", "", text)


def without_accents(text: str) -> str:
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
