"""Lists what is temporary where a person works, in force and to come."""

from collections import defaultdict
from typing import NamedTuple

from instructions.domain.entry.contents import Content
from instructions.domain.entry.entries import SYSTEM, Entry, ScopeName, Source
from instructions.domain.entry.times import Moment
from instructions.domain.timetables.sections import milepost_order
from instructions.domain.timetables.timetable import Timetable
from instructions.ledger.accounts.acknowledgments import Assignment
from instructions.ledger.reading import in_force


class _SlowOrders(NamedTuple):
    scope: ScopeName
    name: str
    timetable: Timetable  # for its time zone, and its names of lines and equipment
    entries: list[Entry[Content]]
    worded: list[Source]  # temporary bulletins with a text of their own, which may restrict too

    @property
    def has_any(self) -> bool:
        """Whether anything temporary is in force there, be it the division's or the railroad's."""
        timetable = self.timetable
        worded = any(each.temporary and each.text for each in timetable.bulletins)
        return worded or any(each.temporary for each in timetable.entries)


def slow_orders(work: Assignment, moment: Moment) -> list[_SlowOrders]:
    """Group them by scope, each once: those in force in milepost order, then those to come.

    Every subdivision has a group, and a division or the railroad only if it has an order.
    """
    timetables = {each.scope: each for each in work.subdivisions}
    found: dict[ScopeName, dict[int, Entry[Content]]] = defaultdict(dict)
    worded: dict[ScopeName, dict[int, Source]] = defaultdict(dict)
    # The railroad comes first, so that a bulletin for all of it is not repeated for each part.
    for scope, timetable in sorted(work.timetables.items(), key=lambda each: each[0] != SYSTEM):
        later = in_force.upcoming(work.heads[scope], moment)
        to_come = (record.entry for each in later for record in each.records)
        for entry in (*_in_force(timetable), *to_come):
            if entry and entry.temporary:
                found[entry.scope].setdefault(entry.id, entry)
                timetables.setdefault(entry.scope, timetable)
        for source in (*timetable.bulletins, *(each.bulletin for each in later)):
            if source.temporary and source.text and source.id not in worded[SYSTEM]:
                worded[scope].setdefault(source.id, source)
                timetables.setdefault(scope, timetable)
    names = work.names_of(timetables, moment.now)
    return [
        _SlowOrders(scope, names[scope], each, [*found[scope].values()], [*worded[scope].values()])
        for scope, each in timetables.items()
    ]


def _in_force(timetable: Timetable) -> list[Entry[Content]]:
    temporary = (entry for entry in timetable.entries if entry.temporary)
    return sorted(temporary, key=lambda entry: milepost_order(timetable, entry.content))
