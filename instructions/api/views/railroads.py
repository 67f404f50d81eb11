"""The railroads that a caller may read."""

from django.db.models import Q
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from instructions.exchange.serializers.entries import Json
from instructions.ledger import rights
from instructions.models import Railroad

from ..base import ApiView, RailroadView
from ..openapi.components import BOOLEAN, STRING, component, described, paged, record
from ..pagination import PAGING

RAILROAD = component(
    "Railroad",
    record(
        slug=STRING,
        name=STRING,
        time_zone=STRING,
        public=BOOLEAN,
        notice=described(STRING, "To be shown with anything from this railroad."),
        needs_approval=described(BOOLEAN, "A second person must approve easing a restriction."),
    ),
    example={
        "slug": "demo",
        "name": "Demo Lines",
        "time_zone": "America/Chicago",
        "public": True,
        "notice": "",
        "needs_approval": False,
    },
)


def _railroad_json(railroad: Railroad) -> Json:
    names = ("slug", "name", "time_zone", "public", "notice", "needs_approval")
    return {name: getattr(railroad, name) for name in names}


class RailroadsView(ApiView):
    """The public railroads, and the caller's own."""

    parameters = PAGING

    def perform_authentication(self, request: Request) -> None:
        """Put off authentication until `get` needs the caller, so a 400 comes before a 401."""

    @extend_schema(operation_id="list_railroads", responses={200: paged(RAILROAD)})
    def get(self, request: Request) -> HttpResponse:
        if bearer := self.bearer:
            readable = Railroad.objects.filter(Q(public=True) | Q(pk=bearer.railroad_id))
        else:
            readable = rights.readable(request.user)
        rows = readable.filter(pk__gt=self.cursor.position).order_by("pk")[: self.limit + 1]
        return self.answer(self.keyed_page(list(rows), lambda row: row.pk, _railroad_json))


class OneRailroadView(RailroadView):
    """A railroad's name and settings. They are not dated: every moment gives today's."""

    @extend_schema(operation_id="read_railroad", responses={200: RAILROAD})
    def get(self, request: Request, **route: str) -> HttpResponse:
        return self.answer(_railroad_json(self.ledger.railroad))
