import re

import pytest

from policies.roster import Duty, Service, UnitType
from policies.wording import blanks, built_in
from storage.folder import TEMPLATES
from tests.folders import Folder

FORMS = {
    "a byte-order mark": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "a Windows code page": lambda text: text.encode("cp1252"),
    "curly quotes": lambda text: re.sub('"([^"\n]*)"', r"“\1”", text),
    "no-break spaces": lambda text: text.replace(" ", "\xa0"),
}


@pytest.mark.parametrize("form", FORMS)
def test_the_policy_is_the_same_with(tmp_path, form):
    folder = Folder(tmp_path, "howard")
    clean = folder.load().policy
    assert folder.write("policy.toml", FORMS[form](folder.text("policy.toml"))).load().policy == clean


def test_curly_quotes_inside_a_text_are_kept(folder):
    assert folder.policy('name = "The “Rock” and O’Neil’s"').load().policy.name == "The “Rock” and O’Neil’s"


def test_notepads_extra_extension_is_accepted_but_not_beside_the_real_file(folder):
    folder.write("policy.toml.txt", 'timezone = "America/Denver"')
    assert "policy.toml and policy.toml.txt are both here" in folder.refusal()
    (folder.path / "policy.toml").unlink()
    assert folder.load().policy.timezone == "America/Denver"


def test_stations_and_keywords_are_read_as_the_rosters_are(folder):
    folder.policy(
        '[chains.chiefs]\nsteps = [{ role = "mdo", duty = "On Call" }]\n[crews]\nPumper = 3\n'
        '[coverage.engine]\npriority.order = ["01", 2.0, "Station 3"]\nstand_by.one_of = { "04" = [5] }'
    )
    policy = folder.load().policy
    assert policy.chains["chiefs"].steps[0].duty is Duty.ON_CALL
    assert policy.crews == {UnitType.ENGINE: 3}
    assert policy.coverage[Service.ENGINE].priority.order == ("1", "2", "3")
    assert policy.coverage[Service.ENGINE].stand_by.one_of == {"4": ("5",)}


def test_a_station_that_left_the_roster_leaves_the_policy_with_a_warning(folder):
    folder.policy(
        "[coverage.engine]\npriority.order = [1, 99, 2]\none_of.stations = [98]\n"
        "[coverage.engine.stand_by.all_of]\n97 = [1]\n2 = [96]\n3 = [95, 4]"
    )
    warnings = []
    rules = folder.load(warnings.append).policy.coverage[Service.ENGINE]
    assert (rules.priority.order, rules.one_of, rules.stand_by.all_of) == (("1", "2"), None, {"3": ("4",)})
    assert len(warnings) == 5
    assert "policy.toml, line 3: Station 99 is not in stations.csv" in warnings[0]


@pytest.mark.parametrize("template", TEMPLATES)
def test_every_templates_policy_starts_on_a_roster_of_one_station(folder, tmp_path, template):
    folder.write("policy.toml", Folder(tmp_path / "other", template).text("policy.toml"))
    folder.write("stations.csv", "station\nHQ\n").write("units.csv", "unit,type,station\nEngine 1,engine,HQ\n")
    rules = folder.load().coverage(Service.ENGINE)
    assert (*rules.priority.minimum, *rules.priority.order, *rules.givers.excepted) == ()


@pytest.mark.parametrize(
    ("text", "line", "says"),
    [
        ("[approvals]\nstep_minuts = 3", 3, 'Did you mean "step_minutes"?'),
        ("[aprovals]\nstep_minutes = 3", 2, 'Did you mean "approvals"?'),
        ("[digest]\nstep_minutes = 3", 3, "It belongs under [approvals]."),
        ("[coverage.engien]\napproval = true", 2, 'Did you mean "engine"?'),
        ('[approvals]\nstep_minutes = "3 min"', 3, "Write a number"),
        ("[approvals]\nstep_minutes = -3", 3, "above 0"),
        ("[approvals]\nstep_minutes = true", 3, "is not a number"),
        ('digest = "0800"', 2, "or as { key = value }"),
        ("[travel]\nspeed_kmh = inf", 3, "is not a number"),
        ('[digest]\ntimes = "0800"', 3, "square brackets"),
        ('[digest]\ntimes = [\n  "0800",\n  "2500",\n]', 5, "24-hour time"),
        ('[chains.chiefs]\nsteps = [\n{ role = "a" },\n{ role = "b", duty = "oncal" },\n]', 5, '"on-call"?'),
        ('[chains.chiefs]\nsteps = [{ rol = "a" }]', 3, 'Did you mean "role"?'),
        ('[[reminders]]\ntext = "a"\n[[reminders]]\ntext = "b"\ndays = ["noday"]', 6, "mon, tue"),
        ('[[reminders]]\ntext = "a"\n[[reminders]]\ndays = ["mon"]', 4, "reminders.text is missing"),
        ('[morning_report]\nask = "0900"', 2, "in that order"),
        ('[coverage.engine]\nchain = "cheifs"', 3, 'Did you mean "chiefs"?'),
        ('[chains.bosses]\nsteps = [{ role = "a" }]', 2, 'Rename a chain to "chiefs"'),
        ("[incidents.task_force_transfer]\nalarm = 3", 2, 'no task force "structure"'),
        ('[words.commands]\noos = "status"', 2, "Slack's own command"),
        ("name = Our Department", 2, 'name = "Our Department"'),
        ("[third_run]\napproval = Yes", 3, "true or false"),
        ("[morning_report]\nask = 0700", 3, 'ask = "0700"'),
        ('name = "a"\nname = "b"', 3, "already set"),
        ("[coverage.engine\napproval = true", 2, "square brackets"),
        ('[digest]\ntimes = ["0800",\n[cad]', 4, "list that starts on line 3"),
    ],
)
def test_a_fault_is_told_once_with_its_line_and_fix(folder, text, line, says):
    refusal = folder.policy(text).refusal()
    assert refusal.count("error: ") == 1
    assert f"policy.toml, line {line}: " in refusal
    assert says in refusal


def test_a_misspelt_time_zone_gets_the_one_that_was_meant(folder):
    assert 'Did you mean "America/Chicago"?' in folder.write("policy.toml", 'timezone = "Central"').refusal()


def test_broken_lines_do_not_hide_the_faults_after_them(folder):
    refusal = folder.policy("name = Ours\ncontact = Them\n[cad]\nsilent = 1\n[digest]\ntimes = 8").refusal()
    assert re.findall(r"policy.toml, line (\d+)", refusal) == ["2", "3", "5", "7"]


def test_wrong_wording_gives_way_to_the_built_in_phrase(folder):
    table, key = next((table, key) for table, keys in built_in().items() for key in keys if blanks(keys[key]))
    folder.policy(f'[wording.{table}]\n{key} = "{{nonesuch}}"\n{key}x = "Go"\n[wording.nonesuch]\na = "b"')
    warnings = []
    assert folder.load(warnings.append).policy.wording == {table: {}}
    assert "line 3" in warnings[0] and "nothing to put in {nonesuch}" in warnings[0]
    assert f'Did you mean "{key}"?' in warnings[1]
    assert 'no table "nonesuch"' in warnings[2]
