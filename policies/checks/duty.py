"""Hours in which a chain has nobody, shifts that nobody works, and people who could not be rung."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from policies.checks.findings import Finding, quoted, some
from policies.checks.references import chains_in_use
from policies.department import Department
from policies.duty.lineup import Lineup
from policies.duty.outlook import holes
from policies.duty.schedule import is_scheduled

WEEKS_CHECKED = 4


def day_and_time(lineup: Lineup, at: datetime) -> str:
    local = at.astimezone(lineup.department.zone)
    return f"{local:%a %b} {local.day} {local:%H%M}"


def hours_with_nobody(lineup: Lineup) -> Iterator[Finding]:
    """A chain in which nobody has a schedule is the same at every hour, and has a check of its own."""
    department = lineup.department
    for name in dict.fromkeys(chains_in_use(department.policy).values()):
        members = (person for step in department.chains.get(name, ()) for person in department.members(step.role))
        if any(map(is_scheduled, members)) and (empty := holes(lineup, name, timedelta(weeks=WEEKS_CHECKED))):
            times = (f"{day_and_time(lineup, hole.start)} to {day_and_time(lineup, hole.end)}" for hole in empty)
            fault = f"In the next {WEEKS_CHECKED} weeks the chain {quoted(name)} has nobody on duty: {some(times, 30)}."
            fix = "Give someone with one of its roles that shift, or put someone on call."
            yield Finding(("policy", "chains", name), fault, fix)


def rotation_unused(department: Department) -> Iterator[Finding]:
    if department.policy.rotation and not any(person.shifts for person in department.people.values()):
        fault = "Nobody is on a shift, so the rotation puts nobody on duty."
        yield Finding(("policy", "rotation"), fault, "Add a shift column to the roster of people, with their letters.")


def cannot_be_rung(department: Department) -> Iterator[Finding]:
    for person in department.people.values():
        if not person.phone and not department.rung_roles.isdisjoint(person.roles):
            fault = "The policy rings this person's role, but they have no phone."
            yield Finding(("people", person.handle), fault, "Fill in their mobile number.")


CHECKS = (rotation_unused, cannot_be_rung)
