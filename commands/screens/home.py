"""One person's page: what is theirs to decide or report, each with its buttons, and then the department at a glance."""

from collections import Counter
from dataclasses import dataclass

from commands.descriptions import empty_lines, notice_lines, stations_named, transfer_line, unit_line, units_in_order
from commands.duty.covers import cancel_button, covers_with
from commands.duty.describing import on_lines, spell_line
from commands.requests.request_text import decision_buttons
from commands.transfers.transfer_alerts import answer_buttons
from commands.units.buttons import for_unit
from commands.view import View
from policies.board import IN_SERVICE, ON_A_CALL, Incident, Status
from policies.chains import is_busy, may_decide
from policies.duty.lineup import state_of
from policies.messages import Button
from policies.roster import Duty, Person
from policies.wording import lines


@dataclass(frozen=True, slots=True)
class Row:
    text: str
    buttons: tuple[Button, ...] = ()


@dataclass(frozen=True, slots=True)
class Part:
    title: str
    rows: tuple[Row, ...]


def home(view: View, handle: str) -> list[Part]:
    """The most pressing part comes first, and an empty one is left out. A stranger is shown nothing of the board."""
    if handle not in view.department.people:
        return [Part(view.policy.name, (Row(view.say("home.stranger", contact=view.policy.contact)),))]
    person = view.lineup.acting(handle)
    station = stations_named(view, [person.station]) if person.station else view.say("home.units")
    parts = (
        (view.say("home.requests"), _requests(view, person)),
        (view.say("home.moves"), _moves(view, person)),
        (station, _units(view, person)),
        (view.say("home.duty"), [_duty(view, person), *_covers(view, person)]),
        (view.say("duty.heading"), [Row(lines(*on_lines(view)) or view.say("duty.nobody"))]),
        (view.say("home.incidents"), [Row(_incident(view, incident)) for incident in view.board.open_incidents()]),
        (view.say("home.county"), _glance(view)),
    )
    return [Part(title, tuple(rows)) for title, rows in parts if rows]


def _requests(view: View, person: Person) -> list[Row]:
    return [
        Row(
            view.say("home.request", text=request.text, number=request.id, time=view.clock(request.opened_at)),
            tuple(decision_buttons(view, request)),
        )
        for request in view.board.pending()
        if may_decide(view.lineup, person.handle, request)
    ]


def _moves(view: View, person: Person) -> list[Row]:
    ours = (t for t in view.board.open_transfers() if person.station in (t.move.origin, t.move.to))
    return [
        Row(transfer_line(view, t), answer_buttons(view, t) if view.unit(t.move.unit).home == person.station else ())
        for t in ours
    ]


def _units(view: View, person: Person) -> list[Row]:
    states = units_in_order(view)
    own = [state for state in states if person.station in (state.station, state.home) or state.name == person.unit]
    any_unit = Row(view.say("home.report"), (Button(view.say("home.report_button"), "/oos", form="oos"),))
    return [*(Row(unit_line(view, state), (for_unit(view, state.name),)) for state in own), any_unit]


def _duty(view: View, person: Person) -> Row:
    now, busy_until = view.lineup.duty(person.handle), state_of(view.board, person.handle).busy_until
    words = {
        Duty.ON: (view.say("home.duty_on"), view.say("home.on")),
        Duty.ON_CALL: (view.say("home.duty_on_call"), view.say("home.on_call")),
        Duty.OFF: (view.say("home.duty_off"), view.say("home.off")),
    }
    if busy_until and is_busy(view.board, person, view.now):
        text, others = view.say("home.busy", time=view.clock(busy_until)), list(Duty)
    else:
        text, others = words[now][0], [duty for duty in Duty if duty is not now]
        if until := view.lineup.until(person.handle):
            text = f"{text} {view.say('home.duty_until', time=view.clock(until))}"
    buttons = [Button(words[duty][1], f"/duty {duty}") for duty in others]
    if now not in (Duty.OFF, *others):
        buttons.append(Button(view.say("home.busy_button"), "/duty busy"))
    return Row(text, (*buttons, Button(view.say("home.cover_button"), "/duty cover", form="cover")))


def _covers(view: View, person: Person) -> list[Row]:
    return [Row(spell_line(view, each), (cancel_button(view, each),)) for each in covers_with(view, person.handle)]


def _incident(view: View, incident: Incident) -> str:
    facts = (
        incident.declared or incident.type,
        incident.alarm > 1 and view.say("home.alarm", alarm=incident.alarm),
        incident.box and view.say("home.box", box=incident.box),
        incident.place,
        incident.controlled_at and view.say("home.under_control"),
    )
    known = ", ".join(fact for fact in facts if fact)
    return view.say("home.incident", number=incident.id, facts=known, time=view.clock(incident.opened_at))


def _glance(view: View) -> list[Row]:
    statuses = Counter(state.status for state in view.board.units.values())
    counts = view.say(
        "home.counts",
        available=sum(statuses[status] for status in IN_SERVICE),
        on_calls=sum(statuses[status] for status in ON_A_CALL),
        out=statuses[Status.OUT],
        moving=len(view.board.open_transfers()),
    )
    coverage = empty_lines(view) or [view.say("board.covered")]
    return [Row(lines(*coverage, counts)), *map(Row, notice_lines(view))]
