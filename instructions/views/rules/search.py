"""Serves the search page, for one railroad or for all that the reader may read."""

from contextlib import suppress
from typing import Any

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from instructions.domain.entry.contents import Run
from instructions.domain.entry.entries import SYSTEM, ScopeName
from instructions.domain.entry.times import Moment
from instructions.ledger import rights
from instructions.ledger.reading.heads import NotFoundError, find_head
from instructions.ledger.rules.rulebooks import Library
from instructions.ledger.searching.hits import Hit
from instructions.ledger.searching.search import Results, upcoming_bulletins
from instructions.ledger.searching.search import search as find

from .. import links
from ..crew_page import CrewRequest, crew_page
from .links import Links, with_query
from .pages import asked_scope, narrowed


@crew_page
def search(crew: CrewRequest) -> HttpResponse:
    library = Library.open(crew.head, crew.moment)
    where = asked_scope(crew, library)
    results = _results(crew.request, [library], where, crew.carry)
    return crew.render("rules/search.html", results | narrowed(library, where))


@require_safe
@cache_control(private=True, no_store=True)
def search_all(request: HttpRequest) -> HttpResponse:
    """Search every readable railroad, always as of now, since each has its own time zone."""
    moment, libraries = Moment(timezone.now()), []
    for slug in rights.readable(request.user).values_list("slug", flat=True):
        with suppress(NotFoundError):
            libraries.append(Library.open(find_head(slug), moment))
    try:
        if request.GET.get("at") or request.GET.get("known_at"):
            raise BadRequest(
                "at, known_at: to search as of another date and time, open a railroad first"
            )
        results = _results(request, libraries, SYSTEM, "")
    except BadRequest as error:
        return render(request, "400.html", {"detail": str(error)}, status=400)
    return render(request, "rules/search.html", results | {"now": moment.now})


def _results(
    request: HttpRequest, libraries: list[Library], where: ScopeName, carry: str
) -> dict[str, Any]:
    typed, start = request.GET.get("q", "").strip(), request.GET.get("page", "0")
    if not (start.isascii() and start.isdigit() and len(start) < 9):
        raise BadRequest("page: use the More results link")
    if not typed:
        return {}
    results = find(libraries, typed, where=where, start=int(start))
    upcoming = upcoming_bulletins(libraries, typed)
    if upcoming and results.partial:  # other bulletins, which lack its number
        results = Results([], None)
    more = with_query(request.path, carry, q=typed, subdivision=where.slug, page=results.following)
    return {
        "typed": typed[:200],
        "results": results,
        "upcoming": upcoming,
        "hits": [(hit, _page(hit, carry)) for hit in results.hits],
        "suggestions": [
            (each, with_query(request.path, carry, q=each, subdivision=where.slug))
            for each in results.suggestions
        ],
        "more": more if results.following else "",
    }


def _page(hit: Hit, carry: str) -> str:
    found, railroad = hit.found, hit.found.library.head.railroad.slug
    if found.entry is None:
        return links.bulletin_page(railroad, found.bulletin.id) + carry
    if hit.milepost and isinstance(run := found.entry.content, Run):
        page = links.address("milepost", railroad=railroad, subdivision=found.entry.scope.slug)
        return with_query(page, carry, mp=hit.milepost, line=run.line != "main" and run.line)
    if hit.kind == "facts" and not found.book:
        return links.scope_page(railroad, found.entry.scope) + carry
    owner = found.book.rpartition("/")[0]
    return Links(railroad, carry, entry=found.entry, owner=owner).own_page()
