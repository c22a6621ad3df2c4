"""/transfer: what is recommended and why, asking for a move, and the crew's answers."""

from commands.change import Change
from commands.cover.reasons import clauses, plan_text
from commands.cover.reserves import resting_reserves
from commands.cover.worth import worthwhile
from commands.decisions import move_requests
from commands.decisions.deciding import decide
from commands.descriptions import empty_lines, have_none, moving_lines, section
from commands.grammar.units import vehicles
from commands.readings.transfers.crew_answers import CrewAnswer
from commands.readings.transfers.decisions import Decision
from commands.readings.transfers.messages import AboutTransfers, Aid, Moves, Overview, WhatIf, read_transfer
from commands.requests import requests
from commands.transfers.objections import passed_over
from commands.units.units import set_status
from commands.verbs import crew_answers
from commands.verbs.request import open_requests
from commands.verbs.verb import Verb
from policies.board import UNDER_WAY, Status
from policies.cover.coverage import picture
from policies.cover.needs import needs_of
from policies.cover.planning import Planning
from policies.messages import Answer
from policies.roster import COVERED_SERVICES, Service
from policies.wording import lines, listed


def run(change: Change, reading: AboutTransfers) -> Answer | str:
    match reading:
        case Overview():
            return _why(change) if reading.explained else _current(change)
        case WhatIf():
            return _what_if(change, reading.units)
        case Decision():
            return decide(change, reading)
        case CrewAnswer():
            return crew_answers.take_answer(change, reading)
        case Aid():
            return move_requests.ask_for_aid(change, reading.kind, reading.agency)
        case Moves():
            return lines(*(move_requests.ask_for_move(change, move) for move in reading.moves))


def _current(change: Change) -> Answer:
    waiting = open_requests(change, None)
    denied = any(watch.denied for watch in change.board.watches.values())
    text = lines(
        *([] if change.board.pending() else empty_lines(change)),
        waiting.text,
        change.say("plan.denied") if denied else "",
        section(change.say("board.moves"), moving_lines(change)) or change.say("plan.no_moves"),
    )
    return Answer(True, text, waiting.buttons)


def _why(change: Change) -> str:
    change.require_settled()
    parts = [
        lines(requests.open_text(change, r), *(passed_over(change, move, r.service, r.moves) for move in r.moves))
        for r in change.board.pending()
        if r.is_recommendation and r.service
    ]
    going = [t for t in change.board.open_transfers() if t.status in UNDER_WAY]
    if not parts and going:
        parts = [lines(*moving_lines(change), *(passed_over(change, t.move, t.service, ()) for t in going))]
    return "\n\n".join(parts) or _outlook(change) or change.say("board.covered")


def _what_if(change: Change, units: tuple[str, ...]) -> str:
    states, supposed = vehicles(change, units), change.fork()
    for state in states:
        set_status(supposed, state, Status.OUT)
    return lines(
        change.say("plan.if", units=listed(state.called for state in states)),
        _outlook(supposed) or change.say("plan.if_covered"),
        change.say("plan.if_unchanged"),
    )


def _outlook(change: Change) -> str:
    return lines(*(_service_outlook(change, service) for service in COVERED_SERVICES))


def _service_outlook(change: Change, service: Service) -> str:
    seen = picture(change.department, change.board, service)
    needs = needs_of(change.department, change.board, seen, change.now)
    if not needs.everywhere and (offer := worthwhile(change, seen, None, (), None)):
        return lines(offer.text, offer.clause)
    if not needs.everywhere:
        later = change.say("plan.later", time=change.clock(needs.next_at)) if needs.next_at else ""
        calm = change.say("plan.no_need")
        return " ".join(filter(None, (have_none(change, seen.empty, service), calm, later))) if seen.empty else ""
    planning = Planning(change.department, change.board, seen, needs, change.now)
    plan = change.plan(planning.problem)
    moves = planning.moves(plan)
    reserves = (
        resting_reserves(change, service, needs.everywhere) if change.department.coverage(service).reserves else []
    )
    return lines(
        plan_text(change, planning, moves, proven=plan.proven)
        if moves
        else change.say("plan.no_move", empty=have_none(change, needs.everywhere, service)),
        change.say("plan.reserves_first", units=listed(s.name for s in reserves)) if reserves else "",
        clauses(planning, moves),
        change.say("plan.denied") if set(needs.everywhere) <= set(change.watch(service).denied) else "",
    )


VERB = Verb(
    "transfer",
    read_transfer,
    run,
    (
        "/transfer",
        "/transfer why",
        "/transfer if {unit} out",
        "/transfer {unit} to {other}",
        "/transfer engine to {other}",
        '/transfer {unit} to "the mall parking lot" 30m',
        "/transfer aid engine to Next County",
        "/transfer ack",
        "/transfer decline",
        "/transfer arrived",
        "/transfer return",
        "/transfer cancel {unit}",
    ),
    implied_by=("ack", "arrived", "decline", "send", "move"),
)
