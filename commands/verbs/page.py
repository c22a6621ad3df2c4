"""/page: bulletins, company announcements, pages to groups and people, and a member's answer."""

import re
from datetime import datetime, timedelta

from commands.change import Change, Refusal
from commands.descriptions import notice_lines, section, stations_named
from commands.grammar.stations import read_stations
from commands.grammar.times import end_of, impossible_time, read_time
from commands.grammar.words import after, trimmed
from commands.pages import callouts, notices
from commands.verbs.verb import Verb
from policies.loudness import Kind
from policies.messages import Topic
from policies.wording import lines, listed

_COMING = ("coming", "responding")
_NOT_COMING = ("can't", "cant", "cannot", "not coming")


def run(change: Change, text: str) -> str:
    if not text:
        return section(change.say("board.notices"), notice_lines(change)) or change.say("page.no_notices")
    for answers, coming in ((_COMING, True), (_NOT_COMING, False)):
        if (rest := after(text, *answers)) is not None:
            return _answer(change, rest, coming=coming)
    change.require_officer()
    if (rest := after(text, "snow plan", "snow emergency plan")) is not None:
        return _snow_plan(change, rest)
    if (rest := after(text, "cancel")) is not None:
        return _cancel(change, rest)
    if (rest := after(text, "hospital")) is not None:
        return _hospital(change, rest)
    if (rest := after(text, "clear")) is not None:
        return _clear(change, rest)
    if re.match(r"(?:stations?|company|companies) ", text, re.I):
        return _companies(change, text.partition(" ")[2])
    for kind in ("weather", "road", "announce"):
        if (rest := after(text, kind)) is not None:
            words = _message(rest, kind)
            return notices.post(change, kind, change.say(f"notice.{kind}", text=words), _until(change, words))
    return _people(change, text)


def _message(text: str, lead: str) -> str:
    if not text.strip(" .,:"):
        raise Refusal("page.empty", lead=lead.strip())
    return text.strip()


def _until(change: Change, text: str) -> datetime:
    """A time at the very end is the notice's own. One within it ("snow in 2 hours") is only part of the news."""
    timed = read_time(change, text)
    tail = text[len(timed.text) :].strip(" ,")
    own = timed.when if text.startswith(timed.text) and after(tail, "in") is None else None
    return end_of(own, change.now) or change.now + timedelta(hours=change.policy.pages.notice_hours)


def _snow_plan(change: Change, text: str) -> str:
    also = change.policy.pages.with_snow_plan
    if (rest := after(text, "on", "in effect", "is on")) is not None:
        words = change.say("notice.snow_on") + (" " + change.say("notice.snow_with", also=also) if also else "")
        return notices.post(
            change, "snow", f"{words} {rest}".strip(), end_of(read_time(change, rest).when, change.now), "plan"
        )
    if after(text, "lifted", "off", "is lifted") is None:
        raise Refusal("page.snow_how")
    words = change.say("notice.snow_lifted") + (" " + change.say("notice.snow_with_over", also=also) if also else "")
    return notices.lift(change, notices.standing(change, "snow", "plan"), words)


def _hospital(change: Change, text: str) -> str:
    found = re.fullmatch(r"(.+) (?:is |on )?(red|yellow|clear)\b(?: alert)?(.*)", text, re.I)
    if not found:
        raise Refusal("page.hospital_how")
    name, colour = re.sub(r" (?:is|on|is on)$", "", trimmed(found[1])), found[2].casefold()
    if colour == "clear":
        standing = notices.standing(change, "hospital", name.casefold())
        return notices.lift(change, standing, change.say("notice.hospital_clear", name=name))
    words = f"{change.say('notice.hospital', name=name, colour=colour)} {read_time(change, found[3]).text}"
    return notices.post(change, "hospital", words.strip(), _until(change, trimmed(found[3])), name.casefold())


def _clear(change: Change, text: str) -> str:
    number = re.fullmatch(r"(?:notice )?#?([0-9]{1,9})\.?", text, re.I)
    if not number or int(number[1]) not in change.board.notices:
        standing = lines(*notice_lines(change)) or change.say("page.no_notices")
        raise Refusal("page.clear_how", notices=standing)
    return notices.clear(change, change.board.notices[int(number[1])])


def _cancel(change: Change, text: str) -> str:
    found = re.fullmatch(r"(?:page ?)?(?:#?([0-9]{1,9}))?\.?", text, re.I)
    if not found:
        raise Refusal("page.cancel_how")
    return callouts.cancel(change, int(found[1]) if found[1] else None)


def _companies(change: Change, text: str) -> str:
    stations, rest = read_stations(change, text)
    words = _message(rest.lstrip(" ,:"), f"station {stations[0]}")
    text = change.say("page.company", station=stations_named(change, stations), text=words)
    for station in stations:
        change.tell_station(station, Topic.PAGE, change.signed(text), kind=Kind.PAGE)
    change.record(Topic.PAGE, text, station=stations[0])
    return text


def _people(change: Change, text: str) -> str:
    """One or more groups and @people, then the message."""
    department, groups = change.department, change.policy.pages.groups
    roles = {role for person in department.people.values() for role in person.roles}
    people: dict[str, bool] = {}
    named: list[str] = []
    to_group, rest = False, text
    while True:
        ahead = re.sub(r"^(?:[,+&/] ?|and )+", "", rest, flags=re.I) if named else rest
        if person := re.match(r"@([^\s,:]+)[ :]*", ahead):
            handle = person[1].casefold().rstrip(".")
            if handle not in department.people:
                raise Refusal("page.who", handle=person[1])
            people.setdefault(handle, False)
            named, rest = [*named, department.name_of(handle)], ahead[person.end() :]
            continue
        # After the first, only a group of the policy's is read as one: "hazmat, crew needed" pages no crews.
        choices = sorted({*groups, *(() if named else roles)} - set(named), key=lambda name: (-len(name), name))
        group = next((name for name in choices if _after_group_name(ahead, name) is not None), None)
        if group is None or (named and not to_group and ahead == rest):
            break
        for member in (
            p for role in (groups[group].roles if group in groups else (group,)) for p in change.lineup.holders(role)
        ):
            people[member.handle] = people.get(member.handle, False) or (group in groups and groups[group].text)
        named, rest, to_group = [*named, group], _after_group_name(ahead, group) or "", True
    if not named:
        raise Refusal("page.how", groups="".join(f", {name}" for name in groups))
    if not people:
        raise Refusal("page.nobody", group=listed(named))
    words = _message(rest.lstrip(" ,:"), text)
    wakes = (
        to_group or after(words, "emergency") is not None or not _quiet_hours(change) or _from_a_scene(change, words)
    )
    kind = Kind.PAGE if wakes else Kind.NIGHT_PAGE
    rung = callouts.rung_in(change, named)
    return callouts.call_out(change, listed(named), people, words, kind=kind, group=to_group, rung=rung)


def _after_group_name(text: str, group: str) -> str | None:
    """What follows a group's name, however it is hyphenated: hazmat, haz-mat, haz mat."""
    return after(text, " ".join(re.sub("[ -]", "", group)))


def _quiet_hours(change: Change) -> bool:
    rule, now = change.policy.pages, change.now.astimezone(change.department.zone).time()
    if rule.quiet_from <= rule.quiet_until:
        return rule.quiet_from <= now < rule.quiet_until
    return now >= rule.quiet_from or now < rule.quiet_until


def _from_a_scene(change: Change, words: str) -> bool:
    """The sender commands an incident or has a unit on one, or passes on a request "from the scene"."""
    sender = change.sender
    theirs = (
        s
        for s in change.board.units.values()
        if s.called == sender.unit or (not sender.unit and s.home == sender.station)
    )
    commands = any(incident.commander == sender.handle for incident in change.board.open_incidents())
    return (
        commands
        or any(state.incidents for state in theirs)
        or after(words, "scene", "from the scene", "from scene") is not None
    )


def _answer(change: Change, text: str, *, coming: bool) -> str:
    number = re.search(r"\bpage (\d{1,9})$", text, re.I)
    theirs = [
        callout
        for callout in change.board.callouts.values()
        if change.who in callout.paged
        and change.now - callout.at < callouts.STANDS
        and (not number or callout.id == int(number[1]))
    ]
    if not theirs:
        raise Refusal("page.not_paged")
    text = text[: number.start()].strip() if number else text
    text = re.sub(r"^(?:at |by )?(\d\d:?\d\d)\.?$", r"until \1", re.sub(r"^(?:in )?(\d{1,3})\.?$", r"\1m", text))
    timed = read_time(change, text)
    if timed.unreadable_text:
        raise impossible_time(timed)
    return callouts.answer(change, theirs[-1], end_of(timed.when, change.now) if coming else None, coming=coming)


VERB = Verb(
    "page",
    run,
    (
        "/page road Main St closed at the bridge until 1800",
        "/page weather ice expected overnight",
        "/page hospital County General yellow",
        "/page announce hose testing on Saturday",
        "/page snow plan on",
        "/page snow plan lifted",
        "/page clear 1",
        "/page station {station} crew needed in quarters",
        "/page {group} tanker leaking on Main St",
        "/page @{chief} emergency call dispatch",
        "/page coming 15m",
        "/page cancel",
    ),
    implied_by=("coming",),
)
