"""The register of published bulletins."""

from typing import Any, get_args

from django import forms
from django.core.exceptions import BadRequest
from django.db.models import Q
from django.http import HttpResponse

from instructions.domain.entry.entries import BULLETIN_KINDS
from instructions.domain.text.wording import sentence
from instructions.ledger.reading import register
from instructions.ledger.reading.heads import subdivision_head
from instructions.ledger.reading.status_filter import having_status
from instructions.models import Bulletin

from ..crew_page import CrewRequest, crew_page

_PAGE = 50
STATUSES = {name: sentence(name.replace("_", " ")) for name in get_args(register.Status)} | {
    "pending": "Not yet in effect"
}


class _Filters(forms.Form):
    subdivision = forms.ChoiceField(required=False)
    kind = forms.ChoiceField(choices={"": "All"} | BULLETIN_KINDS, required=False)
    status = forms.ChoiceField(choices={"": "All"} | STATUSES, required=False)
    words = forms.CharField(label="Number or title", max_length=200, required=False)
    # The serial that a page starts below: unlike a page number, a new bulletin does not shift it.
    before = forms.IntegerField(min_value=1, max_value=2**62, required=False)

    def __init__(self, crew: CrewRequest) -> None:
        super().__init__(crew.request.GET, label_suffix="")
        published = crew.railroad.scopes.filter(kind="subdivision").exclude(latest=None)
        field = self.fields["subdivision"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [("", "All"), *published.order_by("pk").values_list("slug", "name")]


@crew_page
def bulletins(crew: CrewRequest) -> HttpResponse:
    filters = _Filters(crew)
    if not filters.is_valid():
        faults = (f"{name}: {errors[0]}" for name, errors in filters.errors.items())
        raise BadRequest(" ".join(faults))
    found = _matching(crew, filters.cleaned_data, _PAGE + 1)
    last = found[_PAGE - 1].publication if len(found) > _PAGE else None
    context = {
        "filters": filters,
        "filtered": any(filters.cleaned_data.values()),
        "rows": [_row(crew, bulletin) for bulletin in found[:_PAGE]],
        "older": last and last.serial,
    }
    return crew.render("pages/bulletins.html", context)


def _matching(crew: CrewRequest, asked: dict[str, Any], most: int) -> list[Bulletin]:
    slug = asked["subdivision"]
    head = subdivision_head(crew.railroad.slug, slug) if slug else crew.head
    found = register.bulletins(head, crew.moment)
    if asked["kind"]:
        found = found.filter(kind=asked["kind"])
    if asked["words"]:
        found = found.filter(Q(number__iexact=asked["words"]) | Q(title__icontains=asked["words"]))
    if asked["before"]:
        found = found.filter(publication__serial__lt=asked["before"])
    if asked["status"]:
        return having_status(found, asked["status"], head, crew.moment, most)
    return list(found[:most])


def _row(crew: CrewRequest, bulletin: Bulletin) -> dict[str, Any]:
    status = register.status(bulletin, crew.at)
    voids = register.voids_of(bulletin)
    return {
        "bulletin": bulletin.source(crew.at),
        "scopes": bulletin.scopes.all(),
        "status": status,
        "status_words": STATUSES[status],
        "voided_lines": sum(bool(void.entry_id) and void.at <= crew.at for void in voids),
    }
