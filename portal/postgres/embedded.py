"""Shares the embedded Postgres among processes: the first in starts it, the last out stops it.

Each user holds a shared lock on one file. The kernel drops it however the process ends, so there
is no count to go wrong after `kill -9`.
"""

import atexit
import fcntl
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from portal.data_dir import open_private
from portal.errors import CannotRun
from portal.postgres.cluster import Cluster


class Share:
    """This process's use of a cluster."""

    def __init__(self, cluster: Cluster) -> None:
        self.cluster = cluster
        self._lock: int | None = None
        self._pid = os.getpid()

    def join(self) -> None:
        if self._lock is not None:
            return
        with self._exclusively():
            self._lock = open_private(self.cluster.folder / "users.lock")
            fcntl.flock(self._lock, fcntl.LOCK_SH)
            atexit.register(self.leave)
            self._start()

    def revive(self) -> bool:
        """Start Postgres again if it has died, and say whether it had."""
        if self.cluster.postmaster():
            return False
        with self._exclusively():
            self._start()
        return True

    def leave(self) -> None:
        # A forked child has its parent's lock, not one of its own.
        if self._lock is None or os.getpid() != self._pid or not self.cluster.folder.exists():
            return
        lock, self._lock = self._lock, None
        with self._exclusively(), os.fdopen(lock):
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                return
            self.cluster.stop()

    def _start(self) -> None:
        try:
            self.cluster.start()
        except OSError as error:
            raise CannotRun(f"Cannot start Postgres in {self.cluster.folder}: {error}") from error

    @contextmanager
    def _exclusively(self) -> Iterator[None]:
        with os.fdopen(open_private(self.cluster.folder / "turn.lock")) as turn:
            fcntl.flock(turn, fcntl.LOCK_EX)
            yield


_shares: dict[Path, Share] = {}
_joining = threading.Lock()


def share(folder: Path, *, durable: bool = True) -> Share:
    """Keep the folder's Postgres running from now until this process ends."""
    with _joining:
        if folder not in _shares:
            _shares[folder] = Share(Cluster(folder, durable=durable))
        _shares[folder].join()
        return _shares[folder]


def leave_all() -> None:
    """Leave every cluster now, for a process that will not run its exit handlers."""
    with _joining:
        for joined in _shares.values():
            joined.leave()
