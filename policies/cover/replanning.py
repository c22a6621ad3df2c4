"""The planner's problem when approved moves have fallen through: the same gaps, on the board as it is now."""

from datetime import datetime

from policies.board import Board, Purpose, Transfer
from policies.cover.absences import lately_passed
from policies.cover.coverage import picture
from policies.cover.needs import Needs, needs_of
from policies.cover.planning import Planning
from policies.cover.worth import worth_planning
from policies.department import Department
from policies.roster import Service, UnitType

FOR_A_GAP = (Purpose.STATION, Purpose.GROUP, Purpose.ONE_OF)


def replanning(
    department: Department, board: Board, failed: list[Transfer], only: UnitType | None, now: datetime
) -> Planning:
    """`failed`: moves of one service to stations. Stand-bys that rested on them are planned again too."""
    service, board = failed[0].service, board.copy()
    if failed[0].move.for_worth:  # only a move that is itself worth making takes its place
        seen = picture(department, board, service)
        return worth_planning(department, board, seen, now, [t.move.to for t in failed if t.move.to in seen.empty])
    purposes = {transfer.move.to: transfer.purpose for transfer in failed}
    for standby in list(board.standbys.values()) if service is Service.ENGINE else ():
        if standby.host in purposes and not standby.active:
            del board.standbys[standby.station]
            purposes.setdefault(standby.station, Purpose.STATION)
    seen = picture(department, board, service, only=only)
    stood_by = board.standbys if service is Service.ENGINE else {}
    gaps = [to for to, purpose in purposes.items() if purpose not in FOR_A_GAP or not (seen.at(to) or to in stood_by)]
    current = needs_of(department, board, seen, now)
    # A station by itself gets what the rule for every station allows, which may be only a spare.
    every_station = department.coverage(service).every_station
    singly = [to for to in gaps if every_station and purposes[to] is Purpose.STATION]
    groups: list[tuple[str, ...]] = [(to,) for to in gaps if to not in singly]
    groups += [part for group in current.groups if (part := tuple(s for s in group if s in singly))]
    passed = {to: {*lately_passed(department, board, seen, to, now), *current.passed.get(to, ())} for to in purposes}
    for host in (transfer.move.to for transfer in failed):
        for guest in purposes.keys() - {transfer.move.to for transfer in failed}:
            passed[guest] |= passed[host]
    needs = Needs(
        singly,
        list(dict.fromkeys(groups)),
        brief=current.brief - set(gaps),
        time_to_help={to: time for to, time in current.time_to_help.items() if purposes.get(to) in FOR_A_GAP},
        passed=passed,
    )
    stand_bys = all(purpose in FOR_A_GAP for purpose in purposes.values())
    return Planning(department, board, seen, needs, only, stand_bys=stand_bys, approved_after=False)
