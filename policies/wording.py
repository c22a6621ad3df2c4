"""Every phrase that watchdesk says is in wording.toml, and a department's policy may replace any of them."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from policies.phrasebook import VERBS, built_in
from policies.settings import Policy

_BLANK = re.compile(r"\{(\w+)\}")
_COMMAND = re.compile(rf"(?<![\w/])/({'|'.join(VERBS)})\b")


def blanks(template: str) -> set[str]:
    """The names in braces that a phrase fills in."""
    return set(_BLANK.findall(template))


def phrase(policy: Policy, key: str, values: Mapping[str, object]) -> str:
    """The phrase "table.key", filled in. Values go in as they are: braces in a person's text stay text."""
    table, name = key.split(".")
    template = policy.wording.get(table, {}).get(name) or built_in()[table][name]
    text, blanks_and_texts = _parts(own_commands(policy, template))
    for blank, following in blanks_and_texts:
        value = str(values[blank]) if blank in values else f"{{{blank}}}"
        # The full stop of "Main St." also ends the sentence.
        text += value + (following.removeprefix(".") if value.endswith(".") else following)
    return text


@lru_cache(maxsize=1024)
def _parts(template: str) -> tuple[str, tuple[tuple[str, str], ...]]:
    """The text before the first blank, and each blank with the text after it."""
    opening, *rest = _BLANK.split(template)
    return opening, tuple(zip(rest[::2], rest[1::2], strict=True))


def own_commands(policy: Policy, text: str) -> str:
    """The text with slash commands under the names that this department gave them."""
    if not policy.words.commands:
        return text
    names: dict[str, str] = {verb: policy.words.slash(verb) for verb in VERBS}
    return _COMMAND.sub(lambda command: names[command[1]], text)


def listed(items: Iterable[str], last: str = "and") -> str:
    *others, final = list(items) or [""]
    return f"{', '.join(others)} {last} {final}" if others else final


def lines(*parts: str | None) -> str:
    return "\n".join(part for part in parts if part)


def duration(minutes: float) -> str:
    days, rest = divmod(max(1, round(minutes)), 24 * 60)
    hours, rest = divmod(rest, 60)
    if days:
        return f"{days} d {hours} h" if hours else f"{days} d"
    if hours > 1:
        return f"{hours} h {rest} min" if rest else f"{hours} h"
    return f"{hours * 60 + rest} min"
