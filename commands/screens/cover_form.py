"""The form for a trade or a part shift."""

import re
from collections.abc import Mapping
from datetime import date, timedelta

from commands.duty.covers import tour_on
from commands.screens.form_parts import Field, Form, Option, Submission
from commands.view import View
from policies.chains import is_officer
from policies.clock import minutes_between

DAYS_OFFERED = 60
NOW = "now"
_HOURS = re.compile(r"[\d:]+ ?(?:[ap]m)? ?(?:-|to) ?[\d:]+ ?(?:[ap]m)?", re.I)


def cover_form(view: View, handle: str) -> Form | None:
    """Those who share a role with the person come first, and then the officers."""
    department, roles = view.department, view.department.people[handle].roles
    others = [person for person in department.people.values() if person.handle != handle]
    others.sort(key=lambda person: (roles.isdisjoint(person.roles), not is_officer(department, person)))
    days = (Option(f"{day:%a %b} {day.day}", day.isoformat()) for day in _days(view))
    fields = (
        Field("person", view.say("form.cover_for"), tuple(Option(person.name, person.handle) for person in others)),
        Field("day", view.say("form.cover_day"), (Option(view.say("form.cover_now"), NOW), *days), NOW),
        Field("hours", view.say("form.cover_hours"), required=False, hint=view.say("form.cover_hours_hint")),
    )
    title, submit, note = view.say("form.cover_title"), view.say("form.cover_submit"), view.say("form.cover_note")
    return Form("cover", title, submit, fields, note) if others else None


def cover_submission(view: View, typed: Mapping[str, str]) -> Submission:
    handle, hours = typed.get("person", "").casefold().removeprefix("@"), typed.get("hours", "")
    day = next((day for day in _days(view) if day.isoformat() == typed.get("day")), None)
    errors = {}
    if handle not in view.department.people:
        errors["person"] = view.say("form.choose_person")
    if day is None and typed.get("day", NOW) != NOW:
        errors["day"] = view.say("form.choose_day")
    if hours and not _HOURS.fullmatch(hours):
        errors["hours"] = view.say("form.how_hours")
    if errors:
        return Submission(errors=errors)
    if day and not hours and not (hours := _tour_hours(view, handle, day)):
        return Submission(errors={"day": view.say("form.no_tour", name=view.department.name_of(handle))})
    words = (f"/duty cover @{handle}", day and f"{day.month}/{day.day}", hours)
    return Submission(" ".join(word for word in words if word), refusal_field="hours" if hours else "person")


def _tour_hours(view: View, handle: str, day: date) -> str:
    tour = tour_on(view, handle, day)
    if not (tour and tour.start and tour.end):
        return ""
    start = tour.start.astimezone(view.department.zone)
    return f"at {start:%H%M} for {minutes_between(tour.start, tour.end):.0f}m"


def _days(view: View) -> list[date]:
    today = view.now.astimezone(view.department.zone).date()
    return [today + timedelta(days=ahead) for ahead in range(DAYS_OFFERED)]
