"""Buttons that act on one unit. Each remembers the unit's revision, so that a stale press changes nothing."""

from commands.view import View
from policies.board import Status, UnitState
from policies.messages import Button


def revision_tag(state: UnitState) -> str:
    """What a button keeps of the unit as it was when the button was made."""
    return f"{state.revision}:{state.name}"


def back_in_service(view: View, state: UnitState) -> Button:
    repaired = " repaired" if view.board.stand_in_for(state.name) else ""
    return Button(view.say("button.back"), f"/ins {state.name}{repaired}", "primary", seen=revision_tag(state))


def one_more_hour(view: View, state: UnitState) -> Button:
    if stand_in := view.board.stand_in_for(state.name):
        command = f"/oos {stand_in.name} running as {state.name} 1h"
    elif state.status is Status.OUT:
        command = f"/oos {state.name} 1h"
    else:
        command = f"/unit {state.name} {state.status} 1h"
    return Button(view.say("button.hour"), command, seen=revision_tag(state))


def for_unit(view: View, name: str) -> Button:
    """Out for a unit that is available, In for any other."""
    state = view.unit(name)
    if state.status is Status.AVAILABLE:
        return Button(
            view.say("button.out"), f"/oos {name}", "danger", form=f"oos:{state.called}", seen=revision_tag(state)
        )
    return Button(view.say("button.in"), back_in_service(view, state).command, "primary", seen=revision_tag(state))
