"""Answers worked out from the San Antonio Division's special instructions (model-labelled)."""

import pytest

from instructions.domain.mileposts import Milepost, PlaceError
from tests.support import ledger
from tests.support.values import MONDAY_NOON, ask

SAMPLES = ["sp"]
pytestmark = pytest.mark.usefixtures("samples", "db")


def sp(subdivision):
    return ledger.timetable(subdivision, MONDAY_NOON, railroad="sp")


@pytest.mark.parametrize(
    ("subdivision", "line", "mp", "facts", "mph"),
    [
        ("flatonia", None, "110", {"kind": "passenger"}, 70),
        ("flatonia", None, "110", {}, 60),
        ("flatonia", None, "99.0", {}, 30),
        ("flatonia", None, "140", {"cars": 100, "tpob": 64, "equipment": ""}, 65),
        ("flatonia", None, "140", {"cars": 100, "tpob": 65, "equipment": ""}, 60),
        ("flatonia", None, "140", {}, 60),
        ("flatonia", None, "110", {"cars": 100, "tpob": 64, "equipment": ""}, 60),
        ("flatonia", None, "110", {"equipment": "scale-test-car"}, 40),
        ("flatonia", None, "110", {"engine": "BS616"}, 35),
        ("flatonia", None, "110", {"engine": "ZZ999"}, 35),
        ("del-rio", None, "279.5", {}, 55),
        ("del-rio", None, "277.0", {}, 60),
        ("del-rio", "Kerrville Branch", "279.5", {}, 20),
        ("del-rio", "Kerrville Branch", "277.0", {}, 15),
        ("del-rio", "Kerrville Branch", "250", {}, 30),
        ("valentine", None, "820.0", {"kind": "passenger"}, 60),
        ("valentine", None, "820.0", {}, 60),
        ("alice", "Brownsville Branch", "204.5", {}, 10),
    ],
)
def test_speeds(subdivision, line, mp, facts, mph):
    timetable = sp(subdivision)

    answers = [
        ask(timetable, mp, direction, line=line, length_ft=0, **facts).mph
        for direction in timetable.line(line).directions
    ]

    assert answers == [mph, mph]


def test_weimars_speed_is_for_the_head_end_only():
    flatonia = sp("flatonia")
    [weimar] = ask(flatonia, "99.0").governed_by

    assert weimar.content.head_end_only
    assert weimar not in ask(flatonia, "100.0", "west", length_ft=10560).governed_by


def test_valentines_lost_city_speeds_are_to_be_checked():
    doubts = [doubt.entry.content for doubt in ask(sp("valentine"), "700").check]

    assert any(each.no_figure and "cit" in f"{each.name} {each.place}".lower() for each in doubts)


def test_the_alice_subdivisions_mileposts_start_again_at_skidmore():
    alice = sp("alice")

    def lines_with(mp):
        at = [
            e
            for e in (*alice.restrictions, *alice.features)
            if Milepost.parse(mp) in e.content.limits
        ]
        return {line.slug for entry in at for line in alice.lines_of(entry)}

    assert lines_with("44.64")
    assert lines_with("42.15")
    assert lines_with("44.64").isdisjoint(lines_with("42.15"))


def test_a_branchs_milepost_is_not_taken_for_the_main_lines():
    with pytest.raises(PlaceError):
        ask(sp("alice"), "204.5")
