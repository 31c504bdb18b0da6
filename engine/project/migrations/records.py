"""Going through the records of a stored project."""

from collections.abc import Callable
from typing import Any

Fields = dict[str, Any]


def with_each_record(stored: Any, keys: set[str], migrate: Callable[[Fields], Fields]) -> Any:
    """`migrate` gives the new fields of each dictionary that has just these keys.

    Inner records come first, so that a step sees them as the new format has them.
    """
    if isinstance(stored, list):
        return [with_each_record(item, keys, migrate) for item in stored]
    if not isinstance(stored, dict):
        return stored
    stored = {key: with_each_record(item, keys, migrate) for key, item in stored.items()}
    return {"fields": migrate(stored)} if stored.keys() == keys else stored
