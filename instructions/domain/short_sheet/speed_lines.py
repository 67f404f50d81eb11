"""The lines of the table that have something in the speed column, and their causes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from ..entry.contents import Restriction
from ..entry.entries import Entry
from ..entry.mileposts import Milepost
from ..speeds.reaches import Doubt, Reach
from ..speeds.segments import Segment
from ..text.commands import speeds_in
from ..text.wording import sentence, track_words
from ..trips.course import CoursePart
from ..trips.rows import steep
from ..trips.sheet import TripSheet
from ..trips.speed_rows import NO_SPEED, found_by
from .bulletins import on_one_main
from .check_lines import CheckWords
from .limits import large_word, standing
from .lines import STOP, SheetLine
from .phrases import bulletin_tag, named_speed, phrases, where
from .steps import OpenChecks, SpeedStep, speed_steps


def speed_lines(sheet: TripSheet, checks: OpenChecks, words: CheckWords) -> list[SheetLine]:
    """List each change of speed, and each check where it begins and where it is left behind."""
    steps = speed_steps(sheet, checks)
    writer = _Writer(sheet, words)
    lines: list[SheetLine] = []
    for behind, step, part in zip([None, *steps], steps, _parts(sheet, steps), strict=False):
        lines += writer.lines(behind, step, part)
    return [*_starred(lines, checks, sheet), *writer.same_speed_lines()]


def _parts(sheet: TripSheet, steps: Sequence[SpeedStep]) -> list[CoursePart]:
    """Give each step its leg. At a junction, one of no length is on the leg that it comes from."""
    parts: list[CoursePart] = []
    ends = [*(step.run for step in steps[1:]), None]
    for step, end in zip(steps, ends, strict=True):
        part = sheet.course.part_at(step.run, ahead=True)
        earlier = sheet.course.part_at(step.run, ahead=False)
        causes = [doubt.reach for doubt in step.checks] or step.segment.reaches
        if end == step.run and causes and all(each.leg is earlier.leg for each in causes):
            part = part if parts and parts[-1] is part else earlier
        parts.append(part)
    return parts


def _starred(lines: Sequence[SheetLine], checks: OpenChecks, sheet: TripSheet) -> list[SheetLine]:
    """Star each figure that something with no exact place may lower before the next one."""
    loose = [doubt for doubt in checks.segments if standing(doubt).stars]
    end, marked = sheet.course.parts[-1].end, []
    for line in reversed(lines):
        near = (d for d in loose if d.reach.start <= max(end - 1, line.run) <= end)
        lower = line.speed.isdigit() and any(
            doubt.reach.clear >= line.run and doubt.matters(int(line.speed)) for doubt in near
        )
        marked.append(replace(line, starred=lower))
        end = line.run if line.speed else end
    return marked[::-1]


class _Writer:
    """Words the steps in travel order, and remembers what it has said."""

    def __init__(self, sheet: TripSheet, checks: CheckWords) -> None:
        self._sheet, self._checks, self._in_bulletins = sheet, checks, checks.in_bulletins
        self._rows = {(r.run, r.until, r.mph): r for r in sheet.rows if r.kind == "speed"}
        self._said: set[object] = set()
        self._shown: list[Segment] = []
        self._part: CoursePart | None = None

    def lines(self, behind: SpeedStep | None, step: SpeedStep, part: CoursePart) -> list[SheetLine]:
        """Make a step's lines. The first has the speed column, and the rest follow under it."""
        bare = SheetLine(kind="speed", part=part, run=step.run)
        bare = replace(bare, mp=part.place(step.run, ahead=True).mp)
        before = {doubt.entry.id for doubt in behind.checks} if behind else set()
        begun = [doubt for doubt in step.checks if doubt.entry.id not in before]
        new = [doubt for doubt in begun if doubt not in self._said]
        self._said.update(step.checks)
        lines = self._checks.lines(bare, new, behind.segment.mph if behind else None)
        own = replace(bare, words=self._clearing(behind, step))
        if behind is None or behind.segment is not step.segment:
            own = self._with_cause(own, step, behind)
        elif not begun and _speed(behind) == _speed(step) and part is self._part:
            return []
        self._part = part
        still = [*begun, *_worth_repeating(step.checks, new)]
        reminder = self._checks.still(each for each in still if each not in new)
        own = replace(own, words=phrases(own.words, reminder))
        if lines and own.entries and {*own.entries} <= {*lines[0].entries}:
            # One order both sets the speed and is to be checked.
            lead = phrases(*self._holds(behind, step), lines[0].lead)
            words = phrases(lines[0].words, reminder)
            lines[0] = replace(lines[0], lead=lead, words=words, warning=own.warning)
        elif not lines or own.lead or own.warning:
            lines.insert(0, own)
        elif own.words or own.text_entries:
            most = f"{step.segment.mph} max" if step.segment.mph and own.entries else ""
            lines.append(replace(own, words=phrases(most, own.words)))  # the unknown is read first
        else:
            lines[0] = replace(lines[0], entries=lines[0].entries + own.entries)
        ahead = [each for each in new if not self._checks.is_off_route(each)]
        speed, mph = _speed(step, ahead), step.segment.mph
        at_most = mph if mph and not speed.isdigit() else None
        temporary = lines[0].temporary or any(doubt.entry.temporary for doubt in step.checks)
        first = replace(lines[0], speed=speed, at_most=at_most, temporary=temporary)
        return [replace(first, stop=speed == STOP), *(replace(line, mp="") for line in lines[1:])]

    def _clearing(self, behind: SpeedStep | None, step: SpeedStep) -> str:
        """Say that the rear is clear of what lies behind, or that it has yet to be."""
        if behind is None or step.checks:
            return ""
        was, mph = behind.segment.mph or 0, step.segment.mph or 0
        checks = [each for each in behind.checks if not each.entry.content.head_end_only]
        unmeasured = self._sheet.train.length_ft is None
        if held := [each for each in checks if unmeasured or each.reach.clear > step.run]:
            if was <= mph:
                return "when the rear is clear"
            # Beside a lower speed, those words would seem to put off slowing down.
            lower = self._checks.still(each for each in held if each.matters(mph))
            return lower and f"{lower}, until the rear is clear"
        left = [each.reach for each in checks]
        left += (e for e in behind.segment.reaches if e.clear == behind.segment.end and was < mph)
        passed = 0 < was <= mph and any(each.end < each.clear for each in left)
        return "rear clear" * (passed and not self._holds(behind, step))

    def _holds(self, behind: SpeedStep | None, step: SpeedStep) -> Sequence[str]:
        segment = step.segment
        new = behind and behind.segment is not segment
        return self._rows[segment.start, segment.end, segment.mph].holds if new else ()

    def _with_cause(self, line: SheetLine, step: SpeedStep, behind: SpeedStep | None) -> SheetLine:
        segment, was = step.segment, behind.segment.mph if behind else None
        self._shown.append(segment)
        lower = was is not None and segment.mph is not None and segment.mph < was
        causes = {each.entry: each for each in segment.reaches if each.start <= segment.start}
        told = [each for each in causes.values() if lower or self._is_news(each.entry)]
        quoted = self._unquoted(each.entry for each in told)
        self._said.update(_gist(each.entry) for each in told)
        tags = ", ".join(dict.fromkeys(filter(None, (self._tag(each.entry) for each in told))))
        # Beside an unknown its figure is small, and a sure one must not be missed for that.
        sure = f"{segment.mph} mph" if (lower or tags) and step.checks and segment.mph else ""
        lead = phrases(*self._holds(behind, step), ": ".join(filter(None, (tags, sure))))
        if segment.mph is None:
            lead = NO_SPEED
        elif segment.mph == 0:
            found = (found_by(self._sheet.course, each) for each in segment.reaches)
            word = "stay out" if all(each.touches_only for each in found) else "prohibited"
            if all(on_one_main(self._sheet, each.entry, each.leg) for each in segment.reaches):
                word = "track closed"
            lead, quoted = phrases(word, lead), ()
        drop = steep(was, segment.mph)
        words = phrases(line.words, *dict.fromkeys(self._cause(each, line) for each in told))
        unnamed = told and not (lead or words or step.checks or any(e.content.text for e in quoted))
        return replace(
            line,
            lead=lead,
            words="Timetable speed" if unnamed else words,
            warning=f"Down {drop}" if drop else "",
            entries=tuple(e for e in segment.governed_by if e in causes or not e.content.name),
            quoted=quoted,
            temporary=any(entry.temporary for entry in causes),
        )

    def _cause(self, reach: Reach, line: SheetLine) -> str:
        """Say in a few words what sets a speed. The table gives limits that are mileposts."""
        content, part = reach.entry.content, self._sheet.course.part_of(reach.leg)
        exact = (
            all(isinstance(end, Milepost) for end in content.limits) and not reach.leg.by_station
        )
        place = "" if content.name else content.place
        if not (exact and part is line.part):
            place = where(reach.entry, part)
        name = "" if content.work_limits or place.startswith(content.name) else content.name
        unsaid = content.track not in ("", "turnout") and track_words(content.track)
        track = unsaid and unsaid != name.casefold() and f"on {unsaid}"
        said = (name, place, track, content.head_end_only and "head end only")
        return ", ".join(words for words in said if words)

    def same_speed_lines(self) -> Iterator[SheetLine]:
        """Yield what takes over at the same speed, if it is an order or asks for more."""
        for segment in self._shown:
            for reach in (each for each in segment.reaches if each.start > segment.start):
                entry, part = reach.entry, self._sheet.course.part_at(reach.start, ahead=True)
                content = entry.content
                worded = content.text or self._tag(entry)
                if worded and segment.mph and self._is_news(entry):
                    mp = part.place(reach.start, ahead=True).mp
                    place = where(entry, self._sheet.course.part_of(reach.leg), from_mp=mp)
                    yield SheetLine(
                        part=part,
                        run=reach.start,
                        mp=mp,
                        lead=self._tag(entry),
                        words=phrases(sentence(named_speed(content)), place),
                        entries=(entry,),
                        quoted=self._unquoted([entry]),
                        temporary=entry.temporary,
                    )
                    self._said.add(_gist(entry))

    def _tag(self, entry: Entry[Any]) -> str:
        return bulletin_tag(entry.bulletin) if entry.id in self._in_bulletins else ""

    def _is_news(self, entry: Entry[Restriction]) -> bool:
        return _gist(entry) not in self._said

    def _unquoted(self, entries: Iterable[Entry[Restriction]]) -> tuple[Entry[Restriction], ...]:
        news = (each for each in entries if self._is_news(each))
        return tuple(e for e in news if e.id not in self._in_bulletins or _says_lower(e.content))


def _worth_repeating(checks: Sequence[Doubt], new: Sequence[Doubt]) -> Iterator[Doubt]:
    """Yield the open checks that may be lower than the `new` ones, which must not hide them."""
    least = min((each.entry.content.mph or 0 for each in new), default=None)
    for doubt in checks if least != 0 else ():
        entry = doubt.entry
        if (entry.content.limits or entry.content.mph or entry.temporary) and doubt.matters(least):
            yield doubt


def _says_lower(restriction: Restriction) -> bool:
    """Tell whether its text gives a speed below its figure, which the table must not hide."""
    return any(mph < (restriction.mph or 0) for mph in speeds_in(restriction.text))


def _gist(entry: Entry[Restriction]) -> object:
    """Tell apart what needs saying: each subdivision may have the same maximum."""
    content = entry.content
    own = entry.bulletin.kind != "timetable" or entry.temporary
    local = content.limits and content.text
    return entry.id if own or local else (content.name, content.mph, content.text)


def _speed(step: SpeedStep, ahead: Sequence[Doubt] = ()) -> str:
    """Give what is set large: the figure, unless something that is open here may be lower."""
    if step.segment.mph == 0:
        return STOP
    if step.checks or step.segment.mph is None:
        return large_word(step.checks, ahead)
    return str(step.segment.mph)
