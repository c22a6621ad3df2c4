import logging

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
pytest.register_assert_rewrite("tests.firehouse")


@pytest.fixture
def no_faults(caplog):
    """The desk survives a failing rule and logs it. A scenario must not pass that way."""
    yield
    assert not [record.exc_text for record in caplog.get_records("call") if record.levelno >= logging.ERROR]
