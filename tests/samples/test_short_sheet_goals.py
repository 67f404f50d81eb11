"""How much the samples' trip sheets give a crew to read, on paper and on a phone."""

import pytest
import yaml
from django.conf import settings
from django.utils import timezone
from pypdfium2 import PdfDocument
from pypdfium2.raw import FPDFText_GetFontSize

from instructions.exchange.samples import load_samples
from tests.printing.reading import fetch
from tests.support.pages import accessibility_faults, scrolls_sideways

MODOC = "from=Texum&to=Alturas&train=freight&length_ft=6000&tons=7000"
SUNSET = "from=El+Paso&to=Flatonia&train=freight"
WIDTH, HEIGHT = 390, 844
SMALLEST_TYPE = """() => {
  const walker = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
  const sizes = [];
  while (walker.nextNode()) {
    const { data, parentElement } = walker.currentNode;
    if (data.trim()) sizes.push(parseFloat(getComputedStyle(parentElement).fontSize));
  }
  return Math.min(...sizes);
}"""


@pytest.fixture
def load(tmp_path):
    """Load one sample railroad as the demo does, with its example bulletins."""

    def one(slug):
        listed = yaml.safe_load((settings.SAMPLES_DIR / "samples.yaml").read_text())
        own = [each for each in listed if each["railroad"] == slug]
        (tmp_path / "samples.yaml").write_text(yaml.safe_dump(own))
        for name in (slug, "examples"):
            (tmp_path / name).symlink_to(settings.SAMPLES_DIR / name)
        assert list(load_samples(tmp_path, timezone.now()))

    return one


def screens(page, address):
    page.set_viewport_size({"width": WIDTH, "height": HEIGHT})
    page.goto(address)
    return page.evaluate("document.documentElement.scrollHeight") / HEIGHT


def smallest_points(printed):
    return min(
        FPDFText_GetFontSize(letters, n)
        for letters in (page.get_textpage() for page in PdfDocument(printed.pdf))
        for n in range(letters.count_chars())
        if letters.get_text_range(n, 1).strip()
    )


def assert_readable(page):
    page.evaluate("document.querySelectorAll('main details').forEach(each => each.open = true)")
    assert page.evaluate(SMALLEST_TYPE) >= 12
    assert not scrolls_sideways(page)
    assert accessibility_faults(page) == []


def test_texum_to_alturas(page, client, load):
    load("up")
    assert screens(page, f"/up/trip/?{MODOC}") <= 5
    first = page.locator(".order").first.bounding_box()
    assert first["y"] + first["height"] <= HEIGHT
    assert_readable(page)
    printed = fetch(client, f"/up/trip/print/?{MODOC}")
    assert len(printed.pages) <= 2
    for text in ("".join(page.inner_text("main").split()), printed.text):
        assert [text.count(e) for e in ("Surfacinggang", "foreman", "07:00to17:00")] == [1, 1, 1]
        assert "prohibited" not in text.casefold()
        assert "Limits:158tonsacar,34axlesofpower" in text
        assert "551.7" in text and "551.76" not in text
    assert smallest_points(printed) >= 9


def test_el_paso_to_flatonia(page, client, load):
    load("sp")
    assert screens(page, f"/sp/trip/?{SUNSET}") <= 20
    terminal = page.locator("tr", has_text="El Paso Terminal")
    assert terminal.locator(".mph").inner_text() == "?"
    assert terminal.locator(".at-most").inner_text() == "60 max"
    page.get_by_role("link", name="Hot box detector").first.click()
    assert page.get_by_text("Slow at once to 15 mph or less").is_visible()
    assert_readable(page)
    printed = fetch(client, f"/sp/trip/print/?{SUNSET}")
    assert len(printed.pages) <= 8
    assert "Slow at once to 15 mph or less" in printed
    assert smallest_points(printed) >= 9
