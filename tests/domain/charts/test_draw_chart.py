from itertools import chain, groupby, pairwise
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from instructions.domain.charts.svg import line_chart, line_charts, trip_chart
from tests.support import ledger
from tests.support.trip_sheets import TEXT, assert_apart, boxes, lines, sheet_of
from tests.support.values import span, timetable_of

_BOXES_AS_DRAWN = """() => [...document.querySelectorAll("svg")].map((svg) =>
  [...svg.querySelectorAll("text")].map((text) => {
    const box = text.getBBox();
    return [text.textContent, box.x, box.x + box.width, box.y, box.y + box.height];
  }))"""


def words(svg):
    return [text.text for text in ElementTree.fromstring(svg).iter(TEXT)]


@settings(max_examples=60)
@given(lines(names=st.text("WMil 駅<&\x01", max_size=70).map("N{}".format)), st.booleans())
def test_no_labels_collide_on_random_lines(line, forward):
    lists, names, _ = line
    timetable = timetable_of(**lists)
    assert_apart(boxes(line_chart(timetable, timetable.line(), forward=forward)))
    ends = (names[min(names)], names[max(names)])[:: 1 if forward else -1]
    assert_apart(boxes(trip_chart(sheet_of([timetable], *ends, length_ft=7000))))


def test_no_labels_collide_as_a_browser_draws_them(browser):
    names = ("WWW MMM " * 9, "mmmm@%" * 9, "ONDQGH" * 9, "Jumpy quay, by the old gypsy wharf")
    stations = [{"name": name, "mp": f"MW 99990.00000{n}WW"} for n, name in enumerate(names)]
    timetable = timetable_of(
        mileposts=[span(99990, 99999, prefix="MW", suffix="WW")],
        stations=stations,
        restrictions=[{"mph": 200}, {"station": names[1], "mph": 188, "named_speed": "medium"}],
    )
    page = browser.new_page()
    page.set_content(line_chart(timetable, timetable.line()))
    [labels] = page.evaluate(_BOXES_AS_DRAWN)
    page.close()
    assert_apart(labels)


def test_the_chart_shows_what_is_on_the_line_and_says_temporary_in_words(db):
    ledger.publish(ledger.DEMO)
    ledger.publish(ledger.slow_order(direction="west"))
    timetable = ledger.timetable()
    shown = words(line_chart(timetable, timetable.line()))
    assert {"49", "25", "10", "Birch", "TWC", "Detector", "Temporary: 10 mph"} <= set(shown)
    assert "MP 32.2 = MP 30.0X" in " ".join(shown)
    assert "10" not in words(line_chart(timetable, timetable.line(), forward=False))


def test_a_name_stays_text_and_nothing_is_styled_inline():
    stations = [{"name": "<script>", "mp": "0"}, {"name": "B&O", "mp": "9"}]
    timetable = timetable_of(mileposts=[span(0, 9)], stations=stations)
    svg = line_chart(timetable, timetable.line())
    assert {"<script>", "B&O", "?", "No speed on record"} <= set(words(svg))
    assert "style=" not in svg.replace("font-style=", "") and "<style" not in svg


def test_what_holds_only_at_certain_hours_is_drawn_at_any_hour():
    nights = span(3, 4, mph=15, when={"hours": {"from": "03:00", "to": "04:00"}})
    timetable = timetable_of(mileposts=[span(0, 9)], restrictions=[{"mph": 40}, nights])
    assert "At certain hours: 15 mph" in " ".join(words(line_chart(timetable, timetable.line())))


def test_strips_for_paper_cover_the_whole_chart():
    timetable = timetable_of(mileposts=[span(0, 9)], restrictions=[{"mph": 40}])
    strips = line_charts(timetable, timetable.line(), height=200)
    heights = [int(ElementTree.fromstring(svg).get("height")) for svg in strips]
    lowest = max(label[4] for label in boxes(strips[0]))
    assert max(heights) <= 200 and sum(heights) >= lowest


@pytest.mark.parametrize("height", [120, 200, 416, 560])
def test_every_strip_shows_the_speed_that_holds_at_its_top(height):
    timetable = timetable_of(
        mileposts=[span(0, 60)],
        stations=[{"name": f"Station with a very long name {n}", "mp": str(n)} for n in range(61)],
        restrictions=[{"mph": 79}, span(20, 45, mph=65)],
    )
    strips = line_charts(timetable, timetable.line(), height=height)
    speeds = [[each for each in words(svg) if each in ("79", "65")] for svg in strips]
    assert len(strips) > 3 and all(speeds)
    assert all(before[-1] == after[0] for before, after in pairwise(speeds))
    assert [speed for speed, _ in groupby(chain(*speeds))] == ["79", "65", "79"]
    assert all(
        " ".join(words(svg)).count("Station") == " ".join(words(svg)).count("name")
        for svg in strips
    )


def test_a_line_with_nothing_to_draw_has_no_chart():
    timetable = timetable_of(stations=[{"name": "Ash"}])
    assert line_chart(timetable, timetable.line()) == ""


def test_a_restriction_with_no_figure_says_that_its_speed_is_not_shown():
    lost = span(2, 4, no_figure=True, text="The figure is lost.")
    timetable = timetable_of(mileposts=[span(0, 10)], restrictions=[{"mph": 40}, lost])
    assert "Check: speed not shown" in " ".join(words(line_chart(timetable, timetable.line())))
