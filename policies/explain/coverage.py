"""When a station gets cover, who gives it, and how a move is made."""

from collections.abc import Iterator

from policies.department import Department
from policies.explain.phrases import cited, count, either, minutes, stations
from policies.roster import Service
from policies.settings.coverage import Coverage, EveryStation, Givers, LastUnit, StandBy
from policies.wording import listed

TITLES = {
    Service.ENGINE: "Engines",
    Service.AERIAL: "Aerials",
    Service.AMBULANCE: "Ambulances",
    Service.SPECIAL: "Other units",
}
_LAST_UNIT = {
    LastUnit.NEVER: "never moves",
    LastUnit.IF_COVERED: "moves only if another piece or a stand-by covers its station",
    LastUnit.FOR_MINIMUM: "moves only to hold a minimum station that the spares cannot",
    LastUnit.AFTER_SPARES: "moves only when the spares cannot meet a request or a rule about several stations",
    LastUnit.FREELY: "may move just as a spare may",
}


def rules(department: Department, service: Service) -> Iterator[str]:
    rule = department.coverage(service)
    unit = "special unit" if service is Service.SPECIAL else str(service)
    triggers = list(_triggers(rule, unit))
    yield from triggers or [cited(f"{TITLES[service]} move only when someone asks", rule)]
    yield from _what_covers(rule, unit)
    if triggers or rule.givers != Givers():
        yield from _givers(rule, unit)
    if rule.stand_by:
        yield from _stand_bys(rule.stand_by)
    yield from _deciders(rule, rule.chain or department.policy.approvals.chain, unit)


def _triggers(rule: Coverage, unit: str) -> Iterator[str]:
    if rule.every_station:
        yield from _every_station(rule.every_station, unit)
        if level := rule.every_station.level:
            yield f"Only {level} {unit}s cover, and only the stations that normally have one are filled."
        if away := rule.every_station.away:
            yield f"Cover is also due with {count(away, unit)} of a station's own away, even if one is left."
    if groups := rule.groups:
        among = ", among those that have one," * groups.among_those_with_one
        lasting = f"more than {minutes(groups.minutes)}" if groups.more_than else f"{minutes(groups.minutes)} or more"
        group = f"{groups.size} neighbouring stations{among}"
        yield cited(f"When {group} are expected to have no {unit} for {lasting}, a move is recommended", groups)
        yield "No move may make another such group."
        if groups.poll_minutes:
            yield f"A unit at hospital is first asked for its time, and has {minutes(groups.poll_minutes)} to answer."
    if one_of := rule.one_of:
        where = stations(one_of.stations, "or")
        gap = f"a move is recommended when none is expected there for {minutes(one_of.minutes)}"
        yield cited(f"At least one {unit} is kept at {where}: {gap}", one_of)
    if worth := rule.worth:
        saving = f"is expected to save {minutes(worth.minutes_saved)} or more of travel, over all calls"
        yield cited(f"A move to a station with no {unit} is recommended when it {saving}", worth)


def _every_station(rule: EveryStation, unit: str) -> Iterator[str]:
    if rule.from_alarm:
        span = f"From when alarm {rule.from_alarm} has units until the incident is under control"
        yield cited(f"{span}, every station with no {unit} is filled with no approval", rule)
        return
    away = f"is expected away for {minutes(rule.minutes)} or more" if rule.minutes else "is away"
    yield cited(f"A station needs cover when its last {unit} {away}", rule)
    yield "A working fire, or an outage with no estimate, always counts."
    if rule.routine_calls == "ask":
        yield f"A routine call does not count: after {minutes(rule.ask_minutes)} its commander is asked instead."


def _what_covers(rule: Coverage, unit: str) -> Iterator[str]:
    if pieces := rule.pieces:
        wet, dry = either(pieces.with_hydrants), either(pieces.without_hydrants)
        yield cited(f"A district with hydrants is covered by any {wet}; one without, by any {dry}", pieces)
        if pieces.volunteers_any_crew:
            yield "A volunteer company covers its own station whatever its crew."
    if reserves := rule.reserves:
        yield cited(f"A station with a reserve {unit} first has {minutes(reserves.minutes)} to staff it", reserves)
        if reserves.need_approval:
            yield f"At {stations(reserves.need_approval)} that needs a chief's approval."
    if minimum := rule.priority.minimum:
        yield cited(f"Filled first, and never stripped of a last {unit}: {stations(minimum)}", rule.priority)
    if order := rule.priority.order:
        yield cited(f"Filled {'next' if minimum else 'first'}, in this order: {stations(order)}", rule.priority)
    if (prefer := rule.prefer) and (prefer.stations or prefer.without_hydrants):
        places = [stations(prefer.stations)] if prefer.stations else []
        places += ["stations without hydrants"] if prefer.without_hydrants else []
        yield cited(f"A spare {either(prefer.types)} is preferred for {listed(places)}, whatever the drive", prefer)


def _givers(rule: Coverage, unit: str) -> Iterator[str]:
    givers = rule.givers
    pays = ", or when that saves enough travel" if rule.worth and givers.last_unit is LastUnit.AFTER_SPARES else ""
    yield cited(f"A station's last {unit} {_LAST_UNIT[givers.last_unit]}{pays}", givers)
    if givers.level:
        yield f"Only {givers.level} units move."
    if givers.volunteers_need_two:
        excepted = f", except {stations(givers.excepted)}" if givers.excepted else ""
        yield f"A volunteer company gives only while it has two{excepted}."
    if givers.mutual_aid:
        yield "A mutual-aid partner's unit is offered when your own cannot cover."
    if givers.engine_stands_in:
        yield f"When no {unit} can be spared, a spare {f'{givers.level} ' if givers.level else ''}engine goes instead."
    if givers.longest_drive_minutes:
        yield f"No planned move is a drive of more than {minutes(givers.longest_drive_minutes)}."
    tie = "the earliest places on the run cards" if givers.choose_by == "card" else "the least driving"
    yield f"Between plans that cover as much, the fewest moves win, then {tie}."


def _stand_bys(rule: StandBy) -> Iterator[str]:
    yield cited(f"A station with an engine may stand by for those listed, within {rule.longest_km:g} km", rule)
    if rule.one_of:
        yield f"One at a time: {'; '.join(f'{host} for {either(guests)}' for host, guests in rule.one_of.items())}."
    if rule.all_of:
        yield f"All at once: {'; '.join(f'{host} for {listed(guests)}' for host, guests in rule.all_of.items())}."


def _deciders(rule: Coverage, chain: str, unit: str) -> Iterator[str]:
    yield f'The chain "{chain}" decides.' if rule.approval else "A move that someone asks for needs no approval."
    if rule.also_approve:
        only = f" a move to {stations(rule.one_of.stations, 'or')}" if rule.one_of else ""
        yield f"Any {either(rule.also_approve)} may also approve{only}."
    if rule.anyone_may_ask:
        yield "Any member may ask for one."
    if rule.tell_chain:
        yield f'The chain "{chain}" is told of every move, and may modify it.'
    if rule.tell_roles:
        yield f"Each {listed(rule.tell_roles)} is told when someone asks for a move."
    if least := rule.absolute_minimum:
        again = f"and again loudly after {minutes(least.minutes)}"
        yield cited(f"Down to {count(least.units, unit)}, the chain is told, {again}", least)
    if rule.aid_keeps is not None:
        yield f"An out-of-county request goes as asked while {count(rule.aid_keeps, unit)} would be left."


def moves(department: Department) -> Iterator[str]:
    policy, rule = department.policy, department.policy.transfers
    yield cited(f"An alerted station has {minutes(rule.answer_minutes)} to answer; then the next due is alerted", rule)
    if rule.check_minutes:
        yield f"A response check goes out {minutes(rule.check_minutes)} before that."
    yield f"A station that does not go is passed over for that gap for {minutes(rule.passed_over_minutes)}."
    yield f"Cover is sent only if it would still be needed {minutes(rule.useful_minutes)} after it arrives."
    yield f"Dispatch is told when a unit is {minutes(rule.overdue_minutes)} overdue."
    yield f"Dispatch and the chain are asked about a move that has lasted {count(rule.ask_after_hours, 'hour')}."
    yield f"Moves are non-emergency{', unless a chief or the incident commander orders otherwise' * rule.emergency}."
    if rule.place_minutes:
        yield f"A unit may go to a named place, never the roadside, for up to {minutes(rule.place_minutes)}."
    else:
        yield "Units move only to stations."
    if policy.crews:
        yield f"A full crew is: {', '.join(f'{kind} {crew}' for kind, crew in policy.crews.items())}."
    aid_chain = policy.aid.chain or policy.approvals.chain
    yield cited(f'Out-of-county requests that need a decision go to "{aid_chain}"', policy.aid)
    table = f"the table of {count(len(department.travel), 'drive')}, and otherwise from " if department.travel else ""
    road = f"the straight line times {policy.travel.detour:g}, at {policy.travel.speed_kmh:g} km/h"
    yield f"Drive times come from {table}{road}."
