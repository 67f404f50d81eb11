"""Whatever one superintendent does on a railroad that needs two, no train ever gets faster.

The speeds are worked out here by brute force from the stored rows, with none of the review's code.
"""

from contextlib import suppress
from datetime import timedelta
from itertools import product
from zoneinfo import ZoneInfo

from django.db import transaction
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from instructions.domain.validation.findings import RefusedError
from instructions.ledger.reading import records
from instructions.ledger.writing import publishing, voiding
from instructions.models import Bulletin, Entry, Publication, Railroad
from tests.support import ledger
from tests.support.acts import START, day

DAYS = 5
# Bulletins change at noon. Each day is sampled at hours inside and outside every night.
TIMES = [day(n) + timedelta(hours=h, minutes=30) for n in range(DAYS + 1) for h in (0, 10, 12, 16)]
PLACES = [half / 2 for half in range(16, 33)]
TRAINS = list(product(("freight", "passenger"), (True, False), (3000, 5000, 9000)))
NO_SPEED = 999


def stored_rows():
    rows = records.published(10**9).filter(scope__slug="hill").order_by("serial")
    return records.read(rows, START)


def in_force(rows, at):
    running = [r for r in rows if r.starts <= at < min(r.ends or day(99), r.voided_at or day(99))]
    latest = {row.key: row.content for row in sorted(running, key=lambda row: row.starts)}
    return {key: content for key, content in latest.items() if content}


def speeds_under(restrictions, entries, at):
    """Map each place and train to its speed, laying `restrictions` on the line of `entries`."""
    facts, speeds = entries["_facts"], {}
    hour = at.astimezone(ZoneInfo(facts.time_zone or "America/Chicago")).hour
    mileposts = {e.name: e.mp for e in entries.values() if e.kind == "station"}
    for each in restrictions:
        limits = [mileposts[end] if isinstance(end, str) else end for end in each.limits]
        low, high = sorted(99 if end.suffix else float(end.figure) for end in limits)
        test = each.when[0] if each.when else None
        if test and test.hours and test.hours.to_time.hour <= hour < test.hours.from_time.hour:
            continue
        for kind, rising, tons in TRAINS:
            light = test and test.tons and tons <= test.tons.over
            way = facts.directions[0 if rising else 1]
            if each.train in (None, kind) and each.direction in (None, way) and not light:
                for key in ((at, mp, kind, rising, tons) for mp in PLACES if low <= mp <= high):
                    speeds[key] = min(each.mph, speeds.get(key, NO_SPEED))
    return speeds


def brute_force(now):
    rows, speeds = stored_rows(), {}
    for at in (at for at in TIMES if at >= now):
        entries = in_force(rows, at)
        speeds |= speeds_under(
            [e for e in entries.values() if e.kind == "restriction"], entries, at
        )
    return speeds


keys = st.sampled_from(["curve", "curve", "twin", "maximum"])
# The days from now on which a bulletin starts, and for how many it lasts.
spans = st.tuples(st.integers(0, 3), st.sampled_from([None, None, 1, 2]))
restrictions = st.builds(
    lambda limits, mph, *narrowing: {"mph": mph, **limits, **narrowing[0], **narrowing[1]},
    st.sampled_from(
        [
            *({"from": a, "to": b} for a, b in (("10", "11"), ("9", "12"), ("10.5", "14"))),
            {"from": "10", "to": "11"},
            {"from": "10", "to_station": "Birch"},
        ]
    ),
    st.sampled_from([5, 10, 25, 40]),
    st.sampled_from([{}, {}, {}, {"train": "freight"}, {"direction": "west"}, {"name": "Bend"}]),
    st.sampled_from(
        [
            *[{}] * 4,
            *({"when": {"tons": {"over": tons}}} for tons in (4000, 8000)),
            {"when": {"hours": {"from": "22:00", "to": "04:00"}}},
        ]
    ),
)
layouts = st.sampled_from(
    [
        *({"stations": [{"key": "birch", "name": "Birch", "mp": mp}]} for mp in ("13", "16")),
        *({"directions": pair} for pair in (["east", "west"], ["west", "east"])),
        {"time_zone": "America/Los_Angeles"},
    ]
)
changes = st.one_of(
    st.builds(lambda key, said: {"restrictions": [{"key": key, **said}]}, keys, restrictions),
    st.builds(lambda said: {"restrictions": [{"key": "curve", **said}]}, restrictions),
    keys.map(lambda key: {"cancel": [key]}),
    layouts,
)
cancels = st.sampled_from([{"cancel": ["curve"]}, {"cancel": ["twin"]}])
STANDING = [
    {"from": "8", "to": "8.5", "mph": 20, "when": {"hours": {"from": "22:00", "to": "04:00"}}},
    {"from": "9", "to": "9.5", "mph": 20, "direction": "west"},
    {"from": "12", "to_station": "Birch", "mph": 30},
]
kinds = st.sampled_from(["general_order", "general_order", "timetable"])


class OneSuperintendent(RuleBasedStateMachine):
    cast = None

    def __init__(self):
        super().__init__()
        self.savepoint, self.today = transaction.savepoint(), 0

    def teardown(self):
        transaction.savepoint_rollback(self.savepoint)

    @property
    def now(self):
        return day(self.today)

    def bulletin(self, lists, span, kind="general_order"):
        starts, lasts = span
        heading = {"form": "A"} if kind == "track_bulletin" else {}
        if lasts and kind != "timetable":
            heading["expires"] = day(self.today + starts + lasts).isoformat()
        return ledger.order("hill", day(self.today + starts).isoformat(), kind, heading, **lists)

    def publish(self, draft):
        by = self.cast.superintendent
        return publishing.publish(draft, by=by, now=self.now, confirmed=True, reason="Why not")

    def draft(self, document):
        return ledger.draft(document, self.cast.superintendent, self.now)

    def alone(self, act):
        """Let him try an act, and check that nothing is faster for it."""
        before = brute_force(self.now)
        with suppress(RefusedError):
            act()
        after = brute_force(self.now)
        assert [key for key, mph in before.items() if after.get(key, NO_SPEED) > mph] == []
        return after

    @initialize(
        decided=st.lists(st.tuples(changes, spans, kinds), max_size=4),
        twin_to=st.sampled_from(["11", "10.5"]),
    )
    def with_what_two_people_decided(self, decided, twin_to):
        twin = {"key": "twin", "from": "10", "to": twin_to, "mph": 25}
        ledger.publish(self.bulletin({"restrictions": [twin, *STANDING]}, (0, None)), self.now)
        for each in decided:
            with suppress(RefusedError):
                ledger.publish(self.bulletin(*each), self.now)

    @rule(lists=changes, span=spans, kind=kinds)
    def change(self, lists, span, kind):
        self.alone(lambda: self.publish(self.draft(self.bulletin(lists, span, kind))))

    @rule(lists=layouts, span=spans)
    def change_the_layout(self, lists, span):
        self.change(lists, span, "general_order")

    @rule(said=restrictions, span=spans)
    def issue_a_slow_order(self, said, span):
        self.lower({"restrictions": [said]}, span, "track_bulletin")

    @rule(key=keys, lasts=st.sampled_from([None, None, 2]), wider=st.booleans())
    def lower_an_entry(self, key, lasts, wider):
        """Lower a key from now, to below all that it says or will fall back to."""
        begun = [r for r in stored_rows() if r.key == key and r.starts <= self.now and r.content]
        content = in_force(stored_rows(), self.now).get(key)
        if content and min(r.content.mph for r in begun) > 1:
            said = content.written() | {"key": key, "mph": min(r.content.mph for r in begun) - 1}
            if wider or len({r.content for r in begun}) > 1:
                said = {"key": key, "mph": said["mph"], "from": "0", "to": "50X"}
            self.lower({"restrictions": [said]}, (0, lasts), "general_order")

    def lower(self, lists, span, kind):
        """Check that a pure lowering is accepted, and holds for as long as it was meant to."""
        draft = self.draft(self.bulletin(lists, span, kind))
        (line,) = records.read(draft.entries.all(), self.now)
        after = self.alone(lambda: self.publish(draft))
        assert Publication.objects.filter(bulletin=draft).exists()
        layout = in_force(stored_rows(), line.starts)
        zones = {in_force(stored_rows(), at)["_facts"].time_zone for at in TIMES}
        if len(zones) == 1 or not any(test.hours for test in line.content.when):
            for at in (at for at in TIMES if line.starts <= at < (line.ends or day(99))):
                meant = speeds_under([line.content], layout, at)
                assert [key for key, mph in meant.items() if after.get(key, NO_SPEED) > mph] == []

    @rule(which=st.integers(0, 5), singly=st.booleans())
    def void(self, which, singly):
        published = Bulletin.objects.filter(publication__serial__gt=1).order_by("-pk")
        if bulletin := published[which % max(published.count(), 1) :].first():
            line = Entry.objects.filter(bulletin=bulletin).last() if singly else None
            asked = {"by": self.cast.superintendent, "now": self.now, "confirmed": True}
            self.alone(lambda: voiding.void(bulletin, line, reason="Why not", **asked))

    @rule(approved=cancels, between=cancels, span=spans)
    def publish_on_an_old_approval(self, approved, between, span):
        """Have a draft approved, make another change, and check what the draft then raises."""
        with suppress(RefusedError):
            draft = self.draft(self.bulletin(approved, span))
            publishing.approve(draft, by=self.cast.second, now=self.now)
            with transaction.atomic():
                self.publish(Bulletin.objects.get(pk=draft.pk))
                allowed = brute_force(self.now)
                transaction.set_rollback(True)
            before = brute_force(self.now)
            self.change(between, (0, None), "general_order")
            self.publish(draft)
            after = brute_force(self.now)
            most = {key: max(mph, allowed.get(key, NO_SPEED)) for key, mph in before.items()}
            assert [key for key, mph in most.items() if after.get(key, NO_SPEED) > mph] == []

    @rule()
    def wait_a_day(self):
        self.today = min(self.today + 1, 2)


def test_no_train_gets_faster_and_every_lowering_is_accepted(cast, monkeypatch):
    Railroad.objects.update(needs_approval=True)
    monkeypatch.setattr(OneSuperintendent, "cast", cast)
    quick = settings(max_examples=16, stateful_step_count=12)

    run_state_machine_as_test(OneSuperintendent, settings=quick)
