"""A superintendent's people: adding, changing, deactivating, and links to set a password."""

import logging
from typing import Any

from django.conf import settings
from django.contrib import admin, messages
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.core.mail import send_mail
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.encoding import force_bytes
from django.utils.http import urlsafe_base64_encode

from instructions.ledger.accounts import people
from instructions.ledger.rights import Role
from instructions.models import Membership

from ..forms.people import PARTICULARS, PersonForm
from ..role_admin import RoleAdmin
from ..site import current_user, site

logger = logging.getLogger(__name__)


@admin.register(Membership, site=site)
class PersonAdmin(RoleAdmin[Membership]):
    form = PersonForm
    fields = ("railroad", "username", *PARTICULARS, "role", "divisions", "active", "subdivisions")
    list_display = ("person", "username", "role", "railroad", "active")
    list_filter = ("role", "active", ("railroad", admin.RelatedOnlyFieldListFilter))
    list_select_related = ("user", "railroad")
    search_fields = ("user__username", "user__first_name", "user__last_name", "user__email")
    ordering = ("user__username",)
    change_form_template = "admin/people/change_form.html"

    @admin.display(ordering="user__last_name")
    def person(self, member: Membership) -> str:
        return str(member)

    @admin.display(description="user name", ordering="user__username")
    def username(self, member: Membership) -> str:
        return member.user.get_username()

    def has_change_permission(self, request: HttpRequest, obj: Membership | None = None) -> bool:
        allowed = super().has_change_permission(request, obj)
        if not (allowed and obj):
            return allowed
        # As stored: a form that was refused has already written on `obj`.
        return people.may_change(current_user(request), Membership.objects.get(pk=obj.pk))

    def get_fields(self, request: HttpRequest, obj: Membership | None = None) -> Any:
        """Hide name and e-mail from whoever may not control the account: reset links go there."""
        if obj is None or people.may_control(current_user(request), obj.user):
            return self.fields
        return [name for name in self.fields if name not in PARTICULARS]

    def get_readonly_fields(self, request: HttpRequest, obj: Membership | None = None) -> Any:
        return ("railroad", "username") if obj else ()

    def save_model(self, request: HttpRequest, obj: Membership, form: Any, change: bool) -> None:
        form.save_person()

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        people.set_subdivisions(form.instance, form.cleaned_data["subdivisions"])

    def response_add(
        self, request: HttpRequest, obj: Membership, post_url_continue: str | None = None
    ) -> HttpResponse:
        if obj.user.has_usable_password() or not obj.active:
            return super().response_add(request, obj, post_url_continue)
        self.message_user(request, f"{obj} is added, and now needs a password.", messages.SUCCESS)
        return redirect("admin:password-link", member=obj.pk)

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        if member := kwargs.get("obj"):
            context["may_control"] = people.may_control(current_user(request), member.user)
        return super().render_change_form(request, context, *args, **kwargs)


@site.page("people/<int:member>/password/", name="password-link", role=Role.SUPERINTENDENT)
def password_link(request: HttpRequest, member: int) -> HttpResponse:
    """Mail a one-time link where that is possible, and otherwise show it to whoever may see it."""
    by = current_user(request)
    person = get_object_or_404(people.listed_for(by), pk=member)
    account = person.user
    if not people.may_control(by, account):
        raise PermissionDenied("This account has rights beyond your own.")
    by_mail = bool(settings.SMTP_CONFIGURED and account.email)
    may_see = people.may_see_link(by, account)
    context: dict[str, object] = {"title": f"Password for {person}", "person": person}
    context |= {"by_mail": by_mail, "may_see": may_see}
    if request.method == "POST" and account.is_active:
        if "lock" in request.POST and account != by:
            people.forget_password(account, by=by)
        link = {
            "uidb64": urlsafe_base64_encode(force_bytes(account.pk)),
            "token": people.password_links.make_token(account),
        }
        path = reverse("password_reset_confirm", kwargs=link)
        mailed = by_mail and _mailed(account, settings.PUBLIC_URL + path)
        context |= {"mailed": mailed, "sent": True}
        if may_see and not mailed:
            context["link"] = request.build_absolute_uri(path)
        if may_see or mailed:
            people.record_link(account, by=by, shown=not mailed)
            site.get_model_admin(Membership).log_change(request, person, "Made a password link.")
    return site.render(request, "admin/people/link.html", context | {"days": people.link_days()})


def _mailed(account: User, link: str) -> bool:
    context = {"user": account, "link": link, "days": people.link_days()}
    subject = render_to_string("accounts/mail_subject.txt").strip()
    try:
        send_mail(subject, render_to_string("accounts/mail.txt", context), None, [account.email])
    except (OSError, ValueError) as error:
        logger.error("A password link could not be mailed: %s", error)
        return False
    return True
