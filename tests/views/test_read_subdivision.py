import pytest
import time_machine
from django.template import Context, Template
from django.utils import timezone

from instructions.ledger.writing.review import review
from instructions.models import Railroad
from tests.support import ledger
from tests.support.ledger import local, order, publish, slow_order
from tests.support.pages import read

MAY = local("2024-05-01 12:00")


def hill(client, **query):
    return read(client.get("/demo/hill/", query))


def before_the_stations(page):
    return page.by_id["main"].text.partition("What applies here?")[0]


def test_none_is_said_in_words(client, demo):
    first = before_the_stations(hill(client))
    assert "Temporary restrictions: none." in first
    assert "Published and not yet in effect: none." in first


def test_the_station_table_computes_distances_across_an_equation(client, demo):
    table = next(hill(client).by_id["line-main"].all("tbody"))
    assert [row.text.partition(" Timetable No. 1")[0] for row in table.all("tr")] == [
        "0.0 Alder 15.0",
        "15.0 Birch 37.2 6,200",
        "Equation MP 32.2 = MP 30.0X",
        "50.0X Summit Junction: Valley",
    ]


def test_a_slow_order_comes_first_from_its_effective_instant_to_its_end(client, demo):
    publish(slow_order(effective="2024-06-01 12:00:20", ends="2024-06-01 12:00:40"), now=MAY)
    seen = {}
    for second in (19, 20, 39, 40):
        with time_machine.travel(local(f"2024-06-01 12:00:{second}"), tick=False):
            temporary, _, upcoming = before_the_stations(hill(client)).partition("Upcoming")
            listed = read(client.get("/demo/")).text
        seen[second] = ["10 mph" in temporary, "10 mph" in upcoming]
        assert ["1 temporary" in listed, "1 upcoming" in listed] == seen[second]
    assert seen == {19: [False, True], 20: [True, False], 39: [True, False], 40: [False, False]}


def test_a_publication_shows_on_the_next_request(client, demo):
    hill(client)
    publish(slow_order(key="ties", flag_mp="3.0", direction="west", train="freight"))
    row = hill(client).by_id["entry-ties"].text
    assert row.startswith("10 mph MP 5.0 to MP 6.0 MP 5.0 is 5.0 miles west of Alder Temporary")
    assert "Westward freight trains. Flag at MP 3.0. Track Bulletin No. 1 (Form A)" in row


def test_a_temporary_general_order_is_first_and_also_in_its_table(client, demo):
    curve = {"key": "curve", "from": "10.0", "to": "11.0", "mph": 15}
    publish(order(restrictions=[curve], heading={"expires": "2999-01-01 00:00", "example": True}))
    page = hill(client)
    assert "15 mph" in before_the_stations(page)
    row = page.by_id["general-subdivision-restriction"].by_id["entry-curve"].text
    assert "Until 2999-01-01 00:00 CST" in row and "General Order No. 1 Example" in row


def test_a_bulletin_that_is_all_words_is_read_out(client, demo):
    publish(order(kind="notice", heading={"text": "The crew room has **moved**."}))
    publish(order(effective="2999-01-01 00:00", cancel=["curve"]))
    first = before_the_stations(hill(client))
    assert "The crew room has moved" in first
    assert "Cancels: Curve: 25 mph, MP 10.0 to MP 11.0" in first


def test_entries_stand_under_their_rule_and_strays_are_not_lost(client, demo):
    restrictions = [
        {"key": "plow", "under": "SI-14", "mph": 20},
        {"key": "stray", "under": "SI-99", "mph": 21},
        {"key": "not-the-divisions", "under": "2", "mph": 22},
    ]
    rules = [
        {"key": "hen", "number": "H", "under": "E", "text": "First."},
        {"key": "egg", "number": "E", "under": "H", "text": "Also first."},
        {"key": "ice", "under": "SI-14", "text": "Watch for ice."},
    ]
    publish(order(restrictions=restrictions, rules=rules))
    ids = hill(client).by_id
    assert {"entry-plow", "entry-ice"} <= set(ids["entry-snow"].by_id)
    general = set(ids["general-subdivision-restriction"].by_id)
    assert {"entry-stray", "entry-not-the-divisions"} <= general
    assert {"entry-hen", "entry-egg"} <= set(ids)
    assert ids["division-radio"].text.startswith("2 Radio Division Test the radio")


def test_what_people_type_stays_text(client, demo):
    typed = '<script>alert("x")</script>'
    words = {"name": typed, "text": typed, "source_note": typed}
    bulletin = publish(
        order(
            heading={"title": typed, "text": typed},
            stations=[{"mp": "3.0", "symbols": [typed], **words}],
            restrictions=[{"key": "curve", "place": typed, "named_speed": typed, **words}],
            features=[{"type": "other", "station": typed, "symbol": typed, **words}],
            rules=[{"number": typed, "title": typed, "text": typed}],
        )
    )
    for path in ("hill/", "hill/changes/", "hill/history/curve/", f"bulletins/{bulletin.pk}/"):
        response = client.get(f"/demo/{path}")
        assert typed in read(response).text
        assert b"<script>" not in response.content


def test_a_draft_appears_nowhere_but_in_its_own_preview(client, cast):
    draft = ledger.draft(slow_order(key="secret", name="Unpublished"))
    client.force_login(cast.superintendent)
    for path in ("", "hill/", "hill/changes/", "bulletins/"):
        assert "Unpublished" not in read(client.get(f"/demo/{path}")).text
    assert client.get(f"/demo/bulletins/{draft.pk}/").status_code == 404
    assert client.get("/demo/hill/history/secret/").status_code == 404
    after = review(draft, timezone.now()).effects[0].after
    preview = Template("{% load timetables %}{% timetable_body railroad after %}")
    body = preview.render(Context({"railroad": Railroad.objects.get(), "after": after}))
    assert "Unpublished" in body and f"/bulletins/{draft.pk}/" not in body


@pytest.mark.parametrize(("who", "offered"), [("crew", False), ("editor", True)])
def test_only_editors_are_offered_the_desk(client, cast, who, offered):
    hill(client)
    client.force_login(getattr(cast, who))
    page = hill(client)
    assert ("/admin/" in page.links) == offered
    edits = [link for link in page.by_id["entry-curve"].links if link.startswith("/admin/")]
    assert [client.get(link, follow=True).status_code for link in edits] == [200, 200] * offered


def test_the_page_tells_scripts_what_it_shows_and_for_how_long(client, demo):
    publish(slow_order(effective="2999-01-01 00:00"))
    told = hill(client).by_id["freshness"].attributes
    assert told["data-until"] == "2999-01-01T06:00:00+00:00"
    assert client.get(told["data-watch"]).json() == {"changed": False}


def test_the_editions_time_is_given_once_and_any_other_bulletins_on_its_row(client, demo):
    publish(order(restrictions=[{"key": "curve", "from": "10.0", "to": "11.0", "mph": 20}]), MAY)
    page = hill(client)
    assert "Timetable No. 1, in effect from 2024-01-08 00:01 CST" in page.text
    assert page.by_id["entry-maximum"].text == "49 mph MP 0.0 to MP 50.0X"
    assert page.by_id["entry-maximum"].links == ["/demo/hill/history/maximum/"]
    assert hill(client, detail="full").by_id["entry-maximum"].text.endswith("No. 1 History")
    assert "General Order No. 1, 2024-05-01 12:00 CDT" in page.by_id["entry-curve"].text


def test_the_long_form_and_its_pdf_keep_the_moment(client, demo):
    at = "?at=2024-06-01T00:00:00-05:00"
    assert f"/demo/hill/history/curve/{at}" in hill(client, at="2024-06-01").links
    links = hill(client, at="2024-06-01", detail="full").links
    assert {f"/demo/hill/{at}", f"/demo/hill/print/{at}&detail=full"} <= set(links)
