"""A move takes a crew, not only a vehicle: it goes to one place, and leaves its other units behind."""

from collections.abc import Collection, Iterable

from commands.change import Refusal
from commands.descriptions import service_word, transfer_line
from commands.view import View
from policies.board import Move, MoveKind, Status
from policies.cover.coverage import picture
from policies.cover.other_services import services_taken
from policies.roster import Service
from policies.staffing.crews import crewmates, with_crewmates
from policies.wording import listed


def check_one_place(view: View, moves: Collection[Move]) -> None:
    """Refuse moves that would send one crew out on two vehicles."""
    going = [move.unit for move in moves if move.kind is MoveKind.TRANSFER]
    for state in map(view.unit, going):
        for mate in crewmates(view.department, view.board, state.name):
            if mate.name in going:
                raise Refusal("staffing.one_crew", unit=state.called, other=mate.called)
            if transfer := view.board.transfer_of(mate.name):
                line = transfer_line(view, transfer)
                raise Refusal("staffing.crew_moving", unit=state.called, other=mate.called, line=line)


def also_taken(view: View, move: Move, alongside: Iterable[Move], service: Service) -> list[str]:
    """What a move that is made for one service costs its station in the others."""
    department, board, unit = view.department, view.board, view.unit(move.unit).called
    if move.kind is MoveKind.STANDBY or not department.has_double_duty:
        return []
    behind = [mate.called for mate in crewmates(department, board, move.unit) if mate.status is Status.AVAILABLE]
    found = [view.say("staffing.leaves", unit=unit, others=listed(behind))] if behind else []
    leaving = with_crewmates(department, board, (m.unit for m in (move, *alongside) if m.kind is MoveKind.TRANSFER))
    for other in services_taken(department, board, [move.unit]):
        present = {state.name for state in picture(department, board, other).at(move.origin)}
        if other is not service and present and present <= leaving:
            found.append(view.say("staffing.empties", station=move.origin, service=service_word(view, other)))
    return found
