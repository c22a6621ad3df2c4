import subprocess
import sys

import pytest
from typer.testing import CliRunner

from bot.cli.main import application
from storage.folder import TEMPLATES, load_department, load_template
from tests.folders import facts


def init(*arguments):
    return CliRunner().invoke(application("init"), ["init", *map(str, arguments)])


@pytest.mark.parametrize("template", TEMPLATES)
def test_a_template_is_written_whole(tmp_path, template):
    zone = load_template(template).policy.timezone
    result = init(tmp_path / "new" / "ours", "--template", template, "--timezone", zone)
    assert result.exit_code == 0
    assert "watchdesk check" in result.output
    assert facts(load_department(tmp_path / "new" / "ours")) == facts(load_template(template))


@pytest.mark.parametrize(
    ("options", "zone", "source"),
    [
        ((), "America/Denver", "this computer's"),
        (("--timezone", "Europe/Dublin"), "Europe/Dublin", "as given"),
        (("--template", "woodlands"), "America/Chicago", "the template's"),
    ],
)
def test_it_says_which_time_zone_it_took(tmp_path, monkeypatch, options, zone, source):
    monkeypatch.setattr("tzlocal.get_localzone_name", lambda: "America/Denver")
    assert f"{zone} ({source})" in init(tmp_path, *options).output
    assert load_department(tmp_path).policy.timezone == zone


def test_a_host_with_no_time_zone_gets_utc_and_is_told(tmp_path, monkeypatch):
    monkeypatch.setattr("tzlocal.get_localzone_name", lambda: None)
    assert "UTC (this computer's could not be told)" in init(tmp_path).output


def test_an_existing_department_is_left_alone(tmp_path):
    (tmp_path / "policy.toml").write_text("ours")
    result = init(tmp_path)
    assert (result.exit_code, "already exists" in result.output) == (1, True)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("policy.toml", "ours")]


def test_rosters_that_are_already_there_are_kept(tmp_path):
    (tmp_path / "Units.xlsx").write_text("ours")
    assert "Kept your own units" in init(tmp_path).output
    assert {path.name for path in tmp_path.iterdir()} == {"Units.xlsx", "policy.toml", "stations.csv", "people.csv"}


@pytest.mark.parametrize(
    ("options", "says"),
    [(("--template", "nope"), "general, howard"), (("--timezone", "chicago"), 'Did you mean "America/Chicago"?')],
)
def test_a_wrong_option_writes_nothing(tmp_path, options, says):
    result = init(tmp_path / "ours", *options)
    assert (result.exit_code, says in result.output, list(tmp_path.iterdir())) == (1, True, [])


def test_a_file_in_the_folders_place_is_a_plain_refusal(tmp_path):
    (tmp_path / "ours").touch()
    assert "cannot be written" in init(tmp_path / "ours").output


def test_a_clean_folder_loads_without_the_heavy_readers():
    script = "import sys, storage.folder as f; f.load_template('general'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert {"charset_normalizer", "python_calamine"}.isdisjoint(loaded)
