"""The device's milepost look-up, run in a browser, against the server's at the same points."""

from datetime import timedelta
from itertools import product
from random import Random

import pytest
import time_machine
from django.utils import timezone

from instructions.domain.entry.mileposts import MILE, MILLIONTH, Milepost
from instructions.domain.entry.times import Moment
from instructions.domain.short_sheet.point import shown_speed
from instructions.domain.timetables.query_params import QuestionError
from instructions.domain.trips.speed_lookup import ask_speed
from instructions.ledger.reading import in_force
from instructions.ledger.reading.heads import subdivision_head
from instructions.ledger.reading.trips import neighbors
from tests.support.ledger import local, order, publish, slow_order
from tests.support.site import ROOT

SAMPLES = ["up", "bn"]
ASK = """([saved, questions, now]) => questions.map((question) => {
  try {
    return Lookup.answer(saved, new URLSearchParams(question), now).ways[0];
  } catch (error) {
    if (error instanceof Lookup.Unsure) return error.message;
    throw error;
  }
})"""


@pytest.fixture(scope="module")
def device(browser):
    page = browser.new_page()
    page.add_script_tag(path=ROOT / "static/offline/lookup.js")
    yield lambda saved, questions, at: page.evaluate(ASK, [saved, questions, at.timestamp() * 1000])
    page.close()


def questions_on(timetable):
    """At each station, on and beside each limit and three miles from it, and at random."""
    random = Random(15)
    for line in timetable.lines.values():
        limits = (end for entry in timetable.restrictions for end in entry.content.limits)
        ends = {line.find(end) for end in limits if isinstance(end, Milepost)} - {None}
        ends |= {stop.position for stop in line.stops if stop.position is not None}
        steps = (0, MILLIONTH, -MILLIONTH, 3 * MILE, -3 * MILE)
        points = {end + step for end in ends for step in steps}
        points |= {random.randint(0, line.length // MILLIONTH) * MILLIONTH for _ in range(20)}
        on_line = [at for at in sorted(points) if line.runs and 0 <= at <= line.length]
        places = [{"mp": str(line.milepost(at))} for at in on_line]
        places += [{"station": stop.name} for stop in line.stops]
        for place, direction in product(places, line.directions):
            train = random.choice(["freight", "passenger"])
            yield place | {"line": line.slug, "direction": direction, "train": train}


def server(railroad, subdivision, at):
    head, moment = subdivision_head(railroad, subdivision), Moment(timezone.now(), at)
    timetable = in_force.timetable(head, moment)
    joined = neighbors(head, moment, [timetable])
    return timetable, lambda question: ask_speed(timetable, question, at, joined).answer


def compare(device, saved, railroad, subdivision, at):
    """Assert that no figure differs and nothing is hidden. Return how many figures are withheld."""
    timetable, ask = server(railroad, subdivision, at)
    questions = list(questions_on(timetable))
    assert len(questions) > 40
    withheld = 0
    for question, found in zip(questions, device(saved, questions, at), strict=True):
        live = ask(question)
        withheld += found["by_hour"]
        assert found["mph"] == (None if found["by_hour"] else live.mph), question
        shown = shown_speed(live)
        if not found["by_hour"]:
            assert found["shown"]["limits"] == shown.limits, question
            if found["shown"]["unknown"] == shown.unknown:
                assert found["shown"] == shown._asdict(), question
            assert found["shown"]["unknown"].endswith(shown.unknown), question
            assert found["shown"]["unknown"] or found["shown"]["starred"] == shown.starred, question
        listed = {*found["governing"], *(pk for pk, _ in found["check"] + found["some_trains"])}
        assert listed >= {each.id for each in live.governed_by}, question
        assert listed >= {each.entry.id for each in live.check}, question
        assert {*found["other_tracks"], *listed} >= {r.entry.id for r in live.other_tracks}
        assert found["rear_unknown"] or not live.rear_unknown, question
    return withheld


@pytest.mark.parametrize(("railroad", "subdivision"), [("up", "modoc"), ("bn", "third")])
def test_it_agrees_with_the_server_on_the_samples(
    client, db, samples, device, railroad, subdivision
):
    saved = client.get(f"/offline/speeds/{railroad}/{subdivision}/").json()
    assert compare(device, saved, railroad, subdivision, timezone.now()) == 0


def test_it_leads_with_what_is_undecided(client, db, samples, device):
    saved = client.get("/offline/speeds/up/modoc/").json()
    grade, plain = device(
        saved, ["mp=482&direction=south", "mp=545&direction=south"], timezone.now()
    )
    assert grade["mph"] == 25 and "20 mph" in grade["shown"]["unknown"]
    assert (plain["mph"], plain["shown"]["unknown"]) == (40, "")


@pytest.mark.parametrize("hour", ["06:00", "12:30"])
def test_the_lowest_leads_whatever_the_hour_of_saving(client, demo, device, hour):
    def during(start, end, **more):
        return {"when": {"hours": {"from": start, "to": end}}, **more}

    restrictions = [
        during("12:00", "13:00", name="Curfew", mph=15) | {"from": "16.0", "to": "26.0"},
        during("12:00", "13:00", name="Gang", work_limits=True) | {"from": "2.0", "to": "3.0"},
        {"name": "Soft spot", "from": "20.0", "to": "20.5", "mph": 10},
        during("12:00", "13:00", name="Blasting", mph=5) | {"from": "20.4", "to": "20.5"},
        {"name": "Washout", "from": "25.0", "to": "25.5", "prohibited": True},
    ]
    publish(order(restrictions=restrictions), local("2024-06-01 00:00"))
    with time_machine.travel(now := local(f"2024-06-02 {hour}")):
        saved = client.get("/offline/speeds/demo/hill/").json()
    questions = [f"mp={mp}&direction=west" for mp in (19, 20.2, 20.45, 25.2, 2.5)]
    found = device(saved, questions, now)
    *speeds, work = [(each["mph"], each["shown"]["unknown"].split(";")[0]) for each in found]
    assert speeds == [
        (None, "Curfew: 15 mph"),
        (10, ""),
        (None, "Blasting: 5 mph"),
        (0, ""),
    ]
    assert work[0] == 49 and "work limits" in work[1].lower()


def test_it_agrees_as_bulletins_start_and_end_and_at_any_hour(client, demo, device):
    now = timezone.now()
    starts, ends = now + timedelta(hours=2), now + timedelta(hours=9)
    publish(slow_order(starts=starts.isoformat(), ends=ends.isoformat()))
    publish(slow_order("119.0", "120.0", 5, "valley", effective=ends.isoformat()))
    restrictions = [
        {
            "from": "20.0",
            "to": "21.0",
            "mph": 15,
            "when": {"hours": {"from": "07:00", "to": "17:00"}},
        },
        {"from": "20.5", "to": "23.0", "mph": 30, "direction": "east"},
        {"from": "31.0X", "to": "32.0X", "mph": 20, "when": {"tons": {"over": 5000}}},
        {"from": "14.5", "to": "15.5", "mph": 10, "track": "siding"},
        {"from": "25.0", "to": "26.0", "no_figure": True, "text": "Illegible."},
        {"mp": "28+2640", "prohibited": True, "train": "passenger"},
    ]
    publish(order(restrictions=restrictions))
    saved = client.get("/offline/speeds/demo/hill/").json()
    for hours in (1, 3, 10, 22):
        assert 0 < compare(device, saved, "demo", "hill", now + timedelta(hours=hours)) < 30


def test_it_reads_a_milepost_as_the_server_does(client, demo, device):
    saved, now = client.get("/offline/speeds/demo/hill/").json(), timezone.now()
    written = ["10.5", "mp 10", "M.P. 11.000001", "10+2640", "10 + 100 ft", "10+5280", ".5", "-1"]
    written += ["31x", "31.0 X", "33", "29X", "CV 10.5", "105", "10,5", "1e1", "mp-10", "10.", "١٠"]
    questions = [{"mp": each, "direction": "westward", "train": "freight"} for each in written]
    _, ask = server("demo", "hill", now)
    for question, found in zip(questions, device(saved, questions, now), strict=True):
        if isinstance(found, str):
            with pytest.raises(QuestionError):
                ask(question)
        else:
            assert found["mph"] == ask(question).mph, question


def test_it_gives_no_speed_for_what_it_cannot_know(client, demo, device):
    now = timezone.now()
    for hour in range(1, 8):
        publish(slow_order(effective=(now + timedelta(hours=hour)).isoformat()))
    saved = client.get("/offline/speeds/demo/hill/").json()
    facts = ["mp=11.5&length_ft=6000", "mp=15&track=siding", "mp=5&at=2024-06-01", "mp=5&mp=10.5"]
    assert all("cannot use" in each for each in device(saved, facts, now))
    assert device(saved, ["mp=5.5&tons="], now + timedelta(hours=5.5))[0]["mph"] == 10
    assert "out of date" in device(saved, ["mp=5.5"], now + timedelta(hours=6.5))[0]


def test_a_saved_subdivision_hears_of_an_order_just_beyond_its_junction(client, demo):
    (watch,) = client.get("/offline/plan/demo/?subdivision=hill").json()["watches"]
    publish(slow_order("119.0", "120.0", subdivision="valley"))
    assert client.get(watch).json()["changed"]
