import pytest

from storage.folder import load_department
from tests.databases import ENGINES, new_database
from tests.doubles.slack import SlackDouble
from tests.serving import department_folder


@pytest.fixture
def folder(tmp_path):
    return department_folder(tmp_path)


@pytest.fixture
def slack(folder):
    with SlackDouble(load_department(folder)) as slack:
        yield slack


@pytest.fixture(params=ENGINES)
def url(request, folder):
    with new_database(request.param, folder) as url:
        yield url


@pytest.fixture
def send(slack):
    """A slash command, and the text of its answer."""
    return lambda handle, typed: slack.run(slack.member(handle).command(typed)).text
