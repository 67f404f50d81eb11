"""Making a railroad, a division, a subdivision or a rulebook. Short names come from names."""

import re
from collections.abc import Callable
from itertools import count
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.utils.text import slugify

from instructions.domain.entry.contents import Content, Facts, Run
from instructions.domain.proposals import RESERVED_RAILROADS, RESERVED_SUBDIVISIONS
from instructions.ledger import rights
from instructions.models import Railroad, Scope

from .base import plain_error, zone_choices
from .fields import MilepostField, directions

_SLUG_HINT = "Its part of the page's address, fixed once published. Empty: made from the name."


def propose_slug(name: str, taken: Callable[[str], bool]) -> str:
    words = re.sub(r"-(sub|subdivision|division)$", "", slugify(name)).strip("-_")[:50] or "new"
    proposals = (words if number == 1 else f"{words}-{number}" for number in count(1))
    return next(slug for slug in proposals if not taken(slug))


class SlugForm(forms.ModelForm):  # type: ignore[type-arg]
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if "name" in self.fields and not self.instance.pk:
            self.fields["name"].help_text = ""
        if slug := self.fields.get("slug"):
            slug.required, slug.help_text = False, _SLUG_HINT


class RailroadForm(SlugForm):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if "time_zone" in self.fields:
            self.fields["time_zone"] = forms.ChoiceField(choices=[("", "Choose…"), *zone_choices()])

    def clean_slug(self) -> str:
        others = Railroad.objects.exclude(pk=self.instance.pk)
        return self.cleaned_data["slug"] or propose_slug(
            self.cleaned_data.get("name", ""),
            lambda slug: slug in RESERVED_RAILROADS or others.filter(slug=slug).exists(),
        )


class ScopeForm(SlugForm):
    by: User

    def clean(self) -> None:
        scope, given = self.instance, self.cleaned_data
        scope.kind = scope._meta.model_name
        railroad = given.get("railroad") or (scope.pk and scope.railroad)
        if not railroad or self.errors:
            return
        if "slug" in self.fields:
            self._settle_slug(railroad)
        division = given.get("division", scope.division)
        if division and division.railroad_id != railroad.pk:
            self.add_error("division", f"That is not a division of {railroad}.")
        elif not (division or (scope.pk and scope.kind == "division")) and not rights.unlimited(
            self.by, rights.Role.SUPERINTENDENT, railroad
        ):
            field = "division" if "division" in self.fields else None
            self.add_error(field, "You may add only subdivisions, in your own divisions.")

    def _settle_slug(self, railroad: Railroad) -> None:
        scope, given = self.instance, self.cleaned_data
        others = Scope.objects.filter(railroad=railroad, kind=scope.kind).exclude(pk=scope.pk)
        reserved = RESERVED_SUBDIVISIONS if scope.kind == "subdivision" else ()
        if not given["slug"]:
            given["slug"] = propose_slug(
                given["name"], lambda slug: slug in reserved or others.filter(slug=slug).exists()
            )
        elif others.filter(slug=given["slug"]).exists():
            self.add_error("slug", f"Another {scope.kind} has that short name.")

    def groundwork(self) -> list[Content]:
        """Return the entries that the new scope's first bulletin must hold."""
        return [Facts(name=self.instance.name)]


class NewSubdivisionForm(ScopeForm):
    directions = directions(
        "Such as west and east: first the way from its first milepost to its last.", required=True
    )
    first = MilepostField("First milepost", "Equations and branches can be added afterwards.")
    last = MilepostField("Last milepost")

    def clean(self) -> None:
        super().clean()
        if self.errors:
            return
        if bool(self.cleaned_data["first"]) != bool(self.cleaned_data["last"]):
            self.add_error("last", "Give both mileposts, or neither.")
            return
        for content in self.groundwork():
            for name, message in content.faults():
                self.add_error(name if name == "directions" else "last", plain_error(message))

    def groundwork(self) -> list[Content]:
        given = self.cleaned_data
        facts = Facts.read({"name": given["name"], "directions": given["directions"]})
        ends = {"from": given["first"], "to": given["last"]}
        return [facts, Run.read(ends)] if given["first"] else [facts]
