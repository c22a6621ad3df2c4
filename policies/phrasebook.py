"""The built-in phrases, as wording.toml has them. The slash commands are the keys of its [slash] table."""

import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files


@cache
def built_in() -> Mapping[str, Mapping[str, str]]:
    return tomllib.loads(files("policies").joinpath("wording.toml").read_text(encoding="utf-8"))


VERBS = tuple(built_in()["slash"])
TOPICS = ("common", "report", "morning", "move", "decision", "incident", "page", "duty", "request", "lookup")


@cache
def vocabulary() -> Mapping[str, Mapping[str, tuple[str, ...]]]:
    """The words that watchdesk reads, as vocabulary.toml has them: table, then key, then its phrases."""
    tables = tomllib.loads(files("policies").joinpath("vocabulary.toml").read_text(encoding="utf-8"))
    return {
        name: {key: tuple(phrase.strip() for phrase in phrases.split(",")) for key, phrases in table.items()}
        for name, table in tables.items()
    }
