"""The timetable book of a railroad or a division, and one subdivision's pages."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.conf import settings

from instructions.domain.entry.entries import SYSTEM, ScopeName
from instructions.domain.entry.times import Moment, stamp
from instructions.ledger.reading import in_force
from instructions.ledger.reading.directory import DirectoryEntry, directory
from instructions.ledger.reading.editions import Edition
from instructions.ledger.reading.heads import LedgerHead, find_head
from instructions.models import Railroad

from .blocks import Cover, Document, Paper, say, span
from .chapters import Chapter, rulebook_head
from .markdown import prose
from .page_labels import imprint
from .render import UNLIMITED, PrintLimits
from .short_chapters import short_part


def subdivision(
    head: LedgerHead,
    moment: Moment,
    paper: Paper,
    limits: PrintLimits = UNLIMITED,
    *,
    full: bool = False,
) -> Document:
    """Compose a subdivision's pages, followed by its division's and the system's instructions."""
    timetable = in_force.timetable(head, moment)
    own, *others = _read(head, moment, [each.scope for each in head.stamps], limits)
    above = [chapter for chapter in others if not chapter.blank]
    lay_out = Chapter.part if full else short_part
    parts = [
        lay_out(own, paper, [chapter.name for chapter in above]),
        *(lay_out(chapter, paper, inner=True) for chapter in above),
    ]
    foot = imprint(head.railroad, moment, head.at(moment), timetable.zone, own.sources)
    return Document(f"{head.railroad.name}: {own.name}", foot, parts, short=not full)


def book(
    head: LedgerHead,
    moment: Moment,
    paper: Paper,
    limits: PrintLimits = UNLIMITED,
    *,
    full: bool = False,
) -> Document:
    """Compose the book of the railroad or the division that `head` is for."""
    timetable = in_force.timetable(head, moment)
    listings = directory(replace(find_head(head.railroad.slug), serial=head.serial), moment)
    scopes = list(_scopes(listings, head.division))
    limits.check("subdivisions", sum(scope.kind == "subdivision" for scope in scopes))
    chapters = _read(head, moment, scopes, limits)
    editions = _editions(chapters)
    on_cover = editions[0].current.id if editions else 0
    named = {chapter.timetable.scope: chapter.name for chapter in chapters if not chapter.blank}
    divisions = {each.scope: ScopeName("division", each.division or "") for each in listings}
    lay_out = Chapter.part if full else short_part
    parts = []
    for chapter in chapters:
        scope = chapter.timetable.scope
        higher = (divisions[scope], SYSTEM) if scope.kind == "subdivision" else ()
        if not chapter.blank:
            above = [named[each] for each in higher if each in named]
            parts.append(lay_out(replace(chapter, told=on_cover), paper, above))
    parts += (lay_out(chapter, paper) for chapter in _adopted(head, moment, chapters, limits))
    railroad, at = head.railroad, head.at(moment)
    foot = imprint(railroad, moment, at, railroad.zone, (s for c in chapters for s in c.sources))
    cover = _cover(railroad, timetable.name if head.division else "", editions)
    title = f"{railroad.name}: {cover.edition}".replace("\n", ", ")
    return Document(title, foot, parts, cover, short=not full)


def _scopes(listings: Sequence[DirectoryEntry], division: str | None) -> Iterator[ScopeName]:
    """Yield scopes in book order: subdivisions before their division, the system, rulebooks."""
    divisions = [each.slug for each in listings if each.scope.kind == "division"]
    lines = [each for each in listings if each.scope.kind == "subdivision"]
    named = dict.fromkeys([*divisions, *(each.division for each in lines)])
    for slug in [division] if division else named:
        yield from (each.scope for each in lines if each.division == slug)
        if slug:
            yield ScopeName("division", slug)
    yield SYSTEM
    yield from (each.scope for each in listings if each.scope.kind == "rulebook")


def _read(
    head: LedgerHead, moment: Moment, scopes: list[ScopeName], limits: PrintLimits
) -> list[Chapter]:
    """Read each scope's chapter as the ledger stood at `head`, whatever is published meanwhile."""
    moment = replace(moment, now=head.at(moment)) if moment.asked is None else moment
    chapters, count = [], 0
    for scope in scopes:
        its_head = replace(find_head(head.railroad.slug, scope), serial=head.serial)
        chapters.append(chapter := Chapter.read(its_head, moment))
        # Long text counts for more: every thousand letters take about as much as an entry.
        own = (entry.content for entry in chapter.timetable.entries if entry.scope == scope)
        count += sum(1 + len(getattr(content, "text", "")) // 1000 for content in own)
        limits.check("entries", count)
    return chapters


def _adopted(
    head: LedgerHead, moment: Moment, chapters: list[Chapter], limits: PrintLimits
) -> list[Chapter]:
    """Read the rulebooks adopted from other railroads, since the signals may be in them."""
    contents = [entry.content for chapter in chapters for entry in chapter.timetable.entries]
    names = {name for content in contents if (name := getattr(content, "rulebook", None))}
    heads = (rulebook_head(head, name) for name in sorted(names) if "/" in name)
    books = [
        Chapter.read(each, moment) for each in heads if each and each.railroad != head.railroad
    ]
    limits.check("entries", sum(len(each.timetable.entries) for each in books))
    return [replace(each, name=f"{each.name} (adopted)") for each in books if each.sections]


def _editions(chapters: Sequence[Chapter]) -> list[Edition]:
    """List the editions for the cover, latest first. Rulebooks' count only if there is no other."""
    timetables = [each for each in chapters if each.timetable.scope.kind != "rulebook"]
    for group in (timetables, chapters):
        if found := {each.edition.current.id: each.edition for each in group if each.edition}:
            return sorted(found.values(), key=lambda e: (e.current.effective, e.current.id))[::-1]
    return []


def _cover(railroad: Railroad, division: str, editions: Sequence[Edition]) -> Cover:
    portal = say(span(f"Later bulletins are at {settings.PUBLIC_URL}/{railroad.slug}/", "small"))
    if not editions:
        return Cover(railroad.name, division or "Timetable", "", portal)
    latest, *others = editions
    source, zone = latest.current, railroad.zone
    blocks = [
        *say(source.title if source.title != source.label else ""),
        *say(span(latest.supersedes and f"Supersedes {latest.supersedes}", "bold")),
    ]
    for each in others:
        blocks += say(f"With {each.current.label}, effective {stamp(each.current.effective, zone)}")
    note = " ".join(latest.source_note.split())
    blocks += [*prose(source.text), *say(span(note, "small", "italic")), *portal]
    edition = "\n".join(filter(None, (division, source.label)))
    return Cover(railroad.name, edition, f"Effective {stamp(source.effective, zone)}", blocks)
