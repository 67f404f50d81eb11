from dataclasses import replace
from datetime import timedelta

import pytest

from instructions.domain.timetables.changes import changed_words, compare, eased
from tests.support.values import keys, span, timetable_of

CURVE = span(10, 12, key="curve", mph=25)


def hill(*restrictions, **lists):
    maximum = span(0, 30, key="maximum", mph=49)
    return timetable_of(
        mileposts=[span(0, 30, key="line")], restrictions=[maximum, *restrictions], **lists
    )


def test_an_entry_that_is_only_restated_has_not_changed():
    before = hill(CURVE, span(1, 2, key="old", mph=5))
    after = hill(CURVE | {"mph": 20}, span(3, 4, key="new", mph=5))

    changes = compare(before.entries, after.entries)

    assert {change.entry.key: change.action for change in changes} == {
        "curve": "changed", "new": "added", "old": "removed",
    }  # fmt: skip


def test_a_figure_is_marked_whole():
    assert changed_words("25 mph at MP 10.5", "25 mph at MP 10.9") == [
        ("same", "25 mph at MP"), ("old", " 10.5"), ("new", " 10.9"),
    ]  # fmt: skip


@pytest.mark.parametrize(
    "change",
    [
        {"mph": 30},
        {"to": "11.9"},
        {"direction": "west"},
        {"train": "freight"},
        {"track": "2"},
        {"track": "siding"},
        {"head_end_only": True},
        {"somewhere": True},
        {"mph": None, "named_speed": "restricted"},
        {"when": {"cars": {"over": 50}}},
        {"unless": {"cars": {"under": 50}}},
    ],
)
def test_every_way_of_letting_some_train_go_faster_is_an_easing(change):
    assert keys(eased(hill(CURVE), hill(CURVE | change))) == ["curve"]


@pytest.mark.parametrize(
    "successors",
    [
        [CURVE | {"mph": 20}],
        [CURVE | {"to": "13", "name": "Renamed"}],
        [CURVE | {"mph": None, "prohibited": True}],
        [span(10, 11, mph=25), span(11, 12, mph=10)],
    ],
)
def test_what_is_at_least_as_strict_everywhere_is_no_easing(successors):
    assert eased(hill(CURVE), hill(*successors)) == []


def test_moving_a_station_eases_a_restriction_that_ends_there():
    slow = {"key": "slow", "from": "5", "to_station": "B", "mph": 10}
    before, after = (hill(slow, stations=[{"name": "B", "mp": mp}]) for mp in ("9", "8"))

    assert keys(eased(before, after)) == ["slow"]


def test_swapping_the_directions_eases_what_is_one_way():
    one_way = CURVE | {"key": "downhill", "direction": "west"}
    before, after = hill(CURVE, one_way), hill(CURVE, one_way, directions=("east", "west"))

    assert keys(eased(before, after)) == ["downhill"]


@pytest.mark.parametrize("edge", ["starts", "ends"])
def test_a_line_with_hours_of_its_own_cannot_stand_in_for_another(edge):
    after = hill(span(10, 12, mph=25))
    *others, line = after.entries
    later = replace(line, **{edge: line.starts + timedelta(days=1)})

    assert keys(eased(hill(CURVE), replace(after, entries=(*others, later)))) == ["curve"]
