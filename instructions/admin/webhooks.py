"""Admin pages for webhooks, and for the deliveries made to them and by e-mail."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import admin, messages
from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html

from instructions.delivery import queue
from instructions.delivery.address_guard import Target, TargetError
from instructions.domain.entry.times import stamp
from instructions.models import Delivery, EventType, Webhook
from instructions.models.deliveries import every_event, new_secret

from .role_admin import RoleAdmin
from .site import site


class WebhookForm(forms.ModelForm[Webhook]):
    url = forms.CharField(
        label="Address",
        max_length=2000,
        widget=forms.URLInput(attrs={"class": "vURLField"}),
        help_text="Use https. Redirects are not followed.",
    )
    events = forms.MultipleChoiceField(
        choices=EventType.choices, initial=every_event, widget=forms.CheckboxSelectMultiple
    )

    def clean_url(self) -> str:
        url: str = self.cleaned_data["url"]
        try:
            Target.parse(url).check(settings.WEBHOOK_NETWORKS)
        except TargetError as error:
            raise forms.ValidationError(str(error)) from None
        return url

    def clean(self) -> dict[str, Any] | None:
        chosen = self.cleaned_data.get("railroad")
        railroad_id = chosen.pk if chosen else self.instance.railroad_id
        subdivisions = self.cleaned_data.get("subdivisions", ())
        if railroad_id and (others := [s for s in subdivisions if s.railroad_id != railroad_id]):
            self.add_error("subdivisions", f"{others[0]} belongs to another railroad.")
        return super().clean()


@admin.register(Webhook, site=site)
class WebhookAdmin(RoleAdmin[Webhook]):
    whole_railroad = True
    form = WebhookForm
    list_display = ("name", "railroad", "url", "active", "sent")
    list_select_related = ("railroad",)
    ordering = ("name",)
    actions = ("replace_secret",)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Webhook]:
        counts = {
            state: Count("deliveries", filter=Q(deliveries__state=state))
            for state in Delivery.State.values
        }
        return super().get_queryset(request).annotate(**counts)

    def get_readonly_fields(self, request: HttpRequest, obj: Webhook | None = None) -> Any:
        return ("railroad", "signing_secret", "sent") if obj else ()

    def get_fields(self, request: HttpRequest, obj: Webhook | None = None) -> Any:
        made = ("signing_secret", "sent") if obj else ()
        return ("railroad", "name", "url", *made, "active", "events", "subdivisions")

    def response_add(self, request: HttpRequest, obj: Webhook, *args: Any, **more: Any) -> Any:
        """Open the new webhook's page, which shows the secret that its receiver needs."""
        self.message_user(request, f"{obj} is added. Give its receiver the signing secret.")
        return redirect("admin:instructions_webhook_change", obj.pk)

    def has_delete_permission(self, request: HttpRequest, obj: Webhook | None = None) -> bool:
        return self.has_change_permission(request, obj)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """List what a delete removes, without naming each delivery: there may be thousands."""
        return [f"{each}, and its deliveries" for each in objs], {}, set(), []

    def signing_secret(self, webhook: Webhook) -> str:
        return format_html(
            "<details><summary>Show</summary><code>{}</code></details>", webhook.secret
        )

    @admin.display(description="deliveries")
    def sent(self, webhook: Webhook) -> str:
        counts = ((vars(webhook)[state], state) for state in Delivery.State.values)
        words = ", ".join(f"{count:,} {state}" for count, state in counts if count) or "None yet"
        deliveries = reverse("admin:instructions_delivery_changelist")
        return format_html('<a href="{}?webhook={}">{}</a>', deliveries, webhook.pk, words)

    @admin.action(description="Replace the signing secret", permissions=["change"])
    def replace_secret(self, request: HttpRequest, webhooks: QuerySet[Webhook]) -> None:
        for webhook in webhooks:
            Webhook.objects.filter(pk=webhook.pk).update(secret=new_secret())
            self.log_change(request, webhook, "Replaced the signing secret.")
        self.message_user(request, "The old secret signs nothing more. Give receivers the new one.")


@admin.register(Delivery, site=site)
class DeliveryAdmin(RoleAdmin[Delivery]):
    whole_railroad = True
    read_only = True
    railroad_field = "publication__railroad"
    list_display = ("bulletin", "type", "recipient", "state", "outcome", "attempts", "queued")
    list_filter = ("state", "type")
    list_select_related = ("webhook", "person", "publication__bulletin", "publication__railroad")
    ordering = ("-id",)
    actions = ("resend",)
    fields = (*list_display, "last_attempt", "next_attempt", "body")

    def bulletin(self, delivery: Delivery) -> str:
        return delivery.publication.bulletin.label

    def recipient(self, delivery: Delivery) -> str:
        return str(delivery.webhook or f"E-mail to {delivery.person}")

    def queued(self, delivery: Delivery) -> str:
        return _local(delivery, "queued_at")

    def last_attempt(self, delivery: Delivery) -> str:
        return _local(delivery, "attempted_at")

    def next_attempt(self, delivery: Delivery) -> str:
        return _local(delivery, "due_at")

    @admin.action(description="Send again", permissions=["view"])
    def resend(self, request: HttpRequest, deliveries: QuerySet[Delivery]) -> None:
        if deliveries.filter(webhook__active=False).exists():
            warning = "Deliveries to a webhook that is not active wait until it is."
            self.message_user(request, warning, messages.WARNING)
        self.message_user(request, f"{queue.resend(deliveries, timezone.now()):,} queued again.")


def _local(delivery: Delivery, field: str) -> str:
    moment = getattr(delivery, field)
    return stamp(moment, delivery.publication.railroad.zone) if moment else "None"
