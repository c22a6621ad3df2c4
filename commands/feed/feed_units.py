"""Which of our units a dispatch system's name means."""

from commands.change import Change
from commands.view import View
from policies.messages import Topic
from policies.wording import listed


def units_fitting(view: View, name: str) -> list[str]:
    """The vehicles that it could mean. Only exactly one is an answer."""
    fitting = view.department.names.fitting_code(name)
    return sorted({(view.board.stand_in_for(each) or view.unit(each)).name for each in fitting})


def report_unknown(change: Change, name: str, candidates: list[str]) -> str:
    """Tell dispatch once of a name that fits no unit, or several. Gives the reason."""
    why = change.say("cad.ambiguous", units=listed(candidates, "or")) if candidates else change.say("cad.unknown")
    if (mark := f"unknown-unit:{name.casefold()}") not in change.board.marks:
        change.board.marks[mark] = change.now
        change.record(Topic.NOTICE, change.say("cad.ignoring", unit=name, why=why))
    return why
