"""/page: bulletins, company announcements, pages to groups and people, and a member's answer."""

from datetime import datetime, timedelta

from commands.change import Change, Refusal
from commands.descriptions import notice_lines, section
from commands.grammar.times import end_of
from commands.pages import callouts, notices
from commands.readings.pages import (
    CancelPage,
    ClearNotice,
    HospitalAlert,
    ListNotices,
    Notice,
    Page,
    PageAnswer,
    SnowPlan,
    ToCompanies,
    ToPeople,
    read_page,
)
from commands.verbs.verb import Verb
from policies.board import When
from policies.loudness import Kind
from policies.wording import lines, listed


def run(change: Change, page: Page) -> str:
    match page:
        case ListNotices():
            return section(change.say("board.notices"), notice_lines(change)) or change.say("page.no_notices")
        case Notice(kind=kind):
            return notices.post(change, kind, change.say(f"notice.{kind}", text=page.text), _until(change, page.when))
        case HospitalAlert():
            return _hospital(change, page)
        case SnowPlan():
            return _snow_plan(change, page)
        case ClearNotice():
            return _clear(change, page.number)
        case CancelPage():
            return callouts.cancel(change, page.number)
        case ToCompanies():
            return callouts.call_companies(change, tuple(page.stations), page.text)
        case ToPeople():
            return _people(change, page)
        case PageAnswer():
            return _answer(change, page)


def _until(change: Change, when: When | None) -> datetime:
    return end_of(when, change.now) or change.now + timedelta(hours=change.policy.pages.notice_hours)


def _snow_plan(change: Change, plan: SnowPlan) -> str:
    also = change.policy.pages.with_snow_plan
    if plan.on:
        words = change.say("notice.snow_on") + (" " + change.say("notice.snow_with", also=also) if also else "")
        return notices.post(change, "snow", f"{words} {plan.remark}".strip(), end_of(plan.when, change.now), "plan")
    words = change.say("notice.snow_lifted") + (" " + change.say("notice.snow_with_over", also=also) if also else "")
    return notices.lift(change, notices.standing(change, "snow", "plan"), words)


def _hospital(change: Change, alert: HospitalAlert) -> str:
    if alert.colour is None:
        standing = notices.standing(change, "hospital", alert.name.casefold())
        return notices.lift(change, standing, change.say("notice.hospital_clear", name=alert.name))
    words = f"{change.say('notice.hospital', name=alert.name, colour=alert.colour)} {alert.remark}"
    return notices.post(change, "hospital", words.strip(), _until(change, alert.when), alert.name.casefold())


def _clear(change: Change, number: int | None) -> str:
    if number is None or number not in change.board.notices:
        raise Refusal("page.clear_how", notices=lines(*notice_lines(change)) or change.say("page.no_notices"))
    return notices.clear(change, change.board.notices[number])


def _people(change: Change, page: ToPeople) -> str:
    groups = change.policy.pages.groups
    people = dict.fromkeys((name[1:] for name in page.addressees if name.startswith("@")), False)  # and if by text too
    teams = [name for name in page.addressees if not name.startswith("@")]
    for team in teams:
        for member in (
            p for role in (groups[team].roles if team in groups else (team,)) for p in change.lineup.holders(role)
        ):
            people[member.handle] = people.get(member.handle, False) or (team in groups and groups[team].text)
    named = [name if name in teams else change.department.name_of(name[1:]) for name in page.addressees]
    if not people:
        raise Refusal("page.nobody", group=listed(named))
    wakes = teams or page.urgent or not _quiet_hours(change) or _is_at_a_scene(change)
    kind, rung = Kind.PAGE if wakes else Kind.NIGHT_PAGE, callouts.rung_in(change, named)
    return callouts.call_out(change, listed(named), people, page.text, kind=kind, group=bool(teams), rung=rung)


def _quiet_hours(change: Change) -> bool:
    rule, now = change.policy.pages, change.now.astimezone(change.department.zone).time()
    if rule.quiet_from <= rule.quiet_until:
        return rule.quiet_from <= now < rule.quiet_until
    return now >= rule.quiet_from or now < rule.quiet_until


def _is_at_a_scene(change: Change) -> bool:
    """The sender commands an incident or has a unit on one."""
    sender = change.sender
    theirs = (
        s
        for s in change.board.units.values()
        if s.called == sender.unit or (not sender.unit and s.home == sender.station)
    )
    commands = any(incident.commander == sender.handle for incident in change.board.open_incidents())
    return commands or any(state.incidents for state in theirs)


def _answer(change: Change, answer: PageAnswer) -> str:
    callout = callouts.to_answer(change, answer.number)
    return callouts.answer(change, callout, end_of(answer.when, change.now), coming=answer.coming)


VERB = Verb(
    "page",
    read_page,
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
