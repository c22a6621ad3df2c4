"""Time zones, as people name them."""

from zoneinfo import available_timezones

from policies.checks.findings import nearest

_SPOKEN = {
    "America/New_York": "eastern et est edt",
    "America/Chicago": "central ct cst cdt",
    "America/Denver": "mountain mt mst mdt",
    "America/Los_Angeles": "pacific pt pst pdt",
    "America/Phoenix": "arizona",
}


def is_zone(name: str) -> bool:
    return name in available_timezones()


def host_zone() -> str | None:
    from tzlocal import get_localzone_name

    try:
        name = get_localzone_name()
    except (KeyError, ValueError, OSError):
        return None
    return name if is_zone(name) else None


def zone_fix(text: str) -> str:
    """What to say of a name that is no time zone."""
    zones = sorted(available_timezones())
    cities = {zone.rpartition("/")[2]: zone for zone in zones}
    first_word = text.lower().partition(" ")[0]
    meant = (
        next((zone for zone, spoken in _SPOKEN.items() if first_word in spoken.split()), None)
        or nearest(text, zones, 0.85)
        or cities.get(nearest(text, cities, 0.8) or "")
    )
    return f'Did you mean "{meant}"?' if meant else 'Write a time zone such as "America/Chicago".'
