"""Lists the temporary restrictions where a person works, in force and to come."""

from collections import defaultdict
from typing import NamedTuple

from instructions.domain.entry.contents import Content, Restriction
from instructions.domain.entry.entries import Entry, ScopeName
from instructions.domain.entry.times import Moment
from instructions.domain.timetables.timetable import Timetable
from instructions.ledger.accounts.acknowledgments import Assignment
from instructions.ledger.reading import in_force


class _SlowOrders(NamedTuple):
    scope: ScopeName
    name: str
    timetable: Timetable  # for its time zone, and its names of lines and equipment
    entries: list[Entry[Content]]


def slow_orders(work: Assignment, moment: Moment) -> list[_SlowOrders]:
    """Group them by scope, each once: those in force in milepost order, then those to come.

    Every subdivision has a group, and a division or the railroad only if it has an order.
    """
    timetables = {each.scope: each for each in work.subdivisions}
    found: dict[ScopeName, dict[int, Entry[Content]]] = defaultdict(dict)
    for scope, timetable in work.timetables.items():
        later = in_force.upcoming(work.heads[scope], moment)
        to_come = (record.entry for each in later for record in each.records)
        for entry in (*timetable.restrictions, *to_come):
            if entry and entry.temporary and isinstance(entry.content, Restriction):
                found[entry.scope].setdefault(entry.id, entry)
                timetables.setdefault(entry.scope, timetable)
    names = work.names_of(timetables, moment.now)
    return [
        _SlowOrders(scope, names[scope], each, list(found[scope].values()))
        for scope, each in timetables.items()
    ]
