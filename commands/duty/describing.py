"""Who is on, and until when, in words."""

from datetime import datetime

from commands.descriptions import section
from commands.view import View
from policies.board import Spell
from policies.chains import at_working_incident
from policies.duty.lineup import all_covers, state_of
from policies.roster import Duty
from policies.wording import lines, listed


def duty_words(view: View, duty: Duty) -> str:
    return view.say(f"duty.{duty.name.lower()}")


def duty_line(view: View, handle: str) -> str:
    """As in: C shift chief: on duty for B shift chief until 1900, busy until 1015."""
    return f"{view.department.name_of(handle)}: {standing_words(view, handle)}"


def standing_words(view: View, handle: str) -> str:
    lineup = view.lineup
    standing = duty_words(view, lineup.duty_in_chains(handle))
    if covered := [view.department.name_of(cover.covering or "") for cover in lineup.covers_by(handle)]:
        standing = view.say("duty.for", duty=standing, names=listed(covered))
    if until := lineup.until(handle):
        standing = view.say("duty.until", duty=standing, time=view.clock(until))
    parts = [standing]
    if (busy_until := state_of(view.board, handle).busy_until) and busy_until > view.now:
        parts.append(view.say("duty.busy", time=view.clock(busy_until)))
    if at_working_incident(lineup, handle):
        parts.append(view.say("duty.at_incident"))
    return ", ".join(parts)


def window_words(view: View, start: datetime, end: datetime | None) -> str:
    if end is None:
        return view.say("duty.open_ended")
    if start <= view.now:
        return view.say("duty.from_now", end=view.clock(end))
    return view.say("duty.window", start=view.clock(start), end=view.clock(end))


def spell_line(view: View, spell: Spell) -> str:
    name, window = view.department.name_of(spell.handle), window_words(view, spell.start, spell.end)
    if spell.covering:
        return view.say("duty.covers", name=name, other=view.department.name_of(spell.covering), window=window)
    return view.say("duty.booked", name=name, duty=duty_words(view, spell.duty), window=window)


def on_lines(view: View) -> list[str]:
    return [duty_line(view, person.handle) for person in view.lineup.in_chains()]


def booked_lines(view: View, handle: str) -> list[str]:
    """Everyone's covers that are yet to start, and this person's own spells."""
    own = (spell for spell in state_of(view.board, handle).spells if not spell.covering)
    ahead = (spell for spell in (*all_covers(view.department, view.board), *own) if spell.start > view.now)
    return [spell_line(view, spell) for spell in sorted(ahead, key=lambda spell: spell.start)]


def who_is_on(view: View, handle: str) -> str:
    return lines(
        section(view.say("duty.heading"), on_lines(view)) or view.say("duty.nobody"),
        section(view.say("duty.ahead"), booked_lines(view, handle)),
        view.say("duty.you", line=duty_line(view, handle)),
    )
