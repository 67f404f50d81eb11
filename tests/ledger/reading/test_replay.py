"""What is in force, against a naive replay of random histories."""

import random
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import get_args

import pytest

from instructions.domain.entry.times import Moment
from instructions.domain.validation.findings import RefusedError
from instructions.ledger.reading import register
from instructions.ledger.reading.heads import find_head
from instructions.ledger.reading.status_filter import having_status
from instructions.ledger.writing.voiding import void
from instructions.models import Bulletin
from tests.support.ledger import local, order, publish, timetable
from tests.support.values import span

START = local("2024-06-01 00:00")
HOURS = 24  # few, so that times often coincide


def hour(number):
    return START + timedelta(hours=number)


@dataclass
class Line:
    bulletin: Bulletin
    key: str
    mph: int | None  # None cancels
    published: datetime
    starts: datetime
    ends: datetime | None
    voided: datetime | None = None

    def stands(self, at, known_at):
        void = self.voided and self.voided <= min(at, known_at)
        over = self.ends and self.ends <= at
        return self.published <= known_at and self.starts <= at and not over and not void


def replay(lines, at, known_at):
    speeds = {"maximum": 49, "curve": 25}
    for line in sorted(lines, key=lambda line: line.starts):  # stable: then as published
        if line.stands(at, known_at):
            speeds[line.key] = line.mph
    return {key: mph for key, mph in speeds.items() if mph}


def read(at, known_at):
    found = timetable(at=at, known_at=known_at)
    return {entry.key: entry.content.mph for entry in found.restrictions}, found.valid_until


def publish_something(chance, lines, now):
    starts = hour(chance.randrange(HOURS))
    ends = chance.choice([None, starts + timedelta(hours=chance.randint(1, 8))])
    heading = {"expires": ends and ends.isoformat()}
    if chance.random() < 0.3:
        kind, heading = "track_bulletin", heading | {"form": "A"}
        says = {f"slow-{len(lines)}-{number}": chance.randint(1, 48) for number in range(2)}
    else:
        known = {"curve"} | {line.key for line in lines}
        kind = "general_order"
        says = {
            key: None if key in known and chance.random() < 0.3 else chance.randint(1, 48)
            for key in chance.sample(["curve", "bridge", "town"], chance.randint(1, 2))
        }
    document = order(
        *("hill", starts.isoformat(), kind, heading),
        restrictions=[span(1, 2, key=key, mph=mph) for key, mph in says.items() if mph],
        cancel=[key for key, mph in says.items() if not mph],
    )
    bulletin = publish(document, now)
    lines += [Line(bulletin, key, mph, now, starts, ends) for key, mph in says.items()]


def void_something(chance, lines, now):
    line = chance.choice(lines)
    single = line.bulletin.kind == "track_bulletin" and chance.random() < 0.7
    entry = line.bulletin.entries.get(key=line.key) if single else None
    try:
        void(line.bulletin, entry, by=None, now=now, reason="Done")
    except RefusedError:
        assert line.voided or line.ends <= now
        return
    for each in [line] if single else [each for each in lines if each.bulletin == line.bulletin]:
        each.voided = each.voided or now


@pytest.mark.parametrize("seed", range(6))
def test_in_force_is_what_a_naive_replay_gives(demo, seed):
    chance, lines = random.Random(seed), []
    for number in sorted(chance.choices(range(HOURS), k=14)):
        act = void_something if lines and chance.random() < 0.3 else publish_something
        act(chance, lines, hour(number))
        assert read(hour(number), None)[0] == replay(lines, hour(number), hour(number))

    for _ in range(25):
        at, known_at = hour(chance.randrange(HOURS + 9)), hour(chance.randrange(HOURS + 1))
        speeds, valid_until = read(at, known_at)

        assert speeds == replay(lines, at, known_at)
        for later in map(hour, range(HOURS + 9)):
            if later > at and (valid_until is None or later < valid_until):
                assert replay(lines, later, known_at) == speeds


@pytest.mark.parametrize("seed", range(2))
def test_the_registers_filter_misses_no_bulletin(demo, seed):
    """It leans on the search index, which editions and their withdrawals keep moving."""
    chance, lines, editions = random.Random(seed), [], []
    for number in sorted(chance.choices(range(HOURS), k=14)):
        now, luck = hour(number), chance.random()
        with suppress(RefusedError):
            if luck < 0.25:
                starts = hour(chance.randint(number, HOURS)).isoformat()
                editions.append(publish(order("hill", starts, "timetable"), now))
            elif luck < 0.4 and editions:
                void(editions.pop(), by=None, now=now, reason="Withdrawn", confirmed=True)
            elif luck < 0.55 and lines:
                void(chance.choice(lines).bulletin, by=None, now=now, reason="Done")
            else:
                publish_something(chance, lines, now)
    head = find_head("demo")
    for _ in range(4):
        at, known_at = hour(chance.randrange(HOURS + 9)), hour(chance.randrange(HOURS + 9))
        moment = Moment(hour(99), at, known_at)
        found = register.bulletins(head, moment)
        for status in get_args(register.Status):
            expected = [each for each in found if register.status(each, at) == status]
            assert having_status(found, status, head, moment, 50) == expected
