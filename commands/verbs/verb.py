"""What a verb is."""

from collections.abc import Callable
from dataclasses import dataclass

from commands.change import Change, Refusal
from policies.chains import is_officer
from policies.messages import Answer


@dataclass(frozen=True, slots=True)
class Verb:
    name: str
    run: Callable[[Change, str], Answer | str]  # takes the text after the verb; raises Refusal
    examples: tuple[str, ...]  # the help fills in {unit}, {spare}, {medic}, {station}, {other}, {chief} and {group}
    reversible: bool = False


def require_officer(change: Change) -> None:
    if not is_officer(change.department, change.sender):
        raise Refusal("door.officer")
