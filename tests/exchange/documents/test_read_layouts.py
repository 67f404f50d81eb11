import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from .reading import HILL, brief, read, speeds

SPACED = """\
    PRAIRIE DIVISION
    Timetable No. 7
    In effect at 0800, Wednesday, October 5, 2016

    Cedar Subdivision

    Length of                      SOUTHWARD                          Miles to
    Siding     Station    Mile                       Rule   Type of   Next
    (Feet)     Nos.       Post     Stations          4.3    Oper.     Stn.
               20100      100.0    CEDAR JCT.        JT     CTC       8.4
    7,150      20108      108.4    DUNE                               11.6
               20120      120.0    ELM GROVE         B

    1. Speed Regulations
    1(A). Speed—Maximum
                                       Passenger   Freight
    MP 100.0 to MP 120.0 .............. 79 MPH. .... 60 MPH.
    1(B). Speed—Permanent Restrictions
    MP 104.1 to MP 104.9 .............. 45 MPH. .... 40 MPH.
    2. Bridge and Equipment Weight Restrictions
    Six-axle engines must keep off the elevator track.
    3. Type of Operation
    CTC—in effect:
    MP 100.0 to MP 118.0
    Yard Limits—in effect:
    MP 118.0 to MP 121.5
    4. Trackside Warning Detectors (TWD)
    MP 110.2—Recall Code 8
    5. Close Clearances
    MP 108.6    Dune elevator    Loading spout
    6. Miscellaneous
    Before leaving cars:
    1. Set the brakes.
    2. Test them.
    """


def test_a_timetable_set_with_spaces():
    document = read(SPACED)
    assert (document.title, document.effective) == ("Timetable No. 7", "2016-10-05 08:00")
    cedar = document.bulletin()["subdivisions"][0]
    assert (cedar["slug"], cedar["division"]) == ("cedar", "prairie")
    assert cedar["directions"] == ["south", "north"]
    fields = ("mp", "name", "number", "siding_ft", "printed_miles_to_next")
    assert brief(document, "station", *fields) == [
        "100.0 CEDAR JCT. 20100 8.4",
        "108.4 DUNE 20108 7150 11.6",
        "120.0 ELM GROVE 20120",
    ]
    assert speeds(document) == [
        "100.0 120.0 79 passenger",
        "100.0 120.0 60 freight",
        "104.1 104.9 45 passenger",
        "104.1 104.9 40 freight",
    ]
    assert brief(document, "territory", "type", "from", "to", "under") == [
        "ctc 100.0 118.0 3",
        "yard_limits 118.0 121.5 3",
    ]
    assert brief(document, "feature", "type", "mp", "name") == [
        "detector 110.2 Recall Code 8",
        "close_clearance 108.6 Dune elevator",
    ]
    assert brief(document, "run", "from", "to") == ["100.0 121.5"]
    numbers = [rule["number"] for rule in cedar["rules"]]
    assert numbers == ["1", "1(A)", "1(B)", "2", "3", "4", "5", "6"]


def test_prefixed_mileposts_in_pipes():
    document = read("""\
        RIVER SUBDIVISION - RV
        | Station | Milepost | Siding |
        |---|---|---|
        | Fir | RV 30.5 | |
        | Gum | RV 12.0 | 9000 |

        SPEED RESTRICTIONS
        | 30.5 - 12.0 | 50 |
        """)
    assert brief(document, "run", "from", "to") == ["RV 30.5 RV 12.0"]
    assert speeds(document) == ["RV 30.5 RV 12.0 50"]
    assert any("which way" in note.message for note in document.notes)


@pytest.mark.parametrize(
    ("equations", "runs"),
    [
        ("MP 30.0 = MP 31.0", ["0.0 30.0", "31.0 50.0"]),
        ("MP 32.2 = MP 30.0", ["0.0 32.2", "30.0X 32.21X", "32.21 50.0"]),
        ("MP 32.2 = MP 30.0X\nMP 32.2X = MP 32.2", ["0.0 32.2", "30.0X 32.21X", "32.21 50.0"]),
        ("MP 32.2X = MP 30.0", ["0.0 29.99", "29.99X 32.2X", "30.0 50.0"]),
        ("MP 830.0 = MP 31.0", []),
    ],
)
def test_equations(equations, runs):
    assert brief(read(f"{HILL}SI-05 EQUATIONS\n{equations}"), "run", "from", "to") == runs


def test_a_milepost_that_occurs_twice_is_not_guessed():
    document = read(f"{HILL}SI-02 SPEEDS\n31.0 to 40.0  25\nSI-05 EQUATIONS\nMP 32.2 = MP 30.0")
    assert speeds(document) == ["?"]


@pytest.mark.parametrize("milepost", ["2O.0", "80.0"])
def test_a_station_with_a_garbled_milepost_keeps_its_place(milepost):
    document = read(HILL.replace("20.0", milepost) + "60.0\tTop\t\n")
    assert brief(document, "station", "name", "mp") == [
        "Alder 0.0",
        "Birch",
        "Summit 50.0",
        "Top 60.0",
    ]


def test_a_document_for_a_chosen_subdivision():
    document = read("Speeds\nMP 9.0 to MP 2.0  25 MPH\n", subdivision="old-main")
    assert document.bulletin()["subdivisions"][0]["slug"] == "old-main"
    assert speeds(document) == ["9.0 2.0 25"]


def test_system_instructions_take_no_limits():
    document = read("ALL SUBDIVISIONS\n1. Speeds\nMP 1.0 to MP 2.0  25 MPH\n")
    assert list(document.bulletin()["system"]) == ["rules"]


def test_a_continued_instruction_is_one_rule():
    pages = "SI-14 SNOW\nRaise blades.\nPage 2\nHILL SUBDIVISION\nSI-14 SNOW Continued...\nStop."
    assert brief(read(HILL + pages), "rule", "number", "text") == ["SI-14 Raise blades.  \nStop."]


def test_a_subdivision_named_in_a_table_for_all_takes_none_of_it():
    pages = "ALL SUBDIVISIONS\n1. Sidings\nHILL SUBDIVISION\nGo slowly.\nALL SUBDIVISIONS\n"
    assert "Go slowly" in read(pages + HILL).bulletin()["system"]["rules"][0]["text"]


def test_an_amendment():
    document = read("RULE 104(d) AMENDED AS FOLLOWS:\nTargets show green.")
    assert brief(document, "rule", "type", "amends", "action") == ["amendment ['104(d)'] changes"]


def test_text_stays_text_and_tables_stay_tables():
    source = "SI-01 NOTES\n# <script>*a*</script> [b](c) &amp;\n\nCar\tTons\nP3* | P4*\t50\n"
    html = MarkdownIt().enable("table").render(brief(read(source), "rule", "text")[0])
    assert "<p># &lt;script&gt;*a*&lt;/script&gt; [b](c) &amp;amp;</p>" in html
    assert "<td>P3* | P4*</td>" in html


@pytest.mark.parametrize("piece", ["1.", ". ", "MP 1 ", "*", "\t", "a ", "-"])
def test_a_very_long_line_is_kept(piece):
    document = read(f"{HILL}1. Speeds\nx{piece * 60_000}x\n")
    assert "".join(brief(document, "rule", "text")).count("x") == 2


PIECES = [
    *HILL.splitlines(keepends=True), "\n", "\n", "\n", "\t", "  ", " to ", "MP ", "10.0", "32.2",
    "30.0X", "AB 5.5", " = ", "40", " MPH", "60/50", " E", "\n1. Speeds\n", "\nSI-07 DETECTORS\n",
    "\nYard limits:\n", "\nEquations\n", "Passenger  Freight", "\nLAKE DIVISION\n", "|", "(#)", "é",
]  # fmt: skip


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=40))
def test_any_jumble_loads_and_loses_no_line(pieces):
    assert read("HILL SUBDIVISION\n" + "".join(pieces)).proposals


def test_numbers_without_a_stop():
    document = read(f"{HILL}1 CONTROL\nCall first.\n2 SPEEDS\nMile  MPH\n7.3 to 7.9   45\n")
    assert brief(document, "restriction", "under", "mph") == ["2 45"]


def test_speeds_beside_stations_stay_as_text():
    rows = "Authorized Speed\tMile Post\tStation\n50\t1.0\tAlder\n\t9.0\tBirch\n"
    document = read(f"HILL SUBDIVISION\n{rows}")
    assert brief(document, "station", "name") == ["Alder", "Birch"]
    assert brief(document, "rule", "needs_review") == ["True"]
    assert not any(brief(document, "restriction", "mph"))
