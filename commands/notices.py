"""Bulletins and standing notices, the weather service's among them. None is ever loud."""

from dataclasses import replace
from datetime import datetime

from commands.inputs import WeatherAlert, WeatherReport
from commands.shift import Shift
from policies.board import Deadline, Notice
from policies.messages import Answer, Topic
from policies.wording import lines


def _bulletin(shift: Shift, notice: Notice) -> str:
    if notice.until:
        return lines(notice.text, shift.say("notice.until", number=notice.id, time=shift.clock(notice.until)))
    return lines(notice.text, shift.say("notice.standing", number=notice.id))


def _put(shift: Shift, notice: Notice, *, edit: bool) -> str:
    shift.board.notices[notice.id] = notice
    shift.set_deadline("notice", notice.id, notice.until)
    text = _bulletin(shift, notice)
    shift.send(shift.policy.channels.bulletin, Topic.NOTICE, text, ref=f"notice:{notice.id}", edit=edit)
    return text


def post(
    shift: Shift, kind: str, text: str, until: datetime | None, subject: str = "", alerts: tuple[str, ...] = ()
) -> str:
    for old in standing(shift, kind, subject) if subject else ():
        drop(shift, old)
    posted = _put(shift, Notice(shift.number("notice"), kind, text, shift.now, until, subject, alerts), edit=False)
    shift.record(Topic.NOTICE, text)
    return posted


def standing(shift: Shift, kind: str, subject: str) -> list[Notice]:
    return [notice for notice in shift.board.notices.values() if (notice.kind, notice.subject) == (kind, subject)]


def drop(shift: Shift, notice: Notice) -> None:
    del shift.board.notices[notice.id]
    shift.set_deadline("notice", notice.id, None)
    text = shift.say("notice.over", time=shift.clock(shift.now), text=notice.text)
    shift.send(shift.policy.channels.bulletin, Topic.NOTICE, text, ref=f"notice:{notice.id}", edit=True)


def lift(shift: Shift, over: list[Notice], text: str = "") -> str:
    """The all-clear is news even when its notice has already lapsed."""
    for notice in over:
        drop(shift, notice)
    text = text or shift.say("notice.lifted", text=over[0].text)
    shift.send(shift.policy.channels.bulletin, Topic.NOTICE, text)
    shift.record(Topic.NOTICE, text)
    return text


def clear(shift: Shift, notice: Notice) -> str:
    """A warning that someone has cleared does not come back with the next poll."""
    shift.board.marks |= {f"cleared-alert:{alert}": shift.now for alert in notice.alerts}
    return lift(shift, [notice])


def notice_ends(shift: Shift, deadline: Deadline) -> None:
    notice = shift.board.notices[int(deadline.subject)]
    if notice.alerts:
        lift(shift, [notice])
    else:
        drop(shift, notice)


def take_weather(shift: Shift, report: WeatherReport) -> Answer:
    """Each warning is posted once however often it is updated, and lifted when it is cancelled or over."""
    shift.who = "weather"
    replaced = {earlier for alert in report.alerts for earlier in alert.replaces}
    in_force = set()
    for alert in report.alerts:
        if alert.id not in replaced and not alert.cancel and not (alert.ends and alert.ends <= shift.now):
            _take_alert(shift, alert)
            in_force.add(alert.id)
    for notice in list(shift.board.notices.values()):
        if notice.alerts and in_force.isdisjoint(notice.alerts):
            lift(shift, [notice])
    return Answer(True, "")


def _take_alert(shift: Shift, alert: WeatherAlert) -> None:
    ids = (*alert.replaces, alert.id)
    words = (
        alert.headline
        if alert.event.casefold() in alert.headline.casefold()
        else ". ".join(filter(None, (alert.event, alert.headline)))
    )
    text = shift.say("notice.weather", text=words)
    notice = next((notice for notice in shift.board.notices.values() if set(ids) & set(notice.alerts)), None)
    if any(f"cleared-alert:{each}" in shift.board.marks for each in ids):
        shift.board.marks.setdefault(f"cleared-alert:{alert.id}", shift.now)
    elif notice and alert.id not in notice.alerts:
        _put(
            shift,
            replace(notice, text=text, until=alert.ends, alerts=tuple(dict.fromkeys((*notice.alerts, *ids)))),
            edit=True,
        )
    elif not notice and alert.severity.casefold() in shift.policy.weather.severities:
        post(shift, "weather", text, alert.ends, alerts=ids)
