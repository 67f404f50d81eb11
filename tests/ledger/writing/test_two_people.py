"""One person cannot be both of the two that an easing needs."""

import pytest
from django.utils import timezone

from instructions.domain.validation.findings import RefusedError
from instructions.ledger.accounts import tokens
from instructions.ledger.writing import drafting, publishing, voiding
from instructions.models import Bulletin, Railroad
from tests.support import acts, ledger
from tests.support.acts import START, curve, day, drafted, issue, loaded, order, publish, void
from tests.support.api import CONFIRMED, DEMO, Caller, faults
from tests.support.screens import desk, review
from tests.support.values import span

TWIN = order(restrictions=[span(10, 11, key="twin", mph=25)])


@pytest.fixture(autouse=True)
def _two_people(demo):
    Railroad.objects.update(needs_approval=True)


def system(demo, maker):
    made = tokens.issue(
        demo, "Car", tokens.Access.PUBLISH, name="Car", by=maker, now=timezone.now()
    )
    return Caller(secret=made[1])


def awaiting(user):
    return desk(user, "index").text.partition("Awaiting my approval")[2].split("My drafts")[0]


def test_an_approval_lapses_when_the_easings_change(cast):
    by = cast.superintendent
    issue(TWIN, by)
    draft = drafted(order(cancel=["curve"]), by)
    publishing.approve(draft, by=cast.second, now=START)
    issue(order(cancel=["twin"]), by)

    with pytest.raises(RefusedError, match="must be approved again"):
        publish(draft, by)

    publishing.approve(draft, by=cast.second, now=START)
    publish(draft, by)
    assert acts.speeds(0) == [49]


def test_an_approval_outlasts_the_clock_and_what_is_unrelated(cast):
    draft = drafted(curve(40), cast.superintendent)
    publishing.approve(draft, by=cast.second, now=START)
    loaded(order(until=3, restrictions=[span(1, 2, mph=10)]))

    assert not publish(draft, cast.superintendent, now=day(1)).is_draft


@pytest.mark.parametrize("published_since", [False, True])
def test_an_approval_stored_with_no_digest_holds_while_nothing_is_published(cast, published_since):
    draft = drafted(curve(40), cast.superintendent)
    Bulletin.objects.filter(pk=draft.pk).update(approved_by=cast.second, approved_at=START)

    if published_since:
        ledger.publish(TWIN | {"subdivisions": [], "system": {"radio": "14"}}, day(1))
        with pytest.raises(RefusedError, match="must be approved again"):
            publish(draft, cast.superintendent, now=day(2))
    else:
        assert not publish(draft, cast.superintendent, now=day(2)).is_draft


def test_the_desk_approves_only_what_its_page_showed(cast):
    ledger.publish(order(restrictions=[span(10, 11, key="twin", mph=30)]))
    draft = ledger.draft(order(cancel=["curve"]), cast.superintendent)
    page = review(cast.second, draft)
    assert "25 to 30 mph" in page.text
    ledger.publish(order(cancel=["twin"]))

    again = page.send(act="approve")
    assert "has changed since you looked" in again.text and "25 to 49 mph" in again.text

    assert "Approved." in again.send(act="approve").text
    ledger.publish(order(restrictions=[span(10, 11, mph=35)]))
    lapsed = review(cast.superintendent, draft).text
    assert "that approval has lapsed" in lapsed and "Ask for approval" in lapsed


def test_the_api_approves_only_the_digest_that_it_is_given(cast):
    second, address = Caller(cast.second, "publish"), Caller(cast.editor, "draft").draft(curve(40))
    checks = second.read(f"{address}checks/")
    assert [(e["starts"], e["ends"], e["in_words"]) for e in checks["easings"]] == [
        (None, None, False)
    ]

    assert "approval" in faults(second.post(f"{address}approve/", {"confirmed": "0" * 16}), 409)
    assert second.post(f"{address}approve/", {"confirmed": checks["digest"]}).status_code == 200


def test_a_request_to_void_is_for_the_easings_that_were_asked(cast):
    lines = [span(5, 6, key="ten", mph=10), span(5, 6, key="thirty", mph=30)]
    slow = loaded(order(kind="track_bulletin", heading={"form": "A"}, restrictions=lines))
    asked = void(slow, cast.superintendent, "ten")
    void(slow, cast.superintendent, "thirty")

    with pytest.raises(RefusedError, match="has changed since"):
        voiding.approve_void(asked, by=cast.second, now=START)

    voiding.approve_void(void(slow, cast.superintendent, "ten"), by=cast.second, now=START)
    assert acts.speeds(0, mp="5.5") == [49]


def test_whoever_made_a_token_is_the_author_of_its_drafts_and_voids(demo, cast):
    system(demo, cast.second)  # another token of the same system, which is not the one used
    car, maker = system(demo, cast.superintendent), Caller(cast.superintendent, "publish")
    address = car.draft(curve(40))
    void_address = f"{DEMO}bulletins/{car.publish(ledger.slow_order())['id']}/void/"
    assert car.post(void_address, CONFIRMED).status_code == 202

    for each in (address, void_address):
        assert "approval" in faults(maker.post(f"{each}approve/"), 409)
        assert Caller(cast.second, "publish").post(f"{each}approve/").status_code == 200


def test_an_approver_and_his_system_are_one_person(demo, cast):
    draft = ledger.draft(curve(40))
    publishing.approve(draft, by=cast.superintendent, now=timezone.now())

    refused = system(demo, cast.superintendent).post(
        f"{DEMO}bulletins/{draft.pk}/publish/", CONFIRMED
    )

    assert "approval" in faults(refused, 409)


def test_an_author_stays_one_when_another_edits_after_him(cast):
    draft = drafted(curve(40), cast.editor)
    for by in (cast.superintendent, cast.editor):
        drafting.set_heading(draft, draft.heading, by=by, now=START)

    with pytest.raises(RefusedError, match="other than its author"):
        publishing.approve(draft, by=cast.superintendent, now=START)


def test_awaiting_my_approval_leaves_out_my_own_requests(demo, cast):
    me, car = cast.superintendent, system(demo, cast.superintendent)
    own = ledger.draft(curve(40) | {"title": "Mine"}, me)
    publishing.ask_approval(own, by=me, now=timezone.now(), reason="Relaid")
    for title, document in (("Raise by car", curve(45)), ("Slow by car", ledger.slow_order())):
        car.post(f"{car.draft(document | {'title': title})}ask-approval/", {"reason": "Measured"})
    slow = ledger.publish(ledger.slow_order("7", "8"))
    voiding.void(Bulletin.objects.get(pk=slow.pk), by=me, now=timezone.now(), **CONFIRMED)

    titles = ("Mine", "Raise by car", "Slow by car", "Void Track Bulletin")
    mine, waiting = awaiting(me).split("Waiting for a second superintendent")

    assert [title for title in titles if title in mine] == ["Slow by car"]
    assert "Void Track Bulletin" in waiting
    assert all(title in awaiting(cast.second) for title in titles)


@pytest.mark.parametrize("when", [None, 2])
@pytest.mark.parametrize("part", [{"to": "10.9"}, {"train": "freight"}])
def test_an_approval_lapses_when_what_covered_part_of_the_easing_goes(cast, part, when):
    by = cast.superintendent
    issue(order(restrictions=[span(10, 11, key="twin", mph=25) | part]), by)
    draft = drafted(order(cancel=["curve"]), by)
    publishing.approve(draft, by=cast.second, now=START)
    issue(order(on=when, cancel=["twin"]), by)

    with pytest.raises(RefusedError, match="must be approved again"):
        publish(draft, by)
    assert acts.speeds(3) == [25]


def test_an_approval_outlasts_a_new_slow_order_and_an_expiry_on_the_eased_track(cast):
    loaded(order(until=1, restrictions=[span(10, "10.2", mph=10)]))
    draft = drafted(curve(40, on=2), cast.superintendent)
    publishing.approve(draft, by=cast.second, now=START)
    loaded(order(restrictions=[span("10.8", 11, mph=10)]))

    assert not publish(draft, cast.superintendent, now=day(1)).is_draft


def test_a_void_is_not_approved_once_the_curve_under_it_is_gone(cast):
    by, lines = cast.superintendent, [span(9, 12, mph=10)]
    slow = loaded(order(kind="track_bulletin", heading={"form": "A"}, restrictions=lines))
    asked = void(slow, by)
    seen = voiding.review_void(slow, None, START).digest
    cancel = drafted(order(cancel=["curve"]), by)
    assert [each.code for each in publishing.review(cancel, START).warnings] == [
        "left_to_temporary"
    ]
    publish(cancel, by)

    for confirmed in (False, seen):
        with pytest.raises(RefusedError, match="has changed since"):
            voiding.approve_void(asked, by=cast.second, now=START, confirmed=confirmed)


def test_the_home_page_says_that_an_approval_has_lapsed(cast):
    ledger.publish(TWIN)
    draft = ledger.draft(order(cancel=["curve"]), cast.superintendent)
    publishing.approve(draft, by=cast.second, now=timezone.now())
    assert "ready to publish" in awaiting(cast.second)

    ledger.publish(order(cancel=["twin"]))

    for each in (cast.superintendent, cast.second):
        text = desk(each, "index").text
        assert "Its approval has lapsed." in text and "Approved" not in text


@pytest.mark.parametrize(
    ("cover", "change"),
    [
        (
            {"from": "10", "to_station": "Birch"},
            {"stations": [{"key": "birch", "name": "Birch", "mp": "11"}]},
        ),
        ({"from": "10", "to": "15", "direction": "west"}, {"directions": ["east", "west"]}),
    ],
)
def test_an_approval_lapses_when_a_new_layout_moves_its_cover(cast, cover, change):
    by = cast.superintendent
    loaded(order(restrictions=[span(5, 20, key="long", mph=20), {"mph": 20, **cover}]))
    draft = drafted(order(cancel=["long"]), by)
    publishing.approve(draft, by=cast.second, now=START)
    issue(order(**change), by)

    with pytest.raises(RefusedError, match="must be approved again"):
        publish(draft, by)


def test_an_approval_outlasts_a_lower_cover_and_the_void_of_what_is_only_beside_it(cast):
    by, beside = cast.superintendent, [span(11, 12, mph=10), span(10, 11, mph=5, track="siding")]
    loaded(order(restrictions=[span(10, "10.5", key="twin", mph=25)]))
    slow = loaded(order(kind="track_bulletin", heading={"form": "A"}, restrictions=beside))
    draft = drafted(curve(40), by)
    publishing.approve(draft, by=cast.second, now=START)
    issue(order(restrictions=[span(10, "10.5", key="twin", mph=20)]), by)
    voiding.approve_void(void(slow, by), by=cast.second, now=START)

    assert not publish(draft, by).is_draft
