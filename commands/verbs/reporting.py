"""Carrying out reports on units. /oos, /ins, /unit and /maan differ only in how they read them."""

from dataclasses import replace

from commands.change import Change, Refusal
from commands.decisions import unit_requests
from commands.descriptions import planned_line, section, status_words, unit_line, unit_since
from commands.grammar.times import Timed, end_of, impossible_time
from commands.grammar.units import vehicle, vehicles
from commands.readings.units.reports import CancelBooking, CrewCount, Report, Reports, SetStatus, Show, Substitute, Swap
from commands.units.buttons import back_in_service, for_unit
from commands.units.late_reports import note_repeated
from commands.units.outages import Outage, ask_estimate, below_minimum, is_planned, notify, put_in_service, report_crew
from commands.units.planned import cancel, is_ahead
from commands.units.substitutes import substitute
from commands.units.swaps import begin_swap, end_swap
from commands.units.units import read_back, set_status
from commands.verbs.log import entry_line
from policies.board import Status, UnitState
from policies.cover.minimum_service import shortfalls
from policies.messages import Answer
from policies.wording import lines, listed
from storage.logbook import Query

HISTORY = 5
MOST_BUTTONS = 8


def take_reports(change: Change, reading: Reports) -> Answer:
    answers = _take_each(change, reading.certain)
    others = listed(vehicle(change, name).called for name in reading.in_passing)
    text = lines(
        *(answer.text for answer in answers),
        *(change.say("report.left_out", text=doubt.typed) for doubt in reading.doubts),
        change.say("units.only_text", units=others) if others else "",
    )
    offered = (*(doubt.offers for doubt in reading.doubts), reading.offers, *(answer.buttons for answer in answers))
    buttons = [button for some in offered for button in some]
    return Answer(True, text, tuple(buttons[:MOST_BUTTONS]))


def _take_each(change: Change, reports: tuple[Report, ...]) -> list[Answer]:
    """One that is refused holds up none of the others: a broken unit still goes out."""
    if len(reports) == 1:
        return [take_report(change, reports[0])]
    answers, refusals = [], []
    for report in reports:
        before = change.fork()
        try:
            answers.append(take_report(change, report))
        except Refusal as refusal:
            change.board, change.entries, change.messages = before.board, before.entries, before.messages
            refusals.append(refusal)
    if not answers:
        raise refusals[0]
    for answer in (refusal.answer(change) for refusal in refusals):
        why = answer.text.removesuffix(change.say("door.unchanged")).strip()
        answers.append(replace(answer, text=change.say("report.not_done", why=why)))
    return answers


def take_report(change: Change, report: Report) -> Answer:
    match report:
        case Show():
            return _show(change, report.units)
        case SetStatus(status=Status.AVAILABLE):
            return _place_in(change, report)
        case SetStatus(status=Status.OUT):
            text = _place_out(change, vehicles(change, report.units), report.detail)
        case SetStatus():
            text = _set_status(change, vehicles(change, report.units), report.status, report.detail)
        case Swap():
            text = _swap(change, report)
        case CrewCount():
            text = report_crew(change, vehicles(change, report.units), report.count)
        case CancelBooking():
            text = cancel(change, vehicles(change, report.units), report.which)
        case Substitute():
            text = substitute(
                change, vehicle(change, report.unit), vehicle(change, report.other) if report.other else None
            )
    return Answer(True, text)


def _outage(change: Change, units: tuple[str, ...], detail: Timed) -> Outage:
    planned = is_planned(change, detail.text)
    if planned and detail.unreadable_text:
        raise impossible_time(detail)
    return Outage(units, detail.text, detail.when, planned)


def _place_out(change: Change, states: list[UnitState], detail: Timed) -> str:
    if not detail.text and all(state.status is Status.OUT_OF_DISTRICT for state in states):
        detail = replace(detail, text=", ".join(filter(None, ("out of district", states[0].reason))))
    outage = _outage(change, tuple(state.name for state in states), detail)
    reply = unit_requests.planned_change(change, outage)
    command = f"/oos {', '.join(state.called for state in states)}"
    return lines(reply, ask_estimate(change, detail, [change.unit(name) for name in outage.units], command))


def _swap(change: Change, swap: Swap) -> str:
    if is_ahead(change, swap.detail.when):
        raise Refusal("swap.ahead", unit=swap.unit)
    reply, broken = begin_swap(change, swap.spare, swap.unit, _outage(change, (swap.unit,), swap.detail))
    stands_in = change.board.stand_in_for(broken.name) is not None
    command = f"/oos {swap.spare} running as {broken.name}" if stands_in else f"/oos {broken.name}"
    return lines(reply, ask_estimate(change, swap.detail, [broken], command))


def _place_in(change: Change, report: SetStatus) -> Answer:
    spares = [spare for name in report.units if report.repaired and (spare := change.board.stand_in_for(name))]
    homeward = [end_swap(change, spare) for spare in spares]
    states = vehicles(change, report.units)
    changing = [state for state in states if state.status is not Status.AVAILABLE]
    note_repeated(change, (state for state in states if state not in changing))
    broken = [change.unit(state.runs_as) for state in states if state.runs_as]
    names = {state.name for state in changing}
    due = [each for each in change.board.planned.values() if each.waiting and each.unit in names]
    placed = put_in_service(change, changing, after=homeward) if changing else ""
    current = (change.unit(state.name) for state in changing)
    resumed = [state for state in current if state.status is not Status.AVAILABLE and not state.awaits_crew]
    text = lines(
        placed,
        *(change.say("ins.resumed", unit=s.called, status=status_words(change, s.status)) for s in resumed),
        *(change.say("ins.booked", outage=planned_line(change, each)) for each in due),
        *(change.say("ins.already", line=unit_line(change, s)) for s in states if s not in changing),
        *(change.say("ins.still_broken", unit=s.name) for s in broken),
    )
    return Answer(True, text, tuple(back_in_service(change, state) for state in (*resumed, *broken)))


def _set_status(change: Change, states: list[UnitState], status: Status, detail: Timed) -> str:
    units = tuple(state.name for state in states)
    if broken := next((state for state in states if state.mechanical and not state.from_feed), None):
        raise Refusal("trip.broken", line=unit_line(change, broken), unit=broken.called)
    if status in (Status.THIRD_RUN, Status.OUT_OF_DISTRICT) and detail.unreadable_text:
        raise impossible_time(detail)
    if status is Status.OUT_OF_DISTRICT:
        return unit_requests.planned_change(
            change, Outage(units, detail.text, detail.when, planned=True, status=status)
        )
    if is_ahead(change, detail.when):
        raise Refusal("unit.not_ahead")
    if status is Status.THIRD_RUN:
        return _third_run(change, states, Outage(units, detail.text, detail.when))
    short = shortfalls(change.department, change.board, units) if status is Status.UNSTAFFED else []
    until = end_of(detail.when, change.now)
    changed = []
    for state in states:
        same = state.status is status and not state.awaits_crew
        reason, estimate = detail.text or (state.reason if same else ""), until or (state.until if same else None)
        changed.append(set_status(change, state, status, reason=reason, until=estimate))
    return lines(
        read_back(change, changed),
        *below_minimum(change, short),
        *notify(change, changed if status is Status.UNSTAFFED else [], []),
        ask_estimate(change, detail, changed, f"/unit {', '.join(state.called for state in states)} {status}"),
    )


def _third_run(change: Change, states: list[UnitState], asked: Outage) -> str:
    if asked.when is None:
        raise Refusal("third_run.estimate", unit=states[0].called)
    if away := next((state for state in states if state.status in (Status.OUT, Status.UNSTAFFED)), None):
        raise Refusal("third_run.not_in_service", line=unit_line(change, away))
    return unit_requests.ask_third_run(change, asked)


def _show(change: Change, names: tuple[str, ...]) -> Answer:
    states, parts = vehicles(change, names), []
    for name in dict.fromkeys((*(state.name for state in states), *names)):
        booked = (planned_line(change, outage) for outage in change.board.planned.values() if outage.unit == name)
        history = (entry_line(change, entry) for entry in change.logbook(Query(unit=name, limit=HISTORY)))
        parts += [unit_since(change, change.unit(name)), *booked, section(change.say("unit.history"), history)]
    return Answer(True, lines(*parts), (for_unit(change, states[0].name),) if len(states) == 1 else ())
