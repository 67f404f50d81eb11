"""Trip sheets made from plain values, and random lines to make them on."""

from datetime import timedelta
from itertools import combinations
from xml.etree import ElementTree

from hypothesis import strategies as st

from instructions.domain.charts.layout import ems
from instructions.domain.charts.svg import SIZE, WIDTH
from instructions.domain.routing.network import Network, outlines, stations_beyond
from instructions.domain.routing.routes import find_route, named_ends
from instructions.domain.trips.course import Course, CoursePart
from instructions.domain.trips.neighbors import Neighbors
from instructions.domain.trips.sheet import trip_sheet
from instructions.domain.trips.upcoming_rows import Movement
from tests.support.values import MONDAY_NOON, train

TEXT = "{http://www.w3.org/2000/svg}text"


def network_of(*timetables):
    beyond = (station for timetable in timetables for station in stations_beyond(timetable))
    return Network.of((line for each in timetables for line in outlines(each)), beyond)


def sheet_of(timetables, origin, destination, *, at=MONDAY_NOON, track="", via="", **facts):
    by_slug = {timetable.slug: timetable for timetable in timetables}
    network, ends = network_of(*timetables), {"from": origin, "to": destination, "via": via}
    parts = (
        CoursePart.between(by_slug[slug], by_slug[slug].lines[line], first, last)
        for (slug, line), first, last in find_route(network, ends)
    )
    course = Course.of(parts, named_ends(network, ends))
    move = Movement(train(**facts), track, at, at + timedelta(hours=12))
    return trip_sheet(course, move, {}, Neighbors.within(timetables))


def keys_in(*sections):
    return {entry.key for rows in sections for row in rows for entry in row.entries}


def speeds(sheet):
    return [(row.place.mp or row.place.words, row.mph) for row in sheet.rows if row.kind == "speed"]


def boxes(svg):
    for text in ElementTree.fromstring(svg).iter(TEXT):
        size, x, y = float(text.get("font-size", SIZE)), float(text.get("x")), float(text.get("y"))
        width = ems(text.text) * size
        left = x - width if text.get("text-anchor") == "end" else x
        yield text.text, left, left + width, y - size, y + size / 4


def assert_apart(labels):
    labels = list(labels)
    assert labels
    for label, left, right, top, _ in labels:
        assert left >= -0.5 and right <= WIDTH + 0.5 and top >= -0.5, label
    for one, other in combinations(labels, 2):
        across = min(one[2], other[2]) - max(one[1], other[1])
        down = min(one[4], other[4]) - max(one[3], other[3])
        assert across <= 0 or down <= 0, (one, other)


_SAYS = st.one_of(
    st.builds(dict, mph=st.integers(5, 79)),
    st.sampled_from([{"named_speed": "restricted"}, {"work_limits": True}, {"prohibited": True}]),
)
_NARROWED = st.sampled_from(
    [
        *({}, {}, {}, {"direction": "west"}, {"direction": "east"}, {"train": "passenger"}),
        *({"head_end_only": True}, {"track": "siding"}, {"track": "2"}, {"somewhere": True}),
        *({"when": {"tons": {"over": 100}}}, {"unless": {"cars": {"under": 9}}}),
        {"when": {"hours": {"from": "03:00", "to": "04:00"}}},
    ]
)


@st.composite
def lines(draw, names=None):
    """A line with an equation, as lists for `timetable_of`, and where everything truly is.

    Some stations keep their mileposts to themselves, and some lie beyond the last one.
    """
    miles = sorted(draw(st.sets(st.integers(-3, 43), min_size=2, max_size=8)))
    name = {mile: f"{'Stop' if names is None else draw(names)} {n}" for n, mile in enumerate(miles)}

    def mp(mile):
        return f"{100 + mile}" if mile <= 20 else f"{90 - mile}X"

    def end(field):
        if draw(st.booleans()):
            return (mile := draw(st.sampled_from(miles))), {f"{field}_station": name[mile]}
        return (mile := draw(st.integers(0, 40))), {field: mp(mile)}

    stations = [
        {"name": name[mile], "siding_ft": draw(st.sampled_from([None, 5000]))}
        | ({"mp": mp(mile)} if 0 <= mile <= 40 and draw(st.booleans()) else {})
        for mile in miles
    ]
    restrictions, truth = [{"key": "maximum", "mph": 80}], {}
    for number in range(draw(st.integers(0, 10))):
        (start, first), (stop, last) = end("from"), end("to")
        fields = {"key": f"r{number}", **first, **last, **draw(_SAYS), **draw(_NARROWED)}
        restrictions.append(fields)
        truth[fields["key"]] = (min(start, stop), max(start, stop), fields)
    lists = {
        "mileposts": [{"from": "100", "to": "120"}, {"from": "70", "to": "50", "suffix": "X"}],
        "stations": stations,
        "restrictions": restrictions,
        "territories": [
            {"type": "ctc", **end("from")[1], **end("to")[1]}
            for _ in range(draw(st.integers(0, 4)))
        ],
        "features": [{"type": "detector", "mp": mp(m)} for m in draw(st.sets(st.integers(0, 9)))],
    }
    return lists, name, truth
