"""Distributions as one line of text: normal(mean=80, sd=8), table(5: 0.9, 20: 0.1), or a plain number."""

import math
import re

from engine import words
from engine.errors import FractileError
from engine.families import catalog
from engine.families.base import Distribution
from engine.families.derived.truncated import truncation_of
from engine.families.discrete.table import ProbabilityTable

_CALL = re.compile(r"([A-Za-z][\w -]*)\((.*)\)", re.DOTALL)
_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_EXAMPLES = "Write it like normal(mean=80, sd=8) or table(5: 0.9, 20: 0.1), or as one number for a constant."


def parse_model(text: str) -> Distribution:
    """The distribution that the text describes. Values without names follow the family's own order."""
    text = text.strip().replace("−", "-")
    if _NUMBER.fullmatch(text):
        return ProbabilityTable.constant(_number(text))
    call = _CALL.fullmatch(text)
    if not call:
        raise FractileError(f"'{text}' is not a model. {_EXAMPLES}")
    name = re.sub("[ _]+", "-", call[1].strip().lower())
    entries = [entry.strip() for entry in call[2].split(",") if entry.strip()]
    if name == ProbabilityTable.name:
        return _table(entries)
    return catalog.distribution(name, **_parameters(catalog.family(name), entries))


def model_text(distribution: Distribution, digits: int | None = None) -> str:
    """Text that `parse_model` reads back, exactly unless `digits` shortens the numbers."""

    def written(value: float) -> str:
        return repr(float(f"{value:.{digits or 17}g}")).removesuffix(".0")

    if isinstance(distribution, ProbabilityTable):
        if distribution.points.size == 1:
            return written(distribution.points[0])
        pairs = zip(distribution.points, distribution.probabilities, strict=True)
        return f"table({', '.join(f'{written(point)}: {written(share)}' for point, share in pairs)})"
    if not distribution.spec:
        return distribution.name
    values = zip(distribution.spec, distribution.values, strict=True)
    named = {parameter.name: value for parameter, value in values if value != parameter.default}
    entries = (
        f"{name}={written(value)}" for name, value in (named | truncation_of(distribution).limits).items()
    )
    return f"{distribution.name}({', '.join(entries)})"


def _parameters(family: type[Distribution], entries: list[str]) -> dict[str, float]:
    names = [parameter.name for parameter in family.spec]
    named = ["=" in entry for entry in entries]
    if named != sorted(named) or named.count(False) > len(names):
        raise FractileError(
            f"{family.label} takes {words.listed(names) or 'no parameters'}. Write each as name=value, "
            "with a point for decimals and commas only between them."
        )
    parameters: dict[str, float] = {}
    for position, entry in enumerate(entries):
        name, _, value = entry.rpartition("=")
        name = name.strip().lower() if named[position] else names[position]
        if name in parameters:
            raise FractileError(f"{family.label}: {name} is given twice.")
        parameters[name] = _number(value)
    return parameters


def _table(entries: list[str]) -> ProbabilityTable:
    points, shares = [], []
    for entry in entries:
        point, colon, share = entry.partition(":")
        if not colon:
            raise FractileError(
                f"'{entry}' needs a value, a colon and a probability, as in table(5: 0.9, 20: 0.1)."
            )
        points.append(_number(point))
        shares.append(_number(share.removesuffix("%")) / (100 if share.endswith("%") else 1))
    return ProbabilityTable(points, shares)


def _number(text: str) -> float:
    text = text.strip()
    if not _NUMBER.fullmatch(text) or not math.isfinite(float(text)):
        raise FractileError(f"'{text}' is not a number. {_EXAMPLES}")
    return float(text)
