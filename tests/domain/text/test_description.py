from dataclasses import dataclass, fields

import pytest

from instructions.domain.easings.wording import eased_words
from instructions.domain.entry.conditions import FIGURES, Condition
from instructions.domain.entry.contents import (
    KINDS,
    Facts,
    Restriction,
    Rule,
    Run,
    Station,
    Territory,
)
from instructions.domain.text.description import describe
from instructions.domain.timetables.changes import Change
from tests.support.values import timetable_of

FLASHING = {"colour": "yellow", "flashing": True}
REPLACES = {"text": "Stop.", "amends": ["93"], "action": "replaces"}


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
        (Station, {"name": "Ash", "siding_ft": 900}, "Siding 900 ft."),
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
    assert describe(Restriction(mph=10, somewhere=True)).place == "location not given"


@pytest.mark.parametrize(
    ("narrowed", "words"),
    [
        (
            {"direction": "west"},
            "for all trains, to 25 mph, MP 1.0, for westward",
        ),
        ({"head_end_only": True}, "to 25 mph, MP 1.0, for all trains, head end only"),
        ({"mph": 30}, "eases 25 mph, MP 1.0, to 30 mph, MP 1.0"),
        ({"text": "Reworded."}, "rewords 25 mph, MP 1.0"),
    ],
)
def test_an_easing_says_what_differs(narrowed, words):
    before, after = (
        timetable_of(restrictions=[{"mp": "1", "mph": 25} | more]).restrictions[0]
        for more in ({}, narrowed)
    )
    assert words in eased_words(Change(before, after))


@pytest.mark.parametrize(
    ("shape", "written", "details"),
    [
        (Station, {"name": "Ash", "between": ["0", "4"]}, ["Between MP 0.0 and MP 4.0"]),
        (Facts, {"radio": ["Road: 14, 15", "Yard: 96"]}, ["Radio: Road: 14, 15; Yard: 96"]),
        (Territory, {"type": "yard_limits", "name": "Yard Limits"}, []),
        (Territory, {"type": "yard_limits", "name": "Ash"}, ["Yard limits"]),
        (Rule, {"type": "amendment", **REPLACES}, ["Replaces Rule 93"]),
        (Rule, {"type": "instruction", **REPLACES}, ["Replaces Rule 93"]),
    ],
)
def test_each_detail_is_said_plainly_and_once(shape, written, details):
    assert list(describe(shape.read(written)).details.values()) == details


@pytest.mark.parametrize(
    ("shape", "written"),
    [(Station, {"name": "Ash"}), (Run, {"from": "0", "to": "6"}), (Restriction, {"mph": 5})],
)
def test_every_kind_calls_a_branch_by_its_declared_name(shape, written):
    names = Facts.read({"lines": {"b1": {"name": "Mill Spur"}}})
    words = describe(shape.read(written | {"line": "b1"}), names).in_full
    assert "Mill Spur" in words and "B1" not in words


def test_an_easing_for_some_trains_is_one_sentence():
    before, after = (
        timetable_of(restrictions=[{"mph": mph, "train": "freight"}]).restrictions[0]
        for mph in (25, 30)
    )
    assert eased_words(Change(before, after)) == (
        "eases 25 mph, everywhere, for freight trains, to 30 mph, everywhere, for freight trains"
    )
