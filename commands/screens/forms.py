"""Forms, for any screen that has them. A filled-in form becomes a typed command, so it meets the same checks."""

from collections.abc import Mapping

from commands.descriptions import stations_named, units_in_order
from commands.grammar.units import vehicle
from commands.grammar.words import tidy
from commands.requests.request_text import headline
from commands.screens.correction_form import correction_form, correction_submission
from commands.screens.cover_form import cover_form, cover_submission
from commands.screens.form_parts import LONGEST_REASON, Field, Form, Option, Submission
from commands.view import View
from policies.board import Destination, Move, Request, RequestKind, Status, UnitState
from policies.chains import may_decide
from policies.cover.moves import could_go
from policies.cover.objections import objections
from policies.roster import Person
from policies.wording import duration

ESTIMATES = (15, 30, 45, 60, 120, 180, 240, 360, 480, 720, 1440, 2880, 4320, 10_080)  # minutes


def form(view: View, handle: str, form_id: str) -> Form | None:
    """The form "oos", "oos:UNIT", "modify:N", "correct:N" or "cover". None when this person has no use for it now."""
    kind, _, subject = form_id.partition(":")
    person = view.department.people.get(handle)
    if person and kind == "oos" and (not subject or _is_available(view, subject)):
        return _outage_form(view, person, subject)
    if person and kind == "correct":
        return correction_form(view, handle, subject)
    if person and kind == "cover":
        return cover_form(view, handle)
    if person and kind == "modify" and (request := _modifiable(view, subject)):
        return _modify_form(view, request) if may_decide(view.lineup, handle, request) else None
    return None


def submit(view: View, form_id: str, values: Mapping[str, str]) -> Submission:
    """Only roster names, listed choices and a quoted reason reach the command."""
    kind, _, subject = form_id.partition(":")
    typed = {name: tidy(value) for name, value in values.items()}
    if kind == "oos":
        return _outage(view, typed)
    if kind == "correct":
        return correction_submission(view, subject, typed)
    if kind == "cover":
        return cover_submission(view, typed)
    if kind == "modify" and subject.isdecimal():
        return _modification(view, subject, typed)
    return Submission(errors={"unit": view.say("form.unknown")})


def _is_available(view: View, name: str) -> bool:
    """If not, the button that named it is stale."""
    return name in view.board.units and vehicle(view, name).status is Status.AVAILABLE


def _outage_form(view: View, person: Person, chosen: str) -> Form | None:
    swapped_out = {state.runs_as for state in view.board.units.values()}
    states = [state for state in units_in_order(view) if state.name not in swapped_out]
    states.sort(key=lambda state: person.station not in (state.station, state.home))
    initial = vehicle(view, chosen).called if chosen else ""
    spares = [s for s in states if s.status in (Status.AVAILABLE, Status.UNSTAFFED) and not s.runs_as]
    spares.sort(key=lambda state: not view.department.units[state.name].reserve)
    units = tuple(_unit_option(view, state) for state in states)
    stand_ins = tuple(_unit_option(view, state) for state in spares if state.name != initial)
    fields = [
        Field("unit", view.say("form.unit"), units, initial),
        Field("reason", view.say("form.reason"), required=False, hint=view.say("form.reason_hint")),
        Field("time", view.say("form.time"), _estimates(view), required=False),
    ]
    if stand_ins:
        hint = view.say("form.stand_in_hint")
        fields.append(Field("stand_in", view.say("form.stand_in"), stand_ins, required=False, hint=hint))
    return Form("oos", view.say("form.oos_title"), view.say("form.oos_submit"), tuple(fields)) if units else None


def _outage(view: View, typed: Mapping[str, str]) -> Submission:
    unit, spare = _named(view, typed.get("unit", "")), _named(view, typed.get("stand_in", ""))
    reason, estimate = typed.get("reason", "").replace('"', "'"), typed.get("time", "")
    errors = {}
    if not unit:
        errors["unit"] = view.say("form.choose_unit")
    if len(reason) > LONGEST_REASON:
        errors["reason"] = view.say("form.too_long", longest=LONGEST_REASON)
    if estimate and estimate not in (option.value for option in _estimates(view)):
        errors["time"] = view.say("form.choose_time")
    if typed.get("stand_in") and not spare:
        errors["stand_in"] = view.say("form.choose_unit")
    elif spare and spare == unit:
        errors["stand_in"] = view.say("form.same_unit", unit=spare.called)
    if errors or not unit:
        return Submission(errors=errors)
    words = ("/oos", spare and f"{spare.called} running as", unit.called, reason and f'"{reason}"', estimate)
    return Submission(" ".join(word for word in words if word), refusal_field="stand_in" if spare else "unit")


def _estimates(view: View) -> tuple[Option, ...]:
    longest = view.policy.outages.longest_days * 24 * 60
    labels = [duration(minutes) for minutes in ESTIMATES if minutes <= longest]
    return tuple(Option(label, label.replace(" ", "")) for label in labels)


def _modifiable(view: View, number: str) -> Request | None:
    request = view.board.requests.get(int(number)) if number.isdecimal() and len(number) < 10 else None
    return request if request and request.pending and request.kind is RequestKind.TRANSFER else None


def _modify_form(view: View, request: Request) -> Form | None:
    stations, units = _choices(view, request)
    if not stations or not units:
        return None
    to = stations[0] if len(stations) == 1 else None
    objected = {s.name for s in units if to and objections(view.department, view.board, Move(s.name, s.station, to))}
    units.sort(key=lambda state: state.name in objected)
    movers = tuple(_mover_option(view, state, to, objected=state.name in objected) for state in units)
    fields = (
        Field("unit", view.say("form.send"), movers),
        Field("station", view.say("form.to"), tuple(_station_option(view, s) for s in stations), to or ""),
    )
    title, note = view.say("form.modify_title", number=request.id), headline(request)
    return Form(f"modify:{request.id}", title, view.say("form.modify_submit"), fields, note)


def _choices(view: View, request: Request) -> tuple[list[str], list[UnitState]]:
    """The stations that a request is about, and the units that could go to one of them, nearest first."""
    department = view.department
    planned = (move.to for move in request.moves if move.destination is Destination.STATION)
    stations = [s for s in dict.fromkeys((*planned, *request.stations)) if s in department.stations]
    moved = (department.units[move.unit].type.service for move in request.moves if move.unit in department.units)
    services = dict.fromkeys(service for service in (request.service, *moved) if service)
    ready = dict.fromkeys(state for service in services for state in could_go(department, view.board, service))

    def nearest(state: UnitState) -> float:
        return min(department.drive_minutes(state.station, s) or 0 for s in stations if s != state.station)

    return stations, sorted((state for state in ready if set(stations) - {state.station}), key=nearest)


def _modification(view: View, number: str, typed: Mapping[str, str]) -> Submission:
    unit, station = _named(view, typed.get("unit", "")), typed.get("station", "")
    if not unit:
        return Submission(errors={"unit": view.say("form.choose_unit")})
    if station not in view.department.stations:
        return Submission(errors={"station": view.say("form.choose_station")})
    # Once the request has closed, the desk has more to say than the form.
    if request := _modifiable(view, number):
        if unit.station == station:
            return Submission(errors={"station": view.say("form.already_there", unit=unit.called, station=station)})
        if unit not in _choices(view, request)[1]:
            return Submission(errors={"unit": view.say("form.cannot_go", unit=unit.called)})
    return Submission(f"/transfer modify {number} {unit.called} to {station}")


def _named(view: View, text: str) -> UnitState | None:
    """A screen whose menus cannot hold every unit asks for the name as text."""
    names = [text] if text in view.department.units else view.department.names.fitting(text)
    return vehicle(view, names[0]) if text and len(names) == 1 else None


def _unit_option(view: View, state: UnitState) -> Option:
    return Option(view.say("form.unit_option", unit=view.label(state.name), station=state.station), state.called)


def _mover_option(view: View, state: UnitState, to: str | None, *, objected: bool) -> Option:
    parts = [view.say("form.unit_option", unit=state.called, station=state.station)]
    if to and (minutes := view.department.drive_minutes(state.station, to)) is not None:
        parts.append(duration(minutes))
    if objected:
        parts.append(view.say("form.against_policy"))
    return Option(" · ".join(parts), state.called)


def _station_option(view: View, station: str) -> Option:
    name = view.department.stations[station].name
    return Option(" · ".join(filter(None, (stations_named(view, [station]), name))), station)
