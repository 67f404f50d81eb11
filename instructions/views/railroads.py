"""The list of railroads, and one railroad's table of contents."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from instructions.ledger import rights
from instructions.ledger.directory import directory

from .visits import Visit, crew_page


@require_safe
@never_cache
def railroads(request: HttpRequest) -> HttpResponse:
    published = rights.readable(request.user).exclude(latest=None)
    return render(request, "pages/railroads.html", {"railroads": published})


@crew_page
def railroad(visit: Visit) -> HttpResponse:
    return visit.render("pages/railroad.html", {"listings": directory(visit.head, visit.moment)})
