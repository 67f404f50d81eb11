"""A file as people really save it gives the same result as a clean one, or a clear refusal."""

import pytest

from tests.support.spreadsheets import entries, notes, proposal, refusal, speeds

pytestmark = pytest.mark.django_db

CLEAN = "From,To,MPH,Reason\n10.5,12.25,25,Café curve\n12.25,458.3,40,Bridge\n"
READ = [
    {"from": "10.5", "to": "12.25", "name": "Café curve", "mph": 25},
    {"from": "12.25", "to": "458.3", "name": "Bridge", "mph": 40},
]
SAVED = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "Windows code page": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "declared delimiter": "sep=;\n" + CLEAN.replace(",", ";"),
    "title rows": "Acme Freight Lines,,,\nPrinted,2024-01-08\n\n" + CLEAN,
    "blank rows": CLEAN.replace("\n", "\n,,,\n\n"),
    "blank first column": "".join(f",{line},\n" for line in CLEAN.splitlines()),
    "footer": CLEAN + "Total,,2,\nPrepared by the engineering department\n",
    "headings": CLEAN.replace("From,To,MPH", "Beg. M.P.,EndMilePost,max_speed"),
    "letter case": CLEAN.replace("From,To,MPH", "FROM,to,Mph"),
    "spaces": CLEAN.replace(",", " , "),
    "words": CLEAN.replace("10.5,12.25,25", "MP 10.5,mp12.25,25 MPH").replace(",40", ",40 m.p.h."),
    "reversed limits": CLEAN.replace("10.5,12.25", "12.25,10.5"),
    "binary noise": CLEAN.replace("458.3,40", "458.29999999,39.99999999"),
    "repeated rows": CLEAN + "MP 12.25,10.5,25.0,Café curve\n",
    "repeated header": CLEAN.replace("12.25,458", "From,To,MPH,Reason\n12.25,458"),
    "range in one cell": (
        "MP,MPH,Reason\n10.5 - 12.25,25,Café curve\nMP 12.25 to MP 458.3,40,Bridge"
    ),
    "ranges under Location": (
        "Location,MPH,Reason\nBetween MP 10.5 and MP 12.25,25,Café curve\n12.25-458.3,40,Bridge"
    ),
    "one heading over both limits": CLEAN.replace("From,To", "Between Mileposts,"),
    "the same heading twice": CLEAN.replace("From,To", "Mile Post,Mile Post"),
    "reasons under Restriction": CLEAN.replace("Reason", "Restriction"),
    "two rows of headings": CLEAN.replace(
        "From,To,MPH,Reason", "Mile Post,,Speed,Reason\nFrom,To,(mph),"
    ),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_it_reads_as_the_clean_file_does(content):
    assert entries(content) == READ


@pytest.mark.parametrize(
    ("headings", "cells", "read"),
    [
        ("Speed", "60/50", ["60 passenger", "50 freight"]),
        ("Speed", "F40/P60", ["40 freight", "60 passenger"]),
        ("Frt/Psgr", "50/60", ["50 freight", "60 passenger"]),
        ("Psgr-Frt", "70-60", ["70 passenger", "60 freight"]),
        ("Psgr/Frt", "30", ["30"]),
        ("PASS SPEED,Frt", "79,60", ["79 passenger", "60 freight"]),
        ("PASS SPEED,Frt", "N/A,60", ["60 freight"]),
        ("PASS SPEED,Frt", "50,50", ["50"]),
        ("EB MPH,WB MPH", "30,25", ["30 east", "25 west"]),
        ("Main 1 speed,Main 2 speed", "30,25", ["30 1", "25 2"]),
        ("MPH,Dir", "25,Westward", ["25 west"]),
        ("MPH,Dir", "25,N", ["25 north"]),
        ("MPH,Dir,Track,Trains", "25,Both,Both,All", ["25"]),
        ("MPH,Track", "25,Main 1 & 2", ["25 Main 1", "25 2"]),
        ("MPH,TRACKS", "25,2", ["25"]),
        ("MPH,Type", "25,Freight", ["25 freight"]),
        ("Normal speed,Slow order speed", "60,10", ["10"]),
        ("MPH,km/h", "25,40", ["25"]),
        ("MPH,Length,Division,Flags", "25,50,North,Yes", ["25"]),
    ],
)
def test_a_speed_is_for_those_whom_the_table_names(headings, cells, read):
    assert speeds(f"From,To,{headings}\n1,2,{cells}") == [f"1.0 2.0 {each}" for each in read]


@pytest.mark.parametrize(
    ("headings", "cells", "cause"),
    [
        ("MPH", "", "row 2, column C (MPH): this row has no speed"),
        ("Psgr,Frt", "N/A,-", "this row has no speed"),
        ("MPH", "0", "a speed of zero"),
        ("MPH", "25.5", "not a whole number"),
        ("MPH", "2S", "'2S' is not a speed"),
        ("MPH", "25*", "is not a speed"),
        ("MPH", "25%", "is not a speed"),
        ("MPH", "-25", "is not a speed"),
        ("MPH", "25-30", "is not a speed"),
        ("MPH", "1.000", "is not a speed"),
        ("MPH", "600", "row 2, column C (MPH): this must be less than or equal to 250"),
        ("MPH", "50/60", "not plainly passenger/freight"),
        ("Frt", "60/50", "not clear whose"),
        ("MPH,Train", "60/50,freight", "this speed is for passenger, but the row is for freight"),
        ("MPH", "40 km/h", "kilometres"),
        ("Speed (km/h)", "40", "kilometres"),
        ("Speed,Unit", "40,kph", "kilometres"),
        ("MPH,Speed", "25,30", "both seem to be MPH"),
        (
            "MPH,Key train speed",
            "50,40",
            "column D (Key train speed): this column is not understood",
        ),
        ("MPH,Equipment", "25,Cranes", "may change what a row means"),
        ("MPH,Heavy haul", "60,40", "column D (Heavy haul): this column is not understood"),
        (",MPH", "12,60", "column C: this column is not understood"),
        ("MPH,Way", "25,Eastward", "may change what a row means"),
        ("MPH,Status", "25,Lifted", "may not be in force"),
        ("MPH,Dir", "25,NE", "not a direction"),
        ("MPH", "25,30", "4 cells under 3 headings"),
    ],
)
def test_a_speed_that_could_be_misread_is_refused(headings, cells, cause):
    assert cause in refusal(f"From,To,{headings}\n1,2,{cells}")


@pytest.mark.parametrize(
    ("written", "read"),
    [('"1,463.5"', "1463.5"), ('"1.463,5"', "1463.5"), ("1 463.5", "1463.5"), ("12.125", "12.125"),
     ("91+2673", "91+2673"), ("12.5 mi", "12.5"), ("458.299988", "458.3")],
)  # fmt: skip
def test_a_milepost_is_read_as_it_was_meant(written, read):
    assert speeds(f"From,To,MPH\n0.5,{written},25") == [f"0.5 {read} 25"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('From,To,MPH\n1.5,"1,463",25', "could have decimals or thousands"),
        ("From;To;MPH\n1,5;1.463;25", "could have decimals or thousands"),
        ("From,To,MPH\n1,12.5 km,25", "kilometres"),
        ("From km,To km,Speed\n1,2,25", "kilometres"),
        ("All speeds in km/h\nFrom,To,Speed\n1,2,25", "row 1: this title speaks of kilometres"),
        ("From,To,MPH\n1,Dec-5,25", "is a date"),
        ("From,To,MPH\n1,12O,25", "a letter in place of a digit"),
        ("From,To,MPH\n1,2,40\n,,25", "row 3, column A (From): this row has no limits"),
        ("From,To,MPH\n1,,25", "the second limit is missing"),
        ("From,To,MPH\n1,2,25\nSidings\n3,4,10", "row 3: 'Sidings' may change the rows below"),
        ("From,To,MPH\n1,2,25\n* 10 mph when wet", "speaks of speeds"),
        ('From,To,MPH,Note\n1,2,25,Ties\n2,3,9,"\n3,4,8,"\n', "joins this row to the next"),
        ('From,To,Note,MPH\n1,2,Ties,25\n2,3,",9\n3,4,",8\n', "joins this row to the next"),
        ('From,To,MPH,Note\n1,2,25,"Ties\n2,3,9,\n', "row 2: a quotation mark opens"),
        ("From,To,MPH,,From,To,MPH\n1,2,25,,3,4,30", "column E (From): this and column A"),
        ("1,2,25\n3,4,30", "it has no headings"),
        ("From,To,MPH\n", "no rows"),
        ("", "the file is empty"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(content, cause):
    assert cause in refusal(content)


def test_ditto_marks_repeat_the_cell_above():
    content = "From,To,MPH,Dir\n1,2,25,East\n3,4,do.,''\n5,6,〃,"

    assert speeds(content) == ["1.0 2.0 25 east", "3.0 4.0 25 east", "5.0 6.0 25"]


def test_titles_and_captions_say_whose_the_rows_below_are():
    content = """\
        HILL SUBDIVISION
        From,To,MPH
        Eastward
        1,2,25
        Westward
        1,2,30

        Valley Sub - Stations
        Mile Post,Station,Siding (ft)
        9.5,Alder,"6,200"
        ,Birch
        2,Cedar,N/A
        """
    hill, valley = proposal(content).bulletin["subdivisions"]

    assert speeds(content) == ["1.0 2.0 25 east", "1.0 2.0 30 west"]
    assert (hill["slug"], valley["name"]) == ("hill", "Valley Subdivision")
    stations = [(s["name"], s.get("mp"), s.get("siding_ft")) for s in valley["stations"]]
    assert stations == [("Alder", "9.5", "6200"), ("Birch", None, None), ("Cedar", "2.0", None)]
    assert (valley["mileposts"][0]["from"], valley["mileposts"][0]["to"]) == ("9.5", "2.0")


@pytest.mark.parametrize(
    ("content", "of", "entry"),
    [
        ("From,To,Method\n1,9,Track Warrant Control", "territories",
         {"from": "1.0", "to": "9.0", "type": "twc", "name": "Track Warrant Control"}),
        ("Beg MP,End MP,FRA Class\n1,9,Class 2", "territories",
         {"from": "1.0", "to": "9.0", "track_class": "2", "type": "track_class"}),
        ("MP,Type,Name\n4,Hot box detector,Alder", "features",
         {"mp": "4.0", "type": "detector", "name": "Alder"}),
        ("Rule,Title,Text\n10.10,Snow,Raise the blades.", "rules",
         {"number": "10.10", "title": "Snow", "text": "Raise the blades."}),
        ("MP,Street,DOT #\n4,Elm St,123456A", "features",
         {"mp": "4.0", "type": "crossing", "name": "Elm St"}),
        ("Station,MP,Type,Symbols\nAlder,4,Yard,B T\n```", "stations",
         {"name": "Alder", "mp": "4.0", "symbols": ["B", "T"]}),
        ("Between,Speed\nAlder and Birch,30", "restrictions",
         {"from_station": "Alder", "to_station": "Birch", "mph": 30}),
        ("From,To,Speed\nAlder,Birch,Restricted", "restrictions",
         {"from_station": "Alder", "to_station": "Birch", "named_speed": "restricted"}),
    ],
)  # fmt: skip
def test_the_kind_of_table_is_recognised(content, of, entry):
    assert entries(content, of=of) == [entry]


@pytest.mark.parametrize(
    ("starts", "ends", "dates", "read"),
    [
        ("2071-03-04 08:00", "2071-03-05", "", ("2071-03-04 08:00", "2071-03-05 23:59")),
        ("3/4/2071 8:00 AM", "3/14/71 5 pm", "", ("2071-03-04 08:00", "2071-03-14 17:00")),
        ("3/4/2071", "5/4/2071 2400", "day-first", ("2071-04-03 00:00", "2071-04-06 00:00")),
        ('"March 4, 2071"', "UFN", "", ("2071-03-04 00:00", None)),
        ("4-Mar-71 0800", "62522.5", "", ("2071-03-04 08:00", "2071-03-05 12:00")),
    ],
)
def test_dates_are_read_where_they_are_certain(starts, ends, dates, read):
    (entry,) = entries(f"From,To,MPH,Start,End date\n1,2,10,{starts},{ends}", dates=dates)

    assert (entry["starts"], entry.get("ends")) == read


def test_a_date_that_could_be_either_way_round_is_refused():
    told = refusal("From,To,MPH,Expires\n1,2,10,03/04/2071")

    assert "row 2, column D (Expires): '03/04/2071' is ambiguous: the day or the month" in told


def test_repeats_and_unused_columns_are_told():
    told = notes("From,To,LENGTH (FT),SPEED\n1,2,5280,25\n1,2,5280,25\n1,2,5281,25")

    assert "2 repeated rows were merged" in told
    assert "not used: column C (LENGTH (FT))" in told


def test_a_person_can_say_what_columns_are():
    columns = {"a": "from", "b": "to", "key train speed": "unused", "d": "mph freight"}

    assert speeds("Low,Up,Key train speed,V\n1,2,40,50", columns=columns) == ["1.0 2.0 50 freight"]


def test_a_table_in_plain_text_is_a_table():
    assert speeds("Speeds\nFrom\tTo\tMPH\n1\t2\t25\n", "pasted text") == ["1.0 2.0 25"]


def test_a_territory_of_two_types_is_two_territories():
    found = entries("From,To,Territory\n1,2,TWC/ABS\n2,3,Dark", of="territories")

    assert [each["type"] for each in found] == ["twc", "abs", "other"]


def test_a_location_is_limits_where_it_can_be_and_is_told_where_it_cannot():
    content = "Location,MPH\nEntire line,40\nMP 3 to MP 4,10\nCurve at Alder,25\nOld mill,20"

    assert speeds(content) == ["40", "3.0 4.0 10", "25", "20"]
    assert "row 4 and 1 more: a place given only in words sets no speed" in notes(content)


@pytest.mark.parametrize(
    ("name", "slug"),
    [("hill-speeds.csv", "hill"), ("Hill slow orders.csv", "hill"), ("rules.csv", "main"),
     ("export.csv", "main")],
)  # fmt: skip
def test_a_new_subdivision_is_named_for_the_file(name, slug):
    assert proposal("From,To,MPH\n1,2,25", name).bulletin["subdivisions"][0]["slug"] == slug
