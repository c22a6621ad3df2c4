"""Which incident a piece of news is about. Numbers are used again, and one fire may have two, so content decides."""

from datetime import datetime, timedelta

from commands.incidents.facts import fact_of, has_been_at, is_at
from commands.incidents.which_incident import has_lapsed
from commands.view import View
from policies.board import Incident, UnitState
from policies.news import News
from policies.places import is_exact, plain, same_place

OUT_OF_ORDER = timedelta(minutes=5)  # a feed's events overtake each other by no more than this
AT_ONE_TIME = timedelta(minutes=15)
SAME_CALL = timedelta(hours=1)
ANOTHER_SHIFT = timedelta(hours=12)


def incident_of(view: View, news: News, at: datetime, units: list[UnitState]) -> Incident | None:
    number = news.number
    numbered = [each for each in view.board.incidents.values() if each.number == number or number in each.other_numbers]
    if agreeing := [each for each in numbered if _agrees(each, news, at, units)]:
        return max(agreeing, key=lambda each: (_holds(each, units), each.opened_at <= at, each.open, each.id))
    if not news.names_a_call:
        return None
    others = [each for each in _open_at(view, at) if number not in each.numbers]
    return next((each for each in others if _is_same_call(view, each, news, at, units)), None)


def paged_twin(view: View, fire: Incident) -> Incident | None:
    """The same fire under another number, which has been paged already."""
    paged = (each for each in view.board.open_incidents() if each.paged_at and not has_lapsed(view, each))
    return next((each for each in paged if is_exact(fire.place) and is_at(each, fire.box, fire.place)), None)


def _open_at(view: View, at: datetime) -> list[Incident]:
    """The newest first. One that was paged or closed by hand counts if its end could have overtaken the news."""
    known = (each for each in view.board.incidents.values() if not each.closed_at or each.over_at or each.paged_at)
    return [
        each
        for each in known
        if each.closed_at is None or (each.opened_at - AT_ONE_TIME < at < each.closed_at and not each.merged_into)
    ][::-1]


def _holds(incident: Incident, units: list[UnitState]) -> bool:
    return any(incident.id in state.incidents for state in units)


def _agrees(incident: Incident, news: News, at: datetime, units: list[UnitState]) -> bool:
    """Whether news with this incident's number is about it, and not about another call that has the number again."""
    if news.only_clears and _holds(incident, units):
        return True
    if news.place and incident.place:
        moved = not has_been_at(incident, news.place)
    else:
        moved = _is_new(incident, "box", news.box)
    retyped = _is_new(incident, "type", news.type)
    differs = moved or (retyped and not (news.place and incident.place))
    gap = max(at - (incident.closed_at or incident.last_heard), incident.opened_at - at)
    if not incident.open and at > incident.opened_at:
        return gap <= (OUT_OF_ORDER if differs else ANOTHER_SHIFT if news.only_clears else SAME_CALL)
    if _holds(incident, units):  # but its clear may have been lost
        return gap <= (SAME_CALL if moved and retyped else ANOTHER_SHIFT) or not (differs or news.major)
    return gap <= (AT_ONE_TIME if moved and retyped else SAME_CALL if differs else ANOTHER_SHIFT)


def _is_new(incident: Incident, detail: str, value: str) -> bool:
    heard = fact_of(incident, detail).heard
    return bool(value and heard) and plain(value) not in heard


def _is_same_call(view: View, incident: Incident, news: News, at: datetime, units: list[UnitState]) -> bool:
    """One that was opened by hand, or sent with no number or with another service's, must not be paged twice."""
    two_numbers = bool(news.number and incident.number)
    if not (news.place and incident.place):
        same_unit = _holds(incident, units) and (not news.box or is_at(incident, news.box, ""))
        other_call = two_numbers or (news.only_clears and news.number)
        return same_unit and not other_call and not has_lapsed(view, incident)
    at_one_time = abs(at - incident.opened_at) <= AT_ONE_TIME
    corrected_since = at_one_time and not same_place(incident.place, news.place) and has_been_at(incident, news.place)
    if not (corrected_since or is_at(incident, news.box, news.place)):
        return False
    if news.only_clears and not news.number:
        return True
    if two_numbers and not (is_exact(news.place) and (incident.major or (at_one_time and not _holds(incident, units)))):
        return False
    return at > incident.opened_at - SAME_CALL and not has_lapsed(view, incident)
