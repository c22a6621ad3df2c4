"""Small departments whose policies mix every mechanism, each caught at a random moment."""

from dataclasses import replace
from datetime import UTC, datetime, time, timedelta

from commands.change import Change
from commands.units.staffing import follow_staffing
from policies.board import Board, Incident, IncidentStatus, StandBy, Status, UnitState
from policies.department import Department
from policies.roster import Hours, Level, Station, Unit, UnitType
from policies.settings import Policy
from policies.settings.coverage import LastUnit
from tests.policies.planner.random_problems import some

NOW = datetime(2026, 3, 2, 19, tzinfo=UTC)
FLEET = [UnitType.ENGINE] * 4 + [UnitType.ENGINE_TANKER, UnitType.TANKER, UnitType.AERIAL] + [UnitType.AMBULANCE] * 2


def random_department(dice):
    ids = [str(number) for number in range(1, dice.randint(5, 7))]
    stations = [random_station(dice, station, ids) for station in ids]
    units = [
        Unit(f"{kind} {station}{n}", kind, station, dice.random() < 0.05, dice.choice([*Level, Level.ALS]), crew=4)
        for station in ids
        for n, kind in enumerate([UnitType.ENGINE, *dice.sample(FLEET, dice.randint(0, 2))])
    ]
    if dice.random() < 0.5:
        units = [randomly_staffed(dice, unit, units) for unit in units]
    own = [station.id for station in stations if not station.agency]
    coverage = {service: random_rules(dice, service, own) for service in ("engine", "aerial", "ambulance")}
    policy = Policy.model_validate({"timezone": "UTC", "coverage": coverage, "transfers": {"planner_seconds": 60}})
    return Department(policy, {s.id: s for s in stations}, {u.name: u for u in units}, {})


def randomly_staffed(dice, unit, fleet):
    """Its hours may have ended, be about to end, or have long to run."""
    house = [other.name for other in fleet if other.station == unit.station and other is not unit]
    hours = Hours(tuple(range(7)), time(7), dice.choice((time(18), time(19, 30), time(23))))
    return replace(
        unit,
        shares=tuple(some(dice, house, 0.25)),
        hours=(hours,) if dice.random() < 0.2 else (),
        covers=tuple(kind for kind in some(dice, (UnitType.ENGINE, UnitType.AERIAL), 0.15) if kind is not unit.type),
    )


def random_station(dice, station, ids):
    return Station(
        station,
        f"#station-{station}",
        lat=39 + dice.random() / 6,
        lon=-77 + dice.random() / 6,
        volunteer=dice.random() < 0.3,
        calls_per_year=dice.randint(100, 6000),
        hydrants=dice.random() < 0.7,
        card=tuple(dice.sample(ids, dice.randint(0, 3))),
        agency="Next County" if station == ids[-1] and dice.random() < 0.3 else "",
    )


def random_rules(dice, service, stations):
    order = dice.sample(stations, len(stations))
    cut = dice.randint(0, 2)
    hosts = {host: [s for s in some(dice, stations, 0.4) if s != host] for host in some(dice, stations, 0.6)}
    optional = {
        "groups": {"size": dice.randint(2, 3), "among_those_with_one": dice.random() < 0.5},
        "worth": {"minutes_saved": dice.choice((0.05, 0.5))},
        "one_of": {"stations": dice.sample(stations, 2)},
        "priority": {"minimum": order[:cut], "order": order[cut:]},
    }
    if service == "engine":
        optional |= {
            "pieces": {"with_hydrants": ["engine", "engine-tanker", "aerial"], "without_hydrants": FLEET[3:6]},
            "prefer": {"types": ["engine-tanker", "tanker"], "stations": order[:1], "without_hydrants": True},
            "stand_by": {dice.choice(("one_of", "all_of")): hosts},
        }
    givers = {
        "last_unit": dice.choice(list(LastUnit)),
        "level": dice.choice((None, None, None, "ALS")),
        "volunteers_need_two": dice.random() < 0.4,
        "mutual_aid": dice.random() < 0.5,
        "engine_stands_in": service == "ambulance" and dice.random() < 0.5,
        "longest_drive_minutes": dice.choice((None, 15)),
        "choose_by": dice.choice(("drive", "card")),
    }
    every_station = {"away": dice.choice((None, None, None, 1, 2)), "level": dice.choice((*[None] * 7, "ALS"))}
    always = {"givers": givers} | ({"every_station": every_station} if dice.random() < 0.8 else {})
    return always | {name: optional[name] for name in some(dice, optional, 0.45)}


def random_board(dice, department):
    fire = Incident(1, "fire", "", "", NOW, IncidentStatus.WORKING, declared="working fire")
    board = Board(incidents={fire.id: fire})
    at_the_fire = dice.sample(list(department.stations), dice.randint(1, 3))
    for unit in department.units.values():
        if unit.reserve:
            status = Status.UNSTAFFED
        elif unit.station in at_the_fire and dice.random() < 0.9:
            status = Status.COMMITTED
        else:
            status = dice.choices((Status.AVAILABLE, Status.OUT, Status.OUT_OF_DISTRICT), (18, 1, 1))[0]
        board.units[unit.name] = UnitState(
            unit.name,
            status,
            unit.station,
            unit.station,
            since=NOW - timedelta(minutes=dice.randint(0, 60)),
            crew=3 if dice.random() < 0.05 else None,
            incidents=(fire.id,) if status is Status.COMMITTED else (),
        )
    if department.policy.coverage["engine"].stand_by and dice.random() < 0.2:
        host = dice.choice([station for station in department.stations if station not in at_the_fire])
        board.standbys[at_the_fire[0]] = StandBy(at_the_fire[0], host, NOW, active=True)
    follow_staffing(Change(department, board, NOW))
    return board
