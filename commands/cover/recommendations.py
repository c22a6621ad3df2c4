"""Recommendations are derived: compare the board with the policy, and reconcile that with what is open."""

from datetime import datetime

from commands.change import Change
from commands.cover.calm import note_calm, still_calm
from commands.cover.reasons import Offer, clauses, plan_text, stays_empty
from commands.cover.reserves import stand_easy, waiting_on_reserves
from commands.cover.worth import WEIGHED_AGAIN, worthwhile
from commands.descriptions import have_none, stations_named, unit_line
from commands.incidents.incident_text import tell_command
from commands.requests import requests
from commands.transfers import transfers
from commands.units.buttons import revision_tag
from policies.board import ON_THE_WAY, Move, MoveKind, Request, RequestKind, RequestStatus
from policies.chains import chain_for
from policies.clock import minutes_between
from policies.cover.coverage import Picture, picture
from policies.cover.needs import Needs, needs_of
from policies.cover.planning import Planning
from policies.loudness import Kind
from policies.messages import Button, Topic
from policies.records import replace
from policies.roster import Service
from policies.wording import lines, listed

POLL_CHOICES = (10, 30, 60)  # minutes


def review_service(change: Change, service: Service) -> datetime | None:
    """Gives the time at which an empty station would next begin to count."""
    department, board, rule = change.department, change.board, change.department.coverage(service)
    current = next((r for r in board.pending() if r.is_recommendation and r.service is service), None)
    fills = rule.every_station or rule.groups or rule.worth
    if not current and not (rule.one_of or (fills and department.served[service])):
        board.gaps = {key: gap for key, gap in board.gaps.items() if gap.service is not service}
        return None
    if calm := still_calm(change, service):
        return calm.until
    seen = picture(department, board, service)
    needs = needs_of(department, board, seen, change.now)
    _forget_closed_gaps(change, seen, needs)
    _forget_what_was_told(change, seen)
    if needs.to_poll:
        _poll_hospitals(change, needs)
    if needs.ask_command:
        _ask_command(change, service, needs)
    waiting = waiting_on_reserves(change, service, needs)
    due = needs.only(station for station in needs.everywhere if station not in waiting) if waiting else needs
    planning = None
    if not set(due.everywhere) <= set(change.watch(service).denied):
        planning = Planning(department, board, seen, due, change.now)
    if rule.worth and seen.empty:
        needs.reached(change.now + WEIGHED_AGAIN, change.now)
    if offer := worthwhile(change, seen, planning, waiting, current):
        _reconcile(change, service, current, offer)
    elif planning:
        planning.watch_the_time(_recommend(change, planning, current, waiting), needs)
    elif current:
        _withdraw(change, current, _why_over(change, current, needs, seen))
    elif not needs.everywhere and not (rule.worth and seen.empty):  # what a move is worth changes by the minute
        note_calm(change, service, needs.next_at)
    return needs.next_at


def _why_over(change: Change, request: Request, needs: Needs, seen: Picture) -> str:
    if any(move.for_worth and move.to in seen.empty for move in request.moves):
        return change.say("worth.no_longer")
    ending = any(not needs.in_time(station, 0) for station in request.stations)
    return change.say("move.back_soon") if ending else change.say("move.not_needed")


def _recommend(change: Change, planning: Planning, current: Request | None, waiting: set[str]) -> tuple[Move, ...]:
    service, empty = planning.seen.service, planning.needs.everywhere
    rule = change.department.coverage(service)
    plan = change.plan(planning.problem)
    moves = planning.moves(plan)
    left = [station for station in stays_empty(planning, moves) if not planning.too_late_for(station)]
    unsaid = [station for station in left if station not in change.watch(service).left_empty]
    change.remember(service, left_empty=tuple(dict.fromkeys((*change.watch(service).left_empty, *left))))
    if rule.every_station and rule.every_station.from_alarm:
        _withdraw(change, current, change.say("move.not_needed"))
        transfers.send(change, [move for move in moves if move.kind is MoveKind.TRANSFER], service)
        if unsaid:
            change.record(
                Topic.TRANSFER, _no_move(change, planning, unsaid, failed=plan.failed), kind=Kind.DISPATCH_TASK
            )
    elif not moves and not left and not plan.failed:
        _withdraw(change, current, change.say("move.back_soon"))
    elif not moves:
        _withdraw(change, current, change.say("plan.impossible"))
        if unsaid or current:
            text = _no_move(change, planning, empty, failed=plan.failed)
            change.log(text)
            change.tell_chiefs(Topic.APPROVAL, text, kind=Kind.FAULT if plan.failed else Kind.NEWS)
    else:
        text = plan_text(change, planning, moves, proven=plan.proven, waiting=waiting)
        _reconcile(change, service, current, Offer(moves, tuple(empty), text, clauses(planning, moves)))
    return moves


def _reconcile(change: Change, service: Service, current: Request | None, offer: Offer) -> None:
    moves, stations, text, clause = offer
    if current and current.moves == moves:
        requests.keep_true(change, replace(current, text=text, stations=stations, clause=clause))
        return
    chain = chain_for(change.department, service)
    new = replace(
        requests.draft(change, RequestKind.TRANSFER, service, text, clause, chain), moves=moves, stations=stations
    )
    if current:
        requests.supersede(change, current, new)
    else:
        requests.post(change, new)


def _withdraw(change: Change, request: Request | None, why: str) -> None:
    if request:
        requests.close(change, request, RequestStatus.WITHDRAWN, why=why)


def _no_move(change: Change, planning: Planning, stations: list[str], *, failed: bool) -> str:
    empty = have_none(change, stations, planning.seen.service)
    if failed:
        return change.say("plan.failed", empty=empty)
    text = change.say("plan.no_move", empty=empty)
    return lines(text, clauses(planning, ()))


def _forget_closed_gaps(change: Change, seen: Picture, needs: Needs) -> None:
    service, board = seen.service, change.board
    if not board.gaps:
        return
    in_motion = any(t.service is service and t.status in ON_THE_WAY for t in seen.moving.values())
    in_groups = change.department.coverage(service).groups is not None
    for key, gap in list(board.gaps.items()):
        has_own = gap.station not in seen.thin and any(state.name not in seen.moving for state in seen.at(gap.station))
        if gap.service is not service or gap.station in needs.everywhere:
            continue
        # A gap that is about to end may yet overrun, and its reserve has had its turn. A new group is a new gap.
        had_turn = not in_groups and (gap.reserves_until or change.now) <= change.now
        may_overrun = had_turn and gap.station in needs.time_to_help
        if has_own or not (in_motion or may_overrun):
            del board.gaps[key]
            stand_easy(change, gap)


def _forget_what_was_told(change: Change, seen: Picture) -> None:
    """A station that empties again is a new matter: earlier denials and notices are forgotten."""
    service, board, watch = seen.service, change.board, change.watch(seen.service)
    if not (watch.denied or watch.empty_at_denial or watch.left_empty or watch.asked_command):
        return
    planned = {move.origin for r in board.pending() if r.service is service for move in r.moves}

    def still_empty(stations: tuple[str, ...], *, or_giving: bool = False) -> tuple[str, ...]:
        stood_by = board.standbys if service is Service.ENGINE else {}
        return tuple(s for s in stations if (seen.lacks(s) and s not in stood_by) or (or_giving and s in planned))

    change.remember(
        service,
        denied=still_empty(watch.denied),
        empty_at_denial=still_empty(watch.empty_at_denial),
        left_empty=still_empty(watch.left_empty, or_giving=True),
        asked_command=still_empty(watch.asked_command),
    )


def _poll_hospitals(change: Change, needs: Needs) -> None:
    """A poll sounds once: for the crew if only one is asked, else for dispatch, who can raise them all by radio."""
    for_crew, for_dispatch = (Kind.ORDER, Kind.NEWS) if len(needs.to_poll) == 1 else (Kind.NEWS, Kind.DISPATCH_TASK)
    for name in needs.to_poll:
        state = change.board.units[name] = replace(change.unit(name), polled_at=change.now)
        text = change.say("plan.poll", unit=state.called)
        buttons = [
            Button(change.say("move.drive", minutes=count), f"/unit {name} hospital {count}m", seen=revision_tag(state))
            for count in POLL_CHOICES
        ]
        change.log(text.partition("\n")[0], unit=name, station=state.station)
        change.tell_crew(state, Topic.TRANSFER, text, kind=for_crew, buttons=tuple(buttons))
    called = [change.unit(name).called for name in needs.to_poll]
    text = change.say("plan.poll_by_radio", units=listed(called), unit=called[0])
    change.tell_dispatch(Topic.TRANSFER, text, kind=for_dispatch)


def _ask_command(change: Change, service: Service, needs: Needs) -> None:
    """After a while on a routine call that keeps stations empty, its commander is asked and the chain is told."""
    asked, rule = change.watch(service).asked_command, change.department.coverage(service)
    fresh = [absence for absence in needs.ask_command if absence.unit.station not in asked]
    change.remember(service, asked_command=(*asked, *(absence.unit.station for absence in fresh)))
    for numbers in dict.fromkeys(absence.unit.incidents[:1] for absence in fresh):
        gone = [absence for absence in fresh if absence.unit.incidents[:1] == numbers]
        stations = [absence.unit.station for absence in gone]
        text = change.say(
            "plan.ask_command",
            empty=have_none(change, stations, service),
            units="; ".join(unit_line(change, absence.unit) for absence in gone),
            minutes=round(minutes_between(min(absence.since for absence in gone), change.now)),
        )
        buttons = tuple(
            Button(change.say("button.fill", station=stations_named(change, [s])), f"/transfer {service} to {s}")
            for s in stations[:5]
        )
        change.log(text.replace("\n", " "))
        tell_command(change, change.board.incidents[numbers[0]] if numbers else None, lines(text, rule.clause), buttons)
        change.tell_chain(Topic.NOTICE, lines(text, rule.clause), rule.chain, buttons=buttons)
