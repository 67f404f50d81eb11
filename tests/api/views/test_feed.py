import uuid
from concurrent.futures import ThreadPoolExecutor, wait
from datetime import datetime, timedelta
from xml.etree import ElementTree

from django.db import connection
from django.utils import timezone

from instructions.api.views import feed
from instructions.domain.entry.contents import LISTS
from instructions.models import Railroad
from tests.support import ledger
from tests.support.api import CONFIRMED, DEMO, Caller, faults, keys

FEED = f"{DEMO}feed/"


class Mirror:
    """A copy of a railroad, kept from the feed alone by the rule in docs/api.md."""

    def __init__(self):
        self.cursor, self.serials, self.lines, self.divisions = None, [], [], {}

    def catch_up(self, caller):
        while True:
            page = caller.read(FEED, limit=3, **({"after": self.cursor} if self.cursor else {}))
            for event in page["results"]:
                self.take(event)
            self.cursor = page["cursor"]
            if not page["next"]:
                return

    def take(self, event):
        self.serials.append(event["serial"])
        bulletin = event["bulletin"]
        if event["action"] == "publish":
            self.divisions |= {scope["slug"]: scope["division"] for scope in bulletin["covers"]}
            self.lines += [line | {"of": bulletin["id"], "void": None} for line in event["lines"]]
            return
        for line in self.lines:
            if line["of"] == bulletin["id"] and event["line"] in (None, line["id"]):
                line["void"] = line["void"] or event["at"]

    def in_force(self, slug, at):
        scopes = {("subdivision", slug), ("division", self.divisions[slug]), ("railroad", "")}
        winners = {}
        for line in sorted(self.lines, key=lambda line: datetime.fromisoformat(line["starts"])):
            scope = (line["scope"]["kind"], line["scope"]["slug"])
            ends = [datetime.fromisoformat(end) for end in (line["ends"], line["void"]) if end]
            begun = datetime.fromisoformat(line["starts"]) <= at
            if scope in scopes and begun and all(at < end for end in ends):
                winners[scope[0], line["key"]] = line["entry"]
        return {name: entry for name, entry in winners.items() if entry and name[1] != "_facts"}


def write(secret, subdivision, first, start):
    writer = Caller(secret=secret)
    soon, later = ((start + timedelta(hours=hours)).isoformat() for hours in (1, 2))
    try:
        for turn in range(2):
            at = {"from": f"{first + turn}.0", "to": f"{first + turn}.5"}
            order = writer.publish(ledger.slow_order(*at.values(), 10, subdivision))
            line = f"lines/{order['lines'][0]['id']}/" if turn else ""
            lower = [{"key": f"bridge-{turn}", **at, "mph": 30}]
            writer.publish(ledger.order(subdivision, restrictions=lower))
            timed = [lower[0] | {"mph": 20}]
            writer.publish(
                ledger.order(subdivision, soon, heading={"expires": later}, restrictions=timed)
            )
            voided = writer.post(f"{DEMO}bulletins/{order['id']}/{line}void/", CONFIRMED)
            assert voided.status_code == 200
        above = {"system": {"rules": [{"text": f"For all, from {subdivision}"}]}}
        writer.publish(ledger.order(subdivision, heading=above, cancel="bridge-0", effective=later))
        writer.publish(ledger.slow_order(*at.values(), 15, subdivision))
    finally:
        connection.close()


def test_a_mirror_kept_while_two_writers_publish_ends_equal_to_the_api(transactional_db, anyone):
    mirror, start = Mirror(), timezone.now()
    with ThreadPoolExecutor(2) as pool:
        writers = [
            pool.submit(write, Caller(slug, "publish").secret, slug, first, start)
            for slug, first in (("hill", 1), ("valley", 101))
        ]
        while wait(writers, timeout=0.1).not_done:
            mirror.catch_up(anyone)
        for writer in writers:
            writer.result()
    mirror.catch_up(anyone)

    assert mirror.serials == list(range(1, 22))
    for slug in ("hill", "valley"):
        for at in (timezone.now(), *(start + timedelta(hours=hours) for hours in (1, 2))):
            shown = anyone.read(f"{DEMO}subdivisions/{slug}/", at=at.isoformat())
            for station in shown["stations"]:
                del station["miles_to_next"]
            entries = {(row["scope"], row["key"]): row for name in LISTS for row in shown[name]}
            assert mirror.in_force(slug, at) == entries


def test_a_subdivisions_feed_has_its_divisions_and_the_railroads(publisher):
    order = {"railroad": "demo", "kind": "general_order", "effective": "now"}
    ledger.publish(order | {"divisions": [{"slug": "north", "rules": [{"key": "n", "text": "N"}]}]})
    ledger.publish(order | {"system": {"rules": [{"key": "all", "text": "All"}]}})
    both = ledger.slow_order(key="h")
    both["subdivisions"] += ledger.slow_order("110.0", "111.0", 10, "valley", key="v")[
        "subdivisions"
    ]
    both = publisher.publish(both)
    publisher.post(f"{DEMO}bulletins/{both['id']}/lines/{both['lines'][0]['id']}/void/", CONFIRMED)

    def told(subdivision):
        events = publisher.rows(FEED, subdivision=subdivision, limit=2)[1:]
        return [(event["action"], *keys(event["lines"])) for event in events]

    assert told("hill") == [("publish", "n"), ("publish", "all"), ("publish", "h"), ("void", "h")]
    assert told("valley") == [("publish", "all"), ("publish", "v")]


def test_a_page_ends_early_rather_than_split_a_bulletin(anyone, monkeypatch):
    monkeypatch.setattr(feed, "MOST_LINES", 2)
    for _ in range(3):
        ledger.publish(ledger.slow_order())
    first = anyone.read(FEED)
    second = anyone.read(first["next"])
    assert [[each["serial"] for each in page["results"]] for page in (first, second)] == [
        [1],
        [2, 3],
    ]


def test_a_cursor_holds_until_a_restore_takes_its_publication_away(anyone):
    cursor = anyone.read(FEED)["cursor"]
    assert anyone.read(FEED, after=cursor) == {"results": [], "next": None, "cursor": cursor}
    assert "restore" in faults(anyone.get(FEED, {"after": uuid.uuid4()}), 410)["after"]
    assert "after" in faults(anyone.get(FEED, {"after": "1"}))


def test_atom_is_served_whatever_the_railroads_name_and_notice_hold(anyone):
    Railroad.objects.update(name="De\x01mo\u202e", notice="Test\x0bonly")
    feed = ElementTree.fromstring(anyone.get(f"{FEED}atom/").content)
    assert feed.findtext("{*}title") == "De mo\ufffd bulletins"
    assert feed.findtext("{*}subtitle") == "Test only"


def test_atom_tells_the_newest_first_and_keeps_text_as_text(anyone):
    ledger.publish(
        ledger.slow_order(name="<b>Rail</b>\x07", ends="2099-01-01 17:00") | {"title": "A & B\x1b"}
    )
    response = anyone.get(f"{FEED}atom/")
    assert response["Content-Type"].startswith("application/atom+xml")
    newest, _ = ElementTree.fromstring(response.content).findall("{*}entry")
    assert newest.findtext("{*}title").strip() == "Track Bulletin No. 1 (Form A): A & B"
    assert "&lt;b&gt;Rail" in newest.findtext("{*}summary")
    assert "until 2099-01-01 17:00 CST" in newest.findtext("{*}summary")
    assert newest.findtext("{*}id") == f"urn:uuid:{anyone.read(FEED)['cursor']}"
    assert anyone.get(newest.find("{*}link").get("href")).status_code == 200
