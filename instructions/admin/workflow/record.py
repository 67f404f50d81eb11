"""The record: every publication and void, and every change to who may do what, latest first."""

from collections.abc import Iterator
from datetime import datetime

from django.db.models import Exists, OuterRef, Q
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from instructions.domain.text.wording import heading
from instructions.ledger import rights
from instructions.ledger.reading import records
from instructions.ledger.rights import Role
from instructions.models import AccessChange, Entry, Publication, Railroad

from .. import lookups
from ..site import site

_PAGE = 50


def with_verbs(acts: list[Publication], now: datetime) -> Iterator[tuple[Publication, str]]:
    """Pair each act with the words for what was done."""
    voided = Entry.objects.filter(pk__in=[act.entry_id for act in acts if act.entry_id])
    lines = {record.id: record.content for record in records.read(voided, now)}
    for act in acts:
        line = lines.get(act.entry_id or 0)
        yield act, f"Voided the line “{heading(line)}”" if line else _verb(act)


def _verb(act: Publication) -> str:
    if act.action == Publication.Action.PUBLISH:
        return "Published"
    if act.entry_id:
        return "Voided a line"
    return "Withdrawn" if act.bulletin.effective and act.at < act.bulletin.effective else "Voided"


@site.page("record/", name="record", menu="The record")
def record(request: HttpRequest) -> HttpResponse:
    """List one railroad's record, since one at a time can use an index."""
    railroad = lookups.railroad(request)
    if railroad is None:
        return lookups.which_railroad(request, "The record")
    found = sorted(_latest(request, railroad), key=_place, reverse=True)
    shown = found[:_PAGE]
    verbs = dict(with_verbs([e for e in shown if isinstance(e, Publication)], timezone.now()))
    context = {
        "title": f"The record: {railroad}",
        "zone": railroad.zone,
        "acts": [(e, verbs[e] if isinstance(e, Publication) else "") for e in shown],
        "earlier": _place(shown[-1]) if found[_PAGE:] else None,
    }
    return site.render(request, "admin/desk/workflow/record.html", context)


def _place(act: Publication | AccessChange) -> tuple[int, int]:
    return (act.serial, 0) if isinstance(act, Publication) else (act.after_serial, act.pk)


def _latest(request: HttpRequest, railroad: Railroad) -> list[Publication | AccessChange]:
    """Read a page and one more of each kind, from before the place that the address gives."""
    mine = lookups.bulletins(request).filter(pk=OuterRef("bulletin"))
    acts, changes = railroad.publications.filter(Exists(mine)), railroad.access_changes.all()
    if not rights.holds(request.user, Role.SUPERINTENDENT, railroad):
        changes = changes.filter(person=None)
    if "before" in request.GET:
        serial, change = (lookups.number(request.GET.get(name, 0)) for name in ("before", "change"))
        acts = acts.filter(serial__lt=serial + bool(change))
        changes = changes.filter(Q(after_serial__lt=serial) | Q(after_serial=serial, pk__lt=change))
    acts = acts.select_related("by", "approved_by", "bulletin__drafted_by").order_by("-serial")
    changes = changes.select_related("by", "approved_by", "person").order_by("-after_serial", "-pk")
    return [*acts[: _PAGE + 1], *changes[: _PAGE + 1]]
