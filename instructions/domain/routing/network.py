"""A railroad's stations, and the junctions that join its lines. It knows no distances."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from ..entry.contents import MAIN_LINE, Junction, Station
from ..timetables.query_params import QuestionError, off_line_words, quoted
from ..timetables.timetable import Timetable


class LineId(NamedTuple):
    subdivision: str
    line: str

    def __str__(self) -> str:
        return self.subdivision if self.line == MAIN_LINE else f"{self.subdivision}/{self.line}"


class Node(NamedTuple):
    """A station, by its number among the stops of its line."""

    line: LineId
    number: int


class NetworkStation(NamedTuple):
    key: str
    name: str
    junctions: tuple[Junction, ...]


class LineOutline(NamedTuple):
    """The names and stations of one line, which are all that finding a route needs."""

    id: LineId
    subdivision_name: str
    name: str
    stations: tuple[NetworkStation, ...]

    @property
    def title(self) -> str:
        branch = "" if self.id.line == MAIN_LINE else f", {self.name}"
        return self.subdivision_name + branch


def outlines(timetable: Timetable) -> tuple[LineOutline, ...]:
    return tuple(
        LineOutline(
            LineId(timetable.slug, line.slug),
            timetable.name,
            line.name,
            tuple(
                NetworkStation(s.entry.key, s.name, s.entry.content.junctions) for s in line.stops
            ),
        )
        for line in timetable.lines.values()
    )


class StationBeyond(NamedTuple):
    """A station past an end of its line, where no trip can start or finish."""

    line: LineId
    station: Station


def stations_beyond(timetable: Timetable) -> tuple[StationBeyond, ...]:
    return tuple(
        StationBeyond(LineId(timetable.slug, line.slug), entry.content)
        for line in timetable.lines.values()
        for entry in line.stations_beyond
    )


def folded(name: str) -> str:
    return " ".join(name.casefold().split())


@dataclass(eq=False)
class Network:
    """A railroad's lines. Stations joined by junctions are one place, known by its lowest node."""

    lines: dict[LineId, LineOutline]
    by_name: dict[str, list[Node]] = field(default_factory=lambda: defaultdict(list))
    by_key: dict[str, list[Node]] = field(default_factory=lambda: defaultdict(list))
    joined: dict[Node, list[Node]] = field(default_factory=dict)
    junction_numbers: dict[LineId, list[int]] = field(default_factory=lambda: defaultdict(list))
    memo: dict[Any, Any] = field(default_factory=dict)
    beyond: tuple[StationBeyond, ...] = ()

    @classmethod
    def of(cls, lines: Iterable[LineOutline], beyond: Iterable[StationBeyond] = ()) -> "Network":
        network = cls({line.id: line for line in lines}, beyond=tuple(beyond))
        for node, station in network._stations():
            network.by_name[folded(station.name)].append(node)
            network.by_key[folded(station.key)].append(node)
        for node, station in network._stations():
            for junction in station.junctions:
                network._join(node, junction, station.name)
        for node in network.joined:
            network.junction_numbers[node.line].append(node.number)
        return network

    def _stations(self) -> Iterator[tuple[Node, NetworkStation]]:
        for line in self.lines.values():
            for number, station in enumerate(line.stations):
                yield Node(line.id, number), station

    def _join(self, node: Node, junction: Junction, name: str) -> None:
        line = LineId(junction.subdivision or node.line.subdivision, junction.line)
        stations = self.lines[line].stations if line in self.lines else ()
        wanted = folded(junction.station or name)
        numbers = [n for n, each in enumerate(stations) if folded(each.name) == wanted]
        numbers = numbers or [n for n, each in enumerate(stations) if folded(each.key) == wanted]
        if numbers:
            place = sorted({*self.nodes_at(node), *self.nodes_at(Node(line, numbers[-1]))})
            self.joined.update(dict.fromkeys(place, place))

    @cached_property
    def names(self) -> list[str]:
        return sorted(self.station(nodes[0]).name for nodes in self.by_name.values())

    def nodes_at(self, node: Node) -> list[Node]:
        return self.joined.get(node) or [node]

    def place(self, node: Node) -> Node:
        return self.nodes_at(node)[0]

    def station(self, node: Node) -> NetworkStation:
        return self.lines[node.line].stations[node.number]

    def named(self, written: str) -> list[Node]:
        """The stations with this name or key, which may follow a subdivision: `hill/Alder`."""
        name = folded(written)
        if found := self.by_name.get(name) or self.by_key.get(name):
            return found
        subdivision, _, name = map(str.strip, name.partition("/"))
        for index in (self.by_name, self.by_key):
            if found := [node for node in index.get(name, ()) if self._in(node, subdivision)]:
                return found
        return []

    def _in(self, node: Node, subdivision: str) -> bool:
        return subdivision in (
            node.line.subdivision,
            folded(self.lines[node.line].subdivision_name),
        )

    def places(self, parameter: str, written: str) -> frozenset[Node]:
        if nodes := self.named(written):
            return frozenset(map(self.place, nodes))
        for line, station in self.beyond:
            if folded(station.name) in (folded(written), folded(written.partition("/")[2])):
                title = f"the {self.lines[line].title}"
                raise QuestionError(parameter, off_line_words(station, title))
        raise QuestionError(parameter, f"{quoted(written)} is not a station on this railroad")
