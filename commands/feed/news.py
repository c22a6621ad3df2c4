"""Taking in the dispatch system's news, from its events or its mail. A routine call is recorded in silence."""

from collections.abc import Container, Iterable
from datetime import datetime

from commands.change import Change
from commands.feed import announcing
from commands.feed.feed_units import report_unknown, units_fitting
from commands.feed.following import follow_close, follow_facts, follow_unit, follow_unit_on
from commands.feed.matching import ANOTHER_SHIFT, SAME_CALL, incident_of
from commands.feed.timing import believed_time, is_old
from commands.incidents import incidents
from commands.incidents.commitments import last_update_at
from commands.pages.turnouts import note_turned_out
from policies.board import Incident, UnitState
from policies.news import LONG_AGO, UNKNOWN_CALL, News, to_the_second
from policies.records import replace

EARLY_KEPT = 12  # pieces of news for each number that is not on the board


def take_news(change: Change, pieces: Iterable[News]) -> list[str]:
    """For each piece, why it changed nothing; or "" if it counted."""
    intake = Intake(change, change.now)
    reasons = [intake.take(news) for news in pieces]
    intake.announce()
    return reasons


class Intake:
    """News that came together. All of it is applied before anyone is told, so a fire that it ends is not paged."""

    def __init__(self, change: Change, arrived: datetime) -> None:
        self._change, self._arrived = change, to_the_second(arrived)
        self._before: dict[int, Incident] = {}
        self._typed: dict[int, str] = {}  # for the logbook: the latest news of each incident, as it was sent

    def take(self, news: News) -> str:
        """Gives the reason when it changes nothing."""
        change = self._change
        fitting = {each.unit: units_fitting(change, each.unit) for each in news.units}
        unknown = [report_unknown(change, name, found) for name, found in fitting.items() if len(found) != 1]
        ours = {fitting[each.unit][0]: each.status for each in news.units if len(fitting[each.unit]) == 1}
        states = [change.unit(name) for name in ours]
        at, units_at = self._times(news, states)
        for each in news.units:
            if each.turned_out and len(fitting[each.unit]) == 1:
                note_turned_out(change, fitting[each.unit][0])

        incident = incident_of(change, news, at, states)
        if incident is None and _opens_a_call(news, fitting):
            incident = _open(change, news, at)
        if incident is None:
            _keep_for_later(change, replace(news, at=at), at, ours=bool(ours))
            call = UNKNOWN_CALL if news.number else None
            reasons = [follow_unit(change, name, call, status, units_at) for name, status in ours.items()]
            return _reason(reasons, unknown) if news.units else change.say("cad.no_incident")

        if news.at is None:  # it goes after the call's other news, even if the dispatch system's clock is fast
            at = max(at, to_the_second(incident.heard_at))
        self._before.setdefault(incident.id, incident)
        self._typed[incident.id] = change.typed
        self._take_early(incident, news, at)
        counted = follow_facts(change, incident.id, news, at, ours)
        reasons = [follow_unit_on(change, name, incident.id, status, at, units_at) for name, status in ours.items()]
        if news.ends:
            follow_close(change, change.board.incidents[incident.id], news, at)
        return "" if counted or not news.units else _reason(reasons, unknown)

    def _times(self, news: News, states: list[UnitState]) -> tuple[datetime, datetime]:
        """When it happened, and its place in its units' updates. They differ only if it has no believable time."""
        latest = max((last_update_at(self._change, state) for state in states), default=LONG_AGO)
        if believed := believed_time(self._change, news, latest):
            return believed, believed
        if news.at is None:
            return self._arrived, max(self._arrived, latest)
        # A time that cannot be must not hold back the news after it, so it only goes next in line.
        return self._arrived, max((latest, *(to_the_second(state.reported_at) for state in states)))

    def _take_early(self, incident: Incident, news: News, at: datetime) -> None:
        """News of this number that came before there was an incident for it."""
        change = self._change
        change.board.incidents[incident.id] = _numbered(incident, news)
        for early in change.board.early_news.pop(news.number, ()):
            if early.at and at - SAME_CALL <= early.at <= at + ANOTHER_SHIFT:
                self.take(early)

    def announce(self, numbers_to_come: Container[str] = ()) -> None:
        change = self._change
        for number, before in self._before.items():
            change.typed = self._typed[number]
            more = any(each in numbers_to_come for each in change.board.incidents[number].numbers)
            announcing.announce(change, before, more_to_come=more)


def _reason(of_our_units: list[str], of_others: list[str]) -> str:
    return "" if "" in of_our_units else next(iter(of_our_units + of_others))


def _opens_a_call(news: News, fitting: dict[str, list[str]]) -> bool:
    """It is ours if it sends one of our units, or names none. A fire is ours even if the name fits two of them."""
    sent = [len(fitting[each.unit]) for each in news.units if each.status.on_a_call]
    is_ours = not news.units or 1 in sent or (news.major and any(sent))
    return is_ours and news.names_a_call and not news.ends


def _open(change: Change, news: News, at: datetime) -> Incident:
    incident = Incident(
        change.next_number("incident"),
        news.type,
        news.box,
        news.place,
        min(at, change.now),
        number=news.number or None,
        from_feed=True,
        asked_at=change.now,
    )
    return incidents.begin(change, incident)


def _keep_for_later(change: Change, news: News, at: datetime, *, ours: bool) -> None:
    """A clear, or another agency's news, opens nothing. It counts if one of our units turns out to have been sent."""
    if news.number:
        kept = (*change.board.early_news.get(news.number, ()), news)
        change.board.early_news[news.number] = tuple(sorted(kept, key=lambda each: each.major)[-EARLY_KEPT:])
    if news.major:
        announcing.tell_of_unopened_fire(change, news, urgent=not (ours or news.only_clears or is_old(change, at)))


def forget_early_news(change: Change) -> None:
    recent = change.now - ANOTHER_SHIFT
    kept = change.board.early_news.items()
    change.board.early_news = {n: pieces for n, pieces in kept if any(each.at and each.at > recent for each in pieces)}


def _numbered(incident: Incident, news: News) -> Incident:
    """Of two numbers for one fire, the first is the one under which it became a working fire."""
    if news.number in ("", incident.number):
        return incident
    numbers = [*incident.numbers, news.number]
    if news.major and not incident.major:
        numbers.insert(0, news.number)
    first, *others = dict.fromkeys(numbers)
    return replace(incident, number=first, other_numbers=tuple(others))
