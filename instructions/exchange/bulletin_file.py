"""Reads a bulletin file into a proposed bulletin. docs/bulletin-file.md describes the file."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from pydantic import ValidationError

from instructions.domain.entry.contents import LISTS, Content, Facts
from instructions.domain.entry.entries import SYSTEM, ScopeName
from instructions.domain.entry.fields import adapter, file_name
from instructions.domain.entry.times import (
    TimeError,
    has_offset,
    parse_line_time,
    parse_moment,
    zone_named,
)
from instructions.domain.proposals import (
    Proposal,
    ProposedBulletin,
    ProposedHeading,
    ProposedRailroad,
    ProposedScope,
)
from instructions.domain.validation.findings import Finding, RefusedError
from instructions.models import Railroad

from . import yaml_json
from .decoding import MAX_BYTES, UnreadableError
from .file_schema import SCOPE_LISTS, HeadingShape, LineShape, RailroadShape, ScopeShape
from .pydantic_errors import findings_of, path

T = TypeVar("T")

HEADING_FILE = "bulletin.yaml"
_BODY = ("system", *SCOPE_LISTS)


def read_path(location: Path, now: datetime) -> ProposedBulletin:
    """Read a bulletin file, or a folder of files that make one bulletin."""
    if not location.is_dir():
        return read_document(_parse(location), now)
    parts = sorted(each for each in location.iterdir() if each.suffix in (".yaml", ".yml", ".json"))
    return read_document(
        _parse(location / HEADING_FILE, HEADING_FILE),
        now,
        {each.name: _parse(each, each.name) for each in parts if each.name != HEADING_FILE},
    )


def _parse(file: Path, place: str = "") -> object:
    try:
        with file.open("rb") as stream:
            return yaml_json.parse(stream.read(MAX_BYTES + 1), file.name)
    except OSError as error:
        message = f"it cannot be read: {error.strerror}"
    except UnreadableError as error:
        message = str(error)
    raise RefusedError([Finding("unreadable", message, place=place)])


def read_document(
    document: object, now: datetime, parts: Mapping[str, object] | None = None
) -> ProposedBulletin:
    """Read parsed YAML or JSON. Faults in entries are kept in the result, to be reported with the
    ledger's own; a fault in the heading is raised, with all the others found so far."""
    if not isinstance(document, dict):
        message = "a bulletin file is a mapping with railroad, kind and effective"
        raise RefusedError([Finding("shape", message)])
    reader = _Reader(now)
    shape = reader.shaped(HeadingShape, _without(document, _BODY), "", also=_BODY)
    heading = reader.heading(shape) if shape else None
    as_of = reader.moment(shape.as_of, "as_of") if shape else None
    sound = not reader.faults
    reader.body(document, "")
    for name, part in (parts or {}).items():
        reader.part(part, f"{name}, ")
    if shape is None or heading is None or not sound:
        raise RefusedError(reader.faults)
    return ProposedBulletin(
        railroad=ProposedRailroad(**vars(shape.railroad)),
        heading=heading,
        scopes=reader.scopes or {SYSTEM: ProposedScope()},
        proposals=reader.proposals,
        based_on=shape.based_on,
        as_of=as_of,
        faults=reader.faults,
        without_offset=_without_offset(shape, effective=heading.effective, expires=heading.expires),
    )


def _without_offset(shape: HeadingShape | LineShape, **read: datetime | None) -> tuple[str, ...]:
    """Name those of the times `read` that the file wrote with no offset."""
    return tuple(name for name, at in read.items() if at and not has_offset(getattr(shape, name)))


def _only(mapping: Mapping[str, Any], names: Iterable[str]) -> dict[str, Any]:
    """Pick the named fields. A field that is null is a field not given."""
    return {name: mapping[name] for name in names if mapping.get(name) is not None}


def _without(mapping: Mapping[str, Any], names: tuple[str, ...]) -> dict[str, Any]:
    return _only(mapping, (name for name in mapping if name not in names))


def _names(shape: type) -> tuple[str, ...]:
    return tuple(file_name(each.name) for each in fields(shape))


@dataclass
class _Reader:
    now: datetime
    zone: ZoneInfo | None = None
    effective: datetime | None = None
    scopes: dict[ScopeName, ProposedScope] = field(default_factory=dict)
    proposals: list[Proposal] = field(default_factory=list)
    faults: list[Finding] = field(default_factory=list)

    def fault(self, place: str, message: str) -> None:
        self.faults.append(Finding("shape", message, field=place, place=place))

    def shaped(
        self, shape: type[T], written: dict[str, Any], place: str, also: tuple[str, ...] = ()
    ) -> T | None:
        try:
            value: T = adapter(shape).validate_python(written)
        except ValidationError as error:
            self.faults += findings_of(error, place, _names(shape) + also)
            return None
        return value

    def moment(
        self, written: str, place: str, parse: Callable[[str, ZoneInfo], datetime] = parse_moment
    ) -> datetime | None:
        try:
            return parse(written, self.zone) if written and self.zone else None
        except TimeError as error:
            self.fault(place, str(error))
            return None

    def heading(self, shape: HeadingShape) -> ProposedHeading:
        self.zone = self._zone(shape.railroad)
        if not shape.effective:
            self.fault("effective", "give a date and time, or now")
        elif shape.effective.casefold() != "now":
            self.effective = self.moment(shape.effective, "effective")
        heading = replace(
            ProposedHeading(**{name: getattr(shape, name) for name in _names(ProposedHeading)}),
            form=shape.form or "",
            effective=self.effective,
            expires=self.moment(shape.expires, "expires"),
        )
        for name, message in heading.faults():
            self.fault(name, message)
        return heading

    def _zone(self, railroad: RailroadShape) -> ZoneInfo | None:
        known = Railroad.objects.filter(slug=railroad.slug).values_list("time_zone", flat=True)
        name = railroad.time_zone or known.first()
        try:
            if name:
                return zone_named(name)
            needs = "to make it, give its slug, name and time_zone"
            self.fault("railroad", f"there is no railroad {railroad.slug}: {needs}")
        except TimeError as error:
            self.fault("railroad.time_zone", str(error))
        return None

    def part(self, document: object, file: str) -> None:
        if not isinstance(document, dict) or document.keys() - set(_BODY):
            self.fault(file.rstrip(", "), f"a part of a bulletin holds only {', '.join(_BODY)}")
        else:
            self.body(document, file)

    def body(self, document: dict[str, Any], file: str) -> None:
        system = document.get("system")
        if isinstance(system, dict):
            self.scope("railroad", system, file, "system")
        elif system is not None:
            self.fault(f"{file}system", "this must be a mapping of fields")
        for name, kind in SCOPE_LISTS.items():
            for written, place in self.items(document, name, file, ""):
                self.scope(kind, written, file, place)

    def items(
        self, holder: dict[str, Any], name: str, file: str, place: str
    ) -> Iterator[tuple[dict[str, Any], str]]:
        written = holder.get(name)
        if not isinstance(written, list | None):
            self.fault(file + path(place, name), "this must be a list")
            return
        for number, item in enumerate(written or ()):
            if isinstance(item, dict):
                yield item, path(place, name, number)
            else:
                self.fault(file + path(place, name, number), "this must be a mapping of fields")

    def scope(self, kind: str, written: dict[str, Any], file: str, place: str) -> None:
        where = _located(file, written, place)
        own_fields = {"railroad": ("cancel",), "subdivision": _names(ScopeShape)}
        own = own_fields.get(kind, ("slug", "cancel"))
        no_slug = {"slug": "x"} if kind == "railroad" else {}
        shape = self.shaped(ScopeShape, no_slug | _only(written, own), where)
        name = SYSTEM if kind == "railroad" else ScopeName(kind, shape.slug if shape else "")
        given = _without(written, (*own, *LISTS))
        facts = self.content(Facts, given, name, where, also=(*own, *LISTS))
        proposals = [
            self.entry(content_shape, item, name, _located(file, item, item_place))
            for list_name, content_shape in LISTS.items()
            for item, item_place in self.items(written, list_name, file, place)
        ]
        if shape is None:
            return
        earlier = self.scopes.get(name, ProposedScope(place=where))
        self.scopes[name] = replace(
            earlier,
            # Facts that could not be read are reported already: any name will do.
            name=earlier.name or (facts.name if isinstance(facts, Facts) else name.slug),
            division=shape.division or earlier.division,
        )
        if facts and given:
            self.proposals.append(
                Proposal(scope=name, content=facts, given=frozenset(given), place=where)
            )
        self.proposals += filter(None, proposals)
        self.proposals += (
            Proposal(scope=name, content=None, key=key, place=path(where, "cancel", number))
            for number, key in enumerate(shape.cancel)
        )

    def content(
        self,
        shape: type[Content],
        written: dict[str, Any],
        scope: ScopeName,
        place: str,
        also: tuple[str, ...],
    ) -> Content | None:
        before = len(self.faults)
        content = self.shaped(shape, written, place, also)
        for name, message in content.faults() if content else ():
            self.fault(path(place, name), message)
        if len(self.faults) == before:
            return content
        if shape.kind in ("facts", "run"):
            self.faults[-1] = replace(self.faults[-1], code="groundwork", scope=scope)
        return None

    def entry(
        self, shape: type[Content], written: dict[str, Any], scope: ScopeName, place: str
    ) -> Proposal | None:
        own = _names(LineShape)
        line = self.shaped(LineShape, _only(written, own), place)
        content = self.content(shape, _without(written, own), scope, place, own)
        if line is None or content is None:
            return None
        on_the_day = partial(parse_line_time, start=self.effective or self.now, end=False)
        starts = self.moment(line.starts, path(place, "starts"), on_the_day)
        after_start = partial(parse_line_time, start=starts or self.effective or self.now, end=True)
        ends = self.moment(line.ends, path(place, "ends"), after_start)
        return Proposal(
            scope=scope,
            content=content,
            key=line.key or "",
            starts=starts,
            ends=ends,
            form=line.form or "",
            place=place,
            without_offset=_without_offset(line, starts=starts, ends=ends),
        )


def _located(file: str, written: dict[str, Any], place: str) -> str:
    line = getattr(written, "line", 0)
    return f"{file}line {line}, {place}" if line else f"{file}{place}"
