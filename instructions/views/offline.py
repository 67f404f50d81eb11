"""Serves what saving pages on a device needs: the service worker, its page, and what to save."""

import json
from urllib.parse import urlencode

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.urls import path
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from instructions.domain.entry.entries import ScopeName, Source
from instructions.domain.entry.times import Moment, parse_moment
from instructions.domain.timetables.query_params import QuestionError
from instructions.ledger.accounts import people
from instructions.ledger.reading import in_force
from instructions.ledger.reading.heads import LedgerHead, NotFoundError, find_heads
from instructions.ledger.rules.rulebooks import Library

from . import links
from .crew_page import CrewRequest, crew_page
from .freshness import PageVersion, watch
from .rules.links import book_page
from .saving.contents import contents
from .saving.search import bulletin_passages, entry_passages, short_forms, vocabulary
from .saving.speeds import reached_from, saved_speeds
from .saving.tour import TourLeg, tour_legs
from .trip.form import as_typed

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
    return HttpResponse(render_to_string("offline/page.html", {"short_forms": short_forms()}))


@crew_page
def plan(crew: CrewRequest) -> JsonResponse:
    """List what to save for some subdivisions and a `trip`, and the URLs that tell of a change.

    A set is not saved without all of its `pages` and `documents`. It can do without an `extra`.
    """
    slug, heads, books = crew.railroad.slug, _heads(crew), _books(crew)
    timetables = [in_force.timetable(head, crew.moment) for head in heads]
    by_railroad = {slug: list(heads)}
    for head in books.values():
        by_railroad.setdefault(head.railroad.slug, []).append(head)
    watches, edges = [], []
    for owner, its_heads in by_railroad.items():
        watched = [in_force.timetable(head, crew.moment) for head in its_heads]
        edges += [each.valid_until for each in watched if each.valid_until]
        for head, timetable in zip(heads, timetables, strict=True) if owner == slug else ():
            watched += reached_from(head, crew.moment, timetable).timetables.values()
        # The first head was read first, so the note cannot claim to know more than they do.
        at = max(head.at(crew.moment) for head in its_heads)
        watches.append(PageVersion.of(its_heads[0], at, watched).address(owner))

    tour = _tour(crew)
    rules = {page: in_force.timetable(head, crew.moment).name for page, head in books.items()}
    groups = contents(slug, tour, timetables, _bulletins(crew, heads, books), rules)
    items = [item for group in groups.values() for item in group]
    subdivisions = urlencode({"subdivision": [each.slug for each in timetables]}, doseq=True)
    return JsonResponse(
        {
            "name": f"{tour[0].name} and back" if tour else ", ".join(t.name for t in timetables),
            "railroad": crew.railroad.name,
            "groups": [{"name": name, "items": group} for name, group in groups.items() if group],
            "pages": [item["address"] for item in items],
            "extras": [extra["address"] for item in items for extra in item["extras"]],
            "documents": [
                *(
                    links.address("offline-speeds", railroad=slug, subdivision=each.slug)
                    for each in timetables
                ),
                f"{links.address('offline-search', railroad=slug)}?{subdivisions}",
            ],
            "watches": watches,
            "public": crew.railroad.public,
            "until": min(edges, default=None),
            "zone": crew.railroad.time_zone,
        }
    )


@crew_page
def saved_search(crew: CrewRequest) -> JsonResponse:
    """Give the text of some subdivisions, their bulletins and the rulebooks, to be searched."""
    slug, heads, books = crew.railroad.slug, _heads(crew), _books(crew)
    pages = {links.scope_page(slug, head.scope): head for head in heads} | books
    timetables = {page: in_force.timetable(head, crew.moment) for page, head in pages.items()}
    bulletins = _bulletins(crew, heads, books)
    upcoming = {page: in_force.upcoming(head, crew.moment) for page, head in pages.items()}
    saved = {each.id: links.bulletin_page(slug, each.id) for each in bulletins}
    passages = list(entry_passages(timetables, upcoming, saved))
    passages += bulletin_passages(slug, bulletins, crew.at, crew.railroad.zone)
    return JsonResponse({"passages": passages, **vocabulary(passages)})


def _tour(crew: CrewRequest) -> tuple[TourLeg, ...]:
    given = as_typed(QueryDict(crew.request.GET.get("trip", "")))
    if not given:
        return ()
    departure = parse_moment(given["at"], crew.railroad.zone) if given.get("at") else None
    try:
        return tour_legs(crew.head, Moment(crew.moment.now, departure), given)
    except QuestionError as error:
        raise BadRequest(f"trip: {error}") from None


def _books(crew: CrewRequest) -> dict[str, LedgerHead]:
    """Return the head of each rulebook that can be read, by the address of its page."""
    books = Library.open(crew.head, crew.moment)
    found = map(books.book, books.names)
    return {book_page(crew.railroad.slug, book.name): book.head for book in found if book.head}


def _bulletins(
    crew: CrewRequest, heads: list[LedgerHead], books: dict[str, LedgerHead]
) -> list[Source]:
    """List the railroad's own bulletins there, in force and to come, the oldest first."""
    found: set[Source] = set()
    for head in (*heads, *(each for each in books.values() if each.railroad == crew.railroad)):
        # The edition in force is the subdivision's own page.
        standing = in_force.timetable(head, crew.moment).bulletins
        found |= {each for each in standing if each.kind != "timetable"}
        found |= {each.bulletin for each in in_force.upcoming(head, crew.moment)}
    return sorted(found, key=lambda each: each.id)


def _heads(crew: CrewRequest) -> list[LedgerHead]:
    """Return the heads of the subdivisions asked for, leaving out any that is not in effect."""
    slugs = list(dict.fromkeys(crew.request.GET.getlist("subdivision")))
    if not 0 < len(slugs) <= _MOST_SUBDIVISIONS or "\x00" in "".join(slugs):
        raise BadRequest(f"subdivision: name between 1 and {_MOST_SUBDIVISIONS}")
    if not crew.moment.live:
        raise BadRequest("at: only the present timetable can be saved")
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
    path("offline/search/<slug:railroad>/", saved_search, name="offline-search"),
    path("offline/speeds/<slug:railroad>/<slug:subdivision>/", saved_speeds, name="offline-speeds"),
    path("<slug:railroad>/watch/", watch, name="watch"),
]
