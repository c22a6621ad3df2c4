from contextlib import ExitStack

import pytest

from storage.store import Store
from tests.databases import ENGINES, new_database, new_postgres


@pytest.fixture(params=ENGINES)
def url(request, tmp_path):
    with new_database(request.param, tmp_path) as url:
        yield url


@pytest.fixture
def postgres_url():
    with new_postgres() as url:
        yield url


@pytest.fixture
def open_store(tmp_path):
    with ExitStack() as stack:
        yield lambda url: stack.enter_context(Store.open(url, tmp_path))


@pytest.fixture
def store(url, open_store):
    return open_store(url)
