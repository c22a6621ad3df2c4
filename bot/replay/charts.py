"""Bar charts, laid out in shares of their width and height so that the page can draw them at any size."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

MOST_BARS = 62
MOST_LABELS = 8
GRID_LINES = 4


@dataclass(frozen=True, slots=True)
class Group:
    label: str
    values: Sequence[float]
    shares: Sequence[float]  # of the scale's top


@dataclass(frozen=True, slots=True)
class Chart:
    groups: Sequence[Group]
    ticks: Sequence[int]  # from 0 to the scale's top

    @property
    def label_every(self) -> int:
        return math.ceil(len(self.groups) / MOST_LABELS)


def chart(values: Mapping[str, Sequence[float]]) -> Chart:
    largest = max((value for group in values.values() for value in group), default=0)
    step = _round_step(largest / GRID_LINES)
    top = step * max(1, math.ceil(largest / step))
    groups = [Group(label, group, [value / top for value in group]) for label, group in values.items()]
    return Chart(groups, range(0, top + 1, step))


def days_a_bar(days: int) -> int:
    """A long log is drawn by the week, or by several."""
    return 1 if days <= MOST_BARS else 7 * math.ceil(days / 7 / MOST_BARS)


def over_time(by_day: Mapping[date, Sequence[float]]) -> Chart:
    days, size = list(by_day), days_a_bar(len(by_day))
    form = "%d %b" if len(days) <= 365 else "%d %b %y"
    bars = {}
    for at in range(0, len(days), size):
        span = [by_day[day] for day in days[at : at + size]]
        bars[days[at].strftime(form)] = [sum(values) for values in zip(*span, strict=True)]
    return chart(bars)


def _round_step(least: float) -> int:
    power: int = 10 ** math.floor(math.log10(max(least, 1)))
    return next(power * times for times in (1, 2, 5, 10) if power * times >= least)
