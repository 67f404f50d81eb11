"""Sorts a timetable's entries into the parts and sections in which they are printed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any

from ..entry.contents import OTHER_TRACKS, Content, Facts, Located, Rule, Station
from ..entry.entries import Entry, ScopeName, anchor
from .extents import extent_of, lines_of
from .lines import Equation, Line, Stop
from .timetable import Timetable

# For typed entries that no numbered instruction claims.
_GENERAL = {
    "restriction": "Speeds and restrictions",
    "territory": "Territories",
    "feature": "Along the line",
}


@dataclass(frozen=True)
class Section:
    """An instruction with what is printed under it, or a general table that has no `rule`."""

    anchor: str
    title: str
    rule: Entry[Rule] | None = None
    entries: list[Entry[Any]] = field(default_factory=list)
    subsections: list["Section"] = field(default_factory=list)

    def _of(self, kind: str) -> list[Entry[Any]]:
        return [entry for entry in self.entries if entry.content.kind == kind]

    @property
    def number(self) -> str:
        return self.rule.content.number if self.rule else ""

    @property
    def restrictions(self) -> list[Entry[Any]]:
        return self._of("restriction")

    @property
    def has_track_speeds(self) -> bool:
        """Whether it lists main track speeds, which a reader might take for the full list."""
        plain = (entry.content for entry in self.restrictions if not entry.content.when)
        return any(each.mph and each.limits and each.track not in OTHER_TRACKS for each in plain)

    @property
    def places(self) -> list[Entry[Any]]:
        return self._of("territory") + self._of("feature")


@dataclass(frozen=True)
class TimetablePart:
    """What one scope says: the subdivision, its division, or the whole railroad."""

    scope: ScopeName
    facts: Entry[Facts] | None
    sections: list[Section]


def parts(timetable: Timetable) -> list[TimetablePart]:
    """Split a timetable by scope, nearest first. Track bulletins' lines are shown apart."""
    located = along_the_line(
        timetable, [*timetable.restrictions, *timetable.territories, *timetable.features]
    )
    typed = [entry for entry in located if entry.bulletin.kind != "track_bulletin"]
    rules = [entry for entry in timetable.rules if entry.bulletin.kind != "track_bulletin"]
    facts = {entry.scope: entry for entry in timetable.of(Facts)}
    above = {entry.scope for entry in timetable.entries} - {timetable.scope}
    found = []
    for scope in (timetable.scope, *sorted(above, key=lambda each: each.kind == "railroad")):
        own_rules = [entry for entry in rules if entry.scope == scope]
        own_typed = [entry for entry in typed if entry.scope == scope]
        part = TimetablePart(scope, facts.get(scope), _sections(scope, own_rules, own_typed))
        if scope == timetable.scope or part.sections or _says_something(part.facts):
            found.append(part)
    return found


def along_the_line(timetable: Timetable, entries: Sequence[Entry[Any]]) -> list[Entry[Any]]:
    """Sort entries from milepost order into station order, for stations that have no milepost."""
    lines = list(timetable.lines.values())

    def place(entry: Entry[Any]) -> tuple[int, int]:
        on = timetable.lines_of(entry)
        if not on:
            return len(lines), 0
        return lines.index(on[0]), extent_of(entry.content, on[0], by_station=True).possible.low

    return sorted(entries, key=place)


def milepost_order(timetable: Timetable, content: Content | None) -> tuple[int, int, int]:
    """Give a sort key that runs along each line in turn. What has no place on one comes last."""
    lines = list(timetable.lines.values())
    if not isinstance(content, Located) or not (
        on := lines_of(content, timetable.lines, local=True)
    ):
        return len(lines), 0, 0
    among_stations, exactly = (extent_of(content, on[0], by_station=way) for way in (True, False))
    return lines.index(on[0]), among_stations.possible.low, exactly.possible.low


def _says_something(entry: Entry[Facts] | None) -> bool:
    facts = entry.content if entry else Facts()
    return bool(facts.text or facts.radio or facts.source_note)


def _sections(
    scope: ScopeName, rules: Sequence[Entry[Rule]], typed: Sequence[Entry[Any]]
) -> list[Section]:
    of_rules = [Section(anchor(scope, rule.key), rule.content.title, rule) for rule in rules]
    numbered = {section.number: section for section in reversed(of_rules) if section.number}
    general = {
        kind: Section(f"general-{scope.kind}-{kind}", title) for kind, title in _GENERAL.items()
    }
    for entry in typed:
        (numbered.get(entry.content.under) or general[entry.content.kind]).entries.append(entry)
    speeds, *rest = general.values()
    outer = [speeds]
    for rule, section in zip(rules, of_rules, strict=True):
        parent = numbered.get(rule.content.under)
        # One level only, so that two rules which name each other are both still printed.
        if parent and parent.rule and not parent.rule.content.under:
            parent.subsections.append(section)
        else:
            outer.append(section)
    return [section for section in (*outer, *rest) if section.rule or section.entries]


def end_points(timetable: Timetable) -> str:
    """Name the main line's first and last stations, or else its mileposts, if it has either."""
    line = timetable.line()
    if len(line.stops) > 1:
        return f"{line.stops[0].name} to {line.stops[-1].name}"
    return f"MP {line.runs[0].first} to MP {line.runs[-1].last}" if line.runs else ""


def stations_beyond_in_groups(line: Line) -> list[list[Entry[Station]]]:
    """Group the stations past a line's ends that differ only in name, and came together."""
    groups = groupby(
        line.stations_beyond,
        lambda e: (replace(e.content, name="", order=None), e.bulletin.id, e.starts, e.ends),
    )
    return [list(group) for _, group in groups]


def station_rows(line: Line) -> Iterator[Stop | Equation]:
    """The stations, with each equation before the first station that is numbered from it."""
    waiting = list(line.equations)
    for stop in line.stops:
        while waiting and _lies_beyond(stop, waiting[0]):
            yield waiting.pop(0)
        yield stop
    yield from waiting


def _lies_beyond(stop: Stop, equation: Equation) -> bool:
    if stop.position == equation.position:
        return stop.entry.content.mp != equation.back
    return stop.bounds.low >= equation.position
