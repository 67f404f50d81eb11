from dataclasses import dataclass, fields, replace

import pytest

from instructions.domain.easings import strictness
from instructions.domain.easings.finding import easings_between
from instructions.domain.easings.wording import eased_words
from instructions.domain.entry.contents import Restriction
from tests.support.values import keys, span, timetable_of

CURVE = span(10, 12, key="curve", mph=25)
LINE = [span(0, 30, key="line")]
NIGHT = {"hours": {"from": "22:00", "to": "04:00"}}


def hill(*restrictions, mileposts=LINE, **lists):
    maximum = {"key": "maximum", "mph": 49}
    return timetable_of(mileposts=mileposts, restrictions=[maximum, *restrictions], **lists)


def eased(before, after):
    return keys(easings_between(before, after))


def with_facts(timetable, **given):
    facts, *others = timetable.entries
    changed = replace(
        facts, id=-facts.id - len(repr(given)), content=replace(facts.content, **given)
    )
    return replace(timetable, entries=(changed, *others))


@pytest.mark.parametrize(
    "change",
    [
        {"mph": 30},
        {"to": "11.9"},
        {"direction": "west"},
        {"train": "freight"},
        {"track": "2"},
        {"track": "siding"},
        {"head_end_only": True},
        {"somewhere": True},
        {"mph": None, "named_speed": "restricted"},
        {"when": {"cars": {"over": 50}}},
        {"unless": {"cars": {"under": 50}}},
    ],
)
def test_every_way_of_letting_some_train_go_faster_is_an_easing(change):
    assert eased(hill(CURVE), hill(CURVE | change)) == ["curve"]


@pytest.mark.parametrize(
    "successors",
    [
        [CURVE | {"mph": 20}],
        [CURVE | {"to": "13", "name": "Renamed", "text": "Sharp.", "flag_mp": "8"}],
        [CURVE | {"mph": None, "prohibited": True}],
        [span(10, 11, mph=25), span(11, 12, mph=10)],
        [CURVE | {"train": "freight"}, span(9, 13, mph=20, train="passenger")],
        [CURVE | {"direction": "west"}, span(9, 13, mph=20, direction="eastward")],
    ],
)
def test_what_is_at_least_as_strict_everywhere_is_no_easing(successors):
    assert eased(hill(CURVE), hill(*successors)) == []


@pytest.mark.parametrize(
    ("narrow", "wide"),
    [
        ({"when": {"tons": {"over": 5000}}}, {"when": {"tons": {"at_least": 5000}}}),
        ({"when": {"tons": {"under": 90}, "cars": {"over": 9}}}, {"when": {"cars": {"over": 8}}}),
        ({"when": {"engine": {"one_of": "A1"}}}, {"when": {"engine": {"one_of": ["A1", "B2"]}}}),
        ({"when": NIGHT}, {"when": {"hours": {"from": "21:00", "to": "05:00"}}}),
        ({"when": {"days": "sat"}}, {"when": {"days": ["sat", "sun"]}}),
        ({"unless": {"cars": {"under": 50}}}, {"unless": {"cars": {"under": 40}}}),
        ({"track": "1"}, {"track": "1 and 2"}),
    ],
)
def test_holding_more_trains_is_no_easing_and_holding_fewer_is(narrow, wide):
    assert eased(hill(CURVE | narrow), hill(CURVE | wide)) == []
    assert eased(hill(CURVE | wide), hill(CURVE | narrow)) == ["curve"]


def test_a_night_that_runs_past_its_day_is_not_covered_by_the_day():
    nights, days = ({"when": {"days": "sat"} | hours} for hours in (NIGHT, {}))

    assert eased(hill(CURVE | nights), hill(CURVE | days)) == ["curve"]


def test_it_gives_the_highest_speed_that_is_left():
    (easing,) = easings_between(hill(CURVE), hill(span(10, 11, mph=30), span(11, 14, mph=35)))

    assert easing.mph == (25, 35)


def test_a_new_field_is_an_easing_until_somebody_says_otherwise():
    @dataclass(frozen=True, kw_only=True)
    class Extended(Restriction):
        weather: str = ""

    dry, wet = (Extended(mph=25, weather=each) for each in ("dry", "wet"))

    assert strictness.weaker_fields(dry, wet) == ["weather"]


@pytest.mark.parametrize("table", ["_WORDING", "_PLACING", "_AS_STRICT"])
def test_every_exempted_field_exists(table):
    listed = getattr(strictness, table)

    assert all({*names} <= {f.name for f in fields(shape)} for shape, names in listed.items())


class TestLayout:
    def test_moving_a_station_eases_only_what_it_shortens(self):
        slow = {"key": "slow", "from": "5", "to_station": "B", "mph": 10}
        far, near = (hill(slow, stations=[{"key": "b", "name": "B", "mp": mp}]) for mp in "98")

        assert (eased(far, near), eased(near, far)) == (["slow"], [])

    def test_swapping_the_directions_or_the_run_eases_what_is_one_way(self):
        one_way = span(1, 2, key="downhill", direction="west", mph=10)
        swapped, turned = {"directions": ("east", "west")}, {"mileposts": [span(30, 0, key="line")]}
        before = hill(CURVE, one_way)

        assert eased(before, hill(CURVE, one_way, **swapped)) == ["downhill"]
        assert eased(before, hill(CURVE, one_way, **turned)) == ["downhill"]
        assert eased(before, hill(CURVE, one_way, **swapped, **turned)) == []

    def test_putting_runs_in_another_order_eases_what_spanned_them(self):
        runs = [span(0, 9, key=prefix, prefix=prefix) for prefix in "ABC"]
        slow = span("A 5", "C 5", key="slow", mph=10)

        assert eased(hill(slow, mileposts=runs), hill(slow, mileposts=runs[::2] + runs[1:2])) == [
            "slow"
        ]

    def test_a_new_equation_inside_a_restriction_is_no_easing(self):
        runs = [span(0, 11, key="line"), span("11.2", 30, key="beyond")]

        assert eased(hill(CURVE), hill(CURVE, mileposts=runs)) == []

    def test_a_line_with_no_mileposts_is_compared_in_station_order(self):
        def line(names, end):
            slow = {"key": "slow", "from_station": "A", "to_station": end, "mph": 10}
            return hill(slow, mileposts=[], stations=[{"key": n, "name": n} for n in names])

        assert eased(line("ABCD", "B"), line("ABCD", "C")) == []
        assert eased(line("ABCD", "C"), line("ABCD", "B")) == ["slow"]
        assert eased(line("ABCD", "C"), line("ACBD", "C")) == ["slow"]

    def test_a_limit_with_no_milepost_does_not_hold_up_a_lowering(self):
        stations = [{"key": "a", "name": "A", "mp": "6"}, {"key": "b", "name": "B"}]
        short, long = (
            hill({"key": "slow", "from": mp, "to_station": "B", "mph": 10}, stations=stations)
            for mp in "54"
        )

        assert (eased(short, long), eased(long, short)) == ([], ["slow"])

    def test_a_time_zone_moves_only_what_has_hours(self):
        before = with_facts(
            hill(CURVE, span(1, 2, key="night", mph=5, when=NIGHT)), time_zone="UTC"
        )

        assert eased(before, with_facts(before, time_zone="America/Denver")) == ["night"]
        assert eased(before, with_facts(before, time_zone="Etc/UTC")) == []

    def test_a_junction_that_moves_or_comes_to_end_its_line_is_an_easing(self):
        def line(mp, *others):
            junction = {"key": "b", "name": "B", "mp": mp, "junctions": {"subdivision": "valley"}}
            return hill(stations=[{"key": "a", "name": "A", "mp": "0"}, junction, *others])

        beyond = {"key": "c", "name": "C", "mp": "30"}

        assert eased(line("9"), line("5")) == eased(line("29", beyond), line("29")) == ["b"]
        assert eased(line("29"), line("29", beyond)) == []


YARD = span(1, 3, key="it", type="yard_limits")
DERAIL = {"key": "it", "mp": "4", "type": "derail"}
RULE = {"key": "it", "number": "7", "text": "Do not exceed 10 MPH."}
AMENDS = {"key": "it", "type": "amendment", "amends": "93", "text": "See below."}
STATION = {"key": "it", "name": "B", "mp": "9"}
JUNCTION = {"subdivision": "valley"}


@pytest.mark.parametrize(
    ("name", "before", "after", "words"),
    [
        ("rules", RULE, None, "removes 7"),
        (
            "rules",
            RULE,
            RULE | {"text": "Do not exceed 40 MPH."},
            "rewords 7: it takes out “10” and puts in “40”",
        ),
        ("rules", RULE, RULE | {"equipment": "crane"}, "changes 7"),
        ("rules", RULE, RULE | span(1, 2), "changes 7"),
        ("rules", None, AMENDS | {"action": "deletes"}, "sets aside all or part of a rule"),
        ("territories", YARD, None, "removes Yard limits"),
        ("territories", YARD, YARD | {"to": "2"}, "to Yard limits, MP 1.0 to MP 2.0"),
        ("territories", None, YARD | {"rulebook": "other"}, "under another rulebook"),
        ("territories", YARD, YARD | {"to": "20", "tracks": ["1", "2"]}, "changes Yard limits"),
        ("features", DERAIL, None, "removes Derail"),
        ("features", DERAIL, DERAIL | {"direction": "west"}, "changes Derail"),
        (
            "stations",
            STATION | {"text": "Stop."},
            STATION,
            "affects B, MP 9.0, and changes its text",
        ),
        ("stations", STATION, STATION | {"junctions": JUNCTION | {"straight": True}}, "junctions"),
    ],
)
def test_protection_in_words_counts(name, before, after, words):
    on_track_two = CURVE | {"track": "2"}
    was, now = (hill(on_track_two, **{name: [each] if each else []}) for each in (before, after))

    (easing,) = easings_between(was, now)

    assert easing.in_words
    assert words in eased_words(easing)


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        ("rules", None, RULE),
        ("rules", RULE, RULE | {"key": "moved", "text": "Do not exceed\n10 MPH.", "order": 3}),
        ("rules", None, AMENDS | {"action": "adds"}),
        ("rules", AMENDS | {"action": "deletes"}, AMENDS | {"action": "deletes", "under": "4"}),
        ("territories", YARD, YARD | {"to": "5", "name": "Alder yard"}),
        ("territories", None, YARD | {"tracks": ["1", "2"]}),
        ("features", DERAIL, DERAIL | {"name": "Mill derail", "text": "Leave it locked."}),
        ("stations", STATION, None),
        ("stations", STATION, STATION | {"siding_ft": 4000, "junctions": JUNCTION}),
    ],
)
def test_words_that_take_nothing_away_are_no_easing(name, before, after):
    was, now = (hill(CURVE, **{name: [each] if each else []}) for each in (before, after))

    assert eased(was, now) == []


@pytest.mark.parametrize(
    ("change", "fields_eased"),
    [
        ({"rulebook": "other"}, [("rulebook",)]),
        ({"equipment": {"crane": "Cranes over 200 tons"}}, [("equipment",)]),
        ({"equipment": {}}, [("equipment",)]),
        ({"equipment": {"crane": "Cranes", "cranes": "Big hooks"}}, [("equipment",)]),
        ({"equipment": {"crane": "Cranes", "logs": "Log cars"}, "radio": ("14",)}, []),
    ],
)
def test_a_heading_eases_by_its_rulebook_and_its_meanings(change, fields_eased):
    cranes = hill(CURVE | {"when": {"equipment": {"one_of": "crane"}}})
    before = with_facts(cranes, rulebook="own", equipment={"crane": "Cranes"})

    assert [e.fields for e in easings_between(before, with_facts(before, **change))] == fields_eased


def test_a_restrictions_cause_may_change_as_it_is_lowered_but_not_its_commands():
    before = hill(CURVE | {"text": "Stop and inspect."})

    for successor in (CURVE, CURVE | {"to": "12.01"}, CURVE | {"key": "twin"}):
        assert eased(before, hill(successor)) == ["curve"]
    assert eased(before, hill(CURVE | {"mph": 24, "text": "Ties."})) == ["curve"]
    assert eased(before, hill(CURVE | {"mph": 10, "text": "Ties: stop and inspect."})) == []
    for text, keys_eased in (("Loads: 10 mph.", ["curve"]), ("25 mph, for ties.", [])):
        assert eased(hill(CURVE | {"text": text}), hill(CURVE | {"mph": 20})) == keys_eased
    assert eased(hill(CURVE | {"text": "Ties."}), hill(CURVE | {"mph": 10, "text": "Rail."})) == []
