"""Asks which station was meant, where two have one name or nearly."""

import re
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from typing import NamedTuple

from ..timetables.query_params import Given, optional
from .network import Network, Node, folded
from .route_search import Search

_MOST_CHOICES = 8


class StationQuestion(NamedTuple):
    end: str  # "from" or "to"
    words: str  # they lead up to the choices
    choices: list[tuple[str, str]]  # what to ask for, and its name with its subdivision
    blocks: bool = False  # no sheet is made until it is answered


def station_questions(network: Network, given: Given) -> list[StationQuestion]:
    """Ask about each end of a trip whose name could mean another station."""
    written = {end: optional(given, end) for end in ("from", "to")}
    if not all(written.values()):
        return []
    pairs = (("from", "to"), ("to", "from"))
    asked = (
        _question(network, end, written[end], written[other], chosen=bool(optional(given, "via")))
        for end, other in pairs
    )
    return [each for each in asked if each.choices]


def _question(
    network: Network, end: str, written: str, other: str, *, chosen: bool
) -> StationQuestion:
    own = _by_place(network, network.named(written))
    if not own:
        names = [name for name in network.by_name if _holds_words(name, written)]
        names = names or get_close_matches(folded(written)[:100], network.by_name, cutoff=0.75)
        alike = _by_place(network, (node for name in names for node in network.by_name[name]))
        return StationQuestion(end, "Did you mean", _choices(network, alike.values()))
    goals = frozenset(map(network.place, network.named(other)))
    if own.keys() == goals:
        return StationQuestion(end, "", [])
    if len(own) > 1 and goals:
        reached = [n for at, n in own.items() if Search(network, frozenset([at]), goals).routes()]
        choices = _choices(network, reached)
        if len(choices) > 1 and not chosen:
            return StationQuestion(end, f"More than one station is named {written}", choices, True)
    if folded(written) not in network.by_name or len(own) > 1:
        return StationQuestion(end, "", [])  # a key or a subdivision has told them apart
    near = _by_place(network, _nearly(network, written))
    (node,) = own.values()
    words = f"{network.station(node).name} is on the {network.lines[node.line].title}. Did you mean"
    return StationQuestion(end, words, _choices(network, (near[e] for e in near if e not in own)))


def _by_place(network: Network, nodes: Iterable[Node]) -> dict[Node, Node]:
    """Keep one station for each place, since a junction is on each of its lines."""
    places: dict[Node, Node] = {}
    for node in nodes:
        places.setdefault(network.place(node), node)
    return places


def _words(name: str) -> list[str]:
    return re.findall(r"\w+", name.casefold().replace(".", "").replace("'", ""))


def _holds_words(name: str, written: str) -> bool:
    typed = _words(written)
    return bool(typed) and set(typed) <= set(_words(name))


def _nearly(network: Network, written: str) -> Iterator[Node]:
    """Yield the stations that add one word to a name, or anything after a comma or a bracket."""
    typed = _words(written)
    for name, nodes in network.by_name.items() if typed else ():
        if name[:1] == typed[0][:1]:
            words, stem = _words(name), _words(re.split("[,(]", name)[0])
            if typed in (words, words[:-1], stem):
                yield from nodes


def _choices(network: Network, nodes: Iterable[Node]) -> list[tuple[str, str]]:
    """Name each station in the plainest way that means it alone, leaving out any that has none."""
    choices = []
    for node in list(nodes)[:_MOST_CHOICES]:
        station, slug = network.station(node), node.line.subdivision
        ways = (station.name, f"{slug}/{station.name}", f"{slug}/{station.key}")
        alone = (
            w for w in ways if [*_by_place(network, network.named(w))] == [network.place(node)]
        )
        if way := next(alone, None):
            choices.append((way, f"{station.name} ({network.lines[node.line].title})"))
    return choices
