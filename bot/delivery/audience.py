"""Whom a message is for, when it has to reach them by phone."""

from commands.view import View
from policies.department import Department
from policies.roster import Duty, Person


def audience(view: View, to: str) -> list[Person]:
    """The recipients who have a phone or an alert. For a channel, people who are off duty are left out."""
    lineup = view.lineup
    people = [lineup.acting(each.handle) for each in view.department.people.values() if each.phone or each.alert]
    if to.startswith("@"):
        return [person for person in people if person.handle == to[1:]]
    return [
        person for person in people if reads(view.department, person, to) and lineup.duty(person.handle) is not Duty.OFF
    ]


def reads(department: Department, person: Person, channel: str) -> bool:
    """Whether a channel's messages are meant for this person."""
    policy, station = department.policy, department.stations.get(person.station or "")
    return (
        channel == policy.channels.bulletin
        or (channel == policy.channels.chiefs and not person.roles.isdisjoint(department.chain_roles))
        or (channel == policy.channels.dispatch and not person.roles.isdisjoint(policy.roles.dispatchers))
        or (station is not None and channel == station.channel)
    )
