"""A service that is down to its last few units: its chain is told at once, and loudly when it lasts."""

from commands.change import Change
from commands.deadlines import DeadlineKind
from commands.descriptions import service_word
from policies.board import Deadline
from policies.clock import minutes, minutes_between
from policies.cover.coverage import picture
from policies.loudness import Kind
from policies.messages import Topic
from policies.roster import Service
from policies.wording import lines


def review_minimums(change: Change) -> None:
    for service, rule in change.policy.coverage.items():
        if rule.absolute_minimum is None:
            continue
        watch, count = change.watch(service), _count(change, service)
        low = count <= rule.absolute_minimum.units
        if low == bool(watch.at_minimum_since):
            continue
        change.remember(service, at_minimum_since=change.now if low else None)
        AT_MINIMUM.set(change, service, change.now + minutes(rule.absolute_minimum.minutes) if low else None)
        values = {"service": service_word(change, service), "count": count}
        if low:
            text = change.say("minimum.reached", **values)
            change.log(text)
            change.tell_chain(Topic.NOTICE, lines(text, rule.absolute_minimum.clause), rule.chain)
        else:
            change.log(change.say("minimum.over", **values))


def minimum_has_lasted(change: Change, deadline: Deadline) -> None:
    service = Service(deadline.subject)
    rule, since = change.department.coverage(service), change.watch(service).at_minimum_since
    if rule.absolute_minimum is None or since is None:
        return
    text = change.say(
        "minimum.lasting",
        service=service_word(change, service),
        minutes=round(minutes_between(since, change.now)),
        count=_count(change, service),
    )
    change.log(text)
    chiefs = (change.policy.channels.chiefs,)
    change.tell_chain(
        Topic.NOTICE, lines(text, rule.absolute_minimum.clause), rule.chain, also=chiefs, kind=Kind.BELOW_MINIMUM
    )


AT_MINIMUM = DeadlineKind("minimum", minimum_has_lasted)


def _count(change: Change, service: Service) -> int:
    return picture(change.department, change.board, service, planned=False).count(change.department)
