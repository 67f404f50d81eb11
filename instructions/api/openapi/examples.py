"""The schema's examples: a made-up subdivision, and one slow order from its draft to its void."""

from typing import Any

_NOON = "2024-06-03T12:00:00-05:00"
EDITION = {
    "id": 1,
    "kind": "timetable",
    "number": "1",
    "label": "Timetable No. 1",
    "effective": "2024-01-08T00:01:00-06:00",
}
_PERMANENT = {"scope": "subdivision", "temporary": False, "bulletin": EDITION}
_HILL = {"kind": "subdivision", "slug": "hill"}

RUN = {"key": "line", "from": "0.0", "to": "15.0", **_PERMANENT}
STOP = {"key": "alder", "name": "Alder", "mp": "0.0", "miles_to_next": 15.0, **_PERMANENT}
RESTRICTION = {"key": "maximum", "from": "0.0", "to": "15.0", "mph": 49, **_PERMANENT}
TERRITORY = {"key": "twc", "type": "twc", "from": "0.0", "to": "15.0", **_PERMANENT}
FEATURE = {"key": "detector", "type": "detector", "mp": "12.0", **_PERMANENT}
RULE = {"key": "snow", "number": "SI-14", "text": "Raise the flanger blades.", **_PERMANENT}
HEADING = EDITION | {"title": "", "text": "", "published_at": "2024-01-02T09:00:00-06:00"}
SUBDIVISION = {
    "railroad": "demo",
    "slug": "hill",
    "name": "Hill Subdivision",
    "division": "north",
    "directions": ["west", "east"],
    "time_zone": "America/Chicago",
    "lines": {"main": {"name": "Main line", "directions": ["west", "east"], "length_miles": 15.0}},
    "bulletin": EDITION,
    "length_miles": 15.0,
    "valid_until": None,
    "mileposts": [RUN],
    "stations": [
        STOP,
        STOP | {"key": "birch", "name": "Birch", "mp": "15.0", "miles_to_next": None},
    ],
    "restrictions": [RESTRICTION],
    "territories": [TERRITORY],
    "features": [FEATURE],
    "rules": [RULE],
    "bulletins": [HEADING],
}

_SLOW = {"key": "rail-5", "from": "5.0", "to": "5.4", "mph": 10, "name": "Broken rail"}
SLOW_ORDER = {
    "kind": "track_bulletin",
    "form": "A",
    "effective": "now",
    "subdivisions": [{"slug": "hill", "restrictions": [_SLOW]}],
}
_SOURCE = {
    "id": 7,
    "kind": "track_bulletin",
    "form": "A",
    "number": "4",
    "label": "Track Bulletin No. 4 (Form A)",
    "effective": _NOON,
}
_ENTRY = _SLOW | {"scope": "subdivision", "temporary": True, "bulletin": _SOURCE}
_ABOUT = {"scope": _HILL, "key": "rail-5", "kind": "restriction"}
_LINE = {"id": 31, **_ABOUT, "starts": _NOON, "ends": None, "entry": _ENTRY}
_HEADING: dict[str, Any] = _SOURCE | {
    **dict.fromkeys(("title", "text", "supersedes", "source_note"), ""),
    "expires": None,
    "issued": None,
    "example": False,
    "published_at": _NOON,
    "covers": [_HILL | {"division": "north"}],
}
_PUBLICATION = {
    "id": "0b6f1c0e-5a55-4c57-9d0e-3f1f6f0a7c21",
    "serial": 9,
    "action": "publish",
    "at": _NOON,
    "line": None,
    "reason": "",
}
_CAR = "Geometry car (system)"

CHANGES = {"added": [_ABOUT | {"before": None, "after": _ENTRY}], "changed": [], "removed": []}
_NO_FINDINGS: dict[str, Any] = {"errors": [], "warnings": [], "easings": []}
CHECKS = _NO_FINDINGS | {"digest": "5f1d0c9a7e3b2a41", "changes": CHANGES}
LISTED_DRAFT = _HEADING | {
    "label": "Draft track bulletin (Form A)",
    "number": "",
    "effective": None,
    "published_at": None,
    "status": "draft",
    "revision": 2,
    "drafted_by": _CAR,
    "edited_by": _CAR,
    "edited_at": _NOON,
    "reason": "",
    "approval_asked_at": None,
    "approved_by": None,
}
REGISTERED = _HEADING | {"status": "in_force", "publication": _PUBLICATION, "voids": []}
BULLETIN = REGISTERED | {"lines": [_LINE | {"voided_at": None, "replaces": None}], "carried": []}
VOID_REQUEST = {
    "status": "awaiting_approval",
    "line": 31,
    "reason": "Rail replaced",
    "asked_by": _CAR,
    "asked_at": "2024-06-03T16:20:00-05:00",
}
FEED = {
    "results": [_PUBLICATION | {"bulletin": _HEADING, "lines": [_LINE]}],
    "next": None,
    "cursor": _PUBLICATION["id"],
}
