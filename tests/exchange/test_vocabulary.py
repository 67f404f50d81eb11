"""Both readers know every shared word, and no word narrows a speed where it may be a name."""

import re
from itertools import product
from re import _parser

import pytest

from instructions.exchange import vocabulary as vocab
from instructions.exchange.parsing.items import Choices
from instructions.exchange.parsing.sources import read_source
from tests.exchange.documents.reading import HILL, read


def spellings(pattern):
    """Every text that a pattern matches, so that a word added to it is tested too."""
    found = set(_expand(_parser.parse(pattern)))
    assert found and all(re.fullmatch(pattern, each) for each in found)
    return sorted(found)


def _expand(nodes):
    return ["".join(parts) for parts in product(*(_options(str(op), of) for op, of in nodes))]


def _options(operator, argument):
    match operator:
        case "LITERAL":
            return [chr(argument)]
        case "IN":
            return [chr(each) for op, each in argument if str(op) == "LITERAL"]
        case "BRANCH":
            return [text for branch in argument[1] for text in _expand(branch)]
        case "SUBPATTERN":
            return _expand(argument[3])
        case "MAX_REPEAT":
            return ["", *_expand(argument[2])]
    assert operator == "AT"
    return [""]


def each_of(patterns):
    return [(name, word) for name, pattern in patterns.items() for word in spellings(pattern)]


def parsed(text, filename):
    return read_source(text.encode(), filename, Choices(railroad="new"), print)


def sheet(text, *fields):
    found = parsed(text, "file.csv")
    assert found.faults == []
    return [tuple(item.fields.get(name) for name in fields) for item in found.items]


def document(text, *fields, kind="restriction", opening=HILL):
    contents = (each.content for each in read(opening + text).proposals)
    return [tuple(map(each.written().get, fields)) for each in contents if each.kind == kind]


def speed_table(heading, row, *fields):
    return document(f"\n1. SPEEDS\nFrom\tTo\t{heading}\n10.0\t12.0\t{row}\n", *fields)


@pytest.mark.parametrize(
    ("passenger", "freight"),
    [*zip(spellings(vocab.PASSENGER), spellings(vocab.FREIGHT), strict=True)],
)
def test_classes_of_train(passenger, freight):
    # Freight is first, so that the usual order cannot give the answer.
    expected = [("freight", 40), ("passenger", 60)]
    assert sheet(f"From,To,{freight},{passenger}\n10,12,40,60", "train", "mph") == expected
    assert speed_table(f"{freight}\t{passenger}", "40\t60", "train", "mph") == expected
    assert speed_table("MPH", f"{freight} 40 {passenger} 60", "train", "mph") == expected


@pytest.mark.parametrize("word", spellings(vocab.TRAIN_NAME))
def test_a_class_in_a_row(word):
    expected = [("passenger" if word[0] == "p" else "freight", 25)]
    assert sheet(f"From,To,MPH,Train\n10,12,25,{word}", "train", "mph") == expected
    assert speed_table("MPH", f"25\t{word} only", "train", "mph") == expected


@pytest.mark.parametrize("name", ["Pax", "Pas", "FGT crossing", "Cajon Pass"])
def test_a_name_in_a_row_leaves_the_speed_for_every_train(name):
    fields, expected = ("mph", "train", "direction", "name"), [(25, None, None, name)]
    assert sheet(f"From,To,MPH,Reason\n10,12,25,{name}", *fields) == expected
    assert speed_table("MPH", f"25\t{name}", *fields) == expected


@pytest.mark.parametrize("word", spellings(f"{vocab.PASSENGER}|{vocab.FREIGHT}"))
def test_a_class_that_a_heading_excepts_does_not_get_its_speeds(word):
    text = f"\n1. SPEEDS\nAll trains except {word}\nMP 10.0 to MP 12.0\t25 MPH\n"
    assert document(text, "train", "no_figure") == [(None, True)]


def test_a_name_on_a_line_of_its_own_does_not_narrow_the_rows_below():
    text = "\n1. SPEEDS\nFGT\nMP 10.0 to MP 12.0\t25 MPH\n"
    assert document(text, "train", "no_figure") == [(None, True)]


@pytest.mark.parametrize("way", ["east", "west"])
def test_directions(way):
    words = [way + end for end in vocab.WAY_ENDINGS]
    for word in words + [(way[0] + end).upper() for end in vocab.WAY_INITIAL_ENDINGS]:
        assert sheet(f"From,To,MPH,Direction\n10,12,25,{word}", "direction") == [(way,)]
        assert speed_table("MPH", f"25\t{word}", "direction", "mph") == [(way, 25)]


@pytest.mark.parametrize(
    ("track", "word"),
    each_of({"2": f"(?:{vocab.MAIN_TRACK}) 2", "siding": vocab.SIDING, "turnout": vocab.TURNOUT}),
)
def test_tracks(track, word):
    assert sheet(f"From,To,{word} speed\n10,12,25", "track", "mph") == [(track, 25)]
    assert speed_table(f"{word} speed", "25", "track", "mph") == [(track, 25)]


def test_a_count_of_crossovers_is_no_speed():
    assert sheet("From,To,MPH,Reason,East crossovers\n10,12,25,Curve,2", "mph") == [(25,)]


@pytest.mark.parametrize("unit", spellings(vocab.MPH))
def test_miles_an_hour(unit):
    assert sheet(f"From,To,{unit}\n10,12,25 {unit}", "mph") == [(25,)]
    assert speed_table(unit, f"25 {unit}", "mph") == [(25,)]


@pytest.mark.parametrize("unit", spellings(vocab.KILOMETRES))
def test_kilometres_give_no_figure(unit):
    for text in (f"From,To,Speed\n10,12,40 {unit}", f"From,To,Speed ({unit})\n10,12,40"):
        assert "kilometres" in str(parsed(text, "file.csv").faults)
    assert speed_table("MPH", f"40\t{unit}", "mph", "no_figure") == [(None, True)]


@pytest.mark.parametrize("name", spellings(vocab.NAMED_SPEED))
def test_named_speeds(name):
    assert sheet(f"From,To,MPH\n10,12,{name} speed", "named_speed") == [(name,)]
    assert speed_table("MPH", f"{name.title()} speed", "named_speed") == [(name,)]


@pytest.mark.parametrize("word", spellings(f"{vocab.HEAD_END}|{vocab.HEAD_END_CODE}"))
def test_head_end_only(word):
    assert sheet(f"From,To,MPH,{word}\n10,12,25,yes", "head_end_only", "mph") == [(True, 25)]
    assert speed_table("MPH", f"25\t{word}", "head_end_only", "mph") == [(True, 25)]


@pytest.mark.parametrize("word", spellings(vocab.THROUGH))
def test_words_between_limits(word):
    fields, expected = ("from", "to", "mph"), [("10.5", "12.5", 25)]
    assert sheet(f"MP,MPH\n10.5 {word} 12.5,25", *fields) == expected
    assert document(f"\n1. SPEEDS\nMP 10.5 {word} MP 12.5\t25 MPH\n", *fields) == expected


@pytest.mark.parametrize("word", spellings(vocab.SUBDIVISION))
def test_subdivisions(word):
    title = f"Hill {word.title()}"
    (item,) = parsed(f"{title}\nFrom,To,MPH\n10,12,25", "file.csv").items
    assert item.subdivision == "Hill Subdivision"
    opening = HILL.replace("HILL SUBDIVISION", title)
    assert document("", "name", kind="facts", opening=opening) == [("Hill Subdivision",)]


@pytest.mark.parametrize(("kind", "word"), each_of(vocab.TERRITORY_TYPES))
def test_territories(kind, word):
    found = parsed(f"Type,From,To\n{word},10,12", "territories.csv")
    assert [item.fields["type"] for item in found.items] == [kind]
    assert found.notes == []
    text = f"\n2. METHOD OF OPERATION\n{word}\tMP 10.0 to MP 12.0\n"
    assert document(text, "type", kind="territory") == [(kind,)]


@pytest.mark.parametrize(("kind", "word"), each_of(vocab.FEATURE_TYPES))
def test_features(kind, word):
    assert sheet(f"Type,MP\n{word},10", "type") == [(kind,)]
    text = f"\n3. {word.upper()}\nMP 10.0\tMill\n"
    assert document(text, "type", kind="feature") == [(kind,)]


@pytest.mark.parametrize("code", spellings(vocab.DETECTOR_CODE))
def test_detector_codes(code):
    assert sheet(f"Type,MP\n{code},10", "type") == [("detector",)]
    opening = HILL.replace("20.0", f"10.0\t{code}\t\n20.0")
    assert document("", "type", kind="feature", opening=opening) == [("detector",)]


@pytest.mark.parametrize(("role", "word"), each_of(vocab.COLUMN_HEADINGS))
def test_column_headings(role, word):
    headings = {"mp": "MP", "station": "Station"} | {role: word}
    other = {"number": "4410", "control_point": "CP 12", "siding_ft": "6200", "symbols": "T"}
    rows = [other | {"mp": "0.5", "station": "Alder"}, other | {"mp": "9.5", "station": "Birch"}]
    table = "".join("\t".join(row[name] for name in headings) + "\n" for row in (headings, *rows))
    field = "name" if role == "station" else role
    opening = "HILL SUBDIVISION\n"
    for found in (sheet(table, field), document(table, field, kind="station", opening=opening)):
        assert [str(value).strip("[']") for (value,) in found] == [row[role] for row in rows]


@pytest.mark.parametrize(("number", "month"), list(enumerate(vocab.MONTHS, 1)))
def test_months(number, month):
    written, expected = f"{month.title()}. 3rd 2031 08:00", f"2031-{number:02}-03 08:00"
    assert sheet(f"From,To,MPH,Starts\n10,12,25,{written}", "starts") == [(expected,)]
    assert read(f"Effective {written}\n{HILL}").effective == expected
