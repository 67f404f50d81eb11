import json
import stat
import zipfile

import pytest
from psycopg.errors import RestrictViolation

from portal.backup.archive import MANIFEST, member, opened
from portal.errors import CannotRun
from tests.portal.dispatcher import READS, Dispatcher, defects
from tests.support.api import DEMO, HILL

AWKWARD = "Süd\ttab\nline \\N 'quote'"
ADD_USER = """
    INSERT INTO auth_user (username, last_name, first_name, email, password, date_joined,
                           is_active, is_staff, is_superuser)
    VALUES (%s, %s, '', '', '', now(), true, false, false)
"""


def add_user(site, username, last_name=""):
    site.cluster.start()
    site.sql(ADD_USER, [username, last_name])


def names(site):
    site.cluster.start()
    return site.sql("SELECT id, last_name FROM auth_user ORDER BY id")


def rewritten(original, path, change):
    """A copy of a backup, altered, and with checksums that are right."""
    with zipfile.ZipFile(original) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members[MANIFEST])
    change(manifest, members)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in {**members, MANIFEST: json.dumps(manifest)}.items():
            archive.writestr(name, content)
    return path


def rows(backup):
    with opened(backup) as (archive, manifest):
        tables = {name: sorted(archive.read(member(name)).splitlines()) for name in manifest.tables}
    return tables, manifest.next_values


def answers(server):
    """What is in force now, and what was in effect and was known just after each publication."""
    moments = [event["at"] for event in server.get(f"{DEMO}feed/").json()["results"]]
    queries = [{}, *({name: moment} for moment in moments for name in ("at", "known_at"))]
    paths = [HILL, READS[-1], f"{DEMO}bulletins/", f"{DEMO}feed/", f"{DEMO}search/?q=defect"]
    found = [server.get(path, params=query) for path in paths for query in queries]
    assert {answer.status_code for answer in found} == {200}
    return [answer.json() for answer in found]


def test_every_answer_goes_to_an_external_database_and_back(new_site, external_postgres, tmp_path):
    home, away = new_site(), new_site(DATABASE_URL=external_postgres.new_database())
    first, second, third = (tmp_path / f"{name}.zip" for name in ("first", "second", "third"))
    at_home = home.serve()
    dispatcher = Dispatcher(home, at_home)
    for number in (1, 2):
        dispatcher.publish(last := dispatcher.draft(number))
    dispatcher.void(last)
    home.run("backup", first)

    away.run("restore", first)
    away.run("backup", second)
    assert rows(second) == rows(first)
    abroad = away.serve()
    assert answers(abroad) == answers(at_home)
    with pytest.raises(RestrictViolation, match="never changes"):
        away.sql("DELETE FROM instructions_publication")

    # The two now give one serial to different bulletins, and home's caches hold its own.
    dispatcher.publish(dispatcher.draft(3))
    dispatcher.server = abroad
    dispatcher.publish(dispatcher.draft(4))
    assert {defects(at_home.get(path)) for path in READS} == {(1, 3)}
    away.run("backup", third)
    home.run("restore", third, "--overwrite")
    assert {defects(at_home.get(path)) for path in READS} == {(1, 4)}
    assert answers(at_home) == answers(abroad)


def test_restore_asks_before_overwriting_and_is_whole_or_nothing(site, tmp_path):
    backup = tmp_path / "monday.zip"
    add_user(site, "ada", AWKWARD)
    site.run("backup", backup)
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600
    add_user(site, "bo")

    assert "add --overwrite" in site.refuse("restore", backup)
    bad_row = {"tables/django_session.tsv": b"key\tsession\tnot a date\n"}
    damaged = rewritten(backup, tmp_path / "bad.zip", lambda _, members: members.update(bad_row))
    assert "bad.zip is damaged" in site.refuse("restore", damaged, "--overwrite")
    later = rewritten(
        backup,
        tmp_path / "later.zip",
        lambda manifest, _: manifest["migrations"].append(["instructions", "9999_maglev"]),
    )
    assert "instructions.9999_maglev" in site.refuse("restore", later, "--overwrite")
    assert names(site) == [(1, AWKWARD), (2, "")]

    site.run("restore", backup, "--overwrite")
    add_user(site, "cy", "next")
    assert names(site) == [(1, AWKWARD), (2, "next")]


def test_a_backup_from_before_an_upgrade_is_migrated(site, tmp_path):
    add_user(site, "ada", AWKWARD)
    site.run("migrate", "sessions", "zero")
    site.run("backup", tmp_path / "old.zip")
    site.run("migrate")
    site.run("restore", tmp_path / "old.zip", "--overwrite")
    assert names(site) == [(1, AWKWARD)]
    assert site.sql("SELECT count(*) FROM django_session") == [(0,)]


def test_a_failed_backup_spares_the_last_one(new_site, tmp_path):
    backup = tmp_path / "backups/last.zip"
    backup.parent.mkdir()
    backup.write_text("yesterday's")
    assert "nothing to back up" in new_site(tmp_path / "mistyped").refuse("backup", backup)
    assert [file.read_text() for file in backup.parent.iterdir()] == ["yesterday's"]


@pytest.fixture
def small_backup(tmp_path):
    manifest = {
        "format": 1,
        "made": "2024-01-08T00:01:00Z",
        "migrations": [],
        "tables": {"auth_group": {"columns": ["id", "name"], "rows": 1}},
        "next_values": {},
    }
    with zipfile.ZipFile(tmp_path / "backup.zip", "w") as archive:
        archive.writestr("tables/auth_group.tsv", "1\tConductors\n")
        archive.writestr(MANIFEST, json.dumps(manifest))
    with opened(tmp_path / "backup.zip") as (_, read):
        assert read.rows == 1
    return tmp_path / "backup.zip"


@pytest.mark.parametrize(
    "damage",
    [
        lambda whole: b"",
        lambda whole: b"-- PostgreSQL database dump",
        lambda whole: whole[:-30],
        lambda whole: whole.replace(b"Conductors", b"Conductorz"),
        lambda whole: whole.replace(b"auth_group.tsv", b"auth_troop.tsv"),
    ],
    ids=["empty", "foreign", "cut short", "a changed byte", "a missing table"],
)
def test_damage_is_found_before_the_database_is_touched(small_backup, damage):
    small_backup.write_bytes(damage(small_backup.read_bytes()))
    with pytest.raises(CannotRun, match=r"backup\.zip is damaged"), opened(small_backup):
        pass


def test_a_later_format_asks_for_an_upgrade(small_backup, tmp_path):
    later = rewritten(small_backup, tmp_path / "new.zip", lambda fields, _: fields.update(format=2))
    with pytest.raises(CannotRun, match="Upgrade"), opened(later):
        pass
