"""The search index. It only proposes: whether an entry is in force is asked of the ledger."""

from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex
from django.contrib.postgres.search import SearchVectorField
from django.db import models
from django.db.models import Q

from .bulletins import Bulletin
from .entries import Entry
from .railroads import Railroad, Scope

_SEARCHED = ["labels", "title", "words"]


class Passage(models.Model):
    """A published entry or, with no entry and no scope, a bulletin's own heading.

    What it points to can never be deleted, so its keys need no constraints to slow an import.
    """

    railroad = models.ForeignKey(
        Railroad, models.DO_NOTHING, related_name="+", db_constraint=False, db_index=False
    )
    bulletin = models.ForeignKey(
        Bulletin, models.DO_NOTHING, related_name="+", db_constraint=False, db_index=False
    )
    scope = models.ForeignKey(
        Scope, models.DO_NOTHING, null=True, related_name="+", db_constraint=False, db_index=False
    )
    entry = models.OneToOneField(
        Entry, models.DO_NOTHING, null=True, related_name="+", db_constraint=False
    )
    serial = models.PositiveBigIntegerField()
    starts = models.DateTimeField()
    # From when it can never be in force again, and the publication that last moved that. They
    # keep years of history out of a search of today.
    over_at = models.DateTimeField(null=True)
    settled = models.PositiveBigIntegerField(default=0)

    prominence = models.FloatField()
    labels = ArrayField(models.TextField())
    title = SearchVectorField()
    words = SearchVectorField()  # the title's too

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["bulletin"], condition=Q(entry=None), name="passage_heading_once"
            )
        ]
        indexes = [
            GinIndex(
                fields=_SEARCHED,
                condition=Q(over_at=None),
                name="passage_open",
                gin_pending_list_limit=256,
            ),
            GinIndex(
                fields=_SEARCHED,
                condition=Q(over_at__isnull=False),
                name="passage_ending",
                gin_pending_list_limit=256,
            ),
            models.Index(fields=["railroad", "over_at"], name="passage_over"),
            models.Index(fields=["railroad", "starts"], name="passage_starts"),
            models.Index(fields=["railroad", "settled"], name="passage_settled"),
        ]

    def __str__(self) -> str:
        return str(self.entry or self.bulletin)
