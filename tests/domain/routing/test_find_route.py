from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from instructions.domain.routing.routes import SeveralRoutes, find_route
from instructions.domain.timetables.query_params import QuestionError
from tests.support.trip_sheets import network_of
from tests.support.values import timetable_of


def line(slug, *names, **junctions):
    """`Birch="valley"` declares a junction there."""
    stations = [
        {"key": name.lower(), "name": name}
        | {"junctions": [{"subdivision": to} for to in junctions.get(name, "").split()]}
        for name in names
    ]
    return timetable_of(slug, stations=stations)


def hops(network, origin, destination, via=""):
    route = find_route(network, {"from": origin, "to": destination, "via": via})
    return [(str(hop.line), hop.first, hop.last) for hop in route]


def offers(network, origin, destination, via=""):
    with pytest.raises(SeveralRoutes) as several:
        hops(network, origin, destination, via)
    return [offer.via for offer in several.value.offers]


TEE = network_of(line("hill", "Ash", "Box", "Cedar", Box="spur"), line("spur", "Box", "Mine"))
LOOP = network_of(
    line("hill", "Ash", "Box", "Mid", "Cedar", "Date", Box="cutoff", Cedar="cutoff"),
    line("cutoff", "Box", "Pass", "Cedar"),
)


def test_a_junction_declared_on_one_side_works_both_ways():
    assert hops(TEE, "Cedar", "Mine") == [("hill", 2, 1), ("spur", 0, 1)]
    assert hops(TEE, "mine", "ASH") == [("spur", 1, 0), ("hill", 1, 0)]


def test_a_name_at_a_junction_is_one_place():
    assert hops(TEE, "Box", "Mine") == hops(TEE, "hill/box", "Mine") == [("spur", 0, 1)]
    assert hops(TEE, "Ash", "Cedar") == [("hill", 0, 2)]


def test_stations_that_only_share_a_name_are_not_joined():
    network = network_of(line("hill", "Ash", "Box"), line("far", "Box", "Mine", "Ash"))
    assert hops(network, "Box", "Mine") == [("far", 0, 1)]
    assert offers(network, "Ash", "Box") == ["far", "hill"]
    with pytest.raises(QuestionError, match="no route is on record"):
        hops(network, "hill/Ash", "Mine")


def test_two_routes_are_offered_and_via_chooses():
    assert offers(LOOP, "Ash", "Date") == ["hill", "hill,cutoff,hill"]
    for via in ("hill", "Mid"):
        assert hops(LOOP, "Ash", "Date", via) == [("hill", 0, 4)]
    for via in ("cutoff", "pass", "hill,cutoff,hill"):
        assert len(hops(LOOP, "Ash", "Date", via)) == 3
    assert len(offers(LOOP, "Ash", "Date", "Box")) == 2


@pytest.mark.parametrize(
    ("origin", "destination", "via", "parameter"),
    [
        ("Nowhere", "Ash", "", "from"),
        ("Ash", "", "", "to"),
        ("Ash", "ash", "", "to"),
        ("Ash", "Cedar", "spur", "via"),
    ],
)
def test_what_is_wrong_is_named(origin, destination, via, parameter):
    with pytest.raises(QuestionError) as error:
        hops(TEE, origin, destination, via)
    assert error.value.parameter == parameter


def _mesh(edges):
    """One subdivision for each edge between numbered places."""
    slugs = {edge: f"s{number}" for number, edge in enumerate(edges)}
    meeting = {
        f"P{end}": " ".join(slugs[e] for e in edges if end in e) for edge in edges for end in edge
    }
    return network_of(*(line(slugs[a, b], f"P{a}", f"P{b}", **meeting) for a, b in edges))


def _paths(edges, here, goal, seen=()):
    if here == goal:
        return 1
    onward = (a + b - here for a, b in edges if here in (a, b))
    return sum(_paths(edges, each, goal, (*seen, here)) for each in onward if each not in seen)


@given(st.sets(st.sampled_from(list(combinations(range(6), 2))), min_size=1, max_size=10))
def test_the_search_agrees_with_counting_every_path(edges):
    edges = sorted(edges)
    origin, goal = edges[0][0], edges[-1][1]
    network, count, ends = _mesh(edges), _paths(edges, origin, goal), (f"P{origin}", f"P{goal}")
    if count == 0:
        with pytest.raises(QuestionError, match="no route is on record"):
            hops(network, *ends)
    elif count == 1:
        assert hops(network, *ends)
    else:
        routes = {tuple(hops(network, *ends, via)) for via in offers(network, *ends)}
        assert len(routes) == min(count, 8)


def test_a_grid_with_billions_of_routes_offers_a_few_and_takes_any_that_is_named():
    across = [(n, n + 1) for n in range(100) if n % 10 < 9]
    edges = across + [(n, n + 10) for n in range(90)]
    network = _mesh(edges)
    assert len(offers(network, "P0", "P99")) == 8
    detour = [(0, 10), (10, 20), (20, 21), (11, 21), (11, 12), (2, 12), (1, 2)]
    via = ",".join(f"s{edges.index(edge)}" for edge in detour)
    assert len(hops(network, "P0", "P1", via)) == 7
