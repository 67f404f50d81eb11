"""Crew pages in a real browser. A new page needs only a line in `PATHS`."""

from itertools import pairwise

import pytest
from django.utils import timezone

from instructions.ledger.writing.voiding import void
from instructions.models import Railroad
from tests.printing.reading import Printed
from tests.support.ledger import PASSWORD, order, publish, slow_order
from tests.support.pages import accessibility_faults, scrolls_sideways

PATHS = [
    "/",
    "/demo/",
    "/demo/hill/",
    "/demo/divisions/north/?at=2024-06-01",
    "/demo/bulletins/",
    "/demo/bulletins/{slow_orders}/",
    "/demo/bulletins/{general_order}/",
    "/demo/hill/changes/",
    "/demo/hill/history/curve/",
    "/demo/trip/?from=Alder&to=Delta&train=freight",
    "/demo/hill/milepost/?mp=10.5",
    "/demo/search/?q=snow",
    "/demo/hill/?at=never",
    "/demo/nowhere/",
]
WIDE_TABLE = "| Unbreakable" * 8 + "|\n" + "| ---: " * 8 + "|\n" + "| 1 " * 8 + "|"


@pytest.fixture
def busy(transactional_db, cast):
    """Demo Lines with one of everything that a page can show."""
    Railroad.objects.update(notice="Not for operating use.")
    slow = slow_order(key="ties", name="Defective ties", flag_mp="3.0")
    slow["subdivisions"][0]["restrictions"] += [
        {"mp": "8.0", "prohibited": True},
        {"from": "30.5X", "to": "49.25X", "work_limits": True, "stop": True, "mph": 10},
    ]
    slow_orders = publish(slow | {"example": True})
    ties = slow_orders.entries.get(key="ties")
    void(slow_orders, line=ties, reason="Repaired.", by=None, now=timezone.now(), confirmed=True)
    rule = {"title": "W" * 60, "text": f"{WIDE_TABLE}\n\nSee [the register](/demo/bulletins/)."}
    curve = {"key": "curve", "from": "10.0", "to": "11.0", "mph": 20}
    general_order = publish(order(restrictions=[curve], rules=[rule], cancel=["detector"]))
    publish(slow_order(effective="2999-01-01 00:00"))
    return {"slow_orders": slow_orders.pk, "general_order": general_order.pk}


def test_every_page_meets_wcag_in_both_themes_and_fits_a_phone(page, busy):
    page.goto("/accounts/login/")
    page.fill("[name=username]", "editor")
    page.fill("[name=password]", PASSWORD)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    faults = []
    for path in PATHS:
        page.goto(path.format(**busy))
        if scrolls_sideways(page):
            faults.append(f"{path} scrolls sideways")
        faults += accessibility_faults(page)
    assert faults == []


def test_the_keyboard_reaches_the_content_the_theme_and_another_date(page, demo):
    page.goto("/demo/hill/")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert page.evaluate("document.activeElement.id") == "main"
    page.get_by_role("button", name="Night").press("Space")
    page.get_by_text("Other date").press("Enter")
    page.get_by_label("In effect at").fill("2024-06-01T12:00")
    with page.expect_navigation():
        page.get_by_role("button", name="Show", exact=True).press("Enter")
    assert "in effect at 2024-06-01 12:00 CDT" in page.inner_text(".not-now")
    assert page.evaluate("getComputedStyle(document.documentElement).colorScheme") == "dark"
    page.emulate_media(media="print")
    assert page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(255, 255, 255)"
    assert page.is_visible(".not-now") and not page.is_visible(".sections")


def test_what_is_folded_on_the_screen_is_on_the_paper(page, demo):
    heavy = {"mph": 5, "when": {"cars": {"over": 100}}, "text": "Mind the trestle."}
    publish(order(restrictions=[heavy]))
    page.goto("/demo/trip/?from=Alder&to=Birch&train=freight&detail=full")
    assert "Mind the trestle." not in page.inner_text("main")
    assert "Mind the trestle." in Printed(page.pdf())


@pytest.mark.parametrize("width", [320, 360])
def test_the_menu_is_one_row_on_a_phone(page, demo, width):
    page.set_viewport_size({"width": width, "height": 740})
    page.goto("/demo/hill/")
    boxes = [each.bounding_box() for each in page.locator(".sections a, .search").all()]
    assert len({box["y"] for box in boxes}) == 1
    assert all(a["x"] + a["width"] <= b["x"] + 0.5 for a, b in pairwise(boxes))
