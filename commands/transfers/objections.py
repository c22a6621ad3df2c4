"""What the policy has against a move, in words: warnings for a chief, and why nearer units were passed over."""

from collections.abc import Iterable

from commands.descriptions import section, service_word, stations_named, transfer_line, unit_line
from commands.transfers.crews import also_taken
from commands.view import View
from policies.board import Destination, Move, MoveKind, UnitState
from policies.cover.absences import lately_passed
from policies.cover.coverage import picture
from policies.cover.moves import is_ready, picture_for
from policies.cover.objections import Objection, objections
from policies.cover.outlasting import outlasts_hours
from policies.roster import Service
from policies.staffing.crews import with_crewmates
from policies.staffing.hours import staffed_until
from policies.wording import listed

PASSED_SHOWN = 10
AWAY_SHOWN = 4


def objection_text(view: View, objection: Objection) -> str:
    move, unit = objection.move, view.department.units[objection.move.unit]
    rule = view.department.coverage(objection.service)
    text = view.say(
        f"against.{objection.against}",
        station=move.origin,
        to=move.to,
        stations=stations_named(view, objection.stations),
        service=service_word(view, objection.service),
        level=rule.level_to_move,
        agency=view.department.stations[move.origin].agency,
        minutes=round(rule.givers.longest_drive_minutes or 0),
        type=listed(rule.prefer.types, "or") if rule.prefer else "",
    )
    if not unit.gives(objection.service):
        text = view.say("staffing.against", service=service_word(view, objection.service), why=text)
    return f"{text} ({objection.clause})" if objection.clause else text


def warnings(view: View, move: Move, alongside: Iterable[Move]) -> list[str]:
    others, service = tuple(alongside), view.department.units[move.unit].type.service
    found = [objection_text(view, each) for each in objections(view.department, view.board, move, others)]
    found += filter(None, [ends_too_soon(view, move)])
    warned = (view.say("plan.warning", unit=view.label(move.unit), why=why) for why in found)
    return [*warned, *also_taken(view, move, others, service)]


def ends_too_soon(view: View, move: Move) -> str:
    """Nothing, unless the move would outlast its unit's hours."""
    department, board = view.department, view.board
    end = staffed_until(department, view.unit(move.unit), view.now)
    if end and outlasts_hours(
        department, board, picture_for(department, board, department.units[move.unit].type), move, view.now
    ):
        return view.say("staffing.outlasts", time=view.clock(end))
    return ""


def passed_over(view: View, move: Move, service: Service, plan: tuple[Move, ...]) -> str:
    """Why each nearer unit was not chosen."""
    department = view.department
    if move.kind is MoveKind.STANDBY or move.destination is not Destination.STATION or move.for_worth:
        return ""

    def remoteness(station: str) -> float:
        drive = department.drive_minutes(station, move.to)
        by_card = department.coverage(service).givers.choose_by == "card" or drive is None
        return department.run_card(move.to).index(station) if by_card or drive is None else drive

    stands_in = not department.units[move.unit].gives(service)
    nearer = [
        state
        for unit in department.units.values()
        if unit.gives(service)
        and (state := view.unit(unit.name)).station != move.to
        and (stands_in or remoteness(state.station) < remoteness(move.origin))
    ]
    if not nearer:
        return view.say("why.nearest", unit=view.label(move.unit), station=move.to)
    nearer.sort(key=lambda state: remoteness(state.station))
    others = [each for each in plan if each != move]
    ready = [f"{_why_not(view, state, move, service, others)}." for state in nearer if is_ready(department, state)]
    away = [unit_line(view, state) + "." for state in nearer if not is_ready(department, state)]
    if len(ready) > PASSED_SHOWN:
        ready[PASSED_SHOWN:] = [view.say("plan.more", count=len(ready) - PASSED_SHOWN)]
    if len(away) > AWAY_SHOWN:
        away = [view.say("why.away", count=len(away))]
    return section(view.say("why.heading", station=move.to, unit=view.label(move.unit)), (*ready, *away))


def _why_not(view: View, state: UnitState, move: Move, service: Service, others: list[Move]) -> str:
    if transfer := view.board.transfer_of(state.name):
        return transfer_line(view, transfer)
    crew, instead = with_crewmates(view.department, view.board, [state.name]), Move(state.name, state.station, move.to)
    if other := next((each for each in others if each.unit in crew and each.kind is MoveKind.TRANSFER), None):
        why = view.say("why.elsewhere", station=other.to)
    elif state.station in lately_passed(
        view.department, view.board, picture(view.department, view.board, service), move.to, view.now
    ):
        why = view.say("why.said_no")
    elif found := objections(view.department, view.board, instead, others):
        why = objection_text(view, found[0])
    elif too_soon := ends_too_soon(view, instead):
        why = too_soon
    elif taken := also_taken(view, instead, others, service):
        why = " ".join(taken).removesuffix(".")
    else:
        why = view.say("why.worse")
    return f"{view.label(state.name)}: {why}"
