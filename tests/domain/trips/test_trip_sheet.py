from datetime import UTC, datetime

from hypothesis import given, settings
from hypothesis import strategies as st

from instructions.domain.trips.sheet import facts_that_matter
from tests.support.trip_sheets import keys_in, lines, sheet_of, speeds
from tests.support.values import span, timetable_of


def hill(*restrictions, **lists):
    stations = [
        {"name": "Alder", "mp": "0"},
        {"name": "Birch", "mp": "10", "siding_ft": 6200},
        {"name": "Summit", "mp": "20", "junctions": {"subdivision": "valley"}},
    ]
    maximum = {"key": "maximum", "mph": 50}
    return timetable_of(
        mileposts=[span(0, 20)], stations=stations, restrictions=[maximum, *restrictions], **lists
    )


def valley(*restrictions, measured=True):
    stations = [{"name": "Summit", "mp": "120"}, {"name": "Delta", "mp": "100"}]
    return timetable_of(
        "valley",
        ("south", "north"),
        mileposts=[span(120, 100)] if measured else [],
        stations=stations if measured else [{"name": each["name"]} for each in stations],
        restrictions=[{"mph": 40}, *restrictions],
    )


def speed_row(sheet, number):
    return [row for row in sheet.rows if row.kind == "speed"][number]


@settings(max_examples=150)
@given(lines(), st.data())
def test_every_restriction_that_may_apply_is_on_the_sheet(line, draws):
    lists, names, truth = line
    start, end = draws.draw(st.permutations(sorted(names)))[:2]
    length = draws.draw(st.sampled_from([{}, {"length_ft": 0}, {"length_ft": 9000}]))
    sheet = sheet_of([timetable_of(**lists)], names[start], names[end], **length)
    heeded = keys_in(sheet.prohibitions, sheet.check, sheet.rows)
    way = "west" if end > start else "east"
    for key, (low, high, fields) in truth.items():
        if fields.get("direction", way) != way or "train" in fields:
            assert key not in heeded | keys_in(sheet.not_lowest)
        elif low <= max(start, end) and high >= min(start, end):
            assert key in heeded | keys_in(sheet.other_tracks, sheet.not_lowest)
            inside = low < max(start, end) and high > min(start, end)
            idle = fields.get("track") == "siding" or "hours" in fields.get("when", ())
            if inside and not idle and key not in heeded:
                # Only something as low, and on the sheet, can excuse it from the list.
                assert min(each.mph for each in sheet.profile.segments) <= fields.get("mph", 0)
    assert [row.run for row in sheet.rows] == sorted(row.run for row in sheet.rows)


def test_the_list_is_in_travel_order_with_places_named_from_mileposts():
    timetable = hill(
        span(12, 13, mph=25, name="Curve"),
        territories=[span(0, 15, type="twc"), span(15, 20, type="ctc")],
        features=[
            {"type": "detector", "mp": "7.9"},
            {"type": "close_clearance", "mp": "3", "direction": "west"},
        ],
        rules=[{"title": "Whistle", "station": "Birch"}, {"title": "Snow"}],
    )
    sheet = sheet_of([timetable], "Summit", "Alder", length_ft=2640)
    assert [(row.place.mp, row.title) for row in sheet.rows] == [
        ("", "Hill"),
        ("20.0", "Summit"),
        ("20.0", "CTC"),
        ("20.0", "50 mph"),
        ("15.0", "End of CTC"),
        ("15.0", "TWC"),
        ("13.0", "25 mph"),
        ("11.5", "50 mph"),
        ("10.0", "Birch"),
        ("10.0", "Whistle"),
        ("7.9", "Detector"),
        ("0.0", "Alder"),
    ]
    assert sheet.rows[-2].place.words == "2.1 miles east of Birch"
    assert "rear is now clear of the 25 mph, which ends at MP 12.0" in sheet.rows[7].details[0]


def test_only_a_drop_of_more_than_twenty_is_flagged():
    sheet = sheet_of([hill(span(2, 3, mph=30), span(5, 6, mph=29))], "Alder", "Birch")
    assert [(row.place.mp, row.drop) for row in sheet.rows if row.drop] == [("5.0", 21)]


def test_the_rear_is_held_across_a_junction():
    sheet = sheet_of([hill(span(19, 19.5, mph=10)), valley()], "Birch", "Delta", length_ft=5280)
    assert speeds(sheet) == [("10.0", 50), ("19.0", 10), ("119.5", 40)]
    assert sheet.course.length_miles == 30


def test_the_rear_is_not_said_to_be_clear_where_no_distance_is_known():
    timetables = [hill(span(19, 19.5, mph=10)), valley(measured=False)]
    sheet = sheet_of(timetables, "Birch", "Delta", length_ft=5280)
    assert speed_row(sheet, -1).details[0] == (
        "Hold 10 mph until the rear is clear of its end at MP 19.5"
    )
    assert sheet.course.length_miles is None


def test_a_rear_that_may_stand_off_the_line_at_the_origin_is_noted():
    assert "does not cover" in sheet_of([hill()], "Alder", "Birch", length_ft=100).notes[0]
    assert not sheet_of([hill()], "Birch", "Summit", length_ft=100).notes


def test_a_limit_on_the_whole_train_prohibits_or_names_the_missing_fact():
    heavy = {"key": "heavy", "prohibited": True, "when": {"heaviest_car_tons": {"over": 143}}}
    timetables = [hill(heavy)]
    assert keys_in(sheet_of(timetables, "Alder", "Birch", heaviest_car_tons=144).prohibitions)
    assert not sheet_of(timetables, "Alder", "Birch", heaviest_car_tons=143).prohibitions
    unknown = sheet_of(timetables, "Alder", "Birch")
    assert (keys_in(unknown.check), unknown.check[0].needs) == ({"heavy"}, {"heaviest_car_tons"})


def test_the_form_is_to_ask_only_what_matters_on_this_route_and_in_this_direction():
    timetables = [
        hill(
            span(1, 2, mph=20, when={"tons": {"over": 1}, "helper_factor": 2}),
            span(3, 4, mph=20, direction="east", when={"tpob": {"over": 1}}),
            span(15, 16, mph=20, when={"cars": {"over": 1}}),
        )
    ]
    course = sheet_of(timetables, "Alder", "Birch").course
    assert facts_that_matter(course) == ["length_ft", "tons", "helper_epa"]


def test_an_exception_that_was_not_granted_says_what_it_lacks():
    sheet = sheet_of([hill({"mph": 45, "unless": {"cars": {"at_most": 70}}})], "Alder", "Birch")
    assert speed_row(sheet, 0).details[-1].endswith("depends on cars, not given")


def test_a_line_without_station_mileposts_is_in_station_order():
    timetable = timetable_of(
        stations=[{"name": name} for name in ("Ash", "Box", "Cedar", "Date")],
        restrictions=[{"mph": 35}, {"from_station": "Box", "to_station": "Cedar", "mph": 10}],
    )
    sheet = sheet_of([timetable], "date", "ASH")
    assert speeds(sheet) == [("at Date", 35), ("at Cedar", 10), ("at Box", 35)]
    assert "station order" in sheet.notes[0]


def test_a_milepost_that_may_be_at_any_station_is_not_listed_at_the_first():
    unknown = [{"name": name} for name in ("Ash", "Box", "Cedar", "Date", "Elm")]
    derails = [
        {"key": key, "type": "derail", "mp": mp} for key, mp in (("far", "8"), ("near", "11"))
    ]
    timetable = timetable_of(
        mileposts=[span(0, 20)],
        stations=[*unknown, {"name": "Fir", "mp": "10"}, {"name": "Gum"}],
        restrictions=[
            {"from_station": each["name"], "to_station": "Gum", "mph": 30} for each in unknown
        ],
        features=derails,
    )
    sheet = sheet_of([timetable], "Ash", "Gum")
    assert keys_in(sheet.unplaced) == {"far"}
    assert keys_in(sheet.rows) & {"far", "near"} == {"near"}


def test_a_speed_placed_by_words_near_a_station_is_not_released_at_the_station():
    crossing = {"station": "Birch", "place": "the crossing, 1 mile west", "mph": 20}
    for facts in ({}, {"length_ft": 100}):
        sheet = sheet_of([hill(crossing)], "Alder", "Summit", **facts)
        rise = [row for row in sheet.rows if row.kind == "speed"][-1]
        assert rise.details[0] == (
            "Hold 20 mph until the rear is clear of Birch (the crossing, 1 mile west)"
        )


def test_an_end_without_a_milepost_is_put_on_the_cautious_side():
    timetable = timetable_of(
        mileposts=[span(0, 20)],
        stations=[
            {"name": "Ash", "between": ["2", "5"]},
            {"name": "Box", "mp": "20"},
            {"name": "Far"},
        ],
        restrictions=[span(0, 20, mph=50), span(2.5, 3, mph=15)],
    )
    sheet = sheet_of([timetable], "Ash", "Far")
    assert speeds(sheet) == [("2.0", 50), ("2.5", 15), ("3.0", 50), ("20.0", None)]
    assert "Ash has no milepost, so it is shown at MP 2.0" in sheet.notes[0]


def test_hours_that_open_and_close_are_marked_at_their_place():
    hours = {"hours": {"from": "22:00", "to": "04:00"}, "days": ["mon"]}
    timetables = [hill(span(5, 6, mph=15, when=hours))]
    sheet = sheet_of(timetables, "Alder", "Birch", at=datetime(2001, 1, 1, 16, tzinfo=UTC))
    assert [(row.kind, row.at.hour, row.place.mp) for row in sheet.coming] == [
        ("starts", 22, "5.0"),
        ("ends", 4, "5.0"),
    ]
    assert all(row in sheet.rows for row in sheet.coming)
    assert (speeds(sheet), sheet.coming[0].drop) == ([("0.0", 50)], 35)
    tuesday = sheet_of(timetables, "Alder", "Birch", at=datetime(2001, 1, 2, 16, tzinfo=UTC))
    assert not tuesday.coming and len(tuesday.not_lowest) == 1
