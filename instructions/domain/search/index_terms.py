"""Builds what the search index holds for an entry or a bulletin.

Postgres's parser splits `104(d)` apart and knows nothing of typing errors, so beside its words each
has labels: strings that a search matches exactly or not at all.
"""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from ..entry.contents import Content, Facts, Restriction, Rule, Run, Station, Territory
from ..entry.entries import BULLETIN_KINDS, Source
from ..entry.mileposts import MILE, Milepost
from ..text.description import describe
from ..text.rule_numbers import family, plain_number, rule_numbers
from ..text.rule_references import references
from ..text.signal_aspects import aspect_words
from ..text.wording import equipment_name

WORD = re.compile(r"\d+(?:[.,]\d+)+|[^\W_]+")
_MILES_TO_A_LABEL = 20

# Labels that the pages of rules and signals look up.
BOOK, SIGNAL, DEFINITION, AMENDMENT = "book", "signal", "definition", "amendment"
# A temporary entry that gives a speed is found by these words too. They are not stored with it.
SLOW_ORDER = "temporary speed restriction"


def plain_words(text: str) -> list[str]:
    """Split text into lowercase words without accents. `P&PU` is one word, and 4,700 is 4700."""
    if not text.isascii():
        text = "".join(
            c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
        )
    text = re.sub(r"(?<=\w)&(?=\w)|(?<=\d),(?=\d{3}\b)", "", text.casefold())
    return [word[:60] for word in WORD.findall(text.replace(",", " "))]


def label(kind: str, value: object) -> str:
    return f"{kind}:{value}"[:80]


def title_label(title: str) -> str:
    return label("title", "".join(plain_words(title)))


def mile_label(mp: Milepost) -> str:
    return label("mile", f"{mp.prefix}{mp.units // MILE // _MILES_TO_A_LABEL}{mp.suffix}")


def near_labels(word: str) -> set[str]:
    """Return labels that a word shares with its typos: its start, and itself less one letter."""
    if not (4 <= len(word) <= 24 and word.isalpha()):
        return set()
    slips = {word, *(word[:n] + word[n + 1 :] for n in range(len(word)))}
    return {label("near", each) for each in slips} | {label("start", word[:3])}


@dataclass(frozen=True, slots=True)
class Indexed:
    title: str = ""
    body: str = ""
    labels: frozenset[str] = frozenset()
    prominence: float = 0  # what puts a rule before a sign that merely shares its words


def index_entry(content: Content, scope_kind: str) -> Indexed:
    said = describe(content)
    text = said.text
    labels = set(_labels(content, scope_kind))
    labels.update(label(f"cites-{r.kind}", plain_number(r.number)) for r in references(text))
    if isinstance(content, Rule | Station | Facts):
        labels.add(title_label(content.title if isinstance(content, Rule) else content.name))
    if isinstance(content, Rule):
        title = " ".join([content.number, content.title, *map(aspect_words, content.aspects)])
        named = (*content.amends, *map(equipment_name, content.equipment))
        body = " ".join([text, said.place, content.part, *named, content.type])
        prominence = {"rulebook": 0.5, "subdivision": 0.4}.get(scope_kind, 0.7)
        return Indexed(title, body, frozenset(labels), prominence)
    if isinstance(content, Facts):
        body = " ".join([text, *content.radio, *content.legend.values()])
        radio = " radio channel" if content.radio else ""
        return Indexed(content.name, body + radio, frozenset(labels), 0.8)
    if isinstance(content, Station):
        return Indexed(content.name, f"station {said.in_full}", frozenset(labels), 0.8)
    if isinstance(content, Restriction):
        # "25 mph" answers a question about speed as well as any title that has the word.
        title = said.heading if content.prohibited else f"{said.heading} speed"
        return Indexed(title, f"speed limit restriction {said.in_full}", frozenset(labels))
    return Indexed(said.heading, said.in_full, frozenset(labels))


def _labels(content: Content, scope_kind: str) -> Iterator[str]:
    for field in ("number", "control_point"):
        if number := plain_number(getattr(content, field, "")):
            yield label("number", number)
    match content:
        case Rule():
            yield from _rule_labels(content, scope_kind)
        case Station():
            words = plain_words(content.name)
            for word in {*words[:6], "".join(words)}:
                yield from near_labels(word)
        case Run():
            low, high = sorted((content.from_mp.units, content.to_mp.units))
            for units in (*range(low, high, _MILES_TO_A_LABEL * MILE), high):
                yield mile_label(Milepost(units, *content.affixes))
                yield mile_label(Milepost(units))
        case Facts() | Territory() if content.rulebook:
            yield BOOK


def _rule_labels(rule: Rule, scope_kind: str) -> Iterator[str]:
    for number in rule_numbers(rule, scope_kind):
        yield from (label("rule", number), label("family", family(number)))
    yield from (title_label(aspect_words(aspect)) for aspect in rule.aspects)
    kinds = {
        SIGNAL: rule.type in ("signal", "sign") or rule.aspects,
        DEFINITION: rule.type == "definition",
        AMENDMENT: rule.amends or (rule.type == "rule" and scope_kind != "rulebook"),
        BOOK: rule.rulebook,
    }
    yield from (kind for kind, holds in kinds.items() if holds)


def index_bulletin(bulletin: Source) -> Indexed:
    kind = BULLETIN_KINDS[bulletin.kind]
    initials = "".join(word[0] for word in kind.split())
    names = [kind, kind.split()[-1], "bulletin", initials, f"form {bulletin.form}"]
    labels = {title_label(f"{n} {no} {bulletin.number}") for n in names for no in ("", "no")}
    labels |= {label("number", plain_number(bulletin.number)), title_label(bulletin.title)}
    title = f"{bulletin.label} {bulletin.title}"
    return Indexed(title, f"{bulletin.text} bulletin", frozenset(labels), 0.3)
