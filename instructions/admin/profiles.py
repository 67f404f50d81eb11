"""The speed profile before and after a change, for each movement that it affects."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import islice

from django.utils.safestring import SafeString, mark_safe

from instructions.domain.chart import line_chart
from instructions.domain.conditions import Train, TrainClass
from instructions.domain.speed import Leg, profile
from instructions.domain.timetable import Timetable
from instructions.domain.wording import direction_words
from instructions.ledger.review import Effect, Review

MOST_SHOWN = 12
_TRAINS: tuple[TrainClass, ...] = ("freight", "passenger")


@dataclass(frozen=True)
class ProfileChange:
    effect: Effect
    line: str
    forward: bool
    trains: tuple[TrainClass, ...]  # whose profiles are alike

    @property
    def title(self) -> str:
        line = self.effect.after.lines[self.line]
        whom = f" {self.trains[0]}" if len(self.trains) == 1 else ""
        way = direction_words(line.direction(self.forward))
        return f"{self.effect.after.name}, {line.name}: {way}{whom} trains"

    def charts(self) -> list[tuple[str, SafeString]]:
        sides = {"Before": self.effect.before, "After": self.effect.after}
        return [(side, self._chart(timetable)) for side, timetable in sides.items()]

    def _chart(self, timetable: Timetable) -> SafeString:
        line = timetable.lines.get(self.line)
        svg = line and line_chart(timetable, line, forward=self.forward, train=self.trains[0])
        return mark_safe(svg or "")  # noqa: S308 - the chart escapes its words


def profiles(checked: Review) -> list[ProfileChange]:
    # A faulty draft may have no line to draw on.
    effects = [] if checked.errors else checked.effects
    found = (each for effect in effects for each in _changed(effect, checked.effective))
    return list(islice(found, MOST_SHOWN))


def _changed(effect: Effect, at: datetime) -> Iterator[ProfileChange]:
    if effect.scope.kind != "subdivision" or effect.before.entries == effect.after.entries:
        return
    for slug in effect.after.lines:
        for forward in (True, False):
            alike: dict[object, list[TrainClass]] = {}
            for train in _TRAINS:
                sides = (effect.before, effect.after)
                before, after = (_outline(side, slug, forward, train, at) for side in sides)
                if before != after:
                    alike.setdefault((before, after), []).append(train)
            yield from (ProfileChange(effect, slug, forward, tuple(t)) for t in alike.values())


def _outline(
    timetable: Timetable, slug: str, forward: bool, train: TrainClass, at: datetime
) -> object:
    line = timetable.lines.get(slug)
    leg = line and Leg.whole(timetable, line, forward=forward)
    if not (leg and leg.length):
        return None
    found = profile([leg], Train(kind=train), at)
    steps = tuple((segment.start, segment.end, segment.mph) for segment in found.segments)
    return steps, frozenset(doubt.entry.content for doubt in found.check)
