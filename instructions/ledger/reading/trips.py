"""Builds a trip sheet from a URL's parameters. The moment asked for is the departure."""

from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial

from instructions.domain.entry.times import Moment
from instructions.domain.memo import remember
from instructions.domain.routing.routes import find_route
from instructions.domain.timetables.query_params import Given, read_track, read_train
from instructions.domain.timetables.timetable import Timetable
from instructions.domain.trips.course import Course, CoursePart
from instructions.domain.trips.sheet import TripSheet, trip_sheet
from instructions.domain.trips.upcoming_rows import Movement, TimetableChange

from . import in_force
from .heads import LedgerHead, subdivision_head
from .in_force import LOOK_AHEAD
from .network import network


@dataclass(frozen=True, slots=True)
class Trip:
    """A route, read from the ledger, before anything is known of the train."""

    course: Course
    heads: dict[Timetable, LedgerHead]
    moment: Moment
    departure: datetime

    def sheet(self, given: Given) -> TripSheet:
        timetables, horizon = self.course.timetables, self.departure + LOOK_AHEAD
        train, track = read_train(given, timetables), read_track(given, timetables)
        changes = {
            timetable.slug: remember(
                timetable.memo, "changes", partial(_changes_ahead, head, self.moment, timetable)
            )
            for timetable, head in self.heads.items()
            if timetable.valid_until and timetable.valid_until <= horizon
        }
        return trip_sheet(self.course, Movement(train, track, self.departure, horizon), changes)


def find_trip(head: LedgerHead, moment: Moment, given: Given) -> Trip:
    """Find a route and read its timetables. Raises QuestionError or its subclass SeveralRoutes."""
    stations = network(head, moment)
    route = find_route(stations, given)
    departure = head.at(moment)
    # Every subdivision is read as the network was, whatever has been published since.
    moment = replace(moment, now=departure) if moment.asked is None else moment
    heads = {
        slug: replace(subdivision_head(head.railroad.slug, slug), serial=head.serial)
        for slug in dict.fromkeys(hop.line.subdivision for hop in route)
    }
    latest = max(each.at(moment) for each in heads.values())
    if latest > departure:  # one was published by a server whose clock is ahead
        return find_trip(head, replace(moment, now=latest), given)
    timetables = {slug: in_force.timetable(each, moment) for slug, each in heads.items()}
    course = Course.of(
        CoursePart.between(timetables[slug], timetables[slug].lines[line], first, last)
        for (slug, line), first, last in route
    )
    return Trip(course, {timetables[slug]: heads[slug] for slug in heads}, moment, departure)


def read_trip_sheet(head: LedgerHead, moment: Moment, given: Given) -> TripSheet:
    return find_trip(head, moment, given).sheet(given)


def _changes_ahead(head: LedgerHead, moment: Moment, timetable: Timetable) -> list[TimetableChange]:
    """List every change that a departure under this timetable can look ahead to.

    Each later timetable is read whole, so that what an expiry brings back is among them.
    """
    assert timetable.valid_until is not None
    changes, before, last = [], timetable, timetable.valid_until + LOOK_AHEAD
    while (at := before.valid_until) and at <= last:
        after = in_force.timetable_or_empty(head, replace(moment, asked=at))
        old, new = ({entry.id: entry for entry in each.entries} for each in (before, after))
        started = tuple(entry for pk, entry in new.items() if pk not in old)
        ended = tuple(entry for pk, entry in old.items() if pk not in new)
        changes.append(TimetableChange(at, started, ended))
        before = after
    return changes
