"""A page that fails says why, and never that the track is clear."""

import pytest
from django.core.exceptions import PermissionDenied
from django.test import Client
from django.views import defaults

from tests.support.pages import read


@pytest.mark.parametrize(
    ("path", "says"),
    [
        ("/demo/nowhere/", "Demo Lines has no subdivision nowhere."),
        ("/demo/divisions/south/", "Demo Lines has no division south."),
        ("/nowhere/", "There is no railroad “nowhere”"),
        ("/a/b/c/d/e/f", "There is no page at this address."),
    ],
)
def test_not_found(client, demo, path, says):
    text = read(client.get(path), 404).text
    assert says in text and "does not mean that there are no restrictions" in text


def test_a_failure_needs_no_database(rf):
    assert "ask the dispatcher" in read(defaults.server_error(rf.get("/demo/hill/")), 500).text


def test_a_refusal_gives_its_reason(rf):
    response = defaults.permission_denied(rf.get("/"), PermissionDenied("This needs an editor."))
    assert "This needs an editor." in read(response, 403).text


def test_a_stale_form_says_what_to_do(db):
    response = Client(enforce_csrf_checks=True).post("/accounts/login/")
    assert "reload the page" in read(response, 403).text


def test_a_wrong_host_name_is_a_400(client, db):
    assert "cannot be read" in read(client.get("/", headers={"Host": "wrong.invalid"}), 400).text
