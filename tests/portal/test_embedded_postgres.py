import os
import pwd
import shutil
import stat
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

import pytest

from portal.data_dir import secret_key
from portal.errors import CannotRun
from portal.postgres import programs
from portal.postgres.cluster import Cluster
from tests.support.site import ROOT

as_root = pytest.mark.skipif(os.geteuid() != 0, reason="Only root can act as another user.")


@pytest.fixture
def nobody():
    user = pwd.getpwnam("nobody")
    return programs.Account(user.pw_uid, user.pw_gid)


@pytest.fixture
def public_folder():
    """Unlike `tmp_path`, a folder that every user can enter."""
    with tempfile.TemporaryDirectory() as name:
        Path(name).chmod(0o755)
        yield Path(name).resolve()


def run_as(account, *command, **options):
    identity = {"user": account.uid, "group": account.gid, "extra_groups": []}
    return subprocess.run(
        command, capture_output=True, text=True, check=False, cwd="/", **identity, **options
    )


def test_commands_at_once_share_a_new_database_in_an_awkward_folder(new_site, tmp_path):
    private = tmp_path / "private"
    private.mkdir(mode=0o700)
    site = new_site(private / "Yard office, Süd" / ("it's a long way down " * 6))
    commands = [
        site.start("shell", "--command", f"User.objects.create(username='{name}')")
        for name in ("ada", "bo", "cy")
    ]
    assert [command.communicate()[1] for command in commands] == ["", "", ""]
    assert not site.cluster.has_processes()
    assert site.python("print(User.objects.count())") == "3"
    assert stat.S_IMODE(private.stat().st_mode) == 0o700


@as_root
def test_no_other_user_can_connect(public_folder, nobody):
    cluster = Cluster(public_folder, durable=False)
    cluster.start()
    try:
        psql = [programs.binaries(nobody) / "psql", "-h", cluster.host, "-U", "highball", "-l"]
        assert "Permission denied" in run_as(nobody, *psql).stderr
        assert cluster.answers()
        assert cluster.postmaster().uids().real not in (0, nobody.uid)
        assert cluster.postmaster().net_connections("inet") == []
    finally:
        cluster.stop()
    assert stat.S_IMODE(public_folder.stat().st_mode) == 0o755


@as_root
def test_an_ordinary_user_keeps_their_folder_after_root_has_used_it(
    new_site, public_folder, nobody
):
    python = shutil.which("python{}.{}".format(*sys.version_info), path=os.defpath)
    if not (python and nobody.reaches(ROOT) and nobody.reaches(Path(sys.prefix))):
        pytest.skip("An ordinary user cannot reach this checkout, or a Python to run it.")
    os.chown(public_folder, nobody.uid, nobody.gid)
    site = new_site(public_folder, PYTHONPATH=sysconfig.get_path("purelib"))
    highball = [python, ROOT / "manage.py", "shell", "-v0", "--command"]

    first = run_as(nobody, *highball, "User.objects.create(username='ada')", env=site.environment)
    assert first.stderr == ""
    site.python("User.objects.create(username='bo').get_session_auth_hash()")
    count = "print(len([user.get_session_auth_hash() for user in User.objects.all()]))"
    assert run_as(nobody, *highball, count, env=site.environment).stdout == "2\n"


@as_root
def test_programs_out_of_reach_are_run_from_a_public_copy(site, public_folder, monkeypatch):
    monkeypatch.setattr(programs, "SYSTEM_FOLDER", public_folder)
    monkeypatch.setattr(
        programs.Account, "reaches", lambda _, folder: folder.is_relative_to(public_folder)
    )
    site.cluster.start()
    assert site.cluster.postmaster().cmdline()[0].startswith(str(public_folder))
    assert site.sql("SELECT to_tsvector('english', 'Switches')::text") == [("'switch':1",)]
    site.cluster.stop()


@as_root
def test_a_secret_that_another_user_left_in_the_folder_is_refused(tmp_path, nobody):
    (tmp_path / "secret-key").write_text("known to another")
    os.chown(tmp_path / "secret-key", nobody.uid, nobody.gid)
    with pytest.raises(CannotRun, match="secret-key belongs to another user"):
        secret_key(tmp_path)


def test_a_pid_that_another_process_has_taken_is_left_alone(site):
    with subprocess.Popen(["sleep", "60"]) as bystander:
        (site.cluster.path / "postmaster.pid").write_text(f"{bystander.pid}\n")
        site.cluster.start()
        site.cluster.stop()
        assert bystander.poll() is None
        bystander.terminate()


def test_another_major_version_is_refused(site):
    (site.cluster.path / "PG_VERSION").write_text("14\n")
    with pytest.raises(CannotRun, match="holds a Postgres 14 cluster"):
        site.cluster.start()


def test_a_failed_start_quotes_the_log(site):
    (site.cluster.path / "postgresql.auto.conf").write_text("colour = red\n")
    with pytest.raises(CannotRun, match='unrecognized configuration parameter "colour"'):
        site.cluster.start()


def test_help_touches_nothing(new_site, tmp_path):
    site = new_site(tmp_path / "data")
    assert "serve" in site.run("--help")
    assert site.run("--version").startswith("Highball ")
    assert "--username" in site.run("createsuperuser", "--help")
    assert not site.folder.exists()


def test_a_folder_that_cannot_be_made_is_named(new_site, tmp_path):
    (tmp_path / "file").touch()
    complaint = new_site(tmp_path / "file/data").refuse("migrate")
    assert f"Cannot write to the data folder {tmp_path}/file/data" in complaint
