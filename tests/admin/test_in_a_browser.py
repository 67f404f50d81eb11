"""The main jobs, from signing in to the crew's page."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.contrib.auth.models import User
from playwright.sync_api import expect

from instructions.models import Railroad
from tests.support import ledger

PHONE = {"width": 360, "height": 740}
PASTE = """(box, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    const how = {clipboardData, bubbles: true, cancelable: true};
    box.dispatchEvent(new ClipboardEvent("paste", how));
}"""


@pytest.fixture(autouse=True)
def _patience():
    expect.set_options(timeout=15_000)


def sign_in(page, username, to="/accounts/login/"):
    page.context.clear_cookies()
    page.goto(to)
    page.locator("[name=username]").fill(username)
    page.locator("[name=password]").fill(ledger.PASSWORD)
    press(page, "Sign in")


def press(page, words):
    with page.expect_navigation():
        page.get_by_role("button", name=words, exact=True).click()


def follow(within, words):
    with getattr(within, "page", within).expect_navigation():
        within.get_by_role("link", name=words).first.click()


def fill(page, boxes):
    for label, words in boxes.items():
        page.get_by_label(label, exact=True).first.fill(words)


def sound(page):
    """No sideways scrolling, and nothing that axe objects to."""
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    found = Axe().run(page)
    assert found.violations_count == 0, found.generate_report()


def change_the_curve(page, username, mph):
    sign_in(page, username, "/accounts/login/?next=/demo/hill/")
    follow(page.locator("tr, tbody").filter(has_text="Curve").last, "Change")
    fill(page, {"Speed, mph": mph})
    expect(page.locator("#read-back")).to_contain_text(f"Curve: {mph} mph")


def test_an_edit_reaches_the_crews_page_at_the_effective_minute(page, cast, time_machine):
    time_machine.move_to(ledger.local("2030-05-01 12:00"))
    change_the_curve(page, "superintendent", "15")
    page.get_by_text("Only when").click()
    page.get_by_role("button", name="Add condition").first.click()
    page.get_by_label("Add a test").select_option("Tons per operative brake")
    fill(page, {"Tons per operative brake: lowest": "80"})
    expect(page.locator("#read-back")).to_contain_text("over 80 tons per operative brake")
    sound(page)
    press(page, "Save in the draft")
    follow(page, "Title and times")
    fill(page, {"Takes effect": "2030-05-02T00:01"})
    press(page, "Save")
    follow(page, "Review and publish")
    fill(page, {"Reason": "Only heavy trains need slow down."})
    page.get_by_label("I confirm").check()
    press(page, "Publish")
    for moment, speed in (("00:00:59", "25"), ("00:01:00", "15")):
        time_machine.move_to(ledger.local(f"2030-05-02 {moment}"), tick=False)
        page.goto("/demo/hill/")
        expect(page.locator("tr").filter(has_text="Curve").locator(".mph").last).to_have_text(speed)


def test_starting_from_nothing(page):
    User.objects.create_superuser("owner", password=ledger.PASSWORD)
    sign_in(page, "owner", "/admin/")
    follow(page, "Add a railroad")
    fill(page, {"Name:": "Coast Line"})
    page.get_by_label("Time zone").select_option("America/Denver")
    press(page, "Save")
    follow(page, "Add a division")
    fill(page, {"Name:": "Western Division"})
    press(page, "Save")
    follow(page, "Home")
    follow(page, "Add a subdivision")
    page.get_by_label("Division:").select_option(label="Western Division")
    fill(page, {"Name:": "Bay Subdivision", "First milepost:": "0", "Last milepost:": "20"})
    fill(page, {"Directions: first": "west", "Directions: second": "east"})
    press(page, "Save")
    follow(page, "Edit stations as a table")
    stations = "".join(f"{name}\t{3 * n}\r\n" for n, name in enumerate(["Ash", *"BCDE", "Fir"]))
    page.get_by_label("Name").first.evaluate(PASTE, stations)
    press(page, "Save in the draft")
    follow(page, "Edit speeds as a table")
    fill(page, {"From": "0", "To": "20", "Speed, mph": "40"})
    press(page, "Save in the draft")
    follow(page, "Review and publish")
    press(page, "Publish")
    page.goto("/coast-line/bay/")
    for words in ("Bay Subdivision", "Timetable No. 1", "Fir", "40 mph"):
        expect(page.locator("main")).to_contain_text(words)


def test_a_slow_order_at_phone_width_and_its_void(page, cast):
    page.set_viewport_size(PHONE)
    sign_in(page, "superintendent")
    follow(page, "Admin")
    sound(page)
    follow(page, "Slow order (Form A)")
    page.get_by_label("Subdivision").select_option(label="Hill Subdivision")
    fill(page, {"From milepost": "12", "To milepost": "13", "Speed, mph": "10"})
    expect(page.locator(".read-back")).to_contain_text("3.0 miles east of Birch")
    expect(page.locator(".read-back")).to_contain_text("Present speed: 49 mph")
    page.get_by_role("button", name="Another line").click()
    for label, words in (("From milepost", "20"), ("To milepost", "21"), ("Speed, mph", "30")):
        page.get_by_label(label).last.fill(words)
    page.get_by_text("Direction, track and more").last.click()
    page.get_by_label("Direction").last.select_option("Westward")
    sound(page)
    press(page, "Publish")
    follow(page, "Hill Subdivision")
    temporary = page.get_by_role("table").first
    expect(temporary).to_contain_text("10 mph")

    follow(temporary, "Void")
    fill(page, {"Reason": "Rail replaced"})
    page.get_by_label("I confirm").check()
    sound(page)
    press(page, "Void this line")
    follow(page, "Hill Subdivision")
    expect(temporary).to_contain_text("30 mph")
    expect(temporary).not_to_contain_text("10 mph")


def test_an_approved_general_order(page, cast):
    Railroad.objects.update(needs_approval=True)
    change_the_curve(page, "editor", "35")
    press(page, "Save in the draft")
    follow(page, "Review and publish")
    expect(page.get_by_label("Raised or lifted")).to_contain_text("eases Curve: 25 mph")
    fill(page, {"Reason": "Curve realigned"})
    press(page, "Ask for approval")

    sign_in(page, "superintendent", "/admin/")
    follow(page, "Draft general order")
    expect(page.get_by_role("button", name="Publish")).to_have_count(0)
    press(page, "Approve")
    page.get_by_label("I confirm").check()
    press(page, "Publish")
    follow(page, "Hill Subdivision")
    expect(page.locator("tr").filter(has_text="Curve").locator(".mph").last).to_have_text("35")


def test_the_lists_of_entries_fit_a_phone_and_lead_to_change(page, cast):
    page.set_viewport_size(PHONE)
    sign_in(page, "editor")
    for kind, name in (("station", "Birch"), ("restriction", "Curve"), ("rule", "Snow")):
        page.goto(f"/admin/instructions/{kind}/")
        page.locator("#searchbar").fill(name)
        press(page, "Search")
        expect(page.locator("#result_list tbody tr")).to_have_count(1)
        sound(page)
        follow(page, name)
        expect(page.locator("h1")).to_contain_text("Change: ")
