"""The rotation, and who is on in the coming week."""

from collections.abc import Iterator
from datetime import timedelta

from policies.checks.duty import day_and_time
from policies.checks.findings import some
from policies.duty.lineup import Lineup
from policies.duty.outlook import stretches
from policies.duty.schedule import is_scheduled
from policies.explain.phrases import cited, clock
from policies.roster import Duty
from policies.wording import listed


def coming_week(lineup: Lineup) -> Iterator[str]:
    department = lineup.department
    if rotation := department.policy.rotation:
        reliefs = listed(map(clock, rotation.relief))
        yield cited(f"Shifts follow {rotation.pattern} from {rotation.first_day}, with relief at {reliefs}", rotation)
    if department.with_calendars:
        yield f"On duty during their calendars' events: {some(f'@{p.handle}' for p in department.with_calendars)}."
    if any(map(is_scheduled, department.people.values())):
        yield "The coming week, before any trade or /duty:"
        for stretch in stretches(lineup, timedelta(weeks=1), _who_is_on):
            yield f"From {day_and_time(lineup, stretch.start)}: {stretch.fact}."


def _who_is_on(lineup: Lineup) -> str:
    """Of those in the chains."""
    people = lineup.in_chains()
    on = some(f"{p.name} (@{p.handle})" for p in people if lineup.duty(p.handle) is Duty.ON)
    on_call = some(f"{p.name} (@{p.handle})" for p in people if lineup.duty(p.handle) is Duty.ON_CALL)
    parts = (lineup.shift and f"{lineup.shift} shift", f"on duty, {on or 'nobody'}", on_call and f"on call, {on_call}")
    return "; ".join(part for part in parts if part)
