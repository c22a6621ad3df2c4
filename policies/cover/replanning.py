"""The planner's problem when approved moves have fallen through: the same gaps, on the board as it is now."""

from datetime import datetime, timedelta

from policies.board import Board, Purpose, Transfer
from policies.cover.absences import absences, lately_passed
from policies.cover.coverage import Picture, groups_among, picture
from policies.cover.needs import Needs, needs_of, time_to_help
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
    gaps = [
        to for to, purpose in purposes.items() if purpose not in FOR_A_GAP or (seen.lacks(to) and to not in stood_by)
    ]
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
    never_too_late = {transfer.move.to for transfer in failed if not _was_recommended(board, transfer)}
    times = {
        to: current.time_to_help.get(to, _time_left(department, board, seen, to, purposes[to], now))
        for to in gaps
        if purposes[to] in FOR_A_GAP and to not in never_too_late
    }
    brief = current.brief - set(gaps)
    empty, thin = [to for to in singly if to not in seen.thin], [to for to in singly if to in seen.thin]
    needs = Needs(empty, thin, list(dict.fromkeys(groups)), brief=brief, time_to_help=times, passed=passed)
    stand_bys = all(purpose in FOR_A_GAP for purpose in purposes.values())
    return Planning(department, board, seen, needs, now, only, stand_bys=stand_bys, approved_after=False)


def _was_recommended(board: Board, transfer: Transfer) -> bool:
    """As against asked for by a person, or sent for an alarm."""
    request = board.requests.get(transfer.request or 0)
    return request is not None and request.is_recommendation


def _time_left(
    department: Department, board: Board, seen: Picture, to: str, purpose: Purpose, now: datetime
) -> timedelta:
    """For how long cover could help a gap that a new estimate has made too short for any rule to ask for it."""
    one_of = department.coverage(seen.service).one_of
    holes: list[tuple[str, ...]] = []
    if purpose is Purpose.ONE_OF and one_of:
        holes = [one_of.stations]
    elif purpose is Purpose.GROUP:
        holes = [group for group in groups_among(department, seen.service, seen.empty) if to in group]
    gone = {hole: [a for s in hole for a in absences(department, board, seen, s)] for hole in holes or [(to,)]}
    return max(time_to_help(department, seen.service, hole, away, now) for hole, away in gone.items())
