"""Recognises the heading of a scope, of a numbered instruction, or of a topic."""

import re
from dataclasses import dataclass, replace
from typing import Literal

from ..vocabulary import FEATURE_TYPES, SUBDIVISION
from .size_limits import LONGEST_ROW

CONTINUED = re.compile(r"(?i)[-–—,( ]{0,4}\b(?:continued|cont'?d|cont\.)[.)… ]{0,6}$")
BRANCH = re.compile(r"\b(?:branch|spur|industrial (?:lead|track)|lead|secondary)\b", re.IGNORECASE)

_PREAMBLE = re.compile(
    r"^(?:special instructions|timetable(?: no\.? ?\w+)?) ?[-–—:] ?", re.IGNORECASE
)
_EVERYWHERE = re.compile(
    r"all (?:sub-?divisions|districts)|system(?:-?wide)? (?:special )?instructions", re.IGNORECASE
)
_SCOPE = re.compile(
    r"(?P<name>(?:[\w.'’&/-]+ ){1,4}?)"
    rf"(?P<kind>{SUBDIVISION}|district|division|branch|line)"
    r"(?: ?\((?P<number>[\w .-]{1,30})\)| ?[-–—] ?(?P<code>(?-i:[A-Z0-9]{1,4})))?"
    r"(?: [-–—]? ?(?:special instructions|time ?table|footnotes)(?: no\.? ?\w+)?)?",
    re.IGNORECASE,
)
_NAMED_AFTER = re.compile(
    r"(sub-?division|district)(?:: ?| (?:no\.? ?)?(?=\d))([\w .'-]{1,40})", re.IGNORECASE
)
_TERMINAL = re.compile(r"((?:[\w.'-]+ ){1,3}(?:yard|terminal))(?: limits)?", re.IGNORECASE)
_NOT_A_NAME = re.compile(
    r"\b(?:to|from|with|on|of|the|this|that|and|for|at|in|see|via|each|entire|main|jct|all|end)\b"
    r"|\d\.|^- ",
    re.IGNORECASE,
)
_LABELLED = re.compile(
    r"(?P<label>S\.?S?I\.?[- ]?|Item |Section |Rules? (?:No\. ?)?)"
    r"(?P<number>(?:\d{1,4}(?:\.\d{1,3}){0,3}(?:-?[A-Z]\b)?|(?-i:[A-Z])\b)(?: ?\(\w{1,3}\))?)"
    r"(?P<stop>[.:]| ?[-–—]|,)?(?: +|$|(?<=[:–—]))",
    re.IGNORECASE,
)
_PLAIN = re.compile(r"(?P<number>\d{1,4}(?:\([A-Za-z]\)|[A-Z])?)(?:[.)]|(?<=\))) +(?=[.\"“A-Z])")
_CODED = re.compile(r"(?P<number>(?:\d{1,4}|[A-Z]{1,2})-[A-Z]{1,3} ?\d{1,2})\. +(?=[A-Z])")
_DECIMAL = re.compile(
    r"(?P<number>\d{1,3}(?:\.\d{1,2}){1,3}|\d\d?(?= [^a-z\d]{5,}$))\.? +(?=[A-Z])"
)
_TOPICS = {
    "speed": r"\bspeeds?\b(?! signs?| boards?| indicators?| recorders?)",
    "equation": r"\bequations?\b",
    "detector": rf"\b(?:{FEATURE_TYPES['detector']})\b",
    "business_track": rf"\b(?:{FEATURE_TYPES['business_track']}|other tracks)\b"
    r"|\btracks between stations|\bnot shown (?:as stations|in station)|\bother location info",
    "close_clearance": rf"\b(?:{FEATURE_TYPES['close_clearance']})"
    r"|\bclearances\b|\b(?:not |non-?)standard clearance",
    "spring_switch": rf"\b(?:{FEATURE_TYPES['spring_switch']})",
    "derail": rf"\b(?:{FEATURE_TYPES['derail']})\b",
    "territory": r"\b(?:yard|restricted) limits\b|\b(?:methods?|type) of operation|\bexcepted track"
    r"|\btrack authority\b",
    "stations": r"^stations?(?: list| table)?$",
    "other": r"\binstructions\b|\brules\b|\bmiscellaneous\b|\bradio\b|\bgeneral\b",
}
_TOPIC = re.compile(
    "|".join(f"(?P<{name}>{words})" for name, words in _TOPICS.items()), re.IGNORECASE
)


@dataclass(frozen=True)
class ScopeHeading:
    kind: Literal["everywhere", "division", "subdivision", "branch"]
    short_name: str = ""
    name: str = ""
    number: str = ""


@dataclass(frozen=True)
class NumberedHeading:
    style: Literal["item", "rule", "plain", "decimal"]
    number: str
    rest: str

    @property
    def figures(self) -> tuple[int, ...]:
        return tuple(int(figure) for figure in re.findall(r"\d+", self.number))


def scope_heading(words: str) -> ScopeHeading | None:
    if len(words) > 120:
        return None
    words, preambles = _PREAMBLE.subn("", CONTINUED.sub("", words.strip("# ")))
    if preambles and (terminal := _TERMINAL.fullmatch(words)):
        return ScopeHeading("subdivision", terminal[1], _as_name(terminal[1]))
    if _EVERYWHERE.fullmatch(words):
        return ScopeHeading("everywhere")
    if after := _NAMED_AFTER.fullmatch(words):
        name = f"{after[1]} {after[2]}" if after[2][0].isdigit() else f"{after[2]} {after[1]}"
        return ScopeHeading("subdivision", after[2], _as_name(name))
    found = _SCOPE.fullmatch(words)
    if not found or _NOT_A_NAME.search(found["name"]) or not is_title(words[: found.end("kind")]):
        return None
    kind = found["kind"].lower()
    name = _as_name(found["name"] + ("SUBDIVISION" if kind.startswith("sub") else kind.upper()))
    if kind in ("branch", "line"):
        return ScopeHeading("branch", name, name)
    number = found["number"] or found["code"] or ""
    heading = ScopeHeading("subdivision", found["name"].strip(), name, number)
    return replace(heading, kind="division") if kind == "division" else heading


def _as_name(words: str) -> str:
    return " ".join(word.capitalize() if word.isupper() else word for word in words.split())


def numbered_heading(words: str) -> NumberedHeading | None:
    """Read the number that opens a line. The outline decides whether it is an instruction's."""
    opening = words[:LONGEST_ROW]
    if found := _LABELLED.match(opening):
        rest = words[found.end() :]
        if not opening.startswith("RULE") and rest[:1].islower() and not _amending(rest):
            return None  # a sentence about a rule, which happens to start a line
        if found["label"].lower().startswith("rule"):
            return NumberedHeading("rule", f"Rule {found['number']}", rest)
        return NumberedHeading("item", found["label"] + found["number"], rest)
    if found := _CODED.match(opening):  # a rule's number, the line's letter, and a count
        return NumberedHeading("item", found["number"], words[found.end() :])
    if found := _PLAIN.match(opening):
        return NumberedHeading("plain", found["number"], words[found.end() :])
    if found := _DECIMAL.match(opening):
        return NumberedHeading("decimal", found["number"], words[found.end() :])
    return None


def has_instructions(text: str) -> bool:
    """Whether plain text names a subdivision and numbers an instruction, as no spreadsheet does."""
    lines = text[:100_000].splitlines()
    alone = [line.strip() for line in lines if not re.search(r"[\t,;|]|\S  +\S", line)]
    numbered = (found.style != "decimal" for line in alone if (found := numbered_heading(line)))
    return any(map(scope_heading, alone)) and any(numbered)


def _amending(rest: str) -> bool:
    return bool(re.match(r"(?:is )?(?:amended|revised|changed|deleted)\b", rest))


def is_title(words: str) -> bool:
    """Whether the words are short, and in capitals or title case."""
    long_words = re.findall(r"[^\W\d_]{4,}", words[:130])
    lower = sum(word[0].islower() for word in long_words)
    return 0 < len(words) <= 120 and not words[0].islower() and lower <= len(long_words) // 3


def topic_of(words: str) -> str:
    topics = [found.lastgroup or "" for found in _TOPIC.finditer(words)]
    return next((topic for topic in topics if topic != "other"), "other" if topics else "")
