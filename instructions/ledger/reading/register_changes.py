"""Finds what has happened in a register since a page was made, with no query if nothing has."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal, NamedTuple

from django.db.models import Exists, F, Max, Min, OuterRef, Q, QuerySet

from instructions.domain.entry.entries import Record, Source
from instructions.models import Bulletin, Coverage, Entry, Publication

from ..cache import TimedLRUCache
from . import records
from .heads import LedgerHead

Happening = Literal["published", "voided", "line voided", "began", "ended"]

# Only the latest are listed, with a note that there are more.
MOST_EVENTS = 20
_LOOK_BACK = timedelta(days=2)

# The last serial that touched a register or a bulletin, cached until its next start or end time.
_quiet: TimedLRUCache[int] = TimedLRUCache(5_000)


class RegisterEvent(NamedTuple):
    at: datetime
    happening: Happening
    bulletin: Source
    lines: tuple[Record, ...] = ()


@dataclass(frozen=True, slots=True)
class RegisterChanges:
    """Finds the events in a railroad's register, or those of one bulletin in it."""

    head: LedgerHead
    bulletin: int | None = None

    def is_quiet(self, serial: int, then: datetime, now: datetime) -> bool:
        """Whether it is certain that nothing has happened. False means only that it may have."""
        key = (self.head.railroad.latest_id, self.bulletin)
        last = _quiet.get(key, now)
        if last is None:
            last = self._acts().order_by("-serial").values_list("serial", flat=True).first() or 0
            _quiet.put(key, last, *self._quiet_span(now))
        return last <= serial <= self.head.serial and _quiet.get(key, then) is not None

    def events(self, serial: int, then: datetime, now: datetime) -> list[RegisterEvent]:
        """List the events since `serial` and `then`, latest first, up to `MOST_EVENTS` + 1."""
        acts = self._acts().filter(serial__gt=serial).order_by("-serial")
        latest = acts.values_list("at", "action", "bulletin", "entry")[: MOST_EVENTS + 1]
        found: list[tuple[datetime, Happening, int, int | None]] = [
            (at, "published" if act == "publish" else "line voided" if line else "voided", pk, line)
            for at, act, pk, line in latest
        ]
        for rows, field, happening in self._edges():
            passed = rows.filter(**{f"{field}__gt": then, f"{field}__lte": now})
            for row in passed.order_by(f"-{field}")[: MOST_EVENTS + 1]:
                pk, line = (row.bulletin_id, row.pk) if isinstance(row, Entry) else (row.pk, None)
                found.append((getattr(row, field), happening, pk, line))
        return self._with_lines(sorted(found, key=lambda each: each[0], reverse=True), now)

    def _with_lines(
        self, found: list[tuple[datetime, Happening, int, int | None]], now: datetime
    ) -> list[RegisterEvent]:
        found = found[: MOST_EVENTS + 1]
        sources = records.sources({pk for _, _, pk, _ in found}, now)
        short = [pk for pk, source in sources.items() if source.kind == "track_bulletin"]
        wanted = Q(bulletin__in=short) | Q(pk__in=[line for *_, line in found if line])
        lines = records.read(records.published(self.head.serial).filter(wanted).order_by("pk"), now)
        events = []
        for at, happening, pk, line in found:
            own = tuple(e for e in lines if e.bulletin.id == pk and line in (None, e.id))
            events.append(RegisterEvent(at, happening, sources[pk], own))
        return events

    def _acts(self) -> QuerySet[Publication]:
        acts = Publication.objects.filter(railroad=self.head.railroad, serial__lte=self.head.serial)
        if self.bulletin is None:
            return acts
        # A later edition may supersede it, or take it in.
        shared = Coverage.objects.filter(bulletin=self.bulletin).values("scope")
        editions = Bulletin.objects.filter(kind="timetable", coverage__scope__in=shared)
        return acts.filter(bulletin__in=[self.bulletin, *editions.values_list("pk", flat=True)])

    def _edges(self) -> list[tuple[QuerySet[Bulletin] | QuerySet[Entry], str, Happening]]:
        """The columns that hold times at which something comes into force or leaves it."""
        bulletins = Bulletin.objects.filter(railroad=self.head.railroad).exclude(publication=None)
        lines = Entry.objects.filter(scope__railroad=self.head.railroad).exclude(serial=None)
        if self.bulletin is not None:
            bulletins = bulletins.filter(pk__in=self._acts().values("bulletin"))
            lines = lines.filter(bulletin=self.bulletin)
        voids = records.voids(self.head.serial).filter(railroad=self.head.railroad)
        bulletins = bulletins.filter(~Exists(voids.filter(bulletin=OuterRef("pk"), entry=None)))
        own = Q(entry=None) | Q(entry=OuterRef("pk"))
        lines = lines.filter(~Exists(voids.filter(own, bulletin=OuterRef("bulletin"))))
        return [
            (bulletins.filter(effective__gt=F("publication__at")), "effective", "began"),
            (bulletins, "expires", "ended"),
            (lines, "starts", "began"),
            (lines, "ends", "ended"),
        ]

    def _quiet_span(self, now: datetime) -> tuple[datetime, datetime]:
        since, until = now - _LOOK_BACK, now + _LOOK_BACK
        for rows, field, _ in self._edges():
            near = rows.filter(**{f"{field}__range": (since, until)}).aggregate(
                last=Max(field, filter=Q(**{f"{field}__lte": now})),
                next=Min(field, filter=Q(**{f"{field}__gt": now})),
            )
            since, until = near["last"] or since, near["next"] or until
        return since, until
