"""Which status a clause gives its units, and whether that is certain enough to act on.

The two ways are not alike. A unit goes out unless the clause denies it, doubts it or puts it off. Coming back takes
more: see returns.py.
"""

from dataclasses import replace
from typing import NoReturn

from commands.change import Change, Refusal
from commands.grammar.senses import Sense
from commands.grammar.spans import DOUBTS, PADDING, Span
from commands.grammar.times import Timed
from commands.grammar.units import vehicle
from commands.readings.units.clauses import FIRM, LINKS, Claim, Clause
from commands.readings.units.details import is_broken, is_planned, read_detail
from commands.readings.units.reports import SetStatus, offers
from commands.readings.units.returns import read_return, tells_of_an_end
from policies.board import IN_SERVICE, Status, When
from policies.messages import Button
from policies.wording import listed

AWAY_BUT_IN_SERVICE = (Status.OUT_OF_DISTRICT, Status.THIRD_RUN)


def status_stated(change: Change, clause: Clause, units: tuple[str, ...]) -> Status | None:
    """The status that the clause gives in its own words, whatever the command. None if they give none, or two."""
    asserted = [claim for claim in clause.claims if not claim.negation]
    asserted = [claim for claim in asserted if not claim.hedged] or asserted
    firm = [claim for claim in asserted if claim.firm]
    fault = clause.opening.first(Sense.BROKEN)
    if fault and not tells_of_an_end(clause.said) and all(claim.span.start > fault.start for claim in asserted):
        return None if any(claim.status is Status.AVAILABLE for claim in firm) else Status.OUT  # "broke down on scene"
    if firm:
        return _of_several(firm)
    if asserted and not clause.said.find("DOWN AT|USING THE|FILLER? TEXT|BROKEN"):  # "out at Walmart" is only away
        return asserted[0].status if len({claim.status for claim in asserted}) == 1 else None
    if any(claim.span.words in ("in service", "available") for claim in clause.claims):  # so it is denied
        return Status.OUT if all(vehicle(change, name).status in IN_SERVICE for name in units) else None
    return Status.AVAILABLE if clause.said.find("FAULT|BROKEN BE? REPAIRED") else None


def _of_several(claims: list[Claim]) -> Status | None:
    """The first stands, but "out of service" beats all, and "in service" agrees only with being away in service."""
    others = [claim.status for claim in claims if claim.status is not Status.AVAILABLE]
    if not others:
        return Status.AVAILABLE
    if len(others) < len(claims):
        return others[0] if others[0] in AWAY_BUT_IN_SERVICE else None
    return Status.OUT if any(claim.direct and claim.status is Status.OUT for claim in claims) else others[0]


def read_status(change: Change, clause: Clause, units: tuple[str, ...], status: Status) -> SetStatus:
    """Refuses, with each likely reading as a button, unless the clause gives them that status for certain."""
    if status is Status.AVAILABLE:
        return read_return(change, clause, units)
    claims = clause.claims
    detail = read_detail(change, clause, units[0], _status_words(claims, status))
    report = SetStatus(units, status, _with_bare_minutes(detail.timed, status))
    if detail.guess:
        _ask_for_hours(change, report, detail.guess)
    if status is Status.OUT and _says_it_is_back(change, clause, claims, report):
        raise Refusal(
            "oos.back",
            units=listed(units),
            buttons=_offers(change, SetStatus(units, Status.AVAILABLE), SetStatus(units, Status.OUT)),
        )
    own = [claim for claim in claims if claim.status is status and claim.direct][:1]
    denied = any(claim.negation or (claim.hedged and not report.detail.when) for claim in own)
    if denied or _is_asked(clause, report) or (_is_qualified(clause) and not is_broken(change, clause.said)):
        doubt(change, clause, report, *([SetStatus(units, Status.AVAILABLE)] if denied else []))
    return report


def doubt(change: Change, clause: Clause, *readings: SetStatus) -> NoReturn:
    raise Refusal("report.unsure", text=clause.whole.typed, buttons=_offers(change, *readings))


def _offers(change: Change, *readings: SetStatus) -> list[Button]:
    """Those that would change something."""
    states = ((each, vehicle(change, each.units[0])) for each in readings)
    return offers(change, *(each for each, state in states if each.detail.when or state.status is not each.status))


def likely_readings(change: Change, clause: Clause, units: tuple[str, ...]) -> list[SetStatus]:
    """For a clause whose status is unclear."""
    statuses = [claim.status for claim in clause.claims]
    if is_planned(change, clause.said) or clause.said.has(Sense.ERRAND, Sense.OF):
        statuses += [Status.OUT_OF_DISTRICT]
    elif not statuses:
        statuses += [Status.COMMITTED]
    timed = read_detail(change, clause, units[0], ()).timed
    return [
        SetStatus(units, status, Timed() if status is Status.AVAILABLE else timed)
        for status in dict.fromkeys((Status.AVAILABLE, Status.OUT, *statuses))
    ]


def _status_words(claims: list[Claim], status: Status) -> list[Span]:
    """Those that only say the status, and so are no part of the reason."""
    words: list[Span] = []
    for claim in claims:
        if claim.negation and claim.direct and claim.status is Status.AVAILABLE and status is Status.OUT:
            words += [claim.negation, claim.span]
        elif claim.span.sense is not Sense.IN_THE_SHOP and not claim.negation:
            is_loose_beside_it = not claim.firm and status is not Status.OUT  # the "out" of "out on a call"
            adds_to_it = status is not Status.OUT and claim.firm and any(word.sense in FIRM for word in words)
            words += [claim.span] if (claim.status is status and not adds_to_it) or is_loose_beside_it else []
    return words


def _with_bare_minutes(timed: Timed, status: Status) -> Timed:
    """As in "hospital 20"."""
    is_count = status is not Status.OUT and not timed.when and timed.text.isdecimal() and len(timed.text) == 2
    return Timed(when=When(minutes=int(timed.text))) if is_count and int(timed.text) else timed


def _ask_for_hours(change: Change, report: SetStatus, guess: When) -> NoReturn:
    if report.status not in (Status.OUT, Status.OUT_OF_DISTRICT):
        raise Refusal("unit.not_ahead", buttons=offers(change, report))
    booked = replace(report, detail=replace(report.detail, when=guess))
    raise Refusal("oos.window", unit=report.units[0], buttons=offers(change, booked, report))


def _says_it_is_back(change: Change, clause: Clause, claims: list[Claim], report: SetStatus) -> bool:
    if not clause.said.has(Sense.AVAILABLE, Sense.UP, Sense.REPAIRED):
        return False
    back = [c for c in claims if c.status is Status.AVAILABLE and not c.negation and not c.hedged]
    if any(claim.firm for claim in back) and not clause.said.has(Sense.FUTURE, Sense.LATER):
        return True
    if back and (clause.says_only(Sense.UP, Sense.REPAIRED) or clause.said.find("STILL UP")):
        return True
    is_out = vehicle(change, report.units[0]).status is Status.OUT
    undone = clause.said.has(*DOUBTS, Sense.UNFINISHED, Sense.FUTURE, Sense.TIME, Sense.STILL, Sense.BUT)
    return is_out and clause.said.has(Sense.REPAIRED) and not undone


def _is_asked(clause: Clause, report: SetStatus) -> bool:
    """A question about whether it is out. "Pump?" and "2h?" only doubt the detail."""
    has_detail = report.detail.text or report.detail.when
    return clause.whole.without(Sense.QUESTION).is_question or (clause.whole.has(Sense.QUESTION) and not has_detail)


def _is_qualified(clause: Clause) -> bool:
    """It is not simply so now."""
    opening = clause.opening.without(*LINKS)
    is_still_away = any(claim.status is not Status.AVAILABLE or claim.negation for claim in clause.claims)
    return (
        _waits_on_something(clause)
        or clause.opening.has(Sense.LATER)  # "training later"
        or (clause.lead.without(*LINKS)[-1:].has(Sense.NOT) and not clause.claims)  # "never mind Engine 91"
        or (opening.shaped(0, "WAS OUT|DOWN") is not None and not is_still_away)
        or clause.tail.shaped(0, "OR UNIT") is not None
        or (
            clause.subject.has(Sense.GROUP) and clause.tail.has(Sense.EXCEPT)
        )  # and what is excepted was not understood
    )


def _waits_on_something(clause: Clause) -> bool:
    """As in "if the light comes on" and "out after this call"; but not "after hitting a deer" or "until fixed"."""
    word = clause.opening.without(*LINKS, *PADDING, Sense.OUT, Sense.DOWN)[:1].first(Sense.CONDITION)
    if word is None or word.words.startswith(("until", "til")):
        return False
    event = clause.whole.after(word)[:1]
    return word.words in ("if", "unless", "once", "as soon as") or event.has(Sense.WE, Sense.UNIT, Sense.THE, Sense.OWN)
