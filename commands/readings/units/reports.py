"""What can be reported of units. Each report can be spelt as a command again, so that a button can offer it."""

from collections.abc import Iterable
from dataclasses import dataclass

from commands.grammar.times import Timed, end_of, spelt
from commands.grammar.units import vehicle
from commands.units.buttons import revision_tag
from commands.view import View
from policies.board import Status
from policies.messages import Button
from policies.wording import listed

LONGEST_LABEL = 70
LONGEST_REASON = 300
NO_DETAIL = Timed()


@dataclass(frozen=True, slots=True)
class SetStatus:
    units: tuple[str, ...]  # roster names, as typed: while a stand-in runs under one, it means the stand-in
    status: Status
    detail: Timed = NO_DETAIL
    repaired: bool = False  # the vehicle itself is back, so its swap ends


@dataclass(frozen=True, slots=True)
class Swap:
    spare: str
    unit: str
    detail: Timed = NO_DETAIL


@dataclass(frozen=True, slots=True)
class CrewCount:
    units: tuple[str, ...]
    count: int


@dataclass(frozen=True, slots=True)
class CancelBooking:
    units: tuple[str, ...]
    which: Timed = NO_DETAIL


@dataclass(frozen=True, slots=True)
class Substitute:
    unit: str
    other: str | None


@dataclass(frozen=True, slots=True)
class Show:
    units: tuple[str, ...]


Report = SetStatus | Swap | CrewCount | CancelBooking | Substitute | Show


@dataclass(frozen=True, slots=True)
class Doubt:
    """A part of a message that was not acted on."""

    typed: str
    offers: tuple[Button, ...]


@dataclass(frozen=True, slots=True)
class Reports:
    certain: tuple[Report, ...]
    doubts: tuple[Doubt, ...] = ()
    in_passing: tuple[str, ...] = ()  # units that were named, and of which nothing was reported
    offers: tuple[Button, ...] = ()  # what may have been meant of those


def offers(view: View, *reports: SetStatus | Swap | CancelBooking) -> list[Button]:
    return [_button(view, report) for report in dict.fromkeys(reports)]


def _button(view: View, report: SetStatus | Swap | CancelBooking) -> Button:
    if isinstance(report, Swap):
        label = view.say("offer.swap", spare=report.spare, unit=report.unit)
        return _offer(label, ("/oos", report.spare, "running as", report.unit, _detail(view, report.detail)))
    units, named = ", ".join(report.units), listed(report.units)
    if isinstance(report, CancelBooking):
        return _offer(view.say("offer.cancel", units=named), ("/unit", units, "cancel"))
    when, status = report.detail.when, view.say(f"status.{report.status.name.lower()}")
    if when and when.start and when.end:
        label = view.say("offer.window", units=named, start=view.clock(when.start), end=view.clock(when.end))
    elif until := end_of(when, view.now):
        label = view.say("offer.until", units=named, status=status, time=view.clock(until))
    else:
        label = view.say("offer.now", units=named, status=status)
    if report.status is Status.AVAILABLE:
        seen = revision_tag(vehicle(view, report.units[0])) if len(report.units) == 1 else ""
        return _offer(label, ("/ins", units, "repaired" if report.repaired else ""), seen)
    command = ("/oos", units) if report.status is Status.OUT else ("/unit", units, report.status)
    return _offer(label, (*command, _detail(view, report.detail)))


def _detail(view: View, detail: Timed) -> str:
    """In quotes, a reason is only text."""
    reason = detail.text[:LONGEST_REASON].replace('"', "'")
    return " ".join(filter(None, (reason and f'"{reason}"', spelt(view, detail.when))))


def _offer(label: str, words: Iterable[str], seen: str = "") -> Button:
    return Button(label[:LONGEST_LABEL], " ".join(filter(None, words)), seen=seen)
