"""The samples' timetable pages on a phone."""

import pytest
from django.conf import settings
from django.utils import timezone

from instructions.domain.entry.entries import SYSTEM
from instructions.domain.entry.times import Moment
from instructions.exchange.samples import load_samples
from instructions.ledger.reading.directory import directory
from instructions.ledger.reading.heads import find_head
from instructions.views.links import scope_page
from tests.support.pages import accessibility_faults

# Whatever is drawn past the screen's edge, or hides part of itself behind a scroll bar.
_CLIPPED = """() => [...document.querySelectorAll("main *")]
  .filter((each) => !each.closest("thead, svg *, .visually-hidden") && each.checkVisibility())
  .filter((each) => each.getBoundingClientRect().right > 360.5
    || (each.matches(".scroll, td, th") && each.scrollWidth > each.clientWidth + 1))
  .map((each) => each.textContent.trim().replace(/\\s+/g, " ").slice(0, 60))"""


@pytest.fixture
def phone(page):
    list(load_samples(settings.SAMPLES_DIR, timezone.now()))
    page.set_viewport_size({"width": 360, "height": 740})
    return page


def test_nothing_is_clipped_at_360_px_and_axe_passes(phone):
    paths = ["/up/modoc/?detail=full", "/sp/valentine/?detail=full"]
    for railroad in ("up", "tpw", "sp", "bn"):
        listed = [each.scope for each in directory(find_head(railroad), Moment(timezone.now()))]
        scopes = [SYSTEM, *(scope for scope in listed if scope.kind != "rulebook")]
        paths += [f"/{railroad}/", *(scope_page(railroad, scope) for scope in scopes)]
    clipped = {}
    for path in paths:
        phone.goto(path)
        if found := phone.evaluate(_CLIPPED):
            clipped[path] = found[:3]
    assert clipped == {}
    for path in ("/up/modoc/", "/bn/", "/bn/thirteenth/"):
        phone.goto(path)
        assert accessibility_faults(phone) == []
