"""A release's .keys file has a line for each key of policy.toml, and for each phrase with its blanks. None may go."""

from pathlib import Path

import pytest

from commands.inputs import WeatherAlert, WeatherReport
from policies.settings import Policy
from policies.wording import phrase
from storage.folder.reading import Reading
from tests.firehouse import Firehouse
from tests.folders import Folder

SCHEMA = Policy.model_json_schema()


@pytest.fixture(params=sorted(Path(__file__).parents[1].glob("released/*.keys")), ids=lambda release: release.stem)
def released(request):
    lines = request.param.read_text(encoding="utf-8").splitlines()
    return {key: blanks for key, *blanks in map(str.split, lines)}


def keys_in(node, prefix=""):
    """Names that a department chooses, such as a chain's, are left out of the path."""
    if "$ref" in node:
        node = SCHEMA["$defs"][node["$ref"].rpartition("/")[2]]
    for key, inner in node.get("properties", {}).items():
        yield prefix + key
        yield from keys_in(inner, f"{prefix}{key}.")
    for inner in (*node.get("anyOf", ()), node.get("items"), node.get("additionalProperties")):
        if isinstance(inner, dict):
            yield from keys_in(inner, prefix)


def test_every_released_setting_is_still_one(released):
    settings = {key for key in released if not key.startswith("wording.")}
    assert settings and not settings - set(keys_in(SCHEMA))


def test_a_policy_may_replace_every_released_phrase_and_use_all_its_blanks(released, tmp_path):
    ours = {key: " ".join(["Ours:", *blanks]) for key, blanks in released.items() if key.startswith("wording.")}
    reading = Reading(Folder(tmp_path / "town").policy("\n".join(f'{key} = "{ours[key]}"' for key in ours)).path)
    assert not [str(problem) for problem in reading.problems if "wording" in str(problem)]
    assert {key: phrase(reading.policy, key.removeprefix("wording."), {}) for key in ours} == ours


def test_a_departments_words_for_a_notice_with_no_end_serve_for_a_weather_warning_too():
    house = Firehouse("carroll", policy='[wording.notice]\nstanding = "No. {number} stands"')
    house.at("10:00")
    assert house.give(WeatherReport((WeatherAlert("a", "Flood Warning", "Severe"),))).sent("#bulletin", "No. 1 stands")
