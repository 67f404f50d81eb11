"""Real connections, one a thread."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection
from django.utils import timezone

from instructions.domain.validation.findings import RefusedError
from instructions.ledger.writing.publishing import publish
from instructions.models import Bulletin
from tests.support import ledger
from tests.support.values import span

pytestmark = pytest.mark.django_db(transaction=True)
AT_ONCE = 3  # the pool also serves the test's own thread


def publish_at_once(drafts, by):
    start = Barrier(AT_ONCE)

    def one(pk):
        try:
            draft = Bulletin.objects.get(pk=pk)
            start.wait(30)
            return publish(draft, by=by, now=timezone.now(), confirmed=True, reason="Checked")
        except RefusedError as refusal:
            return refusal
        finally:
            connection.close()

    with ThreadPoolExecutor(AT_ONCE) as pool:
        return list(pool.map(one, [draft.pk for draft in drafts]))


def test_publishing_at_once_loses_nothing_and_leaves_no_gap(demo, cast):
    drafts = [ledger.draft(ledger.slow_order(key=f"slow-{n}")) for n in range(4 * AT_ONCE)]

    publish_at_once(drafts, cast.superintendent)

    acts = list(demo.publications.order_by("serial").select_related("bulletin"))[1:]
    assert [act.bulletin.sequence for act in acts] == list(range(1, len(drafts) + 1))
    assert [act.serial for act in acts] == list(range(2, len(drafts) + 2))
    assert [act.at for act in acts] == sorted(act.at for act in acts)
    assert sum(entry.temporary for entry in ledger.timetable().restrictions) == len(drafts)


def test_a_double_click_publishes_once(cast):
    results = publish_at_once([ledger.draft(ledger.slow_order())] * AT_ONCE, cast.superintendent)

    assert len({publication.pk for publication in results}) == 1


def test_of_rival_changes_to_one_entry_only_the_first_is_published(cast):
    rivals = [span(10, 11, key="curve", mph=10 + number) for number in range(AT_ONCE)]
    drafts = [ledger.draft(ledger.order(restrictions=[rival])) for rival in rivals]

    results = publish_at_once(drafts, cast.superintendent)

    refused = [result for result in results if isinstance(result, RefusedError)]
    assert [result.findings[0].code for result in refused] == ["stale"] * (AT_ONCE - 1)
