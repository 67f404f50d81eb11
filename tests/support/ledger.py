"""Short ways to put bulletins on the record and read them back."""

from textwrap import dedent
from zoneinfo import ZoneInfo

from django.conf import settings
from django.contrib.auth.models import User
from django.utils import timezone

from instructions.domain.entry.times import Moment, parse_moment
from instructions.exchange import yaml_json
from instructions.exchange.bulletin_file import read_document, read_path
from instructions.ledger.reading import in_force
from instructions.ledger.reading.heads import subdivision_head
from instructions.ledger.writing.loading import load_draft, load_published
from instructions.models import Membership

PASSWORD = "a long test password"

DEMO = """
railroad: {slug: demo, name: Demo Lines, time_zone: America/Chicago, public: true}
kind: timetable
number: "1"
title: Timetable No. 1
effective: "2024-01-08 00:01"
divisions:
  - slug: north
    name: North Division
    rules:
      - {key: radio, number: "2", title: Radio, text: Test the radio before each trip.}
subdivisions:
  - slug: hill
    name: Hill Subdivision
    division: north
    directions: [west, east]
    mileposts:
      - {key: old-line, from: "0.0", to: "32.2"}
      - {key: new-line, from: "30.0", to: "50.0", suffix: X}
    stations:
      - {key: alder, name: Alder, mp: "0.0"}
      - {key: birch, name: Birch, mp: "15.0", siding_ft: 6200}
      - {key: summit, name: Summit, mp: "50.0X", junctions: {subdivision: valley}}
    restrictions:
      - {key: maximum, from: "0.0", to: "50.0X", mph: 49}
      - {key: curve, name: Curve, from: "10.0", to: "11.0", mph: 25}
    territories:
      - {key: twc, type: twc, from: "0.0", to: "50.0X"}
    features:
      - {key: detector, type: detector, name: Hot box detector, mp: "22.0"}
    rules:
      - {key: snow, number: SI-14, title: Snow, text: Raise the flanger blades when a train passes.}
  - slug: valley
    name: Valley Subdivision
    directions: [south, north]
    mileposts:
      - {key: line, from: "120.0", to: "100.0"}
    stations:
      - {key: summit, name: Summit, mp: "120.0"}
      - {key: delta, name: Delta, mp: "100.0"}
    restrictions:
      - {key: maximum, from: "120.0", to: "100.0", mph: 40}
"""


def local(written, zone="America/Chicago"):
    return parse_moment(written, ZoneInfo(zone))


def manuscript(document, now=None):
    """From a bulletin file's text, or its parsed shape."""
    if isinstance(document, str):
        document = yaml_json.parse(dedent(document).encode())
    return read_document(document, now or timezone.now())


def publish(document, now=None):
    """As `highball load --publish` would at `now`. Returns the bulletin."""
    now = now or timezone.now()
    return load_published(manuscript(document, now), now).bulletin


def draft(document, by=None, now=None):
    now = now or timezone.now()
    return load_draft(manuscript(document, now), by=by, now=now).bulletin


def publish_sample(slug):
    now = timezone.now()
    return load_published(read_path(settings.SAMPLES_DIR / slug, now), now).bulletin


def order(subdivision="hill", effective="now", kind="general_order", heading=None, **lists):
    """A bulletin of Demo Lines: `order(restrictions=[...], heading={"expires": ...})`."""
    document = {"railroad": "demo", "kind": kind, "effective": effective, **(heading or {})}
    return document | {"subdivisions": [{"slug": subdivision, **lists}]}


def slow_order(start="5.0", end="6.0", mph=10, subdivision="hill", effective="now", **line):
    lines = [{"from": start, "to": end, "mph": mph, **line}]
    return order(subdivision, effective, "track_bulletin", {"form": "A"}, restrictions=lines)


def timetable(subdivision="hill", at=None, known_at=None, railroad="demo"):
    moment = Moment(timezone.now(), at, known_at)
    return in_force.timetable(subdivision_head(railroad, subdivision), moment)


def person(username, railroad=None, role="crew"):
    user = User.objects.create_user(username, f"{username}@example.com", PASSWORD)
    if railroad:
        Membership.objects.create(user=user, railroad=railroad, role=role)
    return user
