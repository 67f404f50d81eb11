import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from instructions.models import Bulletin, Railroad
from tests.support import ledger
from tests.support.ledger import order, slow_order
from tests.support.values import ask, span


@pytest.fixture
def load(db, tmp_path):
    def run(*documents, publish=True):
        files = [tmp_path / f"{number}.yaml" for number in range(len(documents))]
        for file, document in zip(files, documents, strict=True):
            file.write_text(document if isinstance(document, str) else json.dumps(document))
        output = StringIO()
        call_command("load", *files, publish=publish, stdout=output, stderr=output)
        return output.getvalue()

    return run


@pytest.fixture
def refusal(demo, load):
    def run(document):
        before = Bulletin.objects.count()
        with pytest.raises(CommandError) as refused:
            load(document)
        assert Bulletin.objects.count() == before
        return str(refused.value)

    return run


def test_files_load_in_order_and_warnings_do_not_stop_them(load):
    output = load(ledger.DEMO, slow_order(mph=60))

    assert "published Timetable No. 1 of Demo Lines" in output
    assert "warning: line 1, subdivisions[0].restrictions[0].mph: it lowers nothing" in output


def test_without_publish_a_file_becomes_a_draft(demo, load):
    load(slow_order(), publish=False)

    assert Bulletin.objects.latest("pk").is_draft
    assert ask(ledger.timetable(), "5.5").mph == 49


def test_a_bad_file_is_refused_whole_with_every_error_by_its_place(load):
    bad = (
        ledger.DEMO.replace("mph: 25", "mph: 0")
        .replace('mp: "22.0"', 'mp: "99.0"')
        .replace("siding_ft", "sidng_ft")
    )

    with pytest.raises(CommandError) as refused:
        load(bad)

    _, *errors = str(refused.value).splitlines()
    assert [error.split(": ")[0].strip() for error in errors] == [
        "line 22, subdivisions[0].stations[1].sidng_ft",
        "line 26, subdivisions[0].restrictions[1].mph",
        "line 30, subdivisions[0].features[0].mp",
    ]
    assert "did you mean siding_ft?" in errors[0]
    assert "say prohibited: true" in errors[1]
    assert not Railroad.objects.exists()


def test_unquoted_figures_stay_as_written(demo, load):
    load("""
railroad: demo
kind: general_order
number: 010
effective: 2024-06-01 00:01
subdivisions:
  - slug: hill
    restrictions: [{key: town, from: 1.10, to: 2, mph: 010, name: No}]
""")

    [town] = [entry for entry in ledger.timetable().restrictions if entry.key == "town"]
    assert (town.bulletin.number, str(town.content.from_mp)) == ("010", "1.10")
    assert (town.content.mph, town.content.name) == (10, "No")


def track_bulletin(**lists):
    return order(kind="track_bulletin", heading={"form": "A"}, **lists)


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (order(effective="2027-03-14 02:30", cancel=["snow"]), "no such time"),
        (order(effective="2027-11-07 01:30", cancel=["snow"]), "ambiguous"),
        (order(heading={"expires": "2020-01-01 00:00"}, cancel=["snow"]), "expiry must come after"),
        (order(cancel=["nothing"]), "no key nothing to cancel"),
        (order(), "changes nothing"),
        (order("nowhere", cancel=["snow"]), "nowhere"),
        (order(restrictions=[span(1, 2)]), "no speed"),
        (order(restrictions=[span(1, 2, mph=True)]), "mph"),
        (order(restrictions=[span(1, 2, mph=12.5)]), "not a whole number"),
        (order(restrictions=[{"from": "1", "mph": 10}]), "second limit is missing"),
        (order(restrictions=[span(1, 2, mph=9, direction="north")]), "use west or east"),
        (order(restrictions=[span(1, 2, mph=9, key="a")] * 2), "used twice"),
        (order(restrictions=[span(1, 2, mph=9, key="snow")]), "belongs to a rule"),
        (order(rules=[{"title": "a\x00b"}]), "NUL"),
        (order(mileposts=[span(0, 10, key="old-line")]), "strands"),
        (order(kind="timetable", heading={"number": "1"}), "already published"),
        (track_bulletin(restrictions=[span(10, 11, key="curve", mph=40)]), "cannot reuse the key"),
        (track_bulletin(cancel=["curve"]), "only adds"),
        ("railroad: [", "line"),
        ("- a list", "a bulletin file is a mapping"),
        ("railroad: demo\nrailroad: demo", "twice"),
    ],
)
def test_a_fault_is_refused_with_its_cause(refusal, document, words):
    assert words in refusal(document)


def test_an_offset_settles_an_hour_that_happens_twice(demo, load):
    load(order(effective="2027-11-07T01:30-06:00", cancel=["snow"]))

    assert Bulletin.objects.latest("pk").effective.isoformat() == "2027-11-07T07:30:00+00:00"


@pytest.mark.parametrize(
    "says", [{"cancel": ["slow"]}, {"restrictions": [span(5, 6, key="slow", mph=40)]}]
)
def test_no_other_bulletin_touches_a_track_bulletins_key(refusal, says):
    ledger.publish(slow_order(key="slow"))

    assert "ends only by expiry or a void" in refusal(order(**says))


def test_a_file_cannot_make_a_private_railroad_public(load):
    load(ledger.DEMO.replace(", public: true", ""))

    load(slow_order() | {"railroad": {"slug": "demo", "public": True}})

    assert not Railroad.objects.get().public


@pytest.mark.parametrize(
    ("change", "starts"),
    [
        ({"mileposts": [span(0, 20), span(21, "32.2")], "cancel": ["old-line"]}, "0.0 21.0 30.0X"),
        ({"mileposts": [span(-5, 0)]}, "-5.0 0.0 30.0X"),
        ({"mileposts": [span(60, 70)]}, "0.0 30.0X 60.0"),
    ],
)
def test_a_new_run_goes_where_its_mileposts_say(demo, load, change, starts):
    load(order(**change))

    assert [str(run.first) for run in ledger.timetable().line().runs] == starts.split()
    assert ask(ledger.timetable(), "25").mph == 49


def test_a_station_added_by_its_milepost_does_not_move_one_that_has_none(demo, load):
    beyond = {"key": "beyond", "from_station": "Alder", "to_station": "Cedar", "mph": 10}
    stations = [{"key": "birch", "name": "Birch", "mp": "15.0"}, {"name": "Cedar"}]
    load(order(stations=stations, restrictions=[beyond], cancel=["summit"]))

    load(order(stations=[{"name": "Ash", "mp": "7.0"}, {"name": "Elm", "mp": "20.0"}]))

    timetable = ledger.timetable()
    assert [stop.name for stop in timetable.line().stops][:4] == ["Alder", "Ash", "Birch", "Cedar"]
    assert ask(timetable, "14").mph == 10
    assert [doubt.entry.key for doubt in ask(timetable, "25").check] == ["beyond"]
    exported = order(stations=[{"key": timetable.stations[1].key, "name": "Ash", "mp": "7.0"}])
    exported["based_on"] = str(Railroad.objects.get().latest_id)
    assert not ledger.draft(exported).entries.exists()


@pytest.mark.parametrize(
    ("place", "warned"),
    [({"direction": "wset"}, True), ({"line": "mian"}, True), ({"direction": "south"}, False)],
)
def test_a_system_restriction_that_applies_nowhere_draws_a_warning(demo, load, place, warned):
    output = load(order() | {"system": {"restrictions": [{"mph": 30, **place}]}})

    assert ("it applies nowhere" in output) == warned


def test_an_edition_cannot_restate_a_track_bulletins_line(refusal):
    ledger.publish(slow_order(key="slow"))

    edition = order(kind="timetable", restrictions=[span("5.0", "6.0", key="slow", mph=10)])

    assert "it ends only by expiry or a void" in refusal(edition)
