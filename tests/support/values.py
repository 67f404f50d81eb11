"""Timetables and trains as plain values, with no database behind them."""

from datetime import UTC, datetime
from decimal import Decimal
from itertools import count
from zoneinfo import ZoneInfo

from instructions.domain.entry.conditions import FLAGS, Train
from instructions.domain.entry.contents import FACTS_KEY, LISTS, Facts
from instructions.domain.entry.entries import Entry, ScopeName, Source
from instructions.domain.entry.mileposts import Milepost
from instructions.domain.speeds.governing import profile, speed_at
from instructions.domain.speeds.reaches import Leg
from instructions.domain.timetables.timetable import Timetable

MONDAY_NOON = datetime(2001, 1, 1, 12, tzinfo=UTC)
_EDITION = Source(id=1, kind="timetable", number="1", effective=datetime(2000, 1, 1, tzinfo=UTC))
_ids = count(1)


def timetable_of(slug="hill", directions=("west", "east"), **lists):
    """The lists are as in a bulletin file. Its clocks keep UTC."""
    scope = ScopeName("subdivision", slug)

    def entry(content, key=None):
        number = next(_ids)
        assert not list(content.faults())
        return Entry(
            id=number,
            key=key or f"entry-{number}",
            scope=scope,
            content=content,
            bulletin=_EDITION,
            starts=_EDITION.effective,
        )

    entries = [entry(Facts(name=slug.title(), directions=directions), FACTS_KEY)]
    for name, items in lists.items():
        for item in items:
            fields = {field: value for field, value in item.items() if field != "key"}
            entries.append(entry(LISTS[name].read(fields), item.get("key")))
    return Timetable(
        railroad="demo", scope=scope, railroad_zone=ZoneInfo("UTC"), entries=tuple(entries)
    )


def span(start, end, **fields):
    return {"from": str(start), "to": str(end), **fields}


def train(kind="freight", **facts):
    def value(name, given):
        if name in ("equipment", "engine"):
            return frozenset(given.split())
        return given if name in FLAGS else Decimal(str(given))

    return Train(kind=kind, **{name: value(name, given) for name, given in facts.items()})


def ask(timetable, mp, direction=None, *, line=None, at=MONDAY_NOON, track="", **facts):
    """The answer at a milepost, by default for a freight in the line's first direction."""
    on = timetable.line(line)
    forward = on.forward(direction) if direction else True
    position = on.position(Milepost.parse(mp))
    return speed_at(
        timetable, on, position, forward=forward, train=train(**facts), at=at, track=track
    )


def steps(timetable, direction=None, *, line=None, at=MONDAY_NOON, **facts):
    """A line's profile, as (from, to, mph) in mileposts."""
    on = timetable.line(line)
    leg = Leg.whole(timetable, on, forward=on.forward(direction) if direction else True)
    return [
        (*(str(on.milepost(leg.position(run))) for run in (each.start, each.end)), each.mph)
        for each in profile([leg], train(**facts), at).segments
    ]


def keys(found):
    """Of entries, or of doubts."""
    return [getattr(each, "entry", each).key for each in found]
