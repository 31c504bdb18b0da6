"""Replacing, choosing and joining rows of a dataclass whose fields are arrays with a row for each item."""

from collections.abc import Callable, Sequence
from dataclasses import fields
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Rows = TypeVar("Rows")
Objects = NDArray[np.object_]


def with_rows(table: Rows, parts: Sequence[tuple[Sequence[int], Rows]]) -> Rows:
    """A copy in which each part's rows stand at that part's row numbers. With no parts, the table itself."""

    def overwritten(column: NDArray[Any], *new: NDArray[Any]) -> NDArray[Any]:
        column = column.copy()
        for (rows, _), values in zip(parts, new, strict=True):
            column[rows] = values
        return column

    return _by_column(overwritten, table, *(part for _, part in parts)) if parts else table


def rows_of(table: Rows, rows: Sequence[int]) -> Rows:
    return _by_column(lambda column: column[rows], table)


def joined(*tables: Rows) -> Rows:
    return _by_column(lambda *columns: np.concatenate(columns), *tables)


def objects(values: Sequence[Any]) -> Objects:
    """An array of texts, tuples or the like, one to a row."""
    return np.fromiter(values, object, len(values))


def _by_column(function: Callable[..., Any], *tables: Rows) -> Rows:
    """The table whose every array is `function` of the tables' own. A field may itself be such a table."""
    first: Any = tables[0]
    found: Rows = (
        function(*tables)
        if isinstance(first, np.ndarray)
        else type(first)(
            *(_by_column(function, *(getattr(table, one.name) for table in tables)) for one in fields(first))
        )
    )
    return found
