"""The change feed: every publication and void in order, as JSON to mirror and as Atom to read."""

import re
from datetime import UTC, datetime
from http import HTTPStatus
from uuid import UUID
from zoneinfo import ZoneInfo

from django.db.models import QuerySet
from django.http import HttpResponse
from django.urls import reverse
from django.utils.feedgenerator import Atom1Feed
from django.utils.html import format_html_join
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from instructions.domain.entry.entries import Record
from instructions.domain.entry.times import Moment, stamp
from instructions.domain.text.characters import without_overrides
from instructions.domain.text.description import describe
from instructions.domain.validation.findings import Finding
from instructions.exchange.serializers.bulletins import heading_json, line_json, publication_json
from instructions.exchange.serializers.entries import Json
from instructions.ledger.reading import feed
from instructions.ledger.reading.declared_names import NamesInForce
from instructions.models import Publication

from ..base import RailroadView
from ..openapi.bulletins import FEED
from ..openapi.components import STRING
from ..pagination import LIMIT
from ..parameters import MOMENT, SUBDIVISION, Parameter
from ..problems import Problem, invalid_field
from ..responses import EncodedResponse

MOST_LINES = 5000  # to a page, unless one bulletin alone has more
ATOM = "application/atom+xml"
_LINES_TOLD = 20  # of each bulletin, in Atom
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_AFTER = Parameter("after", "Only what followed this `cursor`, or the publication with this `id`.")


class PublicationsView(RailroadView):
    parameters = (_AFTER, SUBDIVISION, LIMIT, *MOMENT)
    statuses = (HTTPStatus.GONE,)

    def known(self) -> int:
        """Return the last serial to show: a feed read at a moment ends there."""
        ends = min(filter(None, (self.moment.asked, self.moment.known_at)), default=None)
        return self.ledger.known(Moment(self.now, known_at=ends))

    def after(self) -> Publication | None:
        """Find the publication that `after` names. One that a restore has lost is a 410."""
        if "after" not in self.query:
            return None
        try:
            pk = UUID(self.query["after"])
        except ValueError:
            raise invalid_field("after", "this is not a cursor from the feed") from None
        if found := self.ledger.railroad.publications.filter(pk=pk).first():
            return found
        message = "the record does not hold this publication, as after a restore from a backup"
        detail = f"after: {message}. Discard your copy, and read the feed from its start."
        raise Problem(HTTPStatus.GONE, detail, [Finding("rewound", message, field="after")])

    def following(self, after: Publication | None, known: int) -> QuerySet[Publication]:
        return feed.publications(self.ledger, known).filter(serial__gt=after.serial if after else 0)


class FeedView(PublicationsView):
    """Publications and voids, oldest first, with all that it takes to mirror what is in force."""

    @extend_schema(operation_id="read_feed", responses={200: FEED})
    def get(self, request: Request, **route: str) -> HttpResponse:
        after, known = self.after(), self.known()
        acts = list(self.following(after, known)[: self.limit + 1])
        events = feed.events(self.ledger, acts[: self.limit], MOST_LINES)
        last = events[-1].publication if events else after
        return self.answer(
            {
                "results": [self._event_json(event) for event in events],
                "next": self.link(after=last.pk) if last and len(events) < len(acts) else None,
                "cursor": str(last.pk) if last else None,
            }
        )

    def _event_json(self, event: feed.FeedEvent) -> Json:
        zone = self.ledger.railroad.zone
        return publication_json(event.publication, zone, names=self.belongs) | {
            "bulletin": heading_json(event.publication.bulletin, zone),
            "lines": [line_json(record, zone) for record in event.lines],
        }


class _Atom(Atom1Feed):
    def latest_post_date(self) -> datetime:
        """Date an empty feed at the epoch. Django's `now` would change its ETag each time."""
        return super().latest_post_date() if self.items else datetime.fromtimestamp(0, UTC)


class AtomView(PublicationsView):
    """The latest publications and voids, newest first, for a feed reader."""

    @extend_schema(operation_id="read_atom_feed", responses={(200, ATOM): STRING})
    def get(self, request: Request, **route: str) -> HttpResponse:
        railroad = self.ledger.railroad
        acts = list(self.following(self.after(), self.known()).reverse()[: self.limit + 1])
        events = feed.events(self.ledger, acts[: self.limit], MOST_LINES)
        name = _xml_text(railroad.name)
        atom = _Atom(
            title=" ".join(filter(None, (name, self.ledger.scope.slug, "bulletins"))),
            link=request.build_absolute_uri(reverse("bulletins", kwargs=route)),
            description="",
            subtitle=_xml_text(railroad.notice),
            author_name=name,
            feed_url=request.build_absolute_uri(),
            feed_guid=request.build_absolute_uri(),
        )
        for event in events:
            self._add(atom, event)
        return self.answer(
            EncodedResponse(atom.writeString("utf-8").encode(), f"{ATOM}; charset=utf-8")
        )

    def _add(self, atom: Atom1Feed, event: feed.FeedEvent) -> None:
        act, railroad = event.publication, self.ledger.railroad
        void = "Line voided: " if act.entry_id else "Voided: " if act.action == "void" else ""
        example = " (example)" if act.bulletin.example else ""
        page = reverse("bulletin", args=[railroad.slug, act.bulletin_id])
        summary = format_html_join("", "<p>{}</p>", ([words] for words in self._told(event)))
        atom.add_item(
            title=_xml_text(f"{void}{act.bulletin}{example}"),
            link=self.request.build_absolute_uri(page),
            description=_xml_text(summary),
            unique_id=act.pk.urn,
            pubdate=act.at,
            updateddate=act.at,
        )

    def _told(self, event: feed.FeedEvent) -> list[str]:
        act, zone = event.publication, self.ledger.railroad.zone
        bulletin = act.bulletin
        times = {"Effective": bulletin.effective, "Expires": bulletin.expires}
        told = [f"{word} {stamp(time, zone)}." for word, time in times.items() if time]
        told = [f"Void from {stamp(act.at, zone)}: {act.reason}"] if act.action == "void" else told
        places = {scope.scope_name: scope.name for scope in bulletin.scopes.all()}
        told.append(f"For: {', '.join(sorted(places.values()))}.")
        for line in event.lines[:_LINES_TOLD]:
            names = NamesInForce(self.ledger.railroad.slug, line.scope)
            words = describe(line.content, names).in_full if line.content else f"cancels {line.key}"
            told.append(f"{places[line.scope]}{_own_hours(line, zone)}: {words}")
        if len(event.lines) > _LINES_TOLD:
            told.append(f"And {len(event.lines) - _LINES_TOLD:,} more lines: open the bulletin.")
        return told


def _xml_text(text: str) -> str:
    """Replace what XML cannot hold, and what could turn 15 into 51."""
    return without_overrides(_NOT_IN_XML.sub(" ", text))


def _own_hours(line: Record, zone: ZoneInfo) -> str:
    starts = f", from {stamp(line.starts, zone)}" if line.starts != line.bulletin.effective else ""
    own_end = line.ends if line.ends != line.bulletin.expires else None
    return starts + (f", until {stamp(own_end, zone)}" if own_end else "")
