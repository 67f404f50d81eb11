"""The record in the order in which it was written, for those who keep a copy of it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import Count, Exists, OuterRef, Prefetch, Q, QuerySet

from instructions.domain.entry.entries import Record
from instructions.models import Coverage, Entry, Publication, Scope

from . import records
from .heads import LedgerHead


@dataclass(frozen=True, slots=True)
class FeedEvent:
    publication: Publication
    lines: list[Record]  # those published, or the one voided; none when a whole bulletin is voided


def publications(head: LedgerHead, known: int) -> QuerySet[Publication]:
    """Return the publications, oldest first. A subdivision's head narrows them to its scopes.

    Serial order is commit order, so nothing can later appear before one that has been read.
    """
    found = Publication.objects.filter(railroad=head.railroad, serial__lte=known)
    if scope_ids := _narrowed_to(head):
        covers = Coverage.objects.filter(bulletin=OuterRef("bulletin"), scope__in=scope_ids)
        found = found.filter(Q(entry__scope__in=scope_ids) | Q(Exists(covers), entry=None))
    scopes = Prefetch("bulletin__scopes", Scope.objects.select_related("division"))
    return (
        found.select_related("bulletin__publication", "by", "approved_by")
        .prefetch_related(scopes)
        .order_by("serial")
    )


def events(head: LedgerHead, acts: Sequence[Publication], most_lines: int) -> list[FeedEvent]:
    """Read the lines of as many `acts` as fit in `most_lines`: at least one, and each one whole."""
    rows = Entry.objects.all()
    if scope_ids := _narrowed_to(head):
        rows = rows.filter(scope__in=scope_ids)
    sizes = rows.filter(bulletin__in=_published(acts)).values_list("bulletin").annotate(Count("id"))
    acts = _fitting(acts, dict(sizes), most_lines)
    if not acts:
        return []
    voided = [act.entry_id for act in acts if act.entry_id]
    rows = rows.filter(Q(bulletin__in=_published(acts)) | Q(pk__in=voided)).order_by("id")
    by_bulletin = defaultdict(list)
    for record in records.read(rows, acts[0].at):
        by_bulletin[record.bulletin.id].append(record)
    return [FeedEvent(act, _lines(act, by_bulletin[act.bulletin_id])) for act in acts]


def _narrowed_to(head: LedgerHead) -> list[int]:
    return [] if head.scope.kind == "railroad" else [stamp.scope_id for stamp in head.stamps]


def _published(acts: Sequence[Publication]) -> list[int]:
    return [act.bulletin_id for act in acts if act.action == Publication.Action.PUBLISH]


def _fitting(
    acts: Sequence[Publication], sizes: dict[int, int], room: int
) -> Sequence[Publication]:
    for count, act in enumerate(acts):
        room -= sizes.get(act.bulletin_id, 0) if act.action == Publication.Action.PUBLISH else 1
        if room < 0 and count:
            return acts[:count]
    return acts


def _lines(act: Publication, lines: list[Record]) -> list[Record]:
    if act.action == Publication.Action.PUBLISH:
        return lines
    return [record for record in lines if record.id == act.entry_id]
