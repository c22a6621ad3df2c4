"""Whether a message tells of a working fire or a greater alarm. Words that are denied or doubted page nobody."""

import re
from collections.abc import Iterable

from policies.mail.vocabulary import FIRES, words_in
from policies.settings.mail import MailWords

_CLAUSE = re.compile(r"[^\n\t.;,|!?]+\??")
_DOUBTS = frozenset({
    "no", "not", "non", "never", "negative", "neg", "isn", "wasn", "isnt", "without", "may", "might", "maybe", "could",
    "poss", "possible", "possibly", "probable", "if", "whether", "unless", "unsure", "unknown", "unk", "unconfirmed",
    "caller", "thinks", "stopped", "quit", "cancel", "cancelled", "canceled", "disregard", "downgrade", "downgraded",
    "was", "previous", "prior", "earlier", "yesterday", "last",
})  # fmt: skip
# "A working fire alarm", "the second alarm this week", "working fire not confirmed".
_OTHER_MEANINGS = frozenset({
    "alarms", "detector", "detectors", "extinguisher", "extinguishers", "hydrant", "sprinkler", "sprinklers", "pump",
    "system", "panel", "activation", "company", "drill", "today", "tonight", "this", "yesterday", "last",
    "earlier", "not", "no", "n", "false", "unconfirmed", "cancelled", "canceled", "escape", "watch", "place", "pit",
})  # fmt: skip
_LOOKS_BACK = 6  # words


def says(text: str, phrases: Iterable[str]) -> bool:
    """Whether the text states one of the phrases as a fact."""
    wanted = [words for phrase in phrases if (words := words_in(phrase))]
    firsts = {words[0] for words in wanted}
    for clause in _CLAUSE.findall(text):
        words = [] if clause.endswith("?") else words_in(clause)
        for at in (at for at, word in enumerate(words) if word in firsts):
            if any(words[at : at + len(phrase)] == phrase and _is_stated(words, at, phrase) for phrase in wanted):
                return True
    return False


def _is_stated(words: list[str], at: int, phrase: list[str]) -> bool:
    following = words[at + len(phrase) : at + len(phrase) + 3]
    following = following[1:] if following[:1] in (["fire"], ["smoke"]) else following
    # "Working fire alarm" is a device, but "working fire, alarm 2" is not.
    device = following[:1] == ["alarm"] and not following[-1].isdigit()
    doubted = _DOUBTS.intersection(words[max(0, at - _LOOKS_BACK) : at])
    harmless_no = following[:1] == ["no"] and len(following) > 1 and following[1] in ("injuries", "entrapment", "one")
    return not (device or doubted or (_OTHER_MEANINGS.intersection(following[:1]) and not harmless_no))


def urgency(words: MailWords, kind: str, named: str | None, notes: str) -> tuple[bool, int]:
    """Whether it is a working fire, and its alarm. With a field `named` for them, the notes are not read."""
    rest = notes if named is None else named
    is_fire = bool(FIRES.difference({"working"}).intersection(words_in(kind))) or len(words_in(kind)) == 1
    working = (
        says(kind, words.working)
        or (is_fire and says(kind, words.working_types))
        or says(rest, words.working)
        or says(named or "", words.working_types)
    )
    # In the notes of a routine call, a "second alarm" is a detector that has gone off again.
    counts = named is not None or working or (is_fire and "alarm" not in words_in(kind))
    levels = [
        level for level, phrases in words.alarms.items() if says(kind, phrases) or (counts and says(rest, phrases))
    ]
    if named and re.fullmatch(r"0?\d", named):
        levels.append(int(named))
    return working, max([1, *levels])


def might_be_fire(words: MailWords, text: str) -> bool:
    """For text that cannot be read, where a doubt is a reason to look."""
    spoken = f" {' '.join(words_in(text))} "
    spoken = re.sub(
        r" fire (?:department|dept|rescue|and rescue|district|company|station|ems|paging|dispatch)\b", "", spoken
    )
    phrases = (
        *FIRES - {"working", "building", "house"},
        *words.working,
        *(p for ps in words.alarms.values() for p in ps),
    )
    return any(f" {phrase} " in spoken for phrase in phrases)
