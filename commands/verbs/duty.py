"""/duty: the sender's own availability for approvals, covers, and who is on now."""

import re

from commands.change import Change, Refusal
from commands.duty.covers import cancel_cover, cover
from commands.duty.describing import who_is_on
from commands.duty.duty import set_busy, set_duty
from commands.grammar.times import impossible_time, read_time
from commands.grammar.words import after
from commands.verbs.verb import Verb
from policies.board import When
from policies.roster import Duty

_WORDS = {Duty.ON_CALL: ("on call",), Duty.ON: ("on duty", "on", "free"), Duty.OFF: ("off duty", "off")}
_PERSON = r"(?:for )?@?(?P<handle>[^\s,:]*[^\s,:.])[ ,:.]*"


def run(change: Change, text: str) -> str:
    if not text:
        return who_is_on(change, change.who)
    if (rest := after(text, "cover")) is not None:
        return _cover(change, rest)
    if (rest := after(text, "busy")) is not None:
        timed = read_time(change, rest)
        if timed.unreadable_text:
            raise impossible_time(timed)
        return set_busy(change, timed.when)
    for duty, words in _WORDS.items():
        if (rest := after(text, *words)) is not None:
            return set_duty(change, duty, _only_a_time(change, rest, text))
    raise Refusal("duty.how", text=text)


def _cover(change: Change, text: str) -> str:
    if (rest := after(text, "cancel")) is not None:
        if rest.isdecimal():
            return cancel_cover(change, number=int(rest))
        named = re.fullmatch(_PERSON, rest.casefold())
        return cancel_cover(change, named["handle"] if named else None)
    if not (named := re.match(_PERSON, text, re.I)):
        raise Refusal("duty.cover_how", form="cover")
    return cover(change, named["handle"].casefold(), _only_a_time(change, text[named.end() :], text))


def _only_a_time(change: Change, text: str, typed: str) -> When | None:
    timed = read_time(change, text)
    if timed.unreadable_text:
        raise impossible_time(timed)
    if timed.text:
        raise Refusal("duty.how", text=typed)
    return timed.when


VERB = Verb(
    "duty",
    run,
    (
        "/duty on",
        "/duty on-call",
        "/duty off",
        "/duty off 2h",
        "/duty busy",
        "/duty cover @{chief} tomorrow 0700-1900",
        "/duty",
    ),
    reversible=True,
)
