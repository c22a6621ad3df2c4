"""The dispatch system's events: repeats, refusals and silence."""

import hashlib
from collections.abc import Sequence
from datetime import timedelta

from commands.change import Change
from commands.deadlines import DeadlineKind
from commands.feed.announcing import described, page_buttons
from commands.feed.feed_units import units_fitting
from commands.feed.matching import incident_of
from commands.feed.news import Intake
from commands.feed.timing import believed_time
from commands.inputs import CadBatch, CadEvent, RefusedBatch
from commands.view import View
from policies.board import Deadline
from policies.clock import minutes
from policies.loudness import Kind
from policies.messages import Answer, Topic
from policies.news import LONG_AGO, News
from policies.places import plain
from policies.records import replace
from policies.wording import lines

SILENT = "feed-silent"
TOLD_OF_REFUSAL = timedelta(minutes=30)  # a sender that is refused tends to send the same again and again
FIRES_NAMED = 10


def take_batch(change: Change, batch: CadBatch) -> Answer:
    change.who = "cad"
    note_feed_alive(change)
    intake, ignored = Intake(change, batch.arrived or change.now), []
    for event in batch.events:
        change.typed = event.model_dump_json(exclude_none=True)
        # Dispatch systems use their ids again, so only the same content is a repeat.
        key = f"cad:{event.id}:{hashlib.sha256(change.typed.encode()).hexdigest()[:16]}"
        if change.has_seen(key) or _seen_by_first_release(change, event):
            why = change.say("cad.repeat")
        else:
            why = intake.take(event.news())
            change.receipts[key] = Answer(not why, why)
        if why:
            ignored.append((event.id, why))
    intake.announce(batch.numbers_to_come)
    return batch_answer(change, len(batch.events) - len(ignored), ignored)


def batch_answer(view: View, applied: int, ignored: Sequence[tuple[str, str]]) -> Answer:
    text = lines(view.say("cad.applied", count=applied), *(f"{name}: {why}" for name, why in ignored[:10]))
    return Answer(True, text, applied=applied, ignored=tuple(ignored))


def _seen_by_first_release(change: Change, event: CadEvent) -> bool:
    """Release 0.1.0 kept only the id. It is no repeat if it is later than all that it took, or an unknown fire."""
    if not change.has_seen(f"cad:{event.id}"):
        return False
    news, states = event.news(), [change.unit(name) for name in units_fitting(change, event.unit)]
    at = believed_time(change, news, LONG_AGO)
    later = at and all(at > (state.feed_at or LONG_AGO) for state in states)
    known = news.number and any(news.number in each.numbers for each in change.board.incidents.values())
    return not later and not (news.major and not (known or _is_paged(change, news)))


def _is_paged(change: Change, fire: News) -> bool:
    known = incident_of(change, fire, change.now, [])
    return bool(known and known.paged_at and known.alarm >= fire.alarm)


def take_refusal(change: Change, refused: RefusedBatch) -> Answer:
    """The sender is a program, and may tell nobody. Dispatch hears once in a while of a fault, and of each fire."""
    change.who = "cad"
    new_fault = change.is_time_to_tell(f"refused:{refused.fault}", TOLD_OF_REFUSAL)
    fires = [_as_known(change, fire) for fire in refused.fires if not _is_paged(change, fire)]
    new_fires = [
        fire for fire in fires if change.is_time_to_tell(f"refused:{fire.number}:{plain(fire.place)}", TOLD_OF_REFUSAL)
    ]
    if new_fault or new_fires:
        named = (new_fires or fires)[-FIRES_NAMED:]
        paged = [_as_known(change, fire) for fire in refused.fires if _is_paged(change, fire)][-FIRES_NAMED:]
        text = lines(
            *(change.say("cad.fire_not_paged", where=described(change, fire)) for fire in named),
            change.say("cad.more_fires", count=len(fires) - len(named)) if len(fires) > len(named) else "",
            change.say("cad.refused", why=refused.why[:500]),
            *(change.say("cad.fire_paged", where=described(change, fire)) for fire in paged),
        )
        change.log(text)
        change.tell_dispatch(Topic.NOTICE, text, kind=Kind.FAULT, buttons=page_buttons(change, named))
    return Answer(False, refused.why)


def _as_known(change: Change, fire: News) -> News:
    """With the details that earlier events gave."""
    known = incident_of(change, fire, change.now, [])
    if known is None:
        return fire
    return replace(fire, type=fire.type or known.type, box=fire.box or known.box, place=fire.place or known.place)


def note_feed_alive(change: Change) -> None:
    if since := change.board.marks.pop(SILENT, None):
        change.record(Topic.NOTICE, change.say("cad.back", time=change.clock(since)))
    silent = change.policy.cad.silent_minutes
    FEED_SILENCE.set(change, "", change.now + minutes(silent) if silent else None)


def feed_fell_silent(change: Change, deadline: Deadline) -> None:
    since = change.board.marks[SILENT] = deadline.due - minutes(change.policy.cad.silent_minutes)
    text = change.say("cad.silent", time=change.clock(since))
    change.record(Topic.NOTICE, text)


FEED_SILENCE = DeadlineKind("feed", feed_fell_silent)
