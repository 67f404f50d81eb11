"""The short sheet over random networks and lines: it loses nothing, and allows nothing more."""

from hypothesis import given, settings
from hypothesis import strategies as st

from instructions.domain.short_sheet.sheet import short_sheet
from instructions.printing.short_trip import short_trip
from tests.domain.trips.test_accounting_properties import laid_out, trips
from tests.support import trip_sheets
from tests.support.short_sheets import (
    missing_from,
    paper_text,
    permissions_too_wide,
    screen_text,
)
from tests.support.values import timetable_of


def assert_faithful(sheet):
    short = short_sheet(sheet)
    screen, paper = screen_text(short), paper_text(short_trip(short))
    assert missing_from(screen, short) == []
    assert missing_from(paper, short) == []
    assert permissions_too_wide(short) == []
    assert sheet.prohibitions or "prohibited" not in (screen + paper).casefold()


@settings(max_examples=200)
@given(trips(), st.sampled_from([0, 0, 137, 500]))
def test_on_any_network(trip, odd_feet):
    lines, origin, goal, track, _, known = trip
    sheet, _, timetables = laid_out(lines, origin, goal, track, known)
    if odd_feet:  # so that the rear clears between tenths
        ends = (line.name(step) for line, step in (origin, goal))
        sheet = trip_sheets.sheet_of(timetables, *ends, track=track, length_ft=odd_feet * 9)
    assert_faithful(sheet)


@settings(max_examples=200)
@given(trip_sheets.lines(), st.data(), st.sampled_from([{}, {"length_ft": 5100}]))
def test_on_any_line_with_stations_that_lack_mileposts(line, data, facts):
    lists, names, _ = line
    ends = data.draw(st.permutations(list(names.values())))[:2]
    assert_faithful(trip_sheets.sheet_of([timetable_of(**lists)], *ends, **facts))
