"""Keeps a computed value in the `memo` of the timetable or network that it was computed from."""

from collections.abc import Callable
from typing import Any, TypeVar

_T = TypeVar("_T")


def remember(memo: dict[Any, Any], key: object, make: Callable[[], _T], limit: int = 0) -> _T:
    """Return the value under `key`, calling `make` if it is missing. At `limit`, start empty."""
    value: _T | None = memo.get(key)
    if value is None:
        value = make()
        if limit and len(memo) >= limit:
            memo.clear()
        memo[key] = value
    return value
