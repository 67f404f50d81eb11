"""No entry of any sample is missing from the long form of its page."""

import re

import pytest
from django.utils import timezone

from instructions.domain.entry.contents import Facts, Located, Restriction
from instructions.domain.entry.entries import SYSTEM, anchor
from instructions.domain.entry.times import Moment
from instructions.domain.text import markdown
from instructions.domain.text.wording import speed_words, whom_words
from instructions.ledger.reading import in_force
from instructions.ledger.reading.directory import directory
from instructions.ledger.reading.heads import find_head
from instructions.views.links import history_page, scope_page
from tests.support.pages import read

SAMPLES = ["up", "ucor", "tpw", "sp", "bn"]
pytestmark = pytest.mark.usefixtures("db", "samples")


def letters(text):
    return re.sub(r"[\W_]", "", text.casefold())


def must_say(content, equipment):
    yield markdown.plain(getattr(content, "text", ""))
    yield content.source_note
    if not isinstance(content, Facts):
        yield from (getattr(content, name, "") for name in ("name", "title", "number", "symbol"))
    if isinstance(content, Located):
        yield from (*map(str, content.limits), content.place, content.direction or "")
    if isinstance(content, Restriction):
        yield from speed_words(content).split(", ")
        yield whom_words(content, equipment)


@pytest.mark.parametrize("railroad", SAMPLES)
def test_every_entry_in_force_is_on_its_page_with_its_source(client, railroad):
    now = Moment(timezone.now())
    listed = [each.scope for each in directory(find_head(railroad), now)]
    for scope in [SYSTEM, *(scope for scope in listed if scope.kind != "rulebook")]:
        timetable = in_force.timetable(find_head(railroad, scope), now)
        page = read(client.get(scope_page(railroad, scope), {"detail": "full"}))
        ids = [each.attributes["id"] for each in page.all() if "id" in each.attributes]
        assert len(ids) == len(set(ids))
        assert {link[1:] for link in page.links if link.startswith("#")} <= set(ids)
        elements = page.by_id
        for entry in timetable.entries:
            said = [words for words in must_say(entry.content, timetable.equipment) if words]
            if isinstance(entry.content, Facts) and not said:
                continue
            element = elements[anchor(entry.scope, entry.key)]
            shown = letters(element.text)
            assert [words for words in said if letters(words) not in shown] == []
            assert letters(entry.bulletin.label) in shown
            assert history_page(railroad, entry.scope, entry.key) in element.links


def test_modoc_is_under_60_kb_with_all_its_assets(client):
    """As sent, and with the offline page that a first visit also fetches in the background."""
    paths = {"/up/modoc/", "/offline/", "/service-worker.js", "/static/offline/worker.js"}
    for page in ("/up/modoc/", "/offline/"):
        named = (
            e.attributes.get("src") or e.attributes.get("href")
            for e in read(client.get(page)).all()
        )
        paths.update(path for path in named if path and path.startswith("/static/"))
    sent = [client.get(path, headers={"Accept-Encoding": "gzip"}) for path in paths]
    assert "/static/highball.css" in paths and {each.status_code for each in sent} == {200}
    assert sum(len(each.getvalue()) for each in sent) < 60_000
