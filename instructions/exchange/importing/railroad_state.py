"""Reads the railroad as an import finds it, or as it stood when an export was made."""

from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from uuid import UUID
from zoneinfo import ZoneInfo

from instructions.domain.entry.contents import FACTS_KEY, Facts
from instructions.domain.entry.entries import Record, ScopeName
from instructions.domain.entry.times import TimeError, parse_moment
from instructions.ledger.reading import records
from instructions.models import Publication, Railroad


@dataclass
class RailroadState:
    railroad: Railroad | None
    publication: Publication | None
    at: datetime
    _entries: dict[ScopeName, dict[str, Record]] = field(default_factory=dict)

    def _read(self, **which: str) -> list[Record]:
        if self.publication is None:
            return []
        rows = records.published(self.publication.serial).filter(
            scope__railroad=self.railroad, **which
        )
        return [each for each in records.read_winners(rows, self.at) if each.content]

    @cached_property
    def facts(self) -> dict[ScopeName, Facts]:
        found = self._read(key=FACTS_KEY)
        return {each.scope: each.content for each in found if isinstance(each.content, Facts)}

    def moment(self, written: str | None) -> datetime | None:
        """Parse a date and time, or return None. The bulletin file's reader reports a bad one."""
        try:
            zone = self.railroad.zone if self.railroad else ZoneInfo("UTC")
            return parse_moment(written, zone) if written else None
        except TimeError:
            return None

    def entries(self, scope: ScopeName) -> dict[str, Record]:
        if scope not in self._entries:
            known = scope in self.facts or scope.kind == "railroad"
            found = self._read(scope__kind=scope.kind, scope__slug=scope.slug) if known else []
            self._entries[scope] = {record.key: record for record in found}
        return self._entries[scope]


def standing_of(slug: str, at: datetime, based_on: str = "", as_of: str = "") -> RailroadState:
    """Read a railroad's state. A bad `based_on` or `as_of` is left for the file's reader."""
    railroad = Railroad.objects.select_related("latest").filter(slug=slug).first()
    if railroad is None:
        return RailroadState(None, None, at)
    try:
        made_from = railroad.publications.get(pk=UUID(based_on))
        then = parse_moment(as_of, railroad.zone) if as_of else made_from.at
        return RailroadState(railroad, made_from, then)
    except (ValueError, TimeError, Publication.DoesNotExist):
        return RailroadState(railroad, railroad.latest, at)
