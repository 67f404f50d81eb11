from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from instructions.ledger.reading.open_lines import open_lines
from instructions.ledger.writing.voiding import void
from instructions.models import Railroad
from tests.support import ledger
from tests.support.screens import change, desk


def days(count):
    return (timezone.now() + timedelta(days=count)).isoformat()


def panel(text, title, following):
    return text[text.index(title) : text.index(following)]


def test_it_tells_what_waits_and_what_is_coming(cast):
    ledger.publish(ledger.slow_order(mph=15, effective=days(-2), ends=days(1)))
    ledger.publish(ledger.slow_order(mph=10, effective=days(-30)))
    for title, count in (("Soon", 3), ("Far off", 30)):
        ledger.publish(ledger.order(kind="notice", effective=days(count)) | {"title": title})
    change(cast.editor).send(mph="20").follow("Review").send(act="ask")
    text = desk(cast.superintendent, "index").text
    assert "Draft general order" in panel(text, "Awaiting my approval", "My drafts")
    assert "Draft" not in panel(text, "My drafts", "Taking effect")
    assert "Soon" in panel(text, "Taking effect", "Expiring") and "Far off" not in text
    assert "15 mph" in panel(text, "Expiring", "Open slow orders")
    slow = panel(text, "Open slow orders", "The railroad")
    assert slow.index("10 mph") < slow.index("15 mph")
    assert "Draft general order" in panel(desk(cast.editor, "index").text, "My drafts", "Taking")


def test_open_lines_follow_publications_voids_and_expiry(demo):
    def open_now(later=0):
        moment = timezone.now() + timedelta(days=later)
        return {line.bulletin_id for line in open_lines(Railroad.objects.get(), moment)}

    whole, single = (ledger.publish(ledger.slow_order()) for _ in range(2))
    assert open_now() == {whole.pk, single.pk}
    ending = ledger.publish(ledger.slow_order(ends=days(1)))
    void(whole, by=None, now=timezone.now(), reason="Repaired")
    assert open_now() == {single.pk, ending.pk}
    void(single, single.entries.get(), by=None, now=timezone.now(), reason="Repaired")
    assert (open_now(), open_now(later=2)) == ({ending.pk}, set())


@pytest.mark.parametrize(
    ("name", "most"),
    [
        ("index", 50),
        ("open-lines", 16),
        ("record", 12),
        ("track-bulletin", 10),
        ("instructions_bulletin_changelist", 12),
        ("instructions_subdivision_changelist", 12),
    ],
)
def test_queries_do_not_grow_with_the_lists(cast, name, most):
    def queries():
        ledger.publish(ledger.slow_order(ends=days(1)))
        ledger.draft(ledger.order(text="Words"), by=cast.superintendent)
        page = desk(cast.superintendent, name)
        with CaptureQueriesContext(connection) as made:
            page.client.get(page.address)
        return len(made)

    # Acknowledgments are counted for the last six bulletins.
    for _ in range(4 if name == "index" else 0):
        ledger.publish(ledger.slow_order())
    first, *later = (queries() for _ in range(3))
    assert later == [first, first]
    assert first <= most
