"""A match in a table is shown as its row, so that no figure is read from the wrong column."""

import pytest

from .reading import on_hill, publish, search, words

pytestmark = pytest.mark.usefixtures("demo")

HEAD = "| Place | Loads | Empties |\n| --- | --- | --- |\n"
TEXT = f"""Tie down every cut.

Eastward:

{HEAD}| Walrus | 10 | |
| Otter | 12 | 6 |
| | 14 | 7 |

Westward:

{HEAD}| Seal | 3 | 2 |
| Walrus | 4 | <b>1</b> |
"""


def tables(client, typed, text=TEXT):
    publish(subdivisions=on_hill({"title": "Chocks", "text": text}))
    (hit,) = search(client, typed)["results"]
    return [(each["lead"], each["rows"]) for each in hit["tables"]]


def test_each_table_comes_with_its_lead_and_keeps_its_blank_cells(client):
    assert tables(client, "walrus") == [
        ("Eastward:", [["<mark>Walrus</mark>", "10", "–"]]),
        ("Westward:", [["<mark>Walrus</mark>", "4", "&lt;b&gt;1&lt;/b&gt;"]]),
    ]
    assert "Walrus4<b>1</b>" in words(client.get("/demo/search/?q=walrus"))


def test_a_word_of_the_lead_picks_the_table(client):
    assert [lead for lead, _ in tables(client, "walrus westbound")] == ["<mark>Westward</mark>:"]


@pytest.mark.parametrize("typed", ["otter", "chocks 14"])
def test_a_row_that_goes_on_from_the_one_above_comes_with_it(client, typed):
    ((_, rows),) = tables(client, typed)
    assert [row[2] for row in rows] == ["6", "7"]


def test_a_match_in_the_prose_shows_no_table_and_none_of_its_figures(client):
    assert tables(client, "every cut") == []
    assert "12" not in search(client, "every cut")["results"][0]["snippet"]


@pytest.mark.parametrize("indent", ["", "> ", "   "])
def test_a_row_is_found_far_down_a_long_table(client, indent):
    rows = "".join(f"| Spur {n} | {n} | 1 |\n" for n in range(900)) + "| Walrus | 8 | 9 |"
    text = "1. Set these.\n\n" + "\n".join(indent + line for line in (HEAD + rows).split("\n"))
    ((_, found),) = tables(client, "walrus", text)
    assert found == [["<mark>Walrus</mark>", "8", "9"]]


def test_a_match_in_the_headings_shows_the_first_rows_and_counts_the_rest(client):
    ((_, rows),) = tables(client, "empties", HEAD + "| Spur | 2 | 1 |\n" * 9)
    assert len(rows) == 5
    assert "5 of 9 rows. More rows match." in words(client.get("/demo/search/?q=empties"))


def test_a_word_in_both_the_lead_and_a_late_row_shows_that_row(client):
    text = f"As far as Walrus:\n\n{HEAD}" + "| Spur | 2 | 1 |\n" * 9 + "| Walrus | 8 | 9 |"
    ((_, rows),) = tables(client, "walrus", text)
    assert rows == [["<mark>Walrus</mark>", "8", "9"]]


def test_a_bulletins_table_is_shown_as_rows_too(client):
    publish(subdivisions=on_hill({"text": "Ring."}), text=f"{HEAD}| Walrus | 8 | 9 |")
    (hit,) = search(client, "walrus")["results"]
    assert hit["snippet"] == "Place: <mark>Walrus</mark>; Loads: 8; Empties: 9"
