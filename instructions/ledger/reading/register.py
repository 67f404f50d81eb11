"""Reads the register of bulletins, one bulletin's lines, and one entry's history."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Literal
from zoneinfo import ZoneInfo

from django.db.models import Case, Exists, OuterRef, Prefetch, Q, QuerySet, Subquery, When
from django.db.models.lookups import IsNull

from instructions.domain.entry.entries import Record, ScopeName, Source
from instructions.domain.entry.times import Moment, stamp
from instructions.domain.text.wording import heading
from instructions.domain.validation.findings import Finding
from instructions.models import Bulletin, Coverage, Entry, Publication

from . import records
from .heads import LedgerHead

Status = Literal[
    "pending", "in_force", "expired", "incorporated", "superseded", "void", "withdrawn"
]
# What a later edition takes the place of.
PERMANENT = Q(kind__in=("timetable", "general_order"), expires=None)


def bulletins(head: LedgerHead, moment: Moment) -> QuerySet[Bulletin]:
    """Published bulletins, last published first, with all that `status` needs.

    The head of a subdivision or division narrows them to those that cover it.
    """
    at, known = head.at(moment), head.known(moment)
    # By the publication's railroad, so that one index gives both the filter and the order.
    found = Bulletin.objects.filter(
        publication__railroad=head.railroad, publication__serial__lte=known
    )
    if head.scope.kind != "railroad":
        covering = Coverage.objects.filter(scope__in=[stamp.scope_id for stamp in head.stamps])
        found = found.filter(pk__in=covering.values("bulletin"))
    lines = records.published(known).filter(bulletin=OuterRef("pk"))
    its_voids = records.voids(known).select_related("by", "approved_by").order_by("serial")
    return (
        found.annotate(
            has_lines=_any(lines),
            has_open_lines=_any(records.not_over(lines, at)),
            has_unvoided_lines=_any(lines.filter(records.unless_voided_by(at))),
            replaced=Case(
                When(PERMANENT, then=Exists(later_editions(known).filter(effective__lte=at))),
                default=False,
            ),
        )
        .select_related("publication__by")
        .prefetch_related("scopes", Prefetch("publications", its_voids, to_attr="voids"))
        .order_by("-publication__serial")
    )


def _any(lines: QuerySet[Entry]) -> IsNull:
    """Test for any row without EXISTS, which Postgres may answer by hashing every entry."""
    return IsNull(Subquery(lines.values("pk")[:1]), False)


def later_editions(known: int) -> QuerySet[Bulletin]:
    """Return a subquery of the unvoided editions that supersede the outer query's bulletin."""
    shared = Coverage.objects.filter(bulletin=OuterRef(OuterRef("pk"))).values("scope")
    return Bulletin.objects.filter(
        ~Exists(records.whole_void(known)),
        railroad=OuterRef("railroad"),
        kind="timetable",
        coverage__scope__in=shared,
        effective__gte=OuterRef("effective"),
        publication__serial__gt=OuterRef("publication__serial"),
        publication__serial__lte=known,
    )


def voids_of(bulletin: Bulletin) -> list[Publication]:
    """Return a bulletin's voids, of the whole or of single lines. It must come from `bulletins`."""
    voids: list[Publication] = vars(bulletin)["voids"]
    return voids


def status(bulletin: Bulletin, at: datetime) -> Status:
    """Return a bulletin's status at a time. The bulletin must come from `bulletins`."""
    facts, effective = vars(bulletin), bulletin.effective or at
    void = next((each for each in voids_of(bulletin) if each.entry_id is None), None)
    if void and void.at <= at:
        return "withdrawn" if void.at < effective else "void"
    if bulletin.kind == "track_bulletin" and facts["has_lines"] and not facts["has_open_lines"]:
        return "expired" if facts["has_unvoided_lines"] else "void"
    if at < effective:
        return "pending"
    if bulletin.expires:
        return "expired" if bulletin.expires <= at else "in_force"
    if facts["replaced"]:
        return "superseded" if bulletin.kind == "timetable" else "incorporated"
    return "in_force"


@dataclass(frozen=True, slots=True)
class RegisterLine:
    """A line of a bulletin, beside the version of its key that came before."""

    record: Record
    before: Record | None
    carried_past: Source | None = None  # the bulletin that it was added to outlast


def items(
    bulletin: Bulletin,
    head: LedgerHead,
    moment: Moment,
    scope_id: int | None = None,
    only: list[int] | None = None,
) -> list[RegisterLine]:
    """A published bulletin's lines, or `only` those ids, in the order of their writing."""
    assert bulletin.publication is not None
    assert bulletin.effective is not None
    lines = Q(bulletin=bulletin)
    if only is not None:
        lines &= Q(pk__in=only)
    if scope_id:
        lines &= Q(scope=scope_id)
    serial = bulletin.publication.serial
    before = records.replaced_by(Entry.objects.filter(lines), serial - 1, bulletin.effective)
    own = records.published(head.known(moment)).filter(lines).order_by("id")
    found = records.read(own, moment.now)
    passed = _passed(own, moment.now) if any(each.carried for each in found) else {}
    listed = []
    for each in found:
        past = passed.get(each.id)
        replaced = past if past and past.identity == each.identity and past.content else None
        was = replaced if past else before.get(each.identity)
        listed.append(RegisterLine(each, was, past.bulletin if past else None))
    return listed


def carried_notes(lines: Iterable[RegisterLine], zone: ZoneInfo) -> list[Finding]:
    """Say which of a published bulletin's lines were added to carry it past others."""
    notes = []
    for each in lines:
        line, was = each.record, each.before.content if each.before else None
        if each.carried_past and (content := line.content or was):
            label, when = each.carried_past.label, stamp(line.starts, zone)
            message = f"it is carried past {label}, and is in effect from {when} in spite of it"
            if line.content is None:
                message = f"{label} was to keep it in effect from {when}, and no longer does"
            notes.append(Finding("carried", message, False, *line.identity, about=heading(content)))
    return notes


def _passed(lines: QuerySet[Entry], now: datetime) -> dict[int, Record]:
    """Map the id of each carried line to the line that it starts with."""
    ids = dict(lines.exclude(carried_past=None).values_list("pk", "carried_past"))
    read = {r.id: r for r in records.read(Entry.objects.filter(pk__in=ids.values()), now)}
    return {pk: read[past] for pk, past in ids.items()}


def history(head: LedgerHead, scope: ScopeName, key: str, moment: Moment) -> list[Record]:
    """List every published version of one key, latest first."""
    rows = records.published(head.known(moment)).filter(
        scope__railroad=head.railroad, scope__kind=scope.kind, scope__slug=scope.slug, key=key
    )
    return records.read(rows.order_by("-in_force_from", "-serial"), moment.now)


def voids_of_records(found: list[Record]) -> dict[int, Publication]:
    """Map the id of each voided record to its void, which says who did it and why."""
    voided = [record for record in found if record.voided_at]
    voids = Publication.objects.filter(
        action=Publication.Action.VOID, bulletin__in=[record.bulletin.id for record in voided]
    ).select_related("by", "approved_by")
    named = {(void.bulletin_id, void.entry_id): void for void in voids}
    return {
        record.id: named.get((record.bulletin.id, record.id)) or named[record.bulletin.id, None]
        for record in voided
    }
