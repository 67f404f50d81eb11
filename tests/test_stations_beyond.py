"""Stations past the end of a line, junctions that face one way, and rules that name equipment."""

from dataclasses import replace

import pytest
from django.utils import timezone

from instructions.domain.easings.finding import easings_between
from instructions.domain.entry.contents import Junction
from instructions.domain.rules.governing_book import books_at
from instructions.exchange import yaml_json
from instructions.ledger.writing.drafting import drafted
from tests.support import ledger
from tests.support.api import DEMO, HILL, keys
from tests.support.pages import read
from tests.support.screens import change, desk, line, place, review
from tests.support.spreadsheets import edited, entries, exported, imported
from tests.support.values import span, timetable_of

STATIONS = [
    {"key": "ash", "name": "Ash", "beyond": "east", "source_note": "From the map."},
    {"key": "fir", "name": "Fir", "beyond": "east"},
    {"key": "gum", "name": "Gum", "beyond": "west"},
]
JUNCTION = {"subdivision": "valley", "station": "Delta", "faces": "west", "straight": True}
ORDER = {
    "equipment": {"logs": "Loaded log cars", "crane": "Crane"},
    "stations": [*STATIONS, {"key": "birch", "name": "Birch", "mp": "15", "junctions": JUNCTION}],
    "restrictions": [
        {"key": "onto", "from_station": "Ash", "to": "5", "mph": 30},
        {"key": "off", "from_station": "Ash", "to_station": "Fir", "mph": 20},
    ],
    "rules": [{"key": "stakes", "title": "Stakes", "equipment": ["logs", "crane"]}],
}


@pytest.fixture
def hill(demo):
    ledger.publish(ledger.order(**ORDER))


def content(key):
    return next(entry.content for entry in ledger.timetable().entries if entry.key == key)


def test_the_api_lists_them_after_the_stops_and_filters_them_by_place(hill, api):
    everything = ["alder", "birch", "summit", "ash", "fir", "gum"]
    listed = api.read(HILL)["stations"]
    assert keys(listed) == everything
    assert [listed[3][name] for name in ("beyond", "mp", "miles_to_next")] == ["east", None, None]
    assert listed[1]["junctions"] == [JUNCTION]
    for query in ({}, {"line": "main"}, {"direction": "west"}):
        assert keys(api.read(f"{HILL}stations/", **query)["results"]) == everything
    near = {"from": "0", "to": "1"}
    assert keys(api.read(f"{HILL}stations/", **near)["results"]) == ["alder"]
    assert keys(api.read(f"{HILL}restrictions/", **near)["results"]) == ["onto", "maximum"]


@pytest.mark.parametrize(
    ("address", "query"),
    [
        (f"{HILL}speed/", {"station": "ash", "direction": "west"}),
        (f"{DEMO}trip/", {"from": "Ash", "to": "Birch"}),
        (f"{DEMO}trip/", {"from": "Birch", "to": "hill/ash"}),
    ],
)
def test_a_question_about_one_is_refused_with_the_reason(hill, api, address, query):
    answer = api.get(address, query | {"train": "freight"})
    assert answer.status_code == 400
    assert "Ash is beyond the east end of the " in answer.json()["detail"]


def test_the_page_lists_one_under_the_table_and_search_finds_it(hill, client):
    page = read(client.get("/demo/hill/"))
    said = next(each.text for name, each in page.by_id.items() if name.endswith("ash"))
    for words in ("Beyond the east end of the line", "From the map.", "General Order"):
        assert words in said
    assert "Beyond the east end" in read(client.get("/demo/search/", {"q": "Ash"})).text
    assert "Stakes" in read(client.get("/demo/search/", {"q": "crane"})).text
    assert client.get("/demo/hill/print/").content.startswith(b"%PDF")


@pytest.mark.parametrize("file_type", ["xlsx", "csv", "yaml", "json"])
def test_an_export_comes_back_unchanged(hill, file_type):
    export, name = exported(file_type), f"export.{file_type}"
    if file_type in ("yaml", "json"):
        draft = ledger.draft(yaml_json.parse(export, name))
    else:
        draft = imported(export, name).bulletin
    assert not draft.entries.exists()


def test_a_spreadsheet_export_has_a_cell_for_each_field(hill):
    def edit(rows):
        assert (rows["ash"]["Beyond"], rows["stakes"]["Equipment"]) == ("east", "logs, crane")
        rows["fir"]["Beyond"], rows["stakes"]["Equipment"] = "west", "crane"

    draft = imported(edited(exported("csv"), edit)).bulletin
    fir, stakes = (record.content for record in drafted(draft, timezone.now()))
    assert (fir.beyond, stakes.equipment) == ("west", ("crane",))


def test_a_hand_made_tables_column_is_not_guessed_to_narrow_a_rule(db):
    table = "Subdivision,Number,Title,Text,Equipment\nHill,1,Stakes,Check them.,Log cars\n"
    assert "equipment" not in entries(table, "rules.csv", of="rules")[0]


def test_the_desk_sets_each_field(hill, cast):
    chief = cast.superintendent
    desk(chief, "add", place(), "station").send(name="Hazel", beyond="west")
    review(chief).send(act="publish")
    assert ledger.timetable().line().station_beyond("Hazel").beyond == "west"

    change(chief, "summit", "station").send(
        {"junctions-0-faces": "west", "junctions-0-straight": True}
    )
    review(chief).send(act="publish", confirmed=True, reason="Relaid")
    assert content("summit").junctions == (
        Junction(subdivision="valley", faces="west", straight=True),
    )

    form = change(chief, "snow", "rule")
    assert "Loaded log cars" in form.text
    form.send(equipment=["logs"])
    review(chief).send(act="publish", confirmed=True, reason="Only logs")
    assert content("snow").equipment == ("logs",)


def test_the_station_table_keeps_what_it_has_no_column_for(hill, cast):
    table = desk(cast.superintendent, "table", place(), "station")
    assert "Ash: Beyond the east end of the line" in table.text
    assert "has no milepost or junction" in table.send({"row-ash-mp": "3"}).text
    table.send({"row-ash-number": "7", "row-birch-number": "8"})
    review(cast.superintendent).send(act="publish")
    assert (content("ash").number, content("ash").beyond) == ("7", "east")
    assert content("birch").junctions == (Junction(**JUNCTION),)


@pytest.mark.parametrize(
    ("start", "end", "words"),
    [
        ("ash", "Birch", "Beyond the east end of the line to Birch Present speed: 25 mph and 30"),
        ("Ash", "Fir", "Beyond the east end of the line Direction"),
        ("Gum", "Ash", "Beyond the east end of the line to beyond the west end of the line Pres"),
    ],
)
def test_a_limit_at_one_is_read_back(hill, cast, start, end, words):
    screen = desk(cast.superintendent, "track-bulletin", subdivision=place())
    typed = line(start=start, end=end, mph="10")
    assert words in screen.send(typed, preview="live").text
    screen.send(typed, act="publish")
    assert [each.content.mph for each in ledger.timetable().entries if each.temporary] == [10]


def valley(*restrictions, **lists):
    return timetable_of(
        mileposts=[span(0, 30)], stations=STATIONS, restrictions=restrictions, **lists
    )


@pytest.mark.parametrize(
    ("before", "after", "is_eased"),
    [
        ({"to": "5"}, {"to": "6"}, False),
        ({"to": "5"}, {"to": "4"}, True),
        ({"to": "5"}, {"to": "5", "from_station": "Fir"}, True),
        ({"to_station": "Fir"}, {"to_station": "Fir", "mph": 10}, False),
        ({"to_station": "Fir"}, {"to": "5"}, True),
    ],
)
def test_a_limit_past_the_end_stands_only_if_its_station_is_kept(before, after, is_eased):
    order = {"key": "order", "from_station": "Ash", "mph": 20}
    assert any(easings_between(valley(order | before), valley(order | after))) == is_eased


def test_reversing_the_directions_moves_a_limit_past_the_end():
    before = valley({"key": "order", "from_station": "Ash", "to": "5", "mph": 20})
    facts = valley(directions=("east", "west")).facts_entry
    after = replace(before, entries=(facts, *before.entries[1:]))
    assert [each.entry.key for each in easings_between(before, after)] == ["order"]


def test_foreign_track_may_start_past_the_end():
    foreign = {"type": "foreign", "rulebook": "theirs", "from_station": "Ash", "to": "5"}
    timetable = valley(
        {"station": "Ash", "mph": 5}, {"station": "Gum", "mph": 5}, territories=[foreign]
    )
    books = [books_at(timetable, each.content, "ours") for each in timetable.restrictions]
    assert books == [("theirs",), ("ours",)]
