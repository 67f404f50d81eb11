"""Loads an import's bulletin file, and gives each finding its place in the user's file."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime

from django.contrib.auth.models import User
from django.db import transaction

from instructions.domain.validation.findings import Finding, RefusedError
from instructions.ledger.writing.loading import Loaded, load_draft

from ..bulletin_file import read_document
from .proposing import Proposed

_PATH = re.compile(
    r"((?:system|[a-z]+\[\d+\])(?:\.(?!when|unless|junctions|aspects|cancel|directions|radio)[a-z]+\[\d+\])?)(?:\.(\w+).*)?"
)
_ROW = re.compile(r"(?:sheet (.*), )?(?:row|lines?) (\d+)")


@dataclass(frozen=True)
class Imported:
    loaded: Loaded
    warnings: list[Finding]


def draft_import(proposed: Proposed, *, by: User | None, now: datetime, keep: bool) -> Imported:
    """Make the draft, or raise with every error at once. Without `keep` it is only a trial."""
    faults = proposed.reading.faults
    if faults and not proposed.items:
        raise RefusedError(_in_order(faults))
    try:
        with transaction.atomic():
            loaded = load_draft(read_document(proposed.bulletin, now), by=by, now=now)
            transaction.set_rollback(bool(faults) or not keep)
    except RefusedError as refusal:
        raise RefusedError(_in_order([*faults, *_placed(refusal.findings, proposed)])) from None
    if faults:
        raise RefusedError(_in_order(faults))
    return Imported(loaded, _placed(loaded.warnings, proposed))


def _placed(findings: Iterable[Finding], proposed: Proposed) -> list[Finding]:
    placed = []
    for finding in findings:
        path = _PATH.fullmatch(finding.place)
        item = proposed.items.get(path[1]) if path else None
        if path is None or item is None:
            placed.append(finding)
        elif "." in path[1] or (item.kind == "facts" and finding.is_error):
            placed.append(replace(finding, place=item.place(path[2] or "")))
        else:
            placed.append(replace(finding, place=str(item.scope)))
    return list({str(finding): finding for finding in placed}.values())


def _in_order(findings: list[Finding]) -> list[Finding]:
    """Sort findings by sheet, then by row."""
    sheets: dict[str | None, int] = {}

    def position(finding: Finding) -> tuple[int, int]:
        found = _ROW.match(finding.place)
        return (sheets.setdefault(found[1], len(sheets)), int(found[2])) if found else (-1, 0)

    return sorted(findings, key=position)
