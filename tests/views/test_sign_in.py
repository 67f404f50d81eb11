import re
from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from tests.support.ledger import PASSWORD, person

NEW = {"new_password1": "quite another phrase", "new_password2": "quite another phrase"}


def sign_in(client, username="crew", password=PASSWORD, **more):
    return client.post("/accounts/login/", {"username": username, "password": password, **more})


def signed_in(client):
    return client.get("/accounts/password/").status_code == 200


def test_signing_in_and_out(client, cast):
    assert sign_in(client, next="/demo/").url == "/demo/"
    assert signed_in(client)
    client.post("/accounts/logout/")
    assert not signed_in(client)


def test_next_never_leaves_the_portal(client, cast):
    assert sign_in(client, next="https://elsewhere.example/").url == "/my/"


@pytest.mark.parametrize("username", ["nobody", "cr\x00ew", "x" * 5000, ""])
def test_a_bad_name_is_a_form_error(client, cast, username):
    response = sign_in(client, username)
    assert response.status_code == 200
    assert response.context_data["form"].errors


def test_five_failures_pause_one_name_for_a_while(client, cast):
    for _ in range(5):
        sign_in(client, password="wrong")
    locked = sign_in(client)
    assert locked.status_code == 429
    assert "15 minutes" in locked.text
    assert not signed_in(client)
    assert sign_in(client, "editor").status_code == 302
    with time_machine.travel(timezone.now() + timedelta(minutes=16)):
        assert sign_in(client).status_code == 302


def test_changing_a_password_needs_the_old_one(client, cast):
    sign_in(client)
    assert client.post("/accounts/password/", {"old_password": "wrong", **NEW}).status_code == 200
    client.post("/accounts/password/", {"old_password": PASSWORD, **NEW})
    cast.crew.refresh_from_db()
    assert cast.crew.check_password(NEW["new_password1"])


def test_without_mail_the_reset_page_says_whom_to_ask(client, cast, settings, mailoutbox):
    settings.SMTP_CONFIGURED = False
    response = client.post("/accounts/reset/", {"email": "crew@example.com"})
    assert "Ask your superintendent" in response.text
    assert not mailoutbox


def test_a_mailed_link_works_once_and_ends_a_lockout(client, db, settings, mailoutbox):
    settings.SMTP_CONFIGURED, settings.PUBLIC_URL = True, "https://timetable.example.com"
    person("forgetful")
    for _ in range(5):
        sign_in(client, "forgetful", "wrong")
    for address in ("Forgetful@example.com", "forgetful@example.com", "nobody@example.com"):
        assert client.post("/accounts/reset/", {"email": address}).url == "/accounts/reset/sent/"
    (mail,) = mailoutbox
    link = re.search(r"https://timetable\.example\.com(\S+)", mail.body)[1]

    client.post(client.get(link).url, NEW)

    assert sign_in(client, "forgetful", NEW["new_password1"]).status_code == 302
    assert "has been used" in client.get(link).text


@pytest.mark.parametrize("uid", ["MQ", "AA", "____", "OTk5OTk5OTk5OTk5OTk5OTk5OTk5OTk5"])
def test_a_mangled_link_says_so(client, cast, uid):
    assert "only partly copied" in client.get(f"/accounts/reset/{uid}/abc-def/").text
