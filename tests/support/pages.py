"""Reading a page's HTML, and the checks that every crew page must pass in a browser."""

from dataclasses import dataclass, field
from html.parser import HTMLParser

from axe_playwright_python.sync_playwright import Axe

_EMPTY_TAGS = {"br", "hr", "img", "input", "link", "meta"}
_WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]


@dataclass
class Element:
    tag: str
    attributes: dict
    children: list = field(default_factory=list)

    @property
    def _raw_text(self):
        words = "".join(each if isinstance(each, str) else each._raw_text for each in self.children)
        return words if self.tag in ("ins", "del", "b", "time", "a") else f" {words} "

    @property
    def text(self):
        return " ".join(self._raw_text.split())

    def all(self, tag=None):
        for child in self.children:
            if isinstance(child, Element):
                if tag in (None, child.tag):
                    yield child
                yield from child.all(tag)

    @property
    def by_id(self):
        return {each.attributes["id"]: each for each in self.all() if "id" in each.attributes}

    @property
    def links(self):
        return [each.attributes["href"] for each in self.all("a")]


class _Reader(HTMLParser):
    def __init__(self):
        super().__init__()
        self.open = [Element("document", {})]

    def handle_starttag(self, tag, attrs):
        element = Element(tag, dict(attrs))
        self.open[-1].children.append(element)
        if tag not in _EMPTY_TAGS:
            self.open.append(element)

    def handle_endtag(self, tag):
        if tag not in _EMPTY_TAGS:
            assert self.open.pop().tag == tag, f"</{tag}> is out of place"

    def handle_data(self, data):
        self.open[-1].children.append(data)


def read(response, status=200):
    """A response's page, which must be well nested."""
    assert response.status_code == status
    reader = _Reader()
    reader.feed(response.content.decode())
    return reader.open[0]


def accessibility_faults(page):
    """What axe finds against WCAG 2.2 AA in the open page, by day and by night."""
    faults = []
    page.emulate_media(color_scheme="light")
    faults += _axe(page, {"type": "tag", "values": _WCAG_22_AA})
    page.emulate_media(color_scheme="dark")
    # The themes differ only in colour.
    faults += _axe(page, {"type": "rule", "values": ["color-contrast", "link-in-text-block"]})
    return faults


def _axe(page, rules):
    found = Axe().run(page, options={"runOnly": rules, "resultTypes": ["violations"]})
    return [
        f"{page.url}: {violation['id']}: {node['html'][:200]}"
        for violation in found.response["violations"]
        for node in violation["nodes"][:3]
    ]


def scrolls_sideways(page):
    page.set_viewport_size({"width": 360, "height": 740})
    return page.evaluate("document.documentElement.scrollWidth > 360")
