"""Prepares an export to be loaded again. It merges several bulletins, some of them temporary.

In the portal that made it, only what was edited matters. In any other, it has to rebuild what was
in force without making anything temporary permanent.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from instructions.domain.proposals import RETURNS, Proposal, ProposedBulletin, ProposedHeading
from instructions.domain.validation.findings import Finding
from instructions.models import Railroad

from ..reading import records


def split_export(
    manuscript: ProposedBulletin, railroad: Railroad
) -> tuple[ProposedBulletin, list[ProposedBulletin]]:
    """Return an export's main bulletin and, if another portal made it, its track bulletins."""
    if manuscript.based_on is None:
        return manuscript, []
    if made_from := railroad.publications.filter(pk=manuscript.based_on).first():
        proposals = (_returning(each, railroad, made_from.serial) for each in manuscript.proposals)
        return replace(manuscript, proposals=list(filter(None, proposals))), []
    heading = manuscript.heading
    if railroad.latest_id is None:
        heading = replace(
            heading, kind="timetable", effective=heading.effective or manuscript.as_of
        )
    lasting = [each for each in manuscript.proposals if not each.form]
    forms = sorted({each.form for each in manuscript.proposals} - {""})
    track_bulletins = [_track_bulletin(manuscript, heading, form) for form in forms]
    return replace(manuscript, heading=heading, proposals=lasting), track_bulletins


def _track_bulletin(export: ProposedBulletin, main: ProposedHeading, form: str) -> ProposedBulletin:
    heading = ProposedHeading(
        kind="track_bulletin", form=form, title=main.title, effective=main.effective
    )
    lines = [each for each in export.proposals if each.form == form]
    scopes = {each.scope: export.scopes[each.scope] for each in lines}
    return replace(export, heading=heading, scopes=scopes, proposals=lines, faults=[])


def _returning(proposal: Proposal, railroad: Railroad, serial: int) -> Proposal | None:
    """Restore the key of an entry that returns after a temporary one, or drop it if unchanged."""
    key, scope = proposal.key, proposal.scope
    if not (proposal.starts and key.endswith(RETURNS)):
        return proposal
    rows = records.published(serial).filter(
        scope__railroad=railroad, scope__kind=scope.kind, scope__slug=scope.slug
    )
    while key.endswith(RETURNS) and not rows.filter(key=key).exists():
        key = key.removesuffix(RETURNS)
    for record in records.read_winners(rows.filter(key=key), proposal.starts):
        content = record.content
        if content and hasattr(content, "order"):
            content = replace(content, order=getattr(proposal.content, "order", None))  # type: ignore[call-arg]
        if (content, record.ends) == (proposal.content, proposal.ends):
            return None
    return replace(proposal, key=key)


def misplaced_lines(stored: Iterable[Proposal], kind: str) -> Iterator[Finding]:
    for each in stored:
        if each.form and kind != "track_bulletin" and not each.ends:
            message = (
                "this is marked as a track bulletin's line, and here it would become permanent: "
                "put it in a track bulletin, or clear its form"
            )
            yield Finding("track_bulletin", message, scope=each.scope, key=each.key, field="form")
