"""What this officer may open. Anything else is a 404, so that a guessed id tells nothing."""

from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.http import urlencode

from instructions.ledger import rights
from instructions.ledger.rights import Role
from instructions.models import Bulletin, Railroad, Scope

from .site import site


def bulletins(request: HttpRequest, role: Role = Role.EDITOR) -> QuerySet[Bulletin]:
    """`rights.bulletins`, less its look at each one's coverage where no division limits it."""
    known = vars(request).setdefault("bulletins_in_reach", {})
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
    """An id from an address."""
    text = str(written)
    if not (text.isascii() and text.isdigit() and len(text) < 19):
        raise Http404("There is no such thing.")
    return int(text)


def bulletin(request: HttpRequest, pk: object) -> Bulletin:
    people = ("drafted_by", "edited_by", "approved_by", "publication__by")
    return get_object_or_404(bulletins(request).select_related("railroad", *people), pk=number(pk))


def scope(request: HttpRequest, pk: object) -> Scope:
    return get_object_or_404(scopes(request), pk=number(pk))


def railroad(request: HttpRequest) -> Railroad | None:
    """The one that the address names, or his only one. None: ask `which_railroad`."""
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
    """The address of one of the desk's pages. Empty parameters are left out."""
    given = urlencode({key: str(value) for key, value in query.items() if value})
    return reverse(f"admin:{name}", args=arguments) + (f"?{given}" if given else "")


def bulletin_address(pk: int) -> str:
    return address("instructions_bulletin_change", pk)
