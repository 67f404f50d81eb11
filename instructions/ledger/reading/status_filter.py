"""Narrows the register to one status, without working out that of every bulletin on record."""

from collections.abc import Iterator
from datetime import datetime

from django.db.models import Case, F, Q, QuerySet, Subquery, Value, When

from instructions.domain.entry.times import Moment
from instructions.models import Bulletin, Passage

from . import records
from .heads import LedgerHead
from .register import Status

_FIRST_BATCH, _LARGEST_BATCH = 100, 5_000


def having_status(
    found: QuerySet[Bulletin], wanted: Status, head: LedgerHead, moment: Moment, most: int
) -> list[Bulletin]:
    """Return the first `most` bulletins that have a status, from a `register.bulletins` query."""
    at, known = head.at(moment), head.known(moment)
    exact = _exactly(found, wanted, at, known)
    kept: list[Bulletin] = []
    for batch in _batches(found.filter(_possible(wanted, head, at, known))):
        kept += exact.filter(pk__in=batch)[: most - len(kept)]
        if len(kept) == most:
            break
    return kept


def _batches(possible: QuerySet[Bulletin]) -> Iterator[list[int]]:
    rest, size = possible, _FIRST_BATCH
    while rows := list(rest.values_list("pk", "publication__serial")[:size]):
        yield [pk for pk, _ in rows]
        rest = possible.filter(publication__serial__lt=rows[-1][1])
        size = min(4 * size, _LARGEST_BATCH)


def _possible(wanted: Status, head: LedgerHead, at: datetime, known: int) -> Q:
    """Build a cheap filter that every bulletin of a status passes, using the search index."""
    if wanted == "pending":
        return Q(effective__gt=at)
    voids = records.voids(known).filter(railroad=head.railroad)
    if wanted == "withdrawn":
        return Q(pk__in=voids.filter(at__lt=F("bulletin__effective")).values("bulletin"))
    if wanted == "void":
        return Q(pk__in=voids.filter(at__lte=at).values("bulletin"))
    over = Q(over_at=None) | Q(over_at__gt=at) if wanted == "in_force" else Q(over_at__lte=at)
    headings = Passage.objects.filter(over | Q(settled__gt=known), entry=None)
    kind = {"superseded": Q(kind="timetable"), "incorporated": Q(kind="general_order")}
    return Q(pk__in=headings.values("bulletin"), effective__lte=at) & kind.get(wanted, Q())


def _exactly(
    found: QuerySet[Bulletin], wanted: Status, at: datetime, known: int
) -> QuerySet[Bulletin]:
    """Filter by status in the database. It must match `register.status` step for step."""
    found = found.alias(voided_at=Subquery(records.whole_void(known).values("at")))
    closed = Q(kind="track_bulletin", has_lines=True, has_open_lines=False)
    steps = [
        (Q(voided_at__lte=at, voided_at__lt=F("effective")), "withdrawn"),
        (Q(voided_at__lte=at), "void"),
        (closed & Q(has_unvoided_lines=True), "expired"),
        (closed, "void"),
        (Q(effective__gt=at), "pending"),
        (Q(expires__lte=at), "expired"),
        (Q(replaced=True, kind="timetable"), "superseded"),
        (Q(replaced=True, kind="general_order"), "incorporated"),
    ]
    case = Case(*(When(test, then=Value(name)) for test, name in steps), default=Value("in_force"))
    return found.alias(status=case).filter(status=wanted)
