"""Several random days in every template, with what must hold after each step and of each message."""

import random
import re
from collections import Counter
from dataclasses import replace
from datetime import time, timedelta
from functools import cache

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule, run_state_machine_as_test

from commands.inputs import CadBatch, CadEvent, Pressed, Typed
from policies.board import ON_A_CALL, Destination, MoveKind, Purpose, Status, TransferStatus
from policies.chains import steps_of
from policies.cover.coverage import full_crew, picture
from policies.messages import Answer
from policies.roster import Hours, Service, UnitType
from storage.folder import TEMPLATES
from tests.firehouse import Firehouse, Step, department

PICK = st.integers(0, 999)
ON_THE_WAY = (TransferStatus.ALERTED, TransferStatus.RESPONDING)
REPORTS = [
    *["/oos {} brakes 3h"] * 4,
    *("/oos {} 20m", "/oos {} training 1000-1100", "/unit {} committed", "/unit {} hospital", "/unit {} crew 1"),
    *("/unit {} third-run 1h", "/unit {} out-of-district 40m", "/unit {} unstaffed", "/transfer if {} out"),
    *("/unit {} out-of-district training 4h", "/unit {} hospital 30m", "/oos {} driver sick"),
]
NAMED_EMPTY = re.compile(r"Stations? ((?:\w+, )*\w+(?: and \w+)?) ha(?:s|ve) no (?:ALS )?(engine|aerial|ambulance)")
ORDERS = re.compile(
    "Transfer |Routine Service|Return to quarters|stay at|Staff reserve|Stand .* down|has not said|overdue"
)
LONGEST_UNASKED = timedelta(hours=12)


@cache
def mixed(template):
    """The template with shared crews, units with hours, quints and posted calls, and the settings that go with them."""
    dice, plain = random.Random(template), department(template)
    tours = [(time(7), time(10)), (time(9, 30), time(19)), (time(20), time(9, 20))]
    units = {}
    for unit in plain.units.values():
        house = [other.name for other in units.values() if other.station == unit.station]
        units[unit.name] = replace(
            unit,
            shares=(dice.choice(house),) if house and dice.random() < 0.5 else (),
            hours=(Hours(tuple(range(7)), *dice.choice(tours)),) if dice.random() < 0.2 else (),
            covers=(UnitType.ENGINE,) if unit.type is UnitType.AERIAL else (),
        )
    stations = {key: replace(station, post_calls=dice.random() < 0.5) for key, station in plain.stations.items()}
    policy = plain.policy.model_dump(exclude_unset=True)
    policy.setdefault("outages", {})["planned_approval"] = True
    policy["coverage"]["engine"]["every_station"]["away"] = 1
    policy["coverage"]["ambulance"]["every_station"] = {"level": "ALS"}
    return replace(plain, policy=type(plain.policy).model_validate(policy), stations=stations, units=units)


def one(choices, pick):
    choices = list(choices)
    return choices[pick % len(choices)]


class RandomShift(RuleBasedStateMachine):
    def __init__(self, template):
        super().__init__()
        self.house = Firehouse(mixed(template.removeprefix("mixed ")) if template.startswith("mixed ") else template)
        self.house.play("09:00")
        self.department = self.house.department
        self.chiefs = [p.handle for step in steps_of(self.department, None) for p in self.department.members(step.role)]
        self.buttons = []
        self.last_named = {}

    def give(self, received):
        self.read(self.house.give(received))

    def read(self, step):
        for message in step.messages:
            self.no_station_is_wrongly_named_as_empty(message)
            self.no_crew_on_a_call_is_ordered_anywhere(message)
            if message.topic != "digest" and not message.edit:
                self.last_named |= {name: message.at for name in self.department.units if name in message.text}
        self.buttons += [button for shown in (step, *step.messages) for button in shown.buttons if not button.form]

    def type(self, text, handle=None):
        self.give(Typed(handle or self.chiefs[0], text))

    def unit(self, pick):
        return one(self.department.units, pick)

    @rule(report=st.sampled_from(REPORTS), unit=PICK)
    def report(self, report, unit):
        self.type(report.format(self.unit(unit)), "dispatch")

    @rule(
        station=PICK, alarm=st.sampled_from(["working fire", "second alarm", "fourth alarm"]), reach=st.integers(1, 3)
    )
    def fire(self, station, alarm, reach):
        station = one(self.department.own_stations, station)
        near = (station, *self.department.run_card(station))[:reach]
        units = [unit.name for unit in self.department.units.values() if unit.station in near and not unit.reserve]
        self.type(f"/incident {alarm} box {station}-1 at 1 Main St with {', '.join(units)}", "dispatch")

    @precondition(lambda self: self.house.board.open_incidents())
    @rule(incident=PICK, what=st.sampled_from(["under control", "close"]))
    def wind_down(self, incident, what):
        self.type(f"/incident {one(self.house.board.open_incidents(), incident).id} {what}")

    @rule(unit=PICK, repaired=st.sampled_from(["", "repaired"]))
    def back(self, unit, repaired):
        away = [state.name for state in self.house.board.units.values() if state.status is not Status.AVAILABLE]
        self.type(f"/ins {one(away or self.department.units, unit)} {repaired}", "dispatch")

    @rule(spare=PICK, unit=PICK)
    def swap(self, spare, unit):
        unit = self.department.units[self.unit(unit)]
        alike = [other.name for other in self.department.units.values() if other.type.service is unit.type.service]
        self.type(f"/oos {one(alike, spare)} running as {unit.name}", "dispatch")

    @precondition(lambda self: self.house.board.pending())
    @rule(request=PICK, verb=st.sampled_from(["approve {}"] * 3 + ["deny {}", "modify {} {} to {}"]), unit=PICK)
    def decide(self, request, verb, unit):
        request = one(self.house.board.pending(), request)
        self.type("/bc " + verb.format(request.id, self.unit(unit), one(request.stations or ["1"], unit)))

    @precondition(lambda self: self.house.board.open_transfers())
    @rule(transfer=PICK, verb=st.sampled_from(["ack", "arrived", "arrived", "decline", "return", "cancel"]))
    def answer(self, transfer, verb):
        self.type(f"/transfer {verb} move {one(self.house.board.open_transfers(), transfer).id}")

    @rule(
        form=st.sampled_from(
            ["{} to {}", "engine to {1}", "ambulance to {1}", '{} to "the mall" 30m', "aid engine to Next County"]
        ),
        unit=PICK,
        station=PICK,
        by_chief=st.booleans(),
    )
    def ask(self, form, unit, station, by_chief):
        text = "/transfer " + form.format(self.unit(unit), one(self.department.stations, station))
        self.type(text, None if by_chief else "officer1")

    @rule(chief=PICK, duty=st.sampled_from(["on", "on", "on-call", "off", "busy"]))
    def duty(self, chief, duty):
        self.type(f"/duty {duty}", one(self.chiefs, chief))

    @rule(unit=PICK, status=st.sampled_from(["dispatched", "hospital", "available", "out"]), call=st.integers(1, 3))
    def feed(self, unit, status, call):
        event = {"id": f"{len(self.house.logbook())}-{unit}", "unit": self.unit(unit), "status": status}
        self.give(CadBatch((CadEvent(**event, incident={"number": f"F{call}", "working": call == 1}),)))

    @rule(text=st.sampled_from(["/watchdesk undo", "/transfer why", "/board", "/maan Station 1, all unavailable"]))
    def other(self, text):
        self.type(text, "dispatch")

    @precondition(lambda self: self.buttons)
    @rule(button=PICK)
    def press_any_button_however_old(self, button):
        self.give(Pressed(self.chiefs[0], one(reversed(self.buttons), button).value))

    @rule(minutes=st.sampled_from([1, 3, 5, 9, 45]))
    def wait(self, minutes):
        """Nobody answers meanwhile, so alerts are missed and requests repeat."""
        house, end = self.house, self.house.clock.at + timedelta(minutes=minutes)
        while house.clock.at < end:
            house.clock.at = min(house.board.next_due() or end, end)
            house.desk.advance()
            self.read(Step(Answer(True, ""), house.store.outbox.drain()))

    def no_station_is_wrongly_named_as_empty(self, message):
        assert "A fault in watchdesk" not in message.text
        if message.edit and not message.buttons:
            return  # a closed request keeps the words in which it was asked
        for stations, service in NAMED_EMPTY.findall(message.text):
            now, planned = (
                picture(self.department, self.house.board, Service(service), planned=each) for each in (False, True)
            )
            for station in re.split(", | and ", stations):
                assert not now.at(station) or not planned.at(station), message.text

    def no_crew_on_a_call_is_ordered_anywhere(self, message):
        if message.edit or not message.to.startswith("#station") or not ORDERS.search(message.text):
            return
        board = self.house.board
        moved = board.transfers[int(message.ref.partition(":")[2])].move if message.ref else None
        named = [moved.unit] if moved else [button.seen.partition(":")[2] for button in message.buttons if button.seen]
        for state in (board.units[name] for name in named):
            out_of_county = moved and moved.destination is Destination.AGENCY and not state.incidents
            assert state.status not in ON_A_CALL or out_of_county, message.text

    @invariant()
    def nothing_waits_for_ever_unasked(self):
        board, now = self.house.board, self.house.clock.at
        moving = [t for t in board.open_transfers() if board.units[t.move.unit].status not in ON_A_CALL]
        for transfer in moving:
            assert now - self.last_named[transfer.move.unit] <= LONGEST_UNASKED, transfer
        for state in (state for state in board.units.values() if state.status is Status.HOSPITAL):
            heard_of = max(state.since, self.last_named.get(state.called, state.since), state.until or state.since)
            assert now - heard_of <= timedelta(hours=3), state
        for request in board.pending():
            repeats = f"escalate:{request.id}" in board.deadlines and request.kind in ("transfer", "reserve")
            assert repeats or now - (request.changed_at or request.opened_at) <= LONGEST_UNASKED, request

    @invariant()
    def a_vehicle_is_in_one_place(self):
        board = self.house.board
        assert max(Counter(t.move.unit for t in board.open_transfers()).values(), default=1) == 1
        for transfer in board.open_transfers():
            there = transfer.status is TransferStatus.ARRIVED and transfer.move.destination is Destination.STATION
            assert not there or board.units[transfer.move.unit].station == transfer.move.to

    @invariant()
    def a_crew_is_in_one_place(self):
        """A person may report any fact. But no crew is sent twice, or shown in quarters while it is out."""
        board = self.house.board
        running = {state.called: state for state in board.units.values() if not board.stand_in_for(state.name)}
        for names in set(self.department.shared_crews.values()):
            crew = [running[name] for name in names if name in running and not running[name].own_crew]
            moved = [state for state in crew if board.transfer_of(state.name)]
            assert len(moved) <= 1, moved
            left = [s for s in moved if board.transfer_of(s.name).status is not TransferStatus.ALERTED]
            left += [s for s in crew if s.status in (*ON_A_CALL, Status.OUT_OF_DISTRICT) or s.station != s.home]
            assert not left or all(s.status is not Status.AVAILABLE for s in crew if s not in left), crew
            recommended = {m for r in board.pending() if r.is_recommendation for m in r.moves if m.kind == "transfer"}
            going = [move.unit for move in recommended if any(move.unit == state.name for state in crew)]
            assert len(going) <= 1 and len({*going, *(state.name for state in moved)}) <= 1, (going, moved)
        for state in (state for state in board.units.values() if state.crew_on):
            taker = board.units[state.crew_on]
            assert taker.status is not Status.AVAILABLE or board.transfer_of(taker.name) or taker.station != taker.home

    @invariant()
    def a_unit_keeps_its_hours(self):
        board, now = self.house.board, self.house.clock.at.astimezone(self.department.zone)
        for state in board.units.values():
            for hours in self.department.units[state.called].hours if not state.overtime_until else ():
                by_day = hours.start <= now.time() < hours.end and now.weekday() in hours.days
                if by_day or (hours.end < hours.start and not hours.end <= now.time() < hours.start):
                    assert state.crew_on or not state.awaits_crew, state
                else:
                    transfer = board.transfer_of(state.name)
                    on_a_trip = state.status is Status.OUT_OF_DISTRICT and state.called in self.department.shared_crews
                    assert on_a_trip or state.status in (Status.UNSTAFFED, Status.OUT, *ON_A_CALL), state
                    assert transfer is None or transfer.status is TransferStatus.RELEASED, transfer

    @invariant()
    def a_call_is_posted_once(self):
        calls = [call for call in self.house.board.callouts.values() if call.company and not call.over]
        standing = [(c.company, each) for c in calls for each in ([c.incident] if c.incident else c.units)]
        assert len(standing) == len(set(standing))

    @invariant()
    def a_name_belongs_to_one_vehicle(self):
        units = self.house.board.units
        names = [state.runs_as for state in units.values() if state.runs_as]
        assert len(names) == len(set(names))
        assert all(units[name].status is Status.OUT and units[name].runs_as is None for name in names)

    @invariant()
    def no_unavailable_unit_is_asked_to_move(self):
        board = self.house.board
        asked = [move for request in board.pending() for move in request.moves if move.kind is MoveKind.TRANSFER]
        asked += [transfer.move for transfer in board.open_transfers() if transfer.status is TransferStatus.ALERTED]
        for state in (board.units[move.unit] for move in asked):
            assert state.status is Status.AVAILABLE and full_crew(self.department, state)

    @invariant()
    def no_two_are_sent_for_one_hole(self):
        filling = (Purpose.STATION, Purpose.GROUP, Purpose.ONE_OF)
        going = [t for t in self.house.board.open_transfers() if t.status in ON_THE_WAY and t.purpose in filling]
        holes = Counter((t.move.to, t.unit_type if t.service == "special" else t.service) for t in going)
        assert max(holes.values(), default=1) == 1

    @invariant()
    def nothing_hangs_in_silence(self):
        board = self.house.board
        assert all(r.out_of_steps or f"escalate:{r.id}" in board.deadlines for r in board.pending())
        assert all(f"answer:{t.id}" in board.deadlines for t in board.open_transfers() if t.status == "alerted")
        for transfer in (transfer for transfer in board.transfers.values() if transfer.needs_next):
            assert board.gaps[f"{transfer.service}:{transfer.move.to}"].reserves_until > self.house.clock.at
        assert max(Counter(r.service for r in board.pending() if r.is_recommendation).values(), default=1) == 1


@pytest.mark.parametrize("template", (*TEMPLATES, "mixed general"))
def test_the_invariants_hold_through_random_shifts(template):
    run_state_machine_as_test(lambda: RandomShift(template), settings=settings(max_examples=10, stateful_step_count=40))


@pytest.mark.parametrize("template", (*TEMPLATES, "mixed general", "mixed howard"))
def test_the_invariants_hold_over_days_with_missed_alerts_declines_and_the_feed(template):
    shift, dice = RandomShift(template), random.Random(template)
    board, invariants = lambda: shift.house.board, [check.function for check in shift.invariants]

    def pick():
        return dice.randrange(1000)

    def anything():
        happenings = [
            lambda: shift.report(dice.choice(REPORTS), pick()),
            lambda: shift.feed(pick(), dice.choice(["dispatched", "hospital", "available"]), dice.randint(1, 3)),
            lambda: shift.fire(pick(), dice.choice(["working fire", "second alarm"]), dice.randint(1, 2)),
            lambda: shift.ask("{} to {}", pick(), pick(), True),
            lambda: shift.back(pick(), ""),
            lambda: shift.wait(dice.choice([1, 6, 9])),
        ]
        if board().pending():
            happenings += [lambda: shift.decide(pick(), "approve {}", 0)] * 2
        if board().open_transfers():
            happenings += [lambda: shift.answer(pick(), dice.choice(["arrived", "arrived", "ack", "decline"]))] * 4
        dice.choice(happenings)()

    def turn_in():
        """The alerts are answered at last. Everything else is left as it is overnight."""
        for _ in range(5):
            for transfer in (each for each in board().open_transfers() if each.status in ON_THE_WAY):
                shift.type(f"/transfer arrived move {transfer.id}")
        for incident in board().open_incidents():
            shift.type(f"/incident #{incident.id} under control")

    for step in ([anything] * 30 + [turn_in] + [lambda: shift.wait(6 * 60)] * 4) * 3:
        step()
        for check in invariants:
            check(shift)
