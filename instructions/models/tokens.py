"""What other systems call the API with, and what their retries are answered from."""

from datetime import datetime

from django.conf import settings
from django.db import models

from .people import person_name
from .railroads import Railroad

USER = settings.AUTH_USER_MODEL

# A system's account has a name that no person can be given, and no password.
SYSTEM_PREFIX = "system:"


class Token(models.Model):
    """It acts as its user, within one railroad, and never beyond that user's present rights."""

    class Access(models.TextChoices):
        """Each allows all that the one before does."""

        READ = "read"
        DRAFT = "draft"
        PUBLISH = "publish"

    railroad = models.ForeignKey(Railroad, models.CASCADE, related_name="tokens")
    user = models.ForeignKey(USER, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    access = models.CharField(max_length=8, choices=Access, default=Access.READ)
    digest = models.CharField(max_length=64, unique=True)
    hint = models.CharField("begins", max_length=12)  # to tell which token a file holds
    made_by = models.ForeignKey(USER, models.PROTECT, null=True, related_name="+")
    made_at = models.DateTimeField()
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True)
    last_used_at = models.DateTimeField(null=True)

    class Meta:
        verbose_name = "API token"
        verbose_name_plural = "API tokens"

    def __str__(self) -> str:
        return self.name

    @property
    def holder(self) -> str:
        return person_name(self.user)

    def state(self, now: datetime) -> str:
        return "revoked" if self.revoked_at else "expired" if self.expires_at <= now else "active"


class Receipt(models.Model):
    """The answer to a write that had an Idempotency-Key. Both commit, or neither does."""

    railroad = models.ForeignKey(Railroad, models.CASCADE, related_name="+", db_index=False)
    user = models.ForeignKey(USER, models.CASCADE, related_name="+")
    key = models.CharField(max_length=255)
    request_digest = models.CharField(max_length=64)
    made_at = models.DateTimeField()
    status = models.PositiveSmallIntegerField(default=0)
    version = models.CharField(max_length=60, blank=True)
    location = models.TextField(blank=True)
    answer = models.BinaryField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["railroad", "user", "key"], name="receipt_once")
        ]

    def __str__(self) -> str:
        return self.key
