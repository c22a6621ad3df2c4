"""/log: the logbook, for a unit or a station, today or for some days."""

import re
from datetime import time, timedelta

from commands.change import Change, Refusal
from commands.grammar.stations import find_station, read_station
from commands.grammar.units import read_units
from commands.grammar.words import after
from commands.verbs.verb import Verb
from commands.view import View
from policies.clock import local_time
from policies.messages import Entry
from policies.wording import lines
from storage.logbook import Query

SHOWN = 25
_PERIOD = r"(?:^| )(?:(today)|(?:last )?(\d{1,4}) ?(d|days?|h|hours?))\.?$"


def entry_line(view: View, entry: Entry) -> str:
    what = entry.what.replace("\n• ", "; ").replace("\n", " ").rstrip(".")
    return f"{view.clock(entry.at)} {what} ({view.department.name_of(entry.who)})"


def run(change: Change, text: str) -> str:
    since, zone = None, change.department.zone
    if period := re.search(_PERIOD, text, re.I):
        text = text[: period.start()]
        if period[1]:
            since = local_time(zone, change.now.astimezone(zone).date(), time(0))
        else:
            since = change.now - timedelta(hours=int(period[2]) * (24 if period[3][0] in "dD" else 1))
    names: list[str | None] = [None]
    station = None
    if after(text, "station", "sta") is not None or (
        find_station(change, text) and not change.department.names.exactly(text)
    ):
        station = read_station(change, text)
    elif text:
        named = read_units(change, text)
        if named.rest.strip(" ."):
            raise Refusal("log.how", text=named.rest, unit=named.names[0])
        stand_ins = (spare.name for name in named.names if (spare := change.board.stand_in_for(name)))
        names = [*named.names, *stand_ins]
    queries = (Query(unit=name, station=station, since=since, limit=SHOWN + 1) for name in names)
    entries = sorted((entry for query in queries for entry in change.logbook(query)), key=lambda entry: entry.at)
    if not entries:
        return change.say("log.empty")
    more = change.say("log.more", count=SHOWN)
    return lines(more if len(entries) > SHOWN else "", *(entry_line(change, entry) for entry in entries[-SHOWN:]))


VERB = Verb("log", run, ("/log {unit}", "/log station {station} today", "/log {unit} 7d"))
