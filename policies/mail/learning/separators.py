"""What stands between an example's fields."""

import re
from collections.abc import Sequence

from policies.mail import layout
from policies.mail.learning.example import Spot


def best_separator(values: Sequence[Sequence[Spot]]) -> str | None:
    """The one that sets apart the most values. Each value comes with every spot where it stands."""
    marks = {"\n"}
    for spot in (spot for spots in values for spot in spots):
        after, before = re.match(r"\W*", spot.tail), re.match(r"\W*", spot.lead[::-1])
        for run in (after[0] if after else "", before[0][::-1] if before else ""):
            marks |= {run[at : at + size] for at in range(min(len(run), 4)) for size in (1, 2, 3)}
    usable = [mark for mark in sorted(marks) if _is_separator(mark)]

    def merit(mark: str) -> tuple[int, int, int]:
        apart = sum(any(_is_field(spot, mark) for spot in spots) for spots in values)
        # A dash or a slash also stands inside values, so the spaces round it matter. Round a bar they do not.
        return apart, len(mark.strip(" ")), len(mark) * (1 if mark.strip() in ("-", "/", ":") else -1)

    best = max(usable, key=merit)
    return best if merit(best)[0] >= min(2, len(values)) else None


def _is_separator(mark: str) -> bool:
    if mark in ("][", "] [", "  "):
        return True
    core = mark.strip(" ")
    return mark in (core, f" {core} ") and len(set(core)) == 1 and core[0] not in "\"'.()[]<>"


def _is_field(spot: Spot, mark: str) -> bool:
    if mark == "  " and len({len(gap) for gap in re.findall(" {2,}", (spot.lead + "x" + spot.tail).strip())}) > 1:
        return False  # padding of different widths means columns
    fields = layout.fields_of(spot.text, mark)
    return len(fields) > 1 and any(
        spot.written in (field, field.partition(":")[2] if at == 0 else field) for at, field in enumerate(fields)
    )
