"""Figures for every group of rows at once. Groups are numbered from 0."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.numerics.arrays import Floats, Ints, Mask
from engine.progress import checkpoint


def numbered(*keys: NDArray[Any]) -> Ints:
    """A group for each combination of the keys."""
    codes = np.zeros(keys[0].size, np.int64)
    for key in keys:
        checkpoint()
        distinct, key_codes = np.unique(key, return_inverse=True)
        codes = (
            np.unique(codes * distinct.size + key_codes, return_inverse=True)[1] if codes.any() else key_codes
        )
    return codes


def medians(groups: Ints, values: Floats, count: int) -> Floats:
    """The lower middle value, or NaN for an empty group."""
    checkpoint()
    sizes = np.bincount(groups, minlength=count)
    ordered = np.append(values[np.lexsort((values, groups))], np.nan)
    return ordered[np.where(sizes > 0, np.cumsum(sizes) - sizes + (sizes - 1) // 2, -1)]


def maxima(groups: Ints, values: Floats | Ints, count: int) -> Floats:
    """Minus infinity for an empty group."""
    largest = np.full(count, -np.inf)
    np.fmax.at(largest, groups, values.astype(float))
    return largest


def run_starts(groups: Ints) -> Mask:
    """The rows whose group is not that of the row before."""
    return np.diff(groups, prepend=groups[:1] - 1) != 0


def running_sums(groups: Ints, values: Floats) -> Floats:
    """Running sums that start afresh with each run of one group."""
    totals = np.cumsum(values)
    return totals - (totals - values)[latest(run_starts(groups))]


def latest(marked: Mask) -> Ints:
    """The last marked row up to each row, or -1."""
    return np.maximum.accumulate(np.where(marked, np.arange(marked.size), -1))


def between_first_and_last(marked: Mask) -> Mask:
    return np.logical_or.accumulate(marked) & np.logical_or.accumulate(marked[::-1])[::-1]
