"""Gives each row a subdivision, from its column, its title, the user's choice or the file."""

import re
from collections.abc import Iterable
from pathlib import PurePath

from instructions.domain.entry.contents import MAIN_LINE
from instructions.domain.entry.entries import SYSTEM, ScopeName
from instructions.domain.proposals import RESERVED_SUBDIVISIONS

from ..documents.proposals import slug_of
from ..parsing.items import ImportItem, ParsedFile
from ..sheets.table_kinds import kind_in
from ..sheets.titles import subdivision_in
from ..vocabulary import SUBDIVISION
from .railroad_state import RailroadState


def _stem(name: str) -> str:
    return re.sub(rf"-(?:{SUBDIVISION})$", "", slug_of(name))


class Scopes:
    def __init__(self, standing: RailroadState, *, exported: bool) -> None:
        self.standing, self.exported = standing, exported
        self.names: dict[ScopeName, str] = {}  # for those that are new
        self.subdivisions = [scope for scope in standing.facts if scope.kind == "subdivision"]
        self._found: dict[str, ScopeName] = {}
        self._known: dict[str, ScopeName] = {}
        for spelling in ("number", "name"):
            for scope in self.subdivisions:
                self._known[_stem(getattr(standing.facts[scope], spelling))] = scope
        self._known.pop("", None)
        self._known |= {scope.slug: scope for scope in self.subdivisions}

    def named(self, words: str, numbered_as: str = "") -> ScopeName:
        if words not in self._found:
            as_slug = words if re.fullmatch(r"[a-z0-9][a-z0-9_-]{0,59}", words) else ""
            known = self._known.get(as_slug) or self._known.get(_stem(words))
            scope = known or ScopeName("subdivision", as_slug or _stem(words))
            self._found[words] = scope
            self.names.setdefault(scope, _name(words, numbered_as))
        return self._found[words]

    def assign(self, reading: ParsedFile, chosen: str, filename: str) -> None:
        if reading.document:
            self._assign_document(reading.items)
            return
        rows = [item for item in reading.items if not item.scope_words]
        for item in reading.items:
            if item.scope_words and not _take_scope_words(item):
                message = "write system, or division or rulebook and its slug"
                reading.fault("scope", message, item.place("scope"))
        if not (chosen or self.exported) and len(self.subdivisions) != 1:
            _lines_as_subdivisions(rows)
        for item in rows:
            if item.subdivision:
                item.scope = self.named(item.subdivision, item.numbered_as)
        named = list(dict.fromkeys(item.scope for item in rows if item.subdivision))
        if chosen:
            named = self._choose(reading, rows, named, self.named(chosen))
        self._fill(reading, [item for item in rows if item.scope == SYSTEM], named, filename)
        for item in rows:
            if "line" in item.fields and not self.exported:
                self._take_line(item)

    def _assign_document(self, items: list[ImportItem]) -> None:
        for item in items:
            if item.scope.kind == "subdivision":
                item.scope = self._known.get(item.scope.slug) or item.scope

    def _choose(
        self, reading: ParsedFile, rows: list[ImportItem], named: list[ScopeName], chosen: ScopeName
    ) -> list[ScopeName]:
        if chosen in named and len(named) > 1:
            kept = [item for item in reading.items if item.scope == chosen or not item.subdivision]
            dropped = len(reading.items) - len(kept)
            reading.note("scope", f"{dropped:,} entries of other subdivisions are left out")
            reading.items = kept
            return [chosen] if all(item.subdivision for item in rows) else named
        if len(named) > 1:
            message = f"the file names {len(named)} subdivisions, and {chosen.slug} is not one"
            if chosen in self.standing.facts:
                reading.fault("scope", message)
            else:
                reading.note("scope", f"{message}: each keeps its own name")
            return named
        if named and named != [chosen] and named[0] in self.standing.facts:
            message = f"the file is for {named[0]}, but {chosen.slug} was chosen"
            reading.fault("scope", message)
        elif named and named != [chosen]:
            reading.note("scope", f"what the file calls {self.names[named[0]]} goes to {chosen}")
        for item in rows:
            item.scope = chosen
        return [chosen]

    def _fill(
        self, reading: ParsedFile, blank: list[ImportItem], named: list[ScopeName], filename: str
    ) -> None:
        """Give rows that name no subdivision the only one there is, or report them."""
        if not blank:
            return
        stem = PurePath(filename).stem
        candidates = named or self._named_in(stem) or self.subdivisions
        if not candidates:
            candidates = [self.named(_name_in_file(stem))]
            message = f"the file names no subdivision, so {candidates[0].slug} is proposed"
            reading.note("scope", f"{message}: choose another (--subdivision)")
        if len(candidates) == 1:
            for item in blank:
                item.scope = candidates[0]
            return
        reading.items = [item for item in reading.items if item.scope != SYSTEM or item.scope_words]
        if named:
            for place in dict.fromkeys(item.place("subdivision") for item in blank):
                reading.fault("scope", "this row names no subdivision", place)
        else:
            slugs = ", ".join(scope.slug for scope in candidates[:12])
            message = f"the file names no subdivision: choose one (--subdivision), such as {slugs}"
            reading.fault("scope", message)

    def _named_in(self, words: str) -> list[ScopeName]:
        spelled = f"-{slug_of(words)}-"
        return [s for s in self.subdivisions if f"-{s.slug}-" in spelled and not s.slug.isdigit()]

    def _take_line(self, item: ImportItem) -> None:
        facts = self.standing.facts.get(item.scope)
        written = item.fields["line"]
        known = {slug_of(line.name): slug for slug, line in facts.lines.items()} if facts else {}
        slug = known.get(slug_of(written)) or slug_of(written) or written
        item.fields["line"] = MAIN_LINE if _is_main(written) else slug


def _name_in_file(stem: str) -> str:
    """Find a subdivision in a file's name: Hill in `hill-speeds`, but none in `rules`."""
    words = re.split(r"[-_\s]+", re.sub(r"(?i)slow.?orders?|pasted text", "", stem))
    name = subdivision_in(" ".join(words)) or " ".join(w for w in words if w and not kind_in(w))
    return name if _stem(name) not in ("", *RESERVED_SUBDIVISIONS) else "main"


def _is_main(line: str) -> bool:
    return slug_of(line) in ("main", "main-line", "mainline", "main-track")


def _lines_as_subdivisions(rows: Iterable[ImportItem]) -> None:
    """Take `Line` as the subdivision of rows that name none, unless a line is the main line."""
    rows = [item for item in rows if not item.subdivision and "line" in item.fields]
    if not any(_is_main(item.fields["line"]) for item in rows):
        for item in rows:
            item.subdivision, item.numbered_as = item.fields.pop("line"), "Line"


def _take_scope_words(item: ImportItem) -> bool:
    kind, _, slug = item.scope_words.casefold().partition(" ")
    if kind in ("division", "rulebook", "subdivision") and slug:
        item.scope = ScopeName(kind, slug.strip())
        return True
    return (kind, slug) == ("system", "")


def _name(words: str, numbered_as: str) -> str:
    if words.isdigit():
        return f"{(numbered_as or 'Subdivision').replace('_', ' ').title()} {words}"[:300]
    if words.islower() or words.isupper():
        words = re.sub(r"[-_]", " ", words).title()
    stem = re.sub(rf"(?i)\s+(?:{SUBDIVISION})\.?$", "", words)[:280]
    return stem if re.search(r"(?i)\b(?:line|branch|district)$", stem) else f"{stem} Subdivision"
