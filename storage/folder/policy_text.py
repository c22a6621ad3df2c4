"""The text of policy.toml: what an editor did to it, where its syntax breaks, and which line holds a key."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from policies.checks.findings import Subject, quoted
from storage.folder.problems import Problem

# Proper strings and comments come first, so that the curly quotes inside them are left alone.
_TOKEN = re.compile(
    "|".join(
        (
            r'"{3}[\s\S]*?"{3}',
            r"'{3}[\s\S]*?'{3}",
            r'"(?:[^"\\\n]|\\.)*"',
            r"'[^'\n]*'",
            r"#.*",
            r'["“”„](?P<double>[^"“”\n]*)["“”]',
            r'[‘’](?P<single>[^"\n]*?)[‘’](?!\w)',
        )
    )
)
_ODD_SPACE = re.compile(r"[^\S\n\t ]|\u200b")
_MOST_FAULTS = 25
_LONGEST_VALUE = 300  # lines


def straightened(text: str) -> str:
    """Without the curly quotes and odd spaces that come with pasted text."""
    text = _ODD_SPACE.sub(" ", unicodedata.normalize("NFC", text))
    return _TOKEN.sub(lambda token: f'"{token[token.lastgroup]}"' if token.lastgroup else token[0], text)


def parse(text: str, file: str) -> tuple[dict[str, Any] | None, list[Problem]]:
    """A broken `key = value` line is reported and passed over. After any other break the rest cannot be trusted."""
    lines = text.split("\n")
    problems: list[Problem] = []
    while len(problems) < _MOST_FAULTS:
        try:
            return tomllib.loads("\n".join(lines) + "\n"), problems
        except (ValueError, RecursionError) as error:
            at = re.search(r"at line (\d+)", str(error))
            number = min(int(at[1]), len(lines)) if at else len(lines)
            start = _statement_start(lines, number)
            number = number if at else start
            line = lines[number - 1]
            fix = _fix(line, str(error), start if start < number else None)
            problems.append(Problem(file, number, f"{quoted(line)} cannot be read.", fix))
            if start < number or not re.fullmatch(r"\s*[^\s\[][^=]*=([^\[{]*|.*[\]}][^\[{]*)", line):
                break
            lines[number - 1] = ""
    return None, problems


def _fix(line: str, error: str, opened: int | None) -> str:
    key, equals, value = (part.strip() for part in line.partition(" #")[0].partition("="))
    if re.search("overwrite|twice|Duplicate|redefine", error):
        return "It is already set above. Keep one of the two."
    if opened:
        return f"Check the commas, quotes and closing bracket of the list that starts on line {opened}."
    if key.startswith("["):
        return "A heading stands alone in square brackets, with no spaces: [coverage.engine]."
    if not equals:
        return "Write a setting as key = value, and start a comment with #."
    if " " in key and '"' not in key:
        return f"A key has no spaces. Write {key.replace(' ', '_')}, or put it in quotes."
    if not value:
        return "Give it a value, or delete the line."
    if value.lower() in ("yes", "no", "true", "false"):
        return "Write true or false, in small letters."
    if "\\" in value:
        return "Write each backslash twice."
    if not re.search(r"[\"'\[{]", value):
        return f"Write a number plainly (7.5), and text or a time of day in quotes: {key} = {quoted(value)}."
    return 'Check that quotes and brackets are closed, and that a list has commas and quotes: ["0800", "2000"].'


def key_lines(text: str) -> dict[Subject, int]:
    """The line of each table, key and list item."""
    found: dict[Subject, int] = {}
    table: Subject = ()
    lines = text.split("\n")
    for first, last, data in _statements(lines):
        if data is None:
            continue
        paths = list(_paths(data, ()))
        if lines[first].lstrip().startswith("["):
            table = paths[-1]
            while table in found and isinstance(table[-1], int):  # the next [[table]] of its name
                table = (*table[:-1], table[-1] + 1)
            for length in range(1, len(table) + 1):
                found.setdefault(table[:length], first + 1)
            found[table] = first + 1
            continue
        for at in range(first, last + 1):
            so_far = _loaded([*lines[first : at + 1], "]"]) if at < last else data
            for path in _paths(so_far, table):
                found.setdefault(path, at + 1)
    return found


def _statement_start(lines: list[str], number: int) -> int:
    """The line on which the statement that breaks on this line begins."""
    return next((first + 1 for first, _, data in _statements(lines[:number]) if data is None), number)


def _statements(lines: list[str]) -> Iterator[tuple[int, int, dict[str, Any] | None]]:
    """Each shortest run of lines that is TOML by itself, with None for a line that starts no such run."""
    first = 0
    while first < len(lines):
        may_run_on = re.search(r"=\s*(\[|\{|\"\"\"|''')", lines[first])
        ends = range(first, min(len(lines), first + (_LONGEST_VALUE if may_run_on else 1)))
        runs = ((last, _loaded(lines[first : last + 1])) for last in ends)
        last, data = next(((last, data) for last, data in runs if data is not None), (first, None))
        yield first, last, data
        first = last + 1


def _loaded(lines: list[str]) -> dict[str, Any] | None:
    with suppress(ValueError, RecursionError):
        return tomllib.loads("\n".join(lines))
    return None


def _paths(data: object, prefix: Subject) -> Iterator[Subject]:
    items = data.items() if isinstance(data, dict) else enumerate(data) if isinstance(data, list) else ()
    for key, value in items:
        yield (*prefix, key)
        yield from _paths(value, (*prefix, key))
