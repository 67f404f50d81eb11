"""Postgres itself keeps what is published, whatever SQL is sent."""

import pytest
from django.db import IntegrityError, connection, transaction

from instructions.ledger.writing.voiding import void
from instructions.models import DETAILS
from tests.support.ledger import draft, local, publish, slow_order

TABLES = ["bulletin", "coverage", "publication", "entry", *DETAILS]


def run(sql, *parameters):
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        cursor.execute(sql, parameters)
        return cursor.rowcount


def refused(sql, *parameters):
    with pytest.raises(IntegrityError, match="what is published never changes"):
        run(sql, *parameters)


@pytest.mark.parametrize("table", TABLES)
def test_published_rows_cannot_be_changed_or_removed(demo, table):
    column = "entry_id" if table in DETAILS else "id"

    refused(f"UPDATE instructions_{table} SET {column} = {column}")
    refused(f"DELETE FROM instructions_{table}")
    refused(f"TRUNCATE instructions_{table} CASCADE")


def test_a_draft_can_change_but_cannot_slip_its_entries_into_what_is_published(demo):
    edition, mine = demo.bulletins.get(), draft(slow_order())
    entry = mine.entries.get()

    assert run("UPDATE instructions_restriction SET mph = 5 WHERE entry_id = %s", entry.pk) == 1
    refused("UPDATE instructions_entry SET bulletin_id = %s WHERE id = %s", edition.pk, entry.pk)
    refused(
        "INSERT INTO instructions_entry (bulletin_id, scope_id, key, kind, cancels, based_on) "
        "VALUES (%s, %s, 'extra', 'restriction', true, 0)",
        *(edition.pk, entry.scope_id),
    )


def test_a_void_cannot_be_taken_back(demo):
    slow = publish(slow_order(), now=local("2024-06-01 08:00"))
    void(slow, by=None, now=local("2024-06-01 09:00"), reason="Repaired")

    refused("DELETE FROM instructions_publication WHERE action = 'void'")


@pytest.mark.parametrize(
    "sql",
    [
        "UPDATE instructions_railroad SET time_zone = 'UTC'",
        "UPDATE instructions_scope SET slug = 'other' WHERE slug = 'hill'",
        "UPDATE instructions_scope SET division_id = NULL WHERE slug = 'hill'",
        "DELETE FROM instructions_scope WHERE slug = 'valley'",
    ],
)
def test_the_identities_that_the_past_hangs_on_are_fixed(demo, sql):
    refused(sql)
