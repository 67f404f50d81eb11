"""The track charts and the milepost box of a subdivision's page."""

from typing import Any

from django import template
from django.template import Context
from django.utils.safestring import mark_safe

from instructions.domain.charts.svg import line_chart
from instructions.domain.entry.conditions import TrainClass
from instructions.domain.entry.contents import Restriction, Territory
from instructions.domain.text.wording import direction_words, sentence
from instructions.domain.timetables.lines import Line
from instructions.domain.timetables.timetable import Timetable
from instructions.views.trip.milepost import box_fields

register = template.Library()


@register.inclusion_tag("trip/box.html", takes_context=True)
def milepost_box(context: Context, timetable: Timetable) -> dict[str, Any]:
    shared = {name: context[name] for name in ("railroad", "visit")}
    return shared | {"timetable": timetable, "box": box_fields(timetable, {})}


@register.inclusion_tag("trip/line_charts.html")
def track_charts(timetable: Timetable) -> dict[str, Any]:
    drawn = ((line, _figures(timetable, line)) for line in timetable.lines.values())
    return {"lines": [(line, figures) for line, figures in drawn if figures]}


def _figures(timetable: Timetable, line: Line) -> list[tuple[str, str]]:
    """Draw a line's charts: one for all trains and both directions, unless something differs."""
    restrictions = [entry.content for entry, _ in timetable.placed(Restriction, line)]
    territories = [entry.content for entry, _ in timetable.placed(Territory, line)]
    one_way = any(each.direction for each in (*restrictions, *territories))
    classed = any(
        each.train or any(test.train for test in each.when + each.unless) for each in restrictions
    )
    trains: list[TrainClass] = ["freight", "passenger"] if classed else ["freight"]
    figures: list[tuple[str, str]] = []
    for train in trains:
        for forward in (True, False) if one_way else (True,):
            who = f"{train} trains" if classed else "all trains"
            way = direction_words(line.direction(forward))
            caption = f"{way}, {who}" if one_way else f"Both directions, {who}; shown {way}"
            if svg := line_chart(timetable, line, forward=forward, train=train):
                figures.append((sentence(caption), mark_safe(svg)))  # noqa: S308 - escaped
    return figures
