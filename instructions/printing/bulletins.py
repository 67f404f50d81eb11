"""One bulletin, with a track bulletin's lines in the columns of its form."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from instructions.domain.entry.entries import Entry
from instructions.domain.entry.times import Moment, stamp
from instructions.domain.text.description import describe
from instructions.domain.text.wording import (
    condition_words,
    direction_words,
    sentence,
    track_words,
)
from instructions.ledger.reading import in_force, register
from instructions.ledger.reading.heads import LedgerHead, NotFoundError, find_head
from instructions.models import Bulletin

from . import entries
from .blocks import (
    SPEED_COLUMN,
    Block,
    Document,
    Heading,
    Paper,
    Part,
    Row,
    column,
    say,
    span,
    table,
)
from .context import PrintContext, tag
from .markdown import prose
from .page_labels import imprint
from .render import UNLIMITED, PrintLimits

_STATUS = {"pending": "not yet in force", "in_force": "in force"}
_COLUMNS = {
    "A": ("Line", "Limits", "MPH", "Track", "Direction", "Flag at MP", "Hours"),
    "B": ("Line", "Limits", "Hours", "Track", "Flag at MP", "In charge", "Stop", "MPH"),
    "C": ("Line", "Limits", "MPH", "Hours"),
}
# A pocket page has room for these. The rest go under the limits, each with its name.
_POCKET_COLUMNS = ("Line", "Limits", "MPH")


def bulletin(
    head: LedgerHead, moment: Moment, paper: Paper, limits: PrintLimits = UNLIMITED, *, pk: int
) -> Document:
    found = register.bulletins(head, moment).filter(pk=pk).first()
    if found is None:
        raise NotFoundError(f"{head.railroad.name} has published no such bulletin.")
    limits.check("entries", found.entries.count())
    at, zone = head.at(moment), head.railroad.zone
    items = register.items(found, head, moment)
    voids = {
        void.entry_id: f"Voided {stamp(void.at, zone)}: {void.reason}"
        for void in reversed(register.voids_of(found))
        if void.at <= at
    }
    voided = {
        item.record.id: words
        for item in items
        if (words := voids.get(item.record.id) or voids.get(None))
    }
    blocks = list(_heading(found, register.status(found, at), voids.get(None, ""), head))
    for note in register.carried_notes(items, zone):
        blocks += say(f"{note}.")
    numbers = {item.record.id: number for number, item in enumerate(items, 1)}
    for scope in found.scopes.all():
        own = [item for item in items if item.record.scope == scope.scope_name]
        its_head = find_head(head.railroad.slug, scope.scope_name)
        facts = in_force.timetable_or_empty(its_head, moment).facts
        setting = PrintContext(paper, zone, facts.equipment, voided=voided, lines=facts.lines)
        blocks += [Heading(2, facts.name or scope.name), *_lines(found.form, own, numbers, setting)]
    foot = imprint(head.railroad, moment, at, zone, [found.source(at)])
    return Document(f"{head.railroad.name}: {found.label}", foot, [Part(found.label, blocks)])


def _heading(found: Bulletin, status: str, void: str, head: LedgerHead) -> Iterator[Block]:
    zone = head.railroad.zone
    assert found.effective is not None
    assert found.publication is not None
    yield Heading(1, found.label)
    example = [tag("example")] if found.example else []
    yield from say(tag(_STATUS.get(status, status)), *example, span(found.title, "bold"))
    yield from say(span(void, "bold"))
    until = f", until {stamp(found.expires, zone)}" if found.expires else ""
    yield from say(
        f"Effective {stamp(found.effective, zone)}{until}.",
        f"Issued {found.issued}." if found.issued else "",
        f"Published {stamp(found.publication.at, zone)}.",
        found.supersedes and f"Supersedes {found.supersedes}.",
    )
    yield from prose(found.text)
    yield from say(span(found.source_note and f"Source note: {found.source_note}", "small"))


def _lines(
    form: str,
    items: Sequence[register.RegisterLine],
    numbers: dict[int, int],
    setting: PrintContext,
) -> Iterator[Block]:
    lines = [entry for item in items if (entry := item.record.entry)]
    if form:
        yield from _form(form, [(numbers[entry.id], entry) for entry in lines], setting)
        return
    yield from entries.any_entries(lines, setting)
    written = (item for item in items if not item.carried_past)
    earlier = sorted((i for i in written if i.before or not i.record.content), key=_verb)
    for verb, group in groupby(earlier, _verb):
        yield Heading(3, verb)
        for item in group:
            was = item.before and item.before.content
            words = describe(was, setting).summary if was else item.record.key
            yield from say(span(words, "struck"))
    if not items:
        yield from say("No entry is changed here.")


def _verb(item: register.RegisterLine) -> str:
    return "It replaces" if item.record.content else "It cancels"


def _form(form: str, lines: Sequence[tuple[int, Entry[Any]]], setting: PrintContext) -> list[Block]:
    names = _POCKET_COLUMNS if setting.paper.narrow else _COLUMNS[form]
    rows = []
    for number, entry in lines:
        words = _words(entry, setting, _COLUMNS[form])
        cells = {name: say(said) for name, said in words.items()}
        aside = (f"{name}: {said}." for name, said in words.items() if said and name not in names)
        cells["Line"] = say(span(number, "bold"))
        cells["MPH"] = entries.speed(entry.content) if entry.content.kind == "restriction" else []
        cells["Limits"] = [*_limits(entry, setting), *say(*aside)]
        if entry.id in setting.voided:
            cells = {name: entries.struck(cell) for name, cell in cells.items()}
            cells["Limits"][:0] = say(tag("void"), span(setting.voided[entry.id], "bold"))
        rows.append(Row([cells[name] for name in names], setting.marks(entry)))
    columns = [
        SPEED_COLUMN if name == "MPH" else column(name, grows=name == "Limits") for name in names
    ]
    return table(columns, rows)


def _words(entry: Entry[Any], setting: PrintContext, columns: Sequence[str]) -> dict[str, str]:
    """Return a line's words by column, including the columns that its form lacks."""
    content = entry.content
    until = f"until {setting.time(entry.ends)}" if entry.ends else "until voided"
    said = {
        "Hours": f"{_daily(content)}{setting.time(entry.starts)} {until}",
        "Track": sentence(track_words(content.track)),
        "Direction": sentence(direction_words(content.direction or "")),
        "Flag at MP": str(getattr(content, "flag_mp", None) or ""),
        "In charge": getattr(content, "in_charge", ""),
        "Stop": "Stop" if getattr(content, "stop", False) else "",
    }
    otherwise = {"Track": "All main", "Direction": "Both", "Stop": "No"}
    return {
        name: words or (otherwise.get(name, "—") if name in columns else "")
        for name, words in said.items()
    }


def _daily(content: Any) -> str:
    """Word a line's daily hours, if they are its only condition."""
    match getattr(content, "when", ()):
        case [only] if only.timed and not (only.facts or only.train):
            return f"{sentence(condition_words(only))},\n"
    return ""


def _limits(entry: Entry[Any], setting: PrintContext) -> list[Block]:
    content, said = entry.content, describe(entry.content, setting)
    untitled = content.kind == "rule" and not (content.number or content.title)
    about = [
        content.name if said.whom else "" if untitled else said.heading,
        said.whom and f"For {said.whom}",
        *said.details_without("flag_mp", "in_charge", "track", "direction", "type"),
    ]
    return [
        *say(span(sentence(said.place or "everywhere"), "bold")),
        *say(*(f"{words}." for words in about if words)),
        *prose(said.text),
        *say(span(said.notes.get("source_note", ""), "small", "italic")),
    ]
