"""Made-up timetables in the layouts that railroads use."""

from itertools import product
from pathlib import Path

import pytest
import yaml

from instructions.exchange.parsing.sources import read_sheets

from . import forms
from .reading import brief, read, typed

LAYOUTS = Path(__file__).parent / "layouts"
EXPECTED = yaml.safe_load((LAYOUTS / "expected.yaml").read_text(encoding="utf-8"))
# Word and PDF are slow to make and read, so they get only the layouts with the hardest tables.
CASES = [
    *product(EXPECTED, (forms.tabs, forms.spaces)),
    *product(
        ("lettered-items", "zones", "commuter", "district"),
        (forms.word, forms.ruled_pdf, forms.open_pdf),
    ),
]


@pytest.mark.parametrize(("layout", "form"), CASES)
def test_layout(layout, form):
    found = typed(read(form((LAYOUTS / f"{layout}.txt").read_text(encoding="utf-8"))))
    for kind, expected in EXPECTED[layout].items():
        assert sorted(found[kind]) == sorted(expected)


@pytest.mark.parametrize("layout", EXPECTED)
def test_it_is_not_taken_for_a_spreadsheet(layout):
    assert read_sheets((LAYOUTS / f"{layout}.txt").read_bytes(), "timetable.txt") is None


def test_directions_above_a_station_table_are_not_its_headings():
    document = read("""\
        HILL SUBDIVISION
        SOUTHWARD                 NORTHWARD
        Mile Post    Station      Method
        0.0          Alder        TWC
        7.5          Birch        YL
        """)
    assert brief(document, "station", "name", "text") == ["Alder Method: TWC", "Birch Method: YL"]


def test_a_distance_in_brackets_between_two_stations():
    document = read("HILL SUBDIVISION\nMile Post\tStation\n0.0\tAlder\n\t(7.5)\n7.5\tBirch\n")
    assert brief(document, "station", "name", "printed_miles_to_next") == ["Alder 7.5", "Birch"]
