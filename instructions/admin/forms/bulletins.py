"""A bulletin's heading, the choice of a draft, and the confirmations before an act."""

from dataclasses import asdict, replace
from typing import Any

from django import forms
from django.db.models import QuerySet

from instructions.domain.entry.entries import BULLETIN_KINDS
from instructions.domain.entry.times import stamp
from instructions.domain.proposals import ProposedHeading
from instructions.models import Bulletin, Railroad, Scope

from .base import DeskForm
from .fields import CheckboxesField, LineOfTextField, label, text
from .times import LocalTime

_SCOPE_ORDER = ("railroad", "division", "subdivision", "rulebook")


class HeadingForm(DeskForm):
    title = LineOfTextField("Title", "What it is about, in a few words.")
    number = label("Edition number", "Empty: the next one.")
    effective = LocalTime("Takes effect", "Empty: when it is published.")
    expires = LocalTime("Expires", "Empty: it is permanent.")
    text = text("Text", "Anything that crews should read beside its changes.", rows=5)
    issued = forms.DateField(
        label="Date of issue", required=False, widget=forms.DateInput({"type": "date"})
    )
    supersedes = LineOfTextField("Supersedes", "The name of the edition before.")
    covers = CheckboxesField("It is for")

    def __init__(
        self,
        *args: Any,
        railroad: Railroad,
        heading: ProposedHeading,
        scopes: QuerySet[Scope],
        **rest: Any,
    ) -> None:
        super().__init__(*args, **rest)
        self.initial = asdict(heading) | dict(self.initial)
        self.heading = heading
        for name in ("expires",) if heading.kind == "timetable" else ("number", "supersedes"):
            del self.fields[name]
        self.keep_time_of(railroad)
        ordered = sorted(scopes, key=lambda scope: (_SCOPE_ORDER.index(scope.kind), scope.name))
        self.scopes = {str(scope.pk): scope for scope in ordered}
        self.fields["covers"] = CheckboxesField("It is for", ((str(s.pk), s.name) for s in ordered))
        self.fields["covers"].help_text = "Whatever it changes is added to these."

    def clean(self) -> None:
        if self.errors:
            return
        given = {name: value for name, value in self.cleaned_data.items() if name != "covers"}
        self.heading = replace(self.heading, **given)
        self.covered = [self.scopes[pk] for pk in self.cleaned_data["covers"]]
        if not self.covered:
            self.fault("covers", "Tick at least one.")
        for name, message in self.heading.faults():
            self.fault(name, message)


def draft_name(draft: Bulletin) -> str:
    when = f"for {stamp(draft.effective, draft.railroad.zone)}" if draft.effective else ""
    begun = f"begun {stamp(draft.drafted_at, draft.railroad.zone)}"
    return f"{draft} ({when or begun})"


class IntoForm(DeskForm):
    """Asks which draft a change goes into, if it was not begun from a draft."""

    into = forms.ChoiceField(label="Put this in", widget=forms.RadioSelect, required=False)

    def __init__(self, *args: Any, drafts: list[Bulletin], new_kind: str, **options: Any) -> None:
        super().__init__(*args, **options)
        self.drafts = {str(draft.pk): draft for draft in drafts}
        field = self.fields["into"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [
            ("new", f"A new {BULLETIN_KINDS[new_kind].lower()}"),
            *((pk, draft_name(draft)) for pk, draft in self.drafts.items()),
        ]
        field.error_messages["invalid_choice"] = "That draft is no longer open: choose another."

    @property
    def draft(self) -> Bulletin | None:
        return self.drafts.get(self.cleaned_data["into"])


class EntryHoursForm(DeskForm):
    starts = LocalTime("Only from", "Empty: with the bulletin.")
    ends = LocalTime("Only until", "Empty: as long as the bulletin.")

    def clean(self) -> None:
        starts, ends = self.cleaned_data.get("starts"), self.cleaned_data.get("ends")
        if starts and ends and ends <= starts:
            self.fault("ends", "This must come after the start.")


class ConfirmForm(DeskForm):
    """Takes a reason and a confirmation, whose value is a digest of the review that was shown."""

    reason = LineOfTextField("Reason", max_length=2000, widget=forms.Textarea({"rows": 2}))
    confirmed = LineOfTextField("Confirmed")
