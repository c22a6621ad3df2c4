"""The daily digest. Whatever is waiting on a chief comes at the top, and an empty section is left out."""

from datetime import timedelta

from commands.change import Change
from commands.descriptions import (
    empty_lines,
    is_news,
    moving_lines,
    notice_lines,
    planned_within_a_day,
    request_lines,
    section,
    unit_since,
    units_in_order,
)
from commands.incidents.incident_text import alarm_name, incident_line, where
from commands.view import View
from policies.board import ON_A_CALL, Ending, Incident, UnitState
from policies.messages import Topic
from policies.wording import lines

INCIDENTS_SHOWN = 10


def swap_lines(view: View, states: list[UnitState]) -> list[str]:
    return [
        view.say("swap.begun", spare=s.name, unit=s.runs_as, station=s.station).rstrip(".") for s in states if s.runs_as
    ]


def digest_text(view: View) -> str:
    states = units_in_order(view)
    out = [s for s in states if is_news(view, s) and s.status not in ON_A_CALL and (s.away_since or not s.runs_as)]
    out.sort(key=lambda state: (not (state.until and state.until <= view.now), not state.mechanical, state.since))
    empty, waiting = empty_lines(view), request_lines(view)
    working = [incident_line(view, incident) for incident in view.board.open_incidents() if incident.major]
    counts = [
        view.say("digest.count_requests", count=len(waiting)) if waiting else "",
        view.say("digest.count_empty") if empty else "",
        view.say("digest.count_out", count=len(out)) if out else "",
    ]
    local = view.now.astimezone(view.department.zone)
    state = ", ".join(filter(None, counts)) or view.say("digest.all_well")
    return lines(
        view.say("digest.head", day=f"{local:%a %b} {local.day}", state=state),
        section(view.say("digest.attention"), (*waiting, *empty, *working)),
        section(view.say("digest.out"), (unit_since(view, state) for state in out)),
        section(view.say("digest.swaps"), swap_lines(view, states)),
        section(view.say("board.moves"), moving_lines(view)),
        section(view.say("board.planned"), planned_within_a_day(view)),
        section(view.say("board.notices"), notice_lines(view)),
        _yesterday(view),
    )


def _yesterday(view: View) -> str:
    """Since the start of yesterday, so that a fire in the night is not left for tomorrow's."""
    zone = view.department.zone
    yesterday = view.now.astimezone(zone).date() - timedelta(days=1)
    recent = [each for each in view.board.incidents.values() if each.opened_at.astimezone(zone).date() >= yesterday]
    recent = [each for each in recent if not each.merged_into and each.ending is not Ending.CANCELLED]
    notable = sorted((each for each in recent if each.major or not each.from_feed), key=lambda each: not each.major)
    shown = sorted(notable[:INCIDENTS_SHOWN], key=lambda each: each.id)
    others = [view.say("digest.other_calls", count=len(recent) - len(shown))] if len(recent) > len(shown) else []
    return section(view.say("digest.incidents"), (*(_incident(view, each) for each in shown), *others))


def _incident(view: View, incident: Incident) -> str:
    stage = alarm_name(view, incident.alarm) if incident.alarm > 1 else incident.declared
    line = f"{view.clock(incident.opened_at)} {where(view, incident)}"
    return line if stage in line else f"{line} ({stage})"


def send_digest(change: Change) -> None:
    text = digest_text(change)
    change.send(change.policy.channels.bulletin, Topic.DIGEST, text)
    stations = change.department.own_stations if change.policy.digest.every_station else ()
    for channel in dict.fromkeys(change.department.stations[station].channel for station in stations):
        change.send(channel, Topic.DIGEST, text)
