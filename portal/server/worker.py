"""A worker process: it loads the site, and lives no longer than its supervisor."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Iterable
from typing import NoReturn
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.core.wsgi import get_wsgi_application
from django.http import HttpResponse
from django.urls import reverse

from portal import gc_tuning
from portal.postgres import embedded
from portal.postgres.base import embedded_share

_STOP_SIGNALS = {signal.SIGINT, signal.SIGTERM}


def load() -> WSGIApplication:
    signal.pthread_sigmask(signal.SIG_BLOCK, _STOP_SIGNALS)  # for every thread made from here on
    threading.Thread(target=_stop_at_first_signal, name="signals", daemon=True).start()
    threading.Thread(target=_exit_with_supervisor, name="follower", daemon=True).start()
    gc_tuning.run_less_often()
    site = get_wsgi_application()
    reverse("healthz")  # imports every view now, rather than during the first request
    embedded_share()
    gc_tuning.exempt_what_is_loaded()

    def application(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        response = site(environ, start_response)
        if not isinstance(response, HttpResponse):
            return response
        # Granian sends a list in one step, and a slow client then holds no database connection.
        response.close()
        return [response.content]

    return application


def _stop_at_first_signal() -> None:
    """Pass on only the first signal: Ctrl-C comes twice, and two would hang granian."""
    number = signal.sigwait(_STOP_SIGNALS)
    finish_requests = signal.getsignal(signal.SIGTERM)
    if not callable(finish_requests):  # still loading
        _exit_now()
    finish_requests(number, None)


def _exit_with_supervisor() -> None:
    """Exit when the supervisor dies, or after `kill -9` this worker would keep the port."""
    if supervisor := multiprocessing.parent_process():
        supervisor.join()
        while os.getppid() == supervisor.pid:  # until its share of Postgres is released too
            time.sleep(0.01)
        _exit_now()


def _exit_now() -> NoReturn:
    try:
        embedded.leave_all()
    finally:
        os._exit(1)
