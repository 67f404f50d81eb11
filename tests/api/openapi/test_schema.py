import pytest
import schemathesis
import yaml
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from tests.support import api, ledger

CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


def test_the_schema_is_served_as_json_and_as_yaml(client):
    served = client.get("/api/v1/schema/").json()
    assert served == yaml.load(client.get("/api/v1/schema/?format=yaml").content, yaml.CSafeLoader)
    assert served["paths"].keys() == api.schema()["paths"].keys()


def test_every_operation_is_described_and_every_example_fits():
    for path, operations in api.schema()["paths"].items():
        for operation in operations.values():
            assert operation["description"], path
            assert any(status.startswith("2") for status in operation["responses"]), path
            assert all(parameter["description"] for parameter in operation["parameters"]), path
            for body in operation["responses"].get("200", {}).get("content", {}).values():
                # A shape with none of these would let any answer pass.
                assert body["schema"].keys() & {"type", "$ref", "anyOf"}, path
    shown = [
        shape for shape in api.schema()["components"]["schemas"].values() if "examples" in shape
    ]
    assert shown
    for shape in shown:
        api.validator(shape).validate(shape["examples"][0])


@pytest.fixture
def application(db):
    """The site, on the test's own transaction, as Django's test client has it."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield get_wsgi_application()
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def test_schemathesis_finds_no_server_error_and_no_mismatch(application, publisher):
    order, draft = ledger.publish(ledger.slow_order()), ledger.draft(ledger.slow_order())
    schema = schemathesis.openapi.from_dict(api.schema())
    schema.app = application
    real = {"railroad": "demo", "subdivision": "hill", "line": order.entries.get().pk}
    real |= {"number": "SI-14", "term": "snow"}
    statuses = set()

    for found in schema.get_all_operations():
        operation = found.ok()
        on_draft = operation.method != "get" or "checks" in operation.path
        bulletin = draft if on_draft and "void" not in operation.path else order
        known = real | {"bulletin": bulletin.pk}
        # Made-up slugs would end every request at a 404.
        route = {name: value for name, value in known.items() if f"{{{name}}}" in operation.path}
        modes = (operation.as_strategy(mode, path_parameters=route) for mode in GenerationMode)

        @settings(max_examples=4, suppress_health_check=list(HealthCheck))
        @given(st.one_of(*modes))
        def call(case):
            headers = {"Authorization": f"Bearer {publisher.secret}", "Accept-Encoding": "identity"}
            statuses.add(case.call_and_validate(headers=headers, checks=CHECKS).status_code)

        call()
    assert {200, 400} <= statuses


def test_the_reference_page_shows_the_schema_and_can_call_it(page, demo):
    page.goto("/api/v1/")
    page.get_by_text("List railroads", exact=True).click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    answer = page.locator(".live-responses-table .highlight-code").first
    assert "Demo Lines" in answer.inner_text()
