"""The right entry is among the first three, for what crews type."""

import pytest

from .crew_searches import SEARCHES

SAMPLES = ["ucor", "tpw", "sp", "bn", "up"]


@pytest.mark.parametrize(("railroad", "typed", "scope", "title"), SEARCHES)
def test_the_right_entry_is_in_the_first_three(db, samples, client, railroad, typed, scope, title):
    answer = client.get(f"/api/v1/railroads/{railroad}/search/", {"q": typed, "limit": 3}).json()
    found = [(_scope(hit), hit["title"]) for hit in answer["results"]]
    assert any(where == scope and title in words for where, words in found), found


def _scope(hit):
    if hit["entry"] and hit["entry"]["scope"] == "division":
        return hit["applies"].partition(" Division")[0].lower().replace(" ", "-")
    return hit["subdivision"] or (hit["rulebook"] or "").rpartition("/")[2]
