"""What people hear of the feed's news, once all that came together has been applied."""

from datetime import timedelta

from commands.change import Change
from commands.deadlines import DeadlineKind
from commands.feed.matching import paged_namesake, paged_twin
from commands.incidents import alarms, corrections, endings
from commands.incidents.commitments import updates_of
from commands.incidents.facts import details_of, plain_details
from commands.incidents.incident_text import alarm_name, command_for, top_message, where
from commands.incidents.incidents import prompt_notifications, update
from policies.board import Deadline, Ending, Incident
from policies.loudness import Kind
from policies.messages import Button, Topic
from policies.news import News, calls_after, is_out_after
from policies.places import plain
from policies.records import replace
from policies.wording import listed

LONGEST_HOLD = timedelta(seconds=20)


def announce(change: Change, before: Incident, *, more_to_come: bool) -> None:
    """`more_to_come`: a long batch says more of it, perhaps that it is over, so its page waits for that."""
    incident = change.board.incidents[before.id]
    if incident.merged_into:
        return
    if incident.major and not incident.paged_at and _all_broke_down(change, incident):
        incident = change.board.incidents[incident.id] = replace(incident, kept_open=True)
    finished = endings.is_finished(change, incident)
    prompt_notifications(change, incident, before.type)
    if incident.paged_at or not incident.major:
        _tell_of_changes(change, before, incident, goes_on=incident.open and not finished)
    if finished:
        endings.close(change, change.board.incidents[before.id], Ending.CLEARED, incident.last_heard)
    if not (incident.major and not incident.paged_at):
        return
    if more_to_come:
        HELD_PAGE.set(change, incident.id, HELD_PAGE.due(change, incident.id) or change.now + LONGEST_HOLD)
    else:
        _page_unless_over(change, change.board.incidents[before.id])


def _all_broke_down(change: Change, fire: Incident) -> bool:
    """Then nobody is left on it, but nobody has put it out."""
    histories = [updates_of(change, change.unit(name)) for name in fire.units if name in change.board.units]
    return bool(histories) and all(is_out_after(each) and fire.id in calls_after(each[:-1]) for each in histories)


def _tell_of_changes(change: Change, before: Incident, incident: Incident, *, goes_on: bool) -> None:
    if not incident.major and incident.from_feed and details_of(before) == details_of(incident):
        return  # a routine call, whose units are in the logbook already
    added = [change.label(name) for name in incident.units if name not in before.units]
    reworded = plain_details(before) != plain_details(incident)
    raised = [
        alarm_name(change, incident.alarm) if incident.alarm > before.alarm else "",
        incident.declared if incident.declared != before.declared else "",
    ]
    others = [
        change.say("incident.open_again") if incident.open and not before.open else "",
        where(change, incident) if reworded else "",
        change.say("incident.added", units=listed(added)) if added and top_message(change, incident) else "",
    ]
    if not any((*raised, *others)):
        return
    what = "; ".join(filter(None, (*raised, *others))) + "."
    if goes_on and reworded:
        corrections.tell_of_new_details(change, before, incident)
    elif reworded and incident.paged_at:
        incident = replace(incident, stale_place=incident.stale_place or before.place)
    if goes_on and any(raised) and incident.major:
        alarms.announce(change, before, incident, what)
    else:
        update(change, incident, what)


def _page_unless_over(change: Change, fire: Incident) -> None:
    HELD_PAGE.clear(change, fire.id)
    if not fire.open:
        tell_too_late(change, fire, change.say("cad.over", where=where(change, fire), number=fire.id))
    elif twin := paged_twin(change, fire):
        corrections.merge(change, fire, twin)
        if fire.alarm > twin.alarm:
            alarms.announce(change, twin, change.board.incidents[twin.id], alarm_name(change, fire.alarm) + ".")
    else:
        if namesake := paged_namesake(change, fire):
            _ask_if_one_fire(change, namesake, fire)
        alarms.announce(change, replace(fire, alarm=1), fire, "")


def _ask_if_one_fire(change: Change, first: Incident, second: Incident) -> None:
    """Were it a correction after all, those paged for the first would stay sent to the wrong street."""
    places = {"where": where(change, second), "other": where(change, first)}
    text = change.say("cad.shared_number", cad=second.number, first=first.id, second=second.id, **places)
    merge = Button(change.say("button.one_fire"), command_for(first, f"same as #{second.id}"))
    change.tell_dispatch(Topic.INCIDENT, text, kind=Kind.DISPATCH_TASK, buttons=(merge,))


def _stop_holding(change: Change, deadline: Deadline) -> None:
    fire = change.board.incidents[int(deadline.subject)]
    if fire.major and not fire.paged_at and not fire.merged_into:
        _page_unless_over(change, fire)


HELD_PAGE = DeadlineKind("held_page", _stop_holding)


def tell_too_late(change: Change, fire: Incident, text: str) -> None:
    """A fire that is over, or old, wakes nobody. Dispatch hears of it once."""
    if not fire.told_late:
        change.board.incidents[fire.id] = replace(fire, told_late=True)
        page = Button(change.say("button.page"), command_for(fire, "working fire"))
        close = Button(change.say("button.close"), command_for(fire, "close"))
        change.log(text)
        change.tell_dispatch(Topic.INCIDENT, text, buttons=(page, close) if fire.open else ())


def described(change: Change, news: News) -> str:
    return where(change, Incident(0, news.type, news.box, news.place, change.now, alarm=news.alarm))


def page_buttons(change: Change, fires: list[News]) -> tuple[Button, ...]:
    """For fires that are not on the board. Each declares its fire by the address that the feed gave."""
    return tuple(
        Button(
            change.say("button.page_fire", place=fire.place)[:70],
            f"/incident working fire at {fire.place}",
            "primary",
        )
        for fire in fires[:5]
        if fire.place
    )


def tell_of_unopened_fire(change: Change, news: News, *, urgent: bool) -> None:
    """A fire to which none of our units has been sent is not paged, but must not go by in silence."""
    mark = f"unopened-fire:{urgent}:{news.number}:{plain(news.place)}"
    told = change.board.marks.get(mark)
    if told is None or change.now - told > timedelta(hours=12):
        change.board.marks[mark] = change.now
        if urgent:
            text = change.say("cad.not_paged", where=described(change, news))
            change.log(text)
            change.tell_dispatch(Topic.INCIDENT, text, kind=Kind.DISPATCH_TASK, buttons=page_buttons(change, [news]))
        else:
            change.record(Topic.INCIDENT, change.say("cad.nobody_on_it", where=described(change, news)))
