"""The filters beside a list of entries. They offer only the person's own divisions."""

from typing import Any, ClassVar, get_args

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest

from instructions.domain.entry.contents import RuleType
from instructions.domain.text.wording import type_words
from instructions.models import Scope

from ..lookups import scopes

# The same test as the domain's `Entry.temporary`.
TEMPORARY = Q(entry__in_force_until__isnull=False) | Q(entry__bulletin__kind="track_bulletin")


class DivisionFilter(admin.SimpleListFilter):
    """Keeps what holds on a division: its own entries, its subdivisions' and the railroad's."""

    title = "division"
    parameter_name = "division"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        published = scopes(request).filter(kind=self.parameter_name, latest__isnull=False)
        offered = self._narrowed(request, published).order_by("railroad__name", "name")
        self._offered = {str(scope.pk): scope for scope in offered}
        several = len({scope.railroad_id for scope in offered}) > 1
        return [
            (pk, f"{scope} ({scope.railroad})" if several else scope.name)
            for pk, scope in self._offered.items()
        ]

    def _narrowed(self, request: HttpRequest, offered: QuerySet[Scope]) -> QuerySet[Scope]:
        """Leave out what the filters above exclude, unless it is the one that is chosen."""
        above = Q()
        if railroad := request.GET.get("railroad"):
            above &= Q(railroad__slug=railroad)
        if self.parameter_name == "subdivision" and (pk := _id(request.GET.get("division"))):
            above &= Q(division=pk)
        return offered.filter(above | Q(pk=_id(self.value()))) if above else offered

    def has_output(self) -> bool:
        # Django ignores a filter that it does not show, and would list everything.
        return super().has_output() or self.value() is not None

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        if (chosen := self.value()) is None:
            return queryset
        if (scope := self._offered.get(chosen)) is None:
            return queryset.none()
        return queryset.filter(
            Q(entry__scope__in=[scope.pk, scope.division_id])
            | Q(entry__scope__division=scope)
            | Q(entry__scope__kind="railroad", entry__scope__railroad=scope.railroad_id)
        )


class SubdivisionFilter(DivisionFilter):
    """Keeps what holds on a subdivision: its own entries, its division's and the railroad's."""

    title = "subdivision"
    parameter_name = "subdivision"


def _id(written: str | None) -> int:
    """Read an id from the address. Zero, which matches nothing, stands for anything else."""
    return int(written) if written and written.isdecimal() and len(written) < 19 else 0


class _FixedFilter(admin.SimpleListFilter):
    """A filter whose `tests` give each value its label and its condition."""

    tests: ClassVar[dict[str, tuple[str, Q]]]

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(value, label) for value, (label, _) in self.tests.items()]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        if (chosen := self.value()) is None:
            return queryset
        return queryset.filter(self.tests[chosen][1]) if chosen in self.tests else queryset.none()


class DurationFilter(_FixedFilter):
    title = "duration"
    parameter_name = "duration"
    tests = {"temporary": ("Temporary", TEMPORARY), "permanent": ("Permanent", ~TEMPORARY)}


class IssuedForFilter(_FixedFilter):
    title = "where issued"
    parameter_name = "issued"
    tests = {
        "subdivision": ("A subdivision", Q(entry__scope__kind="subdivision")),
        "division": ("A division", Q(entry__scope__kind="division")),
        "railroad": ("The whole railroad", Q(entry__scope__kind="railroad")),
        "rulebook": ("A rulebook", Q(entry__scope__kind="rulebook")),
    }


class TrainFilter(_FixedFilter):
    """A restriction that names no class of train holds for both, so both choices keep it."""

    title = "train"
    parameter_name = "trains"
    tests = {
        "freight": ("May apply to freight", Q(train="freight") | Q(train=None)),
        "passenger": ("May apply to passenger", Q(train="passenger") | Q(train=None)),
    }


class RestrictionTypeFilter(_FixedFilter):
    title = "type"
    parameter_name = "type"
    tests = {
        "speed": ("Speed", Q(mph__isnull=False) | ~Q(named_speed="")),
        "conditional": ("With conditions", ~Q(when=[]) | ~Q(unless=[])),
        "work_limits": ("Work limits", Q(work_limits=True)),
        "prohibited": ("Movement prohibited", Q(prohibited=True)),
        "no_figure": ("No figure on record", Q(no_figure=True)),
    }


class RuleTypeFilter(_FixedFilter):
    title = "type"
    parameter_name = "type"
    tests = {name: (type_words(name), Q(type=name)) for name in get_args(RuleType)} | {
        "unconfirmed": ("Imported, not confirmed", Q(needs_review=True))
    }


class StationTypeFilter(_FixedFilter):
    title = "type"
    parameter_name = "type"
    tests = {
        "siding": ("With a siding", Q(siding_ft__gt=0)),
        "control_point": ("Control point", ~Q(control_point="")),
        "junction": ("Junction", ~Q(junctions=[])),
    }
