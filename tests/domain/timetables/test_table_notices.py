"""An instruction that differs from its entries gets a notice, and its editor a warning."""

from dataclasses import replace
from datetime import timedelta
from itertools import count

import pytest

from instructions.domain.entry.contents import Restriction, Rule
from instructions.domain.entry.entries import Record, Source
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
