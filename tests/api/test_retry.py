from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from django.db import connection

from instructions.models import Bulletin, Publication
from tests.support import ledger
from tests.support.api import CONFIRMED, DEMO, Caller, faults

REGISTER = f"{DEMO}bulletins/"
KEY = {"Idempotency-Key": "defect 4711"}


def test_a_retry_is_answered_as_the_first_try_was(publisher, cast):
    first = publisher.post(REGISTER, ledger.slow_order(), headers=KEY)
    publisher.post(f"{first['Location']}publish/")
    renewed = Caller(cast.superintendent, "draft")
    again = renewed.post(REGISTER, ledger.slow_order(), headers=KEY)
    assert (again.status_code, again.json()) == (201, first.json())
    assert (again["Location"], again["ETag"]) == (first["Location"], first["ETag"])
    assert again["Idempotent-Replayed"] == "true"
    assert Bulletin.objects.filter(kind="track_bulletin").count() == 1

    void, key = f"{first['Location']}void/", {"Idempotency-Key": "repaired"}
    assert [publisher.post(void, CONFIRMED, headers=key).status_code for _ in "12"] == [200, 200]
    assert Publication.objects.filter(action="void").count() == 1


def test_a_key_is_one_callers_name_for_one_request(publisher, cast):
    faults(publisher.post(REGISTER, ledger.slow_order(mph=0), headers=KEY))
    assert publisher.post(REGISTER, ledger.slow_order(mph=10), headers=KEY).status_code == 201
    other = publisher.post(REGISTER, ledger.slow_order(mph=15), headers=KEY)
    assert "Idempotency-Key" in faults(other, 422)
    editor = Caller(cast.editor, "draft")
    assert editor.post(REGISTER, ledger.slow_order(mph=15), headers=KEY).status_code == 201
    too_long = {"Idempotency-Key": "x" * 256}
    assert "Idempotency-Key" in faults(editor.post(REGISTER, ledger.slow_order(), headers=too_long))


def test_retries_at_the_same_instant_make_one_bulletin(transactional_db, publisher):
    together = Barrier(4)

    def post(_):
        together.wait()
        try:
            return Caller(secret=publisher.secret).post(REGISTER, ledger.slow_order(), headers=KEY)
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        answers = {(each.status_code, each.json()["id"]) for each in pool.map(post, range(4))}
    assert answers == {(201, Bulletin.objects.get(kind="track_bulletin").pk)}
