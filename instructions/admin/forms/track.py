"""A track bulletin on one screen: its heading, and the lines of Forms A, B and C."""

from copy import deepcopy
from itertools import groupby
from typing import Any, ClassVar

from django import forms
from pydantic import ValidationError

from instructions.domain.entry.contents import Located, Restriction, Rule
from instructions.domain.entry.mileposts import PlaceError
from instructions.domain.proposals import Proposal
from instructions.domain.timetables.extents import lines_of
from instructions.models import Scope

from .base import DeskForm, FormContext
from .conditions import HoursField
from .fields import LineOfTextField, speed, text, tick
from .layouts import LAYOUTS
from .limits import LIMIT_FIELDS, limits_meant
from .times import LocalTime

_OF_A_RESTRICTION = LAYOUTS["restriction"].fields


def _shared(name: str) -> Any:
    return deepcopy(_OF_A_RESTRICTION[name])


class TrackHeadingForm(DeskForm):
    subdivision = forms.ChoiceField(error_messages={"required": "Choose the subdivision."})
    title = LineOfTextField("Title")
    effective = LocalTime("Takes effect", "Empty: now.")
    expires = LocalTime("Expires", "Empty: when it is voided.")
    confirmed = LineOfTextField("Confirmed")

    def __init__(self, *args: Any, subdivisions: list[Scope], **options: Any) -> None:
        super().__init__(*args, **options)
        groups = [
            (railroad.name, [(scope.pk, scope.name) for scope in scopes])
            for railroad, scopes in groupby(subdivisions, key=lambda scope: scope.railroad)
        ]
        field = self.fields["subdivision"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [("", "Choose…"), *(groups[0][1] if len(groups) == 1 else groups)]


class TrackLineForm(DeskForm):
    """One line of a track bulletin, in `content` once valid. Fields not in `shown` are folded."""

    field_names = LIMIT_FIELDS
    shown: ClassVar[tuple[str, ...]]

    start = LineOfTextField("From milepost", suggest="stations", required=True)
    end = LineOfTextField("To milepost", suggest="stations", required=True)
    line = _shared("line")
    direction = _shared("direction")
    track = _shared("track")
    starts = LocalTime("This line from", "Empty: with the bulletin.")
    ends = LocalTime("This line until", "Empty: as long as the bulletin.")

    def __init__(self, *args: Any, around: FormContext | None, **options: Any) -> None:
        super().__init__(*args, **options)
        self.around = around
        self.content: Located | None = None
        self.place: Located | None = None  # known as soon as the limits are, for reading back
        if around:
            self.settle_in(around)

    def first_fields(self) -> list[forms.BoundField]:
        branches = self.around is not None and len(self.around.lines) > 1
        return [self[name] for name in self.shown if name != "line" or branches]

    def other_fields(self) -> list[forms.BoundField]:
        first = {field.name for field in self.first_fields()}
        return [field for field in self if field.name not in first]

    def unfolded(self) -> bool:
        return any(field.errors or field.name in self.changed_data for field in self.other_fields())

    def says(self, given: dict[str, Any]) -> Located:
        return Restriction.read(given, by_name=True)

    def clean(self) -> None:
        if self.around is None:
            return
        limits = limits_meant(self, self.around, known_only=True)
        given = {n: v for n, v in self.cleaned_data.items() if n not in ("start", "end")}
        starts, ends = given.pop("starts", None), given.pop("ends", None)
        if starts and ends and ends <= starts:
            self.fault("ends", "This must come after the start. Is it the next day?")
        elif ends and ends <= self.around.now:
            self.fault("ends", "That time has passed. Check the date.")
        where = {name: given[name] for name in ("line", "direction", "track") if name in given}
        try:
            self.place = Located.read(limits | where, by_name=True)
            self._check_mileposts(self.place, self.around)
            self.content = None if self.errors else self.says(given | limits)
        except ValidationError as error:
            self.misshapen(error)

    def _check_mileposts(self, place: Located, around: FormContext) -> None:
        line = lines_of(place, around.timetable.lines, local=True)[0]
        for name, end in zip(("start", "end"), place.limits, strict=False):
            try:
                if not isinstance(end, str):
                    around.timetable.position(line, end)
            except PlaceError as error:
                self.fault(name, str(error))

    def misplaced(self) -> list[str]:
        """List the errors in the limits typed so far, to show while the person types."""
        typed = (self[name] for name in ("start", "end") if self[name].value())
        return [str(error) for field in typed for error in field.errors]

    def proposal(self) -> Proposal:
        assert self.around is not None
        hours = {name: self.cleaned_data[name] for name in ("starts", "ends")}
        scope = self.around.timetable.scope
        return Proposal(scope=scope, content=self.content, place=str(self.prefix), **hours)


class SlowOrder(TrackLineForm):
    shown = ("start", "end", "mph", "line", "name")
    mph = speed(required=True)
    name = LineOfTextField("Cause")
    train = _shared("train")
    flag_mp = _shared("flag_mp")
    head_end_only = _shared("head_end_only")


class WorkLimits(TrackLineForm):
    shown = ("start", "end", "line", "starts", "ends", "in_charge", "flag_mp", "stop")
    in_charge = LineOfTextField("Employee in charge", required=True)
    flag_mp = _shared("flag_mp")
    stop = _shared("stop")
    name = LineOfTextField("Gang or work")
    mph = speed()
    daily = HoursField("Each day, only")

    def says(self, given: dict[str, Any]) -> Located:
        when = [{"hours": daily}] if (daily := given.pop("daily")) else []
        return super().says(given | {"work_limits": True, "when": when})


class Instruction(TrackLineForm):
    shown = ("text", "start", "end", "line", "prohibited")
    text = text("Instruction", required=True)
    start = LineOfTextField("From milepost", "Empty: the whole subdivision.", suggest="stations")
    end = LineOfTextField("To milepost", suggest="stations")
    prohibited = tick("Track out of service: movement is prohibited")

    def says(self, given: dict[str, Any]) -> Located:
        if given.pop("prohibited"):
            return super().says(given | {"prohibited": True})
        return Rule.read(given, by_name=True)


LINES: dict[str, type[TrackLineForm]] = {"A": SlowOrder, "B": WorkLimits, "C": Instruction}
