"""What a verb is, and how the door finds them all."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from typing import Any, Generic, TypeVar

from commands.change import Change
from policies.messages import Answer
from policies.phrasebook import VERBS

Reading = TypeVar("Reading")


@dataclass(frozen=True)
class Verb(Generic[Reading]):
    name: str
    read: Callable[[Change, str], Reading]  # takes the text after the verb, and changes nothing
    run: Callable[[Change, Reading], Answer | str]  # either may raise Refusal
    examples: tuple[str, ...]  # the help fills in {unit}, {spare}, {medic}, {station}, {other}, {chief} and {group}
    reversible: bool = False
    implied_by: tuple[str, ...] = ()  # first words that mean this verb when someone writes to the bot with none


def all_verbs() -> dict[str, Verb[Any]]:
    """Every `Verb` that a module of this folder declares, in the order of the wording's [slash] table."""
    modules = (import_module(f"{__package__}.{each.name}") for each in iter_modules([str(Path(__file__).parent)]))
    found = {value.name: value for module in modules for value in vars(module).values() if isinstance(value, Verb)}
    return {name: found[name] for name in sorted(found, key=VERBS.index)}
