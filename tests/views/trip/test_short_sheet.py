"""The short sheet of Demo Lines, as a page and as a PDF."""

import pytest
import time_machine

from tests.printing.reading import fetch, squeezed
from tests.support.ledger import local, order, publish, slow_order
from tests.support.pages import read

ASKED = {"from": "Alder", "to": "Delta", "train": "freight", "length_ft": "5280"}
WORK = {
    "from": "20",
    "to": "21",
    "work_limits": True,
    "name": "Tie gang",
    "in_charge": "Ortiz",
    "flag_mp": "18",
    "when": {"hours": {"from": "07:00", "to": "17:00"}},
}
GANG = {"from": "2", "to": "9", "work_limits": True, "in_charge": "Kay", "mph": 20}

pytestmark = pytest.mark.usefixtures("demo")


def main(client, status=200, **asked):
    return read(client.get("/demo/trip/", ASKED | asked), status).by_id["main"]


def both(client, **asked):
    """The page's words and the PDF's, without spaces or capitals."""
    printed = fetch(client, "/demo/trip/print/", **ASKED | asked)
    return [squeezed(main(client, **asked).text).casefold(), printed.text.casefold()]


def assert_in_order(text, *marks):
    places = [text.index(squeezed(mark).casefold()) for mark in marks]
    assert places == sorted(places)


def form_b(**heading):
    return order(kind="track_bulletin", heading={"form": "B", **heading}, restrictions=[WORK])


def test_no_bulletins_is_said_in_words(client):
    for text in both(client):
        assert_in_order(text, "Bulletins", "none.", "Hill Subdivision")


def test_a_violation_is_first_then_bulletins_in_travel_order_then_the_table(client):
    publish(slow_order("30", "31", name="Far"))
    publish(slow_order("5", "6", name="Near"))
    closed = {"from": "110", "to": "109", "prohibited": True, "name": "Washout"}
    publish(order("valley", restrictions=[closed]))
    for text in both(client):
        assert_in_order(text, "may not make this trip", "Washout", "A-2", "A-1", "GO 1", "Curve")
    for text in both(client, **{"from": "Summit", "to": "Alder"}):
        assert_in_order(text, "A-1", "A-2", "Curve")
        assert "prohibited" not in text


@pytest.mark.parametrize("hour", ["05:00", "12:00", "16:59"])
def test_a_form_b_is_in_full_once_and_marked_where_it_lies(client, hour):
    with time_machine.travel(local(f"2025-03-03 {hour}"), tick=False):
        publish(form_b(expires="2025-03-07 17:00"))
        for text in both(client):
            once = ("tiegang", "ortiz", "07:00to17:00", "untilmar717:00cst")
            assert [text.count(each) for each in once] == [1] * 4
            assert_in_order(text, "Birch", "18.0 Flag for B-1", "20.0 Work 49 max B-1")
        for text in both(client, **{"from": "Delta", "to": "Alder"}):
            assert "flag" not in text and "mp21.0tomp20.0" in text


def test_an_order_for_some_trains_says_so_in_the_table(client):
    when = {"when": {"heaviest_car_tons": {"over": 130}}}
    lines = [{"from": "5", "to": "6", "prohibited": True}, {"from": "7", "to": "8", "mph": 10}]
    publish(order(restrictions=[each | when for each in lines]))
    for text in both(client):
        assert_in_order(
            text,
            "GO 1: not allowed. To MP 6.0. With a car over 130 tons",
            "GO 1: 10 mph. To MP 8.0. Depends on",
        )


def test_an_order_that_starts_on_the_way_is_a_bulletin_and_unsettles_the_speed(client):
    with time_machine.travel(local("2025-03-03 06:00"), tick=False):
        publish(slow_order(effective="2025-03-03 08:00", name="Frost heave", flag_mp="3"))
        for text in both(client):
            assert text.count("frostheave") == 1
            assert_in_order(
                text, "From Mar 3 08:00 CST", "Flag for A-1", "5.0 ? 49 max A-1: 10 mph"
            )


def test_a_form_b_that_says_stop_says_so_in_the_table_and_at_the_milepost(client):
    work = {"from": "20", "to": "21", "work_limits": True, "stop": True}
    publish(order(kind="track_bulletin", heading={"form": "B"}, restrictions=[work]))
    for text in both(client):
        assert_in_order(text, "Birch", "20.0 Stop 49 max B-1")
    for mp, word in (("20.5", "Stop"), ("21.5", "Work")):
        asked = {"mp": mp, "direction": "west", "length_ft": "5280"}
        page = read(client.get("/demo/hill/milepost/", asked))
        assert next(e.text for e in page.all("b") if e.attributes.get("class") == "mph") == word


def test_track_that_closes_on_the_way_is_a_stop(client):
    with time_machine.travel(local("2025-03-03 06:00"), tick=False):
        closed = {"from": "20", "to": "21", "prohibited": True}
        publish(order(effective="2025-03-03 08:00", restrictions=[closed]))
        for text in both(client):
            assert_in_order(text, "Birch", "20.0 Stop 49 max GO 1: not allowed")


def test_an_order_above_the_speed_that_governs_has_no_figure_in_the_table(client):
    publish(slow_order("10.2", "10.8", mph=40))
    for text in both(client):
        assert_in_order(
            text,
            *("40 mph MP 10.2 to MP 10.8", "Lower speeds in the table still apply", "10.0 25"),
            "10.2 A-1. To MP 10.8. The lower speed applies",
        )


def test_an_order_with_no_exact_place_stars_the_figures_and_hides_none(client):
    loose = {"place": "Over crossings", "mph": 15}
    publish(order(kind="track_bulletin", heading={"form": "C"}, restrictions=[loose]))
    for text in both(client):
        assert_in_order(text, "? C-1: 15 mph. Over crossings", "0.0 49*", "10.0 25*", "120.0 40")


@pytest.mark.parametrize("kind", ["general_order", "notice"])
@pytest.mark.parametrize("starts", ["06:00", "08:00"])
def test_a_bulletin_that_is_only_text_is_on_every_form_of_the_sheet(client, kind, starts):
    with time_machine.travel(local("2025-03-03 06:00"), tick=False):
        heading = {"text": "Watch for cattle."}
        publish(order(kind=kind, heading=heading, effective=f"2025-03-03 {starts}"))
        publish(order(heading={"text": "Next month."}, effective="2025-04-03 08:00"))
        for text in (*both(client), *both(client, detail="full")):
            assert text.count("watchforcattle") == 1 and "nextmonth" not in text
        answer = client.get("/api/v1/railroads/demo/trip/", ASKED).json()
        listed = answer["bulletins" if starts == "06:00" else "upcoming_bulletins"]
        assert [each["text"] for each in listed] == ["Watch for cattle."]


def test_an_instruction_with_no_place_is_in_full_under_its_order(client):
    publish(order(rules=[{"title": "Horn", "text": "Sound it at every bridge."}]))
    for text in (*both(client), *both(client, detail="full", explain="true")):
        assert text.count("sounditateverybridge") == 1


def test_what_an_order_ends_on_the_way_is_listed(client):
    with time_machine.travel(local("2025-03-03 06:00"), tick=False):
        publish(order(effective="2025-03-03 08:00", cancel=["twc"]))
        for text in both(client):
            assert "endsmar308:00cst:twc" in text


def test_a_flag_may_stand_on_the_subdivision_before(client):
    publish(slow_order("119", "118", subdivision="valley", flag_mp="49.0X"))
    for text in both(client):
        assert_in_order(text, "49.0X Flag for A-1", "120.0 Summit", "119.0 10")


def test_detail_full_keeps_the_long_form(client):
    for text in both(client, detail="full"):
        assert "trackchart" in text
    for text in both(client):
        assert "trackchart" not in text
    assert any(link.endswith("detail=full") for link in main(client).links)
    assert "detail: " in main(client, 400, detail="some").text


def test_a_detector_with_no_instruction_leads_to_the_rulebook(client):
    assert "/demo/search/?q=detector" in main(client).links
    publish(order(rules=[{"title": "Detectors", "text": "Stop and walk the train."}]))
    page = main(client)
    assert "#detectors" in page.links and "detectors" in page.by_id
    assert all("stopandwalkthetrain" in text for text in both(client))


def test_the_first_form_asks_for_the_train(client):
    names = {each.attributes.get("name") for each in read(client.get("/demo/trip/")).all("input")}
    assert {"from", "to", "length_ft", "tons"} <= names


def cutoff(*stations):
    listed = [{"name": name, "mp": mp, **more} for name, mp, more in stations]
    line = {"name": "Cutoff", "directions": ["west", "east"], "stations": listed}
    return order("cutoff", mileposts=[{"from": "0", "to": listed[-1]["mp"]}], **line)


def joins(subdivision, station):
    return {"junctions": {"subdivision": subdivision, "station": station}}


def test_routes_give_their_miles_shortest_first(client):
    publish(cutoff(("Birch", "0", joins("hill", "Birch")), ("Top", "9", joins("hill", "Summit"))))
    asked = ASKED | {"to": "Summit"}
    offers = [each.text.split()[:2] for each in main(client, **asked).all("li")]
    assert offers == [["24.0", "miles"], ["52.2", "miles"]]
    routes = client.get("/api/v1/railroads/demo/trip/", asked).json()["routes"]
    assert [each["miles"] for each in routes] == [24, 52.2]


def test_the_title_has_the_name_that_was_asked_for(client):
    publish(cutoff(("Top", "0", joins("hill", "Summit")), ("Mine", "9", {})))
    assert next(main(client, to="top").all("h1")).text == "Alder to Top"


def test_two_stations_of_one_name_are_asked_about_before_any_sheet(client):
    publish(cutoff(("Summit", "0", joins("hill", "Summit")), ("Birch", "9", {})))
    page = main(client, to="Birch")
    assert "Which station?" in page.text and "in-order" not in page.by_id
    choices = {each.text: each.attributes["href"] for each in page.all("a") if "(" in each.text}
    assert list(choices) == ["Birch (Hill Subdivision)", "Birch (Cutoff)"]
    chosen = read(client.get(f"/demo/trip/{choices['Birch (Cutoff)']}"))
    assert "61.2 miles" in chosen.text and "Did you mean" not in chosen.text


def test_a_name_that_is_nearly_another_makes_its_sheet_and_asks(client):
    publish(order(stations=[{"name": "Delta Jct.", "mp": "20"}]))
    page = main(client)
    assert "Delta is on the Valley Subdivision. Did you mean Delta Jct." in page.text
    assert "in-order" in page.by_id


@pytest.mark.parametrize("typed", ["Cedar", "Cedar Wash", "Ceder, Wash."])
def test_a_name_that_is_no_station_offers_those_like_it(client, typed):
    named = (("Cedar, Wash.", "20"), ("Cedar, B.C.", "25"))
    publish(order(stations=[{"name": name, "mp": mp} for name, mp in named]))
    assert "Cedar, Wash. (Hill Subdivision)" in main(client, 400, to=typed).text


def test_at_a_milepost_an_unknown_is_larger_than_the_figure(client):
    lost = {"from": "5", "to": "6", "name": "Town", "no_figure": True, "text": "Ask."}
    publish(order(restrictions=[lost]))

    def large(mp):
        page = read(client.get("/demo/hill/milepost/", {"mp": mp, "direction": "west"}))
        return next(e.text for e in page.all("b") if e.attributes.get("class") == "mph")

    assert [large("2"), large("5.5")] == ["49", "?"]


def test_the_line_of_limits_has_an_orders_lower_limit(client):
    heavy = {"prohibited": True, "when": {"heaviest_car_tons": {"over": 110}}}
    publish(slow_order(mph=None, **heavy))
    for text in both(client):
        assert "limits:110tonsacar" in text


def test_a_form_c_in_words_unsettles_the_speed_on_the_sheet_and_at_the_milepost(client):
    flag = {"title": "Oak Street", "mp": "6", "text": "Stop and flag the crossing."}
    publish(order(kind="track_bulletin", heading={"form": "C"}, rules=[flag]))
    for text in both(client):
        assert_in_order(text, "6.0?", "C-1: Oak Street")
    page = read(client.get("/demo/hill/milepost/", {"mp": "6", "direction": "west"}))
    assert "? Oak Street: Stop and flag the crossing." in page.by_id["main"].text


def test_a_slow_order_inside_work_limits_gives_its_figure_in_words(client):
    publish(order(kind="track_bulletin", heading={"form": "B"}, restrictions=[GANG]))
    publish(slow_order("3", "4", 10))
    publish(slow_order("4", "7", 15))
    for text in both(client):
        assert_in_order(text, "B-1: work limits, 20 mph", "A-2: 10 mph", "A-3: 15 mph")
        assert "maybedown" not in text.split("a-2:10mph")[0]


def form_c(**rule):
    return order(kind="track_bulletin", heading={"form": "C"}, rules=[rule])


def test_a_form_c_that_only_the_rear_is_in_is_on_the_sheet(client):
    publish(form_c(**{"from": "14", "to": "14.5", "title": "Fill", "text": "10 MPH at most."}))
    for text in both(client, **{"from": "Birch"}):
        assert_in_order(text, "C-1", "10 MPH at most.", "?49 max", "Rear clear")


def test_a_form_c_with_no_place_stars_the_figures_that_it_may_lower(client):
    publish(form_c(title="Heat", text="Do not exceed 30 MPH."))
    for text in both(client):
        assert_in_order(text, "?C-1: Heat", "49*")
        assert "25*" not in text


def test_a_lower_speed_in_an_orders_text_stands_beside_its_figure(client):
    publish(slow_order(mph=40, text="10 MPH over the bridge."))
    for text in both(client):
        assert text.count("10mphoverthebridge") == 2
