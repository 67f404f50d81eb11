"""One scope's timetable at every moment from some instant on."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import datetime
from functools import cached_property

from ..entry.contents import Content
from ..entry.entries import Entry, Record, ScopeName
from ..memo import remember
from ..timetables.timetable import Timetable

Identity = tuple[ScopeName, str]


@dataclass(frozen=True, eq=False)
class Future:
    """A timetable at `start`, and all the versions of each key that is known to change after it.

    A key's versions are in the order of their publication.
    """

    start: datetime
    timetable: Timetable
    versions: Mapping[Identity, tuple[Record, ...]]
    # Futures made from this one share it, so that a record is one entry in all of them.
    _entries: dict[object, Entry[Content] | None] = field(default_factory=dict, repr=False)

    def adding(self, records: Iterable[Record]) -> "Future":
        """Return the future in which these records are published too, in this order."""
        versions = dict(self.versions)
        for record in records:
            if record.identity not in versions:
                standing = self._standing.get(record.identity)
                versions[record.identity] = (record_of(standing),) if standing else ()
            versions[record.identity] += (record,)
        return replace(self, versions=versions)

    def without(self, left_out: Callable[[Record], bool]) -> "Future":
        """Return the future in which some of `versions` were never published."""
        kept = {
            key: tuple(r for r in all_ if not left_out(r)) for key, all_ in self.versions.items()
        }
        return replace(self, versions=kept)

    def differing_from(self, other: "Future") -> list[Record]:
        """List the versions, in both, of each key that an act has changed in this one."""
        changed = (key for key, each in self.versions.items() if each != other.versions.get(key))
        return [r for key in changed for r in (*other.versions.get(key, ()), *self.versions[key])]

    @cached_property
    def records(self) -> list[Record]:
        return [record for versions in self.versions.values() for record in versions]

    @cached_property
    def instants(self) -> list[datetime]:
        """Its start, and each later time at which it may change."""
        edges = (edge for r in self.records for edge in (r.starts, r.ends, r.voided_at))
        return sorted({self.start, *(edge for edge in edges if edge and edge > self.start)})

    def winner(self, identity: Identity, at: datetime) -> Record | None:
        """Find which of a key's `versions` is in force."""
        return latest(self.versions.get(identity, ()), at)

    def entry(self, record: Record | None) -> Entry[Content] | None:
        if record is None:
            return None
        # A carried line has its lowering's id until it is stored.
        return remember(self._entries, (record.id, record.key, record.starts), lambda: record.entry)

    def at(self, at: datetime) -> Timetable:
        entries: dict[Identity, Entry[Content] | None] = dict(self._standing)
        entries.update((key, self.entry(self.winner(key, at))) for key in self.versions)
        return replace(self.timetable, entries=tuple(filter(None, entries.values())), version="")

    @cached_property
    def _standing(self) -> dict[Identity, Entry[Content]]:
        return {entry.identity: entry for entry in self.timetable.entries}


def is_running(record: Record, at: datetime) -> bool:
    """Tell whether a record has started, and has neither ended nor been voided."""
    return record.starts <= at and all(at < end for end in (record.ends, record.voided_at) if end)


def latest(versions: Iterable[Record], at: datetime) -> Record | None:
    """Pick a key's version in force: the latest to start, and then the latest in the list."""
    running = [record for record in versions if is_running(record, at)]
    return max(reversed(running), key=lambda record: record.starts, default=None)


def record_of(entry: Entry[Content]) -> Record:
    """Make the record that an entry in force came from."""
    return Record(
        kind=entry.content.kind, **{f.name: getattr(entry, f.name) for f in fields(Entry)}
    )
