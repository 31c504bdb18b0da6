"""What commands print: strict JSON, readable tables and progress."""

import json
import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from json.encoder import encode_basestring_ascii as _quoted
from typing import Any

import numpy as np

from engine import words
from engine.progress import checkpoint

_LONG_LIST = 200
_PLAIN_JSON = json.JSONEncoder(allow_nan=False, check_circular=False)


def print_json(record: Mapping[str, Any]) -> None:
    print(_json(record, "\n"))


def print_table(rows: Iterable[Sequence[object]], header: Sequence[str] = ()) -> None:
    """Columns of text to the left, and columns of numbers to the right."""
    body = list(rows)
    numeric = [any(isinstance(cell, int | float) for cell in column) for column in zip(*body, strict=True)]
    lines = [[_text(cell) for cell in row] for row in ([header, *body] if header and body else body)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = zip(line, widths, numeric, strict=True)
        print(
            "  ".join(
                text.rjust(width) if right else text.ljust(width) for text, width, right in cells
            ).rstrip()
        )


def show_progress(done: int, total: int, label: str) -> None:
    """A progress callback that writes to standard error when that is a terminal."""
    checkpoint()
    if sys.stderr.isatty():
        line = f"{label} {done} of {total}" if done < total else ""
        print(f"\r{line:<60}\r", end="", file=sys.stderr, flush=True)


def _text(cell: object) -> str:
    if isinstance(cell, int | float):
        return words.number(cell, 6)
    return "" if cell is None else str(cell)


def _json(value: Any, newline: str) -> str:
    """JSON indented by 2, with null for NaN and infinity. Each entry of a long list takes one line."""
    if value is None:
        return "null"
    if isinstance(value, float):
        return float.__repr__(value) if math.isfinite(value) else "null"
    if isinstance(value, str):
        return _quoted(value)
    inner = newline + "  "
    if isinstance(value, list | tuple | np.ndarray):
        written = _on_one_line if len(value) > _LONG_LIST else _json
        parts, ends = [written(item, inner) for item in value], "[]"
    elif isinstance(value, Mapping):
        parts = [
            f"{_quoted(key if isinstance(key, str) else _json(key, ''))}: {_json(item, inner)}"
            for key, item in value.items()
        ]
        ends = "{}"
    else:
        return _json(value.item(), newline) if isinstance(value, np.generic) else json.dumps(value)
    return f"{ends[0]}{inner}{f',{inner}'.join(parts)}{newline}{ends[1]}" if parts else ends


def _on_one_line(value: Any, newline: str) -> str:
    try:
        return _PLAIN_JSON.encode(value)
    except (ValueError, TypeError):  # it holds a NaN or an array
        return _json(value, newline)
