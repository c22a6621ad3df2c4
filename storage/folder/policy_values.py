"""Validates the policy, and puts each refusal in a chief's words."""

import re
from collections.abc import Collection
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from policies.checks.findings import Finding, Severity, Subject, choose_from, quoted
from policies.checks.schema import dotted
from policies.settings import Policy
from storage.folder.zones import zone_fix

_STAND_IN = {"timezone": "America/New_York"}  # only for checking: nothing starts on a policy with a fault
_NUMBER = "Write a number, with no unit after it."
_WHOLE = "Write a whole number."
_YES_OR_NO = "Write true or false."
_TABLE = "Write it as a heading in square brackets, with its settings below it, or as {{ key = value }}."
_FIXES = {
    "float_type": _NUMBER,
    "float_parsing": _NUMBER,
    "int_type": _WHOLE,
    "int_parsing": _WHOLE,
    "int_from_float": _WHOLE,
    "bool_type": _YES_OR_NO,
    "bool_parsing": _YES_OR_NO,
    "model_type": _TABLE,
    "dict_type": _TABLE,
    "string_type": "Write it as one piece of text, in quotes.",
    "tuple_type": "Write a list in square brackets, even of one. A heading that repeats has two: [[reminders]].",
    "too_short": "Put at least one in the list.",
    "string_too_short": "Fill it in.",
    "greater_than": "Write a number above {gt:g}.",
    "greater_than_equal": "Write {ge:g} or more.",
    "less_than_equal": "Write {le:g} or less.",
}
_PATTERNS = {
    "channels": 'Write a channel name with no spaces, such as "dispatch".',
    "weather": 'Write a zone such as "MDZ005".',
    "words": "Write one word, in small letters, digits and hyphens.",
}


def validated(data: dict[str, Any]) -> tuple[Policy, list[Finding], list[Finding]]:
    """The policy less its faults, so that the rest can still be checked; its wrong values; and its missing keys."""
    faults: list[ErrorDetails] = []
    while True:
        try:
            policy = Policy.model_validate(data)
            break
        except ValidationError as refusal:
            errors = refusal.errors()
        # Errors in later rounds come only from the values that the first round removed.
        faults = faults or [error for error in errors if not _is_echo(error)]
        less = _STAND_IN | _without(data, {_culprit(error) for error in errors}, ())
        data = less if less != data else _STAND_IN
    wrong = [_finding(error) for error in faults if error["type"] != "missing"]
    return policy, wrong, [_finding(error) for error in faults if error["type"] == "missing"]


def _is_echo(error: ErrorDetails) -> bool:
    """A list is also called too short when its only item is wrong."""
    return error["type"] == "too_short" and bool(error["input"])


def _path(error: ErrorDetails) -> Subject:
    return tuple(key for key in error["loc"] if key != "[key]")


def _culprit(error: ErrorDetails) -> Subject:
    return _path(error)[:-1] if error["type"] == "missing" else _path(error)


def _without(value: Any, culprits: Collection[Subject], path: Subject) -> Any:
    if isinstance(value, dict):
        return {k: _without(v, culprits, (*path, k)) for k, v in value.items() if (*path, k) not in culprits}
    if isinstance(value, list):
        return [_without(v, culprits, (*path, at)) for at, v in enumerate(value) if (*path, at) not in culprits]
    return value


def _finding(error: ErrorDetails) -> Finding:
    path, value = _path(error), error["input"]
    if error["type"] == "missing":
        fault = f"{dotted(path)} is missing."
        fix = 'Add timezone = "America/New_York", or yours, at the top.' if path == ("timezone",) else "Add it."
    elif error["loc"][-1] == "[key]":
        fault, fix = f"{quoted(value)} cannot be a key of [{dotted(path[:-1])}].", fix_for(error)
    elif isinstance(value, dict | list):
        fault, fix = f"{dotted(path)} cannot be used as it is written.", fix_for(error)
    else:
        fault, fix = f"{dotted(path)} cannot be {quoted(value)}.", fix_for(error)
    return Finding(("policy", *path), fault, fix, Severity.FATAL)


def fix_for(error: ErrorDetails) -> str:
    context = error.get("ctx", {})
    if error["loc"] == ("timezone",):
        return zone_fix(str(error["input"]))
    if error["type"] in ("enum", "literal_error"):
        return choose_from(str(error["input"]), re.findall("'([^']*)'", context["expected"]))
    if error["type"] == "string_pattern_mismatch" and error["loc"][0] in _PATTERNS:
        return _PATTERNS[str(error["loc"][0])]
    if error["type"] in _FIXES:
        return _FIXES[error["type"]].format_map(context)
    advice = str(context.get("error", error["msg"]))
    return f"{advice[0].upper()}{advice[1:]}."
