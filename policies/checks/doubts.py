"""Everything that `check` warns of. None of it stops a department from starting."""

from collections.abc import Iterator

from policies.checks import coverage, duty, people, units
from policies.checks.findings import Finding
from policies.department import Department

_FIXED_OFFSETS = ("EST", "MST", "UTC", "Etc/UTC")


def doubts(department: Department) -> Iterator[Finding]:
    for check in (
        *coverage.CHECKS,
        *people.CHECKS,
        *duty.CHECKS,
        *units.CHECKS,
        _clock_never_changes,
        commands_taken_by_slack,
        _weather_needs_a_contact,
        weather_needs_a_county,
    ):
        yield from check(department)


def _clock_never_changes(department: Department) -> Iterator[Finding]:
    if (zone := department.policy.timezone) in _FIXED_OFFSETS:
        fault = f'The time zone "{zone}" does not name a place, so times may not match the clocks in your stations.'
        yield Finding(("policy", "timezone"), fault, 'Name a place instead, such as "America/New_York".')


def commands_taken_by_slack(department: Department) -> Iterator[Finding]:
    words = department.policy.words
    for verb in filter(words.taken_by_slack, words.commands):
        fault = f"{words.slash(verb)} is Slack's own command, so the manifest leaves out your name for /{verb}."
        fix = f"Give {verb} another name under [words.commands] in policy.toml, then paste the new manifest into Slack."
        yield Finding(("policy", "words", "commands", verb), fault, fix)


def _weather_needs_a_contact(department: Department) -> Iterator[Finding]:
    weather = department.policy.weather
    if weather.zones and not weather.contact:
        fault = "The weather service may refuse a caller who gives no contact."
        yield Finding(("policy", "weather"), fault, "Set contact to an e-mail address under [weather].")


def weather_needs_a_county(department: Department) -> Iterator[Finding]:
    zones = department.policy.weather.zones
    if zones and not any(zone[2] == "C" for zone in zones):
        fault = "Tornado, thunderstorm and flood warnings are issued by county, so forecast zones alone miss them."
        fix = f"Add your county's code to zones. It has a C where {zones[0]} has a Z, and its own number."
        yield Finding(("policy", "weather", "zones"), fault, fix)
