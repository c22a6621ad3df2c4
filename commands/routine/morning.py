"""The morning round: each station is asked what is available, the missing are chased, and the result announced."""

import zlib

from commands.change import Change
from commands.descriptions import (
    available_by_station,
    empty_lines,
    is_news,
    notice_lines,
    request_lines,
    section,
    station_text,
    stations_named,
    unit_since,
    units_in_order,
)
from commands.routine.digest import swap_lines
from policies.clock import local_time, minutes
from policies.cover.moves import is_ready
from policies.messages import Button, Topic
from policies.settings.accountability import MorningReport
from policies.wording import lines

REPORTED = "morning:"
ANNOUNCED = "morning-announced"


def list_checksum(change: Change, station: str) -> str:
    """A checksum of what a station's list showed, so that "as shown" cannot confirm something else."""
    housed = [(s.called, s.status.value) for s in units_in_order(change) if s.station == station]
    return f"{zlib.crc32(repr(housed).encode()):08x}"


def as_shown(change: Change, station: str) -> Button:
    return Button(
        change.say("button.as_shown"), f"/maan Station {station}, as shown {list_checksum(change, station)}", "primary"
    )


def _missing(change: Change, rule: MorningReport) -> list[str]:
    today = change.now.astimezone(change.department.zone).date()
    counts_from = local_time(change.department.zone, today, rule.ask) - minutes(rule.early_minutes)
    housing = {unit.station for unit in change.department.units.values()}
    reported = {s for s in housing if (at := change.board.marks.get(REPORTED + s)) and at >= counts_from}
    return [station for station in change.department.own_stations if station in housing - reported]


def _round_is_open(change: Change, rule: MorningReport) -> bool:
    local = change.now.astimezone(change.department.zone)
    return rule.ask <= local.time() < rule.announce and not _announced_today(change)


def _announced_today(change: Change) -> bool:
    zone, last = change.department.zone, change.board.marks.get(ANNOUNCED)
    return last is not None and last.astimezone(zone).date() == change.now.astimezone(zone).date()


def _chase(change: Change, lead: str) -> None:
    rule = change.policy.morning_report
    if rule and _round_is_open(change, rule):
        how = change.say("morning.how")
        for station in _missing(change, rule):
            change.tell_station(
                station,
                Topic.REMINDER,
                lines(lead, station_text(change, station), how),
                buttons=(as_shown(change, station),),
            )
        _announce_if_complete(change)


def ask_stations(change: Change) -> None:
    rule = change.policy.morning_report
    if rule and change.now.astimezone(change.department.zone).time() < rule.remind:  # if later, the reminder asks
        _chase(change, change.say("morning.ask"))


def remind_stations(change: Change) -> None:
    _chase(change, change.say("morning.remind"))


def note_report(change: Change, station: str) -> None:
    change.board.marks[REPORTED + station] = change.now
    _announce_if_complete(change)


def _announce_if_complete(change: Change) -> None:
    rule = change.policy.morning_report
    if rule and _round_is_open(change, rule) and not _missing(change, rule):
        announce(change)


def announce(change: Change) -> None:
    rule = change.policy.morning_report
    if rule is None or _announced_today(change):
        return
    change.board.marks[ANNOUNCED] = change.now
    missing, states = _missing(change, rule), units_in_order(change)
    silent = change.say("morning.missing", stations=stations_named(change, missing)) if missing else ""
    if missing:
        change.log(silent)
        change.tell_chain(Topic.NOTICE, lines(silent, rule.clause))
    away = [s for s in states if is_news(change, s) and not s.mechanical and not is_ready(change.department, s)]
    local = change.now.astimezone(change.department.zone)
    text = lines(
        change.say("morning.head", day=f"{local:%a %b} {local.day}"),
        silent,
        *empty_lines(change),
        *request_lines(change),
        section(change.say("morning.in_service"), available_by_station(change, states)),
        section(change.say("digest.swaps"), swap_lines(change, states)),
        section(change.say("morning.mechanical"), (unit_since(change, s) for s in states if s.mechanical)),
        section(change.say("morning.away"), (unit_since(change, state) for state in away)),
        section(change.say("board.notices"), notice_lines(change)),
    )
    change.send(change.policy.channels.bulletin, Topic.DIGEST, text)
