"""Sets each field of each kind of entry in turn, and expects every output to show it."""

from dataclasses import fields
from xml.etree import ElementTree

import pytest
import time_machine
from django.db import transaction
from django.test import Client
from django.utils import timezone

from instructions.delivery.mail import build_message
from instructions.domain.entry.contents import FACTS_KEY, KINDS, LIST_OF_KIND
from instructions.domain.entry.entries import SYSTEM
from instructions.domain.entry.fields import file_name
from instructions.domain.entry.times import Moment
from instructions.domain.search.query import read_question
from instructions.ledger.reading.heads import find_head, subdivision_head
from instructions.ledger.rules.rulebooks import Library
from instructions.ledger.searching.hits import SearchMatch, hits
from instructions.models import Delivery, Railroad
from instructions.printing import books, bulletins
from instructions.printing.blocks import PAPERS
from tests.support import ledger
from tests.support.pages import read

RAILROAD = """
railroad: {slug: demo, name: Demo Lines, time_zone: America/Chicago, public: true}
kind: timetable
number: "1"
effective: "2024-01-08 00:01"
rulebooks:
  - {slug: code, name: Operating Code, rules: [{type: rule, number: "9", text: Look ahead.}]}
subdivisions:
  - slug: hill
    name: Hill
    directions: [west, east]
    lines: {b1: {name: Mill Spur}}
    equipment: {hw: High and wide load}
    mileposts: [{from: "0", to: "50"}, {from: "0", to: "30", line: b1}]
    stations:
      - {name: Alder, mp: "0"}
      - {name: Birch, mp: "20"}
      - {name: Cedar, mp: "50"}
      - {name: Mill, mp: "30", line: b1}
    restrictions:
      - {mph: 49}
      - {mph: 5, line: b1, when: {equipment: {one_of: hw}}}
    rules: [{number: SI-1, title: Curves}, {number: SI-2, title: Yards}]
"""
SPAN = {"from": "10", "to": "11"}
LEAST = {
    "facts": {},
    "run": {"from": "60", "to": "70"},
    "station": {"name": "Dale"},
    "restriction": {"mph": 10},
    "territory": {"type": "ctc"},
    "feature": {"type": "derail"},
    "rule": {"title": "Snow"},
}
# For each field: what else the entry needs, and the value to set.
LOCATED = {
    "line": (SPAN, "b1"),
    "mp": ({}, "12"),
    "from": (SPAN, "9"),
    "to": (SPAN, "12"),
    "station": ({}, "Birch"),
    "from_station": ({"from_station": "Alder", "to": "30"}, "Birch"),
    "to_station": ({"from": "5", "to_station": "Birch"}, "Cedar"),
    "place": (SPAN, "the long bridge"),
    "somewhere": (SPAN, True),
    "direction": (SPAN, "west"),
    "track": (SPAN, "2"),
}
WORDS = {"source_note": ({}, "Faint in the scan."), "under": ({}, "SI-1")}
NAMED = WORDS | {"name": ({}, "Quarry"), "text": ({}, "Sound the horn.")}
AMENDMENT = {"amends": ["9"], "action": "adds"}
CHANGES = {
    "facts": NAMED
    | {
        "number": ({}, "0510"),
        "directions": ({}, ["north", "south"]),
        "lines": ({}, {"b1": {"name": "Mill Branch"}}),
        "radio": ({}, ["Channel 20"]),
        "time_zone": ({}, "America/Winnipeg"),
        "rulebook": ({}, "code"),
        "legend": ({}, {"Y": "Yard limits"}),
        "equipment": ({}, {"hw": "Dimensional load"}),
        "printed_length_miles": ({}, 51),
    },
    "run": WORDS
    | {
        "from": ({}, "61"),
        "to": ({}, "71"),
        "prefix": ({}, "A"),
        "suffix": ({}, "X"),
        "line": ({}, "b1"),
    },
    "station": NAMED
    | {
        "mp": ({}, "25"),
        "between": ({}, ["21", "29"]),
        "beyond": ({}, "west"),
        "line": ({"mp": "25"}, "b1"),
        "number": ({}, "417"),
        "control_point": ({}, "H25"),
        "siding_ft": ({}, 900),
        "symbols": ({}, ["Y"]),
        "printed_miles_to_next": ({"mp": "25"}, 24),
        "junctions": ({"mp": "25"}, [{"line": "b1", "station": "Mill"}]),
    },
    "restriction": NAMED
    | LOCATED
    | {
        "mph": ({}, 15),
        "named_speed": ({}, "restricted"),
        "prohibited": ({"mph": None, "work_limits": True}, True),
        "work_limits": ({}, True),
        "no_figure": ({"mph": None, "work_limits": True, "text": "Torn."}, True),
        "train": ({}, "freight"),
        "head_end_only": ({}, True),
        "when": ({}, {"equipment": {"one_of": "hw"}}),
        "unless": ({}, {"tons": {"under": 900}}),
        "flag_mp": ({}, "8"),
        "in_charge": ({}, "The foreman"),
        "stop": ({}, True),
    },
    "territory": NAMED
    | LOCATED
    | {
        "type": ({}, "twc"),
        "track_class": ({"type": "track_class", "track_class": 4}, 5),
        "tracks": ({}, ["1", "2"]),
        "owner": ({}, "Belt Line"),
        "rulebook": ({}, "code"),
    },
    "feature": NAMED
    | LOCATED
    | {"type": ({}, "crossing"), "symbol": ({}, "#"), "number": ({}, "417")},
    "rule": WORDS
    | LOCATED
    | {
        "type": ({}, "definition"),
        "number": ({}, "SI-3"),
        "title": ({}, "Ice"),
        "text": ({}, "Sound the horn."),
        "amends": ({}, ["9"]),
        "action": (AMENDMENT, "replaces"),
        "part": (AMENDMENT, "last sentence"),
        "rulebook": ({}, "code"),
        "equipment": ({}, ["hw"]),
        "aspects": ({}, [{"heads": ["red"]}]),
        "needs_review": ({}, True),
    },
}
# A timetable has one place for its facts, runs and stations, whatever they are printed under.
_UNMOVED = {(kind, "under") for kind in ("facts", "run", "station")}
EXCUSED = {"page": _UNMOVED, "pdf": _UNMOVED}


@pytest.fixture(scope="module")
def desk(module_db):
    with module_db.unblock(), time_machine.travel(ledger.local("2025-03-03 08:00"), tick=False):
        ledger.publish(RAILROAD, ledger.local("2024-01-01 12:00"))
        client = Client()
        client.user = ledger.person("chief", Railroad.objects.get(), "superintendent")
        client.user.memberships.get().subdivisions.set(
            Railroad.objects.get().scopes.filter(slug="hill")
        )
        client.force_login(client.user)
        yield client


def outputs(desk, kind, written):
    """What each output says once the entry is published. The publication is then undone."""
    written = {name: value for name, value in written.items() if value is not None}
    key = FACTS_KEY if kind == "facts" else "it"
    lists = written if kind == "facts" else {LIST_OF_KIND[kind]: [{"key": key, **written}]}
    with transaction.atomic():
        draft = ledger.draft(ledger.order(**lists), by=desk.user)
        review = read(desk.get(f"/admin/drafts/{draft.pk}/review/")).text
        bulletin = ledger.publish(ledger.order(**lists))
        entry = next(each for each in ledger.timetable().entries if each.key == key)
        assert entry.bulletin.id == bulletin.pk
        said = dict(_outputs(desk, bulletin, entry), desk=review)
        transaction.set_rollback(True)
    return said


def _outputs(desk, bulletin, entry):
    moment, paper = Moment(timezone.now()), PAPERS["letter"]
    head = find_head("demo")
    yield "page", read(desk.get("/demo/hill/")).by_id["main"].text
    yield "bulletin page", read(desk.get(f"/demo/bulletins/{bulletin.pk}/")).by_id["main"].text
    yield "pdf", repr(books.subdivision(subdivision_head("demo", "hill"), moment, paper).parts)
    yield "bulletin pdf", repr(bulletins.bulletin(head, moment, paper, pk=bulletin.pk).parts)
    atom = ElementTree.fromstring(desk.get("/api/v1/railroads/demo/feed/atom/").content)
    yield "atom", atom.findtext("{*}entry/{*}summary")
    letter = build_message(Delivery(person=desk.user, publication=bulletin.publication), moment.now)
    yield "mail", letter.body.partition("Read and acknowledge")[0]
    found = SearchMatch(Library.open(head, moment), head.railroad, entry.bulletin, entry)
    (hit,) = hits([found], read_question("anything"), SYSTEM)
    yield "search", repr((hit.marked_title, hit.applies, hit.snippet))


@pytest.mark.parametrize("kind", KINDS)
def test_every_field_has_a_case(kind):
    names = {file_name(each.name) for each in fields(KINDS[kind])}
    assert set(CHANGES[kind]) == names - {"order"}


@pytest.mark.django_db
@pytest.mark.parametrize("kind", KINDS)
def test_every_output_changes_with_every_field(desk, kind):
    known, unchanged = {}, []
    least = LEAST[kind] | ({"number": "05"} if kind == "facts" else {})
    for name, (needs, value) in CHANGES[kind].items():
        if repr(needs) not in known:
            known[repr(needs)] = outputs(desk, kind, least | needs)
        after = outputs(desk, kind, least | needs | {name: value})
        unchanged += [
            (name, output)
            for output, before in known[repr(needs)].items()
            if before == after[output] and (kind, name) not in EXCUSED.get(output, ())
        ]
    assert unchanged == []
    # Or else every difference above could have been an id or a time.
    assert outputs(desk, kind, least) == known["{}"]


@pytest.mark.django_db
@pytest.mark.parametrize("kind", ["run", "station", "rule"])
def test_order_has_no_words_and_moves_the_entry_in_its_list(desk, kind):
    first, last = (outputs(desk, kind, LEAST[kind] | {"order": order}) for order in (-1, 99))
    assert first["page"] != last["page"]
    assert first["pdf"] != last["pdf"]


@pytest.mark.django_db
def test_every_output_gives_direction_conditions_and_declared_names(desk):
    written = {"mph": 30, "direction": "west", "when": {"equipment": {"one_of": "hw"}}}
    for output, words in outputs(desk, "restriction", written | SPAN | {"line": "b1"}).items():
        for expected in ("estward", "High and wide load", "Mill Spur"):
            assert expected in words, output


JUNCTION = {"line": "b1", "station": "Mill", "faces": "west", "straight": True}
BEYOND = {"beyond": "west", "siding_ft": 900, "text": "Interchange."}


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("kind", "written", "expected"),
    [
        ("rule", {"equipment": ["hw"]}, ["For trains with “High and wide load”"]),
        ("station", BEYOND, ["Beyond the west end of the line", "900", "Interchange."]),
        (
            "station",
            {"mp": "25", "junctions": [JUNCTION]},
            ["facing point for westward trains, straight route"],
        ),
    ],
)
def test_every_output_has_the_same_words(desk, kind, written, expected):
    for output, words in outputs(desk, kind, LEAST[kind] | written).items():
        assert [each for each in expected if each not in words] == [], output


@pytest.mark.django_db
@pytest.mark.parametrize("action", ["change", "remove"])
def test_the_desk_titles_an_entry_with_its_declared_branch(desk, action):
    hill = Railroad.objects.get().scopes.get(slug="hill")
    key = next(each.key for each in ledger.timetable().restrictions if each.content.line)
    page = read(desk.get(f"/admin/places/{hill.pk}/restriction/{key}/{action}/")).text
    assert f"{action.title()}: 5 mph, Mill Spur" in page and "B1 line" not in page
