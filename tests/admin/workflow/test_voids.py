from instructions.models import Railroad, VoidRequest
from tests.support import ledger
from tests.support.screens import desk


def two_lines(**heading):
    lines = [{"from": "5", "to": "6", "mph": 10}, {"from": "7", "to": "8", "mph": 15}]
    order = ledger.order(kind="track_bulletin", heading={"form": "A"}, restrictions=lines)
    return ledger.publish(order | heading)


def slow_speeds(at=None):
    return [entry.content.mph for entry in ledger.timetable(at=at).entries if entry.temporary]


def test_one_line_is_voided_with_a_reason_and_a_confirmation(cast):
    two_lines()
    page = desk(cast.superintendent, "index").follow("Void")
    assert "this lifts 10 mph, MP 5.0 to MP 6.0" in page.text
    assert "Give a reason" in page.send(confirmed=True).text
    assert page.send(reason="Rail replaced").value("reason") == "Rail replaced"
    assert slow_speeds() == [10, 15]
    done = page.send(reason="Rail replaced", confirmed=True)
    assert slow_speeds() == [15]
    assert "Voided the line “10 mph, MP 5.0 to MP 6.0” by superintendent" in done.text
    assert "already void" in page.send(reason="Again", confirmed=True).text


def test_a_bulletin_is_withdrawn_before_its_time(cast):
    bulletin = two_lines(effective="2099-01-01 00:01")
    page = desk(cast.superintendent, "instructions_bulletin_change", bulletin.pk)
    done = page.follow("Withdraw it").send(reason="Work put off", confirmed=True)
    assert "Withdrawn by superintendent" in done.text
    assert slow_speeds(ledger.local("2099-01-02 00:00")) == []


def test_a_void_waits_for_a_second_person_where_the_railroad_says_so(cast):
    Railroad.objects.update(needs_approval=True)
    bulletin = two_lines()
    desk(cast.superintendent, "void", bulletin.pk).send(reason="Repaired", confirmed=True)
    own = desk(cast.superintendent, "void", bulletin.pk)
    assert "Somebody else must approve" in own.send(act="approve").text
    assert slow_speeds() == [10, 15]
    done = desk(cast.second, "index").follow("Void Track Bulletin").send(act="approve")
    assert slow_speeds() == []
    assert "Voided by superintendent, approved by second" in done.text


def test_a_dropped_request_cannot_be_approved(cast):
    Railroad.objects.update(needs_approval=True)
    bulletin = two_lines()
    desk(cast.superintendent, "void", bulletin.pk).send(reason="Repaired", confirmed=True)
    theirs = desk(cast.second, "void", bulletin.pk)
    desk(cast.superintendent, "void", bulletin.pk).send(act="drop")
    assert "no longer waiting" in theirs.send(act="approve").text
    assert (slow_speeds(), VoidRequest.objects.count()) == ([10, 15], 0)
