"""A program of yes-or-no choices and linear rules, in whole numbers. It knows no station and no solver."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

Sum = dict[int, int]  # a choice's number -> its weight


def count(choices: Iterable[int], weight: int = 1) -> Sum:
    return dict.fromkeys(choices, weight)


def as_one(totals: Sequence[Sum]) -> Sum:
    """One sum that orders plans as these do in turn: a step in any outweighs all that the later ones can differ by."""
    weights: Sum = {}
    step = 1
    for total in reversed(totals):
        for choice, weight in total.items():
            weights[choice] = weights.get(choice, 0) + step * weight
        step *= 1 + sum(map(abs, total.values()))
    return weights


@dataclass(frozen=True, slots=True)
class Row:
    total: Sum
    least: int | None
    most: int


@dataclass(slots=True)
class Program:
    idle: list[int] = field(default_factory=list)  # each choice's value in the plan that does nothing
    rows: list[Row] = field(default_factory=list)

    def choice(self, *, idle: bool = False) -> int:
        self.idle.append(int(idle))
        return len(self.idle) - 1

    def at_most(self, total: Sum, most: int) -> None:
        self.rows.append(Row(total, None, most))

    def one_of(self, choices: Sequence[int]) -> int:
        """A choice that is taken when one of these is, and allows no more than one of them."""
        if len(choices) == 1:
            return choices[0]
        taken = self.choice()
        self.rows.append(Row(count(choices) | {taken: -1}, 0, 0))
        return taken
