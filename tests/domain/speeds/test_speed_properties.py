"""The profile against a brute-force reading of the design, on lines made of tenths of a mile."""

from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from instructions.domain.entry.mileposts import MILE
from instructions.domain.speeds.governing import profile, speed_at
from instructions.domain.speeds.reaches import Leg
from tests.support.values import MONDAY_NOON, timetable_of, train

TENTH = MILE // 10


@st.composite
def lines(draw):
    """Runs, and the milepost at each tenth along them."""
    runs, labels = [], []
    for suffix in ("", "X", "Y")[: draw(st.integers(1, 3))]:
        first, step = draw(st.integers(100, 140)), draw(st.sampled_from([1, -1]))
        tenths = [first + step * number for number in range(draw(st.integers(2, 20)))]
        own = [f"{tenth // 10}.{tenth % 10}{suffix}" for tenth in tenths]
        runs.append({"from": own[0], "to": own[-1]})
        labels += own[1:] if labels else own
    return runs, labels


def restrictions(length):
    return st.fixed_dictionaries(
        {
            "ends": st.tuples(st.integers(0, length), st.integers(0, length)),
            "mph": st.sampled_from([0, 10, 20, 30, 40]),
            "direction": st.sampled_from([None, None, "west", "east"]),
            "train": st.sampled_from([None, None, "freight", "passenger"]),
            "head_end_only": st.booleans(),
        }
    )


@st.composite
def questions(draw):
    runs, labels = draw(lines())
    length = len(labels) - 1
    drawn = draw(st.lists(restrictions(length), min_size=1, max_size=8))
    if draw(st.booleans()):
        everywhere = {"direction": None, "train": None, "head_end_only": False}
        drawn.insert(0, {"ends": (0, length), "mph": 60, **everywhere})
    return runs, labels, drawn, draw(st.booleans()), draw(st.integers(0, 15))


def build(runs, labels, drawn):
    written = [
        {"from": labels[each["ends"][0]], "to": labels[each["ends"][1]]}
        | ({"mph": each["mph"]} if each["mph"] else {"prohibited": True})
        | {name: each[name] for name in ("direction", "train", "head_end_only")}
        for each in drawn
    ]
    return timetable_of(mileposts=runs, restrictions=written)


def brute_force(drawn, head, forward, tenths):
    """The lowest that any part of the train is in; but none on record where the head has none."""
    speeds, recorded = [], False
    for each in drawn:
        if each["train"] == "passenger" or each["direction"] == ("east" if forward else "west"):
            continue
        low, high = sorted(each["ends"])
        rear = head if each["head_end_only"] else head - tenths if forward else head + tenths
        if min(head, rear) <= high and max(head, rear) >= low:
            speeds.append(each["mph"])
        recorded |= low <= head <= high
    return min(speeds) if recorded or 0 in speeds else None


def segments_of(timetable, forward, tenths):
    leg = Leg.whole(timetable, timetable.line(), forward=forward)
    return leg, profile([leg], train(length_ft=tenths * 528), MONDAY_NOON).segments


def between_marks(leg, segments):
    """The profile's speed in the middle of each tenth, by position on the line."""
    return {
        Fraction(leg.position(run), TENTH): segment.mph
        for segment in segments
        for run in range(segment.start + TENTH // 2, segment.end, TENTH)
    }


@settings(max_examples=300)
@given(questions())
def test_the_profile_and_the_point_agree_with_brute_force(question):
    runs, labels, drawn, forward, tenths = question
    timetable = build(runs, labels, drawn)
    leg, segments = segments_of(timetable, forward, tenths)

    sampled = between_marks(leg, segments)

    assert len(sampled) == len(labels) - 1
    assert sampled == {head: brute_force(drawn, head, forward, tenths) for head in sampled}
    assert all(segment.governed_by or segment.mph is None for segment in segments)
    for head in range(len(labels)):
        expected = brute_force(drawn, head, forward, tenths)
        asked = {"forward": forward, "train": train(length_ft=tenths * 528), "at": MONDAY_NOON}
        assert speed_at(timetable, leg.line, head * TENTH, **asked).mph == expected
        run = abs(head * TENTH - leg.start)
        touching = [each.mph for each in segments if each.start <= run <= each.end]
        shown = min((mph for mph in touching if mph is not None), default=None)
        assert shown == expected


@settings(max_examples=150)
@given(questions())
def test_adding_a_restriction_never_raises_a_speed(question):
    runs, labels, drawn, forward, tenths = question

    before, after = (
        between_marks(*segments_of(build(runs, labels, some), forward, tenths))
        for some in (drawn[:-1], drawn)
    )

    assert all(after[head] <= mph for head, mph in before.items() if mph is not None)
