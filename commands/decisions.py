"""Approve, deny and modify: which request is meant, and whether the sender may decide it."""

import re
from dataclasses import replace

from commands import approvals, requests, transfers
from commands.boards import move_line, request_lines
from commands.grammar.moves import check_mover, read_move
from commands.reasons import warnings
from commands.shift import Refusal, Shift
from commands.typing import after, trimmed
from policies.board import UNDER_WAY, Destination, Move, MoveKind, Request, RequestKind, RequestStatus, Transfer
from policies.chains import chain_for, deciding_roles, duty_of, may_decide
from policies.messages import Button
from policies.roster import Duty, Service
from policies.wording import lines, listed

APPROVE, DENY, MODIFY = ("approve", "approved"), ("deny", "denied"), ("modify",)
_NUMBER = r"(?:request |req |no\.? )?#?(\d{1,9})(?:[.,:!]* |[.!]*$)"


def is_decision(text: str) -> bool:
    return after(text, *APPROVE, *DENY, *MODIFY) is not None


def decide(shift: Shift, text: str, service: Service | None = None) -> str:
    """`approve [N]`, `deny [N] [why]` or `modify [N] UNIT to STATION`."""
    verb, rest = _split(text)
    number = None
    if (found := re.match(_NUMBER, rest, re.I)) and not (verb is MODIFY and re.match(r"\S+ to ", rest)):
        number, rest = int(found[1]), rest[found.end() :]
    if verb is APPROVE and not _only_courtesy(rest):
        raise Refusal("decide.conditions", text=rest)
    return _decide(shift, verb, number, rest, service)


def decide_in_thread(shift: Shift, number: int | None, text: str) -> str | None:
    """None for a question or other talk, which decides nothing."""
    text = re.sub(r"^/?(?:mdo|bc|transfer) ", "", text.strip("*_ "), flags=re.I)
    if "?" in text or not is_decision(text):
        return None
    verb, rest = _split(text)
    number = number or max(shift.board.requests, default=None)
    found = re.match(_NUMBER, rest, re.I)
    if found and (verb is APPROVE or int(found[1]) == number):
        if int(found[1]) != number:
            raise Refusal("decide.other_thread", number=number, other=found[1])
        rest = rest[found.end() :]
    if verb is APPROVE and not _only_courtesy(rest):
        raise Refusal("decide.unclear")
    return _decide(shift, verb, number, rest, None)


def _split(text: str) -> tuple[tuple[str, ...], str]:
    return next((verb, rest) for verb in (APPROVE, DENY, MODIFY) if (rest := after(text, *verb)) is not None)


def _only_courtesy(text: str) -> bool:
    words = re.findall(r"[\w']+|\?", re.sub(r":[\w+-]+:", " ", text.casefold()))
    return set(words) <= {
        "it",
        "this",
        "that",
        "please",
        "thanks",
        "thank",
        "you",
        "thx",
        "go",
        "ahead",
        "send",
        "them",
    }


def _decide(shift: Shift, verb: tuple[str, ...], number: int | None, rest: str, service: Service | None) -> str:
    shift.require_settled()
    if verb is MODIFY and (under_way := _open_to_change(shift, number, service)):
        return _redirect(shift, under_way, rest)
    request = _meant(shift, verb, number, service)
    _check_authority(shift, request)
    if verb is DENY:
        return approvals.deny(shift, request, trimmed(rest))
    since_change = (shift.now - request.changed_at).total_seconds() if request.changed_at else None
    if number is None and since_change is not None and since_change <= shift.policy.approvals.changed_seconds:
        raise _look_again(shift, request, shift.say("decide.just_changed"))
    return _modify(shift, request, rest) if verb is MODIFY else approvals.approve(shift, request)


def _meant(shift: Shift, verb: tuple[str, ...], number: int | None, service: Service | None) -> Request:
    board = shift.board
    if number is not None:
        request = board.requests.get(number)
        if request is None:
            raise Refusal("decide.unknown", number=number, open=_open_now(shift))
        if request.pending:
            return request
        latest = request
        while latest.successor in board.requests:
            latest = board.requests[latest.successor]
        if latest.pending:
            raise _look_again(shift, latest, requests.outcome(shift, request))
        raise Refusal(
            "decide.closed", outcome=lines(*dict.fromkeys(requests.outcome(shift, r) for r in (request, latest)))
        )
    among = [request for request in board.requests.values() if service in (None, request.service)]
    pending = [request for request in among if request.pending]
    if len(pending) > 1 and service:
        # A reserve's request runs beside the recommendation for the same stations, and is another chain's.
        pending = [r for r in pending if r.kind is not RequestKind.RESERVE or _may(shift, r)] or pending
    if len(pending) == 1:
        return pending[0]
    if pending:
        buttons = [
            Button(f"{verb[0].title()} {r.id}", f"/transfer {verb[0]} {r.id}") for r in pending if verb is not MODIFY
        ]
        raise Refusal("decide.several", verb=verb[0], number=pending[0].id, open=_open_now(shift), buttons=buttons[:10])
    last = max(among, key=lambda request: (request.closed_at or shift.now, request.id), default=None)
    raise Refusal(
        "decide.none",
        more="".join(
            f"\n{line}" for line in (*([requests.outcome(shift, last)] if last else []), *request_lines(shift))
        ),
    )


def _open_now(shift: Shift) -> str:
    return lines(*request_lines(shift)) or shift.say("request.none_open")


def _look_again(shift: Shift, request: Request, why: str) -> Refusal:
    return Refusal(
        "decide.look_again",
        why=why,
        number=request.id,
        plan=request.text,
        buttons=requests.decision_buttons(shift, request),
    )


def _may(shift: Shift, request: Request) -> bool:
    return may_decide(shift.department, shift.board, shift.sender, request)


def _check_authority(shift: Shift, request: Request) -> None:
    if _may(shift, request):
        return
    roles = deciding_roles(shift.department, request)
    if shift.sender.roles.intersection(roles) and duty_of(shift.board, shift.sender).duty is Duty.OFF:
        raise Refusal("decide.off_duty")
    raise Refusal("decide.role", roles=listed(roles, "or"))


def _replaced(moves: list[Move], new: Move) -> list[Move]:
    """The planned moves that a chief's own takes the place of."""
    same = [m for m in moves if m.to == new.to or (m.unit == new.unit and m.kind is MoveKind.TRANSFER)]
    going = [move for move in moves if move.kind is MoveKind.TRANSFER]
    return same or (going if len(going) == 1 else [])


def _modify(shift: Shift, request: Request, text: str) -> str:
    """Warns of a rule that the move breaks, and obeys."""
    if request.kind is not RequestKind.TRANSFER:
        raise Refusal("decide.no_move", number=request.id)
    if not text:
        example = next((m for m in request.moves if m.destination is Destination.STATION), request.moves[0])
        raise Refusal(
            "decide.modify_how", number=request.id, unit=example.unit, station=example.to, form=f"modify:{request.id}"
        )
    move = read_move(shift, text)
    check_mover(shift, move)
    kept = [planned for planned in request.moves if planned not in _replaced(list(request.moves), move)]
    changed = replace(request, moves=(*kept, move))
    _check_authority(shift, changed)
    service = shift.department.units[move.unit].type.service
    if service is not request.service and not (
        request.service and transfers.may_stand_in(shift, move, request.service)
    ):
        _check_authority(
            shift, replace(changed, service=service, chain=chain_for(shift.department, service), moves=(move,))
        )
    warned = warnings(shift, move, kept)
    wording = shift.say("decide.modified", moves="; ".join(move_line(shift, m) for m in changed.moves))
    return lines(approvals.approve(shift, replace(changed, text=lines(wording, *warned))), *warned)


def _open_to_change(shift: Shift, number: int | None, service: Service | None) -> list[Transfer]:
    """Moves under way that their chain may still modify, unless a request is waiting."""
    request = shift.board.requests.get(number or 0)
    waiting = any(service in (None, each.service) for each in shift.board.pending())
    if (number is None and waiting) or (
        number is not None and not (request and request.status is RequestStatus.APPROVED)
    ):
        return []
    return [
        transfer
        for transfer in shift.board.transfers.values()
        if transfer.status in UNDER_WAY
        and number in (None, transfer.request)
        and service in (None, transfer.service)
        and shift.department.coverage(transfer.service).tell_chain
    ]


def _redirect(shift: Shift, under_way: list[Transfer], text: str) -> str:
    service = under_way[0].service
    _check_authority(
        shift, Request(0, RequestKind.TRANSFER, service, chain_for(shift.department, service), "", shift.now)
    )
    if not text:
        first = under_way[0].move
        raise Refusal("decide.modify_how", number=under_way[0].request or "", unit=first.unit, station=first.to)
    move = read_move(shift, text)
    replaced = _replaced([transfer.move for transfer in under_way], move)
    if not replaced:
        raise Refusal("decide.which_move")
    called_off = [transfers.call_off(shift, t, shift.say("move.changed")) for t in under_way if t.move in replaced]
    check_mover(shift, move)
    warned = warnings(shift, move, [])
    return lines(*called_off, transfers.send(shift, [move], service, under_way[0].request), *warned)
