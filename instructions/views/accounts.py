"""Signs people in and out and manages passwords, with Django's views and the portal's templates."""

from collections.abc import Callable, Iterator
from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit

from axes.utils import reset as lift_lockout
from django.conf import settings
from django.contrib.auth import forms, views
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import URLPattern, path
from django.utils import timezone

from instructions.ledger.accounts import people
from instructions.ledger.cache import TimedLRUCache

_BETWEEN_MAILS = timedelta(minutes=5)
_mailed: TimedLRUCache[bool] = TimedLRUCache(1_000)


class SignInForm(forms.AuthenticationForm):
    error_messages = forms.AuthenticationForm.error_messages | {
        "invalid_login": (
            "Wrong username or password, or the account is deactivated. Both are case-sensitive."
        )
    }


class ResetForm(forms.PasswordResetForm):
    def get_users(self, email: str) -> Iterator[User]:
        """Yield the accounts to mail, even with no password yet, unless they were just mailed."""
        now = timezone.now()
        for account in User.objects.filter(email__iexact=email, is_active=True):
            key = (account.pk, account.email, account.password)
            if not _mailed.get(key, now):
                _mailed.put(key, True, now, now + _BETWEEN_MAILS)
                yield account


class AskForLink(views.PasswordResetView):
    template_name = "accounts/reset.html"
    form_class = ResetForm

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not settings.SMTP_CONFIGURED:
            return render(request, "accounts/no_mail.html")
        return super().dispatch(request, *args, **kwargs)

    def form_valid(self, form: forms.PasswordResetForm) -> HttpResponse:
        # The link names the portal's own address, whatever Host the request claimed.
        portal = urlsplit(settings.PUBLIC_URL)
        form.save(
            domain_override=portal.netloc,
            use_https=portal.scheme == "https",
            token_generator=people.password_links,
            subject_template_name="accounts/mail_subject.txt",
            email_template_name="accounts/mail.txt",
            extra_email_context={"days": str(people.link_days())},
        )
        return redirect("password_reset_done")


class FollowLink(views.PasswordResetConfirmView):
    template_name = "accounts/choose_password.html"
    token_generator = people.password_links

    def get_user(self, uidb64: str) -> User | None:
        account = super().get_user(uidb64)
        return account if isinstance(account, User) and account.is_active else None

    def form_valid(self, form: "forms.SetPasswordForm[User]") -> HttpResponse:
        lift_lockout(username=form.user.get_username())
        return super().form_valid(form)


def locked_out(request: HttpRequest, *_: object) -> HttpResponse:
    """Render the page that django-axes shows in place of the sign-in form after a lockout."""
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    response = render(request, "accounts/locked_out.html", {"minutes": seconds // 60}, status=429)
    response["Retry-After"] = seconds
    response["Cache-Control"] = "no-store"
    return response


def _page(route: str, view: Any, name: str, template: str, **options: Any) -> URLPattern:
    options["template_name"] = f"accounts/{template}.html"
    shown: Callable[..., HttpResponseBase] = view.as_view(**options)
    return path(f"accounts/{route}", shown, name=name)


urlpatterns = [
    _page("login/", views.LoginView, "login", "login", form_class=SignInForm),
    path("accounts/logout/", views.LogoutView.as_view(), name="logout"),
    _page("password/", views.PasswordChangeView, "password_change", "change_password"),
    _page("password/done/", views.PasswordChangeDoneView, "password_change_done", "password_set"),
    path("accounts/reset/", AskForLink.as_view(), name="password_reset"),
    _page("reset/sent/", views.PasswordResetDoneView, "password_reset_done", "reset_sent"),
    _page(
        "reset/done/", views.PasswordResetCompleteView, "password_reset_complete", "password_set"
    ),
    path("accounts/reset/<uidb64>/<token>/", FollowLink.as_view(), name="password_reset_confirm"),
]
