"""API tokens: making one, which shows its secret once, and revoking one."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.views.decorators.http import require_POST

from instructions.domain.entry.times import stamp
from instructions.domain.validation.findings import RefusedError
from instructions.ledger import rights
from instructions.ledger.accounts import tokens
from instructions.models import Token

from ..site import current_user, site


class TokenForm(forms.Form):
    railroad: "forms.ModelChoiceField[Any]" = forms.ModelChoiceField(None, empty_label=None)
    name = forms.CharField(label="What it is for", max_length=100)
    system = forms.CharField(
        max_length=100,
        required=False,
        help_text="The name under which another system goes on the record. Empty: it acts as you.",
    )
    access = forms.ChoiceField(
        choices=Token.Access.choices, help_text="Draft includes read; publish includes both."
    )
    days = forms.IntegerField(
        label="Days until it expires",
        min_value=1,
        max_value=tokens.MOST_DAYS,
        initial=tokens.USUAL_DAYS,
    )

    def __init__(self, by: User, given: Any = None) -> None:
        super().__init__(given)
        self.by = by
        railroads = self.fields["railroad"]
        assert isinstance(railroads, forms.ModelChoiceField)
        railroads.queryset = rights.railroads(by, rights.Role.CREW)

    def issue(self) -> str | None:
        """Issue the token and return its secret, or return None with the reason on the form."""
        if not self.is_valid():
            return None
        given = self.cleaned_data
        try:
            return tokens.issue(
                given["railroad"],
                given["system"] or self.by,
                Token.Access(given["access"]),
                name=given["name"],
                days=given["days"],
                by=self.by,
                now=timezone.now(),
            )[1]
        except PermissionDenied as refusal:
            self.add_error("system", str(refusal))
        except RefusedError as refusal:
            for finding in refusal.findings:
                self.add_error(finding.field, finding.message)
        return None


@site.page("tokens/", name="tokens", menu="API tokens")
def token_list(request: HttpRequest) -> HttpResponse:
    by = current_user(request)
    form = TokenForm(by, request.POST if request.method == "POST" else None)
    secret = form.issue()
    listed = tokens.listed_for(by).select_related("user", "railroad")
    newest = listed.order_by(F("revoked_at").desc(nulls_first=True), "-pk")
    page = Paginator(newest, 50).get_page(request.GET.get("page"))
    context = {"title": "API tokens", "secret": secret, "form": TokenForm(by) if secret else form}
    rows = [_row(token) for token in page]
    return site.render(request, "admin/tokens.html", context | {"page": page, "rows": rows})


def _row(token: Token) -> dict[str, object]:
    zone, used = token.railroad.zone, token.last_used_at
    return {
        "token": token,
        "state": token.state(timezone.now()),
        "ends": stamp(token.revoked_at or token.expires_at, zone),
        "used": stamp(used, zone) if used else "never",
    }


@site.page("tokens/<int:pk>/revoke/", name="revoke-token")
@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(tokens.listed_for(current_user(request)), pk=pk)
    tokens.revoke(token, timezone.now(), by=current_user(request))
    messages.success(request, f"“{token}” is revoked. Its next request will be refused.")
    return redirect("admin:tokens")
