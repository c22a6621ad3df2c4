"""Out-of-county aid goes as asked, unless too few would be left or the policy always wants a chief."""

from dataclasses import replace

from commands.change import Change
from commands.requests import requests
from commands.transfers.objections import warnings
from policies.board import Move, Request, RequestKind
from policies.cover.moves import picture_for
from policies.roster import Service, UnitType
from policies.wording import lines


def _left_after(change: Change, move: Move) -> int:
    kind = change.department.units[move.unit].type
    return picture_for(change.department, change.board, kind).count(change.department) - 1


def goes_as_asked(change: Change, move: Move) -> bool:
    keeps = change.department.coverage(change.department.units[move.unit].type.service).aid_keeps
    return keeps is not None and _left_after(change, move) >= keeps


def question(change: Change, move: Move) -> str:
    asked = change.say(
        "aid.ask", unit=change.label(move.unit), station=move.origin, agency=move.to, left=_left_after(change, move)
    )
    return lines(asked, *warnings(change, move, []))


def draft(change: Change, move: Move) -> Request:
    rule, kind = change.policy.aid, change.department.units[move.unit].type
    request = requests.draft(change, RequestKind.AID, kind.service, question(change, move), rule.clause, rule.chain)
    return replace(request, moves=(move,), any_of=UnitType.ENGINE if kind.service is Service.ENGINE else kind)
