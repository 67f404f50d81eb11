"""Trip sheets over random networks, against brute force and against the speed at each point."""

from collections import Counter
from dataclasses import replace

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from instructions.domain.entry.mileposts import MILE
from instructions.domain.speeds.governing import speed_at
from instructions.domain.speeds.rulings import Ground
from instructions.domain.trips.neighbors import Neighbors
from tests.support.networks import FACTS, STEP_FT, Run, joins, networks, timetables_of
from tests.support.trip_sheets import keys_in, sheet_of
from tests.support.values import MONDAY_NOON

STEP = MILE // 4


@st.composite
def trips(draw):
    """A network, two of its stations, a track, the truth about a train, and what of it is given."""
    lines = draw(networks())
    stations = [(line, step) for line in lines for step in line.stations]
    origin, goal = draw(st.sampled_from(stations)), draw(st.sampled_from(stations[::-1]))
    assume(goal not in (origin, joins(lines, *origin)))
    truth = {fact: draw(st.sampled_from(values)) for fact, values in FACTS.items()}
    truth["length"] = draw(st.sampled_from([0, 2, 4, 6, 12]))
    known = {fact: value for fact, value in truth.items() if draw(st.booleans())}
    return lines, origin, goal, draw(st.sampled_from(["", "1", "2", "9"])), truth, known


def laid_out(lines, origin, goal, track, known):
    """The sheet, and the same run for brute force."""
    timetables = timetables_of(lines)
    facts = {fact: value for fact, value in known.items() if fact != "length"}
    facts |= {"length_ft": known["length"] * STEP_FT} if "length" in known else {}
    ends = (line.name(step) for line, step in (origin, goal))
    sheet = sheet_of(timetables, *ends, track=track, **facts)
    by_name = {(line.subdivision, line.slug): line for line in lines}
    legs = [
        (by_name[leg.timetable.slug, leg.line.slug], leg.start // STEP, leg.end // STEP)
        for leg in sheet.course.legs
    ]
    return sheet, Run(lines, legs, track, known), timetables


def speed_on(sheet, head):
    return min(each.mph for each in sheet.profile.segments if each.start <= head * STEP <= each.end)


def governing(sheet):
    return {entry.key for each in sheet.profile.segments for entry in each.governed_by}


def orders(run):
    return {order.key: order for line in run.lines for order in line.orders}


def may_ask_more(order, run):
    """Whether keeping to the speeds that surely hold might not be enough to obey an order."""
    heads = [head for head in run.heads if run.holds(order, head, surely=False)]
    return any(not order.mph or order.mph < run.speed(head) for head in heads)


@settings(max_examples=300)
@given(trips())
def test_the_speed_at_every_point_is_that_of_brute_force(trip):
    *where, _, known = trip
    sheet, run, _ = laid_out(*where, known)

    assert [speed_on(sheet, head) for head in run.heads] == [run.speed(head) for head in run.heads]


@settings(max_examples=300)
@given(trips())
def test_each_entry_is_accounted_for_once_and_truly(trip):
    *where, _, known = trip
    sheet, run, _ = laid_out(*where, known)
    grounds = {each.entry.key: each.ground for each in sheet.rulings}
    checked, listed = keys_in(sheet.check), keys_in(sheet.rows)
    idle = Counter(row.entries[0].key for row in (*sheet.other_tracks, *sheet.not_lowest))

    assert len(grounds) == len(sheet.rulings)
    assert set(idle.values()) <= {1}
    for key, order in orders(run).items():
        ground = grounds.get(key, Ground.OFF_ROUTE)
        assert (key in checked) == (ground is Ground.UNSETTLED), key
        assert (key in governing(sheet) - checked) == (ground is Ground.LOWEST), key
        if ground.outcome in ("governs", "check"):
            assert key in listed | checked and key not in idle, key
            continue
        assert not may_ask_more(order, run), (key, ground)
        on_any_track = replace(order, track="")
        met = any(run.within(on_any_track, head, surely=True) for head in run.heads)
        for_train = run.is_for_train(order, surely=False)
        if met and for_train and not known.get("length"):
            assert key in idle, (key, ground)
        assert {
            Ground.OFF_ROUTE: not any(run.within(order, h, surely=False) for h in run.heads),
            Ground.OTHER_DIRECTION: order.way and not met,
            Ground.OTHER_CLASS: order.train == "passenger",
            Ground.OTHER_TRAINS: not for_train,
            Ground.OTHER_TRACK: order.track,
            Ground.OUTSIDE_HOURS: order.open_now is False,
            Ground.NOT_LOWEST: order.mph,
        }[ground], (key, ground)
        if any(run.holds(order, head, surely=False, at_any_hour=True) for head in run.heads):
            assert order.open_now is not False or key in keys_in(sheet.coming), key


@settings(max_examples=150)
@given(trips())
def test_the_sheet_is_no_faster_than_a_look_up_and_omits_nothing_of_it(trip):
    """A look-up cannot know by which line the train came. Brute force says where it can be."""
    *where, _, known = trip
    sheet, run, timetables = laid_out(*where, known)
    joined, heeded = Neighbors.within(timetables), keys_in(sheet.check) | governing(sheet)
    asked = {"train": sheet.train, "at": MONDAY_NOON, "track": sheet.track, "joined": joined}
    for part in sheet.course.parts:
        leg = part.leg
        for distance in range(0, leg.length + 1, STEP):
            head = (part.offset + distance) // STEP
            point = leg.timetable, leg.line, leg.position(distance)
            answer = speed_at(*point, forward=leg.forward, **asked)
            said = [*answer.governed_by, *(doubt.entry for doubt in answer.check)]
            under = {e.key for e in said if run.within(orders(run)[e.key], head, surely=False)}
            if not head:
                assert speed_on(sheet, head) <= answer.mph
                assert {doubt.entry.key for doubt in answer.check} <= heeded
            for entry in answer.governed_by:
                surely = run.within(orders(run)[entry.key], head, surely=True)
                assert speed_on(sheet, head) <= answer.mph or not surely
            for doubt in answer.check:
                key = doubt.entry.key
                assert key in heeded or key not in under or not doubt.matters(speed_on(sheet, head))


@settings(max_examples=200)
@given(trips(), st.sampled_from([*FACTS, "length"]))
def test_one_more_true_fact_removes_only_what_it_decides(trip, fact):
    *where, truth, known = trip
    before, _, _ = laid_out(*where, {name: known[name] for name in known if name != fact})
    after, run, _ = laid_out(*where, known | {fact: truth[fact]})

    gone = (keys_in(before.check) | governing(before)) - keys_in(after.check) - governing(after)

    assert [key for key in gone if may_ask_more(orders(run)[key], run)] == []
