"""Aspects, drawn and in words, and finding a signal by its lamps."""

from xml.etree import ElementTree

import pytest

from instructions.domain.entry.contents import Aspect, Head
from instructions.domain.text.signal_aspects import aspect_svg, aspect_words

from .reading import publish, words


def test_an_aspect_is_drawn_from_its_fields():
    heads = (Head(colour="red"), Head(colour="yellow", flashing=True))
    high, dwarf = (Aspect(heads=heads, dwarf=each, plate="<A>") for each in (False, True))
    assert aspect_words(dwarf) == "Red over flashing yellow, dwarf, with plate “<A>”"
    drawn = [ElementTree.fromstring(aspect_svg(each)) for each in (high, dwarf)]
    assert int(drawn[0].get("height")) > int(drawn[1].get("height"))
    assert [each.text for each in drawn[0].findall("{*}text")] == ["R", "Y", "<A>"]
    assert "style" not in aspect_svg(high)


@pytest.fixture
def signals(demo):
    aspects = {
        "Approach": [{"heads": ["yellow", "dark"]}],
        "Advance": [{"heads": [{"colour": "yellow", "flashing": True}]}],
        "Slow": [{"heads": ["red", "yellow"]}, {"heads": ["yellow"], "dwarf": True}],
        "Lost": [],
    }
    rules = [
        {"type": "signal", "number": str(n), "title": title, "aspects": each}
        for n, (title, each) in enumerate(aspects.items(), 8)
    ]
    publish(rulebooks=[{"slug": "own", "name": "Demo Rules", "rules": rules}])


@pytest.mark.parametrize(
    ("lamps", "titles"),
    [
        ("yellow", ["Approach", "Slow"]),
        ("flashing yellow", ["Advance"]),
        ("red,yellow", ["Slow"]),
        ("yellow,red", []),
        ("yellow,dark", ["Approach"]),
    ],
)
def test_lamps_find_their_signals(client, signals, lamps, titles):
    found = client.get("/api/v1/railroads/demo/signals/", {"lamps": lamps}).json()["results"]
    assert [each["title"] for each in found] == titles


def test_the_picker_says_what_it_cannot_find(client, signals):
    page = words(client.get("/demo/signals/?lamp=yellow&lamp=&mounting=dwarf"))
    assert ("10 Slow" in page, "8 Approach" in page) == (True, False)
    assert "1 signal has no picture on file" in page
    assert "No signal on file shows this" in words(client.get("/demo/signals/?lamp=blue"))


def test_an_amended_signal_says_so(client, signals):
    change = {"type": "amendment", "amends": "8", "action": "replaces", "text": "Go slowly."}
    publish("2025-02-01", system={"rules": [change]})
    assert "8 Approach Replaces Rule 8 (General Order No. 2)" in words(client.get("/demo/signals/"))
