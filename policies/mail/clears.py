"""Which units a message shows as cleared."""

import re
from collections.abc import Iterator
from itertools import islice

from policies.mail import layout, looks
from policies.mail.places import Sheet
from policies.mail.unit_lists import MOST_UNITS, UnitFinder
from policies.mail.vocabulary import CANCELS, words_in
from policies.settings.mail import Format, Place

MOST_MENTIONS = 2000
_TIME = re.compile(looks.TIME)
_SENT_AGAIN = re.compile(r"\b(?:paged|dispatched|disp|dsp|assigned)\b", re.I)


def cleared_units(sheet: Sheet, place: Place) -> tuple[str, ...]:
    finder = sheet.finder(sheet.format.units or place)
    if place.marked:
        shown = list(_marked(sheet.text_for(place), place.marked, finder))
    elif place.says and place.one_per_line and place.under:
        shown = list(_in_table(sheet.text_for(place), place.under, place.says, sheet.units))
    elif place.says:
        return sheet.units if sheet.says(place) else ()
    else:
        return sheet.units_at(place)[0]
    in_order = (*(unit for unit in sheet.units if unit in shown), *shown)
    return tuple(unit for unit in dict.fromkeys(in_order) if unit != sheet.values.get("incident"))[:MOST_UNITS]


def tells_of_clears(format: Format) -> bool:
    """A cancel is no help: it never comes for a call that runs its course."""
    tests = (
        place.says or place.marked or place.label or ""
        for place in (format.only_if, format.cleared, format.closed)
        if place
    )
    return bool(format.cleared or format.closed) and not CANCELS.intersection(words_in(" ".join(tests)))


def _in_table(text: str, heading: str, says: str, units: tuple[str, ...]) -> Iterator[str]:
    for found in layout.labelled(heading, text)[:1]:
        for row, cell in islice(layout.column_under(found), MOST_UNITS):
            if looks.find(says, cell, {}):
                yield from [unit for unit in units if re.search(rf"(?<![\w-]){re.escape(unit)}(?![\w:-])", row)][:1]


def _marked(text: str, mark: str, finder: UnitFinder) -> Iterator[str]:
    marked = looks.pattern(mark, {})
    cleared: dict[str, str] = {}  # each with the time on its line
    runs = list(islice(finder.runs(text), MOST_MENTIONS))
    for at, run in enumerate(runs):
        lead = text[max(runs[at - 1].end if at else 0, run.start - 200) : run.start]
        alone = "\n" in lead or not at
        lead = lead.rpartition("\n")[2] if alone else ""
        tail = text[run.end : runs[at + 1].start if at + 1 < len(runs) else None][:400]
        # A mark with a time may be on a line below its unit.
        tail = tail.partition("\n\n")[0] if "{time}" in mark and len(run.units) == 1 else tail.partition("\n")[0]
        time = max(_TIME.findall(lead + " " + tail), default="")
        if _has_mark(marked, lead, tail, timed=bool(time)):
            cleared.update(dict.fromkeys(run.units, time))
        elif _SENT_AGAIN.search(lead + tail):
            for unit in run.units:
                if time > cleared.get(unit, time):
                    del cleared[unit]
    yield from cleared


def _has_mark(marked: re.Pattern[str], lead: str, tail: str, *, timed: bool) -> bool:
    """It must stand apart from other words, unless it has a time: "E91 reports the road clear" is only a note."""
    for side in (tail, lead):
        for found in marked.finditer(side):
            before, after = side[: found.start()], side[found.end() :]
            in_sentence = re.search(r"[^\W\d_] $", before) if side is tail else re.match(r" [^\W\d_]", after)
            if not in_sentence or (timed and (_TIME.search(found[0]) or re.search(r"(?i)\b[ap]m $", before))):
                return True
    return False
