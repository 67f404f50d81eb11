"""Reads whom a speed table's words apply to. A word that is not known may be a condition."""

import re
from dataclasses import dataclass, replace

from instructions.exchange import vocabulary as vocab

from .places import bound_for, tidy

UNIT = re.compile(rf"(?i)(?<![a-z])(?:{vocab.MPH})\b\.?")

_CLASSES = f"{vocab.PASSENGER}|{vocab.FREIGHT}"
_OTHER_TRACKS = rf"{vocab.SIDING}|{vocab.TURNOUT}|switch\w*"
_PLAIN_WORDS = re.compile(
    rf"""speeds?|max(?:imum)?|authori[sz]ed|permitted|permissible|allowable|permanent|restrictions?
    |regulations?|limits?|table|zones?|other|misc(?:ellaneous)?|mph|mp|miles?|posts?|mileposts?|per
    |hour|m|p|h|f|between|from|to|and|at|of|on|in|for|the|are|is|as|by|not|exceeding|begin|end|start
    |locations?|description|remarks?|reason|notes?|territory|direction|both|directions|all|trains?
    |main|tracks?|trk|line|mt|single|{_CLASSES}|pass|except|below|following
    |follows?|apply|shown|listed|noted|unless|otherwise|restricted|provided|subdivision|entire|mixed
    |(?:{vocab.WAY}){vocab.BOUND}?|{vocab.SIDING}|{vocab.TURNOUT}|thru|through
    |station|continued|curves?|various|additional|sub|district|branch|mileage
    |exceptions?|civil|area|crossings|bridges|govern|will|special|general|instructions
    |relating|operating|rules""",
    re.VERBOSE | re.IGNORECASE,
)
_CONDITION = re.compile(
    rf"""\b(?:if|when\w*|unless|except\w*|until|while|during|only|not|than|more|less|under|above
    |handling|carrying|with|without|cars?|tons?|tonnage|tpob|tob|load\w*|empt\w+|key|hazmat|unit
    |trains?|engines?|locomotives?|intermodal|mixed|coal|ore|grain|talgo|[ap]\.m|hours?|degrees
    |against|descending|ascending|shov\w+|backing|{_OTHER_TRACKS}|yard|{vocab.KILOMETRES}
    |sdg|wye|spur|lead|branch|connection|track|trk|struck|exceed\w*|restricted|passenger|freight
    |temperature|heat|night|winter|summer|by|minimum|increas\w+|faster|slower|amtrak|light|power
    |cancel\w*|void|\w+days?|sub|subdivision|district|approach\w*|beyond
    |(?:{vocab.WAY})\ of)\b|[*#†‡^\ufffd]|\d""",
    re.VERBOSE | re.IGNORECASE,
)
_NUMBERED_THING = re.compile(
    r"(?i)\b(?:bridge|tunnel|curve|highway|hwy|route|us|sr|cp|tower)\.? (?:no\. ?)?\d[\w.]*"
    r"|\b\d+(?:st|nd|rd|th)\b|^\d\d? (?:curves|crossings|bridges)\b"
)
_PASSENGER = re.compile(
    rf"(?i:\b(?:{vocab.PASSENGER}|pass(?=\.|\s*(?:$|mph|speed|/)))\b)|(?<![\w.])P(?![\w.])"
)
_FREIGHT = re.compile(rf"(?i:\b(?:{vocab.FREIGHT}|(?<!and )other trains)\b)|(?<![\w.])F(?![\w.])")
_CLASS = re.compile(rf"(?i)\b({vocab.TRAIN_NAME}|all)\b\.?(?: trains?)?(?: only)?")
_HEAD_END = re.compile(
    rf"\b(?:{vocab.HEAD_END_CODE}|HE)\b|(?i:\b{vocab.HEAD_END}"
    r"|\buntil (?:the )?crossings? (?:is |are )?(?:fully )?occupied)"
)
_INITIAL_ENDING = "|".join(vocab.WAY_INITIAL_ENDINGS).upper()
_WAY = re.compile(
    rf"(?i:\b({vocab.WAY}){vocab.BOUND}\b(?: trains)?(?: only)?)"
    rf"|(?<![^\s(])([NSEW])(?:{_INITIAL_ENDING})?(?: only)?(?=\)|\s*(?:\t|$))"
)
_MAIN_TRACK = re.compile(
    rf"(?i)\b(?:on )?(?:(?:{vocab.MAIN_TRACK}) ?(?:no\. ?|#)?(\d)"
    r"|(?:no\. ?|#)(\d) (?:main(?: track)?|track))\b"
)
_OTHER_TRACK = re.compile(rf"(?i)\b(?:({vocab.SIDING})|{vocab.TURNOUT})\b")
_ON_SIDING = re.compile(r"(?i)\bsiding track\b|\b(?:on|in|through|thru) (?:the )?siding\b")
_NO_MEANING = re.compile(
    r"(?i)\(?(?:except|unless) (?:as |otherwise )"
    r"(?:\w+ ){0,2}?(?:below|restricted|noted|follows)\)?"
    r"|\bboth(?: directions| tracks)?\b|\b(?:on )?(?:the |all )?main (?:tracks?|line)\b(?: is\b)?"
    r"|\b(?:the )?max(?:imum|\.)? (?:authori[sz]ed |track )?speed\b(?: is\b)?|\bmph\b"
    r"|\b(?:on )?(?:the entire|entire|this) (?:subdivision|branch|line)\b(?: is\b)?"
    r"|^\W*(?:(?:all )?(?:trains(?: and engines)?|movements) (?:must|shall|will)|do) not exceed\b"
)
_EXCLUDES = re.compile(
    r"(?i)\b(?:except|not)\b(?! as| exceeding| where)"
    rf".*\b(?:{_CLASSES}|pass|main|track|\w+ward)"
    r"|\bother (?:than|tracks)\b"
)
_WAYS = {way[0].upper(): way for way in vocab.OPPOSITE}


@dataclass(frozen=True)
class SpeedQualifiers:
    """The trains, direction and track that a speed applies to."""

    direction: str | None = None
    track: str = ""
    train: str | None = None
    head_end_only: bool = False


def is_plain_heading(words: str) -> bool:
    unnumbered = re.sub(r"^\W*(?:\d|[A-Za-z])[.)] ", "", _MAIN_TRACK.sub("", words))
    return all(map(_PLAIN_WORDS.fullmatch, re.findall(r"[^\W_]+", UNIT.sub(" ", unnumbered))))


def tracks_in(words: str) -> set[str]:
    return {"".join(numbers) for numbers in _MAIN_TRACK.findall(words)}


def classes_in(words: str) -> list[str]:
    """List the classes of train that a heading names, from left to right."""
    found = [
        (each.start(), train)
        for train, pattern in (("passenger", _PASSENGER), ("freight", _FREIGHT))
        for each in pattern.finditer(re.sub(r"(?i)\bM\.? ?P\b\.?(?: ?H\b)?", "", words))
    ]
    return [train for _, train in sorted(found)]


def heading_terms(words: str, terms: SpeedQualifiers) -> SpeedQualifiers | None:
    """Apply a plain heading to `terms`. Return None if it names several, or excepts any."""
    ways = bound_for(words)
    words = re.sub(r"(?i)\bmain track (?=switches|turnouts|crossovers)", "", words)
    tracks = tracks_in(words)
    others = [*_OTHER_TRACK.finditer(words)]
    shared = re.search(r"(?i)\b(?:main|curves?|crossings|bridges|except)\b", words)
    if re.search(rf"(?i)\b(?:{vocab.WAY})\b(?! ?(?:M\.?P\b|mile|limit))", words):
        return None
    if _EXCLUDES.search(words):
        return None
    if len(ways) > 1 or len(tracks) > 1 or (others and shared):
        return None
    if ways or re.search(r"(?i)both directions", words):
        terms = replace(terms, direction=ways[0] if ways else None)
    if others:
        return replace(terms, track="siding" if all(each[1] for each in others) else "turnout")
    if tracks or re.search(r"(?i)\bmain\b|(?:both|all) tracks", words):
        return replace(terms, track=tracks.pop() if tracks else "")
    return terms


def row_terms(words: str, terms: SpeedQualifiers) -> tuple[SpeedQualifiers, str] | None:
    """Return `terms` with what a row adds, and its other words; or None if it gives one twice."""
    ways = {(way or _WAYS[letter]).lower() for way, letter in _WAY.findall(words)}
    tracks = tracks_in(words) | ({"siding"} if _ON_SIDING.fullmatch(_last_phrase(words)) else set())
    words = _ON_SIDING.sub("siding", words)
    words = _NO_MEANING.sub("", _MAIN_TRACK.sub("", _WAY.sub("", words)))
    trains = {train[0].lower() for train in _CLASS.findall(words)}
    if max(len(ways), len(tracks), len(trains)) > 1:
        return None
    terms = SpeedQualifiers(
        direction=next(iter(ways), terms.direction),
        track=next(iter(tracks), terms.track),
        train={"p": "passenger", "f": "freight"}.get(trains.pop()) if trains else terms.train,
        head_end_only=bool(_HEAD_END.search(words)),
    )
    return terms, tidy(_HEAD_END.sub("", _CLASS.sub("", words)))


def _last_phrase(words: str) -> str:
    return next(filter(None, map(tidy, reversed(re.split(r"[\t,(]|\)", words)))), "")


def only_describes(words: str, terms: SpeedQualifiers) -> bool:
    """Whether words such as "curve" or "Bridge 12" leave the speed applying to every train."""
    if terms.track in ("siding", "turnout"):
        words = re.sub(rf"(?i)\b(?:{_OTHER_TRACKS})\b", "", words)
    if re.fullmatch(r"\W*[A-Z]{1,3}\W*", words):  # an abbreviation that we do not know
        return False
    return len(words) <= 80 and not _CONDITION.search(_NUMBERED_THING.sub("", words))
