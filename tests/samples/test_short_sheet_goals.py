"""How much the samples' trip sheets give a crew to read, on paper and on a phone."""

from datetime import datetime

import pytest
import time_machine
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
def clock():
    with time_machine.travel(timezone.now()) as traveller:
        yield traveller


@pytest.fixture
def load(tmp_path, page, clock):
    """Load one sample railroad as the demo does, at an hour of Pacific time."""

    def one(slug, hour="10:00"):
        now = datetime.fromisoformat(f"2025-12-24 {hour}-08:00")
        clock.move_to(now.timestamp())
        page.clock.set_system_time(now)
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


# After the gang's day, its line in the table gives the hours, to say why it holds nothing.
@pytest.mark.parametrize(("hour", "hours_given"), [("10:00", 1), ("17:40", 2)])
def test_texum_to_alturas(page, client, load, hour, hours_given):
    load("up", hour)
    assert screens(page, f"/up/trip/?{MODOC}") <= 5
    first = page.locator(".order").first.bounding_box()
    assert first["y"] + first["height"] <= HEIGHT
    assert_readable(page)
    printed = fetch(client, f"/up/trip/print/?{MODOC}")
    assert len(printed.pages) <= 2
    for text in ("".join(page.inner_text("main").split()), printed.text):
        assert [text.count(each) for each in ("Surfacinggang", "foreman")] == [1, 1]
        assert text.count("07:00to17:00") == hours_given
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
