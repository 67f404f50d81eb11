"""Reads a whole document. Every line of it ends up in some proposal."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePath

from instructions.domain.entry import contents

from .cover import effective_of, rulebook_name, title_of
from .formats.detect import source_lines
from .lines import SourceLine, numbers
from .outline import SYSTEM, DocumentOutline, DocumentSection, ScopeText, scope_headings
from .proposals import (
    DocumentProposal,
    DocumentScope,
    ParsedDocument,
    ParsedEntry,
    ReviewerNote,
    slug_of,
)
from .subdivisions import SubdivisionParser
from .tables.stations import station_tables
from .to_markdown import batches, markdown

_ACTIONS: dict[contents.Action, str] = {
    "adds": r"(?:amended|revised) by (?:the )?addition",
    "replaces": r"(?:amended|revised|changed) to read",
    "deletes": r"deleted\.?$",
    "changes": r"amended|revised|changed",
}


def read_document(content: bytes, filename: str, subdivision: str | None = None) -> ParsedDocument:
    """Read a document, or raise UnreadableError. `subdivision` is the slug of its only one."""
    lines, notes = source_lines(content, filename)
    lined = _headings_with_stations(lines)
    opening = SYSTEM if lined else _opening_scope(lines, filename, subdivision, notes)
    outline = DocumentOutline(lines, opening, lined)
    parts = [part for part in outline.parts.values() if part.headings or _has_lines(part)]
    notes += [*outline.notes, *map(ReviewerNote, _assign(parts, subdivision))]
    proposals: list[DocumentProposal] = []
    for part in parts:
        parser = SubdivisionParser(part) if part.scope.kind == "subdivision" else None
        proposals += _keyed(part.scope, list(_findings(part, parser)))
        notes += parser.notes if parser else []
    effective, doubts = effective_of(lines)
    return ParsedDocument(
        lines=tuple(lines),
        proposals=tuple(_with_leftover_lines(proposals, lines)),
        notes=tuple(dict.fromkeys(notes + doubts)),
        title=title_of(lines),
        effective=effective,
    )


def _has_lines(part: ScopeText) -> bool:
    return any(section.headings or not section.empty for section in part.sections)


def _headings_with_stations(lines: list[SourceLine]) -> set[int]:
    """Find the divisions and branches with station tables, if no subdivision is named."""
    headings = scope_headings(lines)
    if any(named.kind == "subdivision" for _, named in headings):
        return set()
    ends = [*(line.number - 1 for line, _ in headings), len(lines)][1:]
    return {
        line.number
        for (line, named), end in zip(headings, ends, strict=True)
        if named.kind != "everywhere" and station_tables(lines[line.number : end])
    }


def _opening_scope(
    lines: list[SourceLine], filename: str, subdivision: str | None, notes: list[ReviewerNote]
) -> DocumentScope:
    """Choose the scope of the lines that come before any heading."""
    if any(named.kind == "subdivision" for _, named in scope_headings(lines)):
        return SYSTEM
    if subdivision:
        return _named_subdivision(subdivision)
    if name := rulebook_name(lines):
        return DocumentScope("rulebook", slug_of(name), name)
    if station_tables(lines):
        scope = _named_subdivision(PurePath(filename).stem)
        notes.append(ReviewerNote(f"The document names no subdivision. {scope.name} is proposed."))
        return scope
    return SYSTEM


def _named_subdivision(words: str) -> DocumentScope:
    slug = slug_of(words).removesuffix("-subdivision") or "main"
    return DocumentScope("subdivision", slug, f"{slug.replace('-', ' ').title()} Subdivision")


def _assign(parts: list[ScopeText], subdivision: str | None) -> list[str]:
    """Give the document's one subdivision the chosen slug, or return a note that says why not."""
    found = [part for part in parts if part.scope.kind == "subdivision"]
    if subdivision and len(found) == 1:
        found[0].scope = replace(found[0].scope, slug=slug_of(subdivision) or found[0].scope.slug)
    elif subdivision:
        return [f"The document has {len(found)} subdivisions. Each keeps its own name."]
    elif not found and all(part.scope.kind != "rulebook" for part in parts):
        return ["No subdivision is named, so all is kept as text. Choose one to type tables."]
    return []


def _findings(part: ScopeText, parser: SubdivisionParser | None) -> Iterator[ParsedEntry]:
    if parser:
        headers = [line.number for table in parser.tables for line in table.header]
        yield ParsedEntry(parser.facts, (*part.headings, *headers))
        yield from parser.findings
    elif part.scope.kind != "system":
        yield ParsedEntry(contents.Facts(name=part.scope.name), tuple(part.headings))
    findings = parser.findings if parser else []
    exact = {number for each in findings if each.exact for number in each.lines}
    exact -= {number for each in findings if not each.exact for number in each.lines}
    tabled = set()
    for table in parser.tables if parser else []:
        rows = {number for each in (*table.stations, *table.detectors) for number in each.lines}
        tabled |= {*rows, *numbers(table.header)} if rows <= exact else set()
    for section in part.sections:
        body = [line for line in section.body if line.number not in tabled]
        worded = {line.number for line in body if not line.ruling}
        # Half a table misleads, so a section is either wholly typed or wholly kept as text.
        typed = parser and all(n in exact or n in parser.headings for n in worded)
        # An instruction with only a number has nothing else to show for itself.
        if typed and worded & exact and (section.title or not section.number):
            headings = [*section.headings, *(worded - exact)]
            yield from _rules(replace(section, body=[], headings=headings), part)
        else:
            yield from _rules(replace(section, body=body), part)


def _rules(section: DocumentSection, part: ScopeText) -> Iterator[ParsedEntry]:
    for batch in batches(section.body):
        text = markdown(batch)
        if not (text or section.title or section.number):
            continue
        rule = contents.Rule(
            type="rule" if part.scope.kind == "rulebook" else "instruction",
            number=section.number,
            title=section.title or ("" if text else section.number),
            text=text,
            needs_review=text.lower().strip(".") not in ("", "none"),
        )
        lines = {*section.headings, *(line.number for line in batch if line.text.strip())}
        content = _amendment(rule) if section.style == "rule" else rule
        yield ParsedEntry(content, tuple(sorted(lines)))


def _amendment(rule: contents.Rule) -> contents.Rule:
    opening = (rule.title or rule.text)[:80]
    for action, words in _ACTIONS.items():
        if re.match(rf"(?i)(?:is )?(?:{words})", opening):
            amends = (rule.number.removeprefix("Rule "),)
            return replace(rule, type="amendment", amends=amends, action=action)
    return rule


def _keyed(scope: DocumentScope, findings: list[ParsedEntry]) -> Iterator[DocumentProposal]:
    counts: Counter[str] = Counter()
    for finding in findings:
        stem = _key(finding.content)
        counts[stem] += 1
        key = stem if counts[stem] == 1 else f"{stem}_{counts[stem]}"  # no stem has an underscore
        yield DocumentProposal(scope, key, finding.content, finding.lines)


def _key(content: contents.Content) -> str:
    """Make a key from what an entry is and where, so that a new edition keeps its keys."""
    if isinstance(content, contents.Facts):
        return "facts"
    if isinstance(content, contents.Station):
        return slug_of(content.name) or "station"
    if isinstance(content, contents.Run):
        return f"run-{_place_key(content.from_mp)}"
    if isinstance(content, contents.Rule):
        number = f"item {content.number}" if content.number[:1].isdigit() else content.number
        return slug_of(number or content.title or " ".join(content.text[:80].split()[:5])) or "text"
    words = [getattr(content, "type", "speed"), *map(_place_key, getattr(content, "limits", ()))]
    if isinstance(content, contents.Restriction):
        track = f"track-{content.track}" if content.track.isdigit() else content.track
        words += [slug_of(content.place)[:30], content.direction, content.train, track]
        words += ["heavy"] if content.when else []
    return "-".join(filter(None, words)).replace("_", "-")[:90].rstrip("-")


def _place_key(limit: object) -> str:
    return ".".join(map(slug_of, str(limit).split("."))).strip(".")


def _with_leftover_lines(
    proposals: list[DocumentProposal], lines: list[SourceLine]
) -> list[DocumentProposal]:
    """Add page numbers, rulings and column headings to the proposal that follows them."""
    if not proposals:
        rule = contents.Rule(title="Text", text=markdown(lines[:100]), needs_review=True)
        proposals = [DocumentProposal(SYSTEM, "text", rule, ())]
    owners = {number: index for index, each in enumerate(proposals) for number in each.lines}
    leftover: dict[int, list[int]] = {}
    owner = len(proposals) - 1
    for line in reversed(lines):
        if line.number in owners:
            owner = owners[line.number]
        elif line.text.strip():
            leftover.setdefault(owner, []).append(line.number)
    return [
        replace(each, lines=tuple(sorted({*each.lines, *leftover.get(index, ())})))
        for index, each in enumerate(proposals)
    ]
