"""The speed profile before and after a change, for each movement that it affects."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import groupby, pairwise
from typing import NamedTuple

from django.utils.safestring import SafeString, mark_safe

from instructions.domain.charts.svg import line_chart
from instructions.domain.entry.conditions import Train, TrainClass
from instructions.domain.entry.times import stamp
from instructions.domain.speeds.envelope import Step
from instructions.domain.speeds.governing import profile
from instructions.domain.speeds.reaches import Leg
from instructions.domain.text.wording import direction_words, mph_words
from instructions.domain.timetables.lines import Line
from instructions.domain.timetables.timetable import Timetable
from instructions.ledger.writing.review import Effect, Review

MOST_SHOWN = 12
_TRAINS: tuple[TrainClass, ...] = ("freight", "passenger")


class ProfileShape(NamedTuple):
    steps: tuple[Step, ...]
    doubts: frozenset[object]

    def lowest(self, start: int, end: int) -> int | None:
        """Return the speed over a stretch within one step, or at a point the lower side's."""
        first = bisect_left(self.steps, end, key=lambda step: step.end)
        last = bisect_right(self.steps, start, key=lambda step: step.start)
        return min((s.mph for s in self.steps[first:last] if s.mph is not None), default=None)


class ChangedStretch(NamedTuple):
    limits: str
    before: str
    after: str
    raised: bool


@dataclass(frozen=True)
class ProfileChange:
    effect: Effect
    line: str
    forward: bool
    trains: tuple[TrainClass, ...]  # whose profiles are alike
    before: ProfileShape | None
    after: ProfileShape | None
    starts: datetime | None = None  # if that is later than the act takes effect

    @property
    def title(self) -> str:
        line = self.effect.after.lines[self.line]
        whom = f" {self.trains[0]}" if len(self.trains) == 1 else ""
        way = direction_words(line.direction(self.forward))
        since = f", from {stamp(self.starts, self.effect.after.zone)}" if self.starts else ""
        return f"{self.effect.after.name}, {line.name}: {way}{whom} trains{since}"

    def stretches(self) -> Iterator[ChangedStretch]:
        """Yield each stretch whose speed changes, which shows that lifting a 10 leaves a 40."""
        before, after, line = self.before, self.after, self.effect.after.lines[self.line]
        if not (before and after and _same_mileposts(self.effect.before.lines[self.line], line)):
            return
        steps = (*before.steps, *after.steps)
        edges = sorted({edge for step in steps for edge in (step.start, step.end)})
        pieces = {*pairwise(edges), *((s.start, s.end) for s in steps if s.start == s.end)}
        runs = groupby(sorted(pieces), key=lambda p: (before.lowest(*p), after.lowest(*p)))
        for (was, becomes), alike in runs:
            if was != becomes:
                ends = [edge for piece in alike for edge in piece]
                places = (at if self.forward else line.length - at for at in (ends[0], ends[-1]))
                limits = " to ".join(dict.fromkeys(str(line.milepost(at)) for at in places))
                raised = was is not None and (becomes is None or becomes > was)
                yield ChangedStretch(f"MP {limits}", mph_words(was), mph_words(becomes), raised)

    def charts(self) -> list[tuple[str, SafeString]]:
        sides = {"Before": self.effect.before, "After": self.effect.after}
        return [(side, self._chart(timetable)) for side, timetable in sides.items()]

    def _chart(self, timetable: Timetable) -> SafeString:
        line = timetable.lines.get(self.line)
        svg = line and line_chart(timetable, line, forward=self.forward, train=self.trains[0])
        return mark_safe(svg or "")  # noqa: S308 - the chart escapes its words


def _same_mileposts(before: Line, after: Line) -> bool:
    was, becomes = ([(run.first, run.last) for run in line.runs] for line in (before, after))
    return bool(was) and was == becomes


def profiles(checked: Review) -> list[ProfileChange]:
    # A faulty draft may have no line to draw on.
    effects = [] if checked.errors else [*checked.effects, *checked.later]
    found: dict[object, ProfileChange] = {}
    for effect in sorted(effects, key=lambda each: each.at or checked.effective):
        later = effect.at if effect.at and effect.at > checked.effective else None
        for each in _changed(effect, later or checked.effective):
            same = effect.scope, each.line, each.forward, each.trains, each.before, each.after
            found.setdefault(same, replace(each, starts=later))
        if len(found) >= MOST_SHOWN:
            break
    return [*found.values()][:MOST_SHOWN]


def _changed(effect: Effect, at: datetime) -> Iterator[ProfileChange]:
    if effect.scope.kind != "subdivision" or effect.before.entries == effect.after.entries:
        return
    for slug in effect.after.lines:
        for forward in (True, False):
            alike: dict[tuple[ProfileShape | None, ProfileShape | None], list[TrainClass]] = {}
            for train in _TRAINS:
                sides = (effect.before, effect.after)
                before, after = (_profile_shape(side, slug, forward, train, at) for side in sides)
                if before != after:
                    alike.setdefault((before, after), []).append(train)
            for shapes, trains in alike.items():
                yield ProfileChange(effect, slug, forward, tuple(trains), *shapes)


def _profile_shape(
    timetable: Timetable, slug: str, forward: bool, train: TrainClass, at: datetime
) -> ProfileShape | None:
    line = timetable.lines.get(slug)
    leg = line and Leg.whole(timetable, line, forward=forward)
    if not (leg and leg.length):
        return None
    found = profile([leg], Train(kind=train), at)
    steps = tuple(Step(segment.start, segment.end, segment.mph) for segment in found.segments)
    return ProfileShape(steps, frozenset(doubt.entry.content for doubt in found.check))
