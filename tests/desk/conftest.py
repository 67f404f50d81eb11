import pytest


@pytest.fixture(autouse=True)
def _no_template_record(monkeypatch):
    """The test client copies the context for every widget rendered, and these tests read HTML."""
    monkeypatch.setattr("django.test.client.store_rendered_templates", lambda *_, **__: None)
