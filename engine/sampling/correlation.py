"""Rank correlation: measuring it, and reordering draws so that they have it."""

from itertools import combinations

import numpy as np
from scipy import special

from engine import words
from engine.errors import FractileError
from engine.numerics.arrays import Floats, Ints
from engine.numerics.ranks import midranks
from engine.progress import checkpoint
from engine.sampling.plan import SamplePlan, Variable

_MOST_ROUNDS = 25
_CLOSE_ENOUGH = 0.001
# Draws are reordered this many at a time, so that Cancel is heard. The mixing is tuned on the first block;
# chance moves a later one's correlation by about 0.003.
_BLOCK = 100_000
_FEWEST_PAIRS = 5


def rank_correlations(columns: Floats) -> Floats:
    """Spearman's, between rows of the array. A row that never varies is unrelated to every other."""
    ranks = np.empty(columns.shape)
    for own, column in zip(ranks, columns, strict=True):
        checkpoint()
        own[:] = midranks(column)
    checkpoint()
    return _correlations(ranks)


def wanted_matrix(plan: SamplePlan) -> Floats:
    """The plan's correlations, or a refusal where no values could have them."""
    matrix = np.eye(len(plan.variables))
    for (first, second), value in plan.pairs().items():
        if not -1 <= value <= 1:
            raise FractileError(f"A rank correlation lies between -1 and 1, not at {words.number(value)}.")
        matrix[first, second] = matrix[second, first] = value
    if np.linalg.eigvalsh(matrix)[0] < -1e-9:
        raise FractileError(
            "These correlations contradict each other: two things that both follow a third closely "
            "must also follow each other. Move some of them nearer to 0."
        )
    return matrix


def correlated(columns: Floats, shares: Floats, wanted: Floats) -> Floats:
    """The same values in another order, after Iman and Conover. The first column keeps its order.

    Ties weaken a correlation, so the mixing is corrected until the values themselves have the one wanted.
    """
    factor = _tuned_factor(columns[:, :_BLOCK], special.ndtri(shares[:, :_BLOCK]), wanted)
    result = np.empty_like(columns)
    for start in range(0, columns.shape[1], _BLOCK):
        block = slice(start, start + _BLOCK)
        result[0, block] = columns[0, block]
        mixed = factor @ special.ndtri(shares[:, block])
        for place in range(1, len(columns)):
            checkpoint()
            result[place, block] = np.sort(columns[place, block])[_ranks(mixed[place])]
    return result


def correlations_in_data(plan: SamplePlan) -> dict[tuple[int, int], float]:
    """Between the variables' own data, over the rows in which all of those have a value."""
    known = {place: found for place, v in enumerate(plan.variables) if (found := _by_row(v)) is not None}
    origins = [v.data.origin for place, v in enumerate(plan.variables) if place in known and v.data]
    if len({origin.column for origin in origins}) < 2:
        raise FractileError("That needs models of two columns of data. Add a model of another column first.")
    if len({(origin.file, origin.sheet) for origin in origins}) > 1:
        raise FractileError("These columns are on different sheets, so their rows cannot be paired.")
    shared = sorted(set.intersection(*(set(values) for values in known.values())))
    if len(shared) < _FEWEST_PAIRS:
        raise FractileError(
            f"These columns share {words.counted(len(shared), 'row')}, too few for a correlation. Type one."
        )
    matrix = rank_correlations(np.array([[values[row] for row in shared] for values in known.values()]))
    places = list(known)
    return {(places[i], places[j]): float(matrix[i, j]) for i, j in combinations(range(len(places)), 2)}


def _by_row(variable: Variable) -> dict[int, float] | None:
    data = variable.data
    if data is None or data.sequence is None:
        return None
    rows = range(data.sequence.size) if data.rows is None else data.rows.tolist()
    return dict(zip(rows, data.sequence.tolist(), strict=True))


def _tuned_factor(columns: Floats, scores: Floats, wanted: Floats) -> Floats:
    ranked = [np.sort(midranks(column)) for column in columns]
    latent = 2 * np.sin(np.pi * wanted / 6)  # exact for normal scores and no ties
    best, least_miss = _factor(latent), np.inf
    for _ in range(_MOST_ROUNDS):
        checkpoint()
        factor = _factor(latent)
        mixed = zip(ranked, factor @ scores, strict=True)
        miss = wanted - _correlations(np.array([ranks[_ranks(score)] for ranks, score in mixed]))
        if np.abs(miss).max() < least_miss:
            best, least_miss = factor, np.abs(miss).max()
        if least_miss < _CLOSE_ENOUGH:
            break
        latent = np.clip(latent + miss, -1, 1)
    return best


def _factor(matrix: Floats) -> Floats:
    """The triangular root of the nearest matrix that has one."""
    values, vectors = np.linalg.eigh(matrix)
    return np.linalg.cholesky((vectors * np.maximum(values, 1e-12)) @ vectors.T).astype(float)


def _ranks(values: Floats) -> Ints:
    ranks = np.empty(values.size, dtype=np.int64)
    ranks[np.argsort(values)] = np.arange(values.size)
    return ranks


def _correlations(rows: Floats) -> Floats:
    centred = rows - rows.mean(axis=1, keepdims=True)
    lengths = np.linalg.norm(centred, axis=1, keepdims=True)
    units = centred / np.where(lengths > 0, lengths, 1)
    matrix = np.clip(units @ units.T, -1, 1)
    np.fill_diagonal(matrix, 1)
    return matrix
