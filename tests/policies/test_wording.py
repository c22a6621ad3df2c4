import ast
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pytest

from commands.verbs.verb import all_verbs
from policies.board import RequestStatus, Status, TransferStatus
from policies.checks.references import ALERT_BLANKS, ALERT_PHRASES
from policies.cover.objections import Against
from policies.phrasebook import VERBS, built_in
from policies.roster import Duty, Service
from policies.wording import blanks
from storage.folder import TEMPLATES
from tests.firehouse import Firehouse

ROOT = Path(__file__).parents[2]
SOURCES = [path for package in ("bot", "commands", "policies", "storage") for path in (ROOT / package).rglob("*.py")]
PHRASES = {f"{table}.{name}": text for table, phrases in built_in().items() for name, text in phrases.items()}


# Every key that is put together as the code runs, by the text before its variable part.
COMPUTED = {
    "status.": [status.name.lower() for status in Status],
    "service.": list(Service),
    "progress.": [status.name.lower() for status in TransferStatus],
    "outcome.": [status for status in RequestStatus if status is not RequestStatus.PENDING],
    "against.": list(Against),
    "duty.": [duty.name.lower() for duty in Duty],
    "notice.": ["weather", "road", "announce"],
    "help.": [verb for verb in VERBS if verb != "watchdesk"],
    "slash.": VERBS,
    "usage.": VERBS,
}
FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
KEY_ARGUMENT = {"say": 0, "Refusal": 0, "phrase": 1}


@dataclass(frozen=True)
class Use:
    where: str
    keys: tuple
    values: frozenset


def keys_of(node):
    """Nothing for a function that only passes on its caller's key."""
    match node:
        case ast.Constant(value=key):
            return (key,)
        case ast.JoinedStr(values=[ast.Constant(value=lead), _]):
            return tuple(lead + name for name in COMPUTED[lead])
        case ast.IfExp():
            return keys_of(node.body) + keys_of(node.orelse)
    assert ast.unparse(node) in ("key", "self.key"), f"this test cannot tell which phrase {ast.unparse(node)} is"
    return ()


def values_of(call, function):
    """The names that a call fills in. `**values` must be a dictionary written out in the same function."""
    assigned = {ast.unparse(n.targets[0]): n.value for n in ast.walk(function) if isinstance(n, ast.Assign)}
    spread = [assigned[ast.unparse(keyword.value)] for keyword in call.keywords if keyword.arg is None]
    spread += [argument for argument in call.args if isinstance(argument, ast.Dict)]
    names = {keyword.arg for keyword in call.keywords} | {key.value for each in spread for key in each.keys}
    return frozenset(names - {None, "buttons", "form"})


@cache
def uses():
    found = set()
    for path in SOURCES:
        functions = (n for n in ast.walk(ast.parse(path.read_text(encoding="utf-8"))) if isinstance(n, FUNCTIONS))
        for function in functions:
            for call in (node for node in ast.walk(function) if isinstance(node, ast.Call)):
                at = KEY_ARGUMENT.get(getattr(call.func, "attr", getattr(call.func, "id", "")))
                if at is not None and (keys := keys_of(call.args[at])):
                    found.add(Use(f"{path.relative_to(ROOT)}:{call.lineno}", keys, values_of(call, function)))
    return sorted(found, key=lambda use: use.where)


def test_every_phrase_that_is_said_exists():
    assert [(use.where, key) for use in uses() for key in use.keys if key not in PHRASES] == []


def test_every_phrase_is_said_somewhere():
    assert PHRASES.keys() - {key for use in uses() for key in use.keys} == set()


def test_every_blank_is_filled():
    unfilled = [(use.where, key, blanks(PHRASES.get(key, "")) - use.values) for use in uses() for key in use.keys]
    assert [each for each in unfilled if each[2]] == []


def test_every_value_has_a_blank():
    def offered(key):
        return ALERT_BLANKS if key in ALERT_PHRASES else blanks(PHRASES.get(key, ""))

    unused = [(use.where, use.values.difference(*map(offered, use.keys))) for use in uses()]
    assert [each for each in unused if each[1]] == []


def test_each_slash_command_has_its_verb():
    assert [*all_verbs(), "watchdesk"] == list(VERBS)


def test_a_department_can_replace_a_phrase_and_a_crews_braces_stay_text():
    house = Firehouse("howard", policy='[wording.status]\nout = "10-7"')
    assert house.play("09:00 @crew1 /oos Squad 1 {unit} {0.__class__}").says("Squad 1 10-7: {unit} {0.__class__}")


@pytest.mark.parametrize("template", [name for name in TEMPLATES if name != "general"])
def test_no_departments_name_appears_in_the_code(template):
    assert [path for path in SOURCES if template in path.read_text(encoding="utf-8").casefold()] == []


def test_an_abbreviation_at_the_end_of_a_sentence_gets_one_full_stop():
    fire = (
        '{"id": "1", "unit": "E91", "status": "dispatched", "incident": {"location": "10 Main St.", "working": true}}'
    )
    [request] = Firehouse("howard").play(f"14:00 cad {fire}").sent("@bc1", "Move")
    assert "10 Main St.\n" in request.text and ".." not in request.text
