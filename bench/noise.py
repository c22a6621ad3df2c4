"""How many messages a busy day brings, and how many of them are loud.

Each day has 100 made-up calls on the howard template, three in four for an ambulance. A chief approves in 2 minutes,
crews answer alerts and polls truthfully in 1 and drive for 10, and nobody staffs a reserve.
"""

import heapq
import itertools
import json
import random
from collections import Counter
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import partial

from bench.rig import department, verdict
from commands.desk import Desk
from commands.inputs import CadBatch, CadEvent, Typed
from commands.rehearsal import run_until
from policies.board import Status, TransferStatus
from policies.clock import Simulated
from policies.department import Department
from policies.loudness import readers_of
from policies.messages import Message
from storage.folder import load_department
from storage.store import Store

SEEDS, GOAL = (1, 2, 3), 30
MORE_SEEDS = range(4, 14)
CALLS_BY_HOUR = (5, 6, 7, 7, 7, 7, 7, 7, 7, 7, 7, 6, 6, 5, 5, 4, 4, 3, 3, 2, 2, 2, 3, 4)  # from 0700
ANSWERS = {TransferStatus.ALERTED: "ack", TransferStatus.RESPONDING: "arrived", TransferStatus.RELEASED: "return"}


def run() -> None:
    with department() as folder:
        howard = load_department(folder)
    sent = [message for seed in SEEDS for message in BusyDay(howard, seed).play()]
    loud = [message for message in sent if message.loud]
    readers = Counter(reader.value for message in loud for reader in readers_of(howard, message.to))
    daily = len(loud) / len(SEEDS)
    print(f"{len(sent) / len(SEEDS):.0f} messages a day, {daily:.0f} loud (at most {GOAL}: {verdict(daily <= GOAL)})")
    print("loud, for " + ", ".join(f"{reader} {count / len(SEEDS):.0f}" for reader, count in readers.most_common()))
    others = [sum(message.loud for message in BusyDay(howard, seed).play()) for seed in MORE_SEEDS]
    print(f"{len(others)} other days: {sum(others) / len(others):.0f} loud a day, from {min(others)} to {max(others)}")


class BusyDay:
    def __init__(self, county: Department, seed: int) -> None:
        self._start = datetime(2026, 3, 3, 7, tzinfo=county.zone).astimezone(UTC)
        self._clock = Simulated(self._start)
        self._desk = Desk(county, Store.throwaway(), self._clock)
        self._minute, self._numbers = 0, itertools.count(1)
        self._agenda: list[tuple[int, int, Callable[[], None]]] = []
        self._clears_at: dict[str, int] = {}
        self._noticed: set[object] = set()
        self._sent: list[Message] = []
        dice = random.Random(seed)
        for kind in ["Medic"] * 75 + ["Engine"] * 25:
            minute = dice.choices(range(24), CALLS_BY_HOUR)[0] * 60 + dice.randrange(60)
            station = dice.choice(list(county.stations))
            self._after(minute, partial(self._call, kind, station, dice.random(), dice.random(), dice.random()))

    def play(self) -> list[Message]:
        self._desk.open()
        for minute in range(24 * 60):
            self._minute = minute
            run_until(self._desk, self._clock, self._start + timedelta(minutes=minute))
            self._look()
            while self._agenda and self._agenda[0][0] <= minute:
                heapq.heappop(self._agenda)[2]()
                self._look()
        return self._sent

    def _after(self, minutes: int, action: Callable[[], None]) -> None:
        heapq.heappush(self._agenda, (self._minute + minutes, next(self._numbers), action))

    def _once(self, matter: object, minutes: int, action: Callable[[], None]) -> None:
        if matter not in self._noticed:
            self._noticed.add(matter)
            self._after(minutes, action)

    def _look(self) -> None:
        """Everyone sees what is newly asked of them."""
        self._desk.advance()
        self._sent += [message for message in self._desk.store.outbox.drain() if not message.edit]
        board = self._desk.store.board()
        for state in (state for state in board.units.values() if state.polled_at):
            self._once((state.name, state.polled_at), 1, partial(self._answer_poll, state.name))
        for request in board.pending():
            self._once(request.id, 2, partial(self._type, "bc2", f"/bc approve {request.id}"))
        for move in (move for move in board.open_transfers() if move.status in ANSWERS and not move.interrupted):
            wait = 1 if move.status is TransferStatus.ALERTED else 10
            self._once((move.id, move.status, move.changed_at), wait, partial(self._answer_move, move.id, move.status))

    def _type(self, handle: str, text: str) -> None:
        self._desk.handle(Typed(handle, text))

    def _feed(self, unit: str, status: str, incident: dict[str, str]) -> None:
        event = {"id": str(next(self._numbers)), "unit": unit, "status": status, "incident": incident}
        self._desk.handle(CadBatch((CadEvent.model_validate_json(json.dumps(event)),)))

    def _call(self, kind: str, station: str, transport: float, scene: float, hospital: float) -> None:
        """The nearest free unit goes. The three figures, from 0 to 1, are the call's luck."""
        units, county = self._desk.store.board().units.values(), self._desk.department
        free = [state for state in units if state.name.startswith(kind) and state.status is Status.AVAILABLE]
        if not free:
            return
        unit = min(free, key=lambda state: county.drive_minutes(state.station, station) or 0).name
        incident = {"number": f"F{next(self._numbers)}", "type": "sick person", "box": f"{station}-1"}
        length = 12 + int(23 * scene)
        if kind == "Medic" and transport < 0.65:
            arrival = 28 + int(14 * scene)
            self._after(arrival, partial(self._feed, unit, "hospital", incident))
            length = arrival + 25 + int(30 * hospital)
        self._clears_at[unit] = self._minute + length
        self._after(length, partial(self._feed, unit, "available", incident))
        self._feed(unit, "dispatched", incident)

    def _answer_poll(self, unit: str) -> None:
        if self._desk.store.board().units[unit].status is Status.HOSPITAL:
            self._type("dispatch", f"/unit {unit} hospital {max(1, self._clears_at[unit] - self._minute)}m")

    def _answer_move(self, number: int, status: TransferStatus) -> None:
        move = self._desk.store.board().transfers[number]
        if move.status is status and not move.interrupted:
            self._type("dispatch", f"/transfer {ANSWERS[status]} move {number}")
