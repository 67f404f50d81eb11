"""What was stored under the first migration opens whole, in place and from a backup."""

from tests.support import ledger

# Under the first migration a junction had three fields.
_OLD_JUNCTIONS = """
    SET session_replication_role = replica;
    UPDATE instructions_station SET junctions = (
        SELECT jsonb_agg(each - 'faces' - 'straight') FROM jsonb_array_elements(junctions) each
    ) WHERE junctions <> '[]'
"""
_READ = """
from tests.support.ledger import timetable
print([(e.key, e.content) for slug in ("hill", "valley") for e in timetable(slug).entries])
"""


def test_rows_stored_under_the_first_migration_open_whole(site, tmp_path):
    (tmp_path / "demo.yaml").write_text(ledger.DEMO)
    site.run("load", tmp_path / "demo.yaml", "--publish")
    published = site.python(_READ)
    assert "subdivision='valley'" in published
    assert "Raise the flanger" in published

    site.run("migrate", "instructions", "0001")
    site.cluster.start()
    site.sql(_OLD_JUNCTIONS)
    site.run("backup", tmp_path / "old.zip")
    site.cluster.start()
    assert site.sql("SELECT count(*) FROM django_migrations WHERE app = 'instructions'") == [(1,)]

    site.run("migrate")
    assert site.python(_READ) == published
    site.run("restore", tmp_path / "old.zip", "--overwrite")
    assert site.python(_READ) == published


_DRAFT_BY_A_SYSTEM = """
from django.utils import timezone
from instructions.ledger.accounts import tokens
from instructions.models import Railroad
from tests.support import ledger
demo = Railroad.objects.get()
maker = ledger.person("maker", demo, "superintendent")
token, _ = tokens.issue(demo, "Car", tokens.Access.DRAFT, name="Car", by=maker, now=timezone.now())
ledger.draft(ledger.slow_order(), token.user)
"""


def test_a_stored_draft_by_a_system_has_the_tokens_maker_for_its_author(site, tmp_path):
    (tmp_path / "demo.yaml").write_text(ledger.DEMO)
    site.run("load", tmp_path / "demo.yaml", "--publish")
    site.python(_DRAFT_BY_A_SYSTEM)

    site.run("migrate", "instructions", "0001")
    site.run("migrate")

    site.cluster.start()
    authors = (
        "SELECT username FROM auth_user, instructions_bulletin WHERE auth_user.id = ANY(authors)"
    )
    assert site.sql(authors) == [("maker",)]
