"""Reads the earlier versions that an instruction's text may still be giving."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet

from instructions.domain.entry.contents import Content
from instructions.domain.entry.entries import Entry, Record
from instructions.domain.timetables.table_notices import gives_figures
from instructions.models import DETAILS
from instructions.models import Entry as EntryRow

from . import records


def superseded(
    rows: QuerySet[EntryRow], current: Sequence[Record], at: datetime
) -> tuple[Entry[Content], ...]:
    """Return the earlier versions of a scope's instructions with figures, and of their entries."""
    rules: list[Any] = [each for each in current if gives_figures(each.content)]
    bulletins = {each.bulletin.id for each in current if each.bulletin.kind != "track_bulletin"}
    if not rules or (len(bulletins) < 2 and all(each.content for each in current)):
        return ()
    wanted = Q(key__in=[each.key for each in rules])
    numbers = [each.content.number for each in rules]
    for kind in ("restriction", "territory", "feature"):
        under = DETAILS[kind]._default_manager.filter(entry=OuterRef("pk"), under__in=numbers)
        wanted |= Q(Exists(under), kind=kind)
    begun = records.not_over(rows.filter(wanted, in_force_from__lte=at), at)
    earlier = records.read(begun.exclude(pk__in=[each.id for each in current]), at)
    return tuple(filter(None, (each.entry for each in earlier)))
