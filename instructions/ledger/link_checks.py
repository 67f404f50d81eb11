"""Checks of what an entry points to outside its own timetable: rulebooks and junctions."""

from collections.abc import Iterable, Iterator
from datetime import datetime

from django.db.models import Q

from instructions.domain.contents import Content, Station
from instructions.domain.entries import Entry, Record
from instructions.domain.findings import Finding, warning
from instructions.domain.times import Moment
from instructions.domain.timetable import Timetable
from instructions.models import Railroad, Scope

from . import in_force
from .heads import subdivision_head


def check_links(
    railroad: Railroad, lines: Iterable[Record], drafted: Iterable[Timetable], at: datetime
) -> Iterator[Finding]:
    """`drafted` are the timetables as the draft would leave them."""
    timetables = {each.slug: each for each in drafted if each.scope.kind == "subdivision"}
    books: dict[str, bool] = {}
    for entry in filter(None, (record.entry for record in lines)):
        if book := getattr(entry.content, "rulebook", None):
            if book not in books:
                books[book] = find_rulebook(railroad, book) is not None
            if not books[book]:
                message = f"there is no rulebook {book} of this railroad or of a public one"
                yield Finding("unknown_rulebook", message).on(entry, "rulebook")
        yield from _check_junctions(railroad, entry, timetables, at)


def find_rulebook(railroad: Railroad, name: str) -> Scope | None:
    """`slug` is the railroad's own book; `owner/slug`, that of a public railroad."""
    owner, _, slug = name.rpartition("/")
    books = Scope.objects.filter(
        Q(railroad=railroad) | Q(railroad__public=True, latest__isnull=False),
        kind="rulebook",
        slug=slug,
        railroad__slug=owner or railroad.slug,
    )
    return books.select_related("railroad").first()


def _check_junctions(
    railroad: Railroad, entry: Entry[Content], timetables: dict[str, Timetable], at: datetime
) -> Iterator[Finding]:
    station = entry.content
    if not isinstance(station, Station):
        return
    for junction in station.junctions:
        slug, name = junction.subdivision, junction.station or station.name
        if slug is None or slug == entry.scope.slug:
            continue
        if slug not in timetables:
            head = subdivision_head(railroad.slug, slug)
            timetables[slug] = in_force.timetable_or_empty(head, Moment(at, at))
        line = timetables[slug].lines.get(junction.line)
        if line is None or line.stop_number(name) is None:
            message = f"its junction leads to {name} on {slug}, which is not on record"
            yield warning("unknown_station", message).on(entry, "junctions")
