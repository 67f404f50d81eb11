"""Long unbroken text and deep lists stay within a phone's screen."""

from tests.support.ledger import order, publish, slow_order

LONG = "W" * 299
TEXT = "\n\n".join(
    [
        ",".join(f"BNSF{number}" for number in range(471000, 471070)),
        f"<https://maps.test/{LONG}> `{LONG}`",
        f"    {LONG}",
        "123456789. Numbered",
        "\n".join("   " * n + "1. Level" for n in range(15)),
        "3. Third\n7. Seventh\n\n- 5 mph\n- 10 mph\n\n> A quotation",
        "> " * 30 + "Quoted",
        f"A|B\n-|-\n{LONG}|2",
    ]
)
# Text past the screen's edges, unless it is in a box that scrolls.
OUTSIDE = """() => {
  const texts = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
  const range = document.createRange(), found = [];
  while (texts.nextNode()) {
    const parent = texts.currentNode.parentElement;
    range.selectNode(texts.currentNode);
    const box = range.getBoundingClientRect();
    const excused = parent.closest(".scroll, svg, .visually-hidden") && !(
      parent.closest(".prose") && !parent.closest(".prose .scroll"));
    if (!excused && box.width && (box.left < 0 || box.right > 360))
      found.push(`${parent.parentElement.className} > ${parent.tagName}.${parent.className}`);
  }
  return [...new Set(found)];
}"""


def test_no_text_runs_off_a_phone(page, demo):
    place = {"from": "5.0", "to": "6.0", "text": TEXT}
    bulletin = publish(
        order(
            heading={"title": LONG, "text": TEXT},
            rules=[{"number": "7", "title": LONG, **place}],
            restrictions=[{"mph": 10, "name": LONG, **place}],
            stations=[{"mp": "7.0", "name": "Cedar", "text": TEXT}],
        )
    )
    page.set_viewport_size({"width": 360, "height": 800})
    faults = {}
    for path in (
        "/demo/",
        "/demo/hill/",
        "/demo/hill/changes/",
        "/demo/bulletins/",
        f"/demo/bulletins/{bulletin.pk}/",
        "/demo/trip/?from=Alder&to=Birch&train=freight",
        "/demo/hill/milepost/?mp=5.5",
        "/demo/search/?q=numbered",
    ):
        assert page.goto(path).ok
        page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        faults[path] = page.evaluate(OUTSIDE)
    assert {path: found for path, found in faults.items() if found} == {}


def test_no_name_can_reverse_the_figures_beside_it(client, demo):
    publish(slow_order(mph=15, name="Ties \u202e"))
    for path in ("/demo/hill/", "/demo/trip/?from=Alder&to=Birch&train=freight"):
        page = client.get(path).text
        assert "Ties \N{REPLACEMENT CHARACTER}" in page and "\u202e" not in page
