"""Serves what saving pages on a device needs: the service worker, its page, and what to save."""

import json

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.urls import path
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from instructions.domain.entry.entries import ScopeName
from instructions.ledger.accounts import people
from instructions.ledger.reading import in_force
from instructions.ledger.reading.heads import LedgerHead, NotFoundError, find_heads
from instructions.ledger.rules.rulebooks import Library

from . import links
from .crew_page import CrewRequest, crew_page
from .freshness import PageVersion, watch
from .rules.links import book_page

# A trip may cross more subdivisions than anybody works.
_MOST_SUBDIVISIONS = 2 * people.MOST_SUBDIVISIONS


@require_safe
@cache_control(no_cache=True)
def service_worker(request: HttpRequest) -> HttpResponse:
    """Serve the service worker, from the root, since it controls only the URLs under its own."""
    scripts = [static(f"offline/{name}.js") for name in ("times", "copies", "worker")]
    return HttpResponse(f"importScripts(...{json.dumps(scripts)});\n", "text/javascript")


@require_safe
@cache_control(no_cache=True)
def library(request: HttpRequest) -> HttpResponse:
    """Serve the page of saved copies. It is the same for all, since it outlasts a sign-out."""
    return HttpResponse(render_to_string("offline/page.html"))


@crew_page
def plan(crew: CrewRequest) -> JsonResponse:
    """List the pages to save for some subdivisions, and the URLs that tell if they have changed."""
    slug, moment = crew.railroad.slug, crew.moment
    heads = _heads(crew)
    books = Library.open(crew.head, moment)
    readable = [book for book in map(books.book, books.names) if book.head]
    by_railroad = {slug: heads}
    for book in readable:
        assert book.head is not None
        by_railroad.setdefault(book.head.railroad.slug, []).append(book.head)

    watches, edges = [], []
    bulletins: set[int] = set()
    for owner, its_heads in by_railroad.items():
        timetables = [in_force.timetable(head, moment) for head in its_heads]
        # The first head was read first, so the note cannot claim to know more than they do.
        at = max(head.at(moment) for head in its_heads)
        watches.append(PageVersion.of(its_heads[0], at, timetables).address(owner))
        edges += [each.valid_until for each in timetables if each.valid_until]
    for head in by_railroad[slug]:
        # The edition in force is the subdivision's own page.
        standing = in_force.timetable(head, moment).bulletins
        bulletins |= {each.id for each in standing if each.kind != "timetable"}
        bulletins |= {each.bulletin.id for each in in_force.upcoming(head, moment)}

    pages = [
        *(links.scope_page(slug, head.scope) for head in heads if head.scope.kind == "subdivision"),
        *(links.bulletin_page(slug, pk) for pk in sorted(bulletins)),
        *(book_page(slug, book.name) for book in readable),
        *(links.address(name, railroad=slug) for name in ("rules", "signals", "speed-table")),
    ]
    until, zone = min(edges, default=None), crew.railroad.time_zone
    facts = {"public": crew.railroad.public, "until": until, "zone": zone}
    return JsonResponse({"pages": pages, "watches": watches, **facts})


def _heads(crew: CrewRequest) -> list[LedgerHead]:
    """Return the heads of the subdivisions asked for, leaving out any that is not in effect."""
    slugs = list(dict.fromkeys(crew.request.GET.getlist("subdivision")))
    if not 0 < len(slugs) <= _MOST_SUBDIVISIONS or "\x00" in "".join(slugs):
        raise BadRequest(f"subdivision: name between 1 and {_MOST_SUBDIVISIONS}")
    if not crew.moment.live:
        raise BadRequest("at: copies are saved as they stand now")
    found = find_heads(crew.railroad.slug, slugs)
    named = filter(None, (found.get(ScopeName("subdivision", slug)) for slug in slugs))
    heads = [each for each in named if in_force.timetable_or_empty(each, crew.moment).facts_entry]
    if not heads:
        raise NotFoundError("None of those subdivisions is in effect.")
    return heads


urlpatterns = [
    path("service-worker.js", service_worker, name="service-worker"),
    path("offline/", library, name="offline"),
    path("offline/plan/<slug:railroad>/", plan, name="offline-plan"),
    path("<slug:railroad>/watch/", watch, name="watch"),
]
