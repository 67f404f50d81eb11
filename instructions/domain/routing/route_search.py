"""A bounded search for the shortest few routes between two places."""

from bisect import bisect_left, bisect_right
from collections import defaultdict, deque
from collections.abc import Collection, Iterator
from typing import NamedTuple

from .network import LineId, Network, Node

MOST_ROUTES = 8  # a railroad with many loops has millions
_MOST_SEARCHED = 60_000  # places looked at for further routes, once two are known


class Hop(NamedTuple):
    """A run over one line, between the stops with these numbers."""

    line: LineId
    first: int
    last: int


Route = tuple[Hop, ...]


class Search:
    """Finds routes by Yen's algorithm over the junctions. It never misses that a second exists."""

    def __init__(
        self,
        network: Network,
        origins: frozenset[Node],
        goals: frozenset[Node],
        within: Collection[str] | None = None,
    ) -> None:
        self.network, self.within = network, within
        self.origins, self.goals = sorted(origins), goals
        self.searched = 0
        self.ends: dict[LineId, list[int]] = defaultdict(list)
        for node in origins | goals:
            self.ends[node.line].append(node.number)

    def routes(self) -> list[Route]:
        first = self._shortest(self.origins, set(), set())
        found: list[Route] = []
        waiting = [first] if first else []
        while waiting and len(found) < MOST_ROUTES:
            path = min(waiting, key=len)
            waiting.remove(path)
            found.append(path)
            for other in self._branches(path, found):
                if other not in waiting:
                    waiting.append(other)
                if self.searched > _MOST_SEARCHED:
                    break
            if self.searched > _MOST_SEARCHED:
                found += waiting
                break
        return [_merged(path) for path in found[:MOST_ROUTES]]

    def _branches(self, path: Route, found: list[Route]) -> Iterator[Route]:
        """For each place on a path, yield the shortest new route that branches off there."""
        behind = set(self.origins)
        for number, hop in enumerate(path):
            root, here = path[:number], self._start(hop)
            taken = {other[number] for other in found if other[:number] == root}
            behind.add(here)
            if rest := self._shortest([here] if root else self.origins, behind, taken):
                yield root + rest

    def _shortest(self, starts: list[Node], behind: set[Node], taken: set[Hop]) -> Route:
        reached: dict[Node, Hop | None] = dict.fromkeys(starts)
        queue = deque(starts)
        while queue:
            self.searched += 1
            for hop in self._hops(queue.popleft()):
                place = self.network.place(Node(hop.line, hop.last))
                if hop in taken or place in reached or place in behind:
                    continue
                reached[place] = hop
                if place in self.goals:
                    return self._traced(reached, place)
                queue.append(place)
        return ()

    def _traced(self, reached: dict[Node, Hop | None], place: Node) -> Route:
        hops = []
        while hop := reached[place]:
            hops.append(hop)
            place = self._start(hop)
        return tuple(reversed(hops))

    def _start(self, hop: Hop) -> Node:
        return self.network.place(Node(hop.line, hop.first))

    def _hops(self, place: Node) -> Iterator[Hop]:
        """Yield a hop to the next junction or end of the trip, each way on each line at a place."""
        for line, number in self.network.nodes_at(place):
            if self.within is None or line.subdivision in self.within:
                junctions = self.network.junction_numbers.get(line, ())
                marks = sorted([*junctions, *self.ends.get(line, ())])
                before, after = marks[: bisect_left(marks, number)], bisect_right(marks, number)
                for mark in (*before[-1:], *marks[after : after + 1]):
                    yield Hop(line, number, mark)


def _merged(path: Route) -> Route:
    """Join consecutive hops that run straight through a junction on the same line."""
    hops = [path[0]]
    for hop in path[1:]:
        if (hop.line, hop.first) == (hops[-1].line, hops[-1].last):
            hops[-1] = hops[-1]._replace(last=hop.last)
        else:
            hops.append(hop)
    return tuple(hops)
