"""First guesses at an example's values, for a person to confirm."""

import re

from policies.department import Department
from policies.mail import layout, looks
from policies.mail.learning.candidates import labels_in
from policies.mail.learning.example import Values
from policies.mail.letters import Letter
from policies.mail.unit_lists import UnitFinder, roster_unit
from policies.mail.vocabulary import words_in

_LABELS = {
    "incident": {"id", "inc", "incident", "event", "cfs", "run", "case"},
    "type": {"call", "type", "nature", "nat", "problem", "complaint"},
    "address": {"addr", "address", "adr", "loc", "location"},
    "box": {"box", "bx", "zone"},
}
_LONG_NUMBER = re.compile(r"\b[A-Z]{0,4}(?:\d{2,4}[A-Z-])?\d{5,12}\b")


def guess(department: Department, letter: Letter) -> Values:
    text = f"{letter.text}\n{letter.subject}"
    found = _labelled(text)
    address = found.get("address") or looks.address_in(text, at_start=False)
    number = _LONG_NUMBER.search(text.replace(address, " ") if address else text)
    incident = found.get("incident") or (number[0] if number else "")
    rest = text.replace(address or "\0", "\n").replace(incident or "\0", "\n")
    runs = [
        run for run in UnitFinder(department, "E1").runs(rest) if any(roster_unit(department, u) for u in run.units)
    ]
    rows = tuple(dict.fromkeys(run.units[0] for run in runs))
    units = max((run.units for run in runs), key=len, default=())
    kind = found.get("type") or looks.call_in(rest, at_start=False, at_end=False)
    return Values(incident, kind, address, found.get("box", ""), units=units if len(units) > 1 else rows)


def _labelled(text: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for line in layout.lines_of(text):
        labels = labels_in(line)
        for at, (label, _, end) in enumerate(labels):
            value = layout.value_after(line[: labels[at + 1][1] if at + 1 < len(labels) else None], end).strip()
            last = [word for word in words_in(label) if word not in ("no", "number")][-1:]
            for name, usual in _LABELS.items():
                if value and usual.intersection(last) and (name != "incident" or re.search(r"\d", value)):
                    found.setdefault(name, value)
    return found
