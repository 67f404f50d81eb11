"""Every route, tried by every kind of person, against the table in `rules`."""

import json
import re
from collections import defaultdict
from contextlib import contextmanager
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.db import connection, transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, resolve

from tests.printing.reading import Printed, squeezed

from . import world as worlds
from .matrix import PEOPLE, RULES, WHO

# What any request may write, about itself: that is not a change to the railroad.
_BOOKKEEPING = re.compile(r'django_session|axes_|instructions_search|SET "last_used_at"')
_WRITE = re.compile(r"\s*(INSERT|UPDATE|DELETE)\b")


@pytest.fixture(scope="module")
def world(module_db):
    with module_db.unblock():
        built = worlds.build()
    built.client = Client()
    return built


def routes(patterns, above=""):
    for pattern in patterns:
        route = above + str(pattern.pattern).removeprefix("^")
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, route)
        else:
            yield route


def test_every_route_has_a_stated_rule():
    names = defaultdict(lambda: 1, upload="00000000-0000-0000-0000-000000000000")
    stated = defaultdict(set)
    for rule in RULES:
        match = resolve(rule.address.format_map(names).partition("?")[0])
        route, api_view = match.route.removeprefix("^"), getattr(match.func, "cls", None)
        stated[route, api_view] |= {write.method for write in rule.writes}
    assert set(routes(get_resolver().url_patterns)) == {route for route, _ in stated}
    for (route, api_view), methods in stated.items():
        if api_view:
            offered = {
                m for m in ("POST", "PUT", "PATCH", "DELETE") if hasattr(api_view, m.lower())
            }
            assert methods == offered, route


@contextmanager
def undone():
    """Yields the list of what was written meanwhile, and then takes it all back."""
    written, marks = [], {}

    def note(execute, sql, *rest):
        result, words = execute(sql, *rest), str(sql)
        if words.startswith("SAVEPOINT"):
            marks[words.split()[-1]] = len(written)
        elif words.startswith("ROLLBACK TO"):
            del written[marks[words.split()[-1]] :]
        elif _WRITE.match(words) and not _BOOKKEEPING.search(words) and rest[2]["cursor"].rowcount:
            written.append(words[:60])
        return result

    with transaction.atomic():
        with connection.execute_wrapper(note):
            yield written
        transaction.set_rollback(True)


def legible(response):
    if response.get("Content-Type") == "application/pdf":
        return Printed(response.content).text
    content = response.content
    if content.startswith(b"PK"):
        with ZipFile(BytesIO(content)) as workbook:
            content = b"".join(map(workbook.read, workbook.namelist()))
    return squeezed(content.decode() + str(response.headers))


def ask(world, person, method, address, body=None, session=False):
    """The response and what it wrote. No response may tell this person a secret."""
    cookie, token = world.callers[person]
    to_api = address.startswith("/api/")
    options = {"headers": token if to_api and not session else cookie}
    if method != "GET" and to_api:
        options |= {"data": json.dumps(body), "content_type": "application/json"}
    elif method != "GET":
        names = world.names | {"person": person}
        typed = {k: v() if callable(v) else str(v).format(**names) for k, v in body.items()}
        options["data"] = typed | {"seen": names["seen"]}
    world.client.cookies.clear()
    with undone() as written:
        response = getattr(world.client, method.lower())(address, **options)
    shown = legible(response)
    secrets = (s for who, kept in worlds.SECRETS.items() if person not in WHO[who] for s in kept)
    assert not [s for s in secrets if squeezed(s) in shown], f"{method} leaks to the {person}"
    return response, written


def opens(world, person, address):
    response, written = ask(world, person, "GET", address)
    assert not written, f"a GET by the {person} writes"
    if response.status_code in (301, 302):
        # Being sent to sign in, or back to where one came from, is a refusal.
        onward = response.url
        turned_away = onward.startswith("/accounts/login/") or onward in (
            "/admin/",
            "/admin/import/",
        )
        return address == "/admin/login/" if turned_away else opens(world, person, onward)
    assert response.status_code in (200, 401, 403, 404, 405), response.text[-600:]
    return response.status_code == 200


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.address)
def test_it_answers_only_those_with_the_right(world, db, rule):
    address = rule.address.format(**world.names)
    assert {person for person in PEOPLE if opens(world, person, address)} == rule.readers
    for method, who, body in rule.writes:
        tried = {each: ask(world, each, method, address, worlds.BODIES[body]) for each in PEOPLE}
        assert {each for each, (_, written) in tried.items() if written} == who, method
    if address.startswith("/api/"):
        # Another site can make a browser send its cookie, so a session may only read.
        ask(world, "outsider", "GET", address, session=True)
        for method, _, body in rule.writes:
            assert not ask(world, "superintendent", method, address, worlds.BODIES[body], True)[1]
    if not rule.writes:
        assert not ask(world, "superintendent", "POST", address, {})[1], "state who may write"


def test_the_secrets_are_there_to_be_found(world, db):
    pages = ("/demo/print/", "/demo/export/?format=xlsx", "/admin/instructions/bulletin/")
    pages += ("/admin/tokens/", "/admin/instructions/webhook/{webhook}/change/")
    answers = (ask(world, "superintendent", "GET", page.format(**world.names)) for page in pages)
    shown = "".join(legible(response) for response, _ in answers)
    assert not [s for kept in worlds.SECRETS.values() for s in kept if squeezed(s) not in shown]
