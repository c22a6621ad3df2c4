"""The built-in phrases, as wording.toml has them. The slash commands are the keys of its [slash] table."""

import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files


@cache
def built_in() -> Mapping[str, Mapping[str, str]]:
    return tomllib.loads(files("policies").joinpath("wording.toml").read_text(encoding="utf-8"))


VERBS = tuple(built_in()["slash"])
