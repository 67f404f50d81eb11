"""`kill -9` in mid-publication: the bulletin is absent, and none that was confirmed is lost."""

from contextlib import closing, suppress

import psutil
import pytest

from tests.portal.bulletins import CURVES, edition, general_order
from tests.support.site import wait_until

ORDERS = """
    SELECT number, publication_id IS NOT NULL,
        (SELECT count(*) FROM instructions_entry WHERE bulletin_id = bulletin.id)
    FROM instructions_bulletin bulletin WHERE kind = 'general_order' ORDER BY number
"""
WAITING = "SELECT FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND backend_xid IS NOT NULL"


@pytest.mark.parametrize("victim", ["publisher", "postgres"])
def test_a_bulletin_is_whole_or_absent(site, tmp_path, victim):
    site.run("load", edition(tmp_path), general_order(tmp_path, 10), "--publish")
    site.cluster.start()
    with closing(site.connect()) as obstacle:
        # The publisher can write its entries, and must then wait to record their publication.
        obstacle.execute("BEGIN; LOCK instructions_publication IN SHARE MODE")
        publisher = site.start("load", general_order(tmp_path, 20), "--publish")
        wait_until(lambda: site.sql(WAITING), "the publisher is halfway")
        postmaster = site.cluster.postmaster()
        doomed = [publisher] if victim == "publisher" else [postmaster, *postmaster.children()]
        for process in doomed:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        confirmation, complaint = publisher.communicate()
    assert publisher.returncode != 0
    assert confirmation == ""
    assert "Traceback" not in complaint

    site.run("load", general_order(tmp_path, 30), "--publish")
    site.cluster.start()
    assert site.sql(ORDERS) == [("10", True, CURVES), ("30", True, CURVES)]
