"""The weeks ahead: who will be on, and when a chain will have nobody."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Generic, TypeVar

from policies.duty.lineup import Lineup, changes_of_duty

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Stretch(Generic[T]):
    start: datetime
    end: datetime
    fact: T


def stretches(lineup: Lineup, span: timedelta, fact_of: Callable[[Lineup], T]) -> Iterator[Stretch[T]]:
    """The time from the lineup's moment on, cut wherever a fact about the lineup changes."""
    start, end, fact = lineup.at, lineup.at + span, fact_of(lineup)
    for at in changes_of_duty(lineup.department, lineup.board, lineup.department.people, start, end):
        if (following := fact_of(replace(lineup, at=at))) != fact:
            yield Stretch(start, at, fact)
            start, fact = at, following
    yield Stretch(start, end, fact)


def holes(lineup: Lineup, chain: str, span: timedelta) -> list[Stretch[bool]]:
    """When no step of a chain has anyone in its duty state."""
    steps = lineup.department.chains[chain]
    staffed = stretches(lineup, span, lambda then: any(then.holders(step.role, step.duty) for step in steps))
    return [stretch for stretch in staffed if not stretch.fact]
