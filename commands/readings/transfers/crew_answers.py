"""A crew's answer to a move.

answer   (UNIT | move NUMBER)? reply ((to | at) STATION)? remark?      en route; can't, no driver; E22 is at 9
"""

from dataclasses import dataclass
from enum import StrEnum

from commands.change import Change, Refusal
from commands.grammar.marking import mark
from commands.grammar.senses import Sense
from commands.grammar.spans import PADDING, PAUSES, Sentence, Span
from commands.grammar.time_phrases.parts import Role
from commands.grammar.units import vehicle
from commands.grammar.vocabulary import table
from commands.grammar.words import words_of
from commands.readings.subjects import ask_which_unit, names_of
from commands.readings.transfers.moves import Destination, station_after
from policies.board import Transfer, TransferStatus
from policies.messages import Button


class Reply(StrEnum):
    """Each is the word that a button holds. Of two in one message, the first here stands."""

    CANCEL = "cancel"
    DECLINE = "decline"
    HOME = "return"
    ARRIVED = "arrived"
    ACK = "ack"


_REPLIES = {Sense[reply.name]: reply for reply in Reply} | {Sense.GOING: Reply.ACK, Sense.IN_QUARTERS: Reply.ARRIVED}
_QUALIFIERS = (Sense.NOT, Sense.HEDGE, Sense.CONDITION, Sense.LATER, Sense.ASKING)


@dataclass(frozen=True, slots=True)
class CrewAnswer:
    reply: Reply
    number: int | None = None  # the move's
    unit: str | None = None
    station: str | None = None  # where they say that they are, or are going
    why: str = ""


def read_crew_answer(change: Change, sentence: Sentence) -> CrewAnswer | None:
    """None if it is no answer, and so may be asking for a move."""
    said = sentence.until(Sense.REMARK)
    word = _reply_word(said)
    if word is None:
        return None
    named = said.before(word).only(Sense.UNIT) or _unit_after(said, word)
    unit = vehicle(change, names_of(change, named[:1])[0]).name if named else None
    moves = _moves_of(change, unit)
    might_be_a_move = word.sense in (Sense.GOING, Sense.AT) or word.words in ("ok", "okay", "yes")
    if might_be_a_move and (said.has(Sense.UNIT_TYPE) or (said.has(Sense.UNIT) and not (unit and moves))):
        return None
    place, numbered = station_after(change, said, Sense.TO, Sense.AT), _move_number(said)
    station, reply = place.station if place else None, _reply(_with_station(said, place))
    if word.sense in (Sense.AT, Sense.IN_QUARTERS) and reply is Reply.ARRIVED and _is_home(moves, station):
        reply = Reply.HOME
    has_a_slip = said.after(word).shaped(0, "TEXT NUMBER", "NUMBER") and reply is not Reply.DECLINE
    if has_a_slip and not (named or place):
        ask_which_unit(change, said.after(word))
    if reply is None or sentence.is_question or _is_qualified(said, reply, word):
        raise Refusal("report.unsure", text=sentence.typed, buttons=_offers(change, moves))
    number = numbered[1].number if numbered else None
    return CrewAnswer(reply, number, unit, station, _why(sentence.less((*named, *numbered))))


def _with_station(said: Sentence, place: Destination | None) -> Sentence:
    """With one span for the station, whether its number or its name was given."""
    if place is None:
        return said
    name = place.spans[1:]
    return said.of((*said.before(name[0]), name.as_one(Sense.STATION), *said.after(name[-1])))


def _move_number(said: Sentence) -> Sentence:
    """The "move 4" that a button holds."""
    at = next((at for at, span in enumerate(said) if span.words == "move"), len(said))
    return said.shaped(at, "FILLER NUMBER") or said[:0]


def _reply_word(said: Sentence) -> Span | None:
    """It comes before any destination: "Engine 22 to 9, they are there" asks for a move."""
    opening = said.until(Sense.TO) if said.until(Sense.TO).has(Sense.UNIT, Sense.UNIT_TYPE) else said
    plain_no = said.opens_with(Sense.NO) if not said.has(Sense.UNIT, Sense.UNIT_TYPE) else None
    return opening.first(*_REPLIES) or said.first(Sense.CANCEL) or plain_no or opening.first(Sense.AT)


def _unit_after(said: Sentence, word: Span) -> Sentence:
    """Not the unit of "can't, Engine 21 is out"."""
    following = said.after(word).without(Sense.FILLER, Sense.COMMA, Sense.COLON)
    is_a_reason = word.sense is Sense.DECLINE and following.sense_at(1) in (Sense.BE, Sense.OUT)
    return following[:0] if is_a_reason else following[:1].only(Sense.UNIT)


def _moves_of(change: Change, unit: str | None) -> list[Transfer]:
    """That unit's open move, else those of the sender's station."""
    return [
        transfer
        for transfer in change.board.open_transfers()
        if (transfer.move.unit == unit if unit else change.unit(transfer.move.unit).home == change.sender.station)
    ]


def _is_home(moves: list[Transfer], station: str | None) -> bool:
    """Which quarters are meant by "in quarters"."""
    if station:
        return any(station == each.move.origin and each.status is not TransferStatus.ALERTED for each in moves)
    return any(each.status is TransferStatus.RELEASED for each in moves)


def _reply(said: Sentence) -> Reply | None:
    heard = [reply for phrase in said.split(*PAUSES) for reply in _replies_in(phrase)]
    if heard[:1] == [Reply.ARRIVED] and Reply.DECLINE in heard:  # "arrived, can't get in"
        return None
    return next((reply for reply in Reply if reply in heard), None)


def _replies_in(phrase: Sentence) -> set[Reply]:
    """What one phrase answers for certain."""
    if phrase.has(Sense.LATER):  # "not en route yet" is neither a yes nor a no
        return set()
    if phrase.opens_with(Sense.DECLINE) or [span.words for span in phrase.without(Sense.FILLER)] == ["no"]:
        return {Reply.DECLINE}
    if phrase.has(Sense.DECLINE) or phrase.find("NOT FILLER|BE? ACK|GOING"):
        return set() if phrase.has(Sense.HEDGE, Sense.CONDITION) else {Reply.DECLINE}
    if phrase.has(*_QUALIFIERS, Sense.NO):
        return set()
    found = {_REPLIES[span.sense] for span in phrase.only(*_REPLIES)}
    if not found and phrase.has(Sense.AT):
        found = {Reply.ARRIVED}
    if phrase.until(Sense.STATION).has(Sense.TEXT) and not any(span.words.startswith("arrive") for span in phrase):
        found -= {Reply.ARRIVED}  # "halfway there", "at the store"
    roles = {span.time.role for span in phrase if span.time} - {Role.PAST}
    if not roles and not phrase.has(Sense.FUTURE):
        return found
    # An ETA leaves "responding" true, and nothing else. "Responding in 20 minutes" is not yet true.
    is_eta = roles <= {Role.BACK, Role.BARE, Role.ROUGHLY} or any(span.words.endswith("there") for span in phrase)
    return found & {Reply.ACK} if is_eta else set()


def _is_qualified(said: Sentence, reply: Reply, word: Span) -> bool:
    """As in "copy, but ...", and "Engine 22 back to 2", which a chief means as an order and a crew as news."""
    if reply is Reply.HOME:
        return said[0].words.startswith("send") or bool(word.words == "back" and said.after(word).shaped(0, "TO"))
    if reply is Reply.DECLINE:
        return all(_is_a_snag(phrase) for phrase in said.split(*PAUSES) if reply in _replies_in(phrase))
    return reply is Reply.ACK and said.has(Sense.BUT, *_QUALIFIERS)


def _is_a_snag(phrase: Sentence) -> bool:
    """What they cannot do is something other than the move: "can't get in the building"."""
    word = phrase.first(Sense.DECLINE)
    words = words_of(phrase.text[word.start : phrase[-1].end]) if word else ()
    if not (word and (inability := table("spelling", "inability").at(words, 0))):
        return False
    is_the_move = table("spelling", "complying").at(words, inability[1])
    is_a_reason = table("report", "broken", "fault", "planned").at(words, inability[1])  # "can't flat tire"
    return bool(phrase.after(word).until(Sense.UNIT).without(*PADDING)) and not (is_the_move or is_a_reason)


def _why(sentence: Sentence) -> str:
    first = sentence.first(Sense.DECLINE, Sense.NO)
    gives_reason = first is not None and " " in first.words
    return (sentence if gives_reason or not first else sentence.after(first)).stripped(*PAUSES, Sense.COLON).typed


def _offers(change: Change, moves: list[Transfer]) -> list[Button]:
    if len(moves) != 1:
        return []
    under_way = {Reply.ARRIVED: change.say("button.arrived"), Reply.DECLINE: change.say("button.cannot")}
    choices = {
        TransferStatus.ALERTED: {Reply.ACK: change.say("button.responding")} | under_way,
        TransferStatus.RESPONDING: under_way,
    }.get(moves[0].status, {Reply.HOME: change.say("button.home")})
    return [Button(label, f"/transfer {reply} move {moves[0].id}") for reply, label in choices.items()]


def answer_about_a_move(change: Change, text: str) -> CrewAnswer | None:
    """Sent to /unit, "Engine 22 en route to 9" is still the answer to Engine 22's move to 9."""
    if not (moves := {(each.move.unit, each.move.to) for each in change.board.open_transfers()}):
        return None
    sentence = mark(change, text, "move")
    try:
        answer = None if sentence.has(Sense.TEXT, Sense.OUT) else read_crew_answer(change, sentence)
    except Refusal:
        return None
    return answer if answer and (answer.unit, answer.station) in moves else None
