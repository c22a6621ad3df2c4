"""The weather service's warnings, as standing notices. Each is posted once, and again only when its danger rises."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from commands.change import Change
from commands.inputs import WeatherAlert, WeatherReport
from commands.pages import notices
from policies.board import Notice
from policies.messages import Answer

POLLS_UNLISTED = 3  # an alert can drop out of the service's list for a poll or two, and come back
MOST_AREAS = 3
SEVERITIES = {"minor": 1, "moderate": 2, "severe": 3, "extreme": 4}
THREATS = {"considerable": 1, "destructive": 2, "catastrophic": 3}


def take_weather(change: Change, report: WeatherReport) -> Answer:
    change.who = "weather"
    replaced = {earlier for alert in report.alerts for earlier in alert.replaces}
    in_force = [alert for alert in report.alerts if alert.id not in replaced and not _is_over(change, alert)]
    listed = {_take(change, parts) for parts in _warnings(in_force)}
    for notice in list(change.board.notices.values()):
        if notice.alerts and notice.id not in listed:
            _no_longer_in_force(change, notice, report.alerts)
    return Answer(True, "")


def _is_over(change: Change, alert: WeatherAlert) -> bool:
    return alert.cancel or alert.upgraded or bool(alert.ends and alert.ends <= change.now)


def _ids(alerts: Iterable[WeatherAlert]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(each for alert in alerts for each in (*alert.replaces, alert.id)))


def _continues(alert: WeatherAlert, series: str, ids: Iterable[str]) -> bool:
    """The series decides where both have one, since a warning may refer to the watch that it takes over from."""
    return alert.series == series if alert.series and series else not set(_ids([alert])).isdisjoint(ids)


def _danger(alert: WeatherAlert) -> int:
    return SEVERITIES.get(alert.severity.casefold(), 0) + THREATS.get(alert.threat, 0)


def _warnings(alerts: Sequence[WeatherAlert]) -> list[list[WeatherAlert]]:
    """One warning may be listed in parts, each for some of its area. The most dangerous part comes first."""
    warnings: list[list[WeatherAlert]] = []
    for alert in sorted(alerts, key=lambda alert: (-_danger(alert), alert.id)):
        if parts := next((parts for parts in warnings if _continues(alert, parts[0].series, _ids(parts))), None):
            parts.append(alert)
        else:
            warnings.append([alert])
    return warnings


def _take(change: Change, parts: list[WeatherAlert]) -> int | None:
    """Post or update one warning. Gives its notice's number, if it has one."""
    worst, new = parts[0], _as_notice(change, parts)
    standing = (notice for notice in change.board.notices.values() if notice.alerts)
    old = next(
        (notice for notice in standing if any(_continues(p, notice.subject, notice.alerts) for p in parts)), None
    )
    if old:
        new = replace(new, alerts=tuple(dict.fromkeys((*old.alerts, *new.alerts))))
        if old.danger is None or _danger(worst) <= old.danger:
            notices.revise(change, replace(new, id=old.id, posted_at=old.posted_at))
            return old.id
        notices.supersede(change, old)  # an edit notifies nobody
    elif notices.stays_cleared(change, new) or not any(
        part.severity.casefold() in change.policy.weather.severities for part in parts
    ):
        return None
    return notices.announce(change, new).id


def _as_notice(change: Change, parts: list[WeatherAlert]) -> Notice:
    worst, ends = parts[0], [part.ends for part in parts if part.ends]
    text = change.say("notice.weather", text=_what_and_where(change, parts))
    return Notice(
        id=0,
        kind="weather",
        text=text,
        posted_at=change.now,
        until=max(ends) if len(ends) == len(parts) else None,
        subject=worst.series,
        alerts=_ids(parts),
        detail="" if worst.headline in text else worst.headline,
        danger=_danger(worst),
    )


def _what_and_where(change: Change, parts: list[WeatherAlert]) -> str:
    worst = parts[0]
    areas = list(dict.fromkeys(area for part in parts for area in part.areas))
    where = "; ".join(areas[:MOST_AREAS])
    if len(areas) > MOST_AREAS:
        where = change.say("weather.more_areas", areas=where, count=len(areas) - MOST_AREAS)
    what = change.say("weather.where", event=worst.event, areas=where) if areas else f"{worst.event}."
    threat = change.say("weather.threat", threat=worst.threat.upper()) if worst.threat else ""
    return " ".join(filter(None, (what, threat, worst.hazard)))


def _no_longer_in_force(change: Change, notice: Notice, alerts: Sequence[WeatherAlert]) -> None:
    last_words = [alert for alert in alerts if _continues(alert, notice.subject, notice.alerts)]
    successors = [a for a in alerts if not _is_over(change, a) and not set(a.replaces).isdisjoint(notice.alerts)]
    ended = notice.until and notice.until <= change.now
    if successors or any(alert.upgraded for alert in last_words):
        notices.supersede(change, notice)
    elif ended or last_words or notice.polls_unlisted + 1 >= POLLS_UNLISTED:
        notices.lift(change, [notice])
    else:
        change.board.notices[notice.id] = replace(notice, polls_unlisted=notice.polls_unlisted + 1)
