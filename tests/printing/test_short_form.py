"""The short form of the samples, on paper and on the page: how short, and that nothing is lost."""

import re
from decimal import Decimal

import pytest
from django.conf import settings
from django.utils import timezone

from instructions.domain.entry.conditions import FIGURES
from instructions.domain.entry.entries import SYSTEM, anchor
from instructions.domain.entry.times import Moment
from instructions.domain.text import markdown
from instructions.domain.text.wording import speed_words
from instructions.domain.timetables.sections import parts
from instructions.domain.timetables.short_sections import short_section
from instructions.domain.timetables.table_notices import table_notice
from instructions.exchange.samples import load_samples
from instructions.ledger.reading import in_force
from instructions.ledger.reading.directory import directory
from instructions.ledger.reading.heads import find_head
from instructions.views.links import history_page, scope_page
from tests.printing.reading import Printed, fetch, squeezed
from tests.support.ledger import order, publish
from tests.support.pages import read

pytestmark = pytest.mark.usefixtures("db")
NOTICE = "Notice:thisitemhaschanged"


@pytest.fixture(scope="module", autouse=True)
def _samples(module_db):
    with module_db.unblock():
        list(load_samples(settings.SAMPLES_DIR, timezone.now()))


def timetables(railroad):
    now = Moment(timezone.now())
    listed = [each.scope for each in directory(find_head(railroad), now)]
    for scope in [SYSTEM, *(scope for scope in listed if scope.kind != "rulebook")]:
        yield in_force.timetable(find_head(railroad, scope), now)


def figures(content):
    """Its speed, and every figure of its conditions."""
    tests = content.when + content.unless
    bounds = [bound for test in tests for fact in FIGURES if (bound := getattr(test, fact))]
    edges = [edge for b in bounds for edge in (b.over, b.at_least, b.under, b.at_most)]
    found = [content.mph, *edges, *(test.helper_factor for test in tests)]
    return [f"{Decimal(each).normalize():,f}" for each in found if each is not None]


def left_to_tables(timetable):
    """Each entry that has no row of its own, with the instruction whose table gives it."""
    sections = [s for part in parts(timetable) for s in part.sections]
    sections += [inner for section in sections for inner in section.subsections]
    return {e: s.rule for s in sections for e in short_section(s, timetable).in_cells.values()}


def modoc_order(**lists):
    return publish(order("modoc", **lists) | {"railroad": {"slug": "up"}})


def everywhere(client):
    """The text of each page and PDF that has the Modoc's table of coupler limits."""
    pages = ["modoc/", "modoc/?detail=full", "rules/items/SI-13/?subdivision=modoc"]
    for path in [*pages, "search/?q=canby+ambrose+climb"]:
        yield squeezed(read(client.get(f"/up/{path}")).text)
    for detail in ("short", "full"):
        yield squeezed(fetch(client, "/up/modoc/print/", detail=detail).text)


def lacking(wanted, text):
    return [each for each in wanted if squeezed(each).casefold() not in squeezed(text).casefold()]


def test_the_modoc_is_six_pages_at_most_and_cites_its_edition_once(client):
    short = fetch(client, "/up/modoc/print/")
    assert len(short.pages) <= 6 < len(fetch(client, "/up/modoc/print/", detail="full").pages)
    assert short.text.count("TimetableNo.1") == 1 and "TT 1" not in short
    assert 1 <= client.get("/up/modoc/").text.count("Timetable No. 1") <= 5
    assert client.get("/up/modoc/", {"detail": "full"}).text.count("Timetable No. 1") > 90


@pytest.mark.parametrize("railroad", ["up", "tpw", "sp", "bn"])
def test_no_sample_has_a_notice(railroad):
    for timetable in timetables(railroad):
        assert [
            c for rule in timetable.rules for c in table_notice(rule, timetable).conflicts
        ] == []


def test_rows_after_a_long_text_name_their_instruction(client):
    printed = fetch(client, "/up/modoc/print/")
    assert "SI-12, continued" in printed and "SI-02, continued" not in printed


def test_a_table_is_given_once(client):
    page = read(client.get("/up/modoc/")).by_id["main"].text
    for text in (page, fetch(client, "/up/modoc/print/").text):
        assert [text.count(each) for each in ("4,700", "13,800", "8,500")] == [1, 1, 1]


@pytest.mark.parametrize("under", [{"under": "SI-13"}, {}])
def test_a_table_that_an_order_overtook_has_one_notice_wherever_it_is_shown(client, under):
    coupler = {
        "key": "coupler-canby-standard",
        "name": "Standard coupler limit",
        "from_station": "Canby",
        "to_station": "Ambrose",
        "direction": "north",
        "prohibited": True,
        "when": {"tons": {"over": 4250}, "helper_factor": 164},
        "unless": {"high_strength_couplers": True},
    }
    assert not any(NOTICE in text for text in everywhere(client))
    bulletin = modoc_order(restrictions=[coupler | under])
    page = read(client.get("/up/modoc/"))
    assert bulletin.label in page.by_id["entry-coupler-canby-standard"].text
    for text in everywhere(client):
        notice, table = text.split(NOTICE)[1].split("4,700(seenotice)")
        assert text.count(NOTICE) == 1 and table.startswith("7,300")
        assert squeezed(f"{bulletin.label} sets: Standard") in notice and "4,250" in notice


def test_a_table_whose_entry_is_canceled_has_a_notice_wherever_it_is_shown(client):
    bulletin = modoc_order(cancel=["coupler-canby-standard"])
    for text in everywhere(client):
        assert squeezed(f"{bulletin.label} canceled: Standard coupler") in text.split(NOTICE)[1]
        assert "4,700(seenotice)" in text


@pytest.mark.parametrize("railroad", ["up", "tpw", "sp", "bn"])
def test_the_short_page_has_every_entry_and_every_restrictions_figures_and_limits(client, railroad):
    for timetable in timetables(railroad):
        page = read(client.get(scope_page(railroad, timetable.scope)))
        ids = [each.attributes["id"] for each in page.all() if "id" in each.attributes]
        assert len(ids) == len(set(ids))
        elements, tabled = page.by_id, left_to_tables(timetable)
        for entry in timetable.entries:
            content = entry.content
            if content.kind == "facts":
                continue
            own = elements[anchor(entry.scope, entry.key)]
            assert history_page(railroad, entry.scope, entry.key) in own.links
            if content.source_note:
                assert not lacking([content.source_note], page.by_id["main"].text)
            if content.kind != "restriction":
                continue
            wanted = [*figures(content), *map(str, content.limits)]
            if rule := tabled.get(entry):
                assert own.text.removesuffix(" mph") == figures(content)[0]
                assert not lacking(wanted, elements[anchor(rule.scope, rule.key)].text)
            else:
                wanted += [*speed_words(content).split(", "), content.place, content.track]
                wanted += [
                    content.direction or "",
                    content.train or "",
                    markdown.plain(content.text),
                ]
                assert not lacking(wanted, own.text), entry.key


@pytest.mark.parametrize(
    ("railroad", "size"), [("up", "pocket"), ("tpw", "pocket"), ("sp", "letter"), ("bn", "letter")]
)
def test_the_short_book_has_every_restrictions_figures_and_limits(client, railroad, size):
    book = fetch(client, f"/{railroad}/print/", size=size)
    assert book.smallest_type >= 9
    assert railroad != "bn" or len(book.pages) <= 70
    for timetable in timetables(railroad):
        name = squeezed(timetable.name if timetable.slug else "System Instructions")
        head = squeezed(find_head(railroad).railroad.name) + name
        text = "".join(page for page in book.pages if page.startswith(head)).casefold()
        tabled = left_to_tables(timetable)
        for entry in (e for e in timetable.restrictions if e.scope == timetable.scope):
            content = entry.content
            wanted = [*figures(content), *map(str, content.limits)]
            if entry in tabled:
                assert not lacking(wanted, text), entry.key
                continue
            wanted += [content.place, content.track, content.direction or "", content.train or ""]
            speed = squeezed(str(content.mph or speed_words(content))).casefold()
            reach = len(repr(content.written())) + 400  # no row is longer
            found = (text[at.start() :][:reach] for at in re.finditer(re.escape(speed), text))
            assert any(not lacking(wanted, row) for row in found), entry.key


@pytest.mark.parametrize("size", ["letter", "pocket"])
@pytest.mark.parametrize(
    "path",
    [
        "up/modoc/print/?detail=short",
        "up/modoc/print/?detail=full&at=2100-01-01",
        "up/trip/print/?from=Texum&to=Alturas&train=freight",
        "ucor/print/?detail=full",
    ],
)
def test_no_type_is_under_nine_points(client, path, size):
    assert Printed(client.get(f"/{path}&size={size}").content).smallest_type >= 9


def test_lists_of_subdivisions_give_their_end_points(client):
    assert "Twelfth Subdivision Anacortes to Concrete" in read(client.get("/bn/")).text
    assert fetch(client, "/up/print/").pages_with("Modoc Subdivision Texum to End of Track")[0] == 2
