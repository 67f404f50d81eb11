"""A typed entry is left to an instruction's table only if the table says the same."""

from dataclasses import replace
from datetime import timedelta

import pytest

from instructions.domain.timetables.sections import parts
from instructions.domain.timetables.short_sections import short_section
from tests.support.values import span, timetable_of

GRADE = """Between MP 10.0 and MP 14.0, take the speed from this table.

| Tons per operative brake | Under 200 tons per dynamic brake axle | 200 to 300 |
| --- | --- | --- |
| Under 90 | 35 mph | 30 mph |
| 90 to 120 | 30 mph | 15 mph |"""
LIGHT, HEAVY = {"under": 90}, {"at_least": 90, "at_most": 120}
FEW, MANY = {"under": 200}, {"at_least": 200, "at_most": 300}
CELLS = {
    "a": (LIGHT, FEW, 35),
    "b": (LIGHT, MANY, 30),
    "c": (HEAVY, FEW, 30),
    "d": (HEAVY, MANY, 15),
}
ZONES = """| From | To | Passenger, mph | Freight, mph |
| --- | --- | --- | --- |
| 1 | 2 | 50 | 40 |
| 2 | 9 | 30 | 30 |"""


def cell(key, /, **changes):
    tpob, axle, mph = CELLS[key]
    when = {"tpob": tpob, "tons_per_db_axle": axle}
    return span("10.0", "14.0", key=key, mph=mph, when=when) | changes


def shortened(text, restrictions=(), features=(), later=()):
    """The entries with a key in `later` come from a general order."""
    timetable = timetable_of(
        rules=[{"key": "item", "number": "1", "title": "Item", "text": text}],
        restrictions=[each | {"under": "1"} for each in restrictions],
        features=[each | {"under": "1"} for each in features],
    )

    def ordered(entry):
        starts = entry.starts + timedelta(days=1)
        order = replace(entry.bulletin, id=2, kind="general_order", effective=starts)
        return replace(entry, bulletin=order, starts=starts) if entry.key in later else entry

    timetable = replace(timetable, entries=tuple(map(ordered, timetable.entries)))
    return short_section(parts(timetable)[0].sections[0], timetable)


def rows(short):
    return [entry.key for entry in short.rest.entries]


@pytest.mark.parametrize(
    "text",
    [
        f"{GRADE}\n\nOn the siding only.",
        f"{GRADE}\n\nExcept when dynamic brakes are working.",
        f"From November 1 through March 31. {GRADE}",
        f"From 07:00 to 09:00. {GRADE}",
    ],
)
def test_words_that_narrow_a_table_keep_its_entries_in_rows(text):
    assert rows(shortened(text, map(cell, "abcd"))) == [*"abcd"]


def test_entries_that_a_table_gives_stand_in_its_cells():
    short = shortened(GRADE, map(cell, "abcd"))
    assert rows(short) == []
    at = {entry.key: address for address, entry in short.in_cells.items()}
    assert at == {"a": (4, 1), "b": (4, 2), "c": (5, 1), "d": (5, 2)}


@pytest.mark.parametrize(
    "change",
    [
        {"mph": 30},  # the figure of the cell beside it, and of the one below
        {"mph": 20},
        {"to": "15.0"},
        {"when": {"tpob": {"under": 95}, "tons_per_db_axle": FEW}},
        {"when": {"tpob": LIGHT}},
        {"when": None},
        {"text": "Set the retainers."},
        {"head_end_only": True},
        {"stop": True},
        {"track": "siding"},
        {"named_speed": "restricted"},
        {"flag_mp": "8.0"},
    ],
)
def test_an_entry_that_differs_from_its_cell_keeps_its_row(change):
    entry = {name: value for name, value in cell("a", **change).items() if value is not None}
    assert rows(shortened(GRADE, [entry, *map(cell, "bcd")])) == ["a"]


@pytest.mark.parametrize(
    ("entry", "has_row"),
    [
        (span(1, 2, mph=40, train="freight"), False),
        (span(2, 9, mph=30, train="passenger"), False),
        (span(1, 2, mph=50, train="freight"), True),
        (span(1, 2, mph=40, train="passenger"), True),
        (span(1, 2, mph=40), True),
        (span(1, 9, mph=30, train="freight"), True),
        ({"mph": 30, "train": "freight"}, True),
    ],
)
def test_a_figure_counts_only_in_its_own_row_and_column(entry, has_row):
    assert bool(rows(shortened(ZONES, [entry]))) == has_row


@pytest.mark.parametrize(
    "text",
    [
        "| Where | mph |\n|-|-|\n| MP 1 to MP 2, when wet | 20 |",
        "| Where | mph |\n|-|-|\n| MP 1 to MP 2, westward | 20 |",
        "| Where | mph when wet |\n|-|-|\n| MP 1 to MP 2 | 20 |",
        "For freight trains:\n\n| Where | mph |\n|-|-|\n| MP 1 to MP 2 | 20 |",
        "On sidings:\n\n| Where | mph |\n|-|-|\n| MP 1 to MP 2 | 20 |",
        "| Where | Hand brakes |\n|-|-|\n| MP 1 to MP 2 | 20 |",
        "Mind your speed.\n\n| Where | Hand brakes |\n|-|-|\n| MP 1 to MP 2 | 20 |",
        "Keep to 20 mph from MP 1 to MP 2.",
    ],
)
def test_a_text_that_says_less_than_the_entry_does_not_stand_for_it(text):
    assert (
        rows(shortened("| Where | mph |\n|-|-|\n| MP 1 to MP 2 | 20 |", [span(1, 2, mph=20)])) == []
    )
    assert rows(shortened(text, [span(1, 2, mph=20, key="it")])) == ["it"]


@pytest.mark.parametrize(
    "text",
    [
        "| Where | mph |\n|-|-|\n| MP 1 to MP 2, Eastbound | 20 |",
        "| Eastbound | mph |\n|-|-|\n| MP 1 to MP 2 | 20 |",
        "| Loaded coal trains | mph |\n|-|-|\n| MP 1 to MP 2 | 20 |",
        "| Where | Main line, mph |\n|-|-|\n| MP 1 to MP 2 | 20 |",
        "| Where | Trains | mph |\n|-|-|-|\n| MP 1 to MP 2 | Coal | 20 |",
        "| Where | Tons over | mph |\n|-|-|-|\n| MP 1 to MP 2 | 5000 | 20 |",
        "Eastbound:\n\n| Where | mph |\n|-|-|\n| MP 1 to MP 2 | 20 |",
        "Loaded coal trains:\n\n| Where | mph |\n|-|-|\n| MP 1 to MP 2 | 20 |",
        "| Where | mph |\n|-|-|\n| MP 1 to MP 2 | 20 |\n\nThese are for hot days.",
        (
            "Coal:\n\n| Where | mph |\n|-|-|\n| MP 1 to MP 2 | 20 |\n\n"
            "Others:\n\n| Where | mph |\n|-|-|\n| MP 3 to MP 4 | 20 |"
        ),
    ],
)
def test_a_table_for_fewer_trains_does_not_stand_for_an_entry_for_all(text):
    entry = span(1, 2, mph=20, key="it", name="Loaded coal trains")
    assert rows(shortened(text, [entry])) == ["it"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Under 90", "Over 90"),
        ("Under 90", "90"),
        ("Under 90", "Under 90, coal"),
        ("Under 200", "Over 200"),
        ("Tons per operative brake", "Cars"),
        ("Tons per operative brake", "Tons"),
        ("take the", "eastbound, take the"),
        ("take the", "coal trains take the"),
        ("take the", "when it is wet, take the"),
        ("MP 14.0", "MP 12.0, but not to MP 14.0"),
        ("15 mph |", "15 mph |\n\nThis applies to unit coal."),
        ("MP 14.0,", "MP 14.0:\n\n| A | B |\n|-|-|\n| C | D |\n\nElsewhere,"),
    ],
)
def test_a_table_with_another_condition_or_place_does_not_stand_for_an_entry(old, new):
    assert rows(shortened(GRADE.replace(old, new), [cell("a")])) == ["a"]


@pytest.mark.parametrize(
    "change", [{"direction": "east"}, {"train": "freight"}, {"unless": {"cars": {"under": 90}}}]
)
def test_an_entry_for_fewer_trains_than_its_cell_keeps_its_row(change):
    assert rows(shortened(GRADE, [cell("a", **change)])) == ["a"]


def test_a_later_entry_keeps_its_row_to_cite_its_bulletin():
    assert rows(shortened(GRADE, map(cell, "abcd"), later="d")) == ["d"]


def test_a_reworded_instruction_stands_only_for_the_figures_that_it_kept():
    reworded = GRADE.replace("15 mph", "20 mph")
    assert rows(shortened(reworded, map(cell, "abcd"), later=["item"])) == ["d"]


def test_a_feature_is_left_to_a_row_that_says_all_of_it_and_its_note_is_kept():
    text = "Derails:\n\n| Station | Where |\n|-|-|\n| Ash | East end |\n| Elm | West end |"
    derails = [
        {
            "key": "ash",
            "type": "derail",
            "station": "Ash",
            "place": "East end",
            "source_note": "Faint.",
        },
        {"key": "elm", "type": "derail", "station": "Elm", "place": "East end"},
    ]
    short = shortened(text, features=derails)
    assert rows(short) == ["elm"] and short.notes == ["Source note, Ash (East end): Faint."]


@pytest.mark.parametrize(
    "headings",
    [
        "Between mileposts | Passenger | Freight",
        "Limits | Psgr | Frt",
        "MP | Psgr. M.P.H. | Frt. M.P.H.",
    ],
)
def test_the_usual_headings_prove_each_class_its_own_column(headings):
    text = f"Permanent speed restrictions\n\n| {headings} |\n|-|-|-|\n| 1.0 and 2.0 | 40 | 30 |"
    for passenger, freight, kept in ((40, 30, 0), (30, 40, 2)):
        entries = [span(1, 2, mph=passenger, train="passenger")]
        entries += [span(1, 2, mph=freight, train="freight")]
        assert len(rows(shortened(text, entries))) == kept
