import os
import signal
import socket
import time
from subprocess import PIPE

import psutil
import pytest

from portal.errors import CannotRun
from portal.server.address import Address
from portal.server.supervisor import GRACE_SECONDS
from tests.support.site import is_running, wait_until


def all_have_ended(processes):
    return wait_until(lambda: not any(map(is_running, processes)), "every process has ended")


def test_it_serves_on_loopback_until_ctrl_c_stops_everything(site):
    server = site.serve(workers=2)
    assert server.url in server.output
    assert "highball createsuperuser" in server.output
    response = server.get("/healthz")
    assert response.text == "ok\n"
    assert f"{response.headers['X-Request-ID']} 127.0.0.1 GET /healthz 200" in server.output

    started = server.descendants()
    sockets = [each for process in started for each in process.net_connections()]
    assert {each.laddr for each in sockets} == {("127.0.0.1", server.port)}

    began = time.monotonic()
    assert server.interrupt() == 0
    grace_ran_out = time.monotonic() - began >= GRACE_SECONDS
    assert not site.cluster.has_processes()
    assert all_have_ended(started)
    assert "Traceback" not in server.output
    # On a busy machine, granian may say this at once of a worker that has already left.
    assert not (grace_ran_out and "refused to gracefully stop" in server.output)


def test_postgres_runs_until_its_last_user_leaves(site):
    server = site.serve()
    command = site.start("shell", "-v0", "--command", "print(flush=True); input()", stdin=PIPE)
    command.stdout.readline()
    assert server.stop() == 0
    assert site.cluster.answers()
    command.terminate()
    command.wait()
    assert not site.cluster.has_processes()


def test_a_signal_that_strikes_in_a_finalizer_is_not_lost(site):
    script = (
        "import signal, time, weakref;"
        "weakref.finalize(set(), signal.raise_signal, signal.SIGTERM); time.sleep(30)"
    )
    assert site.refuse("shell", "--command", script) == ""
    assert not site.cluster.has_processes()


def test_it_comes_back_from_kill_9_of_anything(site):
    server = site.serve()
    site.sql("INSERT INTO auth_group (name) VALUES ('confirmed')")

    site.cluster.postmaster().kill()
    wait_until(lambda: "has been started again" in server.output, "Postgres is restarted")
    assert server.get("/healthz").status_code == 200

    (worker,) = [each for each in server.descendants() if each.net_connections()]
    worker.kill()
    wait_until(lambda: not psutil.pid_exists(worker.pid), "the worker is gone")
    wait_until(Address.resolve("127.0.0.1", server.port).accepts, "another takes its place")
    assert server.get("/healthz").status_code == 200

    orphans = server.descendants()
    server.kill()
    assert all_have_ended(orphans)

    server = site.serve(port=server.port)
    os.killpg(server.process.pid, signal.SIGKILL)  # this leaves Postgres for the next to take over
    site.serve(port=server.port).stop()
    assert not site.cluster.has_processes()
    assert site.python("print(Group.objects.filter(name='confirmed').count())") == "1"


@pytest.mark.parametrize(
    ("host", "url", "allowed"),
    [
        ("127.0.0.2", "", "127.0.0.2"),
        ("::1", "", "[::1]"),
        ("0.0.0.0", "", "*"),
        ("0.0.0.0", "https://timetable.example.com", "localhost"),
    ],
)
def test_the_host_it_listens_on_is_allowed(monkeypatch, settings, host, url, allowed):
    environment = {"HIGHBALL_URL": url}
    monkeypatch.setattr("os.environ", environment)
    settings.PUBLIC_URL = url
    address = Address.resolve(host, 8123)
    address.adopt()
    assert environment["HIGHBALL_ALLOWED_HOSTS"] == allowed
    assert (url or address.url) == settings.PUBLIC_URL


def test_a_host_that_is_no_name_is_refused():
    with pytest.raises(CannotRun, match="--host"):
        Address.resolve("two..dots", 8123)


def test_a_port_that_a_server_would_share_is_refused(monkeypatch):
    monkeypatch.setattr("portal.server.address._WAIT_FOR_PORT_SECONDS", 0)
    with socket.create_server(("127.0.0.1", 0), reuse_port=True) as other:
        address = Address.resolve(*other.getsockname())
        with pytest.raises(CannotRun, match="Address already in use"):
            address.check_free()
