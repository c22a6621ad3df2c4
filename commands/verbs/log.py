"""/log: the logbook, for a unit or a station, today or for some days."""

from commands.change import Change
from commands.readings.lookups import LogPart, read_log_part
from commands.verbs.verb import Verb
from commands.view import View
from policies.messages import Entry
from policies.wording import lines
from storage.logbook import Query

SHOWN = 25


def entry_line(view: View, entry: Entry) -> str:
    what = entry.what.replace("\n• ", "; ").replace("\n", " ").rstrip(".")
    return f"{view.clock(entry.at)} {what} ({view.department.name_of(entry.who)})"


def run(change: Change, part: LogPart) -> str:
    stand_ins = (spare.name for name in part.units if (spare := change.board.stand_in_for(name)))
    names: list[str | None] = [*part.units, *stand_ins] or [None]
    queries = (Query(unit=name, station=part.station, since=part.since, limit=SHOWN + 1) for name in names)
    entries = sorted((entry for query in queries for entry in change.logbook(query)), key=lambda entry: entry.at)
    if not entries:
        return change.say("log.empty")
    more = change.say("log.more", count=SHOWN)
    return lines(more if len(entries) > SHOWN else "", *(entry_line(change, entry) for entry in entries[-SHOWN:]))


VERB = Verb("log", read_log_part, run, ("/log {unit}", "/log station {station} today", "/log {unit} 7d"))
