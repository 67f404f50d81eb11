"""Filling an empty database with the generated railroad."""

import json
import sqlite3
from datetime import datetime, timedelta

from django.conf import settings
from django.contrib.auth.models import User
from django.db import connection
from django.test import Client
from django.utils import timezone

from benchmarks.geography import RAILROAD, Size, first_editions, slug
from instructions.ledger.accounts import tokens
from instructions.models import DETAILS, Entry, Event, Membership, Railroad
from portal.postgres import schema

from . import history
from .references import first_entries

# Four in five have acknowledged the last ten days' bulletins on the three subdivisions of each.
_WORK = """
    INSERT INTO instructions_membership_subdivisions (membership_id, scope_id)
    SELECT member.id, scope.id FROM instructions_membership member
    CROSS JOIN generate_series(0, 2) further
    JOIN instructions_scope scope ON scope.railroad_id = member.railroad_id
        AND scope.slug = 'sub-' || (member.id + further) %% %(subdivisions)s;
    INSERT INTO instructions_acknowledgment (user_id, bulletin_id, made_at, received_at)
    SELECT member.user_id, bulletin.id, bulletin.effective, bulletin.effective
    FROM instructions_membership member
    JOIN instructions_membership_subdivisions works ON works.membership_id = member.id
    JOIN instructions_coverage USING (scope_id)
    JOIN instructions_bulletin bulletin ON bulletin.id = bulletin_id
    WHERE member.id %% 5 > 0 AND bulletin.effective > now() - interval '11 days'
"""


def generate(size: Size) -> None:
    schema.migrate()
    now = timezone.now()
    began = now - timedelta(days=365 * size.years)
    print("  the first editions", flush=True)
    for railroad, count in ((history.PATTERN, 1), (RAILROAD, size.subdivisions)):
        for edition in first_editions(railroad, count):
            history.publish(edition, began)
            _analyze()
    print("  the history", flush=True)
    history.live_through(began, size.years)
    big = Railroad.objects.get(slug=RAILROAD)
    history.copy_to(big)
    Event.objects.all().delete()  # as the sender would have, long ago
    _analyze()
    print("  the people", flush=True)
    passes = _employ(big, size, now)
    _write_for_datasette(size)
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")
        cursor.execute("CHECKPOINT")
    passes["entries"] = Entry.objects.filter(scope__railroad=big).count()
    (settings.DATA_DIR / "passes.json").write_text(json.dumps(passes))


def _analyze() -> None:
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")


def _employ(railroad: Railroad, size: Size, now: datetime) -> dict[str, object]:
    """Returns a token, an officer's session, and a crew member's for each subdivision."""
    people = User.objects.bulk_create(
        User(username=f"crew-{n}", last_name=f"Crew {n}", password="!") for n in range(size.people)
    )
    roles = ["superintendent", *["crew"] * (size.people - 1)]
    Membership.objects.bulk_create(
        Membership(user=user, railroad=railroad, role=role)
        for user, role in zip(people, roles, strict=True)
    )
    with connection.cursor() as cursor:
        cursor.execute(_WORK, size._asdict())
    _, token = tokens.issue(
        railroad, "Bench", tokens.Access.PUBLISH, name="Bench", by=None, now=now
    )
    officer, *crew = (_session(user) for user in people[: size.subdivisions + 1])
    return {"token": token, "officer": officer, "crew": crew}


def _session(user: User) -> str:
    client = Client()
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    return f"{settings.SESSION_COOKIE_NAME}={client.session.session_key}"


def _write_for_datasette(size: Size) -> None:
    """The rows that plain DRF serves, with the columns that they fill, in one indexed table."""
    rows = [
        {"subdivision": slug(number), "kind": kind}
        | {name: str(value) for name, value in row.items() if value}
        for number in range(size.subdivisions)
        for kind, model in DETAILS.items()
        for row in model._default_manager.filter(pk__in=first_entries(slug(number))).values()
    ]
    columns = list(dict.fromkeys(name for row in rows for name in row))
    with sqlite3.connect(settings.DATA_DIR / "peer.db") as peer:
        peer.execute(f"CREATE TABLE entries ({', '.join(map(json.dumps, columns))})")
        insert = f"INSERT INTO entries VALUES ({', '.join('?' * len(columns))})"
        peer.executemany(insert, ([row.get(name) for name in columns] for row in rows))
        peer.execute("CREATE INDEX by_subdivision ON entries (subdivision)")
