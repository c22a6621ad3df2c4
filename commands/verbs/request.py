"""/request: a staff reassignment (approval), a ride-along (notice), or the list of open requests."""

from dataclasses import replace

from commands.change import Change
from commands.decisions import asking, unit_questions
from commands.descriptions import stations_named
from commands.readings.staff import Reassignment, RideAlong, read_staff_request
from commands.requests import request_text, requests
from commands.units.outages import told_line
from commands.verbs.verb import Verb
from policies.board import RequestKind
from policies.messages import Answer, Topic
from policies.roster import Service
from policies.wording import lines


def run(change: Change, reading: Reassignment | RideAlong | None) -> Answer | str:
    if reading is None:
        return open_requests(change, None)
    return _reassign(change, reading.text) if isinstance(reading, Reassignment) else _ride_along(change, reading)


def open_requests(change: Change, service: Service | None) -> Answer:
    change.require_settled()
    pending = [request for request in change.board.pending() if service in (None, request.service)]
    text = "\n\n".join(requests.open_text(change, request) for request in pending) or change.say("request.none_open")
    return Answer(True, text, request_text.decision_buttons(change, pending[0]) if len(pending) == 1 else ())


def _reassign(change: Change, who: str) -> str:
    rule, reason = change.policy.staffing, change.say("staff.reassignment", text=who)
    if not rule.approval:
        return _notice(change, reason)
    text = change.say("staff.ask", text=who, name=change.sender_name)
    request = requests.draft(change, RequestKind.REASSIGN, None, text, rule.clause)
    return asking.ask(change, replace(request, reason=reason))


def _ride_along(change: Change, rider: RideAlong) -> str:
    where = f" ({stations_named(change, [change.sender.station])})" if change.sender.station else ""
    hours = unit_questions.for_how_long(change, rider.when)
    return _notice(change, change.say("staff.ride_along", where=where, text=rider.who, hours=hours))


def _notice(change: Change, text: str) -> str:
    change.record(Topic.NOTICE, text, station=change.sender.station)
    return lines(text, told_line(change, change.tell_chain(Topic.NOTICE, change.signed(text))))


VERB = Verb(
    "request",
    read_staff_request,
    run,
    ("/request reassign one firefighter to Station {other}", "/request ride-along EMT student 0800-1600", "/request"),
    reversible=True,
)
