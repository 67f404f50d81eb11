"""The separate steps of the first release's speed calculation still answer."""

from datetime import timedelta

from instructions.domain.course import title
from instructions.domain.mileposts import MILE
from instructions.domain.network import outlines
from instructions.domain.reaches import gather, needs_of, on_track
from instructions.domain.trip_ahead import Movement, coming_rows
from instructions.domain.trip_list import along, wayside_rows
from instructions.domain.trip_speeds import part_of

from instructions.domain.entry.contents import Restriction
from tests.support.trip_sheets import sheet_of
from tests.support.values import MONDAY_NOON, keys, span, timetable_of, train

HILL = timetable_of(
    mileposts=[span(0, 30)],
    stations=[{"name": "Ash", "mp": "5"}, {"name": "Box", "mp": "30"}],
    restrictions=[
        span(0, 30, key="top", mph=49),
        span(3, 4, key="behind", mph=10),
        span(8, 9, key="heavy", mph=20, when={"tons": {"over": 9}}),
        span(12, 13, key="night", mph=15, when={"hours": {"from": "22:00", "to": "23:00"}}),
    ],
    features=[{"key": "derail", "type": "derail", "mp": "7"}],
)
SHEET = sheet_of([HILL], "Ash", "Box")
COURSE, (PART,) = SHEET.course, SHEET.course.parts
MOVE = Movement(train(), "", MONDAY_NOON, MONDAY_NOON + timedelta(hours=12))


def test_gather():
    firm, doubts = gather(COURSE.legs, train(), MONDAY_NOON, "")
    assert (keys(firm), sorted(keys(doubts))) == (["top"], ["behind", "heavy"])
    assert part_of(COURSE, firm[0]) is PART


def test_needs_at_one_instant_and_at_any():
    found = {each.entry.key: each for each in along(PART, Restriction)}
    assert needs_of(found["heavy"].entry, PART.leg, train(), MONDAY_NOON, "") == {"tons"}
    assert [MOVE.needs(found["night"], at) for at in (MONDAY_NOON, None)] == [None, frozenset()]


def test_on_track():
    pairs = ("1 and 2", "2"), ("1", "2"), ("siding", ""), ("1", "")
    assert [on_track(*pair) for pair in pairs] == [True, False, False, True]


def test_rows_and_names_of_a_part():
    assert [row.kind for row in coming_rows(PART, (), MOVE, SHEET.profile.segments)] == [
        "starts",
        "ends",
    ]
    assert [(row.title, listed) for row, listed in wayside_rows(PART)] == [("Derail", True)]
    assert (title(PART.leg), COURSE.room_behind) == ("Hill", 5 * MILE)


def test_an_outline_unpacks_into_its_four_parts():
    ((line, _, _, stations),) = outlines(HILL)
    assert (line.line, [each.name for each in stations]) == ("main", ["Ash", "Box"])
