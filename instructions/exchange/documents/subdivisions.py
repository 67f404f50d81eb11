"""Reads one subdivision's tables into entries on its mileposts. What does not fit stays text."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from instructions.domain.entry.contents import Content, Facts, Located, Restriction, Station
from instructions.domain.entry.mileposts import Milepost

from ..vocabulary import OPPOSITE
from .headings import topic_of
from .lines import SourceLine, numbers
from .outline import DocumentSection, ScopeText
from .proposals import ParsedEntry, ReviewerNote, slug_of
from .runs import Mileage, in_order, mileage_of
from .tables.implausible_speeds import hidden_speeds
from .tables.place_lists import PlaceListReader, equations_in
from .tables.places import bound_for
from .tables.speed_headings import SpeedColumn, SpeedTable
from .tables.speed_words import UNIT
from .tables.speeds import MISREAD, SETS_SPEED, speed_rows, unread
from .tables.stations import StationTableReader, station_tables

_MILEPOSTS = ("mp", "from_mp", "to_mp")
_OTHER_TRACKS = ("siding", "turnout")
_A_SPEED = re.compile(rf"{SETS_SPEED.pattern}|m\.?p\.?h| \d\d$")
_SAYS_SPEED = re.compile(rf"{UNIT.pattern}|maximum speed")
_OFF_THE_MAIN = re.compile(
    r"(?i)\b(?:sidings?|turnouts?|crossovers?|yard (?:tracks?|trks?)|trk\. ?\d{3}|other tracks)\b"
)
_LIMITS = re.compile(r"\bM\.?P\.? ?\w?\d|\d\.\w{1,3} ?(?:to|and|[-–—]| ) ?\w{1,4}\.\w")


class SubdivisionParser:
    def __init__(self, part: ScopeText) -> None:
        self.part = part
        self.notes: list[ReviewerNote] = []
        self.headings: set[int] = set()  # lines that only head the columns of typed rows
        self._lines = {line.number: line for section in part.sections for line in section.body}
        self._columns: list[SpeedColumn] = []
        sections = [section for section in part.sections if not section.branch]
        self._note_branches()
        self.tables = self._station_tables(sections)
        self.equations = [e for each in sections for e in equations_in(each.title, each.body)]
        stations = [station for table in self.tables for station in table.stations]
        found = [each for table in self.tables for each in table.detectors]
        taken = {number for each in (*stations, *found) for number in each.lines}
        taken |= {equation.line for equation in self.equations}
        taken |= {line.number for table in self.tables for line in table.header}
        names = _by_slug([s.content.name for s in stations if isinstance(s.content, Station)])
        found += self._placeable([(each, [*self._rows(each, taken, names)]) for each in sections])
        self.directions = self._directions(found)
        self.mileage = self._mileage(stations, found)
        self.findings = [*self._runs(), *self._stations(stations), *self._on_mileposts(found)]
        self._flag_implausible_speeds()
        self._note_speeds_in_text()

    @property
    def facts(self) -> Facts:
        radio = tuple(dict.fromkeys(text for table in self.tables for text in table.radio))
        name, number = self.part.scope.name, self.part.number
        return Facts(name=name, number=number, directions=self.directions, radio=radio)

    def _note(self, message: str, lines: tuple[int, ...] = ()) -> None:
        self.notes.append(ReviewerNote(f"{self.part.scope.name}: {message}", lines))

    def _note_branches(self) -> None:
        for section in self.part.sections:
            if section.branch and any(re.search(r"\d", line.text) for line in section.body):
                message = f"“{section.title}” may have mileposts of its own, so it is kept as text."
                self._note(message, tuple(section.headings[:1]))

    def _station_tables(self, sections: list[DocumentSection]) -> list[StationTableReader]:
        kept: list[StationTableReader] = []
        bodies = (section.body for section in sections if topic_of(section.title) != "speed")
        for table in (table for body in bodies for table in station_tables(body)):
            if table.has_speeds:
                self._note("the speeds in its station table are not typed.", numbers(table.header))
            if table.measured:
                message = "its stations' distances are taken for their mileposts: check that."
                self._note(message, numbers(table.header))
            if kept and not _continues(kept[-1], table):
                message = "this station table does not go on from the first, so it is kept as text."
                self._note(message, numbers(table.header))
            else:
                kept.append(table)
        return kept

    def _rows(
        self, section: DocumentSection, taken: set[int], stations: dict[str, str]
    ) -> Iterator[ParsedEntry]:
        body = [_unnumbered(line, section) for line in section.body if line.number not in taken]
        name = self.part.scope.name.rpartition(" ")[0]
        table = SpeedTable(stations, name)
        speeds = list(speed_rows(section, body, table))
        # A later table often leaves its two columns unheaded.
        if self._columns and not table.columns and not any(map(_is_read, speeds)):
            table = SpeedTable(stations, name, columns=self._columns)
            speeds = list(speed_rows(section, body, table))
        self._columns = table.columns or self._columns
        spoken = {number for speed in speeds if self._is_placed(speed) for number in speed.lines}
        listing = PlaceListReader(section.title, stations)
        listed = list(listing.rows([line for line in body if line.number not in spoken]))
        taken = {number for each in listed for number in each.lines}
        self.headings.update(numbers(table.headings), numbers(listing.headings))
        for finding in (*(each for each in speeds if taken.isdisjoint(each.lines)), *listed):
            yield replace(finding, content=replace(finding.content, under=section.number))

    def _is_placed(self, speed: ParsedEntry) -> bool:
        return _is_read(speed) or bool(_A_SPEED.search(self._printed(speed)))

    def _placeable(
        self, rows: list[tuple[DocumentSection, list[ParsedEntry]]]
    ) -> Iterator[ParsedEntry]:
        """Yield the rows to keep as entries. Speeds given only in words are kept, for checking,
        where there are typed ones, which would otherwise pass for all that there are."""
        typed = [any(_figure(each) for each in findings) for _, findings in rows]
        on_line = any(typed)
        for (section, findings), among_typed in zip(rows, typed, strict=True):
            of_speeds = on_line and topic_of(section.title) == "speed"
            for each in findings:
                on_main = not _OFF_THE_MAIN.search(getattr(each.content, "text", ""))
                on_main = on_main and getattr(each.content, "track", "") not in _OTHER_TRACKS
                listed = among_typed or (of_speeds and on_main)
                if _is_read(each) or listed or self._names_mileposts(each, section):
                    yield each

    def _flag_implausible_speeds(self) -> None:
        for index in hidden_speeds(self.findings, self.mileage):
            speed = self.findings[index]
            assert isinstance(speed.content, Restriction)
            doubted = unread(self._printed(speed), {})
            content = replace(speed.content, mph=None, no_figure=True, text=doubted.text)
            content = replace(content, source_note=doubted.source_note)
            self.findings[index] = ParsedEntry(content, speed.lines, exact=False)
            message = "this speed is above one that covers the same track, so it has no figure."
            self._note(message, speed.lines)
        for speed in self.findings:
            if (mph := _figure(speed)) in MISREAD:
                self._note(f"check this {mph}: a scanner may read 3 as 8.", speed.lines)

    def _note_speeds_in_text(self) -> None:
        spoken = self.headings | {number for each in self.findings for number in each.lines}
        for section in self.part.sections:
            sign = _A_SPEED if topic_of(section.title) == "speed" else _SAYS_SPEED
            unspoken = (line for line in section.body if line.number not in spoken)
            if lines := [line for line in unspoken if sign.search(line.words or line.text)]:
                message = "the speeds here are only text: enter them as restrictions."
                self._note(message, numbers(lines))

    def _printed(self, finding: ParsedEntry) -> str:
        return " ".join(self._lines[number].words for number in finding.lines)

    def _names_mileposts(self, speed: ParsedEntry, section: DocumentSection) -> bool:
        """Whether a row that was not read is plainly a speed, and plainly on the mileposts."""
        printed = self._printed(speed)
        spoken = topic_of(section.title) == "speed" or _A_SPEED.search(printed)
        by_station = getattr(speed.content, "from_station", "")
        return bool(spoken and (_LIMITS.search(printed) or by_station))

    def _directions(self, found: list[ParsedEntry]) -> tuple[str, str]:
        if stated := next(filter(None, (table.directions for table in self.tables)), None):
            return stated
        marked = [way for each in found if (way := getattr(each.content, "direction", None))]
        spoken = Counter(way for line in self._lines.values() for way in bound_for(line.text))
        way = next(iter([*marked, *(way for way, _ in spoken.most_common())]), "west")
        first = way if way in ("west", "south") else OPPOSITE[way]
        self._note(
            f"the document does not say which way its mileposts run. {first.capitalize()}ward is "
            "proposed for the order in which they are listed: check it."
        )
        return first, OPPOSITE[first]

    def _mileage(self, stations: list[ParsedEntry], found: list[ParsedEntry]) -> Mileage:
        at_stations = [mp for each in stations for mp in _mileposts(each.content)]
        others = [mp for each in found if _is_read(each) for mp in _mileposts(each.content)]
        if not at_stations and not others:
            stretches = (_mileposts(each.content) for each in found)
            others = [mp for ends in stretches if len(ends) == 2 for mp in ends]
        speeds = any(map(_figure, found))
        if self.part.branched and not at_stations and not speeds:
            others = []  # nothing says which are the main line's
        mileage = mileage_of(at_stations, others, self.equations)
        lines = tuple(equation.line for equation in self.equations)
        if self.equations and not mileage.spans:
            self._note("its equations do not fit its mileposts, so no milepost is typed.", lines)
        elif mileage.spans and len(at_stations) < 2:
            self._note("it has no station table, so its mileposts may go on beyond those proposed.")
        if mileage.repeated:
            self._note("an equation repeats some mileposts. One set of them is marked X.", lines)
        return mileage

    def _runs(self) -> Iterator[ParsedEntry]:
        for run in self.mileage.runs:
            ends = {run.from_mp.units, run.to_mp.units}
            lines = [e.line for e in self.equations if {e.back.units, e.ahead.units} & ends]
            yield ParsedEntry(run, tuple(lines))

    def _stations(self, stations: list[ParsedEntry]) -> Iterator[ParsedEntry]:
        fitted = {
            index: fit
            for index, station in enumerate(stations)
            for milepost in _mileposts(station.content)
            if (fit := self.mileage.fit(milepost))
        }
        ordered = in_order([self.mileage.position(milepost) for milepost in fitted.values()])
        sound = {index for place, index in enumerate(fitted) if place in ordered}
        for index, finding in enumerate(stations):
            station = finding.content
            assert isinstance(station, Station)
            if index in sound:
                yield replace(finding, content=replace(station, mp=fitted[index]))
                continue
            why = station.source_note or f"Its milepost, {station.mp}, does not fit the line."
            self._note(f"{station.name} is proposed with no milepost. {why}", finding.lines)
            yield replace(finding, content=replace(station, mp=None, source_note=why), exact=False)

    def _on_mileposts(self, found: list[ParsedEntry]) -> Iterator[ParsedEntry]:
        for finding in found:
            content, lines = finding.content, finding.lines
            assert isinstance(content, Located)
            written = {name: mp for name in _MILEPOSTS if (mp := getattr(content, name))}
            fitted = {name: self.mileage.fit(mp) for name, mp in written.items()}
            on_line = all(fitted.values())
            if on_line and content.direction in (None, *self.directions):
                entry = replace(finding, content=replace(content, **fitted))  # type: ignore[arg-type]
            elif isinstance(content, Restriction):
                printed = self._printed(finding)
                limits = {name.removesuffix("_mp"): mp for name, mp in fitted.items()}
                placed = on_line and len(limits) == len(content.limits) > 0
                figureless = unread(printed, limits if placed else {"place": printed[:300]})
                entry = ParsedEntry(replace(figureless, under=content.under), lines, exact=False)
            else:
                self._note("this does not fit the line's mileposts, so it is kept as text.", lines)
                continue
            if not _is_read(entry):
                self._note("this speed could not be read with certainty: it has no figure.", lines)
            yield entry


def _figure(finding: ParsedEntry) -> int | None:
    return finding.content.mph if isinstance(finding.content, Restriction) else None


def _is_read(finding: ParsedEntry) -> bool:
    return finding.exact or bool(_figure(finding))


def _by_slug(names: list[str]) -> dict[str, str]:
    """Index station names by slug, leaving out any that two stations share."""
    counts = Counter(map(slug_of, names))
    return {slug: name for name in names if counts[slug := slug_of(name)] == 1 and slug}


def _unnumbered(line: SourceLine, section: DocumentSection) -> SourceLine:
    """Remove the "4.2" that opens a sentence under instruction 4: it is no milepost."""
    if section.style != "decimal":
        return line
    stem = section.number.partition(".")[0]
    number = re.match(rf"\s*{stem}\.\d\d?\s+(?=[A-Z].*(?:[a-z]\.|:|(?:Mile|MP) \d.*)$)", line.text)
    return replace(line, text=line.text[number.end() :]) if number else line


def _mileposts(content: Content) -> list[Milepost]:
    return [mp for name in _MILEPOSTS if (mp := getattr(content, name, None))]


def _continues(before: StationTableReader, after: StationTableReader) -> bool:
    """Whether a table is the rest of another, on a new page."""
    back, ahead = (
        [mp.units for station in table.stations for mp in _mileposts(station.content)]
        for table in (before, after)
    )
    if not back or not ahead:
        return False
    sign = 1 if back[-1] >= back[0] else -1
    return sign * (ahead[0] - back[-1]) > 0 and sign * (ahead[-1] - ahead[0]) >= 0
