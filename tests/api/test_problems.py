import runpy
from datetime import UTC, datetime

import pytest
import time_machine
from django.db import OperationalError

from instructions.api import auth
from portal.settings import api as api_settings
from tests.support.api import DEMO, HILL, Caller, faults


def test_a_wrong_parameter_is_named(anyone):
    wrong = {
        "at=yesterday": "at",
        "at=": "at",
        "at=%00": "at",
        "at=9999-12-31": "at",
        "at=2024-11-03T01:30": "at",
        "known_at=2024-03-10T02:30": "known_at",
        "at=2024-02-01&at=2024-02-02": "at",
        "colour=red": "colour",
    }
    for query, field in wrong.items():
        assert list(faults(anyone.get(f"{HILL}?{query}"))) == [field]
    faults(anyone.get(f"{HILL}?{'a=1&' * 2000}"))
    assert "did you mean known_at?" in faults(anyone.get(f"{HILL}?knownat=1"))["knownat"]


def test_unknown_addresses_and_methods_are_problems_too(anyone):
    for path in ("/api/v2/", HILL.rstrip("/"), f"{DEMO}bulletins/{10**30}/", f"{HILL}%00/"):
        faults(anyone.get(path), 404)
    faults(anyone.post("/api/v1/nothing/"), 404)
    refused = anyone.delete(HILL)
    faults(refused, 405)
    assert refused["Allow"] == anyone.options(HILL)["Allow"] == "GET, HEAD, OPTIONS"
    assert anyone.head(HILL)["ETag"] == anyone.get(HILL)["ETag"]


def test_a_bad_body_is_named(publisher, settings):
    path = f"{DEMO}bulletins/"
    assert "Content-Type" in faults(publisher.post(path, "a=1", "text/plain"), 415)
    for body in ("{", "[]", '{"kind": 1, "kind": 2}', "[" * 100_000):
        assert "body" in faults(publisher.post(path, body))
    assert {"kind", "effective"} <= faults(publisher.post(path)).keys()
    assert "title" in faults(publisher.post(path, '{"title": "\\ud800"}'))
    assert "publish" in faults(publisher.post(f"{path}?publish=true"))
    settings.API_MOST_BYTES = 100
    faults(publisher.post(path, {"text": "x" * 100}), 413)


@pytest.mark.parametrize(("error", "status"), [(OperationalError, 503), (ZeroDivisionError, 500)])
def test_a_failure_is_a_problem_and_never_an_empty_list(anyone, monkeypatch, client, error, status):
    def fail(*arguments):
        raise error

    monkeypatch.setattr(auth, "find_head", fail)
    client.raise_request_exception = False
    response = client.get(f"{HILL}restrictions/")
    faults(response, status)
    assert "not mean that there are no restrictions" in response.json()["detail"]


def test_too_many_requests_wait_for_the_next_minute(anyone, settings, django_assert_num_queries):
    settings.RATE_LIMIT, settings.API_REQUESTS_A_MINUTE = True, 2
    with time_machine.travel(datetime(2025, 1, 1, 0, 0, 45, tzinfo=UTC), tick=False) as clock:
        assert [anyone.get(HILL).status_code for _ in range(2)] == [200, 200]
        with django_assert_num_queries(0):
            refused = anyone.get(HILL)
        assert (faults(refused, 429), refused["Retry-After"]) == ({}, "15")
        assert anyone.get(HILL, REMOTE_ADDR="192.0.2.7").status_code == 200
        clock.shift(15)
        assert anyone.get(HILL).status_code == 200
        settings.RATE_LIMIT = False
        assert {anyone.get(HILL).status_code for _ in range(3)} == {200}


def test_only_listed_origins_may_call_from_a_browser(demo, settings, monkeypatch):
    origin = {"Origin": "https://dispatch.example.com"}
    assert "Access-Control-Allow-Origin" not in Caller().get(HILL, headers=origin)
    monkeypatch.setenv("HIGHBALL_CORS_ORIGINS", origin["Origin"])
    for name, value in runpy.run_path(api_settings.__file__).items():
        if name.startswith("CORS_"):
            setattr(settings, name, value)
    asked = Caller().options(HILL, headers=origin | {"Access-Control-Request-Method": "PUT"})
    for header in ("authorization", "if-match", "if-none-match", "idempotency-key"):
        assert header in asked["Access-Control-Allow-Headers"].lower()
    answer = Caller().get(HILL, headers=origin)
    assert "ETag" in answer["Access-Control-Expose-Headers"]
    assert "Access-Control-Allow-Credentials" not in answer
    other = Caller().get(HILL, headers={"Origin": "https://example.org"})
    assert "Access-Control-Allow-Origin" not in other
