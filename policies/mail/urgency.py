"""Whether a message tells of a working fire or a greater alarm. Words that are denied or doubted page nobody."""

import re
from collections.abc import Iterable, Iterator

from policies.mail.vocabulary import FIRES, LABELS, words_in
from policies.settings.mail import MailWords

_CLAUSE = re.compile(r"[^\n.;,|!?]+\??")
_FIELD_END = re.compile(r"(?<!\d):|[=\t]| - |//")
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
    "earlier", "not", "alarm", "false", "unconfirmed", "cancelled", "canceled", "escape", "watch", "place", "pit",
})  # fmt: skip
_LOOKS_BACK = 6  # words


def mentions(text: str, phrases: Iterable[str]) -> Iterator[list[str]]:
    """For each place where the text has one of the phrases, neither denied nor doubted: the words that follow it."""
    wanted = [words for phrase in phrases if (words := words_in(phrase))]
    firsts = {words[0] for words in wanted}
    for clause in _CLAUSE.findall(text):
        # A doubt does not reach into the next field, but a "no" there may be the answer to these words.
        fields = [] if clause.endswith("?") else [words_in(field) for field in _FIELD_END.split(clause)]
        for number, words in enumerate(fields):
            answer = [":", *fields[number + 1][:2]] if number + 1 < len(fields) else []
            for at in (at for at, word in enumerate(words) if word in firsts):
                if not _DOUBTS.intersection(words[max(0, at - _LOOKS_BACK) : at]):
                    ends = (at + len(phrase) for phrase in wanted if words[at : at + len(phrase)] == phrase)
                    yield from (words[end : end + 3] or answer for end in ends)


def says(text: str, phrases: Iterable[str]) -> bool:
    return next(mentions(text, phrases), None) is not None


def _declares(text: str, phrases: Iterable[str]) -> bool:
    return any(not _changes_meaning(following) for following in mentions(text, phrases))


def _changes_meaning(following: list[str]) -> bool:
    following = following[1:] if following[:1] in (["fire"], ["smoke"]) else following
    match following:
        case ["alarm", level, *_] if len(level) == 1:  # "working fire alarm 2"
            return False
        case ["no" | "n"] | [":"] | [":", "no" | "n" | "false" | "0"] | [":", "not" | "unknown" | "unconfirmed", *_]:
            return True  # a question on a form, unlike "working fire no injuries"
        case [":", "no" | "n", label] if label in LABELS:
            return True
        case _:
            return bool(_OTHER_MEANINGS.intersection(following[:1]))


def urgency(words: MailWords, kind: str, named: str | None, notes: str) -> tuple[bool, int]:
    """Whether it is a working fire, and its alarm. With a field `named` for them, the notes are not read."""
    rest = notes if named is None else named
    is_fire = bool(FIRES.difference({"working"}).intersection(words_in(kind))) or len(words_in(kind)) == 1
    working = (
        _declares(kind, words.working)
        or (is_fire and _declares(kind, words.working_types))
        or _declares(rest, words.working)
        or _declares(named or "", words.working_types)
    )
    # In the notes of a routine call, a "second alarm" is a detector that has gone off again.
    counts = named is not None or working or (is_fire and "alarm" not in words_in(kind))
    levels = [
        level
        for level, phrases in words.alarms.items()
        if _declares(kind, phrases) or (counts and _declares(rest, phrases))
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
