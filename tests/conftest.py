import pkgutil

import pytest
from django.db.backends.postgresql.operations import DatabaseOperations
from hypothesis import HealthCheck, settings

from portal import gc_tuning
from portal.postgres.triggers import triggers_suspended
from tests import fixtures

pytest_plugins = [
    module.name for module in pkgutil.iter_modules(fixtures.__path__, "tests.fixtures.")
]

gc_tuning.run_less_often()

# The same examples on every run, and no failure for being slow on a busy machine.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _flush_past_the_ledgers_triggers():
    """Django empties the tables after a transactional test, which the ledger would refuse."""
    flush = triggers_suspended()(DatabaseOperations.execute_sql_flush)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(DatabaseOperations, "execute_sql_flush", flush)
        yield


@pytest.fixture(autouse=True)
def _no_template_record(monkeypatch):
    """The test client copies the context for every template rendered, and the tests read HTML."""
    monkeypatch.setattr("django.test.client.store_rendered_templates", lambda *_, **__: None)
