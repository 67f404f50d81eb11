from instructions.models import Railroad
from tests.support import ledger
from tests.support.api import CONFIRMED, DEMO, HILL, Caller, faults, keys

RAISE = ledger.order(restrictions=[{"key": "curve", "from": "10.0", "to": "11.0", "mph": 35}])


def speeds(caller):
    return {row["key"]: row["mph"] for row in caller.read(HILL)["restrictions"]}


def test_a_system_raises_a_slow_order_and_voids_one_line(demo):
    car = Caller("Geometry car", "publish")
    lines = [{"key": key, "mp": mp, "mph": 10} for key, mp in (("one", "5.0"), ("two", "6.0"))]
    order = ledger.order(kind="track_bulletin", heading={"form": "A"}, restrictions=lines)
    address = car.draft(order)
    published = car.post(f"{address}publish/").json()
    assert published["status"] == "in_force"
    assert published["publication"]["by"] == "Geometry car (system)"
    assert car.post(f"{address}publish/").json() == published

    void = f"{address}lines/{published['lines'][0]['id']}/void/"
    assert keys(car.read(void)["changes"]["removed"]) == ["one"]
    assert {"reason", "confirmed"} <= faults(car.post(void)).keys()
    assert car.post(void, CONFIRMED).json()["status"] == "in_force"
    assert speeds(car).keys() == {"maximum", "curve", "two"}
    assert "already void" in faults(car.post(void, CONFIRMED), 409)["void"]
    faults(car.post(f"{address}lines/0/void/", CONFIRMED), 404)
    assert "line" in faults(car.post(f"{address}void/", CONFIRMED | {"line": 1}))
    assert car.post(f"{address}void/", CONFIRMED).json()["status"] == "void"


def test_raising_a_speed_needs_a_reason_and_a_confirmation(publisher):
    address = publisher.draft(RAISE)
    checks = publisher.read(f"{address}checks/")
    assert keys(checks["easings"]) == keys(checks["changes"]["changed"]) == ["curve"]
    publish = f"{address}publish/"
    assert {"reason", "confirmed"} <= faults(publisher.post(publish)).keys()
    for confirmed in ("0" * 16, "yes", [], False):
        assert "confirmed" in faults(publisher.post(publish, CONFIRMED | {"confirmed": confirmed}))
    assert speeds(publisher)["curve"] == 25
    publisher.post(publish, CONFIRMED | {"confirmed": checks["digest"]})
    assert speeds(publisher)["curve"] == 35


def test_an_easing_waits_for_a_second_person(publisher, cast):
    Railroad.objects.update(needs_approval=True)
    second, address = Caller(cast.second, "publish"), publisher.draft(RAISE)
    assert "approval" in faults(publisher.post(f"{address}publish/", CONFIRMED), 409)
    asked = publisher.post(f"{address}ask-approval/", {"reason": "Realigned"})
    assert asked.json()["approval_asked_at"]
    assert "approval" in faults(publisher.post(f"{address}approve/"), 409)
    faults(Caller("Dispatch", "publish").post(f"{address}approve/"), 403)
    assert second.post(f"{address}approve/").json()["approved_by"] == "second"

    edited = publisher.put(address, RAISE, headers={"If-Match": asked["ETag"]})
    assert edited.json()["approved_by"] is None
    faults(second.post(f"{address}approve/", headers={"If-Match": asked["ETag"]}), 412)
    second.post(f"{address}approve/", headers={"If-Match": edited["ETag"]})
    published = publisher.post(f"{address}publish/", CONFIRMED).json()
    assert published["publication"]["approved_by"] == "second"


def test_a_slow_order_never_waits_but_its_void_does(publisher, cast):
    Railroad.objects.update(needs_approval=True)
    second = Caller(cast.second, "publish")
    void = f"{DEMO}bulletins/{publisher.publish(ledger.slow_order(key='slow'))['id']}/void/"
    faults(second.post(f"{void}approve/"), 409)
    assert publisher.post(void, CONFIRMED).status_code == 202
    assert "approval" in faults(publisher.post(f"{void}approve/"), 409)
    assert speeds(publisher)["slow"] == 10
    assert second.post(f"{void}approve/").json()["voids"][0]["approved_by"] == "second"
    assert "slow" not in speeds(publisher)
