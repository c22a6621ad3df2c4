"""Which incident a command is about. Where two could be meant, it asks."""

import re
from datetime import timedelta

from commands.change import Change, Refusal
from commands.descriptions import section
from commands.incidents.commitments import units_on
from commands.incidents.incident_text import command_for, incident_line
from commands.view import View
from policies.board import Incident
from policies.messages import Button

LISTED = 10
DESERTED_FOR = timedelta(hours=1)
SILENT_FOR = timedelta(hours=12)


def numbered(view: View, word: str, *, closed: bool = False) -> list[Incident]:
    """Those that have this number, as ours or as the dispatch system's. With a # before it, ours comes first."""
    word = word.rstrip(",:").casefold()
    among = [each for each in view.board.incidents.values() if each.open != closed and not each.merged_into]
    own = _own_number(view, word)
    ours = [each for each in among if each.id == own]
    if word.startswith("#") and own in view.board.incidents:
        return ours
    theirs = [each for each in among if word.lstrip("#") in (number.casefold() for number in each.numbers)]
    mine = view.board.incidents.get(own or 0)
    if theirs and mine and mine.closed_at and view.now - mine.closed_at < DESERTED_FOR:
        ours = [mine]  # the sender may not know that it has closed
    return ours + [each for each in theirs if each not in ours]


def _own_number(view: View, word: str) -> int | None:
    """The number of an incident that was merged into another means that other."""
    found = re.fullmatch(r"#?([0-9]{1,9})[,:]?", word)
    number = int(found[1]) if found else None
    while number in view.board.incidents and (into := view.board.incidents[number].merged_into):
        number = into
    return number


def number_meant(change: Change, word: str, text: str, *, closed: bool = False) -> int | None:
    """Our number for the incident that a word names, or None if it is no number. `text`: the rest of the command."""
    found = numbered(change, word, closed=closed)
    if len(found) > 1:
        listing = section(change.say("incident.could_be", number=word), (_choice(change, each) for each in found))
        raise Refusal("incident.which_number", choices=listing, text=text, buttons=_buttons(change, found, text))
    return found[0].id if found else _own_number(change, word)


def _choice(view: View, incident: Incident) -> str:
    line = incident_line(view, incident)
    return view.say("incident.in_cad", line=line, number=incident.number) if incident.number else line


def _buttons(view: View, choices: list[Incident], text: str) -> list[Button]:
    return [Button(incident_line(view, each)[:70], command_for(each, text)) for each in choices]


def likeliest(found: list[Incident]) -> list[Incident]:
    return sorted(found, key=lambda each: (not each.major, -each.id))[:LISTED]


def incident_meant(change: Change, number: int | None, text: str, among: list[Incident] | None = None) -> Incident:
    found = [each for each in among or change.board.open_incidents() if number in (None, each.id)]
    if len(found) == 1:
        return found[0]
    choices = likeliest(found or change.board.open_incidents())
    listing = section(change.say("incident.open_now"), (incident_line(change, each) for each in choices))
    if found:
        buttons = _buttons(change, choices, text)
        raise Refusal("incident.which", number=choices[0].id, text=text, open=listing, buttons=buttons)
    if number is not None:
        raise Refusal("incident.not_open", number=number, open=listing)
    raise Refusal("incident.none_open")


def other_incident_meant(change: Change, double: Incident, word: str) -> Incident:
    """The M of "same as M"."""
    found = [each for each in numbered(change, word) if each.id != double.id]
    if len(found) == 1:
        return found[0]
    choices = likeliest(found or [each for each in change.board.open_incidents() if each.id != double.id])
    listing = section(change.say("incident.open_now"), (_choice(change, each) for each in choices))
    buttons = [Button(incident_line(change, each)[:70], command_for(double, f"same as #{each.id}")) for each in choices]
    raise Refusal("incident.same_as_how", number=double.id, open=listing, buttons=buttons)


def closed_incident_meant(change: Change, number: int | None) -> Incident:
    """With no number, the only one that anybody was told of to have closed in the past hour."""
    closed = [each for each in change.board.incidents.values() if each.closed_at and not each.merged_into]
    closed.sort(key=lambda each: each.closed_at or change.now, reverse=True)
    notable = [each for each in closed if each.major or each.over_at or not each.from_feed] or closed
    recent = [each for each in notable if each.closed_at and change.now - each.closed_at < DESERTED_FOR]
    found = [each for each in closed if each.id == number] if number is not None else recent or notable
    if len(found) == 1:
        return found[0]
    if not found:
        raise Refusal("incident.not_closed")
    listing = section(change.say("incident.closed_lately"), (incident_line(change, each) for each in found[:LISTED]))
    buttons = _buttons(change, found[:LISTED], "reopen")
    raise Refusal("incident.which", number=found[0].id, text="reopen", open=listing, buttons=buttons)


def has_lapsed(view: View, incident: Incident) -> bool:
    """Whether it looks forgotten rather than still burning. A new fire must not be taken for it, and go unpaged."""
    quiet = view.now - incident.last_heard
    if quiet <= DESERTED_FOR:
        return False
    return quiet > SILENT_FOR or (bool(incident.units) and not units_on(view, incident.id))
