"""The words that the spreadsheet and document readers share, as patterns to match without case.

A word belongs here if it means the same in a cell and in a sentence. One that is safe only in
some places, such as "yard" for yard limits, stays with the reader that can tell.
"""

import re
from datetime import date

# These name a class of train wherever they stand.
TRAIN_NAME = "passenger|psgr|freight|frt"
# These count only where a class is expected, as in a heading. In a row, Pax may be a town.
PASSENGER = "passenger|psgr|psg|pax"
FREIGHT = "freight|frt|frgt|frght"

OPPOSITE = {"north": "south", "south": "north", "east": "west", "west": "east"}
WAY = "|".join(OPPOSITE)
WAY_ENDINGS = ("ward", "wards", "bound", "bounds")
WAY_INITIAL_ENDINGS = ("b", "wd")  # EB, WWD
BOUND = f"(?:{'|'.join(WAY_ENDINGS)})"

MAIN_TRACK = r"main(?: track)?|mt|track|trk\.?"  # before its number
SIDING = "sidings?"
TURNOUT = "turnouts?|crossovers?|switches"

MPH = r"m\.? ?p\.? ?h|mi/h|miles (?:per|an) hour"
KILOMETRES = r"km(?:s|p?h)?|kph|k/h|kilomet\w*"
NAMED_SPEED = "restricted|low|slow|medium|limited|reduced|walking|yard"
HEAD_END = "head[- ]?end(?: only| restriction)?"
HEAD_END_CODE = "HER|HEO"

SUBDIVISION = r"sub-?division|subdiv\.?|sub\.?"
THROUGH = "to|and|thru|through"  # between two limits

TERRITORY_TYPES = {
    "ctc": "ctc|tcs|centrali[sz]ed traffic control",
    "twc": "twc|track warrants? control",
    "abs": "abs|automatic block(?: signals?)?(?: system)?",
    "dtc": "dtc|direct traffic control",
    "apb": "a[- ]?pb|absolute permissive block",
    "yard_limits": "yl|yard limits?",
    "restricted_limits": "rl|restricted limits?",
    "excepted": "(?:fra )?excepted(?: tracks?)?",
    "main_tracks": "(?:[234]|two|three|four) ?(?:mt|main tracks)|double track",
    "other": "ocs|occupancy control system",
}
# As the title of a list names them.
FEATURE_TYPES = {
    "detector": r"detectors?|scanners?|twd|track ?side warning dev\w*",
    "business_track": "(?:business|industry|industrial|customer) tracks|industries",
    "close_clearance": r"(?:close|impaired|restricted|limited|side|overhead) clearance\w*",
    "spring_switch": r"spring switch\w*",
    "derail": "derails",
}
DETECTOR_CODE = "HBD|DED|HCD|WILD"

COLUMN_HEADINGS = {
    "mp": r"m\.? ?p\.?|mps|mile ?posts?|mile(?:age|point| marker)?",
    "station": "stations?|stn",
    "number": r"(?:station|stn\.?|sta\.?) ?(?:#|nos?\b|num\b|numbers?)",
    "control_point": "cp|control point",
    "siding_ft": f"{SIDING}|sdg",
    "symbols": "symbols|station (?:symbols|signs)|(?:station )?characters|rule 4[. ]3",
}

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
MONTH = rf"(?P<month>{'|'.join(MONTHS)})[a-z]{{0,6}}\.?"
DAY = r"(?P<day>\d{1,2})(?:st|nd|rd|th)?"


def date_of(year: str, month: str, day: str) -> date:
    """Build a date from its written parts, or raise ValueError. The month may be in words."""
    number = int(month) if month.isdigit() else MONTHS.index(month.lower()) + 1
    return date(int(year) + (2000 if len(year) == 2 else 0), number, int(day))


def names_kilometres(text: str) -> bool:
    """Whether the text has a metric unit anywhere, even run into a figure."""
    return bool(re.search(KILOMETRES, text, re.IGNORECASE))
