"""The state as other programs read it: in drills, `status --json` and /api/state."""

from datetime import datetime, timedelta
from typing import Any

from commands.descriptions import assumed_back
from commands.view import View
from policies.board import Move
from policies.cover.coverage import uncovered
from policies.roster import Service

LISTED_FOR = timedelta(hours=24)


def local_iso(view: View, at: datetime | None) -> str | None:
    return at.astimezone(view.department.zone).isoformat(timespec="seconds") if at else None


def _move(move: Move) -> dict[str, Any]:
    return {"unit": move.unit, "from": move.origin, "to": move.to}


def state(view: View) -> dict[str, Any]:
    """What has closed stays in the lists for a day."""
    board, department, recent = view.board, view.department, view.now - LISTED_FOR
    return {
        "units": {
            unit.name: {
                "status": unit.status.value,
                "station": unit.station,
                "as": unit.runs_as,
                "until": local_iso(view, unit.until),
                "reason": unit.reason,
                **({"assumed_back": local_iso(view, back)} if (back := assumed_back(view, unit)) else {}),
            }
            for unit in map(view.unit, department.units)
        },
        "uncovered": {
            service.value: uncovered(department, board, service) for service in (Service.ENGINE, Service.AMBULANCE)
        },
        "standby": {standby.station: standby.host for standby in board.standbys.values() if standby.active},
        "requests": [
            {
                "id": request.id,
                "kind": request.kind.value,
                "service": request.service and request.service.value,
                "status": request.status.value,
                "asking": list(request.asking),
                "by": request.by,
                "moves": [_move(move) | {"kind": move.kind.value} for move in request.moves],
            }
            for request in board.requests.values()
            if (request.closed_at or view.now) >= recent
        ],
        "transfers": [
            _move(transfer.move) | {"status": transfer.status.value}
            for transfer in board.transfers.values()
            if transfer.open or transfer.changed_at >= recent
        ],
        "incidents": [
            {
                "id": incident.id,
                "alarm": incident.alarm,
                "status": incident.status.value,
                "type": incident.type,
                "box": incident.box,
                "location": incident.place,
            }
            for incident in board.incidents.values()
            if (incident.closed_at or view.now) >= recent
        ],
    }
