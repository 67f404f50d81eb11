import pytest
from django.utils.html import strip_tags

from instructions.models import Railroad
from tests.support import pages
from tests.support.ledger import order, publish, slow_order

ASKED = {"from": "Alder", "to": "Delta", "train": "freight", "detail": "full"}
SHORT = ASKED | {"detail": "short"}
HEAVY = {"name": "Heavy car", "prohibited": True, "when": {"heaviest_car_tons": {"over": 143}}}

pytestmark = pytest.mark.usefixtures("demo")


def read(client, path, status=200, **query):
    response = client.get(path, query)
    assert response.status_code == status
    return " ".join(strip_tags(response.text).split())


def test_the_sheet_says_none_in_words(client):
    assert "Bulletins that apply None." in read(client, "/demo/trip/", **ASKED)


def test_prohibitions_come_first_then_bulletins_then_checks_then_the_list(client):
    publish(order(restrictions=[HEAVY]))
    text = read(client, "/demo/trip/", **ASKED, heaviest_car_tons=150)
    headings = ("may not make this trip", "Bulletins that apply", "To check", "In travel order")
    places = [text.rindex(heading) for heading in headings]
    assert places == sorted(places)


def test_the_form_asks_only_for_facts_that_matter_and_shows_any_that_were_given(client):
    publish(order("valley", restrictions=[HEAVY]))
    assert 'name="heaviest_car_tons"' in client.get("/demo/trip/", ASKED).text
    short = client.get("/demo/trip/", ASKED | {"to": "Birch", "cars": "7"}).text
    assert 'name="heaviest_car_tons"' not in short and 'name="tons"' not in short
    assert 'name="cars" value="7"' in short


@pytest.mark.parametrize(
    ("wrong", "named"),
    [
        ({"to": "Nowhere"}, "To"),
        ({"tons": "-5"}, "Trailing tons"),
        ({"ton": "5"}, "ton"),
        ({"from": "\x00"}, "From"),
    ],
)
def test_a_wrong_question_is_named_and_makes_no_sheet(client, wrong, named):
    text = read(client, "/demo/trip/", 400, **ASKED | wrong)
    assert f"{named}: " in text and "In travel order" not in text


def test_an_editors_words_stay_text(client):
    publish(slow_order(name="<script>x</script>", text="<img src=x>"))
    for path, query in (
        ("/demo/trip/", ASKED),
        ("/demo/trip/", SHORT),
        ("/demo/hill/milepost/", {"mp": "5.5"}),
    ):
        html = client.get(path, query).text
        assert "&lt;script&gt;x" in html and "<script>x" not in html and "<img src=x" not in html


@pytest.mark.parametrize("path", ["/demo/trip/", "/demo/hill/milepost/", "/demo/speed-table/"])
def test_a_private_railroad_asks_for_a_sign_in(client, path):
    Railroad.objects.update(public=False)
    assert client.get(path).status_code == 302


def test_the_milepost_page_answers_both_ways_and_takes_a_station(client):
    publish(slow_order("21", "23", 10, direction="east"))
    text = read(client, "/demo/hill/milepost/", mp="22.5")
    assert "westward freight train 49 mph" in text and "eastward freight train 10 mph" in text
    assert "Hot box detector" in text
    assert "MP 15.0, at Birch" in read(client, "/demo/hill/milepost/", mp="birch")
    assert "is not on the main line" in read(client, "/demo/hill/milepost/", 400, mp="77")


def test_the_subdivisions_page_has_the_chart_and_the_box(client):
    html = client.get("/demo/hill/").text
    assert 'class="chart"' in html and 'action="/demo/hill/milepost/"' in html


def test_the_speed_table_is_computed(client):
    text = read(client, "/demo/speed-table/")
    assert "41 sec87.8" in text and "1 min 12 sec50.0" in text


def test_what_awaits_a_fact_is_folded_under_it_with_its_worst_case(client):
    long = {"when": {"cars": {"over": 100}}}
    restrictions = [HEAVY, long | {"mph": 30}, long | {"mph": 15}, long | {"named_speed": "low"}]
    publish(order(restrictions=[*restrictions, {"place": "In the cut", "mph": 5}]))
    publish(slow_order("0", "9", name="Soft fill", **long))
    for path, query in (("/demo/trip/", ASKED), ("/demo/hill/milepost/", {"mp": "5.5"})):
        page = pages.read(client.get(path, query))
        folds = [e for e in page.all("details") if e.attributes.get("class") == "awaiting"]
        assert {next(fold.all("summary")).text for fold in folds} == {
            "Cars: 3 restrictions. Strictest: 15 mph or a speed not given in mph",
            "Tons in the heaviest car: 1 restriction. Strictest: not allowed",
        }
        for words in ("In the cut", "Soft fill"):
            assert words in page.text and not any(words in fold.text for fold in folds)


@pytest.mark.parametrize("asked", [ASKED, SHORT])
def test_markup_stays_text_in_every_kind_of_row(client, asked):
    x, limits = "<x>", {"from": "20", "to": "21"}
    restrictions = [
        {"name": x, "text": x, "mph": 5, **limits, **more}
        for more in ({}, {"when": {"tons": {"over": 1}}, "mph": 1}, {"track": "siding"})
    ]
    restrictions += [{"place": x, "work_limits": True, "in_charge": x}]
    publish(
        order(
            heading={"title": x, "text": x, "number": x},
            name=x,
            radio=[x],
            stations=[{"name": x, "mp": "20.5", "control_point": x, "symbols": [x]}],
            restrictions=restrictions,
            territories=[{"type": "other", "name": x, "owner": x, **limits}],
            features=[{"type": "detector", "name": x, "symbol": x, "mp": "20.7"}],
            rules=[{"number": x, "title": x, "text": x, **limits}],
        )
    )

    html = client.get("/demo/trip/", asked).text

    assert x not in html
    assert html.count("&lt;x&gt;") > 20
