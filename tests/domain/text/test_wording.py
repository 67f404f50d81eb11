"""Conditions and places read as a conductor would say them, and keep their exact meaning."""

import pytest

from instructions.domain.entry.conditions import FIGURES
from instructions.domain.entry.contents import Restriction
from instructions.domain.text.description import describe
from instructions.domain.text.short_rows import whom_in_short

RANGES = [
    ({"over": 80}, "over 80 cars"),
    ({"under": 80}, "under 80 cars"),
    ({"at_least": 80}, "with 80 cars or more"),
    ({"at_most": 80}, "with 80 cars or less"),
    ({"at_least": 80, "at_most": 110}, "with 80 to 110 cars"),
    ({"at_least": 80, "under": 110}, "with 80 to under 110 cars"),
    ({"over": 80, "at_most": 110}, "over 80 but not over 110 cars"),
    ({"over": 80, "under": 110}, "over 80 but under 110 cars"),
    ({"at_least": 80, "at_most": 80}, "with exactly 80 cars"),
    ({"at_least": 1}, "with 1 car or more"),
    ({"over": 0}, "over 0 cars"),
]
HOURS = {"hours": {"from": "08:00", "to": "16:00"}}


def described(**written):
    return describe(Restriction.read({"mph": 10} | written))


@pytest.mark.parametrize(("bound", "words"), RANGES)
def test_a_range_says_which_ends_are_in_it(bound, words):
    assert described(when={"cars": bound}).whom == f"all trains {words}"


@pytest.mark.parametrize("word", ["when", "unless"])
def test_no_two_tests_of_a_figure_read_alike(word):
    said = [described(**{word: {fact: bound}}).whom for fact in FIGURES for bound, _ in RANGES]
    assert len(set(said)) == len(said)


@pytest.mark.parametrize(
    ("bound", "when", "unless"),
    [
        ({"over": 130}, "a car over 130 tons", "a car is over 130 tons"),
        ({"at_least": 130}, "a car of 130 tons or more", "a car is 130 tons or more"),
        ({"at_most": 130}, "no car over 130 tons", "no car is over 130 tons"),
        ({"under": 130}, "every car under 130 tons", "every car is under 130 tons"),
        (
            {"at_least": 100, "at_most": 130},
            "the heaviest car 100 to 130 tons",
            "the heaviest car is 100 to 130 tons",
        ),
    ],
)
def test_the_heaviest_car(bound, when, unless):
    assert described(when={"heaviest_car_tons": bound}).whom == f"all trains with {when}"
    assert described(unless={"heaviest_car_tons": bound}).whom == f"all trains, unless {unless}"


@pytest.mark.parametrize(
    ("condition", "words"),
    [
        ({"tpob": {"over": 100}}, "over 100 tons per operative brake"),
        ({"length_ft": {"over": 6000}}, "over 6,000 ft of train"),
        (
            {"tons": {"over": 4700}, "helper_factor": 164},
            "over 4,700 trailing tons (not counting 164 per helper axle)",
        ),
        ({"equipment": {"one_of": ["logs", "ore", "plow"]}}, "handling “Logs”, “Ore” or “Plow”"),
        ({"equipment": {"none_of": ["logs", "ore"]}}, "not handling “Logs” or “Ore”"),
        ({"equipment": {"not_one_of": "logs"}}, "handling special equipment other than “Logs”"),
        ({"engine": {"one_of": ["GP9", "SD45"]}}, "using any GP9 or SD45 unit"),
        ({"engine": {"none_of": "GP9"}}, "using no GP9 unit"),
        ({"engine": {"not_one_of": "GP9"}}, "using a unit other than GP9"),
        ({"high_strength_couplers": False}, "using standard couplers"),
        (
            {"train": "freight", "against_current": True},
            "in freight service and moving against the current of traffic",
        ),
        (HOURS | {"days": ["mon", "tue", "wed"]}, "from 08:00 to 16:00 Mon through Wed"),
        ({"days": ["fri", "mon", "tue"]}, "on Mon, Tue and Fri"),
        (HOURS | {"cars": {"over": 5}}, "over 5 cars from 08:00 to 16:00"),
        ([{"cars": {"over": 5}}, {"days": "sun"}], "over 5 cars; or on Sun"),
    ],
)
def test_a_condition_follows_the_trains_that_it_picks_out(condition, words):
    assert described(when=condition).whom == f"all trains {words}"


@pytest.mark.parametrize(
    ("condition", "words"),
    [
        ({"cars": {"at_most": 70}}, "unless 70 cars or less"),
        ({"equipment": {"one_of": "logs"}}, "unless handling “Logs”"),
        ({"equipment": {"none_of": "logs"}}, "unless free of “Logs”"),
        ({"train": "passenger"}, "unless in passenger service"),
        (HOURS, "except from 08:00 to 16:00"),
    ],
)
def test_an_exception(condition, words):
    assert described(unless=condition).whom == f"all trains, {words}"


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({}, "Over 80 cars"),
        ({"track": "2"}, "Over 80 cars"),
        ({"train": "freight", "track": "2"}, "Freight trains over 80 cars"),
        ({"head_end_only": True}, "Head end only, over 80 cars"),
    ],
)
def test_a_short_row_keeps_the_condition(more, words):
    content = Restriction.read({"mph": 10, "when": {"cars": {"over": 80}}} | more)
    assert whom_in_short(content, describe(content)) == words


@pytest.mark.parametrize(
    ("written", "words"),
    [
        ({"from": "45.0", "to": "45.00"}, "MP 45.0"),
        ({"from": "10+2673", "to": "11"}, "MP 10+2673 to MP 11.0"),
        ({"from": "1", "to_station": "Ash", "somewhere": True}, "somewhere between MP 1.0 and Ash"),
        (
            {"from": "1", "to": "2", "place": "Mill spur", "somewhere": True},
            "Mill spur, between MP 1.0 and MP 2.0",
        ),
        ({"station": "Ash", "somewhere": True}, "somewhere at Ash"),
    ],
)
def test_a_place(written, words):
    assert described(**written).place == words


def test_an_exception_covers_every_alternative():
    either = [{"cars": {"over": 100}}, {"tons": {"over": 9000}}]
    assert described(when=either, unless={"train": "passenger"}).whom == (
        "all trains over 100 cars; or over 9,000 trailing tons; "
        "in each case unless in passenger service"
    )
