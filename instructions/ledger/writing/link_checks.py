"""Checks of what an entry points to outside its own timetable: rulebooks, junctions and lines."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from datetime import datetime
from functools import cache, partial
from itertools import islice

from django.db.models import Q

from instructions.domain.entry.contents import OTHER_TRACKS, Content, Restriction, Station
from instructions.domain.entry.entries import Entry, Record
from instructions.domain.entry.times import Moment
from instructions.domain.timetables.timetable import Timetable
from instructions.domain.validation.findings import Finding, warning
from instructions.domain.validation.name_checks import check_track
from instructions.models import Railroad, Scope

from ..reading import in_force
from ..reading.heads import subdivision_head


def check_links(
    railroad: Railroad, lines: Iterable[Record], drafted: Iterable[Timetable], at: datetime
) -> Iterator[Finding]:
    """Check the rulebooks, junctions and lines named, given the timetables as `drafted`."""
    timetables = {each.slug: each for each in drafted if each.scope.kind == "subdivision"}

    def subdivision(slug: str) -> Timetable:
        if slug not in timetables:
            head = subdivision_head(railroad.slug, slug)
            timetables[slug] = in_force.timetable_or_empty(head, Moment(at, at))
        return timetables[slug]

    find_book = cache(partial(find_rulebook, railroad))
    for entry in filter(None, (record.entry for record in lines)):
        if (book := getattr(entry.content, "rulebook", None)) and not find_book(book):
            message = f"there is no rulebook {book} of this railroad or of a public one"
            yield Finding("unknown_rulebook", message).on(entry, "rulebook")
        yield from _check_junctions(entry, subdivision)
        yield from _check_reach(railroad, entry, subdivision)


def find_rulebook(railroad: Railroad, name: str) -> Scope | None:
    """Find a rulebook: `slug` is the railroad's own, and `owner/slug` a public railroad's."""
    owner, _, slug = name.rpartition("/")
    books = Scope.objects.filter(
        Q(railroad=railroad) | Q(railroad__public=True, latest__isnull=False),
        kind="rulebook",
        slug=slug,
        railroad__slug=owner or railroad.slug,
    )
    return books.select_related("railroad").first()


def _check_junctions(
    entry: Entry[Content], subdivision: Callable[[str], Timetable]
) -> Iterator[Finding]:
    station = entry.content
    if not isinstance(station, Station):
        return
    for junction in station.junctions:
        slug, name = junction.subdivision, junction.station or station.name
        if slug is None or slug == entry.scope.slug:
            continue
        line = subdivision(slug).lines.get(junction.line)
        if line is None or line.stop_number(name) is None:
            message = f"its junction leads to {name} on {slug}, which is not on record"
            yield warning("unknown_station", message).on(entry, "junctions")


def _check_reach(
    railroad: Railroad, entry: Entry[Content], subdivision: Callable[[str], Timetable]
) -> Iterator[Finding]:
    """Warn of a division or system restriction whose direction, line or track is not below."""
    content, scope = entry.content, entry.scope
    if not isinstance(content, Restriction) or scope.kind == "subdivision":
        return
    if not (content.direction or content.line or content.track not in ("", *OTHER_TRACKS)):
        return
    below = railroad.scopes.filter(kind="subdivision")
    if scope.kind == "division":
        below = below.filter(division__slug=scope.slug)
    slugs = below.order_by("slug").values_list("slug", flat=True)
    yield from islice(_check_track_below(entry, content, map(subdivision, slugs)), 1)
    if (content.direction or content.line) and not any(
        content.line in (None, line.slug)
        and (not content.direction or line.heading(content.direction) is not None)
        for slug in slugs
        for line in subdivision(slug).lines.values()
    ):
        named = {"line": content.line, "direction": content.direction}
        words = " with ".join(f"the {field} {name}" for field, name in named.items() if name)
        yield warning("holds_nowhere", f"it applies nowhere: no subdivision has {words}").on(entry)


def _check_track_below(
    entry: Entry[Content], restriction: Restriction, below: Iterable[Timetable]
) -> Iterator[Finding]:
    for timetable in below if restriction.track else ():
        for finding in check_track(timetable, restriction, local=False):
            message = f"on the {timetable.name}, {finding.message}"
            yield replace(finding, message=message).on(entry, "track")
