"""Reads a made-up document, and holds every result to what the import promises."""

from datetime import UTC, datetime
from textwrap import dedent
from zoneinfo import ZoneInfo

from pydantic import TypeAdapter

from instructions.domain.entry.entries import Entry, ScopeName, Source
from instructions.domain.entry.fields import Key
from instructions.domain.timetables.timetable import Timetable
from instructions.domain.validation.timetable_checks import check_timetable
from instructions.exchange.documents import read_document

KEY = TypeAdapter(Key)
THEN = datetime(2024, 1, 1, tzinfo=UTC)

HILL = """\
HILL SUBDIVISION
Mile Post\tWESTWARD Stations\tSiding Feet
0.0\tAlder\t
20.0\tBirch\t6,200
50.0\tSummit\t
"""


def read(content, filename="timetable.txt", subdivision=None):
    if isinstance(content, str):
        content = dedent(content).encode()
    document = read_document(content, filename, subdivision)
    owned = {number for proposal in document.proposals for number in proposal.lines}
    assert {line.number for line in document.lines if line.text.strip()} <= owned
    for scope in {proposal.scope for proposal in document.proposals}:
        assert_loads(scope, [each for each in document.proposals if each.scope == scope])
    return document


def assert_loads(scope, proposals):
    assert len({KEY.validate_python(each.key) for each in proposals}) == len(proposals)
    name = ScopeName("railroad" if scope.kind == "system" else scope.kind, scope.slug)
    source = Source(id=1, kind="timetable", number="1", effective=THEN)
    entries = []
    for number, each in enumerate(proposals):
        content = type(each.content).read(each.content.written())
        assert not list(content.faults())
        entries.append(
            Entry(
                id=number, key=each.key, scope=name, content=content, bulletin=source, starts=THEN
            )
        )
    timetable = Timetable(
        railroad="demo", scope=name, railroad_zone=ZoneInfo("UTC"), entries=tuple(entries)
    )
    assert not [str(finding) for finding in check_timetable(timetable) if finding.is_error]


def brief(document, kind, *fields):
    """These fields of each entry of a kind, as one string an entry."""
    written = (each.content.written() for each in document.proposals if each.content.kind == kind)
    return [" ".join(str(each[name]) for name in fields if name in each) for each in written]


def speeds(document):
    fields = (
        "mp",
        "from",
        "to",
        "from_station",
        "to_station",
        "mph",
        "train",
        "direction",
        "track",
    )
    figureless = brief(document, "restriction", "no_figure")
    rows = brief(document, "restriction", *fields)
    return [f"{row} ?".strip() if lost else row for row, lost in zip(rows, figureless, strict=True)]


def typed(document):
    """All that was typed, in the shape of layouts/expected.yaml."""
    return {
        "stations": brief(document, "station", "mp", "name", "siding_ft"),
        "speeds": [
            row + _terms(each.content.written())
            for row, each in zip(
                speeds(document),
                (each for each in document.proposals if each.content.kind == "restriction"),
                strict=True,
            )
            if not row.endswith("?")
        ],
        "places": [
            *brief(document, "territory", "type", "from", "to", "from_station", "to_station"),
            *brief(document, "feature", "type", "mp", "from", "to"),
        ],
        "numbers": list(dict.fromkeys(filter(None, brief(document, "rule", "number")))),
    }


def _terms(speed):
    when = speed.get("when", [])
    tests = [
        f" {fact} {edge} {figure:g}"
        for condition in ([when] if isinstance(when, dict) else when)
        for fact, bounds in condition.items()
        for edge, figure in bounds.items()
    ]
    return "".join(tests) + (" head end" if speed.get("head_end_only") else "")
