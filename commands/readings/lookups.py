"""What is sent to /board and /log.

/board  (all | out | TYPE | STATION)?          /log  (UNITS | STATION)? (today | LENGTH)?
"""

from dataclasses import dataclass
from datetime import datetime, time

from commands.change import Change, Refusal
from commands.grammar.marking import mark
from commands.grammar.senses import Sense
from commands.grammar.spans import PADDING, Sentence
from commands.grammar.stations import find_station, read_station
from commands.readings.subjects import ask_which_unit, names_of
from policies.clock import local_time, minutes
from policies.roster import Service, unit_type

LONGEST_PERIOD = 10_000 * 24 * 60  # minutes


@dataclass(frozen=True, slots=True)
class BoardPart:
    service: Service | None = None
    station: str | None = None
    only_out: bool = False


@dataclass(frozen=True, slots=True)
class LogPart:
    units: tuple[str, ...] = ()
    station: str | None = None
    since: datetime | None = None


def read_board_part(change: Change, text: str) -> BoardPart:
    said = mark(change, text, "lookup").stripped(*PADDING, Sense.ALL, Sense.TODAY)
    if not said.without(Sense.OUT):
        return BoardPart(only_out=bool(said))
    if kind := unit_type(said.typed):
        return BoardPart(kind.service)
    if station := _station(change, said):
        return BoardPart(station=station)
    raise Refusal("board.how", text=text, station=change.department.own_stations[0])


def read_log_part(change: Change, text: str) -> LogPart:
    sentence, zone = mark(change, text, "lookup"), change.department.zone
    periods = [span for span in sentence if span.time and 0 < (span.time.minutes or 0) <= LONGEST_PERIOD]
    since = next((change.now - minutes(span.time.minutes or 0) for span in periods if span.time), None)
    if sentence.has(Sense.TODAY):
        since = local_time(zone, change.now.astimezone(zone).date(), time(0))
    said = sentence.less(periods).without(Sense.TODAY).stripped(*PADDING, Sense.ALL)
    if not said:
        return LogPart(since=since)
    if not said.has(Sense.UNIT) and (station := _station(change, said)):
        return LogPart(station=station, since=since)
    if not (units := names_of(change, said)):
        ask_which_unit(change, said)
    if extra := said.without(Sense.UNIT, *PADDING):
        raise Refusal("log.how", text=extra.typed, unit=units[0])
    return LogPart(units, since=since)


def _station(change: Change, said: Sentence) -> str | None:
    """It refuses what can only have been meant as a station, and is none."""
    is_meant = said[0].words.startswith("station") or said.typed.isdecimal()
    return read_station(change, said.typed) if is_meant else find_station(change, said.typed)
