"""Taking in the dispatch system's news, from its events or its mail. A routine call is recorded in silence."""

from collections.abc import Container, Iterable
from datetime import datetime

from commands.change import Change
from commands.descriptions import unit_line
from commands.feed import announcing
from commands.feed.feed_units import report_unknown, units_fitting
from commands.feed.matching import ANOTHER_SHIFT, SAME_CALL, incident_of
from commands.feed.timing import believed_time, is_old
from commands.incidents import alarms, endings, facts, incidents
from commands.incidents.commitments import apply_update, is_broken, last_update_at, units_on, updates_of
from commands.incidents.corrections import without_page
from commands.incidents.incident_text import where
from policies.board import ON_A_CALL, Ending, Incident, Status
from policies.messages import Topic
from policies.news import LONG_AGO, UNKNOWN_CALL, FeedStatus, News, UnitUpdate, to_the_second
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
        latest = max((last_update_at(change, state) for state in states), default=LONG_AGO)
        believed = believed_time(change, news, latest)
        at = believed or self._arrived
        # A time that cannot be must not hold back the news after it, so it only takes its turn.
        next_in_turn = max((latest, *(to_the_second(state.reported_at) for state in states)))
        units_at = believed or (next_in_turn if news.at else max(at, latest))

        incident = incident_of(change, news, at, states)
        if incident is None and _opens_a_call(news, fitting):
            incident = _open(change, news, at)
        if incident is None:
            _keep_for_later(change, replace(news, at=at), at, ours=bool(ours))
            call = UNKNOWN_CALL if news.number else None
            reasons = [_follow_unit(change, name, call, status, units_at) for name, status in ours.items()]
            return _reason(reasons, unknown) if news.units else change.say("cad.no_incident")

        self._before.setdefault(incident.id, incident)
        self._typed[incident.id] = change.typed
        self._take_early(incident, news, at)
        counted = _follow_incident(change, incident.id, news, at, ours)
        reasons = [_follow_unit_on(change, name, incident.id, status, at, units_at) for name, status in ours.items()]
        if news.ends:
            _follow_close(change, change.board.incidents[incident.id], news, at)
        return "" if counted or not news.units else _reason(reasons, unknown)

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
    numbers = [*incident.numbers, news.number]
    if news.major and not incident.major:
        numbers.insert(0, news.number)
    first, *others = list(dict.fromkeys(filter(None, numbers))) or [""]
    return replace(incident, number=first or None, other_numbers=tuple(others))


def _follow_incident(change: Change, number: int, news: News, at: datetime, ours: Iterable[str]) -> bool:
    """Weigh each fact in the news by itself. Gives whether any counted."""
    before = incident = change.board.incidents[number]
    source = news.number or incident.number or ""
    for name, value in facts.details_of(news).items():
        another_service = name == "type" and incident.type and source in incident.other_numbers
        if value and not another_service:  # an ambulance's "stand-by" does not rename the fire
            incident = facts.as_fed(incident, name, value, at, source)
    incident = replace(incident, opened_at=min(incident.opened_at, at), heard_at=max(incident.last_heard, at))
    fresh = facts.without_repeated_alarms(incident, news, at)
    incident = facts.with_fact(incident, facts.fact_of(incident, facts.ALARM).having_heard(*facts.alarms_in(fresh)))
    goes_on = not news.only_clears and at >= to_the_second(incident.closed_at)
    if incident.ending is Ending.CANCELLED and goes_on and (fresh.major or not set(ours) <= set(incident.units)):
        incident = replace(without_page(change, incident), ending=Ending.CLOSED)  # there is a call after all
    change.board.incidents[number] = incident
    if (fresh.working and not incident.declared) or fresh.alarm > incident.alarm:
        _raise(change, incident, fresh, at, reopens=goes_on and not news.units)
    after = change.board.incidents[number]
    return (facts.details_of(after), after.declared, after.alarm) != (
        facts.details_of(before),
        before.declared,
        before.alarm,
    )


def _raise(change: Change, incident: Incident, news: News, at: datetime, *, reopens: bool) -> None:
    if not incident.paged_at and (
        is_old(change, at) or (incident.told_late and news.only_clears and not incident.major)
    ):
        text = change.say("cad.old", where=where(change, incident), time=change.clock(at), number=incident.id)
        announcing.tell_too_late(change, incident, text)
        return
    if reopens and not incident.open:
        incident = replace(endings.resume(change, incident), kept_open=True)
    raised = alarms.raise_to(change, incident, "working fire" if news.working else "", news.alarm)
    if not incident.open or at < to_the_second(incident.controlled_at):  # it was over, or under control, after this
        raised = replace(raised, status=incident.status, controlled_at=incident.controlled_at)
    change.board.incidents[incident.id] = raised


def _follow_unit_on(change: Change, name: str, number: int, status: FeedStatus, at: datetime, unit_at: datetime) -> str:
    incident = change.board.incidents[number]
    ended = not incident.open and incident.ending is not Ending.CLEARED
    over = at < to_the_second(incident.over_at or (incident.closed_at if ended else None))
    if status is FeedStatus.HOSPITAL and (over or ended):  # a close leaves a unit with its patient
        return _follow_unit(change, name, None, status, unit_at)
    if status is FeedStatus.DISPATCHED and (over or (ended and incident.ending is Ending.CANCELLED)):
        return change.say("cad.closed_since", number=number)
    was_on_it = number in change.unit(name).incidents
    why = _follow_unit(change, name, number, status, unit_at)
    state, incident = change.unit(name), change.board.incidents[number]
    if number in state.incidents and not was_on_it:
        incident = incidents.joined(change, incident if incident.open else endings.resume(change, incident), [name])
    elif status.on_a_call and not is_broken(state):  # it went, and has since cleared
        incident = replace(incident, units=tuple(dict.fromkeys((*incident.units, name))))
    change.board.incidents[number] = incident
    return why


def _follow_unit(change: Change, name: str, incident: int | None, status: FeedStatus, at: datetime) -> str:
    before = change.unit(name)
    if not apply_update(change, before, UnitUpdate(incident, status, at)):
        return change.say("cad.stale")
    state = change.unit(name)
    if status.on_a_call and is_broken(state):
        change.record(Topic.STATUS, change.say("cad.broken", unit=state.called, line=unit_line(change, state)))
    if not status.on_a_call:
        _close_unattended(change, name, incident)
    if status is FeedStatus.AVAILABLE and state == before and state.status not in (Status.AVAILABLE, *ON_A_CALL):
        return change.say("cad.kept", line=unit_line(change, state))
    return ""


def _close_unattended(change: Change, name: str, cleared: int | None) -> None:
    """A call that was given only to a broken unit has no last unit to close it."""
    given = {update.incident for update in updates_of(change, change.unit(name)) if update.status.on_a_call}
    for number in sorted(each for each in given if each and cleared in (None, each)):
        incident = change.board.incidents.get(number)
        if incident and incident.open and incident.from_feed and not incident.units:
            endings.close(change, incident, Ending.CLEARED)


def _follow_close(change: Change, incident: Incident, news: News, at: datetime) -> None:
    """A close takes off the units that were sent before it. One that was sent since keeps the incident open."""
    if at < to_the_second(incident.reopened_at):
        return
    change.board.incidents[incident.id] = incident = replace(incident, over_at=max(incident.over_at or at, at))
    on_it = units_on(change, incident.id)
    sent_since = [
        state
        for state in on_it
        for update in updates_of(change, state)
        if (update.incident, update.status) == (incident.id, FeedStatus.DISPATCHED) and update.at > at
    ]
    if sent_since and news.at:
        for state in (state for state in on_it if state not in sent_since):
            apply_update(change, state, UnitUpdate(incident.id, FeedStatus.AVAILABLE, at))
    elif incident.open and news.cancelled:
        endings.cancel(change, incident)
    elif incident.open:
        endings.close(change, incident, Ending.CLOSED, min(at, change.now))
