"""Search shows what is in force at the moment asked, to those who may read it."""

import pytest
from django.db.models import F
from django.utils import timezone

from instructions.ledger.writing import voiding
from instructions.models import Passage, Railroad
from tests.support import ledger

from .reading import links, on_hill, publish, search, texts, words

OLD = "Raise the flanger blades when a train passes."
NEW = {"key": "snow", "title": "Snow", "text": "Stop the flanger when a train passes."}

pytestmark = pytest.mark.usefixtures("demo")


def void(bulletin, at, line=None):
    voiding.void(bulletin, line, by=None, now=ledger.local(at), reason="Done")


def test_superseded_text_is_found_only_at_its_own_time(client):
    publish(subdivisions=on_hill(NEW))
    assert texts(client, "flanger") == [NEW["text"]]
    assert texts(client, "blades") == []
    assert texts(client, "flanger", at="2024-12-31 23:59") == [OLD]
    assert texts(client, "flanger", known_at="2024-12-31 23:59") == [OLD]
    assert Passage.objects.filter(entry__key="snow", over_at=None).count() == 1


def test_what_a_temporary_order_replaced_returns(client):
    publish(subdivisions=on_hill(NEW), expires="2025-02-01 00:01")
    assert texts(client, "flanger", at="2025-02-01 00:00") == [NEW["text"]]
    assert texts(client, "flanger", at="2025-02-01 00:01") == [OLD]


def test_what_a_voided_order_replaced_returns(client):
    void(publish(subdivisions=on_hill(NEW), title="Flanger order"), "2025-03-01 12:00")
    assert texts(client, "flanger") == [OLD]
    both = {NEW["text"], "General Order No. 1: Flanger order"}
    assert set(texts(client, "flanger", at="2025-03-01 11:59")) == both
    assert set(texts(client, "flanger", known_at="2025-03-01 11:59")) == both


def test_a_voided_line_goes_and_then_its_bulletin(client):
    lines = [{"mp": mp, "mph": 10, "name": f"Washout {n}"} for n, mp in enumerate(("5", "6"))]
    slow = publish(
        kind="track_bulletin", form="A", number="4021", subdivisions=on_hill(restrictions=lines)
    )
    first, second = slow.entries.order_by("pk")
    void(slow, "2025-01-02 00:01", first)
    assert [hit["entry"]["mp"] for hit in search(client, "washout")["results"]] == ["6.0"]
    for typed in ("4021", "bulletin 4021", "Track Bulletin No. 4021", "form a 4021"):
        assert search(client, typed)["results"][0]["kind"] == "bulletin"
    void(slow, "2025-01-03 00:01", second)
    assert texts(client, "washout") == texts(client, "4021") == []
    assert not Passage.objects.filter(bulletin=slow, over_at=None).exists()


def test_drafts_cancelled_entries_and_the_future_are_not_found(client):
    ledger.draft(ledger.order(rules=[{"text": "Walrus crossing."}], heading={"title": "Walrus"}))
    ledger.publish(ledger.order(effective="2090-01-01 00:01", rules=[{"text": "Walrus ahead."}]))
    publish(subdivisions=on_hill(cancel=["snow"]))
    assert texts(client, "walrus") == texts(client, "flanger") == []
    assert texts(client, "walrus", at="2090-01-01 00:01") == ["Walrus ahead."]


def test_an_order_is_not_found_once_an_edition_incorporates_it(client):
    publish(subdivisions=on_hill(NEW), text="Walrus season.")
    publish("2025-06-01 00:01", "timetable", number="2", subdivisions=on_hill(NEW))
    assert texts(client, "walrus") == []
    assert texts(client, "walrus", at="2025-05-01") == ["Walrus season."]
    assert texts(client, "flanger") == [NEW["text"]]


@pytest.mark.parametrize("typed", ["hot box", "hotbox", "Hot-Boxes", "hotboxes"])
def test_a_compound_is_found_either_way(client, typed):
    publish(subdivisions=on_hill({"text": "Set out any hotbox."}))
    hits = search(client, typed)["results"]
    assert {hit["kind"] for hit in hits} == {"rule", "feature"}
    assert "Set out any <mark>hotbox</mark>." in [hit["snippet"] for hit in hits]
    assert b"<mark>Hot box detector</mark>" in client.get("/demo/search/", {"q": typed}).content


@pytest.mark.parametrize("typed", ["Sumit", "Summmit", "Smumit", "Sammit", "summ"])
def test_a_station_is_found_with_a_typo(client, typed):
    answer = search(client, typed)
    assert (answer["read_as"], answer["results"][0]["entry"]["name"]) == ("summit", "Summit")


@pytest.mark.parametrize("typed", ["04512", "4512", "station 4512", "CP X151", "cañon", "CANON"])
def test_a_station_is_found_by_its_numbers_and_without_its_accents(client, typed):
    station = {"name": "Cañon", "mp": "20", "number": "04512", "control_point": "CP X151"}
    publish(subdivisions=on_hill(stations=[station]))
    assert search(client, typed)["results"][0]["entry"]["name"] == "Cañon"


def test_a_repeated_milepost_is_found_on_each_run(client):
    assert [hit["mp"] for hit in search(client, "mp 31")["results"]] == ["31.0", "31.0X"]
    assert [hit["mp"] for hit in search(client, "MP 31X")["results"]] == ["31.0X"]
    assert texts(client, "MP 55") == []


def test_equal_hits_keep_their_order_however_the_index_was_written(client):
    Passage.objects.update(id=-F("id"))
    assert [hit["mp"] for hit in search(client, "mp 31")["results"]] == ["31.0", "31.0X"]


@pytest.mark.parametrize(
    ("typed", "partial"),
    [("speed limit at MP 45X", False), ("hill mp 45X", False), ("valley mp 45X", True)],
)
def test_a_milepost_is_found_whatever_is_typed_beside_it(client, typed, partial):
    answer = search(client, typed)
    assert ([hit["mp"] for hit in answer["results"]], answer["partial"]) == (["45.0X"], partial)


def test_a_short_form_finds_and_marks_the_long_one_and_the_reverse(client):
    publish(subdivisions=on_hill({"text": "Walrus Jct. is under centralized traffic control."}))
    (hit,) = search(client, "junction ctc")["results"]
    assert hit["snippet"] == (
        "Walrus <mark>Jct</mark>. is under <mark>centralized traffic control</mark>."
    )


@pytest.mark.parametrize("typed", ["walrsu", "wallrus", "walruz"])
def test_a_slip_in_a_titles_word_is_put_right_while_it_is_in_force(client, typed):
    publish(subdivisions=on_hill({"title": "Walrus"}), expires="2025-02-01 00:01")
    answer = search(client, typed, at="2025-01-15")
    assert (answer["read_as"], answer["results"][0]["title"]) == ("walrus", "Walrus")
    assert (search(client, typed)["read_as"], texts(client, typed)) == (None, [])


@pytest.mark.parametrize("typed", ["flanger ahead of walrus herd", "rule 12 walrus"])
def test_words_that_are_left_out_are_owned_up_to(client, typed):
    publish(subdivisions=on_hill({"type": "rule", "number": "12", "text": "Flanger first."}))
    answer = search(client, typed)
    assert answer["partial"]
    assert "Flanger first." in [hit["text"] for hit in answer["results"]]


def test_a_subdivision_narrows_to_what_it_shows(client):
    assert texts(client, "radio", subdivision="hill") == ["Test the radio before each trip."]
    assert texts(client, "radio", subdivision="valley") == []


def test_pages_neither_skip_nor_repeat_when_something_is_published(client):
    publish(subdivisions=on_hill(*({"key": f"w{n}", "text": f"Walrus {n}."} for n in range(25))))
    answer = search(client, "walrus", limit=10)
    publish("2025-02-01 00:01", subdivisions=on_hill({"title": "Walrus"}, cancel=["w20"]))
    seen = answer["results"]
    while answer["next"]:
        answer = client.get(answer["next"]).json()
        seen += answer["results"]
    assert sorted(hit["text"] for hit in seen) == sorted(f"Walrus {n}." for n in range(25))
    (more,) = links(client.get("/demo/search/?q=walrus"), "More results")
    assert client.get(more).content.count(b'<li class="layer') == 5


def test_a_long_text_comes_whole_with_a_snippet_from_the_right_place(client):
    text = "Look both ways. " * 2000 + "Mind the walruses here. " + "Then go on. " * 99 + "End."
    publish(subdivisions=on_hill({"title": "Long", "text": text}))
    (hit,) = search(client, "walrus")["results"]
    assert hit["text"] == text
    assert "the <mark>walruses</mark> here" in hit["snippet"]
    assert len(hit["snippet"]) < 300


def test_text_stays_text(client):
    publish(subdivisions=on_hill({"title": "<i>Walrus</i>", "text": "<b>walrus</b> & <mark>"}))
    (hit,) = search(client, "walrus")["results"]
    assert hit["snippet"] == "&lt;b&gt;<mark>walrus</mark>&lt;/b&gt; &amp; &lt;mark&gt;"
    page = client.get("/demo/search/", {"q": "<i>walrus"})
    assert "<i>Walrus</i>" in words(page)
    assert b"<i>" not in page.content


@pytest.mark.parametrize(
    "typed",
    [
        "'",
        "a & | !",
        "\\",
        "the",
        "%s %",
        "(((",
        "9" * 500,
        "mp 9+9999",
        "mp .",
        "²",
        "鉄道",
        "x " * 400,
    ],
    ids=range(12),
)
def test_odd_questions_find_nothing_and_break_nothing(client, typed):
    assert search(client, typed)["next"] is None
    assert "Search" in words(client.get("/demo/search/", {"q": f"{typed}\x00"}))


@pytest.mark.parametrize(
    ("query", "status"),
    [("", 400), ("q=a&qq=b", 400), ("q=a&at=2020-01-01", 404), ("q=a&subdivision=no", 404)],
)
def test_a_wrong_question_is_an_error_not_an_empty_list(client, query, status):
    assert client.get(f"/api/v1/railroads/demo/search/?{query}").status_code == status


def test_a_private_railroad_is_searched_only_by_its_people(client, cast):
    Railroad.objects.update(public=False)
    assert client.get("/demo/search/?q=flanger").status_code == 302
    assert client.get("/api/v1/railroads/demo/search/?q=flanger").status_code in (401, 404)
    for person, found in ((cast.stranger, False), (cast.crew, True)):
        client.force_login(person)
        assert (OLD in words(client.get("/search/?q=flanger"))) is found


def test_every_page_has_the_box(client):
    for page, action in (("/", "/search/"), ("/demo/hill/", "/demo/search/")):
        assert f'role="search" action="{action}"'.encode() in client.get(page).content


def test_a_search_takes_a_fixed_number_of_queries(client, django_assert_max_num_queries):
    publish(subdivisions=on_hill(*({"text": f"Walrus {n}."} for n in range(30))))
    search(client, "snow")
    with django_assert_max_num_queries(7):
        assert len(texts(client, "walrus")) == 20


def test_an_edition_reindexes_only_the_orders_that_it_may_end():
    """On a large railroad, going over them all would hold up every slow order for minutes."""
    rules = [{"title": "Bell", "text": "Ring."}]
    here, elsewhere = (ledger.publish(ledger.order(s, rules=rules)) for s in ("hill", "valley"))
    edition = ledger.publish(ledger.order(kind="timetable"))
    headings = {each.bulletin_id: each for each in Passage.objects.filter(entry=None)}
    assert headings[here.pk].over_at == edition.effective
    untouched = headings[elsewhere.pk]
    assert (untouched.over_at, untouched.settled) == (None, elsewhere.publication.serial)


@pytest.mark.parametrize(
    "typed", ["slow orders", "slow order on the hill", "temporary speed restrictions", "tsr"]
)
def test_slow_orders_are_found_by_what_they_are(client, typed):
    def line(mp):
        return on_hill(restrictions=[{"mp": mp, "mph": 10}])

    publish(subdivisions=line("4.0"))
    publish(kind="track_bulletin", form="A", subdivisions=line("5.0"))
    publish(expires="2999-01-01 00:01", subdivisions=line("6.0"))
    publish(expires="2025-02-01 00:01", subdivisions=line("7.0"))
    rules = [{"mp": "8.0", "text": "Do not exceed 10 MPH."}, {"mp": "9.0", "text": "Bad footing."}]
    publish(kind="track_bulletin", form="C", subdivisions=on_hill(*rules))
    found = search(client, typed)
    assert [hit["entry"]["mp"] for hit in found["results"]] == ["5.0", "6.0", "8.0"]
    assert not found["partial"]


def test_a_synonym_does_not_find_another_word_with_its_stem(client):
    wanted = ["Keep explosives from the engine.", "Look for a placard."]
    rules = [{"text": each} for each in (*wanted, "Set torpedoes for two explosions.")]
    publish(subdivisions=on_hill(*rules))
    assert sorted(texts(client, "hazmat")) == wanted
    assert len(texts(client, "explosions")) == 2


def test_a_hot_box_leads_to_detectors_of_no_stated_kind(client):
    publish(subdivisions=on_hill(features=[{"type": "detector", "mp": "3.0"}]))
    assert [hit["entry"]["mp"] for hit in search(client, "hot box")["results"]] == ["22.0", "3.0"]


def test_a_bulletin_issued_for_later_is_named_as_upcoming(client):
    later = ledger.publish(ledger.slow_order(effective="2999-01-01 00:01"))
    for page in ("/demo/search/", "/search/"):
        found = client.get(page, {"q": "track bulletin 1"})
        assert "Not in effect until 2999-01-01 00:01" in words(found)
        assert links(found, "Track Bulletin No. 1 (Form A)") == [f"/demo/bulletins/{later.pk}/"]
    for asked in ({"q": "rule 1"}, {"q": "track bulletin 1", "known_at": "2025-01-01 00:01"}):
        assert "Upcoming" not in words(client.get("/demo/search/", asked))
    voiding.void(later, by=None, now=timezone.now(), reason="Done")
    assert "Upcoming" not in words(client.get("/demo/search/", {"q": "track bulletin 1"}))


def test_a_subdivisions_own_facts_are_not_called_a_heading(client):
    publish(subdivisions=on_hill(radio=["1414"]))
    found = words(client.get("/demo/search/", {"q": "radio"}))
    assert "Radio: 1414" in found and "heading" not in found
