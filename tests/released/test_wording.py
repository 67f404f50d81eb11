"""The separate wordings of the first release still answer, from the one description."""

from instructions.domain.contents import Feature, Restriction
from instructions.domain.particulars import particulars
from instructions.domain.trip_rows import details_of, title_of
from instructions.domain.wording import full_words

ORDER = Restriction.read(
    {"name": "Ties", "mp": "1.0", "mph": 10, "when": {"equipment": {"one_of": "hw"}}, "text": "Go."}
)
WHOM = "all trains, when equipment includes “High load”"


def test_full_words():
    assert full_words(ORDER, {"hw": "High load"}) == f"Ties: 10 mph, MP 1.0. For {WHOM}.\nGo."


def test_a_trip_rows_title_and_details():
    assert title_of(ORDER) == "Ties: 10 mph"
    assert list(details_of(ORDER, {"hw": "High load"})) == [f"MP 1.0, for {WHOM}"]


def test_particulars():
    derail = Feature(type="derail", direction="west", track="2")
    assert particulars(derail) == ["Derail", "Westward only", "On track 2"]
    assert particulars(Restriction(mph=5, direction="west")) == ["Westward only"]
