import re

import pytest
from django.contrib.auth.models import User
from django.test import Client

from instructions.models import Membership, Railroad
from tests.support.ledger import PASSWORD, person
from tests.support.pages import read

PEOPLE = "/admin/instructions/membership/"
NEW = {"new_password1": "quite another phrase", "new_password2": "quite another phrase"}


@pytest.fixture
def desk(client, cast):
    client.force_login(cast.superintendent)
    return client


@pytest.fixture
def other(db):
    return Railroad.objects.create(slug="other", name="Other Lines", time_zone="UTC")


@pytest.fixture
def north(demo):
    return demo.scopes.get(slug="north")


@pytest.fixture
def limited(demo, north):
    user = person("limited", demo, "superintendent")
    user.memberships.get().divisions.add(north)
    return user


def member(user):
    return user.memberships.get(railroad__slug="demo")


def add(client, railroad, username, role="crew", **more):
    fields = {"railroad": railroad.pk, "username": username, "role": role, "active": "on"}
    return client.post(f"{PEOPLE}add/", fields | more)


def change(client, user, **fields):
    given = {"role": member(user).role, "active": "on", "email": user.email} | fields
    return client.post(f"{PEOPLE}{member(user).pk}/change/", {k: v for k, v in given.items() if v})


def ask_for_link(client, user, **fields):
    return client.post(f"/admin/people/{member(user).pk}/password/", fields)


def link_in(text):
    return re.search(r"/accounts/reset/[\w-]+/[\w-]+/", text)[0]


def test_a_new_person_chooses_his_password_through_a_link(desk, demo):
    hill = demo.scopes.get(slug="hill")
    added = add(desk, demo, "4471", first_name="Ida", subdivisions=[hill.pk])
    link, his = link_in(desk.post(added.url).text), Client()
    his.post(his.get(link).url, NEW)
    his.post("/accounts/login/", {"username": "4471", "password": NEW["new_password1"]})
    assert next(read(his.get("/my/")).all("h1")).text == "Briefing Ida"
    assert list(Membership.objects.get(user__username="4471").subdivisions.all()) == [hill]
    assert "has been used" in Client().get(link).text


def test_with_mail_the_link_is_sent_and_not_shown(desk, cast, settings, mailoutbox):
    settings.SMTP_CONFIGURED = True
    assert "/accounts/reset/" not in ask_for_link(desk, cast.crew).text
    assert mailoutbox[0].to == ["crew@example.com"]
    assert Client().get(link_in(mailoutbox[0].body)).status_code == 302


def test_a_lost_phone_can_be_signed_out(desk, cast):
    phone = Client()
    phone.force_login(cast.crew)
    link = link_in(ask_for_link(desk, cast.crew, lock="on").text)
    assert phone.get("/my/").status_code == 302
    assert phone.get(link).status_code == 302


def test_deactivation_holds_from_the_next_request(desk, cast):
    his = Client()
    his.force_login(cast.editor)
    change(desk, cast.editor, active="")
    assert his.get("/admin/").url.startswith("/accounts/login/")
    credentials = {"username": "editor", "password": PASSWORD}
    assert his.post("/accounts/login/", credentials).status_code == 200
    change(desk, cast.editor)
    assert his.post("/accounts/login/", credentials).status_code == 302


def test_deactivation_leaves_his_other_railroad_alone(desk, cast, demo, other):
    Membership.objects.create(user=cast.crew, railroad=other)
    Railroad.objects.update(public=False)
    his = Client()
    his.force_login(cast.crew)
    change(desk, cast.crew, active="")
    assert his.get("/demo/").status_code == 404
    assert "Other Lines" in his.get("/my/").text


@pytest.mark.parametrize("beyond", ["superuser", "another railroad", "once on another railroad"])
def test_an_account_with_more_rights_cannot_be_taken_over(desk, cast, other, beyond):
    if beyond == "superuser":
        User.objects.filter(pk=cast.crew.pk).update(is_superuser=True)
    else:
        Membership.objects.create(user=cast.crew, railroad=other, active="once" not in beyond)
    assert ask_for_link(desk, cast.crew).status_code == 403
    assert change(desk, cast.crew, email="mine@example.com").status_code == 302
    cast.crew.refresh_from_db()
    assert cast.crew.email == "crew@example.com"


def test_somebody_elses_account_cannot_be_adopted(desk, demo, other):
    person("theirs", other)
    for name in ("theirs", "THEIRS", "stranger"):
        assert "user name is taken" in add(desk, demo, name).text
    assert "already listed" in add(desk, demo, "crew").text


def test_a_superintendent_of_both_may_list_one_person_on_both(desk, cast, other):
    Membership.objects.create(user=cast.superintendent, railroad=other, role="superintendent")
    add(desk, other, "crew")
    assert cast.crew.memberships.count() == 2
    assert User.objects.get(username="crew").email == "crew@example.com"


def test_a_link_dies_when_the_account_gains_rights(desk, cast, other):
    link = link_in(ask_for_link(desk, cast.crew).text)
    Membership.objects.create(user=cast.crew, railroad=other, role="superintendent")
    assert "has been used" in Client().get(link).text


def test_one_limited_to_divisions_reaches_nobody_wider(client, cast, limited):
    client.force_login(limited)
    for wider in (cast.editor, cast.superintendent):
        assert ask_for_link(client, wider).status_code == 403
        assert change(client, wider, role="crew").status_code == 403
        assert client.get(f"{PEOPLE}{member(wider).pk}/change/").status_code == 200
    assert ask_for_link(client, cast.crew).status_code == 200


def test_one_limited_to_divisions_grants_no_more_than_he_has(client, cast, demo, limited, north):
    south = demo.scopes.create(kind="division", slug="south", name="South Division")
    client.force_login(limited)
    for refused in (
        change(client, limited),
        change(client, limited, divisions=[north.pk, south.pk]),
        change(client, cast.crew, role="editor"),
        add(client, demo, "puppet", "superintendent"),
    ):
        assert "only within your own divisions" in refused.text
    assert list(member(limited).divisions.all()) == [north]
    assert change(client, cast.crew, role="editor", divisions=[north.pk]).status_code == 302


def test_the_last_superintendent_stays(desk, cast, north):
    assert change(desk, cast.second, active="").status_code == 302
    for step in ({"active": ""}, {"role": "editor"}, {"divisions": [north.pk]}):
        assert "last superintendent" in change(desk, cast.superintendent, **step).text
    assert change(desk, cast.superintendent, first_name="Sam").status_code == 302


def test_another_railroads_people_appear_nowhere(desk, other):
    theirs = person("theirs", other).memberships.get()
    for page in (PEOPLE, f"{PEOPLE}?q=their", f"{PEOPLE}add/"):
        response = desk.get(page, follow=True)
        assert response.status_code == 200
        assert not re.search("theirs|Other Lines", response.text)
    assert desk.get(f"{PEOPLE}{theirs.pk}/change/").status_code == 302
    for page in ("password", "acknowledgments"):
        assert desk.get(f"/admin/people/{theirs.pk}/{page}/").status_code == 404
    assert add(desk, other, "spy").status_code == 200
    assert not User.objects.filter(username="spy").exists()


def test_an_editor_has_no_people(client, cast):
    client.force_login(cast.editor)
    assert client.get(PEOPLE).status_code == 403
    assert ask_for_link(client, cast.crew).status_code == 403
