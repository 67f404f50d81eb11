from itertools import pairwise

from django.utils import timezone
from playwright.sync_api import expect

from tests.support.crew import strike, works
from tests.support.devices import save, sign_in
from tests.support.ledger import publish, slow_order
from tests.support.pages import accessibility_faults, scrolls_sideways


def test_the_count_stays_true_on_an_open_page_and_is_in_no_saved_copy(page, link, cast):
    works(cast.crew, "hill")
    sign_in(page, link.url)
    count = page.locator("#unacknowledged")
    expect(count).to_have_text("1 to acknowledge")
    page.get_by_role("button", name="Acknowledge Timetable No. 1").click()
    expect(count).to_have_text("0 to acknowledge")

    page.clock.install(time=timezone.now())
    page.goto(f"{link.url}/demo/valley/")
    publish(slow_order())
    page.clock.run_for(30_000)
    expect(count).to_have_text("1 to acknowledge")
    link.fail("cut")
    page.clock.run_for(30_000)
    expect(count).to_have_text("? to acknowledge")

    link.mend()
    save(page, f"{link.url}/my/")
    link.fail("cut")
    page.reload()
    expect(page.locator("#saved-copy")).to_be_visible()
    expect(count).to_have_count(0)


def test_the_briefing_and_changes_meet_wcag_and_the_masthead_is_two_rows(page, link, cast):
    publish(slow_order(name="Defective ties"))
    publish(slow_order("7.0", "8.0", work_limits=True, effective="2999-01-01 00:00"))
    strike(publish(slow_order("8.0", "9.0")))
    works(cast.editor, "hill", "valley")
    sign_in(page, link.url, "editor")
    page.goto(f"{link.url}/demo/trip/?from=Alder&to=Delta&train=freight")
    page.set_viewport_size({"width": 390, "height": 844})
    assert page.locator(".masthead").bounding_box()["height"] <= 2 * 44 + 1
    for target in page.locator(".masthead :is(a, button, input):visible").all():
        assert min(target.bounding_box()[side] for side in ("width", "height")) >= 44
    page.get_by_role("searchbox").click()
    assert page.get_by_role("searchbox").bounding_box()["width"] > 200
    for path in ("/my/", "/demo/hill/changes/"):
        page.goto(link.url + path)
        assert not scrolls_sideways(page)
        assert accessibility_faults(page) == []


def test_the_menus_items_stand_apart_on_one_row_of_a_small_phone(page, link, demo):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(f"{link.url}/demo/hill/")
    words = page.locator(".sections a").evaluate_all(
        """(links) => links.map((each) => {
          const range = new Range();
          range.selectNodeContents(each);
          return range.getBoundingClientRect().toJSON();
        })"""
    )
    assert min(after["left"] - before["right"] for before, after in pairwise(words)) >= 9
