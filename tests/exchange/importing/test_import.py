"""What an import drafts, on a railroad that is new or already running."""

import io
import json

import pytest
from django.core.management import CommandError, call_command

from instructions.ledger.writing import drafting, publishing
from instructions.models import Bulletin, Railroad
from tests.support import ledger
from tests.support.spreadsheets import imported, notes, proposal, refusal, xlsx

SEGMENTS = """\
\ufeffLINE_SEGMENT,BEG MP,END MP,BegState,PASS SPEED,FREIGHT SPEED,TRACKS
1,38.1,40,"ALDER, IL",75,50,2
1,38.1,40,"ALDER, IL",75,50,2
1,40.05,45,"BIRCH, IL",79,60,2
3,0,9,"CEDAR, IL",N/A,60,1
"""
DOCUMENT = """\
QUARRY SUBDIVISION
Mile Post\tWESTWARD Stations\tSiding Feet
0.0\tAlder\t
20.0\tBirch\t6,200

1. SPEED RESTRICTIONS
Between MP 0.0 and MP 20.0 ...... 30 MPH

2. SNOW
Raise the flanger blades when a train passes.
"""


@pytest.fixture
def run(tmp_path, db):
    def run(content, *arguments, name="speeds.csv"):
        (tmp_path / name).write_text(content, encoding="utf-8")
        out, err = io.StringIO(), io.StringIO()
        call_command("import", tmp_path / name, *arguments, stdout=out, stderr=err)
        return out.getvalue(), err.getvalue()

    return run


def changes(loaded):
    return sorted((c.action, c.entry.key) for e in loaded.review.effects for c in e.changes)


def publish(loaded, cast):
    now = ledger.timezone.now()
    publishing.publish(loaded.bulletin, by=cast.superintendent, now=now, confirmed=True, reason="x")


def test_a_dry_run_prints_only_a_bulletin_file_that_loads(run):
    out, err = run(SEGMENTS, "--railroad", "new", "--dry-run", "--json")

    assert not Railroad.objects.exists()
    assert "no speed is on record from MP 40.0 to MP 40.05" in err
    assert "1 repeated row was merged" in err
    assert "west is proposed for rising mileposts" in err
    ledger.publish(json.loads(out))
    one, three = (ledger.timetable(slug, railroad="new") for slug in "13")
    assert (one.name, one.length_miles) == ("Line Segment 1", 6.9)
    assert [(e.content.train, e.content.mph) for e in three.restrictions] == [("freight", 60)]


def test_it_makes_a_draft_and_never_a_publication(run):
    with pytest.raises(CommandError, match="there is no railroad new"):
        run(SEGMENTS, "--railroad", "new")

    out, _ = run(SEGMENTS, "--railroad=new", "--time-zone=America/Chicago", "--subdivision=3")

    assert "drafted a timetable of New, with 3 entries" in out
    assert Bulletin.objects.get().is_draft


def test_options_correct_the_reading(run):
    arguments = ("--column=C=freight speed", "--table=restrictions", "--directions=north,south")

    out, _ = run("From,To,V\n1,2,25", "--railroad=new", "--dry-run", "--json", *arguments)

    (subdivision,) = json.loads(out)["subdivisions"]
    assert subdivision["directions"] == ["north", "south"]
    assert subdivision["restrictions"][0]["train"] == "freight"


def test_errors_come_all_at_once_by_sheet_row_and_column(demo):
    rows = [
        ("From", "To", "MPH", "Dir"),
        (1, 99, 25),
        (1, 2, "fast"),
        (3, 4, 10, "north"),
        (5, 6, 9),
    ]
    book = xlsx(Speeds=rows, Stations=[("Station", "MP"), ("Elm", "x")])

    told = refusal(book, railroad="demo", subdivision="hill")

    assert [line.partition(":")[0] for line in told.splitlines()] == [
        "sheet Speeds, row 2, column B (To)",
        "sheet Speeds, row 3, column C (MPH)",
        "sheet Speeds, row 4, column D (Dir)",
        "sheet Stations, row 2, column B (MP)",
    ]
    assert Bulletin.objects.count() == 1


@pytest.mark.parametrize(
    ("content", "subdivision", "cause"),
    [
        ("From,To,MPH\n1,2,9", "", "names no subdivision: choose one"),
        ("Sub,From,To,MPH\nHill,1,2,9\n,3,4,9\nValley,101,102,9", "", "row 3, column A (Sub)"),
        ("Hill Subdivision\nFrom,To,MPH\n1,2,9", "valley", "the file is for subdivision hill"),
        ("Slow orders\nSub,From,To,MPH\nHlil,1,2,9", "", "there is no subdivision hlil"),
        ("Line,From,To,MPH\nQuary,1,2,9", "hill", "there is no line quary"),
    ],
)
def test_a_speed_never_goes_to_a_guessed_place(demo, content, subdivision, cause):
    assert cause in refusal(content, railroad="demo", subdivision=subdivision)


def test_the_same_sheet_again_drafts_only_what_changed(cast):
    publish(imported("From,To,MPH\n1,2,20\n3,4,30", subdivision="hill"), cast)

    loaded = imported("From,To,MPH\n2,1,20\n3,4,35\n5,6,15", subdivision="hill")

    assert changes(loaded) == [("added", "speed-5-6"), ("changed", "speed-3-4")]
    assert [change.entry.key for change in loaded.review.eased] == ["speed-3-4"]


def test_a_station_keeps_what_the_sheet_has_no_column_for(demo):
    loaded = imported("Station,Siding feet\nSUMMIT,900", subdivision="hill")

    (record,) = drafting.drafted(loaded.bulletin, ledger.timezone.now())
    station = record.content
    assert (record.key, station.siding_ft, str(station.mp)) == ("summit", 900, "50.0X")
    assert station.junctions


def test_slow_orders_make_a_track_bulletin_and_are_not_issued_twice(cast):
    today = "Slow orders\nLine,From,To,MPH,Expires\n1,1,2,10,\n2,3,4,25,2071-01-01 08:00\n"
    first = imported(today, subdivision="hill")
    publish(first, cast)

    second = imported(f"{today}3,5,6,10,", subdivision="hill")

    assert (first.bulletin.kind, first.bulletin.form, first.entries) == ("track_bulletin", "A", 2)
    assert second.entries == 1


def test_a_lasting_speed_is_not_taken_for_a_slow_order_like_it(demo):
    ledger.publish(ledger.slow_order("5.0", "6.0", 10))

    assert changes(imported("From,To,MPH\n5,6,10", subdivision="hill")) == [("added", "speed-5-6")]


def test_slow_orders_that_would_last_are_told(db):
    assert "stay until a general order removes" in notes("From,To,MPH\n1,2,9", "slow-orders.csv")


def test_a_document_becomes_a_draft_and_again_changes_nothing(cast):
    loaded = imported(DOCUMENT, "quarry.txt", by=cast.editor)
    publish(loaded, cast)

    quarry = ledger.timetable("quarry")
    assert [entry.content.name for entry in quarry.stations] == ["Alder", "Birch"]
    assert [entry.content.mph for entry in quarry.restrictions] == [30]
    assert "flanger" in quarry.rules[-1].content.text
    assert imported(DOCUMENT, "quarry.txt").entries == 0


def test_given_directions_replace_a_documents_own(db):
    proposed = proposal(DOCUMENT, "t.txt", directions=("north", "south"))

    assert proposed.bulletin["subdivisions"][0]["directions"] == ["north", "south"]


def test_a_documents_past_date_is_kept_only_for_a_new_railroad(demo):
    dated = f"Timetable No. 2\nEffective 12:01 A.M., May 20, 1973\n\n{DOCUMENT}"

    assert proposal(dated, "t.txt").bulletin["effective"] == "1973-05-20 00:01"
    assert proposal(dated, "t.txt", "demo").bulletin["effective"] == "now"
