"""A chief's answer to a request.

    approve NUMBER? courtesy*          I approve; request 4 approved, thanks
    deny NUMBER? reason?
    modify NUMBER? move

Only those three words decide. "Yes", a thumbs-up, "send Engine 12 instead" and an approval with a condition only sound
like decisions, and give a reading that is not certain.
"""

from dataclasses import dataclass
from enum import StrEnum

from commands.change import Change, Refusal
from commands.grammar.marking import mark
from commands.grammar.senses import Sense
from commands.grammar.spans import PADDING, PAUSES, Sentence, Span
from commands.grammar.vocabulary import table
from commands.grammar.words import words_of
from commands.readings.transfers.moves import MoveAsked, read_move
from policies.phrasebook import vocabulary

LONGEST_REMARK = 5  # spans after a "yes" or "no". More than that is talk
_COURTESY = (*PADDING, Sense.SPEAKER)
_NUMBERS = ("COMMA|COLON|STOP? SPEAKER|FILLER? SPEAKER? NUMBER", "DISSENT STOP? NUMBER")


class Verdict(StrEnum):
    APPROVE = "approve"
    DENY = "deny"
    MODIFY = "modify"


_VERDICTS = {Sense[verdict.name]: verdict for verdict in Verdict}


@dataclass(frozen=True, slots=True)
class Decision:
    verdict: Verdict
    number: int | None = None
    remark: str = ""  # why it is denied, or what stands in the way of approving
    move: MoveAsked | None = None
    worded: bool = True  # it has one of the three words, where a decision would
    conditional: bool = False
    asked: bool = False  # it is a question

    @property
    def is_certain(self) -> bool:
        return self.worded and not self.asked and not self.conditional


def is_worded_as_decision(text: str) -> bool:
    """Whether one of the three words leads it. This needs no roster."""
    words, at = [word for word in words_of(text[:60]) if word.text.isalpha()], 0
    while found := table("decision", "speaker", "assent", "dissent", *Verdict).at(words, at):
        if found[0] in list(Verdict):
            return True
        at = found[1]
    return False


def read_ruling(command: str, change: Change, text: str) -> Decision | None:
    """What is sent to /bc or /mdo. Nothing asks for the list of open requests."""
    if (decision := read_decision(change, text)) is None and text:
        raise Refusal("decide.how", text=text, command=change.own_commands(command))
    return decision


def read_decision(change: Change, text: str) -> Decision | None:
    """None for plain talk."""
    sentence = mark(change, text, "decision")
    word = _deciding_word(sentence)
    if word is None:
        return None if sentence.is_question or sentence.has(Sense.WAIT) else _sounds_like(change, sentence)
    verdict, rest = _VERDICTS[word.sense], sentence.after(word)
    numbered = rest.shaped(0, *_NUMBERS)
    if numbered and verdict is not Verdict.APPROVE and _counts_something_else(rest, numbered):
        numbered = None
    number = next(
        (span.number or -1 for span in (*(numbered or ()), *sentence.before(word)) if span.sense is Sense.NUMBER), None
    )
    rest = rest[len(numbered or ()) :].stripped(Sense.COMMA, Sense.STOP, Sense.COLON, Sense.SYMBOL)
    if sentence.has(Sense.QUESTION):
        return Decision(verdict, number, asked=True)
    if verdict is Verdict.DENY:
        return Decision(verdict, number, rest.typed, conditional=_holds_back(rest))
    if verdict is Verdict.MODIFY:
        command = f"/transfer modify {number or ''}".strip()
        move = read_move(change, mark(change, rest.typed, "move"), command=command) if rest else None
        return Decision(verdict, number, move=move)
    has_condition = bool(rest.without(*_COURTESY, Sense.ASSENT, Sense.APPROVE))
    return Decision(verdict, number, rest.typed, _move_named(change, rest), conditional=has_condition)


def _holds_back(rest: Sentence) -> bool:
    """As in "deny if they are back" and "denied last time, let me check"."""
    hesitates = any(span.words in vocabulary()["spelling"]["second_thoughts"] for span in rest)
    return hesitates or any(span.words in ("if", "unless") for span in rest[:2])


def _deciding_word(sentence: Sentence) -> Span | None:
    word = sentence.first(*_VERDICTS)
    if word is None:
        return None
    agreeing = {Sense.APPROVE: (Sense.ASSENT,), Sense.DENY: (Sense.DISSENT,)}.get(
        word.sense, (Sense.ASSENT, Sense.DISSENT)
    )
    lead = sentence.before(word)
    others = lead.without(Sense.SPEAKER, Sense.SYMBOL, Sense.NUMBER, Sense.BE, Sense.COLON, *PAUSES, *agreeing)
    return None if others or lead.sense_at(0) is Sense.BE or len(lead.only(Sense.NUMBER)) > 1 else word


def _counts_something_else(rest: Sentence, numbered: Sentence) -> bool:
    """As in "deny two are clearing" and "deny 2 medics free"."""
    following = rest.sense_at(len(numbered))
    is_spelt = not rest.typed_of(numbered[-1]).isdecimal()
    return following in (Sense.BE, Sense.TO, Sense.HYPHEN) or (
        is_spelt and len(numbered) == 1 and following is not None
    )


def _sounds_like(change: Change, sentence: Sentence) -> Decision | None:
    said = sentence.without(*_COURTESY)
    if move := _move_named(change, sentence):
        return Decision(Verdict.MODIFY, move=move, worded=False)
    if len(said) > LONGEST_REMARK:
        return None
    if said.shaped(0, "DISSENT|DENY", "NOT APPROVE|ASSENT", "TEXT NOT APPROVE|ASSENT"):
        return Decision(Verdict.DENY, worded=False)
    if said.shaped(0, "ASSENT|APPROVE") and not said.has(Sense.NOT, Sense.DISSENT):
        names_another = any(span.words == "instead" for span in said)  # "send 12 instead"
        return Decision(Verdict.APPROVE, move=MoveAsked() if names_another else None, worded=False)
    return None


def _move_named(change: Change, sentence: Sentence) -> MoveAsked | None:
    """A phrase that holds a unit, perhaps its destination, and no other news of it."""
    for phrase in sentence.split(*PAUSES):
        spans = mark(change, phrase.typed, "move").until(Sense.REMARK) if phrase.has(Sense.UNIT) else phrase[:0]
        is_an_order = not spans.has(Sense.BE, Sense.OUT, Sense.DECLINE) and len(spans.only(Sense.TEXT)) < 2
        if spans.has(Sense.UNIT) and is_an_order:
            try:
                return read_move(change, spans)
            except Refusal:
                continue
    return None
