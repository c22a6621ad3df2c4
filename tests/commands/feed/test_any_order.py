"""A true history gives the same board, and one page for each fire, however its events are delayed and repeated."""

import random
from dataclasses import dataclass, field

import pytest

from policies.messages import Topic
from tests.commands.feed.events import batch, event
from tests.firehouse import Firehouse

UNITS = ("Engine 21", "Engine 31", "Engine 32", "Engine 51", "Engine 61", "Engine 91", "Medic 29", "Medic 39")
START, END, LONGEST_DELAY = 10 * 3600, 11 * 3600, 180  # seconds of the day


@dataclass
class Call:
    street: str
    start: int
    working_from: int | None
    second_alarm_from: int | None
    corrected_at: int | None
    stays: list = field(default_factory=list)  # (unit, from, hospital, until)

    def as_of(self, at):
        place = f"{12 if self.corrected_at and at >= self.corrected_at else 10} {self.street} St"
        working = bool(self.working_from and at >= self.working_from)
        alarm = 2 if self.second_alarm_from and at >= self.second_alarm_from else 1
        return {"type": "house fire" if working else "smoke", "location": place, "working": working, "alarm": alarm}


def clock(seconds):
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def true_history(rng):
    """Overlapping calls that share units. A fire burns for longer than any delay, or it would rightly go unpaged."""
    calls, free_from = [], dict.fromkeys(UNITS, 0)
    for at, street in enumerate(("Elm", "Oak", "Ash", "Fir", "Yew", "Bay")):
        start = START + at * 420 + rng.randrange(300)
        working = start + rng.choice((0, 20, 200)) if rng.random() < 0.5 else None
        second = working and rng.choice((None, working + 45))
        call = Call(street, start, working, second, rng.choice((None, start + 30)))
        for position, unit in enumerate(rng.sample(UNITS, rng.randint(1, 3))):
            sent = start + position * 7
            if position and sent < free_from[unit] < sent + 200:
                sent = free_from[unit] + 3  # it clears one call and takes the next
            stay = rng.randint(900, 2400) if position == 0 else rng.choice((11, 50, 400, 1300))
            hospital = sent + stay // 2 if "Medic" in unit and position and rng.random() < 0.6 else None
            call.stays.append((unit, sent, hospital, sent + stay))
            free_from[unit] = sent + stay
        calls.append(call)
    return calls


def events_of(call, rng):
    """Each says all that is known of the call, or only its number. EMS may have a number of its own for a fire."""
    first, own_number = call.stays[0][0], call.working_from == call.start and not call.corrected_at
    for unit, sent, hospital, until in call.stays:
        number = ("E-" if own_number and "Medic" in unit and unit != first else "F-") + call.street
        yield sent, unit, "dispatched", {"number": number} | call.as_of(sent)
        for at, status in ((hospital, "hospital"), (until, rng.choice(("available", "clear")))):
            if at:
                yield at, unit, status, {"number": number} | rng.choice(({}, call.as_of(at)))
    for at in {call.corrected_at, call.working_from, call.second_alarm_from} - {None, call.start}:
        yield at, rng.choice((first, "Engine 999")), "onscene", {"number": f"F-{call.street}"} | call.as_of(at)


def play(arrivals):
    house, pages = Firehouse("carroll"), []
    for arrives, sent in sorted(arrivals, key=lambda arrival: arrival[0]):
        pages += house.play(batch(clock(arrives), sent)).sent("#bulletin", topic=Topic.PAGE, loud=True)
    incidents = {each.id: each for each in house.board.incidents.values() if not each.merged_into}
    calls = {each.place: (each.type, each.status, each.alarm, set(each.units)) for each in incidents.values()}
    units = {name: (s.status, {incidents[n].place for n in s.incidents}) for name, s in house.board.units.items()}
    return calls, units, pages


@pytest.mark.parametrize("seed", range(25))
def test_the_board_and_the_pages_do_not_depend_on_the_order_of_arrival(seed):
    rng = random.Random(seed)
    history = true_history(rng)
    happened = sorted((each for call in history for each in events_of(call, rng)), key=lambda each: each[0])
    # No two in one millisecond, since only the order of arrival can settle a tie.
    timed = [
        (at, event(unit, status, f"2026-03-02T{clock(at)}.{n:03}-05:00", **incident))
        for n, (at, unit, status, incident) in enumerate(happened)
        if at < END
    ]
    repeated = [(at, sent | rng.choice(({}, {"id": f"again-{sent['id']}"}))) for at, sent in rng.sample(timed, 12)]
    calls, units, pages = play((at + rng.randrange(LONGEST_DELAY), sent) for at, sent in timed + repeated)

    assert (calls, units) == play(timed)[:2]
    for call in history:
        place = call.as_of(END)["location"]
        assert sum(f"{call.street} St" in page.text for page in pages) == bool(call.working_from)
        still_there = {unit for unit, sent, _, until in call.stays if sent < END <= until}
        assert {name for name, (_, places) in units.items() if place in places} == still_there
        assert (calls[place][1] == "closed") == (not still_there)
