"""Who may print, how much, and from the command line."""

from dataclasses import replace

import pytest
from django.core.management import CommandError, call_command

from instructions.models import Railroad
from instructions.printing import render
from tests.printing.reading import Printed

pytestmark = pytest.mark.usefixtures("demo")

TRIP = "from=Alder&to=Birch&train=freight"
PATHS = ["print/", "divisions/north/print/", "hill/print/", f"trip/print/?{TRIP}"]


def test_a_private_railroad_is_printed_only_for_its_people(client, demo, cast):
    Railroad.objects.update(public=False)
    paths = [f"/demo/{path}" for path in (*PATHS, f"bulletins/{demo.bulletins.get().pk}/print/")]
    assert {client.get(path).status_code for path in paths} == {302}
    client.force_login(cast.stranger)
    assert {client.get(path).status_code for path in paths} == {404}
    client.force_login(cast.crew)
    for response in map(client.get, paths):
        assert response.content.startswith(b"%PDF")
        assert response["Cache-Control"] == "private, no-store"


@pytest.mark.parametrize(
    ("path", "status", "words"),
    [
        ("print/?size=huge", 400, "size: use letter or pocket"),
        ("print/?att=2020-01-01", 400, "att: there is no such parameter"),
        ("print/?detail=some", 400, "detail: use short or full"),
        ("hill/?detail=some", 400, "detail: use short or full"),
        ("print/?at=soon", 400, "at:"),
        ("print/?at=2020-01-01", 404, "No timetable is in effect"),
        ("hill/print/?at=2020-01-01", 404, "No timetable is in effect"),
        ("nowhere/print/", 404, "has no subdivision nowhere"),
        ("divisions/nowhere/print/", 404, "has no division nowhere"),
        ("trip/print/?from=Alder&to=Birch", 400, "train: it is missing"),
    ],
)
def test_a_bad_request_says_why(client, path, status, words):
    response = client.get(f"/demo/{path}")
    assert (response.status_code, words in response.text) == (status, True)


# Typst, when it is starved, now and then hangs until its time is up.
@pytest.mark.parametrize(
    "limit", [{"subdivisions": 1}, {"entries": 5}, {"megabytes": 12, "seconds": 5}]
)
def test_too_large_a_book_is_refused_with_a_way_out(client, monkeypatch, limit):
    monkeypatch.setattr(render, "ONLINE_BOOK", replace(render.ONLINE_BOOK, **limit))
    response = client.get("/demo/print/")
    assert response.status_code == 422
    assert "Print a division or a subdivision at a time" in response.text


@pytest.mark.parametrize(
    ("end", "status"),
    [
        ("os._exit(127)", 422),  # the C library, with no room for a thread's data
        ("raise MemoryError", 422),
        ("raise BaseException('panic')", 422),
        ("raise typst.TypstError('a fault in the template')", 500),
    ],
)
def test_every_way_to_run_out_of_memory_is_told_from_a_fault(
    client, monkeypatch, tmp_path, end, status
):
    starved = f"import os\nclass TypstError(RuntimeError): ...\ndef Fonts(**_): {end}\n"
    (tmp_path / "typst.py").write_text(f"import typst\nCompiler = None\n{starved}")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    client.raise_request_exception = False
    assert client.get("/demo/hill/print/").status_code == status


def test_a_busy_press_asks_for_patience(client, monkeypatch):
    with render.print_slot(book=True):
        monkeypatch.setattr(render, "WAIT_SECONDS", 0)
        for path in ("/demo/print/", "/demo/hill/print/"):
            response = client.get(path)
            assert (response.status_code, response["Retry-After"]) == (503, "5")
    assert client.get("/demo/hill/print/").status_code == 200


def test_the_command_writes_a_file_or_says_why_not(tmp_path):
    file = tmp_path / "trip.pdf"
    call_command("print", file, "--railroad=demo", f"--trip={TRIP}", "--at=2025-01-01 06:00")
    assert "Departing 2025-01-01 06:00 CST" in Printed(file.read_bytes())
    for arguments, words in {
        (file, "--railroad=other"): "no railroad",
        (file, "--railroad=demo", "--known-at=soon"): "--known-at:",
        (tmp_path, "--railroad=demo", "--subdivision=hill"): "cannot be written",
    }.items():
        with pytest.raises(CommandError, match=words):
            call_command("print", *arguments)


def test_pages_link_to_both_sizes_at_their_moment(client, demo):
    for page in ("", "divisions/north/", "hill/", f"bulletins/{demo.bulletins.get().pk}/"):
        link = f"/demo/{page}print/?at=2025-01-01T00:00:00-06:00"
        text = client.get(f"/demo/{page}", {"at": "2025-01-01"}).text
        assert f'href="{link}"' in text
        assert f'href="{link}&amp;size=pocket"' in text
    assert "/demo/trip/print/?from=Alder" in client.get(f"/demo/trip/?{TRIP}").text
