import json
import lzma
from datetime import timedelta

from django.utils import timezone
from playwright.sync_api import expect

from instructions.domain.entry.times import stamp
from instructions.domain.search.synonyms import other_wordings
from instructions.views.saving.search import short_forms
from tests.printing.reading import Printed
from tests.support.crew import works
from tests.support.devices import save, sign_in, signal_returns
from tests.support.ledger import order, publish, slow_order
from tests.support.pages import accessibility_faults, scrolls_sideways
from tests.support.site import ROOT

TRIP = "/demo/trip/?from=Alder&to=Delta&train=freight"
# What Chromium held after release 8c91523 saved TRIP and My page, and acknowledged with no signal.
RELEASED = ROOT / "tests/released/8c91523-device.json.xz"
RESTORE = """async (device) => {
  Object.assign(localStorage, device.localStorage);
  for (const [name, held] of Object.entries(device.caches)) {
    const cache = await caches.open(name);
    for (const [address, { body, headers }] of Object.entries(held)) {
      await cache.put(address, new Response(body, { headers }));
    }
  }
}"""


def look_up(page, place):
    page.get_by_label("Milepost or station").fill(place)
    page.get_by_role("button", name="What applies here?").click()
    page.wait_for_url(f"**/milepost/?*mp={place}*")
    return page.locator("#saved-answer")


def search(page, words):
    page.get_by_role("searchbox").fill(words)
    page.get_by_role("searchbox").press("Enter")
    return page.locator("#saved-results")


def downloaded(page, link):
    with page.expect_download() as download:
        link.click()
    return Printed(download.value.path().read_bytes())


def test_one_tap_saves_the_tour(page, link, demo, cast):
    publish(slow_order(mph=15))
    starts = timezone.now() + timedelta(hours=1)
    publish(slow_order("110.0", "111.0", 20, "valley", starts.isoformat()))
    rule = {"number": "SI-9", "title": "Gates", "text": "Stop at the Mill Road crossing."}
    rule["text"] += "\n\n| Gate | Wait |\n| --- | --- |\n| Quarry | 2 min |\n| Dock | 5 min |"
    unknown = {"from": "25.0", "to": "26.0", "no_figure": True, "text": "The figure is lost."}
    alarm = {"number": "SI-8", "title": "Alarms", "text": "Stop when a detector sounds."}
    publish(order(rules=[rule, alarm], restrictions=[unknown]))
    worn = {"from": "2.0", "to": "3.0", "mph": 20, "name": "Worn rail"}
    curve = {"key": "curve", "name": "Curve", "from": "10.0", "to": "11.0", "mph": 20}
    publish(order(effective=starts.isoformat(), restrictions=[worn, curve]))
    sign_in(page, link.url)
    save(page, link.url + TRIP)
    expect(page.locator(".save")).to_contain_text("Save the tour Saved on this device: Alder to")
    page.goto(f"{link.url}/my/")
    expect(page.get_by_role("link", name="Alder to Delta")).to_be_visible()

    link.fail("cut")
    page.goto(link.url + TRIP)
    page.get_by_role("link", name="Return trip").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Delta to Alder")
    expect(page.locator("#saved-copy")).to_contain_text("Bulletins issued since are not in it")
    expect(page.get_by_role("navigation", name="Account").get_by_role("link")).to_have_text(
        "Briefing"
    )
    assert "Delta to Alder" in downloaded(page, page.get_by_role("link", name="PDF", exact=True))

    page.get_by_role("link", name="Saved on this device").click()
    listed = page.locator("#saved-sets")
    expect(listed.get_by_role("heading", name="Alder to Delta and back")).to_be_visible()
    for name in ("Delta to Alder", "Valley Subdivision", "Track Bulletin No. 1 (Form A)"):
        expect(listed.get_by_role("link", name=name, exact=True)).to_be_visible()
    assert "Alder to Delta" in downloaded(page, listed.get_by_label("Pocket PDF, Alder to Delta"))

    for words, found in (
        ("mill rd xing", "Mill Road crossing"),
        ("hbd", "Hot box detector"),
        ("item SI-9", "Gates"),
        ("hotbox", "Hot box detector"),
        ("mp 10.5", "What applies at MP 10.5"),
        ("gates", "Quarry"),
        ("detector went off", "These match only some of your words"),
        ("cow on the road", "Search instead for road"),
        ("worn rail", f"General Order No. 2 from {stamp(starts, demo.zone)}"),
        ("raising the blade", "flanger"),
    ):
        expect(search(page, words)).to_contain_text(found)
    expect(search(page, "worn rail").locator(".tag")).to_have_text("Upcoming")
    expect(search(page, "dock").locator("th, td")).to_have_text(["Gate", "Wait", "Dock", "5 min"])
    for words in ("hbd", "detector went off"):
        expect(search(page, words).get_by_role("link").first).to_contain_text("Alarms")
    assert not scrolls_sideways(page)
    assert accessibility_faults(page) == []

    expect(look_up(page, "5.5").locator(".answer")).to_have_text(["15 mph", "15 mph"])
    expect(look_up(page, "Birch").locator(".answer")).to_have_text(["49 mph", "49 mph"])
    answer = look_up(page, "25.5")
    expect(answer.locator(".answer").first).to_have_text("? No figure on record Never over 49 mph")
    expect(page.locator("#saved-copy")).to_have_text(
        "The server cannot be reached. Using saved copies."
    )
    expect(answer).to_contain_text("The figure is lost.")
    assert not scrolls_sideways(page)
    assert accessibility_faults(page) == []
    page.goto(f"{link.url}/demo/hill/milepost/?mp=6.5&length_ft=6000")
    expect(answer).to_contain_text("No speed can be given")

    # An answer that is left open follows a slow order that was saved before it took effect.
    page.clock.install()
    page.goto(f"{link.url}/demo/valley/milepost/?mp=110.5&direction=south")
    expect(answer.locator(".answer")).to_have_text("40 mph")
    page.clock.fast_forward("01:00:01")
    expect(answer.locator(".answer")).to_have_text("20 mph")
    found = search(page, "worn rail")
    expect(found).to_contain_text("20 mph, MP 2.0 to MP 3.0")
    expect(found).not_to_contain_text("Upcoming")
    expect(search(page, "curve").get_by_role("listitem")).to_contain_text(
        ["Curve: 20 mph", "No longer in effect Curve: 25 mph"]
    )
    expect(search(page, "cow")).to_contain_text("Alder to Delta and back is out of date")


def test_the_saved_look_up_leads_with_the_same_words_as_the_servers_page(page, link, demo):
    lines = [
        {"from": "1.0", "to": "1.5", "mph": 10, "when": {"tons": {"over": 5000}}},
        {"from": "6.0", "to": "6.5", "stop": True, "mph": 10},
        {"from": "16.0", "to": "16.5", "work_limits": True},
        {"from": "21.0", "to": "21.5", "prohibited": True},
    ]
    publish(order(kind="track_bulletin", heading={"form": "A"}, restrictions=lines))
    save(page, f"{link.url}/demo/hill/")

    def headlines():
        for mp in ("1.2", "6.2", "16.2", "21.2", "27.0"):
            page.goto(f"{link.url}/demo/hill/milepost/?mp={mp}&direction=west")
            yield " ".join(page.locator(".answer").text_content().split())

    live = list(headlines())
    for headline, words in zip(
        live, ("10 mph", "stop", "work limits", "prohibited", "49"), strict=True
    ):
        assert words in headline.lower()
    link.fail("cut")
    assert list(headlines()) == live
    expect(page.locator("#saved-answer")).to_contain_text("From a saved copy")


def test_saved_search_gives_a_tables_notice_and_finds_slow_orders(page, link, demo):
    table = "| Limits | MPH |\n|-|-|\n| MP 1.0 to MP 2.0 | 30 |\n| MP 3.0 to MP 4.0 | 35 |"
    first = {"key": "a", "under": "SI-1", "from": "1.0", "to": "2.0", "mph": 30}
    second = {"key": "b", "under": "SI-1", "from": "3.0", "to": "4.0", "mph": 35}
    rule = {"number": "SI-1", "title": "Fills", "text": table}
    publish(order(rules=[rule], restrictions=[first, second]))
    publish(order(restrictions=[first | {"mph": 15}]))
    publish(order(effective="2999-01-01 00:01", restrictions=[second | {"mph": 20}]))
    publish(slow_order(name="Broken rail"))
    save(page, f"{link.url}/demo/hill/")
    link.fail("cut")
    page.goto(f"{link.url}/offline/")
    hit = search(page, "fills").locator(".hits > li").first
    expect(hit.get_by_role("note")).to_contain_text("General Order No. 2 sets: 15 mph, MP 1.0")
    expect(hit.get_by_role("cell", name="30 (see notice)")).to_be_visible()
    expect(hit).to_contain_text("Changed by General Order No. 3 from 2999-01-01")
    expect(search(page, "slow orders").locator(".hits > li")).to_contain_text(["Broken rail"])
    expect(search(page, "general order 3")).to_contain_text("Upcoming General Order No. 3")


def test_a_copy_that_is_known_to_be_behind_gives_no_speed(page, link, demo):
    save(page, f"{link.url}/demo/hill/")
    link.fail("cut", "/offline/plan/")
    publish(slow_order(mph=15))
    signal_returns(page)
    page.evaluate("navigator.locks.request('highball-refresh', () => {})")
    link.fail("cut")
    page.reload()
    expect(page.locator("#saved-copy")).to_contain_text("A later bulletin could not be saved")
    expect(look_up(page, "5.5")).to_contain_text("No speed can be given. This copy is out of date")
    page.goto(f"{link.url}/demo/hill/print/")
    expect(page.locator("#saved-copy")).to_contain_text("The saved PDF is out of date")
    assert "Hill" in downloaded(page, page.get_by_role("link", name="Open it anyway"))

    # A PDF that cannot be made does not hold back the rest.
    link.fail(500, "/print/")
    save(page, f"{link.url}/demo/hill/")
    expect(page.locator(".save")).to_contain_text("Not saved: PDF (Hill Subdivision)")
    link.fail("cut")
    expect(look_up(page, "5.5").locator(".answer")).to_have_text(["15 mph", "15 mph"])


def test_what_release_8c91523_stored_still_opens_and_is_sent(page, link, cast):
    bulletin = publish(slow_order(mph=15), timezone.now() - timedelta(hours=2))
    made = timezone.now().replace(microsecond=0) - timedelta(hours=1)
    device = json.loads(lzma.decompress(RELEASED.read_bytes()))
    ((key, note),) = device["localStorage"].items()
    note, act = json.loads(note), str(bulletin.publication_id)
    own = note | {"act": act, "made": made.isoformat()}
    device["localStorage"] = {key.replace(note["act"], act): json.dumps(own)}
    works(cast.crew, "hill")
    sign_in(page, link.url)
    page.evaluate("navigator.serviceWorker.ready")
    link.fail("cut")
    page.evaluate(RESTORE, device)

    page.goto(link.url + TRIP)
    expect(page).to_have_title("Saved copy: Alder to Delta · Trip sheet · Demo Lines")
    expect(page.locator("main")).to_contain_text("15 mph")
    assert page.locator("#saved-copy").evaluate("e => getComputedStyle(e).position") == "sticky"
    page.goto(f"{link.url}/my/")
    expect(page.locator("#freshness")).to_contain_text("Not sent until there is a signal")
    page.goto(f"{link.url}/offline/")
    expect(
        page.locator("#saved-sets").get_by_role("link", name="Valley Subdivision")
    ).to_be_visible()
    expect(search(page, "hbd")).to_contain_text("Hot box detector")
    page.goto(f"{link.url}/demo/hill/milepost/?mp=5.5")
    expect(page.locator("#saved-answer")).to_contain_text("No speed can be given")

    link.mend()
    page.goto(f"{link.url}/my/")
    expect(page.locator("main")).to_contain_text("Acknowledged at")
    assert bulletin.acknowledgments.get(user=cast.crew).made_at == made
    page.evaluate("navigator.locks.request('highball-refresh', () => {})")
    link.fail("cut")
    page.goto(f"{link.url}/demo/hill/milepost/?mp=5.5")
    expect(page.locator(".answer")).to_have_text(["15 mph", "15 mph"])


def test_the_device_is_given_the_short_forms_that_the_server_uses():
    forms = short_forms()
    assert forms["xing"] == ["crossing"]
    for said, printed in forms.items():
        words = tuple(said.split())
        whole = {" ".join(p) for at, p in other_wordings(words) if len(at) == len(words)}
        assert whole >= set(printed)
