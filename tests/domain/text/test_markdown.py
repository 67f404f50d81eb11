import pytest
from hypothesis import given
from hypothesis import strategies as st

from instructions.domain.text import markdown


@pytest.mark.parametrize(
    "typed",
    [
        "<img src=x onerror=alert(1)>",
        "[a](javascript:alert(1))",
        "[a](JaVaScRiPt&#58;alert(1))",
        "[a](data:image/png;base64,AAAA)",
        "<vbscript:x>",
    ],
)
def test_markup_and_unsafe_links_stay_text(typed):
    assert markdown.html(typed).count("<") == 2


def test_an_image_is_never_fetched():
    assert "<img" not in markdown.html("![Map](https://example.com/map.png)")


def test_a_table_is_aligned_by_class_and_scrolls_in_its_own_box():
    html = markdown.html("| mph |\n| ---: |\n| 25 |")
    assert html.startswith('<div class="scroll"') and '<td class="right">25</td>' in html
    assert "style" not in html


def test_no_line_is_swallowed_as_a_link_definition():
    assert markdown.plain("[Bridge]: 10\n\nThen **25**\nmph.") == "[Bridge]: 10\nThen 25 mph."


def test_references_become_links_except_inside_links():
    def references(words):
        return [(at, at + 7, "/93/") for at in range(len(words)) if words.startswith("Rule 93", at)]

    assert markdown.html("See Rule 93 & [Rule 93](/x).", references) == (
        '<p>See <a href="/93/" class="reference">Rule 93</a> &amp; <a href="/x">Rule 93</a>.</p>\n'
    )


@given(st.text("aB1 .,;:'\"()/%+-*_&<\n", max_size=12))
def test_text_without_markup_reads_as_the_parser_would_read_it(text):
    assert markdown.html(f"A{text}") == markdown.html(f"A{text}\n")
    assert markdown.plain(f"A{text}") == markdown.plain(f"A{text}\n")
