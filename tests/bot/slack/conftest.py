import pytest

from tests.serving import serving


@pytest.fixture(params=["http", "socket"])
async def shift(request, tmp_path):
    """A real `serve`, once by each transport."""
    async with serving(tmp_path, socket=request.param == "socket") as shift:
        yield shift


@pytest.fixture
async def http(tmp_path):
    async with serving(tmp_path) as shift:
        yield shift
