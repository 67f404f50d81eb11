from datetime import timedelta

from django.utils import timezone
from playwright.sync_api import expect

from instructions.models import Acknowledgment, Railroad
from tests.support.crew import works
from tests.support.devices import save, sign_in, signal_returns, stored_text
from tests.support.ledger import DEMO, publish, slow_order

TRIP = "/demo/trip/?from=Alder&to=Delta&train=freight"
FORM_A = "Acknowledge Track Bulletin No. 1"


def test_a_saved_trip_is_read_and_searched_with_the_server_stopped(page, site, tmp_path):
    (tmp_path / "demo.yaml").write_text(DEMO)
    site.run("load", tmp_path / "demo.yaml", "--publish")
    server = site.serve()
    save(page, server.url + TRIP)
    assert not page.context.new_cdp_session(page).send("Page.getAppManifest")["errors"]
    server.stop()

    page.goto(f"{server.url}/demo/trip/?train=freight&via=&to=Delta&from=Alder")
    expect(page.locator("#saved-copy")).to_contain_text("Saved copy. Last confirmed 20")
    expect(page.locator(".saved-details")).to_contain_text("what was in effect at 20")
    expect(page.locator("main")).to_contain_text("Curve")
    expect(page.locator(".moment")).not_to_contain_text("Now")
    assert page.locator("#saved-copy").evaluate("e => getComputedStyle(e).position") == "sticky"

    page.get_by_role("searchbox").fill("FLANGER blades")
    page.get_by_role("searchbox").press("Enter")
    page.locator("#saved-results").get_by_role("link", name="Hill Subdivision").click()
    expect(page).to_have_title("Saved copy: Hill Subdivision · Demo Lines")
    page.goto(f"{server.url}/demo/bulletins/")
    expect(page.locator("#saved-copy")).to_contain_text("This page is not saved here")


def test_a_copy_holds_what_is_to_come_and_warns_when_its_time_passes(page, link, demo):
    starts = timezone.now() + timedelta(hours=1)
    bulletin = publish(slow_order(mph=15, effective=starts.isoformat()))
    save(page, f"{link.url}/demo/hill/")
    link.fail("cut")
    page.clock.install()
    page.reload()
    expect(page.locator("#outdated")).to_be_hidden()
    page.clock.fast_forward("01:00:01")
    expect(page.locator("#outdated")).to_be_visible()

    # The worker warns by its own clock, on a page whose scripts do not run.
    (worker,) = page.context.service_workers
    worker.evaluate(f"() => {{ Date.now = () => {starts.timestamp() * 1000 + 1000} }}")
    page.context.new_cdp_session(page).send("Emulation.setScriptExecutionDisabled", {"value": True})
    page.goto(f"{link.url}/demo/bulletins/{bulletin.pk}/")
    expect(page.locator("#outdated")).to_be_visible()
    expect(page.locator("main")).to_contain_text("15 mph")


def test_the_servers_answer_wins_and_only_no_answer_falls_back(page, link, demo):
    save(page, f"{link.url}/demo/hill/")
    for how, why in ((503, "with an error"), ("half", "cannot be reached"), ("slow", "is slow")):
        link.fail(how)
        page.reload()
        expect(page.locator(".saved-details")).to_contain_text(why)
    link.mend()
    publish(slow_order(mph=15))
    page.reload()
    expect(page.locator("#saved-copy")).to_have_count(0)
    link.fail("cut")
    page.reload()
    expect(page.locator("main")).to_contain_text("Track Bulletin No. 1")

    link.mend()
    Railroad.objects.update(public=False)
    page.reload()
    expect(page.get_by_role("heading", name="Sign in")).to_be_visible()
    link.fail("cut")
    page.goto(f"{link.url}/demo/hill/")
    expect(page.locator("#saved-copy")).to_contain_text("not saved here")


def test_an_interrupted_save_keeps_the_old_copy_whole(page, link, demo):
    save(page, link.url + TRIP)
    link.fail("cut", "/signals/")
    publish(slow_order(mph=15))
    page.locator(".save button").click()
    expect(page.locator(".save")).to_contain_text("The earlier copy is kept")
    link.fail("slow", "/signals/")
    page.locator(".save button").click()
    expect(page.locator(".save")).to_contain_text("Saving 6 of")

    link.fault = "cut", ""
    for address in ("/demo/hill/", "/demo/signals/", TRIP):
        page.goto(link.url + address)
        expect(page.locator("#saved-copy")).to_contain_text("Last confirmed")
        expect(page.locator("main")).not_to_contain_text("Track Bulletin")

    # With a signal it is saved again unasked, and says so meanwhile.
    link.mend()
    signal_returns(page)
    expect(page.locator("#freshness")).to_contain_text("15 mph")
    page.evaluate("navigator.locks.request('highball-refresh', () => {})")
    link.fail("cut")
    page.reload()
    expect(page.locator("main")).to_contain_text("Track Bulletin No. 1")


def test_an_acknowledgment_made_offline_is_sent_later_with_both_times(page, link, cast):
    bulletin = publish(slow_order())
    works(cast.crew, "hill")
    sign_in(page, link.url)
    save(page, f"{link.url}/my/")
    link.fail("cut")
    page.reload()
    page.get_by_role("button", name=FORM_A).click()
    expect(page.locator("main")).to_contain_text("Not sent until there is a signal")
    page.reload()
    expect(page.get_by_role("button", name=FORM_A)).to_be_hidden()

    regained = timezone.now()
    link.mend()
    signal_returns(page)
    expect(page.locator("main")).to_contain_text("Acknowledged at")
    done = bulletin.acknowledgments.get(user=cast.crew)
    assert bulletin.publication.at < done.made_at < regained < done.received_at


def test_signing_out_leaves_nothing_private_for_the_next_person(page, link, cast):
    publish(slow_order())
    works(cast.crew, "hill")
    works(cast.editor, "hill")
    sign_in(page, link.url)
    save(page, f"{link.url}/demo/valley/")
    save(page, f"{link.url}/my/")
    assert 'data-reader="crew"' in stored_text(page)
    link.fail("cut")
    page.get_by_role("button", name=FORM_A).click()
    page.get_by_role("button", name="Sign out").click()
    expect(page.locator("#saved-copy")).to_contain_text("private copies are removed")
    assert 'data-reader="crew"' not in stored_text(page)
    page.goto(f"{link.url}/demo/valley/")
    expect(page).to_have_title("Saved copy: Valley Subdivision · Demo Lines")

    link.fail("cut", "/acknowledge/")
    page.goto(f"{link.url}/demo/", wait_until="commit")
    expect(page.get_by_role("link", name="Sign in")).to_be_visible()
    link.mend()
    sign_in(page, link.url, "editor")
    page.get_by_role("button", name="Acknowledge Timetable").click()
    expect(page.locator("main")).to_contain_text("Acknowledged at")
    expect(page.get_by_role("button", name=FORM_A)).to_be_visible()
    assert not Acknowledgment.objects.filter(bulletin__kind="track_bulletin").exists()

    save(page, f"{link.url}/my/")
    sign_in(page, link.url)
    expect(page.locator("main")).to_contain_text("Acknowledged at")
    assert Acknowledgment.objects.get(bulletin__kind="track_bulletin").user == cast.crew
    assert 'data-reader="editor"' not in stored_text(page)
