"""Typos, real words, partial matches and tables on the samples. The answers are model-labelled."""

import pytest

from .reading import links, search, words

SAMPLES = ["ucor", "tpw", "sp", "bn", "up"]


@pytest.fixture(autouse=True)
def _samples(db, samples):
    pass


@pytest.mark.parametrize(
    ("railroad", "typed", "offered"),
    [
        ("sp", "went", []),
        ("sp", "mafia", []),
        ("sp", "foamer", []),
        ("bn", "rain", []),
        ("sp", "alive", ["alice"]),
        ("sp", "browns", ["brownsville"]),
        ("sp", "san antone", ["san antonio"]),
        ("up", "lively", ["likely"]),
        ("bn", "summer", ["sumner"]),
        ("tpw", "forest", ["forrest"]),
        ("tpw", "restricted sped", ["restricted speed"]),
    ],
)
def test_a_real_word_is_never_corrected_only_asked_about(client, railroad, typed, offered):
    answer = search(client, typed, railroad)
    assert (answer["read_as"], answer["results"], answer["suggestions"]) == (None, [], offered)


@pytest.mark.parametrize(
    ("railroad", "typed", "meant"),
    [
        ("sp", "spring swich", "spring switch"),
        ("sp", "brak", "brake"),
        ("sp", "singal", "signal"),
        ("sp", "eagel pass", "eagle pass"),
        ("sp", "close clearence hondo", "close clearance hondo"),
        ("bn", "cascade tunel", "cascade tunnel"),
        ("bn", "west auborn", "west auburn"),
        ("up", "detecter", "detector"),
        ("up", "flangr", "flanger"),
        ("up", "modok", "modoc"),
        ("up", "dynamic brake falure", "dynamic brake failure"),
        ("tpw", "trainmastr", "trainmaster"),
        ("tpw", "restriced speed", "restricted speed"),
        ("ucor", "aproach medum", "approach medium"),
    ],
)
def test_a_typo_is_corrected_to_a_word_as_it_is_spelled(client, railroad, typed, meant):
    answer = search(client, typed, railroad)
    assert (answer["read_as"], answer["partial"]) == (meant, False)
    assert answer["results"]


@pytest.mark.parametrize(
    ("railroad", "typed"),
    [
        ("up", "cow on the track"),
        ("up", "train broke in two"),
        ("sp", "san francisco"),
        ("sp", "flash flood"),
        ("sp", "broken rail"),
        ("sp", "drunk passenger"),
        ("sp", "lorem ipsum dolor"),
        ("bn", "how to bake bread"),
        ("bn", "kangaroo crossing"),
        ("bn", "blue flag"),
        ("tpw", "lunch break"),
        ("tpw", "two long one short"),
        ("ucor", "dark signal"),
    ],
)
def test_a_common_word_in_common_is_not_a_match(client, railroad, typed):
    answer = search(client, typed, railroad)
    assert (answer["results"], answer["read_as"], answer["partial"]) == ([], None, False)


@pytest.mark.parametrize(
    ("railroad", "typed", "title", "missing"),
    [
        *((each, "detector went off", "etector", ["went"]) for each in ("up", "sp", "bn", "tpw")),
        ("sp", "hot box went off at sanderson", "Hot box detectors", ["went"]),
        ("sp", "rule 705 pizza", "Hot box detectors", ["pizza"]),
        ("up", "siding length stukel", "Stukel", ["length"]),
        ("bn", "flat spot 3 inch", "Flat spots on wheels", ["3", "inch"]),
        ("tpw", "hot box procedure", "finds a hot box", ["procedure"]),
        ("tpw", "fusee color", "Fusees", ["color"]),
    ],
)
def test_a_partial_match_names_what_it_lacks(client, railroad, typed, title, missing):
    answer = search(client, typed, railroad)
    first = answer["results"][0]
    assert (answer["partial"], answer["read_as"], first["missing"]) == (True, None, missing)
    assert title in first["title"]


def test_the_page_names_a_lacking_word_once_or_beside_the_hit_that_lacks_it(client):
    page = words(client.get("/sp/search/", {"q": "detector went off"}))
    assert "These match only some of your words. None has “went”." in page
    assert "Does not have" not in page
    page = words(client.get("/up/search/", {"q": "stukel merrill"}))
    assert "None has" not in page
    assert page.count("Does not have: merrill") == page.count("Does not have: stukel") == 1


def test_a_search_that_finds_nothing_offers_its_words_on_the_same_subdivision(client):
    page = client.get("/bn/search/", {"q": "stuck in the tunnel", "subdivision": "third"})
    assert links(page, "tunnel") == ["/bn/search/?q=tunnel&subdivision=third"]


def test_the_end_of_a_long_question_counts(client):
    typed = "what do I do if I am on the train and it won't be at the siding at Stukel"
    assert "Stukel" in search(client, typed, "up")["results"][0]["title"]


def test_a_weight_is_shown_as_its_row(client):
    (hit,) = search(client, "spofford weight", "sp")["results"]
    (table,) = hit["tables"]
    assert table["headings"] == ["Between", "Pounds", "Notes"]
    assert table["rows"] == [["Eagle Pass and <mark>Spofford</mark>", "263,000", "2, 7"]]
    assert "<mark>Spofford</mark>; Pounds: 263,000; Notes: 2, 7" in hit["snippet"]
    page = client.get("/sp/search/", {"q": "spofford weight"})
    assert b'<th scope="col">Pounds</th>' in page.content
    assert b"<td>263,000</td>" in page.content
    assert "300,000" not in words(page)
    assert "1 of 12 rows" in words(page)
