import pytest

from tests.folders import Folder


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path / "department")
