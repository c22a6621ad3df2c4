"""/watchdesk help, with the sender's own units as the examples."""

from collections.abc import Mapping
from typing import Any

from commands.change import Change, Refusal
from commands.grammar.units import own_unit, vehicle
from commands.verbs.verb import Verb
from policies.chains import steps_of
from policies.roster import Service
from policies.wording import blanks, lines, listed


def _example_values(change: Change) -> dict[str, str]:
    """What this department and this sender would write for each blank. One that nothing fits is left out."""
    department, unit = change.department, vehicle(change, own_unit(change))
    service = department.units[unit.name].type.service
    nearest = {station: at for at, station in enumerate((unit.home, *department.run_card(unit.home)))}
    fleet = sorted(department.units.values(), key=lambda each: nearest[each.station])
    spares = sorted(
        (u for u in fleet if u.type.service is service and u.name not in (unit.name, unit.called)),
        key=lambda u: not u.reserve,
    )
    chiefs = [person for step in steps_of(department, None) for person in department.members(step.role)]
    chiefs.sort(key=lambda person: person.handle == change.who)  # nobody pages or covers for themselves
    found = {
        "unit": [unit.called],
        "station": [unit.home],
        "spare": [each.name for each in spares],
        "medic": [each.name for each in fleet if each.type.service is Service.AMBULANCE and not each.reserve],
        "other": [station for station in nearest if station != unit.home and station in department.own_stations],
        "chief": [person.handle for person in chiefs if person.handle != change.who],
        "group": [
            *change.policy.pages.groups,
            *(step.role for step in steps_of(department, None) if department.members(step.role)),
        ],
        "task_force": list(change.policy.incidents.task_forces),
    }
    return {blank: choices[0] for blank, choices in found.items() if choices}


def examples(change: Change, verb: Verb[Any]) -> list[str]:
    values = _example_values(change)
    return [change.own_commands(each).format(**values) for each in verb.examples if blanks(each) <= values.keys()]


def help_text(change: Change, verbs: Mapping[str, Verb[Any]], topic: str) -> str:
    if topic in verbs:
        return lines(change.say(f"help.{topic}"), *examples(change, verbs[topic]))
    if topic == "undo":
        return change.say("help.undo")
    if topic:
        raise Refusal("help.unknown", topic=topic[:40], verbs=listed(verbs, "or"))
    return lines(
        *(lines(change.say(f"help.{name}"), *examples(change, verb)[:1]) + "\n" for name, verb in verbs.items()),
        change.say("help.undo"),
        change.say("help.more"),
    )
