"""Finds the lines that join a route, on any subdivision, and reads their timetables on demand."""

from collections.abc import Callable, Iterable, Sequence

from ..memo import remember
from ..routing.network import LineId, Network, Node, outlines
from ..speeds.junctions import LineStop
from ..timetables.timetable import Timetable


class Neighbors:
    """Gives the stations of other lines that a network joins to a station."""

    def __init__(
        self, network: Network, known: Iterable[Timetable], read: Callable[[str], Timetable]
    ) -> None:
        self._network, self._read = network, read
        self.timetables = {each.slug: each for each in known}  # and those read since

    @classmethod
    def within(cls, timetables: Sequence[Timetable]) -> "Neighbors":
        """Join the lines of these timetables alone."""

        def build() -> Network:
            return Network.of(line for each in timetables for line in outlines(each))

        network = build() if timetables[1:] else remember(timetables[0].memo, "network", build)
        return cls(network, timetables, {each.slug: each for each in timetables}.__getitem__)

    def __call__(self, here: LineStop) -> list[LineStop]:
        own = Node(LineId(here.timetable.slug, here.line.slug), here.number)
        return [self._stop(node) for node in self._network.nodes_at(own) if node != own]

    def junctions_of(self, timetable: Timetable) -> tuple[Node, ...]:
        """List the stations at a subdivision's junctions, which another one may have declared."""
        network, lines = self._network, (LineId(timetable.slug, slug) for slug in timetable.lines)
        own = (Node(line, n) for line in lines for n in network.junction_numbers.get(line, ()))
        return tuple(node for each in own for node in network.nodes_at(each))

    def _stop(self, node: Node) -> LineStop:
        slug, line = node.line
        timetable = remember(self.timetables, slug, lambda: self._read(slug))
        return LineStop(timetable, timetable.lines[line], node.number)
