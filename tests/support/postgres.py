"""A Postgres on a loopback port, with passwords, to stand for a railroad's own server."""

import shutil
import signal
import subprocess

import psycopg
from psycopg import pq

from portal.postgres import programs
from portal.postgres.cluster import ADDRESS, Cluster
from tests.support.site import free_port, wait_until

PASSWORD = "not-for-the-logs"


class ExternalPostgres:
    def __init__(self, folder):
        self.folder = folder
        self.port = free_port()
        self._process = None
        self._databases = 0

    @classmethod
    def create(cls, folder):
        cluster = Cluster(folder, durable=False)
        cluster.start()
        cluster.stop()
        (cluster.path / "pg_hba.conf").write_text(
            "local all all trust\n"
            "host all all 127.0.0.1/32 scram-sha-256\n"
            "host replication all 127.0.0.1/32 scram-sha-256\n"
        )
        server = cls(folder)
        server.start()
        server.sql(f"CREATE ROLE railroad LOGIN REPLICATION PASSWORD '{PASSWORD}'")
        return server

    def new_database(self, *standbys):
        """The URL of an empty database, for an owner who is no superuser."""
        self._databases += 1
        name = f"timetable_{self._databases}"
        self.sql(f"CREATE DATABASE {name} OWNER railroad")
        hosts = ",".join(f"127.0.0.1:{server.port}" for server in (self, *standbys))
        return f"postgres://railroad:{PASSWORD}@{hosts}/{name}"

    def new_standby(self, folder):
        """A synchronous streaming standby."""
        standby = ExternalPostgres(folder)
        self.stop()
        shutil.copytree(self.folder / "postgres", folder / "postgres")
        (folder / "postgres/standby.signal").touch()
        primary = f"host=127.0.0.1 port={self.port} user=railroad password={PASSWORD}"
        self.start("--synchronous_standby_names=*")
        standby.start(f"--primary_conninfo={primary}")
        in_step = "SELECT FROM pg_stat_replication WHERE sync_state = 'sync'"
        wait_until(lambda: self.sql(in_step), "the standby streams")
        return standby

    def start(self, *options):
        options += ("-h127.0.0.1", f"-p{self.port}", "-k.", "--fsync=off")
        account = programs.Account.for_folder(self.folder)
        with (self.folder / "postgres.log").open("ab") as log:
            streams = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log}
            self._process = programs.start(
                "postgres", options, self.folder / "postgres", account, **streams
            )
        address = f"host=127.0.0.1 port={self.port}".encode()
        wait_until(lambda: pq.PGconn.ping(address) == pq.Ping.OK, "Postgres answers")

    def stop(self, how=signal.SIGINT):
        self._process.send_signal(how)
        self._process.wait()

    def crash(self):
        self.stop(signal.SIGQUIT)

    def sql(self, statement):
        address = {**ADDRESS, "host": Cluster(self.folder).host, "port": self.port}
        with psycopg.connect(autocommit=True, **address) as connection:
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description is not None else None
