"""The trade's short forms and slang, and the words that a timetable has for them."""

from collections.abc import Iterator

Phrase = tuple[str, ...]

_ORDINALS = """
    first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth
    fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth
"""
_ENDINGS = {1: "st", 2: "nd", 3: "rd"}

# Timetables are written both ways, so each finds the others.
_ALIKE = (
    *(f"{n}{_ENDINGS.get(n, 'th')}, {word}" for n, word in enumerate(_ORDINALS.split(), 1)),
    *(f"{way}ward, {way}bound, {way[0]}b" for way in ("north", "south", "east", "west")),
    "abs, automatic block",
    "ave, avenue",
    "branch, line",
    "ctc, centralized traffic control",
    "dtc, direct traffic control",
    "engine, locomotive, loco",
    "engineer, engineman",
    "fail, failure",
    "ft, feet",
    "ft, fort",
    "horn, whistle",
    "hurt, injury, injured",
    "hwy, highway",
    "jct, junction",
    "max, maximum",
    "min, minimum",
    "mt, mount",
    "rd, road",
    "st, saint",
    "st, street",
    "tpob, tob, tons per operative brake",
    "trk, track",
    "twc, track warrant",
    "xing, crossing",
    "xover, crossover",
)
# What is said in the cab finds what is printed, but not the other way round.
_SPOKEN = {
    "air break": "air brake",
    "blow": "sound, whistle",
    "board": "sign, flag, signal",
    "channel": "radio",
    "crummy": "caboose",
    "dead man": "safety control",
    "deadman": "safety control",
    "diamond": "railroad crossing",
    "dragger": "dragging",
    "dynamic break": "dynamic brake",
    "dynamics": "dynamic brake",
    "e": "east",
    "fast": "speed",
    "flare": "fusee",
    "frequency": "radio",
    "frt": "freight",
    "hand break": "hand brake",
    "hazmat": "hazardous, dangerous, explosives, placarded",
    "hbd": "hot box, detector",
    "hot box": "detector",
    "hotbox": "detector",
    "n": "north",
    "psgr": "passenger",
    "red signal": "stop signal",
    "slow order": "temporary speed",
    "sw": "switch",
    "tie down": "hand brake",
    "tsr": "temporary speed",
    "w": "west",
    "waycar": "caboose",
    "wrecker": "wrecking, derrick",
    "yd": "yard",
}


def _phrases(listed: str) -> list[Phrase]:
    return [tuple(phrase.split()) for phrase in listed.split(",")]


def _meanings() -> dict[Phrase, list[Phrase]]:
    meanings = {tuple(said.split()): _phrases(printed) for said, printed in _SPOKEN.items()}
    for group in map(_phrases, _ALIKE):
        for phrase in group:
            meanings.setdefault(phrase, []).extend(each for each in group if each != phrase)
    return meanings


MEANINGS = _meanings()
_LONGEST = max(map(len, MEANINGS))


def other_wordings(words: Phrase) -> Iterator[tuple[range, Phrase]]:
    """Yield each synonym for a run of these words, with the positions that it replaces."""
    for start in range(len(words)):
        for end in range(start + 1, min(start + _LONGEST, len(words)) + 1):
            *first, last = words[start:end]
            for root in dict.fromkeys(last.removesuffix(each) for each in ("", "s", "es", "ing")):
                for phrase in MEANINGS.get((*first, root), ()):
                    yield range(start, end), phrase
