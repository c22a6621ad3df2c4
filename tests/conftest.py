import logging

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# Hypothesis mixes in constants from whichever of our modules are loaded, so a seed would not fix the examples.
providers._get_local_constants = lambda: providers._local_constants
pytest.register_assert_rewrite("tests.firehouse")


@pytest.fixture
def no_faults(caplog):
    """The desk survives a failing rule and logs it. A scenario must not pass that way."""
    yield
    assert not [record.exc_text for record in caplog.get_records("call") if record.levelno >= logging.ERROR]
