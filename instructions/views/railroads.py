"""The list of railroads, and one railroad's table of contents."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from itertools import islice

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from instructions.domain.entry.entries import ScopeName, Source
from instructions.domain.timetables.sections import parts
from instructions.ledger import rights
from instructions.ledger.reading import in_force, records
from instructions.ledger.reading.directory import DirectoryEntry, directory
from instructions.ledger.reading.end_points import subdivision_ends
from instructions.ledger.reading.temporary_bulletins import TemporaryBulletins, find_temporary

from .crew_page import CrewRequest, crew_page
from .page_cache import cached_page

_MOST_LISTED = 8


@require_safe
@never_cache
def railroads(request: HttpRequest) -> HttpResponse:
    published = rights.readable(request.user).exclude(latest=None)
    has_desk = rights.railroads(request.user, rights.Role.EDITOR).exists()
    return render(request, "pages/railroads.html", {"railroads": published, "has_desk": has_desk})


@dataclass(frozen=True, slots=True)
class _Row:
    """A scope, and how many temporary and upcoming bulletins reach it."""

    listing: DirectoryEntry
    temporary: int
    upcoming: int
    ends: str


@crew_page
def railroad(crew: CrewRequest) -> HttpResponse:
    version = (crew.railroad.latest_id, find_temporary(crew.head, crew.moment).valid_until)
    return cached_page(crew, "pages/railroad.html", version, _contents)


def _contents(crew: CrewRequest) -> dict[str, object]:
    system = in_force.timetable(crew.head, crew.moment)
    ahead = find_temporary(crew.head, crew.moment)
    listings = directory(crew.head, crew.moment)
    of_kind, within = defaultdict(list), defaultdict(list)
    ends = subdivision_ends(crew.head, crew.moment)
    for row in _rows(listings, ahead, [stamp.scope_id for stamp in crew.head.stamps], ends):
        of_kind[row.listing.scope.kind].append(row)
        within[row.listing.division].append(row)
    divisions = [(row, within[row.listing.slug]) for row in of_kind["division"]]
    named = {row.listing.slug for row in of_kind["division"]}
    return {
        "system": system,
        "has_system_instructions": any(part.sections for part in parts(system)),
        "divisions": divisions,
        "subdivisions": [r for r in of_kind["subdivision"] if r.listing.division not in named],
        "has_subdivisions": bool(of_kind["subdivision"]),
        "rulebooks": of_kind["rulebook"],
        "temporary": _with_places(reversed(list(ahead.temporary.items())), listings, crew.at),
        "upcoming": _with_places(ahead.upcoming.items(), listings, crew.at),
        "counts": {"temporary": len(ahead.temporary), "upcoming": len(ahead.upcoming)},
    }


def _rows(
    listings: list[DirectoryEntry],
    ahead: TemporaryBulletins,
    system: list[int],
    ends: Mapping[ScopeName, str],
) -> Iterator[_Row]:
    divisions = {each.slug: each.id for each in listings if each.scope.kind == "division"}
    temporary, upcoming = _by_scope(ahead.temporary), _by_scope(ahead.upcoming)
    for listing in listings:
        above = [divisions.get(listing.division or "", 0), *system]
        scopes = [listing.id, *(above if listing.scope.kind != "rulebook" else ())]
        counts = (len(set().union(*(each[pk] for pk in scopes))) for each in (temporary, upcoming))
        yield _Row(listing, next(counts), next(counts), ends.get(listing.scope, ""))


def _by_scope(bulletins: Mapping[int, set[int]]) -> defaultdict[int, set[int]]:
    found = defaultdict(set)
    for bulletin, scopes in bulletins.items():
        for scope in scopes:
            found[scope].add(bulletin)
    return found


def _with_places(
    bulletins: Iterable[tuple[int, set[int]]], listings: list[DirectoryEntry], at: datetime
) -> list[tuple[Source, list[DirectoryEntry]]]:
    listed = dict(islice(bulletins, _MOST_LISTED))
    sources = records.sources(listed, at)
    return [
        (sources[pk], [listing for listing in listings if listing.id in scopes])
        for pk, scopes in listed.items()
    ]
