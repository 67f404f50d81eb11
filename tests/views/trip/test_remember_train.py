from axe_playwright_python.sync_playwright import Axe

from tests.support.ledger import DEMO, publish, slow_order


def test_a_remembered_fact_is_shown_but_counts_only_once_it_is_sent(page):
    publish(DEMO)
    publish(slow_order())
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto("/demo/trip/")
    page.get_by_label("From", exact=True).fill("alder")
    page.get_by_label("To", exact=True).fill("delta")
    page.get_by_role("button", name="Make the trip sheet").click()
    page.get_by_text("Change the trip or the train").click()
    page.get_by_label("Length in feet").fill("5280")
    page.get_by_role("button", name="Update the sheet").click()
    page.get_by_text("Freight, 5,280 ft").wait_for()
    assert "length_ft=5280" in page.url

    page.goto("/demo/trip/?from=Delta&to=Alder&train=freight")
    assert page.get_by_label("Length in feet").input_value() == "5280"
    assert page.get_by_text("from your last trip").is_visible()
    assert page.get_by_text("No train length was given").is_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    results = Axe().run(page)
    assert not results.violations_count, results.generate_report()

    page.goto("/demo/trip/?from=Delta&to=Alder&train=freight&length_ft=100")
    assert page.get_by_label("Length in feet").input_value() == "100"
    assert not page.get_by_text("from your last trip").is_visible()
