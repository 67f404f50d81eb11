"""The separate wordings of the first release still answer, from the one description."""

from instructions.domain.contents import Facts, Feature, Restriction, Rule, Station, Territory
from instructions.domain.particulars import particulars
from instructions.domain.trip_rows import details_of, title_of
from instructions.domain.wording import full_words

ORDER = Restriction.read(
    {"name": "Ties", "mp": "1.0", "mph": 10, "when": {"equipment": {"one_of": "hw"}}, "text": "Go."}
)
WHOM = "all trains handling “High load”"


def test_full_words():
    assert full_words(ORDER, {"hw": "High load"}) == f"Ties: 10 mph, MP 1.0. For {WHOM}.\nGo."


def test_a_trip_rows_title_and_details():
    assert title_of(ORDER) == "Ties: 10 mph"
    assert list(details_of(ORDER, {"hw": "High load"})) == [f"MP 1.0, for {WHOM}"]


def test_particulars():
    derail = Feature(type="derail", direction="west", track="2")
    assert particulars(derail) == ["Derail", "Westward only", "On track 2"]
    assert particulars(Restriction(mph=5, direction="west")) == ["Westward only"]


def test_particulars_keep_the_words_and_the_choice_of_the_release():
    station = Station(name="Ash", number="7", siding_ft=3666, symbols=("T", "Y"))
    assert particulars(station) == ["Siding 3,666 feet", "T Y"]
    assert particulars(Facts(number="9", radio=("14", "96"))) == ["Radio: 14; 96"]
    assert particulars(Feature(type="detector", symbol="%")) == ["Detector", "Symbol %"]
    assert particulars(Rule(type="signal", needs_review=True)) == []


def test_a_trip_rows_details_keep_the_words_and_the_order_of_the_release():
    work = Restriction.read({"work_limits": True, "flag_mp": "2", "in_charge": "The foreman"})
    assert list(details_of(work, {}))[1:] == ["In charge: The foreman", "Flag at MP 2.0"]
    foreign = Territory(type="foreign", direction="north", owner="Belt", tracks=("1",))
    assert list(details_of(foreign, {})) == ["Everywhere, northward", "Belt, track 1"]
