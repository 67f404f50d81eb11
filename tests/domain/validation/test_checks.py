import pytest

from instructions.domain.validation.timetable_checks import check_timetable
from tests.support.values import span, timetable_of

MAXIMUM = span(0, 30, mph=49)


def findings(**lists):
    timetable = timetable_of(**{"mileposts": [span(0, 30)], "restrictions": [MAXIMUM]} | lists)
    return [(each.code, each.is_error, each.message) for each in check_timetable(timetable)]


def test_a_sound_timetable_has_no_findings():
    stations = [
        {"name": "A", "mp": "0", "printed_miles_to_next": "10.0"},
        {"name": "B", "mp": "10.04"},
    ]

    assert findings(stations=stations, restrictions=[MAXIMUM, span(1, 2, mph=10)]) == []


@pytest.mark.parametrize(
    ("lists", "code", "is_error", "words"),
    [
        ({"features": [{"type": "detector", "mp": "31"}]}, "unknown_milepost", True, "MP 31.0"),
        ({"stations": [{"name": "A", "mp": "31"}]}, "unknown_milepost", True, "MP 31.0"),
        ({"features": [{"type": "derail", "line": "x"}]}, "unknown_line", True, "no line x"),
        ({"features": [{"type": "derail", "direction": "up"}]}, "unknown_direction", True, "west"),
        ({"features": [{"type": "derail", "station": "Z"}]}, "unknown_station", False, "Z is not"),
        (
            {"restrictions": [MAXIMUM, span(1, 2, mph=10, track="Mian 1")]},
            *("unknown_track", False, "no track here is named mian 1"),
        ),
        ({"restrictions": [span(0, "29.95", mph=49)]}, "no_speed", False, "29.95 to MP 30.0"),
        ({"restrictions": [MAXIMUM | {"train": "freight"}]}, "no_speed", False, "passenger"),
        ({"restrictions": [MAXIMUM, span(1, 2, mph=50)]}, "lowers_nothing", False, "nothing"),
        ({"restrictions": [MAXIMUM, span(1, 2, mph=49)]}, "lowers_nothing", False, "nothing"),
        (
            {"territories": [span(0, 5, type="track_class", track_class=3)]},
            *("above_class", False, "freight trains may run 49 mph"),
        ),
    ],
)
def test_each_fault_is_found(lists, code, is_error, words):
    [(found, error, message)] = findings(**lists)

    assert (found, error) == (code, is_error)
    assert words in message


@pytest.mark.parametrize("narrowed", [{}, {"when": {"tons": {"over": 5000}}}])
def test_holding_the_whole_train_lowers_a_speed_for_the_head_end(narrowed):
    city, bridge = span(1, 5, mph=20, head_end_only=True), span(4, 5, mph=20, **narrowed)

    assert findings(restrictions=[MAXIMUM, city, bridge]) == []


def test_mileposts_that_repeat_need_telling_apart():
    found = findings(mileposts=[span(0, 20), span(18, 30)])

    assert [code for code, is_error, _ in found if is_error] == ["repeated_milepost"]


ENDS = [{"name": "Ash", "beyond": "east"}, {"name": "Gum", "beyond": "west"}]


@pytest.mark.parametrize(
    "limits", [{"station": "Ash"}, {"station": "Gum"}, {"from_station": "Ash", "to": "5"}]
)
def test_a_limit_past_the_end_of_the_line_may_lower_a_speed_there(limits):
    assert findings(stations=ENDS, restrictions=[MAXIMUM, {"mph": 49, **limits}]) == []


def facing(way, mp, **more):
    return {"name": "A", "mp": mp, "junctions": {"subdivision": "valley", "faces": way, **more}}


@pytest.mark.parametrize(
    ("stations", "codes"),
    [
        ([{"name": "A", "beyond": "north"}], [("unknown_direction", True)]),
        ([facing("north", "5")], [("unknown_direction", True)]),
        ([facing("west", "0")], [("faces_away", False)]),
        ([facing("eastward", "30")], [("faces_away", False)]),
        ([facing("east", "0")], []),
        ([facing("west", "0.1", straight=True)], []),
        ([{"name": "Ash", "mp": "3"}, *ENDS], [("repeated_station", False)]),
    ],
)
def test_the_directions_of_a_station_must_suit_its_line(stations, codes):
    assert [found[:2] for found in findings(stations=stations)] == codes


DOUBLE = [span(0, 10, type="main_tracks", tracks=["Main 1", "No. 2", "North"])]


@pytest.mark.parametrize(
    ("territories", "order", "words"),
    [
        ([], span(1, 2, track="MT1"), ""),
        (DOUBLE, span(0, 10, track="MT1"), ""),
        (DOUBLE, span(1, 2, track="NORTH"), ""),
        (DOUBLE, span(11, 12, track="sidings"), ""),
        (DOUBLE, {"place": "at the mill", "track": "2"}, ""),
        ([*DOUBLE, span(10, 20, type="ctc", tracks=["1", "2"])], span(9, 11, track="2"), ""),
        (DOUBLE, span(1, 2, track="North main"), ""),
        ([], span(1, 2, track="north"), "no track here is named north"),
        (DOUBLE, span(1, 2, track="Track 3"), "named 3, so this holds every main track: use 1, 2"),
        (DOUBLE, span(9, 11, track="2"), "declares track 2 over all of its limits"),
        (DOUBLE, {"track": "north"}, "declares track north over all of its limits"),
    ],
)
def test_a_track_that_is_not_declared_there_holds_every_main_track(territories, order, words):
    found = findings(
        territories=territories, restrictions=[MAXIMUM, order | {"mph": 10, "train": "freight"}]
    )

    assert [code for code, _, _ in found] == ["unknown_track"] * bool(words)
    assert all(words in message for _, _, message in found)
