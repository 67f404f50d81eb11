"""One line of a trip sheet, already in words, so that page, paper and JSON cannot differ."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal, NamedTuple, get_args

from ..entry.contents import Content, Located, Restriction
from ..entry.entries import Entry, Source
from ..text.description import Description, describe
from ..text.wording import (
    sentence,
    speed_words,
)
from ..timetables.extents import Extent, extent_of
from .course import CoursePart, Place, located

# Rows at one spot are listed in this order.
Kind = Literal[
    "leg", "equation", "station", "territory_ends", "territory", "speed", "restriction",
    "work_limits", "check", "starts", "ends", "feature", "instruction",
]  # fmt: skip
KINDS: tuple[Kind, ...] = get_args(Kind)

STEEP_DROP = 20  # mph: a greater one is flagged


@dataclass(frozen=True, kw_only=True, slots=True)
class TripRow:
    kind: Kind
    part: CoursePart
    run: int  # from the origin: for order and for the chart, and not always a distance
    until: int  # where it ends, likewise
    place: Place
    title: str
    details: tuple[str, ...] = ()
    entries: tuple[Entry[Content], ...] = ()  # what it was made from
    mph: int | None = None  # 0 is prohibited
    drop: int = 0  # by how much the speed falls here, if that is steep
    holds: tuple[str, ...] = ()  # those of `details` that say what to keep to until the rear clears
    at: datetime | None = None  # of a row that starts or ends something
    reason: str = ""  # why it must be checked
    needs: frozenset[str] = frozenset()  # the facts that would settle that
    other_track: bool = False  # it is on a track that this train is not asked to use
    touches_only: bool = False  # its limits lie beyond an end of a leg, and include that end
    for_equipment: bool = False  # an instruction with no place, about what the train has

    @property
    def temporary(self) -> bool:
        return any(entry.temporary for entry in self.entries)

    @property
    def prohibited(self) -> bool:
        return (
            self.mph == 0
            and self.kind in ("speed", "restriction", "starts")
            and not self.other_track
        )

    @property
    def sources(self) -> list[Source]:
        return list(dict.fromkeys(entry.bulletin for entry in self.entries))

    @property
    def cited(self) -> list[Entry[Content]]:
        """One entry for each source to name. The sheet's heading names the edition for the rest."""
        told = (
            entry
            for entry in self.entries
            if isinstance(entry.content, Restriction) or entry.bulletin.kind != "timetable"
        )
        return list({(e.bulletin.id, e.starts, e.ends): e for e in told}.values())

    @property
    def texts(self) -> list[str]:
        """The entries' own text, in Markdown."""
        texts = (getattr(entry.content, "text", "") for entry in self.entries)
        return list(dict.fromkeys(filter(None, texts)))


class EntryOnRoute(NamedTuple):
    """An entry that is, or may be, on a part of the route."""

    part: CoursePart
    entry: Entry[Located]
    extent: Extent

    @classmethod
    def of(cls, part: CoursePart, entry: Entry[Located]) -> "EntryOnRoute":
        leg = part.leg
        return cls(part, entry, extent_of(entry.content, leg.line, by_station=leg.by_station))

    @property
    def touches_only(self) -> bool:
        """Whether it lies wholly before or after the leg, but for the point where they meet."""
        start, end = self.part.leg.run_to(self.extent.possible)
        at_an_end = end == 0 or start == self.part.leg.length
        return start < end and at_an_end and self.entry.content.track != "turnout"

    @property
    def beside_route(self) -> bool:
        """Whether it is on another line, or on its own line but outside the leg."""
        return not (self.part.on_route and self.part.touches(self.extent))

    def row_at(self, kind: Kind, run: int) -> TripRow:
        """Make its row. One beside the route is listed at `run`, under no milepost."""
        row = self.row(kind)
        return replace(row, run=run, until=run, place=Place("", "")) if self.beside_route else row

    def row(self, kind: Kind) -> TripRow:
        part, content = self.part, self.entry.content
        said = describe(content, part.leg.timetable)
        # Another line's mileposts are not the route's.
        run, until = part.span(content, self.extent) if part.on_route else (0, 0)
        place = self._place(run) if part.on_route else Place("", "")
        here = place.mp == str(content.mp) or place.words == f"at {content.station}"
        placed = here and not self.beside_route
        return TripRow(
            kind=kind,
            part=part,
            run=run,
            until=until,
            place=place,
            title=said.title,
            details=tuple(detail_lines(content, said, placed=placed)),
            entries=(self.entry,),
            mph=content.speed if isinstance(content, Restriction) else None,
        )

    def _place(self, run: int) -> Place:
        """Name a row's place, unless it was only guessed to put the row in order."""
        by_station = self.part.leg.by_station
        exact = all(isinstance(end, str) == by_station for end in self.entry.content.limits)
        if not located(self.extent) or (self.extent.doubt and not exact):
            return Place("", "")
        return self.part.place(run, ahead=True)


def in_order(rows: Iterable[TripRow]) -> tuple[TripRow, ...]:
    return tuple(sorted(rows, key=lambda row: (row.run, row.part.offset, KINDS.index(row.kind))))


def steep(before: int | None, after: int | None) -> int:
    drop = before - after if before and after else 0
    return drop if drop > STEEP_DROP else 0


def detail_lines(content: Located, said: Description, *, placed: bool = False) -> Iterator[str]:
    """Lay out where an entry is, for whom, and its details. `placed`: the row gives its point."""
    where = sentence(said.place)
    if said.whom:
        yield f"{where}, for {said.whom}"
    elif said.place and (where not in (f"MP {content.mp}", content.station) or not placed):
        yield where
    in_title = ["number"] if getattr(content, "number", "") in said.title.split() else []
    yield from said.details_without("type", "symbol", *in_title)
    if isinstance(content, Restriction) and content.no_figure and content.source_note:
        yield content.source_note


def grouped(rows: Sequence[TripRow]) -> list[TripRow]:
    """Merge the rows of one table, which share a name and limits, into one row to check."""
    groups: dict[object, list[TripRow]] = {}
    for number, row in enumerate(rows):
        content = row.entries[0].content
        assert isinstance(content, Restriction)
        alike = row.needs and content.name and not row.temporary
        key = (id(row.part.leg), content.name, content.limits, content.place) if alike else number
        groups.setdefault(key, []).append(row)
    return [group[0] if len(group) == 1 else _as_one(group) for group in groups.values()]


def _as_one(rows: list[TripRow]) -> TripRow:
    first = max(rows, key=lambda row: len(row.needs))
    content = first.entries[0].content
    assert isinstance(content, Restriction)
    restrictions = [
        e.content for r in rows for e in r.entries if isinstance(e.content, Restriction)
    ]
    speeds = dict.fromkeys(map(speed_words, sorted(restrictions, key=lambda r: r.speed or 0)))
    return replace(
        first,
        title=f"{content.name}: {' or '.join(speeds)}",
        details=tuple(
            f"{sentence(speed_words(restriction))}: {'. '.join(row.details)}"
            for row, restriction in zip(rows, restrictions, strict=True)
        ),
        entries=tuple(entry for row in rows for entry in row.entries),
        mph=min((row.mph for row in rows if row.mph is not None), default=None),
        drop=max(row.drop for row in rows),
        needs=frozenset().union(*(row.needs for row in rows)),
    )
