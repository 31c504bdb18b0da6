"""Damped Fourier transforms of lattices, and sums of their powers."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy import fft
from numpy.typing import NDArray

from engine.inventory.lead_time_demand.lattice import Lattice
from engine.numerics.arrays import Floats, Ints

Spectrum = NDArray[np.complex128]

# Sums that pass the end of the lattice wrap round to its start. Damping shrinks them by e^-DAMPING first.
DAMPING = 14.0
_FADED = 40.0  # e to minus this is nothing, even once the damping is undone
_SMALL = 8000  # powers times frequencies: with fewer, one block is quicker than several


def spectra_of(lattices: list[Lattice], size: int) -> Spectrum:
    """A row for each lattice, or for each row of one that has several."""
    stacks = [lattice.shares.reshape(-1, lattice.shares.shape[-1]) for lattice in lattices]
    rows, done = np.zeros((sum(map(len, stacks)), size)), 0
    for lattice, stack in zip(lattices, stacks, strict=True):
        own, count = rows[done : done + len(stack)], stack.shape[1]
        done += len(stack)
        if lattice.first == 0 and count <= size:
            own[:, :count] = stack * _damping(size)[:count]
        else:
            wrapped, damping = lattice.steps.astype(np.int64) % size, np.exp(-DAMPING * lattice.steps / size)
            own[:] = [np.bincount(wrapped, shares * damping, size) for shares in stack]
    return fft.rfft(rows)


def shares_of(spectrum: Spectrum, first: int, size: int) -> Floats:
    """The probabilities of `size` points from `first` on, by the inverse of the damped transform."""
    damped = fft.irfft(spectrum, size)
    if first:
        damped = np.roll(damped, -first) * np.exp(DAMPING * first / size)
    shares = damped / _damping(size)
    shares[shares <= 1e-14] = 0.0
    return shares


@lru_cache(maxsize=64)
def _damping(size: int) -> Floats:
    return np.exp(-DAMPING * np.arange(size) / size)


@lru_cache(maxsize=64)
def damped_roots(size: int) -> Spectrum:
    """1 - z at each frequency, for the z at which a damped transform is a generating function."""
    return -np.expm1(-(DAMPING + 2j * np.pi * np.arange(size // 2 + 1)) / size)


def power_sums(
    base: Spectrum, powers: Ints, columns: NDArray[np.intp], weights: Floats, count: int
) -> Spectrum:
    """For each of `count` columns, the sum of weight × base^power.

    Blocks of powers go through one matrix product. A later block is worked out only at the low frequencies
    where anything is left of so high a power.
    """
    least = int(powers.min())
    span = int(powers.max()) - least + 1
    block = (
        min(span, 32)
        if span * base.size < _SMALL
        else min(span, 16 if base.size > 600 else 32, 2 * math.isqrt(span // count) + 2)
    )
    used, within = np.divmod(powers - least, block)
    if span <= 64 * block:
        used, block_codes = np.arange((span - 1) // block + 1), used
    else:
        used, block_codes = np.unique(used, return_inverse=True)
    tables = np.bincount((block_codes * count + columns) * block + within, weights, used.size * count * block)
    tables = tables.reshape(used.size * count, block)
    # The largest squared size of the base from each frequency on, with its sign changed so that it rises.
    decay = -np.maximum.accumulate((base.real**2 + base.imag**2)[::-1])[::-1]

    def alive(power: int) -> int:
        """How many frequencies have anything left of this power."""
        return max(int(decay.searchsorted(-math.exp(-2 * _FADED / power))), 1) if power else base.size

    sums = np.zeros((count, base.size), dtype=complex)
    with np.errstate(under="ignore"):
        end = alive(least)
        small = _powers(base[:end], block + 1, alive)
        sums[:, :end] = (tables[:count] @ small[:-1].view(float)).view(complex)
        first, reached, scale = 1, 0, small[0]
        while first < used.size:
            # Evenly spaced blocks go together, in groups that grow as the frequencies left become few.
            group = min(4 * first, used.size) - first if used[-1] < used.size else 1
            index, stride = int(used[first]), small[-1, : alive(least + block * int(used[first]))]
            scale, reached = scale[: stride.size] * _raised(stride, index - reached), index
            table = tables[first * count : (first + group) * count]
            terms = (table @ small[:-1, : stride.size].view(float)).view(complex).reshape(group, count, -1)
            if group > 1:
                terms *= _powers(stride, group, lambda _: base.size)[:, None]
            sums[:, : stride.size] += terms.sum(axis=0) * scale
            first += group
        if least:
            sums[:, :end] *= _raised(base[:end], least)
    return sums


def _powers(base: Spectrum, count: int, alive: Callable[[int], int]) -> Spectrum:
    """Rows of base^0 to base^(count - 1), by doubling. Beyond the frequencies that are `alive` they are 0."""
    rows = np.zeros((count, base.size), dtype=complex)
    rows[0], rows[1], known = 1.0, base, 1
    while known < count - 1:
        more, end = min(known, count - 1 - known), alive(known + 1)
        np.multiply(rows[1 : more + 1, :end], rows[known, :end], out=rows[known + 1 : known + more + 1, :end])
        known += more
    return rows


def _raised(base: Spectrum, power: int) -> Spectrum:
    if power == 1:
        return base
    half = _raised(base, power // 2)
    return half * half * base if power % 2 else half * half
