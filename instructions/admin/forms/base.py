"""What the desk's forms share: the choices that a place offers, and plain refusals."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.contrib.auth.models import User
from django.db.models import Q
from django.http import QueryDict
from pydantic import ValidationError

from instructions.domain.entry.contents import MAIN_LINE, Rule, Station
from instructions.domain.entry.times import Moment, zone_names
from instructions.domain.text.wording import direction_words, sentence
from instructions.domain.timetables.timetable import Timetable
from instructions.domain.validation.findings import Finding
from instructions.ledger import rights
from instructions.ledger.reading.heads import subdivision_head
from instructions.ledger.reading.in_force import timetable_or_empty
from instructions.models import Railroad, Scope

from .fields import Choices, ContextChoiceField, EquipmentField
from .times import LocalTime

_COMPASS = ("north", "south", "east", "west")
_USUAL_ZONES = {
    "America/New_York": "Eastern time",
    "America/Chicago": "Central time",
    "America/Denver": "Mountain time",
    "America/Los_Angeles": "Pacific time",
}
# The domain names fields as a file does. These say the same of a form.
_REWORDED = {
    "no speed:": "Give a speed, a named speed, or tick what applies instead.",
    "a speed cannot go": "Leave the speed empty if movement is prohibited or there is no figure.",
    "say in text": "Say in the text why there is no figure.",
    "give mp or between": "Give its milepost, or two that it lies between, but not both.",
    "track_class goes": "Give a class for the type Track class, and for no other type.",
    "an amendment needs": "Say which rules this amends, and what it does to them.",
    "helper_factor needs": "The allowance for a helper needs a limit on trailing tons.",
}


def plain_error(message: str) -> str:
    reworded = (words for start, words in _REWORDED.items() if message.startswith(start))
    return next(reworded, None) or sentence(re.sub(r"(?<=[a-z])_(?=[a-z])", " ", message))


@dataclass(frozen=True)
class FormContext:
    """The scope that a form is for, and the lists of choices that a `ContextChoiceField` names."""

    railroad: Railroad
    timetable: Timetable
    by: User
    now: datetime

    @cached_property
    def lines(self) -> Choices:
        named = {slug: line.name for slug, line in self.timetable.facts.lines.items()}
        laid = {slug: line.name for slug, line in self.timetable.lines.items()}
        return list(({MAIN_LINE: "Main line"} | named | laid).items())

    @cached_property
    def directions(self) -> Choices:
        facts = self.timetable.facts
        pairs = [facts.directions, *(line.directions for line in facts.lines.values())]
        ways = dict.fromkeys(way for pair in pairs for way in pair or ()) or _COMPASS
        return [(way, sentence(direction_words(way))) for way in ways]

    @cached_property
    def rulebooks(self) -> Choices:
        public = Q(railroad__public=True, latest__isnull=False)
        books = Scope.objects.filter(Q(railroad=self.railroad) | public, kind="rulebook")
        return [
            (book.slug, book.name)
            if book.railroad_id == self.railroad.pk
            else (f"{book.railroad.slug}/{book.slug}", f"{book.name} ({book.railroad})")
            for book in books.select_related("railroad").order_by("name")
        ]

    @cached_property
    def subdivisions(self) -> Choices:
        """Where a junction may lead: any published subdivision, and this person's unpublished."""
        known = Q(latest__isnull=False) | Q(pk__in=rights.scopes(self.by, rights.Role.EDITOR))
        found = self.railroad.scopes.filter(known, kind="subdivision").order_by("name")
        return list(found.values_list("slug", "name"))

    def lines_on(self, subdivision: str | None) -> Choices:
        if subdivision in (None, self.timetable.slug):
            return self.lines
        head = subdivision_head(self.railroad.slug, str(subdivision))
        return replace(self, timetable=timetable_or_empty(head, Moment(self.now))).lines

    @property
    def zones(self) -> Choices:
        return zone_choices()

    @property
    def suggestions(self) -> dict[str, list[str]]:
        own = (rule for rule in self.timetable.of(Rule) if rule.scope == self.timetable.scope)
        return {
            "stations": list(dict.fromkeys(s.content.name for s in self.timetable.of(Station))),
            "instructions": list(dict.fromkeys(filter(None, (r.content.number for r in own)))),
            "tracks": ["1", "2", "siding", "turnout", "yard"],
            "named-speeds": ["restricted", "low", "yard"],
        }

    def station_named(self, written: str) -> str | None:
        for line in self.timetable.lines.values():
            if (number := line.stop_number(written)) is not None:
                return line.stops[number].name
        beyond = (line.station_beyond(written) for line in self.timetable.lines.values())
        return next((station.name for station in beyond if station), None)


def with_row_added(posted: QueryDict) -> QueryDict:
    """Add a blank row to the formset that the `preview` button names, for use without scripts."""
    total = f"{posted.get('preview')}-TOTAL_FORMS"
    if not re.fullmatch(r"[0-9]{1,2}", posted.get(total, "")):
        return posted
    longer = posted.copy()
    longer[total] = str(int(str(posted[total])) + 1)
    return longer


def zone_choices() -> Choices:
    others = sorted(set(zone_names()) - _USUAL_ZONES.keys())
    return [*_USUAL_ZONES.items(), *((name, name.replace("_", " ")) for name in others)]


class DeskForm(forms.Form):
    """A form that can show the ledger's refusals beside its fields."""

    field_names: dict[str, str] = {}  # a file's name for a field, and this form's

    def __init__(self, *args: Any, **options: Any) -> None:
        # The server says what is missing: a browser cannot point at a field that is folded away.
        super().__init__(*args, **{**options, "use_required_attribute": False})

    def keep_time_of(self, railroad: Railroad) -> None:
        self.keep_time_in(railroad.zone)

    def keep_time_in(self, zone: ZoneInfo) -> None:
        for field in self.fields.values():
            if isinstance(field, LocalTime):
                field.widget.zone = zone

    def settle_in(self, around: FormContext) -> None:
        self.keep_time_in(around.timetable.zone)
        for name, field in self.fields.items():
            if isinstance(field, ContextChoiceField) and field.source:
                field.offer(getattr(around, field.source), self.initial.get(name))
            elif isinstance(field, EquipmentField):
                field.offer(around.timetable.equipment, self.initial.get(name))

    def fault(self, name: str, message: str) -> None:
        name = name if name in self.fields else self.field_names.get(name, "")
        self.add_error(name if name in self.fields else None, plain_error(message))

    def refuse(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            self.fault(finding.field, finding.message)

    def misshapen(self, error: ValidationError) -> None:
        for each in error.errors(include_url=False):
            name, message = str(each["loc"][0]), each["msg"].removeprefix("Value error, ")
            self.fault(name, re.sub(r"^(Input|String) should", "this must", message))
