"""Coverage rules that the rosters do not let work as written."""

from collections.abc import Iterator

from policies.checks.findings import Finding, some
from policies.department import Department
from policies.geography import distance_km
from policies.roster import Service
from policies.settings.coverage import Coverage

_FULL_CARD_STATIONS = 10


def _plans_moves(rules: Coverage) -> bool:
    return bool(rules.every_station or rules.groups or rules.one_of or rules.worth)


def no_drive_times(department: Department) -> Iterator[Finding]:
    planned = [rules for rules in department.policy.coverage.values() if _plans_moves(rules)]
    timed = {station for pair in department.travel for station in pair}
    by_card = all(rules.givers.choose_by == "card" and not rules.givers.longest_drive_minutes for rules in planned)
    lost = [
        station.id
        for station in department.stations.values()
        if station.lat is None and station.id not in timed and not (by_card and station.card)
    ]
    if planned and lost and len(department.stations) > 1:
        fault = f"No drive time is known for {_stations(lost)}, so the nearest unit cannot be chosen."
        fix = "Fill in lat and lon, or list the times in travel.csv (from, to, minutes)."
        yield Finding(("stations", lost[0]), fault, fix)


def no_neighbours(department: Department) -> Iterator[Finding]:
    policy, stations = department.policy, department.stations
    needy = [service for service, rules in policy.coverage.items() if rules.groups]
    wanted = {station for service in needy for station in department.served[service]}
    if len(stations) < 2 or not (wanted or policy.out_of_district.tell_adjacent):
        return
    if any(station.adjacent for station in stations.values()):
        alone = [station for station in department.own_stations if not department.adjacent[station]]
        fix = "Fill in adjacent for every station, or for none to have it worked out from lat and lon."
    else:
        alone = [station for station in department.own_stations if stations[station].lat is None]
        fix = "Fill in lat and lon, or list each station's neighbours under adjacent."
    if alone := [station for station in alone if station in wanted or policy.out_of_district.tell_adjacent]:
        fault = f"No neighbours are known for {_stations(alone)}, so the rules about neighbours do not apply there."
        yield Finding(("stations", alone[0]), fault, fix)


def short_cards(department: Department) -> Iterator[Finding]:
    full = min(_FULL_CARD_STATIONS, len(department.own_stations) - 1)
    for station in department.stations.values():
        if station.card and (listed := len(set(station.card) - {station.id})) < full:
            fault = f"Station {station.id}'s run card lists {listed} of the {full} stations that a full card has."
            yield Finding(("stations", station.id), fault, "List more. Until then the rest follow by drive time.")


def no_cards(department: Department) -> Iterator[Finding]:
    blank = [station for station in department.own_stations if not department.stations[station].card]
    for service, rules in department.policy.coverage.items():
        if blank and rules.givers.choose_by == "card":
            fault = f"Moves are chosen by run card, and there is none for {_stations(blank)}."
            fix = "Fill in the stations' card column. Until then the order is by drive time."
            yield Finding(("policy", "coverage", service, "givers", "choose_by"), fault, fix)


def far_stand_bys(department: Department) -> Iterator[Finding]:
    for service, rules in department.policy.coverage.items():
        if not rules.stand_by:
            continue
        here, limit = ("policy", "coverage", service, "stand_by"), rules.stand_by.longest_km
        if service is not Service.ENGINE:
            yield Finding(here, "Only engines stand by, so this is not used.", "Put it under [coverage.engine].")
        for table, entries in (("one_of", rules.stand_by.one_of), ("all_of", rules.stand_by.all_of)):
            for host, guest in ((host, guest) for host, guests in entries.items() for guest in guests):
                km = distance_km(department.stations[host], department.stations[guest])
                if km is not None and km > limit:
                    fault = f"Station {host} may stand by for Station {guest}, but they are {km:.0f} km apart."
                    fix = f"It is not used. Correct the entry, or raise longest_km ({limit:g})."
                    yield Finding((*here, table, host), fault, fix)


def nothing_to_move(department: Department) -> Iterator[Finding]:
    for service, rules in department.policy.coverage.items():
        here = ("policy", "coverage", service)
        units = [unit for unit in department.units.values() if unit.gives(service)]
        if units and (level := rules.level_to_cover) and not department.served[service]:
            fault = f"Only {level} units cover, and no first-line {service} in the roster is {level}."
            fix = "Fill in the units' level column, or delete this line."
            yield Finding((*here, "every_station", "level"), fault, fix)
        level = rules.givers.level
        if units and level and not any(unit.level is level for unit in units):
            fault = f"Only {level} units may move, and no {service} in the roster is {level}."
            yield Finding((*here, "givers", "level"), fault, "Fill in the units' level column, or delete this line.")
        if rules.one_of and set(rules.one_of.stations).isdisjoint(department.served[service]):
            fault = f"No {service} is housed at {_stations(rules.one_of.stations)}, so one is always asked for."
            yield Finding((*here, "one_of", "stations"), fault, "Name a station that has one.")


def nothing_to_weigh(department: Department) -> Iterator[Finding]:
    weighed = [service for service, rules in department.policy.coverage.items() if rules.worth]
    if not weighed:
        return
    here, stations = (
        ("policy", "coverage", weighed[0], "worth"),
        [department.stations[s] for s in department.own_stations],
    )
    count = "`watchdesk replay DIR LOG --suggest` counts them from your log."
    if not any(station.calls_per_year for station in stations):
        fault = "No station has any calls_per_year, so the worth rule recommends nothing."
        yield Finding(here, fault, f"Add that column to stations.csv. {count}")
    elif blank := [station.id for station in stations if station.calls_per_year is None]:
        fault = f"There is no calls_per_year for {_stations(blank)}, so the worth rule uses the average."
        yield Finding(("stations", blank[0]), fault, f"Fill it in. {count}")
    if lost := [station.id for station in stations if station.lat is None]:
        yield Finding(("stations", lost[0]), f"The worth rule leaves out {_stations(lost)}.", "Fill in lat and lon.")


def _stations(ids: list[str] | tuple[str, ...]) -> str:
    return f"Station{'s' if len(ids) > 1 else ''} {some(ids)}"


CHECKS = (no_drive_times, no_neighbours, short_cards, no_cards, far_stand_bys, nothing_to_move, nothing_to_weigh)
