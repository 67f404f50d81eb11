from html.parser import HTMLParser

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from instructions.domain.search.snippets import readable
from instructions.domain.text import markdown
from instructions.views.rules.links import Links
from tests.support.awkward_text import awkward_text, missing


class Shown(HTMLParser):
    """What a browser shows of some HTML, with the lists' numbers and the links' addresses."""

    def __init__(self, html):
        super().__init__()
        self.text, self.counts, self.address = "", [], ""
        self.feed(html)
        self.text = " ".join(self.text.split())

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag in ("ol", "ul"):
            counted = tag == "ol" and "class" not in attrs
            self.counts.append(int(attrs.get("start", 1)) if counted else None)
        elif tag == "li" and self.counts[-1] is not None:
            self.text += f" {self.counts[-1]}. "
            self.counts[-1] += 1
        elif tag == "a":
            self.address = "" if "class" in attrs else f" ({attrs['href']})"

    def handle_endtag(self, tag):
        if tag in ("ol", "ul"):
            self.counts.pop()
        elif tag == "a":
            self.text += self.address

    def handle_data(self, data):
        self.text += data


def shown(text, references=None):
    return Shown(markdown.html(text, references)).text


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


@pytest.mark.parametrize(
    "typed",
    [
        "1. a\n3. b\n7. c",
        "1. a\n1. b",
        "007. Bond",
        "1) a\n2) b",
        "1985. A wet year",
        "[note]: 10 mph",
        "Rule 5[a](2) and [Track 1](10mph)",
        "&#53; &amp; &copy; <b>10</b> <!-- 20 -->",
        "5*10*2 and 2**3**4 and 10__20__30",
        "Cars marked (*) and engines marked (*)",
        "*Except P3* and P4* cars",
        "*Loaded cars only\nSpeed 25*",
        "MP __.__ to MP __.__ on ___/___/___ by ____(name)____",
        "_" * 60,
        "10` by 20`",
        r"\\server\share and C:\orders\*.txt and 5\-10",
        "Total\n=",
        "# 2 track",
        "# of cars",
        "#",
        "+ 5 mph\n- 5 mph",
        "- 5 mph\n- 10 mph",
        "* When wet",
        "25*\n\n* When wet\n* Or icy",
        "> 100 tons\n>= 50 cars\n>.5 percent\n> ten cars",
        ">",
        "a | b\n-|-|-\n1 | 2",
    ],
)
def test_signs_that_may_mean_something_are_shown_as_typed(typed):
    assert shown(typed) == " ".join(typed.split())
    assert "<pre>" not in markdown.html(typed) or typed == ">"


@pytest.mark.parametrize(
    ("typed", "seen"),
    [
        ("a|b\n-|-\n1|2|**3**\n4", "a b 1 2 3 4"),
        ("> a|b\n> -|-\n> x|y \\| z|3", "a b x y | z 3"),
        ('[Map](/map "10 mph")', 'Map (/map) "10 mph"'),
        ("[](/map)", "/map (/map)"),
        ("```10 mph\nat night\n```", "10 mph at night"),
        ("## Car #", "Car #"),
        ("- > 100 tons\n- Light", "> 100 tons Light"),
        ("1\x070 \u202e15", "1\ufffd0 \ufffd15"),
        ("P3\\* in 1985\\. \\- \\\\", "P3* in 1985. - \\"),
    ],
)
def test_markup_hides_nothing(typed, seen):
    assert shown(typed) == seen
    assert "<pre>" not in markdown.html(typed) or typed.startswith("```")


@pytest.mark.parametrize(
    ("typed", "html"),
    [
        ("*a* _b_ **25**mph", "<p><em>a</em> <em>b</em> <strong>25</strong>mph</p>"),
        ("(**a\nb**), `c`, 5*2", "<p>(<strong>ab</strong>), <code>c</code>, 5*2</p>"),
        ("* a\n* b", "<ul><li>a</li><li>b</li></ul>"),
        ("3. a\n4. b", '<ol start="3"><li>a</li><li>b</li></ol>'),
        ("# 1. General\nA\n---\n## B ##", "<h4>1. General</h4><h5>A</h5><h5>B</h5>"),
        ("> Quoted", "<blockquote><p>Quoted</p></blockquote>"),
        ("<https://a.test/%41>", '<p><a href="https://a.test/%41">https://a.test/%41</a></p>'),
    ],
)
def test_ordinary_markdown_is_still_rendered(typed, html):
    assert markdown.html(typed).replace("\n", "") == html


@pytest.mark.parametrize("depth", [10, 13, 60])
def test_deep_nesting_loses_nothing(depth):
    lists = "\n".join("  " * n + f"- level {n}" for n in range(depth)) + "\n\n*After*"
    for typed in (lists, "> " * 3 * depth + "Deep\n\n*After*"):
        assert missing(typed, shown(typed)) is None
        assert markdown.html(typed).endswith("<p><em>After</em></p>\n")


def test_only_the_block_that_would_join_two_figures_is_shown_as_typed():
    assert markdown.html("*a*\n\n5[0](/x) mph\n\n*b*") == (
        "<p><em>a</em></p>\n<pre><code>5[0](/x) mph\n</code></pre>\n<p><em>b</em></p>\n"
    )


def test_a_table_that_would_be_mostly_empty_cells_is_shown_as_typed():
    typed = "a|b\n-|-\n" + "1|" * 2000 + "\n2" * 2000
    assert markdown.html(typed) == f"<pre><code>{typed}</code></pre>\n"


def test_a_search_snippet_keeps_the_signs_and_drops_the_markup():
    typed = "**Limits**\n\n- 5 mph\n\n> 100 tons, 2**3\n\n| a | b |\n|---|---|\n| 1 | 2 | 3 |"
    assert readable(typed) == "Limits - 5 mph > 100 tons, 2**3 a · b · 1 · 2 · 3"


@settings(max_examples=400)
@given(awkward_text)
def test_every_word_and_figure_is_on_the_page_in_order(typed):
    assert missing(typed, shown(typed)) is None
    assert missing(typed, readable(typed)) is None
    assert shown(typed, Links("demo")) == shown(typed)


def test_a_plus_before_words_is_shown():
    assert shown("+ or - 5 tons\n+ or - 2 percent") == "+ or - 5 tons + or - 2 percent"


@pytest.mark.parametrize(
    ("typed", "lines"),
    [
        ("MP 10    25\n12.5    30\nYard    35", 3),
        ("Ash\t25\nBox\t30", 2),
        ("Stop.  10 mph is\nthe limit", 1),
    ],
)
def test_figures_in_columns_keep_their_lines(typed, lines):
    assert markdown.html(typed).count("<br") == lines - 1


def test_an_empty_cell_keeps_its_place_in_a_snippet():
    assert (
        readable("MP|Freight|Psgr\n-|-|-\n10||40") == "MP · Freight · Psgr · 10 · \N{EN DASH} · 40"
    )
