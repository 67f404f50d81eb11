"""A private railroad with one of everything, and what is sent to change it."""

import re
from io import BytesIO
from types import SimpleNamespace
from urllib.parse import urlencode

from django.contrib.contenttypes.models import ContentType
from django.test import Client
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode

from instructions.admin.form_snapshot import FormSnapshot
from instructions.ledger.writing import voiding
from instructions.models import Bulletin, Delivery, Railroad, Scope, Token, Upload, Webhook
from instructions.views.freshness import PageVersion
from tests.support import api, ledger
from tests.support.screens import desk

# Words that only these people may ever be shown. No address in the table holds one.
SECRETS = {
    "crew": ("Private Lines", "Private Sub", "Private Division", "Private rail", "Bells"),
    "editor": ("Unannounced",),
    "superintendent": ("Brakeman", "dispatch.invalid", "whsec_"),
}

BOOK = """
railroad: demo
kind: general_order
effective: "2024-02-01 00:01"
system: {rulebook: own, rules: [{key: horns, title: Horns, text: Sound the horn.}]}
rulebooks:
  - slug: own
    name: Demo Rules
    rules:
      - {key: bells, type: rule, number: "6", title: Bells, text: Ring the bell.}
      - {type: definition, title: Restricted speed, text: At most 15 mph.}
"""
PLAN = """
railroad: demo
kind: general_order
effective: now
title: Unannounced title
text: Unannounced words
subdivisions:
  - slug: hill
    rules: [{key: plan, number: SI-15, title: Unannounced snow rule, text: Unannounced snow.}]
"""
SPUR = """
railroad: demo
kind: timetable
effective: now
subdivisions: [{slug: spur, name: Unannounced Spur, directions: [west, east]}]
"""
OTHER = """
railroad: {slug: other, name: Other Road, time_zone: UTC}
kind: timetable
effective: "2024-01-08 00:01"
subdivisions: [{slug: coast, name: Coast, directions: [west, east]}]
"""
SHEET = b"Subdivision,From,To,MPH,Name\nhill,3,4,20,Unannounced\n"


def build():
    # The schema's examples, which anybody may read, have the demo's own names.
    private = re.sub("Demo(?= Lines)|Hill(?= Sub)|North(?= Div)", "Private", ledger.DEMO)
    demo = ledger.publish(private.replace("public: true", "public: false")).railroad
    ledger.publish(BOOK)
    people = {
        role: ledger.person(role, demo, role) for role in ("crew", "editor", "superintendent")
    }
    people["outsider"] = ledger.person("outsider", ledger.publish(OTHER).railroad, "superintendent")
    second, now = ledger.person("Brakeman", demo, "superintendent"), timezone.now()
    hill = Scope.objects.get(slug="hill")
    for member in demo.memberships.all():
        member.subdivisions.add(hill)
    api.secret_for(second)
    token = Token.objects.get()

    slow = ledger.publish(ledger.slow_order(name="Private rail"))
    unasked = ledger.publish(ledger.slow_order("8", "9"))
    line, asker = slow.entries.get(), ledger.person("asker", demo, "superintendent")
    Railroad.objects.update(needs_approval=True)
    slow = Bulletin.objects.get(pk=slow.pk)
    why = {"reason": "Unannounced repair", "confirmed": True}
    asked = [voiding.void(slow, part, by=asker, now=timezone.now(), **why) for part in (None, line)]
    draft = ledger.draft(PLAN, by=asker)
    ledger.draft(SPUR, by=asker)
    draft.refresh_from_db()
    demo.refresh_from_db()

    webhook = Webhook.objects.create(railroad=demo, name="Feed", url="https://dispatch.invalid/")
    sent = {"type": "bulletin.published", "queued_at": now, "due_at": now}
    upload = {"by": people["editor"], "at": now, "name": "Unannounced.csv", "content": SHEET}
    things = {
        "railroad": demo,
        "slow": slow,
        "line": line,
        "unasked": unasked,
        "unasked_line": unasked.entries.get(),
        "draft": draft,
        "drafted": draft.entries.get(),
        **{
            key: demo.bulletins.get(number="1", kind="timetable").entries.get(key=key)
            for key in ("curve", "birch", "snow")
        },
        "void_asked": asked[0],
        "line_asked": asked[1],
        "member": second.memberships.get(),
        "token": token,
        "webhook": webhook,
        "delivery": Delivery.objects.create(publication=slow.publication, webhook=webhook, **sent),
        "upload": Upload.objects.create(railroad=demo, **upload),
        "bulletin_type": ContentType.objects.get_for_model(Bulletin),
        **{scope.slug: scope for scope in demo.scopes.all()},
        **{
            f"empty_{kind}": demo.scopes.create(kind=kind, slug="empty", name="Unannounced")
            for kind in ("division", "subdivision", "rulebook")
        },
    }
    choices = {"app_label": "instructions", "model_name": "membership", "field_name": "divisions"}
    names = {name: thing.pk for name, thing in things.items()} | {
        "act": slow.publication_id,
        "account": urlsafe_base64_encode(str(second.pk).encode()),
        "autocomplete": urlencode(choices),
        "note": PageVersion(1, "2024-01-09T00:00:00+00:00").address("demo").partition("=")[2],
        "seen": FormSnapshot(timezone.now(), demo.latest.serial, draft.revision).token,
    }
    names["shown"] = desk(people["editor"], "import-preview", names["upload"]).value("shown")
    return SimpleNamespace(names=names, callers=_callers(people))


def _callers(people):
    """Each person's session cookie, and his token's header."""
    access = {"crew": "read", "editor": "draft", "superintendent": "publish", "outsider": "publish"}
    callers = {"stranger": ({}, {})}
    for name, user in people.items():
        client = Client()
        client.force_login(user, "django.contrib.auth.backends.ModelBackend")
        cookie = "; ".join(f"{each.key}={each.value}" for each in client.cookies.values())
        secret = api.secret_for(user, access[name], "other" if name == "outsider" else "demo")
        callers[name] = ({"Cookie": cookie}, {"Authorization": f"Bearer {secret}", "If-Match": "*"})
    return callers


def _file():
    file = BytesIO(SHEET)
    file.name = "speeds.csv"
    return file


_NEW_PASSWORD = "another long password"
_ONE_ROW = {"TOTAL_FORMS": 1, "INITIAL_FORMS": 0}
_NO_ROWS = {"TOTAL_FORMS": 0, "INITIAL_FORMS": 0}


def _rows(prefix, counts, **first):
    typed = {f"0-{name}": value for name, value in first.items()}
    return {f"{prefix}-{name}": value for name, value in (counts | typed).items()}


# Every one is sound, so that only a lack of the right can be why it changes nothing.
BODIES = {
    "nothing": {},
    "password": {
        "old_password": ledger.PASSWORD,
        "new_password1": _NEW_PASSWORD,
        "new_password2": _NEW_PASSWORD,
    },
    "acknowledgment": {"act": "{act}", "reader": "{person}"},
    "subdivisions": {"subdivision": "valley"},
    "slow-order": {"subdivision": "{hill}", **_rows("lines", _ONE_ROW, start=7, end=8, mph=5)},
    "heading": {"title": "New", "covers": "{hill}"},
    "take-out": {"line": "{drafted}"},
    "ask": {"act": "ask"},
    "approve": {"act": "approve"},
    "publish": {"act": "publish"},
    "approve-void": {"act": "approve", "request": "{void_asked}"},
    "approve-line": {"act": "approve", "request": "{line_asked}"},
    "speed": {"mph": 5, "into": "new", **_rows("when", _NO_ROWS), **_rows("unless", _NO_ROWS)},
    "station-row": {"into": "new", **_rows("new", _ONE_ROW, name="Cedar", mp=20)},
    "upload": {"railroad": "{railroad}", "file": _file},
    "import": {"draft": "", "shown": "{shown}"},
    "token": {"railroad": "{railroad}", "name": "New", "access": "read", "days": 1},
    "lock": {"lock": "on"},
    "delete": {"post": "yes"},
    "person": {"railroad": "{railroad}", "username": "new", "role": "crew", "active": "on"},
    "railroad": {"name": "New", "time_zone": "UTC"},
    "scope": {
        "railroad": "{railroad}",
        "name": "New",
        "directions_0": "up",
        "directions_1": "down",
    },
    "webhook": {
        "railroad": "{railroad}",
        "name": "New",
        "url": "https://new.invalid/",
        "events": "bulletin.published",
    },
    "new-secret": {"action": "replace_secret", "_selected_action": "{webhook}"},
    "resend": {"action": "resend", "_selected_action": "{delivery}"},
    "file": ledger.order(text="New"),
    "reason": {"reason": "Repaired"},
    "decision": api.CONFIRMED,
}
