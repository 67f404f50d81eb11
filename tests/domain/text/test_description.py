from dataclasses import dataclass, fields

import pytest

from instructions.domain.entry.conditions import FIGURES, Condition
from instructions.domain.entry.contents import KINDS, Facts, Restriction, Rule, Station
from instructions.domain.text.description import describe
from instructions.domain.timetables.changes import Change
from instructions.ledger.writing.review import eased_words
from tests.support.values import timetable_of

FLASHING = {"colour": "yellow", "flashing": True}


@pytest.mark.parametrize(
    ("shape", "written", "words"),
    [
        (
            Rule,
            {"type": "signal", "title": "Slow", "aspects": [{"heads": ["red", FLASHING]}]},
            "Aspects: Red over flashing yellow.",
        ),
        (Facts, {"equipment": {"jordan": "Spreader"}}, "Equipment: Spreader."),
        (Facts, {"lines": {"b1": {"name": "Mill Spur"}}}, "Branches: Mill Spur."),
        (Station, {"name": "Ash", "siding_ft": 900}, "Siding, feet: 900."),
        (Station, {"name": "Ash", "junctions": [{"line": "mill-spur"}]}, "Junctions: Mill Spur."),
    ],
)
def test_an_entry_is_told_in_words_and_not_as_a_file_has_it(shape, written, words):
    assert describe(shape.read(written)).in_full.endswith(words)


TESTS = {
    "train": "passenger",
    "equipment": {"one_of": "logs"},
    "engine": {"one_of": "GP9"},
    **{figure: {"over": 7} for figure in FIGURES},
    "helper_factor": 164,
    "against_current": True,
    "high_strength_couplers": False,
    "hours": {"from": "08:00", "to": "16:00"},
    "days": ["mon"],
}


@pytest.mark.parametrize("name", [each.name for each in fields(Condition)])
@pytest.mark.parametrize("word", ["when", "unless"])
def test_every_test_of_a_condition_is_said(name, word):
    without, with_it = (
        describe(Restriction.read({"mph": 10, word: {"tons": {"over": 1}} | more})).whom
        for more in ({}, {name: TESTS[name]})
    )
    assert without != with_it


def test_a_field_that_nothing_knows_of_is_still_said(monkeypatch):
    @dataclass(frozen=True, kw_only=True, slots=True)
    class Tunnel(Station):
        kind = "tunnel"
        clearance_ft: int | None = None

    monkeypatch.setitem(KINDS, "tunnel", Tunnel)
    assert "Clearance ft: 21" in describe(Tunnel(name="No. 4", clearance_ft=21)).summary


def test_a_place_that_is_not_given_does_not_read_as_everywhere():
    assert describe(Restriction(mph=10, somewhere=True)).place == "at a place not given"


@pytest.mark.parametrize(
    ("narrowed", "words"),
    [
        (
            {"direction": "west"},
            "for all trains, to 25 mph, MP 1.0, for westward",
        ),
        ({"head_end_only": True}, "to 25 mph, MP 1.0, for all trains, head end only"),
        ({"mph": 30}, "eases 25 mph, MP 1.0, to 30 mph, MP 1.0"),
        ({"text": "Reworded."}, "moves the limits of 25 mph, MP 1.0"),
    ],
)
def test_an_easing_says_what_differs(narrowed, words):
    before, after = (
        timetable_of(restrictions=[{"mp": "1", "mph": 25} | more]).restrictions[0]
        for more in ({}, narrowed)
    )
    assert words in eased_words(Change(before, after))
