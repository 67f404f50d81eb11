"""`kill -9` in mid-publication: the bulletin is absent, and none that was confirmed is lost."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress

import psutil
import pytest
import requests

from tests.portal.dispatcher import READS, Dispatcher, defects
from tests.support.api import DEMO
from tests.support.site import wait_until

WAITING = "SELECT FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND backend_xid IS NOT NULL"


@contextmanager
def halfway(site, dispatcher, draft):
    """A publication that is written but not committed: it waits to queue its webhooks."""
    with ThreadPoolExecutor(1) as pool, closing(site.connect()) as obstacle:
        obstacle.execute("BEGIN; LOCK instructions_event IN SHARE MODE")
        publishing = pool.submit(dispatcher.publish, draft)
        insert = f"{WAITING} AND query LIKE 'INSERT INTO \"instructions_event\"%'"
        wait_until(lambda: site.sql(insert), "the publication is halfway")
        yield publishing


def kill(process):
    for each in (process, *process.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            each.kill()


def shown(server):
    (numbers,) = {defects(server.get(path)) for path in READS}
    return numbers


def test_a_bulletin_is_whole_or_absent_and_a_confirmed_one_is_kept(site):
    site.cluster.start()  # not as the server's child, so that each can be killed alone
    server = site.serve()
    dispatcher = Dispatcher(site, server)
    first, second, third = map(dispatcher.draft, (1, 2, 3))
    dispatcher.publish(first)

    with halfway(site, dispatcher, second) as publishing:
        kill(psutil.Process(server.process.pid))
        with pytest.raises(requests.ConnectionError):
            publishing.result()
    dispatcher.server = server = site.serve()
    assert shown(server) == (1,)
    dispatcher.publish(second)

    with halfway(site, dispatcher, third) as publishing:
        kill(site.cluster.postmaster())
        with pytest.raises(AssertionError, match='"status": 503'):
            publishing.result()
    wait_until(lambda: server.get("/healthz").ok, "Postgres is back")
    assert shown(server) == (1, 2)
    dispatcher.publish(third)

    assert shown(server) == (1, 2, 3)
    acts = server.get(f"{DEMO}feed/").json()["results"][1:]
    numbered = [(act["serial"], act["bulletin"]["number"], len(act["lines"])) for act in acts]
    assert numbered == [(2, "1", 1), (3, "2", 1), (4, "3", 1)]
    assert "Traceback" not in server.output
