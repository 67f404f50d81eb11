"""Finds what this person may open. Anything else is a 404, so that a guessed id tells nothing."""

from typing import Any
from zoneinfo import ZoneInfo

from django.core.paginator import Page, Paginator
from django.db.models import Exists, OuterRef, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.http import urlencode

from instructions.ledger import rights
from instructions.ledger.reading.declared_names import NamesInForce
from instructions.ledger.rights import Role
from instructions.models import Bulletin, Entry, Publication, Railroad, Scope

from .site import site

IS_VOID = Exists(Publication.objects.filter(bulletin=OuterRef("pk"), action="void", entry=None))


def bulletins(request: HttpRequest, role: Role = Role.EDITOR) -> QuerySet[Bulletin]:
    """Return `rights.bulletins`, by a faster query if the person is not limited to divisions."""
    known = vars(request).setdefault("bulletins_by_role", {})
    if role not in known:
        held = set(rights.railroads(request.user, role).values_list("pk", flat=True))
        whole = set(rights.whole_railroads(request.user, role).values_list("pk", flat=True))
        everything = Bulletin.objects.filter(railroad__in=whole)
        known[role] = everything if held == whole else rights.bulletins(request.user, role)
    found: QuerySet[Bulletin] = known[role].all()
    return found


def scopes(request: HttpRequest, role: Role = Role.EDITOR) -> QuerySet[Scope]:
    return rights.scopes(request.user, role).select_related("railroad")


def number(written: object) -> int:
    """Read an id from an address, or raise a 404."""
    text = str(written)
    if not (text.isascii() and text.isdigit() and len(text) < 19):
        raise Http404("There is no such thing.")
    return int(text)


def bulletin(request: HttpRequest, pk: object) -> Bulletin:
    people = ("drafted_by", "edited_by", "approved_by", "publication__by")
    return get_object_or_404(bulletins(request).select_related("railroad", *people), pk=number(pk))


def scope(request: HttpRequest, pk: object) -> Scope:
    return get_object_or_404(scopes(request), pk=number(pk))


def published_entry(request: HttpRequest, pk: object, role: Role = Role.EDITOR) -> Entry:
    rows = Entry.objects.filter(scope__in=scopes(request, role), serial__isnull=False)
    return get_object_or_404(rows.select_related("bulletin"), pk=number(pk))


def page(request: HttpRequest, rows: Any, size: int) -> Page[Any]:
    return Paginator(rows, size).get_page(request.GET.get("page"))


def railroad(request: HttpRequest) -> Railroad | None:
    """Return the railroad in the address, or the person's only one, or None if he must choose."""
    mine = rights.railroads(request.user, Role.EDITOR)
    if "railroad" in request.GET:
        return get_object_or_404(mine, pk=number(request.GET["railroad"]))
    found = mine[:2]
    return found[0] if len(found) == 1 else None


def which_railroad(request: HttpRequest, title: str) -> HttpResponse:
    context = {"title": title, "railroads": rights.railroads(request.user, Role.EDITOR)}
    return site.render(request, "admin/desk/which.html", context)


def superintends(request: HttpRequest, bulletin: Bulletin) -> bool:
    return bulletins(request, Role.SUPERINTENDENT).filter(pk=bulletin.pk).exists()


def address(name: str, *arguments: object, **query: object) -> str:
    """Build the address of one of the desk's pages. Empty parameters are left out."""
    given = urlencode({key: str(value) for key, value in query.items() if value})
    return reverse(f"admin:{name}", args=arguments) + (f"?{given}" if given else "")


def zone_of(bulletin: Bulletin) -> ZoneInfo:
    """Return the zone of a bulletin's times: for one scope's track bulletin, that scope's own."""
    covered = list(bulletin.scopes.all()[:2]) if bulletin.kind == "track_bulletin" else []
    if len(covered) != 1:
        return bulletin.railroad.zone
    return NamesInForce(bulletin.railroad.slug, covered[0].scope_name).zone


def bulletin_address(pk: int) -> str:
    return address("instructions_bulletin_change", pk)
