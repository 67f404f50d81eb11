"""Splits a document's lines into scopes, and each scope into instructions."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace

from . import headings
from .lines import SourceLine
from .proposals import DocumentScope, ReviewerNote, slug_of
from .tables.places import marks_in

SYSTEM = DocumentScope("system")
_PAGE_NUMBER = re.compile(r"page \d{1,4}(?: of \d{1,4})?|[-–—] ?\d{1,4} ?[-–—]", re.IGNORECASE)
_UNFINISHED = re.compile(r"(?:,|\b(?:the|of|to|and|on|with|by|in|see))$")
_NONE = re.compile(r" ?[-–—:] ?(none\.?)$", re.IGNORECASE)


@dataclass
class DocumentSection:
    number: str = ""
    title: str = ""
    style: str = ""
    branch: bool = False  # its mileposts may be a branch's own
    body: list[SourceLine] = field(default_factory=list)
    headings: list[int] = field(default_factory=list)  # lines that need no place in its text

    @property
    def empty(self) -> bool:
        return all(line.ruling for line in self.body)


@dataclass
class ScopeText:
    """All that a document says of one scope."""

    scope: DocumentScope
    number: str = ""
    headings: list[int] = field(default_factory=list)
    sections: list[DocumentSection] = field(default_factory=lambda: [DocumentSection()])
    numbered: dict[str, DocumentSection] = field(default_factory=dict)
    last: tuple[int, ...] = (0,)  # the figures of its latest plain number
    listed: int = 0  # how far a list inside the present instruction has counted
    branched: bool = False


class DocumentOutline:
    def __init__(
        self, lines: list[SourceLine], opening: DocumentScope, lined: Collection[int]
    ) -> None:
        """Outline the lines. `lined` has the numbers of headings that a station table follows."""
        self.part = ScopeText(opening)
        self.parts = {(opening.kind, opening.slug): self.part}
        self.notes: list[ReviewerNote] = []
        self._lined = lined
        self._subheadings = _subheadings(lines)
        self._sole = opening.kind == "subdivision"
        self._division: DocumentScope | None = None
        self._mid_sentence = False
        self._margins = DocumentSection(title="Page headers and footers")
        self._margin_texts: set[str] = set()
        for line in lines:
            self._take(line)
            self._mid_sentence = bool(_UNFINISHED.search(line.words[-6:]))
        if self._margins.body:
            next(iter(self.parts.values())).sections.append(self._margins)
        else:
            self.section.headings += self._margins.headings

    @property
    def section(self) -> DocumentSection:
        return self.part.sections[-1]

    def _take(self, line: SourceLine) -> None:
        if line.ruling:
            self.section.body.append(line)
        elif _PAGE_NUMBER.fullmatch(line.words):
            self.section.headings.append(line.number)
        elif line.margin:
            self._take_margin(line)
        elif not (
            self._opens_scope(line) or self._opens_instruction(line) or self._opens_topic(line)
        ):
            self.section.body.append(line)

    def _take_margin(self, line: SourceLine) -> None:
        named = next(filter(None, (headings.scope_heading(cell.text) for cell in line.cells)), None)
        # A Word header has no page, and so says nothing of where its subdivision begins.
        if named and named.kind == "subdivision" and (line.page or len(self.parts) == 1):
            self._enter(named, line)
        shape = re.sub(r"^\d+ | \d+$", "", " ".join(line.text.split()))
        only_names_scope = named and len(line.cells) == 1 and line.page
        if shape in self._margin_texts or shape.isdigit() or only_names_scope:
            self._margins.headings.append(line.number)
        else:
            self._margin_texts.add(shape)
            self._margins.body.append(line)

    def _opens_scope(self, line: SourceLine) -> bool:
        named = headings.scope_heading(line.words)
        if not named or (self._mid_sentence and not line.words.isupper()):
            return False
        here = self.part.scope
        if line.number in self._subheadings or (named.kind == "division" and self._sole):
            return False
        if line.number in self._lined:
            named = replace(named, kind="subdivision")
        if named.kind == "branch":
            if here.kind == "subdivision" and not here.name.endswith(("Branch", "Line")):
                self.part.branched = True
                self._open(DocumentSection(title=line.words, branch=True), line)
                return True
            if not (line.words.isupper() or line.heading) or here.kind == "rulebook":
                return False
        self._enter(named, line)
        return True

    def _enter(self, named: headings.ScopeHeading, line: SourceLine) -> None:
        slug = slug_of(named.short_name) or f"line-{line.number}"
        if named.kind == "everywhere":
            scope = SYSTEM if "system" in line.words.lower() else self._division or SYSTEM
        elif named.kind == "division":
            if self._division and self._division.slug == slug:  # repeated at the top of a page
                self.section.headings.append(line.number)
                return
            scope = self._division = DocumentScope("division", slug, named.name)
        else:
            division = self._division.slug if self._division else ""
            scope = DocumentScope("subdivision", slug, named.name, division)
        part = self.parts.setdefault((scope.kind, scope.slug), ScopeText(scope))
        if part is not self.part and part.headings:
            part.sections.append(DocumentSection())
            if scope.kind == "subdivision":
                message = f"{scope.name} is headed in two places: check what belongs to it."
                self.notes.append(ReviewerNote(message, (part.headings[0], line.number)))
        part.headings.append(line.number)
        part.number = part.number or named.number
        self.part = part

    def _opens_instruction(self, line: SourceLine) -> bool:
        words = line.words or " ".join(line.text.split())
        found = headings.numbered_heading(words.lstrip("#- "))
        if not found or (self._mid_sentence and found.style == "rule" and not words.isupper()):
            return False
        known = self.part.numbered.get(found.number)
        if known and (
            headings.CONTINUED.search(found.rest)
            or (known is self.section and known.title == found.rest)
        ):
            if known is not self.section:
                self.part.sections.append(replace(known, body=[], headings=[]))
            self.section.headings.append(line.number)
            return True
        if not self._is_instruction(found, line):
            return False
        branch = bool(known and self.part.branched)
        section = DocumentSection(found.number, style=found.style, branch=branch)
        self.part.numbered[found.number] = section
        if found.style == "decimal" or (found.style == "plain" and found.figures[0] < 100):
            self.part.last = found.figures
        elif found.style == "plain":
            section.style = "rule"
        self._open(section, line)
        _set_title(section, found.rest, line)
        return True

    def _is_instruction(self, found: headings.NumberedHeading, line: SourceLine) -> bool:
        if found.style == "item" or line.heading:
            return True
        if self.section.style == "item":
            return False
        if found.style == "rule":
            return True
        titled = headings.is_title(found.rest) and not marks_in(found.rest)
        if found.style == "decimal":  # or else a milepost and a name
            expected = self.part.scope.kind == "rulebook" or (
                found.figures in _successors(self.part.last) and self._may_number(found)
            )
            step = found.figures[0] - self.part.last[0]
            in_turn = len(found.figures) == 1 and step == 1
            if found.figures[1:] == (0,) and found.rest.isupper() and 0 <= step <= 10:
                in_turn = self._may_number(found) or self.section.style == "decimal"
            return titled and (expected or in_turn) and len(line.cells) <= 2
        return self._is_next_instruction(found, titled)

    def _may_number(self, found: headings.NumberedHeading) -> bool:
        after_number = self.section.style == "decimal" and self.section.empty
        topical = bool(headings.topic_of(found.rest))
        return self.part.scope.kind != "subdivision" or topical or after_number

    def _is_next_instruction(self, found: headings.NumberedHeading, titled: bool) -> bool:
        """Whether "3." is the next instruction, or the third item of a list inside this one."""
        figure, last = found.figures[0], self.part.last[0]
        if titled and self.part.branched and headings.topic_of(found.rest):
            return True
        if not found.number.isdigit():
            return figure >= last and (titled or figure <= last + 1)
        if figure > 99:  # no list is so long: it is a rule's number
            return bool(re.match(r"[A-Z(][^a-z]{5}", found.rest))
        in_list = figure == self.part.listed + 1 and (self.part.listed > 0 or figure <= last)
        if (
            (titled or (_run_in(found.rest) and self.section.style == "plain"))
            and (last < figure <= last + 10 or not last)
            and (not in_list or figure == last + 1)
        ):
            return True
        elsewhere = self.section.style == "rule" or (last and not self.section.style)
        if not in_list and last < figure <= last + 3 and not elsewhere:
            return True
        self.part.listed = figure
        return False

    def _opens_topic(self, line: SourceLine) -> bool:
        words = line.words.strip("#: ")
        if line.heading:
            if not 0 < len(words) <= 120 or (self.section.style and not headings.topic_of(words)):
                return False
        elif not self._looks_like_topic(line, words):
            return False
        branch = self.section.branch or bool(headings.BRANCH.search(words))
        lettered = re.match(r"([A-Z])\. (.+)", words)
        number, title = lettered.groups() if lettered else ("", words)
        self._open(DocumentSection(number, title, branch=branch), line)
        return True

    def _looks_like_topic(self, line: SourceLine, words: str) -> bool:
        section = self.section
        if len(line.cells) != 1 or not headings.is_title(words) or re.search(r"\d|[.,]$", words):
            return False
        if section.style not in ("", "rule") or (section.headings and section.empty):
            return False
        if line.text.startswith(" " * 8) and section.body and len(section.body[-1].cells) > 2:
            return False  # the second line of a column's heading
        topic, present = headings.topic_of(words), headings.topic_of(section.title)
        letter = section.number
        lettered = letter.isalpha() and words.startswith(f"{chr(ord(letter[0]) + 1)}. ")
        if lettered or (topic and topic != present and len(words.split()) <= 6):
            return not section.style or words.isupper()
        # Inside a list of speeds or places, a line in capitals qualifies the rows below it.
        listing = self.part.scope.kind == "subdivision"
        after_prose = [len(each.text) > 60 for each in section.body[-2:]] == [True, False]
        labels = line.words.endswith(":") and len(words.split()) <= 2 and not section.number
        apart = bool(section.body) and section.body[-1].ruling and len(words) <= 90
        return not listing and words.isupper() and (after_prose or labels) and apart

    def _open(self, section: DocumentSection, line: SourceLine) -> None:
        section.headings.append(line.number)
        self.part.sections.append(section)
        self.part.listed = 0


def scope_headings(lines: list[SourceLine]) -> list[tuple[SourceLine, headings.ScopeHeading]]:
    return [(line, named) for line in lines if (named := headings.scope_heading(line.words))]


def _subheadings(lines: list[SourceLine]) -> set[int]:
    """Find subdivision names that only head part of a table, amid pages for all subdivisions."""
    found = [(line, named) for line, named in scope_headings(lines) if named.kind != "branch"]
    last = {named.name: line.number for line, named in found}
    return {
        line.number
        for (_, before), (line, named), (_, after) in zip(found, found[1:], found[2:], strict=False)
        if "subdivision" == named.kind != before.kind
        and after.kind == "everywhere"
        and last[named.name] > line.number
    }


def _successors(last: tuple[int, ...]) -> set[tuple[int, ...]]:
    steps = {(*last[:depth], last[depth] + 1) for depth in range(len(last))}
    return {(*stem, *more) for stem in (last, *steps) for more in ((), (0,), (1,))} - {last}


def _set_title(section: DocumentSection, rest: str, line: SourceLine) -> None:
    """Split what follows an instruction's number into its title and the start of its text."""
    title, text = "", rest
    if none := _NONE.search(rest[:130]):
        title, text = rest[: none.start()], rest[none.start(1) :]
    elif _is_whole_title(rest):
        title, text = rest, ""
    elif run_in := _run_in(rest):
        title, text = run_in[1], rest[run_in.end() :]
    section.title = title.strip(" .:-–—")
    section.branch = section.branch or bool(headings.BRANCH.search(section.title))
    if text.strip():
        section.body.append(SourceLine(line.number, text.strip(), line.page))


def _run_in(words: str) -> re.Match[str] | None:
    """Match a title that runs into its text."""
    found = re.match(r"(.{3,80}?)(?:[—–:]| - |\. )", words)
    return found if found and headings.is_title(found[1]) else None


def _is_whole_title(words: str) -> bool:
    phrase = len(words.split()) <= 5 and len(words) <= 120 and bool(headings.topic_of(words))
    figures = marks_in(words) or re.search(r"\d ?MPH", words)
    return (phrase or headings.is_title(words)) and not figures
