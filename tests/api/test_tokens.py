import re
from datetime import timedelta
from io import StringIO

import pytest
import time_machine
from django.core.management import CommandError, call_command
from django.utils import timezone

from instructions.ledger.accounts import people
from instructions.models import Membership, Railroad, Token
from tests.support import ledger
from tests.support.api import CONFIRMED, DEMO, HILL, Caller, faults, secret_for

REGISTER = f"{DEMO}bulletins/"


def token_command(*arguments):
    output = StringIO()
    call_command("token", *arguments, stdout=output, stderr=StringIO())
    return output.getvalue().strip()


def test_a_private_railroad_is_as_good_as_absent_to_others(cast, private):
    ledger.publish(ledger.DEMO.replace("slug: demo", "slug: other"))
    stranger = Caller()
    stranger.force_login(cast.stranger)
    for caller in (Caller(), stranger, Caller("Dispatch", "publish", "other")):
        hidden, absent = caller.get(f"{HILL}?x=1"), caller.get(HILL.replace("demo", "none"))
        assert (hidden.status_code, hidden.text) == (404, absent.text.replace("none", "demo"))
        assert [row["slug"] for row in caller.rows("/api/v1/railroads/")] == ["other"]
    signed_in = Caller()
    signed_in.force_login(cast.crew)
    for caller in (signed_in, Caller(cast.crew)):
        assert caller.read(DEMO)["name"] == "Demo Lines"
        assert len(caller.rows("/api/v1/railroads/", limit=1)) == 2


def test_a_token_is_for_one_railroad_even_if_its_holder_works_on_two(cast):
    other = ledger.publish(ledger.DEMO.replace("slug: demo", "slug: other")).railroad
    Membership.objects.create(user=cast.superintendent, railroad=other, role="superintendent")
    caller = Caller(cast.superintendent, "publish", "other")
    faults(caller.post(REGISTER, ledger.slow_order()), 403)
    Railroad.objects.update(public=False)
    faults(caller.get(HILL), 404)


def test_each_access_allows_only_so_much(cast):
    draft = Caller(cast.superintendent, "draft").draft(ledger.slow_order())
    signed_in = Caller()
    signed_in.force_login(cast.superintendent)
    callers = [signed_in, *(Caller(cast.superintendent, access) for access in Token.Access.values)]

    def statuses(method, path, *body):
        return [getattr(caller, method)(path, *body).status_code for caller in callers]

    assert statuses("get", draft) == [404, 404, 200, 200]
    assert statuses("get", f"{DEMO}drafts/") == [401, 403, 200, 200]
    assert statuses("get", f"{draft}checks/") == [401, 403, 200, 200]
    assert statuses("post", REGISTER, ledger.slow_order()) == [401, 403, 201, 201]
    assert statuses("post", f"{draft}publish/") == [401, 403, 403, 200]
    assert statuses("post", f"{draft}void/", CONFIRMED) == [401, 403, 403, 200]


def test_a_token_has_only_the_rights_that_its_holder_has_now(cast, publisher, demo):
    draft = publisher.draft(ledger.slow_order("110.0", "111.0", subdivision="valley"))
    member = cast.superintendent.memberships
    member.update(role="editor")
    faults(publisher.post(f"{draft}publish/"), 403)
    member.get().divisions.set(demo.scopes.filter(slug="north"))
    faults(publisher.get(draft), 404)
    assert publisher.rows(f"{DEMO}drafts/") == []
    faults(publisher.post(REGISTER, ledger.slow_order("110.0", "111.0", 10, "valley")), 403)
    member.update(active=False)
    faults(publisher.get(HILL), 401)


def test_an_expired_or_unknown_token_is_refused_even_where_none_is_needed(demo):
    expired = secret_for("Dispatch", days=1, now=timezone.now() - timedelta(days=1))
    for secret in (expired, "hb_wrong", "\xe9"):
        for path in (HILL, "/api/v1/railroads/"):
            response = Caller(secret=secret).get(path)
            assert (faults(response, 401), response["WWW-Authenticate"]) == ({}, "Bearer")


def test_last_use_is_noted_once_a_minute(demo):
    caller, start = Caller("Dispatch"), timezone.now()
    for seconds, noted in ((0, 0), (59, 0), (60, 60)):
        with time_machine.travel(start + timedelta(seconds=seconds), tick=False):
            caller.read(DEMO)
        assert round((Token.objects.get().last_used_at - start).total_seconds()) == noted


def test_the_operator_creates_lists_and_revokes(private):
    secret = token_command("create", "--railroad=demo", "--system=Crew calling")
    token = Token.objects.get()
    assert secret not in str(Token.objects.values().get())
    assert not token.user.has_usable_password()
    assert Caller().get(HILL, headers={"Authorization": f"Token {secret}"}).status_code == 200
    assert re.search(r"Crew calling \(system\).* read +active .* C[SD]T$", token_command("list"))
    token_command("revoke", str(token.pk))
    faults(Caller(secret=secret).get(HILL), 401)


def test_the_command_says_what_is_wrong(cast):
    wrong = {
        "--railroad=none --system=A": "--railroad: there is no railroad 'none'",
        "--railroad=demo --user=nobody": "--user: nobody has",
        "--railroad=demo --user=editor --access=publish": "needs the role of superintendent",
        "--railroad=demo --system=A --days=99999999999": "--days",
        "--railroad=demo --system=?": "--system",
    }
    for arguments, message in wrong.items():
        with pytest.raises(CommandError, match=message):
            token_command("create", *arguments.split())
    assert not Token.objects.exists()


def test_the_desk_shows_a_token_once_and_revokes_it(cast, client, demo):
    form = {
        "railroad": demo.pk,
        "name": "Mirror",
        "system": "Dispatch",
        "access": "read",
        "days": 9,
    }
    client.force_login(cast.editor)
    assert "Only a superintendent" in client.post("/admin/tokens/", form).text
    own = form | {"system": "", "access": "publish"}
    assert "needs the role" in client.post("/admin/tokens/", own).text

    client.force_login(cast.superintendent)
    secret = re.search(r'id="secret">(.*?)<', client.post("/admin/tokens/", form).text)[1]
    assert Caller(secret=secret).get(HILL).status_code == 200
    assert secret not in client.get("/admin/tokens/").text
    revoke = f"/admin/tokens/{Token.objects.get().pk}/revoke/"

    client.force_login(cast.editor)
    assert client.post(revoke).status_code == 404
    client.force_login(cast.second)
    assert "is revoked" in client.post(revoke, follow=True).text
    faults(Caller(secret=secret).get(HILL), 401)


def test_a_system_is_not_among_the_people(cast):
    secret_for("Dispatch", "publish")
    assert {member.user for member in people.listed_for(cast.second)} == {
        cast.crew,
        cast.editor,
        cast.superintendent,
        cast.second,
    }
