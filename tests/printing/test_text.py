"""Whatever is typed comes out as text, and inside the page."""

import pytest

from instructions.models import Railroad
from instructions.printing.blocks import PAPERS
from tests.printing.reading import fetch
from tests.support.ledger import order, publish

pytestmark = pytest.mark.usefixtures("demo")

MARKUP = '#panic("x") $a^2$ @ref <label> ] } // /* ~ -- "quoted" <b>bold</b> #import "@preview/a"'


def rule(text):
    return {"title": "Trial", "text": text}


def test_markup_comes_out_as_text(client):
    Railroad.objects.update(name=MARKUP, notice=MARKUP)
    bulletin = publish(
        order(
            heading={"title": MARKUP},
            rules=[{"title": MARKUP, "text": f"Before {MARKUP} after"}],
            restrictions=[{"mp": "5.0", "mph": 10, "name": f"R{MARKUP}"}],
            stations=[{"mp": "7.0", "name": f"S{MARKUP}\x07\u202e"}],
        )
    )
    for path in ("/demo/print/", f"/demo/bulletins/{bulletin.pk}/print/"):
        printed = fetch(client, path)
        assert f"Before {MARKUP} after" in printed
        assert f"R{MARKUP}" in printed
        assert f"S{MARKUP}" in printed


def test_markdown_keeps_its_shape(client):
    text = (
        "# Head\n\n3. *Third*\n4. `Fourth`\n\n> [Map](https://maps.test/a)\n\n---\n\n    as typed"
    )
    publish(order(rules=[rule(text), rule("*" * 2000 + "deep" + "*" * 2000)]))
    printed = fetch(client, "/demo/hill/print/")
    assert "Head 3. Third 4. Fourth Map (https://maps.test/a) ——— as typed" in printed
    assert "deep" in printed


@pytest.mark.parametrize("detail", ["short", "full"])
@pytest.mark.parametrize("size", PAPERS)
def test_nothing_is_clipped(client, size, detail):
    long = "W" * 299
    Railroad.objects.update(name=long, notice=long)
    columns = range(24)
    wide = "\n".join(
        "|".join(cells)
        for cells in (
            [f"Heading{n}" for n in columns],
            ["-" for _ in columns],
            [f"cell{n}end" for n in columns],
        )
    )
    tall = "Short|Long\n-|-\nOne|" + " ".join(f"w{n}" for n in range(1300))
    nested = "\n".join("   " * depth + f"1. level{depth}{'m' * 30}" for depth in range(9))
    station = {"name": long, "mp": "7.0", "number": long[:60], "control_point": long[:60]}
    publish(
        order(
            heading={"number": long[:60], "title": long},
            name=long,
            number=long[:60],
            rules=[*map(rule, (wide, tall, nested, f"`{long}`")), {"title": long}],
            restrictions=[{"mp": "5.0", "named_speed": long[:60], "name": long, "place": long}],
            stations=[station],
        )
    )
    book = fetch(
        client, "/demo/divisions/north/print/", size=size, detail=detail, at="2100-01-01 00:00"
    )
    assert book.overflows(PAPERS[size].margin) == []
    assert all(f"Heading{n}" in book and f"cell{n}end" in book for n in columns)
    assert all(f"w{n}" in book for n in range(1300))
    assert all(f"level{depth}" in book for depth in range(9))
    first, last = book.pages_with("w0w1")[0], book.pages_with("w1299")[0]
    assert first < last
    assert book.pages_with("Short Long") == list(range(first, last + 1))


UNBROKEN = [
    ",".join(f"BNSF{number}" for number in range(471000, 471070)),
    " ".join(["_" * 60] * 10),
    "https://maps.test/" + "a1b2c3" * 103,
]


@pytest.mark.parametrize("size", PAPERS)
def test_long_unbroken_text_is_in_every_kind_of_document(client, size):
    text = "\n\n".join(UNBROKEN)
    restriction = {"from": "5.0", "to": "6.0", "mph": 10, "text": text}
    bulletin = publish(order(heading={"text": text}, restrictions=[restriction]))
    for path, query in {
        "/demo/print/": {},
        f"/demo/bulletins/{bulletin.pk}/print/": {},
        "/demo/trip/print/": {"from": "Alder", "to": "Birch", "train": "freight"},
    }.items():
        printed = fetch(client, path, size=size, **query)
        assert all(each in printed for each in UNBROKEN), path
        assert printed.overflows(PAPERS[size].margin) == []


@pytest.mark.parametrize("size", PAPERS)
@pytest.mark.parametrize("letters", ["中", "⟹", ". ", "a\n"])
def test_any_letters_in_any_field_stay_on_the_page(client, size, letters):
    long = (letters * 300)[:299] + "z"
    Railroad.objects.update(name=long, notice=long)
    short = long[-60:]
    publish(
        order(
            heading={"number": short, "title": long},
            name=long,
            number=short,
            rules=[{"number": short, "title": long, "text": long}],
            restrictions=[{"mp": "5.0", "named_speed": short, "name": long, "place": long}],
            stations=[{"name": long, "mp": "7.0", "number": short, "control_point": short}],
        )
    )
    book = fetch(client, "/demo/print/", size=size)
    charts = book.pages_with("Strip 1 of")  # a drawing lays out its own labels
    assert [each for each in book.overflows(PAPERS[size].margin) if each[0] not in charts] == []
    assert long[-100:].replace("中", "[U+4E2D]") in book


def test_a_heading_taller_than_a_page_is_printed_whole(client):
    words = [f"w{n}x" for n in range(700)]
    publish(order(restrictions=[{"mp": "5.0", "mph": 10, "text": " ".join(words) + "\n---"}]))
    printed = fetch(client, "/demo/hill/print/", size="pocket")
    assert [word for word in words if word not in printed] == []
    assert printed.overflows(PAPERS["pocket"].margin) == []
