import json
import subprocess
import sys
from datetime import datetime

import pytest
from typer.testing import _NamedTextIOWrapper

from tests.mailing import MAIL_TOML, SAMPLES, dispatch, message, samples_of, teach_samples, watchdesk
from tests.serving import ROOT, department_folder

VALUES = ("--incident=F100", "--type=HOUSE FIRE", "--address=10 MAIN ST", "--units=E91,E71")


@pytest.fixture
def folder(tmp_path):
    return department_folder(tmp_path)


@pytest.fixture
def saved(tmp_path):
    (tmp_path / "call.eml").write_bytes(message(dispatch()))
    return tmp_path / "call.eml"


@pytest.mark.parametrize("name", sorted(path.name for path in SAMPLES.iterdir() if path.is_dir()))
def test_each_sample_format_is_learnt_from_one_example_read_exactly_and_paged_once(name, folder, tmp_path):
    teach_samples(folder, name)
    samples = samples_of(name)
    printed = watchdesk("mail", "read", folder, *(path for path, _, _ in samples), "--json").stdout
    for (path, wanted, note), read in zip(samples, map(json.loads, printed.splitlines()), strict=True):
        wanted = wanted | {key: note[key] for key in ("working",) if key in note}
        assert {key: read.get(key) or None for key in wanted} == {k: v or None for k, v in wanted.items()}, path.name

    script = tmp_path / "mail.drill"
    script.write_text(
        "".join(f"date {n['arrives'][:10]}\n{n['arrives'][11:19]} mail {path}\n" for path, _, n in samples)
    )
    results = map(json.loads, watchdesk("drill", folder, script, "--json").stdout.splitlines())
    pages = [
        m for result in results for m in result["messages"] if m["to"] == "#bulletin" and m["loud"] and not m["edit"]
    ]
    assert len(pages) == 1


def test_learning_shows_the_reading_and_check_states_the_format_back(folder, saved):
    shown = watchdesk("mail", "learn", folder, saved, *VALUES).output
    assert "E91 (Engine 91), E71 (Engine 71)" in shown
    assert 'address = {label = "ADDR:"}' in (folder / "mail.toml").read_text()
    checked = watchdesk("check", folder).output
    assert 'The address is after the label "ADDR:".' in checked
    assert "cad@ecc.example" in checked and "assumed back" in checked


def test_learning_again_adds_to_the_file_and_keeps_what_a_person_wrote(folder, saved):
    (folder / "mail.toml").write_text(f"# Ask Pat.\n{MAIL_TOML}\n[assumed_back]\nminutes = 25  # ours\n")
    watchdesk("mail", "learn", folder, saved, *VALUES, "--sender=Backup@ecc.example")
    teach_samples(folder, "slash-delimited")
    written = (folder / "mail.toml").read_text()
    assert "# Ask Pat." in written and "minutes = 25  # ours" in written and "backup@ecc.example" in written
    assert written.count("[[format]]") == 2
    assert "10 MAIN ST" in watchdesk("mail", "read", folder, saved).output


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--address=10 MIAN ST"], '--address "10 MIAN ST" is not in the message. Did you mean "10 MAIN ST"?'),
        (["--units=E9"], '--units "E9" is not in the message'),
        (["--units=E91"], "Give every unit"),
        (["--type=HOUSE FIRE"], "Give at least one of"),
        ([*VALUES, "--closed"], "No word in the message shows --closed"),
        ([], '--incident "F100" --address "10 MAIN ST" --type "HOUSE FIRE" --units "E91,E71"'),
    ],
)
def test_what_cannot_be_learnt_is_explained_and_writes_nothing(folder, saved, flags, words):
    result = watchdesk("mail", "learn", folder, saved, *flags)
    assert result.exit_code and words in result.output
    assert not (folder / "mail.toml").exists()


def test_at_a_terminal_it_offers_its_guesses(folder, saved, monkeypatch):
    monkeypatch.setattr(_NamedTextIOWrapper, "isatty", lambda _: True)
    result = watchdesk("mail", "learn", folder, saved, typed="\n" * 8)
    assert "Address, without the town [10 MAIN ST]" in result.output
    assert 'units = {label = "UNIT:"' in (folder / "mail.toml").read_text()


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('label = "ADDR:"', 'lable = "ADDR:"', 'line 7: "lable" is not a key here.\n    Did you mean "label"?'),
        ('label = "ADDR:"', "field = 2", "needs the format's separator"),
        ('label = "ADDR:"', 'after = "{town}"', "{town} stands for nothing"),
        ('"ADDR:"', '"ADDR:', "line 7"),
    ],
)
def test_check_finds_a_slip_in_the_file(folder, old, new, words):
    (folder / "mail.toml").write_text(MAIL_TOML.replace(old, new))
    result = watchdesk("check", folder)
    assert result.exit_code == 1 and words in result.output


def test_a_drill_finds_a_message_beside_itself_and_names_one_that_is_missing(folder, saved):
    (folder / "mail.toml").write_text(MAIL_TOML)
    script = saved.with_name("mail.drill")
    script.write_text("14:00 mail call.eml\n")
    assert json.loads(watchdesk("drill", folder, script, "--json").stdout)["state"]["incidents"]
    script.write_text("14:00 mail call.eml\n14:01 mail gone.eml\n")
    result = watchdesk("drill", folder, script)
    assert (result.exit_code, result.stdout) == (2, "") and "line 2" in result.output


@pytest.mark.parametrize(("date", "paged"), [("", True), ("date 2026-04-01", True), ("date 2026-03-02", False)])
def test_a_drill_plays_a_saved_fire_as_new_unless_it_is_set_later_on_that_day(folder, saved, date, paged):
    (folder / "mail.toml").write_text(MAIL_TOML)
    saved.write_bytes(message(dispatch(kind="WORKING FIRE"), sent=datetime.fromisoformat("2026-03-02T09:00-05:00")))
    script = saved.with_name("mail.drill")
    script.write_text(f"{date}\n14:00 mail call.eml\n")
    assert ("#bulletin, LOUD" in watchdesk("drill", folder, script).stdout) is paged


def test_guesses_pass_over_a_signature_a_date_and_a_phone_number(folder, saved):
    text = "Sent 2026-03-02. Ring 410-555-0190.\nE260302-0141\nE91\n\n-- \nCounty 911, 1 Signal Tower Way"
    saved.write_bytes(message(text, subject="HOUSE FIRE at 10 MAIN ST"))
    offered = '--incident "E260302-0141" --address "10 MAIN ST" --type "HOUSE FIRE" --units "E91"'
    assert offered in watchdesk("mail", "learn", folder, saved).output


def test_reading_refuses_a_large_file_and_goes_on(folder, saved):
    (folder / "mail.toml").write_text(MAIL_TOML)
    saved.with_name("large.eml").write_bytes(b"x" * 2_000_000)
    result = watchdesk("mail", "read", folder, saved.with_name("large.eml"), saved, "--json")
    assert result.exit_code == 1 and "over 1 MB" in result.stderr
    assert [json.loads(line)["dispatch"] for line in result.stdout.splitlines()] == [False, True]


def test_a_department_without_mail_loads_no_reader():
    code = "import sys, bot.cli.serve; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert not [name for name in loaded.split() if name.startswith(("imapclient", "tomlkit", "policies.mail"))]


def test_learning_leaves_another_programs_mail_toml_as_it_is(folder, saved):
    (folder / "mail.toml").write_text("[smtp]\nport = 25\n")
    result = watchdesk("mail", "learn", folder, saved, *VALUES)
    assert result.exit_code == 1 and "Move it" in result.output
    assert (folder / "mail.toml").read_text() == "[smtp]\nport = 25\n"
