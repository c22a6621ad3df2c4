"""Folders that hold, for their own purposes, names to which a later release has given a meaning."""

import pytest

from tests.folders import Folder, facts


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path / "town")


@pytest.mark.parametrize(
    ("header", "cell"), [("Call volume", "High"), ("Annual calls", "about 900"), ("Post call", "x2")]
)
def test_a_column_of_notes_does_not_stop_the_department(folder, header, cell):
    before, warnings = facts(folder.load()), []
    assert facts(folder.cell("stations.csv", 2, header, cell).load(warnings.append)) == before
    assert cell in warnings[0]


@pytest.mark.parametrize("text", ['[smtp]\nhost = "mail.example.org"\n', "Ask Pat about the county's e-mail."])
def test_another_programs_mail_toml_is_ignored(folder, text):
    assert folder.write("mail.toml", text).load().mail is None


@pytest.mark.parametrize("text", ['[[fromat]]\nname = "county"\n', '[[format]\nname = "county"\n'])
def test_a_slip_in_our_own_mail_toml_is_still_refused(folder, text):
    assert "mail.toml" in folder.write("mail.toml", text).refusal()
