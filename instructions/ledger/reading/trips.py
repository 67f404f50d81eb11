"""Builds a trip sheet from a URL's parameters. The moment asked for is the departure."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from math import ceil, inf
from typing import NamedTuple

from instructions.domain.entry.entries import Source
from instructions.domain.entry.times import Moment
from instructions.domain.memo import remember
from instructions.domain.routing.route_search import Route
from instructions.domain.routing.routes import SeveralRoutes, find_route, named_ends
from instructions.domain.timetables.query_params import (
    Given,
    read_explain,
    read_full,
    read_track,
    read_train,
)
from instructions.domain.timetables.timetable import Timetable
from instructions.domain.trips.course import Course, CoursePart
from instructions.domain.trips.neighbors import Neighbors
from instructions.domain.trips.sheet import TripSheet, for_every_train, trip_sheet
from instructions.domain.trips.upcoming_rows import Movement, TimetableChange

from . import in_force
from .heads import LedgerHead, subdivision_head
from .in_force import LOOK_AHEAD
from .network import network


class _Ahead(NamedTuple):
    """What becomes of a timetable, in order of time."""

    changes: list[TimetableChange]
    bulletins: list[Source]  # those that start, and are for every train


@dataclass(frozen=True, slots=True)
class Trip:
    """A route, read from the ledger, before anything is known of the train."""

    course: Course
    heads: dict[Timetable, LedgerHead]
    moment: Moment
    departure: datetime
    asked_ends: tuple[str, ...] = ()

    def sheet(self, given: Given) -> TripSheet:
        timetables, head = self.course.timetables, next(iter(self.heads.values()))
        train, track = read_train(given, timetables), read_track(given, timetables)
        move = Movement(train, track, self.departure, self.departure + LOOK_AHEAD)
        joined = neighbors(head, self.moment, timetables)
        sheet = trip_sheet(self.course, move, lambda *asked: self._ahead(*asked).changes, joined)
        later = {e.id: e for each in timetables for e in self._ahead(each, sheet.horizon).bulletins}
        return replace(
            sheet,
            later_bulletins=tuple(e for e in later.values() if e.effective <= sheet.horizon),
            explain=read_explain(given),
            in_full=read_full(given),
            asked_ends=self.asked_ends,
        )

    def _ahead(self, timetable: Timetable, horizon: datetime) -> _Ahead:
        if timetable.valid_until is None or timetable.valid_until > horizon:
            return _Ahead([], [])
        head = self.heads.get(timetable) or _head_beside(
            next(iter(self.heads.values())), timetable.slug
        )
        # In whole steps, so that the list serves every departure under this timetable.
        last = timetable.valid_until + ceil((horizon - self.departure) / LOOK_AHEAD) * LOOK_AHEAD
        read = partial(_changes_ahead, head, self.moment, timetable, last)
        return remember(timetable.memo, ("changes", last), read)


def neighbors(head: LedgerHead, moment: Moment, known: Iterable[Timetable]) -> Neighbors:
    """Give the railroad's junctions, and read a subdivision beyond one only if it is reached."""

    def read(slug: str) -> Timetable:
        return in_force.timetable(_head_beside(head, slug), moment)

    return Neighbors(network(head, moment), known, read)


def _head_beside(head: LedgerHead, subdivision: str) -> LedgerHead:
    """Find another subdivision's head, leaving out whatever has been published since `head`."""
    return replace(subdivision_head(head.railroad.slug, subdivision), serial=head.serial)


def find_trip(head: LedgerHead, moment: Moment, given: Given) -> Trip:
    """Find a route and read its timetables. Raises QuestionError or its subclass SeveralRoutes."""
    stations = network(head, moment)
    try:
        route = find_route(stations, given)
    except SeveralRoutes as several:
        raise _with_miles(head, moment, several) from None
    departure = head.at(moment)
    # Every subdivision is read as the network was, whatever has been published since.
    moment = replace(moment, now=departure) if moment.asked is None else moment
    heads = {
        slug: _head_beside(head, slug)
        for slug in dict.fromkeys(hop.line.subdivision for hop in route)
    }
    latest = max(each.at(moment) for each in heads.values())
    if latest > departure:  # one was published by a server whose clock is ahead
        return find_trip(head, replace(moment, now=latest), given)
    timetables = {slug: in_force.timetable(each, moment) for slug, each in heads.items()}
    course = Course.of(_parts(route, timetables), named_ends(stations, given))
    ends = tuple(stations.station(stations.named(given[end])[0]).name for end in ("from", "to"))
    return Trip(course, {timetables[slug]: heads[slug] for slug in heads}, moment, departure, ends)


def _parts(route: Route, timetables: Mapping[str, Timetable]) -> list[CoursePart]:
    return [
        CoursePart.between(timetables[slug], timetables[slug].lines[line], first, last)
        for (slug, line), first, last in route
    ]


def _with_miles(head: LedgerHead, moment: Moment, several: SeveralRoutes) -> SeveralRoutes:
    """Give each route its miles, and put the shortest first. Those with none keep their order."""
    moment = replace(moment, now=head.at(moment)) if moment.asked is None else moment
    slugs = {hop.line.subdivision for route in several.routes for hop in route}
    timetables = {slug: in_force.timetable(_head_beside(head, slug), moment) for slug in slugs}
    offers = [
        replace(offer, miles=Course.of(_parts(route, timetables)).length_miles)
        for offer, route in zip(several.offers, several.routes, strict=True)
    ]
    return SeveralRoutes(sorted(offers, key=lambda each: inf if each.miles is None else each.miles))


def read_trip_sheet(head: LedgerHead, moment: Moment, given: Given) -> TripSheet:
    return find_trip(head, moment, given).sheet(given)


def _changes_ahead(
    head: LedgerHead, moment: Moment, timetable: Timetable, last: datetime
) -> _Ahead:
    """List every change to a timetable up to `last`.

    Each later timetable is read whole, so that what an expiry brings back is among them.
    """
    ahead, before = _Ahead([], []), timetable
    while (at := before.valid_until) and at <= last:
        after = in_force.timetable_or_empty(head, replace(moment, asked=at))
        old, new = ({entry.id: entry for entry in each.entries} for each in (before, after))
        started = tuple(entry for pk, entry in new.items() if pk not in old)
        ended = tuple(entry for pk, entry in old.items() if pk not in new)
        ahead.changes.append(TimetableChange(at, started, ended))
        known = {source.id for source in before.bulletins}
        ahead.bulletins.extend(each for each in for_every_train(after) if each.id not in known)
        before = after
    return ahead
