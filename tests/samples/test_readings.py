"""Speeds, prohibitions and equipment rules, read from the samples' documents (model-labelled)."""

import re
from dataclasses import replace

import pytest

from instructions.domain.entry.contents import OTHER_TRACKS, Located, Rule, Territory, track_name
from instructions.domain.entry.times import Moment
from instructions.domain.text.description import describe
from instructions.domain.validation.timetable_checks import check_timetable
from instructions.ledger.reading import directory
from instructions.ledger.reading.heads import find_head
from tests.support import ledger
from tests.support.api import keys
from tests.support.values import MONDAY_NOON

SAMPLES = ("up", "sp", "bn", "ucor", "tpw")
RAILROADS = ("up", "sp", "bn", "tpw")
FREIGHT = {"train": "freight", "at": "2001-01-08T12:00"}  # a Monday

pytestmark = pytest.mark.usefixtures("samples", "db")


@pytest.fixture
def trip(api):
    def sheet(subdivision, origin, destination, **facts):
        railroad, via = subdivision.split("/", 1)
        asked = FREIGHT | {"from": origin, "to": destination, "via": via} | facts
        return api.read(f"/api/v1/railroads/{railroad}/trip/", **asked)

    return sheet


@pytest.fixture
def speed(api):
    def answer(subdivision, direction="west", **facts):
        railroad, slug = subdivision.split("/")
        path = f"/api/v1/railroads/{railroad}/subdivisions/{slug}/speed/"
        return api.read(path, direction=direction, **FREIGHT | facts)

    return answer


def timetables(railroad):
    listed = directory.subdivisions(find_head(railroad), Moment(MONDAY_NOON))
    return [ledger.timetable(each.slug, MONDAY_NOON, railroad=railroad) for each in listed]


def rules(subdivision):
    railroad, slug = subdivision.split("/")
    timetable = ledger.timetable(slug, MONDAY_NOON, railroad=railroad)
    return [(entry.key, entry.content) for entry in timetable.of(Rule)]


@pytest.mark.parametrize("railroad", RAILROADS)
def test_every_station_that_an_entry_names_is_on_record(railroad):
    found = [each for timetable in timetables(railroad) for each in check_timetable(timetable)]

    assert not [each.message for each in found if each.code == "unknown_station"]


@pytest.mark.parametrize("railroad", RAILROADS)
def test_only_a_source_note_speaks_of_the_scan(railroad):
    said = {
        " ".join(describe(replace(entry.content, source_note=""), timetable).in_full.split())
        for timetable in timetables(railroad)
        for entry in timetable.of(Located)
    }

    assert said
    assert not [words for words in said if re.search(r"(?i)legible|\bscan|not held\.", words)]


@pytest.mark.parametrize("railroad", RAILROADS)
def test_all_equipment_is_declared_with_a_name(railroad):
    for timetable in timetables(railroad):
        assert timetable.equipment == timetable.facts.equipment


def test_every_main_track_that_a_restriction_names_is_declared_over_its_limits():
    named = [
        (timetable, entry.content)
        for railroad in RAILROADS
        for timetable in timetables(railroad)
        for entry in timetable.restrictions
        if entry.content.track not in ("", *OTHER_TRACKS)
    ]

    assert named
    for timetable, restriction in named:
        over = [
            e.content for e in timetable.of(Territory) if e.content.limits == restriction.limits
        ]
        assert restriction.track in [track_name(name) for each in over for name in each.tracks]


def test_wendel_to_perez_is_on_the_line_and_wendel_to_sage_hen_is_not(trip):
    def mentions(origin, destination):
        sheet = trip("up/modoc", origin, destination, tons=9000)
        found = str(sheet)
        return "make-up-wendel-perez" in found, "coupler-wendel" in found, "coupler-likely" in found

    assert mentions("End of Track", "Ambrose") == (True, False, False)
    assert mentions("Texum", "Stronghold") == (False, False, False)


@pytest.mark.parametrize(
    ("subdivision", "origin", "destination", "key"),
    [
        ("first", "Wenatchee", "Skykomish", "mountain-tons-per-brake"),
        ("fourth", "Easton", "Lester", "mountain-tons-per-brake"),
        ("fifth", "U.P. Jct.", "South Tacoma", "mountain-tons-per-brake"),
        ("fourteenth", "Buckley", "Cascade Jct.", "buckley-tons-per-brake"),
        ("fourteenth", "Cascade Jct.", "Wilkeson", "wilkeson-tons-per-brake"),
        ("fourteenth", "Orting", "Lake Kapowsin", "kapowsin-tons-per-brake"),
        ("fifteenth", "Cle Elum", "Ronald", "mountain-tons-per-brake"),
    ],
)
def test_no_mountain_grade_takes_over_75_tons_per_brake(
    trip, subdivision, origin, destination, key
):
    for ends in ((origin, destination), (destination, origin)):
        at_limit, over = (trip(f"bn/{subdivision}", *ends, tpob=tons) for tons in (75, 76))

        assert key in keys(over["prohibitions"])
        assert key not in keys(at_limit["prohibitions"] + at_limit["check"])


def test_off_the_mountain_grades_a_heavy_train_is_not_prohibited(trip):
    assert not trip("bn/third", "Kent", "Puyallup", tpob=100)["prohibitions"]


@pytest.mark.parametrize(
    ("subdivision", "origin", "destination", "equipment", "key"),
    [
        ("bn/third", "Kent", "Puyallup", "locomotive-crane", "locomotive-cranes"),
        ("bn/third", "Kent", "Puyallup", "pile-driver", "heavy-equipment-first-trip"),
        ("bn/third", "Kent", "Puyallup", "np-passenger-units-mixed", "mixed-units-speed"),
        ("bn/third", "Kent", "Puyallup", "logs", "log-orders-after-dark"),
        ("bn/third", "Black River", "Argo", "logs", "logs-on-westward-track"),
        ("bn/fifth", "Reservation", "South Tacoma", "logs", "25th-street-logs"),
        ("bn/seventh", "Clear Lake", "Sedro-Woolley", "logs", "bridge-85-logs"),
        ("sp/flatonia", "Weimar", "Luling", "dead-engine", "dead-engines"),
        ("sp/san-antonio-yard", "East Yard", "Tower 112", "steam-derrick",
         "alice-trains-equipment-25"),
        ("sp/san-antonio-yard", "East Yard", "Tower 112", "crane-5858",
         "alice-trains-equipment-20"),
    ],
)  # fmt: skip
def test_what_only_a_train_with_that_equipment_must_check(
    trip, subdivision, origin, destination, equipment, key
):
    having, lacking = (
        trip(subdivision, origin, destination, equipment=each) for each in (equipment, "none")
    )

    assert key in keys(having["check"])
    assert key not in keys(lacking["check"])


@pytest.mark.parametrize(
    ("subdivision", "origin", "destination", "key"),
    [
        ("bn/second", "Blaine", "White Rock", "border-permission"),
        ("bn/eighth,eighth/north-bend", "Bothell", "Issaquah", "woodinville-turnout"),
        ("sp/alice/corpus-christi", "Skidmore", "Taft", "corpus-christi-skidmore-turnout"),
        ("sp/alice/corpus-christi-terminal", "MP Jct.", "Corpus Christi",
         "corpus-christi-terminal-lift-bridge-approach"),
        ("tpw/west", "Cuba", "P&PU Junction", "hollis-stop"),
        ("tpw/west", "Cuba", "P&PU Junction", "iowa-junction-stop-first"),
        ("tpw/west", "P&PU Junction", "Cuba", "pt-speed-restrictions"),
        ("tpw/west", "Hamilton", "Keokuk", "bridge-stop-board"),
        ("tpw/west", "Hamilton", "Keokuk", "keokuk-south-of-track-5"),
        ("tpw/west/fort-madison", "Lomax", "Fort Madison", "atsf-speeds"),
    ],
)  # fmt: skip
def test_what_every_train_must_check(trip, subdivision, origin, destination, key):
    assert key in keys(trip(subdivision, origin, destination, equipment="none")["check"])


@pytest.mark.parametrize(
    ("subdivision", "where", "key"),
    [
        ("bn/fifteenth", {"station": "Roslyn"}, "mine-9-stop"),
        ("sp/san-antonio-yard", {"mp": "204"}, "white-road-stop"),
        ("sp/alice", {"mp": "80"}, "burnell-racks"),
        ("sp/alice", {"line": "brownsville", "mp": "60"}, "brownsville-seeligson-racks"),
        ("sp/alice", {"line": "corpus-christi", "station": "Gregory"},
         "corpus-christi-sherwin-scales"),
        ("sp/alice", {"line": "rockport", "station": "Red Fish"}, "rockport-red-fish-racks"),
        ("sp/alice", {"line": "rockport", "station": "Aransas Pass"}, "rockport-dredge-tracks"),
    ],
)  # fmt: skip
def test_what_is_to_be_checked_only_off_the_main_track(speed, subdivision, where, key):
    assert key in keys(speed(subdivision, **where, track="yard")["check"])
    assert key not in keys(speed(subdivision, **where)["check"])


def test_a_freight_car_in_a_canadian_passenger_train_is_to_be_checked(speed):
    facts = {"train": "passenger", "equipment": "freight-car-in-passenger-train"}

    assert "unfit-freight-cars" in keys(speed("bn/second", station="Townsend", **facts)["check"])


def test_the_nelson_bennett_tunnel_bars_loose_rock_and_one_track_to_wing_cars(trip):
    def barred(equipment, **track):
        sheet = trip("bn/third", "McCarver Street", "Titlow", equipment=equipment, **track)
        return keys(sheet["prohibitions"])

    assert barred("rock-without-side-boards") == ["tunnel-rock"]
    assert barred("wing-car") == barred("wing-car", track="eastward") == ["tunnel-wing-cars"]
    assert barred("wing-car", track="westward") == barred("none") == []


@pytest.mark.parametrize(
    ("subdivision", "where", "key", "barred", "free"),
    [
        ("bn/third", {"station": "Kent", "track": "yard"}, "kent-switching-hours",
         ["08T06:30", "14T17:59"], ["08T09:00", "08T14:59"]),
        ("bn/third", {"station": "Tacoma"}, "tacoma-switching-hours",
         ["08T06:30", "12T17:59"], ["08T08:30", "13T07:00"]),
        ("bn/seventh", {"station": "Bellevue"}, "bellevue-switching-hours",
         ["08T07:00", "13T17:59"], ["08T09:00", "14T08:00"]),
    ],
)  # fmt: skip
def test_hours_in_which_switching_is_barred(speed, subdivision, where, key, barred, free):
    def listed(moment):
        return key in keys(speed(subdivision, **where, at=f"2001-01-{moment}")["check"])

    assert [moment for moment in barred + free if listed(moment)] == barred


@pytest.mark.parametrize(
    ("subdivision", "equipment", "tagged"),
    [
        ("up/modoc", "flanger", {"snow-flangers"}),
        ("bn/first", "dead-engine-65", {"dead-engines"}),
        ("bn/first", "locomotive-crane", {"rear-of-train"}),
        ("bn/first", "logs", {"logs", "rear-of-train"}),
        ("bn/third", "logs", {"logs", "rear-of-train", "logs-on-bridges", "logs-black-river-argo",
                              "logs-in-tunnels"}),
        ("bn/seventh", "logs", {"logs", "rear-of-train", "black-river-logs", "skagit-logs"}),
        ("sp/flatonia", "dead-engine", {"towing"}),
        ("sp/flatonia", "usax-car", {"usax-cars"}),
        ("sp/flatonia", "steam-derrick", {"equipment", "reporting-slow-equipment"}),
    ],
)  # fmt: skip
def test_the_instructions_that_concern_a_kind_of_equipment(subdivision, equipment, tagged):
    assert {key for key, rule in rules(subdivision) if equipment in rule.equipment} == tagged


def test_trackage_rights_end_at_canton(speed):
    answer = speed("tpw/west", line="bn-canton", station="Canton")

    assert "canton-end-of-rights" in keys(answer["check"])


def test_an_sp_passenger_train_is_told_of_the_signs_on_curves(speed):
    answer = speed("sp/flatonia", mp="140", train="passenger")

    assert answer["mph"] == 70
    assert "protected-curves" in keys(answer["check"])


@pytest.mark.parametrize(
    ("subdivision", "mp"),
    [("valentine", "700"), ("del-rio", "300"), ("san-antonio-yard", "203"), ("flatonia", "140")],
)
def test_scale_test_car_2024_holds_a_passenger_train_to_freight_speed(speed, subdivision, mp):
    facts = {"train": "passenger", "equipment": "scale-test-car-2024"}

    assert speed(f"sp/{subdivision}", mp=mp, **facts)["mph"] == 60


@pytest.mark.parametrize("equipment", ["non-steel-wheels", "no-steel-sills"])
def test_cars_that_only_a_freight_train_may_take(speed, equipment):
    answers = [
        speed("sp/flatonia", mp="110", train=train, equipment=equipment)
        for train in ("passenger", "freight")
    ]

    assert [answer["mph"] for answer in answers] == [0, 60]


def test_a_foreign_car_that_nobody_inspected_needs_a_speed_from_the_dispatcher(speed):
    answer = speed("sp/flatonia", mp="110", train="passenger", equipment="foreign-car-picked-up")

    assert "foreign-cars-picked-up" in keys(answer["check"])


def test_pile_drivers_obey_the_bridge_limits_for_heavy_cars(speed):
    facts = {"equipment": "pile-driver-heavy-end-forward", "heaviest_car_tons": 100}

    assert speed("sp/alice", mp="44.64", **facts)["mph"] == 20
    assert speed("sp/del-rio", line="eagle-pass", mp="34.42", **facts)["mph"] == 0


def test_rule_104d_covers_all_the_remaining_switches_not_alternate_ones():
    assert dict(rules("tpw/east"))["rule-104d"].text.startswith("All switches that the rest")
