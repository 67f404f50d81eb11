"""One published bulletin: its lines, what each replaced, and what has been voided."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from django.http import Http404, HttpResponse

from instructions.domain.entry.contents import Restriction
from instructions.domain.entry.entries import Record, ScopeName
from instructions.ledger.reading import in_force, register
from instructions.ledger.reading.declared_names import NamesInForce
from instructions.ledger.reading.heads import find_head
from instructions.models import Bulletin, Publication, Scope

from ..crew_page import CrewRequest, crew_page
from .register import STATUSES

# An edition with more lines than this is shown a scope at a time.
_MOST_LINES = 1000
_LARGEST_ID = 2**63 - 1


@dataclass(frozen=True, slots=True)
class _Line:
    number: int
    record: Record
    before: Record | None
    void: Publication | None  # of this line alone
    voided: bool  # by the moment shown, alone or with its bulletin
    expired: bool


@crew_page
def bulletin(crew: CrewRequest, bulletin: int) -> HttpResponse:
    published = register.bulletins(crew.head, crew.moment)
    found = published.filter(pk=min(bulletin, _LARGEST_ID)).first()
    if found is None:
        known = " that was known then" if crew.moment.known_at else ""
        raise Http404(f"{crew.railroad.name} has published no such bulletin{known}.")
    scopes = sorted(found.scopes.all(), key=lambda scope: scope.pk)
    divided = len(scopes) > 1 and found.entries.all()[_MOST_LINES:].exists()
    chosen = _chosen(crew, scopes) if divided else None
    status = register.status(found, crew.at)
    items = register.items(found, crew.head, crew.moment, chosen.pk if chosen else None)
    context = {
        "bulletin": found,
        "status": status,
        "status_words": STATUSES[status],
        "void": next((void for void in register.voids_of(found) if not void.entry_id), None),
        "scopes": scopes,
        "divided": divided,
        "groups": _groups(crew, found, [chosen] if chosen else scopes, items),
        "carried": register.carried_notes(items, crew.zone),
    }
    return crew.render("pages/bulletin.html", context)


def _chosen(crew: CrewRequest, scopes: list[Scope]) -> Scope:
    asked = crew.request.GET.get("part", str(scopes[0].pk))
    chosen = next((scope for scope in scopes if str(scope.pk) == asked), None)
    if chosen is None:
        raise Http404("This bulletin has no such part.")
    return chosen


def _groups(
    crew: CrewRequest, found: Bulletin, scopes: list[Scope], items: list[register.RegisterLine]
) -> list[dict[str, Any]]:
    voids = {void.entry_id: void for void in register.voids_of(found)}
    lines: dict[ScopeName, list[_Line]] = defaultdict(list)
    for number, item in enumerate(items, start=1):
        record = item.record
        voided = record.voided_at is not None and record.voided_at <= crew.at
        expired = record.ends is not None and record.ends <= crew.at
        line = _Line(number, record, item.before, voids.get(record.id), voided, expired)
        lines[record.scope].append(line)
    return [_group(crew, found, s, lines[s.scope_name]) for s in scopes if lines[s.scope_name]]


def _group(crew: CrewRequest, found: Bulletin, scope: Scope, lines: list[_Line]) -> dict[str, Any]:
    """Arrange one scope's lines: a Form A's or B's restrictions in columns, the rest in a list."""
    in_columns = [
        line
        for line in lines
        if found.form in ("A", "B") and isinstance(line.record.content, Restriction)
    ]
    tabled = {line.number for line in in_columns}
    group = {
        "scope": scope,
        "in_columns": in_columns,
        "listed": [line for line in lines if line.number not in tabled],
        "zone": crew.zone,
        "declared": NamesInForce(crew.railroad.slug, scope.scope_name),
    }
    if found.kind != "timetable":
        # Its hours are kept by the subdivision's clock.
        head = find_head(crew.railroad.slug, scope.scope_name)
        there = in_force.timetable_or_empty(head, crew.moment)
        group |= {"zone": there.zone, "declared": there}
    return group
