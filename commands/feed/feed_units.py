"""Which of our units a dispatch system's name means."""

import re

from commands.change import Change
from commands.view import View
from policies.messages import Topic
from policies.roster import Service, Unit
from policies.unit_names import spelling
from policies.wording import listed

_ANY_AMBULANCE = ("a", "amb", "ambulance", "m", "med", "medic")


def units_fitting(view: View, name: str) -> list[str]:
    """The vehicles that it could mean. Only exactly one is an answer."""
    fitting = view.department.names.fitting(name) or [
        unit.name for unit in view.department.units.values() if _abbreviates(name, unit)
    ]
    return sorted({(view.board.stand_in_for(each) or view.unit(each)).name for each in fitting})


def _abbreviates(name: str, unit: Unit) -> bool:
    """Dispatch systems have codes of their own: A for every ambulance, TK for a tanker. The number must be exact."""
    sent, ours = spelling(name), spelling(unit.name)
    if not (sent.head and sent.number and sent.tail == ours.tail and len(sent.number) == 1):
        return False
    if sent.head in _ANY_AMBULANCE and unit.type.service is Service.AMBULANCE:
        return True
    return bool(re.match(".*".join(map(re.escape, sent.head)), ours.head))


def report_unknown(change: Change, name: str, candidates: list[str]) -> str:
    """Tell dispatch once of a name that fits no unit, or several. Gives the reason."""
    why = change.say("cad.ambiguous", units=listed(candidates, "or")) if candidates else change.say("cad.unknown")
    if (mark := f"unknown-unit:{name.casefold()}") not in change.board.marks:
        change.board.marks[mark] = change.now
        change.record(Topic.NOTICE, change.say("cad.ignoring", unit=name, why=why))
    return why
