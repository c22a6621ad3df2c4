"""A service that needed nothing at its last review needs nothing still, until its facts change or its time comes.

Most events are about one service, so this spares the review of the others. It remembers only the answer to a question,
so a restart, or a change that is thrown away, does it no harm.
"""

from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from commands.view import View
from policies.cover.coverage import fleet_of
from policies.cover.needs import alarms_being_covered
from policies.department import Department
from policies.roster import Service


class Calm(NamedTuple):
    facts: tuple[object, ...]
    since: datetime
    until: datetime | None


def still_calm(view: View, service: Service) -> Calm | None:
    calm = _last(view.department).get(service)
    if calm and calm.since <= view.now and (calm.until is None or view.now < calm.until):
        return calm if calm.facts == _facts(view, service) else None
    return None


def note_calm(view: View, service: Service, until: datetime | None) -> None:
    _last(view.department)[service] = Calm(_facts(view, service), view.now, until)


def _facts(view: View, service: Service) -> tuple[object, ...]:
    """All of the board that decides whether a service needs cover."""
    department, board = view.department, view.board
    rule, fleet = department.coverage(service), fleet_of(department, service, None)
    transfers = [
        transfer
        for transfer in board.transfers.values()
        if (transfer.service is service or transfer.move.unit in fleet or department.has_double_duty) and transfer.open
    ]
    units = [board.units[name] for name in fleet]
    units += [board.units[transfer.move.unit] for transfer in transfers]
    units += [board.units[state.crew_on] for state in units if state.crew_on]
    calls = [board.incidents.get(number) for state in units for number in state.incidents]
    return (
        units,
        board.off_hours,
        [call and (call.major, call.opened_at) for call in calls],
        rule.every_station and alarms_being_covered(board, rule.every_station),
        transfers,
        [request for request in board.pending() if request.service is service],
        board.standbys.copy(),
        [gap for gap in board.gaps.values() if gap.service is service],
        board.watches.get(service),
    )


@lru_cache(maxsize=2)
def _last(department: Department) -> dict[Service, Calm]:
    return {}
