import runpy
import stat
from concurrent.futures import ThreadPoolExecutor

import pytest

from portal import data_dir
from portal.errors import CannotRun
from portal.settings import database


def test_a_database_url_may_name_several_hosts(tmp_path):
    url = "postgresql://desk:p%40ss@one:5432,two:5433/timetable?sslmode=require&connect_timeout=9"
    found = database.configure(url, tmp_path)
    assert (found["HOST"], found["PORT"], found["PASSWORD"]) == ("one,two", "5432,5433", "p@ss")
    assert found["OPTIONS"]["target_session_attrs"] == "read-write"
    assert (found["OPTIONS"]["sslmode"], found["OPTIONS"]["connect_timeout"]) == ("require", "9")
    assert not found["EMBEDDED"]


@pytest.mark.parametrize(
    "url",
    [
        "sqlite:///hunter2.db",
        "postgres://desk:hunter2@localhost",
        "postgres://desk:hunter2@localhost:port/timetable",
        "postgres://desk:hunter2%zz@localhost/timetable",
        "postgres://desk:x@hunter2@localhost/timetable",
        "postgres://desk:hunter2/x@localhost/timetable",
        "postgres://desk:hunter2@localhost/timetable?colour=red",
    ],
)
def test_a_bad_database_url_is_refused_without_its_password(tmp_path, url):
    with pytest.raises(CannotRun, match="DATABASE_URL") as refusal:
        database.configure(url, tmp_path)
    assert "hunter2" not in str(refusal.value)


@pytest.mark.parametrize(
    ("module", "name", "value"),
    [
        ("security", "HIGHBALL_URL", "timetable.example.com"),
        ("security", "HIGHBALL_URL", "https://example.com/timetable"),
        ("mail", "HIGHBALL_SMTP_URL", "smtp://localhost:port"),
        ("__init__", "HIGHBALL_DEBUG", "perhaps"),
        ("__init__", "HIGHBALL_SECRET_KEY", "short"),
    ],
)
def test_a_bad_variable_is_refused_by_name(monkeypatch, module, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(CannotRun, match=name):
        runpy.run_path(data_dir.__file__.replace("data_dir", f"settings/{module}"))


def test_mail_settings_come_from_one_url(monkeypatch):
    monkeypatch.setenv("HIGHBALL_SMTP_URL", "smtp+tls://desk:p%40ss@localhost")
    mail = runpy.run_path(data_dir.__file__.replace("data_dir", "settings/mail"))
    assert mail["SMTP_CONFIGURED"] and mail["EMAIL_USE_TLS"]
    assert (mail["EMAIL_PORT"], mail["EMAIL_HOST_PASSWORD"]) == (587, "p@ss")


def test_the_secret_is_generated_once_and_kept_privately(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        (secret,) = set(pool.map(data_dir.secret_key, [tmp_path / "data"] * 8))
    assert len(secret) >= 50
    assert secret != data_dir.secret_key(tmp_path / "other")
    assert stat.S_IMODE((tmp_path / "data/secret-key").stat().st_mode) == 0o600
    assert stat.S_IMODE((tmp_path / "data").stat().st_mode) == 0o700


def test_the_deployment_check_is_clean_behind_a_tls_proxy(new_site, tmp_path):
    site = new_site(tmp_path, HIGHBALL_URL="https://timetable.example.com")
    assert "no issues" in site.run("check", "--deploy", "--fail-level", "WARNING")
