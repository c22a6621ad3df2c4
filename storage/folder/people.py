"""people.csv."""

import re
from pathlib import Path

from policies.checks.findings import Severity, quoted, some
from policies.checks.schema import roles_in
from policies.roster import Duty, Person
from policies.settings import Policy
from policies.settings.rotation import Rotation
from policies.unit_names import UnitNames
from storage.folder.cells import BadCell, folded, keyword, phone, plain_number, tidy, words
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
        "shift": "shifts, shift letter, platoon",
        "calendar": "calendar address, calendar url, calendar link, ical",
        "alert": "alerts, alert url, apprise",
    },
    required=("handle", "roles"),
    max_rows=50_000,
    newer=("shift", "calendar", "alert"),
)
_VARIABLE = re.compile(r"\$\{?([A-Za-z_]\w*)\}?")
_ADDRESS = re.compile(rf"{_VARIABLE.pattern}|.*://.*|www\..*", re.I)
_CALENDAR = re.compile(rf"{_ADDRESS.pattern}|.*\.(?:ics|ical|icalendar)", re.I)
_DUTIES = {
    Duty.ON: "on, on duty, yes, y, true",
    Duty.ON_CALL: "on-call, oncall",
    Duty.OFF: "off, off duty, no, n, false",
}


def read_people(
    roster: Roster, stations: StationIds, units: UnitNames | None, policy: Policy | None, folder: Path
) -> dict[str, Person]:
    """`units` and `policy` are None when their files could not be read."""
    roles = {role for _, role in roles_in(policy)} if policy else set()
    rotation = policy.rotation if policy else None
    if policy and not rotation and (first := next((e for e in roster.entries if not e.is_blank("shift")), None)):
        fix = "To put people on duty by their shift, add [rotation] to the policy."
        first.report("The shift column is ignored, because the policy has no rotation.", fix, Severity.WARNING)
    calendars = _meant(roster, "calendar", _CALENDAR, "Write an iCalendar address, a file that ends in .ics, or $NAME.")
    alerts = _meant(roster, "alert", _ADDRESS, "Write an Apprise URL, such as pover://USER@TOKEN, or $NAME.")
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
            shifts=_shifts_of(entry, rotation) if rotation else frozenset(),
            calendar=entry.secret("calendar", lambda text: _calendar(text, folder)) if entry.line in calendars else "",
            alert=entry.secret("alert", _alert) if entry.line in alerts else "",
        )
        if handle and _is_nobody_else(entry, person):
            people[handle] = person
            roster.lines[handle] = entry.line
    return people


def _meant(roster: Roster, column: str, form: re.Pattern[str], fix: str) -> set[int]:
    """The lines whose cell is an attempt at an address. An older roster may keep notes under the same header."""
    filled = [entry for entry in roster.entries if not entry.is_blank(column)]
    meant = {entry.line for entry in filled if form.fullmatch(tidy(entry.row.text(column)))}
    if others := [entry.line for entry in filled if entry.line not in meant]:
        fault = f"{column} is not an address, and is ignored on line {some(map(str, others))}."
        roster.report(others[0], fault, fix, Severity.WARNING)
    return meant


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


def _shifts_of(entry: Entry, rotation: Rotation) -> frozenset[str]:
    return entry.get("shift", lambda text: _shifts(text, rotation), Severity.LEFT_OUT) or frozenset()


def _shifts(text: str, rotation: Rotation) -> frozenset[str]:
    """From "a", "A Shift", "Platoon 2" or "A; D"."""
    letters = set(words(plain_number(text)).upper().split()) - {"SHIFT", "SHIFTS", "PLATOON", "GROUP", "AND"}
    if not letters or not letters <= set(rotation.pattern):
        fix = f"Write one of {some(sorted(set(rotation.pattern)))}, or leave it blank for someone on no shift."
        raise BadCell("is not a letter of the rotation's pattern", fix)
    return frozenset(letters)


def _calendar(text: str, folder: Path) -> str:
    """A file need not be there yet, since another program may write it."""
    if variable := _VARIABLE.fullmatch(text):
        return f"${variable[1]}"
    if re.match(r"(?:https?|webcals?)://\S", text, re.I):
        return text
    if "://" in text or text.lower().startswith("www."):
        raise BadCell("is not a calendar's address", "Paste all of it, starting with https:// or webcal://.")
    return str(folder.absolute() / text)


def _alert(text: str) -> str:
    if variable := _VARIABLE.fullmatch(text):
        return f"${variable[1]}"
    if not re.match(r"\w+://\S", text):
        raise BadCell("is not an Apprise URL", "Write one such as pover://USER@TOKEN, or $NAME for a variable.")
    return text
