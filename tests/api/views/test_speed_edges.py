"""What holds a train at the edges of its trip, asked as another system or a crew would ask."""

import pytest

from tests.printing.reading import fetch
from tests.support.ledger import local, publish
from tests.support.pages import read

AT = "2025-01-06T08:00"
BRANCH = {
    "lines": {"spur": {"name": "Mine Spur", "directions": ["north", "south"]}},
    "mileposts": [{"from": "0", "to": "400"}, {"line": "spur", "from": "0", "to": "20"}],
}
TWO_MAINS = [{"type": "main_tracks", "from": "0", "to": "40", "tracks": ["1", "2"]}]


def span(key, start, end, **fields):
    return {"key": key, "from": str(start), "to": str(end), **fields}


def ridge(*restrictions, junction=None, top=60, system=None, others=(), stations=(), **lists):
    """Publish a line from Ash, by Fork and Oak, to Yew; with a `junction`, a spur from Fork."""
    places = {"Ash": "0", "Fork": "40", "Oak": "90", "Yew": "400"}
    own = {
        "slug": "ridge",
        "name": "Ridge Subdivision",
        "directions": ["west", "east"],
        "mileposts": [{"from": "0", "to": "400"}],
        "stations": [*({"name": name, "mp": mp} for name, mp in places.items()), *stations],
        "restrictions": [{"key": "top", "line": "main", "mph": top}, *restrictions],
    }
    if junction is not None:
        own |= BRANCH
        own["stations"][1]["junctions"] = {"line": "spur", **junction}
        own["stations"] += [
            {
                "key": "spur-fork",
                "line": "spur",
                "name": junction.get("station", "Fork"),
                "mp": "0",
            },
            {"line": "spur", "name": "Mine", "mp": "20"},
        ]
        own["restrictions"].append({"key": "spur-top", "line": "spur", "mph": 40})
    railroad = {"slug": "edge", "name": "Edge", "time_zone": "America/Chicago", "public": True}
    heading = {"railroad": railroad, "kind": "timetable", "effective": "2024-01-01 00:01"}
    document = heading | {"subdivisions": [own | lists, *others], "system": system or {}}
    publish(document, local("2024-01-01 00:00"))


def order(*restrictions, form="A", effective="2025-01-06 00:01", slug="ridge"):
    lines = [{"slug": slug, "restrictions": list(restrictions)}]
    heading = {"railroad": "edge", "kind": "track_bulletin", "form": form, "effective": effective}
    publish(heading | {"subdivisions": lines}, local("2025-01-05 12:00"))


def query(**more):
    asked = {"train": "freight", "length_ft": 5280, "at": AT} | more
    return {name: value for name, value in asked.items() if value is not None}


@pytest.fixture
def trip(api):
    return lambda start, end, **more: api.read(
        "/api/v1/railroads/edge/trip/", **query(**{"from": start, "to": end}, **more)
    )


@pytest.fixture
def ask(api):
    return lambda what="speed", direction="west", **more: api.read(
        f"/api/v1/railroads/edge/subdivisions/ridge/{what}/", **query(direction=direction, **more)
    )


def keys(entries):
    return [each["key"] for each in entries]


def reasons(answer):
    return {each["key"]: each["reason"] for each in answer["check"]}


def speeds(answer):
    return [(each["from"], each["mph"]) for each in answer["segments"]]


@pytest.mark.parametrize("length", [None, 0, 5280])
def test_what_stands_at_the_destination_is_checked_whatever_the_length(trip, ask, length):
    heavy = {"heaviest_car_tons": {"over": 110}}
    ridge(
        {"key": "town", "station": "Yew", "named_speed": "restricted"},
        {"key": "trestle", "mp": "400", "prohibited": True, "when": heavy},
    )
    for answer in (trip("Oak", "Yew", length_ft=length), ask("profile", length_ft=length)):
        assert keys(answer["check"]) == ["town", "trestle"]


def test_a_speed_that_starts_at_the_destination_or_ends_at_the_origin_holds_there(trip):
    ridge(span("after", 90, 92, mph=10), span("before", 38, 40, mph=25))

    sheet = trip("Fork", "Oak", length_ft=None)

    assert speeds(sheet) == [("40.0", 25), ("40.0", 60), ("90.0", 10)]
    assert sheet["rows"][-1]["details"][0] == "On arrival"
    assert sheet["not_lowest"] == []


def test_a_prohibition_that_only_touches_the_route_says_so(trip, client):
    ridge(span("closed", 90, 92, prohibited=True))

    assert keys(trip("Fork", "Oak")["prohibitions"]) == ["closed"]
    pages = {
        end: read(client.get("/edge/trip/", query(**{"from": "Fork", "to": end}))).by_id
        for end in ("Oak", "Yew")
    }
    assert "Stay out of these limits" in pages["Oak"]["violations"].text
    assert "may not make this trip" in pages["Yew"]["violations"].text


@pytest.mark.parametrize(("track", "slow"), [("1", [15, 10]), ("2", [20, 10]), ("7", [15, 20, 10])])
def test_a_named_track_hides_an_order_only_where_both_tracks_exist(trip, track, slow):
    ridge(territories=TWO_MAINS)
    order(
        span("one", 10, 11, track="Main 1", mph=15),
        span("two", 20, 21, track="No. 2", mph=20),
        span("single", 70, 71, track="MT1", mph=10),
    )
    assert [mph for _, mph in speeds(trip("Ash", "Oak", track=track)) if mph < 60] == slow


def test_an_order_that_runs_on_past_the_second_track_holds_from_there(trip):
    ridge(span("long", 35, 45, track="1", mph=10), territories=TWO_MAINS)
    assert speeds(trip("Ash", "Oak", track="2")) == [("0.0", 60), ("40.0", 10), ("46.0", 60)]


@pytest.mark.parametrize(
    "written", ["3", "Mian 1", "1-3", "1 to 3", "eastward", "one", "1 and 9", "Main and 1"]
)
def test_a_track_that_nobody_declared_holds_every_main_track(ask, written):
    ridge(span("odd", 10, 11, track=written, mph=10), territories=TWO_MAINS)
    assert [ask(mp="10.5", track=track)["mph"] for track in ("1", "2", None)] == [10, 10, 10]


def test_an_order_on_the_other_main_track_is_listed_and_marked(trip, ask, client):
    ridge(territories=TWO_MAINS)
    order(span("gang", 10, 12, track="2", work_limits=True, in_charge="The foreman"), form="B")
    asked = query(**{"from": "Ash", "to": "Fork"}, track="1")

    sheet = trip("Ash", "Fork", track="1")

    (line,) = sheet["bulletins"][0]["entries"]
    assert (line["key"], line["other_track"], sheet["check"]) == ("gang", True, [])
    assert keys(sheet["other_tracks"]) == keys(ask(mp="11", track="1")["other_tracks"]) == ["gang"]
    assert (
        "On track 2. In charge: The foreman Other track"
        in read(client.get("/edge/trip/", asked)).text
    )
    assert "The foreman OTHER TRACK" in fetch(client, "/edge/trip/print/", **asked)
    asked["detail"] = "full"
    assert "Other track Work limits" in read(client.get("/edge/trip/", asked)).text
    assert "OTHER TRACK Work limits" in fetch(client, "/edge/trip/print/", **asked)


TURNOUT = {"key": "switch", "station": "Fork", "track": "turnout", "mph": 10}


def test_a_diverging_route_takes_its_turnout_until_the_rear_is_clear(trip):
    ridge(TURNOUT, junction={})

    assert speeds(trip("Ash", "Mine")) == [("0.0", 60), ("0.0", 10), ("1.0", 40)]
    assert speeds(trip("Mine", "Ash")) == [("20.0", 40), ("40.0", 10), ("39.0", 60)]
    straight = trip("Ash", "Oak")
    assert (speeds(straight), keys(straight["other_tracks"])) == ([("0.0", 60)], ["switch"])


def test_a_turnout_can_prohibit_the_diverging_route_alone(trip):
    ridge(TURNOUT | {"mph": None, "prohibited": True}, junction={})
    assert [keys(trip("Ash", end)["prohibitions"]) for end in ("Mine", "Oak")] == [["switch"], []]


def test_a_turnout_near_the_junction_is_checked_and_one_with_no_speed_is_noted(trip):
    ridge({"key": "near", "mp": "40.3", "track": "turnout", "mph": 10}, junction={"faces": "west"})
    sheet = trip("Ash", "Mine")
    assert "may be the turnout" in reasons(sheet)["near"]
    assert sheet["notes"][1:] == []


def test_a_diverging_route_with_no_turnout_speed_says_so(trip):
    ridge(junction={})
    assert "no turnout speed is on record" in trip("Ash", "Mine")["notes"][-1]


def test_a_junction_declared_straight_takes_no_turnout(trip):
    ridge(TURNOUT, junction={"straight": True})
    assert speeds(trip("Ash", "Mine")) == [("0.0", 60), ("0.0", 40)]


def beyond_yew(*restrictions):
    """Another subdivision, which alone declares the junction."""
    return {
        "slug": "plain",
        "name": "Plain Subdivision",
        "directions": ["west", "east"],
        "mileposts": [{"from": "0", "to": "30"}],
        "stations": [
            {"name": "Yew", "mp": "0", "junctions": {"subdivision": "ridge"}},
            {"name": "Zed", "mp": "30"},
        ],
        "restrictions": [{"key": "plain-top", "mph": 60}, *restrictions],
    }


def test_two_lines_that_meet_end_to_end_are_straight(trip):
    blanket = {"restrictions": [{"key": "turnouts", "track": "turnout", "mph": 12}]}
    ridge(system=blanket, others=[beyond_yew()])
    sheet = trip("Oak", "Zed")
    assert (speeds(sheet), sheet["check"]) == ([("90.0", 60)], [])


def test_behind_a_junction_the_rear_may_be_on_the_branch(trip, ask):
    ridge(span("rear", "0.1", "0.5", line="spur", mph=10), junction={})

    sheet, near, clear = (
        trip("Fork", "Ash"),
        ask("speed", "east", mp="39.8"),
        ask("speed", "east", mp="38.9"),
    )

    assert "the rear may be on Ridge Subdivision, Mine Spur" in reasons(sheet)["rear"]
    assert "the rear may be on" in sheet["notes"][0]
    assert (near["mph"], near["rear_unknown"], "rear" in reasons(near)) == (60, True, True)
    assert (clear["rear_unknown"], clear["check"]) == (False, [])
    assert trip("Oak", "Ash")["check"] == []


def test_the_rear_may_be_on_another_subdivision_whose_orders_are_never_stale(trip, ask):
    ridge(others=[beyond_yew()])
    assert ask("speed", "east", mp="399.8")["check"] == []

    order(span("ties", "0.2", "0.4", mph=10), slug="plain")

    for answer in (ask("speed", "east", mp="399.8"), ask("profile", "east"), trip("Yew", "Oak")):
        assert [(each["key"], each["subdivision"]) for each in answer["check"]] == [
            ("ties", "plain")
        ]
    assert keys(trip("Yew", "Oak")["bulletins"][0]["entries"]) == ["ties"]


def test_a_trip_that_must_reverse_says_so_with_what_applies_where_it_pulls_past(trip):
    ridge(
        span("past", "39.2", "39.9", mph=10), span("far", 37, 38, mph=5), junction={"faces": "west"}
    )

    for sheet in (trip("Oak", "Mine"), trip("Mine", "Oak")):
        assert any("must reverse at Fork" in note for note in sheet["notes"])
        assert min(mph for _, mph in speeds(sheet)) == 10
    assert not any("reverse" in note for note in trip("Ash", "Mine")["notes"])
    assert "must pull past Fork" in reasons(trip("Oak", "Mine", length_ft=None))["far"]


def test_where_the_facing_is_not_on_record_a_trip_may_have_to_reverse(trip):
    ridge(span("past", "39.2", "39.9", mph=10), junction={})
    assert "may have to pull past Fork and reverse" in reasons(trip("Oak", "Mine"))["past"]


def test_the_look_ahead_lasts_twice_the_run(trip):
    night = {"hours": {"from": "21:00", "to": "06:00"}}
    ridge({"key": "school", "mp": "390", "mph": 15, "when": night}, top=25)
    order(span("rail", 380, 381, mph=10), effective="2025-01-06 20:30")

    long, short = trip("Ash", "Yew"), trip("Ash", "Fork")

    starts = [(row["entries"][0]["key"], row["at"][5:16]) for row in long["upcoming"]]
    assert starts[:2] == [("rail", "01-06T20:30"), ("school", "01-06T21:00")]
    assert long["look_ahead_until"] >= "2025-01-07T16:00"
    assert short["look_ahead_until"] == "2025-01-06T20:00:00-06:00"


def test_a_slow_order_that_starts_on_the_way_lengthens_the_look_ahead(trip):
    ridge()
    order(span("washout", 0, 90, mph=5), effective="2025-01-06 08:30")
    order(span("later", 80, 81, prohibited=True), effective="2025-01-07 14:00")
    assert [row["entries"][0]["key"] for row in trip("Ash", "Oak")["upcoming"]] == [
        "washout",
        "later",
    ]


def test_daily_hours_are_listed_on_each_day_of_a_long_trip(trip):
    hours = {"hours": {"from": "12:10", "to": "12:40"}}
    ridge({"mp": "390", "mph": 5, "when": hours}, top=10)
    starts, _ = trip("Ash", "Yew")["upcoming"]
    assert starts["at"].startswith("2025-01-06T12:10")
    assert starts["details"][-1] == "Again at " + "; ".join(
        f"2025-01-0{day} 12:10 CST" for day in "789"
    )


def test_a_missing_fact_hides_no_order_from_the_look_ahead(trip):
    ridge({"mph": 15, "when": {"tpob": {"over": 100}}})
    order(span("rail", 390, 391, mph=10), effective="2025-01-07 06:00")
    assert [len(trip("Ash", "Yew", tpob=tpob)["upcoming"]) for tpob in (120, None, 80)] == [1, 1, 0]


@pytest.mark.parametrize(
    ("written", "mph", "checked"),
    [
        *(
            (each, 0, False)
            for each in ("sd 45", "SD45 GP9", "GP9/SD-45", "GP 9 + SD 45", "ＳＤ４５")
        ),
        *(
            (each, 60, True)
            for each in ("SD45-2", "SD45T-2", "2xSD45", "EMD SD45", "DS45", "SD,45")
        ),
        *((each, 60, False) for each in ("GP9", "SD40", "GP9 SD40-2")),
    ],
)
def test_no_spelling_of_an_engine_lifts_a_restriction(ask, written, mph, checked):
    ridge(span("heavy", 10, 11, prohibited=True, when={"engine": {"one_of": ["SD45"]}}))
    answer = ask(mp="10.5", engine=written)
    assert (answer["mph"], keys(answer["check"])) == (mph, ["heavy"] * checked)


@pytest.mark.parametrize(("written", "mph"), [("GP9 GP7", 60), ("GP9-2", 30), ("GP9/SD45", 30)])
def test_a_doubtful_spelling_earns_no_exception(ask, written, mph):
    ridge({"mph": 30, "when": {"engine": {"not_one_of": ["GP9", "GP7"]}}})
    assert ask(mp="5", engine=written)["mph"] == mph


@pytest.mark.parametrize(
    ("given", "checked"),
    [("key-train", ["plural", "adrift"]), ("logs", ["adrift"]), ("none", [])],
)
def test_an_undeclared_tag_is_checked_for_any_train_that_it_may_mean(ask, given, checked):
    ridge(
        span("plural", 10, 11, mph=20, when={"equipment": {"one_of": "key-trains"}}),
        span("adrift", 10, 11, mph=20, when={"equipment": {"one_of": "hazmat"}}),
        system={"equipment": {"key-train": "Key train", "logs": "Logs"}},
    )
    assert keys(ask(mp="10.5", equipment=given)["check"]) == checked


def test_facts_that_cannot_all_be_true_settle_nothing(ask, trip):
    ridge(
        {"key": "weight", "prohibited": True, "when": {"heaviest_car_tons": {"over": 143}}},
        span("slow", 30, 31, mph=10),
    )
    facts = {"tons": 16000, "cars": 100, "heaviest_car_tons": 100}

    assert "cannot all be true" in reasons(ask(mp="5", **facts))["weight"]
    assert "no restriction is lifted" in trip("Ash", "Oak", **facts)["notes"][0]
    assert ask(mp="5", **facts | {"tons": 9000})["check"] == []
    assert ask(mp="5", **facts | {"heaviest_car_tons": 150})["mph"] == 0
    short = {"cars": 120, "length_ft": "1.4"}
    for answer in (ask(mp="31.5", **short), trip("Ash", "Oak", **short)):
        assert "cannot both be true" in reasons(answer)["slow"]


def test_a_limit_met_only_by_a_helper_says_so_and_leads_to_the_helper_rules(trip):
    limit = {"tons": {"over": 4700}, "helper_factor": 164}
    rules = [{"key": "helpers", "number": "SI-9", "title": "Helper placement", "text": "Cut in."}]
    ridge(span("coupler", 0, 40, prohibited=True, when=limit), rules=rules)

    helped = trip("Ash", "Fork", tons=14000, helper_epa=60)

    assert "its helper takes 9,840 tons" in reasons(helped)["coupler"]
    assert "SI-9 Helper placement" in reasons(helped)["coupler"]
    assert [keys(row["entries"]) for row in helped["unplaced"]] == [["helpers"]]
    assert trip("Ash", "Fork", tons=4000, helper_epa=60)["check"] == []


def test_a_limit_beyond_the_end_of_the_line_is_placed(trip):
    ridge(
        {"key": "far", "from_station": "Tule", "to_station": "Dune", "mph": 10},
        {"key": "reaching", "from_station": "Tule", "to_station": "Oak", "mph": 30},
        stations=[{"name": name, "beyond": "west"} for name in ("Dune", "Tule")],
    )
    sheet = trip("Ash", "Yew", explain="true")
    assert (speeds(sheet), sheet["check"]) == ([("0.0", 60), ("90.0", 30)], [])
    assert "far" not in keys(sheet["accounting"])


@pytest.mark.parametrize(
    ("given", "shown"),
    [("logs", [("logs", None)]), ("none", []), (None, [("logs", ["equipment"])])],
)
def test_an_instruction_about_equipment_is_shown_to_a_train_that_may_have_it(trip, given, shown):
    rules = [{"key": "logs", "title": "Log loads", "equipment": "logs"}, {"title": "Snow"}]
    ridge(system={"equipment": {"logs": "Logs"}, "rules": rules})
    rows = trip("Ash", "Oak", equipment=given)["unplaced"]
    assert [(row["entries"][0]["key"], row.get("needs")) for row in rows] == shown


def test_explain_says_where_each_entry_ended_up(trip, client):
    ridge(
        span("eastward", 5, 6, mph=10, direction="east"),
        span("varnish", 5, 6, mph=10, train="passenger"),
        span("higher", 5, 6, mph=70),
        span("named", 5, 6, named_speed="restricted"),
        span("siding", 5, 6, mph=10, track="siding"),
        features=[{"key": "detector", "type": "detector", "mp": "7"}],
    )
    asked = query(**{"from": "Ash", "to": "Fork"}, explain="true")

    listed = trip("Ash", "Fork", explain="true")["accounting"]

    assert {each["key"]: (each["outcome"], each["ground"]) for each in listed} == {
        "top": ("governs", "lowest"),
        "eastward": ("set_aside", "other_direction"),
        "varnish": ("set_aside", "other_class"),
        "higher": ("set_aside", "not_lowest"),
        "named": ("check", "unsettled"),
        "siding": ("information", "other_track"),
        "detector": ("information", "passed"),
    }
    assert "accounting" not in trip("Ash", "Fork")
    words = "It is for the other direction Ridge Subdivision: 10 mph, MP 5.0 to MP 6.0"
    assert words in read(client.get("/edge/trip/", asked)).text
    assert words in fetch(client, "/edge/trip/print/", **asked)


def joining(slug, end, *restrictions):
    """A subdivision that leaves the Ridge at Fork."""
    fork = {"name": "Fork", "mp": "0", "junctions": {"subdivision": "ridge"}}
    stations = [fork, {"name": end, "mp": "30"}]
    return beyond_yew(*restrictions) | {"slug": slug, "name": slug.title(), "stations": stations}


def test_a_trip_between_two_branches_checks_the_line_that_it_crosses(trip):
    ridge(TURNOUT, others=[joining("north", "Pine"), joining("south", "Palm")])
    order(span("gang", "39.8", "40.2", work_limits=True), form="B")

    sheet = trip("Pine", "Palm")

    assert set(reasons(sheet)) == {"switch", "gang"}
    assert "may run over Ridge Subdivision at Fork" in reasons(sheet)["gang"]
    assert keys(sheet["bulletins"][0]["entries"]) == ["gang"]


def test_what_another_line_has_at_the_destination_itself_is_checked(trip):
    town = {"key": "town", "station": "Yew", "mph": 10}
    ridge(others=[beyond_yew(town, span("beyond", 0, 5, mph=10))])
    assert keys(trip("Oak", "Yew")["check"]) == ["town"]


def test_all_that_stands_where_a_train_pulls_past_is_listed(trip):
    features = [{"key": "draw", "type": "drawbridge", "mp": "39.6"}]
    ridge(junction={"faces": "west"}, features=features, territories=TWO_MAINS)
    order(span("gang", "39.3", "39.6", track="2", work_limits=True), form="B")

    sheet = trip("Oak", "Mine", track="1")

    (row,) = (row for row in sheet["rows"] if keys(row["entries"]) == ["draw"])
    assert (row["mp"], row["details"][0]) == (None, "MP 39.6")
    (junction,) = (row for row in sheet["rows"] if "must reverse" in " ".join(row["details"]))
    assert sheet["rows"].index(junction) < sheet["rows"].index(row)
    assert keys(sheet["bulletins"][0]["entries"]) == keys(sheet["other_tracks"]) == ["gang"]


def test_a_train_that_reverses_takes_the_turnout_in_the_way_that_it_then_moves(trip):
    turnout = {"line": "main", "mp": "40", "track": "turnout"}
    ways = (turnout | {"direction": way, "mph": mph} for way, mph in (("east", 10), ("west", 15)))
    ridge(*ways, junction={"faces": "west"})
    slowest = [
        min(mph for _, mph in speeds(trip(*ends))) for ends in (("Oak", "Mine"), ("Mine", "Oak"))
    ]
    assert slowest == [15, 10]


def test_where_the_branch_is_the_straight_route_the_main_line_may_take_the_turnout(trip):
    ridge(TURNOUT, junction={"straight": True})
    assert "this one diverges" in reasons(trip("Ash", "Oak"))["switch"]


@pytest.mark.parametrize(
    ("when", "facts"),
    [
        ({"tons_per_db_axle": {"over": 300}}, {"db_axles": 0, "tons_per_db_axle": 0}),
        ({"tons_per_db_axle": {"over": 300}}, {"tons": 9000, "tons_per_db_axle": 0}),
        ({"tpob": {"over": 100}}, {"tons": 10900, "cars": 100, "tpob": 100}),
        ({"tpob": {"over": 100}}, {"tons": 10900, "tpob": 0}),
        ({"length_ft": {"over": 6000}}, {"cars": 150, "length_ft": 0}),
        ({"engine": {"one_of": "C44-9W"}}, {"engine": "unknown"}),
        ({"engine": {"one_of": "C44-9W"}}, {"engine": "Dash 9-44CW"}),
    ],
)
def test_a_fact_that_cannot_be_taken_as_written_lifts_nothing(ask, when, facts):
    ridge({"key": "limit", "mph": 20, "when": when})
    assert keys(ask(mp="5", **facts)["check"]) == ["limit"]


@pytest.mark.parametrize("written", ["SD40 Dash 2", "Dash 2", "9043", "SP 8800", "SD4O-Z"])
def test_a_spoken_name_or_a_road_number_lifts_nothing(ask, written):
    ridge({"key": "limit", "mph": 20, "when": {"engine": {"one_of": "SD40-2"}}})
    assert keys(ask(mp="5", engine=written)["check"]) == ["limit"]


def test_tons_that_the_length_cannot_hold_lift_nothing(ask):
    ridge({"key": "limit", "mph": 20, "when": {"heaviest_car_tons": {"over": 143}}})
    facts = {"tons": 16000, "heaviest_car_tons": 100}
    checked = [keys(ask(mp="5", length_ft=feet, **facts)["check"]) for feet in (2000, 9000)]
    assert checked == [["limit"], []]


def test_an_order_across_the_junction_where_a_trip_ends_is_checked(trip):
    ridge(span("curve", 39, 41, mph=15), junction={})
    order(span("gang", 40, 41, work_limits=True), form="B")

    sheet = trip("Mine", "Fork")

    assert set(reasons(sheet)) == {"curve", "gang"}
    assert keys(sheet["bulletins"][0]["entries"]) == ["gang"]


@pytest.mark.parametrize("ends", [("Mine", "Fork"), ("Fork", "Mine")])
@pytest.mark.parametrize("length", [0, 5280])
def test_an_end_that_is_named_on_another_line_brings_in_that_line(trip, ends, length):
    ridge(TURNOUT, span("washout", 40, 41, prohibited=True), junction={"station": "Spur Jct."})

    assert set(reasons(trip(*ends, length_ft=length))) == {"switch", "washout"}
    assert trip("Mine", "Spur Jct.")["check"] == []
    assert set(reasons(trip("Ash", "Spur Jct."))) == {"switch", "spur-top"}


def test_after_reversing_a_speed_holds_until_the_train_is_off_it(trip):
    ridge(span("bridge", "39.5", "39.9", mph=10), junction={"faces": "west"})

    assert speeds(trip("Oak", "Mine")) == [("90.0", 60), ("0.0", 10), ("0.9", 40)]
    assert speeds(trip("Mine", "Oak")) == [("20.0", 40), ("40.0", 10), ("40.9", 40), ("41.0", 60)]


def test_every_way_but_a_straight_route_may_take_the_turnout(trip, ask):
    ridge(TURNOUT, junction={"straight": True, "faces": "west"})
    ends = [("Oak", "Mine"), ("Mine", "Oak"), ("Fork", "Oak"), ("Oak", "Fork"), ("Fork", "Ash")]

    for answer in (*(trip(*each) for each in ends), ask(mp="40.3"), ask("profile")):
        assert "switch" in reasons(answer)
    assert trip("Ash", "Mine")["check"] == ask(mp="41.1")["check"] == []


def test_a_turnout_on_the_route_is_outside_its_hours_and_not_on_another_track(trip):
    ridge(TURNOUT | {"when": {"hours": {"from": "09:00", "to": "12:00"}}}, junction={})
    listed = trip("Ash", "Mine", explain="true")["accounting"]
    assert [each["ground"] for each in listed if each["key"] == "switch"] == ["outside_hours"]


def test_in_station_order_the_rear_is_measured_from_an_origin_with_a_milepost(trip):
    ridge(
        {"key": "far", "from_station": "Ash", "to_station": "Fork", "mph": 10},
        {"key": "near", "mp": "89.5", "mph": 20},
        {"key": "ahead", "from_station": "Oak", "to_station": "Yew", "mph": 50},
        stations=[{"name": "Nook", "between": ["90", "400"]}],
    )
    sheet = trip("Oak", "Nook")
    assert (sheet["segments"][0]["mph"], "far" in reasons(sheet)) == (20, False)


def test_a_features_number_is_on_its_row(trip):
    ridge(features=[{"key": "road", "type": "crossing", "mp": "7", "number": "DOT 123456X"}])
    (row,) = (row for row in trip("Ash", "Fork")["rows"] if keys(row["entries"]) == ["road"])
    assert "DOT 123456X" in " ".join(row["details"])
