"""A move that no rule requires, but that is expected to save enough travel to be worth a chief's time."""

import math
from collections.abc import Collection
from dataclasses import replace

from commands.change import Change
from commands.cover.reasons import Offer, plan_text
from commands.view import View
from policies.board import Move, Request, TransferStatus
from policies.clock import minutes
from policies.cover.coverage import Picture
from policies.cover.planning import Planning
from policies.cover.worth import WorthPlanning, worth_planning

WEIGHED_AGAIN = minutes(15)  # while a station is empty, if nothing else happens: calls overrun, and the day gets busier
# Below these, the gain is in the districts round the station, and not in its own.
FEWEST_CALLS_TO_NAME, LEAST_MINUTES_TO_NAME = 0.02, 0.1


def worthwhile(
    change: Change, seen: Picture, required: Planning | None, waiting: Collection[str], current: Request | None
) -> Offer | None:
    """Nothing while the other rules have a move to make. `waiting`: stations that are staffing a reserve."""
    rule, watch = change.department.coverage(seen.service), change.watch(seen.service)
    if not rule.worth or set(seen.empty) <= set(watch.empty_at_denial):
        return None
    if required and ((plan := change.plan(required.problem)).failed or required.moves(plan)):
        return None
    # Until an alert is answered, nobody knows where that unit will be.
    if any(t.service is seen.service and t.status is TransferStatus.ALERTED for t in seen.moving.values()):
        return None
    holes = [station for station in seen.empty if station not in waiting and station not in watch.denied]
    planning = worth_planning(
        change.department, change.board, seen, change.now, holes, current.moves if current else ()
    )
    plan = change.plan(planning.problem)
    if not (moves := planning.moves(plan)):
        return None
    planning = replace(planning, needs=planning.needs.only([moves[0].to]))
    text = plan_text(change, planning, moves, proven=plan.proven, why=_why(change, planning, moves[0]))
    return Offer(moves, (moves[0].to,), text, rule.worth.clause or rule.clause)


def _why(view: View, planning: WorthPlanning, move: Move) -> str:
    assert planning.gains  # a move was chosen by them
    why = planning.gains.why(move.origin, move.to)
    unit, sooner = view.unit(why.first_back).called, _sooner(view, why.minutes_sooner)
    if why.calls < FEWEST_CALLS_TO_NAME or why.minutes_sooner < LEAST_MINUTES_TO_NAME:
        return view.say("worth.nearby", unit=unit)
    if why.calls >= 1.5:
        return view.say("worth.calls", calls=round(why.calls), unit=unit, sooner=sooner)
    if why.calls < 0.8:
        odds = round(1 / (1 - math.exp(-why.calls)))
        return view.say("worth.chance", odds=odds, unit=unit, sooner=sooner)
    return view.say("worth.one_call", unit=unit, sooner=sooner)


def _sooner(view: View, count: float) -> str:
    if count >= 1.5:
        return view.say("worth.minutes", count=round(count))
    return view.say("worth.minute") if count >= 0.9 else view.say("worth.seconds", count=10 * round(6 * count))
