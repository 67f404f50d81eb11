from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone
from instructions.domain.changes import eased
from instructions.ledger.heads import subdivision_head
from instructions.ledger.in_force import Without, timetable_without
from instructions.ledger.review import eased_words, review

from tests.support import ledger
from tests.support.values import ask, keys, span, timetable_of

CURVE = span(10, 12, key="curve", mph=25)


def hill(*restrictions):
    maximum = span(0, 30, key="maximum", mph=49)
    return timetable_of(mileposts=[span(0, 30, key="line")], restrictions=[maximum, *restrictions])


def test_two_timetables_are_compared():
    (change,) = eased(hill(CURVE), hill(CURVE | {"mph": 30}))

    assert eased_words(change).startswith("eases 25 mph")
    assert eased(hill(CURVE), hill(span(10, 12, mph=25))) == []


@pytest.mark.parametrize("edge", ["starts", "ends"])
def test_a_line_with_hours_of_its_own_cannot_stand_in_for_another(edge):
    after = hill(span(10, 12, mph=25))
    *others, line = after.entries
    later = replace(line, **{edge: line.starts + timedelta(days=1)})

    assert keys(eased(hill(CURVE), replace(after, entries=(*others, later)))) == ["curve"]


def test_an_effect_lists_its_easings(demo):
    draft = ledger.draft(ledger.order(restrictions=[span(10, 11, key="curve", mph=40)]))

    assert keys(review(draft, timezone.now()).effects[0].eased()) == ["curve"]


def test_a_timetable_is_read_without_a_bulletin(demo):
    lower = ledger.publish(ledger.order(restrictions=[span(10, 11, key="curve", mph=10)]))

    left = timetable_without(subdivision_head("demo", "hill"), timezone.now(), Without(lower.pk))

    assert ask(left, "10.5").mph == 25
