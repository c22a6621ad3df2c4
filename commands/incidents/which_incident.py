"""Which incident a command is about. With several open and no number, it asks."""

import re

from commands.change import Change, Refusal
from commands.descriptions import section
from commands.incidents.incident_text import incident_line
from policies.board import Incident
from policies.messages import Button

LISTED = 10


def read_number(change: Change, text: str) -> tuple[int | None, str]:
    """Its own number, or the dispatch system's."""
    first, _, rest = text.partition(" ")
    known = next(
        (each.id for each in change.board.open_incidents() if (each.number or "").casefold() == first.casefold() != ""),
        None,
    )
    own = re.fullmatch(r"#?([0-9]{1,9})[,:]?", first)
    if own and (int(own[1]) in change.board.incidents or not known):
        return int(own[1]), rest
    return (known, rest) if known else (None, text)


def likeliest(found: list[Incident]) -> list[Incident]:
    return sorted(found, key=lambda each: (not each.major, -each.id))[:LISTED]


def incident_meant(change: Change, number: int | None, text: str, among: list[Incident] | None = None) -> Incident:
    found = [each for each in among or change.board.open_incidents() if number in (None, each.id)]
    if len(found) == 1:
        return found[0]
    choices = likeliest(found or change.board.open_incidents())
    listing = section(change.say("incident.open_now"), (incident_line(change, each) for each in choices))
    if found:
        buttons = [Button(incident_line(change, each)[:70], f"/incident {each.id} {text}") for each in choices]
        raise Refusal("incident.which", number=choices[0].id, text=text, open=listing, buttons=buttons)
    if number is not None:
        raise Refusal("incident.not_open", number=number, open=listing)
    raise Refusal("incident.none_open")
