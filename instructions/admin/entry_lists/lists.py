"""The lists of stations, restrictions and rules: their columns, filters and searches."""

from django.contrib import admin
from django.db.models import Case, F, Func, IntegerField, TextField, Value, When
from django.db.models.fields.json import KT
from django.db.models.functions import Coalesce, NullIf
from django.utils.html import format_html, format_html_join
from django.utils.text import Truncator

from instructions.domain.entry.contents import MAIN_LINE
from instructions.domain.text import markdown
from instructions.domain.text.wording import sentence
from instructions.models import Restriction, Rule, Station

from ..role_admin import RailroadFilter
from ..site import site
from . import filters
from .base import BY_PLACE, TEMPORARY_FIRST, EntryListAdmin, listed, milepost_order

_PLACES = (RailroadFilter, filters.DivisionFilter, filters.SubdivisionFilter)
_LIMITS = ("mp", "from_mp", "to_mp", "station", "from_station", "to_station", "place")
_FIRST_LIMIT = milepost_order(Coalesce("mp", "from_mp"))
_STATION_MILEPOST = milepost_order(Coalesce("mp", KT("between__0"), output_field=TextField()))
_SLOWEST = Case(When(prohibited=True, then=0), default=F("mph"), output_field=IntegerField())
# Every run of digits is padded to one width, so that 6.9 sorts before 6.27 and 93 before 104.
_PADDED = Func("number", Value(r"(\d+)"), Value(r"00000\1"), Value("g"), function="regexp_replace")
_RULE_NUMBER = Func(
    *(_PADDED, Value(r"0*(\d{6})"), Value(r"\1"), Value("g")),
    function="regexp_replace",
    output_field=TextField(),
)
_MAIN_LINE_FIRST = NullIf("line", Value(MAIN_LINE)).asc(nulls_first=True)
_EXCERPT = 28  # words


def _with_small_lines(words: str, *lines: str) -> str:
    small = format_html_join("", "<small>{}</small>", ((line,) for line in lines if line))
    return format_html("{}{}", words, small)


def _excerpt(text: str) -> str:
    return Truncator(markdown.plain(text)).words(_EXCERPT)


@admin.register(Station, site=site)
class StationAdmin(EntryListAdmin):
    kind = "station"
    list_display = ("station_name", "milepost", "details", "issued_for", "source")
    list_filter = (*_PLACES, filters.StationTypeFilter)
    search_fields = (
        *("name", "number", "control_point", "mp", "between", "text", "entry__scope__name"),
    )
    search_label = "Search by name, number, control point, milepost, text or subdivision."
    ordering = (*BY_PLACE, _MAIN_LINE_FIRST, "order", "pk")

    @admin.display(description="Station", ordering="name")
    def station_name(self, row: Station) -> str:
        return row.name

    @admin.display(ordering=_STATION_MILEPOST)
    def milepost(self, row: Station) -> str:
        at = f"MP {row.mp}" if row.mp else ""
        details = listed(row).words.details
        where = at or details.get("between") or details.get("beyond", "")
        return _with_small_lines(where, details.get("line", ""))

    @admin.display(description="Siding and details", ordering=Coalesce("siding_ft", 0))
    def details(self, row: Station) -> str:
        words = listed(row).words
        details = ". ".join(words.details_without("between", "beyond", "line"))
        return _with_small_lines(details, _excerpt(words.text))


@admin.register(Restriction, site=site)
class RestrictionAdmin(EntryListAdmin):
    kind = "restriction"
    list_display = ("speed", "limits", "applies_to", "issued_for", "source")
    list_filter = (
        *_PLACES,
        filters.DurationFilter,
        filters.RestrictionTypeFilter,
        filters.TrainFilter,
        filters.IssuedForFilter,
    )
    search_fields = (
        *("name", "text", "=mph", "named_speed", "in_charge", *_LIMITS, "entry__scope__name"),
        "=entry__bulletin__number",
    )
    search_label = "Search by name, text, speed, limit, bulletin number or subdivision."
    ordering = (TEMPORARY_FIRST, *BY_PLACE, _MAIN_LINE_FIRST, _FIRST_LIMIT.asc(), "pk")

    @admin.display(ordering=_SLOWEST)
    def speed(self, row: Restriction) -> str:
        return _with_small_lines(sentence(listed(row).words.speed), row.name)

    @admin.display(ordering=_FIRST_LIMIT)
    def limits(self, row: Restriction) -> str:
        return sentence(listed(row).words.place)

    @admin.display(description="Applies to", ordering="train")
    def applies_to(self, row: Restriction) -> str:
        words = listed(row).words
        details = ". ".join(words.details.values())
        return _with_small_lines(sentence(words.whom), details, _excerpt(words.text))


@admin.register(Rule, site=site)
class RuleAdmin(EntryListAdmin):
    kind = "rule"
    list_display = ("rule", "says", "issued_for", "source")
    list_filter = (
        *_PLACES,
        filters.DurationFilter,
        filters.RuleTypeFilter,
        filters.IssuedForFilter,
    )
    search_fields = ("number", "title", "text", "amends", *_LIMITS, "entry__scope__name")
    search_label = "Search by number, title, text, amended rule, milepost or subdivision."
    ordering = (TEMPORARY_FIRST, *BY_PLACE, "order", "pk")

    @admin.display(ordering=_RULE_NUMBER)
    def rule(self, row: Rule) -> str:
        return listed(row).words.title

    @admin.display(description="Text")
    def says(self, row: Rule) -> str:
        words = listed(row).words
        return _with_small_lines(_excerpt(words.text), ". ".join(words.remarks))
