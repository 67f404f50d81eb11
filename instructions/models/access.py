"""The record of changes to who may do what on a railroad."""

from django.conf import settings
from django.db import models

from .railroads import Railroad
from .triggers import fixed_when

_USER = settings.AUTH_USER_MODEL


class AccessChange(models.Model):
    """A change of a role, a token or the two-person rule. With no `by`, the operator made it."""

    class Action(models.TextChoices):
        APPROVAL_ON = "approval_on", "Needs approval: turned on"
        OFF_ASKED = "off_asked", "Needs approval: turning it off was asked for"
        OFF_DROPPED = "off_dropped", "Needs approval: kept on"
        APPROVAL_OFF = "approval_off", "Needs approval: turned off"
        ROLE = "role", "Role changed"
        ADDRESS = "address", "E-mail address changed"
        LINK = "link", "Password link made"
        TOKEN_MADE = "token_made", "API token made"
        TOKEN_REVOKED = "token_revoked", "API token revoked"

    railroad = models.ForeignKey(
        Railroad, models.PROTECT, related_name="access_changes", db_index=False
    )
    after_serial = models.PositiveBigIntegerField()  # its place among the publications
    action = models.CharField(max_length=16, choices=Action)
    at = models.DateTimeField()
    by = models.ForeignKey(_USER, models.PROTECT, null=True, related_name="+")
    approved_by = models.ForeignKey(_USER, models.PROTECT, null=True, related_name="+")
    person = models.ForeignKey(_USER, models.PROTECT, null=True, related_name="access_changes")
    role = models.CharField(max_length=16, blank=True)  # that he held before a change of role
    detail = models.TextField(blank=True)

    class Meta:
        indexes = [
            models.Index(fields=["railroad", "after_serial", "id"], name="access_change_order"),
            models.Index(fields=["railroad", "action"], name="access_change_action"),
        ]
        triggers = fixed_when("TRUE")

    def __str__(self) -> str:
        return self.get_action_display()
