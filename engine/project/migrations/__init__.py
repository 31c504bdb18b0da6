"""Turning the document of an earlier project format into one of the next."""

from collections.abc import Callable
from typing import Any

from engine.project.migrations import format_1, format_2

Document = dict[str, Any]

# Each takes a document of its key's version. tests/project/formats has a file of each.
MIGRATIONS: dict[int, Callable[[Document], Document]] = {
    1: format_1.to_format_2,
    2: format_2.to_format_3,
    3: dict,  # format 4 adds the purchase orders that were made, of which there are none at first
}
