"""The supervising process: it keeps the workers and Postgres running, and sends what is queued."""

import logging
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from functools import partial

from django.conf import settings
from django.db import connections
from granian.constants import HTTPModes, Interfaces
from granian.log import LogLevels
from granian.server import MPServer

from instructions.delivery import sender
from portal.errors import CannotRun
from portal.postgres.base import embedded_share
from portal.server import worker
from portal.server.address import Address

logger = logging.getLogger(__name__)

# Enough to keep a core busy while some requests wait for the database. More only queue for the GIL.
_THREADS_PER_WORKER = 4
GRACE_SECONDS = 10
_RETRY_SECONDS = 5

Duty = Callable[[threading.Event], None]


def serve(address: Address, workers: int, on_ready: Callable[[], None]) -> None:
    """Serve until interrupted."""
    # A fork would copy this process's threads' locks and its database connections.
    multiprocessing.set_start_method("spawn", force=True)
    # With glibc's heap for each thread, what one frees the others cannot use.
    os.environ.setdefault("MALLOC_ARENA_MAX", "1")
    server = MPServer(
        "highball",
        address=str(address.ip),
        port=address.port,
        interface=Interfaces.WSGI,
        http=HTTPModes.http1,
        websockets=False,
        workers=workers,
        blocking_threads=_THREADS_PER_WORKER,
        respawn_failed_workers=True,
        respawn_interval=0,
        workers_kill_timeout=GRACE_SECONDS,
        log_level=LogLevels.warning,
        log_dictconfig={**settings.LOGGING, "loggers": {"_granian": {}}},
    )
    stop = threading.Event()
    duties: list[Duty] = [partial(_announce, address, on_ready), _keep_postgres_running, sender.run]
    threads = [threading.Thread(target=_retry, args=(duty, stop), daemon=True) for duty in duties]
    hangup = signal.getsignal(signal.SIGHUP)

    @server.on_startup
    def begin() -> None:
        # Granian takes a hangup as "reload", and would outlive its terminal, nohup or not.
        ignored = hangup == signal.SIG_IGN
        signal.signal(signal.SIGHUP, hangup if ignored else server.signal_handler_interrupt)
        for thread in threads:
            thread.start()

    try:
        server.serve(target_loader=worker.load, wrap_loader=False)
    finally:
        stop.set()
        for thread in filter(threading.Thread.is_alive, threads):
            thread.join(GRACE_SECONDS)


def _retry(duty: Duty, stop: threading.Event) -> None:
    """Run a background task in this thread, and run it again if it fails."""
    while not stop.is_set():
        try:
            return duty(stop)
        except CannotRun as error:
            logger.error("%s", error)
        except Exception:
            logger.exception("A background duty failed, and will be tried again")
        finally:
            connections.close_all()
        stop.wait(_RETRY_SECONDS)
    return None


def _announce(address: Address, on_ready: Callable[[], None], stop: threading.Event) -> None:
    while not stop.wait(0.05):
        if address.accepts():
            on_ready()
            return


def _keep_postgres_running(stop: threading.Event) -> None:
    share = embedded_share()
    while share and not stop.wait(0.5):
        if share.revive():
            logger.warning("The embedded Postgres had stopped, and has been started again")
