"""How the timetables behind an open page have changed since it was made."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from hashlib import blake2s

from instructions.domain.entry.entries import Source
from instructions.domain.entry.times import Moment
from instructions.domain.timetables.changes import Change, compare
from instructions.domain.timetables.timetable import Timetable

from . import in_force
from .heads import LedgerHead


@dataclass(frozen=True, slots=True)
class TimetableChanges:
    changes: list[Change]
    begun: list[Source]
    ended: list[Source]
    announced: list[in_force.Upcoming]
    withdrawn: list[in_force.Upcoming]  # or over, without ever having been seen in force

    def __bool__(self) -> bool:
        return any((self.changes, self.begun, self.ended, self.announced, self.withdrawn))


def version_of(timetables: Iterable[Timetable]) -> str:
    versions = "".join(sorted(each.version for each in timetables))
    return blake2s(versions.encode(), digest_size=9).hexdigest()


def difference(
    heads: list[LedgerHead], serial: int, then: datetime, moment: Moment
) -> TimetableChanges:
    """Compare these timetables at `then`, as known at `serial`, with the same at `moment`."""
    earlier = [replace(head, serial=min(serial, head.serial)) for head in heads]
    was = _MergedTimetables(earlier, moment, then)
    now = _MergedTimetables(heads, moment, moment.asked)
    shown = {entry.id for entry in now.entries.values()}
    return TimetableChanges(
        changes=compare(was.entries.values(), now.entries.values()),
        begun=[each for pk, each in now.bulletins.items() if pk not in was.bulletins],
        ended=[each for pk, each in was.bulletins.items() if pk not in now.bulletins],
        announced=list(_only_in(now.upcoming, was.upcoming)),
        withdrawn=[
            each
            for each in _only_in(was.upcoming, now.upcoming)
            if each.starts > moment.at
            or not (each.bulletin.id in now.bulletins or shown & {r.id for r in each.records})
        ],
    )


class _MergedTimetables:
    """Several timetables merged, so that what they share, such as a division's, is there once."""

    def __init__(self, heads: list[LedgerHead], moment: Moment, at: datetime | None) -> None:
        moment = Moment(moment.now, at)
        timetables = [in_force.timetable_or_empty(head, moment) for head in heads]
        self.entries = {entry.identity: entry for each in timetables for entry in each.entries}
        self.bulletins = {source.id: source for each in timetables for source in each.bulletins}
        self.upcoming = [each for head in heads for each in in_force.upcoming(head, moment)]


def _only_in(
    these: list[in_force.Upcoming], others: list[in_force.Upcoming]
) -> Iterator[in_force.Upcoming]:
    bulletins = {each.bulletin.id for each in others}
    lines = {record.id for each in others for record in each.records}
    for each in these:
        own = tuple(record for record in each.records if record.id not in lines)
        if own or each.bulletin.id not in bulletins:
            yield replace(each, records=own)
        bulletins.add(each.bulletin.id)
        lines.update(record.id for record in own)
