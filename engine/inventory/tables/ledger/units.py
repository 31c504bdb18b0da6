"""Bringing an item's quantities to one unit of measure."""

from typing import NamedTuple

import numpy as np

from engine import words
from engine.inventory.table_inputs import UnitSize
from engine.inventory.tables.vocabulary.units import PIECE, Size, size_of
from engine.notices import Notice, note, warning
from engine.numerics.arrays import Floats, Ints
from engine.reading import Labels
from engine.reading.workbook import fold


class Conversions(NamedTuple):
    factors: dict[str, float]  # of each unit that some item has beside another
    unsettled: dict[str, None]  # those that could not be converted, in order

    @property
    def notices(self) -> list[Notice]:
        parts = [
            f'"{unit}" as {words.number(factor)}' for unit, factor in self.factors.items() if factor != 1
        ]
        converted = f"Units of measure are mixed, so quantities are converted: {words.listed(parts[:6])}."
        names = words.listed(f'"{unit}"' for unit in list(self.unsettled)[:8])
        mixed = (
            f"Some items have quantities in several units ({names}), which are added as if they were one. "
            "Say how much each unit holds (--unit-size UNIT=12)."
        )
        said = [warning("mixed-units", mixed)] if self.unsettled else []
        return said + ([note("units-converted", converted)] if parts else [])


def unit_factors(items: Ints, units: Labels, chosen: tuple[UnitSize, ...]) -> tuple[Floats, Conversions]:
    """What to multiply each quantity by. An item that has one unit throughout keeps it.

    Things that are counted go into their smallest unit, and things that are measured into their commonest.
    """
    given = {fold(choice.unit): choice.size for choice in chosen}
    sizes = [size_of(name) or Size(name, 1.0) for name in units.names]
    pairs, pair_codes, counts = np.unique(
        items * len(sizes) + units.codes, return_inverse=True, return_counts=True
    )
    owners, codes = np.divmod(pairs, len(sizes))
    named = np.array([bool(name) for name in units.names])[codes]
    factors, found = np.ones(pairs.size), Conversions({}, {})
    for item in np.flatnonzero(np.bincount(owners[named], minlength=1) > 1).tolist():
        own = {
            pair: units.names[codes[pair]]
            for pair in range(*owners.searchsorted([item, item + 1]))
            if named[pair]
        }
        rest = {pair: sizes[codes[pair]] for pair, name in own.items() if fold(name) not in given}
        main = max(rest, key=lambda pair: counts[pair], default=None)
        alike = {
            pair: size.amount
            for pair, size in rest.items()
            if main is not None and size.base == rest[main].base
        }
        for pair, name in own.items():
            if pair in alike and main is not None:
                factors[pair] = alike[pair] / (
                    min(alike.values()) if rest[main].base == PIECE else alike[main]
                )
            else:
                factors[pair] = given.get(fold(name), 1.0)
            found.factors[name] = max(float(factors[pair]), found.factors.get(name, 0.0))
        if len(alike) < len(rest):
            found.unsettled.update(dict.fromkeys(own[pair] for pair in rest))
    return factors[pair_codes], found
