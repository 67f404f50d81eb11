"""Random networks of lines, and a brute-force reading of what holds a train on them.

Places are whole steps of a quarter mile. Stations and limits stand only on even steps, so that
there is always a step between two of them.
"""

from dataclasses import dataclass, field, replace
from itertools import product

from hypothesis import strategies as st

from tests.support.values import timetable_of

STEP_FT, LONGEST = 1320, 12
WAYS = {1: "west", -1: "east"}
# Each fact that a condition can test, and a value on either side of the test.
FACTS = {"power_axles": (6, 30), "db_axles": (4, 20), "equipment": ("", "crane")}
TESTS = {
    "power_axles": {"over": 10},
    "db_axles": {"over": 10},
    "equipment": {"one_of": "crane"},
}
HOURS = {True: {"from": "11:00", "to": "13:00"}, False: {"from": "20:00", "to": "22:00"}}
TRACKS = {"1": "1", "MT2": "2", "7": "7", "siding": "siding", "turnout": "turnout"}


@dataclass(eq=False)
class Order:
    key: str
    line: "Track"
    low: int
    high: int
    mph: int | None  # None is a named speed
    way: int = 0
    train: str | None = None
    head_end_only: bool = False
    track: str = ""
    when: tuple = ()
    unless: tuple = ()
    open_now: bool | None = None  # None: at all hours


@dataclass(eq=False)
class Track:
    subdivision: str
    slug: str
    stations: list
    falling: bool  # its mileposts
    orders: list = field(default_factory=list)
    declared: list = field(default_factory=list)  # (low, high, tracks)
    links: dict = field(default_factory=dict)  # step: (line, step, faces, straight)

    @property
    def end(self):
        return self.stations[-1]

    def mp(self, step):
        return f"{100 + (-step if self.falling else step) / 4}"

    def name(self, step):
        return f"{self.subdivision} {self.slug} {step}"


@st.composite
def _order(draw, line, key):
    spots = st.sampled_from(line.stations) | st.integers(0, line.end // 2).map(lambda n: 2 * n)
    low, high = sorted((draw(spots), draw(spots)))

    def sometimes(*values, otherwise):
        return draw(st.sampled_from([otherwise] * 2 * len(values) + list(values)))

    tests = [(fact,) for fact in FACTS] + [("power_axles", "equipment")]
    return Order(
        key,
        line,
        low,
        high,
        draw(st.sampled_from([0, 10, 10, 20, 30, 40, 50, None])),
        sometimes(1, -1, otherwise=0),
        sometimes("freight", "passenger", otherwise=None),
        sometimes(True, otherwise=False),
        draw(st.sampled_from(["", "", "", "", "turnout", *TRACKS])),
        sometimes(*tests, otherwise=()),
        sometimes(("db_axles",), otherwise=()),
        sometimes(True, False, otherwise=None),
    )


@st.composite
def networks(draw):
    """Up to three lines, each joined to an earlier one at a station of its own."""
    lines = []
    for number in range(draw(st.sampled_from([2, 3, 1]))):
        marks = sorted({0, *draw(st.sets(st.integers(1, 12), min_size=1, max_size=3))})
        branch = number and draw(st.booleans())
        place = ("hill", f"b{number}") if branch else (f"s{number}" if number else "hill", "main")
        line = Track(*place, [2 * mark for mark in marks], draw(st.booleans()))
        line.orders = [Order(f"top{number}", line, 0, line.end, draw(st.sampled_from([45, 60])))]
        line.orders += [draw(_order(line, f"r{number}{n}")) for n in range(draw(st.integers(0, 6)))]
        for _ in range(draw(st.integers(0, 2))):
            ends = sorted(2 * draw(st.integers(0, line.end // 2)) for _ in "ab")
            line.declared.append((*ends, draw(st.sampled_from([("1", "2"), ("1", "2"), ("2",)]))))
        free = [(each, at) for each in lines for at in each.stations if not joins(lines, each, at)]
        if free:
            (other, at), own = draw(st.sampled_from(free)), draw(st.sampled_from(line.stations))
            faces = draw(st.sampled_from([0, 1, -1])) if 0 < at < other.end else 0
            other.links[at] = (line, own, faces, not faces and draw(st.sampled_from([0, 0, 1])))
            side, step = draw(st.sampled_from([(other, at), (line, own)]))
            turnout = draw(_order(side, f"turnout{number}"))
            side.orders.append(replace(turnout, low=step, high=step, track="turnout"))
        lines.append(line)
    return lines


def joins(lines, line, step):
    """The other line and step at a junction, if there is one here."""
    for each in lines:
        for at, (other, own, _, _) in each.links.items():
            if (each, at) == (line, step):
                return other, own
            if (other, own) == (line, step):
                return each, at
    return None


def timetables_of(lines):
    slugs = dict.fromkeys(line.subdivision for line in lines)
    return [
        timetable_of(slug, **_lists([e for e in lines if e.subdivision == slug])) for slug in slugs
    ]


def _lists(lines):
    lists = {"mileposts": [], "stations": [], "restrictions": [], "territories": []}
    for line in lines:
        lists["mileposts"].append(_limits(line, 0, line.end, by_name=False))
        for step in line.stations:
            station = {"line": line.slug, "name": line.name(step), "mp": line.mp(step)}
            if step in line.links:
                other, own, faces, straight = line.links[step]
                link = {
                    "subdivision": other.subdivision,
                    "line": other.slug,
                    "faces": WAYS.get(faces),
                }
                station["junctions"] = link | {
                    "station": other.name(own),
                    "straight": bool(straight),
                }
            lists["stations"].append(station)
        lists["restrictions"] += map(_written, line.orders)
        lists["territories"] += [
            _limits(line, low, high) | {"type": "main_tracks", "tracks": tracks}
            for low, high, tracks in line.declared
        ]
    return lists


def _limits(line, low, high, *, by_name=True):
    def end(name, step):
        named = by_name and step in line.stations and step % 4
        return {f"{name}_station": line.name(step)} if named else {name: line.mp(step)}

    return {"line": line.slug, **end("from", low), **end("to", high)}


def _written(order):
    when = {fact: TESTS[fact] for fact in order.when}
    when |= {} if order.open_now is None else {"hours": HOURS[order.open_now]}
    says = {None: {"named_speed": "restricted"}, 0: {"prohibited": True}}
    return {
        "key": order.key,
        **_limits(order.line, order.low, order.high),
        **says.get(order.mph, {"mph": order.mph}),
        "direction": WAYS.get(order.way),
        "train": order.train,
        "head_end_only": order.head_end_only,
        "track": order.track,
        "when": [when] if when else [],
        "unless": [{fact: TESTS[fact] for fact in order.unless}] if order.unless else [],
    }


@dataclass
class Run:
    """A freight train's way over a network. `legs` are (line, first step, last step)."""

    lines: list
    legs: list
    track: str
    facts: dict  # those given: `length`, in steps, and any of FACTS

    def __post_init__(self):
        # At each step of the route: the (line, step, way) there. A junction has two.
        self.path, self.junctions = [[]], {}
        for number, (line, first, last) in enumerate(self.legs):
            way = 1 if last > first else -1
            self.path[-1].append((line, first, way))
            if number:
                self.junctions[len(self.path) - 1] = tuple(self.path[-1])
            self.path += [[(line, step, way)] for step in range(first + way, last + way, way)]
        self.heads = range(len(self.path))

    def speed(self, head):
        """The lowest figure that surely holds the train."""
        orders = (order for line in self.lines for order in line.orders)
        return min(o.mph for o in orders if o.mph is not None and self.holds(o, head, surely=True))

    def holds(self, order, head, *, surely, at_any_hour=False):
        if order.open_now is False and not at_any_hour:
            return False
        return self.is_for_train(order, surely=surely) and self.within(order, head, surely=surely)

    def is_for_train(self, order, *, surely):
        """An exception that cannot be decided is not granted."""
        outcomes = []
        for values in product(*([self.facts[f]] if f in self.facts else FACTS[f] for f in FACTS)):
            high = {
                fact for fact, value in zip(FACTS, values, strict=True) if value == FACTS[fact][1]
            }
            outcomes.append(
                (high >= set(order.when), bool(order.unless) and high >= set(order.unless))
            )
        if order.train == "passenger" or all(excepted for _, excepted in outcomes):
            return False
        return (all if surely else any)(holds for holds, _ in outcomes)

    def within(self, order, head, *, surely):
        """Whether some part of the train is, or may be, in an order's limits and on its track."""
        length = self.facts.get("length", 0 if surely else LONGEST) * (not order.head_end_only)
        return any(
            line is order.line
            and order.low <= step <= order.high
            and (order.way in (0, way) or not way)
            and (order.track == "turnout" if turnout else self._on_track(order, step))
            for line, step, way, turnout in self._under(head, length, surely=surely)
        )

    def _on_track(self, order, step):
        restricted = TRACKS.get(order.track, "")
        if restricted in ("siding", "turnout"):
            return False
        near = [each for each in (step - 1, step, step + 1) if order.low <= each <= order.high]
        near = near if step % 2 == 0 else [step]  # where they stop being two, it holds
        return restricted == self.track or not all(
            self._two(order.line, restricted, s) for s in near
        )

    def _two(self, line, restricted, step):
        declared = {
            name for low, high, names in line.declared if low <= step <= high for name in names
        }
        return {restricted, self.track} <= declared

    def _under(self, head, length, *, surely):
        """(line, step, way, whether in a turnout) for all that the train covers, or may."""
        for index in range(max(head - length, 0), head + 1):
            yield from ((*point, False) for point in self.path[index])
            if index in self.junctions and self._diverges(*self.junctions[index]):
                yield from self._turnouts(*self.junctions[index], surely=surely)
        if length > head:
            yield from self._behind(*self.path[0][0], length - head, surely=surely)
        for index, junction in self.junctions.items():
            if 0 <= head - index <= length:
                yield from self._pulling_past(*junction, head - index, surely=surely)

    def _turnouts(self, arrival, onward, *, surely):
        """A train that reverses goes through the turnout the other way."""
        for (line, step, way), side in ((arrival, 1), (onward, -1)):
            faces = self._faces(line, step)
            yield line, step, -way if faces == -way * side else way, True
            if not (faces or surely) and self._goes_on(line, step, way * side):
                yield line, step, -way, True

    def _behind(self, line, step, way, room, *, surely, came=None):
        for back in range(room + 1):
            here = step - way * back
            yield line, here, way, False
            joined = joins(self.lines, line, here)
            if surely or not joined or back == room or joined[0] is came:
                continue
            for other_way in (1, -1):
                arrival, onward = (*joined, other_way), (line, here, way)
                if self._goes_on(*joined, -other_way) and self._faces(line, here) != way:
                    yield from self._behind(*arrival, room - back, surely=False, came=line)
                    if self._diverges(arrival, onward):
                        yield from ((*point, True) for point in (arrival, onward))

    def _pulling_past(self, arrival, onward, since, *, surely):
        """What the train still covers of it, when it has gone `since` steps from the junction."""
        if surely and "length" not in self.facts:
            return
        for (line, step, way), side in ((arrival, 1), (onward, -1)):
            faces, toward = self._faces(line, step), way * side
            may = not faces and self._goes_on(line, step, toward)
            if faces == -toward or (may and not surely):
                steps = range(self.facts.get("length", LONGEST) + 1 - since)
                yield from ((line, step + toward * n, 0, False) for n in steps)

    def _goes_on(self, line, step, way):
        return 0 <= step + way <= line.end

    def _faces(self, line, step):
        return line.links[step][2] if step in line.links else 0

    def _straight(self, *points):
        return any(line.links[step][3] for line, step, _ in points if step in line.links)

    def _diverges(self, arrival, onward):
        going_on = self._goes_on(*arrival) or self._goes_on(*onward[:2], -onward[2])
        return going_on and not self._straight(arrival, onward)
