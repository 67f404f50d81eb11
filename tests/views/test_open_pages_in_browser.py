from playwright.sync_api import expect

from tests.support.devices import sign_in
from tests.support.ledger import publish, slow_order


def test_a_new_slow_order_appears_within_30_seconds_or_the_page_says_why_not(page, link, demo):
    page.clock.install()
    page.goto(f"{link.url}/demo/hill/")
    news = page.locator("#freshness")
    link.fail("cut")
    page.clock.run_for(22_000)
    expect(news).to_contain_text("Cannot reach the server. Last confirmed 20")

    link.mend()
    publish(slow_order(mph=15))
    page.clock.run_for(20_000)
    expect(news).to_contain_text("This page is out of date")
    expect(news.locator(".entry")).to_contain_text("15 mph MP 5.0 to MP 6.0")
    expect(news.locator(".entry")).to_be_in_viewport()
    news.get_by_role("button", name="Reload").click()
    expect(page.locator("main")).to_contain_text("Track Bulletin No. 1")
    expect(news).to_have_text("")


def test_a_crew_member_picks_a_subdivision_and_acknowledges(page, link, cast):
    bulletin = publish(slow_order(mph=15))
    sign_in(page, link.url)
    page.get_by_role("link", name="Choose my subdivisions").click()
    page.get_by_label("Hill Subdivision").check()
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("heading", name="To acknowledge: 2")).to_be_visible()
    page.get_by_role("button", name="Acknowledge Timetable No. 1").click()
    expect(page.get_by_role("heading", name="To acknowledge: 1")).to_be_visible()
    expect(page.locator("main")).to_contain_text("Acknowledged at")

    page.get_by_role("link", name="Track Bulletin No. 1").first.click()
    page.get_by_role("button", name="Acknowledge Track Bulletin No. 1").click()
    expect(page.locator("main")).to_contain_text("Acknowledged at")
    page.get_by_role("link", name="Briefing").click()
    expect(page.locator("main")).to_contain_text("None. Nothing is new or changed")
    done = bulletin.acknowledgments.get(user=cast.crew)
    assert done.made_at == done.received_at
