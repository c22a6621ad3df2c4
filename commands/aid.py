"""Out-of-county aid goes as asked, unless too few would be left or the policy always wants a chief."""

from commands import requests
from commands.objections import warnings
from commands.shift import Shift
from policies.board import Move, Request, RequestKind
from policies.moves import picture_for
from policies.roster import Service, UnitType
from policies.wording import lines


def _left(shift: Shift, move: Move) -> int:
    return (
        picture_for(shift.department, shift.board, shift.department.units[move.unit].type).count(shift.department) - 1
    )


def goes_as_asked(shift: Shift, move: Move) -> bool:
    keeps = shift.department.coverage(shift.department.units[move.unit].type.service).aid_keeps
    return keeps is not None and _left(shift, move) >= keeps


def draft(shift: Shift, move: Move) -> Request:
    rule, kind = shift.policy.aid, shift.department.units[move.unit].type
    asked = shift.say(
        "aid.ask", unit=shift.label(move.unit), station=move.origin, agency=move.to, left=_left(shift, move)
    )
    facts = {
        "clause": rule.clause,
        "moves": (move,),
        "any_of": UnitType.ENGINE if kind.service is Service.ENGINE else kind,
    }
    return requests.draft(
        shift, RequestKind.AID, kind.service, rule.chain, lines(asked, *warnings(shift, move, [])), **facts
    )
