import ast
import re
from pathlib import Path

import pytest

from policies.wording import blanks, built_in
from storage.folder import TEMPLATES
from tests.firehouse import Firehouse

ROOT = Path(__file__).parents[2]
SOURCES = [path for package in ("bot", "commands", "policies", "storage") for path in (ROOT / package).rglob("*.py")]
PHRASES = {f"{table}.{name}": text for table, phrases in built_in().items() for name, text in phrases.items()}


def nodes():
    return [node for path in SOURCES for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]


def test_every_phrase_that_is_said_exists_and_gets_its_blanks_filled():
    said = [
        call
        for call in nodes()
        if isinstance(call, ast.Call)
        and getattr(call.func, "attr", getattr(call.func, "id", "")) in ("say", "Refusal")
        and call.args
        and isinstance(call.args[0], ast.Constant)
    ]
    assert len(said) > 300
    for call in said:
        given = {keyword.arg for keyword in call.keywords}
        assert None in given or blanks(PHRASES[call.args[0].value]) <= given, call.args[0].value


def test_every_phrase_is_used():
    everything = nodes()
    texts = {node.value for node in everything if isinstance(node, ast.Constant)}
    computed = tuple(
        node.values[0].value
        for node in everything
        if isinstance(node, ast.JoinedStr) and re.fullmatch(r"\w+\.\w*", str(getattr(node.values[0], "value", "")))
    )
    assert [key for key in PHRASES if key not in texts and not key.startswith(computed)] == []


def test_a_department_can_replace_a_phrase_and_a_crews_braces_stay_text():
    house = Firehouse("howard", policy='[wording.status]\nout = "10-7"')
    assert house.play("09:00 @crew1 /oos Squad 1 {unit} {0.__class__}").says("Squad 1 10-7: {unit} {0.__class__}")


@pytest.mark.parametrize("template", [name for name in TEMPLATES if name != "general"])
def test_no_departments_name_appears_in_the_code(template):
    assert [path for path in SOURCES if template in path.read_text(encoding="utf-8").casefold()] == []
