"""What the middleware does to every request and response."""

import gzip
import logging

import pytest
from django.db import OperationalError
from django.http import HttpResponse
from django.urls import include, path

from portal import outage
from portal.logs import LineFormatter

pytestmark = pytest.mark.urls(__name__)

TEXT = b"Restricted speed. " * 100
TOKEN = "c0ffee" * 6


def text(request, **captured):
    return HttpResponse(TEXT, headers=request.GET.dict())


def crash(request, **captured):
    raise ValueError("a fault")


def lose_database(request):
    raise OperationalError("connection to db.internal failed")


def lose_database_in_middleware(get_response):
    return lose_database


handler500 = outage.server_error
urlpatterns = [
    path("text/", text),
    path("invitation/<token>/", text),
    path("api/crash/<token>/", crash),
    path("down/", lose_database),
    path("api/down/", lose_database),
    path("", include("portal.urls")),  # the error pages link to the rest of the site
]


@pytest.fixture
def log(caplog):
    caplog.handler.setFormatter(LineFormatter())
    return caplog


def test_a_browser_is_told_to_run_nothing_inline_or_foreign(page):
    policy = page.goto("/healthz").headers["content-security-policy"]
    assert policy.startswith("default-src 'none'; script-src 'self'; style-src 'self';")
    assert "unsafe" not in policy


def test_static_files_are_compressed_with_no_collectstatic(client):
    response = client.get("/static/admin/css/base.css", headers={"Accept-Encoding": "gzip"})
    assert b"body" in gzip.decompress(response.getvalue())


def test_a_range_of_a_file_is_not_compressed(client):
    headers = {"Accept-Encoding": "gzip", "Range": "bytes=0-999"}
    response = client.get("/static/admin/css/base.css", headers=headers)
    assert (response.status_code, len(response.getvalue())) == (206, 1000)


@pytest.mark.parametrize(
    ("headers", "compressed"),
    [
        ({"Content-Type": "text/html"}, True),
        ({"Content-Type": "application/json"}, True),
        ({"Content-Type": "application/pdf"}, False),
        ({"Content-Type": "application/vnd.openxmlformats-officedocument.spreadsheetml"}, False),
        ({"Content-Encoding": "gzip"}, False),
    ],
)
def test_text_is_compressed_once(client, headers, compressed):
    body = client.get("/text/", headers, headers={"Accept-Encoding": "gzip"}).content
    assert (gzip.decompress(body) if compressed else body) == TEXT


def test_an_unknown_host_is_refused(client):
    assert client.get("/text/", headers={"Host": "elsewhere.example"}).status_code == 400


@pytest.mark.parametrize("in_middleware", [False, True])
def test_an_outage_is_a_503_that_gives_nothing_away(client, settings, in_middleware):
    if in_middleware:
        settings.MIDDLEWARE = [*settings.MIDDLEWARE, f"{__name__}.lose_database_in_middleware"]
        client.raise_request_exception = False
    page, api = client.get("/down/"), client.get("/api/down/")
    assert api["Content-Type"] == "application/problem+json"
    assert page["Content-Type"].startswith("text/html")
    for response in (page, api):
        assert (response.status_code, response["Cache-Control"]) == (503, "no-store")
        assert "does not mean that there are no restrictions" in response.text
        assert "db.internal" not in response.text


def test_a_crash_is_logged_under_the_requests_id(client, log):
    client.raise_request_exception = False
    response = client.get(f"/api/crash/{TOKEN}/")
    assert response.json()["status"] == 500
    assert f"ERROR {response['X-Request-ID']} Internal Server Error: /api/crash/*/" in log.text
    assert "ValueError: a fault" in log.text


@pytest.mark.parametrize(
    "address", [f"/invitation/{TOKEN}/", f"/invitation/{TOKEN}", f"/text/?token={TOKEN}"]
)
def test_tokens_stay_out_of_the_log(client, log, address):
    response = client.get(address, headers={"Authorization": f"Bearer {TOKEN}"})
    assert f"{response['X-Request-ID']} 127.0.0.1 GET /" in log.text
    assert TOKEN not in log.text


def test_a_message_is_one_line(log):
    logging.getLogger("portal").info("Bulletin %s", "7\nERROR forged")
    assert log.text.endswith(" INFO - Bulletin 7 ERROR forged\n")


@pytest.mark.parametrize(("offered", "kept"), [("from-the-proxy", True), ("with a space", False)])
def test_a_sound_request_id_is_kept(client, offered, kept):
    response = client.get("/text/", headers={"X-Request-ID": offered})
    assert (response["X-Request-ID"] == offered) is kept


@pytest.mark.parametrize(("proxy", "address"), [(False, "127.0.0.1"), (True, "127.0.0.3")])
def test_only_our_own_proxy_names_the_client(client, settings, proxy, address):
    settings.BEHIND_TLS_PROXY = proxy
    response = client.get("/text/", headers={"X-Forwarded-For": "127.0.0.2, 127.0.0.3"})
    assert response.wsgi_request.META["REMOTE_ADDR"] == address
