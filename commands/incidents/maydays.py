"""A mayday, and the word that it is over."""

from commands.change import Change, Refusal
from commands.descriptions import section, stations_named
from commands.incidents.incident_text import add_to_thread, incident_line
from policies.board import Incident, Mayday
from policies.chains import is_officer
from policies.loudness import Kind
from policies.messages import Button, Topic
from policies.wording import lines, listed


def mayday(change: Change, incident: Incident | None, words: str) -> str:
    """Loud first, questions afterwards."""
    rule, person, channels = change.policy.incidents.mayday, change.sender, change.policy.channels
    who = f"{person.name} ({stations_named(change, [person.station])})" if person.station else person.name
    text = lines(
        change.say("mayday.alert", name=who, words=f": {words}" if words else ""),
        incident_line(change, incident) if incident else "",
    )
    # Every working incident's commander hears, since a tired sender may name the wrong one or none.
    concerned = [each for each in change.board.open_incidents() if each.major or each == incident]
    commanders = (each.commander for each in concerned or change.board.open_incidents())
    in_person = (f"@{handle}" for handle in commanders if handle and handle != change.who)
    told = tuple(dict.fromkeys((channels.dispatch, channels.chiefs, *in_person)))
    call = Mayday(change.next_number("mayday"), change.who, change.now, incident.id if incident else None, told)
    change.board.maydays[call.id] = call
    for to in told:
        change.send(to, Topic.PAGE, text, kind=Kind.MAYDAY, ref=f"mayday:{call.id}")
    change.log(text.replace("\n", " "), station=person.station)
    if rule.checklist:
        change.tell_dispatch(Topic.PAGE, lines(section(change.say("mayday.checklist"), rule.checklist), rule.clause))
    unsure = [] if incident else [incident_line(change, each) for each in change.board.open_incidents()[-5:]]
    which = section(change.say("mayday.which"), unsure)
    if which:
        change.tell_dispatch(Topic.INCIDENT, which)
    if incident and incident.paged_at:
        add_to_thread(change, incident, text.partition("\n")[0])
    return lines(change.say("mayday.reply"), which)


def clear_mayday(change: Change, number: int | None, words: str = "") -> str:
    """An officer may clear any, and whoever called one may clear their own. `number`: the incident's."""
    standing = list(change.board.maydays.values())
    calls = [call for call in standing if number in (None, call.incident)]
    calls = calls or [call for call in standing if call.incident is None]
    if not calls:
        raise Refusal("mayday.none")
    if not any(call.by == change.who for call in calls):
        change.require_officer()
    elif not is_officer(change.department, change.sender):
        calls = [call for call in calls if call.by == change.who]
    incidents = [change.board.incidents[n] for n in {call.incident for call in calls} if n in change.board.incidents]
    if len(incidents) > 1:
        choices = {each.id: incident_line(change, each) for each in incidents}
        buttons = [Button(line[:70], f"/incident #{n} mayday cleared") for n, line in choices.items()]
        listing = lines(*choices.values())
        raise Refusal("incident.which", number=incidents[0].id, text="mayday cleared", open=listing, buttons=buttons)
    if incidents:
        calls = [call for call in calls if call.incident]  # one with no incident may be somebody else's
    names = listed(dict.fromkeys(change.department.name_of(call.by) for call in calls))
    cleared = change.say("mayday.cleared", name=names, time=change.clock(calls[0].at), words=f" {words}" * bool(words))
    for call in calls:
        del change.board.maydays[call.id]
    still = [
        change.say("mayday.still", name=change.department.name_of(call.by), time=change.clock(call.at))
        for call in change.board.maydays.values()
    ]
    text = lines(cleared, *(incident_line(change, each) for each in incidents), *still)
    change.log(text.replace("\n", " "))
    refs = tuple(f"mayday:{call.id}" for call in calls)
    for to in dict.fromkeys(to for call in calls for to in call.told if to != f"@{change.who}"):
        change.send(to, Topic.PAGE, change.signed(text), corrects=refs)
    for incident in (each for each in incidents if each.paged_at):
        add_to_thread(change, incident, cleared)
    return text
