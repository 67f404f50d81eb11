import re

import pytest
from django.utils.html import strip_tags

from instructions.ledger.writing.voiding import void
from tests.support.crew import strike, works
from tests.support.ledger import local, order, publish, slow_order
from tests.support.pages import read

MAY = local("2024-05-01 12:00")
CURVE = {"key": "curve", "name": "Curve", "from": "10.0", "to": "11.0"}


def marks(page):
    return [(each.tag, each.text) for each in page.all() if each.tag in ("del", "ins")]


def test_changed_words_are_marked(client, demo):
    snow = {"key": "snow", "number": "SI-14", "title": "Snow"}
    snow["text"] = "Raise the plow blades when a train passes."
    publish(order(restrictions=[CURVE | {"mph": 20}], rules=[snow], cancel=["detector"]), MAY)
    page = read(client.get("/demo/hill/changes/?from=2024-04-01&to=2024-06-01"))
    assert marks(page) == [
        *(("del", "25"), ("ins", "20"), ("del", "flanger"), ("ins", "plow")),
        ("del", "Hot box detector, MP 22.0."),
    ]


@pytest.mark.parametrize("path", ["/demo/hill/changes/?from=2024-04-01", "/my/"])
def test_a_changed_figure_is_told_in_words_that_need_no_styling(client, cast, path):
    client.force_login(works(cast.crew, "hill"))
    publish(order(restrictions=[CURVE | {"mph": 15}]))
    text = strip_tags(client.get(path).text)
    assert "Curve: [was 25] now 15 mph" in text and text.count("MP 10.0 to MP 11.0") == 1


def test_what_is_temporary_comes_first_in_milepost_order(client, demo):
    publish(order(restrictions=[CURVE | {"mph": 15}]))
    publish(slow_order("20.0", "21.0"))
    publish(slow_order("12.0", "13.0"))
    changed = read(client.get("/demo/hill/changes/")).by_id["changed"].text
    assert re.findall(r"MP (\S+) to", changed) == ["12.0", "20.0", "10.0"]
    assert "Timetable No. 1" not in changed


def test_a_void_says_what_governs_again(client, demo):
    strike(publish(order(restrictions=[CURVE | {"mph": 5}])))
    voided = read(client.get("/demo/hill/changes/")).by_id["voided"].text
    assert "Struck out: Curve: 5 mph" in voided
    assert "In effect now: 25 mph MP 10.0 to MP 11.0" in voided and "Timetable No. 1" in voided


def table_rule(*rows, headings="Cars | Speed", after=""):
    lines = [headings, " | ".join(["---"] * len(headings.split("|"))), *rows]
    table = "\n".join(f"| {line} |" for line in lines)
    return order(
        rules=[{"key": "t", "title": "Cars", "text": f"**Keep** to:\n\n{table}\n\n{after}"}]
    )


def rows(element):
    return [[cell.text for cell in row.children] for row in element.all("tr")]


def test_a_changed_table_is_a_table_with_its_cells_marked(client, demo):
    publish(table_rule("Ore | 40", "Log | 30", "<b>Tank | 20"), local("2024-03-01 12:00"))
    publish(table_rule("Coal | 45", "Ore | 15", "<b>Tank | 20", after="3. Or less."), MAY)
    changed = read(client.get("/demo/hill/changes/?from=2024-04-01")).by_id["changed"]
    assert rows(changed) == [
        ["Cars", "Speed"],
        ["Added Coal", "45"],
        ["Ore", "[was 40] now 15"],
        ["Removed Log", "30"],
        ["<b>Tank", "20"],
    ]
    assert "Keep to:" in changed.text and "added: 3. Or less." in changed.text
    assert not {"|", "*"} & set(changed.text)


def test_a_table_with_other_columns_or_none_left_is_shown_whole(client, demo):
    publish(table_rule("Ore | 40"), local("2024-03-01 12:00"))
    publish(table_rule("Ore | 40 | 30", headings="Cars | Empty | Loaded"), MAY)
    publish(order(effective="2999-01-01 00:00", cancel=["t"]))
    page = read(client.get("/demo/hill/changes/?from=2024-04-01"))
    assert rows(page.by_id["changed"]) == [
        *(["Removed Cars", "Speed"], ["Removed Ore", "40"]),
        *(["Added Cars", "Empty", "Loaded"], ["Added Ore", "40", "30"]),
    ]
    assert "To be removed" in page.by_id["later"].text
    assert rows(page.by_id["later"])[1] == ["Removed Ore", "40", "30"]


def test_by_default_it_is_the_last_week(client, demo):
    publish(order(restrictions=[CURVE | {"mph": 20}]), MAY)
    assert "Changed: none" in read(client.get("/demo/hill/changes/")).text
    publish(slow_order())
    assert "Added Temporary 10 mph" in read(client.get("/demo/hill/changes/")).text
    assert marks(read(client.get("/demo/hill/changes/?at=2024-05-03")))[1] == ("ins", "20")


def test_from_before_the_first_edition_everything_is_new(client, demo):
    page = read(client.get("/demo/hill/changes/?from=2020-01-01"))
    assert "everything is new" in page.text and "Birch" in page.text


@pytest.mark.parametrize(
    ("query", "says"), [("from=2025-01-01&to=2024-06-01", "is later than"), ("to=soon", "to: ")]
)
def test_bad_moments_are_refused(client, demo, query, says):
    assert says in read(client.get(f"/demo/hill/changes/?{query}"), 400).text


def test_history_has_every_version_and_what_became_of_it(client, demo):
    mistake = publish(order(restrictions=[CURVE | {"mph": 5}]), MAY)
    void(mistake, reason="A slip.", by=None, now=local("2024-05-02 08:00"), confirmed=True)
    publish(order(restrictions=[CURVE | {"mph": 20}]), local("2024-06-01 12:00"))
    publish(order(effective="2999-01-01 00:00", cancel=["curve"]))
    text = read(client.get("/demo/hill/history/curve/")).text
    expected = [
        "Not yet in effect General Order No. 3",
        "In force General Order No. 2",
        "Void General Order No. 1",
        "by the operator: A slip.",
        "Replaced Timetable No. 1",
    ]
    places = [text.index(words) for words in expected]
    assert places == sorted(places)


@pytest.mark.parametrize("key", ["nothing", "%00", "radio"])
def test_an_unknown_key_has_no_history(client, demo, key):
    assert "Nothing has been published" in read(client.get(f"/demo/hill/history/{key}/"), 404).text


def test_it_opens_on_its_answer_with_what_is_upcoming_and_what_was_voided(client, demo):
    old = publish(slow_order("1.0", "2.0", 5), MAY)
    lines = [{"from": "3.0", "to": "4.0", "mph": 10}, {"from": "5.0", "to": "6.0", "mph": 15}]
    brief = publish(order(kind="track_bulletin", heading={"form": "A"}, restrictions=lines))
    withdrawn = publish(slow_order("7.0", "8.0", 30, effective="2999-01-01 00:00"))
    publish(order(effective="2999-01-01 00:00", restrictions=[CURVE | {"mph": 20}]))
    strike(publish(slow_order("110.0", "111.0", subdivision="valley")))
    for bulletin, line in ((old, None), (brief, brief.entries.earliest("pk")), (withdrawn, None)):
        strike(bulletin, line)

    page = read(client.get("/demo/hill/changes/")).by_id["main"]
    assert "Changed: 1 Upcoming: 1 Voided: 3" in page.text
    tags = [each.tag for each in page.all()]
    assert tags.index("form") > max(n for n, tag in enumerate(tags) if tag == "del")
    assert "MP 5.0 to MP 6.0" in page.by_id["changed"].text
    assert "Takes effect 2999-01-01" in page.by_id["later"].text
    assert marks(page.by_id["later"]) == [("del", "25"), ("ins", "20")]
    assert [words.split()[0] for _, words in marks(page.by_id["voided"])] == ["30", "10", "5"]
    assert "Rail replaced" in page.by_id["voided"].text and page.text.count("MP 1.0") == 1

    earlier = read(client.get("/demo/hill/changes/?from=2024-04-01&to=2024-06-01"))
    assert "Changed: 1 Upcoming: none Voided: none" in earlier.text
