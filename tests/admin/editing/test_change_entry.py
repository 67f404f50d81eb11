from datetime import timedelta

import pytest
from django.utils import timezone

from instructions.domain.entry.contents import Restriction
from instructions.ledger.writing.drafting import drafted
from instructions.models import Bulletin, Entry
from tests.support import ledger
from tests.support.screens import change, desk, only_draft, place, review


def drafted_content():
    return [record.content for record in drafted(only_draft(), timezone.now())]


def in_force(key):
    return next(entry for entry in ledger.timetable().entries if entry.key == key)


def test_a_change_from_the_crew_page_goes_into_a_general_order(cast):
    form = desk(cast.editor, "change-entry", in_force("curve").id)
    assert (form.value("mph"), form.value("start"), form.value("end")) == ("25", "10.0", "11.0")
    draft = form.send(mph="20")
    assert "Curve: 20 mph, MP 10.0 to MP 11.0" in draft.text
    assert only_draft().kind == "general_order"
    assert in_force("curve").content.mph == 25


def test_the_next_change_starts_its_own_draft_unless_one_is_picked(cast):
    change(cast.editor).send(mph="40")
    raising = only_draft()
    desk(cast.editor, "remove-entry", in_force("detector").id).send(into=raising.pk)
    change(cast.editor, "maximum").send(mph="30")
    drafts = Bulletin.objects.filter(publication=None).order_by("pk")
    assert [each.entries.count() for each in drafts] == [2, 1]


def test_a_second_change_to_one_entry_does_not_overwrite_the_first(cast):
    change(cast.editor).send(mph="20")
    assert "already changes this" in change(cast.editor).send(name="B", into=only_draft().pk).text
    assert drafted_content()[0].mph == 20


def test_changing_it_back_empties_the_draft(cast):
    change(cast.editor).send(mph="20")
    change(cast.editor, draft=only_draft().pk).send(mph="25")
    assert drafted_content() == []


def test_conditions_are_picked_and_read_back(cast):
    picked = {"when-0-tpob_0": "over", "when-0-tpob_1": "80", "when-0-days": ["sat", "sun"]}
    picked |= {"unless-0-hours_0": "22:00", "unless-0-hours_1": "04:00"}
    picked |= {"unless-0-against_current": "False", "unless-0-engine_one_of": "GP9, SD40"}
    preview = change(cast.editor).add("when", "unless").send(picked, preview="")
    assert "over 80 tons per operative brake on Sat and Sun" in preview.text
    assert not Bulletin.objects.filter(publication=None).exists()
    preview.send()
    expected = {"name": "Curve", "from": "10.0", "to": "11.0", "mph": 25}
    expected["when"] = {"tpob": {"over": 80}, "days": ["sat", "sun"]}
    expected["unless"] = {
        "hours": {"from": "22:00", "to": "04:00"},
        "against_current": False,
        "engine": {"one_of": ["GP9", "SD40"]},
    }
    assert drafted_content() == [Restriction.read(expected)]
    change(cast.editor, draft=only_draft().pk).send({"when-0-DELETE": True})
    assert drafted_content() == [Restriction.read(expected | {"when": []})]


def test_rule_text_has_a_preview_that_stays_text(cast):
    preview = change(cast.editor, "snow", "rule").send(text="**Stop** <script>", preview="")
    assert "<strong>Stop</strong> &lt;script&gt;" in preview.html


def test_a_heading_has_branches_a_legend_and_equipment(cast):
    typed = {"lines-0-name": "Quarry Branch", "radio-0-channel": "AAR 20, 21"}
    typed |= {"legend-0-symbol": "T", "legend-0-meaning": "Wye", "equipment-0-name": "Scale car"}
    change(cast.editor, "_facts", "facts").send(typed)
    [facts] = drafted_content()
    assert facts.lines["quarry-branch"].name == "Quarry Branch"
    assert (facts.legend, facts.equipment) == ({"T": "Wye"}, {"scale-car": "Scale car"})
    assert facts.radio == ("AAR 20, 21",)
    form = change(cast.editor, draft=only_draft().pk)
    assert "Quarry Branch" in form.text
    read = form.send({"when-0-equipment_one_of": ["scale-car"]}, preview="")
    assert "handling “Scale car”" in read.text


def test_signal_aspects_amendments_and_junctions(cast):
    lamps = {"aspects-0-heads_0": "red", "aspects-0-heads_1": "flashing yellow"}
    amends = {"type": "amendment", "amends": "104(d), 93", "action": "changes", "title": "Home"}
    desk(cast.editor, "add", place(), "rule").send(lamps | amends)
    birch = change(cast.editor, "birch", "station", draft=only_draft().pk)
    birch.send({"junctions-0-subdivision": "valley"})
    rule, station = drafted_content()
    assert rule.amends == ("104(d)", "93")
    assert [(h.colour, h.flashing) for h in rule.aspects[0].heads] == [
        ("red", False),
        ("yellow", True),
    ]
    assert [(j.subdivision, j.line) for j in station.junctions] == [("valley", "main")]


@pytest.mark.parametrize(
    ("typed", "told"),
    [
        ({"end": "99"}, "MP 99.0 is not on the main line"),
        ({"end": "11..0"}, "is not a milepost"),
        ({"start": ""}, "Give the first limit too"),
        ({"mph": ""}, "Give a speed"),
        ({"mph": "0"}, "prohibit it instead"),
        ({"mph": "9" * 5000}, "Enter a whole number"),
        ({"name": "a\x00b"}, "Null characters"),
        ({"when-0-cars_1": "NaN"}, "Enter a number"),
        (
            {
                "when-0-cars_0": "over",
                "when-0-cars_1": "9",
                "when-0-cars_2": "under",
                "when-0-cars_3": "8",
            },
            "No figure lies between",
        ),
        ({"when-0-hours_0": "08:00"}, "Give both, or neither"),
        ({"when-TOTAL_FORMS": "x"}, "Only when"),
        ({"ends": "0001-01-01T00:00"}, "out of range"),
        ({"ends": "2027-03-14T02:30"}, "no such time"),
    ],
)
def test_a_refused_form_says_why_and_keeps_what_was_typed(cast, typed, told):
    refused = change(cast.editor).send(typed, source_note="My note")
    assert told in refused.text
    assert refused.value("source_note") == "My note"
    assert not Bulletin.objects.filter(publication=None).exists()


def test_two_people_in_one_draft_get_a_conflict(cast):
    change(cast.editor).send(mph="20")
    mine, theirs = (change(who, draft=only_draft().pk) for who in (cast.editor, cast.second))
    theirs.send(mph="15")
    refused = mine.send(mph="10")
    assert "second changed this draft after you opened it" in refused.text
    assert refused.value("mph") == "10"
    assert "changed this draft" in refused.send().text
    assert drafted_content()[0].mph == 15


def test_a_form_opened_before_another_publication_is_stale_until_made_again(cast):
    form = change(cast.superintendent)
    lower = {"key": "curve", "from": "10.0", "to": "11.0", "mph": 10}
    ledger.publish(ledger.order(restrictions=[lower]))
    form.send(mph="20")
    refused = review(cast.superintendent).send(act="publish")
    assert "has changed this entry since you began" in refused.text
    again = change(cast.superintendent, draft=only_draft().pk)
    assert "Saving replaces what is in force now: 10 mph" in again.text
    again.send()
    assert "since you began" not in review(cast.superintendent).text


def test_a_change_to_a_temporary_entry_stays_temporary(cast):
    until = (timezone.now() + timedelta(days=2)).replace(microsecond=0)
    lower = {"key": "curve", "from": "10.0", "to": "11.0", "mph": 10}
    ledger.publish(ledger.order(restrictions=[lower], heading={"expires": until.isoformat()}))
    assert "Nothing was changed" in change(cast.editor).send().text
    change(cast.editor).send(mph="5")
    assert only_draft().entries.get().ends == until


def test_what_is_published_cannot_be_edited(cast):
    change(cast.superintendent).send(mph="20")
    draft = only_draft()
    form = change(cast.superintendent, draft=draft.pk)
    review(cast.superintendent).send(act="publish")
    assert "what is published never changes" in form.send(mph="5").text
    for name in ("heading", "review", "discard", "instructions_bulletin_change"):
        assert "never changes" in desk(cast.superintendent, name, draft.pk).text
    assert desk(cast.superintendent, "instructions_bulletin_delete", draft.pk).status == 403
    assert in_force("curve").content.mph == 20


def test_a_track_bulletins_line_is_voided_not_changed(cast):
    line = Entry.objects.get(bulletin=ledger.publish(ledger.slow_order()))
    assert "Void a line" in desk(cast.superintendent, "change-entry", line.pk).text
    assert change(cast.superintendent, line.key).status == 404
