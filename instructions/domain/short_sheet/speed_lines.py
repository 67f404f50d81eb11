"""The lines of the table that have something in the speed column, and their causes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from ..entry.contents import Restriction
from ..entry.entries import Entry
from ..entry.mileposts import Milepost
from ..speeds.reaches import Doubt, Reach
from ..speeds.segments import Segment
from ..text.wording import sentence
from ..trips.course import CoursePart
from ..trips.rows import steep
from ..trips.sheet import TripSheet
from ..trips.speed_rows import NO_SPEED, found_by
from .check_lines import CheckWords
from .limits import standing
from .lines import UNKNOWN, SheetLine
from .phrases import bulletin_tag, named_speed, phrases, where
from .steps import OpenChecks, SpeedStep, held_until, speed_steps


def speed_lines(sheet: TripSheet, checks: OpenChecks, in_bulletins: set[int]) -> list[SheetLine]:
    """List each change of speed, and each check where it begins and where it is left behind."""
    steps = speed_steps(sheet, checks)
    writer = _Writer(sheet, checks, in_bulletins)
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

    def __init__(self, sheet: TripSheet, checks: OpenChecks, in_bulletins: set[int]) -> None:
        self._sheet, self._in_bulletins = sheet, in_bulletins
        self._checks = CheckWords(sheet, checks, in_bulletins)
        self._rows = {(r.run, r.until, r.mph): r for r in sheet.rows if r.kind == "speed"}
        self._said: set[object] = set()
        self._shown: list[Segment] = []
        self._part: CoursePart | None = None

    def lines(self, behind: SpeedStep | None, step: SpeedStep, part: CoursePart) -> list[SheetLine]:
        mp = part.place(step.run, ahead=True).mp
        bare = SheetLine(kind="speed", part=part, run=step.run, mp=mp)
        before = {doubt.entry.id for doubt in behind.checks} if behind else set()
        begun = [doubt for doubt in step.checks if doubt.entry.id not in before]
        lines = self._checks.lines(bare, begun, behind.segment.mph if behind else None)
        first = replace(bare, words=self._clearing(behind, step))
        if behind is None or behind.segment is not step.segment:
            first = self._with_cause(first, step.segment, behind)
        elif lines or (_speed(behind) == _speed(step) and part is self._part):
            first = bare
            if not lines:
                return []
        self._part = part
        if step.checks and not begun:
            first = replace(first, words=phrases(first.words, self._checks.still(step.checks)))
        if lines and not (first.lead or first.words or first.warning):
            lines[0] = replace(lines[0], entries=lines[0].entries + first.entries)
        elif lines and not (first.warning or first.lead):
            lines.append(first)  # the unknown is read first
        else:
            lines.insert(0, first)
        speed, mph = _speed(step), step.segment.mph
        at_most = mph if mph and not speed.isdigit() else None
        temporary = lines[0].temporary or any(doubt.entry.temporary for doubt in step.checks)
        return [
            replace(lines[0], speed=speed, at_most=at_most, stop=mph == 0, temporary=temporary),
            *(replace(line, mp="") for line in lines[1:]),
        ]

    def _clearing(self, behind: SpeedStep | None, step: SpeedStep) -> str:
        """Say what must be clear before the speed may rise."""
        if behind is None:
            return ""
        holds: Sequence[str] = ()
        segment, held = step.segment, []
        if behind.segment is not segment:
            holds = self._rows[segment.start, segment.end, segment.mph].holds
            if 0 < (behind.segment.mph or 0) < (segment.mph or 0):
                held = [r for r in behind.segment.reaches if r.end < r.clear == behind.segment.end]
        still = {doubt.entry.id for doubt in step.checks}
        left = [
            doubt.reach
            for doubt in behind.checks
            if doubt.entry.id not in still and not doubt.entry.content.head_end_only
        ]
        left = [each for each in left if held_until(self._sheet, each) <= step.run]
        if self._sheet.train.length_ft is None or any(each.clear > step.run for each in left):
            return phrases(*holds, "when the rear is clear" * bool(left and not holds))
        return phrases(*holds) or "Rear clear" * any(r.end < r.clear for r in (*held, *left))

    def _with_cause(self, line: SheetLine, segment: Segment, behind: SpeedStep | None) -> SheetLine:
        self._shown.append(segment)
        was = behind.segment.mph if behind else None
        lower = bool(was is not None and segment.mph is not None and segment.mph < was)
        causes = {each.entry: each for each in segment.reaches if each.start <= segment.start}
        told = [each for each in causes.values() if lower or self._is_news(each.entry)]
        quoted = self._unquoted(each.entry for each in told)
        self._said.update(_gist(each.entry) for each in told)
        lead = ", ".join(
            dict.fromkeys(self._tag(each.entry) for each in told if self._tag(each.entry))
        )
        if segment.mph is None:
            lead = NO_SPEED
        elif segment.mph == 0:
            beside = all(
                found_by(self._sheet.course, each).touches_only for each in segment.reaches
            )
            lead, quoted = phrases("stay out" if beside else "prohibited", lead), ()
        elif any(entry.content.stop for entry in causes):
            lead = phrases("stop", lead)
        words = dict.fromkeys(self._cause(each, line) for each in told)
        drop = steep(was, segment.mph)
        return replace(
            line,
            lead=lead,
            words=phrases(line.words, *words),
            warning=f"Down {drop}" if drop else "",
            entries=tuple(segment.governed_by),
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
        name = "" if content.work_limits else content.name.removesuffix(".")
        return ", ".join(filter(None, (name, place, "head end only" * content.head_end_only)))

    def same_speed_lines(self) -> Iterator[SheetLine]:
        """Yield what takes over at the same speed, if it has something new to say."""
        for segment in self._shown:
            for reach in (each for each in segment.reaches if each.start > segment.start):
                entry, part = reach.entry, self._sheet.course.part_at(reach.start, ahead=True)
                content = entry.content
                worded = content.name or content.text or content.stop or self._tag(entry)
                if worded and segment.mph and self._is_news(entry):
                    mp = part.place(reach.start, ahead=True).mp
                    place = where(entry, self._sheet.course.part_of(reach.leg), from_mp=mp)
                    yield SheetLine(
                        part=part,
                        run=reach.start,
                        mp=mp,
                        lead=phrases("stop" * content.stop, self._tag(entry)),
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
        return tuple(e for e in entries if self._is_news(e) and e.id not in self._in_bulletins)


def _gist(entry: Entry[Restriction]) -> object:
    """Tell apart what needs saying: each subdivision may have the same maximum."""
    content = entry.content
    own = content.stop or entry.bulletin.kind != "timetable" or entry.temporary
    local = content.limits and content.text
    return entry.id if own or local else (content.name, content.mph, content.text)


def _speed(step: SpeedStep) -> str:
    """Give what is set large: the figure, unless something that is open here may be lower."""
    checks: Sequence[Doubt] = step.checks
    if step.segment.mph == 0:
        return "Stop"
    if checks and all(doubt.entry.content.work_limits for doubt in checks):
        return "Work"
    return UNKNOWN if checks or step.segment.mph is None else str(step.segment.mph)
