"""Reads a scope's future from the ledger, and says what an act would ease or leave undone in it."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from datetime import datetime
from zoneinfo import ZoneInfo

from django.db.models import Exists, Min, OuterRef, Q, QuerySet

from instructions.domain.easings import carrying
from instructions.domain.easings.coverage import LAYOUT_KINDS
from instructions.domain.easings.finding import Easing, easings_ahead, sets_rules_aside
from instructions.domain.easings.future import Future, Identity
from instructions.domain.easings.wording import speed_change_words
from instructions.domain.entry.contents import FACTS_KEY, Rule, Run, Station
from instructions.domain.entry.entries import Record, ScopeName
from instructions.domain.entry.times import Moment, stamp
from instructions.domain.memo import remember
from instructions.domain.text.wording import heading
from instructions.domain.validation.findings import Finding
from instructions.models import Bulletin, Entry, Scope
from instructions.models import Station as StationRow

from ..reading import in_force, records, register
from ..reading.heads import LedgerHead, find_heads

# Gives a scope's future without an act, and with it.
Outcomes = Callable[[LedgerHead], tuple[Future, Future]]


def changing_after(start: datetime) -> Q:
    """Select the entries that start or end after an instant."""
    return Q(in_force_from__gt=start) | Q(in_force_until__gt=start)


def read_future(
    head: LedgerHead, now: datetime, start: datetime, also: QuerySet[Entry] | None = None
) -> Future:
    """Read a scope's future from `start`, with every version of the keys of `also` as well."""
    rows = records.published(head.serial).filter(scope__in=[each.scope_id for each in head.stamps])
    voided = records.voids(head.serial).filter(railroad=head.railroad, at__gt=start)
    keys = set(
        rows.filter(changing_after(start) | Q(bulletin__in=voided.values("bulletin"))).values_list(
            "key"
        )
    )
    keys.update(also.values_list("key") if also is not None else ())
    wanted = records.not_over(rows.filter(key__in=[key for (key,) in keys]), start)
    versions: dict[Identity, tuple[Record, ...]] = defaultdict(tuple)
    for record in records.read(wanted.order_by("serial", "id"), start) if keys else ():
        versions[record.identity] += (record,)
    return Future(start, in_force.timetable_or_empty(head, Moment(now, start)), dict(versions))


class DraftedFutures:
    """The futures of the scopes that a draft covers, without it and with it."""

    def __init__(
        self,
        lines: Mapping[ScopeName, list[Record]],
        now: datetime,
        start: datetime,
        *,
        carries: bool,
    ) -> None:
        self._lines, self._now, self._start, self._carries = lines, now, start, carries
        self._read: dict[ScopeName, Future] = {}
        self.carried: list[carrying.CarriedLine] = []

    def add(self, head: LedgerHead) -> tuple[list[Finding], set[tuple[str, datetime]]]:
        """Carry a scope's lowerings. Returns the warnings, and the key and time of each."""
        before, after = self.outcomes(head)
        undone, carried = carrying.carry(after, self._lines.get(head.scope, []))
        passed = {(each.line.key, each.at) for each in undone}
        if self._carries:
            self.carried += carried
            passed |= {(each.record.key, each.record.starts) for each in carried}
        zone = before.timetable.zone
        return [undoing_finding(each, zone, carries=self._carries) for each in undone], passed

    def outcomes(self, head: LedgerHead) -> tuple[Future, Future]:
        before = remember(self._read, head.scope, lambda: read_future(head, self._now, self._start))
        scopes = [each.scope for each in head.stamps]
        lines = [line for scope in scopes for line in self._lines.get(scope, [])]
        lines += (each.record for each in self.carried if each.record.scope in scopes)
        return before, before.adding(lines)


def only_adds_protection(head: LedgerHead, lines: list[Record], start: datetime) -> bool:
    """Tell whether a track bulletin's lines can neither ease anything nor be moved by others."""
    scopes = [each.scope_id for each in head.stamps]
    layout = Entry.objects.filter(changing_after(start), scope__in=scopes, kind__in=LAYOUT_KINDS)
    return not (any(sets_rules_aside(each.content) for each in lines) or layout.exists())


def easings_of(
    heads: list[LedgerHead], outcomes: Outcomes, now: datetime
) -> Iterator[tuple[Easing, Future]]:
    """Yield an act's easings in these scopes, each with the future that it was found in.

    A new time zone for a division or the railroad brings in the subdivisions that it may move.
    """
    waiting, seen = list(heads), {head.scope for head in heads}
    for head in waiting:
        before, after = outcomes(head)
        kinds = {record.kind for record in after.differing_from(before)}
        joined = _joined_stations(head, before.start) if kinds & {Run.kind, Station.kind} else []
        yield from ((easing, before) for easing in easings_ahead(before, after, now, joined))
        if head.scope.kind in ("division", "railroad") and _changes_zone(before, after):
            waiting += (below for below in subdivisions_below(head) if below.scope not in seen)
            seen.update(each.scope for each in waiting)


def _joined_stations(head: LedgerHead, start: datetime) -> list[tuple[str, str]]:
    """List the stations here that other subdivisions' junctions lead to, at `start` or later."""
    slug, rows = head.scope.slug, records.published(head.serial)
    linking = StationRow.objects.filter(junctions__contains=[{"subdivision": slug}])
    found = rows.filter(scope__railroad=head.railroad, pk__in=linking.values("entry"))
    if not (pairs := set(found.values_list("scope", "key"))):
        return []
    versions = rows.filter(scope__in={s for s, _ in pairs}, key__in={key for _, key in pairs})
    later = records.not_over(found.filter(in_force_from__gt=start), start)
    stations = (
        r.content for r in (*records.read_winners(versions, start), *records.read(later, start))
    )
    return [
        (junction.line, junction.station or station.name)
        for station in stations
        if isinstance(station, Station)
        for junction in station.junctions
        if junction.subdivision == slug
    ]


def text_lost(bulletin: Bulletin, future: Future, now: datetime) -> tuple[Easing, Future]:
    """Make the easing by which a bulletin's own text ends, at the start of one scope's future."""
    source, scope = bulletin.source(now), future.timetable.scope
    starts = max(source.effective, future.start)
    rule = Rule(title=f"the text of {bulletin}", text=bulletin.text)
    line = Record(
        id=0,
        key="",
        kind=rule.kind,
        scope=scope,
        content=rule,
        bulletin=source,
        starts=starts,
        ends=None,
    )
    later = starts if starts > now else None
    return Easing(line.entry, None, in_words=True, starts=later, ends=source.expires), future


def texts_incorporated(
    heads: list[LedgerHead], outcomes: Outcomes, now: datetime, effective: datetime
) -> Iterator[tuple[Easing, Future]]:
    """Yield the general orders that an edition would end, though it holds nothing that they say."""
    by_scope = {head.stamps[0].scope_id: head for head in heads}
    serial = max((head.serial for head in heads), default=0)
    orders = Bulletin.objects.filter(
        ~Exists(records.whole_void(serial)),
        ~Exists(register.later_editions(serial)),
        ~Exists(Entry.objects.filter(bulletin=OuterRef("pk"))),
        ~Q(text=""),
        kind="general_order",
        publication__isnull=False,
        effective__lte=effective,
        expires=None,
        coverage__scope__in=by_scope,
    )
    for order in orders.annotate(place=Min("coverage__scope")).order_by("pk"):
        yield text_lost(order, outcomes(by_scope[order.place])[0], now)


def _changes_zone(before: Future, after: Future) -> bool:
    key = before.timetable.scope, FACTS_KEY
    instants = {*before.instants, *after.instants} if key in after.versions else ()
    return any(before.at(at).zone != after.at(at).zone for at in instants)


def subdivisions_below(head: LedgerHead, *only: Q) -> list[LedgerHead]:
    found = Scope.objects.filter(railroad=head.railroad, kind="subdivision", latest__isnull=False)
    found = found.filter(*only)
    if head.scope.kind == "division":
        found = found.filter(division=head.stamps[0].scope_id)
    heads = find_heads(head.railroad.slug, found.values_list("slug", flat=True)).values()
    return [each for each in heads if each.scope.kind == "subdivision"]


def undoing_finding(undoing: carrying.Undoing, zone: ZoneInfo, *, carries: bool) -> Finding:
    """Warn of an undoing. If publishing `carries` lowerings, say how this one is kept."""
    line, by, kept = undoing.line, undoing.by, undoing.carried if carries else None
    assert line.content is not None
    speeds = f" ({speed_change_words(undoing.mph)})" if undoing.mph else ""
    replaced = by.identity == line.identity
    moved = "direction or hours" if by.key == FACTS_KEY else "limits"
    what = f"undo this{speeds}" if replaced else f"move its {moved}{speeds}"
    message = f"{by.bulletin.label}, published earlier, {'would' if kept else 'will'} {what}"
    message += f" from {stamp(undoing.at, zone)}"
    if kept:
        beside = "" if kept.key == line.key else ", as a line of its own"
        message += f": publishing carries it past that bulletin{beside}, and keeps what is stricter"
    found = Finding("carried" if kept else "undone", message, False, *line.identity)
    return replace(found, about=heading(line.content), advisory=bool(kept) or not replaced)


def recorded_undoings(head: LedgerHead, now: datetime) -> Iterator[tuple[Record, Finding]]:
    """Find the lowerings here that an earlier publication has undone, or will."""
    rows = records.published(head.serial).filter(scope__in=[each.scope_id for each in head.stamps])
    rivals = rows.filter(scope=head.stamps[0].scope_id).filter(
        Q(key=OuterRef("key")) | Q(kind__in=LAYOUT_KINDS),
        serial__lt=OuterRef("serial"),
        in_force_from__gt=OuterRef("in_force_from"),
    )
    exposed = records.not_over(rows.filter(Exists(rivals), cancels=False, carried_past=None), now)
    starts = dict(exposed.values_list("pk", "in_force_from"))
    if not starts:
        return
    future = read_future(head, now, min(filter(None, starts.values())), exposed)
    for line in (record for record in future.records if record.id in starts):
        found = carrying.undoings(future, line, now)
        for undoing in (each for each in found if head.scope in (line.scope, each.by.scope)):
            finding = undoing_finding(undoing, future.timetable.zone, carries=False)
            done = finding.message.replace(" will ", " did ", 1)
            yield line, replace(finding, message=done) if undoing.at <= now else finding
