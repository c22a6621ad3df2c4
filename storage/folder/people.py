"""people.csv."""

import re
from collections.abc import Collection

from policies.checks.findings import Severity, quoted, some
from policies.roster import Duty, Person
from policies.unit_names import UnitNames
from storage.folder.cells import BadCell, folded, keyword, phone, plain_number, words
from storage.folder.entries import Entry, Layout, Roster, nameable
from storage.folder.roles import read_roles
from storage.folder.station_ids import StationIds

PEOPLE = Layout(
    "people.csv",
    {
        "handle": "slack handle, username, slack username, user",
        "name": "full name, display name",
        "slack_id": "slack user id, slack member id, member id, user id, slack",
        "email": "email address, work email, mail",
        "roles": "role, rank, title, position",
        "station": "station number, station no, station num, station id, home station, sta, stn",
        "unit": "car, vehicle, apparatus",
        "duty": "duty status, on duty",
        "phone": "phone number, mobile, mobile phone, mobile number, cell, cell phone, cell number, telephone, sms",
    },
    required=("handle", "roles"),
    max_rows=50_000,
)
_DUTIES = {
    Duty.ON: "on, on duty, yes, y, true",
    Duty.ON_CALL: "on-call, oncall",
    Duty.OFF: "off, off duty, no, n, false",
}


def read_people(
    roster: Roster, stations: StationIds, units: UnitNames | None, roles: Collection[str]
) -> dict[str, Person]:
    """`units` is None when their file could not be read. `roles` are those that the policy names."""
    people: dict[str, Person] = {}
    for entry in roster.entries:
        handle = entry.need("handle", _handle) or ""
        person = Person(
            handle=handle,
            roles=entry.get("roles", lambda text: read_roles(text, roles)) or frozenset(),
            name=entry.text("name") or handle,
            slack_id=entry.get("slack_id", _slack_id, Severity.LEFT_OUT) or "",
            email=entry.get("email", _email, Severity.LEFT_OUT) or "",
            station=entry.get("station", stations.one, Severity.LEFT_OUT),
            unit=entry.get("unit", lambda text: _car(text, units), Severity.LEFT_OUT),
            duty=entry.get("duty", lambda text: keyword(text, _DUTIES)) or Duty.ON,
            phone=entry.get("phone", phone, Severity.LEFT_OUT) or "",
        )
        if handle and _is_nobody_else(entry, person):
            people[handle] = person
            roster.lines[handle] = entry.line
    return people


def _is_nobody_else(entry: Entry, person: Person) -> bool:
    for column, value in (("handle", person.handle), ("slack_id", person.slack_id), ("email", person.email)):
        if value and (first := entry.roster.earlier((column, value), entry.line, f"@{person.handle}")):
            fault = f"{column} {quoted(value)} is a duplicate: it also belongs to {first}."
            entry.report(fault, "Give each person one row, with all of their roles in it.")
            return False
    return True


def _handle(text: str) -> str:
    handle = folded(plain_number(nameable(text))).removeprefix("@")
    if not re.fullmatch(r"\w[\w.'-]*", handle):
        example = quoted(words(text).replace(" ", "."))
        raise BadCell("is not one word", f"Write what is typed after @, such as {example}.")
    return handle


def _slack_id(text: str) -> str:
    member = text.strip("<@>").upper()
    if not re.fullmatch(r"[UW]\w+", member):
        fix = 'In Slack, open the profile and choose "Copy member ID"; or leave this blank and fill in email.'
        raise BadCell("is not a Slack member ID, which starts with U or W", fix)
    return member


def _email(text: str) -> str:
    found = re.fullmatch(r"(?:[^<>]*<)?(?:mailto:)?([^\s@<>,;]+@[^\s@<>,;]+\.[^\s@<>,;]+)>?", text.lower())
    if not found:
        raise BadCell("is not an e-mail address", "Write the one address that the person signs in to Slack with.")
    return found[1]


def _car(text: str, units: UnitNames | None) -> str | None:
    if units is None:
        return None
    fitting = units.fitting(plain_number(text))
    if len(fitting) > 1:
        raise BadCell(f"could be any of {some(fitting)}", "Write the unit's whole name.")
    if not fitting:
        raise BadCell("is not in the roster of units", "Add it there, correct the name, or leave this blank.")
    return fitting[0]
