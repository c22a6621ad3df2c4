"""A service that is down to its last few units: its chain is told at once, and loudly when it lasts."""

from commands.boards import service_word
from commands.shift import Shift
from policies.board import Deadline
from policies.clock import minutes, minutes_between
from policies.coverage import picture
from policies.messages import Topic
from policies.roster import Service
from policies.wording import lines


def review_minimums(shift: Shift) -> None:
    for service, rule in shift.policy.coverage.items():
        if rule.absolute_minimum is None:
            continue
        watch, count = shift.watch(service), _count(shift, service)
        low = count <= rule.absolute_minimum.units
        if low == bool(watch.at_minimum_since):
            continue
        shift.remember(service, at_minimum_since=shift.now if low else None)
        shift.set_deadline("minimum", service, shift.now + minutes(rule.absolute_minimum.minutes) if low else None)
        values = {"service": service_word(shift, service), "count": count}
        if low:
            text = shift.say("minimum.reached", **values)
            shift.log(text)
            shift.tell_chain(Topic.NOTICE, lines(text, rule.absolute_minimum.clause), rule.chain)
        else:
            shift.log(shift.say("minimum.over", **values))


def minimum_has_lasted(shift: Shift, deadline: Deadline) -> None:
    service = Service(deadline.subject)
    rule, since = shift.department.coverage(service), shift.watch(service).at_minimum_since
    if rule.absolute_minimum is None or since is None:
        return
    text = shift.say(
        "minimum.lasting",
        service=service_word(shift, service),
        minutes=round(minutes_between(since, shift.now)),
        count=_count(shift, service),
    )
    shift.log(text)
    chiefs = (shift.policy.channels.chiefs,)
    shift.tell_chain(Topic.NOTICE, lines(text, rule.absolute_minimum.clause), rule.chain, also=chiefs, loud=True)


def _count(shift: Shift, service: Service) -> int:
    return picture(shift.department, shift.board, service, planned=False).count(shift.department)
