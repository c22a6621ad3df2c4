"""An incident's type, box, place and alarm, each with the time and the source of its latest news."""

from datetime import datetime

from policies.board import Incident
from policies.news import LONG_AGO, PERSON, Fact, News, to_the_second
from policies.places import adds_to, boxes_apart, plain, same_place
from policies.records import replace

ALARM = "alarm"
WORKING = "working"


def details_of(source: Incident | News) -> dict[str, str]:
    return {"type": source.type, "box": source.box, "place": source.place}


def plain_details(incident: Incident) -> dict[str, str]:
    return {name: plain(value) for name, value in details_of(incident).items()}


def fact_of(incident: Incident, name: str) -> Fact:
    """A detail that has had no news since the incident opened dates from then."""
    for fact in incident.facts:
        if fact.name == name:
            return fact
    if value := details_of(incident).get(name):
        source = (incident.number or "") if incident.from_feed else PERSON
        return Fact(name, to_the_second(incident.opened_at), source, (plain(value),))
    return Fact(name)


def with_facts(incident: Incident, *facts: Fact, **details: str) -> Incident:
    merged = {fact.name: fact for fact in (*incident.facts, *facts)}
    details = details_of(incident) | details
    kind, box, place = details["type"], details["box"], details["place"]
    return replace(incident, facts=tuple(merged.values()), type=kind, box=box, place=place)


def as_typed(incident: Incident, name: str, value: str, now: datetime) -> Incident:
    """A person's word is the newest, whatever the dispatch system's clock says."""
    fact = fact_of(incident, name).having_heard(plain(value))
    return with_facts(incident, replace(fact, at=max(fact.at, to_the_second(now)), source=PERSON), **{name: value})


def as_fed(incident: Incident, news: News, at: datetime) -> Incident:
    """With each detail for which this news is the latest word. Mail may lag, so it is a source of its own."""
    number = news.number or incident.number or ""
    source = f"{number} by mail" if news.by_mail else number
    facts, details = {fact.name: fact for fact in incident.facts}, details_of(incident)
    for name, value in details_of(news).items():
        if not value or (name == "type" and incident.type and number in incident.other_numbers):
            continue  # an ambulance's "stand-by", under its own number, does not rename the fire
        fact = fact_of(incident, name)
        if _is_latest_word(fact, details[name], value, at, source):
            fact, details[name] = Fact(name, at, source, fact.heard), value
        facts[name] = fact.having_heard(plain(value))
    return replace(
        incident,
        facts=tuple(facts.values()),
        type=details["type"],
        box=details["box"],
        place=details["place"],
        opened_at=min(incident.opened_at, at),
        heard_at=max(incident.last_heard, at),
    )


def _is_latest_word(fact: Fact, standing: str, value: str, at: datetime, source: str) -> bool:
    heard_before = plain(value) in fact.heard
    if plain(value) == plain(standing):
        # Once the feed has caught up with a person's correction, its next change is news.
        heard_before = not (fact.source == PERSON and len(fact.heard) > 1)
    elif fact.name == "place" and adds_to(standing, value):
        return False
    elif fact.name == "place" and not same_place(standing, value):
        heard_before = any(same_place(value, heard) for heard in fact.heard)
    return fact.gives_way_to(at, source, heard_before=heard_before)


def has_been_at(incident: Incident, place: str) -> bool:
    return any(same_place(place, heard) for heard in fact_of(incident, "place").heard)


def is_at(incident: Incident, box: str, place: str) -> bool:
    """Whether it has this address in this box's area, or else this box. Services may number their boxes differently."""
    if place:
        return same_place(place, incident.place) and not boxes_apart(box, incident.box)
    return bool(box) and plain(box) == plain(incident.box)


def _alarms_in(news: News) -> tuple[str, ...]:
    return (*([WORKING] if news.working else ()), *([str(news.alarm)] if news.alarm > 1 else ()))


def having_heard_alarms(incident: Incident, news: News) -> Incident:
    return with_facts(incident, fact_of(incident, ALARM).having_heard(*_alarms_in(news))) if news.major else incident


def without_repeated_alarms(incident: Incident, news: News, at: datetime) -> News:
    """Once a person has taken an alarm back, the feed raises it again only with something newer and new."""
    fact = fact_of(incident, ALARM)
    if fact.at == LONG_AGO:
        return news
    new = [level for level in _alarms_in(news) if fact.gives_way_to(at, "", heard_before=level in fact.heard)]
    return replace(news, working=WORKING in new, alarm=news.alarm if str(news.alarm) in new else 1)


def alarm_taken_back(incident: Incident, now: datetime) -> Incident:
    return with_facts(incident, replace(fact_of(incident, ALARM), at=to_the_second(now), source=PERSON))
