from typing import get_args

import pytest

from instructions.domain.entry.times import Moment
from instructions.ledger.reading import register, status_filter
from instructions.ledger.reading.heads import find_head
from instructions.ledger.writing.voiding import void
from instructions.views.record import bulletins as bulletin_view
from instructions.views.record import register as register_view
from tests.support.ledger import local, order, publish, slow_order
from tests.support.pages import read

MAY, JUNE = local("2024-05-01 12:00"), local("2024-06-01 12:00")


def ruling(**heading):
    return order(rules=[{"text": "Keep a lookout."}], **heading)


def listed(page):
    return [next(row.all("a")).text for body in page.all("tbody") for row in body.all("tr")]


def voided(bulletin, now=JUNE, by=None, line=None):
    void(bulletin, line=line, reason="Repaired.", by=by, now=now, confirmed=True)


def test_the_register_is_filtered_by_place_kind_status_and_words(client, demo):
    publish(slow_order("110.0", "111.0", subdivision="valley"))
    publish(ruling(effective="2999-01-01 00:00", heading={"title": "100% new"}))
    edition, slow, pending = (
        "Timetable No. 1",
        "Track Bulletin No. 1 (Form A)",
        "General Order No. 1",
    )
    for query, expected in {
        "": [pending, slow, edition],
        "subdivision=valley": [slow, edition],
        "kind=timetable": [edition],
        "status=pending": [pending],
        "words=%25": [pending],
        "status=void": [],
        "known_at=2024-02-01": [edition],
    }.items():
        assert listed(read(client.get(f"/demo/bulletins/?{query}"))) == expected


def test_the_database_and_python_agree_on_every_status(demo, monkeypatch):
    publish(ruling(heading={"expires": "2024-05-20 00:00"}), MAY)
    publish(ruling(), MAY)
    publish(slow_order(ends="2024-05-20 00:00"), MAY)
    doomed = [
        publish(d, MAY) for d in (ruling(), slow_order(), ruling(effective="2024-08-01 00:00"))
    ]
    line = publish(slow_order(), MAY)
    for bulletin in doomed:
        voided(bulletin)
    voided(line, line=line.entries.get())
    publish(order(kind="timetable", effective="2024-07-01 00:00"), JUNE)
    head, seen = find_head("demo"), set()
    monkeypatch.setattr(status_filter, "_FIRST_BATCH", 2)
    fall = local("2024-09-01 00:00")
    for at, known_at in ((MAY, None), (JUNE, None), (fall, None), (fall, MAY)):
        moment = Moment(fall, at, known_at)
        found = register.bulletins(head, moment)
        for status in get_args(register.Status):
            expected = [each for each in found if register.status(each, at) == status]
            assert status_filter.having_status(found, status, head, moment, 50) == expected
            seen |= {status} if expected else set()
    assert seen == set(get_args(register.Status))


def test_paging_misses_nothing_when_a_bulletin_is_published_meanwhile(
    client, demo, monkeypatch, django_assert_num_queries
):
    monkeypatch.setattr(register_view, "_PAGE", 2)
    for _ in range(3):
        publish(ruling())
    with django_assert_num_queries(5):
        first = read(client.get("/demo/bulletins/"))
    publish(ruling())
    older = next(link for link in first.links if "before=" in link)
    second = read(client.get(f"/demo/bulletins/{older}"))
    orders = [f"General Order No. {number}" for number in (3, 2, 1)]
    assert listed(first) + listed(second) == [*orders, "Timetable No. 1"]


@pytest.mark.parametrize(
    "query",
    ["kind=memo", "status=x", "subdivision=x", "before=NaN", f"before={10**30}", "words=%00"],
)
def test_a_bad_filter_is_named(client, demo, query):
    page = read(client.get(f"/demo/bulletins/?{query}"), 400)
    assert f"{query.partition('=')[0]}: " in page.text


def test_a_form_a_keeps_its_voided_line_with_who_when_and_why(client, cast):
    document = slow_order(key="ties", flag_mp="3.0", direction="west")
    document["subdivisions"][0]["restrictions"].append({"mp": "8.0", "mph": 5})
    bulletin = publish(document, MAY)
    voided(bulletin, by=cast.superintendent, line=bulletin.entries.get(key="ties"))
    path = f"/demo/bulletins/{bulletin.pk}/"
    lines = read(client.get(path)).by_id
    assert lines["line-1"].text.startswith(
        "1 Void MP 5.0 to MP 6.0 10 mph All main Westward MP 3.0"
    )
    assert "Voided at 2024-06-01 12:00 CDT by superintendent: Repaired." in lines["line-1"].text
    assert "Void" not in lines["line-2"].text
    then = read(client.get(path, {"at": "2024-05-15"})).by_id["line-1"].text
    assert then.startswith("1 MP 5.0") and "Voided later" in then
    assert "Void" not in read(client.get(path, {"known_at": "2024-05-15"})).text


def test_a_form_b_has_hours_and_an_employee_in_charge(client, demo):
    work = {"from": "5.0", "to": "7.0", "work_limits": True, "in_charge": "Foreman", "stop": True}
    lines = [work | {"starts": "07:00", "ends": "17:00"}]
    document = order(
        "hill", "2024-05-02 00:01", "track_bulletin", {"form": "B"}, restrictions=lines
    )
    line = read(client.get(f"/demo/bulletins/{publish(document, MAY).pk}/")).by_id["line-1"].text
    assert "Foreman Yes 2024-05-02 07:00 CDT until 2024-05-02 17:00 CDT" in line


def test_a_general_order_shows_before_and_after(client, demo):
    curve = {"key": "curve", "name": "Curve", "from": "10.0", "to": "11.0", "mph": 20}
    bulletin = publish(order(restrictions=[curve], cancel=["snow"]))
    page = read(client.get(f"/demo/bulletins/{bulletin.pk}/"))
    assert "Curve: [was 25] now 20 mph" in page.text and page.text.count("20 mph") == 1
    assert "Raise the flanger blades" in list(page.all("del"))[-1].text


def test_a_long_edition_is_shown_a_part_at_a_time(client, demo, monkeypatch):
    monkeypatch.setattr(bulletin_view, "_MOST_LINES", 3)
    path = f"/demo/bulletins/{demo.bulletins.get().pk}/"
    parts = [link for link in read(client.get(path)).links if "part=" in link]
    texts = [read(client.get(path + link.partition("#")[0])).text for link in parts]
    assert sum("Birch" in text for text in texts) == sum("Delta" in text for text in texts) == 1
    assert client.get(path, {"part": "x"}).status_code == 404


def test_a_bulletin_is_found_only_under_its_own_railroad(client, demo):
    other = {"slug": "other", "name": "Other", "time_zone": "UTC", "public": True}
    line = {"slug": "one", "name": "One", "directions": ["east", "west"]}
    theirs = publish(order(kind="timetable") | {"railroad": other, "subdivisions": [line]})
    for number in (theirs.pk, 10**30):
        assert "no such bulletin" in read(client.get(f"/demo/bulletins/{number}/"), 404).text
