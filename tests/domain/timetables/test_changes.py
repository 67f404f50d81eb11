from instructions.domain.timetables.changes import changed_words, compare
from tests.support.values import span, timetable_of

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
