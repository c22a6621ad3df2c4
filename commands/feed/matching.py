"""Which incident a piece of news is about. Numbers are used again, and one fire may have two, so content decides."""

from datetime import datetime, timedelta

from commands.incidents.facts import fact_of, has_been_at, is_at
from commands.incidents.which_incident import has_lapsed
from commands.view import View
from policies.board import Incident, UnitState
from policies.news import News
from policies.places import boxes_apart, is_exact, plain, same_place

OUT_OF_ORDER = timedelta(minutes=5)  # a feed's events overtake each other by no more than this
AT_ONE_TIME = timedelta(minutes=15)
SAME_CALL = timedelta(hours=1)
ANOTHER_SHIFT = timedelta(hours=12)


def incident_of(view: View, news: News, at: datetime, units: list[UnitState]) -> Incident | None:
    number = news.number
    numbered = [each for each in view.board.incidents.values() if each.number == number or number in each.other_numbers]
    if agreeing := [each for each in numbered if _agrees(each, news, at, units)]:
        return max(agreeing, key=lambda each: _fit(each, news, at, units))
    if not news.names_a_call:
        return None
    same = (each for each in _open_at(view, at) if _is_same_call(view, each, news, at, units))
    return next((each for each in same if number not in each.numbers), None)


def paged_twin(view: View, fire: Incident) -> Incident | None:
    """The same fire under another number, which has been paged already."""
    there = (each for each in _burning(view) if is_exact(fire.place) and is_at(each, fire.box, fire.place))
    return next(there, None)


def paged_namesake(view: View, fire: Incident) -> Incident | None:
    """Another fire under the same number, which has been paged already."""
    return next((each for each in _burning(view) if fire.number in each.numbers), None)


def _burning(view: View) -> list[Incident]:
    paged = (each for each in view.board.open_incidents() if each.paged_at)
    return [each for each in paged if not (has_lapsed(view, each) or _is_long_out(view, each))]


def _open_at(view: View, at: datetime) -> list[Incident]:
    """The newest first. One that was paged or closed by hand counts if its end could have overtaken the news."""
    unclosed = [each for each in view.board.incidents.values() if each.closed_at is None or at < each.closed_at]
    return [
        each
        for each in reversed(unclosed)
        if each.open or ((each.over_at or each.paged_at) and each.opened_at - AT_ONE_TIME < at and not each.merged_into)
    ]


def _holds(incident: Incident, units: list[UnitState]) -> bool:
    return any(incident.id in state.incidents for state in units)


def _fit(incident: Incident, news: News, at: datetime, units: list[UnitState]) -> tuple[int, ...]:
    """Ranks incidents that share a number. A clear goes to its unit's call, and other news by its content."""
    holds, differences = _holds(incident, units), _differences(incident, news)
    return holds and news.only_clears, -differences, holds, incident.opened_at <= at, incident.open, incident.id


def _agrees(incident: Incident, news: News, at: datetime, units: list[UnitState]) -> bool:
    """Whether news with this incident's number is about it, and not about another call that has the number again.

    A correction comes soon and changes little, so the more that differs, the sooner the news must have come.
    """
    holds = _holds(incident, units)
    if news.only_clears and holds:
        return True
    differences = _differences(incident, news)
    gap = max(at - (incident.closed_at or incident.last_heard), incident.opened_at - at)
    if not incident.open and at > incident.opened_at:
        if differences > 1 and news.major and at > incident.last_heard:
            return False
        return gap <= (OUT_OF_ORDER if differences else ANOTHER_SHIFT if news.only_clears else SAME_CALL)
    if holds:  # but its clear may have been lost
        return gap <= (SAME_CALL if differences > 1 else ANOTHER_SHIFT) or not (differences or news.major)
    if differences > 2 and news.major and incident.major and at >= incident.opened_at:
        return False
    return gap <= (AT_ONE_TIME if differences > 1 else SAME_CALL if differences else ANOTHER_SHIFT)


def _differences(incident: Incident, news: News) -> int:
    """How many of place, area and type are new to it. At its own address none counts, and in its own box only one."""
    new_box = _is_new(incident, "box", news.box)
    if not (news.place and incident.place):
        return new_box + _is_new(incident, "type", news.type)
    if has_been_at(incident, news.place):
        return 0
    if news.box and incident.box and not new_box:
        return 1
    return 1 + (new_box and boxes_apart(news.box, incident.box)) + _is_new(incident, "type", news.type)


def _is_new(incident: Incident, detail: str, value: str) -> bool:
    heard = fact_of(incident, detail).heard
    return bool(value and heard) and plain(value) not in heard


def _is_same_call(view: View, incident: Incident, news: News, at: datetime, units: list[UnitState]) -> bool:
    """One that was opened by hand, or sent with no number or with another service's, must not be paged twice."""
    if not (news.place and incident.place):
        return _is_its_units_call(incident, news, at, units) and not has_lapsed(view, incident)
    if not has_been_at(incident, news.place):
        return False
    at_one_time = abs(at - incident.opened_at) <= AT_ONE_TIME
    corrected_since = at_one_time and not same_place(incident.place, news.place)
    if not (corrected_since or is_at(incident, news.box, news.place)):
        return False
    if news.only_clears and not news.number:
        return True
    one_spot = is_exact(news.place) and (incident.major or (at_one_time and not _holds(incident, units)))
    if news.number and ((incident.number and not one_spot) or _is_long_out(view, incident)):
        return False
    return at > incident.opened_at - SAME_CALL and not has_lapsed(view, incident)


def _is_its_units_call(incident: Incident, news: News, at: datetime, units: list[UnitState]) -> bool:
    """With no address to go by. The unit's clear may have been lost, so a fire that comes much later is another."""
    if not _holds(incident, units) or (news.box and not is_at(incident, news.box, "")):
        return False
    if news.number and (incident.number or news.only_clears):
        return False
    another_fire = news.major and not news.only_clears and (news.number or _is_new(incident, "type", news.type))
    return not (another_fire and at - incident.last_heard > SAME_CALL)


def _is_long_out(view: View, fire: Incident) -> bool:
    """A new number at its address is then a rekindle, which needs its own page."""
    return fire.controlled_at is not None and view.now - fire.controlled_at > SAME_CALL
