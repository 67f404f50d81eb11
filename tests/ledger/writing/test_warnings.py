"""Warnings that depend on more than one scope, or on how a file is written."""

import pytest
import time_machine
from django.utils import timezone

from instructions.ledger.writing.loading import load_draft
from tests.support import ledger
from tests.support.api import DEMO, Caller
from tests.support.ledger import local, order, publish, slow_order
from tests.support.screens import change, desk, line, only_draft, place, review
from tests.support.spreadsheets import exported, imported
from tests.support.values import span

pytestmark = pytest.mark.usefixtures("demo")

NOW = local("2025-01-05 12:00")


@pytest.fixture(autouse=True)
def _winter():
    with time_machine.travel(NOW, tick=False):
        yield


def warnings(document, code):
    loaded = load_draft(ledger.manuscript(document), by=None, now=timezone.now())
    return [(each.field, each.message) for each in loaded.warnings if each.code == code]


def above(scope="system", **lists):
    body = {"system": lists} if scope == "system" else {"divisions": [{"slug": scope, **lists}]}
    return {"railroad": "demo", "kind": "general_order", "effective": "now", **body}


EQUIPMENT = {"crane": "Crane", "key-train": "Key train"}


def naming(slug):
    test = {"equipment": {"one_of": ["crane"], "none_of": [slug]}}
    return {
        "restrictions": [{"mph": 20, "when": test}, {"mph": 21, "unless": test}],
        "rules": [{"title": "Key trains", "equipment": [slug]}],
    }


@pytest.mark.parametrize("scope", ["hill", "north", "system"])
def test_equipment_that_is_not_declared_is_offered_the_nearest(scope):
    def found(slug):
        document = order(**naming(slug)) if scope == "hill" else above(scope, **naming(slug))
        return warnings(document, "unknown_equipment")

    assert found("key-trains") == []  # nothing is declared yet
    publish(above(equipment=EQUIPMENT))
    message = "no equipment is declared as key-trains: the nearest is key-train"
    assert found("key-trains") == [("when", message), ("unless", message), ("equipment", message)]
    assert found("Key Train") == []


def test_a_track_named_by_a_division_is_looked_for_below_it():
    def found(track):
        return warnings(above("north", restrictions=[{"mph": 30, "track": track}]), "unknown_track")

    assert found("2") == []
    [(field, message)] = found("Eastward")
    assert field == "track"
    assert message.startswith("on the Hill Subdivision, no track here is named eastward")


FIRST, LAST = span(120, 112, key="maximum", mph=25), span(110, 100, mph=25)


@pytest.mark.parametrize(
    ("table", "holes"),
    [
        ([FIRST, LAST], ["MP 112.0 to MP 110.0 on the main line, for all trains"]),
        ([FIRST, LAST, span(112, 110, mph=30, direction="south")], ["for northward trains"]),
        ([FIRST, LAST, span(112, 110, mph=30, train="passenger")], ["for freight trains"]),
        ([FIRST, LAST, span(112, 110, mph=10, track="siding")], ["for all trains"]),
        ([FIRST, LAST, span(112, 110, mph=10, ends="23:00")], ["for all trains"]),
        ([FIRST, LAST, {"place": "at the mill", "mph": 10}], ["for all trains"]),
        ([FIRST, LAST, span(112, 110, named_speed="restricted")], []),
        ([FIRST, LAST, {"mph": 40}], []),
        ([FIRST], []),  # an exception to the maximum, and not a table
    ],
)
def test_a_hole_in_a_lines_own_table_is_found_under_a_maximum(table, holes):
    publish(above(restrictions=[{"mph": 70}]))
    found = warnings(order("valley", restrictions=table), "hole_in_speeds")
    assert len(found) == len(holes)
    assert all(words in message for words, (_, message) in zip(holes, found, strict=True))


def test_a_hole_is_reported_once_and_not_to_later_orders():
    document = order("valley", restrictions=[FIRST, LAST])
    assert (len(warnings(document, "no_speed")), warnings(document, "hole_in_speeds")) == (1, [])
    publish(above(restrictions=[{"mph": 70}]))
    publish(document)
    assert warnings(slow_order("111", "105", subdivision="valley"), "hole_in_speeds") == []


@pytest.fixture
def mountain():
    publish(order(time_zone="America/Denver"))


def test_a_lines_hours_keep_the_railroads_time_and_are_told_in_both(mountain):
    document = slow_order(key="gang", starts="14:00", ends="16:00")
    [(field, message)] = warnings(document, "other_time_zone")
    assert field == "starts"
    assert "14:00 CST is 13:00 MST, and 16:00 CST is 15:00 MST on the Hill Subdivision" in message
    assert message.endswith("For 14:00 there, write 2025-01-05T14:00-07:00")
    assert publish(document).entries.get().starts == local("2025-01-05 14:00")


def test_a_bulletins_times_are_told_in_both_unless_it_is_an_edition(mountain):
    [(field, message)] = warnings(slow_order(effective="2025-01-07 00:01"), "other_time_zone")
    assert field == "effective"
    assert "00:01 CST is 23:01 MST (2025-01-06) on the Hill" in message
    edition = ledger.DEMO.replace("2024-01-08", "2025-02-01").replace('number: "1"', "")
    edition = edition.replace("division: north", "time_zone: America/Denver")
    assert warnings(edition, "other_time_zone") == []


def test_an_offset_or_the_railroads_own_zone_draws_no_warning(mountain):
    exact = slow_order(effective="2025-01-06T08:00-06:00", ends="2025-01-06T16:00-07:00")
    assert warnings(exact, "other_time_zone") == []
    assert warnings(slow_order("110", "111", 10, "valley", ends="16:00"), "other_time_zone") == []


def test_an_import_warns_of_a_rows_time_but_not_of_an_exports(mountain):
    table = "Subdivision,From MP,To MP,Slow order MPH,Ends\nHill,5,6,10,2025-01-06 16:00\n"
    assert "16:00 CST is 15:00 MST" in str(imported(table).warnings)
    publish(order(restrictions=[span(5, 6, mph=10, ends="2025-01-06T16:00-07:00")]))
    edited = exported("csv").replace(b"5.0,6.0,10", b"5.0,6.0,15")
    loaded = imported(edited)
    assert loaded.entries == 1
    assert "other_time_zone" not in [each.code for each in loaded.warnings]


def test_the_desk_takes_and_reads_back_a_track_bulletin_in_local_time(mountain, cast):
    screen = desk(cast.superintendent, "track-bulletin", subdivision=place())
    assert "Times are local, not the railroad's: it is now 11:00 MST there" in screen.text
    typed = line(start="5", end="6", mph="10", ends="2025-01-06T16:00")
    reviewed = screen.send(typed, effective="2025-01-06T08:00", act="draft")
    assert "Takes effect 2025-01-06 08:00 MST" in reviewed.text
    assert "Until 2025-01-06 16:00 MST" in reviewed.text
    draft = only_draft()
    assert desk(cast.superintendent, "heading", draft.pk).value("effective") == "2025-01-06T08:00"
    published = reviewed.send(act="publish")
    assert "in effect from 2025-01-06 08:00 MST" in published.text
    assert "Until 2025-01-06 16:00 MST" in published.text
    assert draft.entries.get().in_force_until == local("2025-01-06 17:00")


def test_the_desk_judges_a_change_of_the_clocks_by_the_subdivisions(cast):
    def answer(subdivision, effective):
        screen = desk(cast.superintendent, "track-bulletin", subdivision=place(subdivision))
        limit = {"hill": "Birch", "valley": "Delta"}[subdivision]
        return screen.send(line(start=limit, end=limit, mph="10"), effective=effective, act="draft")

    publish(order(time_zone="America/Phoenix"))
    publish(order("valley", time_zone="America/Denver"))
    assert "Takes effect 2025-03-09 02:30 MST" in answer("hill", "2025-03-09T02:30").text
    assert "no such time as 2025-03-09 02:30 in America/Denver" in (
        answer("valley", "2025-03-09T02:30").text
    )
    assert "The second, 01:30 MST" in answer("valley", "2025-11-02T01:30").text


def test_the_desk_takes_an_entrys_own_hours_in_local_time(mountain, cast):
    form = change(cast.editor)
    assert "it is now 11:00 MST there" in form.text
    assert "Until 2025-01-06 16:00 MST" in form.send(mph="10", ends="2025-01-06T16:00").text
    draft = only_draft()
    assert draft.entries.get().ends == local("2025-01-06 17:00")
    assert change(cast.editor, draft=draft.pk).value("ends") == "2025-01-06T16:00"


def test_an_advisory_warning_stops_a_person_but_not_a_program(mountain, cast):
    double = [span(0, 4, type="main_tracks", tracks=["1", "2"])]
    publish(order(equipment=EQUIPMENT, territories=double))
    api = Caller("Dispatch", "publish")

    def publish_unconfirmed(document):
        body = api.post(f"{DEMO}bulletins/", document, content_type="application/json").json()
        address = f"{DEMO}bulletins/{body['id']}/publish/"
        done = api.post(address, {}, content_type="application/json")
        return sorted(each["code"] for each in body["warnings"]), done.status_code

    document = slow_order(track="MT1", ends="16:00", when={"equipment": {"one_of": "cranes"}})
    codes = ["other_time_zone", "unknown_equipment", "unknown_track"]
    assert publish_unconfirmed(document) == (codes, 200)
    assert publish_unconfirmed(slow_order(track="Mian 1")) == (["unknown_track"], 400)

    draft = ledger.draft(document, by=cast.superintendent)
    stopped = review(cast.superintendent, draft).send(act="publish")
    assert "the nearest is crane" in stopped.text
    assert "It is still a draft" in stopped.text
    assert "is published, in effect" in stopped.send(act="publish", confirmed=True).text

    screen = desk(cast.superintendent, "track-bulletin", subdivision=place())
    stopped = screen.send(line(start="7", end="8", mph="10", track="1"), act="publish")
    assert "It is not published" in stopped.text
    assert "holds every main track" in stopped.text
