import pytest


@pytest.fixture(autouse=True)
def _no_faults(no_faults):
    return no_faults
