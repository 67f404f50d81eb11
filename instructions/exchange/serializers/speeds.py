"""Writes speeds, profiles and trip sheets as JSON."""

from collections.abc import Iterable
from functools import lru_cache

from instructions.domain.entry.conditions import FACTS
from instructions.domain.entry.contents import Content
from instructions.domain.entry.entries import Entry
from instructions.domain.speeds.reaches import Doubt, Leg
from instructions.domain.speeds.rulings import Ruling, on_other_tracks
from instructions.domain.speeds.segments import Segment
from instructions.domain.timetables.query_params import train_parameters
from instructions.domain.timetables.timetable import Timetable
from instructions.domain.trips.course import Course, CoursePart
from instructions.domain.trips.rows import TripRow
from instructions.domain.trips.sheet import TripSheet
from instructions.domain.trips.speed_lookup import LineSpeeds, PointSpeed

from .entries import Json, bulletin_json, entry_json, moment_json, source_json

_cached_entry_json = lru_cache(maxsize=4096)(entry_json)


def _entry(entry: Entry[Content], timetable: Timetable) -> Json:
    """Write an entry as JSON. The result is cached and shared, so copy it to add to it."""
    return _cached_entry_json(entry, timetable.zone)


def _facts(needs: frozenset[str]) -> list[str]:
    return [fact for fact in FACTS if fact in needs]


def _check(doubts: Iterable[Doubt]) -> list[Json]:
    return [
        _entry(doubt.entry, doubt.reach.leg.timetable)
        | {"reason": doubt.reason, "needs": _facts(doubt.needs)}
        | {"subdivision": doubt.reach.leg.timetable.slug}
        for doubt in doubts
    ]


def _other_tracks(rulings: Iterable[Ruling]) -> list[Json]:
    beside = on_other_tracks(rulings)
    return [_entry(each.entry, each.leg.timetable) | {"other_track": True} for each in beside]


def _accounting(rulings: Iterable[Ruling], explain: bool) -> Json:
    listed = (
        {
            "key": each.entry.key,
            "kind": each.entry.content.kind,
            "scope": each.entry.scope.kind,
            "subdivision": each.leg.timetable.slug,
            "outcome": each.ground.outcome,
            "ground": each.ground.name.lower(),
            "reason": each.reason,
        }
        for each in rulings
    )
    return {"accounting": list(listed)} if explain else {}


def _way(leg: Leg) -> Json:
    direction = leg.line.direction(leg.forward)
    return {"subdivision": leg.timetable.slug, "line": leg.line.slug, "direction": direction}


def speed_json(asked: PointSpeed, *, explain: bool = False) -> Json:
    answer, leg, place = asked.answer, asked.part.leg, asked.place
    return {
        "mph": answer.mph,
        "governed_by": [_entry(entry, leg.timetable) for entry in answer.governed_by],
        "check": _check(answer.check),
        **_way(leg),
        "mp": place.mp or None,
        "place": place.words,
        "rear_unknown": answer.rear_unknown,
        "other_tracks": _other_tracks(answer.rulings),
        **_accounting(answer.rulings, explain),
    }


def _segment(course: Course, segment: Segment) -> Json:
    point = segment.start == segment.end
    start = course.label(segment.start, ahead=True)
    governing = {reach.entry: reach.leg.timetable for reach in segment.reaches}
    return {
        "from": start,
        "to": start if point else course.label(segment.end, ahead=False),
        "start_mile": course.miles(segment.start),
        "end_mile": course.miles(segment.end),
        "mph": segment.mph,
        "governed_by": [_entry(entry, timetable) for entry, timetable in governing.items()],
        "check_keys": list(dict.fromkeys(doubt.entry.key for doubt in segment.check)),
    }


def profile_json(speeds: LineSpeeds, *, explain: bool = False) -> Json:
    course = speeds.course
    return {
        "segments": [_segment(course, segment) for segment in speeds.profile.segments],
        "check": _check(speeds.profile.check),
        **_way(course.legs[0]),
        "by": _by(course.parts[0]),
        "notes": speeds.notes,
        "other_tracks": _other_tracks(speeds.profile.rulings),
        **_accounting(speeds.profile.rulings, explain),
    }


def _by(part: CoursePart) -> str:
    return "station" if part.leg.by_station else "milepost"


def _row(row: TripRow) -> Json:
    timetable = row.part.leg.timetable
    optional = {
        "drop_mph": row.drop,
        "at": moment_json(row.at, timetable.zone),
        "reason": row.reason,
        "needs": _facts(row.needs),
        "other_track": row.other_track,
    }
    return {
        "kind": row.kind,
        "subdivision": timetable.slug,
        "line": row.part.leg.line.slug,
        "mp": row.place.mp or None,
        "place": row.place.words,
        "title": row.title,
        "details": list(row.details),
        "mph": row.mph,
        "temporary": row.temporary,
        "entries": [_entry(entry, timetable) for entry in row.entries],
    } | {name: value for name, value in optional.items() if value}


def _restrictions(rows: Iterable[TripRow]) -> list[Json]:
    return [
        _entry(entry, row.part.leg.timetable) | ({"other_track": True} if row.other_track else {})
        for row in rows
        for entry in row.entries
    ]


def trip_json(sheet: TripSheet) -> Json:
    course, zone = sheet.course, sheet.zone
    return {
        "from": sheet.origin,
        "to": sheet.destination,
        "departure": moment_json(sheet.departure, zone),
        "look_ahead_until": moment_json(sheet.horizon, zone),
        "train": train_parameters(sheet.train, sheet.track),
        "length_miles": course.length_miles,
        "legs": [
            _way(part.leg)
            | {"from": part.stops[0].name, "to": part.stops[-1].name, "by": _by(part)}
            for part in course.parts
        ],
        "notes": sheet.notes,
        "editions": [source_json(source, zone) for source in sheet.editions],
        "prohibitions": _restrictions(sheet.prohibitions),
        "bulletins": [
            bulletin_json(each.source, zone) | {"entries": _restrictions(each.rows)}
            for each in sheet.bulletins
        ],
        "check": _check(sheet.profile.check),
        "upcoming": list(map(_row, sheet.coming)),
        "upcoming_bulletins": [bulletin_json(source, zone) for source in sheet.later_bulletins],
        "segments": [_segment(course, segment) for segment in sheet.profile.segments],
        "rows": list(map(_row, sheet.rows)),
        "unplaced": list(map(_row, sheet.unplaced)),
        "other_tracks": _restrictions(sheet.other_tracks),
        "not_lowest": _restrictions(sheet.not_lowest),
        **_accounting(sheet.rulings, sheet.explain),
    }
