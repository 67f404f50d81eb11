"""Importing at the desk."""

import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from instructions.models import Bulletin, Membership, Upload
from tests.exchange.importing.test_import import DOCUMENT
from tests.support import ledger
from tests.support.spreadsheets import edited, exported


@pytest.fixture
def send(client, cast, demo):
    """Gives the address of the preview."""
    client.force_login(cast.editor)

    def send(content=None, name="speeds.csv", **fields):
        file = {"file": SimpleUploadedFile(name, content)} if content else {}
        return client.post("/admin/import/", {"railroad": demo.pk, **file, **fields})["Location"]

    return send


def confirm(client, address, **fields):
    shown = re.search(r'name="shown" value="(\w+)"', client.post(address, fields).text)[1]
    return client.post(address, {**fields, "shown": shown, "draft": ""})


def drafts():
    return Bulletin.objects.filter(publication=None)


def test_in_a_browser_a_person_pastes_corrects_a_column_and_drafts(page, cast):
    page.goto("/admin/import/")
    page.get_by_label("Username").fill("editor")
    page.get_by_label("Password").fill(ledger.PASSWORD)
    page.keyboard.press("Enter")
    page.get_by_label("Or paste").fill("From\tTo\tKey train speed\tLength\n1\t2\t20\t5280")
    page.get_by_role("button", name="Preview").click()

    page.get_by_label("This table holds").select_option("restriction")
    page.get_by_label("Key train speed").select_option("mph freight")
    page.get_by_label("Subdivision", exact=True).fill("hill")
    page.get_by_role("button", name="Preview again").click()
    page.get_by_role("button", name="Make the draft").click()

    page.get_by_text("is now a draft").wait_for()
    assert [entry.key for entry in drafts().get().entries.all()] == ["speed-1-2-freight"]


def test_a_preview_writes_nothing_and_a_second_click_drafts_nothing(client, send):
    address = send(b"Sub,From,To,MPH,<b>Len</b>\nHill,1,2,20,5280")

    text = client.get(address).text
    assert "&lt;b&gt;Len" in text and "Not used" in text and "20 mph" in text
    assert not drafts()
    assert confirm(client, address).status_code == 302
    assert client.post(address, {"draft": ""})["Location"] == "/admin/import/"
    assert (drafts().count(), Upload.objects.count()) == (1, 0)


def test_a_choice_that_was_not_previewed_is_not_drafted(client, send):
    address = send(b"Sub,From,To,MPH\nHill,1,2,20")
    shown = re.search(r'name="shown" value="(\w+)"', client.get(address).text)[1]

    response = client.post(address, {"shown": shown, "draft": "", "column-1:d": "mph freight"})

    assert "look again" in response.text
    assert not drafts()


def test_the_desk_does_not_speak_of_the_commands_options(client, send):
    text = client.get(send(b"From,To,MPH\n1,2,20")).text

    assert "names no subdivision: choose one, such as hill, valley" in text


def test_missing_rows_are_listed_and_removed_only_with_the_tick(client, send):
    address = send(edited(exported("csv", "hill"), lambda rows: rows.pop("curve")))

    assert "In force, but not in the file" in client.get(address).text
    confirm(client, address, remove_missing="on")
    assert list(drafts().get().entries.values_list("key", "cancels")) == [("curve", True)]


def test_each_proposal_of_a_document_is_beside_its_source(client, send):
    text = client.get(send(pasted=DOCUMENT)).text

    (pair,) = [part for part in text.split('class="import-source"') if "...... 30 MPH" in part]
    assert "<span>7</span>" in pair and "30 mph" in pair


@pytest.mark.parametrize(
    "content", [bytes(range(256)), b"PK\x03\x04broken", b"%PDF-1.4 broken"], ids=range(3)
)
def test_a_file_that_cannot_be_read_is_told(client, send, content):
    assert "To be put right first" in client.get(send(content, "file")).text


def test_nobody_imports_beyond_their_rights(client, send, cast, demo):
    address = send(b"Sub,From,To,MPH\nValley,101,102,20")
    Membership.objects.get(user=cast.editor).divisions.set(demo.scopes.filter(slug="north"))

    assert "outside your divisions" in confirm(client, address).text
    client.force_login(cast.superintendent)
    assert client.get(address)["Location"] == "/admin/import/"
    client.force_login(cast.crew)
    assert client.get("/admin/import/").status_code == 403
    assert not drafts()


def test_blank_templates_are_offered(client, send):
    links = re.findall(r'href="(/admin/import/templates/[^"]+)"', client.get("/admin/import/").text)

    assert len(links) == 8
    assert client.get(links[2]).content.decode("utf-8-sig").startswith("Subdivision,Station,MP,")
