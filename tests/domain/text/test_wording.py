import pytest

from instructions.domain.entry.contents import Facts, Rule, Station
from instructions.domain.text.wording import full_words

FLASHING = {"colour": "yellow", "flashing": True}


@pytest.mark.parametrize(
    ("shape", "written", "words"),
    [
        (
            Rule,
            {"type": "signal", "title": "Slow", "aspects": [{"heads": ["red", FLASHING]}]},
            "Aspects: Red over flashing yellow.",
        ),
        (Facts, {"equipment": {"jordan": "Spreader"}}, "Equipment: Spreader."),
        (Facts, {"lines": {"b1": {"name": "Mill Spur"}}}, "Branches: Mill Spur."),
        (Station, {"name": "Ash", "siding_ft": 900}, "Siding, feet: 900."),
        (Station, {"name": "Ash", "junctions": [{"line": "mill-spur"}]}, "Junctions: Mill Spur."),
    ],
)
def test_an_entry_is_told_in_words_and_not_as_a_file_has_it(shape, written, words):
    assert full_words(shape.read(written)).endswith(words)
