"""Probabilities between 0 and 1, spread by each scheme."""

import numpy as np

from engine.numerics.arrays import Floats
from engine.progress import checkpoint
from engine.sampling.plan import Scheme

_HEAP = 1_000_000


def uniforms(scheme: Scheme, count: int, variables: int, seed: int) -> Floats:
    """A row for each variable. Antithetic rows have an even length, so they may hold one too many."""
    random = np.random.default_rng(seed)
    if scheme is Scheme.PLAIN:
        shares = random.random((variables, count))
    elif scheme is Scheme.LATIN_HYPERCUBE:
        shares = np.empty((variables, count))
        for row in shares:
            _shuffle_into(row, random)
            for heap in np.split(row, range(_HEAP, count, _HEAP)):
                checkpoint()
                heap += random.random(heap.size)
                heap /= count
    elif scheme is Scheme.ANTITHETIC:
        half = random.random((variables, (count + 1) // 2))
        shares = np.stack([half, 1 - half], axis=-1).reshape(variables, -1)
    else:
        shares = _sobol(count, variables, random)
    checkpoint()
    # Exactly 0 or 1 would give an infinite draw.
    return np.clip(shares, 2.0**-54, 1 - 2.0**-53, out=shares)


def _shuffle_into(row: Floats, random: np.random.Generator) -> None:
    """A permutation, dealt into heaps that are shuffled in turn, which is as fair and can be cancelled."""
    heaps = row.size // _HEAP + 1
    dealt, filled = random.integers(heaps, size=row.size, dtype=np.uint8), 0
    for heap in range(heaps):
        checkpoint()
        part = random.permutation(np.flatnonzero(dealt == heap))
        row[filled : (filled := filled + part.size)] = part


def _sobol(count: int, variables: int, random: np.random.Generator) -> Floats:
    from scipy.stats import qmc  # slow to load

    sequence = qmc.Sobol(variables, bits=52, rng=random)
    shares = np.empty((variables, count))
    # scipy warns unless the first batch is a power of two; the user is told that in our own words.
    for heap in np.split(shares, range(1, count, _HEAP // variables + 1), axis=1):
        checkpoint()
        heap[:] = sequence.random(heap.shape[1]).T
    return shares
