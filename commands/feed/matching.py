"""Which incident a piece of news is about. Numbers are used again, and one fire may have two, so content decides."""

from datetime import datetime, timedelta

from commands.incidents.facts import fact_of, has_been_at, is_at
from commands.incidents.which_incident import has_lapsed
from commands.view import View
from policies.board import Incident, UnitState
from policies.news import News
from policies.places import is_exact, plain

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
    """The newest first. A closed one counts if the news could have been overtaken by its end."""
    return [
        each
        for each in reversed(view.board.incidents.values())
        if each.closed_at is None
        or (at < each.closed_at and at > each.opened_at - AT_ONE_TIME and not each.merged_into)
    ]


def _holds(incident: Incident, units: list[UnitState]) -> bool:
    return any(incident.id in state.incidents for state in units)


def _agrees(incident: Incident, news: News, at: datetime, units: list[UnitState]) -> bool:
    """Whether news with this incident's number is about it, and not about another call that has the number again."""
    if news.only_clears and _holds(incident, units):
        return True
    moved = bool(news.place and incident.place) and not has_been_at(incident, news.place)
    retyped = bool(news.type and incident.type) and plain(news.type) not in fact_of(incident, "type").heard
    gap = max(at - (incident.closed_at or incident.last_heard), incident.opened_at - at)
    if not incident.open and at > incident.opened_at:
        differs = moved or (retyped and not news.place)
        return gap <= (OUT_OF_ORDER if differs else ANOTHER_SHIFT if news.only_clears else SAME_CALL)
    if _holds(incident, units):
        return gap <= ANOTHER_SHIFT or not (moved or retyped)
    if moved:
        return gap <= (AT_ONE_TIME if retyped else SAME_CALL)
    return gap <= ANOTHER_SHIFT


def _is_same_call(view: View, incident: Incident, news: News, at: datetime, units: list[UnitState]) -> bool:
    """One that was opened by hand, or sent with no number or with another service's, must not be paged twice."""
    two_numbers = bool(news.number and incident.number)
    if news.place and incident.place:
        if not is_at(incident, news.box, news.place):
            return False
        if news.only_clears and not news.number:
            return True
        at_one_time = abs(at - incident.opened_at) <= AT_ONE_TIME or incident.major
        one_call = not two_numbers or (at_one_time and is_exact(news.place))
        return one_call and at > incident.opened_at - SAME_CALL and not has_lapsed(view, incident)
    if two_numbers or (news.only_clears and news.number):
        return False
    return (
        _holds(incident, units) and (not news.box or is_at(incident, news.box, "")) and not has_lapsed(view, incident)
    )
