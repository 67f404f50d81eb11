"""Who works for which railroad, and what each has acknowledged."""

from django.conf import settings
from django.contrib.auth.models import User
from django.db import models

from .bulletins import Bulletin, Publication
from .railroads import Railroad, Scope
from .triggers import fixed_when


def person_name(user: User | None, operator: str = "the operator") -> str:
    """What is done at the command line has no user."""
    return (user.get_full_name() or user.get_username()) if user else operator


class Membership(models.Model):
    class Role(models.TextChoices):
        """Each may do all that the one before may."""

        CREW = "crew"
        EDITOR = "editor"
        SUPERINTENDENT = "superintendent"

    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships", db_index=False
    )
    railroad = models.ForeignKey(Railroad, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=16, choices=Role, default=Role.CREW)
    active = models.BooleanField(default=True)
    divisions = models.ManyToManyField(
        Scope,
        blank=True,
        related_name="officers",
        limit_choices_to={"kind": "division"},
        help_text="Where an editor or superintendent may write. Empty: the whole railroad.",
    )
    subdivisions = models.ManyToManyField(
        Scope,
        blank=True,
        related_name="crews",
        limit_choices_to={"kind": "subdivision"},
        help_text="The subdivisions that this person works.",
    )

    class Meta:
        verbose_name = "person"
        verbose_name_plural = "people"
        constraints = [models.UniqueConstraint(fields=["user", "railroad"], name="membership_once")]

    def __str__(self) -> str:
        return person_name(self.user)


class Acknowledgment(models.Model):
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="acknowledgments", db_index=False
    )
    bulletin = models.ForeignKey(Bulletin, models.PROTECT, related_name="acknowledgments")
    # The last void in it that he saw. A later one asks for a new acknowledgment.
    void = models.ForeignKey(
        Publication, models.PROTECT, null=True, related_name="+", db_index=False
    )
    made_at = models.DateTimeField()  # by the person's device, which may have had no signal
    received_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["user", "bulletin", "void"],
                nulls_distinct=False,
                name="acknowledgment_once",
            )
        ]
        triggers = fixed_when("TRUE")

    def __str__(self) -> str:
        return f"{self.user} acknowledged {self.bulletin}"
