"""What a search found, with its whole text, where it applies, and a marked snippet."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from instructions.domain.entry import contents
from instructions.domain.entry.entries import Entry, ScopeName, Source
from instructions.domain.entry.mileposts import Milepost
from instructions.domain.search.index_terms import plain_words
from instructions.domain.search.query import SearchQuery
from instructions.domain.search.snippets import Piece, marker, snippet
from instructions.domain.search.tables import (
    TableExcerpt,
    marked_words,
    split_tables,
    table_excerpts,
)
from instructions.domain.text.description import Description, describe
from instructions.domain.text.wording import heading
from instructions.domain.timetables.table_notices import TableNotice
from instructions.models import Railroad, Scope

from ..indexing.queries import stems
from ..reading.declared_names import NamesInForce
from ..rules.layers import numbers_of, only_rules, rule_layers
from ..rules.rulebooks import Library

# Saying what applies at a milepost takes a subdivision's whole timetable.
_MOST_DESCRIBED = 3
_LONGEST_MARKED = 4000


@dataclass(frozen=True, slots=True)
class SearchMatch:
    library: Library  # of the railroad that was searched
    owner: Railroad  # another, for an adopted book
    bulletin: Source
    entry: Entry[contents.Content] | None = None

    @property
    def description(self) -> Description:
        assert self.entry is not None
        return describe(self.entry.content, NamesInForce(self.owner.slug, self.entry.scope))

    @property
    def book(self) -> str:
        """The name of the book that it is in, if it is in one."""
        if self.entry is None or self.entry.scope.kind != "rulebook":
            return ""
        return self.library.plain(f"{self.owner.slug}/{self.entry.scope.slug}")


@dataclass(frozen=True, slots=True)
class Hit:
    found: SearchMatch
    kind: str  # an entry's kind, `bulletin` or `milepost`
    title: str
    text: str
    applies: str
    milepost: Milepost | None = None
    amendments: tuple[Entry[contents.Rule], ...] = ()  # to a book's text, which may no longer stand
    marked_title: tuple[Piece, ...] = ()
    snippet: tuple[Piece, ...] = ()  # never of a table
    tables: tuple[TableExcerpt, ...] = ()
    missing: tuple[str, ...] = ()  # the words asked for that it lacks
    notice: TableNotice | None = None  # of an instruction


def hits(found: Sequence[SearchMatch], question: SearchQuery, where: ScopeName) -> list[Hit]:
    runs = sum(isinstance(each.entry and each.entry.content, contents.Run) for each in found)
    plain = []
    for each in found:
        name = each.library.name_of(each.entry.scope) if each.entry else ""
        if each.entry and isinstance(each.entry.content, contents.Run) and question.milepost:
            plain.append(_milepost(each, each.entry.content, question.milepost, name, runs))
        else:
            plain.append(_hit(each, name, where))
    return _marked(plain, question)


def _hit(found: SearchMatch, name: str, where: ScopeName) -> Hit:
    bulletin, entry, library = found.bulletin, found.entry, found.library
    if entry is None:
        title = f"{bulletin.label}: {bulletin.title}" if bulletin.title else bulletin.label
        return Hit(found, "bulletin", title, bulletin.text or title, _coverage(bulletin))
    content = entry.content
    applies = library.book(found.book).title if found.book else name
    if not isinstance(content, contents.Rule):
        said = found.description
        title = content.name or applies if isinstance(content, contents.Facts) else said.heading
        return Hit(found, content.kind, title, said.in_full, applies)
    if place := library.place_of(entry):
        applies += f": {place}"
    amendments = {
        change.id: change
        for number in (numbers_of(only_rules([entry])[0]) if found.book else ())
        for change in rule_layers(library, library.book(found.book), number, where).changes
    }
    text = content.text or content.title
    amended, notice = tuple(amendments.values()), library.notice_on(entry)
    return Hit(found, "rule", heading(content), text, applies, None, amended, notice=notice)


def _coverage(bulletin: Source) -> str:
    scopes = Scope.objects.filter(bulletins=bulletin.id).order_by("pk")
    names = list(scopes.values_list("name", flat=True)[:4])
    return ", ".join(names[:3]) + (" and others" if len(names) > 3 else "")


def _milepost(found: SearchMatch, run: contents.Run, typed: Milepost, name: str, runs: int) -> Hit:
    assert found.entry is not None
    mp = Milepost(typed.units, *run.affixes, typed.figure)
    lines = [f"What applies at MP {mp}, {name}."]
    if run.line != "main":
        name += f": {found.library.line_name(found.entry.scope, run.line) or run.line}"
    if runs <= _MOST_DESCRIBED:
        timetable = found.library.timetable(found.entry.scope)
        line = timetable.line(run.line)
        position = line.position(mp)
        if near := line.describe(position):
            lines.append(f"It is {near}.")
        lines += [
            describe(entry.content, timetable).in_full
            for shape in (contents.Restriction, contents.Territory, contents.Feature)
            for entry, extent in timetable.placed(shape, line)
            if extent.possible.low <= position <= extent.possible.high
        ]
    return Hit(found, "milepost", f"MP {mp}", "\n".join(lines), name, mp)


def _gist(hit: Hit) -> tuple[str, str, str]:
    """Return the Markdown to cut a snippet from, between its conditions and its notes.

    It leaves out the title, and for a speed it starts with whom it is for.
    """
    content = hit.found.entry.content if hit.found.entry else None
    if hit.milepost:
        # Part of a list of speeds could pass for the whole, so the snippet names none.
        lines = hit.text.split("\n")[:2]
        return "", " ".join(line for line in lines if line.startswith(("What", "It"))), ""
    if content is None and hit.text == hit.title:
        return "", "", ""
    if isinstance(content, contents.Rule):  # its place, direction and track are in `applies`
        said = hit.found.description
        details = "".join(f"{each}. " for each in said.details_without("direction", "track"))
        text = hit.notice.text if hit.notice and hit.notice.conflicts else hit.text
        return details, text, "".join(f" · {note}" for note in said.notes.values())
    if isinstance(content, contents.Facts):  # its title is only its name
        return "", hit.text.removeprefix(f"{heading(content)}.").strip(), ""
    return "", hit.text.removeprefix(f"{hit.title}.").strip() or hit.text, ""


def _marked(plain: list[Hit], question: SearchQuery) -> list[Hit]:
    gists = [(before, split_tables(text), after) for before, text, after in map(_gist, plain)]
    texts = [_near_a_word(f"{a}{text.prose}{b}".strip("· "), question) for a, text, b in gists]
    asked = question.spellings()
    starts = {word[:2] for word in asked}
    words = set(plain_words(" ".join([*texts, *(hit.title for hit in plain)])))
    words.update(*(text.words for _, text, _ in gists))
    mark = marker(question, stems(asked | {word for word in words if word[:2] in starts}))
    marked = []
    for hit, prose, (conditions, text, _) in zip(plain, texts, gists, strict=True):
        tables = table_excerpts(text._replace(prose=prose), hit.title, mark)
        shown = f"{hit.title} {' '.join(each.text for each in tables)}"
        # Beside a table, the prose is shown only for a word that the table does not account for.
        needless = tables and marked_words(prose, mark) <= marked_words(shown, mark)
        said = conditions.strip() if needless else prose
        title = snippet(hit.title, mark(hit.title), 1000)
        cut = snippet(said, mark(said))
        marked.append(replace(hit, marked_title=title, snippet=cut, tables=tables))
    return marked


def _near_a_word(text: str, question: SearchQuery) -> str:
    """Cut a long text down to the part around the rarest word searched for."""
    if len(text) <= _LONGEST_MARKED:
        return text
    small = text.lower()
    roots = [word[: max(len(word) - 3, 4)] for word in (*question.words, *question.beside)]
    root = min((each for each in roots if each in small), key=small.count, default="")
    start = max(small.find(root) - _LONGEST_MARKED // 2, 0)
    return text[start : start + _LONGEST_MARKED]
