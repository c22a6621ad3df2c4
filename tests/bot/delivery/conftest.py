import pytest

from tests.serving import serving


@pytest.fixture
async def shift(tmp_path):
    async with serving(tmp_path) as shift:
        yield shift
