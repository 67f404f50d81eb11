"""An instruction that differs from its entries gets a notice, and its editor a warning."""

import re
from dataclasses import replace
from datetime import timedelta
from itertools import count

import pytest

from instructions.domain.entry.contents import Restriction, Rule
from instructions.domain.entry.entries import Record, Source
from instructions.domain.timetables.sections import parts
from instructions.domain.timetables.short_sections import short_section
from instructions.domain.timetables.table_notices import table_notice
from instructions.domain.validation.timetable_checks import check_timetable
from tests.domain.timetables.test_short_sections import GRADE, cell
from tests.support.values import MONDAY_NOON, span, timetable_of

ITEM = {"key": "item", "number": "1", "title": "Item", "text": GRADE}
UNDER = {"under": "1"}
_ids = count(1_000_000)


def ordered(*orders, text=GRADE, entries=None):
    """Each order is a list of entries, or of keys to cancel. They are numbered from 1."""
    timetable = timetable_of(
        mileposts=[span(0, 20)],
        rules=[ITEM | {"text": text}],
        restrictions=[each | UNDER for each in entries or map(cell, "abcd")],
    )
    for n, lines in enumerate(orders, 1):
        at = MONDAY_NOON + timedelta(days=n)
        source = Source(id=n + 1, kind="general_order", number=str(n), effective=at)
        blank = Record(
            id=0,
            key="",
            kind="",
            scope=timetable.scope,
            content=None,
            bulletin=source,
            starts=at,
            ends=None,
        )
        timetable = timetable.changed(record(blank, line) for line in lines)
    return timetable


def record(blank, line):
    if isinstance(line, str):
        return replace(blank, id=next(_ids), key=line)
    fields = {name: value for name, value in line.items() if name != "key"}
    content = (Rule if "number" in line else Restriction).read(fields)
    return replace(blank, id=next(_ids), key=line["key"], content=content)


def notice(timetable):
    return table_notice(timetable.rules[0], timetable)


def said(timetable):
    return [f"{each.bulletin.label} {each.words}" for each in notice(timetable).conflicts]


def warnings(timetable):
    return [each for each in check_timetable(timetable) if each.code == "table_differs"]


@pytest.mark.parametrize("under", [UNDER, {}, {"under": "2"}])
@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"mph": 10}, "(Was: 15 mph.)"),
        ({"mph": 20}, "sets: 20 mph"),
        ({"mph": 10, "direction": "east"}, "For eastward trains"),
        ({"mph": 20, "train": "passenger"}, "For passenger trains"),
        ({"to": "16.0"}, "sets: 15 mph, MP 10.0 to MP 16.0"),
        ({"text": "Set the retainers."}, "Set the retainers."),
    ],
)
def test_a_changed_entry_is_given_in_a_notice_and_its_cell_keeps_its_figure(under, change, words):
    timetable = ordered([cell("d", **change) | under])
    (line,) = said(timetable)
    assert line.startswith("General Order No. 1 sets: ") and words in line
    assert notice(timetable).text == GRADE.replace("15 mph", "15 mph **(see notice)**")
    assert [each.advisory for each in warnings(timetable)] == [True]


def test_a_cancel_is_given_with_the_lower_entry_that_took_its_place():
    canceled, lower = said(ordered(["d", cell("d", key="e", mph=10)]))
    assert canceled.startswith("General Order No. 1 canceled: 15 mph")
    assert lower.startswith("General Order No. 1 sets: 10 mph")


def test_the_notice_names_the_last_of_several_orders():
    (line,) = said(ordered([cell("d", mph=12)], [cell("d", mph=10)]))
    assert line.startswith("General Order No. 2 sets: 10 mph") and "Was: 15 mph" in line


@pytest.mark.parametrize("line", [cell("d", mph=10), cell("d", mph=10) | UNDER, "d"])
@pytest.mark.parametrize("text", [GRADE, "| Grade | Heavy |\n|-|-|\n| The hill | 15 |"])
def test_rewording_an_instruction_does_not_clear_its_notice(line, text):
    reworded = ITEM | {"text": f"Take care.\n\n{text}"}
    for orders in ([[line], [reworded]], [[line, reworded]]):
        assert said(ordered(*orders, text=text))[0].startswith("General Order No. 1 ")


@pytest.mark.parametrize("mph", [10, 20])
def test_a_table_changed_without_its_entry_gives_both_figures(mph):
    timetable = ordered([ITEM | {"text": GRADE.replace("15 mph", f"{mph} mph")}])
    (line,) = said(timetable)
    assert f"No. 1 prints {mph} in the table, but Timetable No. 1 sets: 15 mph" in line
    assert line.endswith("Use the lower figure.") and len(warnings(timetable)) == 1


def test_a_figure_in_a_sentence_is_overtaken_too():
    first = {"text": "Keep to 20 mph on the bridge.", "entries": [span(1, 2, mph=20, key="it")]}
    assert len(said(ordered([span(1, 2, mph=10, key="it")], **first))) == 1
    mended = ITEM | {"text": "Keep to 10 mph on the bridge."}
    assert said(ordered([span(1, 2, mph=10, key="it"), mended], **first)) == []


MENDED = ITEM | {"text": GRADE.replace("15 mph", "10 mph")}


@pytest.mark.parametrize(
    "orders",
    [
        [],
        [[cell("d", mph=10) | UNDER, MENDED]],
        [[cell("d", mph=10)], [MENDED]],
        [[cell("d", mph=10)], [cell("d") | UNDER]],
        [["d", ITEM | {"text": GRADE.replace("15 mph", "No restriction")}]],
        [["d", cell("d", key="e") | UNDER]],
        [[cell("d", name="Grade", source_note="Faint.")]],
        [[span(1, 2, mph=10, key="elsewhere")]],
    ],
)
def test_a_table_that_agrees_with_its_entries_has_no_notice(orders):
    timetable = ordered(*orders)
    assert said(timetable) == [] and warnings(timetable) == []


LIMITS = "| Limits | MPH |\n|-|-|\n| MP 4.0 to MP 5.0 | 30 |\n| MP 10.0 to MP 12.0 | 35 |"
ROWS = {"text": LIMITS, "entries": [span("4.0", "5.0", mph=30), span("10.0", "12.0", mph=35)]}


def marked(timetable):
    return re.findall(r"(\d+)(?: mph)? \*\*\(see notice", notice(timetable).text)


@pytest.mark.parametrize(
    ("line", "figures"),
    [
        (span(2, 15, mph=10), ["30", "35"]),
        (span(2, 15, mph=32), ["35"]),
        (span("10.5", 11, mph=10), ["35"]),
        (span("4.5", 8, mph=10, direction="east", train="freight", track="2"), ["30"]),
        ({"mp": "12.0", "mph": 10}, ["35"]),
        ({"mph": 25}, ["30", "35"]),
        (span(2, 15, mph=35), []),
        (span(5, 10, mph=10), []),
        (span(2, 15, mph=10, track="siding"), []),
        ({"mph": 10, "when": {"equipment": {"one_of": "plow"}}}, []),
        ({"mph": 10, "place": "On the wye"}, []),
    ],
)
def test_a_lower_order_on_the_same_track_is_given_once_whatever_its_limits(line, figures):
    timetable = ordered([line | {"key": "new"}], **ROWS)
    assert marked(timetable) == figures and len(said(timetable)) == bool(figures)
    for words in said(timetable):
        assert words.startswith(f"General Order No. 1 sets: {line['mph']} mph")
        assert words.endswith("Use the lower figure.")
    assert short_section(parts(timetable)[0].sections[-1], timetable).rest.entries == []


def test_a_lower_order_marks_only_the_cells_for_its_trains_and_outlasts_a_rewording():
    heavy = span(8, 12, key="new", mph=20, when={"tpob": {"at_least": 90}})
    timetable = ordered([heavy], [ITEM | {"text": f"Take care.\n\n{GRADE}"}])
    assert "| 90 to 120 | 30 mph **(see notice)** | 15 mph |" in notice(timetable).text
    assert marked(timetable) == ["30"]
    eastward = [span("4.0", "5.0", mph=30, direction="east")]
    text = "| Eastward | MPH |\n|-|-|\n| MP 4.0 to MP 5.0 | 30 |"
    westward = span(2, 15, key="new", mph=10, direction="west")
    assert said(ordered([westward], text=text, entries=eastward)) == []


def test_a_lower_order_overtakes_a_figure_in_a_sentence():
    first = {"text": "Keep to 20 mph on the bridge.", "entries": [span(1, 2, mph=20)]}
    assert len(said(ordered([span(0, 5, mph=10, key="new")], **first))) == 1


@pytest.mark.parametrize(
    "table",
    [
        f"{LIMITS}\n| MP 15.0 to MP 16.0 | 10 |",
        f"{LIMITS}\n| Between MP 15.0 and 16.0 (curve) | 10 mph |",
        f"{LIMITS}\n\n| From | To | Speed |\n|-|-|-|\n| 15.0 | 16.0 | 10 |",
        f"{LIMITS}\n\nSpeeds:\n\n| Mileposts | Frt |\n|-|-|\n| 15.0-16.0 | 10 |",
    ],
)
def test_a_row_with_no_entry_gets_a_warning_and_a_notice(table):
    added = ITEM | {"text": table}
    timetable = ordered([added], **ROWS)
    (line,) = said(timetable)
    assert line.startswith("General Order No. 1 gives a speed only in this table: MP 15.0 to MP 16")
    assert marked(timetable) == ["10"]
    assert ["MP 15.0 to MP 16.0" in each.message for each in warnings(timetable)] == [True]
    for other in ({"mph": 20}, {"to": "15.5"}, {"from": "1", "track": "siding"}):
        assert warnings(ordered([added, span(15, 16, key="new", mph=10) | other], **ROWS))
    assert said(ordered([added, span("15.0", "16.0", key="new", mph=10) | UNDER], **ROWS)) == []


@pytest.mark.parametrize(
    "table", ["| Cars | MPH |\n|-|-|\n| 15 to 16 | 10 |", "| MP | Tons |\n|-|-|\n| 15 to 16 | 10 |"]
)
def test_a_row_without_both_limits_and_a_speed_needs_no_entry(table):
    assert said(ordered([ITEM | {"text": f"{LIMITS}\n\n{table}"}], **ROWS)) == []
