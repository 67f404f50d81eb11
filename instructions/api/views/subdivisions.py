"""What is in force on a subdivision, and what changed there."""

from dataclasses import replace

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from instructions.domain.memo import remember
from instructions.domain.timetables.changes import compare
from instructions.exchange.serializers.bulletins import changes_json
from instructions.exchange.serializers.entries import Json, timetable_json
from instructions.ledger.reading import directory, in_force

from ..base import RailroadView
from ..openapi import components as c
from ..openapi import examples
from ..pagination import PAGING
from ..parameters import MOMENT, Parameter
from ..problems import invalid_field
from ..responses import EncodedResponse

LISTING = c.component(
    "SubdivisionListing",
    c.record(slug=c.STRING, name=c.STRING, number=c.STRING, division=c.nullable(c.STRING)),
    example={"slug": "hill", "name": "Hill Subdivision", "number": "", "division": "north"},
)
LINE = c.record(name=c.STRING, directions=c.array(c.STRING), length_miles=c.nullable(c.NUMBER))
SUBDIVISION = c.component(
    "Subdivision",
    c.extended(
        c.FACTS,
        railroad=c.STRING,
        slug=c.STRING,
        name=c.STRING,
        division=c.nullable(c.STRING),
        time_zone=c.STRING,
        lines=c.described({"type": "object", "additionalProperties": LINE}, "By slug."),
        bulletin=c.described(c.SOURCE, "Where its name and other facts came from."),
        length_miles=c.nullable(c.NUMBER, "Of the main line."),
        valid_until=c.nullable(
            c.TIME, "When it next changes by the clock. A publication may come sooner."
        ),
        **{name: c.array(row) for name, row in c.LIST_ROWS.items()},
    ),
    "All that is in force on a subdivision, with its division's and its railroad's entries.",
    examples.SUBDIVISION,
)


class SubdivisionsView(RailroadView):
    """The subdivisions in effect, in the railroad's own order."""

    parameters = (*MOMENT, *PAGING)

    @extend_schema(operation_id="list_subdivisions", responses={200: c.paged(LISTING)})
    def get(self, request: Request, **route: str) -> HttpResponse:
        after = self.cursor.position
        rows = [row for row in directory.subdivisions(self.ledger, self.moment) if row.id > after]
        return self.answer(self.keyed_page(rows, lambda row: row.id, _listing_json))


def _listing_json(row: directory.DirectoryEntry) -> Json:
    number = row.facts.number
    return {"slug": row.slug, "name": row.name, "number": number, "division": row.division}


class SubdivisionView(RailroadView):
    """All that is in force on a subdivision. Entries are shaped as in a bulletin file."""

    @extend_schema(operation_id="read_subdivision", responses={200: SUBDIVISION})
    def get(self, request: Request, **route: str) -> HttpResponse:
        timetable = self.timetable()

        def encode() -> EncodedResponse:
            return EncodedResponse.of(timetable_json(timetable, self.ledger.division))

        return self.answer(remember(timetable.memo, "api", encode))


class ChangesView(RailroadView):
    """What was added, changed and removed between two moments, restrictions first.

    It compares the two: what came and went between them is in the feed.
    """

    parameters = (
        Parameter("from", "The earlier moment.", required=True, example="2024-02-01T00:00"),
        Parameter("to", "The later moment. Default: `at`."),
        *MOMENT,
    )

    @extend_schema(operation_id="read_changes", responses={200: c.CHANGES})
    def get(self, request: Request, **route: str) -> HttpResponse:
        first = replace(self.moment, asked=self.instant("from"))
        last = replace(self.moment, asked=self.instant("to") or self.moment.asked)
        if first.at > self.ledger.at(last):
            message = "this must not be after `to`, which is now unless you give it"
            raise invalid_field("from", message)
        before, after = (in_force.timetable(self.ledger, each) for each in (first, last))
        return self.answer(changes_json(compare(before.entries, after.entries), after.zone))
