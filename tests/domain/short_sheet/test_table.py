"""What the short sheet says of one small line, which runs west from MP 0 to MP 40."""

import pytest

from instructions.domain.entry.mileposts import MILE
from instructions.domain.short_sheet.sheet import short_sheet
from instructions.printing.short_trip import short_trip
from tests.support.short_sheets import lines_of, paper_text, speed_column
from tests.support.trip_sheets import sheet_of
from tests.support.values import span, timetable_of

STATIONS = [
    {"name": "Ash", "mp": "0"},
    {"name": "Box", "mp": "20", "siding_ft": 5000},
    {"name": "Cedar", "mp": "40"},
]
LOST = {"no_figure": True, "source_note": "Torn in the scan."}
HEAVY = {"prohibited": True, "when": {"heaviest_car_tons": {"over": 143}}}


def short(*restrictions, way=("Ash", "Cedar"), lists=None, **facts):
    hill = timetable_of(
        mileposts=[span(0, 40)],
        stations=STATIONS,
        restrictions=[{"mph": 50}, *restrictions],
        **lists or {},
    )
    return short_sheet(sheet_of([hill], *way, **facts))


def of_kind(sheet, kind):
    return [line for line in sheet.table if line.kind == kind]


def said(sheet):
    return " ".join(f"{line.lead} {line.words}" for line in lines_of(sheet))


@pytest.mark.parametrize(("way", "clear"), [(("Ash", "Cedar"), "12.2"), (("Cedar", "Ash"), "8.8")])
def test_a_clearing_point_is_rounded_onward_to_a_tenth(way, clear):
    sheet = short(span(10, 11, mph=25), way=way, length_ft=6000)  # 1.136 miles
    assert speed_column(sheet)[-1] == (clear, "50", None)
    assert of_kind(sheet, "speed")[-1].words == "Rear clear"


def test_a_limit_is_never_rounded():
    sheet = short(span("10.04", "11.07", mph=25, head_end_only=True), length_ft=6000)
    assert [mp for mp, *_ in speed_column(sheet)[1:]] == ["10.04", "11.07"]


def test_a_rise_that_rounding_leaves_no_room_for_is_left_out():
    sheet = short(span(10, 11, mph=25), span("12.15", 40, mph=10), length_ft=6000)
    assert speed_column(sheet)[1:] == [("10.0", "25", None), ("12.15", "10", None)]


def test_with_no_length_a_rise_says_what_to_hold_until_the_rear_is_clear():
    rise = of_kind(short(span(10, 11, mph=25)), "speed")[-1]
    assert (rise.mp, rise.lead) == ("11.0", "Hold 25 mph until the rear has passed this point")


@pytest.mark.parametrize(
    "open_", [LOST, {"named_speed": "restricted"}, {"mph": 20, "when": {"tpob": {"over": 90}}}]
)
def test_what_is_undecided_takes_the_place_of_the_figure_until_the_rear_is_clear(open_):
    sheet = short(span(10, 15, **open_), span(12, 13, mph=30), length_ft=5280)
    assert speed_column(sheet) == [
        *(("0.0", "50", None), ("10.0", "?", 50), ("12.0", "?", 30)),
        *(("14.0", "?", 50), ("16.0", "50", None)),
    ]
    assert of_kind(sheet, "speed")[2].lead == "30 mph"
    assert "scan" not in said(sheet)


def test_a_drop_is_never_put_off_until_the_rear_is_clear():
    drop = of_kind(short(span(10, 15, **LOST), span(15, 16, mph=10)), "speed")[2]
    assert (drop.speed, drop.warning) == ("10", "Down 40")
    assert drop.words == "Still check: no figure on record, until the rear is clear"


def test_a_drop_below_what_was_open_does_not_speak_of_it():
    open_ = span(10, 15, mph=30, when={"tpob": {"over": 90}})
    assert of_kind(short(open_, span(15, 16, mph=10)), "speed")[2].words == "Timetable speed"


def test_work_limits_are_not_lost_among_other_checks():
    sheet = short(span(5, 15, **LOST), span(10, 12, work_limits=True), length_ft=0)
    assert [speed for _, speed, _ in speed_column(sheet)] == ["50", "?", "Work", "?", "50"]


def test_what_has_no_exact_place_stars_only_the_figures_that_it_may_lower():
    sheet = short({"place": "On curves", "mph": 30}, span(10, 11, mph=25), length_ft=0)
    assert [speed for _, speed, _ in speed_column(sheet)] == ["50*", "25", "50*"]
    assert [(e.speed, e.lead, e.words) for e in of_kind(sheet, "anywhere")] == [
        ("?", "30 mph", "On curves")
    ]


def test_the_rows_of_a_table_share_one_line():
    rows = [
        span(10, 15, name="Grade", mph=mph, when={"tpob": {"over": over}})
        for mph, over in ((30, 80), (20, 100))
    ]
    barred = span(10, 15, prohibited=True, when={"tpob": {"over": 140}})
    line = of_kind(short(*rows, barred), "speed")[1]
    assert line.lead == "Grade: 20 mph or 30 mph, or not allowed"
    assert line.words == "To MP 15.0. Depends on tons per operative brake"


def test_limits_that_await_a_fact_are_one_line_with_the_lowest_of_each():
    axles = [{"prohibited": True, "when": {"power_axles": {"over": n}}} for n in (38, 34)]
    cars = {"prohibited": True, "when": {"cars": {"at_least": 150}}}
    logs = {"name": "Logs", "mph": 25, "when": {"equipment": {"one_of": "logs"}}}
    sheet = short(HEAVY, *axles, cars, logs)
    assert sheet.limits == "143 tons a car, 34 axles of power, under 150 cars. Logs: 25 mph"
    assert "prohibited" not in said(sheet).casefold() and not sheet.violations
    assert short(HEAVY, heaviest_car_tons=143).limits == ""


def test_a_train_that_breaks_a_limit_is_prohibited():
    sheet = short(HEAVY, heaviest_car_tons=144)
    assert sheet.violation_heading.startswith("Prohibited") and len(sheet.violations) == 1
    assert speed_column(sheet) == [("0.0", "Stop", None)]


def test_a_train_that_only_touches_closed_track_is_told_to_stay_out():
    sheet = short(span(20, 30, prohibited=True), way=("Ash", "Box"))
    assert sheet.violation_heading.startswith("Stay out")
    assert "prohibited" not in said(sheet).casefold()


def test_a_stop_is_in_the_table_even_where_its_figure_is_not_the_lowest():
    sheet = short(span(5, 15, mph=10), {"mp": "8", "mph": 20, "stop": True, "name": "Gate"})
    said = [(line.mp, line.speed, line.at_most, line.lead) for line in sheet.table]
    assert ("8.0", "Stop", 10, "Gate: stop, 20 mph") in said


def test_a_drawbridge_and_a_crossing_at_grade_are_in_the_table():
    features = [
        {"type": "drawbridge", "mp": "5"},
        {"type": "crossing", "mp": "6", "name": "Hill Line"},
        {"type": "crossing", "mp": "7", "track": "yard"},
    ]
    crossings = of_kind(short(lists={"features": features}), "crossing")
    assert [(e.mp, e.words) for e in crossings] == [
        ("5.0", "Drawbridge"),
        ("6.0", "Crossing: Hill Line"),
    ]


def test_words_that_stop_or_slow_a_train_at_a_place_are_in_the_table():
    features = [
        {"type": "derail", "mp": "4"},
        {"type": "spring_switch", "mp": "5", "text": "15 mph trailing."},
        {"type": "spring_switch", "mp": "6", "text": "Lined for the main track."},
        {"type": "business_track", "mp": "7", "name": "Mill", "text": "Stop at the gate."},
    ]
    rules = [
        {"number": "1", "title": "Brake test", "mp": "8", "text": "Stop and test the brakes."},
        {"number": "2", "title": "Whistle", "mp": "9", "text": "Sound it."},
        {"title": "Draw", "mp": "10", "text": "Stop at the board. " + "Call the tender. " * 30},
    ]
    sheet = short(lists={"features": features, "rules": rules})
    assert [(e.mp, e.words) for e in of_kind(sheet, "crossing")] == [
        ("4.0", "Derail"),
        ("5.0", "Spring switch"),
        ("8.0", "Brake test (item 1)"),
        ("10.0", "Draw: see Local instructions"),
    ]
    assert of_kind(sheet, "crossing")[2].text_entries[0].content.text == rules[0]["text"]
    assert "Stop at the board." in paper_text(short_trip(sheet))
    (local,) = (each for each in sheet.lists if each.slug == "local")
    assert [line.lead for line in local.groups[""]] == ["Whistle (item 2)", "Draw"]


def test_a_plain_limit_is_given_beside_an_alternative_that_is_not_plain():
    either = [{"cars": {"over": 100}}, {"length_ft": {"over": 8000}, "tpob": {"over": 100}}]
    sheet = short({"prohibited": True, "when": either})
    assert sheet.limits == "100 cars. Depending on length in feet: not allowed"


def test_miles_that_rest_on_a_station_with_no_milepost_are_only_the_most():
    stations = [STATIONS[0], {"name": "Box"}, STATIONS[2]]
    hill = timetable_of(
        mileposts=[span(0, 40)], stations=stations, restrictions=[span(0, 40, mph=50)]
    )
    miles = [short_sheet(sheet_of([hill], "Ash", end)).miles for end in ("Box", "Cedar")]
    assert miles == ["Up to 40.0 miles", "40.0 miles"]


@pytest.mark.parametrize(
    ("way", "fields", "flags"),
    [
        (("Ash", "Cedar"), {"flag_mp": "21"}, ["21.0"]),
        (("Cedar", "Ash"), {"flag_mp": "21"}, []),
        (("Cedar", "Ash"), {"flag_mp": "26"}, ["26.0"]),
        (("Ash", "Cedar"), {"flag_mp": "21", "direction": "east"}, []),
        (("Ash", "Box"), {"flag_mp": "21"}, []),
    ],
)
def test_a_flag_stands_where_the_train_passes_it_if_it_faces_the_train(way, fields, flags):
    sheet = short(span(23, 24, mph=10, **fields), way=way)
    assert [line.mp for line in of_kind(sheet, "flag")] == flags
    assert [line.run for line in sheet.table] == sorted(line.run for line in sheet.table)


@pytest.mark.parametrize(("way", "flags"), [(("Ash", "End"), [39]), (("End", "Ash"), [])])
def test_a_flag_whose_milepost_is_on_two_subdivisions_is_on_the_nearer(way, flags):
    joined = {"name": "Cedar", "mp": "0", "junctions": {"subdivision": "hill"}}
    onward = timetable_of(
        "onward",
        mileposts=[span(0, 60)],
        stations=[joined, {"name": "End", "mp": "60"}],
        restrictions=[{"mph": 50}, span(1, 2, mph=10, flag_mp="39")],
    )
    hill = timetable_of(mileposts=[span(0, 40)], stations=STATIONS, restrictions=[{"mph": 50}])
    sheet = short_sheet(sheet_of([hill, onward], *way))
    assert [line.run // MILE for line in of_kind(sheet, "flag")] == flags


def test_a_flag_for_limits_beyond_the_trip_says_what_it_is_for():
    (flag,) = of_kind(short(span(21, 22, mph=10, flag_mp="19"), way=("Ash", "Box")), "flag")
    assert flag.words == "10 mph. MP 21.0 to MP 22.0"


@pytest.mark.parametrize(
    ("facts", "warning"), [({"length_ft": 5001}, "Too short"), ({"length_ft": 5000}, ""), ({}, "")]
)
def test_a_siding_that_is_too_short_is_marked(facts, warning):
    box = of_kind(short(**facts), "station")[1]
    assert (box.words, box.warning) == ("siding 5,000 ft", warning)


def test_detectors_and_authority_are_in_the_table_and_the_rest_is_in_lists():
    kinds = ("detector", "business_track", "protected_signal", "close_clearance")
    lists = {
        "features": [{"type": kind, "mp": "5"} for kind in kinds],
        "territories": [span(30, 10, type="ctc")],
        "rules": [
            {"title": "When a detector sounds", "text": "Stop and inspect."},
            {"title": "Horn", "station": "Box", "text": "Sound it."},
        ],
    }
    sheet = short(lists=lists)
    quiet = [*of_kind(sheet, "detector"), *of_kind(sheet, "authority")]
    assert [(e.mp, e.words) for e in quiet] == [("5.0", "Detector"), ("10.0", "CTC to MP 30.0")]
    assert {each.slug: len(each.lines) for each in sheet.lists} == dict.fromkeys(
        ("detectors", "local", "signals", "clearances", "tracks"), 1
    )


def test_many_checks_on_a_line_behind_the_start_are_one_line_and_a_list():
    def two_lines(count):
        joined = {"name": "Ash", "mp": "0", "junctions": {"subdivision": "hill"}}
        behind = timetable_of(
            "back",
            mileposts=[span(9, 0)],
            stations=[{"name": "Far", "mp": "9"}, joined],
            restrictions=[span(f"0.{n + 1}", "0.9", mph=10 + n) for n in range(count)],
        )
        hill = timetable_of(mileposts=[span(0, 40)], stations=STATIONS, restrictions=[{"mph": 50}])
        return short_sheet(sheet_of([hill, behind], "hill/Ash", "Box", length_ft=5280))

    one, many = (of_kind(two_lines(count), "speed")[0] for count in (1, 5))
    assert (one.speed, one.lead) == ("?", "10 mph") and "The rear may be on Back" in one.words
    assert many.lead == "5 restrictions on track that joins here: as low as 10 mph"
    assert [(e.slug, len(e.lines)) for e in two_lines(5).lists] == [("off-route", 5)]


TWO_MAINS = {"territories": [span(0, 20, type="main_tracks", tracks=["1", "2"])]}


@pytest.mark.parametrize(
    ("limits", "heading"), [((5, 6), "A main track"), ((19, 21), "Prohibited")]
)
def test_a_train_that_can_take_the_other_main_is_not_called_prohibited(limits, heading):
    sheet = short(span(*limits, prohibited=True, track="1"), lists=TWO_MAINS)
    assert sheet.violation_heading.startswith(heading)
    assert speed_column(sheet)[1][1] == "Stop"
    assert ("prohibited" in said(sheet).casefold()) == (heading == "Prohibited")


@pytest.mark.parametrize(
    ("fields", "warning"),
    [
        ({"station": "Box"}, "Siding closed"),
        (span("20.1", "21.1"), "Siding closed"),
        (
            {"station": "Box", "when": {"hours": {"from": "13:00", "to": "14:00"}}},
            "Siding may be closed",
        ),
        ({"station": "Box", "when": {"cars": {"over": 9}}}, ""),
        (span(30, 31), ""),
    ],
)
def test_a_closed_siding_is_marked_at_its_station(fields, warning):
    sheet = short({"track": "siding", "prohibited": True, **fields}, length_ft=1000)
    assert of_kind(sheet, "station")[1].warning == warning


def test_a_flag_names_the_track_that_it_is_for():
    sheet = short(span(7, 8, mph=10, track="1", flag_mp="5"), lists=TWO_MAINS, track="2")
    assert "on track 1" in of_kind(sheet, "flag")[0].words.casefold()


def test_a_new_check_does_not_hide_a_lower_one_that_is_still_open():
    heavy = {"when": {"tpob": {"over": 90}}}
    sheet = short(span(5, 15, name="Fill", mph=10, **heavy), span(8, 9, mph=40, **heavy))
    assert "Still check: Fill (10 mph)" in [line.words for line in sheet.table]


def test_a_name_that_forbids_is_not_negated_again():
    sheet = short({"name": "No engines", "track": "yard", "mp": "5", "prohibited": True})
    assert [line.lead for each in sheet.lists for line in each.lines] == ["No engines"]


def test_every_speed_has_some_cause():
    sheet = short(span(10, 11, mph=25), length_ft=5280)
    words = [line.words for line in of_kind(sheet, "speed")]
    assert words == ["Timetable speed", "Timetable speed", "Rear clear"]


def test_with_both_mains_closed_the_train_is_prohibited():
    closed = [span(5, 8, prohibited=True, track="1"), span(7, 9, prohibited=True, track="2")]
    assert short(*closed, lists=TWO_MAINS).violation_heading.startswith("Prohibited")


def test_what_starts_later_on_a_whole_line_is_named_at_each_rise():
    later = {"name": "Heat", "mph": 30, "when": {"hours": {"from": "13:00", "to": "15:00"}}}
    sheet = short(later, span(10, 11, mph=40), length_ft=0)
    assert "Still check: Heat (30 mph)" in of_kind(sheet, "speed")[-1].words
