"""A whole letter from a learnt sender: it becomes news, or dispatch is told why not."""

import hashlib
from dataclasses import replace
from datetime import datetime, timedelta

from commands.change import Change
from commands.feed.cad import note_feed_alive
from commands.feed.feed_units import units_fitting
from commands.feed.matching import incident_of
from commands.feed.news import take_news
from commands.feed.timing import is_old
from commands.mail.assumed import assumed_clear_of, expect_back
from policies.board import Incident
from policies.loudness import Kind
from policies.mail import times
from policies.mail.clears import tells_of_clears
from policies.mail.letters import Letter
from policies.mail.reading import Outcome, Reading, formats_for, read_letter
from policies.mail.urgency import might_be_fire
from policies.messages import Answer, Topic
from policies.news import FeedStatus, News, UnitNews
from policies.settings.mail import Mail
from policies.wording import lines

LONGEST_SHOWN = 2500  # characters of a letter that cannot be read
REPEAT_WINDOW = timedelta(minutes=30)  # a letter with no number repeats one from this window or the last
CALL_BEFORE_OPENING = timedelta(minutes=30)  # the most by which a call's written time precedes its incident


def rules_of(change: Change) -> Mail:
    return change.department.mail or Mail()


def take_letter(change: Change, letter: Letter, *, whole: bool = True) -> Answer:
    change.who = "cad"
    note_feed_alive(change)
    reading = read_letter(change.department, rules_of(change), letter)
    is_dispatch = reading.outcome is Outcome.DISPATCH
    content = f"{replace(reading, format=None) if is_dispatch else letter.subject} {letter.text}"
    if is_repeat(change, content, numbered=is_dispatch and bool(reading.incident)):
        return Answer(True, change.say("mail.repeat"))
    if is_dispatch and not whole:
        change.tell_dispatch(Topic.NOTICE, change.say("mail.part_missing", call=described(change, reading)))
    if is_dispatch:
        return _take_dispatch(change, letter, reading)
    if reading.outcome is Outcome.UNREADABLE:
        return pass_on(change, letter)
    what = described(change, reading) or letter.subject[:200]
    text = change.say("mail.test" if reading.outcome is Outcome.TEST else "mail.summary", what=what)
    change.record(Topic.NOTICE, text.removesuffix(": "))
    return Answer(True, text)


def is_repeat(change: Change, content: str, *, numbered: bool = False) -> bool:
    """By what it says, whatever its headers. With no number, the same words an hour later are another call."""
    key = "mail:" + hashlib.sha256(" ".join(content.split()).encode()).hexdigest()[:32]
    keys = [key] if numbered else [f"{key}:{_window_number(at)}" for at in (change.now, change.now - REPEAT_WINDOW)]
    if any(map(change.has_seen, keys)):
        return True
    change.receipts[keys[0]] = Answer(True, "")
    return False


def _window_number(at: datetime) -> int:
    return int(at.timestamp() // REPEAT_WINDOW.total_seconds())


def pass_on(change: Change, letter: Letter) -> Answer:
    """The text goes to dispatch, and not into the logbook, where a patient's details would stay for ever."""
    text = lines(letter.subject, letter.text.strip())
    recent = not is_old(change, times.sent_at(letter, change.department.zone, change.now))
    urgent = recent and might_be_fire(rules_of(change).words, text)
    head = change.say("mail.unread_fire" if urgent else "mail.unread")
    shown = text if len(text) <= LONGEST_SHOWN else text[:LONGEST_SHOWN] + change.say("mail.cut")
    change.log(head)
    change.tell_dispatch(Topic.NOTICE, lines(head, shown), kind=Kind.DISPATCH_TASK if urgent else Kind.NEWS)
    return Answer(True, head)


def described(change: Change, reading: Reading) -> str:
    cleared = change.say("mail.cleared", units=" ".join(reading.cleared)) if reading.cleared else ""
    closed = change.say("mail.closed") if reading.closed else ""
    said = (reading.incident, reading.type, reading.address, " ".join(reading.units), cleared, closed)
    return ", ".join(filter(None, said))


def _take_dispatch(change: Change, letter: Letter, reading: Reading) -> Answer:
    rules, zone = rules_of(change), change.department.zone
    change.typed = described(change, reading)
    at = times.sent_at(letter, zone, change.now)
    details = (reading.incident, reading.type, reading.box, reading.address)
    news = News(at, *details, working=reading.working, alarm=reading.alarm, closed=bool(reading.closed), by_mail=True)
    cleared = tuple(UnitNews(unit, FeedStatus.AVAILABLE) for unit in reading.cleared)
    ours = {
        unit: found[0] for unit in (*reading.units, *reading.cleared) if len(found := units_fitting(change, unit)) == 1
    }
    states = [change.unit(name) for name in ours.values()]
    sent = tuple(UnitNews(unit, FeedStatus.DISPATCHED) for unit in reading.units)
    news = replace(news, units=(*sent, *cleared))

    if known := incident_of(change, news, at, states):
        sent = tuple(each for each in sent if not _has_reported_since(change, ours.get(each.unit), known))
        if news.major and not news.only_clears:  # it was no short call after all
            sent += tuple(UnitNews(name, FeedStatus.DISPATCHED) for name in assumed_clear_of(change, known))
        news = replace(news, units=(*sent, *cleared))
        # A gateway dates a text when it passes it on. For a call that is over, the time in the text is the surer.
        written = times.latest_written(letter, zone, at)
        if (
            written
            and not known.open
            and known.opened_at - CALL_BEFORE_OPENING <= written
            and news.major <= known.major
        ):
            news = replace(news, at=min(at, written))
    [why_not] = take_news(change, [news])

    always = rules.assumed_back.always
    assuming = not any(map(tells_of_clears, formats_for(rules, letter))) if always is None else always
    if assuming and (incident := incident_of(change, news, at, [change.unit(state.name) for state in states])):
        expect_back(change, rules.assumed_back, incident, [ours[each.unit] for each in sent if each.unit in ours], at)
    text = lines(change.say("mail.read", call=change.typed), why_not)
    return Answer(True, text, applied=int(not why_not))


def _has_reported_since(change: Change, name: str | None, incident: Incident) -> bool:
    """Many systems list every unit again in each update. That does not send back a crew that has said it is clear."""
    if name is None or name not in incident.units:
        return False
    state = change.unit(name)
    return (
        incident.id not in state.incidents and state.reported_at is not None and state.reported_at >= incident.opened_at
    )
