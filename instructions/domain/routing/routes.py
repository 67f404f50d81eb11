"""Finds the route between two stations. Where there are several, the reader must choose."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ..memo import remember
from ..timetables.query_params import Given, QuestionError, optional, quoted, required
from .network import LineId, Network, Node, folded
from .route_search import MOST_ROUTES, Hop, Route, Search

_MOST_KEPT = 500


@dataclass(frozen=True, slots=True)
class Offer:
    via: str  # the value of `via` that chooses it
    words: str
    miles: float | None = None  # where mileposts tell


class SeveralRoutes(QuestionError):
    def __init__(self, offers: list[Offer], routes: Sequence[Route] = ()) -> None:
        listed = "; or ".join(f"via={offer.via} for {offer.words}" for offer in offers)
        super().__init__("via", f"there is more than one route, so choose: {listed}")
        self.offers, self.routes = offers, routes


def find_route(network: Network, given: Given) -> Route:
    """Return the one route that fits `from`, `to` and `via`, or raise QuestionError."""
    ends = [required(given, name, "name a station") for name in ("from", "to")]
    origins, goals = network.places("from", ends[0]), network.places("to", ends[1])
    if origins == goals:
        raise QuestionError("to", "that is where the trip starts")
    via = [folded(step) for step in optional(given, "via").split(",") if step.strip()]
    key = (origins, goals, *via)
    routes = remember(network.memo, key, lambda: _routes(network, origins, goals, via), _MOST_KEPT)
    if not routes:
        cause = f"no route is on record from {quoted(ends[0])} to {quoted(ends[1])}"
        raise QuestionError("to", cause)
    chosen = _chosen(network, routes, via)
    if not chosen:
        listed = " or ".join(offer.via for offer in _offers(network, routes, routes))
        raise QuestionError("via", f"no route goes by way of {quoted(','.join(via))}: use {listed}")
    if len(chosen) > 1:
        raise SeveralRoutes(_offers(network, chosen, routes), chosen[:MOST_ROUTES])
    return chosen[0]


def named_ends(network: Network, given: Given) -> list[Node]:
    """List the stations that `from` and `to` name. A route may end at one joined to them."""
    return [node for end in ("from", "to") for node in network.named(optional(given, end))]


def _routes(
    network: Network, origins: frozenset[Node], goals: frozenset[Node], via: list[str]
) -> list[Route]:
    """Find the possible routes, those with the fewest changes of line first."""
    routes = Search(network, origins, goals).routes()
    if len(routes) > 1:
        # The search stops early, so look again over just the subdivisions that were named.
        stations = [*origins, *goals, *(node for step in via for node in network.named(step))]
        within = {node.line.subdivision for each in stations for node in network.nodes_at(each)}
        within.update(step.partition("/")[0] for step in via)
        routes += Search(network, origins, goals, within).routes()
        routes += _over_one_line(network, origins, goals)
        routes += _spelt_out(network, origins, goals, via)
    return sorted(dict.fromkeys(routes), key=len)


def _over_one_line(
    network: Network, origins: frozenset[Node], goals: frozenset[Node]
) -> list[Route]:
    ends = {node.line: node.number for goal in sorted(goals) for node in network.nodes_at(goal)}
    starts = (node for origin in sorted(origins - goals) for node in network.nodes_at(origin))
    return [(Hop(line, number, ends[line]),) for line, number in starts if line in ends]


def _spelt_out(
    network: Network, origins: frozenset[Node], goals: frozenset[Node], via: list[str]
) -> list[Route]:
    """Build the route that `via` spells out in full, even if the search would not reach it."""
    here, hops = origins, []
    for name, key in zip(via[1::2], via[2::2], strict=False):
        starts = [n for place in here for n in network.nodes_at(place) if str(n.line) == name]
        ends = [node for node in network.by_key.get(key, ()) if str(node.line) == name]
        if not (starts and ends) or starts[0] == ends[0]:
            return []
        hops.append(Hop(ends[0].line, starts[0].number, ends[0].number))
        here = frozenset([network.place(ends[0])])
    return [tuple(hops)] if hops and here <= goals and _in_full(network, tuple(hops)) == via else []


def _by_lines(route: Route) -> list[str]:
    return [str(hop.line) for hop in route]


def _in_full(network: Network, route: Route) -> list[str]:
    """List a route's stations and the lines between them, which identify it uniquely."""
    steps = [network.station(Node(route[0].line, route[0].first)).key]
    for hop in route:
        steps += [str(hop.line), network.station(Node(hop.line, hop.last)).key]
    return list(map(folded, steps))


def _chosen(network: Network, routes: list[Route], via: list[str]) -> list[Route]:
    exact = [route for route in routes if via in (_by_lines(route), _in_full(network, route))]
    return exact or [r for r in routes if all(_passes(network, r, step) for step in via)]


def _passes(network: Network, route: Route, step: str) -> bool:
    names = {folded(name) for hop in route for name in _names(network, hop.line)}
    return step in names or any(
        node.line == hop.line and min(hop[1:]) <= node.number <= max(hop[1:])
        for station in network.named(step)
        for node in network.nodes_at(station)
        for hop in route
    )


def _names(network: Network, line: LineId) -> tuple[str, ...]:
    outline = network.lines[line]
    return *line, "/".join(line), outline.subdivision_name, outline.name


def _offers(network: Network, offered: list[Route], routes: list[Route]) -> list[Offer]:
    alike = Counter(tuple(_by_lines(route)) for route in routes)
    offers = []
    for route in offered[:MOST_ROUTES]:
        steps = _by_lines(route)
        via = steps if alike[tuple(steps)] == 1 else _in_full(network, route)
        hops = (
            f"{network.lines[line].title} to {network.station(Node(line, last)).name}"
            for line, _, last in route
        )
        offers.append(Offer(",".join(via), ", then ".join(hops)))
    return offers
