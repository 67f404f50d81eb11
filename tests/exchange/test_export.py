"""Exports, and what comes of editing one and importing it."""

import csv
import io
import json
from datetime import timedelta

import openpyxl
import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from instructions.domain.validation.findings import RefusedError
from instructions.exchange import yaml_json
from instructions.models import Membership, Railroad
from tests.exchange.importing.test_import import changes
from tests.support import ledger
from tests.support.spreadsheets import edited, exported, imported, notes, refusal

LATER = "2071-01-01 00:01"


def curve(mph):
    return [{"key": "curve", "name": "Curve", "from": "10.0", "to": "11.0", "mph": mph}]


def restrictions(railroad, at=None):
    found = ledger.timetable(railroad=railroad, at=at and ledger.local(at)).restrictions
    return sorted((str(e.content.from_mp), e.content.mph, e.temporary) for e in found)


@pytest.fixture
def busy(demo):
    """A slow order with no end, and an order that for now raises one speed and lifts a rule."""
    ledger.publish(ledger.slow_order(key="ties"))
    ledger.publish(ledger.order(heading={"expires": LATER}, restrictions=curve(35), cancel="snow"))


def test_an_edited_export_drafts_only_the_differences(demo):
    def edit(rows):
        rows["curve"]["MPH"] = "20 MPH"
        rows["birch"]["Siding feet"] = ""
        rows["new"] = {"Kind": "restriction", "Subdivision": "hill", "MP": "3", "MPH": "10"}

    loaded = imported(edited(exported("csv", "hill"), edit))

    assert changes(loaded) == [("added", "speed-3"), ("changed", "birch"), ("changed", "curve")]


def test_a_row_inserted_in_a_workbook_takes_its_place_in_the_list(demo):
    book, stream = openpyxl.load_workbook(io.BytesIO(exported("xlsx", "hill"))), io.BytesIO()
    book["Stations"].insert_rows(3)
    book["Stations"]["E3"] = "Ash"
    book.save(stream)

    loaded = imported(stream.getvalue(), "hill.xlsx")

    assert changes(loaded) == [("added", "station-ash")]
    stations = loaded.review.effects[0].after.stations
    assert [each.content.name for each in stations] == ["Alder", "Ash", "Birch", "Summit"]


def test_a_missing_row_is_removed_only_when_asked(demo):
    content = edited(
        exported("csv", "hill"), lambda rows: [rows.pop("curve"), rows.pop("detector")]
    )

    assert imported(content).entries == 0
    assert "2 in force but not in the file, kept" in notes(content, railroad="demo")
    removed = [("removed", "curve"), ("removed", "detector")]
    assert changes(imported(content, remove_missing=True)) == removed


def test_a_missing_column_changes_nothing(busy):
    def edit(rows):
        for row in rows.values():
            del row["Siding feet"], row["Ends"]
        rows["curve"]["MPH"] = "30"

    (change,) = imported(edited(exported("csv", "hill"), edit)).review.effects[0].changes

    assert (change.after.content.mph, change.after.ends) == (30, ledger.local(LATER))


def test_an_old_export_undoes_nothing_unseen(demo):
    old = exported("csv", "hill")
    ledger.publish(ledger.order(restrictions=curve(10)))
    ledger.publish(ledger.order(restrictions=[{"mp": "4", "mph": 5}]))

    assert imported(old, remove_missing=True).entries == 0
    raised = edited(old, lambda rows: rows["curve"].update(MPH="30"))
    assert "has changed this entry since you began" in refusal(raised, railroad="demo")


def test_any_moment_can_be_exported(demo):
    before = timezone.now() - timedelta(seconds=30)
    ledger.publish(ledger.order(restrictions=curve(10)))
    ledger.publish(ledger.order(effective=LATER, restrictions=curve(15)))

    def curve_in(**moment):
        (hill,) = json.loads(exported("json", "hill", **moment))["subdivisions"]
        return next(each["mph"] for each in hill["restrictions"] if each["key"] == "curve")

    later = ledger.local(LATER)
    assert [curve_in(at=before), curve_in(), curve_in(at=later)] == [25, 10, 15]
    assert curve_in(at=later, known_at=before) == 25
    assert b"leaves out what takes effect later in: General Order No. 2" in exported("json")
    assert imported(exported("csv", at=before)).entries == 0


@pytest.mark.parametrize("file_type", ["csv", "xlsx"])
def test_temporary_entries_come_back_as_nothing_new(busy, file_type):
    assert imported(exported(file_type)).entries == 0


def test_a_track_bulletins_line_cannot_be_changed_removed_or_made_permanent(busy):
    content = exported("csv", "hill")

    changed = edited(content, lambda rows: rows["ties"].update(MPH="40"))
    assert "ends only by expiry or a void" in refusal(changed, railroad="demo")
    copied = edited(content, lambda rows: rows["ties"].update(Key=""))
    assert "would become permanent" in refusal(copied, railroad="demo")
    assert (
        imported(edited(content, lambda rows: rows.pop("ties")), remove_missing=True).entries == 0
    )


def test_another_portal_gets_the_same_speeds_now_and_after_they_expire(busy):
    document = yaml_json.parse(exported("yaml"))
    document["railroad"]["slug"] = "copy"

    ledger.publish(document)

    assert restrictions("copy") == [("0.0", 49, False), ("10.0", 35, True), ("5.0", 10, True)]
    assert restrictions("copy", LATER) == restrictions("demo", LATER)
    assert len(ledger.timetable(railroad="copy", at=ledger.local(LATER)).rules) == 2
    kinds = Railroad.objects.get(slug="copy").bulletins.values_list("kind", flat=True)
    assert sorted(kinds) == ["timetable", "track_bulletin"]
    assert imported(exported("csv", railroad="copy"), railroad="copy").entries == 0


def test_text_that_looks_like_a_formula_stays_text(demo):
    texts = ["=1+1", "+1", "-1", "@SUM(A1)"]
    ledger.publish(ledger.order(rules=[{"title": "T", "text": text} for text in texts]))

    sheet = openpyxl.load_workbook(io.BytesIO(exported("xlsx")))["Rules"]
    cells = [cell for row in sheet.iter_rows() for cell in row if cell.value in texts]
    assert [cell.data_type for cell in cells] == ["s"] * 4
    rows = csv.DictReader(io.StringIO(exported("csv").decode("utf-8-sig")))
    assert [row["Text"] for row in rows if row["Title"] == "T"] == [f"'{text}" for text in texts]


def test_an_editor_of_one_division_can_send_back_its_export(cast):
    system = {"rules": [{"title": "Hats", "text": "Wear one."}]}
    ledger.publish(
        {"railroad": "demo", "kind": "general_order", "effective": "now", "system": system}
    )
    membership = Membership.objects.get(user=cast.editor)
    membership.divisions.set(membership.railroad.scopes.filter(slug="north"))
    content = edited(exported("csv", "hill"), lambda rows: rows["curve"].update(MPH="20"))

    assert changes(imported(content, by=cast.editor)) == [("changed", "curve")]


def test_rows_from_two_exports_are_refused(demo):
    content = edited(
        exported("csv", "hill"), lambda rows: rows["curve"].update({"As of": "2025-01-01"})
    )

    with pytest.raises(RefusedError, match="different exports"):
        imported(content)


def test_the_command_writes_the_format_that_the_name_asks_for(demo, tmp_path):
    call_command(
        "export",
        tmp_path / "hill.xlsx",
        "--railroad=demo",
        "--subdivision=hill",
        stderr=io.StringIO(),
    )

    assert openpyxl.load_workbook(tmp_path / "hill.xlsx")["Restrictions"].max_row == 3
    with pytest.raises(CommandError, match="No timetable is in effect"):
        call_command("export", "--railroad=demo", "--at=2001-01-01")


@pytest.mark.parametrize(
    "root",
    [
        "/demo/",
        "/demo/hill/",
        "/api/v1/railroads/demo/",
        "/api/v1/railroads/demo/subdivisions/hill/",
    ],
)
def test_pages_and_the_api_give_the_file_to_those_who_may_read(client, demo, root):
    response = client.get(f"{root}export/?format=csv&at=2025-06-01T08:00")

    assert response["Content-Disposition"].endswith('-2025-06-01.csv"')
    assert b"restriction,hill,,curve,10.0,11.0,25" in response.content
    assert (b"valley," in response.content) == ("hill" not in root)
    assert client.get(f"{root}export/?format=doc").status_code == 400
    assert client.get(f"{root}export/?format=csv&at=2001-01-01").status_code == 404
    Railroad.objects.update(public=False)
    assert client.get(f"{root}export/?format=csv").status_code in (302, 401, 404)
