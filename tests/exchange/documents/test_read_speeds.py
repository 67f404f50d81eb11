import pytest

from .reading import HILL, brief, read, speeds


def table(rows, title="Speed Restrictions"):
    return read(f"{HILL}\n1. {title}\n{rows}\n")


@pytest.mark.parametrize(
    "row",
    [
        "MP 10.0 to MP 12.5 ........ 40 MPH",
        "MP 10.0 to MP 12.5 . . . . . 40 MPH.",
        "MP 10.0 to MP 12.5 40 mph",
        "10.0 and 12.5.....\t40",
        "10.0 - 12.5      40",
        "10.0–12.5 40",
        "10.0\t12.5\t40",
        "| 10.0 | 12.5 | 40 |",
        "Between M.P. 10.0 and M.P. 12.5: 40 M.P.H.",
        "MP 10 to 12.5 (curves)   40",
        "40 MPH between MP 10.0 and MP 12.5",
        "MP 10.0 to MP 12.5 - 40 MPH",
        "10.0 to 12.5   40   Bridge 11",
        "Alder, MP 10.0 to Birch, MP 12.5   40",
        "MP 10.0 to MP 12.5, all trains   40 MPH",
        "10.0 and 12.5\n(Except as below)....40",
        "10.0 to 12.5  40/40",
        "Canal bridge 10.0 12.5 40",
        "Exceptions:\n10.0 to 12.5  40",
        "Alder (MP 10.0) to Birch (MP 12.5)  40",
        "Trains must not exceed 40 miles per hour between MP 10.0 and MP 12.5.",
    ],
)
def test_ways_to_set_one_speed(row):
    assert speeds(table(row)) == ["10.0 12.5 40"]


@pytest.mark.parametrize(
    "rows",
    [
        "10.0 to 12.5   60/50",
        "10.0 and 12.5....60-50",
        "            Passenger  Freight\nMP 10.0 to MP 12.5 ..... 60 MPH. ..... 50 MPH.",
        "From\tTo\tFrt\tPsgr\n10.0\t12.5\t50\t60",
        "Between Mileposts  P  F\n10.0 - 12.5  60  50",
        "Limits  Frt/Psgr\n10.0 - 12.5  50/60",
        "MP 10.0 to MP 12.5   Passenger 60 MPH, Freight 50 MPH",
        "MP 10.0 to MP 12.5   P-60 F-50",
        "Passenger trains\n10.0 to 12.5  60\nFreight trains\n10.0 to 12.5  50",
    ],
)
def test_passenger_and_freight(rows):
    assert sorted(speeds(table(rows))) == ["10.0 12.5 50 freight", "10.0 12.5 60 passenger"]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("10.0 and 12.5 E.....\t25", ["10.0 12.5 25 east"]),
        ("MP 10.0 to MP 12.5 (WWD)  25 MPH", ["10.0 12.5 25 west"]),
        (
            "Eastward\n1.0 to 2.0  25\nWestward\n2.0 to 3.0  30",
            ["1.0 2.0 25 east", "2.0 3.0 30 west"],
        ),
        ("MP 10.0 to MP 12.5, Main 2   25", ["10.0 12.5 25 2"]),
        ("MP 12.5, bridge ..... 10 MPH", ["12.5 10"]),
        ("Alder and Birch ..... 45", ["Alder Birch 45"]),
        ("Maximum authorized speed ..... 25 MPH", ["25"]),
        ("From\tTo\tPsgr\tFrt\n1.0\t2.0\t\t30", ["1.0 2.0 30 freight", "1.0 2.0 ?"]),
        (
            "Limits  P  Intermodal  F\n1.0 to 2.0  60  55  50",
            ["1.0 2.0 60 passenger", "1.0 2.0 50 freight"],
        ),
        ("Limits  Eastward  Westward\n1.0 to 2.0  30  40", ["1.0 2.0 30 east", "1.0 2.0 40 west"]),
        ("Sidings\n1.0 to 2.0  10\nCurves\n3.0 to 4.0  25", ["1.0 2.0 10 siding", "3.0 4.0 25"]),
        (
            "Passenger\n1.0 to 9.0  60\nOther trains\n1.0 to 9.0  40",
            ["1.0 9.0 60 passenger", "1.0 9.0 40 freight"],
        ),
        ("Psgr  Frt\n1.0 to 2.0   --   30", ["1.0 2.0 30 freight"]),
        ("Sidings\nMP 19.0 to MP 20.5  10", ["19.0 20.5 10 siding"]),
    ],
)
def test_to_whom_a_speed_applies(rows, expected):
    assert speeds(table(rows)) == expected


@pytest.mark.parametrize(
    "rows",
    [
        *(f"MP 10.0 to MP 12.5 ... {figure} MPH" for figure in ("4O", "ZU", "1 5", "400", "0", "")),
        "MP 10.0 to MP 12.5 ... 2.5",
        "MP 10.0 to MP 12.5 ... 40*",
        "MP 10.0 to MP 12.5 ... 40 km/h",
        "MP 10.0 to MP 12.5 ... 40  30",
        "MP 10.0 to MP 12.5 ... 30/80",
        "MP 10.0 to MP 12.5, Bridge 12",
        "MP 10.0 to MP 12.5 N ... 40",
        "MP 10.0 to MP 12.5 trains over 100 TOB ... 40",
        "Trains handling ore:\nMP 10.0 to MP 12.5 ... 40",
        "Limits  Psgr  Intermodal  Frt\n10.0 to 12.5  60  45  50",
        "Limits\tPsgr\tFrt\tNotes\n10.0 to 12.5\t40\t\t2",
        "Curves and Turnouts\n10.0 to 12.5  25",
        "All trains except passenger\n10.0 to 12.5  40",
        "Freight trains\nOther trains\n10.0 to 12.5  60",
        "Except Main 2\n10.0 to 12.5  40",
        "Speeds are in km/h.\n10.0 to 12.5  70",
        "MP 10.0 to MP 12.5 reduce speed by 10 MPH",
        "MP 10.0 to MP 12.5 (Quarry Sub)  20",
        "MP 10.0 to MP 12.5 ... 80 MPH",
        "MP 10.0 to MP 12.5 ... 85/30",
        "Limits  Eastward  Westward\n10.0 to 12.5  60/50",
        "Limits  Psgr  Frt\n10.0 to 12.5  60",
        "Limits  Km/h\n10.0 to 12.5  60",
        "Do not exceed 10 MPH between MP 10.0 and MP 12.5 when it rains.",
    ],
)
def test_a_doubtful_speed_leaves_its_limits_and_no_figure(rows):
    document = table(rows)
    assert speeds(document) == ["10.0 12.5 ?"]
    assert brief(document, "rule", "number", "needs_review") == ["1 True"]
    assert any("no figure" in note.message for note in document.notes)


@pytest.mark.parametrize(
    "limits",
    ["MP 1O.0 to MP 12.5", "10.0 to 12.S", "10.0 - l2.5", "10.0 to 812.5", "MP 10,5 to MP 12,5"],
)
def test_garbled_limits_are_listed_for_checking(limits):
    assert speeds(table(f"0.0 to 50.0  49\n{limits}  25")) == ["0.0 50.0 49", "?"]


@pytest.mark.parametrize("row", ["East of MP 5.0  10", "Birch, MP 20.0, city limits  20"])
def test_a_stretch_is_not_taken_for_a_point(row):
    assert speeds(table(f"0.0 to 50.0  49\n{row}"))[1].endswith("?")


def test_a_speed_that_a_lower_zone_would_hide_has_no_figure():
    document = table("Alder and Summit  40\n1.0 to 2.0  50")
    assert speeds(document) == ["Alder Summit 40", "1.0 2.0 ?"]
    assert any("is above one" in note.message for note in document.notes)


def test_a_passenger_80_is_pointed_out():
    document = table("1.0 to 2.0  80/60")
    assert speeds(document) == ["1.0 2.0 80 passenger", "1.0 2.0 60 freight"]
    assert any("3 as 8" in note.message for note in document.notes)


def test_a_worded_speed_in_another_instruction_is_listed_for_checking():
    document = table("0.0 to 50.0  49\n2. Other Speeds\nAll sidings  10\nBirch town  20")
    assert speeds(document) == ["0.0 50.0 49", "?"]


def test_a_title_can_be_a_condition():
    assert speeds(table("10.0 to 12.5  30 MPH", "Hot Weather Speeds")) == ["10.0 12.5 ?"]


def test_a_branch_does_not_set_the_main_line():
    document = table("0.0 to 50.0  49\n\nQUARRY BRANCH\n1. Speeds\nMP 0.0 to MP 4.0  10 MPH")
    assert speeds(document) == ["0.0 50.0 49"]
    assert "MP 0.0 to MP 4.0" in brief(document, "rule", "text")[-1]


def test_keys_do_not_change_with_the_figure():
    before, after = (table(f"10.0 to 12.5 E  {mph}").bulletin() for mph in (40, 30))
    for bulletin in (before, after):
        assert bulletin["subdivisions"][0]["restrictions"][0]["key"] == "speed-10.0-12.5-east"


def test_a_column_of_tracks():
    rows = "MP\tTrk\tP\tF\n1.0 - 2.0\t1\t40\t40\n2.0 - 3.0\tSG\t30\t30\n3.0 - 4.0\tSDG\t10\t10"
    assert speeds(table(rows)) == ["1.0 2.0 40 1", "2.0 3.0 30", "3.0 4.0 ?"]


def test_a_row_without_limits_among_others_is_not_for_the_whole_line():
    assert speeds(table("1.0 to 2.0\nPassenger ... 60\nFreight ... 50")) == [
        "1.0 2.0 60 passenger",
        "?",
    ]


def test_a_grade_table_is_listed_for_checking_on_its_stretch():
    lead_in = "Between Alder, MP 1.0 and Birch, MP 9.0, this table gives the maximum speed:"
    document = table(f"{lead_in}\nTons per brake\tSpeed\nOver 80\t20", "Grades")
    assert speeds(document) == ["1.0 9.0 ?"]


def test_a_table_of_tons_gives_no_restriction():
    assert speeds(table("Tons\tMaximum Speed\n25 to 35\t30", "Grades")) == []


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("MAXIMUM AUTHORIZED SPEED ........ 25 MPH", ["25"]),
        ("Maximum speed: 25 MPH\nExcept:\nMP 1.0 to MP 2.0 .... 10 MPH", ["25", "1.0 2.0 10"]),
        ("Maximum freight speed with coal ..... 25 MPH", []),
        ("Snow plows:\nMaximum speed ..... 25 MPH", []),
        ("1. Snow plows\nMaximum speed ..... 25 MPH", []),
    ],
)
def test_a_maximum_below_the_station_table_needs_no_heading(rows, expected):
    assert speeds(read(f"{HILL}\n{rows}\n")) == expected


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("Between MP 35 and MP 39 ..... Restricted Speed", ["35.0 39.0 restricted"]),
        ("Eastward\n35.0 to 39.0\tRestricted speed", ["35.0 39.0 restricted east"]),
        ("MP 35 to MP 39, when shoving ..... Restricted Speed", ["35.0 39.0 True"]),
    ],
)
def test_restricted_speed_in_place_of_a_figure(rows, expected):
    fields = ("from", "to", "named_speed", "direction", "no_figure")
    assert brief(table(rows), "restriction", *fields) == expected


def test_a_measured_mile_is_no_restriction():
    assert speeds(table("MP 11.0 to MP 12.0", "Checking Locomotive Speed Indicator")) == []


def test_an_instruction_with_no_title_keeps_its_words():
    document = read(f"{HILL}\n1. Do not exceed 5 MPH over the scale at MP 13.4.\n")
    assert speeds(document) == ["13.4 5"]
    assert brief(document, "rule", "text") == ["Do not exceed 5 MPH over the scale at MP 13.4."]
