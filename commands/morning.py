"""The morning round: each station is asked what is available, the missing are chased, and the result announced."""

import zlib

from commands.boards import (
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
from commands.digest import swap_lines
from commands.shift import Shift
from policies.board import Status
from policies.clock import local_time, minutes
from policies.messages import Button, Topic
from policies.policy.accountability import MorningReport
from policies.wording import lines

REPORTED = "morning:"
ANNOUNCED = "morning-announced"


def shown(shift: Shift, station: str) -> str:
    """A short mark of what a station's list showed, so that "as shown" cannot confirm something else."""
    housed = [(s.called, s.status.value) for s in units_in_order(shift) if s.station == station]
    return f"{zlib.crc32(repr(housed).encode()):08x}"


def as_shown(shift: Shift, station: str) -> Button:
    return Button(shift.say("button.as_shown"), f"/maan Station {station}, as shown {shown(shift, station)}", "primary")


def _missing(shift: Shift, rule: MorningReport) -> list[str]:
    today = shift.now.astimezone(shift.department.zone).date()
    counts_from = local_time(shift.department.zone, today, rule.ask) - minutes(rule.early_minutes)
    housing = {unit.station for unit in shift.department.units.values()}
    reported = {s for s in housing if (at := shift.board.marks.get(REPORTED + s)) and at >= counts_from}
    return [station for station in shift.department.own_stations if station in housing - reported]


def _round_is_open(shift: Shift, rule: MorningReport) -> bool:
    local = shift.now.astimezone(shift.department.zone)
    return rule.ask <= local.time() < rule.announce and not _announced_today(shift)


def _announced_today(shift: Shift) -> bool:
    zone, last = shift.department.zone, shift.board.marks.get(ANNOUNCED)
    return last is not None and last.astimezone(zone).date() == shift.now.astimezone(zone).date()


def _chase(shift: Shift, lead: str) -> None:
    rule = shift.policy.morning_report
    if rule and _round_is_open(shift, rule):
        how = shift.say("morning.how")
        for station in _missing(shift, rule):
            shift.tell_station(
                station,
                Topic.REMINDER,
                lines(lead, station_text(shift, station), how),
                buttons=(as_shown(shift, station),),
            )
        _announce_if_complete(shift)


def ask_stations(shift: Shift) -> None:
    rule = shift.policy.morning_report
    if rule and shift.now.astimezone(shift.department.zone).time() < rule.remind:  # if later, the reminder asks
        _chase(shift, shift.say("morning.ask"))


def remind_stations(shift: Shift) -> None:
    _chase(shift, shift.say("morning.remind"))


def note_report(shift: Shift, station: str) -> None:
    shift.board.marks[REPORTED + station] = shift.now
    _announce_if_complete(shift)


def _announce_if_complete(shift: Shift) -> None:
    rule = shift.policy.morning_report
    if rule and _round_is_open(shift, rule) and not _missing(shift, rule):
        announce(shift)


def announce(shift: Shift) -> None:
    rule = shift.policy.morning_report
    if rule is None or _announced_today(shift):
        return
    shift.board.marks[ANNOUNCED] = shift.now
    missing, states = _missing(shift, rule), units_in_order(shift)
    silent = shift.say("morning.missing", stations=stations_named(shift, missing)) if missing else ""
    if missing:
        shift.log(silent)
        shift.tell_chain(Topic.NOTICE, lines(silent, rule.clause))
    away = [s for s in states if is_news(shift, s) and not s.mechanical and s.status is not Status.AVAILABLE]
    local = shift.now.astimezone(shift.department.zone)
    text = lines(
        shift.say("morning.head", day=f"{local:%a %b} {local.day}"),
        silent,
        *empty_lines(shift),
        *request_lines(shift),
        section(shift.say("morning.in_service"), available_by_station(shift, states)),
        section(shift.say("digest.swaps"), swap_lines(shift, states)),
        section(shift.say("morning.mechanical"), (unit_since(shift, s) for s in states if s.mechanical)),
        section(shift.say("morning.away"), (unit_since(shift, state) for state in away)),
        section(shift.say("board.notices"), notice_lines(shift)),
    )
    shift.send(shift.policy.channels.bulletin, Topic.DIGEST, text)
