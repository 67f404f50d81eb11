"""Finds speeds that were read cleanly but cannot be right."""

from collections.abc import Iterator, Sequence
from heapq import nlargest
from math import inf

from instructions.domain.entry.contents import Restriction, Station
from instructions.domain.entry.mileposts import Milepost

from ..proposals import ParsedEntry
from ..runs import Mileage

_ZONES = 60  # the longest stretches, which are all that a speed is compared with


def hidden_speeds(findings: Sequence[ParsedEntry], mileage: Mileage) -> Iterator[int]:
    """Yield the indexes of speeds that lie inside an earlier, lower one.

    The lowest speed governs, so a curve's 30, misread as 50 in a zone of 40, would vanish.
    """
    contents = [finding.content for finding in findings]
    stations = {each.name: each.mp for each in contents if isinstance(each, Station)}
    speeds = {}
    for index, speed in enumerate(contents):
        if isinstance(speed, Restriction) and speed.mph:
            ends = [end if isinstance(end, Milepost) else stations[end] for end in speed.limits]
            if all(ends):
                positions = [mileage.position(end) for end in ends if end]
                speeds[index] = speed, min(positions, default=-inf), max(positions, default=inf)
    zones = nlargest(_ZONES, speeds, key=lambda index: speeds[index][2] - speeds[index][1])
    for index, (speed, start, end) in speeds.items():
        earlier = (speeds[zone] for zone in zones if zone < index)
        if any(
            low <= start and end <= high and end - start < high - low and _hides(zone, speed)
            for zone, low, high in earlier
        ):
            yield index


def _hides(zone: Restriction, speed: Restriction) -> bool:
    return (
        (zone.mph or 0) < (speed.mph or 0)
        and not zone.when
        and zone.train in (None, speed.train)
        and zone.direction in (None, speed.direction)
        and (zone.track == speed.track or (not zone.track and speed.track.isdigit()))
    )
