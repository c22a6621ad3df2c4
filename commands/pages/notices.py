"""Bulletins and standing notices, the weather service's among them. None is ever loud."""

from dataclasses import replace
from datetime import datetime

from commands.change import Change
from commands.deadlines import DeadlineKind
from commands.inputs import WeatherAlert, WeatherReport
from policies.board import Deadline, Notice
from policies.messages import Answer, Topic
from policies.wording import lines


def _bulletin(change: Change, notice: Notice) -> str:
    if notice.until:
        return lines(notice.text, change.say("notice.until", number=notice.id, time=change.clock(notice.until)))
    return lines(notice.text, change.say("notice.standing", number=notice.id))


def _publish(change: Change, notice: Notice, *, edit: bool) -> str:
    change.board.notices[notice.id] = notice
    NOTICE_END.set(change, notice.id, notice.until)
    text = _bulletin(change, notice)
    change.send(change.policy.channels.bulletin, Topic.NOTICE, text, ref=f"notice:{notice.id}", edit=edit)
    return text


def post(
    change: Change, kind: str, text: str, until: datetime | None, subject: str = "", alerts: tuple[str, ...] = ()
) -> str:
    for old in standing(change, kind, subject) if subject else ():
        drop(change, old)
    posted = _publish(
        change, Notice(change.next_number("notice"), kind, text, change.now, until, subject, alerts), edit=False
    )
    change.record(Topic.NOTICE, text)
    return posted


def standing(change: Change, kind: str, subject: str) -> list[Notice]:
    return [notice for notice in change.board.notices.values() if (notice.kind, notice.subject) == (kind, subject)]


def drop(change: Change, notice: Notice) -> None:
    del change.board.notices[notice.id]
    NOTICE_END.clear(change, notice.id)
    text = change.say("notice.over", time=change.clock(change.now), text=notice.text)
    change.send(change.policy.channels.bulletin, Topic.NOTICE, text, ref=f"notice:{notice.id}", edit=True)


def lift(change: Change, over: list[Notice], text: str = "") -> str:
    """The all-clear is news even when its notice has already lapsed."""
    for notice in over:
        drop(change, notice)
    text = text or change.say("notice.lifted", text=over[0].text)
    change.send(change.policy.channels.bulletin, Topic.NOTICE, text)
    change.record(Topic.NOTICE, text)
    return text


def clear(change: Change, notice: Notice) -> str:
    """A warning that someone has cleared does not come back with the next poll."""
    change.board.marks |= {f"cleared-alert:{alert}": change.now for alert in notice.alerts}
    return lift(change, [notice])


def notice_ends(change: Change, deadline: Deadline) -> None:
    notice = change.board.notices[int(deadline.subject)]
    if notice.alerts:
        lift(change, [notice])
    else:
        drop(change, notice)


NOTICE_END = DeadlineKind("notice", notice_ends)


def take_weather(change: Change, report: WeatherReport) -> Answer:
    """Each warning is posted once however often it is updated, and lifted when it is cancelled or over."""
    change.who = "weather"
    replaced = {earlier for alert in report.alerts for earlier in alert.replaces}
    in_force = set()
    for alert in report.alerts:
        if alert.id not in replaced and not alert.cancel and not (alert.ends and alert.ends <= change.now):
            _take_alert(change, alert)
            in_force.add(alert.id)
    for notice in list(change.board.notices.values()):
        if notice.alerts and in_force.isdisjoint(notice.alerts):
            lift(change, [notice])
    return Answer(True, "")


def _take_alert(change: Change, alert: WeatherAlert) -> None:
    ids = (*alert.replaces, alert.id)
    words = (
        alert.headline
        if alert.event.casefold() in alert.headline.casefold()
        else ". ".join(filter(None, (alert.event, alert.headline)))
    )
    text = change.say("notice.weather", text=words)
    notice = next((notice for notice in change.board.notices.values() if set(ids) & set(notice.alerts)), None)
    if any(f"cleared-alert:{each}" in change.board.marks for each in ids):
        change.board.marks.setdefault(f"cleared-alert:{alert.id}", change.now)
    elif notice and alert.id not in notice.alerts:
        _publish(
            change,
            replace(notice, text=text, until=alert.ends, alerts=tuple(dict.fromkeys((*notice.alerts, *ids)))),
            edit=True,
        )
    elif not notice and alert.severity.casefold() in change.policy.weather.severities:
        post(change, "weather", text, alert.ends, alerts=ids)
