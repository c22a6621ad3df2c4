"""/transfer: what is recommended and why, asking for a move, and the crew's answers."""

import re

from commands import crew_answers, move_requests, requests
from commands.boards import COVERED_SERVICES, empty_lines, have_none, moving_lines, section
from commands.decisions import decide, is_decision
from commands.grammar.units import own_unit, read_only_units
from commands.grammar.words import after
from commands.objections import passed_over
from commands.reasons import clauses, plan_text
from commands.reserves import resting_reserves
from commands.shift import Refusal, Shift
from commands.units import set_status
from commands.verbs.request import open_requests
from commands.verbs.verb import Verb
from policies.board import UNDER_WAY, Status
from policies.coverage import picture
from policies.messages import Answer
from policies.needs import needs_of
from policies.planning import Planning
from policies.roster import Service
from policies.wording import lines, listed


def run(shift: Shift, text: str) -> Answer | str:
    if not text:
        return _current(shift)
    if is_decision(text):
        return decide(shift, text)
    if text.casefold().strip("?. ") == "why":
        return _why(shift)
    if (units := after(text, "if", "what if")) is not None:
        return _what_if(shift, units)
    if (aid := after(text, "aid")) is not None and not shift.department.names.fitting(text.partition(" to ")[0]):
        return move_requests.ask_for_aid(shift, aid)
    for words, answer in crew_answers.ANSWERS.items():
        if (rest := after(text, *words)) is not None:
            return answer(shift, rest)
    return move_requests.ask_for_move(shift, text)


def _current(shift: Shift) -> Answer:
    waiting = open_requests(shift, None)
    denied = any(watch.denied for watch in shift.board.watches.values())
    text = lines(
        *([] if shift.board.pending() else empty_lines(shift)),
        waiting.text,
        shift.say("plan.denied") if denied else "",
        section(shift.say("board.moves"), moving_lines(shift)) or shift.say("plan.no_moves"),
    )
    return Answer(True, text, waiting.buttons)


def _why(shift: Shift) -> str:
    shift.require_settled()
    parts = [
        lines(requests.open_text(shift, r), *(passed_over(shift, move, r.service, r.moves) for move in r.moves))
        for r in shift.board.pending()
        if r.is_recommendation and r.service
    ]
    going = [t for t in shift.board.open_transfers() if t.status in UNDER_WAY]
    if not parts and going:
        parts = [lines(*moving_lines(shift), *(passed_over(shift, t.move, t.service, ()) for t in going))]
    return "\n\n".join(parts) or _outlook(shift) or shift.say("board.covered")


def _what_if(shift: Shift, text: str) -> str:
    units = re.sub(r"(?: (?:is|are|goes|go|went|were|was))? (?:out of service|out|oos)[.?]*$", "", text, flags=re.I)
    if not units:
        raise Refusal("plan.if_how", unit=own_unit(shift))
    states, supposed = read_only_units(shift, units), shift.fork()
    for state in states:
        set_status(supposed, state, Status.OUT)
    return lines(
        shift.say("plan.if", units=listed(state.called for state in states)),
        _outlook(supposed) or shift.say("plan.if_covered"),
        shift.say("plan.if_unchanged"),
    )


def _outlook(shift: Shift) -> str:
    return lines(*(_service_outlook(shift, service) for service in COVERED_SERVICES))


def _service_outlook(shift: Shift, service: Service) -> str:
    seen = picture(shift.department, shift.board, service)
    needs = needs_of(shift.department, shift.board, seen, shift.now)
    if not needs.everywhere:
        later = shift.say("plan.later", time=shift.clock(needs.next_at)) if needs.next_at else ""
        calm = shift.say("plan.no_need")
        return " ".join(filter(None, (have_none(shift, seen.empty, service), calm, later))) if seen.empty else ""
    planning = Planning(shift.department, shift.board, seen, needs)
    plan = shift.plan(planning.problem)
    moves = planning.moves(plan)
    reserves = resting_reserves(shift, service, needs.everywhere) if shift.department.coverage(service).reserves else []
    return lines(
        plan_text(shift, planning, moves, proven=plan.proven)
        if moves
        else shift.say("plan.no_move", empty=have_none(shift, needs.everywhere, service)),
        shift.say("plan.reserves_first", units=listed(s.name for s in reserves)) if reserves else "",
        clauses(planning, moves),
        shift.say("plan.denied") if set(needs.everywhere) <= set(shift.watch(service).denied) else "",
    )


VERB = Verb(
    "transfer",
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
)
