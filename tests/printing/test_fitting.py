"""Blocks fitted to the paper keep all their text, and Typst sets it inside the margins."""

import json
import re

import pytest
import typst
from hypothesis import given, settings
from hypothesis import strategies as st

from instructions.printing.blocks import (
    PAPERS,
    Document,
    Group,
    Imprint,
    Listing,
    Paragraph,
    Part,
    Span,
    Table,
)
from instructions.printing.fitting import fit
from instructions.printing.glyphs import printable
from instructions.printing.markdown import prose
from instructions.printing.render import ONLINE, pdf
from instructions.printing.text_width import BREAK, extent
from tests.printing.reading import Printed, squeezed
from tests.support.awkward_text import awkward_text, missing

FOOT = r"RailroadPart|Showsnow.*?included:none\."


def document(text, railroad="Railroad"):
    return Document(
        "", Imprint(railroad, "", "now", "now", "none", ""), [Part("Part", prose(text))]
    )


def printed(text, size):
    """The PDF's text without its pages' heads and feet, having checked its margins."""
    read = Printed(pdf(document(text), PAPERS[size], ONLINE))
    assert read.overflows(PAPERS[size].margin) == []
    return "".join(re.sub(FOOT, "", page) for page in read.pages)


def words(blocks):
    for block in blocks:
        match block:
            case Paragraph():
                yield "".join(each.text for each in block.spans).replace(BREAK, "")
            case Group():
                yield from words(block.blocks)
            case Listing():
                for n, item in enumerate(block.items):
                    counted = "" if block.start is None else f"{block.start + n}."
                    yield block.markers[n] if block.markers else counted
                    yield from words(item)
            case Table():
                yield from words(Paragraph(column.heading) for column in block.columns)
                yield from words(b for row in block.rows for cell in row.cells for b in cell)


def table(columns, rows):
    lines = ["|".join(f"c{c}r{r}." for c in range(columns)) for r in range(rows)]
    return "\n".join([lines[0], "|-" * columns, *lines[1:]])


@settings(max_examples=300)
@given(awkward_text, st.sampled_from(list(PAPERS.values())))
def test_every_word_and_figure_is_in_the_blocks_in_order(typed, paper):
    blocks = fit(document(typed), paper).parts[0].blocks
    shown = " ".join(words(blocks))
    if any(isinstance(block, Table) and block.caption for block in blocks):  # it is in parts
        assert all(missing(piece, shown) is None for piece in re.findall(r"\w+", typed))
    else:
        assert missing(typed, shown) is None


@settings(max_examples=6)
@given(st.lists(awkward_text, min_size=25, max_size=25), st.sampled_from(list(PAPERS)))
def test_what_is_in_the_blocks_is_in_the_pdf(texts, size):
    typed = "\n\n".join(texts)
    blocks = fit(document(typed), PAPERS[size]).parts[0].blocks
    rest = iter(printed(typed, size))
    assert all(letter in rest for letter in squeezed("".join(words(blocks))))


@pytest.mark.parametrize("size", PAPERS)
def test_text_that_typst_would_not_break_is_whole(size):
    runs = ["," * 600, "x" + " ." * 300, "( " * 300, "— " * 200, "a\xa0" * 200, "u" * 600]
    text = printed("\n\n".join([*runs, f"*{runs[-1]}*", "a" + " " * 900 + ") z"]), size)
    assert text == squeezed("".join([*runs, runs[-1], "a)z"]))


def test_a_word_of_100_000_letters_is_whole():
    word = "0123456789" * 10_000
    read = Printed(pdf(document(word), PAPERS["pocket"], ONLINE))
    assert "".join(re.sub(FOOT, "", page) for page in read.pages) == word


def test_a_list_of_car_numbers_breaks_only_after_its_commas():
    cars = ",".join(f"BNSF{number}" for number in range(471000, 471070))
    [paragraph] = fit(document(cars), PAPERS["pocket"]).parts[0].blocks
    assert paragraph.spans == [Span(cars.replace(",", f",{BREAK}"))]


def test_items_keep_their_markers_and_rows_their_cells():
    typed = "1. a\n3. b\n7. c\n\n- 5 mph\n\n> 100 tons\n\nx|y\n-|-\n1|2|3"
    assert printed(typed, "letter") == "1.a3.b7.c-5mph>100tonsxy123"


@pytest.mark.parametrize("size", PAPERS)
def test_deep_lists_and_wide_tables_are_whole(size):
    deep = "\n".join("  " * n + f"- level{n}." for n in range(40))
    text = printed(f"{deep}\n\n{'>' * 90} Quoted\n\n{table(120, 2)}", size)
    assert all(f"level{n}." in text for n in range(40)) and "Quoted" in text
    assert all(f"c{c}r{r}." in text for c in range(120) for r in range(2))


def test_a_column_heading_taller_than_a_page_is_printed_once():
    heading = " ".join(f"w{n}" for n in range(900))
    assert printed(f"{heading}|b\n-|-\n1|2", "pocket").replace("b", "") == squeezed(heading) + "12"


def test_a_long_first_column_is_not_repeated_in_every_part():
    typed = table(200, 2).replace("c0r1.", "long " * 2000)
    shown = " ".join(words(fit(document(typed), PAPERS["pocket"]).parts[0].blocks))
    assert shown.count("long") == 2000 and "c199r1." in shown


def test_too_many_cells_for_typst_are_printed_as_lines():
    typed = table(10, 1300)
    [paragraph] = prose(typed)
    assert missing(typed, " ".join(words([paragraph]))) is None


def test_a_name_too_long_for_the_head_of_a_page_is_given_whole_below_it():
    name = " ".join(f"Road{n}" for n in range(40))
    assert name in Printed(pdf(document("Text", name), PAPERS["pocket"]))


def test_a_character_without_a_glyph_is_printed_as_its_number():
    assert printed("é 中 \ue000 1\x070 co\xadop", "letter") == "é[U+4E2D][U+E000]1\ufffd0coop"


def test_every_character_that_is_let_through_has_a_glyph_about_as_wide_as_judged(tmp_path):
    letters = [c for c in map(chr, range(0x20, 0x10000)) if printable(c) == c]
    source = tmp_path / "measure.typ"
    source.write_text("""
        #set text(font: ("Libertinus Serif", "DejaVu Sans Mono"), size: 1pt, top-edge: "bounds")
        #let sizes(c) = (c, strong(c), emph(c), strong(emph(c))).map(measure)
        #context [#metadata(json(bytes(sys.inputs.letters)).map(
          c => sizes(c).map(size => (size.width.pt(), size.height.pt()))
        ))<sizes>]
    """)
    compiler = typst.Compiler(
        source,
        font_paths=typst.Fonts(include_system_fonts=False),
        sys_inputs={"letters": json.dumps(["\U0010fffd", *letters])},
    )
    box, *measured = json.loads(compiler.query("<sizes>", field="value", one=True))
    styles = [(), ("bold",), ("italic",), ("bold", "italic")]
    faults = [
        (letter, style, size[0])
        for letter, sizes in zip(letters, measured, strict=True)
        for style, size, missing_size in zip(styles, sizes, box, strict=True)
        if size == missing_size or size[0] > extent([Span(letter, style)])[1] * 1.16
    ]
    assert len(letters) > 4000
    assert faults == []
