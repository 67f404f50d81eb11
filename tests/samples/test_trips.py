"""Worked answers from the sample documents, asked through the API; and their charts."""

from itertools import product

import pytest
from django.utils import timezone

from instructions.domain.charts.svg import line_chart
from instructions.domain.entry.times import Moment
from instructions.domain.routing.routes import SeveralRoutes
from instructions.domain.trips.course import Course, CoursePart
from instructions.domain.trips.sheet import trip_sheet
from instructions.domain.trips.speed_lookup import ask_speed
from instructions.domain.trips.upcoming_rows import Movement
from instructions.ledger.reading import directory
from instructions.ledger.reading.heads import find_head
from instructions.ledger.reading.network import network
from instructions.ledger.reading.trips import read_trip_sheet
from tests.support import ledger
from tests.support.api import faults, keys
from tests.support.trip_sheets import assert_apart, boxes, keys_in
from tests.support.values import train

SAMPLES = ("up", "sp", "bn", "ucor", "tpw")
FREIGHT = {"train": "freight", "at": "2001-01-01T12:00"}
MODOC = "/api/v1/railroads/up/subdivisions/modoc/"
THIRD = "/api/v1/railroads/bn/subdivisions/third/"

pytestmark = pytest.mark.usefixtures("samples")


def speed(api, mp, direction="south", **facts):
    return api.read(f"{MODOC}speed/", mp=mp, direction=direction, **FREIGHT, **facts)


def steps(profile):
    return [(each["from"], each["to"], each["mph"]) for each in profile["segments"]]


def trip(api, railroad, origin, destination, **facts):
    ends = {"from": origin, "to": destination}
    return api.read(f"/api/v1/railroads/{railroad}/trip/", **ends, **FREIGHT, **facts)


@pytest.mark.parametrize(
    ("mp", "south", "north"),
    [
        *(("553.0", 25, 10), ("545", 40, 40), ("530", 25, 25), ("522", 40, 40)),
        *(("500", 25, 25), ("457.0", 10, 10), ("450", 25, 25), ("536.7", 25, 25)),
    ],
)
def test_modoc_speeds(api, mp, south, north):
    assert [speed(api, mp, way, length_ft=0)["mph"] for way in ("south", "north")] == [south, north]


def test_a_milepost_that_the_equation_skips_names_it(api):
    response = api.get(f"{MODOC}speed/", {"mp": "458.0", "direction": "south", **FREIGHT})
    assert "MP 458.3 = MP 457.4" in faults(response)["mp"]


def test_with_no_length_the_lower_speed_just_behind_is_to_be_checked(api):
    answer = speed(api, "525.5")
    behind = next(each for each in answer["check"] if each["key"] == "speed-536-7")
    assert (answer["mph"], behind["mph"], behind["needs"]) == (40, 25, ["length_ft"])
    assert answer["governed_by"][0]["bulletin"]["kind"] == "timetable"


def test_a_mile_long_train_each_way(api):
    south = api.read(f"{MODOC}profile/", direction="south", length_ft=5280, **FREIGHT)
    assert steps(south) == [
        *(("553.2", "551.9", 25), ("551.9", "536.7", 40), ("536.7", "525.1", 25)),
        *(("525.1", "519.0", 40), ("519.0", "458.3", 25), ("457.4", "455.8", 10)),
        ("455.8", "445.6", 25),
    ]
    assert (south["segments"][0]["start_mile"], south["segments"][-1]["end_mile"]) == (0, 106.7)
    north = api.read(f"{MODOC}profile/", direction="north", length_ft=5280, **FREIGHT)
    assert ("456.8", "459.3", 10) in steps(north)


@pytest.mark.parametrize(
    ("direction", "facts", "mph"),
    [
        ("south", {"tpob": 100, "tons_per_db_axle": 400}, 20),
        ("north", {"tpob": 100, "tons_per_db_axle": 400}, 25),
        ("south", {"tpob": 70, "tons_per_db_axle": 200}, 25),
        ("south", {"tpob": 150}, 0),
        ("north", {"heaviest_car_tons": 160}, 0),
        ("north", {"heaviest_car_tons": 158}, 25),
    ],
)
def test_the_grade_and_the_heaviest_car(api, direction, facts, mph):
    assert speed(api, "482", direction, **facts)["mph"] == mph


def test_with_no_tonnage_the_grade_is_to_be_checked(api):
    answer = speed(api, "482")
    grade = next(each for each in answer["check"] if each["mph"] == 20)
    assert (answer["mph"], grade["needs"]) == (25, ["tpob", "tons_per_db_axle"])


def test_the_coupler_limit_less_the_helpers_share(api):
    heavy = trip(api, "up", "Canby", "Ambrose", tons=6000)
    assert keys(heavy["prohibitions"]) == ["coupler-canby-standard"]
    assert "coupler-wendel-standard" not in keys(heavy["check"])  # beyond End of Track
    assert not trip(api, "up", "Canby", "Ambrose", tons=6000, helper_epa=10)["prohibitions"]


@pytest.mark.parametrize(
    ("origin", "destination", "miles"),
    [
        ("Texum", "End of Track", 106.7),
        ("Canby", "Alturas", 19.4),
        ("End of Track", "Alturas", 11.8),
    ],
)
def test_modoc_distances(api, origin, destination, miles):
    sheet = trip(api, "up", origin, destination)
    assert (sheet["length_miles"], sheet["bulletins"]) == (miles, [])


def test_a_trip_over_four_subdivisions(api):
    sheet = trip(api, "sp", "Valentine", "Flatonia")
    assert [(leg["subdivision"], leg["by"]) for leg in sheet["legs"]] == [
        (slug, "milepost") for slug in ("valentine", "del-rio", "san-antonio-yard", "flatonia")
    ]
    assert ("280.25", "279.04", 55) in steps(sheet)


def test_seattle_to_centralia_is_in_station_order_once_a_route_is_chosen(api):
    asked = {"from": "Seattle", "to": "Centralia", **FREIGHT}
    assert api.get("/api/v1/railroads/bn/trip/", asked).json()["routes"][0]["via"] == "third"
    sheet = trip(api, "bn", "Seattle", "Centralia", via="third", against_current="false")
    assert ("Argo", "Reservation", 65) in steps(sheet)
    assert {"tacoma-approach", "seattle-argo-freight"} <= set(keys(sheet["check"]))


@pytest.mark.parametrize("where", [{"mp": "20"}, {"station": "kent"}, {"station": "Nisqually"}])
def test_where_mileposts_and_stations_mix(api, where):
    asked = [
        api.read(f"{THIRD}speed/", direction="west", train=train, against_current=against, **where)
        for against in ("false", "true")
        for train in ("passenger", "freight")
    ]
    assert [answer["mph"] for answer in asked] == [75, 65, 59, 49]


def test_a_profile_by_milepost_does_not_lose_what_lies_beyond_the_last_one(api):
    profile = api.read(f"{THIRD}profile/", direction="west", **FREIGHT)
    assert "centralia-limits" in keys(profile["check"]) and "by=station" in profile["notes"][0]
    whole = api.read(f"{THIRD}profile/", direction="west", by="station", **FREIGHT)
    assert steps(whole)[-1] == ("Centralia", "Centralia", 40)
    assert whole["segments"][0]["start_mile"] is None


def test_a_kept_answer_does_not_outlive_the_hours_that_it_was_given_for(api):
    path = "/api/v1/railroads/bn/subdivisions/eighth/speed/"
    asked = {"mp": "18+3378", "direction": "east", "train": "freight"}
    hours = ("01T07:59", "01T08:00", "01T15:59", "01T16:00", "06T12:00")
    answers = [api.read(path, **asked, at=f"2001-01-{each}")["mph"] for each in hours]
    assert answers == [None, 15, 15, None, None]


def test_a_misspelt_piece_of_equipment_is_refused(api):
    path = "/api/v1/railroads/sp/subdivisions/flatonia/speed/"
    asked = {"mp": "110", "direction": "west", **FREIGHT}
    assert api.read(path, **asked, equipment="scale-test-car")["mph"] == 40
    assert (
        "scale-test-car" in faults(api.get(path, asked | {"equipment": "scale-car"}))["equipment"]
    )
    exception = {"mp": "140", "cars": 100, "tpob": 64, "equipment": "none"}
    assert api.read(path, **asked | exception)["mph"] == 65


def test_no_labels_collide_on_any_sample(db):
    charts = []
    for railroad in ("up", "sp", "bn", "tpw"):
        for listing in directory.subdivisions(find_head(railroad), Moment(timezone.now())):
            timetable = ledger.timetable(listing.slug, railroad=railroad)
            for line, forward in product(timetable.lines.values(), (True, False)):
                charts.append(line_chart(timetable, line, forward=forward))
    assert len(charts) > 60
    for svg in filter(None, charts):
        assert_apart(boxes(svg))


def test_texum_to_alturas_ends_at_the_speed_of_alturas(api):
    assert steps(trip(api, "up", "Texum", "Alturas", length_ft=5000))[-1] == ("457.4", "457.4", 10)
    assert speed(api, "457.4", length_ft=5000)["mph"] == 10


def test_nisqually_to_olympia_takes_the_turnout_at_saint_clair(api):
    sheet = trip(api, "bn", "third/Nisqually", "Olympia", length_ft=5000, via="third,sixth")
    assert [mph for _, _, mph in steps(sheet)][:3] == [65, 12, 35]


def test_a_train_with_logs_and_a_dead_engine_gets_their_instructions(api):
    def about_equipment(equipment):
        rows = trip(api, "bn", "third/Nisqually", "Centralia", via="third", equipment=equipment)[
            "unplaced"
        ]
        return {slug for row in rows for e in row["entries"] for slug in e.get("equipment", ())}

    assert about_equipment("logs,dead-engine") >= {"logs", "dead-engine"}
    assert about_equipment("none") == set()


@pytest.mark.parametrize("railroad", ["up", "sp", "bn", "tpw"])
def test_at_both_ends_a_sheet_has_all_that_a_look_up_gives(db, railroad):
    head, moment = find_head(railroad), Moment(timezone.now())
    for each in directory.subdivisions(head, moment):
        timetable = ledger.timetable(each.slug, railroad=railroad)
        for line, facts in product(timetable.lines.values(), ({}, {"length_ft": "5000"})):
            middle, last = len(line.stops) // 2, len(line.stops) - 1
            for first, final in {(0, middle), (middle, last), (last, middle)} - {(middle, middle)}:
                course = Course.of([CoursePart.between(timetable, line, first, final)])
                move = Movement(train(**facts), "", moment.now, moment.now)
                sheet = trip_sheet(course, move, {})
                segments, way = sheet.profile.segments, line.direction(final > first)
                heeded = keys_in(sheet.check) | {e.key for s in segments for e in s.governed_by}
                for number, end in ((first, 0), (final, -1)):
                    station = {"station": line.stops[number].entry.key, "line": line.slug}
                    asked = station | {"direction": way, "train": "freight", **facts}
                    answer = ask_speed(timetable, asked, moment.now).answer
                    assert answer.mph is None or (segments[end].mph or 0) <= answer.mph, asked
                    behind = set() if not end else _on_other_lines(answer, line)
                    assert {d.entry.key for d in answer.check} - behind <= heeded, asked


def _on_other_lines(answer, line):
    """What a look-up lists in case the train came by a junction, which a trip knows it did not."""
    turnouts = {d.entry.key for d in answer.check if d.entry.content.track == "turnout"}
    return turnouts | {d.entry.key for d in answer.check if d.reach.leg.line is not line}


@pytest.mark.parametrize("railroad", ["sp", "bn"])
def test_a_trip_from_any_junction_accounts_for_each_entry_once(db, railroad):
    head, moment = find_head(railroad), Moment(timezone.now())
    stations = network(head, moment)
    names = [f"{node.line.subdivision}/{stations.station(node).key}" for node in stations.joined]
    for origin, destination in zip(names, names[len(names) // 2 :] + names, strict=False):
        asked = {"from": origin, "to": destination, "train": "freight"}
        try:
            sheet = read_trip_sheet(head, moment, asked)
        except SeveralRoutes as several:
            sheet = read_trip_sheet(head, moment, asked | {"via": several.offers[0].via})
        checked = {entry.id for row in sheet.check for entry in row.entries}
        assert len({each.entry.id for each in sheet.rulings}) == len(sheet.rulings)
        assert {e.entry.id for e in sheet.rulings if e.ground.outcome == "check"} == checked
