import pytest


@pytest.mark.django_db(transaction=True)
def test_healthz_answers_when_the_database_does(client):
    assert client.get("/healthz").status_code == 200


def test_a_browser_reaches_the_live_server(page):
    assert page.goto("/healthz").text() == "ok\n"
