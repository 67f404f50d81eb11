"""Words what is left to check: in the table where it has a place, else in a list of limits."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ..entry.contents import Restriction
from ..speeds.accounting import NO_TRACK_SPEED, own_reasons
from ..speeds.in_words import SHORT_TEXT
from ..speeds.reaches import Doubt
from ..text.wording import sentence
from ..timetables.extents import AMONG_STATIONS, extent_of
from ..trips.course import CoursePart
from ..trips.rows import steep
from ..trips.sheet import TripSheet
from .limits import Standing, at_worst, awaited, standing
from .lines import UNKNOWN, SheetLine, said_once, with_places
from .phrases import (
    asks,
    bulletin_tag,
    described,
    fact_words,
    has_hours,
    named_speed,
    phrases,
    short_time,
    where,
    whom_briefly,
)
from .steps import OpenChecks

OFF_ROUTE = "On track that joins this route"
_MOST_OFF_ROUTE = 3  # at one point: more would bury the route's own


class CheckWords:
    """Makes the lines of checks. It gives each one's text once."""

    def __init__(self, sheet: TripSheet, checks: OpenChecks, in_bulletins: set[int]) -> None:
        self._sheet, self._checks, self.in_bulletins = sheet, checks, in_bulletins
        self._quoted = set(in_bulletins)
        self.off_route: list[SheetLine] = []  # summed up in the table, and listed after it

    def lines(self, bare: SheetLine, doubts: Iterable[Doubt], mph: int | None) -> list[SheetLine]:
        """Fill in a line for each check that begins at a point. A table's rows share a line."""
        groups: dict[object, dict[int, Doubt]] = {}
        for doubt in sorted(doubts, key=self.is_off_route):
            content = doubt.entry.content
            alike = awaited(doubt) and content.name and doubt.entry.id not in self.in_bulletins
            key = (content.name, content.limits, content.place) if alike else doubt.entry.id
            groups.setdefault(key, {}).setdefault(doubt.entry.id, doubt)
        on_route: list[SheetLine] = []
        beside: list[SheetLine] = []
        asked: list[Restriction] = []
        for group in ([*each.values()] for each in groups.values()):
            line = self._line(bare, group, mph)
            if self.is_off_route(group[0]) and not line.temporary:
                beside.append(replace(line, part=self._sheet.course.part_of(group[0].reach.leg)))
                asked += (each.entry.content for each in group)
            else:
                on_route.append(line)
        if len(beside) <= _MOST_OFF_ROUTE:
            return list(said_once([*on_route, *(replace(e, part=bare.part) for e in beside)]))
        self.off_route += (replace(line, mp="") for line in beside)
        lead = f"{len(beside)} restrictions on track that joins here: {at_worst(asked)}"
        return [
            *said_once(on_route),
            replace(bare, lead=lead, words="They are listed after this table"),
        ]

    def is_off_route(self, doubt: Doubt) -> bool:
        return not self._sheet.course.part_of(doubt.reach.leg).on_route

    def still(self, doubts: Iterable[Doubt]) -> str:
        """Name checks that were given earlier, and are still open."""
        lowest: dict[str, int | None] = {}
        for entry in sorted((each.entry for each in doubts), key=lambda e: e.content.mph or 0):
            content, ordered = entry.content, entry.id in self.in_bulletins
            name = bulletin_tag(entry.bulletin) if ordered else content.name
            name = name or "an instruction" * (entry.id in self._checks.in_words)
            sure = bool(name) and not content.beyond_figure
            lowest.setdefault(name or asks(content), content.mph if sure else None)
        names = [f"{name} ({mph} mph)" if mph else name for name, mph in lowest.items()]
        more = f"; and {len(names) - 2} more above" if len(names) > 2 else ""
        return f"Still check: {'; '.join(names[:2])}{more}" if names else ""

    def _line(self, bare: SheetLine, doubts: Sequence[Doubt], mph: int | None) -> SheetLine:
        first, entries = doubts[0], tuple(doubt.entry for doubt in doubts)
        entry, content = first.entry, first.entry.content
        part = self._sheet.course.part_of(first.reach.leg)
        own = part is bare.part
        worded = self._checks.in_words.get(entry.id)
        place = where(worded or entry, part, from_mp=bare.mp * own)
        lead, trains = self._lead(doubts, part)
        starts, zone = self._checks.starts.get(entry.id), part.leg.timetable.zone
        if trains and has_hours(content) and entry.starts <= self._sheet.departure:
            starts = None  # its hours say when
        lowest = min(filter(None, (each.content.mph for each in entries)), default=None)
        drop = steep(mph, lowest) if content.limits and own else 0
        quoted = tuple(each for each in entries if each.id not in self._quoted)
        self._quoted.update(each.id for each in entries)
        if worded:
            # Its words are all that it asks, so short ones stand here even after its bulletin.
            entries, quoted = (worded,), (worded,) * (len(content.text) <= SHORT_TEXT)
        return replace(
            bare,
            lead=lead + ", or not allowed" * self._may_be_barred(first),
            words=phrases(
                place,
                starts and f"from {short_time(starts, zone, self._sheet.departure)}",
                trains,
                self._why(first) or ("" if own else part.leg.title),
            ),
            warning=f"May be down {drop}" if drop else "",
            entries=entries,
            quoted=quoted,
            temporary=entry.temporary,
        )

    def _lead(self, doubts: Sequence[Doubt], part: CoursePart) -> tuple[str, str]:
        """Say what some checks ask, and then of which trains."""
        entry, content = doubts[0].entry, doubts[0].entry.content
        tag = bulletin_tag(entry.bulletin) * (entry.id in self.in_bulletins)
        facts = {fact for each in doubts for fact in awaited(each)}
        depends = f"depends on {fact_words(facts)}" * bool(facts)
        if entry.id in self._checks.in_words:
            long = len(content.text) > SHORT_TEXT
            lead = ": ".join(filter(None, (tag, content.name))) or "Instruction"
            return lead, phrases(whom_briefly(entry, part), f"read {tag} above" * long)
        if tag:
            # That track is closed says too little without the cause.
            return f"{tag}: {asks(content)}", phrases(content.name * content.prohibited, depends)
        if doubts[1:]:
            in_order = sorted((each.entry.content for each in doubts), key=lambda e: e.mph or 0)
            return f"{content.name}: {' or '.join(dict.fromkeys(map(asks, in_order)))}", depends
        in_charge = content.in_charge and described(entry, part).details["in_charge"]
        return named_speed(content), phrases(whom_briefly(entry, part), in_charge)

    def _may_be_barred(self, doubt: Doubt) -> bool:
        """Tell whether the same facts could keep the train off the same stretch altogether."""
        return any(
            other.entry.content.limits == doubt.entry.content.limits
            and standing(other) is Standing.LIMIT
            and awaited(other) & awaited(doubt)
            for other in self._checks.segments
        )

    def _why(self, doubt: Doubt) -> str:
        """Give the reasons for a check, less those that its own words make plain."""
        content, leg = doubt.entry.content, doubt.reach.leg
        plain = {
            *extent_of(content, leg.line, by_station=leg.by_station).doubt.split("; "),
            *own_reasons(content),
            NO_TRACK_SPEED,
            f"it depends on {fact_words(doubt.needs)}",
        }
        reasons = [each for each in doubt.reason.split("; ") if each not in plain]
        # How the line is measured is nothing that a crew can check.
        return "; ".join(each for each in reasons if not each.endswith(AMONG_STATIONS))


def somewhere_lines(sheet: TripSheet, checks: OpenChecks, words: CheckWords) -> Iterator[SheetLine]:
    """Yield, at the head of each leg, what holds every train at places that are only in words."""
    said: set[int] = set()
    by_run: dict[int, list[Doubt]] = {}
    for doubt in checks.segments:
        if standing(doubt) is Standing.SOMEWHERE:
            by_run.setdefault(doubt.reach.start, []).append(doubt)
    for run, doubts in sorted(by_run.items()):
        bare = SheetLine(kind="anywhere", part=sheet.course.part_at(run, ahead=True), run=run)
        on_route = sorted(doubts, key=lambda doubt: doubt.reach.leg is not bare.part.leg)
        lines = words.lines(bare, (each for each in on_route if each.entry.id not in said), None)
        own = (each.entry for each in doubts if each.reach.leg is bare.part.leg)
        again = dict.fromkeys(entry for entry in own if entry.id in said)
        if again and run == bare.part.offset:
            names = (e.content.name or e.content.place or asks(e.content) for e in again)
            still = f"As above: {'; '.join(dict.fromkeys(names))}"
            lines.append(replace(bare, words=still, entries=tuple(again)))
        said.update(doubt.entry.id for doubt in doubts)
        yield from (replace(e, speed="" if n else UNKNOWN) for n, e in enumerate(lines))


def limit_lines(
    sheet: TripSheet, checks: OpenChecks, in_bulletins: set[int]
) -> tuple[SheetLine, ...]:
    """List each restriction that the line of limits sums up."""
    lines = []
    waiting = (doubt for doubt in checks.segments if standing(doubt).awaits_fact)
    found = dict.fromkeys((each.entry, sheet.course.part_of(each.reach.leg)) for each in waiting)
    for entry, part in found:
        if entry.id not in in_bulletins:
            content = entry.content
            lead, words = named_speed(content), whom_briefly(entry, part)
            if content.prohibited and content.name and not words.startswith("depends on"):
                lead, words = content.name, f"{asks(content)} for trains {words}"
            line = SheetLine(
                part=part, lead=lead, words=sentence(words), entries=(entry,), quoted=(entry,)
            )
            lines.append((line, where(entry, part)))
    return said_once(with_places(lines))
