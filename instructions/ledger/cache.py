"""Each worker's cache of immutable values. Keys hold publication ids, so nothing is invalidated."""

from collections import OrderedDict
from collections.abc import Hashable
from datetime import datetime
from threading import Lock
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")


class _Kept(NamedTuple):
    value: object
    since: datetime
    until: datetime | None
    weight: int


class TimedLRUCache(Generic[T]):
    """A cache of values that each hold for a span of time. The least recently used go first."""

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._weight = 0
        self._kept: OrderedDict[Hashable, _Kept] = OrderedDict()
        self._lock = Lock()

    def get(self, key: Hashable, at: datetime) -> T | None:
        with self._lock:
            kept = self._kept.get(key)
            if kept is None or at < kept.since or (kept.until and at >= kept.until):
                return None
            self._kept.move_to_end(key)
            return kept.value  # type: ignore[return-value]

    def put(
        self, key: Hashable, value: T, since: datetime, until: datetime | None, weight: int = 1
    ) -> None:
        with self._lock:
            if replaced := self._kept.pop(key, None):
                self._weight -= replaced.weight
            self._kept[key] = _Kept(value, since, until, weight)
            self._weight += weight
            while self._weight > self._capacity and len(self._kept) > 1:
                self._weight -= self._kept.popitem(last=False)[1].weight
