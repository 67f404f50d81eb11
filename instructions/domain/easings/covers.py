"""What still holds eased track, and for how long. An approval counts on all of it."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import NamedTuple

_FOR_GOOD = 2**62


class Cover(NamedTuple):
    """An entry that keeps part of an easing from being felt, between two Unix times."""

    entry_id: int
    starts: int  # 0: from the moment of the act
    ends: int


def extended(
    covers: Sequence[Cover], ids: Iterable[int], starts: datetime | None, ends: datetime | None
) -> tuple[Cover, ...]:
    """Add the entries that cover one more period, joining each to its cover of the last."""
    low, high = _seconds(starts, 0), _seconds(ends, _FOR_GOOD)
    by_end = {(each.entry_id, each.ends): each for each in covers}
    for entry_id in ids:
        running = by_end.pop((entry_id, low), None)
        by_end[entry_id, high] = Cover(entry_id, running.starts if running else low, high)
    return tuple(by_end.values())


def still_covered(approved: Iterable[Sequence[int]], covers: Iterable[Cover], at: datetime) -> bool:
    """Tell whether all that covered an easing when it was approved will, from `at`, do so still.

    More cover is no change for the worse, so a new slow order does not end an approval.
    """
    now, left = _seconds(at, 0), dict[int, list[Cover]]()
    for each in covers:
        left.setdefault(each.entry_id, []).append(each)
    return all(
        any(e.starts <= max(starts, now) and e.ends >= ends for e in left.get(entry_id, ()))
        for entry_id, starts, ends in approved
        if ends > now
    )


def _seconds(at: datetime | None, otherwise: int) -> int:
    return int(at.timestamp()) if at else otherwise
