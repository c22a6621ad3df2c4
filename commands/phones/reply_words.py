"""What a text message says: an answer, a code, and whatever follows them."""

import re
from dataclasses import dataclass
from enum import Enum

from policies.board import Asking, Question


class Word(Enum):
    """Each with its spellings. Where one spelling starts another, the longer is tried first."""

    YES = "yes|y|yep|yeah|ok|okay|approved?|ack"
    NO = "no|n|nope|deny|denied|declined?"
    COMING = "coming|responding|en ?route|on (?:my|our|the) way|omw"
    NOT_COMING = "not coming|can'?t (?:come|go)|can'?t|cannot"
    ARRIVED = "arrived"


_WORD = "|".join(f"(?P<{word.name}>{word.value})" for word in Word)
_GAP = r"[\s,.:;!#-]*"
_LEAD_IN = rf"(?:(?:please|and|the|code){_GAP})*"  # a call says "text YES and the code"
_SIGNATURE = re.compile(r"\s+sent from my [\w ]{1,30}$", re.I)
_CODE = r"(?<!\d)\d{4}(?!\d)"
_REPLY = re.compile(
    rf"(?:(?P<before>{_CODE}){_GAP})?(?:{_WORD})(?![a-z']){_GAP}"
    rf"(?(before)|(?:{_LEAD_IN}(?P<after>{_CODE}))?){_GAP}(?P<rest>.*)",
    re.I,
)
_YES_OR_NO = re.compile(r"\b(?:yes|no|not)\b", re.I)
_COMMANDS = {
    Asking.REQUEST: {Word.YES: "/transfer approve {number} {rest}", Word.NO: "/transfer deny {number} {rest}"},
    Asking.MOVE: {
        **dict.fromkeys((Word.YES, Word.COMING), "/transfer ack move {number}"),
        **dict.fromkeys((Word.NO, Word.NOT_COMING), "/transfer decline move {number}"),
        Word.ARRIVED: "/transfer arrived move {number}",
    },
    Asking.PAGE: {
        **dict.fromkeys((Word.YES, Word.COMING), "/page coming {rest} page {number}"),
        **dict.fromkeys((Word.NO, Word.NOT_COMING), "/page can't page {number}"),
    },
}


@dataclass(frozen=True, slots=True)
class Reply:
    word: Word
    code: str | None
    rest: str  # a reason, or how long they will be

    def command(self, question: Question) -> str | None:
        """As its button would send it. None when the word is no answer to such a question."""
        template = _COMMANDS[question.kind].get(self.word)
        return template and " ".join(template.format(number=question.number, rest=self.rest).split())


def read_reply(text: str) -> Reply | None:
    """None for anything in doubt, such as a question, both answers at once, or a phone's quote of our own text."""
    found = _REPLY.fullmatch(_SIGNATURE.sub("", text).strip("\"' "))
    if not found or "?" in text:
        return None
    word = next(word for word in Word if found[word.name])
    reply = Reply(word, found["before"] or found["after"], found["rest"].strip(" .!"))
    agrees = word not in (Word.NO, Word.NOT_COMING)
    in_two_minds = (agrees and _YES_OR_NO.search(reply.rest)) or (reply.code and reply.code in reply.rest)
    return None if in_two_minds else reply


def without_codes(text: str) -> str:
    """For the logbook, which anyone may read."""
    return re.sub(_CODE, "****", text)
