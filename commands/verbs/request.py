"""/request: a staff reassignment (approval), a ride-along (notice), or the list of open requests."""

from commands import approvals, requests
from commands.boards import stations_named
from commands.grammar.times import read_time
from commands.grammar.words import after, trimmed
from commands.outages import told_line
from commands.shift import Refusal, Shift
from commands.verbs.oos import impossible_time
from commands.verbs.verb import Verb
from policies.board import RequestKind
from policies.messages import Answer, Topic
from policies.roster import Service
from policies.wording import lines


def run(shift: Shift, text: str) -> Answer | str:
    if not text:
        return open_requests(shift, None)
    if who := after(text, "reassign", "reassignment"):
        return _reassign(shift, trimmed(who))
    if who := after(text, "ride along", "ride a long"):
        return _ride_along(shift, who)
    raise Refusal("request.how", station=shift.department.own_stations[0])


def open_requests(shift: Shift, service: Service | None) -> Answer:
    shift.require_settled()
    pending = [request for request in shift.board.pending() if service in (None, request.service)]
    text = "\n\n".join(requests.open_text(shift, request) for request in pending) or shift.say("request.none_open")
    return Answer(True, text, requests.decision_buttons(shift, pending[0]) if len(pending) == 1 else ())


def _reassign(shift: Shift, who: str) -> str:
    rule, reason = shift.policy.staffing, shift.say("staff.reassignment", text=who)
    if not rule.approval:
        return _notice(shift, reason)
    text = shift.say("staff.ask", text=who, name=shift.sender_name)
    return approvals.ask(
        shift, requests.draft(shift, RequestKind.REASSIGN, None, None, text, clause=rule.clause, reason=reason)
    )


def _ride_along(shift: Shift, text: str) -> str:
    timed = read_time(shift, text)
    if timed.impossible:
        raise impossible_time(timed)
    if timed.when is None or not timed.text:
        raise Refusal("staff.hours")
    where = f" ({stations_named(shift, [shift.sender.station])})" if shift.sender.station else ""
    hours = approvals.for_how_long(shift, timed.when)
    return _notice(shift, shift.say("staff.ride_along", where=where, text=timed.text, hours=hours))


def _notice(shift: Shift, text: str) -> str:
    shift.record(Topic.NOTICE, text, station=shift.sender.station)
    return lines(text, told_line(shift, shift.tell_chain(Topic.NOTICE, shift.signed(text))))


VERB = Verb(
    "request",
    run,
    ("/request reassign one firefighter to Station {other}", "/request ride-along EMT student 0800-1600", "/request"),
    reversible=True,
)
