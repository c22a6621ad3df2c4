"""A real desk behind the board's routes."""

import random
from dataclasses import replace
from datetime import UTC, datetime

from aiohttp import web

from bot.async_desk import AsyncDesk
from bot.demo.sandbox import Sandbox
from bot.wallboard import mount_board
from commands.inputs import Typed
from policies.department import Department
from policies.roster import Person, Station, Unit, UnitType
from storage.folder import load_template

KEY = "s3cret+key"
BOARD = f"/board?key={KEY}"
AFTERNOON = datetime(2026, 3, 2, 19, 0, tzinfo=UTC)  # 1400 in New York
MARKUP = "<img src=x onerror=alert(1)> 'a' & </script>"


class Firehouse:
    def __init__(self, department):
        self.sandbox = Sandbox(department, AFTERNOON)
        self.async_desk = AsyncDesk(self.sandbox.desk)

    def app(self, token=KEY):
        app = web.Application()
        mount_board(app, self.async_desk, token)
        return app

    def say(self, handle, text):
        answer = self.play(Typed(handle, text)).answer
        assert answer.ok, answer.text

    def play(self, action):
        outcome = self.sandbox.play(action)
        self.async_desk.changed()
        return outcome


def with_stations(department, **changes):
    """The same department, with each station's fields changed by these functions of it."""
    stations = {
        station.id: replace(station, **{name: change(station) for name, change in changes.items()})
        for station in department.stations.values()
    }
    return replace(department, stations=stations)


def city(count=220):
    """Stations crowd toward downtown, and two of them share an address."""
    lot = random.Random(7)
    places = [(40.7 + lot.gauss(0, 0.06), -73.9 + lot.gauss(0, 0.06)) for _ in range(count - 1)]
    stations = [
        Station(str(n), f"#station-{n}", f"{n * 7} Commonwealth Avenue, Eastside", *place)
        for n, place in enumerate([*places, places[0]], 1)
    ]
    units = [Unit(f"Engine {s.id}", UnitType.ENGINE, s.id) for s in stations]
    units += [Unit(f"Ladder {s.id}", UnitType.AERIAL, s.id) for s in stations[::2]]
    people = [
        Person("dispatch", frozenset({"dispatcher"}), "Dispatch"),
        Person("bc1", frozenset({"battalion-chief"}), "BC 1"),
    ]
    policy = load_template("general").policy
    return Department(policy, {s.id: s for s in stations}, {u.name: u for u in units}, {p.handle: p for p in people})
